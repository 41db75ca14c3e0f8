#include "lib/format/dwarf.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/path.h"
#include "lib/format/leb128.h"
#include "lib/object/extents.h"

/* The standard's names, from its section 7. */
enum {
    DW_TAG_COMPILE_UNIT = 0x11,
    DW_CHILDREN_NO = 0,
    DW_AT_NAME = 0x03,
    DW_AT_STMT_LIST = 0x10,
    DW_AT_LOW_PC = 0x11,
    DW_AT_HIGH_PC = 0x12,
    DW_AT_LANGUAGE = 0x13,
    DW_AT_COMP_DIR = 0x1B,
    DW_AT_PRODUCER = 0x25,
    DW_FORM_ADDR = 0x01,
    DW_FORM_DATA2 = 0x05,
    DW_FORM_DATA4 = 0x06,
    DW_FORM_STRING = 0x08,
    DW_FORM_SEC_OFFSET = 0x17,
    DW_LANG_MIPS_ASSEMBLER = 0x8001, /* which every assembler gives */
    DW_LNS_EXTENDED = 0,
    DW_LNS_ADVANCE_PC = 2,
    DW_LNS_ADVANCE_LINE = 3,
    DW_LNS_SET_FILE = 4,
    DW_LNE_END_SEQUENCE = 1,
    DW_LNE_SET_ADDRESS = 2,
};

enum {
    VERSION = 4,
    FIELD_SIZE = 4, /* of an address, an offset or a length */
    UNIT_ABBREVIATION = 1,
    /* One opcode from OPCODE_BASE on makes a row, up to 14 lines and 15 bytes after the last. */
    OPCODE_BASE = 13,
    LINE_RANGE = 15,
    ADDRESS_RANGE = (UINT8_MAX + 1 - OPCODE_BASE) / LINE_RANGE,
};

typedef struct Writer {
    const Object *object;
    const uint32_t *addresses;
    DwarfTable *tables;
    uint32_t *numbers; /* for each of the object's files, in the unit in hand; else 0 */
} Writer;

typedef struct Unit {
    uint32_t section;
    LineRecords rows;
    const ObjectFile *source;
    VECTOR(uint32_t) files;
} Unit;

static void put_string(Buffer *out, const char *text) {
    buffer_append(out, text, strlen(text) + 1);
}

static void put_reference(const Writer *writer, DwarfPart part, uint32_t target, size_t addend) {
    DwarfTable *table = &writer->tables[part];
    const uint32_t base = target < writer->object->sections.count ? writer->addresses[target] : 0;
    VECTOR_PUSH(writer->object->arena, &table->references,
                (DwarfReference){(uint32_t)table->bytes.size, target, (uint32_t)addend});
    buffer_append_big_endian(&table->bytes, FIELD_SIZE, base + addend);
}

/* Leaves room for the length of what follows, and returns where that starts. */
static size_t open_length(Buffer *out) {
    buffer_append_fill(out, 0, FIELD_SIZE);
    return out->size;
}

static void close_length(const Buffer *out, size_t start) {
    bytes_store(out->data + start - FIELD_SIZE, FIELD_SIZE, out->size - start);
}

static void put_abbreviations(Buffer *out) {
    static const uint8_t attributes[][2] = {
        {DW_AT_STMT_LIST, DW_FORM_SEC_OFFSET}, {DW_AT_LOW_PC, DW_FORM_ADDR},
        {DW_AT_HIGH_PC, DW_FORM_DATA4},        {DW_AT_NAME, DW_FORM_STRING},
        {DW_AT_COMP_DIR, DW_FORM_STRING},      {DW_AT_PRODUCER, DW_FORM_STRING},
        {DW_AT_LANGUAGE, DW_FORM_DATA2},       {0, 0},
    };
    buffer_append(out, (const uint8_t[]){UNIT_ABBREVIATION, DW_TAG_COMPILE_UNIT, DW_CHILDREN_NO},
                  3);
    buffer_append(out, attributes, sizeof attributes);
    buffer_append_byte(out, 0);
}

/* Its line program comes next in that part. */
static void put_unit(const Writer *writer, const Unit *unit) {
    const uint32_t parts = (uint32_t)writer->object->sections.count;
    const size_t word_size = object_word_size(writer->object);
    Buffer *out = &writer->tables[DWARF_INFO].bytes;
    const size_t start = open_length(out);
    buffer_append_big_endian(out, 2, VERSION);
    put_reference(writer, DWARF_INFO, parts + DWARF_ABBREVIATIONS, 0);
    buffer_append_byte(out, FIELD_SIZE);
    leb128_append(out, UNIT_ABBREVIATION);
    put_reference(writer, DWARF_INFO, parts + DWARF_LINES, writer->tables[DWARF_LINES].bytes.size);
    put_reference(writer, DWARF_INFO, unit->section, 0);
    buffer_append_big_endian(out, FIELD_SIZE,
                             writer->object->sections.items[unit->section]->size * word_size);
    put_string(out, unit->source->name);
    put_string(out, unit->source->folder[0] == '\0' ? "." : unit->source->folder);
    put_string(out, "Isere");
    buffer_append_big_endian(out, 2, DW_LANG_MIPS_ASSEMBLER);
    close_length(out, start);
}

static void put_line_header(const Writer *writer, const Unit *unit) {
    /* Bytes in the shortest instruction, operations in one, whether a row is a statement, the least
     * step of a line; then the operands of each standard opcode, and no folders. */
    static const uint8_t fixed[] = {1, 1, true, 0, LINE_RANGE, OPCODE_BASE, 0, 1, 1, 1,
                                    1, 0, 0,    0, 1,          0,           0, 1, 0};
    const Object *object = writer->object;
    Buffer *out = &writer->tables[DWARF_LINES].bytes;
    buffer_append_big_endian(out, 2, VERSION);
    const size_t start = open_length(out);
    buffer_append(out, fixed, sizeof fixed);
    for (size_t i = 0; i < unit->files.count; i++) {
        const ObjectFile *file = &object->files.items[unit->files.items[i]];
        const bool near = file->name[0] != '\0' && strcmp(file->folder, unit->source->folder) == 0;
        put_string(out, near ? file->name : path_resolve(object->arena, file->folder, file->name));
        buffer_append_fill(out, 0, 3); /* its folder is the unit's; no time, and no size */
    }
    buffer_append_byte(out, 0);
    close_length(out, start);
}

static void put_opcode(Buffer *out, uint8_t opcode, uint64_t operand) {
    buffer_append_byte(out, opcode);
    leb128_append(out, operand);
}

static void put_row(Buffer *out, size_t bytes, int64_t lines) {
    if (lines < 0 || lines >= LINE_RANGE) {
        buffer_append_byte(out, DW_LNS_ADVANCE_LINE);
        leb128_append_signed(out, lines);
        lines = 0;
    }
    if (bytes >= ADDRESS_RANGE) {
        put_opcode(out, DW_LNS_ADVANCE_PC, bytes);
        bytes = 0;
    }
    buffer_append_byte(out, (uint8_t)(OPCODE_BASE + (size_t)lines + LINE_RANGE * bytes));
}

/* The rows from `next` up to a gap. Returns the first that is left. */
static size_t put_sequence(const Writer *writer, const Unit *unit, size_t next) {
    const size_t word_size = object_word_size(writer->object);
    Buffer *out = &writer->tables[DWARF_LINES].bytes;
    const size_t first = next;
    LineRecord state = {.offset = unit->rows.items[next].offset, .file = 1, .line = 1};
    uint32_t end = state.offset;
    put_opcode(out, DW_LNS_EXTENDED, 1 + FIELD_SIZE);
    buffer_append_byte(out, DW_LNE_SET_ADDRESS);
    put_reference(writer, DWARF_LINES, unit->section, end * word_size);
    for (; next < unit->rows.count && unit->rows.items[next].offset == end; next++) {
        const LineRecord *row = &unit->rows.items[next];
        if (row->file != state.file) {
            put_opcode(out, DW_LNS_SET_FILE, row->file);
        }
        if (next == first || row->file != state.file || row->line != state.line) {
            put_row(out, (row->offset - state.offset) * word_size, (int64_t)row->line - state.line);
            state = *row;
        }
        end += row->count;
    }
    put_opcode(out, DW_LNS_ADVANCE_PC, (end - state.offset) * word_size);
    put_opcode(out, DW_LNS_EXTENDED, 1);
    buffer_append_byte(out, DW_LNE_END_SEQUENCE);
    return next;
}

/* Its rows have the lines of open code, and the unit's own numbers of their files. */
static Unit gather(const Writer *writer, uint32_t section) {
    const Object *object = writer->object;
    Unit unit = {section, .rows = extents_of_lines(object, object->sections.items[section])};
    for (size_t i = 0; i < unit.rows.count; i++) {
        LineRecord *row = &unit.rows.items[i];
        if (i == 0) {
            unit.source = &object->files.items[object_outermost_file(object, row)];
        }
        if (row->call != 0) {
            *row = object_line_in_open_code(object, *row);
        }
        if (writer->numbers[row->file] == 0) {
            VECTOR_PUSH(object->arena, &unit.files, row->file);
            writer->numbers[row->file] = (uint32_t)unit.files.count;
        }
        row->file = writer->numbers[row->file];
    }
    for (size_t i = 0; i < unit.files.count; i++) {
        writer->numbers[unit.files.items[i]] = 0;
    }
    return unit;
}

void dwarf_make(const Object *object, const uint32_t *addresses,
                DwarfTable tables[DWARF_PART_COUNT]) {
    static const char *const names[DWARF_PART_COUNT] = {[DWARF_INFO] = ".debug_info",
                                                        [DWARF_ABBREVIATIONS] = ".debug_abbrev",
                                                        [DWARF_LINES] = ".debug_line"};
    const Writer writer = {object, addresses, tables,
                           ARENA_ARRAY(object->arena, uint32_t, object->files.count)};
    for (size_t part = 0; part < DWARF_PART_COUNT; part++) {
        tables[part] = (DwarfTable){names[part], .bytes = buffer_make(object->arena)};
    }
    for (uint32_t i = 0; i < object->sections.count; i++) {
        const Unit unit = gather(&writer, i);
        if (unit.rows.count > 0) {
            put_unit(&writer, &unit);
            const size_t start = open_length(&tables[DWARF_LINES].bytes);
            put_line_header(&writer, &unit);
            for (size_t next = 0; next < unit.rows.count;) {
                next = put_sequence(&writer, &unit, next);
            }
            close_length(&tables[DWARF_LINES].bytes, start);
        }
    }
    if (tables[DWARF_INFO].bytes.size > 0) {
        put_abbreviations(&tables[DWARF_ABBREVIATIONS].bytes);
    }
}
