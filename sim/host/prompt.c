#include "sim/host/prompt.h"

#include <histedit.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "lib/text/latin1.h"
#include "sim/debug/completion.h"
#include "sim/debug/desk.h"

enum {
    HISTORY_SIZE = 500,
    LISTED_CANDIDATES = 200,
    LIST_WIDTH = 76,
};

typedef struct Editing {
    Operator *op;
    char prompt[sizeof "isere> "];
} Editing;

static char *prompt(EditLine *editor) {
    Editing *editing = NULL;
    el_get(editor, EL_CLIENTDATA, &editing);
    snprintf(editing->prompt, sizeof editing->prompt, "%s", debugger_prompt(editing->op->debugger));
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

static void list_candidates(Terminal *terminal, Arena *arena, const Paths *candidates) {
    Buffer text = buffer_make(arena);
    size_t line = 0;
    for (size_t i = 0; i < MINIMUM(candidates->count, LISTED_CANDIDATES); i++) {
        if (i == 0 || text.size - line + strlen(candidates->items[i]) > LIST_WIDTH) {
            buffer_append_byte(&text, '\n');
            line = text.size;
        }
        latin1_to_display(&text, span_of(candidates->items[i]));
        buffer_append_text(&text, "  ");
    }
    buffer_append_text(&text, candidates->count > LISTED_CANDIDATES ? "...\n" : "\n");
    terminal_print(terminal, buffer_span(&text));
    terminal_flush(terminal);
}

/* Adds what all candidates share; if that is nothing, lists them. */
static unsigned char complete(EditLine *editor, int key) {
    Editing *editing = NULL;
    const LineInfo *line = el_line(editor);
    Arena scratch = arena_make(terminal_out_of_memory);
    Paths candidates = {0};
    Span word;
    (void)key;
    el_get(editor, EL_CLIENTDATA, &editing);
    completion_find(debugger_monitor(editing->op->debugger)->site, &scratch,
                    (Span){line->buffer, (size_t)(line->cursor - line->buffer)}, &word,
                    &candidates);
    const size_t length = candidates.count == 0 ? 0 : common_length(&candidates);
    if (candidates.count == 1 || length > word.length) {
        const char *ending =
            candidates.count > 1 || candidates.items[0][length - 1] == '/' ? "" : " ";
        el_insertstr(editor, arena_printf(&scratch, "%.*s%s", (int)(length - word.length),
                                          candidates.items[0] + word.length, ending));
    } else if (candidates.count > 1) {
        list_candidates(&editing->op->terminal, &scratch, &candidates);
    }
    arena_release(&scratch);
    return candidates.count == 0                           ? CC_ERROR
           : candidates.count == 1 || length > word.length ? CC_REFRESH
                                                           : CC_REDISPLAY;
}

/* NULL at the end of the input. Ctrl-C drops the line. */
static const char *read_line(Terminal *terminal, EditLine *editor) {
    for (;;) {
        int count = 0;
        if (terminal->interactive) {
            terminal_end_line(terminal);
        }
        terminal_flush(terminal);
        /* Left to itself, libedit prompts first, and a Ctrl-D that comes at once is lost. */
        if (terminal->interactive && terminal->prints_on_terminal) {
            el_set(editor, EL_PREP_TERM, 1);
        }
        const char *text = el_gets(editor, &count);
        const TerminalSignal signal = terminal_take_signal();
        if (signal != TERMINAL_BREAK || !terminal->interactive) {
            terminal->ending = signal != TERMINAL_NO_SIGNAL;
            return signal == TERMINAL_NO_SIGNAL ? text : NULL;
        }
        terminal_print(terminal, span_of("\n"));
    }
}

static void converse(Operator *op, const RoomFile *room, EditLine *editor, History *past) {
    const bool terminal = op->terminal.interactive;
    size_t number = 0;
    Line step = {0}; /* the last command, if it was one */
    operator_rest(op);
    for (const char *text; !debugger_is_quitting(op->debugger) &&
                           (text = read_line(&op->terminal, editor)) != NULL;) {
        Line line;
        HistEvent event;
        const bool empty = text[strspn(text, " \t\r\n")] == '\0';
        if (!empty) {
            history(past, &event, H_ENTER, text);
        }
        op->interrupted = false;
        bool good = room_file_parse_command(room, terminal ? NULL : "<stdin>",
                                            terminal ? 0 : ++number, span_of(text), &line);
        line = empty && step.words.count > 0 ? step : line;
        debugger_desk(op->debugger)->typed = good && terminal ? &line : NULL;
        good = good && operator_execute(op, &line);
        step = good && terminal && debugger_repeats(op->debugger, &line) ? line : (Line){0};
        if (terminal && !debugger_is_quitting(op->debugger)) {
            /* The user has seen the message, and goes on. */
            op->job.diag->errors = 0;
            debugger_set_failed(op->debugger, false);
        } else if (!good) {
            debugger_set_failed(op->debugger, true);
            return;
        }
        operator_rest(op);
    }
}

void prompt_converse(Operator *op, const RoomFile *room) {
    HistEvent event;
    setlocale(LC_CTYPE, "");
    EditLine *editor = el_init(op->tool->definition->name, stdin, stdout, stderr);
    History *past = history_init();
    if (editor != NULL && past != NULL) {
        Editing editing = {op, ""};
        history(past, &event, H_SETSIZE, HISTORY_SIZE);
        el_set(editor, EL_CLIENTDATA, &editing);
        el_set(editor, EL_PROMPT, prompt);
        el_set(editor, EL_EDITOR, "emacs");
        el_set(editor, EL_HIST, history, past);
        el_set(editor, EL_ADDFN, "complete", "Complete a word", complete);
        el_set(editor, EL_BIND, "^I", "complete", NULL);
        converse(op, room, editor, past);
    } else {
        diag_error(op->job.diag, (Place){0}, "cannot start the line editor");
    }
    if (past != NULL) {
        history_end(past);
    }
    if (editor != NULL) {
        el_end(editor);
    }
}
