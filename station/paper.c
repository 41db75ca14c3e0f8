#include "station/paper.h"

#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"
#include "lib/text/plural.h"
#include "lib/tool/folder.h"
#include "station/wire.h"

static void append_text(Buffer *utf8, const CodePage *page, Span text) {
    for (size_t i = 0; i < text.length; i++) {
        const char c = (char)page->to_latin1[(uint8_t)text.text[i]];
        latin1_to_display(utf8, (Span){&c, 1});
    }
}

static bool note_record(Station *station, Paper *paper, size_t records) {
    paper->open = true;
    paper->records += records;
    station->last_work = wire_time();
    return paper->contents.size <= FILE_SIZE_LIMIT ||
           diag_fail(station->tool->diag, (Place){0},
                     "a file from the host passes the limit of %d MB", FILE_SIZE_LIMIT >> 20);
}

/* Only channel 1 is known to the paper: a new page. A skip to any other is a new line. */
static void move(Buffer *page, Carriage carriage) {
    const bool line_open =
        page->size > 0 && page->data[page->size - 1] != '\n' && page->data[page->size - 1] != '\f';
    if (carriage.skips && carriage.count == 1) {
        buffer_append_text(page, line_open ? "\n\f" : "\f");
    } else if (carriage.skips || carriage.count > 0) {
        buffer_append_fill(page, '\n', carriage.skips ? 1 : carriage.count);
    } else if (line_open) {
        buffer_append_byte(page, '\r');
    }
}

/* Multileaving has no empty record, and sends one blank for it. */
bool paper_print(Station *station, size_t unit, Span text, Carriage carriage) {
    Paper *paper = &station->papers[unit];
    text.length -= text.length == 1 && (uint8_t)text.text[0] == EBCDIC_BLANK;
    if (carriage.before) {
        move(&paper->contents, carriage);
    }
    append_text(&paper->contents, station->tool->code_page, text);
    if (!carriage.before) {
        move(&paper->contents, carriage);
    }
    return note_record(station, paper, text.length > 0 || !carriage.skips);
}

bool paper_punch(Station *station, size_t unit, Span text) {
    Paper *paper = &station->papers[unit];
    const size_t cards = MAXIMUM((text.length + CARD_COLUMNS - 1) / CARD_COLUMNS, 1);
    buffer_append(&paper->contents, text.text, text.length);
    buffer_append_fill(&paper->contents, EBCDIC_BLANK, cards * CARD_COLUMNS - text.length);
    return note_record(station, paper, cards);
}

static void tell(const Station *station, const char *line) {
    tool_write(station->tool, "-", span_of(line));
}

bool paper_close(Station *station, size_t unit) {
    Paper *paper = &station->papers[unit];
    Arena scratch = arena_make(station->tool->arena->exhausted);
    const bool punch = unit % 2 == PUNCH;
    const char *number = unit <= PUNCH ? "" : arena_printf(&scratch, "%zu", unit / 2 + 1);
    const char *prefix = arena_printf(&scratch, "%s%s-", punch ? "punch" : "print", number);
    const char *path = NULL;
    const int error = folder_add(&scratch, station->folder, prefix, punch ? "deck" : "txt",
                                 buffer_span(&paper->contents), &path);
    if (error == 0) {
        tell(station, arena_printf(&scratch, "received %s, %zu %s%s\n", path, paper->records,
                                   punch ? "card" : "line", plural(paper->records)));
    }
    arena_release(&scratch);
    *paper = (Paper){.contents = paper->contents};
    paper->contents.size = 0;
    station->received++;
    station->last_work = wire_time();
    return error == 0 || diag_fail(station->tool->diag, place_of_file(station->folder),
                                   "cannot add a file: %s", strerror(error));
}

void paper_note_delivery(Station *station) {
    const Deck *deck = &station->decks.items[station->delivered++];
    const size_t cards = deck->cards.size / CARD_COLUMNS;
    station->in_doubt = false;
    station->last_work = wire_time();
    tell(station, arena_printf(station->tool->arena, "sent %s, %zu card%s\n", deck->path, cards,
                               plural(cards)));
}

void paper_show_message(Station *station, Span text) {
    Arena scratch = arena_make(station->tool->arena->exhausted);
    Buffer line = buffer_make(&scratch);
    append_text(&line, station->tool->code_page, text);
    buffer_append_byte(&line, '\n');
    tell(station, buffer_text(&line));
    arena_release(&scratch);
}

bool paper_is_done(const Station *station) {
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        if (station->papers[unit].open) {
            return false;
        }
    }
    return station->delivered == station->decks.count &&
           (station->wanted > 0 ? station->received >= station->wanted
                                : wire_time() - station->last_work >= station->lull);
}
