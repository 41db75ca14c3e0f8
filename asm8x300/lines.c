#include "asm8x300/lines.h"

#include <string.h>

#include "asm8x300/directives.h"
#include "asm8x300/indexer.h"
#include "asm8x300/listing.h"
#include "asm8x300/match.h"
#include "asm8x300/words.h"
#include "lib/base/path.h"

enum {
    DEPTH_LIMIT = 100,
    LINE_LIMIT = 20 * 1000 * 1000,
};

static void drop_remarks(Assembly *assembly) {
    Span *operands = &assembly->statement.operands;
    if (gage_has(assembly->gage, GAGE_REMARKS)) {
        operands->length = words_before(assembly->gage, *operands, " \t", true);
    }
}

static void assemble_directive(Assembly *assembly, const Directive *directive) {
    if ((directive->flags & DIRECTIVE_WHOLE_LINE) == 0) {
        drop_remarks(assembly);
    }
    if ((directive->flags & DIRECTIVE_OWN_LABEL) == 0 &&
        !conditions_skipping(&assembly->conditions)) {
        x300_assembly_define_label(assembly);
    }
    directive->assemble(assembly);
}

/* A label alone may be a statement that lacks its leading blank. */
static void assemble_unknown(Assembly *assembly) {
    const Statement *statement = &assembly->statement;
    const Span label = statement->label;
    const Directive *directive =
        x300_directives_find(assembly, x300_assembly_fold(assembly, label));
    const bool misplaced = label.length > 0 && label.text[label.length] != ':' &&
                           x300_layout_is_operation(assembly, label) &&
                           (directive == NULL || (directive->flags & DIRECTIVE_ALSO_A_LABEL) == 0);
    if (misplaced) {
        x300_assembly_error(
            assembly, statement->label,
            "what starts in column 1 is a label; put a blank before the instruction");
        return;
    }
    x300_assembly_define_label(assembly);
    if (statement->operation.length > 0) {
        x300_assembly_error(assembly, statement->operation,
                            "%.*s is no instruction of %s%s, no directive and no macro",
                            SPAN_PRINTF(statement->operation),
                            assembly->target == NULL ? "this target" : "the target ",
                            assembly->target == NULL ? "" : assembly->target);
    }
}

/* A macro comes before an instruction of the same name, and that before a directive. */
static void assemble_statement(Assembly *assembly) {
    const Span name = assembly->statement.moves_location
                          ? span_of("ORG")
                          : x300_assembly_fold(assembly, assembly->statement.operation);
    const GageMnemonic *mnemonic = table_find(&assembly->gage->mnemonics, name);
    const Directive *directive = mnemonic == NULL ? x300_directives_find(assembly, name) : NULL;
    Macro *macro = x300_macros_find(assembly, name, mnemonic != NULL || directive != NULL);
    const uint64_t outer_extension = assembly->extension.value;
    const bool extended = assembly->statement.extension.length > 0;
    if (extended) {
        extension_apply(assembly);
    }
    if (gage_has(assembly->gage, GAGE_REMARKS) &&
        (directive == NULL || (directive->flags & DIRECTIVE_WHOLE_LINE) == 0)) {
        x300_layout_check_remark(assembly);
    }
    assembly->kind = mnemonic != NULL ? LINE_CODE : LINE_DATA;
    if (macro != NULL) {
        drop_remarks(assembly);
        x300_macros_call(assembly, macro);
    } else if (mnemonic != NULL) {
        match_assemble(assembly, mnemonic);
    } else if (directive != NULL) {
        assemble_directive(assembly, directive);
    } else {
        assemble_unknown(assembly);
    }
    assembly->extension.value = extended ? outer_extension : assembly->extension.value;
}

/* Skipped lines go unread, but for a label that was meant to end the skipping. */
static void check_skipped(Assembly *assembly) {
    const Span label = assembly->statement.label;
    const Directive *directive =
        x300_directives_find(assembly, x300_assembly_fold(assembly, label));
    if (directive != NULL && (directive->flags & DIRECTIVE_CONDITIONAL) != 0 &&
        label.text[label.length] != ':') {
        x300_assembly_error(assembly, label,
                            "a name in column 1 is a label; put a blank before it");
    }
}

/* Gives the line as it is to be assembled. `division` may be NULL. */
static Span divide(Assembly *assembly, Span line, bool with_values, Division *division) {
    if (division != NULL && division->known) {
        x300_layout_recall(assembly, line, division);
        return line;
    }
    const Span filled = with_values ? x300_macros_insert_values(assembly, line) : line;
    assembly->place.text = filled.text;
    x300_layout_split(assembly, filled);
    if (division != NULL && with_values && filled.text == line.text) {
        x300_layout_remember(assembly, line, division);
    }
    return filled;
}

static void assemble_line(Assembly *assembly, Span line, Division *division) {
    const bool defining = assembly->macros.open != NULL;
    const bool skipping = conditions_skipping(&assembly->conditions);
    assembly->place.text = line.text;
    if (++assembly->lines_read > LINE_LIMIT) {
        x300_assembly_abandon(assembly, "all the passes together read more than 20 million lines");
    }
    line = divide(assembly, line, !defining && !skipping, division);
    if (UNLIKELY(assembly->indexer != NULL)) {
        x300_indexer_statement(assembly);
    }
    const Directive *directive =
        defining || skipping || assembly->generated
            ? x300_directives_find(assembly,
                                   x300_assembly_fold(assembly, assembly->statement.operation))
            : NULL;
    const bool conditional = directive != NULL && (directive->flags & DIRECTIVE_CONDITIONAL) != 0;
    assembly->listed.only_with_words |=
        assembly->generated && (defining || skipping || conditional);
    if (defining) {
        drop_remarks(assembly);
        x300_macros_read_body(assembly, directive == NULL ? MACRO_ROLE_NONE : directive->role);
    } else if (!skipping) {
        x300_layout_check_comment(assembly, line);
        if (assembly->statement.label.length + assembly->statement.operation.length > 0) {
            assemble_statement(assembly);
        }
    } else if (conditional) {
        assemble_directive(assembly, directive);
    } else {
        check_skipped(assembly);
    }
    if (assembly->listing != NULL) {
        x300_listing_end_line(assembly);
    }
}

void x300_lines_assemble(Assembly *assembly, Span line) {
    assemble_line(assembly, line, NULL);
}

static bool is_empty(const Gage *gage, Span line) {
    const Statement statement = x300_lines_split(gage, line);
    return statement.label.length + statement.operation.length == 0;
}

INLINES_ITS_CALLS void x300_lines_read(Assembly *assembly, const Source *source) {
    Division *divisions = source == &assembly->job->sources[0] ? assembly->divisions : NULL;
    for (size_t i = 0; i < source->lines.count && !assembly->abandoned; i++) {
        const Span line = source_line_span(&source->lines.items[i]);
        if (assembly->ended && !is_empty(assembly->gage, line)) {
            diag_warning(assembly->diag, source_place(source, i),
                         "what follows END is not assembled");
            return;
        }
        source_set_place(&assembly->place, source, i);
        x300_lines_move_site(assembly, source->name, (uint32_t)i + 1);
        assembly->number += !assembly->macros.of_target;
        assembly->generated = false;
        assembly->listed = (ListedLine){.only_with_words = assembly->macros.of_target};
        assemble_line(assembly, line, divisions == NULL ? NULL : &divisions[i]);
    }
}

/* NULL after an error. */
static const Source *find_source(Assembly *assembly, const char *path) {
    Source *source = table_find(&assembly->sources, span_of(path));
    if (source != NULL) {
        return source;
    }
    path = arena_copy(assembly->arena, path, span_of(path).length);
    source = ARENA_NEW(assembly->arena, Source);
    if (!source_read_for(source, &assembly->job->common, path)) {
        return NULL;
    }
    source_drop_sequence_numbers(source, assembly->arena);
    table_set(&assembly->sources, span_of(path), source);
    VECTOR_PUSH(assembly->arena, assembly->job->included, path);
    return source;
}

const char *x300_lines_find_file(Assembly *assembly, Span operand) {
    const Paths *folders = &assembly->options->folders;
    const Span name = words_unquoted(assembly->gage, operand);
    Arena *scratch = &assembly->scratch;
    for (size_t i = 0; i <= folders->count && name.length > 0; i++) {
        const char *folder =
            i == 0 ? path_directory(scratch, assembly->place.file) : folders->items[i - 1];
        const bool whole = name.text[0] == '/' || span_equals(span_of(folder), ".");
        const char *path =
            input_find(scratch, assembly->job->common.files, whole ? NULL : folder, name);
        if (path != NULL) {
            return path;
        }
    }
    x300_assembly_error(assembly, operand,
                        "there is no such file beside this one, or in a folder of -I");
    return NULL;
}

void x300_lines_include(Assembly *assembly, const char *path) {
    const Source *source = find_source(assembly, path);
    Nest nest;
    x300_listing_end_line(assembly);
    if (source != NULL && x300_lines_enter(assembly, &nest)) {
        x300_lines_note_call(assembly, &nest, NULL);
        x300_lines_read(assembly, source);
        x300_lines_leave(assembly, &nest, !assembly->ended);
    }
}

bool x300_lines_enter(Assembly *assembly, Nest *nest) {
    if (assembly->depth == DEPTH_LIMIT) {
        x300_assembly_abandon(
            assembly,
            "files and macros are nested more than 100 deep; does one call itself without end?");
        return false;
    }
    *nest = (Nest){
        assembly->place,     assembly->statement, assembly->listed,   assembly->conditions.floor,
        assembly->generated, assembly->site,      assembly->site_held};
    assembly->conditions.floor = assembly->conditions.open.count;
    assembly->depth++;
    return true;
}

void x300_lines_note_call(Assembly *assembly, const Nest *nest, const char *macro) {
    if (assembly->final_pass && !assembly->site_held && !assembly->macros.of_target) {
        assembly->site.call = line_site_call(&nest->site, assembly->object, macro);
    }
}

void x300_lines_leave(Assembly *assembly, const Nest *nest, bool whole) {
    x300_macros_close(assembly);
    conditions_close(assembly, whole);
    assembly->depth--;
    assembly->conditions.floor = nest->floor;
    assembly->place = nest->place;
    assembly->statement = nest->statement;
    assembly->listed = nest->listed;
    assembly->generated = nest->generated;
    assembly->site = nest->site;
    assembly->site_held = nest->site_held;
}
