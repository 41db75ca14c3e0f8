#include "sim/debug/values.h"

#include <inttypes.h>

#include "lib/text/latin1.h"
#include "sim/debug/landmarks.h"
#include "sim/monitor/radix.h"

enum {
    NUMBER_BITS = 64,
    BYTES_PER_GROUP = 4,
    SHOWN_ENTRIES = 32, /* of a table */
    SIXBIT_MASK = 077,
    EXCESS = 64, /* of a floating-point number's characteristic */
};

const char *values_type_name(ValueType type) {
    static const char *const names[VALUE_TYPE_COUNT] = {
        [VALUE_SIGNED] = "decimal",  [VALUE_UNSIGNED] = "unsigned",     [VALUE_BITS] = "numbers",
        [VALUE_HEX] = "hex",         [VALUE_OCTAL] = "octal",           [VALUE_BINARY] = "binary",
        [VALUE_PACKED] = "packed",   [VALUE_CHARACTERS] = "characters", [VALUE_ZONED] = "zoned",
        [VALUE_ADDRESS] = "address", [VALUE_FLOAT] = "float",           [VALUE_SIXBIT] = "sixbit",
    };
    return names[type];
}

/* Only what is as wide as the machine's arithmetic has a sign; and the 8X300 knows of none. */
Value values_of_register(const Machine *machine, size_t index) {
    const Register *row = machine->type->registers;
    for (size_t left = index; left >= MAXIMUM(row->count, 1); row++) {
        left -= MAXIMUM(row->count, 1);
    }
    const uint32_t word = values_usual_words(machine) * machine->type->word_bits;
    const ValueType type = strcmp(row->name, "pc") == 0 ? VALUE_ADDRESS
                           : row->bits == word          ? VALUE_SIGNED
                           : row->bits < word           ? VALUE_UNSIGNED
                           : row->name[0] == 'f'        ? VALUE_FLOAT
                                                        : VALUE_BITS;
    return (Value){type, true, {(uint32_t)index, 0, row->bits}, .number = 0};
}

static uint32_t bits_of(const Machine *machine, const Value *value) {
    const uint32_t word = values_usual_words(machine) * machine->type->word_bits;
    const bool fits = value->number >= -((int64_t)1 << (word - 1)) && value->number >> word <= 0;
    return value->has_cell ? value->cell.bits : fits ? word : NUMBER_BITS;
}

/* Of one that has no more than a number's bits. */
static uint64_t pattern_of(const Machine *machine, const Value *value) {
    if (!value->has_cell) {
        return (uint64_t)value->number & cells_largest(bits_of(machine, value));
    }
    uint64_t pattern = value->cell.words == 0 ? cells_read(machine, value->cell) : 0;
    for (uint32_t i = 0; i < value->cell.words; i++) {
        pattern = pattern << machine->type->word_bits |
                  machine->type->read(machine, value->cell.index + i);
    }
    return pattern;
}

static bool is_stored(const Value *value) {
    return value->has_cell && value->cell.words > 0;
}

/* Its words if it is stored, else its bytes. */
static uint32_t parts_of(const Machine *machine, const Value *value) {
    return is_stored(value)                    ? value->cell.words
           : machine->type->word_bits % 8 != 0 ? 1
                                               : (bits_of(machine, value) + 7) / 8;
}

static uint8_t byte_of(const Machine *machine, const Value *value, uint32_t index) {
    return (uint8_t)(is_stored(value) ? machine->type->read(machine, value->cell.index + index)
                                      : pattern_of(machine, value) >>
                                            8 * (parts_of(machine, value) - 1 - index));
}

/* Gives its digits without the zeros that lead them, behind a sign. Fails if it is not valid. */
static bool read_decimal(const Machine *machine, const Value *value,
                         char digits[2 * LONGEST_VALUE + 2]) {
    const uint32_t bytes = parts_of(machine, value);
    const bool packed = value->type == VALUE_PACKED;
    const uint8_t last = byte_of(machine, value, bytes - 1);
    const uint32_t sign = packed ? last & 0xFU : last >> 4U;
    const uint32_t count = packed ? 2 * bytes - 1 : bytes;
    size_t length = 1;
    digits[0] = sign == 0xB || sign == 0xD ? '-' : '+';
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t byte = byte_of(machine, value, packed ? i / 2 : i);
        const uint32_t digit = packed && i % 2 == 0 ? byte >> 4U : byte & 0xFU;
        if (digit > 9) {
            return false;
        }
        digits[length] = (char)('0' + digit);
        length += length > 1 || digit != 0 || i + 1 == count;
    }
    digits[length] = '\0';
    return sign > 9;
}

static double float_of(uint64_t pattern, uint32_t bits) {
    const uint64_t whole = pattern << (NUMBER_BITS - bits);
    double number = (double)(whole << 8 >> 8) / (double)((uint64_t)1 << 56);
    for (int power = (int)(whole >> 56 & INT8_MAX) - EXCESS; power != 0;
         power += power < 0 ? 1 : -1) {
        number = power < 0 ? number / 16 : number * 16;
    }
    return whole >> 63 != 0 ? -number : number;
}

bool values_real(const Machine *machine, const Value *value, double *real) {
    const uint32_t bits = bits_of(machine, value);
    *real = bits > NUMBER_BITS ? 0 : float_of(pattern_of(machine, value), bits);
    return bits <= NUMBER_BITS;
}

bool values_of_real(double real, uint32_t bits, Value *value) {
    const uint32_t fraction_bits = bits - 8;
    double size = real < 0 ? -real : real;
    int power = EXCESS;
    for (; size >= 1 && power <= INT8_MAX; power++) {
        size /= 16;
    }
    for (; size * 16 < 1 && power > 0; power--) {
        size *= 16;
    }
    if (power > INT8_MAX) {
        return false;
    }
    const double scaled = size * (double)((uint64_t)1 << fraction_bits);
    uint64_t fraction = (uint64_t)(bits < NUMBER_BITS ? scaled + 0.5 : scaled);
    if (fraction >> fraction_bits != 0) {
        fraction >>= 4;
        power++;
    }
    const uint64_t pattern =
        (uint64_t)(real < 0) << 63 | (uint64_t)power << 56 | fraction << (NUMBER_BITS - bits);
    *value = (Value){VALUE_FLOAT, .number = power == 0 ? 0 : (int64_t)pattern};
    return power <= INT8_MAX;
}

static bool is_decimal(const Value *value) {
    return value->type == VALUE_PACKED || value->type == VALUE_ZONED;
}

bool values_number(const Machine *machine, const Value *value, int64_t *number) {
    const uint32_t bits = bits_of(machine, value);
    char digits[2 * LONGEST_VALUE + 2];
    uint64_t size = 0;
    if (!value->has_cell && value->type != VALUE_FLOAT) {
        *number = value->number;
    } else if (is_decimal(value)) {
        if (!read_decimal(machine, value, digits) ||
            !span_to_number(span_of(digits + 1), 10, INT64_MAX, &size)) {
            return false;
        }
        *number = digits[0] == '-' ? -(int64_t)size : (int64_t)size;
    } else if (bits > NUMBER_BITS) {
        return false;
    } else if (value->type == VALUE_FLOAT) {
        const double real = float_of(pattern_of(machine, value), bits);
        if (real <= (double)INT64_MIN || real >= (double)INT64_MAX ||
            real != (double)(int64_t)real) {
            return false;
        }
        *number = (int64_t)real;
    } else {
        const uint64_t sign = value->type == VALUE_SIGNED ? (uint64_t)1 << (bits - 1) : 0;
        *number = (int64_t)((pattern_of(machine, value) ^ sign) - sign);
    }
    return true;
}

static void append_digits(Buffer *text, const Machine *machine, const Value *value,
                          uint32_t radix) {
    const uint32_t per_digit = radix == 16 ? 4 : radix == 8 ? 3 : 1;
    const bool bytes = machine->type->word_bits == 8;
    const uint32_t bits = is_stored(value) ? machine->type->word_bits : bits_of(machine, value);
    if (!is_stored(value) || (bytes && value->cell.words <= BYTES_PER_GROUP)) {
        buffer_append_digits(text, pattern_of(machine, value), radix,
                             (bits_of(machine, value) + per_digit - 1) / per_digit, '0');
        return;
    }
    for (uint32_t i = 0; i < value->cell.words; i++) {
        const bool joined = i == 0 || (bytes && radix == 16 && i % BYTES_PER_GROUP != 0);
        buffer_append_text(text, joined ? "" : " ");
        buffer_append_digits(text, machine->type->read(machine, value->cell.index + i), radix,
                             (bits + per_digit - 1) / per_digit, '0');
    }
}

void values_append_raw(Buffer *text, const Machine *machine, const Value *value) {
    append_digits(text, machine, value, architecture_info(machine->type->architecture)->radix);
}

/* Bytes on their way to or from a channel are most likely EBCDIC. */
static void append_characters(Buffer *text, const Machine *machine, const Value *value) {
    const bool ebcdic = machine->type->characters == CHARACTERS_EBCDIC || machine->type->follows;
    const uint32_t count = parts_of(machine, value);
    uint32_t i = 0;
    while (!value->has_cell && i + 1 < count && byte_of(machine, value, i) == 0) {
        i++;
    }
    buffer_append_byte(text, '\'');
    for (; i < count; i++) {
        const uint8_t byte = byte_of(machine, value, i);
        const char c = (char)(ebcdic ? machine->room->code_page->to_latin1[byte] : byte & INT8_MAX);
        latin1_to_display(text, (Span){c == '\t' ? "." : &c, 1});
    }
    buffer_append_byte(text, '\'');
}

/* A zero ends the text. */
static void append_sixbit(Buffer *text, const Machine *machine, const Value *value) {
    buffer_append_byte(text, '\'');
    for (uint32_t i = 0; i < 2 * MAXIMUM(value->cell.words, 1); i++) {
        const uint64_t word = is_stored(value)
                                  ? machine->type->read(machine, value->cell.index + i / 2)
                                  : pattern_of(machine, value);
        const uint8_t code = word >> (i % 2 == 0 ? 6 : 0) & SIXBIT_MASK;
        if (code == 0) {
            break;
        }
        buffer_append_byte(text, code < ' ' ? code + '@' : code);
    }
    buffer_append_byte(text, '\'');
}

static void append_decimal(Buffer *text, const Machine *machine, const Value *value) {
    char digits[2 * LONGEST_VALUE + 2];
    if (read_decimal(machine, value, digits)) {
        buffer_append_text(text, digits + (digits[0] == '+'));
    } else {
        buffer_printf(text, "not %s decimal", values_type_name(value->type));
    }
}

static void append_address(Buffer *text, const Target *target, uint64_t pattern) {
    const uint32_t address = (uint32_t)pattern % OBJECT_ADDRESS_LIMIT;
    radix_append_address(text, target->machine, address);
    const size_t before = text->size;
    buffer_append_text(text, " (");
    if (landmarks_append(text, target, address)) {
        buffer_append_byte(text, ')');
    } else {
        text->size = before;
    }
}

static void append_entry(Buffer *text, const Target *target, const Value *value) {
    static const uint32_t radixes[VALUE_TYPE_COUNT] = {
        [VALUE_HEX] = 16, [VALUE_OCTAL] = 8, [VALUE_BINARY] = 2};
    const Machine *machine = target->machine;
    const uint32_t bits = bits_of(machine, value);
    int64_t number = 0;
    if (value->type == VALUE_CHARACTERS) {
        append_characters(text, machine, value);
    } else if (value->type == VALUE_SIXBIT) {
        append_sixbit(text, machine, value);
    } else if (is_decimal(value)) {
        append_decimal(text, machine, value);
    } else if (radixes[value->type] != 0) {
        append_digits(text, machine, value, radixes[value->type]);
    } else if (value->type == VALUE_BITS || bits > NUMBER_BITS) {
        values_append_raw(text, machine, value);
    } else if (value->type == VALUE_FLOAT) {
        buffer_printf(text, "%.*g", bits > 32 ? 15 : 6, float_of(pattern_of(machine, value), bits));
    } else if (value->type == VALUE_ADDRESS) {
        append_address(text, target, pattern_of(machine, value));
    } else if (value->type == VALUE_SIGNED && values_number(machine, value, &number)) {
        buffer_printf(text, "%" PRId64, number);
    } else {
        buffer_printf(text, "%" PRIu64, pattern_of(machine, value));
    }
}

void values_append(Buffer *text, const Target *target, const Value *value) {
    Value entry = *value;
    append_entry(text, target, &entry);
    for (uint32_t i = 1; i < value->count; i++) {
        entry.cell.index += entry.cell.words;
        if (i == SHOWN_ENTRIES ||
            entry.cell.index + entry.cell.words > target->machine->storage_size) {
            buffer_printf(text, ", ... of %u", value->count);
            return;
        }
        buffer_append_text(text, ", ");
        append_entry(text, target, &entry);
    }
}
