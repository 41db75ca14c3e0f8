/* Applies a section's relocations, once every section and global name has its address. */

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/object/linkage.h"

typedef struct Relocating {
    const Linkage *linkage;
    const Module *module;
    Section *section;
} Relocating;

/* What one relocation contributes. */
typedef struct Target {
    bool known;
    int32_t section; /* in the result */
    int64_t displacement;
    const char *name;          /* NULL for one of the module's own sections */
    const int32_t *unresolved; /* its index among the result's symbols, if it stays external */
} Target;

Place link_place_of_word(const Object *object, const Section *section, uint32_t offset) {
    for (size_t i = 0; i < section->lines.count; i++) {
        const LineRecord *record = &section->lines.items[i];
        if (offset >= record->offset && offset - record->offset < record->count &&
            record->kind != LINE_SPACE) {
            const LineRecord open = object_line_in_open_code(object, *record);
            return place_in_file(object->files.items[open.file].name, PLACE_LINE, open.line);
        }
    }
    return place_of_file(object->origin);
}

/* The search is not worth its time for a message that will not be shown. */
static Place place_of_word(const Relocating *job, uint32_t offset) {
    const Object *object = job->module->object;
    return job->linkage->diag->errors <= DIAG_SHOWN_LIMIT
               ? link_place_of_word(object, job->section, offset)
               : place_of_file(object->origin);
}

/* The result's external symbol for it, which is weak only if every reference is. */
static const int32_t *keep_external(const Linkage *linkage, const ObjectSymbol *symbol,
                                    Place place) {
    int32_t *index = table_find(linkage->unresolved, span_of(symbol->name));
    if (index == NULL) {
        index = ARENA_NEW(linkage->arena, int32_t);
        *index = object_add_symbol(linkage->result,
                                   (ObjectSymbol){symbol->name, SYMBOL_WEAK, OBJECT_NO_SECTION, 0});
        table_set(linkage->unresolved, span_of(symbol->name), index);
    }
    ObjectSymbol *kept = &linkage->result->symbols.items[*index];
    if (kept->binding == SYMBOL_WEAK && symbol->binding != SYMBOL_WEAK) {
        kept->binding = symbol->binding;
        if (!linkage->options->already_warned) {
            diag_warning(linkage->diag, place, "%s is left unresolved, and counts as zero",
                         symbol->name);
        }
    }
    return index;
}

static Target find_target(const Relocating *job, const Relocation *relocation) {
    const Linkage *linkage = job->linkage;
    if (!relocation->external) {
        return (Target){true, linkage_section(job->module, relocation->target),
                        linkage_displacement(linkage, job->module, relocation->target), NULL, NULL};
    }
    const ObjectSymbol *symbol = &job->module->object->symbols.items[relocation->target];
    const Definition *definition = table_find(&linkage->globals, span_of(symbol->name));
    if (definition != NULL) {
        return (Target){true, definition->section, (int32_t)definition->value, symbol->name, NULL};
    }
    /* A linked program has externals only if it was told to keep them. */
    if (linkage->options->leave_unresolved || job->module->object->linked) {
        return (Target){true, OBJECT_NO_SECTION, 0, symbol->name,
                        keep_external(linkage, symbol, place_of_file(job->module->object->origin))};
    }
    const bool weak = symbol->binding == SYMBOL_WEAK;
    if (!weak && !job->module->reported[relocation->target]) {
        job->module->reported[relocation->target] = true;
        diag_error(linkage->diag, place_of_word(job, relocation->offset),
                   "%s is external, and no module defines it; link with one that has it as a "
                   "CSECT or an ENTRY",
                   symbol->name);
    }
    return (Target){weak, OBJECT_NO_SECTION, 0, symbol->name, NULL};
}

/* A relocation may name storage that no text filled, which then counts as zero. */
static uint8_t *field_bytes(const Relocating *job, const Relocation *relocation) {
    const Object *object = job->module->object;
    const size_t word_size = object_word_size(object);
    for (uint32_t i = 0; i * word_size < relocation->size; i++) {
        const uint32_t offset = relocation->offset + i;
        object_store_word(object, job->section, offset, object_word(object, job->section, offset));
    }
    return job->section->bytes.data + relocation->offset * word_size;
}

static uint64_t field_mask(const Relocation *relocation) {
    return (UINT64_C(1) << relocation->bits) - 1;
}

/* From the order of the bytes to that of the number, or back. */
static uint64_t in_order(const Relocation *relocation, uint64_t number) {
    uint64_t turned = 0;
    for (uint32_t i = 0; relocation->reversed && i < relocation->size; i++) {
        turned = turned << 8 | (number >> 8 * i & 0xFF);
    }
    return relocation->reversed ? turned : number;
}

static uint64_t load_number(const uint8_t *bytes, const Relocation *relocation) {
    return in_order(relocation, bytes_load(bytes, relocation->size));
}

static void set_field(uint8_t *bytes, const Relocation *relocation, int64_t value) {
    const uint64_t mask = field_mask(relocation) << relocation->shift;
    const uint64_t number =
        (load_number(bytes, relocation) & ~mask) | ((uint64_t)value << relocation->shift & mask);
    bytes_store(bytes, relocation->size, in_order(relocation, number));
}

static void relocate_in_page(const Relocating *job, Relocation *relocation, const Target *target) {
    const Linkage *linkage = job->linkage;
    const int64_t address = target->displacement + relocation->addend;
    const int64_t here = job->section->address + relocation->offset;
    if (address < 0 || address >> relocation->bits != here >> relocation->bits) {
        diag_error(
            linkage->diag, place_of_word(job, relocation->offset),
            "once linked, this is at %s and its target%s%s at %s, in another page of %" PRIu64
            " words; move or align %s",
            linkage_address(linkage, (uint32_t)here), target->name == NULL ? "" : " ",
            target->name == NULL ? "" : target->name, linkage_address(linkage, (uint32_t)address),
            field_mask(relocation) + 1, linkage_section_name(linkage, job->section));
    }
    set_field(field_bytes(job, relocation), relocation, address);
    relocation->addend = (int32_t)address;
}

static void check_distance(const Relocating *job, const Relocation *relocation, int64_t distance) {
    const int64_t reach = (int64_t)(field_mask(relocation) / 2);
    if (distance > reach || distance < ~reach) {
        diag_error(job->linkage->diag, place_of_word(job, relocation->offset),
                   "once linked, the distance at %s is %" PRId64 ", and its field holds %" PRId64
                   " to %" PRId64,
                   linkage_address(job->linkage, job->section->address + relocation->offset),
                   distance, ~reach, reach);
    }
}

/* An address may have been a signed or an unsigned number, and may be either now. */
static void add_to_field(const Relocating *job, const Relocation *relocation, int64_t amount,
                         const char *name) {
    uint8_t *bytes = field_bytes(job, relocation);
    const int64_t range = (int64_t)field_mask(relocation) + 1;
    const int64_t old =
        (int64_t)(load_number(bytes, relocation) >> relocation->shift & field_mask(relocation));
    const int64_t sum = old + amount;
    const bool fits_unsigned = sum >= -range / 2 && sum < range;
    const bool fits_signed =
        name != NULL && old >= range / 2 && sum >= range && sum - range < range;
    if (relocation->kind == RELOCATION_DISTANCE) {
        check_distance(job, relocation, (int32_t)(uint32_t)(old >= range / 2 ? sum - range : sum));
    } else if (relocation->bits < 32 && !fits_unsigned && !fits_signed) {
        diag_error(job->linkage->diag, place_of_word(job, relocation->offset),
                   "the address%s%s, %s, does not fit the %u-bit field at %s in %s",
                   name == NULL ? "" : " of ", name == NULL ? "" : name,
                   linkage_address(job->linkage, (uint32_t)sum), relocation->bits,
                   linkage_address(job->linkage, job->section->address + relocation->offset),
                   linkage_section_name(job->linkage, job->section));
    }
    set_field(bytes, relocation, sum);
}

/* Addresses wrap at 32 bits. */
static void set_part(const Relocating *job, const Relocation *relocation, int64_t sum) {
    const bool distance = relocation->kind == RELOCATION_UPPER_DISTANCE;
    const int64_t whole = distance ? (int64_t)(int32_t)(uint32_t)sum : (int64_t)(uint32_t)sum;
    const int64_t part =
        whole < 0 ? ~(~whole >> relocation->dropped) : whole >> relocation->dropped;
    const int64_t highest = (int64_t)(field_mask(relocation) >> distance);
    if (relocation->kind != RELOCATION_PART && (part > highest || part < ~highest)) {
        diag_error(job->linkage->diag, place_of_word(job, relocation->offset),
                   "once linked, the %s at %s is %" PRId64
                   ", and the instruction holds %u bits of it",
                   distance ? "distance" : "address",
                   linkage_address(job->linkage, job->section->address + relocation->offset), whole,
                   relocation->bits + relocation->dropped);
    }
    set_field(field_bytes(job, relocation), relocation, part);
}

/* A part does not tell the whole, so one of the field's relocations keeps that for a later move. */
static void finish_field(const Relocating *job, const Relocation *relocation, int64_t amount,
                         const char *name, size_t first_kept) {
    if (!relocation_is_partial(relocation)) {
        add_to_field(job, relocation, amount, name);
        return;
    }
    set_part(job, relocation, amount);
    if (first_kept < job->section->relocations.count) {
        job->section->relocations.items[first_kept].addend = (int32_t)(uint32_t)amount;
    }
}

static int compare_fields(const void *first, const void *second) {
    const Relocation *a = first;
    const Relocation *b = second;
    const int64_t keys[] = {
        (int64_t)a->offset - b->offset,
        a->size - b->size,
        a->shift - b->shift,
        a->bits - b->bits,
        a->external - b->external,
        (int64_t)a->target - b->target,
        a->negative - b->negative,
        (int)a->kind - (int)b->kind,
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (keys[i] != 0) {
            return keys[i] < 0 ? -1 : 1;
        }
    }
    return 0;
}

static bool same_field(const Relocation *a, const Relocation *b) {
    return a->offset == b->offset && a->size == b->size && a->shift == b->shift &&
           a->bits == b->bits && b->kind != RELOCATION_PAGE;
}

void relocate_section(const Linkage *linkage, const Module *module, Section *section) {
    const Relocating job = {linkage, module, section};
    Relocation *relocations = section->relocations.items;
    const size_t count = section->relocations.count;
    if (count == 0) {
        return;
    }
    /* The terms of one field are summed before it is checked: A(X-Y) may fit where X does not. */
    qsort(relocations, count, sizeof *relocations, compare_fields);
    section->relocations.count = 0;
    int64_t amount = 0;
    size_t first_kept = 0; /* of the field's */
    for (size_t i = 0; i < count; i++) {
        Relocation relocation = relocations[i];
        const Target target = find_target(&job, &relocation);
        if (!target.known) {
            amount = 0;
            continue;
        }
        if (relocation.kind == RELOCATION_PAGE) {
            if (target.unresolved == NULL) {
                relocate_in_page(&job, &relocation, &target);
            }
        } else {
            amount += (relocation.negative ? -target.displacement : target.displacement) +
                      relocation.addend;
            relocation.addend = 0;
        }
        relocation.external = target.unresolved != NULL;
        relocation.target = relocation.external ? *target.unresolved : target.section;
        if (relocation.target != OBJECT_NO_SECTION || relocation.kind == RELOCATION_PAGE) {
            relocations[section->relocations.count++] = relocation;
        }
        if (relocation.kind == RELOCATION_PAGE) {
            first_kept = section->relocations.count;
        } else if (i + 1 == count || !same_field(&relocation, &relocations[i + 1])) {
            finish_field(&job, &relocation, amount, target.name, first_kept);
            first_kept = section->relocations.count;
            amount = 0;
        }
    }
}
