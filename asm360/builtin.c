#include "asm360/builtin.h"

void builtin_add_macros(Library *library) {
    library->built_in = true;
    library_add(library, job_data_path(library->job, "systems/runtime/macros.lib"));
}

void builtin_suggest(const Job *job, const Program *program) {
    Diagnostics unheard = diag_make(job->arena, NULL, NULL);
    Job quiet = *job;
    quiet.diag = &unheard;
    Paths used = {0};
    Library library = library_make(&quiet, &used);
    builtin_add_macros(&library);
    for (size_t i = 0; i < program->steps.count; i++) {
        const Step *step = &program->steps.items[i];
        const Span name = statement_field(step->statement, step->statement->operation);
        if (step->treatment == TREATMENT_ASSEMBLE && program_operation(program, step) == NULL &&
            library_find(&library, name) != NULL) {
            diag_note(job->diag, (Place){0},
                      "%.*s is a macro of the run-time library, which --runtime adds",
                      SPAN_PRINTF(name));
            return;
        }
    }
}

/* The register's bit, or 0. */
static uint32_t bit_of(Span name) {
    uint64_t number = 0;
    const bool named =
        name.length > 1 && name.text[0] == 'R' && (name.length == 2 || name.text[1] != '0') &&
        span_to_number(span_slice(name, 1, SIZE_MAX), 10, REGISTER_COUNT - 1, &number);
    return named ? 1U << number : 0;
}

static uint32_t defined_by(const Statement *statement) {
    const Span operation = statement_field(statement, statement->operation);
    uint32_t bits = bit_of(statement_field(statement, statement->name));
    if (span_equals(operation, "EXTRN") || span_equals(operation, "WXTRN")) {
        OperandList list = {statement_field(statement, statement->operands), false};
        for (Span operand; statement_next_operand(&list, &operand);) {
            bits |= bit_of(operand);
        }
    }
    return bits;
}

void builtin_define_registers(Assembly *assembly, const Program *program) {
    uint32_t own = 0;
    for (size_t i = 0; i < program->steps.count; i++) {
        const Step *step = &program->steps.items[i];
        own |= step->treatment == TREATMENT_LIST ? 0 : defined_by(step->statement);
    }
    for (int32_t i = 0; i < REGISTER_COUNT; i++) {
        const Span name = span_of(arena_printf(assembly->arena, "R%d", i));
        if ((own >> i & 1) == 0 && symbols_find(&assembly->symbols, name) == NULL) {
            assembly_predefine(assembly, name, i);
        }
    }
}
