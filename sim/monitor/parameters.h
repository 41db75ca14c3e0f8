/* A room's parameters: those that its script declares, and the values that the user gives. */
#ifndef ISERE_SIM_MONITOR_PARAMETERS_H
#define ISERE_SIM_MONITOR_PARAMETERS_H

#include "lib/text/source.h"
#include "sim/monitor/script.h"

typedef struct Parameters {
    Table by_name;
    VECTOR(Parameter *) declared;
} Parameters;

/* Also reports any line that cannot be cut into words. `here` is declared for every room. */
bool parameters_declare(Parameters *parameters, const Job *job, const Source *script,
                        const char *folder);

/* Each is NAME=VALUE. Reports what is wrong with them, or missing. */
bool parameters_assign(const Parameters *parameters, const Job *job, const Paths *operands);

/* The script's opening comment, and its parameters. */
void parameters_describe(const Parameters *parameters, const Source *script, Buffer *help);

#endif
