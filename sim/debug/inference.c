#include "sim/debug/inference.h"

#include "sim/debug/formula.h"
#include "sim/monitor/names.h"
#include "sim/monitor/sources.h"

static bool may_lack_machine(const Syntax *syntax) {
    return span_equals(span_slice(span_of(syntax->form), 0, strlen("[MACHINE]")), "[MACHINE]");
}

/* Its words, as the command's function gets them, but for how many there are. */
static Call call_of(const Desk *desk, const Syntax *syntax, const Line *line) {
    Syntax any = *syntax;
    Call call;
    any.fewest = 0;
    any.most = UINT32_MAX;
    call_prepare(&call, desk->monitor.site, &any, line);
    call.syntax = syntax;
    return call;
}

static const Line *with_name(const Desk *desk, const Line *line, const char *name) {
    Arena *arena = &desk->monitor.site->arena;
    Line *whole = ARENA_NEW(arena, Line);
    whole->place = line->place;
    for (size_t i = 0; i < line->words.count; i++) {
        VECTOR_PUSH(arena, &whole->words, line->words.items[i]);
        if (i == 0) {
            VECTOR_PUSH(arena, &whole->words, (Word){NULL, name, line->words.items[0].place});
        }
    }
    return whole;
}

const Line *inference_pad(const Desk *desk, const Syntax *syntax, const Line *line) {
    return (syntax->flags & COMMAND_INFERS) != 0 &&
                   call_of(desk, syntax, line).words.count + 1 == syntax->fewest
               ? with_name(desk, line, "")
               : line;
}

static bool has_unit(const Target *target, const char *name) {
    const Room *room = target->machine->room;
    for (size_t i = 0; i < room->units.count; i++) {
        const Unit *unit = room->units.items[i];
        if (unit->machine == target->machine &&
            (span_equals_any_case(span_of(name), unit->name) ||
             span_equals_any_case(span_of(name), unit->type->name))) {
            return true;
        }
    }
    return false;
}

static bool has_line(const Target *target, const char *text) {
    const char *colon = strrchr(text, ':');
    uint64_t address = 0;
    return colon != NULL &&
           sources_find_line(target, (Span){text, (size_t)(colon - text)}, 1, &address);
}

static bool is_of_expression(const Call *call) {
    return strstr(call->syntax->form, "[EXPRESSION") != NULL;
}

/* Whether the call's words from that one on mean something to the machine. */
static bool knows(const Target *target, const Call *call, size_t word) {
    const char *text = call->words.items[word].text;
    const char *problem = NULL;
    NamedRegister which;
    uint64_t value = 0;
    if (is_of_expression(call)) {
        return formula_read(call->arena, target,
                            span_of(desk_join_words(call, word, call->words.count)),
                            &problem) != NULL;
    }
    if (strstr(call->syntax->form, "UNIT") != NULL) {
        return has_unit(target, text);
    }
    if (!call_takes_place(call)) {
        return false;
    }
    return names_find_register(target->machine, span_of(text), &which) || has_line(target, text) ||
           (names_evaluate(target, span_of(text), &value) && value < target->machine->storage_size);
}

/* The one that was last debugged has the first claim. NULL if none knows it. */
static const Target *find_knower(const Desk *desk, const Call *call, size_t word) {
    const Site *site = call->site;
    for (size_t i = 0; word < call->words.count && i < site->targets.count; i++) {
        const Target *target = site->targets.items[(desk->focus + i) % site->targets.count];
        if (knows(target, call, word)) {
            return target;
        }
    }
    return NULL;
}

/* For a first word that no machine knows. If it is a plain name, the user is told of both meanings.
 */
static bool may_be_machine(const Desk *desk, const Call *call) {
    const char *form = call->syntax->form;
    const char *word = call->words.items[0].text;
    uint64_t number = 0;
    return find_knower(desk, call, 1) != NULL ||
           (ascii_is_letter(word[0]) && word[strcspn(word, ":+-")] == '\0' &&
            strstr(form, word) == NULL && strstr(form, "FILE") == NULL && !is_of_expression(call) &&
            !span_equals_any_case(span_of(word), "off") &&
            !span_to_number(span_of(word), 16, UINT64_MAX, &number));
}

const Line *inference_complete(const Desk *desk, const Syntax *syntax, const Line *line) {
    const Site *site = desk->monitor.site;
    if (!may_lack_machine(syntax) || site->targets.count == 0) {
        return line;
    }
    const Call call = call_of(desk, syntax, line);
    const size_t count = call.words.count;
    const char *first = count == 0 ? "" : call.words.items[0].text;
    const bool writes =
        strstr(syntax->form, "write") != NULL && span_equals_any_case(span_of(first), "write");
    if (((syntax->flags & COMMAND_INFERS) == 0 && !writes) || count >= syntax->most ||
        (count > 0 && site_find_target(site, first) != NULL)) {
        return line;
    }
    const Target *target = find_knower(desk, &call, writes);
    const bool misspelt =
        target == NULL && !writes && count >= syntax->fewest && may_be_machine(desk, &call);
    target = target != NULL ? target : site->targets.items[desk->focus];
    return misspelt ? line : with_name(desk, line, target->machine->name);
}
