#include "sim/debug/advice.h"

#include <string.h>

typedef struct Advice {
    const char *words[3]; /* it is for a command whose form has one of these */
    const char *text;
} Advice;

static const Advice advice[] = {
    {{"FROM", "WHERE", "write ADDRESS"},
     "An address is a symbol, LOOP+2, MODULE.SYMBOL or FILE:LINE. Its numbers, and a VALUE,\n"
     "are hexadecimal, but octal on the PDP-8. On the 360 a VALUE has as many bytes as it is\n"
     "written with: a fullword takes 00000005."},
    {{"hits N"},
     "N is 5, >=5, >5, <=5, <5, or %5 for every fifth. A log's TEXT may hold {EXPRESSION}."},
    {{"EXPRESSION"},
     "An expression has registers, labels, 8(R5), [ADDRESS], *POINTER, &LABEL, L'LABEL and\n"
     "C's operators. Its plain numbers are decimal, but octal on the PDP-8; there are also\n"
     "10., 0x1F, X'1F', O'17', B'101', C'TEXT' and 0.5. Behind 'as', a form is decimal,\n"
     "unsigned, hex, octal, binary, numbers, characters, sixbit, packed, zoned, float or address."},
};

static bool suits(const Advice *row, const Syntax *syntax) {
    for (size_t i = 0; i < COUNT_OF(row->words) && row->words[i] != NULL; i++) {
        if (strstr(syntax->form, row->words[i]) != NULL) {
            return true;
        }
    }
    return false;
}

void advice_give(Desk *desk, const Syntax *syntax) {
    for (size_t i = 0; i < COUNT_OF(advice); i++) {
        if (suits(&advice[i], syntax)) {
            buffer_printf(&desk->text, "\n%s", advice[i].text);
            desk_answer(desk);
        }
    }
}
