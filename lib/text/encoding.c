#include "lib/text/encoding.h"

#include <string.h>

#include "lib/text/charset.h"
#include "lib/text/latin1.h"
#include "lib/text/unicode.h"

enum {
    SAMPLE_SIZE = 16 * 1024,
    UTF16_SAMPLE_SIZE = 256,
    UTF16_ASCII_PERCENT = 30,
    END_OF_TEXT = 0x1A,
    RUBOUT = 0x7F,
    CONTINUATION_COLUMN = 72,
};

/* How a file's first bytes look under each reading. NULs and rubouts, which pad tapes, are left
 * out. */
typedef struct Census {
    size_t total;
    size_t high;           /* bytes with the eighth bit */
    size_t ascii_controls; /* unusual in text, once the eighth bit is dropped */
    size_t true_controls;  /* the same without that bit, as accents put bytes 80-9F into UTF-8 */
    size_t ebcdic_plain;   /* blanks, letters, digits and punctuation in EBCDIC */
    size_t ebcdic_blanks;
} Census;

static bool is_layout(uint8_t c) {
    return (c >= '\t' && c <= '\r') || c == END_OF_TEXT;
}

static bool is_padding(uint8_t c) {
    return ((c + 1) & 0x7F) <= 1;
}

static Census take_census(const Input *input, const CodePage *page) {
    Census census = {0};
    uint32_t counts[UINT8_MAX + 1] = {0};
    for (size_t at = 0; at < input->size && census.total < SAMPLE_SIZE;) {
        for (const size_t end = MINIMUM(input->size, at + SAMPLE_SIZE - census.total); at < end;
             at++) {
            counts[input->data[at]]++;
        }
        census.total = at - counts[0] - counts[RUBOUT] - counts[0x80] - counts[0x80 | RUBOUT];
    }
    for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
        const uint8_t low = byte & 0x7F;
        const size_t count = is_padding(low) ? 0 : counts[byte];
        const bool control = low < ' ' && !is_layout(low);
        census.high += count * (byte != low);
        census.ascii_controls += count * control;
        census.true_controls += count * (control && byte == low);
        census.ebcdic_plain +=
            count * (page->to_latin1[byte] >= ' ' && page->to_latin1[byte] < RUBOUT);
    }
    census.ebcdic_blanks = counts[EBCDIC_BLANK];
    return census;
}

static bool starts_with(const Input *input, const char *mark) {
    return input->size >= strlen(mark) && memcmp(input->data, mark, strlen(mark)) == 0;
}

/* A tape has the eighth bit on its carriage returns, under mark and even parity alike. */
static bool has_marked_line_ends(const Input *input) {
    for (size_t i = 0; i + 1 < MINIMUM(input->size, SAMPLE_SIZE); i++) {
        if (input->data[i] == (0x80 | '\r') && (input->data[i + 1] & 0x7F) == '\n') {
            return true;
        }
    }
    return false;
}

static bool has_utf16_mark(const Input *input) {
    return starts_with(input, "\xFF\xFE") || starts_with(input, "\xFE\xFF");
}

/* Without a mark, it must start with Latin-1 text, and have a line end. */
static bool looks_like_utf16(const Input *input) {
    const size_t high = input->size > 0 && input->data[0] == 0 ? 0 : 1;
    bool line_ended = false;
    for (size_t i = 0; i + 1 < MINIMUM(input->size, UTF16_SAMPLE_SIZE); i += 2) {
        const uint8_t low = input->data[i + 1 - high];
        if (input->data[i + high] != 0 || (low < ' ' && !is_layout(low))) {
            return false;
        }
        line_ended |= low == '\n' || low == '\r';
    }
    return line_ended && input->size % 2 == 0 && input->size >= 16;
}

static Encoding detect_by_census(const Input *input, const CodePage *page) {
    if (has_utf16_mark(input) || looks_like_utf16(input)) {
        return ENCODING_UTF16;
    }
    const Census census = take_census(input, page);
    /* X'02' opens the cards of an object deck. */
    if (census.total == 0 || input->data[0] == 0x02 || starts_with(input, "\177ELF")) {
        return ENCODING_BINARY;
    }
    /* Cards that are punched from end to end have few blanks. */
    const bool full_cards =
        input->size % CARD_COLUMNS == 0 && census.ebcdic_plain * 20 >= census.total * 19;
    if (full_cards || (census.ebcdic_blanks * 8 >= census.total &&
                       census.ebcdic_plain * 10 >= census.total * 9)) {
        return ENCODING_EBCDIC;
    }
    const bool marked = census.high * 10 >= census.total * 9 ||
                        (census.high * 4 >= census.total && has_marked_line_ends(input));
    if (marked) {
        return census.ascii_controls <= census.total / 32 ? ENCODING_PAPER_TAPE : ENCODING_BINARY;
    }
    return census.true_controls <= census.total / 32 + (census.total >= 8) ? ENCODING_BYTES
                                                                           : ENCODING_BINARY;
}

static Span sample_of(const Input *input) {
    return (Span){(const char *)input->data, MINIMUM(input->size, SAMPLE_SIZE)};
}

/* Whether it has lines of UTF-16 in that order, of which so many in a hundred characters are
 * ASCII. */
static bool has_utf16_lines(const Input *input, size_t high, size_t percent) {
    const size_t units = sample_of(input).length / 2;
    size_t ascii = 0;
    bool line_ended = false;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit =
            (uint32_t)input->data[2 * i + high] << 8 | input->data[2 * i + 1 - high];
        if (unit < ' ' && !is_layout((uint8_t)unit)) {
            return false;
        }
        ascii += unit <= INT8_MAX;
        line_ended |= unit == '\n' || unit == '\r';
    }
    return input->size % 2 == 0 && ascii > 0 && ascii * 100 >= units * percent &&
           (input->charset == CHARSET_UTF16 || (line_ended && input->size >= 16));
}

size_t encoding_utf16_high_byte(const Input *input) {
    if (has_utf16_mark(input) || input->charset == CHARSET_OF_OLD) {
        return starts_with(input, "\xFE\xFF") || input->data[0] == 0 ? 0 : 1;
    }
    size_t zeros[2] = {0};
    for (size_t i = 0; i < sample_of(input).length; i++) {
        zeros[i % 2] += input->data[i] == 0;
    }
    return zeros[0] > zeros[1] ? 0 : 1;
}

/* Greek or Chinese has the eighth bit nearly everywhere, as a paper tape has. */
static bool is_utf8_text(const Input *input) {
    Span rest = sample_of(input);
    uint32_t code = ' ';
    while (unicode_take(&rest, &code)) {
        if (code < ' ' && !is_layout((uint8_t)code)) {
            return false;
        }
    }
    return rest.length < (input->size > SAMPLE_SIZE ? UTF8_LONGEST : 1) &&
           !latin1_is_ascii(sample_of(input));
}

/* Cards may hold the codes of line ends as data, so whole cards need more than one of those. */
static bool has_ebcdic_lines(const Input *input, const CodePage *page) {
    const size_t size = sample_of(input).length;
    size_t ends = 0;
    size_t plain = 0;
    bool ended = false;
    for (size_t i = 0; i < size; i++) {
        const uint8_t c = page->to_latin1[input->data[i]];
        const bool end = c == '\n' || c == UNICODE_NEXT_LINE;
        if (latin1_is_control(c) && !end && !is_layout(c)) {
            return false;
        }
        ends += end;
        plain += end || c < RUBOUT;
        ended = end || (ended && c == END_OF_TEXT);
    }
    const bool given = input->charset == CHARSET_EBCDIC;
    if (ends == 0 || latin1_is_ascii(sample_of(input)) || (!given && plain * 4 < size * 3)) {
        return false;
    }
    return input->size % CARD_COLUMNS == 0 ? ends > size / CARD_COLUMNS || (given && ended)
                                           : given || ended || ends * CARD_COLUMNS * 2 >= size;
}

static bool has_controls(Span sample, uint8_t first_printed) {
    for (size_t i = 0; i < sample.length; i++) {
        const uint8_t c = (uint8_t)sample.text[i];
        if (c < first_printed && (first_printed == EBCDIC_BLANK || !is_layout(c))) {
            return true;
        }
    }
    return false;
}

/* A census is misled by text that is mostly accents or boxes. */
static Encoding detect_as_given(const Input *input, Encoding guess) {
    const Span sample = sample_of(input);
    if (guess == ENCODING_EBCDIC || has_marked_line_ends(input) || latin1_is_ascii(sample)) {
        return guess;
    }
    if (input->charset == CHARSET_EBCDIC) {
        return has_controls(sample, EBCDIC_BLANK) ? guess : ENCODING_EBCDIC;
    }
    return charset_is_of_bytes(input->charset) && !has_controls(sample, ' ') ? ENCODING_BYTES
                                                                             : guess;
}

static bool is_printed_ascii(const uint8_t *card) {
    uint8_t highest = 0;
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        highest = MAXIMUM(highest, (uint8_t)(card[i] - ' '));
    }
    return highest < RUBOUT - ' ';
}

/* A form feed that opens a line is layout. So is a tab, and bytes 80-9F belong to an encoding,
 * unless they follow a quote on a line that is filled to its end, as by a sequence number. */
static bool has_control_data(const uint8_t *card, bool continuation) {
    const Span text = {(const char *)card, CARD_COLUMNS};
    bool quoted = continuation;
    if (is_printed_ascii(card)) {
        return false;
    }
    for (size_t i = card[0] == '\f'; i < CARD_COLUMNS; i++) {
        const bool doubtful = card[i] == '\t' || card[i] > RUBOUT;
        quoted ^= card[i] == '\'';
        if (latin1_is_control(card[i]) &&
            (!doubtful || (quoted && card[CARD_COLUMNS - 1] != ' ' &&
                           (card[i] == '\t' || !unicode_is_utf8(text))))) {
            return true;
        }
    }
    return false;
}

/* Short lines may happen to add up to 80 bytes, so few of the cards may hold a line feed. */
size_t encoding_text_card_size(const Input *input) {
    if (input->size < (size_t)2 * (CARD_COLUMNS + 1) || input->charset == CHARSET_OF_OLD) {
        return 0;
    }
    const Span end = span_of(input->data[CARD_COLUMNS] == '\r' ? "\r\n" : "\n");
    const size_t step = CARD_COLUMNS + end.length;
    const size_t count = input->size / step;
    bool data = false;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *card = input->data + i * step;
        if (card[CARD_COLUMNS] != (uint8_t)end.text[0] || card[step - 1] != '\n') {
            return 0;
        }
        data =
            data || has_control_data(card, i > 0 && (card - step)[CONTINUATION_COLUMN - 1] != ' ');
    }
    size_t split = 0;
    for (size_t i = 0; data && i < count; i++) {
        const uint8_t *card = input->data + i * step;
        split += memchr(card, '\n', CARD_COLUMNS) != NULL || card[CARD_COLUMNS - 1] == '\r';
    }
    return data && split * 2 < count ? step : 0;
}

Encoding encoding_detect(const Input *input, const CodePage *page) {
    if (encoding_text_card_size(input) != 0) {
        return ENCODING_BYTES;
    }
    const Encoding guess = detect_by_census(input, page);
    if (input->charset == CHARSET_OF_OLD || guess == ENCODING_UTF16 || input->size == 0) {
        return guess;
    }
    if (memchr(input->data, 0, sample_of(input).length) != NULL &&
        has_utf16_lines(input, encoding_utf16_high_byte(input),
                        input->charset == CHARSET_UTF16 ? 0 : UTF16_ASCII_PERCENT)) {
        return ENCODING_UTF16;
    }
    if (has_ebcdic_lines(input, page)) {
        return ENCODING_EBCDIC_LINES;
    }
    if (guess != ENCODING_BYTES && guess != ENCODING_EBCDIC && is_utf8_text(input)) {
        return ENCODING_BYTES;
    }
    return input->charset == CHARSET_UNKNOWN ? guess : detect_as_given(input, guess);
}
