/* The journal's part of the format of saved rooms; record.h has each record's numbers.
 *
 * Records refer to machines and to keyboards by number, from 0 in the order in which they were
 * added. Lines and spools, the contacts, share a third such series. The text of MADAM's format is
 * 21 fields of six bytes: a name, its lowest bit and its highest.
 *
 * A run may end early in two ways, and its record says exactly where, so that a replay ends there
 * too. It is paused by text on the screen, or from a machine that is being observed, which means
 * run one instruction at a time for a trace or a step. It is halted by a breakpoint or a watch. Its
 * last number is a checksum of the machines' times and locations, by which a replay is checked.
 *
 * In version 1, the numbers of V are the clock, the CRC-32 of all storage as `dump` writes it, and
 * the code page. A D follows for each file that was read, and then come the journal's records.
 * There, the number of a C is how many files it read, and an R has only its first six numbers. */
#include "sim/monitor/record.h"

#include <string.h>

enum {
    DIGIT_BITS = 7,
    MORE = 1 << DIGIT_BITS,
};

static void append_number(Buffer *records, uint64_t number) {
    for (; number >= MORE; number >>= DIGIT_BITS) {
        buffer_append_byte(records, (uint8_t)(number | MORE));
    }
    buffer_append_byte(records, (uint8_t)number);
}

void record_append_heading(Buffer *records, const Record *record) {
    size_t count = RECORD_NUMBERS;
    while (count > 0 && record->numbers[count - 1] == 0) {
        count--;
    }
    append_number(records, record->kind);
    append_number(records, count);
    for (size_t i = 0; i < count; i++) {
        append_number(records, record->numbers[i]);
    }
    append_number(records, record->text.length);
}

void record_append(Buffer *records, const Record *record) {
    record_append_heading(records, record);
    if (record->text.length > 0) {
        buffer_append(records, record->text.text, record->text.length);
    }
}

static bool take_number(Span *records, uint64_t *number) {
    *number = 0;
    for (uint32_t shift = 0; shift < 64 && records->length > 0; shift += DIGIT_BITS) {
        const uint8_t byte = (uint8_t)records->text[0];
        *records = span_slice(*records, 1, SIZE_MAX);
        *number |= (uint64_t)(byte & (MORE - 1)) << shift;
        if (byte < MORE) {
            return true;
        }
    }
    return false;
}

bool record_take(Span *records, Record *record) {
    uint64_t kind = 0;
    uint64_t count = 0;
    uint64_t length = 0;
    bool good = take_number(records, &kind) && kind < MORE && take_number(records, &count) &&
                count <= RECORD_NUMBERS;
    *record = (Record){.kind = (RecordKind)(kind % MORE)};
    for (size_t i = 0; good && i < count; i++) {
        good = take_number(records, &record->numbers[i]);
    }
    good = good && take_number(records, &length) && length <= records->length;
    if (good) {
        record->text = span_slice(*records, 0, (size_t)length);
        *records = span_slice(*records, (size_t)length, SIZE_MAX);
    }
    return good;
}

Span record_text_of_line(Arena *arena, const Line *line) {
    Buffer words = buffer_make(arena);
    for (size_t i = 0; i < line->words.count; i++) {
        const Word *word = &line->words.items[i];
        buffer_append_text(&words, word->name == NULL ? "" : word->name);
        buffer_append_byte(&words, '\0');
        buffer_append(&words, word->text, strlen(word->text) + 1);
    }
    return buffer_span(&words);
}

static const char *take_text(Arena *arena, Span *rest) {
    const char *end = rest->length == 0 ? NULL : memchr(rest->text, '\0', rest->length);
    const size_t length = end == NULL ? rest->length : (size_t)(end - rest->text);
    const char *text = arena_copy(arena, rest->text, length);
    *rest = span_slice(*rest, length + 1, SIZE_MAX);
    return text;
}

Line record_line_of_text(Arena *arena, Span text) {
    Line line = {0};
    while (text.length > 0) {
        const char *name = take_text(arena, &text);
        const char *value = take_text(arena, &text);
        VECTOR_PUSH(arena, &line.words, (Word){name[0] == '\0' ? NULL : name, value, {0}});
    }
    return line;
}
