/* From lines to statements: of the source, of included files, and of macros. */
#ifndef ISERE_ASM8X300_LINES_H
#define ISERE_ASM8X300_LINES_H

#include "asm8x300/layout.h"

/* The line ends with a NUL. Its place, but for the text, is the assembly's. */
void x300_lines_assemble(Assembly *assembly, Span line);

void x300_lines_read(Assembly *assembly, const Source *source);

/* The path of the file that an operand names: beside the one that is being read, or else in a
 * folder of -I. It lasts for the pass, and is NULL after an error. */
const char *x300_lines_find_file(Assembly *assembly, Span operand);

/* Reads a file from within a statement. */
void x300_lines_include(Assembly *assembly, const char *path);

/* What is kept of a statement while a file or a macro is read within it. */
typedef struct Nest {
    Place place;
    Statement statement;
    ListedLine listed;
    size_t floor;
    bool generated;
    LineSite site;
    bool site_held;
} Nest;

/* Fails at the limit of depth. */
bool x300_lines_enter(Assembly *assembly, Nest *nest);

/* What follows comes of a call from the nest's line: of that macro, or if it is NULL, of a file or
 * a repetition. */
void x300_lines_note_call(Assembly *assembly, const Nest *nest, const char *macro);

static inline void x300_lines_move_site(Assembly *assembly, const char *file, uint32_t line) {
    if (!assembly->site_held) {
        assembly->site.file = file;
        assembly->site.line = line;
    }
}

/* If it has been read `whole`, a condition that is still open is an error. */
void x300_lines_leave(Assembly *assembly, const Nest *nest, bool whole);

#endif
