#include "asm8x300/lines.h"

#include <string.h>

#include "asm8x300/directives.h"
#include "asm8x300/listing.h"
#include "asm8x300/match.h"
#include "asm8x300/words.h"
#include "lib/text/latin1.h"
#include "lib/text/suspect.h"

enum {
    DEPTH_LIMIT = 100,
    LINE_LIMIT = 20 * 1000 * 1000,
};

static Span take(Span *rest, size_t length) {
    const Span field = span_slice(*rest, 0, length);
    *rest = span_slice(*rest, length, SIZE_MAX);
    *rest = span_slice(*rest, words_blanks(*rest), SIZE_MAX);
    return field;
}

static size_t field_length(Span text, char also_ending) {
    size_t length = 0;
    while (length < text.length && !ascii_is_blank(text.text[length]) &&
           text.text[length] != also_ending) {
        length++;
    }
    return length;
}

/* A label starts in column 1, or ends with a colon. An asterisk there starts a comment line. */
Statement x300_lines_split(const Gage *gage, Span line) {
    const size_t length = line.text[0] == '*' ? 0
                          : memchr(line.text, gage->comment, line.length) == NULL
                              ? line.length
                              : words_before(gage, line, (char[]){gage->comment, '\0'}, false);
    Span rest = span_trim(span_slice(line, 0, length));
    const size_t first = field_length(rest, ':');
    const bool colon = first > 0 && span_equals(span_slice(rest, first, 1), ":");
    Statement statement = {.label = take(&rest, colon                    ? first + 1
                                                : rest.text == line.text ? field_length(rest, ' ')
                                                                         : 0)};
    statement.label.length -= colon;
    statement.operation = take(&rest, field_length(rest, ' '));
    statement.operands = rest;
    if (gage->extension_bits > 0 && rest.length > 0 && rest.text[rest.length - 1] == ']') {
        const size_t bracket = words_before(gage, rest, "[", false);
        statement.operands = span_trim_end(span_slice(rest, 0, bracket));
        statement.extension = span_slice(rest, bracket, SIZE_MAX);
    }
    return statement;
}

static void drop_remarks(Assembly *assembly) {
    Span *operands = &assembly->statement.operands;
    if (gage_has(assembly->gage, GAGE_REMARKS)) {
        operands->length = words_before(assembly->gage, *operands, " \t", true);
    }
}

/* A remark such as "+ 3" or ",X", and one after a comma, was likely meant as part of the operands.
 */
static void check_remark(Assembly *assembly) {
    const Gage *gage = assembly->gage;
    Span remark = assembly->statement.operands;
    const Span operands = take(&remark, words_before(gage, remark, " \t", true));
    if (remark.length == 0) {
        return;
    }
    const Operator *sign = words_operator(remark);
    Span term = remark;
    const Span pasted = suspect_first_lookalike(latin1_slice(remark, 0, 1));
    take(&term, sign != NULL ? strlen(sign->text) : pasted.length + (remark.text[0] == ','));
    const bool joined = term.length < remark.length && remark.text[0] != '*';
    if ((joined || span_equals(span_slice(operands, operands.length - 1, 1), ",")) &&
        term.length > 0 && words_term(gage, term) == term.length) {
        diag_warning(assembly->diag, place_of_part(assembly->place, remark),
                     "this is a comment, as a blank ends the operands");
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
    const Span name = x300_assembly_fold(assembly, statement->label);
    const bool misplaced = name.length > 0 && statement->label.text[name.length] != ':' &&
                           (table_find(&assembly->gage->mnemonics, name) != NULL ||
                            x300_directives_find(assembly, name) != NULL ||
                            x300_macros_find(assembly, name, false) != NULL);
    if (misplaced) {
        x300_assembly_error(
            assembly, statement->label,
            "what starts in column 1 is a label; put a blank before the instruction");
        return;
    }
    x300_assembly_define_label(assembly);
    if (statement->operation.length > 0) {
        x300_assembly_error(assembly, statement->operation,
                            "%.*s is no instruction of this target, no directive and no macro",
                            SPAN_PRINTF(statement->operation));
    }
}

/* A macro comes before an instruction of the same name, and that before a directive. */
static void assemble_statement(Assembly *assembly) {
    const Span name = x300_assembly_fold(assembly, assembly->statement.operation);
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
        check_remark(assembly);
    }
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

void x300_lines_assemble(Assembly *assembly, Span line) {
    const bool defining = assembly->macros.open != NULL;
    const bool skipping = conditions_skipping(&assembly->conditions);
    assembly->place.text = line.text;
    if (++assembly->lines_read > LINE_LIMIT) {
        x300_assembly_abandon(assembly, "all the passes together read more than 20 million lines");
    }
    if (!defining && !skipping) {
        line = x300_macros_insert_values(assembly, line);
        assembly->place.text = line.text;
    }
    assembly->statement = x300_lines_split(assembly->gage, line);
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
        assemble_statement(assembly);
    } else if (conditional) {
        assemble_directive(assembly, directive);
    } else {
        check_skipped(assembly);
    }
    x300_listing_end_line(assembly);
}

static bool is_empty(const Gage *gage, Span line) {
    const Statement statement = x300_lines_split(gage, line);
    return statement.label.length + statement.operation.length == 0;
}

void x300_lines_read(Assembly *assembly, const Source *source) {
    for (size_t i = 0; i < source->lines.count && !assembly->abandoned; i++) {
        const Span line = source_line_span(&source->lines.items[i]);
        if (assembly->ended && !is_empty(assembly->gage, line)) {
            diag_warning(assembly->diag, source_place(source, i),
                         "what follows END is not assembled");
            return;
        }
        assembly->place = source_place(source, i);
        assembly->number += !assembly->macros.of_target;
        assembly->generated = false;
        assembly->listed = (ListedLine){.only_with_words = assembly->macros.of_target};
        x300_lines_assemble(assembly, line);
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

void x300_lines_include(Assembly *assembly, const char *path) {
    const Source *source = find_source(assembly, path);
    Nest nest;
    x300_listing_end_line(assembly);
    if (source != NULL && x300_lines_enter(assembly, &nest)) {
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
    *nest = (Nest){assembly->place, assembly->statement, assembly->listed,
                   assembly->conditions.floor, assembly->generated};
    assembly->conditions.floor = assembly->conditions.open.count;
    assembly->depth++;
    return true;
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
}
