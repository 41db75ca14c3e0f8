/* What an instruction or an interruption means for a machine's call stack. None of the machines has
 * a stack of its own, so the debugger follows these to know who has called whom. */
#ifndef ISERE_SIM_CORE_FLOW_H
#define ISERE_SIM_CORE_FLOW_H

#include <stdbool.h>
#include <stdint.h>

typedef enum FlowKind {
    FLOW_PLAIN,  /* the instruction need not be looked at again while it stays as it is */
    FLOW_ONWARD, /* neither of the next two, this time */
    FLOW_CALL,
    FLOW_RETURN, /* if it suits a call that is still open; else a mere jump */
} FlowKind;

typedef struct Flow {
    FlowKind kind;
    uint32_t target;

    /* A return suits a call if it leads to between these, or has the same link, which is any number
     * but 0 for where the return address is kept. */
    uint32_t from;
    uint32_t to;
    uint32_t link;

    /* Unless it is 0, a call ends an earlier one that has the same, whose way back it destroys. */
    uint32_t lodging;

    uint32_t origin;   /* the call's address, or that of what was interrupted */
    const char *cause; /* of an interruption, such as "a supervisor call"; else NULL */
} Flow;

#endif
