/* What a front end hands to an assembler, the linker or the loader, in place of the host. The
 * caller owns it all. Results live in the arena. */
#ifndef ISERE_TEXT_JOB_H
#define ISERE_TEXT_JOB_H

#include "lib/base/file_table.h"
#include "lib/text/diag.h"
#include "lib/text/ebcdic.h"

typedef struct Date {
    uint16_t year;
    uint8_t month; /* from 1, as is the day */
    uint8_t day;
    uint8_t hour;
    uint8_t minute;
} Date;

typedef struct Job {
    Arena *arena;
    Diagnostics *diag;
    const FileTable *files;
    const char *data_folder; /* where `files` has the suite's own: share/isere */
    const CodePage *code_page;
    Date today;         /* for the formats that carry a date, and for sources that ask */
    const char *folder; /* the full path of the one where relative paths start; NULL if unknown */
} Job;

/* The path of one of the suite's own files. */
static inline const char *job_data_path(const Job *job, const char *name) {
    return arena_printf(job->arena, "%s/%s", job->data_folder, name);
}

#endif
