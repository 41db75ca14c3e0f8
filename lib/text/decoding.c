#include "lib/text/decoding.h"

#include "lib/text/charset.h"
#include "lib/text/latin1.h"
#include "lib/text/unicode.h"

enum {
    END_OF_TEXT = 0x1A,
    PIECE_SIZE = 4096,
    LAST_LATIN1_LEAD = 0xC3,
    FIRST_SURROGATE = 0xD800,
    SECOND_SURROGATE = 0xDC00,
    SURROGATE_BITS = 10,
    SURROGATE_MASK = (1 << SURROGATE_BITS) - 1,
};

typedef struct Decoder {
    Buffer *text;
    bool of_old;
    bool has_newlines;
    Accents accents;
    const uint8_t *doubt;
} Decoder;

static bool starts_line(const Buffer *text, size_t at) {
    return at == 0 || text->data[at - 1] == '\n' || text->data[at - 1] == '\r';
}

/* U+0085 is EBCDIC's X'15'. Where lines end otherwise, one that follows C' is meant as that. */
static bool is_in_constant(const Decoder *decoder) {
    const Buffer *text = decoder->text;
    size_t at = text->size;
    while (!starts_line(text, at) && text->size - at < CARD_COLUMNS && text->data[at - 1] != '\'') {
        at--;
    }
    Span before = span_slice(buffer_span(text), 0, at);
    if (!decoder->has_newlines || at < 3 || before.text[--before.length] != '\'') {
        return false;
    }
    while (before.length > 2 && (ascii_is_digit(before.text[before.length - 1]) ||
                                 ascii_upper(before.text[before.length - 1]) == 'L')) {
        before.length--;
    }
    const char opening = before.text[before.length - 2];
    return ascii_upper(before.text[before.length - 1]) == 'C' && !ascii_is_letter(opening) &&
           opening != '\'';
}

/* Files that were joined end to end have a byte-order mark at the start of a line. */
static void put(const Decoder *decoder, uint32_t code) {
    if (code <= INT8_MAX || decoder->of_old) {
        buffer_append_byte(decoder->text, code > UINT8_MAX ? LATIN1_SUBSTITUTE : (uint8_t)code);
    } else if (unicode_ends_line(code) && (code != UNICODE_NEXT_LINE || !is_in_constant(decoder))) {
        buffer_append_byte(decoder->text, '\n');
    } else if (code != UNICODE_BYTE_ORDER_MARK ||
               !starts_line(decoder->text, decoder->text->size)) {
        (decoder->accents == ACCENTS_COMPOSED ? latin1_append_composing
                                              : latin1_append)(decoder->text, code);
    }
}

static void note_doubt(Decoder *decoder, const void *byte) {
    decoder->doubt = decoder->doubt == NULL ? byte : decoder->doubt;
}

/* Copies the ASCII characters from an offset on, but for a ^Z, and gives the next offset. */
static size_t copy_ascii_units(Buffer *text, const Input *input, size_t at, size_t high) {
    const uint8_t *data = input->data;
    const size_t most = MINIMUM((input->size - at) / 2, PIECE_SIZE);
    uint8_t *characters = buffer_extend(text, most);
    size_t count = 0;
    for (; count < most; count++, at += 2) {
        const uint8_t low = data[at + 1 - high];
        if (data[at + high] != 0 || low > INT8_MAX || low == END_OF_TEXT) {
            break;
        }
        characters[count] = low;
    }
    text->size -= most - count;
    return at;
}

static void decode_utf16(const Decoder *decoder, const Input *input) {
    const size_t high = encoding_utf16_high_byte(input);
    uint32_t first = 0;
    for (size_t i = 0; i + 1 < input->size; i += 2) {
        if (first == 0 &&
            (i = copy_ascii_units(decoder->text, input, i, high)) + 1 >= input->size) {
            return;
        }
        const uint32_t unit = (uint32_t)input->data[i + high] << 8 | input->data[i + 1 - high];
        const uint32_t half = unit & ~(uint32_t)SURROGATE_MASK;
        if (first != 0) {
            put(decoder, half != SECOND_SURROGATE
                             ? UNICODE_REPLACEMENT
                             : 0x10000 + ((first & SURROGATE_MASK) << SURROGATE_BITS |
                                          (unit & SURROGATE_MASK)));
        }
        if (unit == END_OF_TEXT) {
            return;
        }
        if (half == SECOND_SURROGATE && first == 0 && !decoder->of_old) {
            put(decoder, UNICODE_REPLACEMENT);
        } else if (half != FIRST_SURROGATE && half != SECOND_SURROGATE &&
                   (i > 0 || unit != UNICODE_BYTE_ORDER_MARK)) {
            put(decoder, unit);
        }
        first = half == FIRST_SURROGATE ? unit : 0;
    }
}

/* Drops a ^Z among the bytes from `start`, and what follows it. */
static void cut_at_end_of_text(Buffer *text, size_t start) {
    const uint8_t *end = memchr(text->data + start, END_OF_TEXT, text->size - start);
    text->size = end == NULL ? text->size : (size_t)(end - text->data);
}

static void decode_paper_tape(Buffer *text, const Input *input) {
    const size_t size = input->size;
    uint8_t *characters = buffer_extend(text, size);
    size_t at = 0;
    for (uint64_t eight = 0; at + sizeof eight <= size; at += sizeof eight) {
        memcpy(&eight, input->data + at, sizeof eight);
        eight &= UINT64_C(0x7F7F7F7F7F7F7F7F);
        memcpy(characters + at, &eight, sizeof eight);
    }
    for (; at < size; at++) {
        characters[at] = input->data[at] & 0x7F;
    }
    cut_at_end_of_text(text, text->size - size);
}

/* ASCII stands for itself in every set. Tells whether any other byte is left. */
static bool copy_ascii(Buffer *text, Span *bytes) {
    const size_t length = latin1_ascii_prefix(*bytes);
    buffer_append(text, bytes->text, length);
    *bytes = span_slice(*bytes, length, SIZE_MAX);
    return bytes->length > 0;
}

static void decode_latin1(const Decoder *decoder, Span bytes) {
    for (; copy_ascii(decoder->text, &bytes); bytes = span_slice(bytes, 1, SIZE_MAX)) {
        put(decoder, (uint8_t)bytes.text[0]);
    }
}

static void decode_ebcdic_lines(const Decoder *decoder, const Input *input, const CodePage *page) {
    const uint8_t *end = memchr(input->data, page->from_latin1[END_OF_TEXT], input->size);
    const size_t size = end == NULL ? input->size : (size_t)(end - input->data);
    char piece[PIECE_SIZE];
    for (size_t at = 0; at < size; at += sizeof piece) {
        const size_t length = MINIMUM(size - at, sizeof piece);
        ebcdic_decode(page, piece, input->data + at, length);
        decode_latin1(decoder, (Span){piece, length});
    }
}

static void decode_utf8(Decoder *decoder, Span bytes) {
    while (copy_ascii(decoder->text, &bytes)) {
        uint32_t code = UNICODE_REPLACEMENT;
        if (!unicode_take(&bytes, &code)) {
            note_doubt(decoder, bytes.text);
            bytes = span_slice(bytes, 1, SIZE_MAX);
        }
        put(decoder, code);
    }
}

static void append_in_charset(Buffer *text, Span bytes, Charset charset, bool guessed) {
    for (; copy_ascii(text, &bytes); bytes = span_slice(bytes, 1, SIZE_MAX)) {
        const uint32_t code = charset_character(charset, (uint8_t)bytes.text[0]);
        latin1_append(text, guessed && code > UINT8_MAX ? code | LATIN1_GUESSED : code);
    }
}

static bool is_high_control(uint8_t byte) {
    return byte > INT8_MAX && latin1_is_control(byte);
}

/* The first of the five bytes that Windows-1252 has no use for, or NULL. */
static const char *find_not_of_windows(Span bytes) {
    for (size_t i = 0; i < bytes.length; i++) {
        const uint8_t byte = (uint8_t)bytes.text[i];
        if (is_high_control(byte) && charset_character(CHARSET_WINDOWS_1252, byte) == byte) {
            return bytes.text + i;
        }
    }
    return NULL;
}

/* From a byte above 127 to the next line end or tab. */
static Span take_stretch(Span *bytes) {
    size_t length = 0;
    while (length < bytes->length && (bytes->text[length] < '\t' || bytes->text[length] > '\r')) {
        length++;
    }
    const Span stretch = span_slice(*bytes, 0, length);
    *bytes = span_slice(*bytes, length, SIZE_MAX);
    return stretch;
}

/* Editors of both kinds may have been at a file. A stretch of it counts as UTF-8 if that makes
 * Latin-1 characters of it all, or explains bytes that Latin-1 has as controls. A capital with an
 * accent, before a quote of Windows-1252, would pass for a phonetic sign. */
static bool is_utf8_among_others(const Decoder *decoder, Span stretch) {
    bool within_latin1 = true;
    bool controls = false;
    bool phonetic = false;
    for (size_t i = 0; i < stretch.length; i++) {
        const uint8_t byte = (uint8_t)stretch.text[i];
        within_latin1 &= byte <= LAST_LATIN1_LEAD;
        controls |= is_high_control(byte);
        phonetic |= byte >= 0xC7 && byte <= 0xCA;
    }
    return (within_latin1 || (controls && !phonetic && !decoder->of_old)) &&
           unicode_is_utf8(stretch);
}

/* Windows-1252 is Latin-1 with characters for most of its controls. One of the others shows that
 * they are meant as they are, or that the file is of a third kind. */
static Charset guess_charset(Decoder *decoder, Span bytes) {
    while (bytes.length > 0 && decoder->doubt == NULL && !decoder->of_old) {
        bytes = span_slice(bytes, latin1_ascii_prefix(bytes), SIZE_MAX);
        const Span stretch = take_stretch(&bytes);
        if (!is_utf8_among_others(decoder, stretch)) {
            note_doubt(decoder, find_not_of_windows(stretch));
        }
    }
    return decoder->doubt != NULL || decoder->of_old ? CHARSET_LATIN1 : CHARSET_WINDOWS_1252;
}

/* EBCDIC's X'15' becomes byte 85 when a file is converted to Latin-1. */
static bool has_only_next_lines(Span bytes) {
    return memchr(bytes.text, '\n', bytes.length) == NULL &&
           memchr(bytes.text, '\r', bytes.length) == NULL &&
           (uint8_t)bytes.text[bytes.length - 1] == UNICODE_NEXT_LINE;
}

static void decode_unknown(Decoder *decoder, Span bytes) {
    if (!decoder->of_old && has_only_next_lines(bytes)) {
        decode_latin1(decoder, bytes);
        return;
    }
    const Charset charset = guess_charset(decoder, bytes);
    while (copy_ascii(decoder->text, &bytes)) {
        const Span stretch = take_stretch(&bytes);
        if (is_utf8_among_others(decoder, stretch)) {
            decode_utf8(decoder, stretch);
        } else {
            append_in_charset(decoder->text, stretch, charset, true);
        }
    }
}

/* A ^Z ends the text; what follows it is the padding of a disk block. */
static void decode_bytes(Decoder *decoder, const Input *input) {
    Span bytes = {(const char *)input->data, input->size};
    const bool marked = span_equals(span_slice(bytes, 0, 3), "\xEF\xBB\xBF");
    const char *end = memchr(bytes.text, END_OF_TEXT, bytes.length);
    bytes.length = end == NULL ? bytes.length : (size_t)(end - bytes.text);
    bytes = span_slice(bytes, marked ? 3 : 0, SIZE_MAX);
    if (latin1_is_ascii(bytes)) {
        buffer_append(decoder->text, bytes.text, bytes.length);
    } else if (charset_is_of_bytes(input->charset) && !marked) {
        append_in_charset(decoder->text, bytes, input->charset, false);
    } else if (input->charset == CHARSET_UTF8 || unicode_is_utf8(bytes)) {
        decode_utf8(decoder, bytes);
    } else {
        decode_unknown(decoder, bytes);
    }
}

const uint8_t *decoding_append(Buffer *text, const Input *input, Encoding encoding,
                               const CodePage *page, Accents accents) {
    Decoder decoder = {text, input->charset == CHARSET_OF_OLD,
                       encoding != ENCODING_EBCDIC_LINES && input->size > 0 &&
                           memchr(input->data, '\n', input->size) != NULL,
                       accents, NULL};
    buffer_grow(text, encoding == ENCODING_UTF16 ? input->size / 2 : input->size);
    switch (encoding) {
    case ENCODING_UTF16:
        decode_utf16(&decoder, input);
        break;
    case ENCODING_PAPER_TAPE:
        decode_paper_tape(text, input);
        break;
    case ENCODING_EBCDIC:
        ebcdic_decode(page, (char *)buffer_extend(text, input->size), input->data, input->size);
        break;
    case ENCODING_EBCDIC_LINES:
        decode_ebcdic_lines(&decoder, input, page);
        break;
    case ENCODING_BYTES:
    case ENCODING_BINARY:
        decode_bytes(&decoder, input);
        break;
    }
    return decoder.doubt;
}

void decoding_append_word(Buffer *text, Span word) {
    if (latin1_ascii_prefix(word) == word.length) {
        buffer_append(text, word.text, word.length);
        return;
    }
    if (!unicode_is_utf8(word)) {
        append_in_charset(text, word,
                          find_not_of_windows(word) == NULL ? CHARSET_WINDOWS_1252 : CHARSET_LATIN1,
                          false);
        return;
    }
    for (uint32_t code = 0; unicode_take(&word, &code);) {
        latin1_append_composing(text, code);
    }
}
