#include "asm8x300/indexer.h"

#include <inttypes.h>

#include "asm8x300/directives.h"
#include "asm8x300/form_words.h"
#include "asm8x300/lines.h"
#include "asm8x300/misfit.h"
#include "asm8x300/names.h"
#include "asm8x300/words.h"
#include "lib/base/path.h"

enum {
    UNREAD_FILE_LIMIT = 1000,
};

/* The tables lead to the index's names. */
struct X300Indexer {
    Index *index;
    Table symbols;
    Table operations;
    Table operands;
    Table unread;     /* has the files whose INCLUDE was not obeyed */
    IndexName *macro; /* whose body is being read, or NULL */
    Table parameters;
    uint32_t nesting;    /* of definitions and repetitions, with that one */
    const Symbol *scope; /* as the assembly's, but a line's own label opens it */
    Place place;         /* of the line, with a text that lasts */
    bool unassembled;    /* the line is of such a file as `unread` has */
};

static void add_operations(Assembly *assembly, X300Indexer *indexer) {
    const Gage *gage = assembly->gage;
    for (size_t i = 0; i < gage->choices.count; i++) {
        const GageChoice *choice = &gage->choices.items[i];
        IndexName *name = index_intern(indexer->index, &indexer->operations,
                                       span_of(choice->mnemonic), INDEX_INSTRUCTION);
        if (name->detail == NULL) {
            name->place = choice->format->place;
            name->detail = misfit_list_forms(assembly->arena, gage, name->text);
        }
    }
    for (size_t i = 0; i < assembly->directives.capacity; i++) {
        const TableEntry *entry = &assembly->directives.entries[i];
        const Span text = {entry->name, entry->length};
        if (text.text != NULL && table_find(&indexer->operations, text) == NULL) {
            index_intern(indexer->index, &indexer->operations, text, INDEX_DIRECTIVE)->meaning =
                ((const Directive *)entry->value)->name;
        }
    }
}

static void add_operands(const Assembly *assembly, X300Indexer *indexer) {
    const Table *reserved = &assembly->gage->reserved;
    for (size_t i = 0; i < reserved->capacity; i++) {
        const Span text = {reserved->entries[i].name, reserved->entries[i].length};
        const GageGroup *group = reserved->entries[i].value;
        if (text.text != NULL) {
            index_intern(indexer->index, &indexer->operands, text, INDEX_OPERAND)->detail =
                arena_printf(assembly->arena, "%" PRId64 ", among %s",
                             gage_member(group, text)->value, group->name);
        }
    }
}

void x300_indexer_start(Assembly *assembly) {
    Index *index = assembly->options->index;
    if (index == NULL) {
        return;
    }
    const Table empty = table_make(index->arena);
    X300Indexer *indexer = assembly->indexer = ARENA_NEW(index->arena, X300Indexer);
    *indexer = (X300Indexer){index, empty, empty, empty, empty, .parameters = empty};
    index->word_bits = assembly->object->word_bits;
    index->comment = assembly->gage->comment;
    add_operations(assembly, indexer);
    add_operands(assembly, indexer);
}

static void mention(const Assembly *assembly, IndexName *name, Span text, bool defines) {
    const X300Indexer *indexer = assembly->indexer;
    index_mention(
        indexer->index, name,
        place_columns(indexer->place, (size_t)(text.text - assembly->place.text), text.length),
        defines);
}

static Span key_of(Assembly *assembly, Span text) {
    const Symbol *scope = assembly->scope;
    assembly->scope = assembly->indexer->scope;
    const Span key = names_key(assembly, text);
    assembly->scope = scope;
    return key;
}

static IndexName *find_parameter(Assembly *assembly, Span text) {
    const X300Indexer *indexer = assembly->indexer;
    return indexer->macro == NULL
               ? NULL
               : table_find(&indexer->parameters, x300_assembly_fold(assembly, text));
}

/* A local name's key has its scope's in front, and its text has not. */
static IndexName *symbol_name(Assembly *assembly, Span text) {
    X300Indexer *indexer = assembly->indexer;
    const Span key = key_of(assembly, text);
    const size_t known = indexer->symbols.count;
    IndexName *name = index_intern(indexer->index, &indexer->symbols, key, INDEX_LABEL);
    if (indexer->symbols.count > known && key.length > text.length) {
        name->text += key.length - text.length;
        name->owner = table_find(&indexer->symbols, span_of(indexer->scope->name));
    }
    return name;
}

static void read_name(Assembly *assembly, const GageMnemonic *mnemonic, Span text, bool defines) {
    IndexName *name = find_parameter(assembly, text);
    const Symbol *symbol = symbols_find(&assembly->symbols, key_of(assembly, text));
    const bool defined = symbol != NULL && symbol->defined;
    if (name == NULL && form_words_has(assembly, mnemonic, text, defined)) {
        name = index_intern(assembly->indexer->index, &assembly->indexer->operands,
                            x300_assembly_fold(assembly, text), INDEX_OPERAND);
    } else if (name == NULL && !defined) {
        name = table_find(&assembly->indexer->operands, x300_assembly_fold(assembly, text));
    }
    mention(assembly, name != NULL ? name : symbol_name(assembly, text), text, defines);
}

/* Within quotes, only a parameter after a backslash counts. */
static void read_escapes(Assembly *assembly, Span text) {
    for (size_t i = 0; i + 1 < text.length; i++) {
        const Span rest = span_slice(text, i + 1, SIZE_MAX);
        const Span word =
            span_slice(rest, 0, text.text[i] == '\\' ? words_name(assembly->gage, rest) : 0);
        IndexName *parameter = word.length == 0 ? NULL : find_parameter(assembly, word);
        if (parameter != NULL) {
            mention(assembly, parameter, word, false);
        }
    }
}

static void read_operands(Assembly *assembly, const GageMnemonic *mnemonic, Span rest,
                          bool defines) {
    const Gage *gage = assembly->gage;
    for (bool after_term = false; rest.length > 0;) {
        const GageOperator *sign =
            after_term ? words_operator(gage, rest) : words_unary(gage, rest);
        const size_t length = sign != NULL ? strlen(sign->text) : words_term(gage, rest);
        const Span term = span_slice(rest, 0, MAXIMUM(length, 1));
        if (sign == NULL && words_name(gage, term) == term.length) {
            read_name(assembly, mnemonic, term, defines);
        } else {
            read_escapes(assembly, term);
        }
        if (!ascii_is_blank(term.text[0])) {
            after_term = sign == NULL && (length > 0 || term.text[0] == ')');
        }
        rest = span_slice(rest, term.length, SIZE_MAX);
    }
}

static void read_label(Assembly *assembly, Span label, bool of_data) {
    X300Indexer *indexer = assembly->indexer;
    IndexName *parameter = find_parameter(assembly, label);
    if (parameter != NULL) {
        mention(assembly, parameter, label, false);
    } else if (label.length > 0 && words_name(assembly->gage, label) == label.length) {
        const Symbol *symbol = symbols_find(&assembly->symbols, key_of(assembly, label));
        IndexName *name = symbol_name(assembly, label);
        name->of_data = of_data;
        mention(assembly, name, label, true);
        if (symbol != NULL && (symbol->flags & SYMBOL_FLAG_LABEL) != 0 && indexer->macro == NULL &&
            label.text[0] != assembly->gage->local && !x300_assembly_is_hidden(symbol) &&
            !conditions_skipping(&assembly->conditions)) {
            indexer->scope = symbol;
        }
    } else {
        read_escapes(assembly, label);
    }
}

static void add_parameters(Assembly *assembly, Span list) {
    X300Indexer *indexer = assembly->indexer;
    for (Span text; list.length > 0 && words_next_operand(assembly->gage, &list, &text);) {
        const Span word = span_slice(text, 0, words_name(assembly->gage, text));
        if (word.length > 0 && indexer->macro != NULL) {
            IndexName *name = index_intern(indexer->index, &indexer->parameters,
                                           x300_assembly_fold(assembly, word), INDEX_PARAMETER);
            name->owner = indexer->macro;
            mention(assembly, name, word, true);
            read_operands(assembly, NULL, span_slice(text, word.length, SIZE_MAX), false);
        }
    }
}

static void define_macro(Assembly *assembly, Span label, Span operands) {
    X300Indexer *indexer = assembly->indexer;
    if (label.length == 0) {
        label = span_slice(operands, 0, words_name(assembly->gage, operands));
        operands = span_trim(span_slice(operands, label.length, SIZE_MAX));
    }
    if (indexer->macro == NULL && label.length > 0) {
        const Span key = x300_assembly_fold(assembly, label);
        IndexName *name = table_find(&indexer->operations, key);
        if (name == NULL || name->kind != INDEX_MACRO) {
            name = index_add(indexer->index, key, INDEX_MACRO);
            table_set(&indexer->operations, span_of(name->text), name);
        }
        name->detail =
            arena_printf(assembly->arena, "%.*s %.*s", SPAN_PRINTF(label), SPAN_PRINTF(operands));
        mention(assembly, name, label, true);
        indexer->macro = name;
        indexer->parameters = table_make(indexer->index->arena);
    }
    add_parameters(assembly, operands);
}

static void follow_nesting(X300Indexer *indexer, MacroRole role) {
    if (indexer->macro != NULL && role == MACRO_ROLE_OPENS) {
        indexer->nesting++;
    } else if (indexer->macro != NULL && role == MACRO_ROLE_CLOSES && --indexer->nesting == 0) {
        indexer->macro->last_line = indexer->place.number;
        indexer->macro = NULL;
    }
}

/* NULL if there is none, or it is no name. */
static const IndexName *read_operation(Assembly *assembly, Span text) {
    X300Indexer *indexer = assembly->indexer;
    const Span key = x300_assembly_fold(assembly, text);
    IndexName *name = table_find(&indexer->parameters, indexer->macro == NULL ? span_of("") : key);
    name = name != NULL ? name : table_find(&indexer->operations, key);
    if (name == NULL && text.length > 0 && words_name(assembly->gage, text) == text.length) {
        name = index_intern(indexer->index, &indexer->operations, key, INDEX_MACRO);
    }
    if (name != NULL) {
        mention(assembly, name, text, false);
    }
    return name;
}

static bool takes_no_names(const Directive *directive) {
    static const char *const names[] = {"INCLUDE", "CPU", "ASECT", "RSECT", "IGNORE"};
    bool found = (directive->flags & DIRECTIVE_WHOLE_LINE) != 0;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        found |= strcmp(directive->name, names[i]) == 0;
    }
    return found;
}

static bool makes_data(Span meaning) {
    return span_equals(span_slice(meaning, 0, strlen("DATA")), "DATA") ||
           span_equals(meaning, "TEXT") || span_equals(meaning, "RES") ||
           span_equals(meaning, "FILL") || span_equals(meaning, "INCBIN");
}

static void read_statement(Assembly *assembly);

static void read_unassembled(Assembly *assembly, const Source *source) {
    X300Indexer *indexer = assembly->indexer;
    const X300Indexer outer = *indexer;
    const Statement statement = assembly->statement;
    const Place place = assembly->place;
    indexer->macro = NULL;
    indexer->nesting = 0;
    indexer->unassembled = true;
    for (size_t i = 0; i < source->lines.count; i++) {
        indexer->place = assembly->place = source_place(source, i);
        x300_layout_split(assembly, source_line_span(&source->lines.items[i]));
        read_statement(assembly);
    }
    indexer->macro = outer.macro;
    indexer->parameters = outer.parameters;
    indexer->nesting = outer.nesting;
    indexer->scope = outer.scope;
    indexer->place = outer.place;
    indexer->unassembled = outer.unassembled;
    assembly->statement = statement;
    assembly->place = place;
}

/* Other settings would obey this INCLUDE, so its file has mentions too. It may well be missing. */
static void follow_inclusion(Assembly *assembly, Span operand) {
    X300Indexer *indexer = assembly->indexer;
    const bool muted = assembly->diag->muted;
    const size_t failures = assembly->failures;
    assembly->diag->muted = true;
    const char *found = x300_lines_find_file(assembly, operand);
    const char *path = found == NULL ? NULL : path_resolve(assembly->arena, NULL, found);
    if (path != NULL && table_find(&indexer->unread, span_of(path)) == NULL &&
        indexer->unread.count < UNREAD_FILE_LIMIT) {
        Source *source = ARENA_NEW(assembly->arena, Source);
        table_set(&indexer->unread, span_of(path), source);
        if (source_read_for(source, &assembly->job->common, path)) {
            source_drop_sequence_numbers(source, assembly->arena);
            read_unassembled(assembly, source);
        }
    }
    assembly->failures = failures;
    assembly->diag->muted = muted;
}

static void read_statement(Assembly *assembly) {
    const Gage *gage = assembly->gage;
    const Statement statement = assembly->statement;
    const IndexName *operation = read_operation(assembly, statement.operation);
    const Span key = span_of(operation == NULL ? "" : operation->text);
    const Directive *directive = operation != NULL && operation->kind == INDEX_DIRECTIVE
                                     ? x300_directives_find(assembly, key)
                                     : NULL;
    const Span meaning = span_of(directive == NULL ? "" : directive->name);
    const MacroRole role = directive == NULL ? MACRO_ROLE_NONE : directive->role;
    Span operands = statement.operands;
    if (gage_has(gage, GAGE_REMARKS)) {
        operands.length = words_before(gage, operands, " \t", true);
    }
    if (span_equals(meaning, "MACRO")) {
        define_macro(assembly, statement.label, operands);
    } else {
        read_label(assembly, statement.label, makes_data(meaning));
        if (role == MACRO_ROLE_LOCAL) {
            add_parameters(assembly, operands);
        } else if (directive != NULL && takes_no_names(directive)) {
            read_escapes(assembly, operands);
        } else {
            read_operands(assembly, table_find(&gage->mnemonics, key), operands,
                          span_equals(meaning, "EXTRN") || span_equals(meaning, "WXTRN"));
        }
    }
    read_operands(assembly, NULL, statement.extension, false);
    follow_nesting(assembly->indexer, role);
    if (span_equals(meaning, "INCLUDE") &&
        (assembly->indexer->unassembled || assembly->indexer->macro != NULL ||
         conditions_skipping(&assembly->conditions))) {
        follow_inclusion(assembly, operands);
    }
}

/* Of generated lines, those that only steer the expansion are left out. */
void x300_indexer_statement(Assembly *assembly) {
    X300Indexer *indexer = assembly->indexer;
    const Directive *directive =
        x300_directives_find(assembly, x300_assembly_fold(assembly, assembly->statement.operation));
    const bool steers = conditions_skipping(&assembly->conditions) ||
                        assembly->macros.open != NULL ||
                        (directive != NULL && (directive->flags & DIRECTIVE_CONDITIONAL) != 0);
    if (!assembly->generated || !steers) {
        index_start_line(indexer->index, assembly->place, assembly->generated);
    }
    if (!assembly->generated && assembly->place.number > 0) {
        indexer->place = assembly->place;
        indexer->place.text =
            arena_copy(assembly->arena, assembly->place.text, strlen(assembly->place.text));
        read_statement(assembly);
    }
}

void x300_indexer_include(const Assembly *assembly, const char *path) {
    if (assembly->indexer != NULL && !assembly->generated) {
        const Span text = words_unquoted(assembly->gage, assembly->statement.operands);
        IndexName *name = index_add(assembly->indexer->index, text, INDEX_FILE);
        name->place = place_in_file(arena_copy(assembly->arena, path, strlen(path)), PLACE_LINE, 1);
        mention(assembly, name, text, false);
    }
}

void x300_indexer_word(const Assembly *assembly, uint32_t location, uint64_t word) {
    index_word(assembly->indexer->index, location, word);
}

static const char *describe_value(const Assembly *assembly, const Symbol *symbol) {
    const Value *value = &symbol->value;
    const Base *base = value_is_address(value) ? assembly->bases.items[value->terms[0].base] : NULL;
    if ((symbol->flags & SYMBOL_FLAG_ALIAS) != 0) {
        return assembly->aliases.items[value->number];
    }
    if (value_is_absolute(value)) {
        return arena_printf(assembly->arena, "%" PRId64 " (hexadecimal %" PRIX64 ")", value->number,
                            (uint64_t)value->number &
                                (value->number < 0 ? UINT32_MAX : UINT64_MAX));
    }
    return base == NULL || base->external
               ? "known when it is linked"
               : arena_printf(assembly->arena, "hexadecimal %04" PRIX64 " in %s",
                              (uint64_t)value->number,
                              base->name[0] == '\0' ? "its section" : base->name);
}

void x300_indexer_finish(const Assembly *assembly) {
    X300Indexer *indexer = assembly->indexer;
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        const Symbol *symbol = assembly->symbols.all.items[i];
        if (!symbol->defined || (x300_assembly_is_hidden(symbol) &&
                                 table_find(&indexer->symbols, span_of(symbol->name)) == NULL)) {
            continue;
        }
        IndexName *name =
            index_intern(indexer->index, &indexer->symbols, span_of(symbol->name), INDEX_LABEL);
        name->kind = (symbol->flags & SYMBOL_FLAG_EXTERNAL) != 0   ? INDEX_EXTERNAL
                     : (symbol->flags & SYMBOL_FLAG_LABEL) != 0    ? INDEX_LABEL
                     : (symbol->flags & SYMBOL_FLAG_VARIABLE) != 0 ? INDEX_VARIABLE
                                                                   : INDEX_CONSTANT;
        name->exported = (symbol->flags & SYMBOL_FLAG_ENTRY) != 0;
        name->detail = describe_value(assembly, symbol);
        if (name->place.file == NULL && symbol->place.number > 0) {
            name->place = place_in_file(symbol->place.file, PLACE_LINE, symbol->place.number);
        }
    }
}
