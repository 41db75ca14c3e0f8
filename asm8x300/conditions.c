#include "asm8x300/conditions.h"

#include "asm8x300/assembly.h"

typedef bool Question(Assembly *assembly);

bool conditions_skipping(const Conditions *conditions) {
    return conditions->open.count > 0 && !VECTOR_LAST(&conditions->open).active;
}

static bool is_true(Assembly *assembly) {
    int64_t number = 0;
    x300_expression_absolute(assembly, assembly->statement.operands, &number);
    return number != 0;
}

/* Above this line, so that the answer is the same in every pass. */
static bool is_defined(Assembly *assembly) {
    if (!x300_assembly_check_name(assembly, assembly->statement.operands)) {
        return false;
    }
    const Symbol *symbol = x300_assembly_symbol(assembly, assembly->statement.operands);
    assembly->guessed |= !symbol->defined && assembly->number == 0;
    return symbol->defined && (symbol->statement == 0 || (symbol->flags & SYMBOL_FLAG_SEEN) != 0);
}

static bool is_blank(Assembly *assembly) {
    return assembly->statement.operands.length == 0;
}

static void open_condition(Assembly *assembly, Question *question, bool wanted) {
    const bool skipping = conditions_skipping(&assembly->conditions);
    const bool holds = !skipping && question(assembly) == wanted;
    const Place place = place_of_part(assembly->place, assembly->statement.operation);
    VECTOR_PUSH(assembly->arena, &assembly->conditions.open,
                (Condition){place, holds, holds || skipping, false});
}

void conditions_if(Assembly *assembly) {
    open_condition(assembly, is_true, true);
}

void conditions_if_defined(Assembly *assembly) {
    open_condition(assembly, is_defined, true);
}

void conditions_if_not_defined(Assembly *assembly) {
    open_condition(assembly, is_defined, false);
}

void conditions_if_blank(Assembly *assembly) {
    open_condition(assembly, is_blank, true);
}

void conditions_if_not_blank(Assembly *assembly) {
    open_condition(assembly, is_blank, false);
}

/* NULL after an error. */
static Condition *innermost(Assembly *assembly) {
    const Conditions *conditions = &assembly->conditions;
    if (conditions->open.count == conditions->floor) {
        x300_assembly_error(assembly, assembly->statement.operation, "no IF is open here");
        return NULL;
    }
    return &VECTOR_LAST(&conditions->open);
}

static void next_branch(Assembly *assembly, bool last) {
    Condition *condition = innermost(assembly);
    if (condition == NULL) {
        return;
    }
    if (condition->has_else) {
        x300_assembly_error(assembly, assembly->statement.operation,
                            "this IF has already had its ELSE");
    }
    condition->has_else = last;
    condition->active = !condition->settled && (last || is_true(assembly));
    condition->settled |= condition->active;
}

/* Macro Assembler AS has ELSEIF alone for ELSE. */
void conditions_else_if(Assembly *assembly) {
    next_branch(assembly, is_blank(assembly));
}

void conditions_else(Assembly *assembly) {
    const Span operands = assembly->statement.operands;
    if (gage_has(assembly->gage, GAGE_REMARKS) ? span_equals_any_case(operands, "IF")
                                               : operands.length > 0) {
        x300_assembly_error(assembly, operands,
                            "ELSE takes nothing; for a condition, write ELSEIF");
    }
    next_branch(assembly, true);
}

void conditions_end_if(Assembly *assembly) {
    assembly->conditions.open.count -= innermost(assembly) != NULL;
}

void conditions_close(Assembly *assembly, bool strict) {
    Conditions *conditions = &assembly->conditions;
    if (strict && conditions->open.count > conditions->floor) {
        diag_error(assembly->diag, VECTOR_LAST(&conditions->open).place, "no ENDIF closes this");
    }
    conditions->open.count = conditions->floor;
}
