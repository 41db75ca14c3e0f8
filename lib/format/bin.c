/* DEC's BIN tapes: origins, words and field settings, then a checksum. */

#include "lib/format/paper_sections.h"
#include "lib/object/image.h"

/* A word is known to be data, and not the checksum, only when something follows it. */
typedef struct Loading {
    const Reading *reading;
    const PaperSection *section;
    uint32_t field;
    uint32_t origin;
    uint32_t sum;
    PaperTapeItem held; /* of kind PAPER_TAPE_ITEM_WORD, if there is one */
    uint32_t held_address;
    uint32_t words_on_line; /* of the dump */
} Loading;

static void end_dump_line(Loading *loading) {
    if (loading->words_on_line > 0) {
        buffer_append_byte(loading->reading->dump, '\n');
    }
    loading->words_on_line = 0;
}

static void store_held_word(Loading *loading) {
    const PaperTapeItem *word = &loading->held;
    Buffer *dump = loading->reading->dump;
    if (word->kind != PAPER_TAPE_ITEM_WORD) {
        return;
    }
    paper_sections_store(loading->section, loading->held_address, *word);
    loading->sum += word->sum;
    if (dump != NULL) {
        if (loading->words_on_line++ == 0) {
            buffer_printf(dump, "%6zu  %05o ", word->frame, loading->held_address);
        }
        buffer_printf(dump, " %04o", word->value);
        if (loading->words_on_line == 8) {
            end_dump_line(loading);
        }
    }
    loading->held.kind = PAPER_TAPE_ITEM_END;
}

static bool check_sum(Loading *loading, const PaperTape *tape, PaperTapeItem last) {
    const Reading *reading = loading->reading;
    const PaperTapeItem *checksum = &loading->held;
    const uint32_t sum = loading->sum % PAPER_TAPE_FIELD_SIZE;
    end_dump_line(loading);
    if (checksum->kind == PAPER_TAPE_ITEM_WORD && checksum->value == sum &&
        (sum != 0 || last.kind == PAPER_TAPE_ITEM_LEADER)) {
        format_dump(reading, "%6zu  checksum %04o", checksum->frame, sum);
        return true;
    }
    if (last.kind != PAPER_TAPE_ITEM_LEADER || checksum->kind != PAPER_TAPE_ITEM_WORD) {
        return paper_tape_refuse(tape, reading->diag, last);
    }
    return diag_fail(reading->diag,
                     place_in_file(reading->input.path, PLACE_FRAME, checksum->frame),
                     "the checksum is %04o, but the frames give %04o", checksum->value, sum);
}

/* Some assemblers punch the sum's thirteenth bit, which makes it look like an origin. DEC's loaders
 * take whatever stands before the trailer. */
static PaperTapeItem next_item(const Loading *loading, PaperTape *tape) {
    PaperTapeItem item = paper_tape_next(tape);
    PaperTape ahead = *tape;
    const bool holds = loading->held.kind == PAPER_TAPE_ITEM_WORD;
    if (item.kind == PAPER_TAPE_ITEM_ORIGIN && holds &&
        item.value == (loading->sum + loading->held.sum) % PAPER_TAPE_FIELD_SIZE &&
        paper_tape_next(&ahead).kind == PAPER_TAPE_ITEM_LEADER) {
        item.kind = PAPER_TAPE_ITEM_WORD;
    }
    return item;
}

bool bin_read_section(PaperSection *section) {
    const Reading *reading = section->reading;
    PaperTape *tape = &section->tape;
    Loading loading = {.reading = reading, .section = section};
    for (;;) {
        const PaperTapeItem item = next_item(&loading, tape);
        switch (item.kind) {
        case PAPER_TAPE_ITEM_FIELD:
            loading.field = item.value;
            break;
        case PAPER_TAPE_ITEM_ORIGIN:
            store_held_word(&loading);
            end_dump_line(&loading);
            loading.origin = item.value;
            loading.sum += item.sum;
            break;
        case PAPER_TAPE_ITEM_WORD:
            store_held_word(&loading);
            loading.held = item;
            loading.held_address = loading.field * PAPER_TAPE_FIELD_SIZE + loading.origin;
            loading.origin = (loading.origin + 1) % PAPER_TAPE_FIELD_SIZE;
            break;
        case PAPER_TAPE_ITEM_DAMAGE:
            end_dump_line(&loading);
            return paper_tape_refuse(tape, reading->diag, item);
        case PAPER_TAPE_ITEM_LEADER:
        case PAPER_TAPE_ITEM_END:
            return check_sum(&loading, tape, item);
        }
    }
}

static bool bin_read(const Reading *reading) {
    return paper_sections_read(reading, bin_read_section);
}

static bool bin_write(const Writing *writing) {
    const Section *section = image_section(writing->object);
    uint32_t field = 0;
    uint32_t sum = 0;
    paper_tape_punch_leader(writing->file);
    for (Run run = {0}; object_next_run(section, &run, PAPER_TAPE_FIELD_SIZE);) {
        const uint32_t address = section->address + run.offset;
        run.count = MINIMUM(run.count, PAPER_TAPE_FIELD_SIZE - address % PAPER_TAPE_FIELD_SIZE);
        if (address / PAPER_TAPE_FIELD_SIZE != field) {
            field = address / PAPER_TAPE_FIELD_SIZE;
            buffer_append_byte(writing->file, (uint8_t)(PAPER_TAPE_FIELD | field << 3));
        }
        sum += paper_tape_punch(writing->file, PAPER_TAPE_ORIGIN, address);
        for (uint32_t i = 0; i < run.count; i++) {
            sum += paper_tape_punch(writing->file, 0,
                                    object_word(writing->object, section, run.offset + i));
        }
    }
    if (!object_has_contents(writing->object)) {
        sum += paper_tape_punch(writing->file, PAPER_TAPE_ORIGIN, 0);
    }
    paper_tape_punch(writing->file, 0, sum);
    paper_tape_punch_leader(writing->file);
    return true;
}

const Format bin_format = {
    .name = "bin",
    .description = "a BIN tape",
    .extensions = {"bin", "bn"},
    .architecture = ARCHITECTURE_PDP8,
    .several = true,
    .read = bin_read,
    .write = bin_write,
};
