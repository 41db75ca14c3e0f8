#include "sim/monitor/prompt.h"

#include <histedit.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "lib/text/latin1.h"
#include "sim/monitor/commands.h"
#include "sim/monitor/completion.h"

enum {
    HISTORY_SIZE = 500,
    LISTED_CANDIDATES = 200,
    LIST_WIDTH = 76,
};

typedef struct Editing {
    Monitor *monitor;
    char prompt[sizeof "isere> "];
} Editing;

bool prompt_parse(Monitor *monitor, const char *origin, size_t number, Span text, Line *line) {
    while (text.length > 0 &&
           (text.text[text.length - 1] == '\n' || text.text[text.length - 1] == '\r')) {
        text.length--;
    }
    const Place place = {.file = origin,
                         .text = arena_copy(monitor->tool->arena, text.text, text.length),
                         .number = (uint32_t)number};
    return script_parse(line, place, true, &monitor->parameters.by_name, monitor->diag);
}

static char *prompt(EditLine *editor) {
    Editing *editing = NULL;
    el_get(editor, EL_CLIENTDATA, &editing);
    return editing->prompt;
}

static size_t common_length(const Paths *candidates) {
    size_t length = strlen(candidates->items[0]);
    for (size_t i = 1; i < candidates->count; i++) {
        size_t same = 0;
        while (same < length &&
               ascii_upper(candidates->items[i][same]) == ascii_upper(candidates->items[0][same])) {
            same++;
        }
        length = same;
    }
    return length;
}

static void list_candidates(Monitor *monitor, const Paths *candidates) {
    host_print(&monitor->host, span_of("\n"));
    for (size_t i = 0; i < MINIMUM(candidates->count, LISTED_CANDIDATES); i++) {
        if (monitor->text.size + strlen(candidates->items[i]) > LIST_WIDTH) {
            monitor_answer(monitor);
        }
        latin1_to_display(&monitor->text, span_of(candidates->items[i]));
        buffer_append_text(&monitor->text, "  ");
    }
    buffer_append_text(&monitor->text, candidates->count > LISTED_CANDIDATES ? "..." : "");
    monitor_answer(monitor);
    host_flush(&monitor->host);
}

/* Adds what all candidates share; if that is nothing, lists them. */
static unsigned char complete(EditLine *editor, int key) {
    Editing *editing = NULL;
    const LineInfo *line = el_line(editor);
    Arena scratch = arena_make(host_out_of_memory);
    Paths candidates = {0};
    Span word;
    (void)key;
    el_get(editor, EL_CLIENTDATA, &editing);
    completion_find(editing->monitor, &scratch,
                    (Span){line->buffer, (size_t)(line->cursor - line->buffer)}, &word,
                    &candidates);
    const size_t length = candidates.count == 0 ? 0 : common_length(&candidates);
    if (candidates.count == 1 || length > word.length) {
        const char *ending =
            candidates.count > 1 || candidates.items[0][length - 1] == '/' ? "" : " ";
        el_insertstr(editor, arena_printf(&scratch, "%.*s%s", (int)(length - word.length),
                                          candidates.items[0] + word.length, ending));
    } else if (candidates.count > 1) {
        list_candidates(editing->monitor, &candidates);
    }
    arena_release(&scratch);
    return candidates.count == 0                           ? CC_ERROR
           : candidates.count == 1 || length > word.length ? CC_REFRESH
                                                           : CC_REDISPLAY;
}

/* NULL at the end of the input. Ctrl-C drops the line. */
static const char *read_line(Monitor *monitor, EditLine *editor) {
    for (;;) {
        int count = 0;
        if (monitor->host.terminal) {
            host_end_line(&monitor->host);
        }
        host_flush(&monitor->host);
        /* Left to itself, libedit prompts first, and a Ctrl-D that comes at once is lost. */
        if (monitor->host.terminal && monitor->host.prints_on_terminal) {
            el_set(editor, EL_PREP_TERM, 1);
        }
        const char *text = el_gets(editor, &count);
        const HostSignal signal = host_take_signal();
        if (signal != HOST_BREAK || !monitor->host.terminal) {
            return signal == HOST_NO_SIGNAL ? text : NULL;
        }
        host_print(&monitor->host, span_of("\n"));
    }
}

static void converse(Monitor *monitor, EditLine *editor, History *past) {
    const bool terminal = monitor->host.terminal;
    size_t number = 0;
    for (const char *text; !monitor->quitting && (text = read_line(monitor, editor)) != NULL;) {
        Line line;
        HistEvent event;
        history(past, &event, H_ENTER, text);
        monitor->interrupted = false;
        const bool good = prompt_parse(monitor, terminal ? NULL : "<stdin>",
                                       terminal ? 0 : ++number, span_of(text), &line) &&
                          commands_execute(monitor, &line);
        if (terminal && !monitor->quitting) {
            /* The user has seen the message, and goes on. */
            monitor->diag->errors = 0;
            monitor->failed = false;
        } else if (!good) {
            monitor->failed = true;
            return;
        }
    }
}

void prompt_converse(Monitor *monitor) {
    HistEvent event;
    setlocale(LC_CTYPE, "");
    EditLine *editor = el_init("isere-sim", stdin, stdout, stderr);
    History *past = history_init();
    if (editor != NULL && past != NULL) {
        Editing editing = {monitor, "isere> "};
        history(past, &event, H_SETSIZE, HISTORY_SIZE);
        el_set(editor, EL_CLIENTDATA, &editing);
        el_set(editor, EL_PROMPT, prompt);
        el_set(editor, EL_EDITOR, "emacs");
        el_set(editor, EL_HIST, history, past);
        el_set(editor, EL_ADDFN, "complete", "Complete a word", complete);
        el_set(editor, EL_BIND, "^I", "complete", NULL);
        converse(monitor, editor, past);
    } else {
        diag_error(monitor->diag, (Place){0}, "cannot start the line editor");
    }
    if (past != NULL) {
        history_end(past);
    }
    if (editor != NULL) {
        el_end(editor);
    }
}
