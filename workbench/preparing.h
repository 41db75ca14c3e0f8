/* From the command line of `isere run` to a room that is ready. */
#ifndef ISERE_WORKBENCH_PREPARING_H
#define ISERE_WORKBENCH_PREPARING_H

#include "sim/host/simulation.h"
#include "workbench/launch/launch.h"

/* The options that it reads from the tool's arguments, for a table of them. */
/* clang-format off */
#define RUN_OPTIONS \
    {'m', "machine", "MACHINE", \
     "choose the machine: s360, pdp8, tran, pda, 8x300 or ucb"}, \
    {0, "target", "GAGE", "asm8x300's processor: ucb, 8x300, 8x305, or a FILE.gage"}, \
    {'I', "include", "LIBRARY", "look in LIBRARY for macros and included files"}, \
    {'D', "define", "NAME=VALUE", "define a symbol, for asm360 and asm8x300"}, \
    {0, "sysparm", "TEXT", "the value of &SYSPARM, for asm360"}, \
    {0, "origin", "ADDRESS", "where a 360's relocatable program goes, in hexadecimal"}, \
    {0, "runtime", NULL, "add the 360's run-time library, even if no macro calls for it"}, \
    SIMULATION_OPTIONS
/* clang-format on */

typedef enum Purpose {
    PREPARE_TO_RUN,
    PREPARE_TO_DEBUG, /* the prologue leads to the entry point */
    PREPARE_PRODUCTS,
} Purpose;

/* The operands are files and NAME=VALUE parameters. */
ExitStatus preparing_launch(const Tool *tool, const Paths *operands, Purpose purpose,
                            Launch *launch);

#endif
