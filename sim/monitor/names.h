/* What a command's words name in a machine: registers, numbers and symbols. A function that fails
 * has reported why. */
#ifndef ISERE_SIM_MONITOR_NAMES_H
#define ISERE_SIM_MONITOR_NAMES_H

#include "sim/monitor/script.h"
#include "sim/monitor/target.h"

/* Numbers in the machine's radix and symbols, joined by + and -. It reports nothing. */
bool names_evaluate(const Target *target, Span text, uint64_t *value);

/* Whether the text has the form FILE:LINE. */
bool names_is_line(const char *text, Span *file, uint32_t *line);

/* As names_evaluate, or the first word of FILE:LINE. */
bool names_value(const Target *target, const Word *word, uint64_t most, uint64_t *value);
bool names_address(const Target *target, const Word *word, uint32_t *address);

typedef struct NamedRegister {
    size_t index;
    uint32_t bits;
    const Register *row;
    uint32_t member; /* of an array */
} NamedRegister;

/* It reports nothing. */
bool names_find_register(const Machine *machine, Span name, NamedRegister *found);

#endif
