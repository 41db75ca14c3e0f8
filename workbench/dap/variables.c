#include "workbench/dap/variables.h"

#include "sim/monitor/names.h"
#include "sim/monitor/scope.h"
#include "workbench/dap/assigning.h"
#include "workbench/dap/course.h"
#include "workbench/dap/handles.h"

typedef enum GroupKind {
    GROUP_REGISTERS,
    GROUP_LINES,
    GROUP_ARRAY,   /* by its row among the registers */
    GROUP_SYMBOLS, /* by their program */
    GROUP_KINDS,
} GroupKind;

/* What a variablesReference names. */
typedef struct Group {
    const Target *target;
    GroupKind kind;
    size_t index;
} Group;

static json_int_t reference_of(Group group) {
    const json_int_t within = (json_int_t)group.index * GROUP_KINDS + group.kind;
    return within * MACHINE_LIMIT + (json_int_t)group.target->index + 1;
}

static bool find_group(Session *session, const json_t *arguments, Group *group) {
    const Site *site = session_site(session);
    int64_t reference = 0;
    const bool given = member_integer(arguments, "variablesReference", 1, INT32_MAX, &reference);
    const size_t number = (size_t)reference - 1;
    if (!given || number % MACHINE_LIMIT >= site->targets.count) {
        session_refuse(session, "'variablesReference' names no variables");
        return false;
    }
    *group = (Group){site->targets.items[number % MACHINE_LIMIT],
                     (GroupKind)(number / MACHINE_LIMIT % GROUP_KINDS),
                     number / MACHINE_LIMIT / GROUP_KINDS};
    return true;
}

static void add_scope(json_t *scopes, const char *name, const char *hint, Group group) {
    json_array_append_new(scopes,
                          json_pack("{ss ss* sI sb}", "name", name, "presentationHint", hint,
                                    "variablesReference", reference_of(group), "expensive", false));
}

static size_t own_program(const Session *session, const Target *target) {
    return session->shows_library && target->index == 0 && target->programs.count > 1;
}

bool variables_scopes(Session *session, const json_t *arguments, json_t *body) {
    const Target *target = handles_frame(session, arguments);
    if (target == NULL) {
        return false;
    }
    json_t *scopes = json_array();
    add_scope(scopes, "Registers", "registers", (Group){target, GROUP_REGISTERS, 0});
    if (target->programs.count > 0) {
        add_scope(scopes, "Symbols", NULL,
                  (Group){target, GROUP_SYMBOLS, own_program(session, target)});
    }
    if (target->machine->type->first_signal != 0) {
        add_scope(scopes, "Lines", NULL, (Group){target, GROUP_LINES, 0});
    }
    json_object_set_new(body, "scopes", scopes);
    return true;
}

/* The variables that a request wants of a group: `left` of them, after `skipped`. */
typedef struct Window {
    Session *session;
    Group group;
    json_t *variables;
    int64_t skipped;
    int64_t left;
} Window;

/* NULL if it lies outside the window. */
static json_t *add_variable(Window *window, json_t *name) {
    if (window->skipped-- > 0 || window->left-- <= 0) {
        json_decref(name);
        return NULL;
    }
    json_t *variable = json_pack("{so}", "name", name);
    json_array_append_new(window->variables, variable);
    return variable;
}

static void add_value(Window *window, json_t *name, const Value *value) {
    json_t *variable = add_variable(window, name);
    if (variable == NULL) {
        return;
    }
    json_object_set(variable, "evaluateName", name);
    viewing_as_variable(window->session, window->group.target, value, variable);
    if (window->group.kind == GROUP_LINES) {
        json_object_set_new(variable, "presentationHint",
                            json_pack("{s[s]}", "attributes", "readOnly"));
    }
}

static void add_group(Window *window, const char *name, const char *text, Group group,
                      uint32_t members) {
    json_t *variable = add_variable(window, session_text(window->session, name));
    json_object_update_new(
        variable, json_pack("{ss sI}", "value", text, "variablesReference", reference_of(group)));
    if (members > 0) {
        json_object_set_new(variable, "indexedVariables", json_integer(members));
    }
}

static void add_register(Window *window, uint32_t index) {
    const Target *target = window->group.target;
    const Value value = values_of_register(target->machine, index);
    add_value(window, json_string(viewing_register_name(window->session, target, value.cell)),
              &value);
}

static void list_registers(Window *window) {
    const Group group = window->group;
    const Machine *machine = group.target->machine;
    const Register *rows = machine->type->registers;
    uint32_t index = 0;
    for (size_t i = 0; rows[i].name != NULL; index += MAXIMUM(rows[i].count, 1), i++) {
        const GroupKind home =
            cells_is_signal(machine, (Cell){.index = index}) ? GROUP_LINES : GROUP_REGISTERS;
        if (group.kind == home && rows[i].count == 0) {
            add_register(window, index);
        } else if (group.kind == home) {
            add_group(window, rows[i].name,
                      arena_printf(&window->session->scratch, "%u bytes", rows[i].count),
                      (Group){group.target, GROUP_ARRAY, i}, rows[i].count);
        }
        for (uint32_t j = 0; group.kind == GROUP_ARRAY && group.index == i && j < rows[i].count;
             j++) {
            add_register(window, index + j);
        }
    }
}

/* With its module, if another symbol or a register would hide it, or it another of its program. */
static Span listed_name(const Window *window, const Object *program, const ObjectSymbol *symbol) {
    Arena *scratch = &window->session->scratch;
    const Target *target = window->group.target;
    const Span name = span_of(symbol->name);
    const Meanings all = scope_find_all(scratch, target, name);
    const Meaning meaning = {program, symbol, symbol->section, symbol->value, false};
    NamedRegister which;
    const bool is_plain = all.count > 0 && all.items[0].symbol == symbol &&
                          (all.count == 1 || all.items[1].program != program) &&
                          !names_find_register(target->machine, name, &which);
    const char *full = is_plain ? NULL : scope_full_name(scratch, target, &meaning);
    return full == NULL ? name : span_of(full);
}

/* The labels of data. Those of the user's program are followed by a group for each of the others,
 * such as the run-time library. */
static void list_symbols(Window *window) {
    const Target *target = window->group.target;
    const ObjectList *programs = &target->programs;
    if (window->group.index >= programs->count) {
        return;
    }
    const Object *program = programs->items[window->group.index];
    for (size_t i = 0; i < program->symbols.count; i++) {
        const ObjectSymbol *symbol = &program->symbols.items[i];
        Value value;
        if (symbol->section == OBJECT_NO_SECTION) {
            continue;
        }
        const Span name = listed_name(window, program, symbol);
        if (formula_evaluate(&window->session->scratch, target, name, &value) == NULL &&
            value.has_cell && value.cell.words > 0 && value.cell.index == symbol->value) {
            add_value(window, member_make_latin1(&window->session->scratch, name), &value);
        }
    }
    const size_t own = own_program(window->session, target);
    for (size_t i = 0; window->group.index == own && i < programs->count; i++) {
        const Object *other = programs->items[i];
        if (i != own) {
            add_group(window, other->files.count > 0 ? other->files.items[0].name : other->origin,
                      "", (Group){target, GROUP_SYMBOLS, i}, 0);
        }
    }
}

bool variables_list(Session *session, const json_t *arguments, json_t *body) {
    Window window = {session, .left = INT32_MAX};
    if (!find_group(session, arguments, &window.group)) {
        return false;
    }
    member_integer(arguments, "start", 0, INT32_MAX, &window.skipped);
    member_integer(arguments, "count", 1, INT32_MAX, &window.left);
    const char *unwanted = window.group.kind == GROUP_ARRAY ? "named" : "indexed";
    window.left = strcmp(member_text(arguments, "filter", ""), unwanted) == 0 ? 0 : window.left;
    window.variables = json_array();
    (window.group.kind == GROUP_SYMBOLS ? list_symbols : list_registers)(&window);
    json_object_set_new(body, "variables", window.variables);
    return true;
}

static bool assign(Session *session, const Target *target, Span where, const json_t *arguments,
                   json_t *body) {
    Value place;
    const Span value = span_of(member_text(arguments, "value", ""));
    if (!viewing_find_cell(session, target, where, &place) ||
        !assigning_store(session, target, &place,
                         viewing_meant(session, target, arguments, value, false))) {
        return false;
    }
    viewing_as_variable(session, target, &place, body);
    course_note_change(session);
    return true;
}

bool variables_set(Session *session, const json_t *arguments, json_t *body) {
    Group group;
    return find_group(session, arguments, &group) &&
           assign(session, group.target, span_of(member_text(arguments, "name", "")), arguments,
                  body);
}

bool variables_set_expression(Session *session, const json_t *arguments, json_t *body) {
    const Target *target = handles_frame(session, arguments);
    const Span where = span_of(member_text(arguments, "expression", ""));
    return target != NULL &&
           assign(session, target, viewing_meant(session, target, arguments, where, false),
                  arguments, body);
}

bool variables_describe_data(Session *session, const json_t *arguments, json_t *body) {
    const char *name = member_text(arguments, "name", "");
    Group group = {0};
    Value value;
    if (json_integer_value(member_find(arguments, "variablesReference")) == 0) {
        group.target = handles_frame(session, arguments);
        name = group.target == NULL
                   ? name
                   : viewing_meant(session, group.target, arguments, span_of(name), false).text;
    } else {
        find_group(session, arguments, &group);
    }
    if (group.target == NULL) {
        return false;
    }
    if (!viewing_find_cell(session, group.target, span_of(name), &value)) {
        json_object_set_new(body, "dataId", json_null());
        json_object_set_new(body, "description",
                            session_text(session, buffer_text(&session->refusal.text)));
        return true;
    }
    const char *id = arena_printf(&session->scratch, "%s %s", group.target->machine->name, name);
    json_object_update_new(body, json_pack("{ss ss s[s] sb}", "dataId", id, "description", id,
                                           "accessTypes", "write", "canPersist", true));
    return true;
}
