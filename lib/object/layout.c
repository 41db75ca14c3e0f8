/* Gives sections their addresses: absolute ones stay, and the others follow one another around
 * them, in the order of the modules, with the commons last. */

#include <inttypes.h>

#include "lib/object/linkage.h"
#include "lib/text/plural.h"

enum {
    SECTION_LIMIT = 20000,
};

typedef struct Layout {
    const Linkage *linkage;
    VECTOR(const Section *) fixed; /* the sections that stay where they are */
    uint64_t limit;                /* the size of the machine's storage */
} Layout;

static uint64_t end_of(const Section *section) {
    return (uint64_t)section->address + section->size;
}

static const Section *obstacle(const Layout *layout, uint64_t address, uint32_t size) {
    for (size_t i = 0; i < layout->fixed.count; i++) {
        const Section *other = layout->fixed.items[i];
        if (MAXIMUM(address, other->address) < MINIMUM(address + size, end_of(other))) {
            return other;
        }
    }
    return NULL;
}

static bool is_filled(const Section *section, uint64_t address) {
    const uint64_t offset = address - section->address;
    return offset < section->filled.size && section->filled.data[offset] != 0;
}

/* Absolute sections may interleave, as long as no word is stored twice. */
static void check_overlap(const Linkage *linkage, size_t first, size_t second) {
    const Section *a = linkage->result->sections.items[first];
    const Section *b = linkage->result->sections.items[second];
    const uint64_t end = MINIMUM(a->address + a->filled.size, b->address + b->filled.size);
    for (uint64_t address = MAXIMUM(a->address, b->address); address < end; address++) {
        if (is_filled(a, address) && is_filled(b, address)) {
            diag_error(linkage->diag, place_of_file(linkage->owners.items[second]->origin),
                       "%s overlaps %s of %s, from %s", linkage_section_name(linkage, b),
                       linkage_section_name(linkage, a), linkage->owners.items[first]->origin,
                       linkage_address(linkage, address));
            return;
        }
    }
}

static void place(const Layout *layout, size_t index, uint64_t address) {
    const Linkage *linkage = layout->linkage;
    Section *section = linkage->result->sections.items[index];
    const uint64_t limit =
        section->limit == 0 ? layout->limit : MINIMUM(layout->limit, section->limit);
    if (address + section->size > limit) {
        const uint64_t excess = address + section->size - limit;
        diag_error(linkage->diag, place_of_file(linkage->owners.items[index]->origin),
                   "%s is too long by %" PRIu64
                   " %s%s: it would lie at %s-%s, and storage ends at %s",
                   linkage_section_name(linkage, section), excess,
                   linkage->result->word_bits == 8 ? "byte" : "word", plural(excess),
                   linkage_address(linkage, address),
                   linkage_address(linkage, address + MAXIMUM(section->size, 1) - 1),
                   linkage_address(linkage, limit - 1));
    }
    section->address = (uint32_t)address;
}

static bool stays(const Layout *layout, const Section *section) {
    return section->kind == SECTION_RELOCATABLE && layout->linkage->options->keep_addresses &&
           obstacle(layout, section->address, section->size) == NULL;
}

/* Returns, for each section, whether it now has its place. */
static const bool *fix_sections(Layout *layout) {
    const Linkage *linkage = layout->linkage;
    const Object *result = linkage->result;
    bool *fixed = ARENA_ARRAY(linkage->arena, bool, result->sections.count);
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < result->sections.count; i++) {
            const Section *section = result->sections.items[i];
            if (round == 0 ? section->kind != SECTION_ABSOLUTE : !stays(layout, section)) {
                continue;
            }
            for (size_t j = 0; round == 0 && j < i && linkage->diag->errors < DIAG_SHOWN_LIMIT;
                 j++) {
                if (fixed[j]) {
                    check_overlap(linkage, j, i);
                }
            }
            place(layout, i, section->address);
            VECTOR_PUSH(linkage->arena, &layout->fixed, section);
            fixed[i] = true;
        }
    }
    return fixed;
}

static uint64_t first_room(const Layout *layout, const Section *section, uint64_t address) {
    for (;;) {
        address = (address + section->alignment - 1) / section->alignment * section->alignment;
        const Section *other = obstacle(layout, address, section->size);
        if (other == NULL) {
            return address;
        }
        address = end_of(other);
    }
}

static void check_origin(const Linkage *linkage, const Section *first) {
    const uint32_t origin = linkage->options->origin;
    if (first == NULL) {
        diag_error(linkage->diag, place_of_file(linkage->result->origin),
                   "every section is absolute, so there is nothing to put at %s",
                   linkage_address(linkage, origin));
    } else if (origin % first->alignment != 0) {
        diag_error(linkage->diag, place_of_file(linkage->result->origin),
                   "%s must lie at a multiple of %u, which %s is not",
                   linkage_section_name(linkage, first), first->alignment,
                   linkage_address(linkage, origin));
    }
}

/* An image is kept whole, gaps and all. */
static void check_spread(const Linkage *linkage) {
    const Object *result = linkage->result;
    uint64_t lowest = UINT64_MAX;
    uint64_t end = 0;
    for (size_t i = 0; i < result->sections.count; i++) {
        const Section *section = result->sections.items[i];
        if (section->filled.size > 0) {
            lowest = MINIMUM(lowest, section->address);
            end = MAXIMUM(end, section->address + section->filled.size);
        }
    }
    if (end > lowest && end - lowest > OBJECT_ADDRESS_LIMIT) {
        diag_error(linkage->diag, place_of_file(result->origin),
                   "this stores words at %s and at %s, and those of one program lie within 16M "
                   "addresses",
                   linkage_address(linkage, lowest), linkage_address(linkage, end - 1));
    }
}

void layout_sections(const Linkage *linkage) {
    const Object *result = linkage->result;
    if (result->sections.count > SECTION_LIMIT) {
        diag_error(linkage->diag, place_of_file(result->origin),
                   "there are %zu sections; the limit is %d", result->sections.count,
                   SECTION_LIMIT);
        return;
    }
    Layout layout = {.linkage = linkage,
                     .limit = MINIMUM(architecture_info(result->architecture)->address_limit,
                                      object_reach(result))};
    const bool *fixed = fix_sections(&layout);
    const Section *first = NULL;
    uint64_t next = linkage->options->origin;
    for (size_t i = 0; i < result->sections.count; i++) {
        const Section *section = result->sections.items[i];
        if (section->kind == SECTION_ABSOLUTE) {
            continue;
        }
        if (first == NULL) {
            first = section;
            next = linkage->options->has_origin ? next : section->address;
        }
        if (!fixed[i]) {
            place(&layout, i, first_room(&layout, section, next));
        }
        next = MAXIMUM(next, end_of(section));
    }
    if (result->architecture == ARCHITECTURE_UNKNOWN) {
        check_spread(linkage);
    }
    if (linkage->options->has_origin) {
        check_origin(linkage, first);
    }
}
