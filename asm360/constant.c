#include "asm360/constant.h"

#include <string.h>

#include "asm360/assembly.h"

enum {
    LONGEST_RESERVED = 65535, /* DS of types C and X */
};

static const ConstantType types[] = {
    {CONSTANT_CHARACTER, 'C', 0, 1, 1, 256},    {CONSTANT_HEXADECIMAL, 'X', 0, 1, 1, 256},
    {CONSTANT_BINARY, 'B', 0, 1, 1, 256},       {CONSTANT_PACKED, 'P', 0, 1, 1, 16},
    {CONSTANT_ZONED, 'Z', 0, 1, 1, 16},         {CONSTANT_FIXED, 'F', 4, FULLWORD, 1, 8},
    {CONSTANT_FIXED, 'H', 2, HALFWORD, 1, 8},   {CONSTANT_FLOAT, 'E', 4, FULLWORD, 1, 8},
    {CONSTANT_FLOAT, 'D', 8, DOUBLEWORD, 1, 8}, {CONSTANT_FLOAT, 'L', 16, DOUBLEWORD, 1, 16},
    {CONSTANT_ADDRESS, 'A', 4, FULLWORD, 1, 4}, {CONSTANT_ADDRESS, 'Y', 2, HALFWORD, 1, 2},
    {CONSTANT_BASED, 'S', 2, HALFWORD, 2, 2},   {CONSTANT_EXTERNAL, 'V', 4, FULLWORD, 3, 4},
    {CONSTANT_OFFSET, 'Q', 4, FULLWORD, 1, 4},
};

typedef struct Cursor {
    Assembly *assembly;
    Span rest;
} Cursor;

static char peek(const Cursor *cursor) {
    return (char)(cursor->rest.length > 0 ? cursor->rest.text[0] : '\0');
}

static Span take(Cursor *cursor, size_t count) {
    const Span taken = {cursor->rest.text, count};
    cursor->rest = (Span){cursor->rest.text + count, cursor->rest.length - count};
    return taken;
}

static bool accept(Cursor *cursor, char c) {
    const bool found = peek(cursor) == c;
    take(cursor, found ? 1 : 0);
    return found;
}

static bool fail_here(const Cursor *cursor, const char *message) {
    return assembly_error(cursor->assembly, span_slice(cursor->rest, 0, 1), "%s", message);
}

static bool take_enclosed(Cursor *cursor, Span *inside) {
    const size_t length = statement_enclosed_length(cursor->rest);
    if (length == 0) {
        return fail_here(cursor, peek(cursor) == '('
                                     ? "the closing parenthesis is missing"
                                     : "the closing quote is missing; a line ends at column 71");
    }
    *inside = span_slice(take(cursor, length), 1, length - 2);
    return true;
}

/* A decimal number, or an absolute expression in parentheses. */
static bool take_number(Cursor *cursor, const Range *range, int32_t *number) {
    Span text = cursor->rest;
    if (peek(cursor) == '(') {
        if (!take_enclosed(cursor, &text)) {
            return false;
        }
    } else {
        if (!accept(cursor, '-')) {
            accept(cursor, '+');
        }
        if (!ascii_is_digit(peek(cursor))) {
            return assembly_error(cursor->assembly, span_slice(cursor->rest, 0, 1),
                                  "%s is a decimal number, or an expression in parentheses",
                                  range->name);
        }
        while (ascii_is_digit(peek(cursor))) {
            take(cursor, 1);
        }
        text.length -= cursor->rest.length;
    }
    return expression_number(cursor->assembly, text, SCOPE_EARLIER, range, number);
}

static bool take_duplication(Cursor *cursor, Constant *constant) {
    static const Range factors = {"the duplication factor", 0, OBJECT_ADDRESS_LIMIT - 1};
    int32_t factor = 1;
    const bool given = peek(cursor) == '(' || ascii_is_digit(peek(cursor));
    const bool good = !given || take_number(cursor, &factors, &factor);
    constant->duplication = (uint32_t)factor;
    return good;
}

static const ConstantType *accept_type(Cursor *cursor) {
    const char letter = peek(cursor);
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (types[i].letter == letter) {
            take(cursor, 1);
            return &types[i];
        }
    }
    return NULL;
}

static bool take_length(Cursor *cursor, int32_t longest, Constant *constant) {
    if (!accept(cursor, 'L')) {
        return true;
    }
    if (peek(cursor) == '.' && constant->type->kind > CONSTANT_ADDRESS) {
        return fail_here(cursor, "S, V and Q constants cannot have a length in bits");
    }
    constant->bit_length = accept(cursor, '.');
    const Range range = constant->bit_length
                            ? (Range){"the length in bits", 1, longest * 8}
                            : (Range){"the length", constant->type->shortest, longest};
    int32_t length = 0;
    const bool good = take_number(cursor, &range, &length);
    constant->explicit_bits = (uint32_t)(constant->bit_length ? length : length * 8);
    return good;
}

static bool take_scale_and_exponent(Cursor *cursor, Constant *constant) {
    static const Range fixed_scales = {"the scale", -187, 346};
    static const Range float_scales = {"the scale", 0, 27};
    static const Range exponents = {"the exponent", -85, 75};
    const ConstantKind kind = constant->type->kind;
    if (kind != CONSTANT_FIXED && kind != CONSTANT_FLOAT) {
        return (peek(cursor) != 'S' && peek(cursor) != 'E') ||
               fail_here(cursor, "only types F, H, E, D and L take a scale or an exponent");
    }
    const Range *scales = kind == CONSTANT_FIXED ? &fixed_scales : &float_scales;
    return (!accept(cursor, 'S') || take_number(cursor, scales, &constant->scale)) &&
           (!accept(cursor, 'E') || take_number(cursor, &exponents, &constant->exponent));
}

static bool take_values(Cursor *cursor, bool needed, Constant *constant) {
    const bool quoted = constant->type->kind < CONSTANT_ADDRESS;
    constant->has_values = peek(cursor) == (quoted ? '\'' : '(');
    if (constant->has_values) {
        return take_enclosed(cursor, &constant->values);
    }
    return (!needed && cursor->rest.length == 0) ||
           assembly_error(cursor->assembly, span_slice(cursor->rest, 0, 1),
                          "the value of a type %c constant is needed here, in %s",
                          constant->type->letter, quoted ? "quotes" : "parentheses");
}

bool constant_next_value(const Constant *constant, OperandList *list, Span *value) {
    if (constant->type->kind != CONSTANT_CHARACTER || list->finished) {
        return statement_next_operand(list, value);
    }
    *value = list->rest;
    list->finished = true;
    return true;
}

static size_t count_characters(Span value) {
    size_t count = 0;
    for (size_t i = 0; i < value.length; i++, count++) {
        i += value.text[i] == '\'' || value.text[i] == '&';
    }
    return count;
}

static size_t count_digits(Span value) {
    size_t count = 0;
    for (size_t i = 0; i < value.length; i++) {
        count += ascii_is_digit(value.text[i]);
    }
    return count;
}

static size_t implied_length(const ConstantType *type, Span value) {
    switch (type->kind) {
    case CONSTANT_CHARACTER:
        return count_characters(value);
    case CONSTANT_HEXADECIMAL:
        return (value.length + 1) / 2;
    case CONSTANT_BINARY:
        return (value.length + 7) / 8;
    case CONSTANT_PACKED:
        return count_digits(value) / 2 + 1;
    case CONSTANT_ZONED:
        return count_digits(value);
    default:
        return type->implied_length;
    }
}

uint32_t constant_value_bits(const Constant *constant, Span value) {
    return constant->explicit_bits != 0
               ? constant->explicit_bits
               : (uint32_t)MAXIMUM(implied_length(constant->type, value), 1) * 8;
}

static bool measure(Assembly *assembly, uint32_t longest, Constant *constant) {
    const bool blanks = constant->type->kind == CONSTANT_CHARACTER && constant->explicit_bits != 0;
    OperandList list = {constant->values, false};
    for (Span value; constant_next_value(constant, &list, &value);) {
        const uint32_t bits = constant_value_bits(constant, value);
        if (value.length == 0 && constant->has_values && !blanks) {
            return assembly_error(assembly, value, "a value is missing");
        }
        if (bits > longest * 8) {
            return assembly_error(assembly, value,
                                  "the value takes %u bytes, and type %c allows %u", bits / 8,
                                  constant->type->letter, longest);
        }
        if (constant->bits == 0) {
            constant->length = (bits + 7) / 8;
        }
        constant->bits += bits;
    }
    return true;
}

bool constant_parse(Assembly *assembly, Span text, bool reserving, Constant *constant) {
    Cursor cursor = {assembly, text};
    *constant = (Constant){.values = {text.text, 0}};
    if (!take_duplication(&cursor, constant)) {
        return false;
    }
    constant->type = accept_type(&cursor);
    if (constant->type == NULL) {
        return fail_here(
            &cursor,
            "a constant's type is needed here: C, X, B, P, Z, F, H, E, D, L, A, Y, S, V or Q");
    }
    const uint16_t longest = reserving && constant->type->kind <= CONSTANT_HEXADECIMAL
                                 ? LONGEST_RESERVED
                                 : constant->type->longest;
    const bool good = take_length(&cursor, longest, constant) &&
                      take_scale_and_exponent(&cursor, constant) &&
                      take_values(&cursor, !reserving && constant->duplication > 0, constant) &&
                      measure(assembly, longest, constant);
    constant->text = (Span){text.text, text.length - cursor.rest.length};
    return good;
}

/* An asterisk is the location counter where a term is due, and after L'. */
bool constant_uses_location(const Constant *constant) {
    const char *text = constant->text.text;
    const size_t length = constant->type->kind < CONSTANT_ADDRESS
                              ? (size_t)(constant->values.text - text)
                              : constant->text.length;
    for (size_t i = 1; i < length; i++) {
        if (text[i] == '*' && (strchr("(,+-*/", text[i - 1]) != NULL ||
                               (i > 1 && memcmp(&text[i - 2], "L'", 2) == 0))) {
            return true;
        }
    }
    return false;
}

const ConstantType *constant_preview(Span text, bool *explicit_length) {
    Cursor cursor = {NULL, text};
    take(&cursor, peek(&cursor) == '(' ? statement_enclosed_length(text) : 0);
    while (ascii_is_digit(peek(&cursor))) {
        take(&cursor, 1);
    }
    const ConstantType *type = accept_type(&cursor);
    *explicit_length = accept(&cursor, 'L');
    return type;
}
