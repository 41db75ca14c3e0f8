/* Whether a statement's operands have the form of a format, before any is evaluated. */
#ifndef ISERE_ASM8X300_FORMS_H
#define ISERE_ASM8X300_FORMS_H

#include "asm8x300/assembly.h"

enum {
    FITTING_KEPT = 4,
};

/* Where a format has failed to fit. */
typedef struct Misfit {
    const char *at;
    const GageItem *item; /* NULL if the operands go on too long */
} Misfit;

/* Zeroed at first. It spares each format of a statement from measuring an expression again. */
typedef struct Fitting {
    Span expressions[FITTING_KEPT]; /* by the operand's number */
} Fitting;

/* Gives each operand its text, and each group its value. */
bool forms_fit(Assembly *assembly, const GageFormat *format, GageContext *context, Fitting *fitting,
               Misfit *misfit);

#endif
