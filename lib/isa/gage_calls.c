/* Reads the calls of an instruction or of a FORMAT. Each is unfolded at once into fields and
 * checks, whose formulas have the arguments and the assigned values in them. */
#include <string.h>

#include "lib/isa/gage_reader.h"

#include "lib/text/plural.h"

enum {
    CHECK_LIMIT = 64,
};

void gage_start_calls(GageReader *reader, Place place) {
    reader->format = ARENA_NEW(reader->arena, GageFormat);
    reader->format->place = place;
    reader->earlier_errors = reader->diag->errors;
    reader->arguments.count = 0;
    reader->parameters.count = 0;
    for (size_t i = 0; i < COUNT_OF(reader->assigned); i++) {
        reader->assigned[i] = NULL;
    }
}

/* Parameters are those of the procedure that is `called`, or else stay. */
static const GageFormula *substitute(GageReader *reader, const GageFormula *formula, bool called) {
    if (formula->operation == GAGE_PARAMETER && called) {
        return reader->arguments.items[formula->number];
    }
    if (formula->operation == GAGE_VALUE && formula->number >= 0 &&
        reader->assigned[formula->number] != NULL) {
        return reader->assigned[formula->number];
    }
    if (formula->left == NULL) {
        return formula;
    }
    return gage_binary(reader, substitute(reader, formula->left, called), formula->operation,
                       substitute(reader, formula->right, called));
}

static const GageFormula *outside_test(GageReader *reader, const GageFormula *formula) {
    if (formula->mentions_tested) {
        diag_error(reader->diag, reader->token_place,
                   "outside a test, V, M, S, T and D need an operand's number");
        return gage_number(reader, 0);
    }
    return substitute(reader, formula, false);
}

void gage_add_argument(GageReader *reader, const GageFormula *formula) {
    VECTOR_PUSH(reader->arena, &reader->arguments, outside_test(reader, formula));
}

void gage_assign(GageReader *reader, const GageFormula *variable, const GageFormula *value) {
    if (variable->operation != GAGE_VALUE || variable->number < 0) {
        diag_error(reader->diag, reader->token_place,
                   "among the calls, only a value can be assigned, as in V0=5 or V(3)=7");
        return;
    }
    reader->assigned[variable->number] = outside_test(reader, value);
}

void gage_assign_call(GageReader *reader, GageToken call, const GageFormula *value) {
    const size_t count = reader->arguments.count;
    const bool numbered = count == 1 && reader->arguments.items[0]->operation == GAGE_NUMBER;
    const GageToken index = {.number = numbered ? reader->arguments.items[0]->number : -1};
    reader->arguments.count = 0;
    gage_assign(reader, gage_variable(reader, call, count == 0 ? NULL : &index), value);
}

static bool has_arguments(const GageReader *reader, GageToken name, size_t count) {
    return count == reader->arguments.count ||
           diag_fail(reader->diag, name.place, "%s takes %zu value%s, not %zu", name.text, count,
                     plural(count), reader->arguments.count);
}

static bool push_check(GageReader *reader, GageToken name, GageCheck check) {
    if (reader->format->checks.count == CHECK_LIMIT) {
        return diag_fail(reader->diag, name.place,
                         "an instruction calls WARNING, ERROR and MEMO at most %d times",
                         CHECK_LIMIT);
    }
    VECTOR_PUSH(reader->arena, &reader->format->checks, check);
    return true;
}

void gage_add_check(GageReader *reader, GageToken name, GageToken message) {
    const bool warns = strcmp(name.text, "WARNING") == 0;
    if (!warns && strcmp(name.text, "ERROR") != 0) {
        diag_error(reader->diag, message.place,
                   "only WARNING and ERROR take a message; is a ')' or a ';' missing?");
    } else if (has_arguments(reader, name, 1)) {
        push_check(reader, name,
                   (GageCheck){warns ? GAGE_CHECK_WARNING : GAGE_CHECK_ERROR,
                               reader->arguments.items[0], message.text});
    }
    reader->arguments.count = 0;
}

static void unfold(GageReader *reader, GageToken name, const GageDeclaration *declaration) {
    GageFormat *format = reader->format;
    for (size_t i = 0;
         i < declaration->fields.count && format->fields.count <= GAGE_INSTRUCTION_BITS; i++) {
        GageField field = declaration->fields.items[i];
        field.value = substitute(reader, field.value, true);
        VECTOR_PUSH(reader->arena, &format->fields, field);
    }
    for (size_t i = 0; i < declaration->checks.count; i++) {
        GageCheck check = declaration->checks.items[i];
        check.formula = substitute(reader, check.formula, true);
        if (!push_check(reader, name, check)) {
            return;
        }
    }
}

static void equate(GageReader *reader, GageToken name) {
    if (reader->arguments.count == 2) {
        reader->format->type = reader->arguments.items[--reader->arguments.count];
    }
    reader->format->label = has_arguments(reader, name, 1) ? reader->arguments.items[0] : NULL;
}

/* A description may have a procedure of its own that is named MEMO. */
void gage_add_call(GageReader *reader, GageToken name) {
    if (strcmp(name.text, "EQU") == 0) {
        equate(reader, name);
    } else if (strcmp(name.text, "MEMO") == 0 &&
               table_find(&reader->declarations, span_of(name.text)) == NULL) {
        if (has_arguments(reader, name, 1)) {
            push_check(reader, name,
                       (GageCheck){GAGE_CHECK_MEMO, reader->arguments.items[0], NULL});
        }
    } else if (!gage_add_flow(reader, name)) {
        const GageDeclaration *declaration = gage_find(reader, name, GAGE_DECLARED_PROC);
        if (declaration != NULL && has_arguments(reader, name, declaration->parameters)) {
            unfold(reader, name, declaration);
        }
    }
    reader->arguments.count = 0;
}

void gage_start_super_procedure(GageReader *reader, GageToken name) {
    gage_start_calls(reader, name.place);
}

void gage_add_parameter(GageReader *reader, GageToken name) {
    for (size_t i = 0; i < reader->parameters.count; i++) {
        if (strcmp(name.text, reader->parameters.items[i]) == 0) {
            diag_error(reader->diag, name.place, "%s is already a parameter", name.text);
        }
    }
    VECTOR_PUSH(reader->arena, &reader->parameters, name.text);
}

void gage_declare_super_procedure(GageReader *reader, GageToken name) {
    GageDeclaration *declaration = gage_declare(reader, name, GAGE_DECLARED_PROC);
    declaration->fields = reader->format->fields;
    declaration->checks = reader->format->checks;
    declaration->parameters = reader->parameters.count;
    reader->parameters.count = 0;
    if (reader->format->label != NULL) {
        diag_error(reader->diag, name.place, "only an instruction can call EQU");
    }
}
