#include "sim/debug/formula.h"

enum {
    NUMBER_BITS = 64,
};

static const char *locate(const Machine *machine, uint64_t address, uint32_t words, Value *value) {
    if (address + words > machine->storage_size) {
        return "this lies past the end of storage";
    }
    value->has_cell = true;
    value->cell = cells_of_storage(machine, (uint32_t)address, words);
    return NULL;
}

/* A word that is too short for an address has no sign, and any other may have flags on top. */
static const char *address_in(const Formula *expression, const Machine *machine,
                              uint64_t *address) {
    Value value;
    int64_t number = 0;
    const char *problem = formula_value(expression, machine, &value);
    value.type = value.type == VALUE_SIGNED ? VALUE_UNSIGNED : value.type;
    if (problem == NULL && !values_number(machine, &value, &number)) {
        problem = "this is no address";
    }
    *address = (uint64_t)number % OBJECT_ADDRESS_LIMIT;
    if (value.has_cell && value.cell.bits == machine->type->word_bits &&
        machine->type->extend_pointer != NULL) {
        *address = machine->type->extend_pointer(machine, (uint32_t)*address);
    }
    return problem;
}

static const char *reform(const Formula *expression, const Machine *machine, Value *value) {
    const uint32_t words = expression->value.cell.words;
    const char *problem = formula_value(expression->left, machine, value);
    value->type = expression->value.type;
    if (problem != NULL || words == 0) {
        return problem;
    }
    return value->has_cell && value->cell.words > 0
               ? locate(machine, value->cell.index, words, value)
               : "only storage can be given a length";
}

static int64_t calculate(Operation operation, int64_t left, int64_t right) {
    const uint64_t a = (uint64_t)left;
    const uint64_t b = (uint64_t)right;
    const bool divides = right != 0 && right != -1;
    const uint64_t results[] = {
        [OPERATION_NEGATE] = 0 - a,
        [OPERATION_INVERT] = ~a,
        [OPERATION_NOT] = a == 0,
        [OPERATION_MULTIPLY] = a * b,
        [OPERATION_DIVIDE] = divides ? (uint64_t)(left / right) : 0 - a,
        [OPERATION_REMAINDER] = divides ? (uint64_t)(left % right) : 0,
        [OPERATION_ADD] = a + b,
        [OPERATION_SUBTRACT] = a - b,
        [OPERATION_LEFT] = b < NUMBER_BITS ? a << b : 0,
        [OPERATION_RIGHT] = (uint64_t)(left >> MINIMUM(b, NUMBER_BITS - 1)),
        [OPERATION_AND] = a & b,
        [OPERATION_XOR] = a ^ b,
        [OPERATION_OR] = a | b,
        [OPERATION_LESS] =
            left<right, [OPERATION_AT_MOST] = left <= right, [OPERATION_GREATER] = left> right,
        [OPERATION_AT_LEAST] = left >= right,
        [OPERATION_EQUAL] = a == b,
        [OPERATION_UNEQUAL] = a != b,
        [OPERATION_BOTH] = a != 0 && b != 0,
        [OPERATION_EITHER] = a != 0 || b != 0,
    };
    return (int64_t)results[operation];
}

static const char *number_in(const Machine *machine, const Value *value, int64_t *number) {
    return values_number(machine, value, number) ? NULL
           : value->type == VALUE_PACKED || value->type == VALUE_ZONED
               ? "this is no valid decimal number of up to 18 digits"
               : "this is too large to calculate with";
}

/* Two things are also equal if they have the same bits, as -1 and X'FFFFFFFF' do in a fullword. */
static int64_t signed_like(const Value *other, int64_t number) {
    if (!other->has_cell || other->type != VALUE_SIGNED || other->cell.bits >= NUMBER_BITS) {
        return number;
    }
    return number >> (other->cell.bits - 1) == 1 ? number - ((int64_t)1 << other->cell.bits)
                                                 : number;
}

static const char *operate(const Formula *expression, const Machine *machine, Value *value) {
    const Operation operation = expression->operation;
    Value sides[2] = {0};
    int64_t numbers[2] = {0};
    for (size_t i = 0; i < (expression->right == NULL ? 1U : 2U); i++) {
        const char *problem =
            formula_value(i == 0 ? expression->left : expression->right, machine, &sides[i]);
        problem = problem != NULL ? problem : number_in(machine, &sides[i], &numbers[i]);
        if (problem != NULL) {
            return problem;
        }
        if (operation == (numbers[0] == 0 ? OPERATION_BOTH : OPERATION_EITHER)) {
            break;
        }
    }
    if ((operation == OPERATION_DIVIDE || operation == OPERATION_REMAINDER) && numbers[1] == 0) {
        return "this divides by zero";
    }
    if (operation == OPERATION_EQUAL || operation == OPERATION_UNEQUAL) {
        numbers[0] = signed_like(&sides[1], numbers[0]);
        numbers[1] = signed_like(&sides[0], numbers[1]);
    }
    const bool is_address = (operation == OPERATION_ADD || operation == OPERATION_SUBTRACT) &&
                            sides[0].type == VALUE_ADDRESS && sides[1].type != VALUE_ADDRESS;
    *value = (Value){is_address ? VALUE_ADDRESS : VALUE_SIGNED,
                     .number = calculate(operation, numbers[0], numbers[1])};
    return NULL;
}

const char *formula_value(const Formula *expression, const Machine *machine, Value *value) {
    const char *problem = NULL;
    uint64_t address = 0;
    *value = expression->value;
    switch (expression->operation) {
    case OPERATION_VALUE:
        return NULL;
    case OPERATION_STORAGE:
        problem = address_in(expression->left, machine, &address);
        return problem != NULL ? problem : locate(machine, address, value->cell.words, value);
    case OPERATION_FORM:
        return reform(expression, machine, value);
    case OPERATION_ADDRESS_OF:
        problem = address_in(expression->left->left, machine, &address);
        *value = (Value){VALUE_ADDRESS, .number = (int64_t)address};
        return problem;
    default:
        return operate(expression, machine, value);
    }
}

const char *formula_number(const Formula *expression, const Machine *machine, int64_t *number) {
    Value value;
    const char *problem = formula_value(expression, machine, &value);
    return problem != NULL ? problem : number_in(machine, &value, number);
}
