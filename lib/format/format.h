/* The file formats, each a reader and a writer over the object model. A reader allocates what it
 * makes in the reading's arena. Readers and writers report their failures. */
#ifndef ISERE_FORMAT_FORMAT_H
#define ISERE_FORMAT_FORMAT_H

#include "lib/object/object.h"
#include "lib/text/input.h"
#include "lib/text/job.h"

/* Which sections of a paper tape are read, unless it is the one of a number from 1. */
enum {
    SECTION_AUTO = 0, /* all, with a warning if they overwrite one another */
    SECTION_ALL = INT32_MAX,
};

static inline bool format_picks_section(uint32_t section) {
    return section != SECTION_AUTO && section != SECTION_ALL;
}

/* Takes "auto", "all" or a decimal number. */
bool format_section_named(const char *name, uint32_t *section);

#define FORMAT_SECTION_NAMES "a number from 1, all or auto"

typedef struct Reading {
    Arena *arena;
    Diagnostics *diag;
    const CodePage *code_page;
    Input input;
    ObjectList *objects; /* receives each module or program of the file */
    Buffer *dump;        /* if set, receives a readable line for each card, record or block */
    uint32_t section;
} Reading;

typedef struct Writing {
    Arena *arena;
    Diagnostics *diag;
    const CodePage *code_page;
    Date today;
    const Object *object;
    Buffer *file;
} Writing;

typedef struct Format {
    const char *name;
    const char *description;   /* such as "an object deck" */
    const char *extensions[5]; /* the usual one first */
    Architecture architecture; /* the only one that it can hold, or ARCHITECTURE_UNKNOWN for any */
    bool relocatable;          /* else its writer takes an image (lib/object/image.h) */
    bool several;              /* a file may hold one module or program after another */
    bool counts_words;         /* its addresses do, and it gives the value of each word */
    const char *openings;      /* if it is text: the characters that it can start with */
    bool (*recognise)(const Input *input); /* NULL for paper tapes, and for raw storage */
    bool (*read)(const Reading *reading);
    bool (*write)(const Writing *writing);
} Format;

/* Each gives NULL if no format fits. */
const Format *format_named(const char *name);
const Format *format_recognise(const Input *input);

/* ".bin" is a tape for the PDP-8, and raw storage for any other machine. */
const Format *format_for_extension(const char *path, Architecture architecture);

/* Whether it ends in ".com", as a program of CP/M does. That is raw storage only to some targets.
 */
bool format_is_command(const char *path);

/* The names, for messages: "obj, elf, ...". */
const char *format_names(Arena *arena);

/* Reads reading->input in the given format or, if that is NULL, in the one that its contents or
 * else its name show. `expected` is the machine that it is wanted for, if that is known. */
bool format_read(const Reading *reading, const Format *format, Architecture expected);
bool format_read_file(ObjectList *objects, const Job *job, const char *path, const Format *format,
                      Architecture expected);

/* The input of a link: objects that are in memory, which it uses up, and then files. */
typedef struct Modules {
    ObjectList objects;
    Paths paths;
    const Format *format; /* of the files; NULL if each one's contents or name are to tell */
    uint32_t section;     /* of each */
} Modules;

/* Appends them all. It goes on after a file that fails. */
bool format_read_modules(ObjectList *objects, const Job *job, const Modules *modules,
                         Architecture expected);

/* Links the object first if the format needs that, so the object may be changed. */
bool format_write(const Format *format, Object *object, const Job *job, Buffer *file);

#endif
