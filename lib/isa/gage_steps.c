/* Tests as the thesis writes them, with IF, GO, ERR, RETURN and assignments: reading and running
 * them. A GO only leads forward, so that every test ends. */
#include <inttypes.h>
#include <string.h>

#include "lib/isa/gage_reader.h"

enum {
    STEP_LIMIT = 100,
};

static void add_step(GageReader *reader, GageStep step) {
    if (reader->steps.count == STEP_LIMIT) {
        diag_error(reader->diag, step.place, "a test has at most %d statements", STEP_LIMIT);
    }
    if (reader->steps.count <= STEP_LIMIT) {
        VECTOR_PUSH(reader->arena, &reader->steps, step);
    }
}

void gage_start_test(GageReader *reader, GageToken name) {
    reader->keyword = name;
    reader->steps = (GageSteps){0};
}

void gage_add_go(GageReader *reader, const GageFormula *condition, GageToken label) {
    add_step(reader, (GageStep){GAGE_STEP_GO, condition, NULL, label.text, 0, label.place});
}

void gage_add_err(GageReader *reader, GageToken number, const char *message) {
    if (message == NULL) {
        message = arena_printf(reader->arena, "this fails the test %s, with its error %" PRId64,
                               reader->keyword.text, number.number);
    }
    add_step(reader, (GageStep){.kind = GAGE_STEP_ERR, .text = message, .place = number.place});
}

void gage_add_return(GageReader *reader) {
    add_step(reader, (GageStep){.kind = GAGE_STEP_RETURN, .place = reader->token_place});
}

void gage_add_assignment(GageReader *reader, const GageFormula *variable,
                         const GageFormula *value) {
    if (variable->operation != GAGE_VALUE &&
        (variable->operation != GAGE_MODE || value->operation != GAGE_NUMBER ||
         value->number != GAGE_MODE_ABSOLUTE)) {
        diag_error(reader->diag, reader->token_place,
                   "a test can give an operand a value, as in V(3)=0, or make it absolute, as in "
                   "M(3)=1");
    }
    add_step(reader, (GageStep){GAGE_STEP_ASSIGN, value, variable, NULL, 0, reader->token_place});
}

static bool awaits_label(const GageStep *step) {
    return step->kind == GAGE_STEP_GO && step->next == 0;
}

void gage_add_label(GageReader *reader, GageToken label) {
    for (size_t i = 0; i < reader->steps.count; i++) {
        GageStep *step = &reader->steps.items[i];
        if (awaits_label(step) && strcmp(step->text, label.text) == 0) {
            step->next = reader->steps.count;
        }
    }
}

void gage_declare_steps(GageReader *reader, GageToken name, bool rejects) {
    GageFormula *used = gage_leaf(reader, GAGE_NUMBER, 1);
    gage_add_label(reader, (GageToken){.text = "OK"});
    for (size_t i = 0; i < reader->steps.count; i++) {
        const GageStep *step = &reader->steps.items[i];
        used->operands |= (step->formula == NULL ? 0 : step->formula->operands) |
                          (step->variable == NULL ? 0 : step->variable->operands);
        if (awaits_label(step)) {
            diag_error(reader->diag, step->place,
                       "no %%%s: follows in this test; GO leads only forward, or to OK",
                       step->text);
        }
    }
    gage_declare(reader, name, GAGE_DECLARED_TEST)->test = (GageTest){
        used, rejects ? arena_printf(reader->arena, "this fails the test %s", name.text) : NULL,
        reader->steps};
}

static void assign(const GageStep *step, GageContext *context) {
    const int64_t number = step->variable->number;
    GageOperand *operand = &context->operands[number < 0 ? context->tested : number];
    bool lost = false;
    if (step->variable->operation == GAGE_VALUE) {
        operand->value = gage_evaluate(step->formula, context, &lost);
    } else if (operand->mode != GAGE_MODE_IN_ERROR) {
        operand->value = value_absolute(gage_part_of(operand->part, operand->value.number));
        operand->mode = GAGE_MODE_ABSOLUTE;
        operand->vouched = true;
    }
    operand->part = (GagePart){0};
}

bool gage_passes(const GageTest *test, GageContext *context, const char **message) {
    bool passed = gage_compute(test->condition, context) != 0;
    *message = test->message;
    for (size_t i = 0; i < test->steps.count;) {
        const GageStep *step = &test->steps.items[i++];
        switch (step->kind) {
        case GAGE_STEP_GO:
            i = gage_compute(step->formula, context) != 0 ? step->next : i;
            break;
        case GAGE_STEP_ERR:
            passed = false;
            *message = step->text;
            break;
        case GAGE_STEP_ASSIGN:
            assign(step, context);
            break;
        case GAGE_STEP_RETURN:
            return false;
        }
    }
    return passed;
}
