/* Most expressions are only a few terms with an operator or blanks between them, and at most one
 * literal, which comes last. For those, starting the scanner and the parser would be most of the
 * work. Such an expression is first divided by its form alone, which changes nothing, and is then
 * evaluated just as the parser would. */
#ifndef ISERE_ASMPDP8_PAL_SHORTCUT_H
#define ISERE_ASMPDP8_PAL_SHORTCUT_H

#include "asmpdp8/pal/expression.h"

enum {
    SHORTCUT_TERMS = 12,
};

typedef enum ShortcutKind {
    SHORTCUT_NAME,
    SHORTCUT_NUMBER,
    SHORTCUT_LOCATION,
    SHORTCUT_CHARACTER,
    SHORTCUT_OPENING, /* the terms after it are the literal's */
} ShortcutKind;

typedef struct ShortcutTerm {
    Name written; /* only a name has a key */
    ShortcutKind kind;
    char operation; /* just before it; a blank if there is none */
} ShortcutTerm;

typedef struct Shortcut {
    ShortcutTerm terms[SHORTCUT_TERMS];
    size_t count;
    size_t length; /* of the text */
    bool simple; /* it has only names, numbers and full stops, with signs or blanks between them */
    bool literal;
} Shortcut;

/* Fails unless the statement at `text` is such an expression. The line ends with a NUL. */
bool shortcut_divide(Shortcut *shortcut, const char *text);

/* 0 if the scan fails. */
uint32_t shortcut_evaluate(const Shortcut *shortcut, Scan *scan);

#endif
