/* isere-rje: a remote station's command line. */
#include "lib/format/cards.h"
#include "lib/text/ebcdic.h"
#include "lib/text/repertoire.h"
#include "lib/tool/folder.h"
#include "lib/tool/tcp.h"
#include "station/procedures.h"
#include "station/wire.h"

enum {
    LONGEST_NAME = 8,
    LONGEST_WAIT = 1000 * 1000, /* seconds */
};

/* Seconds, with up to three decimals. */
static bool parse_seconds(const char *text, int64_t *milliseconds) {
    const Span whole = {text, strcspn(text, ".")};
    const Span fraction = span_slice(span_of(text), whole.length + 1, SIZE_MAX);
    uint64_t seconds = 0;
    uint64_t rest = 0;
    if (!span_to_number(whole, 10, LONGEST_WAIT, &seconds) || fraction.length > 3 ||
        (fraction.length > 0 && !span_to_number(fraction, 10, 999, &rest))) {
        return false;
    }
    *milliseconds = (int64_t)(seconds * 1000 + rest * (fraction.length == 1   ? 100
                                                       : fraction.length == 2 ? 10
                                                                              : 1));
    return true;
}

static const char *option_or(const Tool *tool, const char *name, const char *usual) {
    const char *value = options_value(&tool->arguments, name);
    return value == NULL ? usual : value;
}

static bool is_name(const char *text) {
    return text[0] != '\0' && strlen(text) <= LONGEST_NAME && strchr(text, ' ') == NULL;
}

static ExitStatus read_options(Station *station) {
    const Tool *tool = station->tool;
    const char *name = option_or(tool, "name", "RM1");
    uint64_t wanted = 0;
    if (!parse_seconds(option_or(tool, "wait", "2"), &station->lull) ||
        !parse_seconds(option_or(tool, "timeout", "3"), &station->timeout) ||
        station->timeout == 0) {
        return tool_usage_error(tool, "--wait and --timeout take seconds, such as 2 or 0.5");
    }
    if (!span_to_number(span_of(option_or(tool, "files", "0")), 10, UINT32_MAX, &wanted)) {
        return tool_usage_error(tool, "--files takes a number");
    }
    Buffer checked = buffer_make(tool->arena);
    if (!repertoire_read_word(&checked, tool->diag, (Place){0}, REPERTOIRE_ASCII, name) ||
        !repertoire_read_word(&checked, tool->diag, (Place){0}, REPERTOIRE_ASCII,
                              option_or(tool, "to", name))) {
        return tool_point_to_help(tool);
    }
    if (!is_name(name) || !is_name(option_or(tool, "to", name))) {
        return tool_usage_error(tool, "--name and --to take up to %d characters, with no blank",
                                LONGEST_NAME);
    }
    station->wanted = (size_t)wanted;
    station->folder = option_or(tool, "output", ".");
    ebcdic_encode(tool->code_page, station->sign_on, sizeof station->sign_on,
                  span_of(arena_printf(tool->arena, "%-15s%s", "/*SIGNON", name)));
    return EXIT_DONE;
}

static bool read_decks(Station *station) {
    const Tool *tool = station->tool;
    const char *to = options_value(&tool->arguments, "to");
    for (size_t i = 1; i < tool->arguments.operands.count; i++) {
        Deck deck = {tool->arguments.operands.items[i], buffer_make(tool->arena)};
        Input input;
        if (to != NULL) {
            ebcdic_encode(tool->code_page, buffer_extend(&deck.cards, CARD_COLUMNS), CARD_COLUMNS,
                          span_of(arena_printf(tool->arena, "ID %s", to)));
        }
        if (input_read(&input, tool->arena, tool->diag, tool->files, deck.path) &&
            cards_read(&deck.cards, tool->diag, tool->code_page, &input)) {
            VECTOR_PUSH(tool->arena, &station->decks, deck);
        }
    }
    const int error = tool->diag->errors == 0 ? folder_make(station->folder) : 0;
    if (error != 0) {
        diag_error(tool->diag, place_of_file(station->folder), "cannot make the folder: %s",
                   strerror(error));
    }
    return tool->diag->errors == 0;
}

static ExitStatus run(Tool *tool) {
    const char *line = tool->arguments.operands.count == 0 ? "" : tool->arguments.operands.items[0];
    const char *colon = strrchr(line, ':');
    const char *host =
        colon == NULL ? "127.0.0.1" : arena_copy(tool->arena, line, (size_t)(colon - line));
    uint64_t port = 0;
    if (!span_to_number(span_of(colon == NULL ? line : colon + 1), 10, UINT16_MAX, &port)) {
        return tool_usage_error(
            tool, "name the host's line first, as PORT or HOST:PORT; a port is at most %d",
            UINT16_MAX);
    }
    Station *station = ARENA_NEW(tool->arena, Station);
    station->tool = tool;
    station->wire = buffer_make(tool->arena);
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        station->papers[unit].contents = buffer_make(tool->arena);
    }
    tool->keywords = 1;
    const ExitStatus status = read_options(station);
    if (status != EXIT_DONE || !read_decks(station)) {
        return status;
    }
    const char *problem = NULL;
    station->connection = tcp_connect(host, (uint16_t)port, &problem);
    if (station->connection < 0) {
        diag_error(tool->diag, (Place){0}, "cannot call %s, port %u: %s", host, (uint32_t)port,
                   problem);
        return EXIT_FAILED;
    }
    station->last_work = wire_time();
    (options_value(&tool->arguments, "2780") != NULL ? elementary_converse
                                                     : multileaving_converse)(station);
    tcp_close(station->connection);
    return EXIT_DONE;
}

int main(int argc, char **argv) {
    static const Option options[] = {
        {'t', "to", "MACHINE", "put the card ID MACHINE before each deck"},
        {'o', "output", "FOLDER", "write received listings and decks in FOLDER"},
        {'n', "files", "COUNT", "stay connected until COUNT files have arrived"},
        {'w', "wait", "SECONDS", "without --files, hang up after SECONDS of silence (default 2)"},
        {0, "2780", NULL, "use the IBM 2780's protocol instead of HASP multileaving"},
        {0, "name", "NAME", "sign on as NAME (default RM1)"},
        {0, "timeout", "SECONDS", "how long to wait for each of the host's answers (default 3)"},
        {0},
    };
    static const ToolDefinition definition = {
        .name = "isere-rje",
        .usage = {"[HOST:]PORT [DECK]... [OPTION]...",
                  "A remote job entry station. It calls a host such as 'isere-sim telcom' over\n"
                  "TCP, sends the decks, and saves what the host prints and punches. A DECK is\n"
                  "text or EBCDIC card images, and HOST is 127.0.0.1 by default.\n",
                  options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
