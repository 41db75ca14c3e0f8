/* Addresses as the source lines of the programs that are loaded, and the other way. A word that a
 * macro made has a chain of places: the line of the body, then each call out to open code. A line
 * that copies or includes a file counts as a call. Nothing here reports. */
#ifndef ISERE_SIM_MONITOR_SOURCES_H
#define ISERE_SIM_MONITOR_SOURCES_H
#include "sim/monitor/target.h"

/* The line of open code: inside a macro, that of the outermost call. Nowhere, if it is not known.
 */
Place sources_place(const Target *target, uint32_t address);

/* The same, with the line's text if its file is at hand. */
Place sources_quote(const Target *target, uint32_t address);

/* Such as " (LOOP+4, boot.s:14)", " (LOOP+4, boot.s:3, from boot.s:14)", or nothing. */
void sources_append_place(Buffer *text, const Target *target, uint32_t address);

/* A new line with the text of the source's, if its file is at hand. Inside a macro, the call's
 * line comes first, and then the body's. */
void sources_append_text(Buffer *text, const Target *target, uint32_t address);

typedef enum WordUse {
    USE_UNKNOWN, /* no line has made the word, or reserved it */
    USE_CODE,
    USE_DATA,
} WordUse;

WordUse sources_use(const Target *target, uint32_t address);

typedef struct SourceFrame {
    Place place;       /* with the file as the assembler named it, and the text if it is at hand */
    const char *path;  /* in full: where the file was found, or else where it was assembled */
    bool at_hand;      /* the file was found */
    const char *macro; /* whose body holds the line, or has copied it; NULL in open code */
    uint32_t call;     /* tells one expansion in a program from another; 0 for the last frame */
    bool opens;        /* the address is the first instruction of that expansion, or file */
} SourceFrame;

typedef VECTOR(SourceFrame) SourceChain;

/* The innermost comes first. It is empty if no line is known. */
SourceChain sources_chain(Arena *arena, const Target *target, uint32_t address);

/* A line, in one of the expansions that it has had. */
typedef struct SourceSpot {
    const Object *program; /* NULL if no line is known */
    uint32_t file;
    uint32_t line;
    uint32_t call;
} SourceSpot;

/* The line that made the word. Seen `from` a spot, a macro is hidden behind its call unless that
 * spot is inside it too. `from` may be NULL. */
SourceSpot sources_spot(const Target *target, uint32_t address, const SourceSpot *from);

/* The outermost line that the machine is about to carry out there: at a macro's first instruction,
 * that is still the call. */
SourceSpot sources_standpoint(const Target *target, uint32_t address);

static inline bool sources_is_same_spot(SourceSpot one, SourceSpot other) {
    return one.program == other.program && one.file == other.file && one.line == other.line &&
           one.call == other.call;
}

typedef enum LineVerdict {
    VERDICT_FOUND,
    VERDICT_MOVED, /* the line has no code, and `line` is the next that has */
    VERDICT_DATA,  /* the addresses are those of data, which is seldom executed */
    /* These have no address. */
    VERDICT_NOT_CALLED, /* it lies in a macro that made no word */
    VERDICT_NO_CODE,    /* there or below; or below it in its macro */
    VERDICT_PAST_END,   /* nor is there any data */
    VERDICT_NO_FILE,    /* no program that is loaded has lines of it */
} LineVerdict;

typedef struct LineSearch {
    LineVerdict verdict;
    uint32_t line;
    VECTOR(uint32_t) addresses; /* rising; one for each time that the line was assembled */
    const char *remark;         /* for the user, with the way out; NULL for VERDICT_FOUND */
} LineSearch;

/* Where a breakpoint on the line belongs. The file is a path, full or not, or the end of one. */
LineSearch sources_search(Arena *arena, const Target *target, Span file, uint32_t line);

/* The first word of that line, or of the next that has any, be it code or data. */
bool sources_find_line(const Target *target, Span file, uint32_t line, uint64_t *address);

typedef enum Residence {
    RESIDENCE_PRESENT,   /* or the address is no program's */
    RESIDENCE_ABSENT,    /* as is any program before its IPL */
    RESIDENCE_ELSEWHERE, /* so a breakpoint there will not be reached */
} Residence;

/* Whether storage now holds the program where its symbols put this address. If not, `*remark` says
 * so, with the way out. It may read all of storage. */
Residence sources_residence(Arena *arena, const Target *target, uint32_t address,
                            const char **remark);

#endif
