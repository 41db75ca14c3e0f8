#include "workbench/web/engine/looking.h"

#include "lib/format/cards.h"
#include "lib/text/latin1.h"
#include "sim/debug/rewind.h"
#include "sim/debug/stops.h"
#include "sim/monitor/keyboards.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"
#include "workbench/web/engine/driving.h"
#include "workbench/web/engine/recordings.h"
#include "workbench/web/engine/transcripts.h"
#include "workbench/web/engine/typing.h"

enum {
    MOST_WORDS = 4096,
    TELETYPE_BITS = 0x7F,
};

static json_t *take_text(Stage *stage, Buffer *text) {
    json_t *string = member_make_text(&stage->scratch, buffer_span(text));
    text->size = 0;
    return string;
}

/* Inside a macro that it has not yet begun, a machine stands on the call. */
static json_t *describe_source(Stage *stage, const Target *target, uint32_t address) {
    const SourceChain chain = sources_chain(&stage->scratch, target, address);
    for (size_t i = 0; i < chain.count; i++) {
        const SourceFrame *frame = &chain.items[i];
        const bool is_last = i + 1 == chain.count;
        const bool is_own = strncmp(frame->path, STAGE_FOLDER "/", strlen(STAGE_FOLDER "/")) == 0;
        if (frame->at_hand && frame->place.text != NULL && (is_last || (!frame->opens && is_own))) {
            return json_pack("{so sI so}", "file", stage_file_name(stage, frame->path), "line",
                             (json_int_t)frame->place.number, "text",
                             member_make_latin1(&stage->scratch, span_of(frame->place.text)));
        }
    }
    return NULL;
}

/* A program that has come to its end is at no line. Nor is a 360 in the wait state, so its past is
 * searched, once for each pause. */
static json_t *describe_place(Stage *stage, const Target *target, uint32_t address) {
    Whereabouts *last = &stage->room->whereabouts[target->index];
    if (target->machine->state == MACHINE_STOPPED && stage->phase == PHASE_ENDED &&
        !stage->room->failed && !stage->room->altered) {
        return NULL;
    }
    json_t *source = describe_source(stage, target, address);
    if (source != NULL || target->machine->state != MACHINE_WAITING ||
        stage->phase != PHASE_PAUSED || target->programs.count == 0) {
        return source;
    }
    if (last->stirs != stage->room->stirs) {
        last->stirs = stage->room->stirs;
        last->found = rewind_last_location(stage_desk(stage), target, &last->address);
    }
    source = last->found ? describe_source(stage, target, last->address) : NULL;
    json_object_set_new(source, "past", json_true());
    return source;
}

/* Its arrays are shown as storage is. */
static void describe_registers(Stage *stage, const Machine *machine, json_t *description) {
    json_t *registers = json_array();
    json_t *arrays = json_array();
    Buffer text = buffer_make(&stage->scratch);
    size_t index = 0;
    for (const Register *row = machine->type->registers; row->name != NULL; row++) {
        if (row->count > 0) {
            json_array_append_new(arrays, json_string(row->name));
        } else if (machine->type->first_signal == 0 || index < machine->type->first_signal) {
            radix_append_number(&text, machine, machine->type->read_register(machine, index),
                                row->bits);
            json_array_append_new(registers, json_pack("{ss so}", "name", row->name, "value",
                                                       take_text(stage, &text)));
        }
        index += MAXIMUM(row->count, 1);
    }
    json_object_set_new(description, "registers", registers);
    json_object_set_new(description, "arrays", arrays);
}

static json_t *describe_machine(Stage *stage, const Target *target) {
    static const char *const states[] = {[MACHINE_STOPPED] = "stopped",
                                         [MACHINE_RUNNING] = "running",
                                         [MACHINE_WAITING] = "waiting"};
    const Machine *machine = target->machine;
    const uint32_t address = stops_location(stage_desk(stage), target);
    const bool within = address < machine->storage_size;
    Buffer text = buffer_make(&stage->scratch);
    radix_append_address(&text, machine, address);
    json_t *description = json_pack(
        "{so ss ss so si sI sI so so*}", "name", stage_text(stage, machine->name), "type",
        machine->type->name, "state", states[machine->state], "reason",
        stage_text(stage, machine->state == MACHINE_RUNNING ? "" : machine->reason), "radix",
        (int)architecture_info(machine->type->architecture)->radix, "location", (json_int_t)address,
        "word", (json_int_t)(within ? machine->type->read(machine, address) : 0), "address",
        take_text(stage, &text), "source", describe_place(stage, target, address));
    if (within) {
        machine->type->disassemble(machine, address, &text);
    }
    json_object_set_new(description, "instruction", take_text(stage, &text));
    describe_registers(stage, machine, description);
    return description;
}

static json_t *describe_unit(Stage *stage, const Unit *unit) {
    const Keyboard *keyboard = typing_keyboard(unit, &(size_t){0});
    json_t *description = json_pack(
        "{so so so ss sb sb sb}", "name", stage_text(stage, stage_unit_name(&stage->scratch, unit)),
        "machine", stage_text(stage, unit->machine->name), "address", stage_text(stage, unit->name),
        "type", unit->type->name, "hasKeyboard", keyboard != NULL, "asksForKey",
        keyboard != NULL && keyboards_state(keyboard) >= KEYBOARD_ASKING, "hasRequestKey",
        unit->type->attention != NULL);
    if (unit->type->hopper != NULL) {
        size_t fed = 0;
        const size_t cards = unit->type->hopper(unit, &fed).length / CARD_COLUMNS;
        json_object_set_new(
            description, "hopper",
            json_pack("{sI sI}", "cards", (json_int_t)cards, "fed", (json_int_t)fed));
    }
    return description;
}

/* A machine's storage, or one of its arrays of registers. */
typedef struct Space {
    const Machine *machine;
    const Register *row; /* NULL for storage */
    size_t first;        /* the index of that row's first */
} Space;

static Space space_of(const Machine *machine, const char *name) {
    size_t index = 0;
    for (const Register *row = machine->type->registers; row->name != NULL; row++) {
        if (row->count > 0 && strcmp(row->name, name) == 0) {
            return (Space){machine, row, index};
        }
        index += MAXIMUM(row->count, 1);
    }
    return (Space){machine, NULL, 0};
}

static char character_of(const Machine *machine, uint64_t word) {
    const uint8_t code = machine->type->characters == CHARACTERS_EBCDIC
                             ? machine->room->code_page->to_latin1[(uint8_t)word]
                             : (uint8_t)(word & TELETYPE_BITS);
    return (char)(word > UINT8_MAX || code > TELETYPE_BITS || latin1_is_control(code) ? '.' : code);
}

static json_t *describe_storage(Stage *stage, const json_t *wish) {
    const Target *target = stage_target(stage, wish);
    if (target == NULL) {
        return NULL;
    }
    const Machine *machine = target->machine;
    const Space space = space_of(machine, member_text(wish, "array", ""));
    const int64_t size = space.row == NULL ? machine->storage_size : space.row->count;
    Buffer characters = buffer_make(&stage->scratch);
    json_t *words = json_array();
    int64_t from = 0;
    int64_t count = 0;
    member_integer(wish, "from", 0, size - 1, &from);
    member_integer(wish, "count", 0, MOST_WORDS, &count);
    for (int64_t at = from; at < MINIMUM(from + count, size); at++) {
        const uint64_t word = space.row == NULL
                                  ? machine->type->read(machine, (uint32_t)at)
                                  : machine->type->read_register(machine, space.first + (size_t)at);
        json_array_append_new(words, json_integer((json_int_t)word));
        buffer_append_byte(&characters, (uint8_t)character_of(machine, word));
    }
    return json_pack("{so ss sI sI si so so}", "machine", stage_text(stage, machine->name), "array",
                     space.row == NULL ? "" : space.row->name, "from", (json_int_t)from, "size",
                     (json_int_t)size, "bits",
                     (int)(space.row == NULL ? machine->type->word_bits : space.row->bits), "words",
                     words, "characters",
                     member_make_latin1(&stage->scratch, buffer_span(&characters)));
}

/* Whether to build it afresh would lose some work of the user's. */
static bool is_precious(const Stage *stage) {
    const Room *room = &stage_site(stage)->room;
    bool goes_on = false;
    for (size_t i = 0; i < room->machines.count; i++) {
        const Machine *machine = room->machines.items[i];
        goes_on |= !machine->type->controls && machine->state != MACHINE_STOPPED;
    }
    return stage->room->altered || (stage->room->poked && stage->phase != PHASE_ENDED) ||
           (stage->room->typed_at && goes_on);
}

static json_t *describe_room(Stage *stage, const json_t *request) {
    const OpenRoom *room = stage->room;
    const Site *site = stage_site(stage);
    const HaltCause cause = stage_desk(stage)->stops->halt.cause;
    json_t *machines = json_array();
    json_t *units = json_array();
    for (size_t i = 0; i < site->targets.count; i++) {
        json_array_append_new(machines, describe_machine(stage, site->targets.items[i]));
    }
    for (size_t i = 0; i < site->room.units.count; i++) {
        json_array_append_new(units, describe_unit(stage, site->room.units.items[i]));
    }
    return json_pack(
        "{sI sI sI sb sb sb ss so so so so so* so*}", "time", (json_int_t)site->room.clock.now,
        "focus", (json_int_t)stage_desk(stage)->focus, "stirs", (json_int_t)room->stirs, "precious",
        is_precious(stage), "atPoint", cause == HALT_BREAKPOINT || cause == HALT_WATCH, "awaitsKey",
        driving_awaits_key(stage), "prompt", debugger_prompt(room->debugger), "machines", machines,
        "units", units, "printed", transcripts_take(room->transcripts, stage), "recordings",
        recordings_list(room->recordings, stage), "storage",
        describe_storage(stage, member_find(request, "storage")), "recording",
        recordings_take(room->recordings, stage, member_text(request, "recording.name", ""),
                        member_flag(request, "recording.afresh", false)));
}

json_t *looking_look(Stage *stage, const json_t *request) {
    static const char *const phases[] = {[PHASE_EMPTY] = "empty",
                                         [PHASE_READY] = "ready",
                                         [PHASE_RUNNING] = "running",
                                         [PHASE_PAUSED] = "paused",
                                         [PHASE_ENDED] = "ended"};
    json_t *placed = stage->placed;
    stage->placed = NULL;
    return json_pack("{ss sb sb so sO* so* so*}", "phase", phases[stage->phase], "failed",
                     stage->room == NULL ? stage->fault != NULL : stage->room->failed, "realPace",
                     stage->real_pace, "said", take_text(stage, &stage->said), "fault",
                     stage->fault, "marks", placed, "room",
                     stage->room == NULL ? NULL : describe_room(stage, request));
}
