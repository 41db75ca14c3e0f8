#include "asmpdp8/asspdp/card.h"

#include "lib/text/latin1.h"

enum {
    TAB_WIDTH = 8,
};

Card card_make(Arena *arena, const Source *source, size_t index) {
    const SourceLine *typed = &source->lines.items[index];
    const SourceLine line = source_expand_tabs(arena, *typed);
    char *text = arena_copy(arena, line.text, line.length);
    size_t at = 0;
    for (const char *c = typed->text; *c != '\0'; c++) {
        const size_t width =
            *c == '\t' ? TAB_WIDTH - latin1_columns((Span){text, at}) % TAB_WIDTH : 1;
        text[at] = (char)(width == 1 ? *c : ' ');
        at += width;
    }
    Card card = {source_place(source, index),
                 latin1_slice((Span){text, line.length}, 0, CARD_TEXT_COLUMNS), line.new_page};
    card.place.text = text;
    return card;
}

char card_peek(const Card *card, size_t offset) {
    if (offset >= card->rest.length) {
        return '\0';
    }
    return (char)(card->rest.text[offset] == '\t' ? ' ' : card->rest.text[offset]);
}

Span card_take(Card *card, size_t count) {
    const Span taken = span_slice(card->rest, 0, count);
    card->rest = span_slice(card->rest, count, SIZE_MAX);
    return taken;
}

void card_skip_blanks(Card *card) {
    size_t count = 0;
    while (card_peek(card, count) == ' ') {
        count++;
    }
    card_take(card, count);
}

Span card_peek_word(const Card *card) {
    size_t length = 0;
    while (ascii_is_letter(card_peek(card, length)) || ascii_is_digit(card_peek(card, length))) {
        length++;
    }
    return span_slice(card->rest, 0, length);
}

Span card_peek_field(const Card *card) {
    size_t length = 0;
    while (length < card->rest.length && card_peek(card, length) != ' ') {
        length++;
    }
    return span_slice(card->rest, 0, length);
}

bool card_accept(Card *card, const char *text) {
    const size_t length = span_of(text).length;
    const bool next = span_equals_any_case(span_slice(card->rest, 0, length), text);
    card_take(card, next ? length : 0);
    return next;
}

bool card_accept_word(Card *card, const char *word) {
    return span_equals_any_case(card_peek_word(card), word) && card_accept(card, word);
}

bool card_at_comment(const Card *card) {
    const Span rest = span_trim(card->rest);
    return rest.length == 0 || rest.text[0] == '/';
}
