#include "sim/monitor/commands.h"

#include <string.h>

#include "sim/monitor/building.h"
#include "sim/monitor/debugger.h"
#include "sim/monitor/files.h"
#include "sim/monitor/inspect.h"
#include "sim/monitor/journal.h"
#include "sim/monitor/loading.h"
#include "sim/monitor/panel.h"
#include "sim/monitor/past.h"
#include "sim/monitor/running.h"
#include "sim/monitor/saved.h"
#include "sim/monitor/stepping.h"
#include "sim/monitor/storage.h"
#include "sim/monitor/timing.h"

enum {
    MANY = 100000,
    HELP_COLUMN = 43,
};

typedef enum CommandFlag {
    COMMAND_PLAIN = 0,
    COMMAND_SETTINGS = 1 << 0, /* else NAME=VALUE is a word like any other */
    COMMAND_FILES = 1 << 1,
    COMMAND_CHANGES = 1 << 2,  /* the room, and so goes into the journal */
    COMMAND_REPLACES = 1 << 3, /* the room, and so frees its own call */
    COMMAND_RECALLS = 1 << 4,  /* the past, from the journal */
} CommandFlag;

typedef struct Command {
    const char *name;
    const char *form;
    const char *help;
    uint32_t fewest;
    uint32_t most;
    uint32_t flags;
    bool (*execute)(Call *call);
} Command;

static bool help(Call *call);
static const Command *find(const Line *line);

static bool quit(Call *call) {
    call->monitor->quitting = true;
    return true;
}

/* They are declared before the script runs. */
static bool parameter(Call *call) {
    (void)call;
    return true;
}

/* A script's own are replaced before it runs. */
static bool include(Call *call) {
    return diag_fail(call->monitor->diag, call->line->place, "only a script can include another");
}

static bool after(Call *call) {
    Line line = *call->line;
    line.words.items++;
    line.words.count--;
    if (!commands_check(call->monitor, &line)) {
        return false;
    }
    if ((find(&line)->flags & COMMAND_REPLACES) != 0) {
        return diag_fail(call->monitor->diag, line.words.items[0].place,
                         "this cannot be done within a run");
    }
    VECTOR_PUSH(call->monitor->arena, &call->monitor->afterwards, line);
    return true;
}

static const Command commands[] = {
    {"parameter", "NAME[=DEFAULT] [HELP]", "declare a parameter of the room, for $NAME", 1, 2,
     COMMAND_PLAIN, parameter},
    {"include", "FILE", "take in another script's commands", 1, 1, COMMAND_FILES, include},
    {"machine", "NAME TYPE [SETTING]...", "add an s360, pdp8, 8x300, 8x305, ucb or solar", 2, 2,
     COMMAND_SETTINGS | COMMAND_CHANGES, building_machine},
    {"unit", "MACHINE ADDRESS TYPE [SETTING]...", "add a reader, console, disk, port or other unit",
     3, 3, COMMAND_SETTINGS | COMMAND_CHANGES, building_unit},
    {"fault", "MACHINE UNIT FAULT=VALUE...", "have something go wrong", 2, 2,
     COMMAND_SETTINGS | COMMAND_CHANGES, building_fault},
    {"fu", "MACHINE FU UNIT [SETTING]...", "generate a solar's functional unit", 3, 3,
     COMMAND_SETTINGS | COMMAND_CHANGES, building_direct},
    {"su", "MACHINE SU FU", "point its symbolic unit at one", 3, 3, COMMAND_CHANGES,
     building_direct},
    {"volume", "MACHINE UNIT LABEL [ADDRESS:LENGTH]...", "label its disk, and describe the spaces",
     3, 3 + 28, COMMAND_CHANGES, building_direct},
    {"task", "MACHINE NAME [SETTING]...", "give it a task", 2, 2,
     COMMAND_SETTINGS | COMMAND_CHANGES, building_direct},
    {"request", "MACHINE TASK FUNCTION [UNIT] [SETTING]...", "add a call on IOCS16 to that task", 3,
     4, COMMAND_SETTINGS | COMMAND_CHANGES, building_direct},
    {"attach", "MACHINE UNIT FILE...", "give a unit files to read, or one to write", 3, MANY,
     COMMAND_FILES | COMMAND_CHANGES, files_attach},
    {"load", "MACHINE FILE [format=F] [at=ADDRESS]", "load a program, with its symbols", 2, 2,
     COMMAND_SETTINGS | COMMAND_FILES | COMMAND_CHANGES, loading_load},
    {"symbols", "MACHINE FILE [at=ADDRESS]", "take only a program's symbols and lines", 2, 2,
     COMMAND_SETTINGS | COMMAND_FILES | COMMAND_CHANGES, loading_symbols},
    {"dump", "MACHINE FROM TO FILE", "write storage to a file, raw", 4, 4, COMMAND_FILES,
     files_dump},
    {"start", "MACHINE [ADDRESS]", "make it run, from there or where it stopped", 1, 2,
     COMMAND_CHANGES, panel_start},
    {"stop", "MACHINE [after TIME]", "press its stop key, now or then", 1, 3, COMMAND_CHANGES,
     panel_stop},
    {"resume", "MACHINE ADDRESS | off",
     "start it whenever it has halted with that PC, and is awaited", 2, 2, COMMAND_CHANGES,
     panel_resume},
    {"ipl", "MACHINE UNIT", "press the load key", 2, 2, COMMAND_CHANGES, panel_ipl},
    {"attention", "MACHINE UNIT", "press a console's request key", 2, 2, COMMAND_CHANGES,
     panel_attention},
    {"run", "[for TIME]", "run until the machines stop", 0, 2, COMMAND_PLAIN, running_run},
    {"type", "[MACHINE] TEXT", "queue keys for its keyboard", 1, 2, COMMAND_PLAIN, running_type},
    {"expect", "TEXT [within TIME]", "run until the screen shows the text", 1, 3, COMMAND_PLAIN,
     running_expect},
    {"after", "COMMAND", "carry it out when a run has come to its end", 1, MANY, COMMAND_CHANGES,
     after},
    {"step", "[MACHINE] [COUNT]", "run so many instructions", 0, 2, COMMAND_PLAIN, stepping_step},
    {"next", "[MACHINE]", "run an instruction, or a whole subroutine", 0, 1, COMMAND_PLAIN,
     stepping_next},
    {"until", "MACHINE FROM [TO]", "run until it is there", 2, 3, COMMAND_PLAIN, stepping_until},
    {"go", "[MACHINE] [CYCLES]", "run so many cycles", 0, 2, COMMAND_PLAIN, stepping_go},
    {"cycles", "MACHINE [zero]", "show its cycle counter, or clear it", 1, 2, COMMAND_PLAIN,
     stepping_cycles},
    {"break", "MACHINE [FROM [TO]] [if WHERE == VALUE | off]",
     "pause before those instructions; or list them", 1, 7, COMMAND_PLAIN, debugger_break},
    {"watch", "MACHINE [WHERE [TO] | off]", "pause when that changes; or list what is watched", 1,
     3, COMMAND_PLAIN, debugger_watch},
    {"trace", "KIND... | off", "show instructions, interruptions, channel, pda, tags, ports", 1,
     MANY, COMMAND_PLAIN, debugger_trace},
    {"registers", "MACHINE", "show them all", 1, 1, COMMAND_PLAIN, inspect_registers},
    {"examine", "MACHINE [WHERE [TO]] [as FORM]",
     "show numbers, characters, instructions, psw, csw, ccw, caw, fields, iocb, ccb", 1, 5,
     COMMAND_PLAIN, storage_examine},
    {"deposit", "MACHINE WHERE [as FORM] VALUE...",
     "change a register or storage, in the same forms", 3, MANY, COMMAND_CHANGES, storage_deposit},
    {"disassemble", "MACHINE [FROM [TO]]", "show instructions, with their source", 1, 3,
     COMMAND_PLAIN, inspect_disassemble},
    {"assert", "MACHINE WHERE == VALUE [MESSAGE]", "fail unless it holds; also != < <= > >=", 4, 5,
     COMMAND_PLAIN, inspect_assert},
    {"history", "[MACHINE] [COUNT]", "show its last instructions", 0, 2, COMMAND_RECALLS,
     past_history},
    {"back", "[MACHINE] [COUNT | write ADDRESS]",
     "undo instructions, or all since that last changed", 0, 3, COMMAND_REPLACES | COMMAND_RECALLS,
     past_back},
    {"save", "FILE", "write the whole room to a file", 1, 1, COMMAND_FILES | COMMAND_RECALLS,
     saved_save},
    {"restore", "FILE", "take up a saved room", 1, 1, COMMAND_FILES | COMMAND_REPLACES,
     saved_restore},
    {"picture", "FILE tags|pda [LINE]... [from=TIME] [for=TIME]",
     "draw what the lines have done, as SVG", 2, MANY,
     COMMAND_SETTINGS | COMMAND_FILES | COMMAND_RECALLS, timing_picture},
    {"help", "[COMMAND]", "list the commands", 0, 1, COMMAND_PLAIN, help},
    {"quit", "", "leave the simulator", 0, 0, COMMAND_PLAIN, quit},
};

static const Command *find_named(Span name) {
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (span_equals_any_case(name, commands[i].name)) {
            return &commands[i];
        }
    }
    return NULL;
}

static const Command *find(const Line *line) {
    return line->words.count == 0 || line->words.items[0].name != NULL
               ? NULL
               : find_named(span_of(line->words.items[0].text));
}

/* A long form has its help on the next line. */
static bool help(Call *call) {
    Monitor *monitor = call->monitor;
    const Command *only =
        call->words.count == 0 ? NULL : find_named(span_of(call->words.items[0].text));
    if (call->words.count > 0 && only == NULL) {
        return diag_fail(monitor->diag, call->words.items[0].place,
                         "there is no such command; 'help' lists them");
    }
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++) {
        if (only == NULL || command == only) {
            buffer_printf(&monitor->text, "  %s %s ", command->name, command->form);
            if (monitor->text.size > HELP_COLUMN) {
                monitor->text.size--;
                monitor_answer(monitor);
            }
            buffer_append_fill(&monitor->text, ' ', HELP_COLUMN - monitor->text.size);
            buffer_append_text(&monitor->text, command->help);
            monitor_answer(monitor);
        }
    }
    return true;
}

const char *commands_name(size_t index) {
    return index < COUNT_OF(commands) ? commands[index].name : NULL;
}

const char *commands_form(Span name) {
    const Command *command = find_named(name);
    return command == NULL ? "" : command->form;
}

bool commands_changes_room(const Line *line) {
    const Command *command = find(line);
    return command != NULL && (command->flags & COMMAND_CHANGES) != 0;
}

bool commands_misused(const Call *call) {
    const Command *command = find(call->line);
    return diag_fail(call->monitor->diag, call->line->words.items[0].place, "write: %s %s",
                     command->name, command->form);
}

/* NULL after an error. */
static const Command *prepare(Call *call, Monitor *monitor, const Line *line) {
    const Command *command = find(line);
    *call = (Call){monitor, line, .settings = {.diag = monitor->diag, .place = line->place}};
    if (command == NULL) {
        diag_error(monitor->diag, line->words.items[0].place,
                   "there is no such command; 'help' lists them");
        return NULL;
    }
    for (size_t i = 1; i < line->words.count; i++) {
        Word word = line->words.items[i];
        if (word.name != NULL && (command->flags & COMMAND_SETTINGS) != 0) {
            VECTOR_PUSH(monitor->arena, &call->settings.given,
                        (Setting){word.name, word.text, word.place, false});
            continue;
        }
        if (word.name != NULL) {
            word.text = arena_printf(monitor->arena, "%s=%s", word.name, word.text);
        }
        VECTOR_PUSH(monitor->arena, &call->words, word);
    }
    if (call->words.count < command->fewest || call->words.count > command->most) {
        commands_misused(call);
        return NULL;
    }
    return command;
}

bool commands_check(Monitor *monitor, const Line *line) {
    Call call;
    return line->words.count == 0 || prepare(&call, monitor, line) != NULL;
}

bool commands_execute(Monitor *monitor, const Line *line) {
    if (line->words.count == 0 || line->skipped) {
        return true;
    }
    Call call;
    const Command *command = prepare(&call, monitor, line);
    if (command == NULL) {
        return false;
    }
    if ((command->flags & COMMAND_RECALLS) != 0 && monitor->journal.given_up) {
        return diag_fail(monitor->diag, line->words.items[0].place,
                         "the room's past is no longer kept, as it had passed %d MB",
                         JOURNAL_OPEN_LIMIT >> 20);
    }
    const size_t earlier_files = monitor->journal.files.count;
    const bool done = command->execute(&call);
    /* One that fails may have done a part, but not if it has yet to read its first file. */
    if ((command->flags & COMMAND_CHANGES) != 0 && (done || (command->flags & COMMAND_FILES) == 0 ||
                                                    monitor->journal.files.count > earlier_files)) {
        journal_note_command(monitor, line, monitor->journal.files.count - earlier_files);
    }
    return done;
}

bool commands_blame_usage(const Line *line) {
    const Command *command = find(line);
    bool from_user = false;
    for (size_t i = 0; i < line->words.count; i++) {
        from_user |= line->words.items[i].place.file == NULL;
    }
    return from_user && command != NULL &&
           (command->flags & (COMMAND_FILES | COMMAND_REPLACES)) == 0 &&
           command->execute != inspect_assert;
}
