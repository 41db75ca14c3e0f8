#include "workbench/dap/viewing.h"

#include "sim/debug/naming.h"
#include "workbench/dap/handles.h"

enum {
    NUMBER_BITS = 64,
};

void viewing_note_frame(Session *session, const Target *target, size_t depth, uint32_t address) {
    Outlook *outlook = &session->outlooks[target->index];
    if (depth < FRAME_LIMIT) {
        outlook->time = machine_time(target->machine);
        outlook->count = depth + 1;
        outlook->addresses[depth] = address;
    }
}

Span viewing_meant(Session *session, const Target *target, const json_t *arguments, Span expression,
                   bool labels_first) {
    const Machine *machine = target->machine;
    const Outlook *outlook = &session->outlooks[target->index];
    const size_t depth =
        (size_t)json_integer_value(member_find(arguments, "frameId")) % FRAME_LIMIT;
    const uint32_t address = depth < outlook->count && outlook->time == machine_time(machine)
                                 ? outlook->addresses[depth]
                                 : machine->type->location(machine);
    return span_of(naming_expression(&session->scratch, target, address, expression, labels_first));
}

bool viewing_evaluate(Session *session, const Target *target, Span expression, Value *value) {
    const char *problem = formula_evaluate(&session->scratch, target, expression, value);
    return problem == NULL || session_refuse(session, "%s", problem);
}

bool viewing_find_cell(Session *session, const Target *target, Span expression, Value *value) {
    return viewing_evaluate(session, target, expression, value) &&
           (value->has_cell || session_refuse(session, "this is neither a register nor storage"));
}

const char *viewing_register_name(Session *session, const Target *target, Cell cell) {
    if (cell.words > 0) {
        return NULL;
    }
    const Register *row = target->machine->type->registers;
    for (; cell.index >= MAXIMUM(row->count, 1); row++) {
        cell.index -= MAXIMUM(row->count, 1);
    }
    return row->count == 0 ? row->name : cells_member_name(&session->scratch, row, cell.index);
}

static bool is_octal(const Target *target) {
    return architecture_info(target->machine->type->architecture)->radix == 8;
}

static bool is_whole_number(const Value *value) {
    return value->count <= 1 && (value->type == VALUE_SIGNED || value->type == VALUE_UNSIGNED) &&
           (!value->has_cell || value->cell.bits <= NUMBER_BITS);
}

static const char *raw_text(Session *session, const Target *target, const Value *value) {
    Buffer text = buffer_make(&session->scratch);
    buffer_append_text(&text, is_octal(target) ? "" : "0x");
    values_append_raw(&text, target->machine, value);
    return buffer_text(&text);
}

static const char *typed_text(Session *session, const Target *target, const Value *value) {
    Buffer text = buffer_make(&session->scratch);
    if (value->count <= 1 &&
        (value->type == VALUE_BITS || (value->type == VALUE_HEX && !is_octal(target)))) {
        return raw_text(session, target, value);
    }
    values_append(&text, target, value);
    return buffer_text(&text);
}

/* Storage leads to itself. A register or a number leads to where it points. */
static void add_reference(const Target *target, const Value *value, json_t *into) {
    const Machine *machine = target->machine;
    int64_t number = value->cell.index;
    if (!value->has_cell || value->cell.words == 0) {
        const bool points = value->type == VALUE_ADDRESS ||
                            (value->type == VALUE_SIGNED && machine->type->word_bits == 8);
        if (!points || !values_number(machine, value, &number)) {
            return;
        }
    }
    const uint32_t address = (uint32_t)number % OBJECT_ADDRESS_LIMIT;
    if (address < machine->storage_size) {
        json_object_set_new(into, "memoryReference", handles_of_word(target, address));
    }
}

static void show(Session *session, const Target *target, const Value *value, const char *type,
                 json_t *into) {
    json_object_set_new(into, "type", session_text(session, type));
    json_object_set_new(into, "variablesReference", json_integer(0));
    add_reference(target, value, into);
}

void viewing_as_variable(Session *session, const Target *target, const Value *value, json_t *into) {
    const bool raw =
        (value->has_cell && value->cell.words == 0) || (is_octal(target) && is_whole_number(value));
    const char *typed = typed_text(session, target, value);
    const char *type = values_type_name(value->type);
    json_object_set_new(into, "value",
                        session_text(session, raw ? raw_text(session, target, value) : typed));
    show(session, target, value,
         raw && value->type != VALUE_BITS ? arena_printf(&session->scratch, "%s %s", type, typed)
                                          : type,
         into);
}

void viewing_as_result(Session *session, const Target *target, const Value *value, json_t *into) {
    const char *text = typed_text(session, target, value);
    if (is_whole_number(value)) {
        text = arena_printf(&session->scratch, "%s (%s)", raw_text(session, target, value), text);
    }
    json_object_set_new(into, "result", session_text(session, text));
    show(session, target, value, values_type_name(value->type), into);
}
