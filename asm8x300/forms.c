#include "asm8x300/forms.h"

#include <string.h>

#include "asm8x300/words.h"

static bool allows_blanks(const Gage *gage, bool after_comma) {
    return gage_has(gage, GAGE_BLANKS) || (after_comma && !gage_has(gage, GAGE_REMARKS));
}

/* Blanks may stand around its marks as they may around a format's own. */
static size_t fit_marked(const Gage *gage, const char *name, Span rest) {
    size_t length = 0;
    for (const char *c = name; *c != '\0'; c++) {
        if (c > name && !ascii_is_blank(*c) && !(words_is_plain(c[-1]) && words_is_plain(*c)) &&
            allows_blanks(gage, c[-1] == ',')) {
            length += words_blanks(span_slice(rest, length, SIZE_MAX));
        }
        if (length == rest.length || ascii_upper(rest.text[length++]) != *c) {
            return 0;
        }
    }
    return length;
}

static size_t fit_expression(Assembly *assembly, Span rest, Span *known) {
    if (known->text != rest.text) {
        *known = (Span){rest.text, x300_expression_length(assembly, rest)};
    }
    return known->length;
}

/* A name may be an alias. A member with marks in it is found by its text, the longest first. */
static size_t fit_group(Assembly *assembly, const GageGroup *group, Span rest,
                        GageOperand *operand) {
    const size_t name = words_name(assembly->gage, rest);
    const GageName *found =
        name == 0
            ? NULL
            : gage_member(group, x300_assembly_resolve_alias(assembly, span_slice(rest, 0, name)));
    size_t length = found == NULL ? 0 : name;
    for (size_t i = 0; group->has_marks && i < group->members.count; i++) {
        const size_t its_length = fit_marked(assembly->gage, group->members.items[i].name, rest);
        if (its_length > MAXIMUM(length, name)) {
            found = &group->members.items[i];
            length = its_length;
        }
    }
    operand->value.number = found == NULL ? 0 : found->value;
    operand->numbered =
        found == NULL && group->reserved && gage_has(assembly->gage, GAGE_BY_NUMBER);
    return length;
}

static bool is_in_parentheses(const Gage *gage, Span text) {
    return text.length > 0 && text.text[0] == '(' &&
           words_before(gage, span_slice(text, 1, SIZE_MAX), ")", true) + 2 == text.length;
}

/* The characters that the item takes; 0 if it does not fit. It `opens` an operand if it is the
 * first, or follows a comma or a blank. */
static size_t fit_item(Assembly *assembly, const GageItem *item, Span rest, bool opens,
                       GageOperand *operand, Fitting *fitting) {
    const Gage *gage = assembly->gage;
    if (item->kind == GAGE_ITEM_TEXT) {
        size_t length = 0;
        while (length < rest.length && item->text[length] != '\0' &&
               (rest.text[length] == item->text[length] ||
                ascii_upper(rest.text[length]) == ascii_upper(item->text[length]))) {
            length++;
        }
        if (item->text[length] == '\0') {
            return length;
        }
        return item->text[0] == ',' && gage_has(gage, GAGE_OF_THESIS) ? words_blanks(rest) : 0;
    }
    if (item->kind == GAGE_ITEM_BLANK) {
        return words_blanks(rest);
    }
    const bool is_group = item->kind == GAGE_ITEM_GROUP;
    operand->text.length = is_group ? fit_group(assembly, item->group, rest, operand) : 0;
    if (!is_group || operand->numbered) {
        operand->text.length =
            fit_expression(assembly, rest, &fitting->expressions[item->operand % FITTING_KEPT]);
    }
    const bool indirect = item->kind == GAGE_ITEM_EXPRESSION && opens &&
                          gage_has(gage, GAGE_INDIRECT) && is_in_parentheses(gage, operand->text);
    return indirect ? 0 : operand->text.length;
}

static bool is_over(const Gage *gage, const GageFormat *format, Span rest) {
    return rest.length == 0 || (gage_has(gage, GAGE_REMARKS) &&
                                (ascii_is_blank(rest.text[0]) || format->items.count == 0));
}

INLINES_ITS_CALLS bool forms_fit(Assembly *assembly, const GageFormat *format, GageContext *context,
                                 Fitting *fitting, Misfit *misfit) {
    const Gage *gage = assembly->gage;
    Span rest = assembly->statement.operands;
    bool left_out = false;
    bool after_comma = false;
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        GageOperand *operand = &context->operands[item->operand];
        if (rest.length == 0) {
            left_out |= i == format->needed_items;
        } else if (ascii_is_blank(rest.text[0]) && item->kind != GAGE_ITEM_BLANK &&
                   allows_blanks(gage, after_comma)) {
            rest = span_slice(rest, words_blanks(rest), SIZE_MAX);
        }
        if (item->operand != 0) {
            *operand = (GageOperand){.mode = GAGE_MODE_ABSOLUTE};
            operand->value.number = item->usual == NULL ? 0 : item->usual->value;
            operand->text.text = rest.text;
        }
        if (left_out) {
            continue;
        }
        const bool opens = i == 0 || after_comma || item[-1].kind == GAGE_ITEM_BLANK;
        const size_t length = fit_item(assembly, item, rest, opens, operand, fitting);
        if (length == 0) {
            *misfit = (Misfit){rest.text, item};
            return false;
        }
        after_comma = item->kind == GAGE_ITEM_TEXT && item->text[0] == ',';
        rest = (Span){rest.text + length, rest.length - length};
    }
    *misfit = (Misfit){rest.text + words_blanks(rest), NULL};
    return is_over(gage, format, rest);
}
