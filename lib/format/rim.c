/* DEC's RIM tapes: an address before every word, in field 0, with no checksum. */

#include "lib/format/paper_tape.h"
#include "lib/object/image.h"

/* A BIN tape has two words in a row somewhere, if only at its checksum. */
static bool rim_recognise(const Input *input) {
    if (!paper_tape_recognise(input)) {
        return false;
    }
    PaperTape tape = paper_tape_open(input);
    for (size_t pairs = 0;; pairs++) {
        const PaperTapeItem origin = paper_tape_next(&tape);
        if (origin.kind != PAPER_TAPE_ITEM_ORIGIN) {
            return pairs > 0 && origin.kind == PAPER_TAPE_ITEM_LEADER;
        }
        if (paper_tape_next(&tape).kind != PAPER_TAPE_ITEM_WORD) {
            return false;
        }
    }
}

static bool read_section(const Reading *reading, Object *image, PaperTape *tape) {
    for (;;) {
        const PaperTapeItem origin = paper_tape_next(tape);
        if (origin.kind != PAPER_TAPE_ITEM_ORIGIN) {
            return origin.kind == PAPER_TAPE_ITEM_LEADER ||
                   paper_tape_refuse(tape, reading->diag, origin);
        }
        const PaperTapeItem word = paper_tape_next(tape);
        if (word.kind != PAPER_TAPE_ITEM_WORD) {
            return paper_tape_refuse(tape, reading->diag, word);
        }
        object_store_word(image, image_section(image), origin.value, word.value);
        format_dump(reading, "%6zu  %05o  %04o", origin.frame, origin.value, word.value);
    }
}

static bool rim_read(const Reading *reading) {
    return paper_tape_read(reading, read_section);
}

static bool rim_write(const Writing *writing) {
    const Section *section = image_section(writing->object);
    paper_tape_punch_leader(writing->file);
    for (Run run = {0}; object_next_run(section, &run, 1);) {
        const uint32_t address = section->address + run.offset;
        if (address >= PAPER_TAPE_FIELD_SIZE) {
            return diag_fail(
                writing->diag, place_of_file(writing->object->origin),
                "there is a word at %05o, and a RIM tape holds only field 0; write a BIN tape",
                address);
        }
        paper_tape_punch(writing->file, PAPER_TAPE_ORIGIN, address);
        paper_tape_punch(writing->file, 0, object_word(writing->object, section, run.offset));
    }
    paper_tape_punch_leader(writing->file);
    return true;
}

const Format rim_format = {
    .name = "rim",
    .description = "a RIM tape",
    .extensions = {"rim"},
    .architecture = ARCHITECTURE_PDP8,
    .recognise = rim_recognise,
    .read = rim_read,
    .write = rim_write,
};
