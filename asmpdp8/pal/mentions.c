#include "asmpdp8/pal/mentions.h"

#include "asmpdp8/indexer.h"
#include "asmpdp8/pal/pseudo.h"
#include "lib/text/latin1.h"

/* How far a macro's definition has come. */
typedef enum Defining {
    DEFINING_NOTHING,
    DEFINING_NAME,
    DEFINING_PARAMETERS,
    DEFINING_BODY,
} Defining;

typedef struct Walk {
    Assembly *assembly;
    Index *index;
    Place place;
    Span rest;
    bool starts_statement;
    bool ended;
    Defining defining;
    IndexName *macro;
    Table parameters;
    size_t brackets; /* that are open */
    size_t outside;  /* those of them that were before the macro's body */
} Walk;

static Span take(Walk *walk, size_t count) {
    const Span taken = span_slice(walk->rest, 0, count);
    walk->rest = span_slice(walk->rest, count, SIZE_MAX);
    return taken;
}

/* A word that is joined to the closing delimiter is more likely text than a symbol. */
static void skip_text(Walk *walk) {
    take(walk, strspn(walk->rest.text, " \t"));
    const Span opening = take(walk, latin1_offset(walk->rest, 1));
    take(walk, strcspn(walk->rest.text, (char[]){opening.text[0], '\0'}) + 1);
    while (ascii_is_letter(opening.text[0]) && ascii_digit_value(walk->rest.text[0]) < 36) {
        take(walk, 1);
    }
}

/* Some take words that are no symbols. */
static void follow_operation(Walk *walk, const Symbol *symbol) {
    const Span name = span_of(symbol->name);
    if (span_equals(name, "TEXT")) {
        skip_text(walk);
    } else if (span_equals(name, "DEFINE") && walk->defining == DEFINING_NOTHING) {
        walk->defining = DEFINING_NAME;
    } else if (span_equals(name, "EJECT") || span_equals(name, "DEVICE") ||
               span_equals(name, "FILENA") || span_equals(name, "FLTG")) {
        take(walk, strcspn(walk->rest.text, ";/>"));
    }
    walk->starts_statement = span_equals(name, "FIXMRI");
}

static void start_macro(Walk *walk, IndexName *name, Place place) {
    walk->defining = DEFINING_PARAMETERS;
    walk->macro = name;
    walk->parameters = table_make(walk->index->arena);
    name->detail = name->text;
    index_mention(walk->index, name, place, true);
}

static void add_parameter(Walk *walk, Span text, Place place) {
    IndexName *name = index_intern(walk->index, &walk->parameters, text, INDEX_PARAMETER);
    name->owner = walk->macro;
    walk->macro->detail =
        arena_printf(walk->index->arena, "%.200s %s", walk->macro->detail, name->text);
    index_mention(walk->index, name, place, true);
}

static void read_word(Walk *walk, Span word) {
    const Symbol *symbol = pdp8_assembly_symbol(walk->assembly, word);
    const Place place = place_of_part(walk->place, word);
    const char next = walk->rest.text[0];
    const bool defines = walk->starts_statement && (next == ',' || next == '=');
    IndexName *parameter = walk->defining == DEFINING_BODY
                               ? table_find(&walk->parameters, span_of(symbol->name))
                               : NULL;
    walk->starts_statement = defines && next == ',';
    if (walk->defining == DEFINING_NAME) {
        start_macro(walk, pdp8_indexer_name(walk->assembly, word), place);
    } else if (walk->defining == DEFINING_PARAMETERS) {
        add_parameter(walk, span_of(symbol->name), place);
    } else if (parameter != NULL) {
        index_mention(walk->index, parameter, place, false);
    } else if ((symbol->flags & SYMBOL_FLAG_PSEUDO) != 0) {
        index_mention(walk->index, pdp8_indexer_name(walk->assembly, word), place, false);
        follow_operation(walk, symbol);
    } else {
        index_mention(walk->index, pdp8_indexer_name(walk->assembly, word), place, defines);
    }
}

static void read_bracket(Walk *walk, char mark) {
    if (mark == '<' && walk->defining == DEFINING_PARAMETERS) {
        walk->defining = DEFINING_BODY;
        walk->outside = walk->brackets;
    }
    walk->brackets += mark == '<';
    walk->brackets -= mark == '>' && walk->brackets > 0;
    if (walk->defining == DEFINING_BODY && walk->brackets == walk->outside) {
        walk->defining = DEFINING_NOTHING;
        walk->macro->last_line = walk->place.number;
    }
}

/* Within brackets, those of a comment count too. */
static void read_mark(Walk *walk, char mark) {
    if (mark == '/') {
        while (walk->brackets > 0 && walk->rest.length > 0) {
            read_bracket(walk, take(walk, 1).text[0]);
        }
        take(walk, SIZE_MAX);
    } else if (mark == '"') {
        take(walk, 1);
    } else if (mark == '$') {
        walk->ended = walk->brackets == 0;
    } else {
        read_bracket(walk, mark);
    }
    if (!ascii_is_blank(mark) && mark != ',') {
        walk->starts_statement = mark == ';' || mark == '<' || mark == '>';
    }
}

static void read_line(Walk *walk) {
    walk->starts_statement = true;
    while (walk->rest.length > 0 && !walk->ended) {
        size_t length = 0;
        while (ascii_digit_value(walk->rest.text[length]) < 36) {
            length++;
        }
        const Span word = take(walk, MAXIMUM(length, 1));
        if (ascii_is_letter(word.text[0])) {
            read_word(walk, word);
        } else {
            read_mark(walk, word.text[0]);
        }
    }
    walk->defining = walk->defining == DEFINING_NAME ? DEFINING_NOTHING : walk->defining;
}

/* The table has only their first six letters. */
static void spell_out_operations(Assembly *assembly) {
    for (const PseudoOperation *row = pseudo_operations; row->name != NULL; row++) {
        if ((pdp8_assembly_symbol(assembly, span_of(row->name))->flags & SYMBOL_FLAG_PSEUDO) != 0) {
            pdp8_indexer_name(assembly, span_of(row->name))->text = row->name;
        }
    }
}

void pal_mentions_read(Assembly *assembly, const AssemblyJob *job) {
    Walk walk = {.assembly = assembly, .index = assembly->indexer->index};
    walk.index->comment = '/';
    for (size_t i = 0; i < job->source_count; i++) {
        for (size_t j = 0; j < job->sources[i].lines.count; j++) {
            walk.place = source_place(&job->sources[i], j);
            walk.rest = source_line_span(&job->sources[i].lines.items[j]);
            read_line(&walk);
        }
    }
    spell_out_operations(assembly);
    pdp8_indexer_finish(assembly);
}
