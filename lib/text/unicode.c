#include "lib/text/unicode.h"

#include "lib/text/latin1.h"

typedef struct Accent {
    uint32_t code;
    const char *letters;
    const char *composed; /* in Latin-1, one for each of the letters */
} Accent;

static const Accent accents[] = {
    {0x300, "AEIOUaeiou", "\xC0\xC8\xCC\xD2\xD9\xE0\xE8\xEC\xF2\xF9"},
    {0x301, "AEIOUYaeiouy", "\xC1\xC9\xCD\xD3\xDA\xDD\xE1\xE9\xED\xF3\xFA\xFD"},
    {0x302, "AEIOUaeiou", "\xC2\xCA\xCE\xD4\xDB\xE2\xEA\xEE\xF4\xFB"},
    {0x303, "ANOano", "\xC3\xD1\xD5\xE3\xF1\xF5"},
    {0x308, "AEIOUaeiouy", "\xC4\xCB\xCF\xD6\xDC\xE4\xEB\xEF\xF6\xFC\xFF"},
    {0x30A, "Aa", "\xC5\xE5"},
    {0x327, "Cc", "\xC7\xE7"},
};

typedef struct Width {
    uint32_t first;
    uint32_t last;
    uint32_t cells;
} Width;

static const Width widths[] = {
    {0x0300, 0x036F, 0},   {0x1100, 0x115F, 2}, {0x200B, 0x200F, 0}, {0x202A, 0x202E, 0},
    {0x2060, 0x2069, 0},   {0x2E80, 0xA4CF, 2}, {0xAC00, 0xD7A3, 2}, {0xF900, 0xFAFF, 2},
    {0xFE00, 0xFE0F, 0},   {0xFEFF, 0xFEFF, 0}, {0xFF01, 0xFF60, 2}, {0x1F300, 0x1FAFF, 2},
    {0x20000, 0x3FFFD, 2},
};

void unicode_append(Buffer *utf8, uint32_t code) {
    static const uint8_t leads[UTF8_LONGEST] = {0x00, 0xC0, 0xE0, 0xF0};
    uint32_t following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    buffer_append_byte(utf8, (uint8_t)(leads[following] | code >> 6 * following));
    while (following-- > 0) {
        buffer_append_byte(utf8, (uint8_t)(0x80 | (code >> 6 * following & 0x3F)));
    }
}

size_t unicode_sequence_length(uint8_t lead) {
    if (lead < 0xC2 || lead > 0xF4) {
        return lead < 0x80;
    }
    return lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
}

bool unicode_take(Span *utf8, uint32_t *code) {
    static const uint32_t least[UTF8_LONGEST + 1] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)utf8->text;
    const size_t length = utf8->length == 0 ? 0 : unicode_sequence_length(bytes[0]);
    if (length == 0 || length > utf8->length) {
        return false;
    }
    uint32_t found = length == 1 ? bytes[0] : bytes[0] & 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return false;
        }
        found = found << 6 | (bytes[i] & 0x3FU);
    }
    if (found < least[length] || found > UNICODE_LAST) {
        return false;
    }
    *code = found;
    *utf8 = span_slice(*utf8, length, SIZE_MAX);
    return true;
}

bool unicode_is_utf8(Span bytes) {
    uint32_t code = 0;
    do {
        bytes = span_slice(bytes, latin1_ascii_prefix(bytes), SIZE_MAX);
    } while (unicode_take(&bytes, &code));
    return bytes.length == 0;
}

uint32_t unicode_cells(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        if (code >= widths[i].first && code <= widths[i].last) {
            return widths[i].cells;
        }
    }
    return 1;
}

uint8_t unicode_compose(uint32_t letter, uint32_t accent) {
    for (size_t i = 0; i < COUNT_OF(accents) && letter != 0 && letter <= INT8_MAX; i++) {
        const char *found =
            accents[i].code == accent ? strchr(accents[i].letters, (int)letter) : NULL;
        if (found != NULL) {
            return (uint8_t)accents[i].composed[found - accents[i].letters];
        }
    }
    return 0;
}

static void append_apart(Buffer *out, uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(accents) && code > INT8_MAX && code <= UINT8_MAX; i++) {
        const char *found = strchr(accents[i].composed, (int)code);
        if (found != NULL) {
            buffer_append_byte(out, (uint8_t)accents[i].letters[found - accents[i].composed]);
            code = accents[i].code;
        }
    }
    unicode_append(out, code);
}

void unicode_decompose(Buffer *out, Span utf8) {
    for (uint32_t code = 0; unicode_take(&utf8, &code);) {
        append_apart(out, code);
    }
    buffer_append(out, utf8.text, utf8.length);
}
