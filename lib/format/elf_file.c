#include "lib/format/elf_file.h"

#include <stdlib.h>
#include <string.h>

static bool cut_short(const Reading *reading, const char *what) {
    const Input *input = &reading->input;
    return diag_fail(reading->diag, place_in_file(input->path, PLACE_OFFSET, input->size),
                     "the file is cut short or damaged: it ends here, before the end of %s", what);
}

static bool read_sections(ElfFile *file, const Reading *reading, Elf *elf,
                          const Elf32_Ehdr *header) {
    const Input *input = &reading->input;
    for (size_t i = 0; i < header->e_shnum; i++) {
        const Elf32_Shdr *found = elf32_getshdr(elf_getscn(elf, i));
        if (found == NULL) {
            return diag_fail(reading->diag,
                             place_in_file(input->path, PLACE_OFFSET, header->e_shoff),
                             "the section headers are damaged: %s", elf_errmsg(-1));
        }
        const char *name = elf_strptr(elf, header->e_shstrndx, found->sh_name);
        ElfSection section = {.name = arena_printf(reading->arena, "%s", name == NULL ? "" : name),
                              .contents = {"", 0}};
        memcpy(&section.header, found, sizeof section.header);
        if (section.header.sh_type != SHT_NOBITS && section.header.sh_type != SHT_NULL) {
            if ((uint64_t)section.header.sh_offset + section.header.sh_size > input->size) {
                return cut_short(reading, "a section");
            }
            section.contents = (Span){(const char *)input->data + section.header.sh_offset,
                                      section.header.sh_size};
        }
        VECTOR_PUSH(reading->arena, &file->sections, section);
    }
    return true;
}

static bool read_file(ElfFile *file, const Reading *reading, Elf *elf) {
    const Place place = place_in_file(reading->input.path, PLACE_OFFSET, 0);
    const Elf32_Ehdr *header = elf32_getehdr(elf);
    if (header == NULL || header->e_shnum == 0 || header->e_shoff % 4 != 0) {
        return diag_fail(reading->diag, place, "the ELF header is damaged, or names no sections");
    }
    if (header->e_shoff + (uint64_t)header->e_shnum * sizeof(Elf32_Shdr) > reading->input.size) {
        return cut_short(reading, "the section headers");
    }
    *file =
        (ElfFile){.type = header->e_type, .machine = header->e_machine, .entry = header->e_entry};
    return read_sections(file, reading, elf, header);
}

bool elf_file_read(ElfFile *file, const Reading *reading) {
    const Input *input = &reading->input;
    if (input->size < SELFMAG || memcmp(input->data, ELFMAG, SELFMAG) != 0) {
        return diag_fail(reading->diag, place_in_file(input->path, PLACE_OFFSET, 0),
                         "this is not an ELF file");
    }
    if (input->size < sizeof(Elf32_Ehdr)) {
        return cut_short(reading, "the ELF header");
    }
    if (input->data[EI_CLASS] != ELFCLASS32 || input->data[EI_DATA] != ELFDATA2MSB) {
        return diag_fail(reading->diag, place_in_file(input->path, PLACE_OFFSET, EI_CLASS),
                         "this ELF file is for another machine: it is not 32-bit and big-endian");
    }
    elf_version(EV_CURRENT);
    /* libelf may convert the image in place. */
    Elf *elf =
        elf_memory(arena_copy(reading->arena, (const char *)input->data, input->size), input->size);
    const bool sound = read_file(file, reading, elf);
    elf_end(elf);
    return sound;
}

static int compare_segments(const void *first, const void *second) {
    const Elf32_Phdr *a = first;
    const Elf32_Phdr *b = second;
    return a->p_vaddr == b->p_vaddr  ? (a->p_offset > b->p_offset) - (a->p_offset < b->p_offset)
           : a->p_vaddr < b->p_vaddr ? -1
                                     : 1;
}

static bool is_loaded(const ElfSection *section) {
    return (section->header.sh_flags & SHF_ALLOC) != 0 && section->contents.length > 0;
}

static size_t aligned(size_t offset, size_t alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

/* Gives each section its size, and its offset from `start` on. Returns where they end. */
static size_t lay_out(ElfSection *sections, size_t count, size_t start) {
    for (size_t i = 1; i < count; i++) {
        Elf32_Shdr *header = &sections[i].header;
        header->sh_addralign = MAXIMUM(header->sh_addralign, 1);
        start = aligned(start, header->sh_addralign);
        header->sh_offset = (uint32_t)start;
        if (header->sh_type != SHT_NOBITS) {
            header->sh_size = (uint32_t)sections[i].contents.length;
            start += header->sh_size;
        }
    }
    return start;
}

/* A copy of the file's sections, and after them the table of their names. */
static ElfSection *add_names(const ElfFile *file, Arena *arena) {
    const size_t count = file->sections.count;
    ElfSection *sections = ARENA_ARRAY(arena, ElfSection, count + 1);
    Buffer names = buffer_make(arena);
    buffer_append(&names, "\0.shstrtab", sizeof "\0.shstrtab");
    for (size_t i = 1; i < count; i++) {
        sections[i] = file->sections.items[i];
        sections[i].header.sh_name = (uint32_t)names.size;
        buffer_append(&names, sections[i].name, strlen(sections[i].name) + 1);
    }
    sections[count] = (ElfSection){.header = {.sh_name = 1, .sh_type = SHT_STRTAB},
                                   .contents = buffer_span(&names)};
    return sections;
}

/* Copies headers in the file's byte order, in which they are left too. */
static bool put(uint8_t *to, Elf_Type type, void *headers, size_t size) {
    const Elf_Data from = {
        .d_buf = headers, .d_type = type, .d_size = size, .d_version = EV_CURRENT};
    Elf_Data converted = from;
    const bool sound = elf32_xlatetof(&converted, &from, ELFDATA2MSB) != NULL;
    memcpy(to, headers, size);
    return sound;
}

static bool put_segments(uint8_t *image, const Elf32_Ehdr *header, const ElfSection *sections,
                         Arena *arena) {
    Elf32_Phdr *segments = ARENA_ARRAY(arena, Elf32_Phdr, header->e_phnum);
    for (size_t i = 1, count = 0; count < header->e_phnum; i++) {
        const Elf32_Shdr *loaded = &sections[i].header;
        if (is_loaded(&sections[i])) {
            segments[count++] = (Elf32_Phdr){
                PT_LOAD,         loaded->sh_offset, loaded->sh_addr,    loaded->sh_addr,
                loaded->sh_size, loaded->sh_size,   PF_R | PF_W | PF_X, 1};
        }
    }
    qsort(segments, header->e_phnum, sizeof *segments, compare_segments);
    return put(image + header->e_phoff, ELF_T_PHDR, segments, header->e_phnum * sizeof *segments);
}

static Elf32_Ehdr header_of(const ElfFile *file) {
    uint16_t segments = 0;
    for (size_t i = 1; file->type == ET_EXEC && i < file->sections.count; i++) {
        segments += is_loaded(&file->sections.items[i]);
    }
    return (Elf32_Ehdr){
        .e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2MSB, EV_CURRENT},
        .e_type = file->type,
        .e_machine = file->machine,
        .e_version = EV_CURRENT,
        .e_entry = file->entry,
        .e_phoff = segments == 0 ? 0 : sizeof(Elf32_Ehdr),
        .e_ehsize = sizeof(Elf32_Ehdr),
        .e_phentsize = segments == 0 ? 0 : sizeof(Elf32_Phdr),
        .e_phnum = segments,
        .e_shentsize = sizeof(Elf32_Shdr),
        .e_shnum = (uint16_t)(file->sections.count + 1),
        .e_shstrndx = (uint16_t)file->sections.count,
    };
}

/* libelf writes only to a descriptor, so the file is laid out here: its header, the segments'
 * headers, the sections, and their headers. */
bool elf_file_write(const ElfFile *file, const Writing *writing) {
    ElfSection *sections = add_names(file, writing->arena);
    Elf32_Ehdr header = header_of(file);
    const size_t end =
        lay_out(sections, header.e_shnum, sizeof header + header.e_phnum * sizeof(Elf32_Phdr));
    header.e_shoff = (uint32_t)aligned(end, sizeof(Elf32_Word));
    const size_t size = header.e_shoff + header.e_shnum * sizeof(Elf32_Shdr);
    uint8_t *image = memset(buffer_extend(writing->file, size), 0, size);
    elf_version(EV_CURRENT);
    bool sound = header.e_phnum == 0 || put_segments(image, &header, sections, writing->arena);
    for (size_t i = 1; i < header.e_shnum; i++) {
        ElfSection *section = &sections[i];
        if (section->header.sh_type != SHT_NOBITS && section->contents.length > 0) {
            memcpy(image + section->header.sh_offset, section->contents.text,
                   section->contents.length);
        }
        sound &= put(image + header.e_shoff + i * sizeof(Elf32_Shdr), ELF_T_SHDR, &section->header,
                     sizeof(Elf32_Shdr));
    }
    return (sound && put(image, ELF_T_EHDR, &header, sizeof header)) ||
           diag_fail(writing->diag, place_of_file(writing->object->origin),
                     "cannot make the ELF file: %s", elf_errmsg(-1));
}
