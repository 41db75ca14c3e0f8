#include "asm8x300/description.h"

/* The tables lead to the index's names. */
typedef struct Walk {
    Index *index;
    const GagePlaces *places;
    size_t at;
    size_t start; /* of the declaration or the instruction */
    size_t depth; /* of parentheses */
    bool among_instructions;
    Table words; /* of the language */
    Table declarations;
    Table members;
    Table parameters;
    IndexName *declared; /* by the current declaration, or NULL */
} Walk;

static Span text_at(Place place) {
    return (Span){place.text + place.column - 1, place.width};
}

static Span token_at(const Walk *walk, size_t at) {
    return at < walk->places->tokens.count ? text_at(walk->places->tokens.items[at]) : span_of("");
}

static bool is_at(const Walk *walk, size_t at, const char *word) {
    return span_equals_any_case(token_at(walk, at), word);
}

static bool declares(const Walk *walk, size_t at) {
    static const char *const keywords[] = {"DENOT",  "INDEX", "MNEMO", "PROC",
                                           "FORMAT", "TEST1", "TEST2"};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        found |= is_at(walk, at, keywords[i]);
    }
    return found;
}

static void mention(const Walk *walk, IndexName *name, bool defines) {
    index_mention(walk->index, name, walk->places->tokens.items[walk->at], defines);
}

static void declare(Walk *walk, Span text) {
    IndexName *name = index_intern(walk->index, &walk->declarations, text, INDEX_DECLARATION);
    name->meaning = arena_copy_upper(walk->index->arena, token_at(walk, walk->start));
    walk->declared = name;
    mention(walk, name, true);
}

static void add_member(Walk *walk, Span text) {
    IndexName *name = index_intern(walk->index, &walk->members, text, INDEX_OPERAND);
    name->pinned = "the target's sources are written with it";
    mention(walk, name, true);
}

static void add_parameter(Walk *walk, Span text) {
    IndexName *name = index_intern(walk->index, &walk->parameters, text, INDEX_PARAMETER);
    name->owner = walk->declared;
    mention(walk, name, true);
}

/* A call may have the name of a parameter, and a default that of a declaration. */
static IndexName *find(Walk *walk, Span text) {
    const bool is_call = is_at(walk, walk->at + 1, "(");
    const bool is_default = walk->among_instructions && is_at(walk, walk->at - 1, "=");
    const bool is_setting =
        is_at(walk, walk->start, "INSTRUCT") || is_at(walk, walk->start, "PROC");
    IndexName *name = is_default ? table_find(&walk->members, text)
                      : is_call  ? NULL
                                 : table_find(&walk->parameters, text);
    if (name == NULL && is_at(walk, walk->at - 1, "SYMBOL")) {
        return index_intern(walk->index, &walk->declarations, text, INDEX_DECLARATION);
    }
    name = name != NULL || is_setting ? name : table_find(&walk->declarations, text);
    return name != NULL ? name : index_intern(walk->index, &walk->words, text, INDEX_DIRECTIVE);
}

static void read_name(Walk *walk, bool in_heading) {
    const Span text = span_of(arena_copy_upper(walk->index->arena, token_at(walk, walk->at)));
    const bool in_list = in_heading && walk->depth == 1 && !walk->among_instructions;
    if (walk->at == walk->start + 1 && declares(walk, walk->start)) {
        declare(walk, text);
    } else if (in_list && is_at(walk, walk->start, "FORMAT")) {
        add_parameter(walk, text);
    } else if (in_list && is_at(walk, walk->at + 1, "=")) {
        add_member(walk, text);
    } else {
        mention(walk, find(walk, text), false);
    }
}

static void start_statement(Walk *walk, size_t at) {
    walk->start = at;
    walk->depth = 0;
    walk->declared = NULL;
    walk->parameters = table_make(walk->index->arena);
}

static void add_inclusions(Index *index, const GagePlaces *places) {
    for (size_t i = 0; i < places->inclusions.count; i++) {
        const GageInclusion *inclusion = &places->inclusions.items[i];
        IndexName *name = index_add(index, text_at(inclusion->place), INDEX_FILE);
        name->place = place_in_file(inclusion->path, PLACE_LINE, 1);
        index_mention(index, name, inclusion->place, false);
    }
}

void description_index(Index *index, const GagePlaces *places) {
    const Table empty = table_make(index->arena);
    Walk walk = {index, places, .words = empty, .declarations = empty, .members = empty};
    bool in_heading = true; /* before the colon */
    add_inclusions(index, places);
    start_statement(&walk, 0);
    for (; walk.at < places->tokens.count; walk.at++) {
        const char first = token_at(&walk, walk.at).text[0];
        if (declares(&walk, walk.at) || is_at(&walk, walk.at, "INSTRUCT")) {
            walk.among_instructions |= !declares(&walk, walk.at);
            start_statement(&walk, walk.at);
            in_heading = true;
        }
        if (walk.declared != NULL) {
            walk.declared->last_line = places->tokens.items[walk.at].number;
        }
        if (ascii_is_letter(first) || first == '_') {
            read_name(&walk, in_heading);
        } else if (first == ';' && walk.depth == 0) {
            start_statement(&walk, walk.at + 1);
            in_heading = true;
        }
        in_heading &= first != ':';
        walk.depth += first == '(';
        walk.depth -= first == ')' && walk.depth > 0;
    }
}
