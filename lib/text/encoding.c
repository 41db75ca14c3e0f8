#include "lib/text/encoding.h"

#include <string.h>

#include "lib/text/latin1.h"

enum {
    SAMPLE_SIZE = 16 * 1024,
    UTF16_SAMPLE_SIZE = 256,
    END_OF_TEXT = 0x1A,
    RUBOUT = 0x7F,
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
    for (size_t i = 0; i < input->size && census.total < SAMPLE_SIZE; i++) {
        counts[input->data[i]]++;
        census.total += !is_padding(input->data[i]);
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

Encoding encoding_detect(const Input *input, const CodePage *page) {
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

static void decode_utf16(Buffer *text, const Input *input) {
    const size_t high = starts_with(input, "\xFE\xFF") || input->data[0] == 0 ? 0 : 1;
    for (size_t i = has_utf16_mark(input) ? 2 : 0; i + 1 < input->size; i += 2) {
        const uint8_t page = input->data[i + high];
        if (page == 0 && input->data[i + 1 - high] == END_OF_TEXT) {
            return;
        }
        const bool second_surrogate = (page & 0xFC) == 0xDC;
        if (!second_surrogate) {
            buffer_append_byte(text, page == 0 ? input->data[i + 1 - high] : LATIN1_SUBSTITUTE);
        }
    }
}

/* A ^Z ends the text; what follows it is the padding of a disk block. */
static Span before_end_mark(Span text) {
    const char *end = memchr(text.text, END_OF_TEXT, text.length);
    return end == NULL ? text : (Span){text.text, (size_t)(end - text.text)};
}

static void decode_paper_tape(Buffer *text, const Input *input) {
    for (size_t i = 0; i < input->size && (input->data[i] & 0x7F) != END_OF_TEXT; i++) {
        buffer_append_byte(text, input->data[i] & 0x7F);
    }
}

/* Editors of both kinds may have been at a Latin-1 file. A line of it counts as UTF-8 if that makes
 * Latin-1 characters of it all, which real Latin-1 hardly ever would. */
static void decode_mixed(Buffer *text, Span bytes) {
    while (bytes.length > 0) {
        size_t length = 1;
        bool within_latin1 = (uint8_t)bytes.text[0] <= LAST_LATIN1_LEAD;
        for (; length < bytes.length && !is_layout((uint8_t)bytes.text[length]); length++) {
            within_latin1 &= (uint8_t)bytes.text[length] <= LAST_LATIN1_LEAD;
        }
        if (!within_latin1 || !latin1_from_utf8(text, span_slice(bytes, 0, length))) {
            buffer_append(text, bytes.text, length);
        }
        bytes = span_slice(bytes, length, SIZE_MAX);
    }
}

static void decode_bytes(Buffer *text, const Input *input) {
    const Span all = {(const char *)input->data, input->size};
    const Span bytes =
        before_end_mark(span_slice(all, starts_with(input, "\xEF\xBB\xBF") ? 3 : 0, all.length));
    if (latin1_is_ascii(bytes)) {
        buffer_append(text, bytes.text, bytes.length);
    } else if (!latin1_from_utf8(text, bytes)) {
        decode_mixed(text, bytes);
    }
}

void encoding_decode(Buffer *text, const Input *input, Encoding encoding, const CodePage *page) {
    switch (encoding) {
    case ENCODING_UTF16:
        decode_utf16(text, input);
        break;
    case ENCODING_PAPER_TAPE:
        decode_paper_tape(text, input);
        break;
    case ENCODING_EBCDIC:
        ebcdic_decode(page, (char *)buffer_extend(text, input->size), input->data, input->size);
        break;
    case ENCODING_BYTES:
    case ENCODING_BINARY:
        decode_bytes(text, input);
        break;
    }
}
