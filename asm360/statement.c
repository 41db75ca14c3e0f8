#include "asm360/statement.h"

#include <string.h>

/* clang-format off */
const bool statement_symbol_characters[UINT8_MAX + 1] = {
    ['#'] = 1, ['$'] = 1, ['_'] = 1,
    ['0'] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
    ['@'] = 1,
    ['A'] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
    ['a'] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
};
/* clang-format on */

static bool continues_symbol(char c) {
    return statement_symbol_characters[(uint8_t)c];
}

static bool starts_symbol(char c) {
    return continues_symbol(c) && !ascii_is_digit(c);
}

bool statement_is_symbol(Span text) {
    return text.length > 0 && text.length <= SYMBOL_LENGTH_LIMIT &&
           statement_symbol_length(text) == text.length;
}

/* The quote of L'NAME, L'* or N'&LIST opens no string; that of the constant L'1.5' does. In
 * conditional assembly, any attribute may be that of an ordinary symbol. */
static bool opens_string(Span text, size_t at, bool conditional) {
    if (text.text[at] != '\'') {
        return false;
    }
    if (at == 0 || at + 1 == text.length ||
        (at > 1 && (continues_symbol(text.text[at - 2]) || text.text[at - 2] == '&'))) {
        return true;
    }
    const char letter = ascii_upper(text.text[at - 1]);
    const char next = text.text[at + 1];
    const bool attribute = letter >= 'I' && letter <= 'T' && strchr("TLSIKN", letter) != NULL;
    return !(attribute && (next == '&' || (letter == 'L' && next == '*') ||
                           ((conditional || letter == 'L') && starts_symbol(next))));
}

/* Whether the quote is an attribute's, in the subscript of a variable symbol in a string. */
static bool is_in_subscript(Span text, size_t opening, size_t at) {
    if (at < opening + 5 || at + 1 == text.length || text.text[at + 1] != '&' ||
        strchr("(,+-*/", text.text[at - 2]) == NULL || opens_string(text, at, false)) {
        return false;
    }
    size_t closed = 0;
    for (size_t i = at - 2; i > opening; i--) {
        closed += text.text[i] == ')';
        if (text.text[i] == '(' && closed > 0) {
            closed--;
        } else if (text.text[i] == '(') {
            size_t name = i - 1;
            while (name > opening && continues_symbol(text.text[name])) {
                name--;
            }
            if (text.text[name] == '&' && name + 1 < i) {
                return true;
            }
        }
    }
    return false;
}

/* The position of the quote that closes the string, or the text's length. */
static size_t closing_quote(Span text, size_t opening) {
    size_t at = opening + 1;
    for (; at < text.length; at++) {
        if (text.text[at] == '\'' && !is_in_subscript(text, opening, at)) {
            if (at + 1 == text.length || text.text[at + 1] != '\'') {
                break;
            }
            at++;
        }
    }
    return at;
}

/* What is noted of a statement's characters while its fields are sought. */
enum {
    HAS_LOWER_CASE = 1 << 0,
    HAS_AMPERSAND = 1 << 1,
    HAS_EQUALS = 1 << 2,
    HAS_DELIMITER = 1 << 3, /* a blank or a quote */
};

/* clang-format off */
static const uint8_t notes_of[UINT8_MAX + 1] = {
    [' '] = HAS_DELIMITER, ['\''] = HAS_DELIMITER, ['&'] = HAS_AMPERSAND, ['='] = HAS_EQUALS,
    ['a'] = HAS_LOWER_CASE,
            1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
};
/* clang-format on */

static uint32_t notes_in(Span text) {
    uint32_t notes = 0;
    for (size_t i = 0; i < text.length; i++) {
        notes |= notes_of[(uint8_t)text.text[i]];
    }
    return notes;
}

typedef enum Syntax {
    SYNTAX_NAME,
    SYNTAX_OPERANDS,
    SYNTAX_CONDITIONAL, /* a blank inside parentheses does not end the field */
} Syntax;

/* The position of the last character of the string, if the quote opens one; else the quote's. */
static NEVER_INLINE size_t past_string(Span text, size_t quote, bool conditional) {
    return opens_string(text, quote, conditional) ? closing_quote(text, quote) : quote;
}

static ALWAYS_INLINE Field take_field(Span text, size_t start, Syntax syntax, uint32_t *notes) {
    size_t at = start;
    for (int32_t depth = 0; at < text.length; at++) {
        const char c = text.text[at];
        depth += syntax == SYNTAX_CONDITIONAL ? (c == '(') - (c == ')') : 0;
        if (notes_of[(uint8_t)c] != HAS_DELIMITER) {
            *notes |= notes_of[(uint8_t)c];
        } else if (c == ' ' && depth <= 0) {
            break;
        } else if (c == '\'' && syntax != SYNTAX_NAME) {
            const size_t quote = at;
            at = past_string(text, quote, syntax == SYNTAX_CONDITIONAL);
            *notes |= notes_in(span_slice(text, quote, at - quote)) & ~(uint32_t)HAS_LOWER_CASE;
        }
    }
    return (Field){(uint16_t)start, (uint16_t)(MINIMUM(at, text.length) - start)};
}

static Syntax syntax_of(Span operation) {
    static const char *const conditional[] = {"AIF", "AIFB", "SETA", "SETB", "SETC", "ACTR"};
    const bool possible =
        operation.length == 4 || (operation.length == 3 && ascii_upper(operation.text[2]) == 'F');
    for (size_t i = 0; possible && i < COUNT_OF(conditional); i++) {
        if (ascii_upper(operation.text[0]) == conditional[i][0] &&
            span_equals_any_case(operation, conditional[i])) {
            return SYNTAX_CONDITIONAL;
        }
    }
    return SYNTAX_OPERANDS;
}

static ALWAYS_INLINE size_t next_field(Span text, Field field) {
    size_t at = (size_t)field.start + field.length;
    while (at + 4 <= text.length && memcmp(text.text + at, "    ", 4) == 0) {
        at += 4;
    }
    while (at < text.length && text.text[at] == ' ') {
        at++;
    }
    return at;
}

Details *statement_amend(Statement *statement, Arena *arena) {
    Details *details = ARENA_NEW(arena, Details);
    *details = *statement->details;
    statement->details = details;
    return details;
}

static NEVER_INLINE void fold_case(Statement *statement, Arena *arena, Syntax syntax) {
    const Span text = {statement->text,
                       (size_t)statement->operands.start + statement->operands.length};
    char *copy = arena_copy(arena, text.text, text.length);
    for (size_t at = 0; at < text.length; at++) {
        copy[at] = ascii_upper(copy[at]);
        if (opens_string(text, at, syntax == SYNTAX_CONDITIONAL)) {
            at = closing_quote(text, at);
        }
    }
    statement_amend(statement, arena)->written = text.text;
    statement->text = copy;
}

static void take_notes(Statement *statement, Arena *arena, Syntax syntax, uint32_t notes) {
    statement->variable = (notes & HAS_AMPERSAND) != 0;
    statement->has_equals = (notes & HAS_EQUALS) != 0;
    if ((notes & HAS_LOWER_CASE) != 0) {
        fold_case(statement, arena, syntax);
    }
}

static bool is_comment(Span text) {
    return text.length > 0 &&
           (text.text[0] == '*' || (text.length > 1 && memcmp(text.text, ".*", 2) == 0));
}

const Span *statement_meaning(const Statement *statement, const Table *synonyms) {
    char room[SYMBOL_LENGTH_LIMIT + 1];
    const Span operation = statement_field(statement, statement->operation);
    return operation.length == 0 ? NULL
                                 : table_find(synonyms, statement_fold_symbol(operation, room));
}

void statement_split(Statement *statement, Arena *arena, const Table *synonyms, Span text) {
    statement->text = text.text;
    if (is_comment(text)) {
        return;
    }
    uint32_t notes = 0;
    statement->name = take_field(text, 0, SYNTAX_NAME, &notes);
    statement->operation = take_field(text, next_field(text, statement->name), SYNTAX_NAME, &notes);
    const Span *meaning = synonyms->count == 0 ? NULL : statement_meaning(statement, synonyms);
    const Syntax syntax =
        syntax_of(meaning != NULL ? *meaning : statement_field(statement, statement->operation));
    const size_t start = next_field(text, statement->operation);
    statement->operands = syntax == SYNTAX_OPERANDS
                              ? take_field(text, start, SYNTAX_OPERANDS, &notes)
                              : take_field(text, start, SYNTAX_CONDITIONAL, &notes);
    take_notes(statement, arena, syntax, notes);
}

const char *statement_image(Arena *arena, Span text) {
    if (memchr(text.text, '\0', text.length) == NULL) {
        return text.text;
    }
    char *image = arena_copy(arena, text.text, text.length);
    for (char *nul; (nul = memchr(image, '\0', text.length)) != NULL;) {
        *nul = '.';
    }
    return image;
}

void statement_clear_padding(char *text, size_t length, bool cards) {
    size_t kept = 0;
    for (size_t at = 0; at < length; at++) {
        const Span all = {text, length};
        const size_t last =
            opens_string(all, at, false) ? MINIMUM(closing_quote(all, at), length - 1) : at;
        if (text[at] == ' ' || (cards && text[at] == '\0')) {
            memset(text + kept, ' ', at + 1 - kept);
            kept = at + 1;
        } else if (cards || !statement_is_padding(text[at])) {
            memmove(text + kept, text + at, last + 1 - at);
            kept += last + 1 - at;
            at = last;
        }
    }
    memset(text + kept, ' ', length - kept);
}

void statement_settle(Statement *statement, Arena *arena, Span text) {
    uint32_t notes = notes_in(span_slice(text, 0, statement->operands.start));
    const char *image = statement_image(arena, text);
    if (image != text.text) {
        statement_amend(statement, arena)->image = image;
    }
    statement->text = text.text;
    text.length = (size_t)statement->operands.start + statement->operands.length;
    statement->operands = take_field(text, statement->operands.start, SYNTAX_OPERANDS, &notes);
    take_notes(statement, arena, SYNTAX_OPERANDS, notes);
}

Span statement_remark(const Statement *statement, size_t offset) {
    const Card card = statement_card(statement);
    const Span image = span_slice(span_of(card.image), 0, statement->details->end_column);
    return card.next != NULL ? span_of("")
                             : span_trim(span_slice(image, card.column + offset, SIZE_MAX));
}

static bool is_in_word(Span text, size_t at) {
    return at < text.length &&
           (ascii_is_digit(text.text[at]) || statement_symbol_length(span_slice(text, at, 1)) > 0);
}

/* The first place where the field has the part, as whole words. Empty if there is none. */
static Span find_words(Span field, Span part) {
    for (size_t at = 0; at + part.length <= field.length; at++) {
        if (memcmp(field.text + at, part.text, part.length) == 0 && !is_in_word(field, at - 1) &&
            !is_in_word(field, at + part.length)) {
            return span_slice(field, at, part.length);
        }
    }
    return span_of("");
}

static Span find_in_asker(const Statement *statement, Span part) {
    const Statement *asker = statement->details->asker;
    const size_t offset = (uintptr_t)part.text - (uintptr_t)statement->text;
    return offset == statement->operation.start
               ? span_of("")
               : find_words(statement_field(asker, offset == 0 ? asker->name : asker->operands),
                            part);
}

bool statement_is_users(const Statement *statement, Span part) {
    return statement->details->asker == NULL || find_in_asker(statement, part).length > 0;
}

Place statement_place(const Statement *statement, Span part) {
    if (statement->details->asker != NULL) {
        part = find_in_asker(statement, part);
        statement = statement->details->asker;
        part = part.length > 0 ? part : statement_field(statement, statement->operation);
    }
    const size_t end = (size_t)statement->operands.start + statement->operands.length;
    const size_t written = (uintptr_t)part.text - (uintptr_t)statement_written(statement);
    const size_t offset = written <= end ? written : (size_t)(part.text - statement->text);
    const Card first = statement_card(statement);
    const Card *card = &first;
    while (card->next != NULL && card->next->start <= offset) {
        card = card->next;
    }
    const size_t column = offset - card->start + card->column;
    const size_t width =
        card->next == NULL ? part.length : MINIMUM(part.length, card->next->start - offset);
    const Place place = {
        .file = statement->details->file, .text = card->image, .number = card->line};
    return place_columns(place, column, width);
}

/* The position of the first `stop`, a comma or a parenthesis, outside strings and parentheses; or
 * the text's length. */
static ALWAYS_INLINE size_t find_outside(Span text, size_t start, char stop) {
    size_t depth = 0;
    for (size_t at = start; at < text.length; at++) {
        const char c = text.text[at];
        if (c > ',') {
            continue;
        }
        if (c == stop && depth == 0) {
            return at;
        }
        if (c == '(') {
            depth++;
        } else if (c == ')' && depth > 0) {
            depth--;
        } else if (c == '\'') {
            at = past_string(text, at, false);
        }
    }
    return text.length;
}

bool statement_next_operand(OperandList *list, Span *operand) {
    if (list->finished) {
        return false;
    }
    *operand = (Span){list->rest.text, find_outside(list->rest, 0, ',')};
    list->finished = operand->length == list->rest.length;
    list->rest = span_slice(list->rest, operand->length + 1, list->rest.length);
    return true;
}

bool statement_cut_operands(Span field, Span *operands, size_t count) {
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        if (start > field.length) {
            return false;
        }
        const size_t end = find_outside(field, start, ',');
        operands[i] = (Span){field.text + start, end - start};
        start = end + 1;
    }
    return field.length > 0 && start > field.length;
}

bool statement_is_balanced(Span text) {
    size_t at = 0;
    int32_t depth = 0;
    for (; at < text.length && depth >= 0; at++) {
        const char c = text.text[at];
        if (c <= ')') {
            depth += (c == '(') - (c == ')');
            at = c == '\'' ? past_string(text, at, false) : at;
        }
    }
    return depth == 0 && at == text.length;
}

size_t statement_enclosed_length(Span text) {
    const size_t end = text.text[0] == '(' ? find_outside(text, 1, ')') : closing_quote(text, 0);
    return end < text.length ? end + 1 : 0;
}
