/* From a user's files to a room that is ready to run them. This is the folder's whole interface.
 *
 * The files are told apart (pieces.h), and those of each processor are assembled and linked into
 * what one of the built-in rooms takes: a deck, or an ELF file. These exist only in memory, in a
 * table of files that lies over the job's, under the user's name with a remark, such as
 * "primes.s (IPL deck)". The room's parameters name them, so its script is the one that isere-sim
 * runs. What a script cannot know, such as the symbols of a deck, comes in a prologue. */
#ifndef ISERE_WORKBENCH_LAUNCH_LAUNCH_H
#define ISERE_WORKBENCH_LAUNCH_LAUNCH_H

#include "lib/asm/product.h"
#include "sim/monitor/room_file.h"

typedef struct LaunchOptions {
    Paths operands;      /* files, and the room's parameters as NAME=VALUE */
    const char *machine; /* such as "tran"; NULL if the files are to tell */
    const char *target;  /* as in Asm8x300Options */
    Paths libraries;
    Paths definitions;
    const char *system_parameter; /* or NULL */
    bool has_origin;
    uint32_t origin; /* of a 360's relocatable program */
    bool runtime; /* a 360's program gets the run-time library, even if it has none of its macros */
    bool stop_at_entry;
    bool keeps_products;
} LaunchOptions;

/* A file that the separate programs would have written on the way. */
typedef struct LaunchProduct {
    const char *name; /* after the user's file, without its folder */
    const char *description;
    Span contents;
} LaunchProduct;

typedef enum LaunchFault {
    LAUNCH_INPUT_FAULT,
    LAUNCH_OPTIONS_FAULT,
    LAUNCH_PARAMETERS_FAULT,
} LaunchFault;

/* What it points to lives in the job's arena. */
typedef struct Launch {
    const char *room_name;
    RoomFile room;     /* with its parameters assigned; its job has the files in memory */
    Script prologue;   /* to be carried out after the script */
    const char *focus; /* the machine that runs the user's program */
    bool has_library;  /* the run-time library, whose symbols the prologue leaves out */
    VECTOR(LaunchProduct) products; /* if they are kept; after a failure, those so far */

    LaunchFault fault; /* after a failure */
    Product failed;    /* the last assembly that had errors, if any */
} Launch;

/* Fails if it has reported errors. */
bool launch_prepare(const Job *job, const LaunchOptions *options, Launch *launch);

/* The command line that is most likely meant for these files, from the program's name on; none if
 * no one of them can be run. It reports nothing. */
Paths launch_suggest(const Job *job, const Paths *paths);

#endif
