#include "asmpdp8/asspdp/programs.h"

#include "asmpdp8/asspdp/statement.h"
#include "asmpdp8/indexer.h"
#include "asmpdp8/listing.h"

enum {
    PROGRAM_LIMIT = 500,
};

typedef enum Heading {
    HEADING_NONE,
    HEADING_OPTIONS,
    HEADING_TITLE,
} Heading;

typedef enum Wish {
    WISH_DECK,
    WISH_LIST,
    WISH_REFERENCES,
    WISH_COUNT,
} Wish;

typedef struct Program {
    const Card *cards;
    size_t count;
    bool whole; /* it has its END, and no page has lost words to an overflow */
    bool declined[WISH_COUNT];
} Program;

/* Also takes the comma or the blanks after it. */
static Heading take_heading(Card *card) {
    card_skip_blanks(card);
    const Heading heading = !card_accept(card, ".")             ? HEADING_NONE
                            : card_accept_word(card, "OPTIONS") ? HEADING_OPTIONS
                            : card_accept_word(card, "TITRE")   ? HEADING_TITLE
                                                                : HEADING_NONE;
    card_accept(card, ",");
    card_skip_blanks(card);
    return heading;
}

static Heading heading_of(Card card) {
    return take_heading(&card);
}

bool programs_recognise(const Source *source) {
    for (size_t i = 0; i < source->lines.count; i++) {
        const Span line =
            span_slice(source_line_span(&source->lines.items[i]), 0, CARD_TEXT_COLUMNS);
        const Card card = {.rest = span_trim(line)};
        if (!card_at_comment(&card)) {
            return heading_of(card) != HEADING_NONE;
        }
    }
    return false;
}

static void read_options(Assembly *assembly, Program *program, Card *card) {
    static const char *const names[] = {
        [WISH_DECK] = "DECK", [WISH_LIST] = "LIST", [WISH_REFERENCES] = "REF"};
    for (bool more = !card_at_comment(card); more; more = card_accept(card, ",")) {
        const Span option = card_peek_word(card);
        const bool declined = card_accept(card, "NO");
        size_t i = 0;
        while (i < WISH_COUNT && !card_accept_word(card, names[i])) {
            i++;
        }
        if (i == WISH_COUNT) {
            pdp8_assembly_error(assembly, option,
                                "the options are DECK, NODECK, LIST, NOLIST, REF and NOREF");
            card_take(card, card_peek_word(card).length);
        } else {
            program->declined[i] = declined;
        }
    }
    assembly->listing_off = program->declined[WISH_LIST];
}

static void read_card(Asspdp *asspdp, Program *program, Card card) {
    Assembly *assembly = asspdp->assembly;
    Card rest = card;
    const Heading heading = take_heading(&rest);
    if (heading != HEADING_NONE) {
        card_skip_blanks(&card);
        card_accept(&card, ".");
        pdp8_indexer_heading(assembly, card_peek_word(&card));
    }
    if (heading == HEADING_OPTIONS) {
        read_options(assembly, program, &rest);
    } else if (heading == HEADING_TITLE) {
        const Span title = span_trim(rest.rest);
        assembly->object->title = arena_copy(assembly->arena, title.text, title.length);
    } else {
        statement_assemble(asspdp, card);
    }
}

static void start_card(Assembly *assembly, const Card *card) {
    pdp8_assembly_start_line(assembly, card->place.file, card->place.number, card->place.text);
}

static void run_pass(Asspdp *asspdp, Program *program, const AssemblyJob *job, bool final) {
    Assembly *assembly = asspdp->assembly;
    pdp8_assembly_start_pass(assembly, job, final);
    assembly->listing_off = program->declined[WISH_LIST];
    for (size_t i = 0; i < program->count; i++) {
        if (program->cards[i].new_page) {
            pdp8_listing_eject(assembly);
        }
        start_card(assembly, &program->cards[i]);
        read_card(asspdp, program, program->cards[i]);
        pdp8_listing_end_line(assembly);
    }
    pages_end_field(assembly);
}

static Object *assemble_program(const AssemblyJob *job, const Asmpdp8Options *rules,
                                Program *program) {
    Assembly *assembly = pdp8_assembly_new(job, rules);
    Asspdp asspdp = {.assembly = assembly, .equates = equates_make(assembly)};
    pdp8_assembly_learn_devices(assembly, 0);
    for (size_t i = 0; i < program->count; i++) {
        start_card(assembly, &program->cards[i]);
        statement_declare(&asspdp, program->cards[i]);
    }
    run_pass(&asspdp, program, job, false);
    run_pass(&asspdp, program, job, true);
    if (rules->index != NULL) {
        statement_index_directives(assembly);
        pdp8_indexer_finish(assembly);
    }
    if (!program->whole) {
        diag_error(assembly->diag, assembly->place,
                   "the program stops here without END, and gets no deck; is it cut short?");
    }
    if (program->whole && assembly->overflowed) {
        program->whole = false;
        diag_note(assembly->diag, assembly->place,
                  "this program gets no deck, as literals would replace its code");
    }
    return pdp8_assembly_finish(assembly, !program->declined[WISH_REFERENCES]);
}

/* It has no cards if only comments are left. */
static Program next_program(const Card *cards, size_t count) {
    Program program = {.cards = cards};
    bool headed = false;
    bool begun = false;
    for (; program.count < count && !program.whole; program.count++) {
        const Card card = cards[program.count];
        const bool heading = heading_of(card) != HEADING_NONE;
        if (heading && begun) {
            break;
        }
        headed |= heading;
        begun |= !heading && !card_at_comment(&card);
        program.whole = !heading && statement_is_end(card);
    }
    program.count = headed || begun ? program.count : 0;
    return program;
}

void programs_assemble(const AssemblyJob *job, const Asmpdp8Options *rules, Product *product) {
    Arena *arena = job->common.arena;
    Diagnostics *diag = job->common.diag;
    const size_t earlier_errors = diag->errors;
    const Place whole_file = place_of_file(job->sources[0].name);
    VECTOR(Card) cards = {0};
    for (size_t i = 0; i < job->source_count; i++) {
        for (size_t j = 0; j < job->sources[i].lines.count; j++) {
            VECTOR_PUSH(arena, &cards, card_make(arena, &job->sources[i], j));
        }
    }
    size_t count = 0;
    bool faulty = false;
    Program program;
    for (size_t next = 0;
         (program = next_program(cards.items + next, cards.count - next)).count > 0;
         next += program.count) {
        if (++count > PROGRAM_LIMIT) {
            diag_error(diag, program.cards->place, "a run takes at most %d programs",
                       PROGRAM_LIMIT);
            return;
        }
        const size_t errors = diag->errors;
        Object *object = assemble_program(job, rules, &program);
        if (program.whole && !program.declined[WISH_DECK]) {
            faulty |= diag->errors > errors;
            assembly_job_deliver(job, product, object);
        }
    }
    product->despite_errors = true;
    if (count == 0) {
        diag_error(diag, whole_file, "there are only comments here, and no program");
    } else if (product->objects.count == 0 && diag->errors == earlier_errors) {
        diag_note(diag, whole_file, "no deck is written, as NODECK asks");
    } else if (faulty) {
        diag_note(diag, whole_file,
                  "the deck is punched all the same, with HLT for each statement in error");
    }
}
