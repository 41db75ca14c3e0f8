#include "asm360/origins.h"

Origins origins_make(const Program *program, Object *object) {
    for (size_t i = 0; i < program->macros.count; i++) {
        const MacroDefinition *macro = program->macros.items[i];
        if (!macro->built_in) {
            line_site_define(&(LineSite){macro->first->details->file, macro->first->line, 0},
                             &(LineSite){macro->last->details->file, macro->last->line, 0}, object,
                             macro->name);
        }
    }
    return (Origins){program, NULL, ARENA_ARRAY(object->arena, uint32_t, program->calls.count)};
}

static LineSite site_of(const Origins *origins, Object *object, const Statement *statement,
                        const Call *call);

static uint32_t number_of_call(const Origins *origins, Object *object, const Call *call) {
    if (call == NULL) {
        return 0;
    }
    if (origins->numbers[call->ordinal] == 0) {
        const LineSite site = site_of(origins, object, call->statement, call->caller);
        origins->numbers[call->ordinal] = line_site_call(&site, object, call->macro->name);
    }
    return origins->numbers[call->ordinal];
}

/* A COPY that brought in a whole definition is not on the way to what that generates. */
static uint32_t number_of_copying(const Origins *origins, Object *object, Copying *copying,
                                  const Call *call) {
    if (copying == NULL || (call != NULL && copying == call->macro->first->details->copying)) {
        return number_of_call(origins, object, call);
    }
    const uint32_t caller = number_of_copying(origins, object, copying->outer, call);
    if (copying->number == 0 || object->calls.items[copying->number - 1].caller != caller) {
        copying->number = object_add_call(object, copying->file, copying->line, caller, NULL);
    }
    return copying->number;
}

static LineSite site_of(const Origins *origins, Object *object, const Statement *statement,
                        const Call *call) {
    for (; call != NULL && call->macro->built_in; call = call->caller) {
        statement = call->statement;
    }
    return (LineSite){statement->details->file, statement->line,
                      number_of_copying(origins, object, statement->details->copying, call)};
}

void origins_note(const Origins *origins, Object *object, Section *section, Run bytes,
                  LineKind kind) {
    const LineSite site = site_of(origins, object, origins->step->statement,
                                  program_call(origins->program, origins->step));
    line_site_record(&site, object, section, bytes, kind);
}
