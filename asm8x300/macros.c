#include "asm8x300/macros.h"

#include <inttypes.h>
#include <string.h>

#include "asm8x300/lines.h"
#include "asm8x300/listing.h"
#include "asm8x300/words.h"
#include "lib/base/path.h"
#include "lib/text/plural.h"

enum {
    PARAMETER_LIMIT = 64,
    GENERATED_LIMIT = 32 * 1024 * 1024,
    LINE_COST = 16, /* so that empty lines count too */
};

typedef struct Parameter {
    Span name;
    Span usual;
    bool local; /* a name that each call makes its own */
} Parameter;

struct Macro {
    Place place;
    LineSite site;
    const char *name; /* in the final pass, unless it is a REPT */
    VECTOR(Parameter) parameters;
    VECTOR(BodyLine) lines;
    size_t highest_argument; /* by the parameters, or by \1 to \9 */
    bool takes_label;
    bool takes_all; /* its operands, by \* */
    bool of_target;
    bool repeats; /* a REPT */
    int64_t count;
    uint32_t active; /* calls under way */
};

typedef struct MacroCall {
    const Macro *macro;
    Span label;
    Span operands;
    Span arguments[PARAMETER_LIMIT];
    uint32_t number;
} MacroCall;

static Macro *open_body(Assembly *assembly) {
    Macro *macro = ARENA_NEW(&assembly->scratch, Macro);
    macro->place = place_of_part(assembly->place, assembly->statement.operation);
    macro->site = assembly->site;
    macro->of_target = assembly->macros.of_target;
    assembly->macros.open = macro;
    assembly->macros.nesting = 0;
    return macro;
}

static void add_parameters(Assembly *assembly, Macro *macro, bool local) {
    Span list = assembly->statement.operands;
    for (Span text; list.length > 0 && words_next_operand(assembly->gage, &list, &text);) {
        const size_t length = words_before(assembly->gage, text, "=", false);
        const Parameter parameter = {span_trim(span_slice(text, 0, length)),
                                     span_trim(span_slice(text, length + 1, SIZE_MAX)), local};
        if (macro->parameters.count == PARAMETER_LIMIT) {
            x300_assembly_error(assembly, text, "a macro has at most %d parameters and local names",
                                PARAMETER_LIMIT);
            return;
        }
        if (x300_assembly_check_name(assembly, parameter.name)) {
            VECTOR_PUSH(&assembly->scratch, &macro->parameters, parameter);
        }
    }
}

void x300_macros_define(Assembly *assembly) {
    Statement *statement = &assembly->statement;
    if (statement->label.length == 0 && gage_has(assembly->gage, GAGE_FREE)) {
        const Span rest = statement->operands;
        statement->label = span_slice(rest, 0, words_name(assembly->gage, rest));
        statement->operands = span_trim(span_slice(rest, statement->label.length, SIZE_MAX));
    }
    const Span name = statement->label;
    Macro *macro = open_body(assembly);
    add_parameters(assembly, macro, false);
    macro->highest_argument = macro->parameters.count;
    macro->name = assembly->final_pass ? arena_copy(assembly->arena, name.text, name.length) : NULL;
    if (x300_assembly_has_label(assembly) && x300_assembly_check_name(assembly, name)) {
        table_set(&assembly->macros.defined, span_of(arena_copy_upper(&assembly->scratch, name)),
                  macro);
    }
}

void x300_macros_repeat(Assembly *assembly) {
    Macro *macro = open_body(assembly);
    macro->repeats = true;
    if (x300_expression_absolute(assembly, assembly->statement.operands, &macro->count) &&
        macro->count < 0) {
        x300_assembly_error(assembly, assembly->statement.operands, "a count cannot be negative");
    }
}

void x300_macros_exit(Assembly *assembly) {
    assembly->macros.exiting =
        assembly->generated ||
        x300_assembly_error(assembly, assembly->statement.operation, "this belongs in a macro");
}

static bool same_name(Span first, Span second) {
    size_t i = 0;
    while (i < first.length && i < second.length &&
           ascii_upper(first.text[i]) == ascii_upper(second.text[i])) {
        i++;
    }
    return i == first.length && i == second.length;
}

/* False if it is no parameter's name. */
static bool append_argument(Buffer *line, const MacroCall *call, Span name) {
    for (size_t i = 0; i < call->macro->parameters.count; i++) {
        const Parameter *parameter = &call->macro->parameters.items[i];
        if (!same_name(name, parameter->name)) {
            continue;
        }
        if (parameter->local) {
            buffer_printf(line, "%.*s_%u", SPAN_PRINTF(name), call->number);
        } else {
            const Span text = call->arguments[i].length > 0 ? call->arguments[i] : parameter->usual;
            buffer_append(line, text.text, text.length);
        }
        return true;
    }
    return false;
}

/* The text starts with a backslash. Returns how much of it has been replaced. */
static size_t append_escape(const Gage *gage, Buffer *line, const MacroCall *call, Span text) {
    const Span name = span_slice(text, 1, words_name(gage, span_slice(text, 1, SIZE_MAX)));
    const char next = (char)(text.length > 1 ? text.text[1] : '\0');
    if (name.length > 0 && append_argument(line, call, name)) {
        return 1 + name.length + span_equals(span_slice(text, 1 + name.length, 1), "\\");
    }
    if (next == '*' && call->macro->takes_all) {
        buffer_append(line, call->operands.text, call->operands.length);
        return 2;
    }
    if (next == '@') {
        buffer_append_digits(line, call->number, 10, 1, '0');
        return 2;
    }
    if (call->macro->repeats || (next != ':' && (next < '1' || next > '9'))) {
        return 0;
    }
    const Span argument = next == ':' ? call->label : call->arguments[next - '1'];
    buffer_append(line, argument.text, argument.length);
    return 2;
}

/* Within quotes, only what follows a backslash is replaced. */
static Span substitute(Assembly *assembly, const MacroCall *call, Span model) {
    Buffer *line = &assembly->folded;
    size_t quoted = 0; /* up to here */
    line->size = 0;
    for (size_t at = 0; at < model.length && line->size <= GENERATED_LIMIT;) {
        const Span rest = span_slice(model, at, SIZE_MAX);
        const size_t escape =
            rest.text[0] == '\\' ? append_escape(assembly->gage, line, call, rest) : 0;
        quoted = at < quoted ? quoted : at + words_quoted(assembly->gage, rest);
        const size_t term = at < quoted ? 1 : words_term(assembly->gage, rest);
        const Span word = span_slice(rest, 0, MAXIMUM(term, 1));
        if (escape == 0 && (at < quoted || !append_argument(line, call, word))) {
            buffer_append(line, word.text, word.length);
        }
        at += escape > 0 ? escape : word.length;
    }
    return (Span){arena_copy(&assembly->scratch, buffer_text(line), line->size), line->size};
}

static bool is_stopped(const Assembly *assembly) {
    return assembly->ended || assembly->macros.exiting;
}

static void spend(Assembly *assembly, size_t characters) {
    assembly->macros.generated += characters + LINE_COST;
    if (assembly->macros.generated > GENERATED_LIMIT) {
        x300_assembly_abandon(assembly, "macros and repetitions generate more than 32 MB");
    }
}

static void expand(Assembly *assembly, MacroCall *call) {
    const Macro *macro = call->macro;
    Nest nest;
    x300_listing_end_line(assembly);
    if (!x300_lines_enter(assembly, &nest)) {
        return;
    }
    assembly->site_held |= macro->of_target;
    nest.site = macro->repeats ? macro->site : nest.site;
    for (int64_t i = 0; i < (macro->repeats ? macro->count : 1) && !is_stopped(assembly); i++) {
        x300_lines_note_call(assembly, &nest, macro->name);
        call->number = ++assembly->macros.calls;
        spend(assembly, 0);
        for (size_t j = 0; j < macro->lines.count && !is_stopped(assembly); j++) {
            const BodyLine model = macro->lines.items[j];
            const Span line = substitute(assembly, call, model.text);
            x300_lines_move_site(assembly, model.file, model.line);
            spend(assembly, line.length);
            assembly->generated = true;
            assembly->listed =
                (ListedLine){.only_with_words = macro->of_target ||
                                                (macro->repeats && nest.listed.only_with_words)};
            x300_lines_assemble(assembly, line);
        }
    }
    x300_lines_leave(assembly, &nest, !is_stopped(assembly));
    assembly->macros.exiting = false;
}

static void note_escapes(const Gage *gage, Macro *macro, Span line) {
    for (Span rest = line; !macro->repeats && rest.length > 0;) {
        rest = span_slice(
            rest, words_before(gage, rest, (char[]){'\\', gage->comment, '\0'}, false), SIZE_MAX);
        macro->takes_all |= span_equals(span_slice(rest, 0, 2), "\\*");
        rest = span_slice(rest, 1, span_equals(span_slice(rest, 0, 1), "\\") ? SIZE_MAX : 0);
    }
    for (const char *c = line.text; (c = strchr(c, '\\')) != NULL; c++) {
        macro->takes_label |= c[1] == ':';
        if (ascii_is_digit(c[1])) {
            macro->highest_argument = MAXIMUM(macro->highest_argument, (size_t)(c[1] - '0'));
        }
    }
}

void x300_macros_read_body(Assembly *assembly, MacroRole role) {
    Macros *macros = &assembly->macros;
    Macro *macro = macros->open;
    if (macros->nesting == 0 && role == MACRO_ROLE_LOCAL) {
        add_parameters(assembly, macro, true);
    } else if (macros->nesting == 0 && role == MACRO_ROLE_CLOSES) {
        macros->open = NULL;
        if (macro->repeats) {
            expand(assembly, &(MacroCall){.macro = macro});
        } else if (assembly->final_pass && !macro->of_target && !assembly->site_held) {
            line_site_define(&macro->site, &assembly->site, assembly->object, macro->name);
        }
    } else {
        const Span line = span_of(assembly->place.text);
        macros->nesting += (uint32_t)((role == MACRO_ROLE_OPENS) - (role == MACRO_ROLE_CLOSES));
        note_escapes(assembly->gage, macro, line);
        VECTOR_PUSH(&assembly->scratch, &macro->lines,
                    (BodyLine){line, assembly->site.file, assembly->site.line});
    }
}

Macro *x300_macros_find(Assembly *assembly, Span name, bool hides) {
    Macro *macro = table_find(&assembly->macros.defined, name);
    return macro != NULL && hides && macro->active > 0 ? NULL : macro;
}

void x300_macros_call(Assembly *assembly, Macro *macro) {
    const Statement statement = assembly->statement;
    const size_t errors = assembly->diag->errors;
    MacroCall call = {.macro = macro, .label = statement.label, .operands = statement.operands};
    Span list = statement.operands;
    size_t count = 0;
    for (Span text; list.length > 0 && words_next_operand(assembly->gage, &list, &text); count++) {
        if (count < macro->highest_argument) {
            call.arguments[count] = text;
        } else if (!macro->takes_all) {
            x300_assembly_error(assembly, text, "%.*s takes %zu argument%s",
                                SPAN_PRINTF(statement.operation), count, plural(count));
            break;
        }
    }
    const size_t own_errors = assembly->diag->errors - errors;
    if (!macro->takes_label) {
        x300_assembly_define_label(assembly);
    }
    macro->active++;
    expand(assembly, &call);
    macro->active--;
    if (!assembly->generated && assembly->diag->errors > errors + own_errors) {
        diag_note(assembly->diag, place_of_part(assembly->place, statement.operation),
                  "in this call of the macro at %s:%u", path_base_name(macro->place.file),
                  macro->place.number);
    }
}

Span x300_macros_insert_values(Assembly *assembly, Span line) {
    const char *opening = strchr(line.text, '\\');
    opening = opening == NULL ? NULL : strstr(opening, "\\{");
    if (opening == NULL) {
        return line;
    }
    Buffer text = buffer_make(&assembly->scratch);
    const char *rest = line.text;
    for (const char *closing; opening != NULL && (closing = strchr(opening, '}')) != NULL;
         opening = strstr(rest, "\\{")) {
        int64_t number = 0;
        x300_expression_absolute(assembly, (Span){opening + 2, (size_t)(closing - opening) - 2},
                                 &number);
        buffer_printf(&text, "%.*s%" PRId64, (int)(opening - rest), rest, number);
        rest = closing + 1;
    }
    buffer_append_text(&text, rest);
    return (Span){buffer_text(&text), text.size};
}

void x300_macros_close(Assembly *assembly) {
    if (assembly->macros.open != NULL && !assembly->abandoned) {
        diag_error(assembly->diag, assembly->macros.open->place, "no ENDM closes this");
    }
    assembly->macros.open = NULL;
}
