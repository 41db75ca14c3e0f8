#include "asm8x300/decode.h"

#include "asm8x300/generate.h"

enum {
    STEP_LIMIT = 20000, /* for one format at one address */
    PENDING_LIMIT = 32,
};

/* What a formula must give, in the bits of the mask. */
typedef struct Demand {
    uint64_t value;
    uint64_t mask;
    bool is_signed; /* the bits above those are its sign */
} Demand;

/* An operand or a sum, of which fields may each hold some bits. It is undone when all are in. */
typedef struct Pending {
    const GageFormula *formula;
    Demand demand;
} Pending;

typedef struct Solver {
    const Decoding *decoding;
    const GageFormat *format;
    Decoded *guess;
    GageContext context;
    const GageItem *items[GAGE_OPERAND_LIMIT + 1];
    uint32_t expressions; /* these two have a bit for each operand */
    uint32_t unchosen;    /* groups */
    uint64_t bits[GAGE_OPERAND_LIMIT + 1];
    uint64_t known[GAGE_OPERAND_LIMIT + 1]; /* which of those bits */
    Pending *pending;
    size_t pending_count;
    uint32_t steps;
} Solver;

static uint64_t evaluate(const Solver *solver, const GageFormula *formula) {
    return (uint64_t)gage_compute(formula, &solver->context);
}

static uint64_t extend_sign(uint64_t value, uint64_t mask) {
    return (value & (mask ^ mask >> 1)) != 0 ? value | ~mask : value & mask;
}

/* From what `unknown OPERATION other` must give, or `other OPERATION unknown` if it is on the
 * right, to what the unknown must. */
static Demand undo(Demand demand, GageOperation operation, uint64_t other, bool on_right) {
    const uint32_t places = (uint32_t)MINIMUM(other, 63);
    const int64_t value = (int64_t)demand.value;
    switch (operation) {
    case GAGE_ADD:
        demand.value -= other;
        return demand;
    case GAGE_SUBTRACT:
        demand.value = on_right ? other - demand.value : demand.value + other;
        return demand;
    case GAGE_MULTIPLY:
        demand.value = (uint64_t)gage_calculate(GAGE_DIVIDE, value, (int64_t)other);
        demand.mask = (uint64_t)gage_calculate(GAGE_SHIFT_RIGHT, (int64_t)demand.mask,
                                               MAXIMUM(gage_exponent(other), 0));
        return demand;
    case GAGE_DIVIDE:
        demand.value *= other;
        demand.mask *= gage_exponent(other) >= 0 ? other : 1;
        return demand;
    case GAGE_SHIFT_LEFT:
        return (Demand){(uint64_t)gage_calculate(GAGE_SHIFT_RIGHT, value, places),
                        (uint64_t)gage_calculate(GAGE_SHIFT_RIGHT, (int64_t)demand.mask, places),
                        demand.is_signed};
    case GAGE_SHIFT_RIGHT:
        return (Demand){demand.value << places, demand.mask << places, demand.is_signed};
    case GAGE_EXCLUSIVE_OR:
        demand.value ^= other;
        return demand;
    case GAGE_OR:
        demand.mask &= ~other;
        return demand;
    case GAGE_REMAINDER:
        demand.mask &= value >= 0 && gage_exponent(other) >= 0 ? other - 1 : UINT64_MAX;
        return demand;
    case GAGE_AND:
        demand.mask &= other;
        return demand;
    default:
        demand.mask = 0;
        return demand;
    }
}

static bool same_formula(const GageFormula *first, const GageFormula *second) {
    if (first == NULL || second == NULL) {
        return first == second;
    }
    return first->operation == second->operation && first->number == second->number &&
           same_formula(first->left, second->left) && same_formula(first->right, second->right);
}

static void postpone(Solver *solver, const GageFormula *formula, Demand demand) {
    size_t i = 0;
    while (i < solver->pending_count && !same_formula(solver->pending[i].formula, formula)) {
        i++;
    }
    if (i == PENDING_LIMIT) {
        return;
    }
    if (i == solver->pending_count) {
        solver->pending[solver->pending_count++] = (Pending){.formula = formula};
    }
    Demand *all = &solver->pending[i].demand;
    *all = (Demand){(all->value & ~demand.mask) | (demand.value & demand.mask),
                    all->mask | demand.mask, all->is_signed || demand.is_signed};
}

static bool has_unknown(const Solver *solver, const GageFormula *formula) {
    return (formula->operands & solver->expressions) != 0;
}

static void invert(Solver *solver, const GageFormula *formula, Demand demand);

/* The unknown is on one side. */
static void invert_side(Solver *solver, const GageFormula *formula, Demand demand) {
    const bool right = has_unknown(solver, formula->right);
    const uint64_t other = evaluate(solver, right ? formula->left : formula->right);
    invert(solver, right ? formula->right : formula->left,
           undo(demand, formula->operation, other, right));
}

static void invert(Solver *solver, const GageFormula *formula, Demand demand) {
    const GageOperation operation = formula->operation;
    if (formula->left == NULL) {
        if (operation == GAGE_VALUE || operation == GAGE_TYPED) {
            postpone(solver, formula, demand);
        }
    } else if (has_unknown(solver, formula->left) == has_unknown(solver, formula->right)) {
        if (operation == GAGE_OR || operation == GAGE_ADD) {
            invert(solver, formula->left, demand);
            invert(solver, formula->right, demand);
        }
    } else if (operation == GAGE_ADD || operation == GAGE_SUBTRACT) {
        postpone(solver, formula, demand);
    } else {
        invert_side(solver, formula, demand);
    }
}

static Demand with_sign(Demand demand) {
    uint64_t below = demand.mask;
    for (uint32_t places = 1; places < 64; places *= 2) {
        below |= below >> places;
    }
    return demand.is_signed && demand.mask != 0
               ? (Demand){extend_sign(demand.value, below), demand.mask | ~below, true}
               : demand;
}

/* The largest formula comes first, as it may add to what is known of those within it. Low bits of a
 * sum that no field holds are taken for zeros. */
static void undo_pending(Solver *solver) {
    while (solver->pending_count > 0) {
        Pending *largest = solver->pending;
        for (size_t i = 1; i < solver->pending_count; i++) {
            largest = solver->pending[i].formula->size > largest->formula->size
                          ? &solver->pending[i]
                          : largest;
        }
        const GageFormula *formula = largest->formula;
        Demand demand = with_sign(largest->demand);
        *largest = solver->pending[--solver->pending_count];
        if (formula->left == NULL) {
            solver->bits[formula->number] |= demand.value & demand.mask;
            solver->known[formula->number] |= demand.mask;
        } else if (demand.mask != 0) {
            demand.mask |= demand.mask - 1;
            invert_side(solver, formula, demand);
        }
    }
}

/* A distance is first taken as signed, and anything else as unsigned. */
static void invert_field(Solver *solver, const GageField *field, bool other_sign) {
    const Decoding *decoding = solver->decoding;
    const uint64_t mask = gage_mask(field->bits);
    const bool relative = field->value->mentions_counter;
    Demand demand = {gage_take_field(decoding->gage, field, decoding->words), UINT64_MAX,
                     relative != other_sign};
    if (field->kind == GAGE_IN_PAGE) {
        demand.value |= (decoding->address + generate_page_word(decoding->gage, field)) & ~mask;
    } else if (field->kind == GAGE_SIGNED ||
               (field->kind == GAGE_SIGNED_OR_NOT && demand.is_signed)) {
        demand.value = extend_sign(demand.value, mask);
    }
    if (relative || field->kind == GAGE_IN_PAGE || field->kind == GAGE_ADDRESS) {
        solver->guess->addresses |= field->value->operands & solver->expressions;
    }
    invert(solver, field->value, demand);
}

static bool guess_expressions(Solver *solver, uint32_t operands);

static bool guess_one(Solver *solver, uint32_t operands, const GageName *name, uint64_t value) {
    const uint32_t i = gage_first_operand(operands);
    solver->guess->names[i] = name;
    solver->guess->values[i] = (int64_t)value;
    return ++solver->steps < STEP_LIMIT && guess_expressions(solver, operands & ~(1U << i));
}

/* A symbol with the known bits, or those alone, or with the lowest of the others: a length of 8 is
 * often kept as 0. */
static bool guess_expressions(Solver *solver, uint32_t operands) {
    if (operands == 0) {
        return solver->decoding->test(solver->decoding->owner, solver->guess);
    }
    const uint32_t i = gage_first_operand(operands);
    const GageGroup *symbols = solver->items[i]->group;
    const uint64_t unknown = ~solver->known[i];
    for (size_t j = 0; symbols != NULL && j < symbols->members.count; j++) {
        const GageName *symbol = &symbols->members.items[j];
        if (((uint64_t)symbol->value & ~unknown) == solver->bits[i] &&
            guess_one(solver, operands, symbol, (uint64_t)symbol->value)) {
            return true;
        }
    }
    return guess_one(solver, operands, NULL, solver->bits[i]) ||
           (unknown != 0 &&
            guess_one(solver, operands, NULL, solver->bits[i] | (unknown & (0 - unknown))));
}

static bool solve_expressions(Solver *solver) {
    const GageFields *fields = &solver->format->fields;
    for (uint32_t attempt = 0; attempt < (solver->expressions == 0 ? 1U : 2U); attempt++) {
        for (size_t i = 0; i <= GAGE_OPERAND_LIMIT; i++) {
            solver->bits[i] = 0;
            solver->known[i] = 0;
        }
        for (size_t i = 0; i < fields->count; i++) {
            if ((fields->items[i].value->operands & solver->expressions) != 0) {
                invert_field(solver, &fields->items[i], attempt == 1);
            }
        }
        undo_pending(solver);
        if (guess_expressions(solver, solver->expressions)) {
            return true;
        }
    }
    return false;
}

static bool search(Solver *solver, size_t index);

static bool choose_member(Solver *solver, uint32_t operand, size_t index) {
    const GageGroup *group = solver->items[operand]->group;
    solver->unchosen &= ~(1U << operand);
    for (size_t i = 0; i < group->members.count && ++solver->steps < STEP_LIMIT; i++) {
        solver->guess->names[operand] = &group->members.items[i];
        solver->context.operands[operand].value.number = group->members.items[i].value;
        if (search(solver, index)) {
            return true;
        }
    }
    solver->unchosen |= 1U << operand;
    return false;
}

/* Goes on from that field. Groups are tried member by member, as the fields come to need them. */
static bool search(Solver *solver, size_t index) {
    const Decoding *decoding = solver->decoding;
    for (; index < solver->format->fields.count; index++) {
        const GageField *field = &solver->format->fields.items[index];
        const uint32_t operands = field->value->operands;
        if ((operands & solver->unchosen) != 0) {
            return choose_member(solver, gage_first_operand(operands & solver->unchosen), index);
        }
        if ((operands & solver->expressions) == 0 &&
            (evaluate(solver, field->value) & gage_mask(field->bits)) !=
                gage_take_field(decoding->gage, field, decoding->words)) {
            return false;
        }
    }
    return solver->unchosen != 0
               ? choose_member(solver, gage_first_operand(solver->unchosen), index)
               : solve_expressions(solver);
}

bool decode_choice(const Decoding *decoding, const GageChoice *choice, Decoded *found) {
    const GageFormat *format = choice->format;
    Pending pending[PENDING_LIMIT];
    Solver solver = {.decoding = decoding, .format = format, .guess = found, .pending = pending};
    *found = (Decoded){.choice = choice};
    solver.context.counter = value_absolute(decoding->address);
    solver.context.operands[0].value.number = choice->value;
    for (uint32_t i = 0; i <= format->operands; i++) {
        solver.context.operands[i].mode = GAGE_MODE_ABSOLUTE;
    }
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        if (item->operand != 0) {
            solver.items[item->operand] = item;
            *(item->kind == GAGE_ITEM_GROUP ? &solver.unchosen : &solver.expressions) |=
                1U << item->operand;
        }
    }
    return search(&solver, 0);
}
