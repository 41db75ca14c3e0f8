#include "asm8x300/match.h"

#include "asm8x300/forms.h"
#include "asm8x300/listing.h"
#include "asm8x300/misfit.h"
#include "asm8x300/names.h"
#include "asm8x300/sections.h"

enum {
    FREE_PASSES = 8, /* after these, an instruction no longer shrinks if it can help it */
};

/* Tells whether an expression stands for a member of a group. */
static bool evaluate_operands(Assembly *assembly, const GageFormat *format, GageContext *context) {
    bool numbered = false;
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        GageOperand *operand = &context->operands[item->operand];
        if (item->kind == GAGE_ITEM_EXPRESSION || (item->operand != 0 && operand->numbered)) {
            x300_expression_operand(assembly, operand);
            numbered |= operand->numbered;
        }
    }
    return numbered;
}

static bool is_member_number(const GageGroup *group, const GageOperand *operand) {
    const int64_t number = operand->has_type ? operand->type : operand->value.number;
    for (size_t i = 0; operand->mode == GAGE_MODE_ABSOLUTE && i < group->members.count; i++) {
        if (group->members.items[i].value == number && number == operand->value.number) {
            return true;
        }
    }
    return false;
}

/* Applies the TEST1s, or the TEST2s, which report. Returns whether all pass. */
static bool apply_tests(Assembly *assembly, const GageFormat *format, GageContext *context,
                        bool rejecting) {
    bool passed = true;
    uint32_t in_error = rejecting ? gage_operands_in_error(context, format->operands) : 0;
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        if (item->operand == 0) {
            continue;
        }
        GageOperand *operand = &context->operands[item->operand];
        context->tested = item->operand;
        if (item->kind == GAGE_ITEM_GROUP && operand->numbered) {
            passed &= is_member_number(item->group, operand);
        }
        for (size_t j = 0; j < item->tests.count; j++) {
            const GageTest *test = item->tests.items[j];
            const uint32_t concerned = test->condition->operands | 1U << item->operand;
            const char *message = NULL;
            if ((test->message != NULL) != rejecting || (in_error & concerned) != 0 ||
                gage_passes(test, context, &message)) {
                continue;
            }
            passed = false;
            if (rejecting) {
                x300_assembly_error(assembly, operand->text, "%s", message);
                operand->mode = GAGE_MODE_IN_ERROR;
                in_error |= 1U << item->operand;
            }
        }
    }
    return passed;
}

/* A statement that only serves the target's macros would mean nothing to the user. */
static Place place_of_warning(const Assembly *assembly, Span text) {
    return span_equals(span_slice(assembly->statement.operation, 0, 2), "__")
               ? place_in_file(assembly->place.file, PLACE_LINE, assembly->place.number)
               : place_of_part(assembly->place, text);
}

/* The message points at the first operand that it concerns. */
static void report_check(Assembly *assembly, const GageCheck *check, const GageContext *context) {
    const Span text = context->operands[gage_first_operand(check->formula->operands)].text;
    if (check->kind == GAGE_CHECK_ERROR) {
        x300_assembly_error(assembly, text, "%s", check->message);
    } else {
        diag_warning(assembly->diag, place_of_warning(assembly, text), "%s", check->message);
    }
}

/* The calls of WARNING, ERROR and MEMO. */
static void apply_checks(Assembly *assembly, const GageFormat *format, GageContext *context) {
    for (size_t i = 0; i < format->checks.count; i++) {
        const GageCheck *check = &format->checks.items[i];
        context->memo = assembly->memo;
        const int64_t number = gage_compute(check->formula, context);
        if (check->kind == GAGE_CHECK_MEMO) {
            assembly->memo = number;
        } else if (number != 0) {
            report_check(assembly, check, context);
        }
    }
    context->memo = 0;
}

/* Whether it passes its TEST1s. Messages are muted, as another format may take the operands. */
static bool passes(Assembly *assembly, const GageChoice *choice, GageContext *context) {
    const bool muted = assembly->diag->muted;
    const size_t failures = assembly->failures;
    context->operands[0] = (GageOperand){.mode = GAGE_MODE_ABSOLUTE};
    context->operands[0].value.number = choice->value;
    context->operands[0].text = assembly->statement.operation;
    assembly->diag->muted = true;
    const bool numbered = evaluate_operands(assembly, choice->format, context);
    assembly->diag->muted = muted;
    assembly->failures = failures;
    return (!numbered && !choice->format->has_test1) ||
           apply_tests(assembly, choice->format, context, false);
}

/* The first that suits and has at least `shortest` words, else the first that suits. If none does,
 * *fitting is one whose form fits, or NULL. */
static const GageFormat *choose(Assembly *assembly, const GageMnemonic *mnemonic, uint32_t shortest,
                                GageContext *context, const GageFormat **fitting) {
    const GageChoice *first = NULL;
    Misfit misfit;
    Fitting memory = {0};
    for (size_t i = 0; i < mnemonic->choices.count; i++) {
        const GageChoice *choice = &mnemonic->choices.items[i];
        if (!forms_fit(assembly, choice->format, context, &memory, &misfit)) {
            continue;
        }
        *fitting = choice->format;
        if (passes(assembly, choice, context)) {
            if (choice->format->words >= shortest) {
                return choice->format;
            }
            first = first == NULL ? choice : first;
        }
    }
    if (first == NULL) {
        return NULL;
    }
    forms_fit(assembly, first->format, context, &memory, &misfit);
    passes(assembly, first, context);
    return first->format;
}

/* NULL if there is none, which is reported. */
static const GageFormat *match(Assembly *assembly, const GageMnemonic *mnemonic, uint32_t shortest,
                               GageContext *context) {
    const GageFormat *fitting = NULL;
    const size_t failures = assembly->failures;
    context->counter = x300_sections_here(assembly);
    context->section = x300_sections_number(assembly);
    context->memo = 0;
    const GageFormat *format = choose(assembly, mnemonic, shortest, context, &fitting);
    if (fitting == NULL) {
        misfit_report(assembly, mnemonic);
    } else if (format == NULL) {
        forms_fit(assembly, fitting, context, &(Fitting){0}, &(Misfit){0});
        evaluate_operands(assembly, fitting, context);
        if (assembly->failures == failures) {
            x300_assembly_error(assembly, assembly->statement.operands,
                                "no format of %.*s takes these values",
                                SPAN_PRINTF(assembly->statement.operation));
        }
    } else {
        if (gage_operands_in_error(context, format->operands) != 0) {
            evaluate_operands(assembly, format, context);
        }
        if (format->has_test2) {
            apply_tests(assembly, format, context, true);
        }
    }
    return format;
}

static void give_label_value(Assembly *assembly, const GageFormat *format,
                             const GageContext *context) {
    bool lost = false;
    const Value value = gage_evaluate(format->label, context, &lost);
    if (lost) {
        x300_assembly_error(assembly, assembly->statement.operands,
                            "this must be absolute, and is relocatable");
    }
    if (x300_assembly_has_label(assembly) &&
        (gage_operands_in_error(context, format->operands) == 0 || assembly->final_pass)) {
        Symbol *symbol = x300_assembly_define(assembly, assembly->statement.label, value, 0);
        if (symbol != NULL && format->type != NULL) {
            names_set_type(assembly, symbol, gage_compute(format->type, context));
        }
        x300_listing_value(assembly, &value);
    }
}

INLINES_ITS_CALLS void match_assemble(Assembly *assembly, const GageMnemonic *mnemonic) {
    const GageFormat *usual = mnemonic->choices.items[0].format;
    const size_t ordinal = assembly->instructions++;
    if (ordinal == assembly->lengths.count) {
        VECTOR_PUSH(assembly->arena, &assembly->lengths, 0);
    }
    uint16_t *length = &assembly->lengths.items[ordinal];
    if (usual->label == NULL) {
        x300_assembly_define_label(assembly);
    }
    if (!assembly->final_pass && mnemonic->only_takes_room) {
        *length = (uint16_t)usual->words;
        for (uint32_t i = 0; i < usual->words; i++) {
            x300_sections_emit(assembly, 0, ' ', true);
        }
        return;
    }
    const size_t failures = assembly->failures;
    GageContext context;
    const GageFormat *format =
        match(assembly, mnemonic, assembly->pass < FREE_PASSES ? 0 : *length, &context);
    if (format == NULL) {
        x300_sections_move(assembly, x300_sections_current(assembly)->location + usual->words,
                           assembly->statement.operation);
        return;
    }
    if (format->words != *length) {
        assembly->resized = place_of_part(assembly->place, assembly->statement.operation);
        *length = (uint16_t)format->words;
    }
    if (format->label != NULL) {
        give_label_value(assembly, format, &context);
    }
    Code code;
    generate_instruction(assembly, format, &context, &code);
    if (assembly->final_pass && assembly->failures == failures) {
        apply_checks(assembly, format, &context);
    }
    generate_emit(assembly, &code);
}

bool match_try(Assembly *assembly, const GageMnemonic *mnemonic, Code *code) {
    const size_t failures = assembly->failures;
    GageContext context;
    const GageFormat *format = match(assembly, mnemonic, 0, &context);
    if (format != NULL) {
        generate_instruction(assembly, format, &context, code);
    }
    return format != NULL && assembly->failures == failures;
}
