#include "sim/debug/commands.h"

#include <string.h>

#include "sim/debug/advice.h"
#include "sim/debug/breakpoints.h"
#include "sim/debug/examine.h"
#include "sim/debug/excerpt.h"
#include "sim/debug/inference.h"
#include "sim/debug/inspect.h"
#include "sim/debug/keeping.h"
#include "sim/debug/madam_dialogue.h"
#include "sim/debug/naming.h"
#include "sim/debug/postmortem.h"
#include "sim/debug/reverse.h"
#include "sim/debug/rewind.h"
#include "sim/debug/runs.h"
#include "sim/debug/showing.h"
#include "sim/debug/stepping.h"
#include "sim/debug/stops.h"
#include "sim/debug/waveform.h"
#include "sim/debug/widths.h"
#include "sim/monitor/changes.h"

enum {
    HELP_COLUMN = 43,
};

typedef struct Command {
    Syntax syntax;
    bool (*execute)(Desk *desk, Call *call);
} Command;

static bool help(Desk *desk, Call *call);

static bool quit(Desk *desk, Call *call) {
    (void)call;
    desk->quitting = true;
    return true;
}

/* They are declared before the script runs. */
static bool parameter(Desk *desk, Call *call) {
    (void)desk;
    (void)call;
    return true;
}

/* A script's own are replaced before it runs. */
static bool include(Desk *desk, Call *call) {
    (void)desk;
    return diag_fail(call->diag, call->line->place, "only a script can include another");
}

static const Command commands[] = {
    {{"run", "[for TIME]", "run until the machines stop", 0, 2, COMMAND_PLAIN}, runs_run},
    {{"continue", "[for TIME]", "the same, from where it has paused", 0, 2, COMMAND_PLAIN},
     runs_run},
    {{"type", "[MACHINE] TEXT", "queue keys for its keyboard", 1, 2, COMMAND_PLAIN}, runs_type},
    {{"press", "[MACHINE] TEXT", "press keys at once, awaited or not", 1, 2, COMMAND_PLAIN},
     runs_press},
    {{"expect", "TEXT [within TIME]", "run until the screen shows the text", 1, 3, COMMAND_PLAIN},
     runs_expect},
    {{"step", "[MACHINE] [COUNT] [lines]", "run so many instructions, or source lines", 0, 3,
      COMMAND_STEPS},
     stepping_step},
    {{"next", "[MACHINE] [COUNT] [lines]", "the same, each with all that it calls", 0, 3,
      COMMAND_STEPS},
     stepping_next},
    {{"finish", "[MACHINE]", "run until its subroutine has returned", 1, 1,
      COMMAND_INFERS | COMMAND_STEPS},
     stepping_finish},
    {{"until", "[MACHINE] FROM [TO]", "run until it is there", 2, 3, COMMAND_INFERS},
     stepping_until},
    {{"go", "[MACHINE] [CYCLES]", "run so many cycles", 0, 2, COMMAND_STEPS}, stepping_go},
    {{"cycles", "[MACHINE] [zero]", "show its cycle counter, or clear it", 1, 2, COMMAND_INFERS},
     stepping_cycles},
    {{"break",
      "[MACHINE] [FROM [TO]] [if WHERE == VALUE] [when EXPRESSION] [hits N] [log TEXT] [off]",
      "pause before those instructions; or list them", 1, ANY_NUMBER, COMMAND_INFERS},
     breakpoints_break},
    {{"watch", "[MACHINE] [WHERE [TO] [when EXPRESSION] [hits N] [log TEXT] | off]",
      "pause when that changes; or list what is watched", 1, ANY_NUMBER, COMMAND_INFERS},
     breakpoints_watch},
    {{"trace", "KIND... | off",
      "show instructions, interruptions, channel, pda, tags, ports, drives, display", 1, ANY_NUMBER,
      COMMAND_PLAIN},
     breakpoints_trace},
    {{"where", "[MACHINE] [COUNT | all]", "show the calls that have led here", 0, 2, COMMAND_PLAIN},
     showing_where},
    {{"list", "[MACHINE] [FROM [TO]]", "show the source, here or there", 1, 3, COMMAND_INFERS},
     excerpt_list},
    {{"print", "[MACHINE] [EXPRESSION [as FORM [LENGTH]]]",
      "show a value such as COUNT or 8(R5); or the next operands", 1, ANY_NUMBER, COMMAND_INFERS},
     showing_print},
    {{"registers", "[MACHINE]", "show them all", 1, 1, COMMAND_INFERS}, inspect_registers},
    {{"examine", "[MACHINE] [WHERE [TO]] [as FORM]",
      "show numbers, characters, instructions, psw, csw, ccw, caw, fields, iocb, ccb", 1, 5,
      COMMAND_INFERS},
     examine_values},
    {{"disassemble", "[MACHINE] [FROM [TO]]", "show instructions, with their source", 1, 3,
      COMMAND_INFERS},
     inspect_disassemble},
    {{"assert", "[MACHINE] WHERE == VALUE [MESSAGE]", "fail unless it holds; also != < <= > >=", 4,
      5, COMMAND_JUDGES | COMMAND_INFERS},
     inspect_assert},
    {{"postmortem", "MACHINE WHERE == VALUE RECORD", "if it holds, report the guest's failure", 5,
      5, COMMAND_JUDGES},
     postmortem_command},
    {{"impasse", "MACHINE WHERE == VALUE RECORD", "if it holds, fail if the guest is stuck", 5, 5,
      COMMAND_JUDGES},
     postmortem_impasse},
    {{"history", "[MACHINE] [write ADDRESS] [COUNT]",
      "show its last instructions, or the last changes of that", 0, 4, COMMAND_PLAIN},
     rewind_history},
    {{"back", "[MACHINE] [[COUNT] [lines] [over] | write ADDRESS | continue | to TIME]",
      "run backward: by steps, to the last change of ADDRESS, to a breakpoint, or to a time", 0, 4,
      COMMAND_REPLACES | COMMAND_STEPS},
     reverse_back},
    {{"dump", "[MACHINE] FROM TO FILE", "write storage to a file, raw", 4, 4,
      COMMAND_FILES | COMMAND_INFERS},
     keeping_dump},
    {{"save", "FILE", "write the whole room to a file", 1, 1, COMMAND_FILES}, keeping_save},
    {{"restore", "FILE", "take up a saved room", 1, 1, COMMAND_FILES | COMMAND_REPLACES},
     keeping_restore},
    {{"picture", "FILE tags|pda|display [LINE]... [from=TIME] [for=TIME]",
      "draw the lines or the display, as SVG", 2, ANY_NUMBER, COMMAND_SETTINGS | COMMAND_FILES},
     waveform_picture},
    {{"madam", "[MACHINE] [tape=FILE] [keys=R] [lamps=R]",
      "take MADAM's commands for an 8X300, until Q", 0, 1, COMMAND_SETTINGS},
     madam_dialogue_enter},
    {{"parameter", "NAME[=DEFAULT] [HELP]", "declare a parameter of the room, for $NAME", 1, 2,
      COMMAND_PLAIN},
     parameter},
    {{"include", "FILE", "take in another script's commands", 1, 1, COMMAND_FILES}, include},
    {{"help", "[COMMAND]", "list the commands", 0, 1, COMMAND_PLAIN}, help},
    {{"quit", "", "leave the simulator", 0, 0, COMMAND_PLAIN}, quit},
};

const Syntax *commands_syntax(size_t index) {
    size_t changes = 0;
    while (changes_syntax(changes) != NULL) {
        changes++;
    }
    return index < changes                        ? changes_syntax(index)
           : index - changes < COUNT_OF(commands) ? &commands[index - changes].syntax
                                                  : NULL;
}

const Syntax *commands_named(Span name) {
    const Syntax *syntax = NULL;
    for (size_t i = 0;
         (syntax = commands_syntax(i)) != NULL && !span_equals_any_case(name, syntax->name); i++) {
    }
    return syntax;
}

static const Syntax *find(const Line *line) {
    return line->words.count == 0 || line->words.items[0].name != NULL
               ? NULL
               : commands_named(span_of(line->words.items[0].text));
}

bool commands_know(const Line *line) {
    return find(line) != NULL;
}

bool commands_is_step(const Line *line) {
    const Syntax *syntax = find(line);
    return syntax != NULL && (syntax->flags & COMMAND_STEPS) != 0;
}

/* They are not taken for ours, as MADAM's commands and a program's symbols are as short. */
static const struct {
    const char *word;
    const char *ours;
} gdb_words[] = {
    {"b", "'break'"},
    {"backtrace", "'where'"},
    {"bt", "'where'"},
    {"c", "'continue'"},
    {"clear", "'break FROM off'"},
    {"cont", "'continue'"},
    {"d", "'break off' or 'watch off'"},
    {"delete", "'break off' or 'watch off'"},
    {"fin", "'finish'"},
    {"frame", "'where'"},
    {"i", "'registers', 'break' or 'watch'"},
    {"info", "'registers', 'break' or 'watch'"},
    {"l", "'list'"},
    {"n", "'next line'"},
    {"nexti", "'next'"},
    {"ni", "'next'"},
    {"p", "'print'"},
    {"q", "'quit'"},
    {"r", "'run'"},
    {"rc", "'back continue'"},
    {"s", "'step line'"},
    {"si", "'step'"},
    {"stepi", "'step'"},
    {"tbreak", "'until'"},
    {"u", "'until'"},
    {"x", "'examine'"},
};

static bool refuse_unknown(Diagnostics *diag, const Word *word) {
    const Place place = word->place;
    const Span name = {word->text, strcspn(word->text, "/")};
    for (size_t i = 0; word->name == NULL && i < COUNT_OF(gdb_words); i++) {
        if (span_equals_any_case(name, gdb_words[i].word)) {
            return diag_fail(diag, place, "there is no such command; write %s", gdb_words[i].ours);
        }
    }
    return diag_fail(diag, place, "there is no such command; 'help' lists them");
}

/* A long form has its help on the next line. */
static bool help(Desk *desk, Call *call) {
    const Syntax *only =
        call->words.count == 0 ? NULL : commands_named(span_of(call->words.items[0].text));
    if (call->words.count > 0 && only == NULL) {
        return refuse_unknown(call->diag, &call->words.items[0]);
    }
    const Syntax *syntax = NULL;
    for (size_t i = 0; (syntax = commands_syntax(i)) != NULL; i++) {
        if (only == NULL || syntax == only) {
            buffer_printf(&desk->text, "  %s %s ", syntax->name, syntax->form);
            if (desk->text.size > HELP_COLUMN) {
                desk->text.size--;
                desk_answer(desk);
            }
            buffer_append_fill(&desk->text, ' ', HELP_COLUMN - desk->text.size);
            buffer_append_text(&desk->text, syntax->help);
            desk_answer(desk);
        }
    }
    if (only != NULL) {
        advice_give(desk, only);
    }
    return true;
}

static bool prepare(Call *call, const Desk *desk, const Line *line, bool early) {
    const Syntax *syntax = find(line);
    if (syntax == NULL) {
        refuse_unknown(desk->monitor.site->job.diag, &line->words.items[0]);
        return false;
    }
    return call_prepare(call, desk->monitor.site, syntax,
                        (early ? inference_pad : inference_complete)(desk, syntax, line));
}

bool commands_check(const Desk *desk, const Line *line) {
    Call call;
    return line->words.count == 0 || prepare(&call, desk, line, true);
}

static bool check_afterwards(const Desk *desk, const Line *line) {
    Call call;
    return line->words.count > 0 && prepare(&call, desk, line, true) &&
           ((call.syntax->flags & COMMAND_REPLACES) == 0 ||
            diag_fail(call.diag, line->words.items[0].place, "this cannot be done within a run"));
}

bool commands_may_come_after(const Desk *desk, const Line *line) {
    Diagnostics *diag = desk->monitor.site->job.diag;
    const bool muted = diag->muted;
    diag->muted = true;
    const bool good = check_afterwards(desk, line);
    diag->muted = muted;
    return good;
}

static bool change(Desk *desk, Call *call) {
    Line rest = *call->line;
    rest.words.items++;
    rest.words.count--;
    if (strcmp(call->syntax->name, "after") == 0 && !check_afterwards(desk, &rest)) {
        return false;
    }
    /* A script ends at a mistake, but a person will type the command again. */
    if (desk->live && !changes_rehearse(call)) {
        return false;
    }
    const bool done = monitor_change(&desk->monitor, call);
    stops_follow_site(desk);
    return done;
}

bool commands_execute(Desk *desk, const Line *line) {
    Call call;
    desk->order = (RunOrder){0};
    desk->live = line == desk->typed;
    desk->typed = NULL;
    if (line->words.count == 0 || line->skipped) {
        return true;
    }
    if (madam_dialogue_prompt(desk) != NULL && !commands_know(line)) {
        return madam_dialogue_execute(desk, line);
    }
    if (!prepare(&call, desk, line, false) ||
        !call_prepare(&call, call.site, call.syntax, naming_line(desk, &call))) {
        return false;
    }
    widths_check(&call);
    return changes_find(line) != NULL ? change(desk, &call)
                                      : ((const Command *)call.syntax)->execute(desk, &call);
}

bool commands_blame_usage(const Line *line) {
    const Syntax *syntax = find(line);
    bool from_user = false;
    for (size_t i = 0; i < line->words.count; i++) {
        from_user |= line->words.items[i].place.file == NULL;
    }
    return from_user && syntax != NULL &&
           (syntax->flags & (COMMAND_FILES | COMMAND_REPLACES | COMMAND_JUDGES)) == 0;
}
