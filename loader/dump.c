/* isere-load dump: what a file holds, card by card or record by record. */

#include <string.h>

#include "lib/format/cards.h"
#include "lib/format/deck.h"
#include "lib/text/encoding.h"
#include "loader/commands.h"
#include "loader/volumes.h"

/* A self-loading deck, or source or data on cards. */
static bool is_plain_deck(const Input *input, const CodePage *page) {
    return format_recognise(input) == NULL &&
           format_for_extension(input->path, ARCHITECTURE_UNKNOWN) != &raw_format &&
           (cards_look_self_loading(input) || encoding_detect(input, page) == ENCODING_EBCDIC);
}

static void dump_plain_deck(const Reading *reading) {
    const Input *input = &reading->input;
    const size_t whole = input->size / CARD_COLUMNS;
    for (size_t i = 0; i < whole; i++) {
        deck_dump_card(reading, input->data + i * CARD_COLUMNS, i + 1);
    }
    if (input->size % CARD_COLUMNS != 0) {
        diag_error(reading->diag, place_in_file(input->path, PLACE_CARD, whole + 1),
                   "the card is cut short: it has %zu of its 80 columns",
                   input->size % CARD_COLUMNS);
    }
}

ExitStatus dump_command(const Tool *tool, const Files *files) {
    ObjectList objects = {0};
    Buffer text = buffer_make(tool->arena);
    Reading reading = {.arena = tool->arena,
                       .diag = tool->diag,
                       .code_page = tool->code_page,
                       .objects = &objects,
                       .dump = &text};
    if (!input_read(&reading.input, tool->arena, tool->diag, tool->files, files->paths[0])) {
        return EXIT_FAILED;
    }
    if (files->format == NULL && volumes_recognise(&reading.input)) {
        volumes_dump(&reading);
    } else if (files->format == NULL && is_plain_deck(&reading.input, reading.code_page)) {
        dump_plain_deck(&reading);
    } else {
        format_read(&reading, files->format, ARCHITECTURE_UNKNOWN);
    }
    /* What could be read of a damaged file is shown, but does not replace an earlier dump. */
    const char *path = options_value(&tool->arguments, "output");
    if (path == NULL || tool->diag->errors == 0) {
        tool_write(tool, path == NULL ? "-" : path, buffer_span(&text));
    }
    return EXIT_DONE;
}
