#include "asm8x300/data.h"

#include <string.h>

#include "asm8x300/generate.h"
#include "asm8x300/words.h"
#include "lib/text/character.h"
#include "lib/text/latin1.h"

static void put_character(Assembly *assembly, uint32_t words, Span character) {
    generate_data(assembly, words, value_absolute((uint8_t)character.text[0]), character);
}

static bool is_string(const Gage *gage, Span text) {
    return words_quoted(gage, text) == text.length &&
           words_unquoted(gage, text).length < text.length &&
           (text.text[0] != gage->quote || !gage_has(gage, GAGE_OPEN_QUOTE));
}

static void put_values(Assembly *assembly, uint32_t words) {
    const Gage *gage = assembly->gage;
    if (words * gage->word_bits > 64) {
        x300_assembly_error(assembly, assembly->statement.operation, "a value has at most 64 bits");
        return;
    }
    for (Span list = assembly->statement.operands, text; words_next_operand(gage, &list, &text);) {
        if (!is_string(gage, text)) {
            Value value;
            x300_expression_evaluate(assembly, text, &value);
            generate_data(assembly, words, value, text);
            continue;
        }
        x300_assembly_check_characters(assembly, text);
        for (size_t i = 1; i + 1 < text.length; i += text.text[i] == text.text[0] ? 2 : 1) {
            put_character(assembly, words, span_slice(text, i, 1));
        }
    }
}

void data_single(Assembly *assembly) {
    put_values(assembly, 1);
}

void data_double(Assembly *assembly) {
    put_values(assembly, 2);
}

void data_quadruple(Assembly *assembly) {
    put_values(assembly, 4);
}

/* A curly quote is closed by any other wide character, as a pair of them differ. */
static bool read_delimited(Assembly *assembly, Span rest, Span *text) {
    Span after = rest;
    if (rest.length > 0 && character_is_unseen(latin1_take(&after))) {
        return x300_assembly_check_characters(assembly, rest);
    }
    const char *closing = rest.length == 0 ? NULL : strchr(after.text, rest.text[0]);
    if (closing == NULL) {
        return x300_assembly_error(
            assembly, rest,
            "write the characters between two delimiters, as in /HELLO/, or as in 5,HELLO");
    }
    *text = span_slice(after, 0, (size_t)(closing - after.text));
    after = span_of(closing);
    latin1_take(&after);
    if (after.length > 0 && !ascii_is_blank(after.text[0]) &&
        after.text[0] != assembly->gage->comment) {
        x300_assembly_error(assembly, after,
                            "the text has ended before this; give it a statement of its own");
    }
    return true;
}

/* The comment's mark means nothing here, so this reads the line itself. A count pads with blanks.
 */
void data_text(Assembly *assembly) {
    const Span operation = assembly->statement.operation;
    const Span tail = span_of(operation.text + operation.length);
    const Span rest = span_slice(tail, words_blanks(tail), SIZE_MAX);
    const size_t digits = strspn(rest.text, "0123456789");
    uint64_t count = 0;
    Span text = span_slice(rest, digits + 1, SIZE_MAX);
    if (rest.text[digits] != ',' ||
        !span_to_number(span_slice(rest, 0, digits), 10, UINT8_MAX, &count)) {
        if (!read_delimited(assembly, rest, &text)) {
            return;
        }
        count = text.length;
    }
    x300_assembly_check_characters(assembly, latin1_slice(text, 0, (size_t)count));
    for (size_t i = 0; i < count; i++) {
        if (i < text.length) {
            put_character(assembly, 1, span_slice(text, i, 1));
        } else {
            generate_data(assembly, 1, value_absolute(' '), rest);
        }
    }
}
