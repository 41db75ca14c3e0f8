/* Writes an object as ELF: its sections in order, DWARF's, the symbols, s390 relocations where
 * those can say everything, and the details. */

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/format/dwarf.h"
#include "lib/format/elf_lines.h"
#include "lib/format/elf_object.h"
#include "lib/object/extents.h"

enum {
    OTHER_SECTIONS = 2 * DWARF_PART_COUNT + 5, /* than the program's and their relocations */
};

typedef struct ElfWriter {
    const Object *object;
    ElfFile file;
    Buffer symbols;
    Buffer strings;
    uint32_t *symbol_indexes; /* ELF's, for each of the object's symbols */
    uint32_t symbol_table;    /* its index */
    const Extent *extents;    /* of the object's symbols */
    DwarfTable dwarf[DWARF_PART_COUNT];
    uint32_t dwarf_parts; /* all, or none */
} ElfWriter;

static void add_section(ElfWriter *writer, const char *name, Elf32_Shdr header, Span contents) {
    VECTOR_PUSH(writer->object->arena, &writer->file.sections,
                (ElfSection){name, header, contents});
}

static void add_program_section(ElfWriter *writer, const Section *section) {
    const uint32_t word_size = (uint32_t)object_word_size(writer->object);
    const bool common = section->kind == SECTION_COMMON;
    const uint32_t alignment = section->alignment * word_size;
    Elf32_Shdr header = {
        .sh_type = common ? SHT_NOBITS : SHT_PROGBITS,
        .sh_flags = SHF_ALLOC | SHF_WRITE | (common ? 0 : SHF_EXECINSTR),
        .sh_addr = section->address * word_size,
        .sh_size = section->size * word_size,
    };
    const bool power_of_two = (alignment & (alignment - 1)) == 0;
    header.sh_addralign = power_of_two && header.sh_addr % alignment == 0 ? alignment : 1;
    Buffer contents = buffer_make(writer->object->arena);
    if (!common) {
        buffer_append(&contents, section->bytes.data, section->bytes.size);
        buffer_append_fill(&contents, 0, header.sh_size - contents.size);
    }
    add_section(writer,
                section->name[0] != '\0' ? section->name
                : common                 ? ".bss"
                                         : ".text",
                header, buffer_span(&contents));
}

/* Only s390 has relocations to tell apart the sections that are not linked yet and start at 0. For
 * the others, DWARF has the addresses that the GNU tools give them: each after the one before. */
static void add_dwarf(ElfWriter *writer) {
    const Object *object = writer->object;
    uint32_t *addresses = ARENA_ARRAY(object->arena, uint32_t, object->sections.count);
    uint32_t next = 0;
    for (size_t i = 0; i < object->sections.count; i++) {
        const Elf32_Shdr *header = &writer->file.sections.items[i + 1].header;
        addresses[i] = header->sh_addr;
        if (!object->linked && writer->file.machine == EM_NONE && header->sh_addr == 0) {
            addresses[i] = (next + header->sh_addralign - 1) & ~(header->sh_addralign - 1);
            next = addresses[i] + header->sh_size;
        }
    }
    dwarf_make(object, addresses, writer->dwarf);
    writer->dwarf_parts = writer->dwarf[DWARF_INFO].bytes.size == 0 ? 0 : DWARF_PART_COUNT;
    for (size_t i = 0; i < writer->dwarf_parts; i++) {
        add_section(writer, writer->dwarf[i].name, (Elf32_Shdr){.sh_type = SHT_PROGBITS},
                    buffer_span(&writer->dwarf[i].bytes));
    }
}

/* Returns the symbol's index. */
static uint32_t put_entry(ElfWriter *writer, const char *name, Elf32_Sym entry) {
    Buffer *table = &writer->symbols;
    buffer_append_big_endian(table, 4, name[0] == '\0' ? 0 : writer->strings.size);
    buffer_append_big_endian(table, 4, entry.st_value);
    buffer_append_big_endian(table, 4, entry.st_size);
    buffer_append_byte(table, entry.st_info);
    buffer_append_byte(table, STV_DEFAULT);
    buffer_append_big_endian(table, 2, entry.st_shndx);
    if (name[0] != '\0') {
        buffer_append(&writer->strings, name, strlen(name) + 1);
    }
    return (uint32_t)(table->size / sizeof(Elf32_Sym)) - 1;
}

static uint32_t put_symbol(ElfWriter *writer, const ObjectSymbol *symbol, Extent extent) {
    static const uint8_t bindings[] = {[SYMBOL_LOCAL] = STB_LOCAL,
                                       [SYMBOL_GLOBAL] = STB_GLOBAL,
                                       [SYMBOL_EXTERNAL] = STB_GLOBAL,
                                       [SYMBOL_WEAK] = STB_WEAK};
    static const uint8_t types[] = {
        [EXTENT_UNKNOWN] = STT_NOTYPE, [EXTENT_CODE] = STT_FUNC, [EXTENT_DATA] = STT_OBJECT};
    const Object *object = writer->object;
    const uint32_t word_size = (uint32_t)object_word_size(object);
    Elf32_Sym entry = {
        .st_value = symbol->value,
        .st_size = extent.size * word_size,
        .st_info = (uint8_t)ELF32_ST_INFO(bindings[symbol->binding], types[extent.kind]),
        .st_shndx = object_symbol_is_external(symbol) ? SHN_UNDEF : SHN_ABS,
    };
    if (symbol->section != OBJECT_NO_SECTION) {
        entry.st_value -= object->linked ? 0 : object->sections.items[symbol->section]->address;
        entry.st_value *= word_size;
        entry.st_shndx = (uint16_t)(symbol->section + 1);
    }
    return put_entry(writer, symbol->name, entry);
}

/* Each section so far gets the symbol of its own index. */
static void put_section_symbols(ElfWriter *writer) {
    for (size_t i = 1; i < writer->file.sections.count; i++) {
        const uint32_t address = writer->file.sections.items[i].header.sh_addr;
        put_entry(writer, "",
                  (Elf32_Sym){.st_value = writer->object->linked ? address : 0,
                              .st_info = ELF32_ST_INFO(STB_LOCAL, STT_SECTION),
                              .st_shndx = (uint16_t)i});
    }
}

static void put_symbols(ElfWriter *writer, bool local) {
    const Object *object = writer->object;
    for (size_t i = 0; i < object->sections.count && !local; i++) {
        const Section *section = object->sections.items[i];
        if (elf_object_exports(object, section)) {
            put_symbol(writer,
                       &(ObjectSymbol){section->name, SYMBOL_GLOBAL, (int32_t)i, section->address},
                       extents_of_section(section));
        }
    }
    for (size_t i = 0; i < object->symbols.count; i++) {
        if ((object->symbols.items[i].binding == SYMBOL_LOCAL) == local) {
            writer->symbol_indexes[i] =
                put_symbol(writer, &object->symbols.items[i], writer->extents[i]);
        }
    }
}

static void add_symbol_table(ElfWriter *writer) {
    buffer_append_fill(&writer->symbols, 0, sizeof(Elf32_Sym));
    buffer_append_byte(&writer->strings, 0);
    put_section_symbols(writer);
    put_symbols(writer, true);
    writer->symbol_table = (uint32_t)writer->file.sections.count;
    const Elf32_Shdr header = {
        .sh_type = SHT_SYMTAB,
        .sh_link = writer->symbol_table + 1,
        .sh_info = (uint32_t)(writer->symbols.size / sizeof(Elf32_Sym)),
        .sh_addralign = 4,
        .sh_entsize = sizeof(Elf32_Sym),
    };
    put_symbols(writer, false);
    add_section(writer, ".symtab", header, buffer_span(&writer->symbols));
    add_section(writer, ".strtab", (Elf32_Shdr){.sh_type = SHT_STRTAB},
                buffer_span(&writer->strings));
}

/* s390 has no three-byte or negative relocation, nor two for one field. */
static bool has_only_standard_relocations(const Object *object) {
    for (size_t i = 0; i < object->sections.count; i++) {
        const Section *section = object->sections.items[i];
        for (size_t j = 0; j < section->relocations.count; j++) {
            const Relocation *relocation = &section->relocations.items[j];
            if (object->architecture != ARCHITECTURE_S360 || relocation->kind == RELOCATION_PAGE ||
                relocation->negative || relocation->bits != 8 * relocation->size ||
                elf_object_relocation_type(relocation->size) == R_390_NONE ||
                (j > 0 && relocation[-1].offset == relocation->offset)) {
                return false;
            }
        }
    }
    return object->pseudo_fields.count == 0;
}

static void put_relocation(Buffer *table, uint32_t offset, uint32_t size, uint32_t symbol,
                           uint64_t addend) {
    buffer_append_big_endian(table, 4, offset);
    buffer_append_big_endian(table, 4, ELF32_R_INFO(symbol, elf_object_relocation_type(size)));
    buffer_append_big_endian(table, 4, addend);
}

/* For the section with that index in the file. */
static void add_relocation_table(ElfWriter *writer, size_t index, const Buffer *table) {
    const Elf32_Shdr header = {
        .sh_type = SHT_RELA,
        .sh_flags = SHF_INFO_LINK,
        .sh_link = writer->symbol_table,
        .sh_info = (uint32_t)index,
        .sh_addralign = 4,
        .sh_entsize = sizeof(Elf32_Rela),
    };
    if (table->size > 0) {
        add_section(writer,
                    arena_printf(table->arena, ".rela%s", writer->file.sections.items[index].name),
                    header, buffer_span(table));
    }
}

static void add_relocations(ElfWriter *writer, size_t index) {
    const Object *object = writer->object;
    const Section *section = object->sections.items[index];
    const uint8_t *contents = (const uint8_t *)writer->file.sections.items[index + 1].contents.text;
    Buffer table = buffer_make(object->arena);
    for (size_t i = 0; i < section->relocations.count; i++) {
        const Relocation *relocation = &section->relocations.items[i];
        const uint32_t symbol = relocation->external ? writer->symbol_indexes[relocation->target]
                                                     : (uint32_t)relocation->target + 1;
        const uint32_t base =
            relocation->external ? 0 : object->sections.items[relocation->target]->address;
        put_relocation(&table, relocation->offset, relocation->size, symbol,
                       bytes_load(contents + relocation->offset, relocation->size) +
                           (uint32_t)relocation->addend - base);
    }
    add_relocation_table(writer, index + 1, &table);
}

static void add_dwarf_relocations(ElfWriter *writer) {
    for (size_t part = 0; part < writer->dwarf_parts; part++) {
        Buffer table = buffer_make(writer->object->arena);
        for (size_t i = 0; i < writer->dwarf[part].references.count; i++) {
            const DwarfReference *reference = &writer->dwarf[part].references.items[i];
            put_relocation(&table, reference->offset, 4, reference->target + 1, reference->addend);
        }
        add_relocation_table(writer, writer->object->sections.count + 1 + part, &table);
    }
}

/* GNU ld heeds no SHF_OS_NONCONFORMING, but stops at a relocation that overflows its field. */
static void add_refusal(ElfWriter *writer) {
    Buffer table = buffer_make(writer->object->arena);
    put_relocation(&table, 0, 2, STN_UNDEF, INT32_MAX);
    add_relocation_table(writer, writer->file.sections.count - 1, &table);
}

static void add_details(ElfWriter *writer, bool standard) {
    const Object *object = writer->object;
    Buffer details = buffer_make(object->arena);
    elf_details_write(&details, object);
    add_section(writer, ELF_DETAILS_NAME,
                (Elf32_Shdr){.sh_type = ELF_DETAILS_TYPE,
                             .sh_flags = standard ? SHF_EXCLUDE : SHF_OS_NONCONFORMING},
                buffer_span(&details));
    if (!standard && writer->file.machine == EM_S390) {
        add_refusal(writer);
    }
    if (object->files.count > 0) {
        Buffer lines = buffer_make(object->arena);
        elf_lines_write(&lines, object);
        add_section(writer, ELF_LINES_NAME,
                    (Elf32_Shdr){.sh_type = ELF_LINES_TYPE, .sh_flags = SHF_EXCLUDE},
                    buffer_span(&lines));
    }
}

bool elf_object_write(const Writing *writing) {
    const Object *object = writing->object;
    if (2 * object->sections.count + OTHER_SECTIONS >= SHN_LORESERVE) {
        return diag_fail(writing->diag, place_of_file(object->origin),
                         "%zu sections are too many for an ELF file", object->sections.count);
    }
    ElfWriter writer = {
        .object = object,
        .file = {.type = object->linked ? ET_EXEC : ET_REL,
                 .machine = object->architecture == ARCHITECTURE_S360 ? EM_S390 : EM_NONE,
                 .entry = object->linked
                              ? object->entry.address * (uint32_t)object_word_size(object)
                              : 0},
        .symbols = buffer_make(writing->arena),
        .strings = buffer_make(writing->arena),
        .symbol_indexes = ARENA_ARRAY(writing->arena, uint32_t, object->symbols.count),
        .extents = extents_of_symbols(object),
    };
    add_section(&writer, "", (Elf32_Shdr){0}, span_of(""));
    for (size_t i = 0; i < object->sections.count; i++) {
        add_program_section(&writer, object->sections.items[i]);
    }
    add_dwarf(&writer);
    add_symbol_table(&writer);

    /* Another linker must refuse an object whose relocations only the details hold. */
    const bool standard = object->linked || has_only_standard_relocations(object);
    for (size_t i = 0; standard && !object->linked && i < object->sections.count; i++) {
        add_relocations(&writer, i);
    }
    if (!object->linked && writer.file.machine == EM_S390) {
        add_dwarf_relocations(&writer);
    }
    add_details(&writer, standard);
    return elf_file_write(&writer.file, writing);
}
