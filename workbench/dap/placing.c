#include "workbench/dap/placing.h"

#include "sim/debug/datum.h"
#include "sim/debug/line_stops.h"
#include "sim/monitor/names.h"
#include "sim/monitor/sources.h"
#include "workbench/dap/handles.h"
#include "workbench/dap/viewing.h"

static Terms terms_of(const json_t *wish) {
    return (Terms){member_text(wish, "condition", NULL), member_text(wish, "hitCondition", NULL),
                   member_text(wish, "logMessage", NULL)};
}

static uint32_t tell(Session *session, Point point, json_t *told) {
    json_object_set_new(told, "verified", json_boolean(point.verified));
    if (point.why != NULL) {
        json_object_set_new(told, "message", session_text(session, point.why));
    }
    if (!point.verified) {
        json_object_set_new(told, "reason", json_string("failed"));
    }
    return point.id;
}

static uint32_t refuse(Session *session, const char *why, json_t *told) {
    return tell(session, (Point){.why = why}, told);
}

/* With the reason for which a request would have been refused. */
static uint32_t pass_refusal(Session *session, json_t *told) {
    return refuse(session, buffer_text(&session->refusal.text), told);
}

/* The first machine that has lines of the file, or else the last. */
static Target *target_of_file(Session *session, const char *path, uint32_t line) {
    const Site *site = session_site(session);
    size_t i = 0;
    while (i + 1 < site->targets.count &&
           sources_search(&session->scratch, site->targets.items[i], span_of(path), line).verdict ==
               VERDICT_NO_FILE) {
        i++;
    }
    return site->targets.items[i];
}

uint32_t placing_in_source(Session *session, const json_t *wish, json_t *told) {
    const char *path = member_text(wish, "path", "");
    const Terms terms = terms_of(wish);
    int64_t given = 0;
    if (!member_integer(wish, "line", session->first_line, INT32_MAX, &given)) {
        return refuse(session, "'line' must be the number of a line", told);
    }
    const uint32_t line = (uint32_t)(given + 1 - session->first_line);
    Target *target = target_of_file(session, path, line);
    const Point point = points_break_at_line(session_desk(session), target, path, line, &terms);
    json_object_set_new(told, "source", session_source(session, path));
    json_object_set_new(told, "line",
                        json_integer(session_line(session, point.id != 0 ? point.line : line)));
    if (point.id != 0) {
        json_object_set_new(told, "instructionReference", handles_of_word(target, point.address));
    }
    return tell(session, point, told);
}

static uint32_t place_at(Session *session, Target *target, uint32_t address, const json_t *wish,
                         json_t *told) {
    const Terms terms = terms_of(wish);
    const Point point = points_break_at(session_desk(session), target, address, address, &terms);
    const SourceChain chain = sources_chain(&session->scratch, target, address);
    if (point.id != 0) {
        json_object_set_new(told, "instructionReference", handles_of_word(target, address));
    }
    if (point.id != 0 && chain.count > 0 && chain.items[0].at_hand) {
        json_object_set_new(told, "source", session_source(session, chain.items[0].path));
        json_object_set_new(told, "line",
                            json_integer(session_line(session, chain.items[0].place.number)));
    }
    return tell(session, point, told);
}

/* Takes a machine's name off the front of the text; NULL if it starts with none. */
static Target *take_machine(Session *session, Span *text) {
    const Span word = {text->text, strcspn(text->text, " ")};
    Target *target = site_find_target(session_site(session),
                                      arena_copy(&session->scratch, word.text, word.length));
    if (target == NULL || word.length >= text->length) {
        return NULL;
    }
    *text = span_trim(span_slice(*text, word.length, SIZE_MAX));
    return target;
}

/* A symbol goes before a number that is spelled like it, on whichever machine it is. */
static Target *target_of_name(Session *session, Span *name) {
    const Site *site = session_site(session);
    Target *named = take_machine(session, name);
    const Span symbol = span_slice(*name, 0, strcspn(name->text, "+- "));
    for (size_t i = 0; named == NULL && i < site->targets.count; i++) {
        Datum label;
        named = datum_find(site->targets.items[i], symbol, &label) ? site->targets.items[i] : NULL;
    }
    return named != NULL ? named : site_find_target(site, session->debuggee.launch.focus);
}

uint32_t placing_on_function(Session *session, const json_t *wish, json_t *told) {
    Span name = span_trim(span_of(member_text(wish, "name", "")));
    Target *target = target_of_name(session, &name);
    uint64_t address = 0;
    if (target == NULL || !names_evaluate(target, name, &address) || address > UINT32_MAX) {
        return refuse(session, "no machine has such a symbol or address", told);
    }
    uint32_t entry = (uint32_t)address;
    const char *why = NULL;
    const LineVerdict verdict = line_stops_at_label(&session->scratch, target, name, &entry, &why);
    const uint32_t id = place_at(session, target, entry, wish, told);
    return id == 0 ? 0 : tell(session, (Point){id, verdict != VERDICT_DATA, .why = why}, told);
}

uint32_t placing_on_instruction(Session *session, const json_t *wish, json_t *told) {
    int64_t offset = 0;
    Target *target = handles_byte(session, wish, "instructionReference", &offset);
    if (target == NULL) {
        return pass_refusal(session, told);
    }
    if (offset < 0 || offset > UINT32_MAX || offset % handles_word_size(target) != 0) {
        return refuse(session, "no word of storage starts there", told);
    }
    return place_at(session, target, (uint32_t)(offset / handles_word_size(target)), wish, told);
}

/* Its id is a machine's name, and an expression. */
uint32_t placing_on_data(Session *session, const json_t *wish, json_t *told) {
    const Terms terms = terms_of(wish);
    Span expression = span_of(member_text(wish, "dataId", ""));
    Target *target = take_machine(session, &expression);
    Value value;
    if (target == NULL) {
        return refuse(session, "the room has no such machine", told);
    }
    if (strcmp(member_text(wish, "accessType", "write"), "write") != 0) {
        return refuse(session, "only changes can be watched", told);
    }
    if (!viewing_find_cell(session, target, expression, &value)) {
        return pass_refusal(session, told);
    }
    const char *name = viewing_register_name(session, target, value.cell);
    if (value.count > 1) {
        const uint32_t left = target->machine->storage_size - value.cell.index;
        value.cell = cells_of_storage(target->machine, value.cell.index,
                                      MINIMUM(value.cell.words * value.count, left));
    }
    return tell(session, points_watch(session_desk(session), target, value.cell, name, &terms),
                told);
}
