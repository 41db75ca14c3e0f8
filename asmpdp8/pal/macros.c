#include "asmpdp8/pal/macros.h"

#include <string.h>

#include "asmpdp8/indexer.h"
#include "asmpdp8/listing.h"
#include "asmpdp8/pal/pal.h"
#include "lib/text/plural.h"

enum {
    PARAMETER_LIMIT = 32,
    DEPTH_LIMIT = 100,
    GENERATED_LIMIT = 8 * 1024 * 1024,
    LINE_COST = 16, /* so that empty lines count too */
};

struct Macro {
    Place place;
    LineSite site;
    const char *name;
    const Symbol *parameters[PARAMETER_LIMIT];
    size_t parameter_count;
    VECTOR(BodyLine) lines;
};

typedef struct MacroCall {
    const Macro *macro;
    Span arguments[PARAMETER_LIMIT + 1];
    size_t count;
} MacroCall;

static void name_macro(Pal *pal, Span name, Macro *macro) {
    Assembly *assembly = pal->assembly;
    Symbol *symbol = pdp8_assembly_symbol(assembly, name);
    macro->name = symbol->name;
    macro->site = assembly->site;
    if ((symbol->flags & SYMBOL_FLAG_PSEUDO) == 0) {
        pal_claim(pal, symbol, name);
    }
    if (symbol->defined && (symbol->flags & SYMBOL_FLAG_MACRO) == 0 &&
        symbol->flags != SYMBOL_FLAG_OPTION) {
        symbols_report_duplicate(symbol, assembly->diag, macro->place);
        return;
    }
    symbol->defined = true;
    symbol->flags = SYMBOL_FLAG_MACRO;
    symbol->statement = assembly->number;
    symbol->place = macro->place;
    table_set(&pal->macros.defined, span_of(symbol->name), macro);
}

void pal_macros_define(Pal *pal) {
    Assembly *assembly = pal->assembly;
    Span name;
    if (!pal_take_name(pal, &name)) {
        return;
    }
    Macro *macro = ARENA_NEW(assembly->arena, Macro);
    macro->place = place_of_part(assembly->place, name);
    name_macro(pal, name, macro);
    for (;;) {
        pal_take(pal, strspn(pal->rest.text, " \t,"));
        if (!ascii_is_letter(pal->rest.text[0])) {
            break;
        }
        const Span parameter = pal_take_word(pal);
        if (macro->parameter_count == PARAMETER_LIMIT) {
            pdp8_assembly_error(assembly, parameter, "a macro has at most %d parameters",
                                PARAMETER_LIMIT);
        } else {
            macro->parameters[macro->parameter_count++] = pdp8_assembly_symbol(assembly, parameter);
        }
    }
    pal->macros.open = macro;
}

/* Blank lines and comments may come before it. */
static bool take_opening(Pal *pal) {
    pal_skip_blanks(pal);
    const char c = pal->rest.text[0];
    if (c == '<') {
        pal_take(pal, 1);
        pal->macros.brackets = 1;
    } else if (c == '/' || c == '\0') {
        pal_take(pal, pal->rest.length);
    } else {
        pdp8_assembly_error(pal->assembly, span_slice(pal->rest, 0, 1),
                            "a macro's body goes between < and >, after its parameters");
        pal->macros.open = NULL;
    }
    return c == '<';
}

void pal_macros_read_body(Pal *pal) {
    Macros *macros = &pal->macros;
    if (macros->brackets == 0 && !take_opening(pal)) {
        return;
    }
    size_t length = 0;
    for (; length < pal->rest.length && macros->brackets > 0; length++) {
        macros->brackets += pal->rest.text[length] == '<';
        macros->brackets -= pal->rest.text[length] == '>';
    }
    const Span line = span_slice(pal_take(pal, length), 0, length - (macros->brackets == 0));
    const LineSite *site = &pal->assembly->site;
    if (span_trim(line).length > 0) {
        VECTOR_PUSH(pal->assembly->arena, &macros->open->lines,
                    (BodyLine){line, site->file, site->line});
    }
    if (macros->brackets == 0 && pal->assembly->final_pass) {
        line_site_define(&macros->open->site, site, pal->assembly->object, macros->open->name);
    }
    macros->open = macros->brackets == 0 ? NULL : macros->open;
}

/* Up to one of the characters, passing over any that follows a quotation mark. */
static size_t length_before(Span text, const char *ends) {
    size_t length = 0;
    while (length < text.length && strchr(ends, text.text[length]) == NULL) {
        length += text.text[length] == '"' ? 2 : 1;
    }
    return MINIMUM(length, text.length);
}

/* Commas separate them. Where there is none, and the macro needs several, blanks do. */
static void take_arguments(Pal *pal, MacroCall *call) {
    pal_skip_blanks(pal);
    Span rest = pal_take(pal, length_before(pal->rest, ";/>"));
    const bool by_blanks =
        call->macro->parameter_count > 1 && length_before(rest, ",") == rest.length;
    for (bool more = rest.length > 0; more && call->count <= PARAMETER_LIMIT;) {
        const size_t length = length_before(rest, by_blanks ? " \t" : ",");
        const Span argument = span_slice(rest, 0, length);
        const Span trimmed = span_trim_end(argument);
        const bool quoted_blank = trimmed.length > 0 && trimmed.text[trimmed.length - 1] == '"';
        call->arguments[call->count++] = quoted_blank ? argument : trimmed;
        more = length < rest.length;
        rest = span_slice(rest, length + 1, SIZE_MAX);
        rest = span_slice(rest, strspn(rest.text, " \t"), SIZE_MAX);
        more &= !by_blanks || rest.length > 0;
    }
}

static Span replacement(Assembly *assembly, const MacroCall *call, Span word) {
    const Symbol *symbol =
        ascii_is_letter(word.text[0]) ? pdp8_assembly_symbol(assembly, word) : NULL;
    for (size_t i = 0; i < call->macro->parameter_count; i++) {
        if (call->macro->parameters[i] == symbol) {
            return i < call->count ? call->arguments[i] : span_of("");
        }
    }
    return word;
}

static Span substitute(Pal *pal, const MacroCall *call, Span model) {
    Buffer *line = &pal->scratch;
    line->size = 0;
    while (model.length > 0 && line->size <= GENERATED_LIMIT) {
        size_t length = model.text[0] == '"' ? 2 : 1;
        while (ascii_digit_value(model.text[0]) < 36 && length < model.length &&
               ascii_digit_value(model.text[length]) < 36) {
            length++;
        }
        const Span text = replacement(pal->assembly, call, span_slice(model, 0, length));
        buffer_append(line, text.text, text.length);
        model = span_slice(model, length, SIZE_MAX);
    }
    pal->macros.generated += line->size + LINE_COST;
    return (Span){arena_copy(pal->assembly->arena, buffer_text(line), line->size), line->size};
}

static void abandon(Pal *pal, Place place, const char *reason) {
    diag_error(pal->assembly->diag, place, "%s; does a macro call itself without end?", reason);
    pal->macros.abandoned = true;
    pal->ended = true;
}

static void end_line(Assembly *assembly) {
    pdp8_listing_end_line(assembly);
    if (assembly->indexer != NULL) {
        pdp8_indexer_line(assembly);
    }
}

/* A generated line has the number of the call's. */
static void expand(Pal *pal, const MacroCall *call, Place place) {
    Assembly *assembly = pal->assembly;
    const Span rest = pal->rest;
    const Place line_place = assembly->place;
    const LineSite site = assembly->site;
    const uint32_t number =
        assembly->final_pass ? line_site_call(&site, assembly->object, call->macro->name) : 0;
    end_line(assembly);
    pal->macros.depth++;
    for (size_t i = 0; i < call->macro->lines.count && !pal->ended; i++) {
        const BodyLine model = call->macro->lines.items[i];
        const Span line = substitute(pal, call, model.text);
        if (pal->macros.generated > GENERATED_LIMIT) {
            abandon(pal, place, "the macros generate more than 8 MB");
            break;
        }
        assembly->place.text = line.text;
        assembly->site = (LineSite){model.file, model.line, number};
        assembly->line_listed = false;
        assembly->generated = true;
        pal_assemble_line(pal, line);
        end_line(assembly);
    }
    assembly->generated = --pal->macros.depth > 0;
    assembly->line_listed = true;
    assembly->place = line_place;
    assembly->site = site;
    pal->rest = rest;
}

void pal_macros_call(Pal *pal, Symbol *symbol, Span name) {
    Assembly *assembly = pal->assembly;
    const Place place = place_of_part(assembly->place, name);
    MacroCall call = {.macro = table_find(&pal->macros.defined, span_of(symbol->name))};
    pdp8_assembly_refer(assembly, symbol);
    if (call.macro == NULL) {
        pdp8_assembly_error(assembly, name, "the macro %s is called before its DEFINE",
                            symbol->name);
        pal_take(pal, length_before(pal->rest, ";/>"));
        pdp8_assembly_emit(assembly, 0);
        return;
    }
    take_arguments(pal, &call);
    const size_t wanted = call.macro->parameter_count;
    if (call.count > wanted) {
        pdp8_assembly_error(assembly, call.arguments[wanted], "%s takes %zu argument%s",
                            symbol->name, wanted, plural(wanted));
    } else if (call.count < wanted) {
        pdp8_assembly_warning(assembly, name, "%s is given nothing for %s", symbol->name,
                              call.macro->parameters[call.count]->name);
    }
    const size_t errors = assembly->diag->errors;
    if (pal->macros.depth == DEPTH_LIMIT) {
        abandon(pal, place, "macro calls are nested more than 100 deep");
    } else {
        expand(pal, &call, place);
    }
    if (pal->macros.depth == 0 && assembly->diag->errors > errors) {
        diag_note(assembly->diag, place, "in this call of the macro at line %u",
                  call.macro->place.number);
    }
}

void pal_macros_end_pass(const Pal *pal) {
    if (pal->macros.open != NULL) {
        diag_error(pal->assembly->diag, pal->macros.open->place,
                   "no > closes this macro; is the source cut short?");
    }
}
