/* DEC's RIM tapes: an address before every word, in field 0, with no checksum. */

#include "lib/format/rim.h"

#include "lib/format/paper_sections.h"
#include "lib/isa/pdp8.h"
#include "lib/object/image.h"

enum {
    LOADER_FIRST = 07756, /* the RIM loader's instructions */
    LOADER_LAST = 07775,
    SHORTEST_LOADER = 8,
    RSF = 06011,
    KSF = 06031,
};

/* Leaves the tape where it is unless an address and a word follow. */
static bool take_pair(PaperTape *tape, uint16_t *address, uint16_t *word) {
    PaperTape ahead = *tape;
    const PaperTapeItem first = paper_tape_next(&ahead);
    const PaperTapeItem second = paper_tape_next(&ahead);
    if (first.kind != PAPER_TAPE_ITEM_ORIGIN || second.kind != PAPER_TAPE_ITEM_WORD) {
        return false;
    }
    *tape = ahead;
    *address = first.value;
    *word = second.value;
    return true;
}

/* A BIN section has two words in a row somewhere, if only at its checksum. */
static bool is_rim_section(PaperTape tape) {
    uint16_t address = 0;
    uint16_t word = 0;
    bool any = false;
    while (take_pair(&tape, &address, &word)) {
        any = true;
    }
    return any && paper_tape_next(&tape).kind == PAPER_TAPE_ITEM_LEADER;
}

static bool is_in_loader(uint32_t address) {
    return address >= LOADER_FIRST && address <= LOADER_LAST;
}

static bool leaves_loader(uint16_t address, uint16_t word) {
    const uint32_t opcode = word >> PDP8_OPCODE_SHIFT;
    const uint32_t page = (word & PDP8_CURRENT_PAGE) != 0 ? address & PDP8_PAGE_MASK : 0;
    return is_in_loader(address) && (opcode == PDP8_JMP || opcode == PDP8_JMS) &&
           ((word & PDP8_INDIRECT) != 0 || !is_in_loader(page | (word & PDP8_OFFSET_MASK)));
}

/* A BIN tape, too, may start with a word at each of many origins. */
static bool starts_as_bin(const Input *input) {
    Arena scratch = arena_make(NULL);
    Diagnostics unheard = diag_make(&scratch, NULL, NULL);
    const Reading reading = {.arena = &scratch, .diag = &unheard, .input = *input};
    PaperSection first = {&reading, paper_tape_open(input), 1, NULL};
    const bool sound = !is_rim_section(first.tape) && bin_read_section(&first);
    arena_release(&scratch);
    return sound;
}

/* The position behind the jump with which a tape's own loader takes over; 0 if there is none. */
static size_t find_takeover(const Input *input, SelfStart *start) {
    PaperTape tape = paper_tape_open(input);
    uint16_t address = 0;
    uint16_t word = 0;
    for (size_t pairs = 0; take_pair(&tape, &address, &word); pairs++) {
        const size_t position = tape.position;
        start->teletype |= word == KSF;
        start->high_speed |= word == RSF;
        paper_tape_skip_blank(&tape);
        if (leaves_loader(address, word) && pairs >= SHORTEST_LOADER) {
            return paper_tape_data_follows(tape) && !is_rim_section(tape) && !starts_as_bin(input)
                       ? position
                       : 0;
        }
    }
    return 0;
}

/* Release 0.1.0 knew none. */
bool rim_starts_itself(const Input *input, SelfStart *start) {
    SelfStart found = {0};
    const bool starts = input->charset != CHARSET_OF_OLD && paper_tape_recognise(input) &&
                        find_takeover(input, &found) != 0;
    if (starts && start != NULL) {
        *start = found;
        start->leader = paper_tape_open(input).position - 1;
    }
    return starts;
}

bool rim_recognise(const Input *input) {
    return is_rim_section(paper_tape_open(input)) || rim_starts_itself(input, NULL);
}

static bool read_section(PaperSection *section) {
    const Reading *reading = section->reading;
    PaperTape *tape = &section->tape;
    const bool of_old = reading->input.charset == CHARSET_OF_OLD;
    if (section->number > 1 && !of_old && !is_rim_section(*tape)) {
        return bin_read_section(section);
    }
    const size_t takeover =
        section->number > 1 || of_old ? 0 : find_takeover(tape->input, &(SelfStart){0});
    do {
        const PaperTapeItem origin = paper_tape_next(tape);
        if (origin.kind != PAPER_TAPE_ITEM_ORIGIN) {
            return origin.kind == PAPER_TAPE_ITEM_LEADER ||
                   paper_tape_refuse(tape, reading->diag, origin);
        }
        const PaperTapeItem word = paper_tape_next(tape);
        if (word.kind != PAPER_TAPE_ITEM_WORD) {
            return paper_tape_refuse(tape, reading->diag, word);
        }
        paper_sections_store(section, origin.value, word);
        format_dump(reading, "%6zu  %05o  %04o", origin.frame, origin.value, word.value);
    } while (tape->position != takeover);
    return true;
}

static bool rim_read(const Reading *reading) {
    return paper_sections_read(reading, read_section);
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
    .read = rim_read,
    .write = rim_write,
};
