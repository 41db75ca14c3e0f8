/* isere-load extract: the decks on a tape, each to a file of card images.
 *
 * A relocatable library of BOS or TOS is a file in which a heading with a module's name comes
 * before that module's records. These are cards, but hold up to 136 bytes of data. */

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/path.h"
#include "lib/base/table.h"
#include "lib/format/deck.h"
#include "lib/format/tape_read.h"
#include "lib/text/plural.h"
#include "loader/task.h"

enum {
    HEADING_SIZE = 14,
    HEADING_MARK = 0xD9,
    HEADING_NAME = 6,
    RECORD_BLOCK_SIZE = 162, /* the number of records, their length, and the records */
    RLD_POINTERS = 4,
    RLD_FIELD = 4,
};

typedef struct Extraction {
    const Job *job;
    const char *folder;
    const char *name; /* of the deck being gathered */
    Buffer deck;
    Table namesakes; /* for each name, the count of the decks that have had it */
    LoaderProduct *product;
} Extraction;

/* A card like the record, with other data. */
static uint8_t *add_card(Buffer *deck, const uint8_t *record, const uint8_t *data, size_t size) {
    uint8_t *card = memset(buffer_extend(deck, CARD_COLUMNS), EBCDIC_BLANK, CARD_COLUMNS);
    memcpy(card, record, DECK_DATA);
    memcpy(card + DECK_DATA, data, size);
    bytes_store16(card + DECK_COUNT, (uint16_t)size);
    return card;
}

static void add_text(Buffer *deck, const uint8_t *record, size_t size) {
    for (size_t at = 0; at < size; at += DECK_DATA_LIMIT) {
        uint8_t *card =
            add_card(deck, record, record + DECK_DATA + at, MINIMUM(size - at, DECK_DATA_LIMIT));
        bytes_store(card + DECK_ADDRESS, 3, bytes_load(record + DECK_ADDRESS, 3) + at);
    }
}

/* These two give each item a card of its own. */
static void add_names(Buffer *deck, const uint8_t *record, size_t size) {
    uint16_t esdid = bytes_load16(record + DECK_ESDID);
    for (size_t at = 0; at < size; at += ESD_ITEM_SIZE) {
        const uint8_t *item = record + DECK_DATA + at;
        bytes_store16(add_card(deck, record, item, ESD_ITEM_SIZE) + DECK_ESDID, esdid);
        esdid = (uint16_t)(esdid + (deck_item_type(item) != ESD_LABEL));
    }
}

static void add_relocations(Buffer *deck, const uint8_t *record, size_t size) {
    uint8_t item[RLD_POINTERS + RLD_FIELD] = {0};
    for (size_t at = 0, taken = sizeof item; at + taken <= size;) {
        memcpy(item + sizeof item - taken, record + DECK_DATA + at, taken);
        at += taken;
        taken = (item[RLD_POINTERS] & RLD_SAME_POINTERS) != 0 ? RLD_FIELD : sizeof item;
        add_card(deck, record, item, sizeof item)[DECK_DATA + RLD_POINTERS] &=
            (uint8_t)~RLD_SAME_POINTERS;
    }
}

static void add_record(Buffer *deck, const uint8_t *record, size_t length) {
    const size_t size = MINIMUM(bytes_load16(record + DECK_COUNT),
                                (length - DECK_DATA) / ESD_ITEM_SIZE * ESD_ITEM_SIZE);
    if (deck_card_is(record, "TXT")) {
        add_text(deck, record, size);
    } else if (deck_card_is(record, "ESD")) {
        add_names(deck, record, size);
    } else if (deck_card_is(record, "RLD")) {
        add_relocations(deck, record, size);
    } else {
        buffer_append(deck, record, CARD_COLUMNS);
    }
}

/* A second module of one name is NAME.2.obj. */
static const char *unused_name(Extraction *extraction) {
    Arena *arena = extraction->job->arena;
    const char *name = extraction->name;
    size_t *count = table_find(&extraction->namesakes, span_of(name));
    if (count == NULL) {
        table_set(&extraction->namesakes, span_of(name), count = ARENA_NEW(arena, size_t));
    }
    return ++*count == 1 ? name
                         : path_with_extension(arena, name, arena_printf(arena, "%zu.obj", *count));
}

static void finish_deck(Extraction *extraction) {
    Arena *arena = extraction->job->arena;
    const Span deck = buffer_span(&extraction->deck);
    if (deck.length > 0) {
        const LoaderFile file = {
            arena_printf(arena, "%s/%s", extraction->folder, unused_name(extraction)),
            {arena_copy(arena, deck.text, deck.length), deck.length}};
        VECTOR_PUSH(arena, &extraction->product->files, file);
        buffer_printf(&extraction->product->report, "%6zu  %s\n", deck.length / CARD_COLUMNS,
                      file.path);
    }
    extraction->deck.size = 0;
}

/* A name from the tape must stay a plain name in the folder. */
static const char *module_name(Arena *arena, const CodePage *page, const uint8_t *heading) {
    char *name = arena_printf(arena, "%s.obj", deck_name(arena, page, heading + HEADING_NAME));
    for (char *c = name; strcmp(c, ".obj") != 0; c++) {
        *c = (char)(ascii_is_letter(*c) || ascii_is_digit(*c) || strchr("$#@", *c) != NULL ? *c
                                                                                           : '_');
    }
    return name;
}

static void extract_decks(Extraction *extraction, const TapeImage *reel) {
    Arena *arena = extraction->job->arena;
    size_t file = 0;
    size_t passed_over = 0;
    bool library = false;
    for (size_t i = 0; i < reel->blocks.count; i++) {
        const size_t size = reel->blocks.items[i].size;
        const uint8_t *block = reel->data.data + reel->blocks.items[i].start;
        if (size == 0 || (size == HEADING_SIZE && block[0] == HEADING_MARK)) {
            finish_deck(extraction);
            library = size != 0;
            extraction->name = library ? module_name(arena, extraction->job->code_page, block)
                                       : arena_printf(arena, "file%zu.cards", ++file);
        } else if (library && size == RECORD_BLOCK_SIZE && block[1] >= CARD_COLUMNS &&
                   (size_t)block[0] * block[1] <= size - 2) {
            for (size_t j = 0; j < block[0]; j++) {
                add_record(&extraction->deck, block + 2 + j * block[1], block[1]);
            }
        } else if (size % CARD_COLUMNS == 0) {
            buffer_append(&extraction->deck, block, size);
        } else {
            passed_over++;
        }
    }
    if (passed_over > 0) {
        diag_warning(extraction->job->diag, (Place){0}, "this leaves out %zu block%s with no cards",
                     passed_over, plural(passed_over));
    }
    finish_deck(extraction);
}

bool task_extract(const Task *task) {
    const Job *job = task->job;
    const char *path = task->modules->paths.items[0];
    const char *folder = task->options->output;
    Extraction extraction = {job,
                             folder != NULL ? folder : path_directory(job->arena, path),
                             "file0.cards",
                             buffer_make(job->arena),
                             table_make(job->arena),
                             task->product};
    Input input;
    TapeImage reel;
    if (!input_read(&input, job->arena, job->diag, job->files, path) ||
        !tape_read(&reel, job->arena, job->diag, &input)) {
        return false;
    }
    if (reel.data.size == 0) {
        return diag_fail(job->diag, place_of_file(path), "the tape is blank");
    }
    extract_decks(&extraction, &reel);
    return true;
}
