#include "asm8x300/form_words.h"

#include "asm8x300/forms.h"

/* Whether one of the instruction's forms has the word, as in LDA TABLE,X. */
static bool is_in_form(const GageMnemonic *mnemonic, Span word) {
    for (size_t i = 0; mnemonic != NULL && i < mnemonic->choices.count; i++) {
        const GageFormat *format = mnemonic->choices.items[i].format;
        for (size_t j = 0; j < format->items.count; j++) {
            const GageItem *item = &format->items.items[j];
            if ((item->kind == GAGE_ITEM_TEXT && span_equals_any_case(word, item->text)) ||
                (item->kind == GAGE_ITEM_GROUP && gage_member(item->group, word) != NULL)) {
                return true;
            }
        }
    }
    return false;
}

/* Whether the first form that the operands fit has an expression there. If none does, a word after
 * a comma is likely the form's own. */
static bool is_in_expression(Assembly *assembly, const GageMnemonic *mnemonic, Span word) {
    for (size_t i = 0; i < mnemonic->choices.count; i++) {
        const GageFormat *format = mnemonic->choices.items[i].format;
        GageContext context;
        Fitting fitting = {0};
        Misfit misfit;
        if (!forms_fit(assembly, format, &context, &fitting, &misfit)) {
            continue;
        }
        bool found = false;
        for (size_t j = 0; j < format->items.count; j++) {
            const GageItem *item = &format->items.items[j];
            const GageOperand *operand = &context.operands[item->operand];
            found |= item->operand != 0 &&
                     (item->kind == GAGE_ITEM_EXPRESSION || operand->numbered) &&
                     word.text >= operand->text.text &&
                     word.text < operand->text.text + operand->text.length;
        }
        return found;
    }
    return word.text[-1] != ',';
}

bool form_words_has(Assembly *assembly, const GageMnemonic *mnemonic, Span word, bool defined) {
    return is_in_form(mnemonic, word) && (!defined || !is_in_expression(assembly, mnemonic, word));
}
