#include "asm8x300/words.h"

#include <string.h>

#include "asm8x300/grammar.tab.h"

static char at(Span text, size_t index) {
    return (char)(index < text.length ? text.text[index] : '\0');
}

static size_t skip_word(Span text, size_t index) {
    while (ascii_digit_value(at(text, index)) < 36 || at(text, index) == '_') {
        index++;
    }
    return index;
}

size_t words_name(Span text) {
    return ascii_is_digit(at(text, 0)) ? 0 : skip_word(text, 0);
}

size_t words_quoted(const Gage *gage, Span text) {
    const char quote = at(text, 0);
    if (quote == gage->quote && gage_has(gage, GAGE_OPEN_QUOTE)) {
        return MINIMUM(text.length, at(text, 2) == quote ? 3U : 2U);
    }
    size_t length = 0;
    while ((quote == gage->quote || quote == '"') && at(text, length) == quote) {
        const char *closing = memchr(text.text + length + 1, quote, text.length - length - 1);
        length = closing == NULL ? text.length : (size_t)(closing - text.text) + 1;
    }
    return length;
}

const GageName *words_prefix(const Gage *gage, Span text) {
    for (size_t i = 0; i < gage->prefixes.members.count; i++) {
        const GageName *prefix = &gage->prefixes.members.items[i];
        if (ascii_upper(prefix->name[0]) != ascii_upper(at(text, 0))) {
            continue;
        }
        const size_t length = strlen(prefix->name);
        if (span_equals_any_case(span_slice(text, 0, length), prefix->name) &&
            ascii_digit_value(at(text, length)) < 36) {
            return prefix;
        }
    }
    return NULL;
}

size_t words_term(const Gage *gage, Span text) {
    const char first = ascii_upper(at(text, 0));
    if (at(text, 1) == gage->quote && words_is_mark(first, "HOBD")) {
        const char *closing = memchr(text.text + 2, gage->quote, text.length - 2);
        return closing == NULL ? text.length : (size_t)(closing - text.text) + 1;
    }
    if (ascii_is_letter(first) || first == '_') {
        return skip_word(text, 0);
    }
    const GageName *prefix = words_prefix(gage, text);
    if (prefix != NULL || ascii_is_digit(first)) {
        return skip_word(text, prefix == NULL ? 0 : strlen(prefix->name));
    }
    return first == gage->location ? 1 : words_quoted(gage, text);
}

const Operator *words_operator(Span text) {
    static const Operator operators[] = {
        {"+", TOKEN_SUM, GAGE_ADD, false},
        {"-", TOKEN_SUM, GAGE_SUBTRACT, false},
        {"*", TOKEN_PRODUCT, GAGE_MULTIPLY, false},
        {"/", TOKEN_PRODUCT, GAGE_DIVIDE, false},
        {"%", TOKEN_PRODUCT, GAGE_REMAINDER, false},
        {"&&", TOKEN_BOTH, GAGE_BOTH, false},
        {"&", TOKEN_AND, GAGE_AND, false},
        {"||", TOKEN_EITHER, GAGE_EITHER, false},
        {"|", TOKEN_OR, GAGE_OR, false},
        {"^", TOKEN_OR, GAGE_EXCLUSIVE_OR, false},
        {"<<", TOKEN_SHIFT, GAGE_SHIFT_LEFT, false},
        {">>", TOKEN_SHIFT, GAGE_SHIFT_RIGHT, false},
        {"==", TOKEN_COMPARISON, GAGE_EQUAL, false},
        {"=", TOKEN_COMPARISON, GAGE_EQUAL, false},
        {"!=", TOKEN_COMPARISON, GAGE_UNEQUAL, false},
        {"<>", TOKEN_COMPARISON, GAGE_UNEQUAL, false},
        {"<=", TOKEN_COMPARISON, GAGE_NOT_GREATER, false},
        {">=", TOKEN_COMPARISON, GAGE_NOT_GREATER, true},
        {"<", TOKEN_COMPARISON, GAGE_LESS, false},
        {">", TOKEN_COMPARISON, GAGE_LESS, true},
    };
    for (size_t i = 0; text.length > 0 && i < COUNT_OF(operators); i++) {
        const char *marks = operators[i].text;
        if (marks[0] == text.text[0] && (marks[1] == '\0' || marks[1] == at(text, 1))) {
            return &operators[i];
        }
    }
    return NULL;
}

size_t words_blanks(Span text) {
    size_t length = 0;
    while (ascii_is_blank(at(text, length))) {
        length++;
    }
    return length;
}

size_t words_before(const Gage *gage, Span text, const char *marks, bool nested) {
    size_t depth = 0;
    size_t length = 0;
    while (length < text.length && (depth > 0 || !words_is_mark(text.text[length], marks))) {
        const char c = text.text[length];
        depth += nested && (c == '(' || c == '[');
        depth -= depth > 0 && (c == ')' || c == ']');
        const size_t term = c == ' ' ? 0 : words_term(gage, span_slice(text, length, SIZE_MAX));
        length += MAXIMUM(term, 1);
    }
    return length;
}

bool words_next_operand(const Gage *gage, Span *list, Span *operand) {
    if (list->text == NULL) {
        return false;
    }
    *list = span_slice(*list, words_blanks(*list), SIZE_MAX);
    const size_t length = words_before(gage, *list, ",", true);
    const bool last = length == list->length;
    *operand = span_trim_end(span_slice(*list, 0, length));
    *list = span_slice(*list, length + 1, SIZE_MAX);
    list->text = last ? NULL : list->text;
    return true;
}

Span words_unquoted(const Gage *gage, Span text) {
    const bool quoted = text.length >= 2 && (text.text[0] == gage->quote || text.text[0] == '"') &&
                        text.text[text.length - 1] == text.text[0];
    return quoted ? span_slice(text, 1, text.length - 2) : text;
}
