#include "asm8x300/layout.h"

#include <string.h>

#include "asm8x300/directives.h"
#include "asm8x300/words.h"
#include "lib/text/latin1.h"
#include "lib/text/suspect.h"

static Span take(Span *rest, size_t length) {
    const Span field = span_slice(*rest, 0, length);
    size_t next = field.length;
    while (next < rest->length && ascii_is_blank(rest->text[next])) {
        next++;
    }
    *rest = (Span){rest->text + next, rest->length - next};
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

/* Sources in columns have long runs of them. */
static size_t leading_blanks(Span text) {
    const size_t eight = text.length >= 8 && memcmp(text.text, "        ", 8) == 0 ? 8 : 0;
    return eight + words_blanks((Span){text.text + eight, text.length - eight});
}

static Span before_comment(const Gage *gage, Span line) {
    size_t end = memchr(line.text, gage->comment, line.length) == NULL
                     ? line.length
                     : words_before(gage, line, (char[]){gage->comment, '\0'}, false);
    while (end > 0 && ascii_is_blank(line.text[end - 1])) {
        end--;
    }
    const size_t start = leading_blanks((Span){line.text, end});
    return (Span){line.text + start, end - start};
}

/* Takes a label that ends with a colon, or else gives an empty one. */
static Span take_marked_label(Span *rest) {
    const size_t length = field_length(*rest, ':');
    const bool colon = length > 0 && length < rest->length && rest->text[length] == ':';
    return span_slice(take(rest, colon ? length + 1 : 0), 0, length);
}

/* The operation has that length, at the start of the rest. Each member is stored by itself: a whole
 * statement, built aside and copied, takes longer than finding its fields. */
static void set_fields(Statement *statement, const Gage *gage, Span label, Span rest,
                       size_t length) {
    *statement = (Statement){0};
    statement->label.text = label.text;
    statement->label.length = label.length;
    statement->operation.text = rest.text;
    statement->operation.length = take(&rest, length).length;
    statement->operands.text = rest.text;
    statement->operands.length = rest.length;
    if (gage->extension_bits > 0 && rest.length > 0 && rest.text[rest.length - 1] == ']') {
        const size_t bracket = words_before(gage, rest, "[", false);
        statement->operands = span_trim_end(span_slice(rest, 0, bracket));
        statement->extension = span_slice(rest, bracket, SIZE_MAX);
    }
}

/* A label starts in column 1, or ends with a colon. An asterisk there starts a comment line. */
static INLINES_ITS_CALLS void split_by_columns(Statement *statement, const Gage *gage, Span line) {
    Span rest = line.text[0] == '*' ? span_slice(line, 0, 0) : before_comment(gage, line);
    const size_t first = field_length(rest, ':');
    const bool colon = first < rest.length && rest.text[first] == ':';
    if (!colon && rest.text != line.text) {
        set_fields(statement, gage, (Span){rest.text, 0}, rest, first);
        return;
    }
    Span label = colon ? take_marked_label(&rest) : take(&rest, first);
    if (label.length == 0 && rest.text == line.text) {
        label = take(&rest, field_length(rest, ' '));
    }
    set_fields(statement, gage, label, rest, field_length(rest, ' '));
}

Statement x300_lines_split(const Gage *gage, Span line) {
    Statement statement;
    split_by_columns(&statement, gage, line);
    return statement;
}

bool x300_layout_is_operation(Assembly *assembly, Span word) {
    const Span name = x300_assembly_fold(assembly, word);
    return table_find(&assembly->gage->mnemonics, name) != NULL ||
           x300_directives_find(assembly, name) != NULL ||
           x300_macros_find(assembly, name, false) != NULL;
}

/* An operation needs no blank before a mark, as in LDA#5 or =5. */
static size_t operation_length(Assembly *assembly, Span text) {
    const size_t field = field_length(text, ' ');
    size_t word = MINIMUM(field, 1);
    while (word < field && text.text[0] != '=' && words_is_plain(text.text[word])) {
        word++;
    }
    word = span_equals(span_slice(text, 0, 2), ":=") ? 2 : word;
    return word < field && !x300_layout_is_operation(assembly, span_slice(text, 0, field)) &&
                   x300_layout_is_operation(assembly, span_slice(text, 0, word))
               ? word
               : field;
}

/* Whether the text opens with a directive such as EQU. */
static bool is_naming(Assembly *assembly, Span text) {
    const Span name =
        x300_assembly_fold(assembly, span_slice(text, 0, operation_length(assembly, text)));
    const Directive *directive = x300_directives_find(assembly, name);
    return directive != NULL && (directive->flags & DIRECTIVE_NAMES) != 0 &&
           table_find(&assembly->gage->mnemonics, name) == NULL;
}

/* The value of `*=value`, which is empty if the text is not that. A ruler of = signs is not. */
static Span assigned_location(Assembly *assembly, Span text) {
    const Span mark = take(&text, 1);
    const Span sign = take(&text, 1);
    const bool assigns = mark.length > 0 &&
                         (mark.text[0] == '*' || mark.text[0] == assembly->gage->location) &&
                         span_equals(sign, "=");
    return span_slice(text, 0,
                      assigns && x300_expression_length(assembly, text) > 0 ? SIZE_MAX : 0);
}

/* For a word in column 1. An operation's name is a label too where a whole statement follows it, as
 * in "TEXT DB 5" and "ERROR RET"; but not in "JP TEXT" or "DW TEXT + 1". */
static bool opens_with_label(Assembly *assembly, Span rest) {
    const Table *mnemonics = &assembly->gage->mnemonics;
    const Span first = take(&rest, operation_length(assembly, rest));
    const Span second = take(&rest, field_length(rest, ' '));
    if (!x300_layout_is_operation(assembly, first)) {
        return words_term(assembly->gage, first) > 0;
    }
    if (!x300_layout_is_operation(assembly, second)) {
        return false;
    }
    return rest.length > 0
               ? rest.text[0] != ',' && words_operator(assembly->gage, rest) == NULL
               : table_find(mnemonics, x300_assembly_fold(assembly, first)) == NULL &&
                     table_find(mnemonics, x300_assembly_fold(assembly, second)) != NULL;
}

static NEVER_INLINE void split_freely(Assembly *assembly, Span line) {
    const Gage *gage = assembly->gage;
    Statement *statement = &assembly->statement;
    Span rest = before_comment(gage, line);
    if (line.text[0] == '*' && assigned_location(assembly, rest).length == 0) {
        split_by_columns(statement, gage, line);
        return;
    }
    Span after = rest;
    const Span name = take(&after, words_name(gage, rest));
    /* After an operation, a word such as SET is its operand, unless more follows. */
    if (name.length > 0 && is_naming(assembly, after) &&
        (operation_length(assembly, after) < after.length ||
         !x300_layout_is_operation(assembly, name))) {
        set_fields(statement, gage, name, after, operation_length(assembly, after));
        return;
    }
    Span label = take_marked_label(&rest);
    if (assigned_location(assembly, rest).length > 0) {
        take(&rest, 1);
        set_fields(statement, gage, label, rest, 1);
        statement->moves_location = true;
        return;
    }
    if (label.length == 0 && rest.text == line.text && opens_with_label(assembly, rest)) {
        label = take(&rest, field_length(rest, ' '));
    }
    set_fields(statement, gage, label, rest, operation_length(assembly, rest));
}

void x300_layout_split(Assembly *assembly, Span line) {
    if (gage_has(assembly->gage, GAGE_FREE)) {
        split_freely(assembly, line);
    } else {
        split_by_columns(&assembly->statement, assembly->gage, line);
    }
}

void x300_layout_remember(const Assembly *assembly, Span line, Division *division) {
    const Statement *statement = &assembly->statement;
    const Span *fields[] = {&statement->label, &statement->operation, &statement->operands};
    division->known = !gage_has(assembly->gage, GAGE_FREE) && line.length <= UINT8_MAX &&
                      statement->extension.text == NULL;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        division->starts[i] = (uint8_t)(fields[i]->text - line.text);
        division->lengths[i] = (uint8_t)fields[i]->length;
    }
}

void x300_layout_recall(Assembly *assembly, Span line, const Division *division) {
    Statement *statement = &assembly->statement;
    *statement = (Statement){0};
    statement->label = (Span){line.text + division->starts[0], division->lengths[0]};
    statement->operation = (Span){line.text + division->starts[1], division->lengths[1]};
    statement->operands = (Span){line.text + division->starts[2], division->lengths[2]};
}

/* A remark such as "+ 3" or ",X", and one after a comma, was likely meant as part of the operands.
 */
void x300_layout_check_remark(Assembly *assembly) {
    const Gage *gage = assembly->gage;
    Span remark = assembly->statement.operands;
    const Span operands = take(&remark, words_before(gage, remark, " \t", true));
    if (remark.length == 0) {
        return;
    }
    const GageOperator *sign = words_operator(gage, remark);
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

/* A ruler is let pass, and so is prose such as "* = any character", which goes on after a word. */
void x300_layout_check_comment(Assembly *assembly, Span line) {
    if (line.text[0] != '*' || assembly->statement.operation.length > 0) {
        return;
    }
    const Span value = assigned_location(assembly, before_comment(assembly->gage, line));
    if (value.length > 0 && memchr(value.text, '=', value.length) == NULL &&
        (words_name(assembly->gage, value) == 0 ||
         x300_expression_length(assembly, value) == value.length)) {
        diag_warning(assembly->diag, place_of_part(assembly->place, span_slice(line, 0, 1)),
                     "this is a comment, as it has * in column 1; to set the location, write ORG");
    }
}
