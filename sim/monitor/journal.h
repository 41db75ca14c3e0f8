/* The journal: a record of each thing that was done to a room, in order.
 *
 * A room's course depends on nothing but what is done to it, so its state at one time and the
 * records from there on give its state at any later time. What the machines do is not in it: a run
 * of an hour is one record, which says until when. What comes from outside is, byte for byte.
 *
 * A place in the journal counts bytes from its very start, and stays good when the oldest records
 * are dropped. */
#ifndef ISERE_SIM_MONITOR_JOURNAL_H
#define ISERE_SIM_MONITOR_JOURNAL_H

#include "sim/monitor/record.h"

typedef struct Journal {
    Buffer records;
    uint64_t dropped; /* the place of the first */
    Record passage;   /* the last one, */
    bool extensible;  /* if it is not yet among the records, as more slices may join it */
} Journal;

void journal_add(Journal *journal, const Record *record);

/* Slices in a row make one record, as long as each has run to its end and has moved the clock. */
void journal_add_slice(Journal *journal, const Record *slice, bool moved, bool whole);

/* The place behind the last record, which no slice then joins. */
uint64_t journal_end(Journal *journal);

/* Good until the next change. */
Span journal_between(const Journal *journal, uint64_t from, uint64_t to);

void journal_drop_before(Journal *journal, uint64_t place);
void journal_drop_from(Journal *journal, uint64_t place);

#endif
