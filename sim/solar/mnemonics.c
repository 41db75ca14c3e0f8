#include "sim/solar/mnemonics.h"

typedef struct Mnemonic {
    const char *name;
    uint16_t value;
    uint16_t mask; /* of the bits that must be as in the value, for it to be shown */
} Mnemonic;

#define RETURN(name)                                                                               \
    { #name, EXCHANGE | (name), EXCHANGE | RETURN_BITS }
#define OPTION(name, bit)                                                                          \
    { name, EXCHANGE | (bit), EXCHANGE | (bit) }
#define SPECIAL(name)                                                                              \
    { #name, name, FUNCTION_BITS }

static const Mnemonic functions[] = {
    RETURN(EMOD),
    RETURN(IMOD),
    RETURN(IBMOD),
    RETURN(IRMOD),
    {"IN", EXCHANGE, EXCHANGE | OUTPUT | BACKWARD},
    OPTION("OUT", OUTPUT),
    OPTION("INBCK", BACKWARD),
    OPTION("CA", STOP_CODES),
    OPTION("NSN", KEEP_NULLS),
    {"NVERIF", EXCHANGE | KEEP_NULLS, 0},
    SPECIAL(CLEAR),
    SPECIAL(PUSI),
    SPECIAL(PUA),
    SPECIAL(PUD),
    SPECIAL(KILL),
    SPECIAL(SCLEAR),
    SPECIAL(FDMONT),
    SPECIAL(FMONT),
    SPECIAL(FREAD),
    {"START", START_CLOCK, FUNCTION_BITS},
    {"STOP", STOP_CLOCK, FUNCTION_BITS},
    SPECIAL(RWDU),
    SPECIAL(RWD),
    SPECIAL(WEOF),
    SPECIAL(WGAP),
    SPECIAL(BSRCD),
    SPECIAL(FSRCD),
    SPECIAL(BSFILE),
    SPECIAL(FSFILE),
};

/* `fixed` gathers the bits that the terms have settled, which a later one may not change. */
static bool parse_term(Span text, uint16_t *function, uint16_t *fixed) {
    uint64_t number = 0;
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (span_equals_any_case(text, functions[i].name)) {
            const bool agrees =
                ((*function ^ functions[i].value) & *fixed & functions[i].mask) == 0;
            *function |= functions[i].value;
            *fixed |= functions[i].mask;
            return agrees;
        }
    }
    const bool good = text.length == 4 && span_to_number(text, 16, FUNCTION_BITS, &number) &&
                      (number & UNIT_BITS) == 0;
    *function |= (uint16_t)number;
    return good;
}

bool mnemonics_parse_function(Span text, uint16_t *function) {
    uint16_t fixed = 0;
    *function = 0;
    for (const char *plus; (plus = memchr(text.text, '+', text.length)) != NULL;) {
        const size_t length = (size_t)(plus - text.text);
        if (!parse_term(span_slice(text, 0, length), function, &fixed)) {
            return false;
        }
        text = span_slice(text, length + 1, SIZE_MAX);
    }
    return parse_term(text, function, &fixed);
}

void mnemonics_append_unit(Buffer *text, uint32_t unit) {
    if (unit == UNIT_ZE || unit == UNIT_CLOCK || unit == UNIT_ME) {
        buffer_append_text(text, unit == UNIT_ZE ? "ZE" : unit == UNIT_ME ? "ME" : "CK");
    } else if (unit >= UNIT_D1 && unit < UNIT_PAST_MNEMONICS) {
        buffer_printf(text, "%c%X", unit < UNIT_E1 ? 'D' : 'E',
                      unit + 1 - (unit < UNIT_E1 ? UNIT_D1 : UNIT_E1));
    } else {
        buffer_printf(text, "%cU%u", unit >= SYMBOLIC ? 'S' : 'F', unit % UNIT_COUNT);
    }
}

bool mnemonics_parse_unit(Span text, uint8_t *unit) {
    static const Mnemonic fixed[] = {{"ZE", UNIT_ZE, 0}, {"CK", UNIT_CLOCK, 0}, {"ME", UNIT_ME, 0}};
    const int first = text.length < 2 ? 0 : ascii_upper(text.text[0]);
    uint64_t number = 0;
    for (size_t i = 0; i < COUNT_OF(fixed); i++) {
        if (span_equals_any_case(text, fixed[i].name)) {
            *unit = (uint8_t)fixed[i].value;
            return true;
        }
    }
    if (first == 'D' || first == 'E') {
        const bool good =
            span_to_number(span_slice(text, 1, SIZE_MAX), 16, 15, &number) && number != 0;
        *unit = (uint8_t)((first == 'D' ? UNIT_D1 : UNIT_E1) + number - 1);
        return good;
    }
    const bool good = (first == 'F' || first == 'S') && ascii_upper(text.text[1]) == 'U' &&
                      span_to_number(span_slice(text, 2, SIZE_MAX), 10, UNIT_COUNT - 1, &number);
    *unit = (uint8_t)(number | (first == 'S' ? SYMBOLIC : 0));
    return good;
}

void mnemonics_append(Buffer *text, uint16_t word) {
    const size_t start = text->size;
    uint32_t shown = 0;
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (functions[i].mask != 0 && (word & functions[i].mask) == functions[i].value) {
            buffer_printf(text, "%s%s", text->size == start ? "" : "+", functions[i].name);
            shown |= functions[i].value;
        }
    }
    if (text->size == start || shown != (word & FUNCTION_BITS)) {
        text->size = start;
        buffer_printf(text, "%04X", word & FUNCTION_BITS);
    }
    buffer_append_byte(text, ' ');
    mnemonics_append_unit(text, word & UNIT_BITS);
}
