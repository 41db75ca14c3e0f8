/* The assembler and the disassembler for any processor that a GAGE description gives. This is their
 * whole interface. */
#ifndef ISERE_ASM8X300_ASM8X300_H
#define ISERE_ASM8X300_ASM8X300_H

#include "lib/asm/index.h"
#include "lib/asm/product.h"
#include "lib/format/format.h"
#include "lib/isa/gage.h"

/* Zeroed, they are the command's defaults. */
typedef struct Asm8x300Options {
    bool listing;
    bool sparse; /* reserved words are never stored, though the target's programs are images */
    /* A built-in target, or the path of a description. If NULL, that of a CPU statement that opens
     * the source, or else ucb. */
    const char *target;
    Paths folders;     /* for included files, after the folder of the one that includes them */
    Paths definitions; /* each NAME or NAME=EXPRESSION */
    Index *index;      /* if not NULL, the names and the lines are added to it */
} Asm8x300Options;

/* Fails if it has reported errors. */
bool asm8x300_assemble(const Job *job, const char *path, const Asm8x300Options *options,
                       Product *product);

typedef struct Asm8x300Target {
    const Gage *gage;
    const char *name; /* NULL unless it is built in */
} Asm8x300Target;

/* Both take a target as the options name it, and report a failure. The first only tells whether a
 * bare name is built in. */
bool asm8x300_knows_target(const Job *job, const char *name);
bool asm8x300_read_target(const Job *job, const char *name, Asm8x300Target *target);

/* Reads a description only for its messages, and for the index, which may be NULL. */
void asm8x300_check_description(const Job *job, const char *path, Index *index);

typedef struct Asm8x300Image {
    const char *path;
    const Format *format; /* NULL if its contents or its name are to tell */
    bool has_origin;
    uint32_t origin;
    uint32_t extension_bits; /* above each word of raw storage; at most the target's */

    /* Each address is hexadecimal, or one of the file's symbols. */
    Paths entries; /* where code starts */
    Paths vectors; /* ADDRESS or FROM-TO, where the addresses of code lie */
    bool linear;   /* all that can be an instruction is shown as one */
} Asm8x300Image;

/* Gives source that assembles back to the image. Fails if it has reported errors. */
bool asm8x300_disassemble(const Job *job, const Asm8x300Target *target, const Asm8x300Image *image,
                          Buffer *text);

#endif
