#include "asm8x300/extension.h"

#include <inttypes.h>

#include "asm8x300/assembly.h"
#include "asm8x300/words.h"
#include "lib/text/plural.h"

static uint64_t field_value(Assembly *assembly, ExtensionField field, Span text) {
    int64_t number = 0;
    const int64_t highest = (int64_t)gage_mask(field.bits);
    if (x300_expression_absolute(assembly, text, &number) && field.checked &&
        (number > highest || number < ~highest)) {
        x300_assembly_error(assembly, text, "%" PRId64 " does not fit in this field's %u bit%s",
                            number, field.bits, plural(field.bits));
    }
    return (uint64_t)(number & highest);
}

/* BITS or -BITS, and perhaps (DEFAULT). */
static bool add_field(Assembly *assembly, Span text) {
    Extension *extension = &assembly->extension;
    const size_t length = words_before(assembly->gage, text, "(", false);
    const int64_t room = assembly->gage->extension_bits - extension->bits;
    int64_t bits = 0;
    if (!x300_expression_absolute(assembly, span_slice(text, 0, length), &bits)) {
        return false;
    }
    if (bits == 0 || bits > room || bits < -room) {
        return x300_assembly_error(assembly, text,
                                   "a field has one bit or more, and all together at most %u",
                                   assembly->gage->extension_bits);
    }
    const ExtensionField field = {(uint32_t)(bits < 0 ? -bits : bits), bits > 0};
    extension->fields[extension->count++] = field;
    extension->bits += field.bits;
    extension->value <<= field.bits;
    if (length < text.length) {
        extension->value |= field_value(assembly, field, span_slice(text, length, SIZE_MAX));
    }
    return true;
}

void extension_define(Assembly *assembly) {
    const Statement *statement = &assembly->statement;
    if (assembly->gage->extension_bits == 0) {
        x300_assembly_error(assembly, statement->operation,
                            "this target's words cannot be extended");
    } else if (assembly->emitted || assembly->extension.count > 0) {
        x300_assembly_error(assembly, statement->operation,
                            "one DEF lays out all the fields, before the first word");
    } else {
        Span list = statement->operands;
        for (Span text;
             words_next_operand(assembly->gage, &list, &text) && add_field(assembly, text);) {
        }
    }
}

void extension_apply(Assembly *assembly) {
    Extension *extension = &assembly->extension;
    const Span whole = assembly->statement.extension;
    uint32_t shift = extension->bits;
    size_t i = 0;
    for (Span list = span_slice(whole, 1, whole.length - 2), text;
         words_next_operand(assembly->gage, &list, &text); i++) {
        if (i == extension->count) {
            x300_assembly_error(assembly, whole, "DEF has laid out %zu field%s", i, plural(i));
            return;
        }
        const ExtensionField field = extension->fields[i];
        shift -= field.bits;
        if (text.length > 0) {
            extension->value = (extension->value & ~(gage_mask(field.bits) << shift)) |
                               field_value(assembly, field, text) << shift;
        }
    }
}
