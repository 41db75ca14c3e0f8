/* The adapter's host: the editor's two pipes and the waiting, and for each launch a command line of
 * its own, with the files, sockets and pace of `isere run`. */
#include "workbench/adapting.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "sim/host/contacts.h"
#include "sim/host/drafts.h"
#include "sim/host/wall.h"
#include "workbench/dap/adapter.h"
#include "workbench/preparing.h"

enum {
    PIECE_SIZE = 64 * 1024,
    FIRST_PRIVATE_DESCRIPTOR = 10,
};

typedef struct Link {
    const Tool *tool;
    Adapter *adapter;
    AdapterHost for_adapter;
    int input;
    Stream output;
    bool input_ended;
    bool lost; /* the editor reads no more, or a signal has come */
    Terminal terminal;

    Tool *launched; /* or NULL */
    Debugger *debugger;
    Host host;
    Pace pace;
    Typist typist;
    Contacts contacts;
    bool running;
} Link;

static void send_output(Link *link) {
    Buffer *output = adapter_output(link->adapter);
    link->lost |= stream_write(&link->output, buffer_span(output), &link->terminal.waiter) != 0;
    output->size = 0;
}

static void await_input(Link *link, Time patience) {
    struct pollfd watched = {link->input_ended ? -1 : link->input, POLLIN, 0};
    terminal_await(&link->terminal, &watched, 1, patience);
    if (watched.revents != 0) {
        char bytes[PIECE_SIZE];
        const ssize_t count = read(link->input, bytes, sizeof bytes);
        link->input_ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
        adapter_receive(link->adapter, (Span){bytes, (size_t)MAXIMUM(count, 0)});
    }
    link->terminal.ending |= terminal_take_signal() != TERMINAL_NO_SIGNAL;
    link->lost |= link->terminal.ending;
}

static bool waits_on(void *owner) {
    return !terminal_is_ending(&((const Link *)owner)->terminal);
}

/* The room's host */

static void print(void *owner, Span text) {
    adapter_print(((Link *)owner)->adapter, VOICE_GUEST, text);
}

static void answer(void *owner, Span lines) {
    adapter_print(((Link *)owner)->adapter, VOICE_ANSWER, lines);
}

static void tell(void *owner, Span lines) {
    adapter_print(((Link *)owner)->adapter, VOICE_TOLD, lines);
}

static bool write_file(void *owner, const char *path, Span contents) {
    if (path_is_standard(path)) {
        answer(owner, contents);
        return true;
    }
    return tool_write(((const Link *)owner)->launched, path, contents);
}

static Draft *open_draft(void *owner, const char *path, DraftKind kind, bool doubted,
                         bool *stream) {
    Link *link = owner;
    return drafts_open(link->launched, &link->terminal, path, kind, doubted, stream);
}

static const Drafts drafts = {open_draft, drafts_put, drafts_settle, drafts_read, drafts_close};

static bool breaks_in(void *owner, Time simulated) {
    Link *link = owner;
    (void)simulated;
    await_input(link, 0);
    return link->lost || link->input_ended || adapter_is_interrupted(link->adapter);
}

/* The adapter's host */

static bool prepare(Link *link, Tool *tool, const char *folder, const Paths *words,
                    Debuggee *debuggee) {
    const char *home = link->tool->job->folder;
    if ((home != NULL && chdir(home) != 0 && folder == NULL) ||
        (folder != NULL && chdir(folder) != 0)) {
        return diag_fail(tool->diag, place_of_file(folder != NULL ? folder : home),
                         "cannot work in this folder: %s", strerror(errno));
    }
    const char **copies = ARENA_ARRAY(tool->arena, const char *, words->count + 1);
    for (size_t i = 0; i < words->count; i++) {
        copies[i] = arena_printf(tool->arena, "%s", words->items[i]);
    }
    if (tool_take_words(tool, copies) != EXIT_DONE) {
        return false;
    }
    adapter_set_job(link->adapter, tool->job);
    debuggee->commands = options_values(&tool->arguments, tool->arena, "execute");
    return preparing_launch(tool, &tool->arguments.operands, PREPARE_TO_DEBUG, &debuggee->launch) ==
           EXIT_DONE;
}

static Tool *open_tool(const Link *link) {
    static const Option options[] = {RUN_OPTIONS, {0}};
    static const ToolDefinition definition = {.name = "isere", .usage = {.options = options}};
    Tool *tool = tool_open(&definition, link->tool->invoked_as);
    tool->diag->sink = adapter_report;
    tool->diag->context = link->adapter;
    return tool;
}

static void ignore(void *context, const Diagnostic *diagnostic) {
    (void)context;
    (void)diagnostic;
}

static bool try_out(Link *link, const char *folder, const Paths *words, bool silent) {
    Tool *tool = open_tool(link);
    const char *present = link->launched->job->folder;
    tool->diag->sink = silent ? ignore : adapter_report;
    const bool good = prepare(link, tool, folder, words, &(Debuggee){0});
    tool_close(tool);
    /* A room whose folder has gone cannot be kept. */
    return (present != NULL && chdir(present) != 0) || good;
}

/* At first in silence, as the warnings will come when it is opened. */
static bool rehearse(void *owner, const char *folder, const Paths *words) {
    return try_out(owner, folder, words, true) || try_out(owner, folder, words, false);
}

static bool open_room(void *owner, const char *folder, const Paths *words, Debuggee *debuggee) {
    Link *link = owner;
    link->launched = open_tool(link);
    if (!prepare(link, link->launched, folder, words, debuggee)) {
        tool_close(link->launched);
        link->launched = NULL;
        return false;
    }
    tool_seal_inputs(link->launched);
    link->debugger = debuggee->debugger = debugger_make(debuggee->launch.room.job, &link->host);
    link->pace.real_time = options_value(&link->launched->arguments, "realtime") != NULL;
    link->typist.monitor = debugger_monitor(link->debugger);
    return true;
}

static void close_room(void *owner) {
    Link *link = owner;
    debugger_finish(link->debugger);
    contacts_close(&link->contacts);
    tool_close(link->launched);
    link->launched = NULL;
    link->running = false;
}

/* Between two slices. Returns how long it may yet wait for the editor. */
static Time attend_run(Link *link, AdapterRest rest) {
    Site *site = link->typist.monitor->site;
    const Time now = site->room.clock.now;
    if (!link->running) {
        pace_start(&link->pace, now);
    }
    link->running = true;
    if (!contacts_open(&link->contacts)) {
        adapter_abort(link->adapter);
        return 0;
    }
    pace_attend(&link->pace, now);
    if (rest.patience > 0 && outputs_patience(&site->outputs) == 0) {
        outputs_show(&site->outputs);
    }
    const Time patience = MINIMUM(rest.patience, outputs_patience(&site->outputs));
    if (rest.progress.state == RUN_BUSY || !room_is_open(&site->room)) {
        return patience;
    }
    contacts_serve(&link->contacts, rest.progress.state == RUN_AWAITS_HOST,
                   now + MINIMUM(patience, rest.progress.until - now));
    return 0;
}

/* When the input ends, the requests that have come are still answered. */
static void serve(Link *link) {
    while (!link->lost && !adapter_is_over(link->adapter) &&
           !(link->input_ended && !adapter_has_requests(link->adapter))) {
        const AdapterRest rest = adapter_proceed(link->adapter);
        send_output(link);
        link->running &= rest.progress.outcome == OUTCOME_RUNNING;
        const Time patience =
            rest.progress.outcome == OUTCOME_RUNNING ? attend_run(link, rest) : rest.patience;
        if (link->launched != NULL && !link->running) {
            contacts_review(&link->contacts);
        }
        await_input(link, link->input_ended || link->lost ? 0 : patience);
    }
}

/* Whatever else would use them, such as a file named "-", finds no input, and standard error. */
static bool take_pipes(Link *link) {
    link->input = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, FIRST_PRIVATE_DESCRIPTOR);
    link->output = stream_of(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, FIRST_PRIVATE_DESCRIPTOR));
    const int nothing = open("/dev/null", O_RDWR);
    const bool taken = link->input >= 0 && link->output.descriptor >= 0 && nothing >= 0 &&
                       dup2(nothing, STDIN_FILENO) >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
    if (nothing > STDERR_FILENO) {
        close(nothing);
    }
    return taken;
}

ExitStatus adapting_run(const Tool *tool, const Paths *operands) {
    if (operands->count > 0 || tool->arguments.options.count > 0) {
        return tool_usage_error(tool, "dap takes no files or options: 'launch' gives them");
    }
    Link link = {.tool = tool, .for_adapter = {&link, open_room, close_room, rehearse}};
    if (!take_pipes(&link)) {
        diag_error(tool->diag, (Place){0}, "cannot use standard input and output: %s",
                   strerror(errno));
        return EXIT_FAILED;
    }
    link.host = (Host){&link,   print,      answer,    tell, write_file, drafts_same_file,
                       &drafts, wall_clock, breaks_in, NULL};
    link.terminal = terminal_make(tool->arena, (StreamWaiter){waits_on, &link});
    link.terminal.shows_status = false;
    link.pace.terminal = &link.terminal;
    link.typist = (Typist){.terminal = &link.terminal, .pace = &link.pace, .disabled = true};
    link.contacts = (Contacts){.typist = &link.typist,
                               .arena = arena_make(tool->arena->exhausted),
                               .also = {link.input, POLLIN, 0}};
    link.adapter = adapter_make(tool->arena, &link.for_adapter);
    serve(&link);
    if (link.terminal.ending && link.launched != NULL) {
        diag_error(link.launched->diag, (Place){0}, "the run was ended by a signal");
        adapter_abort(link.adapter);
    }
    adapter_finish(link.adapter);
    send_output(&link);
    return EXIT_DONE;
}
