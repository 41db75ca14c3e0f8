#include "lib/isa/gage.h"

static ALWAYS_INLINE int64_t calculate(GageOperation operation, int64_t left, int64_t right) {
    const uint32_t places = (uint32_t)MINIMUM((uint64_t)right, 63);
    switch (operation) {
    case GAGE_ADD:
        return (int64_t)((uint64_t)left + (uint64_t)right);
    case GAGE_SUBTRACT:
        return (int64_t)((uint64_t)left - (uint64_t)right);
    case GAGE_MULTIPLY:
        return (int64_t)((uint64_t)left * (uint64_t)right);
    case GAGE_DIVIDE:
        return right == 0 ? 0 : right == -1 ? (int64_t)(0 - (uint64_t)left) : left / right;
    case GAGE_REMAINDER:
        return right == 0 || right == -1 ? 0 : left % right;
    case GAGE_EXCLUSIVE_OR:
        return left ^ right;
    case GAGE_AND:
        return left & right;
    case GAGE_OR:
        return left | right;
    case GAGE_SHIFT_LEFT:
        return (int64_t)((uint64_t)left << places);
    case GAGE_SHIFT_RIGHT:
        return left < 0 ? ~(~left >> places) : left >> places;
    case GAGE_EQUAL:
        return left == right;
    case GAGE_UNEQUAL:
        return left != right;
    case GAGE_LESS:
        return left < right;
    case GAGE_NOT_GREATER:
        return left <= right;
    case GAGE_BOTH:
        return left != 0 && right != 0;
    default:
        return left != 0 || right != 0;
    }
}

int64_t gage_calculate(GageOperation operation, int64_t left, int64_t right) {
    return calculate(operation, left, right);
}

static Value combine(const GageFormula *formula, const GageContext *context, bool *lost) {
    Value left = gage_evaluate(formula->left, context, lost);
    Value right = gage_evaluate(formula->right, context, lost);
    if (formula->operation == GAGE_ADD || formula->operation == GAGE_SUBTRACT) {
        right = formula->operation == GAGE_ADD ? right : value_negate(right);
        *lost |= !value_add(&left, &right);
        return left;
    }
    *lost |= !value_is_absolute(&left) || !value_is_absolute(&right);
    return value_absolute(gage_calculate(formula->operation, left.number, right.number));
}

static const GageOperand *operand_of(const GageFormula *formula, const GageContext *context) {
    return &context->operands[formula->number < 0 ? context->tested : formula->number];
}

static Value value_of(const GageOperand *operand, bool *lost) {
    if (gage_is_whole(operand->part)) {
        return operand->value;
    }
    *lost = true;
    return value_absolute(gage_part_of(operand->part, operand->value.number));
}

static int64_t number_of(const GageOperand *operand) {
    return LIKELY(gage_is_whole(operand->part))
               ? operand->value.number
               : gage_part_of(operand->part, operand->value.number);
}

static NEVER_INLINE int64_t compute_leaf(const GageFormula *formula, const GageContext *context) {
    if (formula->operation == GAGE_MODE) {
        return operand_of(formula, context)->mode;
    }
    if (formula->operation == GAGE_TYPED) {
        const GageOperand *operand = operand_of(formula, context);
        return operand->has_type ? operand->type : number_of(operand);
    }
    bool lost = false;
    return gage_evaluate(formula, context, &lost).number;
}

static int64_t compute_operator(const GageFormula *formula, const GageContext *context);

/* Most sides of an operator are numbers or values, and need no call. */
static ALWAYS_INLINE int64_t compute(const GageFormula *formula, const GageContext *context) {
    return formula->operation == GAGE_NUMBER  ? formula->number
           : formula->operation == GAGE_VALUE ? number_of(operand_of(formula, context))
           : formula->operation < GAGE_ADD    ? compute_leaf(formula, context)
                                              : compute_operator(formula, context);
}

static int64_t compute_operator(const GageFormula *formula, const GageContext *context) {
    const GageOperation operation = formula->operation;
    const int64_t left = compute(formula->left, context);
    if (operation == (left == 0 ? GAGE_BOTH : GAGE_EITHER)) {
        return left != 0;
    }
    return calculate(operation, left, compute(formula->right, context));
}

int64_t gage_compute(const GageFormula *formula, const GageContext *context) {
    return compute(formula, context);
}

bool gage_reduce(const GageFormula *formula, const GageContext *context, GageQuantity *result) {
    if (formula->operation == GAGE_VALUE) {
        const GageOperand *operand = operand_of(formula, context);
        *result = (GageQuantity){operand->value, operand->part};
        return true;
    }
    if (formula->operation < GAGE_ADD) {
        bool lost = false;
        *result = (GageQuantity){.value = gage_evaluate(formula, context, &lost)};
        return !lost;
    }
    GageQuantity right;
    return gage_reduce(formula->left, context, result) &&
           gage_reduce(formula->right, context, &right) &&
           gage_combine(result, formula->operation, &right);
}

Value gage_evaluate(const GageFormula *formula, const GageContext *context, bool *lost) {
    switch (formula->operation) {
    case GAGE_NUMBER:
        return value_absolute(formula->number);
    case GAGE_VALUE:
        return value_of(operand_of(formula, context), lost);
    case GAGE_TYPED:
        return operand_of(formula, context)->has_type
                   ? value_absolute(operand_of(formula, context)->type)
                   : value_of(operand_of(formula, context), lost);
    case GAGE_DEFINED_ABOVE:
        return value_absolute(!operand_of(formula, context)->ahead);
    case GAGE_MEMO:
        return value_absolute(context->memo);
    case GAGE_MODE:
        return value_absolute(operand_of(formula, context)->mode);
    case GAGE_SECTION:
        return value_absolute(operand_of(formula, context)->section);
    case GAGE_COUNTER:
        return context->counter;
    case GAGE_CURRENT_SECTION:
        return value_absolute(context->section);
    case GAGE_IS_ABSOLUTE:
        return value_absolute(value_is_absolute(&context->counter));
    default:
        return combine(formula, context, lost);
    }
}
