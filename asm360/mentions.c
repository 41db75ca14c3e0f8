#include "asm360/mentions.h"

#include "asm360/macro/body.h"
#include "asm360/macro/lines.h"
#include "asm360/operand_names.h"

/* A macro's definition, or open code. */
typedef struct NameScope {
    IndexName *macro;
    Table variables;
    Table sequence_symbols;
    const Line *lines; /* after the prototype */
    size_t count;
} NameScope;

typedef struct Walk {
    Mentions *mentions;
    Index *index;
    Expander *expander; /* only to read lines */
    Table macros;       /* from a macro's name to its latest scope */
    Table sought;       /* the operations for which the libraries have been asked */
    Table *compared;    /* the words that AIF and the like have between quotes */
    Table *untried;     /* the names in the arguments of calls that have generated nothing */
    VECTOR(NameScope *) scopes;
    NameScope *scope;
    const Statement *statement;
} Walk;

Mentions mentions_make(Index *index) {
    const Table empty = table_make(index->arena);
    return (Mentions){index, empty, empty, empty, empty, empty, empty, buffer_make(index->arena)};
}

static Span key_of(Mentions *mentions, const Statement *call, Span name) {
    mentions->key.size = 0;
    buffer_append(&mentions->key, name.text, name.length);
    buffer_append_byte(&mentions->key, ' ');
    buffer_append_digits(&mentions->key, call->line, 16, 1, '0');
    buffer_append_byte(&mentions->key, ' ');
    buffer_append_text(&mentions->key, call->details->file);
    return buffer_span(&mentions->key);
}

static bool has_led_to(Mentions *mentions, const Statement *call, Span name) {
    return table_find(&mentions->generated, key_of(mentions, call, name)) != NULL;
}

static void note(Mentions *mentions, const Statement *call, Span name) {
    if (!has_led_to(mentions, call, name)) {
        const Span key = buffer_span(&mentions->key);
        table_set(&mentions->generated,
                  (Span){arena_copy(mentions->index->arena, key.text, key.length), key.length},
                  mentions);
    }
}

void mentions_note_generated(Mentions *mentions, const Statement *call,
                             const Statement *generated) {
    OperandNames names =
        operand_names_make(statement_field(generated, generated->operands),
                           operand_names_kind(statement_field(generated, generated->operation)));
    note(mentions, call, span_of(""));
    /* The call's own name says nothing of its arguments, as in OUT DCB DDNAME=OUT. */
    const Span label = statement_field(generated, generated->name);
    const Span own = statement_field(call, call->name);
    if (label.length != own.length || memcmp(label.text, own.text, own.length) != 0) {
        note(mentions, call, label);
    }
    NameKind kind;
    for (Span name; operand_names_next(&names, &name, &kind);) {
        note(mentions, call, name);
    }
}

static void mention(const Walk *walk, IndexName *name, Span text, bool defines) {
    const Place place = statement_place(walk->statement, text);
    index_mention(walk->index, name, place, defines);
    VECTOR_LAST(&walk->index->mentions).broken = place.width < text.length;
}

/* Between quotes it has kept its lower case. */
static IndexName *local_name(const Walk *walk, Table *table, Span text, IndexKind kind) {
    char room[SYMBOL_LENGTH_LIMIT + 1];
    const size_t known = table->count;
    IndexName *name = index_intern(walk->index, table, statement_fold_symbol(text, room), kind);
    if (table->count > known) {
        name->mark = kind == INDEX_SEQUENCE ? '.' : '&';
        name->owner = table == &walk->mentions->globals ? NULL : walk->scope->macro;
    }
    return name;
}

static IndexName *variable(const Walk *walk, Span text) {
    return local_name(walk, &walk->scope->variables, text, INDEX_VARIABLE);
}

static IndexName *sequence_symbol(const Walk *walk, Span text) {
    return local_name(walk, &walk->scope->sequence_symbols, text, INDEX_SEQUENCE);
}

static IndexName *symbol(const Walk *walk, Span text, IndexKind kind) {
    return index_intern(walk->index, &walk->mentions->symbols, text, kind);
}

static void read_keyword(const Walk *walk, const NameScope *called, Span text) {
    IndexName *name = called == NULL ? NULL : table_find(&called->variables, text);
    if (name != NULL && name->kind == INDEX_KEYWORD) {
        mention(walk, name, text, false);
    }
}

static bool is_meant(const Walk *walk, FieldKind field, Span text) {
    return field != FIELD_ARGUMENTS || !has_led_to(walk->mentions, walk->statement, span_of("")) ||
           has_led_to(walk->mentions, walk->statement, text);
}

static void note_compared(const Walk *walk, Span text) {
    for (size_t i = 0; i < text.length; i++) {
        const Span rest = span_slice(text, i + 1, SIZE_MAX);
        const size_t length = text.text[i] == '\'' ? statement_symbol_length(rest) : 0;
        if (length > 0 && span_equals(span_slice(rest, length, 1), "'")) {
            table_set(walk->compared, span_slice(rest, 0, length), walk->mentions);
        }
    }
}

static void pin_compared(const Walk *walk) {
    for (size_t i = 0; i < walk->untried->capacity; i++) {
        IndexName *name = walk->untried->entries[i].value;
        if (name != NULL && table_find(walk->compared, span_of(name->text)) != NULL) {
            name->pinned = "a call that is skipped has it, and a macro may compare it as a word";
        }
    }
}

/* `called` is the macro whose arguments they are, or NULL. */
static void read_field(const Walk *walk, Span text, FieldKind field, const NameScope *called,
                       bool defines) {
    OperandNames names = operand_names_make(text, field);
    NameKind kind;
    for (Span name; operand_names_next(&names, &name, &kind);) {
        if (kind == NAME_VARIABLE) {
            mention(walk, variable(walk, name), name, false);
        } else if (kind == NAME_SEQUENCE) {
            mention(walk, sequence_symbol(walk, name), name, false);
        } else if (kind == NAME_KEYWORD) {
            read_keyword(walk, called, name);
        } else if (is_meant(walk, field, name)) {
            IndexName *meant =
                symbol(walk, name, kind == NAME_EXTERNAL ? INDEX_EXTERNAL : INDEX_LABEL);
            mention(walk, meant, name, defines);
            if (field == FIELD_ARGUMENTS &&
                !has_led_to(walk->mentions, walk->statement, span_of(""))) {
                table_set(walk->untried, span_of(meant->text), meant);
            }
        }
    }
}

/* Declares the variable symbol that opens the text, and reads what follows it. */
static void declare(const Walk *walk, Span text, IndexKind kind, bool global) {
    const Span word = span_slice(text, 1, statement_symbol_length(span_slice(text, 1, SIZE_MAX)));
    if (word.length == 0 || text.text[0] != '&') {
        return;
    }
    if (global) {
        table_set(&walk->scope->variables, word,
                  local_name(walk, &walk->mentions->globals, word, kind));
    }
    IndexName *name = variable(walk, word);
    const Span rest = span_slice(text, word.length + 1, SIZE_MAX);
    mention(walk, name, word, global || name->place.file == NULL);
    name->kind =
        kind == INDEX_PARAMETER && span_equals(span_slice(rest, 0, 1), "=") ? INDEX_KEYWORD : kind;
    read_field(walk, rest, name->kind == INDEX_KEYWORD ? FIELD_EXPRESSIONS : FIELD_WORDS, NULL,
               false);
}

static void declare_all(const Walk *walk, IndexKind kind, bool global) {
    OperandList list = {statement_field(walk->statement, walk->statement->operands), false};
    for (Span operand; statement_next_operand(&list, &operand);) {
        declare(walk, operand, kind, global);
    }
}

static NameScope *add_scope(Walk *walk, const Line *lines, size_t count) {
    Arena *arena = walk->index->arena;
    NameScope *scope = ARENA_NEW(arena, NameScope);
    *scope = (NameScope){NULL, table_make(arena), table_make(arena), lines, count};
    VECTOR_PUSH(arena, &walk->scopes, scope);
    return scope;
}

/* Reads the prototype at once, and leaves the body for later. `lines` are from MACRO to MEND. */
static NameScope *define_macro(Walk *walk, const Line *lines, size_t count) {
    const size_t first = body_skip_comments(lines, count, 1);
    if (first + 1 >= count) {
        return NULL;
    }
    const Statement *prototype = &lines[first];
    const Span text = statement_field(prototype, prototype->operation);
    const Span operands = statement_field(prototype, prototype->operands);
    NameScope *scope = add_scope(walk, &lines[first + 1], count - first - 1);
    Walk inner = *walk;
    inner.scope = scope;
    inner.statement = prototype;
    scope->macro = index_add(walk->index, text, INDEX_MACRO);
    scope->macro->last_line = lines[count - 1].line;
    scope->macro->detail = arena_printf(walk->index->arena, "%.*s%s%.*s %.*s",
                                        SPAN_PRINTF(statement_field(prototype, prototype->name)),
                                        prototype->name.length > 0 ? " " : "", SPAN_PRINTF(text),
                                        SPAN_PRINTF(operands));
    mention(&inner, scope->macro, text, true);
    declare(&inner, statement_field(prototype, prototype->name), INDEX_PARAMETER, false);
    declare_all(&inner, INDEX_PARAMETER, false);
    return scope;
}

static void name_macro(Walk *walk, Span text, NameScope *scope) {
    table_set(&walk->mentions->operations, text, scope->macro);
    table_set(&walk->macros, text, scope);
}

static void seek_macro(Walk *walk, Span text) {
    table_set(&walk->sought, text, walk);
    const Member *member = library_find(walk->expander->library, text);
    Lines lines = {0};
    if (member != NULL) {
        lines_read(walk->expander, member, &lines);
    }
    const size_t first = body_skip_comments(lines.items, lines.count, 0);
    NameScope *scope =
        first < lines.count && line_is(&lines.items[first], "MACRO")
            ? define_macro(walk, &lines.items[first],
                           body_definition_length(&lines.items[first], lines.count - first))
            : NULL;
    if (scope != NULL) {
        scope->macro->pinned = "its library finds it by that name";
        name_macro(walk, text, scope);
    }
}

static IndexName *find_operation(Walk *walk, Span text) {
    Mentions *mentions = walk->mentions;
    const IndexName *known = table_find(&mentions->operations, text);
    if (known == table_find(&mentions->yielding, text) && table_find(&walk->sought, text) == NULL) {
        seek_macro(walk, text);
    }
    return index_intern(walk->index, &mentions->operations, text, INDEX_MACRO);
}

static void read_copy(const Walk *walk, Span text) {
    const Member *member = library_find(walk->expander->library, text);
    if (member != NULL) {
        IndexName *name = index_intern(walk->index, &walk->mentions->members, text, INDEX_FILE);
        name->place = place_in_file(member->path, PLACE_LINE, member->first + 1);
        mention(walk, name, text, false);
    }
}

static void read_synonym(Walk *walk, Span text, Span other) {
    IndexName *meant = statement_is_symbol(other) ? find_operation(walk, other) : NULL;
    if (meant != NULL && statement_is_symbol(text)) {
        IndexName *name = index_add(walk->index, text, meant->kind);
        name->detail = meant->detail;
        name->meaning = meant->meaning != NULL ? meant->meaning : meant->text;
        mention(walk, name, text, true);
        mention(walk, meant, other, false);
        table_set(&walk->mentions->operations, text, name);
        table_set(&walk->macros, text, table_find(&walk->macros, other));
    }
}

/* DS 0H is the usual way to label instructions. */
static bool makes_data(const Line *line) {
    return line_is(line, "DC") || line_is(line, "CCW") || line_is(line, "CXD") ||
           (line_is(line, "DS") && !span_equals(statement_field(line, line->operands), "0H"));
}

static void read_name_field(const Walk *walk, Span operation, FieldKind field) {
    const Span text = statement_field(walk->statement, walk->statement->name);
    const Span unmarked = span_slice(text, 1, SIZE_MAX);
    const bool names_section = span_equals(span_slice(operation, 1, SIZE_MAX), "MODE");
    if (statement_is_symbol(unmarked) && text.text[0] == '.') {
        mention(walk, sequence_symbol(walk, unmarked), unmarked, true);
    } else if (field == FIELD_CONDITIONAL) {
        declare(walk, text, INDEX_VARIABLE, false);
    } else if (!span_equals(operation, "TITLE")) {
        read_field(walk, text, FIELD_EXPRESSIONS, NULL, !names_section);
    }
    if (statement_is_symbol(text) && makes_data(walk->statement)) {
        symbol(walk, text, INDEX_LABEL)->of_data = true;
    }
}

static void read_statement(Walk *walk, const Line *line) {
    walk->statement = line;
    const Span written = statement_field(line, line->operation);
    const Span operands = statement_field(line, line->operands);
    const Span operation = line_operation(line);
    IndexName *name = statement_is_symbol(written) ? find_operation(walk, written) : NULL;
    const bool is_call = name != NULL && name->kind == INDEX_MACRO;
    const FieldKind field = is_call ? FIELD_ARGUMENTS : operand_names_kind(operation);
    const Span stem = span_slice(operation, 0, !is_call && operation.length == 4 ? 3 : 0);
    if (name != NULL) {
        mention(walk, name, written, false);
    } else {
        read_field(walk, written, FIELD_WORDS, NULL, false);
    }
    if (line_is(line, "OPSYN")) {
        read_synonym(walk, statement_field(line, line->name), operands);
        return;
    }
    read_name_field(walk, operation, field);
    if (field == FIELD_CONDITIONAL) {
        note_compared(walk, operands);
    }
    if (line_is(line, "COPY")) {
        read_copy(walk, operands);
    } else if (span_equals(stem, "GBL") || span_equals(stem, "LCL")) {
        declare_all(walk, INDEX_VARIABLE, stem.text[0] == 'G');
    } else if (!line_is(line, "REPRO")) {
        read_field(walk, operands, field, table_find(&walk->macros, written),
                   line_is(line, "EXTRN") || line_is(line, "WXTRN"));
    }
}

static void read_scope(Walk *walk, NameScope *scope) {
    walk->scope = scope;
    for (size_t i = 0; i < scope->count; i++) {
        const Line *line = &scope->lines[i];
        if (!statement_is_comment(line)) {
            read_statement(walk, line);
        }
        if (line_is(line, "MACRO")) {
            const size_t closed = body_definition_length(line, scope->count - i);
            const size_t length = closed == 0 ? scope->count - i : closed;
            NameScope *macro = scope->macro == NULL ? define_macro(walk, line, length) : NULL;
            if (macro != NULL) {
                name_macro(walk, span_of(macro->macro->text), macro);
            }
            i += length - 1;
        }
    }
}

void mentions_read(Mentions *mentions, Library *library, const Source *source) {
    Arena *arena = mentions->index->arena;
    Table compared = table_make(arena);
    Table untried = table_make(arena);
    Walk walk = {.mentions = mentions,
                 .compared = &compared,
                 .untried = &untried,
                 .index = mentions->index,
                 .expander = ARENA_NEW(arena, Expander),
                 .macros = table_make(arena),
                 .sought = table_make(arena)};
    walk.expander->arena = arena;
    walk.expander->code_page = library->job->code_page;
    walk.expander->library = library;
    walk.expander->synonyms = table_make(arena);
    Lines lines = {0};
    lines_read(walk.expander, &(Member){.source = source, .end = source->lines.count}, &lines);
    add_scope(&walk, lines.items, lines.count);
    for (size_t i = 0; i < walk.scopes.count; i++) {
        read_scope(&walk, walk.scopes.items[i]);
    }
    pin_compared(&walk);
}
