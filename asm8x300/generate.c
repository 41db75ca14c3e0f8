#include "asm8x300/generate.h"

#include <inttypes.h>
#include <string.h>

#include "asm8x300/sections.h"
#include "asm8x300/words.h"

/* One field, on its way into the code. */
typedef struct Generator {
    Assembly *assembly;
    Code *code;
    const GageField *field;
    Span text;
    GagePart part;
} Generator;

/* `term` is NULL for an absolute target. */
static void relocate(const Generator *generator, RelocationKind kind, int64_t addend,
                     const ValueTerm *term) {
    Assembly *assembly = generator->assembly;
    const Gage *gage = assembly->gage;
    const GageField *field = generator->field;
    const uint32_t top = gage_field_word(gage, field, 0);
    const uint32_t bottom = gage_field_word(gage, field, field->bits - 1);
    const uint32_t words = MAXIMUM(top, bottom) - MINIMUM(top, bottom) + 1;
    const size_t size = words * object_word_size(assembly->object);
    if (size > sizeof(uint64_t) ||
        (words > 1 && (gage->word_bits % 8 != 0 || assembly->extension.bits > 0))) {
        x300_assembly_error(assembly, generator->text,
                            "the linker cannot reach this field, so its value must be absolute");
        return;
    }
    if (addend < INT32_MIN || addend > UINT32_MAX) {
        x300_assembly_error(assembly, generator->text, "this lies outside the storage");
        return;
    }
    const Relocation relocation = {
        .offset = MINIMUM(top, bottom),
        .kind = kind,
        .size = (uint8_t)size,
        .shift =
            (uint8_t)(gage->word_bits - 1 - (field->offset + field->bits - 1) % gage->word_bits),
        .bits = (uint8_t)(kind == RELOCATION_PART ? MINIMUM(field->bits, generator->part.bits)
                                                  : field->bits),
        .dropped = generator->part.dropped,
        .reversed = gage_has(gage, GAGE_LITTLE_ENDIAN),
        .addend = (int32_t)(uint32_t)addend,
    };
    x300_sections_relocate(assembly, relocation, term);
    if (generator->code->mark != 'X') {
        generator->code->mark =
            term != NULL && assembly->bases.items[term->base]->external ? 'X' : 'R';
    }
}

/* A section that refers to its own pages keeps them, by its alignment. */
static void keep_pages(const Assembly *assembly, uint32_t bits) {
    Base *section = x300_sections_current(assembly);
    section->alignment = MAXIMUM(section->alignment, 1U << MINIMUM(bits, 24));
}

static void check_page(const Generator *generator, const Value *target) {
    Assembly *assembly = generator->assembly;
    const uint32_t bits = generator->field->bits;
    const Value start = x300_sections_here(assembly);
    const uint64_t here =
        (uint64_t)start.number + generate_page_word(assembly->gage, generator->field);
    const bool known = target->term_count == start.term_count &&
                       (start.term_count == 0 || target->terms[0].base == start.terms[0].base);
    if (!value_is_absolute(target) && !value_is_address(target)) {
        x300_assembly_error(assembly, generator->text, "this is not an address");
    } else if (!known) {
        relocate(generator, RELOCATION_PAGE, target->number,
                 target->term_count == 0 ? NULL : &target->terms[0]);
    } else if ((uint64_t)target->number >> bits != here >> bits) {
        x300_assembly_error(assembly, generator->text,
                            "the target, %04" PRIX64
                            ", is outside this instruction's page of %" PRIu64 " words, %04" PRIX64
                            "-%04" PRIX64,
                            (uint64_t)target->number, gage_mask(bits) + 1, here & ~gage_mask(bits),
                            here | gage_mask(bits));
    } else {
        keep_pages(assembly, bits);
    }
}

uint32_t generate_page_word(const Gage *gage, const GageField *field) {
    const uint32_t top = gage_field_word(gage, field, 0);
    const uint32_t bottom = gage_field_word(gage, field, field->bits - 1);
    return MINIMUM(top, bottom);
}

/* The complement of a value that fits is a mask, and has no sign to lose. */
static bool loses_sign(const Generator *generator, int64_t number, GageRange range) {
    const Gage *gage = generator->assembly->gage;
    const Span text = generator->text;
    return gage_has(gage, GAGE_KEEP_SIGN) && generator->field->kind == GAGE_SIGNED_OR_NOT &&
           generator->field->bits < 64 && number < range.lowest / 2 &&
           words_before(gage, text, "~", false) == text.length && words_unary(gage, text) == NULL;
}

static void check_range(const Generator *generator, const GageField *field, int64_t number) {
    const GageRange range = gage_field_range(field);
    const bool distance =
        field->kind == GAGE_SIGNED && field->value != NULL && field->value->mentions_counter;
    if (number < range.lowest || number > range.highest) {
        x300_assembly_error(generator->assembly, generator->text,
                            "%s%" PRId64 " does not fit in %u bits, which hold %" PRId64
                            " to %" PRId64,
                            distance ? "this is too far: a distance of " : "", number, field->bits,
                            range.lowest, range.highest);
    } else if (number < 0 && loses_sign(generator, number, range)) {
        diag_warning(generator->assembly->diag,
                     place_of_part(generator->assembly->place, generator->text),
                     "%" PRId64 " is below %" PRId64 ", so in %u bits it becomes %" PRId64, number,
                     range.lowest / 2, field->bits, number & range.highest);
    }
}

/* The linker cuts a part to its bits without a test, so the field must hold any that they give. */
static bool holds_part(const GageField *field, GagePart part) {
    const GageRange range = gage_field_range(field);
    return field->kind != GAGE_IN_PAGE &&
           (part.bits == 0 || (part.lowest >= range.lowest &&
                               part.lowest + (int64_t)gage_mask(part.bits) <= range.highest &&
                               (part.lowest == 0 || part.bits >= field->bits)));
}

static RelocationKind relocation_kind(const GageField *field, GagePart part) {
    const bool is_signed = field->kind == GAGE_SIGNED;
    if (gage_is_whole(part)) {
        return is_signed ? RELOCATION_DISTANCE : RELOCATION_ADDRESS;
    }
    return part.bits != 0 ? RELOCATION_PART
           : is_signed    ? RELOCATION_UPPER_DISTANCE
                          : RELOCATION_UPPER_ADDRESS;
}

static void put_field(const Generator *generator, Value value) {
    const GageField *field = generator->field;
    const bool whole = gage_is_whole(generator->part);
    if (!whole && !holds_part(field, generator->part)) {
        x300_assembly_error(generator->assembly, generator->text,
                            "this field of %u bits cannot take that part of a relocatable address",
                            field->bits);
    } else if (field->kind == GAGE_IN_PAGE) {
        check_page(generator, &value);
    } else if (value_is_absolute(&value)) {
        check_range(generator, field, value.number);
    } else if ((whole && field->kind == GAGE_UNSIGNED) || field->bits > 32) {
        x300_assembly_error(generator->assembly, generator->text,
                            "this must be absolute, and is relocatable");
    } else {
        for (uint32_t i = 0; i < value.term_count; i++) {
            relocate(generator, relocation_kind(field, generator->part), i == 0 ? value.number : 0,
                     &value.terms[i]);
        }
        value.number = 0;
    }
    gage_put_field(generator->assembly->gage, field, generator->code->words,
                   (uint64_t)value.number);
}

static void clear(Code *code, uint32_t count) {
    memset(code->words, 0, count * sizeof code->words[0]);
    code->count = count;
    code->mark = ' ';
}

/* An operand that a test has made absolute is its offset in a page, which its section then keeps.
 */
static void cut_vouched(Assembly *assembly, const GageField *field, const GageOperand *operand,
                        Value *value) {
    if (operand->vouched && field->kind == GAGE_SIGNED_OR_NOT && value_is_absolute(value)) {
        value->number &= (int64_t)gage_mask(field->bits);
    }
    if (operand->vouched && operand->section == assembly->section + 1) {
        keep_pages(assembly, field->bits);
    }
}

static void generate_field(Assembly *assembly, const GageField *field, const GageContext *context,
                           Code *code) {
    const GageOperand *operand = &context->operands[gage_first_operand(field->value->operands)];
    GageQuantity quantity;
    if (!gage_reduce(field->value, context, &quantity)) {
        x300_assembly_error(assembly, operand->text, "this must be absolute, and is relocatable");
        return;
    }
    cut_vouched(assembly, field, operand, &quantity.value);
    put_field(&(Generator){assembly, code, field, operand->text, quantity.part}, quantity.value);
}

/* A bit for each operand that is not just a number. */
static uint32_t special_operands(const GageContext *context, uint32_t count) {
    uint32_t operands = 0;
    for (uint32_t i = 1; i <= count; i++) {
        const GageOperand *operand = &context->operands[i];
        operands |=
            (uint32_t)(operand->mode == GAGE_MODE_IN_ERROR || !value_is_absolute(&operand->value) ||
                       !gage_is_whole(operand->part) || operand->vouched)
            << i;
    }
    return operands;
}

/* Most fields take a small number, of which there is nothing to say, to the user or the linker. */
static bool put_small_number(const Gage *gage, const GageField *field, const GageContext *context,
                             Code *code) {
    const int64_t number = field->value->operation == GAGE_NUMBER
                               ? field->value->number
                               : gage_compute(field->value, context);
    if (number < 0 || (uint64_t)number > gage_mask(field->bits) >> (field->kind == GAGE_SIGNED)) {
        return false;
    }
    const uint32_t end = field->offset + field->bits;
    if (end <= gage->word_bits && !gage_has(gage, GAGE_LITTLE_ENDIAN)) {
        code->words[0] |= (uint64_t)number << (gage->word_bits - end);
    } else {
        gage_put_field(gage, field, code->words, (uint64_t)number);
    }
    return true;
}

void generate_instruction(Assembly *assembly, const GageFormat *format, const GageContext *context,
                          Code *code) {
    const uint32_t special = special_operands(context, format->operands);
    const uint32_t in_error = special == 0 ? 0 : gage_operands_in_error(context, format->operands);
    clear(code, format->words);
    for (size_t i = 0; i < format->fields.count; i++) {
        const GageField *field = &format->fields.items[i];
        const bool plain = (field->value->operands & special) == 0 &&
                           !field->value->mentions_counter && field->kind != GAGE_IN_PAGE;
        if ((field->value->operands & in_error) == 0 &&
            !(plain && put_small_number(assembly->gage, field, context, code))) {
            generate_field(assembly, field, context, code);
        }
    }
}

void generate_emit(Assembly *assembly, const Code *code) {
    const size_t failures = assembly->failures;
    for (uint32_t i = 0; i < code->count; i++) {
        x300_sections_emit(assembly, code->words[i], code->mark, assembly->failures == failures);
    }
}

void generate_data(Assembly *assembly, uint32_t words, const GageOperand *operand) {
    const GageField field = {.kind = GAGE_SIGNED_OR_NOT,
                             .bits = words * assembly->gage->word_bits,
                             .unit_ends = words - 1};
    Code code;
    clear(&code, words);
    put_field(&(Generator){assembly, &code, &field, operand->text, operand->part}, operand->value);
    generate_emit(assembly, &code);
    assembly->statement.data_words += words;
}
