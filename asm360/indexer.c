#include "asm360/indexer.h"

#include "asm360/mentions.h"
#include "lib/base/path.h"

struct S360Indexer {
    Mentions mentions;
};

S360Indexer *s360_indexer_new(Index *index) {
    S360Indexer *indexer = ARENA_NEW(index->arena, S360Indexer);
    indexer->mentions = mentions_make(index);
    index->word_bits = 8;
    return indexer;
}

void s360_indexer_step(const Assembly *assembly, const Step *step) {
    Mentions *mentions = &assembly->indexer->mentions;
    const Statement *statement = step->statement;
    const Place place = {.file = statement->details->file,
                         .text = statement_card(statement).image,
                         .number = statement->line};
    if (!step->generated || step->treatment != TREATMENT_LIST) {
        index_start_line(mentions->index, place, step->generated);
    }
    if (assembly->listed.in_macro && step->treatment != TREATMENT_LIST) {
        mentions_note_generated(mentions, program_origin(assembly->origins.program, step),
                                statement);
    }
}

void s360_indexer_text(const Assembly *assembly, uint32_t location, const uint8_t *bytes,
                       size_t size) {
    const uint32_t address = assembly->sections.current->origin + location;
    for (uint32_t i = 0; i < size; i++) {
        index_word(assembly->indexer->mentions.index, address + i, bytes[i]);
    }
}

static const char *describe_value(const Assembly *assembly, const Symbol *symbol) {
    const Base *base = sections_base_of(&assembly->sections, &symbol->value);
    const int32_t number = (int32_t)sections_address(&assembly->sections, &symbol->value);
    if (value_is_absolute(&symbol->value)) {
        return arena_printf(assembly->arena, "%d (X'%X')", number, (uint32_t)number);
    }
    if (base == NULL || sections_is_external(base)) {
        return "known when it is linked";
    }
    return arena_printf(assembly->arena, "X'%06X'%s%s, length %u", (uint32_t)number,
                        base->name[0] == '\0' ? "" : " in ", base->name, symbol->length);
}

static void describe_symbol(const Assembly *assembly, const Symbol *symbol, IndexName *name) {
    const Base *base = sections_base_of(&assembly->sections, &symbol->value);
    const bool of_dictionary = (symbol->flags & SYMBOL_FLAG_ESD) != 0 && base != NULL;
    if (of_dictionary) {
        name->kind = sections_is_external(base) ? INDEX_EXTERNAL : INDEX_SECTION;
    } else {
        name->kind = value_is_absolute(&symbol->value) ? INDEX_CONSTANT : INDEX_LABEL;
    }
    name->common = of_dictionary && (base->kind == BASE_COMMON || base->pseudo_alignment != 0);
    name->exported = of_dictionary ? base->kind == BASE_CONTROL || name->common
                                   : (symbol->flags & SYMBOL_FLAG_ENTRY) != 0;
    name->place = name->place.file == NULL ? symbol->place : name->place;
    if ((symbol->flags & (SYMBOL_FLAG_IN_ERROR | SYMBOL_FLAG_PENDING)) == 0) {
        name->detail = describe_value(assembly, symbol);
    }
}

static void add_operations(Mentions *mentions) {
    Instructions all = {0};
    operations_make(mentions->index->arena, &all);
    for (size_t i = 1; i < all.count; i++) {
        const Operation *operation = all.items[i];
        const bool machine = operation->kind == OPERATION_MACHINE;
        IndexName *name =
            index_intern(mentions->index, &mentions->operations, span_of(operation->name),
                         machine ? INDEX_INSTRUCTION : INDEX_DIRECTIVE);
        if (machine) {
            name->detail = arena_printf(mentions->index->arena, "%s %s", operation->name,
                                        instruction_syntax(operation->mnemonic));
        }
        if (operation->yields) {
            table_set(&mentions->yielding, span_of(operation->name), name);
        }
    }
}

/* Those that the source does not name are left unread, and may not be macros at all. */
static void add_members(Mentions *mentions, const Library *library) {
    const Table *members = &library->members;
    for (size_t i = 0; i < members->capacity; i++) {
        const Span text = {members->entries[i].name, members->entries[i].length};
        const Member *member = members->entries[i].value;
        if (text.text != NULL && statement_is_symbol(text) &&
            table_find(&mentions->operations, text) == NULL &&
            table_find(&mentions->members, text) == NULL) {
            IndexName *name = index_add(mentions->index, text, INDEX_MACRO);
            name->place = place_in_file(member->path, PLACE_LINE, member->first + 1);
            name->detail = path_base_name(member->path);
        }
    }
}

void s360_indexer_finish(const Assembly *assembly, Library *library, const Source *source) {
    Mentions *mentions = &assembly->indexer->mentions;
    const bool muted = assembly->diag->muted;
    assembly->diag->muted = true;
    add_operations(mentions);
    mentions_read(mentions, library, source);
    add_members(mentions, library);
    assembly->diag->muted = muted;
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        const Symbol *symbol = assembly->symbols.all.items[i];
        if (symbol->defined) {
            describe_symbol(assembly, symbol,
                            index_intern(mentions->index, &mentions->symbols, span_of(symbol->name),
                                         INDEX_LABEL));
        }
    }
}
