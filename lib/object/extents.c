#include "lib/object/extents.h"

#include <stdlib.h>

/* Of the words that the section stores. */
static uint32_t stored_end(const Section *section, const LineRecord *record) {
    return (uint32_t)MINIMUM((uint64_t)record->offset + record->count, section->filled.size);
}

/* For each word, its record's number from 1. The last record goes first, and takes all its words.
 * `reach` lets an earlier one leap over those that are taken, however many records they have. */
static const uint32_t *find_owners(Arena *arena, const Section *section) {
    uint32_t *owners = ARENA_ARRAY(arena, uint32_t, section->filled.size);
    uint32_t *reach = ARENA_ARRAY(arena, uint32_t, section->lines.count + 1);
    for (uint32_t number = (uint32_t)section->lines.count; number > 0; number--) {
        const LineRecord *record = &section->lines.items[number - 1];
        const uint32_t end = record->kind == LINE_SPACE ? 0 : stored_end(section, record);
        reach[number] = end;
        for (uint32_t at = record->offset; at < end;) {
            const uint32_t owner = owners[at];
            if (owner == 0) {
                owners[at++] = number;
            } else {
                at = reach[owner];
                reach[owner] = MAXIMUM(at, end);
            }
        }
    }
    return owners;
}

static LineRecords untangle(Arena *arena, const Section *section) {
    const uint32_t *owners = find_owners(arena, section);
    LineRecords records = {0};
    for (uint32_t at = 0; at < section->filled.size; at++) {
        if (owners[at] != 0 && records.count > 0 && owners[at - 1] == owners[at]) {
            VECTOR_LAST(&records).count++;
        } else if (owners[at] != 0) {
            LineRecord record = section->lines.items[owners[at] - 1];
            record.offset = at;
            record.count = 1;
            VECTOR_PUSH(arena, &records, record);
        }
    }
    return records;
}

LineRecords extents_of_lines(const Object *object, const Section *section) {
    LineRecords records = {0};
    uint32_t end = 0;
    VECTOR_RESERVE(object->arena, &records, section->lines.count);
    for (size_t i = 0; i < section->lines.count; i++) {
        LineRecord record = section->lines.items[i];
        if (record.kind != LINE_SPACE && stored_end(section, &record) > record.offset) {
            if (record.offset < end) {
                return untangle(object->arena, section);
            }
            end = stored_end(section, &record);
            record.count = end - record.offset;
            records.items[records.count++] = record;
        }
    }
    return records;
}

/* A record, among those of its section by rising offset. */
typedef struct Start {
    const LineRecord *record;
    bool labelled;
    Extent extent;
} Start;

static int compare_starts(const void *first, const void *second) {
    const LineRecord *a = ((const Start *)first)->record;
    const LineRecord *b = ((const Start *)second)->record;
    return a->offset != b->offset ? (a->offset > b->offset) - (a->offset < b->offset)
                                  : (a > b) - (a < b);
}

static Start *starts_of(Arena *arena, const Section *section) {
    Start *starts = ARENA_ARRAY(arena, Start, section->lines.count);
    bool sorted = true;
    for (size_t i = 0; i < section->lines.count; i++) {
        starts[i].record = &section->lines.items[i];
        sorted = sorted && (i == 0 || starts[i - 1].record->offset <= starts[i].record->offset);
    }
    if (!sorted) {
        qsort(starts, section->lines.count, sizeof *starts, compare_starts);
    }
    return starts;
}

/* The first record that starts at the symbol, or NULL. */
static Start *start_at(const Object *object, Start *const *starts, const ObjectSymbol *symbol) {
    if (symbol->section == OBJECT_NO_SECTION) {
        return NULL;
    }
    const Section *section = object->sections.items[symbol->section];
    Start *all = starts[symbol->section];
    const uint32_t offset = symbol->value - section->address;
    size_t low = 0;
    for (size_t high = section->lines.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (all[middle].record->offset < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < section->lines.count && all[low].record->offset == offset ? &all[low] : NULL;
}

/* `count` starts remain, and a new origin ends them too. A PDP-8's subroutine opens with the word
 * for its return address. */
static Extent measure(Architecture architecture, const Start *first, size_t count) {
    const uint32_t widest_alignment = architecture == ARCHITECTURE_S360 ? 8 : 1;
    const LineRecord *own = first->record;
    uint32_t end = own->offset + own->count;
    uint32_t code_end = 0;
    uint64_t reached = own->offset;
    bool has_code = false;
    for (const Start *next = first; next < first + count; next++) {
        const LineRecord *record = next->record;
        if ((next > first && next->labelled) || record->offset >= reached + widest_alignment) {
            break;
        }
        reached = MAXIMUM(reached, (uint64_t)record->offset + record->count);
        const bool is_data = record->kind == LINE_DATA || record->kind == LINE_SPACE;
        has_code |= record->kind == LINE_CODE;
        code_end = is_data ? code_end : record->offset + record->count;
        end += architecture != ARCHITECTURE_S360 && record->offset == end && !has_code
                   ? record->count
                   : 0;
    }
    const bool entered_below = architecture == ARCHITECTURE_PDP8 && end - own->offset == 1;
    if (has_code && (own->kind == LINE_CODE || own->kind == LINE_UNSAID || entered_below)) {
        return (Extent){EXTENT_CODE, code_end - own->offset};
    }
    return own->kind == LINE_UNSAID
               ? (Extent){EXTENT_UNKNOWN, code_end - own->offset}
               : (Extent){has_code ? EXTENT_UNKNOWN : EXTENT_DATA, end - own->offset};
}

const Extent *extents_of_symbols(const Object *object) {
    Arena *arena = object->arena;
    Start **starts = ARENA_ARRAY(arena, Start *, object->sections.count);
    Start **found = ARENA_ARRAY(arena, Start *, object->symbols.count);
    Extent *extents = ARENA_ARRAY(arena, Extent, object->symbols.count);
    for (size_t i = 0; i < object->sections.count; i++) {
        starts[i] = starts_of(arena, object->sections.items[i]);
    }
    for (size_t i = 0; i < object->symbols.count; i++) {
        found[i] = start_at(object, starts, &object->symbols.items[i]);
        if (found[i] != NULL) {
            found[i]->labelled = true;
        }
    }
    for (size_t i = 0; i < object->sections.count; i++) {
        const size_t count = object->sections.items[i]->lines.count;
        for (size_t j = 0; j < count; j++) {
            if (starts[i][j].labelled) {
                starts[i][j].extent = measure(object->architecture, &starts[i][j], count - j);
            }
        }
    }
    for (size_t i = 0; i < object->symbols.count; i++) {
        if (found[i] != NULL) {
            extents[i] = found[i]->extent;
        }
    }
    return extents;
}

Extent extents_of_section(const Section *section) {
    Extent extent = {section->lines.count == 0 ? EXTENT_UNKNOWN : EXTENT_DATA, section->size};
    for (size_t i = 0; i < section->lines.count; i++) {
        const LineRecord *record = &section->lines.items[i];
        if (record->kind == LINE_CODE && record->offset == 0) {
            return (Extent){EXTENT_CODE, section->size};
        }
        if (record->kind == LINE_CODE || record->kind == LINE_UNSAID) {
            extent.kind = EXTENT_UNKNOWN;
        }
    }
    return extent;
}
