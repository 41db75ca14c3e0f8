/* OCTAL decks, which carry PDP-8 programs to the 360's TRAN: as text, or as EBCDIC card images. */

#include <string.h>

#include "lib/format/cards.h"
#include "lib/format/formats.h"
#include "lib/object/image.h"
#include "lib/text/ebcdic.h"
#include "lib/text/encoding.h"
#include "lib/text/latin1.h"
#include "lib/text/source.h"

/* Columns, from 0. */
enum {
    TYPE_WIDTH = 4,
    TITLE_COLUMN = 5,
    TITLE_WIDTH = 45, /* then comes the date */
    MAP_COLUMN = 60,
    MAP_WIDTH = 12,
    FIELD_COLUMN = 5,
    ADDRESS_COLUMN = 4,
    WORDS_COLUMN = 8,
    SEQUENCE_COLUMN = 72,
    NUMBER_WIDTH = 4,
    WORDS_PER_CARD = 16,
    PROGRAM_LIMIT = 1000,
};

enum {
    FIELD_SIZE = 010000,
    PAGE_SIZE = 0200,
    HLT = 07402,
};

/* What .CLR and .HLT fill: TRAN's three fields, less the monitor's page and the receiver. */
static const Run filled_storage[] = {{000000, 007600}, {010000, 017200}};

typedef struct DeckReader {
    const Reading *reading;
    Object *image; /* NULL between programs */
    uint32_t field;
    Span card; /* without its sequence number */
    Place place;
} DeckReader;

static void read_title(DeckReader *reader) {
    const Span title = span_trim(latin1_slice(reader->card, TITLE_COLUMN, TITLE_WIDTH));
    reader->image->title = arena_copy(reader->reading->arena, title.text, title.length);
}

static void fill(const DeckReader *reader, uint16_t word) {
    for (size_t i = 0; i < COUNT_OF(filled_storage); i++) {
        for (uint32_t j = 0; j < filled_storage[i].count; j++) {
            object_store_word(reader->image, image_section(reader->image),
                              filled_storage[i].offset + j, word);
        }
    }
}

static void read_clear(DeckReader *reader) {
    fill(reader, 0);
}

static void read_halt(DeckReader *reader) {
    fill(reader, HLT);
}

static void read_field(DeckReader *reader) {
    uint64_t field = 0;
    if (span_to_number(span_trim_end(span_slice(reader->card, FIELD_COLUMN, 2)), 8, 7, &field)) {
        reader->field = (uint32_t)field;
    } else {
        diag_error(reader->reading->diag, place_columns(reader->place, FIELD_COLUMN, 1),
                   "column 6 must hold the field, from 0 to 7");
    }
}

static bool read_number(const DeckReader *reader, size_t column, const char *what,
                        uint64_t *number) {
    const Span digits = span_slice(reader->card, column, NUMBER_WIDTH);
    return (digits.length == NUMBER_WIDTH && span_to_number(digits, 8, FIELD_SIZE - 1, number)) ||
           diag_fail(reader->reading->diag, place_columns(reader->place, column, NUMBER_WIDTH),
                     "%s is four octal digits", what);
}

static void read_words(DeckReader *reader) {
    uint64_t address = 0;
    if (!read_number(reader, ADDRESS_COLUMN, "the address", &address)) {
        return;
    }
    size_t column = WORDS_COLUMN;
    do {
        uint64_t word = 0;
        if (!read_number(reader, column, "a word", &word)) {
            return;
        }
        if (address == FIELD_SIZE) {
            diag_error(reader->reading->diag, place_columns(reader->place, column, NUMBER_WIDTH),
                       "this word is past the end of the field");
            return;
        }
        object_store_word(reader->image, image_section(reader->image),
                          reader->field * FIELD_SIZE + (uint32_t)address++, word);
        column += NUMBER_WIDTH;
    } while (column < reader->card.length && reader->card.text[column] != ' ');
}

static void read_end(DeckReader *reader) {
    format_deliver(reader->reading, reader->image);
    reader->image = NULL;
}

typedef struct CardType {
    const char *name;
    void (*read)(DeckReader *reader);
} CardType;

static const CardType card_types[] = {
    {".PRG", read_title}, {".CLR", read_clear}, {".HLT", read_halt},
    {".FIE", read_field}, {".OCT", read_words}, {".END", read_end},
};

static const CardType *card_type(Span card) {
    for (size_t i = 0; i < COUNT_OF(card_types); i++) {
        if (span_equals_any_case(span_slice(card, 0, TYPE_WIDTH), card_types[i].name)) {
            return &card_types[i];
        }
    }
    return NULL;
}

static void dump_card(const DeckReader *reader, const CardType *type) {
    Span rest = reader->card;
    Buffer line = buffer_make(reader->reading->arena);
    if (type->read == read_title) {
        rest = span_slice(rest, 0, MAP_COLUMN);
    }
    while (type->read == read_words && rest.length > 0 && rest.text[0] != ' ') {
        buffer_printf(&line, "%.*s ", SPAN_PRINTF(span_slice(rest, 0, NUMBER_WIDTH)));
        rest = span_slice(rest, NUMBER_WIDTH, rest.length);
    }
    format_dump(reader->reading, "%5u  %s%.*s", reader->place.number, buffer_text(&line),
                SPAN_PRINTF(rest));
}

static void read_card(DeckReader *reader) {
    const Reading *reading = reader->reading;
    const CardType *type = card_type(reader->card);
    if (type == NULL) {
        diag_error(reading->diag, place_columns(reader->place, 0, TYPE_WIDTH),
                   "a card starts with .PRG, .CLR, .HLT, .FIE, .OCT or .END");
        return;
    }
    if (reader->image == NULL) {
        if (type->read != read_title) {
            diag_warning(reading->diag, reader->place, "a program should start with a .PRG card");
        }
        reader->image = image_new(reading->arena, reading->input.path, ARCHITECTURE_PDP8, 12);
        reader->field = 0;
    } else if (type->read == read_title) {
        diag_error(reading->diag, reader->place, "the program before this one has no .END card");
    }
    if (reading->dump != NULL) {
        dump_card(reader, type);
    }
    type->read(reader);
}

static bool octal_read(const Reading *reading) {
    Source source;
    if (!source_decode(&source, reading->arena, reading->diag, reading->code_page,
                       &reading->input)) {
        return false;
    }
    DeckReader reader = {.reading = reading};
    for (size_t programs = 0, i = 0; i < source.lines.count; i++) {
        const SourceLine line = source_expand_tabs(reading->arena, source.lines.items[i]);
        reader.card = span_trim_end(latin1_slice(source_line_span(&line), 0, SEQUENCE_COLUMN));
        if (reader.card.length > 0) {
            reader.place = source_place(&source, i);
            reader.place.text = line.text;
            reader.place.unit = source.cards ? PLACE_CARD : PLACE_LINE;
            programs += reader.image == NULL && card_type(reader.card) != NULL;
            if (programs > PROGRAM_LIMIT) {
                return diag_fail(reading->diag, reader.place,
                                 "the file has more than the limit of %d programs", PROGRAM_LIMIT);
            }
            const size_t length = span_trim_end(source_line_span(&line)).length;
            if (reader.card.length == SEQUENCE_COLUMN && length > SEQUENCE_COLUMN &&
                length != CARD_COLUMNS && memchr(reader.card.text, ' ', SEQUENCE_COLUMN) == NULL) {
                diag_warning(reading->diag, place_columns(reader.place, SEQUENCE_COLUMN, length),
                             "a card's words end in column 72; the rest is a sequence number");
            }
            read_card(&reader);
        }
    }
    if (reader.place.file == NULL) {
        return diag_fail(reading->diag, place_of_file(reading->input.path),
                         "the deck has only blank cards");
    }
    return reader.image == NULL ||
           diag_fail(reading->diag, reader.place,
                     "the deck is cut short: it ends here, without an .END card");
}

static bool octal_recognise(const Input *input) {
    return card_type(span_of(format_opening(input).text)) != NULL;
}

static bool octal_cards_recognise(const Input *input) {
    return encoding_detect(input, ebcdic_usual_page()) == ENCODING_EBCDIC && octal_recognise(input);
}

/* Appends a card to the deck, and empties the text for the next. */
static void punch(Buffer *deck, const CodePage *page, Buffer *text, bool numbered) {
    const size_t number = deck->size / CARD_COLUMNS + 1;
    if (numbered) {
        buffer_append_fill(text, ' ', SEQUENCE_COLUMN - text->size);
        buffer_append_digits(text, number, 10, CARD_COLUMNS - SEQUENCE_COLUMN, '0');
    }
    ebcdic_encode(page, buffer_extend(deck, CARD_COLUMNS), CARD_COLUMNS, buffer_span(text));
    text->size = 0;
}

static Buffer punch_deck(const Writing *writing) {
    const Object *image = writing->object;
    const Section *section = image_section(image);
    Buffer deck = buffer_make(writing->arena);
    Buffer text = buffer_make(writing->arena);
    const Span title = format_title(writing, TITLE_WIDTH);
    buffer_printf(&text, ".PRG %-*.*s", TITLE_WIDTH, SPAN_PRINTF(title));
    for (size_t i = 0; i < text.size; i++) {
        text.data[i] = latin1_is_control(text.data[i]) ? ' ' : text.data[i];
    }
    const Date today = writing->today;
    buffer_printf(&text, "%02d/%02d/%02d", today.month, today.day, today.year % 100);
    punch(&deck, writing->code_page, &text, true);
    uint32_t field = UINT32_MAX;
    for (Run run = {0}; object_next_run(section, &run, WORDS_PER_CARD);) {
        const uint32_t address = section->address + run.offset;
        run.count = MINIMUM(run.count, FIELD_SIZE - address % FIELD_SIZE);
        if (address / FIELD_SIZE != field) {
            field = address / FIELD_SIZE;
            buffer_printf(&text, ".FIE %u", field);
            punch(&deck, writing->code_page, &text, true);
        }
        buffer_printf(&text, ".OCT%04o", address % FIELD_SIZE);
        for (uint32_t i = 0; i < run.count; i++) {
            buffer_append_digits(&text, object_word(image, section, run.offset + i), 8,
                                 NUMBER_WIDTH, '0');
        }
        punch(&deck, writing->code_page, &text, true);
    }
    buffer_append_text(&text, ".END");
    punch(&deck, writing->code_page, &text, false);
    return deck;
}

static bool octal_write(const Writing *writing) {
    const Buffer deck = punch_deck(writing);
    for (size_t i = 0; i < deck.size; i += CARD_COLUMNS) {
        cards_append_line(writing->file, writing->code_page, deck.data + i);
    }
    return true;
}

/* Only this form has the page map: a bit for each page of three fields that holds a word. */
static bool octal_cards_write(const Writing *writing) {
    const Section *section = image_section(writing->object);
    const Buffer deck = punch_deck(writing);
    uint8_t *map = memset(deck.data + MAP_COLUMN, 0, MAP_WIDTH);
    for (Run run = {0}; object_next_run(section, &run, 1);) {
        const uint32_t page = (section->address + run.offset) / PAGE_SIZE;
        if (page < MAP_WIDTH * 8) {
            map[page / 8] |= (uint8_t)(0x80 >> page % 8);
        }
    }
    buffer_append(writing->file, deck.data, deck.size);
    return true;
}

const Format octal_format = {
    .name = "oct",
    .description = "an OCTAL deck",
    .extensions = {"oct", "octal"},
    .architecture = ARCHITECTURE_PDP8,
    .several = true,
    .openings = ".",
    .recognise = octal_recognise,
    .read = octal_read,
    .write = octal_write,
};

const Format octal_cards_format = {
    .name = "oct80",
    .description = "an OCTAL deck in EBCDIC",
    .extensions = {"oct80"},
    .architecture = ARCHITECTURE_PDP8,
    .several = true,
    .openings = ".",
    .recognise = octal_cards_recognise,
    .read = octal_read,
    .write = octal_cards_write,
};
