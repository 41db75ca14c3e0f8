#include "asm8x300/passes.h"

#include <inttypes.h>
#include <string.h>

#include "asm8x300/directives.h"
#include "asm8x300/indexer.h"
#include "asm8x300/lines.h"
#include "asm8x300/listing.h"
#include "asm8x300/sections.h"
#include "lib/text/decoding.h"

/* A small source may take more passes, as for a long chain of EQUs written backwards. */
enum {
    PASSES_ALWAYS = 20,
    PASS_LIMIT = 1000,
    LINES_FOR_MORE_PASSES = 2 * 1000 * 1000,
};

/* Each -D is a line, NAME EQU VALUE. */
static void define_options(Assembly *assembly) {
    const Paths *definitions = &assembly->options->definitions;
    for (size_t i = 0; i < definitions->count; i++) {
        Buffer text = buffer_make(&assembly->scratch);
        decoding_append_word(&text, span_of(definitions->items[i]));
        const char *given = buffer_text(&text);
        const size_t length = strcspn(given, "=");
        assembly->place = (Place){.file = "-D"};
        assembly->listed = (ListedLine){.done = true};
        x300_lines_assemble(
            assembly, span_of(arena_printf(&assembly->scratch, "%.*s: EQU %s", (int)length, given,
                                           given[length] == '\0' ? "1" : given + length + 1)));
    }
}

static void start_pass(Assembly *assembly) {
    assembly->diag->muted = !assembly->final_pass;
    arena_release(&assembly->scratch);
    assembly->macros = (Macros){.defined = table_make(&assembly->scratch)};
    assembly->extension = (Extension){0};
    assembly->changed = NULL;
    assembly->resized = (Place){0};
    assembly->instructions = 0;
    assembly->number = 0;
    assembly->scope = NULL;
    assembly->emitted = false;
    assembly->ended = false;
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        Symbol *symbol = assembly->symbols.all.items[i];
        symbol->defined &= (symbol->flags & SYMBOL_FLAG_VARIABLE) == 0;
        symbol->flags &= ~(uint32_t)SYMBOL_FLAG_SEEN;
        symbol->place.text = NULL;
    }
    x300_sections_start_pass(assembly);
    define_options(assembly);
    if (assembly->gage->macros != NULL) {
        assembly->macros.of_target = true;
        assembly->listed = (ListedLine){.done = true};
        x300_lines_include(assembly, assembly->gage->macros);
        assembly->macros.of_target = false;
    }
}

/* A condition may have changed its mind about a definition. */
static void forget_unseen(Assembly *assembly) {
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        Symbol *symbol = assembly->symbols.all.items[i];
        if (symbol->defined && symbol->place.file != NULL &&
            (symbol->flags & SYMBOL_FLAG_SEEN) == 0) {
            symbol->defined = false;
            assembly->changed = assembly->changed == NULL ? symbol : assembly->changed;
        }
    }
}

static void run_pass(Assembly *assembly) {
    start_pass(assembly);
    x300_lines_read(assembly, &assembly->job->sources[0]);
    const bool closed = assembly->macros.open == NULL && assembly->conditions.open.count == 0;
    x300_macros_close(assembly);
    conditions_close(assembly, !assembly->abandoned);
    if (!assembly->ended && gage_has(assembly->gage, GAGE_NO_END)) {
        x300_directives_finish(assembly);
    } else if (!assembly->ended && closed) {
        diag_error(assembly->diag, assembly->place,
                   "the source stops here without an END statement; is it cut short?");
    }
    forget_unseen(assembly);
}

static void report_unsettled(const Assembly *assembly) {
    const Symbol *symbol = assembly->changed;
    const int64_t before = assembly->changed_from.number;
    diag_error(assembly->diag, symbol->place,
               "%s still changes after %u passes%s; does it depend on itself?", symbol->name,
               assembly->pass,
               !symbol->defined || before == symbol->value.number
                   ? ""
                   : arena_printf(assembly->arena, ", last from %" PRId64 " to %" PRId64, before,
                                  symbol->value.number));
    if (assembly->resized.file != NULL) {
        diag_note(assembly->diag, assembly->resized,
                  "this still changes its length, as its TEST1s pass and fail in turn");
    }
}

static void export_symbol(const Assembly *assembly, const Symbol *symbol) {
    const Value *value = &symbol->value;
    const bool label = (symbol->flags & SYMBOL_FLAG_LABEL) != 0;
    const Base *base = value_is_address(value) ? assembly->bases.items[value->terms[0].base]
                       : label                 ? assembly->bases.items[symbol->length]
                                               : NULL;
    if (base == NULL ? !value_is_absolute(value) : base->external) {
        return;
    }
    ObjectSymbol exported = {
        symbol->name, (symbol->flags & SYMBOL_FLAG_ENTRY) != 0 ? SYMBOL_GLOBAL : SYMBOL_LOCAL,
        base == NULL ? OBJECT_NO_SECTION : base->index, (uint32_t)value->number};
    if (exported.section != OBJECT_NO_SECTION && base->absolute &&
        exported.value - assembly->object->sections.items[base->index]->address >
            assembly->object->sections.items[base->index]->size) {
        exported.section = OBJECT_NO_SECTION;
    }
    object_add_symbol(assembly->object, exported);
}

static bool settle(Assembly *assembly) {
    do {
        run_pass(assembly);
        assembly->pass++;
        assembly->changed = assembly->guessed ? assembly->changed : NULL;
    } while (assembly->changed != NULL && !assembly->abandoned && assembly->pass < PASS_LIMIT &&
             (assembly->pass < PASSES_ALWAYS || assembly->lines_read < LINES_FOR_MORE_PASSES));
    assembly->diag->muted = false;
    if (assembly->changed != NULL && !assembly->abandoned) {
        report_unsettled(assembly);
    }
    return assembly->changed == NULL && !assembly->abandoned;
}

/* It chooses formats as the pass before it did, and so keeps that one's number. */
static void run_final_pass(Assembly *assembly) {
    assembly->pass--;
    assembly->final_pass = true;
    assembly->object->word_bits = gage_stored_bits(assembly->gage, assembly->extension.bits);
    x300_sections_create(assembly);
    x300_listing_start(assembly, assembly->job->listing);
    x300_indexer_start(assembly);
    run_pass(assembly);
    if (assembly->indexer != NULL) {
        x300_indexer_finish(assembly);
    }
    x300_sections_finish(assembly);
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        Symbol *symbol = assembly->symbols.all.items[i];
        if (x300_assembly_is_hidden(symbol)) {
            symbol->statement = 0;
        } else if (symbol->defined && symbol->place.file != NULL &&
                   (symbol->flags & (SYMBOL_FLAG_ALIAS | SYMBOL_FLAG_VARIABLE)) == 0) {
            export_symbol(assembly, symbol);
        }
    }
    x300_listing_cross_reference(assembly);
}

Object *x300_passes_run(const AssemblyJob *job, const Asm8x300Options *options,
                        const Asm8x300Target *target) {
    Assembly assembly;
    x300_assembly_start(&assembly, job, options, target->gage);
    assembly.target = target->name;
    const bool settled = x300_directives_start(&assembly) && settle(&assembly);
    if (settled) {
        run_final_pass(&assembly);
    }
    arena_release(&assembly.scratch);
    return settled ? assembly.object : NULL;
}
