#include "lib/format/deck.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/text/latin1.h"

bool deck_card_is(const uint8_t *card, const char *type) {
    uint8_t head[4] = {DECK_MARK};
    ebcdic_encode(ebcdic_usual_page(), head + DECK_TYPE, 3, span_of(type));
    return memcmp(card, head, sizeof head) == 0;
}

const char *deck_name(Arena *arena, const CodePage *page, const uint8_t *field) {
    char name[DECK_NAME_WIDTH];
    ebcdic_decode(page, name, field, sizeof name);
    return arena_copy(arena, name, span_trim_end((Span){name, sizeof name}).length);
}

bool deck_is_blank(const uint8_t *field, size_t width) {
    while (width > 0 && field[width - 1] == EBCDIC_BLANK) {
        width--;
    }
    return width == 0;
}

static size_t data_count(const uint8_t *card) {
    const size_t count = bytes_load16(card + DECK_COUNT);
    return MINIMUM(count, DECK_DATA_LIMIT);
}

bool deck_next_rld_item(const uint8_t *card, RldItem *item) {
    const bool pointers = (item->flags & RLD_SAME_POINTERS) == 0;
    const uint8_t *field = card + DECK_DATA + item->end;
    if (item->end + (pointers ? 8 : 4) > data_count(card)) {
        return false;
    }
    if (pointers) {
        item->target = bytes_load16(field);
        item->position = bytes_load16(field + 2);
        field += 4;
    }
    item->flags = field[0];
    item->address = (uint32_t)bytes_load(field + 1, 3);
    item->end = (size_t)(field + 4 - card) - DECK_DATA;
    return true;
}

size_t deck_replacement(Span text, uint8_t bytes[CARD_COLUMNS / 2]) {
    enum {
        DIGITS = 4,
    };
    size_t size = 0;
    uint64_t halfword = 0;
    for (; text.length >= DIGITS &&
           span_to_number(span_slice(text, 0, DIGITS), 16, UINT16_MAX, &halfword);
         text = span_slice(text, DIGITS + 1, SIZE_MAX)) {
        bytes_store16(bytes + size, (uint16_t)halfword);
        size += 2;
        if (text.length == DIGITS || text.text[DIGITS] != ',') {
            return text.length == DIGITS || text.text[DIGITS] == ' ' ? size : 0;
        }
    }
    return 0;
}

static void dump_esd(const Reading *reading, const uint8_t *card, size_t number) {
    static const char *const type_names[] = {
        [ESD_SECTION] = "SD", [ESD_LABEL] = "LD",  [ESD_EXTERNAL] = "ER",
        [ESD_PRIVATE] = "PC", [ESD_COMMON] = "CM", [ESD_PSEUDO_REGISTER] = "PR",
        [ESD_WEAK] = "WX",
    };
    uint32_t esdid = bytes_load16(card + DECK_ESDID);
    for (size_t i = 0; i < MINIMUM(data_count(card), ESD_ITEMS_PER_CARD * ESD_ITEM_SIZE);
         i += ESD_ITEM_SIZE) {
        const uint8_t *item = card + DECK_DATA + i;
        const uint8_t type = deck_item_type(item);
        const uint32_t address = (uint32_t)bytes_load(item + ESD_ADDRESS, 3);
        const uint32_t length = (uint32_t)bytes_load(item + ESD_LENGTH, 3);
        const char *head = arena_printf(
            reading->arena, "%5zu  ESD  %-8s %s", number,
            deck_name(reading->arena, reading->code_page, item),
            type < COUNT_OF(type_names) && type_names[type] != NULL ? type_names[type] : "??");
        if (type == ESD_LABEL) {
            format_dump(reading, "%s           at %06X in %04X", head, address, length & 0xFFFF);
        } else if (type == ESD_EXTERNAL || type == ESD_WEAK) {
            format_dump(reading, "%s  id %04X", head, esdid++);
        } else {
            format_dump(reading, "%s  id %04X  at %06X length %06X", head, esdid++, address,
                        length);
        }
    }
}

static void dump_bytes(const Reading *reading, const char *head, const uint8_t *bytes,
                       size_t count) {
    enum {
        BYTES_PER_LINE = 28,
    };
    for (size_t i = 0; i == 0 || i < count; i += BYTES_PER_LINE) {
        Buffer hex = buffer_make(reading->arena);
        format_append_hex(&hex, bytes + i, MINIMUM(count - i, BYTES_PER_LINE), 4);
        format_dump(reading, "%*s  %s", (int)strlen(head), i == 0 ? head : "", buffer_text(&hex));
    }
}

static void dump_end(const Reading *reading, const uint8_t *card, size_t number) {
    if (!deck_is_blank(card + DECK_ADDRESS, 3)) {
        format_dump(reading, "%5zu  END  entry %06X in %04X", number,
                    (uint32_t)bytes_load(card + DECK_ADDRESS, 3), bytes_load16(card + DECK_ESDID));
    } else {
        const char *name = deck_name(reading->arena, reading->code_page, card + DECK_DATA);
        format_dump(reading, "%5zu  END  %s%s", number, name[0] == '\0' ? "" : "entry ", name);
    }
}

static void dump_other(const Reading *reading, const uint8_t *card, size_t number) {
    char text[CARD_COLUMNS];
    ebcdic_decode(reading->code_page, text, card, sizeof text);
    if (card[0] == DECK_MARK) {
        text[0] = '.';
    }
    size_t printable = 0;
    while (printable < sizeof text && !latin1_is_control((uint8_t)text[printable])) {
        printable++;
    }
    if (printable == sizeof text) {
        format_dump(reading, "%5zu  %.*s", number, CARD_COLUMNS, text);
    } else {
        dump_bytes(reading, arena_printf(reading->arena, "%5zu", number), card, CARD_COLUMNS);
    }
}

void deck_dump_card(const Reading *reading, const uint8_t *card, size_t number) {
    if (deck_card_is(card, "ESD")) {
        dump_esd(reading, card, number);
    } else if (deck_card_is(card, "TXT")) {
        const char *head = arena_printf(reading->arena, "%5zu  TXT  %06X in %04X", number,
                                        (uint32_t)bytes_load(card + DECK_ADDRESS, 3),
                                        bytes_load16(card + DECK_ESDID));
        dump_bytes(reading, head, card + DECK_DATA, data_count(card));
    } else if (deck_card_is(card, "RLD")) {
        for (RldItem item = {0}; deck_next_rld_item(card, &item);) {
            format_dump(reading, "%5zu  RLD  %06X in %04X  %cL%d %c %04X", number, item.address,
                        item.position, "AVQX"[item.flags >> 4 & 3],
                        (item.flags >> RLD_LENGTH_SHIFT & 3) + 1,
                        item.flags & RLD_NEGATIVE ? '-' : '+', item.target);
        }
    } else if (deck_card_is(card, "END")) {
        dump_end(reading, card, number);
    } else {
        dump_other(reading, card, number);
    }
}

/* Control cards may come before the first ESD card. */
static bool deck_recognise(const Input *input) {
    for (size_t i = 0; i + 4 <= input->size; i += CARD_COLUMNS) {
        const uint8_t *card = input->data + i;
        if (card[0] == DECK_MARK) {
            return deck_card_is(card, "ESD") || deck_card_is(card, "SYM") ||
                   deck_card_is(card, "TXT") || deck_card_is(card, "END");
        }
        if (card[0] < EBCDIC_BLANK) {
            return false;
        }
    }
    return false;
}

const Format deck_format = {
    .name = "obj",
    .description = "an object deck",
    .extensions = {"obj"},
    .architecture = ARCHITECTURE_S360,
    .relocatable = true,
    .several = true,
    .recognise = deck_recognise,
    .read = deck_read,
    .write = deck_write,
};
