/* Punches object decks. Sections take the first ESDIDs, and externals the next. */

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/format/deck.h"
#include "lib/format/formats.h"

typedef struct Punch {
    const Writing *writing;
    const CodePage *code_page;
    const Object *object;
    Span title;
    uint16_t *symbol_ids; /* the ESDID of each external symbol */
    size_t first_pseudo_id;
    size_t cards;
    uint8_t *card; /* the last one, if it can take more; else NULL */
    size_t used;   /* of its data */
} Punch;

/* Columns 73-80 hold the start of the title, and the card's number. */
static uint8_t *new_card(Punch *punch, const char *type) {
    uint8_t *card = buffer_extend(punch->writing->file, CARD_COLUMNS);
    card[0] = DECK_MARK;
    ebcdic_encode(punch->code_page, card + DECK_TYPE, CARD_COLUMNS - DECK_TYPE, span_of(type));
    ebcdic_encode(punch->code_page, card + DECK_SEQUENCE, 4, punch->title);
    size_t number = ++punch->cards;
    for (size_t i = 1; i <= 4; i++, number /= 10) {
        card[CARD_COLUMNS - i] = punch->code_page->from_latin1['0' + number % 10];
    }
    punch->card = card;
    punch->used = 0;
    return card;
}

/* Room for `size` more bytes of data, on a new card if the last has `limit` already. */
static uint8_t *take_data(Punch *punch, const char *type, size_t size, size_t limit) {
    if (punch->card == NULL || punch->used + size > limit) {
        new_card(punch, type);
    }
    punch->used += size;
    bytes_store16(punch->card + DECK_COUNT, (uint16_t)punch->used);
    return punch->card + DECK_DATA + punch->used - size;
}

/* `esdid` is 0 for a label, which has none. */
static uint8_t *esd_item(Punch *punch, const char *name, EsdType type, uint32_t address,
                         size_t esdid) {
    if (strlen(name) > DECK_NAME_WIDTH) {
        diag_error(punch->writing->diag, place_of_file(punch->object->origin),
                   "the name %s is longer than the 8 characters that an object deck holds", name);
    }
    uint8_t *item = take_data(punch, "ESD", ESD_ITEM_SIZE, ESD_ITEMS_PER_CARD * ESD_ITEM_SIZE);
    if (esdid != 0 && deck_is_blank(punch->card + DECK_ESDID, 2)) {
        bytes_store16(punch->card + DECK_ESDID, (uint16_t)esdid);
    }
    ebcdic_encode(punch->code_page, item, DECK_NAME_WIDTH, span_of(name));
    item[ESD_TYPE] = (uint8_t)type;
    bytes_store(item + ESD_ADDRESS, 3, address);
    return item;
}

static void punch_esd(Punch *punch) {
    const Object *object = punch->object;
    size_t esdid = 0;
    for (size_t i = 0; i < object->sections.count; i++) {
        const Section *section = object->sections.items[i];
        const EsdType type = section->kind == SECTION_COMMON ? ESD_COMMON
                             : section->name[0] == '\0'      ? ESD_PRIVATE
                                                             : ESD_SECTION;
        uint8_t *item = esd_item(punch, section->name, type, section->address, ++esdid);
        item[ESD_MODES] = section->modes != 0 ? section->modes : EBCDIC_BLANK;
        bytes_store(item + ESD_LENGTH, 3, section->size);
    }
    for (size_t i = 0; i < object->symbols.count; i++) {
        const ObjectSymbol *symbol = &object->symbols.items[i];
        if (object_symbol_is_external(symbol)) {
            esd_item(punch, symbol->name, symbol->binding == SYMBOL_WEAK ? ESD_WEAK : ESD_EXTERNAL,
                     0, ++esdid);
            punch->symbol_ids[i] = (uint16_t)esdid;
        } else if (symbol->binding == SYMBOL_GLOBAL && symbol->section == OBJECT_NO_SECTION) {
            diag_error(punch->writing->diag, place_of_file(object->origin),
                       "%s is a global number, and an object deck has only global addresses",
                       symbol->name);
        } else if (symbol->binding == SYMBOL_GLOBAL) {
            bytes_store(esd_item(punch, symbol->name, ESD_LABEL, symbol->value, 0) + ESD_LENGTH, 3,
                        (uint32_t)symbol->section + 1);
        }
    }
    punch->first_pseudo_id = esdid + 1;
    for (size_t i = 0; i < object->pseudo_registers.count; i++) {
        const PseudoRegister *pseudo = &object->pseudo_registers.items[i];
        uint8_t *item = esd_item(punch, pseudo->name, ESD_PSEUDO_REGISTER, 0, ++esdid);
        item[ESD_ALIGNMENT] = (uint8_t)(pseudo->alignment - 1);
        bytes_store(item + ESD_LENGTH, 3, pseudo->size);
    }
    /* The next would be X'4040', which reads as blanks. */
    if (esdid >= 0x4040) {
        diag_error(punch->writing->diag, place_of_file(object->origin),
                   "%zu sections and externals are too many for an object deck", esdid);
    }
}

static void punch_text(Punch *punch, const Section *section, uint16_t esdid) {
    for (Run run = {0}; object_next_run(section, &run, DECK_DATA_LIMIT);) {
        uint8_t *card = new_card(punch, "TXT");
        bytes_store(card + DECK_ADDRESS, 3, section->address + run.offset);
        bytes_store16(card + DECK_ESDID, esdid);
        memcpy(take_data(punch, "TXT", run.count, DECK_DATA_LIMIT),
               section->bytes.data + run.offset, run.count);
    }
}

static bool fits_rld(const Relocation *relocation) {
    return relocation->kind <= RELOCATION_BRANCH && !relocation->reversed &&
           relocation->size <= 4 && relocation->bits == 8 * relocation->size &&
           relocation->addend == 0;
}

static void punch_rld(Punch *punch, const Section *section, uint16_t esdid) {
    uint16_t last_target = 0;
    for (size_t i = 0; i < section->relocations.count; i++) {
        const Relocation *relocation = &section->relocations.items[i];
        const uint16_t target = relocation->external ? punch->symbol_ids[relocation->target]
                                                     : (uint16_t)(relocation->target + 1);
        if (!fits_rld(relocation)) {
            diag_error(punch->writing->diag, place_of_file(punch->object->origin),
                       "the field at %06X needs a relocation that an object deck cannot hold",
                       section->address + relocation->offset);
        }
        const bool chained =
            target == last_target && punch->card != NULL && punch->used + 4 <= DECK_DATA_LIMIT;
        uint8_t *item = take_data(punch, "RLD", chained ? 4 : 8, DECK_DATA_LIMIT);
        if (chained) {
            item[-4] |= RLD_SAME_POINTERS;
        } else {
            bytes_store16(item, target);
            bytes_store16(item + 2, esdid);
            item += 4;
        }
        item[0] = (uint8_t)((relocation->kind == RELOCATION_BRANCH ? RLD_TYPE_BRANCH : 0) |
                            (relocation->size - 1) << RLD_LENGTH_SHIFT |
                            (relocation->negative ? RLD_NEGATIVE : 0));
        bytes_store(item + 1, 3, section->address + relocation->offset);
        last_target = target;
    }
}

static void punch_pseudo_field(Punch *punch, const PseudoField *field) {
    const bool total = field->target == OBJECT_ALL_PSEUDO_REGISTERS;
    uint8_t *item = take_data(punch, "RLD", 8, DECK_DATA_LIMIT);
    bytes_store(item, 2, total ? 0 : punch->first_pseudo_id + (size_t)field->target);
    bytes_store(item + 2, 2, field->section + 1);
    item[4] = (uint8_t)((total ? RLD_TYPE_TOTAL : RLD_TYPE_OFFSET) | (field->size - 1)
                                                                         << RLD_LENGTH_SHIFT);
    bytes_store(item + 5, 3,
                punch->object->sections.items[field->section]->address + field->offset);
}

static void punch_control_cards(const Punch *punch, CardPosition position) {
    for (size_t i = 0; i < punch->object->cards.count; i++) {
        const ControlCard *card = &punch->object->cards.items[i];
        if (card->position == position) {
            buffer_append(punch->writing->file, card->columns, CARD_COLUMNS);
        }
    }
}

static void punch_end(Punch *punch) {
    const ObjectEntry *entry = &punch->object->entry;
    uint8_t *card = new_card(punch, "END");
    if (entry->symbol != NULL) {
        ebcdic_encode(punch->code_page, card + DECK_DATA, DECK_NAME_WIDTH, span_of(entry->symbol));
    } else if (entry->present) {
        bytes_store(card + DECK_ADDRESS, 3, entry->address);
        bytes_store16(card + DECK_ESDID, (uint16_t)(MAXIMUM(entry->section, 0) + 1));
    }
}

/* Two bytes of the deck for one of text leave room for part-filled cards, and for the others. */
static size_t likely_size(const Object *object) {
    size_t size = 0;
    for (size_t i = 0; i < object->sections.count; i++) {
        size +=
            2 * MINIMUM(object->sections.items[i]->filled.size, OBJECT_ADDRESS_LIMIT - size / 2);
    }
    return size;
}

bool deck_write(const Writing *writing) {
    const Object *object = writing->object;
    const size_t earlier_errors = writing->diag->errors;
    Punch punch = {.writing = writing,
                   .code_page = writing->code_page,
                   .object = object,
                   .title = format_title(writing, 4),
                   .symbol_ids = ARENA_ARRAY(writing->arena, uint16_t, object->symbols.count)};
    if (writing->file->data == NULL) {
        buffer_grow(writing->file, likely_size(object));
    }
    punch_control_cards(&punch, CARD_BEFORE_MODULE);
    punch_esd(&punch);
    for (size_t i = 0; i < object->sections.count; i++) {
        punch_text(&punch, object->sections.items[i], (uint16_t)(i + 1));
    }
    punch_control_cards(&punch, CARD_BEFORE_RLD);
    punch.card = NULL;
    for (size_t i = 0; i < object->sections.count; i++) {
        punch_rld(&punch, object->sections.items[i], (uint16_t)(i + 1));
    }
    for (size_t i = 0; i < object->pseudo_fields.count; i++) {
        punch_pseudo_field(&punch, &object->pseudo_fields.items[i]);
    }
    punch_control_cards(&punch, CARD_BEFORE_END);
    punch_end(&punch);
    punch_control_cards(&punch, CARD_AFTER_MODULE);
    return writing->diag->errors == earlier_errors;
}
