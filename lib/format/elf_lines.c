/* The section's numbers are unsigned LEB128. It holds, in order:
 *
 * 1. The version. Then, for each source file, the folder in which it was assembled.
 * 2. The number of macro definitions, and for each its file, first line, last line and name.
 * 3. The number of calls. Each has its file and line, the earlier call that led to that line, and
 *    the macro's name, which is empty for a COPY, an INCLUDE or one turn of a REPT. Calls are
 *    numbered from 1, and 0 means none.
 * 4. For each section, the number of its line records. Each has its offset from the end of the one
 *    before, modulo 2^32; its count of words, file, line and call; and its kind (0 not known,
 *    1 code, 2 data, 3 reserved storage). */
#include "lib/format/elf_lines.h"

#include <string.h>

#include "lib/format/leb128.h"

enum {
    DEPTH_LIMIT = 1001 * 21, /* asm360's: open code and 1,000 macros, each with 20 COPYs */
};

static void put_text(Buffer *out, const char *text) {
    leb128_append(out, strlen(text));
    buffer_append_text(out, text);
}

static void put_numbers(Buffer *out, const uint32_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        leb128_append(out, numbers[i]);
    }
}

static void put_records(Buffer *out, const Section *section) {
    uint32_t end = 0;
    leb128_append(out, section->lines.count);
    for (size_t i = 0; i < section->lines.count; i++) {
        const LineRecord *record = &section->lines.items[i];
        const uint32_t numbers[] = {record->offset - end, record->count, record->file,
                                    record->line,         record->call,  record->kind};
        put_numbers(out, numbers, COUNT_OF(numbers));
        end = record->offset + record->count;
    }
}

void elf_lines_write(Buffer *out, const Object *object) {
    leb128_append(out, ELF_LINES_VERSION);
    for (size_t i = 0; i < object->files.count; i++) {
        put_text(out, object->files.items[i].folder);
    }
    leb128_append(out, object->macros.count);
    for (size_t i = 0; i < object->macros.count; i++) {
        const LineMacro *macro = &object->macros.items[i];
        put_numbers(out, (const uint32_t[]){macro->file, macro->first, macro->last}, 3);
        put_text(out, macro->name);
    }
    leb128_append(out, object->calls.count);
    for (size_t i = 0; i < object->calls.count; i++) {
        const LineCall *call = &object->calls.items[i];
        put_numbers(out, (const uint32_t[]){call->file, call->line, call->caller}, 3);
        put_text(out, call->macro == NULL ? "" : call->macro);
    }
    for (size_t i = 0; i < object->sections.count; i++) {
        put_records(out, object->sections.items[i]);
    }
}

/* After the first damage it stays where it is, and gives zeros. */
typedef struct Cursor {
    Object *object;
    Span rest;
    bool damaged;
} Cursor;

static uint32_t take_below(Cursor *cursor, uint64_t limit) {
    Span rest = cursor->rest;
    uint32_t number = 0;
    cursor->damaged = cursor->damaged || !leb128_take(&rest, &number) || number >= limit;
    cursor->rest = cursor->damaged ? cursor->rest : rest;
    return cursor->damaged ? 0 : number;
}

static uint32_t take(Cursor *cursor) {
    return take_below(cursor, UINT64_MAX);
}

/* Each thing that is counted takes at least a byte. */
static uint32_t take_count(Cursor *cursor) {
    return take_below(cursor, cursor->rest.length);
}

static const char *take_text(Cursor *cursor) {
    const uint32_t length = take_count(cursor);
    const Span text = span_slice(cursor->rest, 0, length);
    cursor->damaged |= text.length < length;
    cursor->rest = span_slice(cursor->rest, text.length, SIZE_MAX);
    return arena_copy(cursor->object->arena, text.text, text.length);
}

static void take_macros(Cursor *cursor) {
    Object *object = cursor->object;
    for (uint32_t count = take_count(cursor); count > 0 && !cursor->damaged; count--) {
        LineMacro macro = {.file = take_below(cursor, object->files.count)};
        macro.first = take(cursor);
        macro.last = take(cursor);
        macro.name = take_text(cursor);
        VECTOR_PUSH(object->arena, &object->macros, macro);
    }
}

static void take_calls(Cursor *cursor) {
    Object *object = cursor->object;
    const uint32_t count = take_count(cursor);
    uint16_t *depths = ARENA_ARRAY(object->arena, uint16_t, (size_t)count + 1);
    for (uint32_t number = 1; number <= count && !cursor->damaged; number++) {
        LineCall call = {.file = take_below(cursor, object->files.count)};
        call.line = take(cursor);
        call.caller = take_below(cursor, number);
        call.macro = take_text(cursor);
        call.macro = call.macro[0] == '\0' ? NULL : call.macro;
        depths[number] = depths[call.caller] + 1;
        cursor->damaged |= depths[number] > DEPTH_LIMIT;
        VECTOR_PUSH(object->arena, &object->calls, call);
    }
}

static void take_records(Cursor *cursor, Section *section) {
    const Object *object = cursor->object;
    uint32_t end = 0;
    section->lines.count = 0;
    for (uint32_t count = take_count(cursor); count > 0 && !cursor->damaged; count--) {
        LineRecord record = {.offset = end + take(cursor)};
        record.count = take(cursor);
        record.file = take_below(cursor, object->files.count);
        record.line = take(cursor);
        record.call = take_below(cursor, object->calls.count + 1);
        record.kind = (LineKind)take_below(cursor, LINE_SPACE + 1);
        VECTOR_PUSH(object->arena, &section->lines, record);
        end = record.offset + record.count;
    }
}

bool elf_lines_read(const Reading *reading, Span section, size_t offset, Object *object) {
    Cursor cursor = {object, section, false};
    if (take(&cursor) > ELF_LINES_VERSION) {
        return true;
    }
    for (size_t i = 0; i < object->files.count; i++) {
        object->files.items[i].folder = take_text(&cursor);
    }
    take_macros(&cursor);
    take_calls(&cursor);
    for (size_t i = 0; i < object->sections.count; i++) {
        take_records(&cursor, object->sections.items[i]);
    }
    return (!cursor.damaged && cursor.rest.length == 0) ||
           diag_fail(reading->diag,
                     place_in_file(reading->input.path, PLACE_OFFSET,
                                   offset + section.length - cursor.rest.length),
                     "the section %s is damaged", ELF_LINES_NAME);
}
