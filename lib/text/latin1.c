#include "lib/text/latin1.h"

#include "lib/base/bytes.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)

bool latin1_is_ascii(Span text) {
    uint64_t seen = 0;
    size_t at = 0;
    for (; at + 8 <= text.length; at += 8) {
        seen |= bytes_load64((const uint8_t *)text.text + at);
    }
    for (; at < text.length; at++) {
        seen |= (uint8_t)text.text[at];
    }
    return (seen & EACH_BYTE * 0x80) == 0;
}

static void append_character(Buffer *utf8, uint8_t c) {
    if (c >= 0x80) {
        buffer_append_byte(utf8, (uint8_t)(0xC0 | c >> 6));
        c &= 0xBF;
    }
    buffer_append_byte(utf8, c);
}

/* Whether all of eight are printed ASCII or tabs. Each is judged in its own top bit. */
static bool are_plain(const char *text) {
    const uint64_t eight = bytes_load64((const uint8_t *)text);
    const uint64_t printed = (eight + EACH_BYTE * (0x80 - ' ')) & ~(eight + EACH_BYTE);
    const uint64_t tab = ~((eight ^ EACH_BYTE * '\t') + EACH_BYTE * 0x7F);
    return ((printed | tab) & ~eight & EACH_BYTE * 0x80) == EACH_BYTE * 0x80;
}

static size_t plain_prefix(Span text) {
    size_t length = 0;
    while (length + 8 <= text.length && are_plain(text.text + length)) {
        length += 8;
    }
    if (length > 0 && length + 8 > text.length && are_plain(text.text + text.length - 8)) {
        return text.length;
    }
    while (length < text.length && (uint8_t)(text.text[length] - ' ') < 0x7F - ' ') {
        length++;
    }
    return length;
}

static void convert(Buffer *utf8, Span text, bool hide_controls) {
    while (text.length > 0) {
        const size_t plain = plain_prefix(text);
        buffer_append(utf8, text.text, plain);
        if (plain < text.length) {
            const uint8_t c = (uint8_t)text.text[plain];
            append_character(utf8, hide_controls && latin1_is_control(c) && c != '\t' ? '.' : c);
        }
        text = span_slice(text, plain + 1, text.length);
    }
}

void latin1_to_utf8(Buffer *utf8, Span text) {
    convert(utf8, text, false);
}

void latin1_to_display(Buffer *utf8, Span text) {
    convert(utf8, text, true);
}

/* The length of the UTF-8 sequence that starts the text, or 0 if there is none. */
static size_t sequence_length(Span utf8) {
    const uint8_t lead = (uint8_t)utf8.text[0];
    if (lead < 0x80) {
        return 1;
    }
    const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || length > utf8.length) {
        return 0;
    }
    for (size_t i = 1; i < length; i++) {
        if ((utf8.text[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

bool latin1_from_utf8(Buffer *text, Span utf8) {
    const size_t start = text->size;
    while (utf8.length > 0) {
        const size_t length = sequence_length(utf8);
        uint8_t c = (uint8_t)utf8.text[0];
        if (length == 0) {
            text->size = start;
            return false;
        }
        if (length > 1) {
            c = (uint8_t)(c <= 0xC3 ? c << 6 | (utf8.text[1] & 0x3F) : LATIN1_SUBSTITUTE);
        }
        buffer_append_byte(text, c);
        utf8 = span_slice(utf8, length, utf8.length);
    }
    return true;
}
