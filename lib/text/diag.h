/* Diagnostics: messages with a place, counted and handed to the owner's sink. Reporting never stops
 * the work. Quoted lines are Latin-1, and a message is that or UTF-8; file names are passed on as
 * they are. A note follows a message that a pasted character may have caused. */
#ifndef ISERE_TEXT_DIAG_H
#define ISERE_TEXT_DIAG_H

#include <stdarg.h>

#include "lib/base/buffer.h"

typedef enum PlaceUnit {
    PLACE_LINE,   /* boot.s:14:16 */
    PLACE_CARD,   /* boot.obj: card 3, column 17 */
    PLACE_FRAME,  /* focal.bin: frame 212 */
    PLACE_OFFSET, /* boot.elf: offset 52 */
} PlaceUnit;

/* A zeroed place is nowhere: the message then carries the program's name. */
typedef struct Place {
    const char *file;
    const char *text; /* the line to quote, ended by a NUL, or NULL */
    uint32_t number;  /* of the line, card or frame, from 1; 0 for the whole file */
    uint32_t column;  /* in bytes of the text, from 1; 0 for no caret */
    uint32_t width;   /* bytes to underline */
    PlaceUnit unit;
} Place;

typedef enum Severity {
    SEVERITY_NOTE,
    SEVERITY_WARNING,
    SEVERITY_ERROR,
} Severity;

enum {
    DIAG_SHOWN_LIMIT = 100, /* errors, and warnings, past this many are counted but not shown */
};

/* What it points to lasts only as long as the call of the sink. */
typedef struct Diagnostic {
    Severity severity;
    Place place;
    const char *text;
} Diagnostic;

typedef struct Diagnostics {
    void (*sink)(void *context, const Diagnostic *diagnostic);
    void *context;
    Buffer *transcript; /* if set, also receives a line "error: text" for each message */
    bool muted;         /* while set, messages are neither shown nor counted (an early pass) */
    size_t errors;
    size_t warnings;
    bool hiding; /* the last error or warning was not shown, so its notes are not */
    Buffer text;
} Diagnostics;

/* Without a sink, messages are only counted. */
Diagnostics diag_make(Arena *arena, void (*sink)(void *context, const Diagnostic *diagnostic),
                      void *context);

/* Appends whole lines of UTF-8: the place or else the program's name, the text, and the line with
 * its caret. */
void diag_format(Buffer *out, const Diagnostic *diagnostic, const char *program, bool coloured);

void diag_error(Diagnostics *diag, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void diag_warning(Diagnostics *diag, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void diag_note(Diagnostics *diag, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void diag_report(Diagnostics *diag, Severity severity, Place place, const char *format,
                 va_list arguments) PRINTF_LIKE(4, 0);

/* Reports an error and returns false, for `return diag_fail(...)`. */
bool diag_fail(Diagnostics *diag, Place place, const char *format, ...) PRINTF_LIKE(3, 4);

/* A whole file. "-" becomes "<stdin>". */
Place place_of_file(const char *path);

/* A card, frame or offset of a file. */
Place place_in_file(const char *path, PlaceUnit unit, size_t number);

/* `width` columns of a line or card, starting `offset` characters into it. */
Place place_columns(Place place, size_t offset, size_t width);

/* `part` lies in the line's text. */
Place place_of_part(Place line, Span part);

/* The column as the user counts it, in characters. */
size_t place_column(Place place);

#endif
