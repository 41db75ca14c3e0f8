/* The names of functions and units, both ways. */
#ifndef ISERE_SIM_SOLAR_MNEMONICS_H
#define ISERE_SIM_SOLAR_MNEMONICS_H

#include "sim/solar/model.h"

/* Names, or four hexadecimal digits, joined by plus signs. */
bool mnemonics_parse_function(Span text, uint16_t *function);

/* ZE, CK, ME, D1 to DF, E1 to EF, or FU or SU and a decimal number. */
bool mnemonics_parse_unit(Span text, uint8_t *unit);

/* The function and the unit of an IOCB's first word. */
void mnemonics_append(Buffer *text, uint16_t word);
void mnemonics_append_unit(Buffer *text, uint32_t unit);

#endif
