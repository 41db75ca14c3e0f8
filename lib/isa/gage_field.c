/* Where a field's bits lie among an instruction's words, and what they can hold. */
#include "lib/isa/gage.h"

uint32_t gage_first_operand(uint32_t operands) {
    for (uint32_t i = 1; i <= GAGE_OPERAND_LIMIT; i++) {
        if ((operands >> i & 1) != 0) {
            return i;
        }
    }
    return 0;
}

/* CPL2 takes the complement of an unsigned value too. */
GageRange gage_field_range(const GageField *field) {
    if (field->bits == 64) {
        return (GageRange){INT64_MIN, INT64_MAX};
    }
    const int64_t highest = (int64_t)gage_mask(field->bits) >> (field->kind == GAGE_SIGNED);
    return (GageRange){
        field->kind == GAGE_SIGNED || field->kind == GAGE_SIGNED_OR_NOT ? ~highest : 0, highest};
}

uint32_t gage_field_word(const Gage *gage, const GageField *field, uint32_t bit) {
    const uint32_t word = (field->offset + bit) / gage->word_bits;
    return gage_has(gage, GAGE_LITTLE_ENDIAN) ? field->unit_ends - word : word;
}

void gage_put_field(const Gage *gage, const GageField *field, uint64_t *words, uint64_t value) {
    for (uint32_t done = 0; done < field->bits;) {
        const uint32_t room = gage->word_bits - (field->offset + done) % gage->word_bits;
        const uint32_t count = MINIMUM(room, field->bits - done);
        words[gage_field_word(gage, field, done)] |=
            (value >> (field->bits - done - count) & gage_mask(count)) << (room - count);
        done += count;
    }
}

uint64_t gage_take_field(const Gage *gage, const GageField *field, const uint64_t *words) {
    uint64_t value = 0;
    for (uint32_t done = 0; done < field->bits;) {
        const uint32_t room = gage->word_bits - (field->offset + done) % gage->word_bits;
        const uint32_t count = MINIMUM(room, field->bits - done);
        value = value << count |
                (words[gage_field_word(gage, field, done)] >> (room - count) & gage_mask(count));
        done += count;
    }
    return value;
}

uint64_t gage_stored_word(const Gage *gage, uint64_t word) {
    uint64_t turned = 0;
    if (!gage_has(gage, GAGE_LITTLE_ENDIAN)) {
        return word;
    }
    for (uint32_t bit = 0; bit < gage->word_bits; bit += 8) {
        turned = turned << 8 | (word >> bit & 0xFF);
    }
    return turned;
}

uint32_t gage_stored_bits(const Gage *gage, uint32_t extension_bits) {
    const uint32_t bits = gage->word_bits + extension_bits;
    return gage_has(gage, GAGE_LITTLE_ENDIAN) || extension_bits > 0 ? (bits + 7) / 8 * 8 : bits;
}
