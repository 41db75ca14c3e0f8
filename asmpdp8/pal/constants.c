#include "asmpdp8/pal/constants.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIGN_BIT = 1 << 23,
    DOUBLE_MASK = (1 << 24) - 1,
    LARGEST_EXPONENT = 03777,
};

static bool is_sign(char c) {
    return c == '+' || c == '-';
}

bool constants_go_on(ConstantKind kind, const char *text) {
    text += is_sign(*text);
    text += kind == CONSTANTS_FLOATING && *text == '.';
    return kind != CONSTANTS_NONE && ascii_is_digit(*text);
}

static void emit_double(Assembly *assembly, Span number, uint32_t magnitude) {
    const uint32_t value = (number.text[0] == '-' ? 0 - magnitude : magnitude) & DOUBLE_MASK;
    pdp8_assembly_emit(assembly, value >> 12);
    pdp8_assembly_emit(assembly, value & PDP8_WORD_MASK);
}

static void assemble_double(Assembly *assembly, Span number) {
    uint64_t magnitude = 0;
    if (!span_to_number(span_slice(number, is_sign(number.text[0]), SIZE_MAX), 10,
                        number.text[0] == '-' ? SIGN_BIT : DOUBLE_MASK, &magnitude)) {
        pdp8_assembly_error(assembly, number, "DUBL takes whole numbers from -8388608 to 16777215");
    }
    emit_double(assembly, number, (uint32_t)magnitude);
}

/* An exponent of two, then a fraction that is normalised and cut before it gets its sign. */
static void assemble_floating(Assembly *assembly, Span number) {
    char *end = NULL;
    int exponent = 0;
    errno = 0;
    long double fraction = frexpl(strtold(number.text + is_sign(number.text[0]), &end), &exponent);
    if (end != number.text + number.length ||
        strspn(number.text, "+-.0123456789Ee") < number.length) {
        fraction = 0;
        pdp8_assembly_error(assembly, number, "FLTG takes numbers such as 12, -0.5 and 1.5E-3");
    } else if (errno != 0 || exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT - 1) {
        fraction = 0;
        pdp8_assembly_error(assembly, number, "this number's exponent does not fit in a word");
    }
    pdp8_assembly_emit(assembly, (uint32_t)exponent & PDP8_WORD_MASK);
    emit_double(assembly, number, (uint32_t)(fraction * SIGN_BIT));
}

void constants_assemble(Assembly *assembly, ConstantKind kind, Span number) {
    if (kind == CONSTANTS_DOUBLE) {
        assemble_double(assembly, number);
    } else {
        assemble_floating(assembly, number);
    }
}
