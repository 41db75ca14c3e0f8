#include "sim/monitor/journal.h"

#include <string.h>

uint64_t journal_end(Journal *journal) {
    if (journal->extensible) {
        record_append(&journal->records, &journal->passage);
        journal->extensible = false;
    }
    return journal->dropped + journal->records.size;
}

void journal_add(Journal *journal, const Record *record) {
    journal_end(journal);
    record_append(&journal->records, record);
}

void journal_add_slice(Journal *journal, const Record *slice, bool moved, bool whole) {
    const Record *last = &journal->passage;
    if (!moved || slice->kind != last->kind ||
        slice->numbers[PASSAGE_OBSERVED] != last->numbers[PASSAGE_OBSERVED] ||
        slice->numbers[PASSAGE_STEPPED] != last->numbers[PASSAGE_STEPPED]) {
        journal_end(journal);
    }
    journal->passage = *slice;
    journal->extensible = true;
    if (!whole) {
        journal_end(journal);
    }
}

Span journal_between(const Journal *journal, uint64_t from, uint64_t to) {
    return span_slice(buffer_span(&journal->records), (size_t)(from - journal->dropped),
                      (size_t)(to - from));
}

void journal_drop_before(Journal *journal, uint64_t place) {
    const size_t count = (size_t)(place - journal->dropped);
    if (count > 0) {
        journal->records.size -= count;
        memmove(journal->records.data, journal->records.data + count, journal->records.size);
        journal->dropped = place;
    }
}

void journal_drop_from(Journal *journal, uint64_t place) {
    journal->extensible = false;
    journal->records.size = (size_t)(place - journal->dropped);
}
