#include "asm8x300/forms.h"

#include <string.h>

#include "asm8x300/words.h"

enum {
    LISTED_MEMBERS = 24,
    LISTED_FORMS = 10,
};

/* Where a format has failed to fit. */
typedef struct Misfit {
    const char *at;
    const GageItem *item; /* NULL if the operands go on too long */
} Misfit;

/* A name may be an alias. A member with marks in it is found by its text, the longest first. */
static size_t fit_group(Assembly *assembly, const GageGroup *group, Span rest,
                        GageOperand *operand) {
    size_t length = words_name(rest);
    const GageName *found =
        length == 0 ? NULL
                    : gage_member(group, x300_assembly_resolve_alias(assembly,
                                                                     span_slice(rest, 0, length)));
    length = found == NULL ? 0 : length;
    for (size_t i = 0; group->has_marks && i < group->members.count; i++) {
        const GageName *member = &group->members.items[i];
        const size_t its_length = strlen(member->name);
        if (its_length > MAXIMUM(length, words_name(rest)) &&
            span_equals_any_case(span_slice(rest, 0, its_length), member->name)) {
            found = member;
            length = its_length;
        }
    }
    operand->value = value_absolute(found == NULL ? 0 : found->value);
    return length;
}

/* The characters that the item takes; 0 if it does not fit. */
static size_t fit_item(Assembly *assembly, const GageItem *item, Span rest, GageOperand *operand) {
    if (item->kind == GAGE_ITEM_TEXT) {
        const size_t length = strlen(item->text);
        return span_equals_any_case(span_slice(rest, 0, length), item->text) ? length : 0;
    }
    if (item->kind == GAGE_ITEM_BLANK) {
        return words_blanks(rest);
    }
    const size_t length = item->kind == GAGE_ITEM_GROUP
                              ? fit_group(assembly, item->group, rest, operand)
                              : x300_expression_length(assembly, rest);
    operand->text = (Span){rest.text, length};
    return length;
}

static bool is_over(const Gage *gage, const GageFormat *format, Span rest) {
    return rest.length == 0 || (gage_has(gage, GAGE_REMARKS) &&
                                (ascii_is_blank(rest.text[0]) || format->items.count == 0));
}

static bool fit(Assembly *assembly, const GageFormat *format, GageContext *context,
                Misfit *misfit) {
    const Gage *gage = assembly->gage;
    Span rest = assembly->statement.operands;
    bool left_out = false;
    bool after_comma = false;
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        GageOperand *operand = &context->operands[item->operand];
        left_out |= i == format->needed_items && rest.length == 0;
        if (item->kind != GAGE_ITEM_BLANK &&
            (gage_has(gage, GAGE_BLANKS) || (after_comma && !gage_has(gage, GAGE_REMARKS)))) {
            rest = span_slice(rest, words_blanks(rest), SIZE_MAX);
        }
        if (item->operand != 0) {
            *operand = (GageOperand){value_absolute(item->usual == NULL ? 0 : item->usual->value),
                                     GAGE_MODE_ABSOLUTE,
                                     0,
                                     {rest.text, 0}};
        }
        const size_t length = left_out ? 0 : fit_item(assembly, item, rest, operand);
        if (length == 0 && !left_out) {
            *misfit = (Misfit){rest.text, item};
            return false;
        }
        after_comma = item->kind == GAGE_ITEM_TEXT && item->text[0] == ',';
        rest = span_slice(rest, length, SIZE_MAX);
    }
    *misfit = (Misfit){rest.text + words_blanks(rest), NULL};
    return is_over(gage, format, rest);
}

bool forms_fit(Assembly *assembly, const GageFormat *format, GageContext *context) {
    Misfit misfit;
    return fit(assembly, format, context, &misfit);
}

static const char *describe_form(Arena *arena, const GageFormat *format) {
    Buffer text = buffer_make(arena);
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        buffer_append_text(&text, item->kind == GAGE_ITEM_BLANK ? " " : "");
        buffer_append_text(&text, i == format->needed_items ? "[" : "");
        buffer_append_text(&text, item->kind == GAGE_ITEM_TEXT    ? item->text
                                  : item->kind == GAGE_ITEM_GROUP ? item->group->name
                                  : item->kind == GAGE_ITEM_BLANK ? ""
                                  : item->group != NULL           ? item->group->name
                                                                  : "value");
    }
    buffer_append_text(&text, format->needed_items < format->items.count ? "]" : "");
    return format->items.count == 0 ? "nothing" : buffer_text(&text);
}

static void report_forms(Assembly *assembly, const GageMnemonic *mnemonic, Span part) {
    Buffer text = buffer_make(&assembly->scratch);
    const char *forms[LISTED_FORMS];
    size_t count = 0;
    for (size_t i = 0; i < mnemonic->choices.count && count < LISTED_FORMS; i++) {
        forms[count] = describe_form(&assembly->scratch, mnemonic->choices.items[i].format);
        size_t same = 0;
        while (strcmp(forms[same], forms[count]) != 0) {
            same++;
        }
        if (same == count) {
            buffer_printf(&text, "%s%s", count == 0 ? "" : " or ", forms[count]);
            count++;
        }
    }
    x300_assembly_error(assembly, part, "%.*s takes %s", SPAN_PRINTF(assembly->statement.operation),
                        buffer_text(&text));
}

static bool wants_group(Misfit misfit) {
    return misfit.item != NULL && misfit.item->kind == GAGE_ITEM_GROUP;
}

void forms_report(Assembly *assembly, const GageMnemonic *mnemonic) {
    const Span operands = assembly->statement.operands;
    Misfit furthest = {operands.text, NULL};
    if (assembly->diag->muted) {
        assembly->failures++;
        return;
    }
    for (size_t i = 0; i < mnemonic->choices.count; i++) {
        GageContext context;
        Misfit misfit;
        fit(assembly, mnemonic->choices.items[i].format, &context, &misfit);
        furthest = misfit.at > furthest.at || (misfit.at == furthest.at && wants_group(misfit))
                       ? misfit
                       : furthest;
    }
    const Span rest = span_slice(operands, (size_t)(furthest.at - operands.text), SIZE_MAX);
    const Span part = span_slice(rest, 0, MAXIMUM(words_name(rest), 1));
    if (!wants_group(furthest) || words_name(rest) == 0) {
        report_forms(assembly, mnemonic, part);
        return;
    }
    const GageGroup *group = furthest.item->group;
    Buffer text = buffer_make(&assembly->scratch);
    for (size_t i = 0; i < MINIMUM(group->members.count, LISTED_MEMBERS); i++) {
        buffer_printf(&text, " %s", group->members.items[i].name);
    }
    x300_assembly_error(assembly, part, "one of %s is needed here:%s%s", group->name,
                        buffer_text(&text), group->members.count > LISTED_MEMBERS ? " ..." : "");
}
