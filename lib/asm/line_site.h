/* Where the statement in hand was written, for the object's line records. Messages keep to the line
 * of open code; this follows a call into the macro's body. */
#ifndef ISERE_ASM_LINE_SITE_H
#define ISERE_ASM_LINE_SITE_H

#include "lib/object/object.h"

typedef struct LineSite {
    const char *file;
    uint32_t line;
    uint32_t call; /* as in a LineRecord */
} LineSite;

/* A line of a macro's body, as it is kept. */
typedef struct BodyLine {
    Span text;
    const char *file;
    uint32_t line;
} BodyLine;

static inline void line_site_record(const LineSite *site, Object *object, Section *section,
                                    Run words, LineKind kind) {
    LineRecord *record =
        object_add_line(object, section, words.offset, words.count, site->file, site->line);
    record->call = site->call;
    record->kind = kind;
}

/* Adds one word to the section's last record, if that is the site's and ends there. */
static inline bool line_site_extend(const LineSite *site, const Object *object,
                                    const Section *section, uint32_t offset, LineKind kind) {
    LineRecord *last = section->lines.count == 0 ? NULL : &VECTOR_LAST(&section->lines);
    if (last == NULL || last->line != site->line || last->offset + last->count != offset ||
        last->call != site->call || last->kind != kind ||
        object->files.items[last->file].name != site->file) {
        return false;
    }
    last->count++;
    return true;
}

/* Returns the number of a call from there. `macro` is NULL for a file or a repetition. */
static inline uint32_t line_site_call(const LineSite *site, Object *object, const char *macro) {
    return object_add_call(object, site->file, site->line, site->call, macro);
}

/* Notes a definition from `first` to `last`, unless it ends in another file. */
static inline void line_site_define(const LineSite *first, const LineSite *last, Object *object,
                                    const char *macro) {
    if (first->file == last->file && first->line <= last->line) {
        object_add_macro(object, first->file, first->line, last->line, macro);
    }
}

#endif
