/* Reads our own ELF files from their details, and the GNU tools' 31-bit s390 files from their
 * sections, symbols and relocations. */

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/format/describe.h"
#include "lib/format/elf_lines.h"
#include "lib/format/elf_object.h"

typedef struct ElfReader {
    const Reading *reading;
    ElfFile file;
    Object *object;
    int32_t *section_indexes;       /* the object's, for each of ELF's */
    VECTOR(ObjectSymbol) symbols;   /* by ELF's index, section symbols too */
    VECTOR(int32_t) symbol_indexes; /* the object's, for each of those; -1 if it has none */
} ElfReader;

static bool damaged(const ElfReader *reader, const ElfSection *section, size_t offset,
                    const char *what) {
    return diag_fail(reader->reading->diag,
                     place_in_file(reader->reading->input.path, PLACE_OFFSET,
                                   section->header.sh_offset + offset),
                     "%s", what);
}

static const ElfSection *find_section(const ElfReader *reader, uint32_t type) {
    for (size_t i = 0; i < reader->file.sections.count; i++) {
        if (reader->file.sections.items[i].header.sh_type == type) {
            return &reader->file.sections.items[i];
        }
    }
    return NULL;
}

static int32_t section_index(const ElfReader *reader, uint32_t index) {
    return index < reader->file.sections.count ? reader->section_indexes[index] : OBJECT_NO_SECTION;
}

static bool add_foreign_section(const ElfReader *reader, const ElfSection *from) {
    const Elf32_Shdr *header = &from->header;
    if ((uint64_t)header->sh_addr + header->sh_size > OBJECT_ADDRESS_LIMIT ||
        header->sh_addralign > OBJECT_ADDRESS_LIMIT) {
        return damaged(reader, from, 0,
                       "this section lies beyond the 16 MB that a 360 can address");
    }
    Section *section = object_add_section(
        reader->object, "", reader->object->linked ? SECTION_ABSOLUTE : SECTION_RELOCATABLE,
        header->sh_addr);
    section->size = header->sh_size;
    section->alignment = MAXIMUM(section->alignment, header->sh_addralign);
    object_store(reader->object, section, 0, (const uint8_t *)from->contents.text,
                 (uint32_t)from->contents.length);
    return true;
}

static bool read_sections(ElfReader *reader, const ElfSection *details) {
    const Reading *reading = reader->reading;
    const ElfFile *file = &reader->file;
    if (details == NULL) {
        reader->object = object_new(reading->arena, reading->input.path, ARCHITECTURE_S360, 8);
        reader->object->linked = file->type == ET_EXEC;
        reader->object->entry.present =
            reader->object->linked && file->entry < OBJECT_ADDRESS_LIMIT;
        reader->object->entry.address = reader->object->entry.present ? file->entry : 0;
    }
    Span *contents = ARENA_ARRAY(reading->arena, Span, file->sections.count);
    size_t count = 0;
    for (size_t i = 0; i < file->sections.count; i++) {
        const ElfSection *section = &file->sections.items[i];
        const bool allocated = i > 0 && (section->header.sh_flags & SHF_ALLOC) != 0;
        reader->section_indexes[i] = allocated ? (int32_t)count : OBJECT_NO_SECTION;
        if (allocated) {
            contents[count++] = section->contents;
            if (details == NULL && !add_foreign_section(reader, section)) {
                return false;
            }
        }
    }
    if (details != NULL) {
        reader->object = elf_details_read(reading, details->contents, details->header.sh_offset,
                                          contents, count);
    }
    return reader->object != NULL;
}

/* Returns the symbol's index in the object, or -1 if it is one that ELF alone needs. */
static int32_t keep_symbol(const ElfReader *reader, const ObjectSymbol *symbol, uint8_t type) {
    Object *object = reader->object;
    const Section *section =
        symbol->section == OBJECT_NO_SECTION ? NULL : object->sections.items[symbol->section];
    const bool section_name = section != NULL && symbol->binding == SYMBOL_GLOBAL &&
                              elf_object_exports(object, section) &&
                              strcmp(symbol->name, section->name) == 0;
    return symbol->name[0] == '\0' || type == STT_SECTION || type == STT_FILE || section_name
               ? -1
               : object_add_symbol(object, *symbol);
}

static bool read_symbol(ElfReader *reader, const ElfSection *table, Span strings, size_t offset) {
    Arena *arena = reader->reading->arena;
    const uint8_t *entry = (const uint8_t *)table->contents.text + offset;
    const Span name =
        span_slice(strings, bytes_load32(entry + offsetof(Elf32_Sym, st_name)), strings.length);
    const uint8_t info = entry[offsetof(Elf32_Sym, st_info)];
    const uint16_t index = bytes_load16(entry + offsetof(Elf32_Sym, st_shndx));
    if (memchr(name.text, '\0', name.length) == NULL ||
        (index >= reader->file.sections.count && index != SHN_ABS)) {
        return damaged(reader, table, offset,
                       index == SHN_COMMON ? "ELF's common symbols are not supported"
                                           : "this symbol is damaged");
    }
    ObjectSymbol symbol = {
        name.text, ELF32_ST_BIND(info) == STB_LOCAL ? SYMBOL_LOCAL : SYMBOL_GLOBAL,
        section_index(reader, index), bytes_load32(entry + offsetof(Elf32_Sym, st_value))};
    if (index == SHN_UNDEF) {
        symbol.binding = ELF32_ST_BIND(info) == STB_WEAK ? SYMBOL_WEAK : SYMBOL_EXTERNAL;
    } else if (symbol.section != OBJECT_NO_SECTION) {
        /* A symbol may lie before its section's start. */
        symbol.value =
            (uint32_t)((int32_t)symbol.value / (int32_t)object_word_size(reader->object));
        symbol.value +=
            reader->object->linked ? 0 : reader->object->sections.items[symbol.section]->address;
    }
    VECTOR_PUSH(arena, &reader->symbols, symbol);
    VECTOR_PUSH(arena, &reader->symbol_indexes, keep_symbol(reader, &symbol, ELF32_ST_TYPE(info)));
    return true;
}

static bool read_symbols(ElfReader *reader) {
    const ElfSection *table = find_section(reader, SHT_SYMTAB);
    if (table == NULL) {
        return true;
    }
    if (table->header.sh_link >= reader->file.sections.count) {
        return damaged(reader, table, 0, "the symbol table has no names");
    }
    const Span strings = reader->file.sections.items[table->header.sh_link].contents;
    for (size_t i = 0; i + sizeof(Elf32_Sym) <= table->contents.length; i += sizeof(Elf32_Sym)) {
        if (!read_symbol(reader, table, strings, i)) {
            return false;
        }
    }
    return true;
}

static bool read_foreign_relocation(const ElfReader *reader, const ElfSection *table, size_t offset,
                                    Section *section) {
    const uint8_t *entry = (const uint8_t *)table->contents.text + offset;
    const uint32_t info = bytes_load32(entry + offsetof(Elf32_Rela, r_info));
    Relocation relocation = {.offset = bytes_load32(entry), .size = 1};
    while (relocation.size <= 4 &&
           (ELF32_R_TYPE(info) == R_390_NONE ||
            elf_object_relocation_type(relocation.size) != ELF32_R_TYPE(info))) {
        relocation.size++;
    }
    if (relocation.size > 4) {
        return damaged(
            reader, table, offset,
            "of the s390 relocations, only R_390_8, R_390_16 and R_390_32 are supported");
    }
    if (ELF32_R_SYM(info) >= reader->symbols.count ||
        (uint64_t)relocation.offset + relocation.size > section->size) {
        return damaged(reader, table, offset, "this relocation is damaged");
    }
    const ObjectSymbol *symbol = &reader->symbols.items[ELF32_R_SYM(info)];
    uint8_t field[4] = {0};
    bytes_store(field, relocation.size,
                symbol->value + bytes_load32(entry + offsetof(Elf32_Rela, r_addend)));
    object_store(reader->object, section, relocation.offset, field, relocation.size);
    relocation.bits = (uint8_t)(8 * relocation.size);
    relocation.external = object_symbol_is_external(symbol);
    relocation.target =
        relocation.external ? reader->symbol_indexes.items[ELF32_R_SYM(info)] : symbol->section;
    if (relocation.target >= 0) {
        VECTOR_PUSH(reader->reading->arena, &section->relocations, relocation);
    }
    return true;
}

static bool read_foreign_relocations(const ElfReader *reader) {
    for (size_t i = 0; i < reader->file.sections.count && !reader->object->linked; i++) {
        const ElfSection *table = &reader->file.sections.items[i];
        const int32_t index = table->header.sh_type == SHT_RELA
                                  ? section_index(reader, table->header.sh_info)
                                  : OBJECT_NO_SECTION;
        for (size_t j = 0;
             index != OBJECT_NO_SECTION && j + sizeof(Elf32_Rela) <= table->contents.length;
             j += sizeof(Elf32_Rela)) {
            if (!read_foreign_relocation(reader, table, j, reader->object->sections.items[index])) {
                return false;
            }
        }
    }
    return true;
}

bool elf_object_read(const Reading *reading) {
    ElfReader reader = {.reading = reading};
    if (!elf_file_read(&reader.file, reading)) {
        return false;
    }
    const ElfSection *details = find_section(&reader, ELF_DETAILS_TYPE);
    if (details == NULL && (reader.file.machine != EM_S390 ||
                            (reader.file.type != ET_REL && reader.file.type != ET_EXEC))) {
        return diag_fail(reading->diag, place_of_file(reading->input.path),
                         "this ELF file is neither one of ours nor an s390 object");
    }
    reader.section_indexes = ARENA_ARRAY(reading->arena, int32_t, reader.file.sections.count);
    if (!read_sections(&reader, details) || !read_symbols(&reader)) {
        return false;
    }
    if (details == NULL && !read_foreign_relocations(&reader)) {
        return false;
    }
    if (details != NULL && !elf_details_bind(reader.object)) {
        return damaged(
            &reader, details, 0,
            "a relocation or the entry point names a section or a symbol that is not there");
    }
    const ElfSection *lines = details == NULL ? NULL : find_section(&reader, ELF_LINES_TYPE);
    if (lines != NULL &&
        !elf_lines_read(reading, lines->contents, lines->header.sh_offset, reader.object)) {
        return false;
    }
    if (reading->dump != NULL) {
        describe_object(reading, reader.object);
    }
    VECTOR_PUSH(reading->arena, reading->objects, reader.object);
    return true;
}
