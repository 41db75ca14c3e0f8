#include "asm360/passes.h"

#include "asm360/builtin.h"
#include "asm360/dictionaries.h"
#include "asm360/indexer.h"
#include "asm360/macro/expansion.h"

/* Whether the name is an operation, and the unknown operation could be its operands. A lone word
 * could, if it is one of the program's symbols, or ends a statement such as DS F or PRINT NOGEN. */
static bool has_slipped_left(const Assembly *assembly, const Program *program) {
    const Operation *meant = table_find(&program->operations, assembly_name(assembly));
    const Span word = assembly_operation(assembly);
    const Symbol *symbol = symbols_find(&assembly->symbols, word);
    return meant != NULL &&
           (!statement_is_symbol(word) || (symbol != NULL && symbol->defined) ||
            (meant->kind != OPERATION_MACHINE && assembly_operands(assembly).length == 0));
}

static NEVER_INLINE void report_unknown_operation(Assembly *assembly, const Program *program) {
    const Span name = assembly_name(assembly);
    const Span operation = assembly_operation(assembly);
    if (has_slipped_left(assembly, program)) {
        assembly_error(assembly, name,
                       "what starts in column 1 is a name; put a blank before the operation %.*s",
                       SPAN_PRINTF(name));
        return;
    }
    if (operation.length == 0) {
        assembly_error(assembly, name, "an operation must follow the name, such as EQU * or DS 0H");
    } else {
        assembly_error(assembly, operation,
                       "%.*s is neither an operation nor a macro; -I names a library of macros",
                       SPAN_PRINTF(operation));
    }
    /* The first pass cannot tell B FOO from a branch forward that has slipped. */
    if (table_find(&program->operations, name) == NULL || assembly_operands(assembly).length > 0) {
        assembly_define_in_error(assembly);
    }
}

static void assemble_operation(Assembly *assembly, const Operation *operation) {
    if (operation->kind == OPERATION_MACHINE) {
        instruction_assemble(assembly, operation->mnemonic);
        return;
    }
    if (operation->kind == OPERATION_UNNAMED && assembly_name(assembly).length > 0) {
        assembly_error(assembly, assembly_name(assembly), "%s cannot have a name", operation->name);
        assembly_define_in_error(assembly);
    }
    operation->assemble(assembly);
}

static void assemble_step(Assembly *assembly, const Program *program, const Step *step) {
    Diagnostics *diag = assembly->diag;
    const size_t earlier = diag->errors + diag->warnings;
    const Operation *operation = program_operation(program, step);
    if (step->treatment == TREATMENT_LIST) {
        return;
    }
    if (step->treatment == TREATMENT_AFTER_END) {
        assembly_warning(assembly, span_slice(assembly_name(assembly), 0, 0),
                         "what follows END is not assembled");
    } else if (step->treatment == TREATMENT_FAILED) {
        assembly_define_in_error(assembly);
    } else if (operation == NULL) {
        report_unknown_operation(assembly, program);
    } else {
        assemble_operation(assembly, operation);
    }
    if (diag->errors + diag->warnings > earlier && !diag->hiding) {
        program_note_calls(diag, program_call(program, step));
    }
}

/* Those of the macro processor, up to the end of so many steps. Returns the next. */
static size_t tell_messages(Diagnostics *diag, const Program *program, size_t next, size_t steps) {
    for (; next < program->messages.count && program->messages.items[next].steps_before <= steps;
         next++) {
        const Message *message = &program->messages.items[next];
        (message->severity == SEVERITY_ERROR ? diag_error : diag_warning)(diag, message->place,
                                                                          "%s", message->text);
        if (!diag->hiding && !diag->muted) {
            program_note_calls(diag, message->call);
        }
    }
    return next;
}

/* In the first pass a comment does nothing, and most instructions only take their room. */
static bool pass_over(Assembly *assembly, const Program *program, const Step *step) {
    const Operation *operation = program_operation(program, step);
    const Base *base = assembly->sections.current;
    if (operation == NULL || operation->kind != OPERATION_MACHINE) {
        return step->treatment == TREATMENT_LIST;
    }
    return step->statement->name.length == 0 && !step->statement->has_equals && base != NULL &&
           base->location % HALFWORD == 0 &&
           sections_move(assembly, base->location + operation->mnemonic.length);
}

static void run_pass(Assembly *assembly, const Program *program) {
    assembly->diag->muted = !assembly->final_pass;
    assembly->number = 0;
    assembly->usings = (Usings){0};
    assembly->pushed_usings.count = 0;
    assembly->pushed_prints.count = 0;
    assembly->literals.pool = 0;
    assembly->literals.placed = 0;
    size_t told = 0;
    for (size_t i = 0; i < program->steps.count; i++) {
        const Step *step = &program->steps.items[i];
        assembly->statement = step->statement;
        assembly->origins.step = step;
        assembly->number++;
        if (!assembly->final_pass && pass_over(assembly, program, step)) {
            continue;
        }
        assembly->own_length = 1;
        assembly->listed.entry.done = false;
        assembly->listed.generated = step->generated;
        assembly->listed.in_macro = step->call != 0;
        if (UNLIKELY(assembly->indexer != NULL)) {
            s360_indexer_step(assembly, step);
        }
        assemble_step(assembly, program, step);
        if (assembly->equates.ready.count > 0) {
            equate_settle(assembly);
        }
        if (told < program->messages.count) {
            told = tell_messages(assembly->diag, program, told, i + 1);
        }
        if (assembly->listed.listing != NULL) {
            s360_listing_list_statement(assembly);
        }
    }
    tell_messages(assembly->diag, program, told, SIZE_MAX);
    assembly->listed.in_macro = false;
    if (literals_are_waiting(&assembly->literals)) {
        sections_resume_first(assembly);
        sections_align(assembly, DOUBLEWORD, false);
        literals_emit_pool(assembly);
    }
}

/* Those that are an address in one of the object's sections, or a plain number. */
static void export_symbols(const Assembly *assembly) {
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        const Symbol *symbol = assembly->symbols.all.items[i];
        const Base *base = sections_base_of(&assembly->sections, &symbol->value);
        const bool in_section =
            base != NULL && (base->kind == BASE_CONTROL || base->kind == BASE_COMMON);
        const uint32_t left_out = SYMBOL_FLAG_ESD | SYMBOL_FLAG_IN_ERROR | SYMBOL_FLAG_PENDING;
        if (symbol->defined && (symbol->flags & left_out) == 0 &&
            (in_section || value_is_absolute(&symbol->value))) {
            const bool entry = in_section && (symbol->flags & SYMBOL_FLAG_ENTRY) != 0;
            const ObjectSymbol exported = {
                .name = symbol->name,
                .binding = entry ? SYMBOL_GLOBAL : SYMBOL_LOCAL,
                .section = in_section ? base->index : OBJECT_NO_SECTION,
                .value = (uint32_t)sections_address(&assembly->sections, &symbol->value),
            };
            if (entry || !assembly->stripped) {
                object_add_symbol(assembly->object, exported);
            }
        }
    }
}

Object *passes_run(const AssemblyJob *job, const Asm360Options *options) {
    Arena *arena = job->common.arena;
    const Source *source = &job->sources[0];
    Library library = library_make(&job->common, job->included);
    const size_t earlier_errors = job->common.diag->errors;
    for (size_t i = 0; i < options->libraries.count; i++) {
        library_add(&library, options->libraries.items[i]);
    }
    if (options->runtime) {
        builtin_add_macros(&library);
    }
    if (job->common.diag->errors > earlier_errors) {
        return NULL;
    }
    const Program program = expansion_run(source, &library, options);
    Assembly assembly;
    assembly_start(&assembly, arena, job->common.diag, job->common.code_page, source->name,
                   &options->definitions);
    assembly.incomplete = program.incomplete || options->fragment;
    assembly.any_registers = options->any_registers;
    assembly.stripped = options->stripped;
    assembly.only_360 = options->only_360;
    if (options->runtime) {
        builtin_define_registers(&assembly, &program);
    }
    run_pass(&assembly, &program);

    sections_lay_out(&assembly);
    export_symbols(&assembly);
    if (job->listing != NULL) {
        dictionaries_list_external_symbols(&assembly, job->listing);
    }
    s360_listing_start(&assembly, job->listing);
    assembly.origins = origins_make(&program, assembly.object);
    assembly.final_pass = true;
    assembly.indexer = options->index == NULL ? NULL : s360_indexer_new(options->index);
    run_pass(&assembly, &program);
    if (assembly.indexer != NULL) {
        s360_indexer_finish(&assembly, &library, source);
    }

    if (!assembly.ended && !assembly.incomplete) {
        diag_error(assembly.diag, source_place(source, source->lines.count - 1),
                   "the source stops here without an END statement; is it cut short?");
    }
    if (job->listing != NULL) {
        dictionaries_finish_listing(&assembly, job->listing);
    }
    if (!options->runtime && assembly.diag->errors > earlier_errors) {
        builtin_suggest(&job->common, &program);
    }
    if (options->traits != NULL) {
        options->traits->needs_370 |= assembly.traits.needs_370;
        options->traits->based_on_zero |= assembly.traits.based_on_zero;
    }
    return assembly.object;
}
