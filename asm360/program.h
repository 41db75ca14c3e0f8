/* What the assembler's passes go over: the statements that remain when macros have been expanded,
 * and the messages of that work, each to be told in its turn. It lives in the arena. */
#ifndef ISERE_ASM360_PROGRAM_H
#define ISERE_ASM360_PROGRAM_H

#include "asm360/operations.h"
#include "asm360/statement.h"
#include "lib/base/vector.h"

typedef enum Treatment {
    TREATMENT_ASSEMBLE,
    TREATMENT_LIST,      /* a comment, or a statement of the macro language */
    TREATMENT_FAILED,    /* it has had its message, and only its name is defined */
    TREATMENT_AFTER_END, /* the first statement there, and the last that is kept */
} Treatment;

typedef struct MacroDefinition {
    const char *name;
    const Statement *first; /* MACRO */
    const Statement *last;  /* MEND */
    bool built_in;
} MacroDefinition;

/* A macro instruction that has been expanded. */
typedef struct Call {
    const struct Call *caller; /* NULL in open code */
    const Statement *statement;
    const MacroDefinition *macro;
    const Statement *asker; /* of a built-in macro's statements, and else NULL; one for each call */
    uint32_t ordinal;       /* among the program's */
} Call;

/* There is one for each statement, so it has ordinals for pointers. */
typedef struct Step {
    const Statement *statement;
    uint32_t call;
    uint16_t operation;
    uint8_t treatment;
    bool generated;
} Step;

typedef struct Message {
    size_t steps_before;
    Severity severity;
    Place place;
    const char *text;
    const Call *call;
} Message;

typedef struct Program {
    VECTOR(Step) steps;
    VECTOR(Message) messages;
    VECTOR(const Call *) calls; /* the first is NULL, for open code */
    VECTOR(const MacroDefinition *) macros;
    Table operations;
    Instructions instructions;
    bool incomplete; /* an expansion was abandoned */
} Program;

/* NULL if it is unknown. */
static inline const Operation *program_operation(const Program *program, const Step *step) {
    return program->instructions.items[step->operation];
}

/* That the step comes from, or NULL. */
static inline const Call *program_call(const Program *program, const Step *step) {
    return program->calls.items[step->call];
}

/* Adds notes that lead from a message to open code. Of a long chain it shows the ends, and of the
 * built-in macros nothing. */
void program_note_calls(Diagnostics *diag, const Call *call);

/* The statement of open code that the step comes from. */
const Statement *program_origin(const Program *program, const Step *step);

#endif
