/* isere-load saloader: SALOADER, and behind it each module, punched in the order that it needs.
 * What it would refuse at the IPL gets a warning now. */

#include <string.h>

#include "lib/format/deck.h"
#include "lib/object/image.h"
#include "loader/task.h"

/* These are saloader.s's too. */
enum {
    FIRST_CARD_SIZE = 24,
    TVT_ENTRIES = 100,
    FIRST_FREE = 0x2000 + 4 * TVT_ENTRIES,
    MAP_ENTRY_SIZE = 16,
    PAGE_SIZE = 4096,
    HIGHEST_ESDID = 127,
    REP_OFFSET = 5,
    REP_HALFWORDS = 10,
    USUAL_STORAGE = 256 << 10,
};

/* The first card has the first 24 bytes, and then come the TXT cards that they read. */
static bool punch_loader(const Job *job, Buffer *deck) {
    ObjectList modules = {0};
    Buffer cards = buffer_make(job->arena);
    if (!format_read_file(&modules, job, job_data_path(job, "loader/saloader.elf"), NULL,
                          ARCHITECTURE_S360)) {
        return false;
    }
    Object *image = image_flatten(modules.items[0]);
    const Section *section = image_section(image);
    buffer_append(deck, section->bytes.data, FIRST_CARD_SIZE);
    buffer_append_fill(deck, EBCDIC_BLANK, CARD_COLUMNS - FIRST_CARD_SIZE);
    memset(section->filled.data, 0, FIRST_CARD_SIZE);
    if (!format_write(&deck_format, image, job, &cards)) {
        return false;
    }
    buffer_append(deck, cards.data + CARD_COLUMNS, cards.size - CARD_COLUMNS);
    return true;
}

typedef struct Rehearsal {
    Diagnostics *diag;
    const Section *entries[TVT_ENTRIES];
    uint64_t free;
    bool has_init;
    bool aligns; /* an ALI card waits for its section */
} Rehearsal;

static bool is_well_named(Span name) {
    bool good = name.length >= 3 && name.length <= DECK_NAME_WIDTH && !ascii_is_digit(name.text[0]);
    for (size_t i = 0; good && i < name.length; i++) {
        const char c = name.text[i];
        good = ascii_is_digit(c) || (i + 2 < name.length && c != '\0' &&
                                     strchr("ABCDEFGHIJKLMNOPQRSTUVWXYZ$#@", c) != NULL);
    }
    return good;
}

static void check_relocations(const Rehearsal *rehearsal, const Object *module, size_t index) {
    const Section *section = module->sections.items[index];
    for (size_t i = 0; i < section->relocations.count; i++) {
        const Relocation *relocation = &section->relocations.items[i];
        if (relocation->external || (size_t)relocation->target != index || relocation->size < 2) {
            diag_warning(rehearsal->diag, place_of_file(module->origin),
                         "SALOADER will refuse the constant at %06X in %s: it relocates only 2 to "
                         "4 bytes, within a section; reach others through the TVT",
                         section->address + relocation->offset, section->name);
        }
    }
}

/* Gives the address that it is loaded at, unless its name is refused. */
static void check_section(Rehearsal *rehearsal, const Object *module, size_t index,
                          uint32_t *address) {
    const Section *section = module->sections.items[index];
    const Place place = place_of_file(module->origin);
    const Span name = span_of(section->name);
    uint64_t number = 0;
    if (section->kind == SECTION_COMMON || !is_well_named(name) || index >= HIGHEST_ESDID) {
        diag_warning(rehearsal->diag, place,
                     "SALOADER will refuse %s%s: it loads control sections whose names end in two "
                     "digits, such as ALPHA07",
                     name.length == 0 ? "a section with no name" : "", name.text);
        return;
    }
    span_to_number(span_slice(name, name.length - 2, 2), 10, TVT_ENTRIES - 1, &number);
    if (rehearsal->entries[number] != NULL) {
        diag_warning(rehearsal->diag, place,
                     "SALOADER will refuse %s: %s has that entry of the TVT", name.text,
                     rehearsal->entries[number]->name);
    }
    rehearsal->entries[number] = section;
    rehearsal->has_init |= strncmp(name.text, "INIT", 4) == 0;
    rehearsal->free += rehearsal->aligns ? (0 - rehearsal->free) % PAGE_SIZE : 0;
    *address = (uint32_t)rehearsal->free + MAP_ENTRY_SIZE;
    rehearsal->free += MAP_ENTRY_SIZE + (section->size + 7) / 8 * 8;
    rehearsal->aligns = false;
    check_relocations(rehearsal, module, index);
}

static bool is_good_replacement(const Object *module, Span text) {
    uint8_t bytes[CARD_COLUMNS / 2];
    uint64_t offset = 0;
    const size_t size =
        deck_replacement(span_slice(text, REP_HALFWORDS, DECK_SEQUENCE - REP_HALFWORDS), bytes);
    return span_to_number(span_slice(text, REP_OFFSET, 4), 16, UINT16_MAX, &offset) &&
           offset % 2 == 0 && text.text[REP_OFFSET - 1] == ' ' &&
           text.text[REP_HALFWORDS - 1] == ' ' && size > 0 && module->sections.count > 0 &&
           offset + size <= VECTOR_LAST(&module->sections)->size;
}

static void check_card(Rehearsal *rehearsal, const Object *module, const ControlCard *card) {
    char text[CARD_COLUMNS];
    ebcdic_decode(card->code_page, text, card->columns, sizeof text);
    const bool inside = card->position == CARD_BEFORE_RLD || card->position == CARD_BEFORE_END;
    const Span type = {text + DECK_TYPE, text[0] == '.' || text[0] == DECK_MARK ? 3 : 0};
    const char *objection = "it takes only ALI and REP beside the object cards";
    if (span_equals(type, "ALI")) {
        rehearsal->aligns = true;
        objection = inside ? "ALI comes before a module, so punch it before the first CSECT" : NULL;
    } else if (span_equals(type, "REP")) {
        objection = inside && is_good_replacement(module, (Span){text, sizeof text})
                        ? NULL
                        : "write .REP AAAA MMMM,MMMM before the END card; AAAA is even, and the "
                          "halfwords lie in the module's last section";
    }
    if (objection != NULL) {
        diag_warning(rehearsal->diag, place_in_file(module->origin, PLACE_CARD, card->number),
                     "SALOADER will refuse the card '%.4s': %s",
                     text[0] == DECK_MARK ? text + 1 : text, objection);
    }
}

static void check_cards(Rehearsal *rehearsal, const Object *module, bool before) {
    for (size_t i = 0; i < module->cards.count; i++) {
        if ((module->cards.items[i].position == CARD_BEFORE_MODULE) == before) {
            check_card(rehearsal, module, &module->cards.items[i]);
        }
    }
}

/* A copy of the module that shares its contents. `addresses` has one for each section. */
static Object *moved_to(Arena *arena, const Object *module, const uint32_t *addresses) {
    Object *moved = object_new(arena, module->origin, module->architecture, module->word_bits);
    moved->title = module->title;
    object_take_sources(moved, module);
    for (size_t i = 0; i < module->sections.count; i++) {
        Section *section = ARENA_NEW(arena, Section);
        *section = *module->sections.items[i];
        section->address = addresses[i];
        VECTOR_PUSH(arena, &moved->sections, section);
    }
    for (size_t i = 0; i < module->symbols.count; i++) {
        ObjectSymbol symbol = module->symbols.items[i];
        if (symbol.section != OBJECT_NO_SECTION) {
            symbol.value +=
                addresses[symbol.section] - module->sections.items[symbol.section]->address;
        }
        object_add_symbol(moved, symbol);
    }
    return moved;
}

static void rehearse(const Job *job, const ObjectList *modules, ObjectList *placed) {
    Rehearsal rehearsal = {.diag = job->diag, .free = FIRST_FREE};
    for (size_t i = 0; i < modules->count; i++) {
        const Object *module = modules->items[i];
        uint32_t *addresses = ARENA_ARRAY(job->arena, uint32_t, module->sections.count);
        check_cards(&rehearsal, module, true);
        for (size_t j = 0; j < module->sections.count; j++) {
            const Section *section = module->sections.items[j];
            addresses[j] = section->address;
            if (section->name[0] != '\0' || section->size > 0 || section->kind == SECTION_COMMON) {
                check_section(&rehearsal, module, j, &addresses[j]);
            }
        }
        check_cards(&rehearsal, module, false);
        VECTOR_PUSH(job->arena, placed, moved_to(job->arena, module, addresses));
        if (module->pseudo_fields.count > 0) {
            diag_warning(job->diag, place_of_file(module->origin),
                         "SALOADER will refuse Q constants and CXD");
        }
    }
    if (modules->count > 0 && !rehearsal.has_init) {
        diag_warning(job->diag, (Place){0},
                     "SALOADER will find no section to enter: name one INIT and two digits");
    }
    if (rehearsal.free > USUAL_STORAGE) {
        diag_warning(job->diag, (Place){0},
                     "SALOADER will refuse these sections in less than %uK of storage",
                     (uint32_t)((rehearsal.free + 2047) / 2048 * 2));
    }
}

bool task_saloader(const Task *task) {
    ObjectList modules = {0};
    Buffer *deck = &task->product->bytes;
    bool good = task_read_for_360(task, &modules) && punch_loader(task->job, deck);
    if (good) {
        rehearse(task->job, &modules, &task->product->placed);
    }
    for (size_t i = 0; good && i < modules.count; i++) {
        good = format_write(&deck_format, modules.items[i], task->job, deck);
    }
    return good;
}
