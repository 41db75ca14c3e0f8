#include "lib/text/character.h"

#include "lib/text/latin1.h"
#include "lib/text/unicode.h"

enum {
    FULLWIDTH_FIRST = 0xFF01,
    FULLWIDTH_LAST = 0xFF5E,
};

typedef struct Character {
    uint32_t code;
    const char *name;
    const char *plain; /* what it stands for in ASCII, or NULL */
} Character;

/* Those that come with pasted text, and the rest of Windows-1252. The arrows are the ASR-33's. */
static const Character characters[] = {
    {0x00A0, "NO-BREAK SPACE", " "},
    {0x00AB, "LEFT-POINTING DOUBLE ANGLE QUOTATION MARK", "\""},
    {0x00AD, "SOFT HYPHEN", ""},
    {0x00B4, "ACUTE ACCENT", "'"},
    {0x00BB, "RIGHT-POINTING DOUBLE ANGLE QUOTATION MARK", "\""},
    {0x00D7, "MULTIPLICATION SIGN", "*"},
    {0x00F7, "DIVISION SIGN", "/"},
    {0x0152, "LATIN CAPITAL LIGATURE OE", "OE"},
    {0x0153, "LATIN SMALL LIGATURE OE", "oe"},
    {0x0160, "LATIN CAPITAL LETTER S WITH CARON", NULL},
    {0x0161, "LATIN SMALL LETTER S WITH CARON", NULL},
    {0x0178, "LATIN CAPITAL LETTER Y WITH DIAERESIS", NULL},
    {0x017D, "LATIN CAPITAL LETTER Z WITH CARON", NULL},
    {0x017E, "LATIN SMALL LETTER Z WITH CARON", NULL},
    {0x0192, "LATIN SMALL LETTER F WITH HOOK", NULL},
    {0x02BC, "MODIFIER LETTER APOSTROPHE", "'"},
    {0x02C6, "MODIFIER LETTER CIRCUMFLEX ACCENT", "^"},
    {0x02DC, "SMALL TILDE", "~"},
    {0x0300, "COMBINING GRAVE ACCENT", NULL},
    {0x0301, "COMBINING ACUTE ACCENT", NULL},
    {0x0302, "COMBINING CIRCUMFLEX ACCENT", NULL},
    {0x0303, "COMBINING TILDE", NULL},
    {0x0308, "COMBINING DIAERESIS", NULL},
    {0x030A, "COMBINING RING ABOVE", NULL},
    {0x030C, "COMBINING CARON", NULL},
    {0x0327, "COMBINING CEDILLA", NULL},
    {0x2000, "EN QUAD", " "},
    {0x2001, "EM QUAD", " "},
    {0x2002, "EN SPACE", " "},
    {0x2003, "EM SPACE", " "},
    {0x2004, "THREE-PER-EM SPACE", " "},
    {0x2005, "FOUR-PER-EM SPACE", " "},
    {0x2006, "SIX-PER-EM SPACE", " "},
    {0x2007, "FIGURE SPACE", " "},
    {0x2008, "PUNCTUATION SPACE", " "},
    {0x2009, "THIN SPACE", " "},
    {0x200A, "HAIR SPACE", " "},
    {0x200B, "ZERO WIDTH SPACE", ""},
    {0x200C, "ZERO WIDTH NON-JOINER", ""},
    {0x200D, "ZERO WIDTH JOINER", ""},
    {0x200E, "LEFT-TO-RIGHT MARK", ""},
    {0x200F, "RIGHT-TO-LEFT MARK", ""},
    {0x2010, "HYPHEN", "-"},
    {0x2011, "NON-BREAKING HYPHEN", "-"},
    {0x2012, "FIGURE DASH", "-"},
    {0x2013, "EN DASH", "-"},
    {0x2014, "EM DASH", "-"},
    {0x2015, "HORIZONTAL BAR", "-"},
    {0x2018, "LEFT SINGLE QUOTATION MARK", "'"},
    {0x2019, "RIGHT SINGLE QUOTATION MARK", "'"},
    {0x201A, "SINGLE LOW-9 QUOTATION MARK", ","},
    {0x201B, "SINGLE HIGH-REVERSED-9 QUOTATION MARK", "'"},
    {0x201C, "LEFT DOUBLE QUOTATION MARK", "\""},
    {0x201D, "RIGHT DOUBLE QUOTATION MARK", "\""},
    {0x201E, "DOUBLE LOW-9 QUOTATION MARK", "\""},
    {0x2020, "DAGGER", NULL},
    {0x2021, "DOUBLE DAGGER", NULL},
    {0x2022, "BULLET", "*"},
    {0x2026, "HORIZONTAL ELLIPSIS", "..."},
    {0x2028, "LINE SEPARATOR", NULL},
    {0x2029, "PARAGRAPH SEPARATOR", NULL},
    {0x202A, "LEFT-TO-RIGHT EMBEDDING", ""},
    {0x202B, "RIGHT-TO-LEFT EMBEDDING", ""},
    {0x202C, "POP DIRECTIONAL FORMATTING", ""},
    {0x202D, "LEFT-TO-RIGHT OVERRIDE", ""},
    {0x202E, "RIGHT-TO-LEFT OVERRIDE", ""},
    {0x202F, "NARROW NO-BREAK SPACE", " "},
    {0x2030, "PER MILLE SIGN", NULL},
    {0x2032, "PRIME", "'"},
    {0x2033, "DOUBLE PRIME", "\""},
    {0x2039, "SINGLE LEFT-POINTING ANGLE QUOTATION MARK", "<"},
    {0x203A, "SINGLE RIGHT-POINTING ANGLE QUOTATION MARK", ">"},
    {0x2044, "FRACTION SLASH", "/"},
    {0x205F, "MEDIUM MATHEMATICAL SPACE", " "},
    {0x2060, "WORD JOINER", ""},
    {0x20AC, "EURO SIGN", "EUR"},
    {0x2122, "TRADE MARK SIGN", "TM"},
    {0x2190, "LEFTWARDS ARROW", "_"},
    {0x2191, "UPWARDS ARROW", "^"},
    {0x2192, "RIGHTWARDS ARROW", "->"},
    {0x2212, "MINUS SIGN", "-"},
    {0x2215, "DIVISION SLASH", "/"},
    {0x2217, "ASTERISK OPERATOR", "*"},
    {0x2223, "DIVIDES", "|"},
    {0x223C, "TILDE OPERATOR", "~"},
    {0x2260, "NOT EQUAL TO", NULL},
    {0x2264, "LESS-THAN OR EQUAL TO", "<="},
    {0x2265, "GREATER-THAN OR EQUAL TO", ">="},
    {0x3000, "IDEOGRAPHIC SPACE", " "},
    {0xFB00, "LATIN SMALL LIGATURE FF", "ff"},
    {0xFB01, "LATIN SMALL LIGATURE FI", "fi"},
    {0xFB02, "LATIN SMALL LIGATURE FL", "fl"},
    {0xFB03, "LATIN SMALL LIGATURE FFI", "ffi"},
    {0xFB04, "LATIN SMALL LIGATURE FFL", "ffl"},
    {0xFE0F, "VARIATION SELECTOR-16", ""},
    {0xFEFF, "ZERO WIDTH NO-BREAK SPACE", ""},
    {0xFFFD, "REPLACEMENT CHARACTER", NULL},
};

static const Character *find(uint32_t code) {
    for (size_t i = 0; code > INT8_MAX && i < COUNT_OF(characters); i++) {
        if (characters[i].code == (code & ~(uint32_t)LATIN1_GUESSED)) {
            return &characters[i];
        }
    }
    return NULL;
}

static bool is_fullwidth(uint32_t code) {
    return code >= FULLWIDTH_FIRST && code <= FULLWIDTH_LAST;
}

bool character_is_lookalike(uint32_t code) {
    const Character *known = find(code);
    return is_fullwidth(code) || (known != NULL && known->plain != NULL);
}

bool character_is_unseen(uint32_t code) {
    const Character *known = find(code);
    return known != NULL && known->plain != NULL && known->plain[0] <= ' ';
}

bool character_is_like_quote(uint32_t code) {
    const Character *known = find(code);
    return known != NULL && known->plain != NULL && strpbrk(known->plain, "'\"") != NULL;
}

static void append_advice(Buffer *text, uint32_t code, const char *plain) {
    Buffer letter = buffer_make(text->arena);
    unicode_append(&letter, code);
    Buffer apart = buffer_make(text->arena);
    unicode_decompose(&apart, buffer_span(&letter));
    if (plain != NULL && plain[0] != '\0') {
        buffer_printf(text, "; write %s instead", plain[0] == ' ' ? "a blank" : plain);
    } else if (plain != NULL) {
        buffer_append_text(text, "; delete it");
    } else if (is_fullwidth(code)) {
        buffer_printf(text, "; write %c instead", (char)(code - FULLWIDTH_FIRST + '!'));
    } else if (apart.size > letter.size) {
        buffer_printf(text, "; write %c instead", apart.data[0]);
    }
}

const char *character_describe(Arena *arena, uint32_t code) {
    const bool guessed = (code & LATIN1_GUESSED) != 0;
    code &= ~(uint32_t)LATIN1_GUESSED;
    const Character *known = find(code);
    const char *plain = known == NULL ? NULL : known->plain;
    Buffer text = buffer_make(arena);
    buffer_printf(&text, "U+%04X", code);
    if (known != NULL) {
        buffer_printf(&text, " %s", known->name);
    }
    if (code <= UINT8_MAX && latin1_is_control((uint8_t)code)) {
        buffer_append_text(&text, " (a control character)");
    } else if (unicode_cells(code) > 0 && !unicode_ends_line(code) &&
               (plain == NULL || plain[0] > ' ')) {
        buffer_append_text(&text, " (");
        unicode_append(&text, code);
        buffer_append_byte(&text, ')');
    }
    append_advice(&text, code, plain);
    if (guessed) {
        buffer_append_text(&text, "; if the text is not in Windows-1252, give --encoding");
    }
    return buffer_text(&text);
}
