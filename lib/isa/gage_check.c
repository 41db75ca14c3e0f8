/* The mistakes that only a whole instruction shows: operands that it lacks or leaves unused, values
 * that can never fit their fields, and a form that an earlier one would take for its own. */
#include <inttypes.h>
#include <string.h>

#include "lib/isa/gage_reader.h"

enum {
    CHOICE_LIMIT = 256,
};

static bool check_operands(const GageReader *reader, const GageFormat *format) {
    uint32_t used = format->label == NULL ? 0 : format->label->operands;
    used |= format->type == NULL ? 0 : format->type->operands;
    for (size_t i = 0; i < format->checks.count; i++) {
        used |= format->checks.items[i].formula->operands;
    }
    for (size_t i = 0; i < format->flows.count; i++) {
        used |=
            format->flows.items[i].address->operands | format->flows.items[i].condition->operands;
    }
    for (size_t i = 0; i < format->fields.count; i++) {
        used |= format->fields.items[i].value->operands;
    }
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        for (size_t j = 0; j < item->tests.count && item->operand <= GAGE_OPERAND_LIMIT; j++) {
            used |= item->tests.items[j]->condition->operands | 1U << item->operand;
        }
    }
    if (format->operands > GAGE_OPERAND_LIMIT) {
        return diag_fail(reader->diag, format->place, "an instruction has at most %d operands",
                         GAGE_OPERAND_LIMIT);
    }
    const uint32_t missing = used >> format->operands >> 1;
    if (missing != 0) {
        return diag_fail(reader->diag, format->place, "this uses operand %u, and has only %u",
                         format->operands + gage_first_operand(missing << 1), format->operands);
    }
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        if (item->operand != 0 && (used >> item->operand & 1) == 0 &&
            reader->assigned[item->operand] == NULL &&
            (item->kind == GAGE_ITEM_EXPRESSION || item->group->members.count > 1)) {
            diag_warning(reader->diag, format->place, "nothing here uses V%u", item->operand);
        }
    }
    return true;
}

/* The group that alone decides the field; NULL for a constant, or if more does. */
static const GageGroup *deciding_group(const GageReader *reader, const GageField *field) {
    const GageFormat *format = reader->format;
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        if (item->kind == GAGE_ITEM_GROUP && item->tests.count == 0 &&
            field->value->operands == 1U << item->operand) {
            return item->group;
        }
    }
    return field->value->operands == 1 ? reader->heads : NULL;
}

static void check_field(const GageReader *reader, const GageField *field) {
    const GageGroup *group = deciding_group(reader, field);
    const GageRange range = gage_field_range(field);
    if (field->value->mentions_counter || field->kind == GAGE_IN_PAGE ||
        (group == NULL && field->value->operands != 0)) {
        return;
    }
    for (size_t i = 0; i < (group == NULL ? 1 : group->members.count); i++) {
        GageContext context = {0};
        context.operands[gage_first_operand(field->value->operands)] = (GageOperand){
            .value = value_absolute(group == NULL ? 0 : group->members.items[i].value),
            .mode = GAGE_MODE_ABSOLUTE};
        const int64_t value = gage_compute(field->value, &context);
        if (value < range.lowest || value > range.highest) {
            diag_error(reader->diag, reader->format->place,
                       "%s%sthe field of %u bits at bit %u gets %" PRId64 ", which does not fit",
                       group == NULL ? "" : group->members.items[i].name,
                       group == NULL ? "" : " cannot be assembled: ", field->bits, field->offset,
                       value);
            return;
        }
    }
}

void gage_check_format(const GageReader *reader) {
    const GageFormat *format = reader->format;
    const bool good = check_operands(reader, format);
    for (size_t i = 0; good && i < format->fields.count; i++) {
        check_field(reader, &format->fields.items[i]);
    }
}

/* Some of a format's items. */
typedef struct Form {
    const GageItem *items;
    size_t count;
} Form;

static bool is_text(const GageItem *item, const char *text) {
    return item->kind == GAGE_ITEM_TEXT && strcmp(item->text, text) == 0;
}

/* Whether an expression could be written like this item. */
static bool looks_like_term(const Gage *gage, const GageItem *item) {
    return item->kind == GAGE_ITEM_EXPRESSION ||
           (item->kind == GAGE_ITEM_GROUP && !item->group->reserved) ||
           (item->kind == GAGE_ITEM_TEXT && ascii_digit_value(item->text[0]) < 36 &&
            table_find(&gage->reserved, span_of(item->text)) == NULL);
}

/* How many of the later form's items the earlier item takes; 0 if it cannot. It appends an example.
 * Quoted text before a group that has it is a special case, and no ambiguity. */
static size_t overlap(const Gage *gage, const GageItem *item, Form later, Buffer *example) {
    const GageItem *other = later.items;
    if (item->kind == GAGE_ITEM_EXPRESSION) {
        const bool bracketed = later.count >= 3 && is_text(other, "(") &&
                               looks_like_term(gage, other + 1) && is_text(other + 2, ")");
        buffer_append_text(example, bracketed ? "(value)" : "value");
        return bracketed ? 3 : looks_like_term(gage, other);
    }
    for (size_t i = 0; item->kind == GAGE_ITEM_GROUP && i < item->group->members.count; i++) {
        const char *name = item->group->members.items[i].name;
        if (is_text(other, name) ||
            (other->kind == GAGE_ITEM_GROUP && gage_member(other->group, span_of(name)) != NULL)) {
            buffer_append_text(example, name);
            return 1;
        }
    }
    buffer_append_text(example, item->kind == GAGE_ITEM_TEXT ? item->text : " ");
    return item->kind == GAGE_ITEM_TEXT
               ? is_text(other, item->text)
               : item->kind == GAGE_ITEM_BLANK && other->kind == item->kind;
}

static bool forms_overlap(const Gage *gage, Form earlier, Form later, Buffer *example) {
    example->size = 0;
    for (size_t i = 0; i < earlier.count; i++) {
        const size_t taken =
            later.count == 0 ? 0 : overlap(gage, &earlier.items[i], later, example);
        if (taken == 0) {
            return false;
        }
        later = (Form){later.items + taken, later.count - taken};
    }
    return later.count == 0 || (gage_has(gage, GAGE_REMARKS) &&
                                (earlier.count == 0 || later.items->kind == GAGE_ITEM_BLANK));
}

static bool can_pass_on(const GageFormat *format) {
    for (size_t i = 0; i < format->items.count; i++) {
        for (size_t j = 0; j < format->items.items[i].tests.count; j++) {
            if (format->items.items[i].tests.items[j]->message == NULL) {
                return true;
            }
        }
    }
    return false;
}

static Form form_of(const GageFormat *format, bool whole) {
    return (Form){format->items.items, whole ? format->items.count : format->needed_items};
}

bool gage_check_ambiguity(const GageReader *reader, const GageMnemonic *mnemonic,
                          const GageChoice *choice) {
    const GageFormat *format = choice->format;
    Buffer example = buffer_make(reader->arena);
    if (mnemonic->choices.count == CHOICE_LIMIT) {
        return diag_fail(reader->diag, format->place, "%s has more than %d formats",
                         choice->mnemonic, CHOICE_LIMIT);
    }
    for (size_t i = 0; i < mnemonic->choices.count; i++) {
        const GageFormat *earlier = mnemonic->choices.items[i].format;
        if (can_pass_on(earlier) && earlier->items.count < format->items.count &&
            forms_overlap(reader->gage, form_of(earlier, true), form_of(format, true), &example)) {
            diag_warning(
                reader->diag, format->place,
                "an earlier format takes '%s %s' too, if it passes its TEST1; put this one first",
                choice->mnemonic, buffer_text(&example));
        }
        for (uint32_t wholes = 0; wholes < 4 && !can_pass_on(earlier); wholes++) {
            if (forms_overlap(reader->gage, form_of(earlier, wholes & 1),
                              form_of(format, wholes & 2), &example)) {
                diag_error(reader->diag, format->place,
                           "this is ambiguous: an earlier format also takes '%s%s%s'",
                           choice->mnemonic, example.size == 0 ? "" : " ", buffer_text(&example));
                diag_note(reader->diag, earlier->place,
                          "put the more particular form first; if only values tell them apart, "
                          "give this one a TEST1");
                return false;
            }
        }
    }
    return true;
}
