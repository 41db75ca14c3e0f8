#include "lib/object/object.h"

#include <string.h>

#include "lib/base/bytes.h"

const ArchitectureInfo *architecture_info(Architecture architecture) {
    static const ArchitectureInfo table[ARCHITECTURE_COUNT] = {
        [ARCHITECTURE_UNKNOWN] = {"unnamed machine", 16, 4, UINT32_MAX, 0},
        [ARCHITECTURE_S360] = {"System/360", 16, 6, OBJECT_ADDRESS_LIMIT, 8},
        [ARCHITECTURE_PDP8] = {"PDP-8", 8, 5, 0100000, 12},
        [ARCHITECTURE_8X300] = {"8X300", 16, 4, 0x2000, 0},
        [ARCHITECTURE_SOLAR] = {"SOLAR 16", 16, 4, 1 << 20, 16},
    };
    return &table[architecture];
}

const char *architecture_address(Arena *arena, Architecture architecture, uint64_t address) {
    const ArchitectureInfo *info = architecture_info(architecture);
    Buffer text = buffer_make(arena);
    buffer_append_digits(&text, address, info->radix, info->address_digits, '0');
    return buffer_text(&text);
}

bool architecture_parse_number(Architecture architecture, Span text, uint64_t most,
                               uint64_t *number) {
    const bool marked = span_equals_any_case(span_slice(text, 0, 2), "0x");
    return span_to_number(span_slice(text, marked ? 2 : 0, text.length),
                          marked ? 16 : architecture_info(architecture)->radix, most, number);
}

Object *object_new(Arena *arena, const char *origin, Architecture architecture,
                   uint32_t word_bits) {
    Object *object = ARENA_NEW(arena, Object);
    *object = (Object){
        .arena = arena,
        .origin = origin,
        .title = "",
        .architecture = architecture,
        .word_bits = word_bits,
        .entry = {.section = OBJECT_NO_SECTION},
    };
    return object;
}

Section *object_add_section(Object *object, const char *name, SectionKind kind, uint32_t address) {
    Section *section = ARENA_NEW(object->arena, Section);
    *section = (Section){
        .name = name,
        .kind = kind,
        .address = address,
        .alignment = object->architecture == ARCHITECTURE_S360 ? 8 : 1,
        .bytes = buffer_make(object->arena),
        .filled = buffer_make(object->arena),
    };
    VECTOR_PUSH(object->arena, &object->sections, section);
    return section;
}

int32_t object_add_symbol(Object *object, ObjectSymbol symbol) {
    VECTOR_PUSH(object->arena, &object->symbols, symbol);
    return (int32_t)object->symbols.count - 1;
}

/* Makes room for words that are about to be stored. */
static void reach(Section *section, size_t word_size, uint32_t offset, uint32_t end) {
    if (offset > section->filled.size) {
        const size_t gap = offset - section->filled.size;
        buffer_append_fill(&section->bytes, 0, gap * word_size);
        buffer_append_fill(&section->filled, 0, gap);
    }
    if (end > section->filled.size) {
        buffer_extend(&section->bytes, (end - section->filled.size) * word_size);
        buffer_extend(&section->filled, end - section->filled.size);
    }
    section->size = MAXIMUM(section->size, end);
}

void object_store(const Object *object, Section *section, uint32_t offset, const uint8_t *bytes,
                  uint32_t count) {
    const size_t word_size = object_word_size(object);
    if (count > 0) {
        reach(section, word_size, offset, offset + count);
        memcpy(section->bytes.data + offset * word_size, bytes, count * word_size);
        memset(section->filled.data + offset, 1, count);
    }
}

INLINES_ITS_CALLS void object_store_word(const Object *object, Section *section, uint32_t offset,
                                         uint64_t word) {
    const size_t word_size = object_word_size(object);
    reach(section, word_size, offset, offset + 1);
    bytes_store(section->bytes.data + offset * word_size, word_size, word);
    section->filled.data[offset] = 1;
}

uint64_t object_word(const Object *object, const Section *section, uint32_t offset) {
    const size_t word_size = object_word_size(object);
    return offset < section->filled.size
               ? bytes_load(section->bytes.data + offset * word_size, word_size)
               : 0;
}

static void drop_front(Buffer *buffer, size_t count) {
    buffer->size -= count;
    memmove(buffer->data, buffer->data + count, buffer->size);
}

void object_trim_section(const Object *object, Section *section) {
    Run first = {0};
    if (!object_next_run(section, &first, 1)) {
        return;
    }
    drop_front(&section->bytes, first.offset * object_word_size(object));
    drop_front(&section->filled, first.offset);
    section->address += first.offset;
    section->size -= first.offset;
    size_t kept = 0;
    for (size_t i = 0; i < section->lines.count; i++) {
        LineRecord record = section->lines.items[i];
        if (record.offset >= first.offset) {
            record.offset -= first.offset;
            section->lines.items[kept++] = record;
        }
    }
    section->lines.count = kept;
    kept = 0;
    for (size_t i = 0; i < section->relocations.count; i++) {
        Relocation relocation = section->relocations.items[i];
        if (relocation.offset >= first.offset) {
            relocation.offset -= first.offset;
            section->relocations.items[kept++] = relocation;
        }
    }
    section->relocations.count = kept;
}

bool object_next_run(const Section *section, Run *run, uint32_t longest) {
    const uint8_t *filled = section->filled.data;
    const size_t from = run->offset + run->count;
    const uint8_t *start =
        from < section->filled.size ? memchr(filled + from, 1, section->filled.size - from) : NULL;
    if (start == NULL) {
        return false;
    }
    run->offset = (uint32_t)(start - filled);
    const size_t most = MINIMUM(longest, section->filled.size - run->offset);
    const uint8_t *end = memchr(start, 0, most);
    run->count = (uint32_t)(end == NULL ? most : (size_t)(end - start));
    return true;
}

bool object_has_contents(const Object *object) {
    for (size_t i = 0; i < object->sections.count; i++) {
        if (object->sections.items[i]->filled.size > 0) {
            return true;
        }
    }
    return false;
}
