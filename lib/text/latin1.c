#include "lib/text/latin1.h"

#include "lib/text/unicode.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)

enum {
    DIGIT_BITS = 5,
    DIGIT_MASK = (1 << DIGIT_BITS) - 1,
    DIGIT_ZERO = 0x80,
};

size_t latin1_ascii_prefix(Span text) {
    enum {
        BLOCK = 64, /* a loop of fixed length, which compilers do many bytes at a time */
    };
    size_t length = 0;
    for (; length + BLOCK <= text.length; length += BLOCK) {
        uint8_t seen = 0;
        for (size_t i = 0; i < BLOCK; i++) {
            seen |= (uint8_t)text.text[length + i];
        }
        if (seen > INT8_MAX) {
            break;
        }
    }
    while (length < text.length && (uint8_t)text.text[length] <= INT8_MAX) {
        length++;
    }
    return length;
}

void latin1_append(Buffer *text, uint32_t code) {
    if (code <= UINT8_MAX) {
        buffer_append_byte(text, (uint8_t)code);
        return;
    }
    uint8_t *wide = buffer_extend(text, LATIN1_WIDE_SIZE);
    wide[0] = LATIN1_SUBSTITUTE;
    for (size_t i = LATIN1_WIDE_SIZE - 1; i > 0; i--, code >>= DIGIT_BITS) {
        wide[i] = (uint8_t)(DIGIT_ZERO | (code & DIGIT_MASK));
    }
}

void latin1_append_composing(Buffer *text, uint32_t code) {
    const uint8_t letter = unicode_is_accent(code) && text->size > 0
                               ? unicode_compose(text->data[text->size - 1], code)
                               : 0;
    text->size -= letter != 0;
    latin1_append(text, letter != 0 ? letter : code);
}

/* 0 unless a wide character starts the text. Cards and guests may have any bytes. */
static uint32_t wide_character(Span text) {
    uint32_t code = 0;
    if (text.text[0] != LATIN1_SUBSTITUTE || text.length < LATIN1_WIDE_SIZE) {
        return 0;
    }
    for (size_t i = 1; i < LATIN1_WIDE_SIZE; i++) {
        const uint32_t digit = (uint8_t)text.text[i] ^ (uint32_t)DIGIT_ZERO;
        if (digit > DIGIT_MASK) {
            return 0;
        }
        code = code << DIGIT_BITS | digit;
    }
    const uint32_t point = code & ~(uint32_t)LATIN1_GUESSED;
    return point > UINT8_MAX && point <= UNICODE_LAST ? code : 0;
}

uint32_t latin1_take(Span *text) {
    const uint32_t wide = wide_character(*text);
    const uint8_t first = (uint8_t)text->text[0];
    *text = span_slice(*text, wide != 0 ? LATIN1_WIDE_SIZE : 1, SIZE_MAX);
    return wide != 0 ? wide : first;
}

/* Takes a character with its accents, and gives the character. */
static uint32_t take_column(Span *text) {
    const uint32_t code = latin1_take(text);
    while (text->length > 0 && unicode_is_accent(wide_character(*text))) {
        latin1_take(text);
    }
    return code;
}

size_t latin1_columns(Span text) {
    size_t columns = 0;
    if (latin1_is_narrow(text)) {
        return text.length;
    }
    for (; text.length > 0; columns++) {
        take_column(&text);
    }
    return columns;
}

size_t latin1_offset(Span text, size_t columns) {
    Span rest = text;
    if (latin1_is_narrow(text)) {
        return columns;
    }
    for (; columns > 0 && rest.length > 0; columns--) {
        take_column(&rest);
    }
    return text.length - rest.length + columns;
}

Span latin1_slice(Span text, size_t start, size_t columns) {
    text = span_slice(text, latin1_offset(text, MINIMUM(start, text.length)), SIZE_MAX);
    return span_slice(text, 0, latin1_offset(text, MINIMUM(columns, text.length)));
}

void latin1_narrow(Buffer *out, Span text, uint8_t stand_in) {
    while (text.length > 0) {
        const uint32_t code = take_column(&text);
        buffer_append_byte(out, code > UINT8_MAX ? stand_in : (uint8_t)code);
    }
}

/* Whether all of eight are printed ASCII or tabs. Each is judged in its own top bit. */
static ALWAYS_INLINE bool are_plain(uint64_t eight) {
    const uint64_t printed = (eight + EACH_BYTE * (0x80 - ' ')) & ~(eight + EACH_BYTE);
    const uint64_t tab = ~((eight ^ EACH_BYTE * '\t') + EACH_BYTE * 0x7F);
    return ((printed | tab) & ~eight & EACH_BYTE * 0x80) == EACH_BYTE * 0x80;
}

/* Copies what is plain at the start, and gives its length. The last eight overlap those before. */
static size_t copy_plain(uint8_t *to, Span text) {
    size_t length = 0;
    for (uint64_t eight = 0; text.length >= sizeof eight;) {
        const size_t at = MINIMUM(length, text.length - sizeof eight);
        memcpy(&eight, text.text + at, sizeof eight);
        if (!are_plain(eight)) {
            break;
        }
        memcpy(to + at, &eight, sizeof eight);
        length = at + sizeof eight;
        if (length == text.length) {
            return length;
        }
    }
    for (; length < text.length &&
           ((uint8_t)(text.text[length] - ' ') < 0x7F - ' ' || text.text[length] == '\t');
         length++) {
        to[length] = (uint8_t)text.text[length];
    }
    return length;
}

static void convert(Buffer *utf8, Span text, bool hide_controls) {
    while (text.length > 0) {
        const size_t plain = copy_plain(buffer_extend(utf8, text.length), text);
        utf8->size -= text.length - plain;
        if (plain == text.length) {
            return;
        }
        text = span_slice(text, plain, text.length);
        const uint32_t code = latin1_take(&text) & ~(uint32_t)LATIN1_GUESSED;
        const bool control = code <= UINT8_MAX && latin1_is_control((uint8_t)code);
        unicode_append(utf8, hide_controls && control ? '.' : code);
    }
}

void latin1_to_utf8(Buffer *utf8, Span text) {
    convert(utf8, text, false);
}

void latin1_to_display(Buffer *utf8, Span text) {
    convert(utf8, text, true);
}

bool latin1_from_utf8(Buffer *text, Span utf8) {
    const size_t start = text->size;
    for (uint32_t code = 0; unicode_take(&utf8, &code);) {
        latin1_append(text, code);
    }
    text->size = utf8.length == 0 ? text->size : start;
    return utf8.length == 0;
}
