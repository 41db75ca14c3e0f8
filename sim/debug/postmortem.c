#include "sim/debug/postmortem.h"

#include <string.h>

#include "lib/isa/s360.h"
#include "lib/text/latin1.h"
#include "sim/debug/inspect.h"
#include "sim/debug/stops.h"
#include "sim/debug/trail.h"
#include "sim/monitor/cells.h"
#include "sim/monitor/keyboards.h"
#include "sim/monitor/names.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"

enum {
    SHOWN_WORDS = 32, /* of an operand */
    GENERAL_REGISTERS = 16,
    REGISTERS_IN_LINE = 4,
    RETURN_REGISTER = 14,
    ADDRESS_SIZE = 4, /* in the guest's record */
    CAUSE_SIZE = 80,
    LIBRARY_END = 0x1000,
    FIRST_OWN_SVC = 254, /* of the library, where OS/360 has none */
};

static void note(const Target *target, Buffer *text) {
    diag_note(target->job->diag, (Place){0}, "%s", buffer_text(text));
    text->size = 0;
}

static void append_registers(Buffer *text, const Machine *machine, uint32_t first, uint32_t count) {
    for (uint32_t i = first; i < first + count; i++) {
        const Register *row = &machine->type->registers[i];
        buffer_printf(text, "%s%-3s ", i == first ? "" : "  ", row->name);
        radix_append_number(text, machine, machine->type->read_register(machine, i), row->bits);
    }
}

static void append_storage(Buffer *text, const Target *target, const MachineOperand *operand) {
    const Machine *machine = target->machine;
    buffer_append_text(text, "at ");
    radix_append_address(text, machine, operand->at);
    sources_append_place(text, target, operand->at);
    if (operand->at + MAXIMUM(operand->count, 1) > machine->storage_size) {
        buffer_append_text(text, ": past the end of storage");
        return;
    }
    for (uint32_t i = 0; i < MINIMUM(operand->count, SHOWN_WORDS); i++) {
        buffer_append_text(text, i == 0 ? ": " : i % 4 == 0 ? " " : "");
        radix_append_number(text, machine, machine->type->read(machine, operand->at + i),
                            machine->type->word_bits);
    }
    buffer_append_text(text, operand->count > SHOWN_WORDS ? " ..." : "");
}

static void note_operands(const Target *target, uint32_t address, Buffer *text) {
    const Machine *machine = target->machine;
    MachineOperands operands;
    machine->type->operands(machine, address, &operands);
    for (size_t i = 0; i < operands.count; i++) {
        const MachineOperand *operand = &operands.items[i];
        buffer_append_text(text, "operand ");
        if (operand->is_register) {
            append_registers(text, machine, operand->at, operand->count);
        } else {
            append_storage(text, target, operand);
        }
        if (operand->remark != NULL) {
            buffer_printf(text, ", %s", operand->remark);
        }
        note(target, text);
    }
}

/* Unless it is on the line that has just been shown. */
static void note_caller(const Target *target, Place shown) {
    const Machine *machine = target->machine;
    const uint64_t link = machine->type->read_register(machine, RETURN_REGISTER);
    const Place place = sources_quote(target, (uint32_t)(link - 1) % OBJECT_ADDRESS_LIMIT);
    if (place.file != NULL && (place.file != shown.file || place.number != shown.number)) {
        diag_note(target->job->diag, place, "the last call that has set r14 is here");
    }
}

static bool holds_instruction(const Machine *machine, uint32_t address) {
    if (address % 2 != 0 || address + 2 > machine->storage_size) {
        return false;
    }
    Buffer text = buffer_make(machine->room->arena);
    machine->type->disassemble(machine, address, &text);
    return strncmp(buffer_text(&text), "DC ", strlen("DC ")) != 0;
}

/* For a failure outside the program's source, or in its data. */
static void note_way_there(Desk *desk, const Target *target, uint32_t address, bool outside) {
    const bool is_data = !holds_instruction(target->machine, address);
    const Place place =
        outside || is_data ? trail_last_line(&desk->monitor, target, address) : (Place){0};
    if (place.file != NULL) {
        diag_note(target->job->diag, place, "the program has come there from here");
    } else if (is_data) {
        diag_note(target->job->diag, place,
                  "if a branch has led there, it is among what -e run -e 'history 300' shows");
    }
    if (outside) {
        note_caller(target, place);
    }
}

/* A file of plain storage has lost the mark by which a program asks for the library. */
static void note_library(const Target *target, uint32_t address) {
    const Machine *machine = target->machine;
    if (machine->failed && holds_instruction(machine, address) &&
        machine->type->read(machine, address) == S360_OP_SVC &&
        machine->type->read(machine, address + 1) >= FIRST_OWN_SVC) {
        diag_note(target->job->diag, (Place){0},
                  "this SVC is a WTO or a WTOR of the run-time library, which --runtime adds");
    }
}

static void note_registers(const Target *target, Buffer *text) {
    for (uint32_t i = 0; i < GENERAL_REGISTERS; i += REGISTERS_IN_LINE) {
        append_registers(text, target->machine, i, REGISTERS_IN_LINE);
        note(target, text);
    }
}

void postmortem_report(Desk *desk, const Target *target, uint32_t address, const char *cause) {
    const Place place = address % 2 == 0 ? sources_quote(target, address) : (Place){0};
    Buffer text = buffer_make(target->job->arena);
    desk->focus = target->index;
    desk->stops->halt.machine = target->index;
    desk->stops->blames = true;
    desk->stops->blamed = address;
    desk->stops->left_at = target->machine->type->location(target->machine);
    diag_error(target->job->diag, place, "%s", cause);
    inspect_append_instruction(&text, target, address);
    note(target, &text);
    note_operands(target, address, &text);
    note_way_there(desk, target, address, place.file == NULL);
    note_library(target, address);
    note_registers(target, &text);
}

/* What both commands are told. */
typedef struct Inquest {
    const Target *target;
    uint32_t record;
    uint32_t address; /* that the record has */
    bool holds;
} Inquest;

static bool open_inquest(const Call *call, Inquest *inquest) {
    const Word *words = call->words.items;
    const Target *target = call_target(call, 0);
    Condition condition;
    uint32_t record = 0;
    if (target == NULL || !cells_read_condition(target, &words[1], &condition) ||
        !names_address(target, &words[4], &record)) {
        return false;
    }
    const Machine *machine = target->machine;
    if (machine->type->failed_at == NULL) {
        diag_error(call->diag, words[0].place, "%s is no 360", machine->name);
        return false;
    }
    if (record + ADDRESS_SIZE + CAUSE_SIZE > machine->storage_size) {
        diag_error(call->diag, words[4].place, "the record's %d bytes go past storage",
                   ADDRESS_SIZE + CAUSE_SIZE);
        return false;
    }
    const uint64_t address = cells_read(machine, cells_of_storage(machine, record, ADDRESS_SIZE));
    *inquest = (Inquest){target, record, (uint32_t)address % OBJECT_ADDRESS_LIMIT,
                         cells_holds(machine, &condition)};
    return true;
}

bool postmortem_command(Desk *desk, Call *call) {
    Inquest inquest;
    if (!open_inquest(call, &inquest)) {
        return false;
    }
    if (!inquest.holds) {
        return true;
    }
    const Machine *machine = inquest.target->machine;
    char characters[CAUSE_SIZE];
    for (uint32_t i = 0; i < CAUSE_SIZE; i++) {
        const uint64_t code = machine->type->read(machine, inquest.record + ADDRESS_SIZE + i);
        characters[i] = (char)machine->room->code_page->to_latin1[code];
    }
    Buffer cause = buffer_make(call->arena);
    latin1_to_display(&cause, span_trim_end((Span){characters, CAUSE_SIZE}));
    postmortem_report(desk, inquest.target, inquest.address, buffer_text(&cause));
    return false;
}

static void report_loop(const Target *target, uint32_t address) {
    const Machine *machine = target->machine;
    Buffer text = buffer_make(target->job->arena);
    diag_error(target->job->diag, sources_quote(target, address),
               "the program is stuck at %06X: this branch leads to itself", address);
    if (machine->type->read_register(machine, RETURN_REGISTER) % OBJECT_ADDRESS_LIMIT == address) {
        note_caller(target, (Place){0});
    }
    note_registers(target, &text);
}

/* Of the library's services only WTOR awaits a key for ever, as XREAD is told of the end. */
bool postmortem_impasse(Desk *desk, Call *call) {
    Inquest inquest;
    if (!open_inquest(call, &inquest)) {
        return false;
    }
    const Machine *machine = inquest.target->machine;
    const uint32_t location = machine->type->location(machine);
    if (!inquest.holds || machine->state != MACHINE_WAITING) {
        return true;
    }
    if (strcmp(machine->reason, MACHINE_LOOPS) == 0) {
        report_loop(inquest.target, location);
        return false;
    }
    return location >= LIBRARY_END || !desk->input_ended ||
           !keyboards_are_ready(machine->room, machine) ||
           diag_fail(call->diag, sources_quote(inquest.target, inquest.address),
                     "the WTOR at %06X awaits a reply, but the input has ended", inquest.address);
}
