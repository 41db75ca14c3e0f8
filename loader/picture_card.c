/* isere-load card: a punched card as SVG, with its holes and its fields. */
#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/path.h"
#include "lib/format/cards.h"
#include "lib/format/deck.h"
#include "lib/text/latin1.h"
#include "lib/text/svg.h"
#include "loader/task.h"

/* The rows, from the top. */
enum {
    ROW_12 = 1 << 11,
    ROW_11 = 1 << 10,
    ROW_0 = 1 << 9,
    ROW_8 = 1 << 1,
    ROW_9 = 1 << 0,
    ROW_COUNT = 12,
};

/* In pixels, in about a card's proportions. */
enum {
    MARGIN = 20,
    CARD_TOP = 40,
    CARD_WIDTH = 1016,
    CARD_HEIGHT = 448,
    FIRST_COLUMN = MARGIN + 28,
    COLUMN_PITCH = 12,
    FIRST_ROW = CARD_TOP + 28,
    ROW_PITCH = 34,
    FIELDS_TOP = CARD_TOP + CARD_HEIGHT + 34,
    LABEL_PITCH = 15,
};

typedef enum Shown {
    SHOWN_NOT,
    SHOWN_TEXT,
    SHOWN_HEXADECIMAL,
} Shown;

typedef struct Field {
    const char *name;
    int32_t column; /* from 0 */
    int32_t width;
    Shown shown;
} Field;

typedef struct CardType {
    const char *name;
    Field fields[7]; /* ended by a row with no name */
} CardType;

/* EBCDIC's card code. Each quarter of the table has its zones, and the digit gives the other holes.
 */
static uint32_t holes_of(uint8_t code) {
    static const uint32_t plain[] = {ROW_12, ROW_11, ROW_0, 0};
    static const uint32_t paired[] = {ROW_12 | ROW_0, ROW_12 | ROW_11, ROW_11 | ROW_0,
                                      ROW_12 | ROW_11 | ROW_0};
    static const uint16_t exceptions[][2] = {
        {0x40, 0},
        {0x50, ROW_12},
        {0x60, ROW_11},
        {0x61, ROW_0 | ROW_0 >> 1},
        {0x6A, ROW_12 | ROW_11},
        {0x70, ROW_12 | ROW_11 | ROW_0},
        {0xC0, ROW_12 | ROW_0},
        {0xD0, ROW_11 | ROW_0},
        {0xE0, ROW_0 | ROW_8 | ROW_0 >> 2},
        {0xE1, ROW_11 | ROW_0 | ROW_9 | ROW_0 >> 1},
        {0xF0, ROW_0},
    };
    for (size_t i = 0; i < COUNT_OF(exceptions); i++) {
        if (exceptions[i][0] == code) {
            return exceptions[i][1];
        }
    }
    const uint32_t zone = (uint32_t)code >> 4 & 3U;
    const uint32_t zero = ROW_0;
    const uint32_t digit = code & 0xFU;
    const bool with_eight = digit > (code < 0x80 ? 8 : 9);
    const uint32_t low = digit == 0   ? ROW_8 | zero >> 1
                         : with_eight ? ROW_8 | zero >> (digit - 8)
                                      : zero >> digit;
    switch (code >> 6) {
    case 0:
        return (digit == 0 ? paired : plain)[zone] | ROW_9 | low;
    case 2:
        return paired[zone] | low;
    default:
        return (with_eight == (code < 0x80) ? plain[zone] : paired[zone] | ROW_9) | low;
    }
}

#define TYPE_FIELD                                                                                 \
    { "type", DECK_TYPE, 3, SHOWN_TEXT }
#define SEQUENCE_FIELD                                                                             \
    { "sequence", DECK_SEQUENCE, 8, SHOWN_TEXT }
#define COUNT_FIELD                                                                                \
    { "count", DECK_COUNT, 2, SHOWN_HEXADECIMAL }
#define ESDID_FIELD                                                                                \
    { "ESDID", DECK_ESDID, 2, SHOWN_HEXADECIMAL }

static const CardType *type_of(const CodePage *page, const uint8_t *card, bool self_loading) {
    static const CardType objects[] = {
        {"ESD",
         {TYPE_FIELD,
          COUNT_FIELD,
          ESDID_FIELD,
          {"item", DECK_DATA, ESD_ITEM_SIZE, SHOWN_TEXT},
          {"further items", DECK_DATA + ESD_ITEM_SIZE, 2 * ESD_ITEM_SIZE, SHOWN_NOT},
          SEQUENCE_FIELD}},
        {"TXT",
         {TYPE_FIELD,
          {"address", DECK_ADDRESS, 3, SHOWN_HEXADECIMAL},
          COUNT_FIELD,
          ESDID_FIELD,
          {"text", DECK_DATA, DECK_DATA_LIMIT, SHOWN_NOT},
          SEQUENCE_FIELD}},
        {"RLD",
         {TYPE_FIELD,
          COUNT_FIELD,
          {"relocation items", DECK_DATA, DECK_DATA_LIMIT, SHOWN_NOT},
          SEQUENCE_FIELD}},
        {"END",
         {TYPE_FIELD,
          {"entry", DECK_ADDRESS, 3, SHOWN_HEXADECIMAL},
          ESDID_FIELD,
          {"entry's name", DECK_DATA, DECK_NAME_WIDTH, SHOWN_TEXT},
          SEQUENCE_FIELD}},
    };
    static const CardType ipl = {"IPL",
                                 {{"PSW", 0, 8, SHOWN_HEXADECIMAL},
                                  {"CCW", 8, 8, SHOWN_HEXADECIMAL},
                                  {"CCW", 16, 8, SHOWN_HEXADECIMAL},
                                  {"not read", 24, 56, SHOWN_NOT}}};
    static const CardType statement = {
        "text",
        {{"statement", 0, 71, SHOWN_NOT}, {"continuation", 71, 1, SHOWN_TEXT}, SEQUENCE_FIELD}};
    static const CardType data = {"data", {{0}}};
    for (size_t i = 0; i < COUNT_OF(objects); i++) {
        if (deck_card_is(card, objects[i].name)) {
            return &objects[i];
        }
    }
    bool printable = true;
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        printable &= !latin1_is_control(page->to_latin1[card[i]]);
    }
    return self_loading ? &ipl : printable ? &statement : &data;
}

static void draw_column(Buffer *svg, const CodePage *page, int32_t column, uint8_t code) {
    const int32_t middle = FIRST_COLUMN + column * COLUMN_PITCH + COLUMN_PITCH / 2;
    const uint8_t character = page->to_latin1[code];
    if (character != ' ' && !latin1_is_control(character)) {
        svg_text(svg, "middle", middle, CARD_TOP + 18, "%c", character);
    }
    for (int32_t row = 0; row < ROW_COUNT; row++) {
        const int32_t top = FIRST_ROW + row * ROW_PITCH;
        if ((holes_of(code) & (uint32_t)ROW_12 >> row) != 0) {
            svg_box(svg, "hole", (Box){middle - 4, top, 8, 17});
        } else if (row >= 2) {
            svg_text(svg, "middle ink", middle, top + 12, "%d", row - 2);
        }
    }
    svg_text(svg, "middle ink tiny", middle, CARD_TOP + CARD_HEIGHT - 10, "%d", column + 1);
    svg_text(svg, "middle faint tiny", middle, CARD_TOP + CARD_HEIGHT + 14, "%02X", code);
}

static const char *describe_field(Arena *arena, const CodePage *page, const Field *field,
                                  const uint8_t *card) {
    const size_t width = (size_t)field->width;
    const uint8_t *columns = card + field->column;
    if (field->shown == SHOWN_NOT || deck_is_blank(columns, width)) {
        return field->name;
    }
    Buffer label = buffer_make(arena);
    buffer_printf(&label, "%s ", field->name);
    if (field->shown == SHOWN_HEXADECIMAL) {
        buffer_append_digits(&label, bytes_load(columns, width), 16, 2 * width, '0');
    } else {
        char text[DECK_NAME_WIDTH] = {0};
        ebcdic_decode(page, text, columns, MINIMUM(width, DECK_NAME_WIDTH));
        latin1_to_display(&label, span_trim_end((Span){text, MINIMUM(width, DECK_NAME_WIDTH)}));
    }
    return buffer_text(&label);
}

/* The labels climb from left to right, so that none crosses the next one's line. */
static void draw_fields(Buffer *svg, const CodePage *page, const Field *fields, int32_t count,
                        const uint8_t *card) {
    for (int32_t i = 0; i < count; i++) {
        const int32_t left = FIRST_COLUMN + fields[i].column * COLUMN_PITCH;
        const int32_t width = fields[i].width * COLUMN_PITCH;
        const int32_t depth = (count - i) * LABEL_PITCH;
        svg_box(svg, i % 2 == 0 ? "even" : "odd",
                (Box){left, CARD_TOP, width, FIELDS_TOP - CARD_TOP - 12});
        svg_line(svg, "rule", (Box){left, FIELDS_TOP - 12, 0, depth});
        svg_text(svg, "", left + 4, FIELDS_TOP - 12 + depth, "%s",
                 describe_field(svg->arena, page, &fields[i], card));
    }
}

static void draw_card(Buffer *svg, const CodePage *page, const char *title, const uint8_t *card,
                      const CardType *type) {
    int32_t count = 0;
    while (type->fields[count].name != NULL) {
        count++;
    }
    svg_start(svg, CARD_WIDTH + 3 * MARGIN, FIELDS_TOP + count * LABEL_PITCH,
              ".card{fill:#f3e6c4;stroke:#b9a97e} .hole{fill:#222} .ink{fill:#a5946a} "
              ".tiny{font-size:7.5px}\n"
              ".even{fill:#3b7dd8;opacity:.14} .odd{fill:#e07b20;opacity:.14}");
    svg_text(svg, "title", MARGIN, 24, "%s: %s", title, type->name);
    buffer_printf(svg, "<path class=\"card\" d=\"M%d %dl18 -30h%dv%dh-%dz\"/>\n", MARGIN,
                  CARD_TOP + 30, CARD_WIDTH - 18, CARD_HEIGHT, CARD_WIDTH);
    draw_fields(svg, page, type->fields, count, card);
    for (int32_t column = 0; column < CARD_COLUMNS; column++) {
        draw_column(svg, page, column, card[column]);
    }
    svg_end(svg);
}

bool task_card(const Task *task) {
    const Job *job = task->job;
    const size_t number = MAXIMUM(task->options->card, 1);
    Input input;
    Buffer cards = buffer_make(job->arena);
    if (!input_read(&input, job->arena, job->diag, job->files, task->modules->paths.items[0]) ||
        !cards_read(&cards, job->diag, job->code_page, &input)) {
        return false;
    }
    if (number > cards.size / CARD_COLUMNS) {
        return diag_fail(job->diag, place_of_file(input.path), "its last card is number %zu",
                         cards.size / CARD_COLUMNS);
    }
    const uint8_t *card = cards.data + (number - 1) * CARD_COLUMNS;
    draw_card(&task->product->bytes, job->code_page,
              arena_printf(job->arena, "%s, card %zu", path_base_name(input.path), number), card,
              type_of(job->code_page, card, number == 1 && cards_look_self_loading(&input)));
    return true;
}
