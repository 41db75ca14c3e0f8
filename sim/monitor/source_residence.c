/* Whether storage holds a program where its symbols say. Relocation and the program's own stores
 * change some words, so a sample of its instructions decides, and most of them must agree. */

#include "sim/monitor/sources.h"

enum {
    SAMPLE_LIMIT = 32,
    SAMPLE_TO_SEARCH = 4, /* fewer words would be found by chance */
};

typedef struct Sampling {
    const Object *program;
    const Section *section;
    uint32_t offsets[SAMPLE_LIMIT]; /* rising or not */
    uint64_t words[SAMPLE_LIMIT];
    uint32_t count;
} Sampling;

static bool find_section(const Target *target, uint32_t address, Sampling *sample) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->sections.count; j++) {
            const Section *section = program->sections.items[j];
            const uint32_t offset = address - section->address;
            if (offset < section->filled.size && section->filled.data[offset] != 0) {
                *sample = (Sampling){program, .section = section};
                return true;
            }
        }
    }
    return false;
}

/* Empty storage is zero, so a zero word tells nothing. */
static void take_words(Sampling *sample, uint32_t offset, uint32_t count) {
    for (uint32_t i = offset;
         i - offset < count && i < sample->section->filled.size && sample->count < SAMPLE_LIMIT;
         i++) {
        sample->offsets[sample->count] = i;
        sample->words[sample->count] = object_word(sample->program, sample->section, i);
        sample->count += sample->words[sample->count] != 0;
    }
}

/* From the address on, and then from the section's start. */
static void take_sample(Sampling *sample, uint32_t address) {
    const Section *section = sample->section;
    const uint32_t offset = address - section->address;
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < section->lines.count; i++) {
            const LineRecord *record = &section->lines.items[i];
            if (record->kind == LINE_CODE && (record->offset < offset) == round) {
                take_words(sample, record->offset, record->count);
            }
        }
    }
    if (sample->count == 0) {
        take_words(sample, offset, UINT32_MAX);
        take_words(sample, 0, offset);
    }
}

static bool lies_at(const Machine *machine, const Sampling *sample, uint32_t start,
                    uint32_t misses_allowed) {
    uint32_t misses = 0;
    for (uint32_t i = 0; i < sample->count && misses <= misses_allowed; i++) {
        const uint64_t address = (uint64_t)start + sample->offsets[i];
        misses += address >= machine->storage_size ||
                  machine->type->read(machine, (uint32_t)address) != sample->words[i];
    }
    return misses <= misses_allowed;
}

/* A loader may have left a copy in its buffer, so the first of the best matches counts. */
static bool search(const Machine *machine, const Sampling *sample, uint32_t *start) {
    bool found = false;
    uint32_t allowed = sample->count / 4;
    for (uint64_t at = 0; at < machine->storage_size; at += sample->section->alignment) {
        for (; lies_at(machine, sample, (uint32_t)at, allowed); allowed--) {
            *start = (uint32_t)at;
            found = true;
            if (allowed == 0) {
                return true;
            }
        }
    }
    return found;
}

static uint32_t origin_of(const Object *program) {
    uint32_t origin = UINT32_MAX;
    for (size_t i = 0; i < program->sections.count; i++) {
        if (program->sections.items[i]->kind != SECTION_ABSOLUTE) {
            origin = MINIMUM(origin, program->sections.items[i]->address);
        }
    }
    return origin;
}

Residence sources_residence(Arena *arena, const Target *target, uint32_t address,
                            const char **remark) {
    const Machine *machine = target->machine;
    Sampling sample;
    *remark = NULL;
    if (!find_section(target, address, &sample)) {
        return RESIDENCE_PRESENT;
    }
    take_sample(&sample, address);
    const Section *section = sample.section;
    if (lies_at(machine, &sample, section->address, sample.count / 2)) {
        return RESIDENCE_PRESENT;
    }
    const Architecture architecture = machine->type->architecture;
    const char *path = sample.program->origin;
    const char *lack =
        arena_printf(arena, "the storage of %s does not hold %s at %s", machine->name, path,
                     architecture_address(arena, architecture, address));
    uint32_t start = 0;
    if (section->kind == SECTION_ABSOLUTE || sample.count < SAMPLE_TO_SEARCH ||
        !search(machine, &sample, &start) || start < section->address - origin_of(sample.program)) {
        *remark = arena_printf(arena, "%s; load the program%s", lack,
                               section->kind == SECTION_ABSOLUTE
                                   ? ", or take the symbols of the one that is there"
                                   : ", or if it is loaded elsewhere, give 'symbols' at=ADDRESS");
        return RESIDENCE_ABSENT;
    }
    const uint32_t shift = start - section->address;
    *remark = arena_printf(
        arena, "%s, as that word was loaded at %s; give 'symbols %s %s at=%s', and set it again",
        lack, architecture_address(arena, architecture, address + shift), machine->name, path,
        architecture_address(arena, architecture, origin_of(sample.program) + shift));
    return RESIDENCE_ELSEWHERE;
}
