#include "sim/debug/formula.h"

enum {
    NUMBER_BITS = 64,
    SHORT_BITS = 32, /* of a floating-point number */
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
    value->count = words == 0 ? value->count : 1;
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
    const int64_t divisor = divides ? right : 1;
    const uint64_t results[] = {
        [OPERATION_NEGATE] = 0 - a,
        [OPERATION_INVERT] = ~a,
        [OPERATION_NOT] = a == 0,
        [OPERATION_MULTIPLY] = a * b,
        [OPERATION_DIVIDE] = divides ? (uint64_t)(left / divisor) : 0 - a,
        [OPERATION_REMAINDER] = (uint64_t)(left % divisor),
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
           : value->type == VALUE_FLOAT ? "this needs a whole number of up to 64 bits"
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

static bool compares(Operation operation) {
    return operation >= OPERATION_LESS && operation <= OPERATION_UNEQUAL;
}

static const char *truth_in(const Machine *machine, const Value *value, int64_t *number) {
    double real = 0;
    if (value->type != VALUE_FLOAT || !values_real(machine, value, &real)) {
        return number_in(machine, value, number);
    }
    *number = real != 0;
    return NULL;
}

/* What is compared with a short number in storage is first rounded to its length. */
static const char *real_in(const Machine *machine, const Value *value, bool shorten, double *real) {
    int64_t number = 0;
    Value rounded;
    if (value->type != VALUE_FLOAT || !values_real(machine, value, real)) {
        const char *problem = number_in(machine, value, &number);
        *real = (double)number;
        return problem;
    }
    if (shorten && !value->has_cell && values_of_real(*real, SHORT_BITS, &rounded)) {
        values_real(machine, &rounded, real);
    }
    return NULL;
}

static const char *operate_on_reals(Operation operation, const Machine *machine,
                                    const Value sides[2], Value *value) {
    double reals[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        const bool shorten = compares(operation) && sides[1 - i].type == VALUE_FLOAT &&
                             sides[1 - i].cell.bits == SHORT_BITS;
        const char *problem = real_in(machine, &sides[i], shorten, &reals[i]);
        if (problem != NULL) {
            return problem;
        }
    }
    const double a = reals[0];
    const double b = reals[1];
    if (compares(operation)) {
        *value = (Value){VALUE_SIGNED, .number = calculate(operation, a > b, a < b)};
        return NULL;
    }
    if (operation == OPERATION_DIVIDE && b == 0) {
        return "this divides by zero";
    }
    const double results[] = {
        [OPERATION_NEGATE] = -a,
        [OPERATION_MULTIPLY] = a * b,
        [OPERATION_DIVIDE] = b == 0 ? 0 : a / b,
        [OPERATION_ADD] = a + b,
        [OPERATION_SUBTRACT] = a - b,
    };
    return values_of_real(results[operation], NUMBER_BITS, value)
               ? NULL
               : "this is too large to calculate with";
}

static bool takes_reals(Operation operation) {
    return compares(operation) || operation == OPERATION_NEGATE ||
           operation == OPERATION_MULTIPLY || operation == OPERATION_DIVIDE ||
           operation == OPERATION_ADD || operation == OPERATION_SUBTRACT;
}

/* A constant of characters, or a field of them. */
static bool text_in(const Formula *expression, const Machine *machine, char room[LONGEST_VALUE],
                    Span *text) {
    Value value;
    *text = expression->text;
    if (expression->operation == OPERATION_TEXT) {
        return true;
    }
    if (expression->value.type != VALUE_CHARACTERS ||
        formula_value(expression, machine, &value) != NULL || value.cell.words == 0) {
        return false;
    }
    for (uint32_t i = 0; i < value.cell.words; i++) {
        room[i] = (char)machine->type->read(machine, value.cell.index + i);
    }
    *text = (Span){room, value.cell.words};
    return true;
}

static bool is_text(const Formula *expression) {
    return expression->operation == OPERATION_TEXT || expression->value.type == VALUE_CHARACTERS;
}

/* Blanks fill the shorter. Fails unless both sides are texts of a 360. */
static bool compare_texts(const Formula *expression, const Machine *machine, Value *value) {
    char rooms[2][LONGEST_VALUE];
    Span left;
    Span right;
    if (!compares(expression->operation) || machine->type->characters != CHARACTERS_EBCDIC ||
        !is_text(expression->left) || !is_text(expression->right) ||
        !text_in(expression->left, machine, rooms[0], &left) ||
        !text_in(expression->right, machine, rooms[1], &right)) {
        return false;
    }
    const uint8_t blank = machine->room->code_page->from_latin1[' '];
    uint8_t a = 0;
    uint8_t b = 0;
    for (size_t i = 0; i < MAXIMUM(left.length, right.length) && a == b; i++) {
        a = i < left.length ? (uint8_t)left.text[i] : blank;
        b = i < right.length ? (uint8_t)right.text[i] : blank;
    }
    *value = (Value){VALUE_SIGNED, .number = calculate(expression->operation, a, b)};
    return true;
}

static const char *operate_logically(const Formula *expression, const Machine *machine,
                                     Value *value) {
    const Operation operation = expression->operation;
    int64_t numbers[2] = {0};
    const char *problem = formula_number(expression->left, machine, &numbers[0]);
    if (problem == NULL && operation == (numbers[0] == 0 ? OPERATION_EITHER : OPERATION_BOTH)) {
        problem = formula_number(expression->right, machine, &numbers[1]);
    }
    *value = (Value){VALUE_SIGNED, .number = calculate(operation, numbers[0], numbers[1])};
    return problem;
}

static const char *operate(const Formula *expression, const Machine *machine, Value *value) {
    const Operation operation = expression->operation;
    Value sides[2] = {0};
    int64_t numbers[2] = {0};
    const char *problem = formula_value(expression->left, machine, &sides[0]);
    if (problem == NULL && expression->right != NULL) {
        problem = formula_value(expression->right, machine, &sides[1]);
    }
    if (problem == NULL && takes_reals(operation) &&
        (sides[0].type == VALUE_FLOAT || sides[1].type == VALUE_FLOAT)) {
        return operate_on_reals(operation, machine, sides, value);
    }
    for (size_t i = 0; i < 2 && problem == NULL; i++) {
        problem = number_in(machine, &sides[i], &numbers[i]);
    }
    if (problem != NULL) {
        return problem;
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
    case OPERATION_TEXT:
        return expression->text.length <= sizeof(uint64_t)
                   ? NULL
                   : "more than eight characters can only be compared with a field of characters";
    case OPERATION_NOT:
    case OPERATION_BOTH:
    case OPERATION_EITHER:
        return operate_logically(expression, machine, value);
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
        return compare_texts(expression, machine, value) ? NULL
                                                         : operate(expression, machine, value);
    }
}

const char *formula_number(const Formula *expression, const Machine *machine, int64_t *number) {
    Value value;
    const char *problem = formula_value(expression, machine, &value);
    return problem != NULL ? problem : truth_in(machine, &value, number);
}
