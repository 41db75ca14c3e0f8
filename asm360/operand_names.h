/* The names in a field of a statement, by its form alone: nothing is evaluated or substituted. */
#ifndef ISERE_ASM360_OPERAND_NAMES_H
#define ISERE_ASM360_OPERAND_NAMES_H

#include "asm360/statement.h"

typedef enum FieldKind {
    FIELD_EXPRESSIONS,
    FIELD_CONSTANTS,   /* each operand has a type, which is no name */
    FIELD_ARGUMENTS,   /* of a macro, so an operand may start with a keyword */
    FIELD_CONDITIONAL, /* with sequence symbols, and words for operators */
    FIELD_WORDS,       /* only variable symbols count */
} FieldKind;

typedef enum NameKind {
    NAME_ORDINARY,
    NAME_EXTERNAL, /* in a V constant */
    NAME_KEYWORD,
    NAME_VARIABLE, /* these two come without their marks */
    NAME_SEQUENCE,
} NameKind;

typedef struct OperandNames {
    Span field;
    FieldKind kind;
    size_t at;
    size_t string_end; /* what lies before it is in quotes */
    size_t depth;      /* of parentheses */
    bool type_awaited;
    bool external;
} OperandNames;

OperandNames operand_names_make(Span field, FieldKind kind);

/* What an operation's operands are, unless it is a macro. */
FieldKind operand_names_kind(Span operation);

/* False at the end. A word that is joined to a variable symbol is no name. */
bool operand_names_next(OperandNames *names, Span *name, NameKind *kind);

#endif
