#include "lib/format/elf_details.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/text/ebcdic.h"

static void put(Buffer *details, uint64_t number) {
    bytes_store32(buffer_extend(details, 4), (uint32_t)number);
}

static void put_text(Buffer *details, const char *text) {
    put(details, strlen(text));
    buffer_append_text(details, text);
}

static void put_relocation(Buffer *details, const Relocation *relocation, const uint32_t *ranks) {
    const uint8_t shape[] = {(uint8_t)relocation->kind, relocation->size,     relocation->shift,
                             relocation->bits,          relocation->negative, relocation->external,
                             relocation->reversed};
    put(details, relocation->offset);
    buffer_append(details, shape, sizeof shape);
    if (relocation_is_partial(relocation)) {
        buffer_append_byte(details, relocation->dropped);
    }
    put(details, relocation->external ? ranks[relocation->target] : (uint32_t)relocation->target);
    put(details, (uint32_t)relocation->addend);
}

static void put_section(Buffer *details, const Section *section, const uint32_t *ranks) {
    put_text(details, section->name);
    put(details, section->kind);
    put(details, section->address);
    put(details, section->size);
    put(details, section->alignment);
    put(details, section->limit);
    for (Run run = {0}; object_next_run(section, &run, UINT32_MAX);) {
        put(details, run.count);
        put(details, run.offset);
    }
    put(details, 0);
    put(details, section->relocations.count);
    for (size_t i = 0; i < section->relocations.count; i++) {
        put_relocation(details, &section->relocations.items[i], ranks);
    }
}

/* Those of open code, for the words that are stored. */
static void put_lines(Buffer *details, const Object *object, const Section *section) {
    size_t count = 0;
    for (size_t i = 0; i < section->lines.count; i++) {
        count += section->lines.items[i].kind != LINE_SPACE;
    }
    put(details, count);
    for (size_t i = 0; i < section->lines.count; i++) {
        const LineRecord record = object_line_in_open_code(object, section->lines.items[i]);
        if (record.kind != LINE_SPACE) {
            put(details, record.offset);
            put(details, record.count);
            put(details, record.file);
            put(details, record.line);
        }
    }
}

static void put_deck_items(Buffer *details, const Object *object) {
    put(details, object->pseudo_registers.count);
    for (size_t i = 0; i < object->pseudo_registers.count; i++) {
        const PseudoRegister *pseudo = &object->pseudo_registers.items[i];
        put_text(details, pseudo->name);
        put(details, pseudo->size);
        put(details, pseudo->alignment);
    }
    put(details, object->pseudo_fields.count);
    for (size_t i = 0; i < object->pseudo_fields.count; i++) {
        const PseudoField *field = &object->pseudo_fields.items[i];
        put(details, field->section);
        put(details, field->size);
        put(details, field->offset);
        put(details, (uint32_t)(field->target + 1));
    }
    put(details, object->cards.count);
    for (size_t i = 0; i < object->cards.count; i++) {
        put(details, object->cards.items[i].position);
        buffer_append(details, object->cards.items[i].columns, CARD_COLUMNS);
    }
}

/* The lowest that holds the object, so that earlier releases read what they can. */
static uint32_t version_needed(const Object *object) {
    bool later = object->entry.address > OBJECT_ADDRESS_LIMIT;
    for (size_t i = 0; i < object->sections.count; i++) {
        const Section *section = object->sections.items[i];
        later |= section->address + section->size > OBJECT_ADDRESS_LIMIT;
        for (size_t j = 0; j < section->relocations.count; j++) {
            later |= relocation_is_partial(&section->relocations.items[j]);
        }
    }
    return later ? 2 : 1;
}

void elf_details_write(Buffer *details, const Object *object) {
    put(details, version_needed(object));
    put(details, object->architecture);
    put(details, object->word_bits);
    put(details, object->linked);
    put_text(details, object->title);
    put(details, object->entry.present);
    put(details, (uint32_t)object->entry.section);
    put(details, object->entry.address);
    put_text(details, object->entry.symbol == NULL ? "" : object->entry.symbol);
    put(details, object->files.count);
    for (size_t i = 0; i < object->files.count; i++) {
        put_text(details, object->files.items[i].name);
    }
    /* ELF reorders symbols, so a relocation names an external by its rank among the externals. */
    uint32_t *ranks = ARENA_ARRAY(details->arena, uint32_t, object->symbols.count);
    for (size_t i = 1; i < object->symbols.count; i++) {
        ranks[i] = ranks[i - 1] + object_symbol_is_external(&object->symbols.items[i - 1]);
    }
    for (size_t i = 0; i < object->sections.count; i++) {
        put_section(details, object->sections.items[i], ranks);
        put_lines(details, object, object->sections.items[i]);
    }
    put_deck_items(details, object);
    if (object->word_order == WORD_ORDER_LITTLE && object->word_bits > 8) {
        put(details, true);
    }
}

/* After the first damage it stays where it is, and gives the least value allowed. */
typedef struct Cursor {
    Arena *arena;
    const CodePage *code_page;
    Span details;
    size_t position;
    bool damaged;
} Cursor;

static uint32_t take_sized(Cursor *cursor, size_t size, uint64_t least, uint64_t most) {
    cursor->damaged |= cursor->details.length - cursor->position < size;
    const uint64_t number =
        cursor->damaged
            ? least
            : bytes_load((const uint8_t *)cursor->details.text + cursor->position, size);
    cursor->damaged |= number < least || number > most;
    cursor->position += cursor->damaged ? 0 : size;
    return (uint32_t)(cursor->damaged ? least : number);
}

static uint32_t take(Cursor *cursor, uint64_t most) {
    return take_sized(cursor, 4, 0, most);
}

static uint8_t take_byte(Cursor *cursor, uint32_t least, uint32_t most) {
    return (uint8_t)take_sized(cursor, 1, least, most);
}

static const char *take_text(Cursor *cursor) {
    const size_t left = cursor->details.length - cursor->position;
    const size_t length = take(cursor, left - MINIMUM(left, 4));
    cursor->position += length;
    return arena_copy(cursor->arena, cursor->details.text + cursor->position - length, length);
}

static void take_relocation(Cursor *cursor, const Object *object, Section *section) {
    Relocation relocation = {.offset = take(cursor, section->size)};
    const size_t room = (section->size - relocation.offset) * object_word_size(object);
    relocation.kind = (RelocationKind)take_byte(cursor, 0, RELOCATION_UPPER_DISTANCE);
    relocation.size = take_byte(cursor, 1, (uint32_t)MINIMUM(room, 8));
    relocation.shift = take_byte(cursor, 0, 8U * relocation.size - 1);
    relocation.bits = take_byte(cursor, 1, MINIMUM(8U * relocation.size - relocation.shift, 32));
    relocation.negative = take_byte(cursor, 0, 1) != 0;
    relocation.external = take_byte(cursor, 0, 1) != 0;
    relocation.reversed = take_byte(cursor, 0, 1) != 0;
    relocation.dropped = relocation_is_partial(&relocation) ? take_byte(cursor, 0, 31) : 0;
    relocation.target = (int32_t)take(cursor, UINT32_MAX);
    relocation.addend = (int32_t)take(cursor, UINT32_MAX);
    VECTOR_PUSH(cursor->arena, &section->relocations, relocation);
}

static void take_line(Cursor *cursor, const Object *object, Section *section) {
    LineRecord record = {.offset = take(cursor, UINT32_MAX)};
    record.count = take(cursor, UINT32_MAX);
    cursor->damaged |= object->files.count == 0;
    record.file = take(cursor, object->files.count - 1);
    record.line = take(cursor, UINT32_MAX);
    VECTOR_PUSH(cursor->arena, &section->lines, record);
}

static void take_section(Cursor *cursor, Object *object, Span contents) {
    const size_t word_size = object_word_size(object);
    const char *name = take_text(cursor);
    const SectionKind kind = (SectionKind)take(cursor, SECTION_COMMON);
    Section *section = object_add_section(object, name, kind, take(cursor, object_reach(object)));
    section->size =
        take(cursor, MINIMUM(object_reach(object) - section->address, OBJECT_ADDRESS_LIMIT));
    section->alignment = take_sized(cursor, 4, 1, OBJECT_ADDRESS_LIMIT);
    section->limit = take(cursor, UINT32_MAX);
    const size_t words =
        kind == SECTION_COMMON ? 0 : MINIMUM(section->size, contents.length / word_size);
    uint32_t end = 0;
    for (uint32_t count = take(cursor, words); count != 0; count = take(cursor, words - end)) {
        const uint32_t offset = take_sized(cursor, 4, end, words - count);
        object_store(object, section, offset, (const uint8_t *)contents.text + offset * word_size,
                     count);
        end = offset + count;
    }
    for (uint32_t count = take(cursor, kind == SECTION_COMMON ? 0 : UINT32_MAX);
         count > 0 && !cursor->damaged; count--) {
        take_relocation(cursor, object, section);
    }
    for (uint32_t count = take(cursor, UINT32_MAX); count > 0 && !cursor->damaged; count--) {
        take_line(cursor, object, section);
    }
}

static void take_pseudo_field(Cursor *cursor, Object *object) {
    cursor->damaged |= object->sections.count == 0;
    PseudoField field = {.section = take(cursor, object->sections.count - 1)};
    const uint32_t room = cursor->damaged ? 0 : object->sections.items[field.section]->size;
    field.size = take_sized(cursor, 4, 1, MINIMUM(room, 4));
    field.offset = take(cursor, room - field.size);
    field.target = (int32_t)take(cursor, object->pseudo_registers.count) - 1;
    VECTOR_PUSH(cursor->arena, &object->pseudo_fields, field);
}

static void take_deck_items(Cursor *cursor, Object *object) {
    const uint32_t most = object->architecture == ARCHITECTURE_S360 ? UINT32_MAX : 0;
    for (uint32_t count = take(cursor, most); count > 0 && !cursor->damaged; count--) {
        PseudoRegister pseudo = {.name = take_text(cursor)};
        pseudo.size = take(cursor, OBJECT_ADDRESS_LIMIT);
        pseudo.alignment = take_sized(cursor, 4, 1, 8);
        VECTOR_PUSH(cursor->arena, &object->pseudo_registers, pseudo);
    }
    for (uint32_t count = take(cursor, most); count > 0 && !cursor->damaged; count--) {
        take_pseudo_field(cursor, object);
    }
    for (uint32_t count = take(cursor, most); count > 0 && !cursor->damaged; count--) {
        const CardPosition position = (CardPosition)take(cursor, CARD_AFTER_MODULE);
        uint8_t *columns = arena_allocate(cursor->arena, CARD_COLUMNS);
        for (size_t i = 0; i < CARD_COLUMNS; i++) {
            columns[i] = take_byte(cursor, 0, UINT8_MAX);
        }
        VECTOR_PUSH(cursor->arena, &object->cards,
                    (ControlCard){columns, cursor->code_page, position, 0});
    }
}

static Object *take_heading(Cursor *cursor, const char *path) {
    const Architecture architecture = (Architecture)take(cursor, ARCHITECTURE_8X300);
    const uint32_t fixed_bits = architecture_info(architecture)->word_bits;
    const uint32_t word_bits = fixed_bits == 0 ? take_sized(cursor, 4, 1, 64)
                                               : take_sized(cursor, 4, fixed_bits, fixed_bits);
    Object *object = object_new(cursor->arena, path, architecture, word_bits);
    object->linked = take(cursor, 1) != 0;
    object->title = take_text(cursor);
    object->entry.present = take(cursor, 1) != 0;
    object->entry.section = (int32_t)take(cursor, UINT32_MAX);
    object->entry.address = take(cursor, object_reach(object));
    const char *symbol = take_text(cursor);
    object->entry.symbol = symbol[0] == '\0' ? NULL : symbol;
    for (uint32_t count = take(cursor, UINT32_MAX); count > 0 && !cursor->damaged; count--) {
        VECTOR_PUSH(cursor->arena, &object->files, (ObjectFile){take_text(cursor), ""});
    }
    return object;
}

Object *elf_details_read(const Reading *reading, Span details, size_t offset, const Span *contents,
                         size_t section_count) {
    const char *path = reading->input.path;
    Cursor cursor = {reading->arena, reading->code_page, details, 0, false};
    const uint32_t version = take_sized(&cursor, 4, 1, UINT32_MAX);
    if (version > ELF_DETAILS_VERSION) {
        diag_error(
            reading->diag, place_in_file(path, PLACE_OFFSET, offset),
            "this object is of version %u, and needs a later Isère; this one reads version %d",
            version, ELF_DETAILS_VERSION);
        return NULL;
    }
    Object *object = take_heading(&cursor, path);
    for (size_t i = 0; i < section_count && !cursor.damaged; i++) {
        take_section(&cursor, object, contents[i]);
    }
    take_deck_items(&cursor, object);
    if (cursor.position < details.length && take_sized(&cursor, 4, true, true)) {
        object->word_order = WORD_ORDER_LITTLE;
    }
    if (cursor.damaged || cursor.position != details.length) {
        diag_error(reading->diag, place_in_file(path, PLACE_OFFSET, offset + cursor.position),
                   "the section %s is damaged", ELF_DETAILS_NAME);
        return NULL;
    }
    return object;
}

static bool is_section(const Object *object, int32_t index) {
    return index >= 0 && (size_t)index < object->sections.count;
}

bool elf_details_bind(Object *object) {
    VECTOR(int32_t) externals = {0};
    for (size_t i = 0; i < object->symbols.count; i++) {
        if (object_symbol_is_external(&object->symbols.items[i])) {
            VECTOR_PUSH(object->arena, &externals, (int32_t)i);
        }
    }
    for (size_t i = 0; i < object->sections.count; i++) {
        const Section *section = object->sections.items[i];
        for (size_t j = 0; j < section->relocations.count; j++) {
            Relocation *relocation = &section->relocations.items[j];
            const bool absolute =
                relocation->target == OBJECT_NO_SECTION && relocation->kind == RELOCATION_PAGE;
            if (relocation->external ? (uint32_t)relocation->target >= externals.count
                                     : !absolute && !is_section(object, relocation->target)) {
                return false;
            }
            if (relocation->external) {
                /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the count was checked */
                relocation->target = externals.items[relocation->target];
            }
        }
    }
    return object->entry.section == OBJECT_NO_SECTION || is_section(object, object->entry.section);
}
