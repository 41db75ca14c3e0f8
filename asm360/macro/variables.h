/* Variable symbols: what a reference to one stands for, and substitution. Each function reports why
 * it fails. */
#ifndef ISERE_ASM360_MACRO_VARIABLES_H
#define ISERE_ASM360_MACRO_VARIABLES_H

#include "asm360/macro/expander.h"

/* The rest of an operand of the current statement. */
typedef struct Cursor {
    Expander *expander;
    Span rest;
} Cursor;

static inline char cursor_peek(const Cursor *cursor, size_t ahead) {
    return (char)(ahead < cursor->rest.length ? cursor->rest.text[ahead] : '\0');
}

static inline Span cursor_take(Cursor *cursor, size_t count) {
    const Span taken = {cursor->rest.text, count};
    cursor->rest = (Span){cursor->rest.text + count, cursor->rest.length - count};
    return taken;
}

static inline bool cursor_accept(Cursor *cursor, char c) {
    if (cursor_peek(cursor, 0) != c) {
        return false;
    }
    cursor_take(cursor, 1);
    return true;
}

/* Reports the character that is missing. */
bool cursor_expect(Cursor *cursor, char c);

typedef struct Reference {
    const Declaration *declaration;
    Span written;
    Cell *cell;   /* of a SET symbol; NULL if it has its first value */
    Span text;    /* of any other, or of a SETC symbol */
    bool sublist; /* the text is one */
    bool whole;   /* an array or &SYSLIST without its subscript, which only N' takes */
} Reference;

/* The variable symbol that opens the text, in either case; NULL if it is not declared. A name may
 * end before an underscore, which Assembler F does not have in symbols. */
const Declaration *variables_find(const Expander *expander, Span text);

/* Takes the variable symbol at the cursor, with its subscripts. With `storing`, it has a cell. */
bool variables_take(Cursor *cursor, bool storing, Reference *reference);

/* Fails for a whole array. */
bool variables_have_value(const Cursor *cursor, const Reference *reference);

/* N': the operands of a sublist or a call, or an array's highest subscript that has been set. */
int32_t variables_count(const Expander *expander, const Reference *reference);

/* Appends the value to the expander's text. A number loses its sign. */
void variables_append(Expander *expander, const Reference *reference);

/* Appends the text to the expander's, with values in place of its variable symbols. In a `string`,
 * two quotes become one. */
bool variables_substitute(Expander *expander, Span text, bool string);

/* The first operand of a sublist; any other text is its own. */
Span variables_first_operand(const Reference *reference);

#endif
