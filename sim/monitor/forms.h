/* The forms in which `examine` shows storage and `deposit` takes it: the word after `as`. A
 * function that fails has reported why. */
#ifndef ISERE_SIM_MONITOR_FORMS_H
#define ISERE_SIM_MONITOR_FORMS_H

#include "sim/monitor/call.h"

typedef enum FormKind {
    FORM_NUMBERS,
    FORM_CHARACTERS,
    FORM_INSTRUCTIONS,
    FORM_LAYOUT,
    FORM_BLOCK,
} FormKind;

typedef struct Form {
    FormKind kind;
    const Layout *layout;
    const Block *block;
} Form;

/* Whether that word of the call is `as`, with another behind it. */
bool forms_are_named(const Call *call, size_t word);

bool forms_read(const Target *target, const Word *name, Form *form);

/* The call's second word has named a register. */
bool forms_suit_register(const Call *call, Form form);

#endif
