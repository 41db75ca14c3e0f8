/* One thing that was done to a room, as the journal and a saved room hold it. */
#ifndef ISERE_SIM_MONITOR_RECORD_H
#define ISERE_SIM_MONITOR_RECORD_H
#include "lib/base/buffer.h"

/* The letters and the order of the numbers are those of saved rooms. */
typedef enum RecordKind {
    RECORD_COMMAND = 'C',    /* how many files it read; its words */
    RECORD_RUN = 'R',        /* the numbers of PassageNumber */
    RECORD_WAIT = 'W',       /* the same, for time that passed in an idle room */
    RECORD_KEY = 'K',        /* the keyboard, the key, and whether it came from the queue */
    RECORD_QUEUE = 'Q',      /* the machine, and whether its queue is emptied first; the keys */
    RECORD_START = 'S',      /* the machine, and whether it is also made to run */
    RECORD_REPORTED = 'F',   /* the machine, whose failure has been told */
    RECORD_AFTERWARDS = 'A', /* the `after` commands have been taken up */
    RECORD_NEWS = 'N',       /* the contact, a HostEventKind and its number; its data */
    RECORD_FILE = 'D',       /* only in a saved room: a file's contents */
    RECORD_CHECK = 'V',      /* only there: the clock, the CRC of storage, and the code page */
} RecordKind;

typedef enum PassageNumber {
    PASSAGE_UNTIL,
    PASSAGE_OBSERVED, /* a bit for each machine */
    PASSAGE_STEPPED,
    PASSAGE_PAUSED_BY, /* a PauseCause */
    PASSAGE_PAUSED_AT, /* the count of the screen's bytes, or the machine's time */
    PASSAGE_LOOKS,     /* how often the machine had been observed at that time */
    RECORD_NUMBERS,
} PassageNumber;

typedef enum PauseCause {
    PAUSE_NONE,
    PAUSE_SCREEN,
    PAUSE_MACHINE, /* plus its index */
} PauseCause;

typedef struct Record {
    RecordKind kind;
    uint64_t numbers[RECORD_NUMBERS];
    Span text;
} Record;

void record_append(Buffer *records, const Record *record);

/* Takes the first from `records`, in which its text stays. Fails at the end, or on damage. */
bool record_take(Span *records, Record *record);

#endif
