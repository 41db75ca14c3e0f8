#include "asm360/nominal.h"

#include <string.h>

#include "asm360/assembly.h"
#include "asm360/number.h"
#include "lib/base/bytes.h"
#include "lib/text/ebcdic.h"

enum {
    DIGIT_BITS = 4,
    DECIMAL_PLUS = 0xC,
    DECIMAL_MINUS = 0xD,
    ZONE = 0xF0,
};

static bool encode_characters(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    (void)constant;
    const bool good = assembly_read_string(assembly, nominal->text);
    ebcdic_encode(assembly->code_page, nominal->bytes, nominal->size,
                  buffer_span(&assembly->value));
    return good;
}

/* `position` counts bits from the right. What falls off the left is dropped, by IBM's rule. */
static void put_digit(Nominal *nominal, size_t position, uint32_t digit) {
    if (position / 8 < nominal->size) {
        nominal->bytes[nominal->size - 1 - position / 8] |= (uint8_t)(digit << position % 8);
    }
}

static bool encode_digits(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    const bool binary = constant->type->kind == CONSTANT_BINARY;
    const uint32_t width = binary ? 1 : DIGIT_BITS;
    const Span text = nominal->text;
    for (size_t i = 0; i < text.length; i++) {
        const uint32_t digit = ascii_digit_value(text.text[i]);
        if (digit >> width != 0) {
            return assembly_error(assembly, span_slice(text, i, 1), "'%c' is not a %s digit",
                                  text.text[i], binary ? "binary" : "hexadecimal");
        }
        put_digit(nominal, (text.length - 1 - i) * width, digit);
    }
    return true;
}

/* The decimal point is only for the reader. */
static bool encode_decimal(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    const bool packed = constant->type->kind == CONSTANT_PACKED;
    const Span text = nominal->text;
    const uint32_t sign = text.text[0] == '-' ? DECIMAL_MINUS : DECIMAL_PLUS;
    const size_t first = text.text[0] == '-' || text.text[0] == '+' ? 1 : 0;
    size_t digits = 0;
    size_t points = 0;
    for (size_t i = text.length; i > first; i--) {
        points += text.text[i - 1] == '.';
        if (ascii_is_digit(text.text[i - 1])) {
            put_digit(nominal, packed ? (digits + 1) * DIGIT_BITS : digits * 8,
                      ascii_digit_value(text.text[i - 1]));
            digits++;
        }
    }
    put_digit(nominal, packed ? 0 : DIGIT_BITS, sign);
    for (size_t i = 1; !packed && i < nominal->size; i++) {
        put_digit(nominal, i * 8, ZONE);
    }
    return (digits > 0 && points <= 1 && first + digits + points == text.length) ||
           assembly_error(assembly, text, "%.*s is not a decimal number, such as -12.5",
                          SPAN_PRINTF(text));
}

static void warn_of_lost_bits(Assembly *assembly, const Nominal *nominal) {
    assembly_warning(assembly, nominal->text,
                     "%.*s does not fit in %u bits; the high ones are lost",
                     SPAN_PRINTF(nominal->text), nominal->bits);
}

static bool encode_number(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    static const char *const complaints[] = {
        [NUMBER_MALFORMED] = "is not a decimal number, such as -12.5 or 3E8, of up to 200 digits",
        [NUMBER_TOO_LARGE] = "is too large for floating point, which ends near 7.2E75",
        [NUMBER_TOO_SMALL] = "is too small for floating point, which ends near 5.4E-79",
        [NUMBER_NO_FRACTION] = "has no digit left at this length and scale",
    };
    const bool fixed = constant->type->kind == CONSTANT_FIXED;
    const NumberFormat format = {nominal->bits, constant->scale, constant->exponent};
    const NumberStatus status = fixed ? number_to_fixed(nominal->text, format, nominal->bytes)
                                      : number_to_float(nominal->text, format, nominal->bytes);
    if (fixed && status == NUMBER_TOO_LARGE) {
        warn_of_lost_bits(assembly, nominal);
        return true;
    }
    return status == NUMBER_GOOD || assembly_error(assembly, nominal->text, "%.*s %s",
                                                   SPAN_PRINTF(nominal->text), complaints[status]);
}

static bool encode_address(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    if (!expression_evaluate(assembly, nominal->text, SCOPE_ALL, &nominal->address)) {
        return false;
    }
    const Value *value = &nominal->address.value;
    if (!value_is_absolute(value) && (constant->bit_length || nominal->size < HALFWORD)) {
        return assembly_error(assembly, nominal->text,
                              "%.*s is relocatable, and so needs a length of 2, 3 or 4 bytes",
                              SPAN_PRINTF(nominal->text));
    }
    const int64_t address = sections_address(&assembly->sections, value);
    const int64_t limit = INT64_C(1) << nominal->bits;
    if (address >= limit || address < -limit / 2) {
        warn_of_lost_bits(assembly, nominal);
    }
    bytes_store(nominal->bytes, nominal->size, (uint64_t)address);
    return true;
}

static bool encode_based(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    (void)constant;
    Operand operand;
    uint16_t halfword = 0;
    if (nominal->text.text[0] == '=') {
        return assembly_error(assembly, nominal->text, "a constant cannot hold a literal");
    }
    const bool good =
        expression_operand(assembly, nominal->text, &operand) &&
        (operand.second.text.length == 0 ||
         assembly_error(assembly, nominal->text, "an S constant has no index: write D(B)")) &&
        using_resolve(assembly, &operand.main, &operand.first, &halfword);
    bytes_store16(nominal->bytes, halfword);
    return good;
}

static bool encode_external(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    (void)constant;
    if (sections_current(assembly)->kind != BASE_CONTROL) {
        return sections_check_external_name(assembly, nominal->text);
    }
    const Base *base = sections_external(assembly, nominal->text, BASE_EXTERNAL);
    if (base != NULL) {
        nominal->address.value = value_relative(base->id, 0);
    }
    return base != NULL;
}

static bool encode_offset(Assembly *assembly, const Constant *constant, Nominal *nominal) {
    (void)constant;
    return sections_take_offset(assembly, nominal->text, nominal->size);
}

bool nominal_encode(Assembly *assembly, const Constant *constant, Span text, Nominal *nominal) {
    static bool (*const encoders[])(Assembly *, const Constant *, Nominal *) = {
        [CONSTANT_CHARACTER] = encode_characters, [CONSTANT_HEXADECIMAL] = encode_digits,
        [CONSTANT_BINARY] = encode_digits,        [CONSTANT_PACKED] = encode_decimal,
        [CONSTANT_ZONED] = encode_decimal,        [CONSTANT_FIXED] = encode_number,
        [CONSTANT_FLOAT] = encode_number,         [CONSTANT_ADDRESS] = encode_address,
        [CONSTANT_BASED] = encode_based,          [CONSTANT_EXTERNAL] = encode_external,
        [CONSTANT_OFFSET] = encode_offset,
    };
    const ConstantKind kind = constant->type->kind;
    const bool at_left = kind == CONSTANT_CHARACTER || kind == CONSTANT_FLOAT;
    nominal->text = text;
    nominal->bits = constant_value_bits(constant, text);
    nominal->size = (nominal->bits + 7) / 8;
    nominal->first_bit = at_left ? 0 : nominal->size * 8 - nominal->bits;
    nominal->address = (Expression){.text = text};
    memset(nominal->bytes, 0, nominal->size);
    return encoders[kind](assembly, constant, nominal);
}
