/* One grammar serves the three kinds, since a parenthesis does not tell which it opens:
 *
 *   disjunction = conjunction {OR conjunction}      sum     = product {+|- product}
 *   conjunction = negation {AND negation}           product = factor {*|/ factor}
 *   negation    = NOT negation | relation           factor  = +|- factor | term
 *   relation    = sum [EQ|NE|LT|LE|GT|GE sum]       term    = (disjunction) | string | ...
 */
#include "asm360/macro/evaluate.h"

#include <string.h>

#include "asm360/macro/attributes.h"
#include "asm360/macro/strings.h"
#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"

enum {
    NESTING_LIMIT = 100,
    TERM_BYTES = 4,
};

/* A string lies in the expander's text, from `start` to where the next one starts. */
typedef struct Term {
    bool string;
    int32_t number;
    size_t start;
    const char *written;
} Term;

static bool disjunction(Cursor *cursor, Term *term);

static bool character_term(const CodePage *page, Span inside, uint64_t *word) {
    size_t count = 0;
    for (size_t i = 0; i < inside.length; i++, count++) {
        const char c = inside.text[i];
        *word = *word << 8 | page->from_latin1[(uint8_t)c];
        if ((c == '\'' || c == '&') && (++i == inside.length || inside.text[i] != c)) {
            return false;
        }
    }
    return count > 0 && count <= TERM_BYTES &&
           repertoire_first_lack(REPERTOIRE_EBCDIC, inside).length == 0;
}

bool evaluate_self_defining_term(const CodePage *page, Span text, int32_t *number) {
    const Span quoted = span_slice(text, 1, SIZE_MAX);
    uint64_t word = 0;
    bool good = false;
    if (quoted.length > 0 && quoted.text[0] == '\'' &&
        statement_enclosed_length(quoted) == quoted.length) {
        const Span inside = span_slice(quoted, 1, quoted.length - 2);
        const char type = ascii_upper(text.text[0]);
        good = type == 'C' ? character_term(page, inside, &word)
                           : (type == 'X' || type == 'B') &&
                                 span_to_number(inside, type == 'X' ? 16 : 2, UINT32_MAX, &word);
    } else {
        good = span_to_number(text, 10, INT32_MAX, &word);
    }
    *number = (int32_t)(uint32_t)word;
    return good;
}

static void skip_blanks(Cursor *cursor) {
    while (cursor_peek(cursor, 0) == ' ') {
        cursor_take(cursor, 1);
    }
}

static ALWAYS_INLINE bool accept_word(Cursor *cursor, const char *word) {
    size_t length = 0;
    skip_blanks(cursor);
    for (; word[length] != '\0'; length++) {
        if (ascii_upper(cursor_peek(cursor, length)) != word[length]) {
            return false;
        }
    }
    const bool found = statement_symbol_length(cursor->rest) == length;
    cursor_take(cursor, found ? length : 0);
    return found;
}

static Span written(const Cursor *cursor, const Term *term) {
    return span_trim_end((Span){term->written, (size_t)(cursor->rest.text - term->written)});
}

static bool is_number(const Cursor *cursor, const Term *term) {
    return !term->string || expander_error(cursor->expander, written(cursor, term),
                                           "a number is needed here, not a string");
}

static bool set_number(const Cursor *cursor, Term *term, int64_t number) {
    term->string = false;
    term->number = (int32_t)number;
    return term->number == number || expander_error(cursor->expander, written(cursor, term),
                                                    "the value does not fit in 32 bits");
}

static bool string(Cursor *cursor, Term *term, int32_t copies) {
    term->string = true;
    return strings_take(cursor, term->written, copies);
}

/* A SETC symbol that has no characters counts as 0. */
static bool variable(Cursor *cursor, Term *term) {
    Reference reference;
    if (!variables_take(cursor, false, &reference) || !variables_have_value(cursor, &reference)) {
        return false;
    }
    const VariableKind kind = reference.declaration->kind;
    if (kind == VARIABLE_SYSNDX) {
        return set_number(cursor, term, (int64_t)cursor->expander->frame->index);
    }
    if (kind <= VARIABLE_BINARY || (kind == VARIABLE_CHARACTER && reference.text.length == 0)) {
        return set_number(
            cursor, term,
            kind == VARIABLE_CHARACTER || reference.cell == NULL ? 0 : reference.cell->number);
    }
    return evaluate_self_defining_term(cursor->expander->code_page, reference.text,
                                       &term->number) ||
           attributes_absolute_value(cursor->expander, reference.text, &term->number) ||
           expander_error(cursor->expander, reference.written,
                          "%.*s is '%.*s', where a self-defining term is needed",
                          SPAN_PRINTF(reference.written), SPAN_PRINTF(reference.text));
}

static bool symbol_attribute(Cursor *cursor, Term *term, char letter, Span subject) {
    Expander *expander = cursor->expander;
    const Attributes attributes = attributes_of(expander, subject);
    expander->text.size = term->start;
    if (letter == 'T') {
        term->string = true;
        buffer_append_byte(&expander->text, (uint8_t)attributes.type);
        return true;
    }
    const bool known = letter == 'L' ? attributes.sized : attributes.scaled;
    term->number = !known          ? letter == 'L'
                   : letter == 'L' ? attributes.length
                   : letter == 'S' ? attributes.scale
                                   : attributes.integer;
    if (!known) {
        expander_warning(expander, written(cursor, term),
                         "'%.*s' is of type %c, and has no %s attribute; %d is taken",
                         SPAN_PRINTF(subject), attributes.type,
                         letter == 'L'   ? "length"
                         : letter == 'S' ? "scale"
                                         : "integer",
                         term->number);
    }
    return true;
}

static NEVER_INLINE bool attribute(Cursor *cursor, Term *term) {
    Expander *expander = cursor->expander;
    const char letter = ascii_upper(cursor_take(cursor, 2).text[0]);
    Reference reference;
    if (cursor_peek(cursor, 0) != '&') {
        const Span name = cursor_take(cursor, statement_symbol_length(cursor->rest));
        return name.length > 0 && letter != 'K' && letter != 'N'
                   ? symbol_attribute(cursor, term, letter, name)
                   : expander_error(expander, written(cursor, term),
                                    "a variable symbol must follow %c'", letter);
    }
    if (!variables_take(cursor, false, &reference) ||
        (letter != 'N' && !variables_have_value(cursor, &reference))) {
        return false;
    }
    if (letter == 'N') {
        return set_number(cursor, term, variables_count(expander, &reference));
    }
    const VariableKind kind = reference.declaration->kind;
    if (letter != 'K') {
        return symbol_attribute(cursor, term, letter,
                                kind <= VARIABLE_BINARY || kind == VARIABLE_SYSNDX
                                    ? span_of("0")
                                    : variables_first_operand(&reference));
    }
    variables_append(expander, &reference);
    term->number =
        (int32_t)latin1_columns(span_slice(buffer_span(&expander->text), term->start, SIZE_MAX));
    expander->text.size = term->start;
    return true;
}

static bool constant(Cursor *cursor, Term *term) {
    size_t length = statement_symbol_length(cursor->rest);
    while (ascii_is_digit(cursor_peek(cursor, length))) {
        length++;
    }
    if (length == 1 && cursor_peek(cursor, 1) == '\'') {
        length += statement_enclosed_length(span_slice(cursor->rest, 1, SIZE_MAX));
    }
    const Span text = cursor_take(cursor, length);
    if (length == 0) {
        return expander_error(cursor->expander, span_slice(cursor->rest, 0, 1),
                              "a term is missing here");
    }
    return evaluate_self_defining_term(cursor->expander->code_page, text, &term->number) ||
           attributes_absolute_value(cursor->expander, text, &term->number) ||
           expander_error(
               cursor->expander, text,
               "%.*s is neither a self-defining term nor equated to a number before this",
               SPAN_PRINTF(text));
}

static bool primary(Cursor *cursor, Term *term) {
    const char first = cursor_peek(cursor, 0);
    if (first == '\'') {
        return string(cursor, term, 1);
    }
    if (first == '&') {
        return variable(cursor, term);
    }
    if (cursor_accept(cursor, '(')) {
        Term inner;
        const bool good = disjunction(cursor, &inner) && cursor_expect(cursor, ')');
        term->string = inner.string;
        term->number = inner.number;
        return good && !inner.string && cursor_peek(cursor, 0) == '\''
                   ? string(cursor, term, inner.number)
                   : good;
    }
    return cursor_peek(cursor, 1) == '\'' && strchr("TLSIKN", ascii_upper(first)) != NULL
               ? attribute(cursor, term)
               : constant(cursor, term);
}

static bool factor(Cursor *cursor, Term *term) {
    skip_blanks(cursor);
    *term = (Term){.start = cursor->expander->text.size, .written = cursor->rest.text};
    bool signs = false;
    bool negative = false;
    for (char c; (c = cursor_peek(cursor, 0)) == '+' || c == '-'; cursor_take(cursor, 1)) {
        signs = true;
        negative ^= c == '-';
    }
    return primary(cursor, term) &&
           (!signs || (is_number(cursor, term) &&
                       set_number(cursor, term, negative ? -(int64_t)term->number : term->number)));
}

/* As everywhere in this assembler, division by zero gives zero. */
static int64_t calculate(int64_t left, char operation, int64_t right) {
    switch (operation) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    default:
        return right == 0 ? 0 : left / right;
    }
}

static ALWAYS_INLINE bool chain(Cursor *cursor, Term *term, const char *operations,
                                bool (*operand)(Cursor *, Term *)) {
    if (!operand(cursor, term)) {
        return false;
    }
    skip_blanks(cursor);
    for (char c; (c = cursor_peek(cursor, 0)) == operations[0] || c == operations[1];
         skip_blanks(cursor)) {
        Term right;
        if (!is_number(cursor, term) || !cursor_accept(cursor, c) || !operand(cursor, &right) ||
            !is_number(cursor, &right) ||
            !set_number(cursor, term, calculate(term->number, c, right.number))) {
            return false;
        }
    }
    return true;
}

static bool product(Cursor *cursor, Term *term) {
    return chain(cursor, term, "*/", factor);
}

static bool sum(Cursor *cursor, Term *term) {
    return chain(cursor, term, "+-", product);
}

/* The shorter string is the lesser. Those of one length are in EBCDIC's order. */
static int64_t compare_strings(const CodePage *page, const Buffer *text, size_t left,
                               size_t right) {
    const Span both = buffer_span(text);
    int64_t order = (int64_t)latin1_columns(span_slice(both, left, right - left)) -
                    (int64_t)latin1_columns(span_slice(both, right, SIZE_MAX));
    order = order != 0 ? order : (int64_t)(right - left) - (int64_t)(text->size - right);
    for (size_t i = 0; order == 0 && right + i < text->size; i++) {
        order = page->from_latin1[text->data[left + i]] - page->from_latin1[text->data[right + i]];
    }
    return order;
}

static bool relation(Cursor *cursor, Term *term) {
    static const struct {
        char word[3];
        bool holds[3]; /* for less, equal and greater */
    } relations[] = {{"EQ", {false, true, false}}, {"NE", {true, false, true}},
                     {"LT", {true, false, false}}, {"LE", {true, true, false}},
                     {"GT", {false, false, true}}, {"GE", {false, true, true}}};
    if (!sum(cursor, term)) {
        return false;
    }
    if (statement_symbol_length(span_slice(cursor->rest, 0, 3)) != 2) {
        return true;
    }
    const char word[] = {ascii_upper(cursor->rest.text[0]), ascii_upper(cursor->rest.text[1])};
    for (size_t i = 0; i < COUNT_OF(relations); i++) {
        Term right;
        if (memcmp(word, relations[i].word, sizeof word) != 0) {
            continue;
        }
        cursor_take(cursor, sizeof word);
        if (!sum(cursor, &right)) {
            return false;
        }
        if (term->string != right.string) {
            return expander_error(
                cursor->expander, written(cursor, term),
                "this compares a string with a number; put both in quotes, or neither");
        }
        Buffer *text = &cursor->expander->text;
        const int64_t order = term->string ? compare_strings(cursor->expander->code_page, text,
                                                             term->start, right.start)
                                           : (int64_t)term->number - right.number;
        text->size = term->start;
        return set_number(cursor, term, relations[i].holds[(order >= 0) + (order > 0)]);
    }
    return true;
}

static bool negation(Cursor *cursor, Term *term) {
    uint32_t count = 0;
    while (accept_word(cursor, "NOT")) {
        count++;
    }
    return relation(cursor, term) &&
           (count == 0 || (is_number(cursor, term) &&
                           set_number(cursor, term, (term->number != 0) ^ (count % 2))));
}

static ALWAYS_INLINE bool connect(Cursor *cursor, Term *term, const char *word,
                                  bool (*operand)(Cursor *, Term *)) {
    bool good = operand(cursor, term);
    for (Term right; good && accept_word(cursor, word);) {
        good = is_number(cursor, term) && operand(cursor, &right) && is_number(cursor, &right) &&
               set_number(cursor, term,
                          word[0] == 'A' ? term->number != 0 && right.number != 0
                                         : term->number != 0 || right.number != 0);
    }
    return good;
}

static bool conjunction(Cursor *cursor, Term *term) {
    return connect(cursor, term, "AND", negation);
}

static bool disjunction(Cursor *cursor, Term *term) {
    Expander *expander = cursor->expander;
    *term = (Term){0};
    expander->nesting++;
    const bool good = expander->nesting <= NESTING_LIMIT
                          ? connect(cursor, term, "OR", conjunction)
                          : expander_error(expander, span_slice(cursor->rest, 0, 1),
                                           "the expression is nested too deeply");
    expander->nesting--;
    return good;
}

bool evaluate_number(Cursor *cursor, int32_t *number) {
    Term term;
    const bool good = disjunction(cursor, &term) && is_number(cursor, &term);
    *number = term.number;
    return good;
}

bool evaluate_condition(Cursor *cursor, bool *holds) {
    int32_t number = 0;
    const bool good = cursor_expect(cursor, '(') && evaluate_number(cursor, &number) &&
                      cursor_expect(cursor, ')');
    *holds = number != 0;
    return good;
}

bool evaluate_string(Cursor *cursor) {
    const Span operand = cursor->rest;
    const char first = cursor_peek(cursor, 0);
    Term term = {0};
    if ((first == '\'' || first == '(' || (first == 'T' && cursor_peek(cursor, 1) == '\'')) &&
        !factor(cursor, &term)) {
        return false;
    }
    return term.string ||
           expander_error(cursor->expander, operand, "a string is needed here, in quotes");
}
