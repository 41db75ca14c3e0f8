#include "sim/monitor/changes.h"

#include "sim/monitor/attaching.h"
#include "sim/monitor/building.h"
#include "sim/monitor/deposit.h"
#include "sim/monitor/loading.h"
#include "sim/monitor/panel.h"
#include "sim/monitor/record.h"

typedef struct Change {
    Syntax syntax;
    bool (*execute)(Call *call);
} Change;

static const Change changes[] = {
    {{"machine", "NAME TYPE [SETTING]...", "add an s360, pdp8, 8x300, 8x305, ucb or solar", 2, 2,
      COMMAND_SETTINGS | COMMAND_FITS},
     building_machine},
    {{"unit", "MACHINE ADDRESS TYPE [SETTING]...",
      "add a reader, console, disk, port or other unit", 3, 3, COMMAND_SETTINGS | COMMAND_FITS},
     building_unit},
    {{"fault", "MACHINE UNIT FAULT=VALUE...", "have something go wrong", 2, 2, COMMAND_SETTINGS},
     building_fault},
    {{"fu", "MACHINE FU UNIT [SETTING]...", "generate a solar's functional unit", 3, 3,
      COMMAND_SETTINGS | COMMAND_FITS},
     building_command},
    {{"su", "MACHINE SU FU", "point its symbolic unit at one", 3, 3, COMMAND_PLAIN},
     building_command},
    {{"volume", "MACHINE UNIT LABEL [ADDRESS:LENGTH]...", "label its disk, and describe the spaces",
      3, 3 + 28, COMMAND_PLAIN},
     building_command},
    {{"task", "MACHINE NAME [SETTING]...", "give it a task", 2, 2, COMMAND_SETTINGS | COMMAND_FITS},
     building_command},
    {{"request", "MACHINE TASK FUNCTION [UNIT] [SETTING]...", "add a call on IOCS16 to that task",
      3, 4, COMMAND_SETTINGS},
     building_command},
    {{"attach", "[MACHINE] UNIT FILE...", "give a unit files to read, or one to write", 3,
      ANY_NUMBER, COMMAND_FILES | COMMAND_FITS | COMMAND_INFERS},
     attaching_attach},
    {{"load", "[MACHINE] FILE [format=F] [at=ADDRESS] [section=N]",
      "load a program, with its symbols", 2, 2,
      COMMAND_SETTINGS | COMMAND_FILES | COMMAND_FITS | COMMAND_INFERS},
     loading_load},
    {{"symbols", "[MACHINE] FILE [at=ADDRESS]", "take only a program's symbols and lines", 2, 2,
      COMMAND_SETTINGS | COMMAND_FILES | COMMAND_FITS | COMMAND_INFERS},
     loading_symbols},
    {{"deposit", "[MACHINE] WHERE [as FORM] VALUE...",
      "change a register or storage, in a form of 'examine'", 3, ANY_NUMBER, COMMAND_INFERS},
     deposit_values},
    {{"start", "[MACHINE] [ADDRESS] [if stopped]", "make it run, from there or where it stopped", 1,
      4, COMMAND_INFERS},
     panel_start},
    {{"stop", "[MACHINE] [after TIME]", "press its stop key, now or then", 1, 3, COMMAND_INFERS},
     panel_stop},
    {{"resume", "[MACHINE] ADDRESS | off",
      "start it whenever it has halted with that PC, and is awaited", 2, 2, COMMAND_INFERS},
     panel_resume},
    {{"ipl", "[MACHINE] UNIT [if stopped]", "press the load key, or boot a PDP-8's drive", 2, 4,
      COMMAND_INFERS},
     panel_ipl},
    {{"interrupt", "[MACHINE]", "press a 360's INTERRUPT key", 1, 1, COMMAND_INFERS},
     panel_interrupt},
    {{"attention", "[MACHINE] UNIT", "press a console's request key", 2, 2, COMMAND_INFERS},
     panel_attention},
    {{"after", "COMMAND", "carry it out when a run has come to its end", 1, ANY_NUMBER,
      COMMAND_PLAIN},
     panel_after},
};

const Syntax *changes_syntax(size_t index) {
    return index < COUNT_OF(changes) ? &changes[index].syntax : NULL;
}

const Syntax *changes_find(const Line *line) {
    const Word *first = line->words.count == 0 ? NULL : &line->words.items[0];
    for (size_t i = 0; first != NULL && first->name == NULL && i < COUNT_OF(changes); i++) {
        if (span_equals_any_case(span_of(first->text), changes[i].syntax.name)) {
            return &changes[i].syntax;
        }
    }
    return NULL;
}

/* The words as the command has left them. */
static Span words_of(const Call *call) {
    Line line = {0};
    VECTOR_PUSH(call->arena, &line.words, call->line->words.items[0]);
    for (size_t i = 0; i < call->words.count; i++) {
        VECTOR_PUSH(call->arena, &line.words, (Word){.text = call->words.items[i].text});
    }
    for (size_t i = 0; i < call->settings.given.count; i++) {
        const Setting *setting = &call->settings.given.items[i];
        VECTOR_PUSH(call->arena, &line.words,
                    (Word){.name = setting->name, .text = setting->value});
    }
    return record_text_of_line(call->arena, &line);
}

/* A machine or a unit may be added though one of its settings is refused. */
bool changes_carry_out(Call *call) {
    const uint32_t flags = call->syntax->flags;
    const bool done = ((const Change *)call->syntax)->execute(call);
    if ((flags & COMMAND_FITS) != 0 && (done || (flags & COMMAND_FILES) == 0 || call->refitting)) {
        const Fitting fitting = {words_of(call), call->program};
        VECTOR_PUSH(call->arena, &call->site->fittings, fitting);
    }
    return done;
}

static bool repeat(Site *site, Span words, Contents files, bool refitting) {
    const Line line = record_line_of_text(&site->arena, words);
    const Syntax *syntax = changes_find(&line);
    Call call;
    if (syntax == NULL || (refitting && (syntax->flags & COMMAND_FITS) == 0) ||
        !call_prepare(&call, site, syntax, &line)) {
        return false;
    }
    call.refitting = refitting;
    call.replayed = true;
    call.offered = files;
    changes_carry_out(&call);
    return true;
}

bool changes_repeat(Site *site, Span words, Contents files) {
    return repeat(site, words, files, false);
}

bool changes_refit(Site *site, const Fitting *fitting) {
    Span program = fitting->program;
    return repeat(site, fitting->words, (Contents){&program, 1, 0}, true);
}

/* Its warnings will come when it is carried out. */
static void pass_on_error(void *context, const Diagnostic *diagnostic) {
    if (diagnostic->severity == SEVERITY_ERROR) {
        diag_error(context, diagnostic->place, "%s", diagnostic->text);
    }
}

bool changes_rehearse(const Call *call) {
    if ((call->syntax->flags & (COMMAND_FITS | COMMAND_FILES)) != COMMAND_FITS) {
        return true;
    }
    Site *twin = site_make(&call->site->job);
    for (size_t i = 0; i < call->site->fittings.count; i++) {
        changes_refit(twin, &call->site->fittings.items[i]);
    }
    twin->silence = diag_make(&twin->arena, pass_on_error, call->diag);
    Call trial;
    const bool good =
        call_prepare(&trial, twin, call->syntax, call->line) && changes_carry_out(&trial);
    site_free(twin);
    return good;
}
