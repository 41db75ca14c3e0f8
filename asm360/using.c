#include "asm360/using.h"

#include "asm360/assembly.h"

enum {
    DISPLACEMENT_BITS = 12,
    REACH = 1 << DISPLACEMENT_BITS,
};

const Range using_register_range = {"a register", 0, REGISTER_COUNT - 1};

static bool evaluate_base(Assembly *assembly, Span text, Expression *base) {
    return expression_evaluate(assembly, text, SCOPE_ALL, base) &&
           (value_is_absolute(&base->value) || value_is_address(&base->value) ||
            assembly_error(assembly, text, "a base address must be absolute, or in one section"));
}

/* As a base, register 0 stands for zero whatever it holds. */
static void assume_zero(Assembly *assembly, Span operand, Value *value) {
    const int64_t address = sections_address(&assembly->sections, value);
    if (address != 0) {
        assembly_warning(assembly, operand, "as a base, register 0 always gives 0, not X'%06X'",
                         (uint32_t)address);
    }
    value->number -= address;
}

static void list_named(Usings *usings) {
    usings->named_count = 0;
    for (size_t i = 0; i < REGISTER_COUNT; i++) {
        if (usings->registers[i].statement != NULL) {
            usings->named[usings->named_count++] = (uint8_t)i;
        }
    }
}

void using_assemble(Assembly *assembly) {
    Usings *usings = &assembly->usings;
    OperandList list = {assembly_operands(assembly), false};
    Span operand;
    Expression base;
    statement_next_operand(&list, &operand);
    bool good = evaluate_base(assembly, operand, &base) &&
                (!list.finished ||
                 assembly_error(assembly, operand, "USING takes an address, and then registers"));
    if (good) {
        s360_listing_set_location(assembly, &base.value);
    }
    while (good && statement_next_operand(&list, &operand)) {
        int32_t number = 0;
        good = expression_number(assembly, operand, SCOPE_ALL, &using_register_range, &number);
        if (good) {
            if (number == 0) {
                assume_zero(assembly, operand, &base.value);
            }
            usings->registers[number] = (Using){assembly->statement, base.value};
            base.value.number += REACH;
        }
    }
    usings->in_doubt |= !good;
    list_named(usings);
}

void using_drop(Assembly *assembly) {
    Usings *usings = &assembly->usings;
    OperandList list = {assembly_operands(assembly), false};
    if (list.rest.length == 0 || span_equals(list.rest, ",")) {
        *usings = (Usings){0};
        return;
    }
    for (Span operand; statement_next_operand(&list, &operand);) {
        int32_t number = 0;
        if (!expression_number(assembly, operand, SCOPE_ALL, &using_register_range, &number)) {
            continue;
        }
        if (usings->registers[number].statement == NULL && !usings->in_doubt &&
            !assembly->incomplete) {
            assembly_warning(assembly, operand, "no USING is in force for register %d", number);
        }
        usings->registers[number].statement = NULL;
    }
    list_named(usings);
}

/* Both values are absolute, or simply relocatable. */
static bool applies(const Using *using, const Value *address) {
    return using->statement != NULL && using->value.term_count == address->term_count &&
           (address->term_count == 0 || using->value.terms[0].base == address->terms[0].base);
}

static int64_t distance(const Using *using, const Value *address) {
    const int64_t displacement = address->number - using->value.number;
    return displacement < 0 ? -displacement : displacement - (REACH - 1);
}

static NEVER_INLINE void note_nearest(Assembly *assembly, const Value *address) {
    const Using *nearest = NULL;
    for (size_t i = 0; i < REGISTER_COUNT; i++) {
        const Using *using = &assembly->usings.registers[i];
        if (applies(using, address) &&
            (nearest == NULL || distance(using, address) < distance(nearest, address))) {
            nearest = using;
        }
    }
    if (nearest == NULL) {
        Place place = statement_place(assembly->statement, assembly_operation(assembly));
        place.text = NULL;
        diag_note(assembly->diag, place, "%s",
                  value_is_absolute(address)
                      ? "without a USING, an absolute address must be from 0 to 4095"
                      : "no USING is in force for its section");
        return;
    }
    const Statement *statement = nearest->statement;
    const bool before = address->number < nearest->value.number;
    const int64_t start = sections_address(&assembly->sections, &nearest->value);
    Place place = statement_place(statement, statement_field(statement, statement->operation));
    place.text = NULL;
    diag_note(assembly->diag, place, "the nearest is USING %.*s, which %s at X'%06X'",
              SPAN_PRINTF(statement_field(statement, statement->operands)),
              before ? "starts" : "ends", (uint32_t)(before ? start : start + REACH - 1));
}

/* The smallest displacement wins, and of equal ones the highest register. Register 0 reaches the
 * absolute addresses below 4096 without being named. */
static bool resolve_implied(Assembly *assembly, const Expression *address, uint16_t *halfword) {
    const Value *value = &address->value;
    if (!value_is_absolute(value) && !value_is_address(value)) {
        return assembly_error(assembly, address->text,
                              "an address must be absolute, or in one section");
    }
    int64_t smallest = value_is_absolute(value) && value->number >= 0 ? value->number : REACH;
    uint32_t chosen = 0;
    const Usings *usings = &assembly->usings;
    for (size_t i = 0; i < usings->named_count; i++) {
        const Using *using = &usings->registers[usings->named[i]];
        const int64_t displacement = value->number - using->value.number;
        if (applies(using, value) && displacement >= 0 && displacement <= smallest) {
            smallest = displacement;
            chosen = usings->named[i];
        }
    }
    if (smallest < REACH) {
        const Base *section = chosen == 0 ? sections_base_of(&assembly->sections, value) : NULL;
        assembly->traits.based_on_zero |= section != NULL && section->kind == BASE_CONTROL;
        *halfword = (uint16_t)(chosen << DISPLACEMENT_BITS | (uint32_t)smallest);
        return true;
    }
    if (!assembly->usings.in_doubt && !assembly->incomplete &&
        !assembly_has_blamed_call(assembly)) {
        const bool own =
            !statement_is_users(assembly->statement, address->text) && address->text.text[0] == '*';
        const Span what = own ? span_of("this macro's own code") : address->text;
        assembly_error(assembly, address->text, "no base register reaches %.*s (X'%06X')",
                       SPAN_PRINTF(what), (uint32_t)sections_address(&assembly->sections, value));
        note_nearest(assembly, value);
    }
    return false;
}

bool using_resolve(Assembly *assembly, const Expression *address, const Expression *base,
                   uint16_t *halfword) {
    static const Range displacements = {"a displacement before a base register", 0, REACH - 1};
    static const Range lengths = {"a length that is not in a register", 0, REACH - 1};
    if (base->text.length == 0) {
        return resolve_implied(assembly, address, halfword);
    }
    int32_t displacement = 0;
    int32_t number = 0;
    /* The built-in macros make an S constant only of the length of ASSIST's instructions. */
    const bool is_length = assembly->statement->details->asker != NULL &&
                           span_equals(assembly_operation(assembly), "DC");
    const bool good = expression_in_range(assembly, address, is_length ? &lengths : &displacements,
                                          &displacement) &&
                      expression_in_range(assembly, base, &using_register_range, &number);
    *halfword = (uint16_t)(number << DISPLACEMENT_BITS | displacement);
    return good;
}
