#include "sim/debug/naming.h"

#include <string.h>

#include "sim/monitor/names.h"
#include "sim/monitor/scope.h"
#include "sim/monitor/sources.h"

enum {
    OTHERS_SHOWN = 4,
};

typedef enum Registers {
    REGISTERS_NONE, /* the text can name none */
    REGISTERS_FIRST,
    REGISTERS_LAST,
} Registers;

typedef struct View {
    Arena *arena;
    const Target *target;
    uint32_t address; /* from which the names are seen */
    Registers registers;
    bool scripted;     /* so no name changes its meaning */
    const Place *told; /* where to remark; or NULL */
} View;

/* Those that differ; and the user's own, if there are any. */
static Meanings rivals_of(const View *view, Span name) {
    const Meanings all = scope_find_all(view->arena, view->target, name);
    Meanings rivals = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Meaning *meaning = &all.items[i];
        if (i == 0 || (meaning->value != all.items[0].value &&
                       !scope_is_supplied(view->arena, view->target, meaning->program))) {
            VECTOR_PUSH(view->arena, &rivals, *meaning);
        } else if (meaning->value == all.items[0].value &&
                   scope_holds(view->target, meaning, view->address)) {
            return (Meanings){all.items, 1, 1};
        }
    }
    return rivals;
}

/* The module's own comes first, and then one that it could refer to. */
static const Meaning *nearest(const View *view, const Meanings *rivals) {
    const Meaning *global = NULL;
    for (size_t i = 0; i < rivals->count; i++) {
        const Meaning *meaning = &rivals->items[i];
        if (scope_holds(view->target, meaning, view->address)) {
            return meaning;
        }
        if (global == NULL && meaning->program == rivals->items[0].program &&
            meaning->symbol != NULL && meaning->symbol->binding == SYMBOL_GLOBAL) {
            global = meaning;
        }
    }
    return global != NULL ? global : rivals->items;
}

static const char *shown_name(const View *view, const Meaning *meaning) {
    const char *full = scope_full_name(view->arena, view->target, meaning);
    return full != NULL
               ? full
               : architecture_address(view->arena, meaning->program->architecture, meaning->value);
}

static void tell_rivals(const View *view, Span name, const Meanings *rivals, const Meaning *taken) {
    Buffer others = buffer_make(view->arena);
    for (size_t i = 0; i < MINIMUM(rivals->count, OTHERS_SHOWN); i++) {
        if (&rivals->items[i] != taken) {
            buffer_printf(&others, "%s%s", others.size == 0 ? "" : " or ",
                          shown_name(view, &rivals->items[i]));
        }
    }
    const bool is_own = scope_holds(view->target, taken, view->address);
    (is_own ? diag_note
            : diag_warning)(view->target->job->diag, *view->told,
                            "several modules have %.*s, and this is %s; for another, write %s",
                            SPAN_PRINTF(name), shown_name(view, taken), buffer_text(&others));
}

/* NULL if it may stay as it is. */
static const char *rename_one(const View *view, Span name) {
    const Meanings rivals = rivals_of(view, name);
    NamedRegister which;
    if (rivals.count == 0) {
        return NULL;
    }
    const Meaning *taken = view->scripted ? rivals.items : nearest(view, &rivals);
    const char *full = scope_full_name(view->arena, view->target, taken);
    if (view->registers != REGISTERS_NONE &&
        names_find_register(view->target->machine, name, &which)) {
        if (taken->symbol == NULL || taken->symbol->section == OBJECT_NO_SECTION) {
            return NULL;
        }
        if (view->registers == REGISTERS_FIRST && view->told != NULL) {
            diag_warning(view->target->job->diag, *view->told,
                         "%.*s is the register; for the label, write %s", SPAN_PRINTF(name),
                         shown_name(view, taken));
        }
        return view->registers == REGISTERS_LAST ? full : NULL;
    }
    taken = full == NULL ? rivals.items : taken;
    if (rivals.count > 1 && view->told != NULL) {
        tell_rivals(view, name, &rivals, taken);
    }
    return taken == rivals.items ? NULL : full;
}

/* Constants stay, and so does the form behind `as`. Where an address is wanted, the reader of
 * expressions takes the label before the register. */
static const char *rename_all(const View *view, Span rest) {
    Buffer text = buffer_make(view->arena);
    Span previous = {0};
    int brackets = 0;
    while (rest.length > 0) {
        const bool attribute = span_equals_any_case(previous, "L");
        Span word = span_slice(rest, 0, formula_word_length(rest));
        const char *full = NULL;
        if (word.length > 0 && !ascii_is_digit(word.text[0]) &&
            !span_equals(span_slice(rest, word.length, 1), "'") &&
            !span_equals_any_case(previous, "as")) {
            View own = *view;
            own.registers = brackets > 0 || span_equals(previous, "&") || span_equals(previous, "'")
                                ? REGISTERS_NONE
                                : view->registers;
            full = rename_one(&own, word);
        } else if (word.length == 0) {
            const char *end = rest.text[0] == '\'' && !attribute
                                  ? memchr(rest.text + 1, '\'', rest.length - 1)
                                  : NULL;
            word.length = end == NULL ? 1 : (size_t)(end - rest.text) + 1;
            brackets += (rest.text[0] == '[') - (rest.text[0] == ']');
        }
        buffer_append(&text, full != NULL ? full : word.text,
                      full != NULL ? strlen(full) : word.length);
        previous = span_equals(word, " ") && !span_equals(previous, "&") ? previous : word;
        rest = span_slice(rest, word.length, SIZE_MAX);
    }
    return buffer_text(&text);
}

const char *naming_expression(Arena *arena, const Target *target, uint32_t address, Span text,
                              bool labels_first) {
    const View view = {arena, target, address,
                       .registers = labels_first ? REGISTERS_LAST : REGISTERS_FIRST};
    return text.length > LONGEST_EXPRESSION ? arena_copy(arena, text.text, text.length)
                                            : rename_all(&view, text);
}

/* Only within its braces. */
static const char *rename_log(Arena *arena, const Target *target, uint32_t address,
                              const char *log) {
    Buffer text = buffer_make(arena);
    while (*log != '\0') {
        const size_t plain = strcspn(log, "{");
        const size_t braces = MINIMUM(strspn(log + plain, "{"), 2);
        buffer_append(&text, log, plain + braces);
        log += plain + braces;
        const Span inside = {log, braces == 1 ? strcspn(log, "}") : 0};
        buffer_append_text(&text, naming_expression(arena, target, address, inside, false));
        log += inside.length;
    }
    return buffer_text(&text);
}

Terms naming_terms(Arena *arena, const Target *target, uint32_t address, const Terms *terms) {
    return (Terms){terms->condition == NULL ? NULL
                                            : naming_expression(arena, target, address,
                                                                span_of(terms->condition), false),
                   terms->hits,
                   terms->log == NULL ? NULL : rename_log(arena, target, address, terms->log)};
}

const char *naming_told(const Call *call, const Target *target, uint32_t address,
                        const Word *expression) {
    const View view = {call->arena, target, address, REGISTERS_FIRST, .told = &expression->place};
    return strlen(expression->text) > LONGEST_EXPRESSION
               ? expression->text
               : rename_all(&view, span_of(expression->text));
}

static bool ends_places(const char *word) {
    return span_equals_any_case(span_of(word), "as") || strcmp(word, "when") == 0 ||
           strcmp(word, "hits") == 0 || strcmp(word, "log") == 0;
}

static bool is_keyword(const Syntax *syntax, const char *word) {
    static const char *const keywords[] = {"if", "off", "write", "lines", "over", "continue"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (span_equals_any_case(span_of(word), keywords[i])) {
            return strstr(syntax->form, keywords[i]) != NULL;
        }
    }
    return false;
}

/* How many of its words come before a file or a message. */
static size_t words_of_places(const Call *call) {
    const char *form = call->syntax->form;
    const size_t most = strstr(form, "FILE") != NULL      ? 3
                        : strstr(form, "MESSAGE") != NULL ? 4
                                                          : SIZE_MAX;
    size_t count = 1;
    while (count < MINIMUM(call->words.count, most) &&
           (count == 1 || !ends_places(call->words.items[count].text))) {
        count++;
    }
    return count;
}

/* The line has the command's name before the call's words. A condition is seen from its breakpoint.
 */
const Line *naming_line(const Desk *desk, const Call *call) {
    const Syntax *syntax = call->syntax;
    const Word *words = call->words.items;
    const Target *target =
        call->words.count > 1 && call_takes_place(call) && (syntax->flags & COMMAND_SETTINGS) == 0
            ? site_find_target(call->site, words[0].text)
            : NULL;
    if (target == NULL) {
        return call->line;
    }
    Arena scratch = arena_make(call->arena->exhausted);
    View view = {&scratch, target, target->machine->type->location(target->machine),
                 .scripted = !desk->live};
    Line *line = ARENA_NEW(call->arena, Line);
    line->place = call->line->place;
    for (size_t i = 0; i < call->line->words.count; i++) {
        VECTOR_PUSH(call->arena, &line->words, call->line->words.items[i]);
    }
    for (size_t i = 1, end = words_of_places(call); i < end; i++) {
        Word *word = &line->words.items[i + 1];
        const bool compared = i > 1 && span_equals_any_case(span_of(words[i - 1].text), "if");
        const bool is_cell = compared || (i == 1 ? strstr(syntax->form, "FROM") == NULL &&
                                                       strstr(syntax->form, "WHERE") != NULL
                                                 : strcmp(words[i - 1].text, "write") == 0);
        view.address = compared ? naming_address(target, &line->words.items[2]) : view.address;
        view.registers =
            is_cell && strpbrk(word->text, "+-") == NULL ? REGISTERS_FIRST : REGISTERS_NONE;
        view.told = &word->place;
        if (word->name == NULL && strchr(word->text, ':') == NULL &&
            !is_keyword(syntax, word->text) && strlen(word->text) <= LONGEST_EXPRESSION) {
            const char *text = rename_all(&view, span_of(word->text));
            word->text = arena_printf(call->arena, "%s", text);
        }
    }
    arena_release(&scratch);
    return line;
}

uint32_t naming_address(const Target *target, const Word *place) {
    const Machine *machine = target->machine;
    Span file;
    uint32_t line = 0;
    uint64_t address = 0;
    const bool found = names_is_line(place->text, &file, &line)
                           ? sources_find_line(target, file, line, &address)
                           : names_evaluate(target, span_of(place->text), &address);
    return found ? (uint32_t)address : machine->type->location(machine);
}
