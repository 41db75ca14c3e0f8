/* Numbers as a machine's manuals write them: in octal or in hexadecimal. */
#ifndef ISERE_SIM_MONITOR_RADIX_H
#define ISERE_SIM_MONITOR_RADIX_H

#include "sim/core/machine.h"

/* With the digits that `bits` take. */
void radix_append_number(Buffer *text, const Machine *machine, uint64_t number, uint32_t bits);
void radix_append_address(Buffer *text, const Machine *machine, uint32_t address);

/* Such as +4 or +0x1A, which commands and expressions read alike; or nothing for 0. */
void radix_append_offset(Buffer *text, const Machine *machine, uint32_t offset);

#endif
