#include "asmpdp8/indexer.h"

Pdp8Indexer *pdp8_indexer_new(Index *index) {
    if (index == NULL) {
        return NULL;
    }
    Pdp8Indexer *indexer = ARENA_NEW(index->arena, Pdp8Indexer);
    *indexer = (Pdp8Indexer){index, table_make(index->arena), table_make(index->arena), NULL,
                             index->mentions.count};
    index->word_bits = 12;
    return indexer;
}

void pdp8_indexer_line(const Assembly *assembly) {
    Pdp8Indexer *indexer = assembly->indexer;
    if (indexer->line != assembly->place.text) {
        indexer->line = assembly->place.text;
        index_start_line(indexer->index, assembly->place, assembly->generated);
    }
}

void pdp8_indexer_word(const Assembly *assembly, uint32_t word) {
    pdp8_indexer_line(assembly);
    index_word(assembly->indexer->index, assembly->field | assembly->location, word);
}

IndexName *pdp8_indexer_name(Assembly *assembly, Span written) {
    return index_intern(assembly->indexer->index, &assembly->indexer->symbols,
                        span_of(pdp8_assembly_symbol(assembly, written)->name), INDEX_LABEL);
}

void pdp8_indexer_symbol(Assembly *assembly, Span written, bool defines) {
    if (assembly->indexer != NULL) {
        index_mention(assembly->indexer->index, pdp8_indexer_name(assembly, written),
                      place_of_part(assembly->place, written), defines);
    }
}

void pdp8_indexer_operation(Assembly *assembly, Span written) {
    Pdp8Indexer *indexer = assembly->indexer;
    if (indexer == NULL || written.length == 0) {
        return;
    }
    const Symbol *symbol = pdp8_assembly_symbol(assembly, written);
    IndexName *name = symbol->defined && symbol->place.file == NULL
                          ? pdp8_indexer_name(assembly, written)
                          : index_intern(indexer->index, &indexer->operations,
                                         span_of(symbol->name), INDEX_INSTRUCTION);
    index_mention(indexer->index, name, place_of_part(assembly->place, written), false);
}

void pdp8_indexer_heading(const Assembly *assembly, Span written) {
    if (assembly->indexer != NULL) {
        Index *index = assembly->indexer->index;
        IndexName *name =
            index_add(index, span_of(arena_copy_upper(index->arena, written)), INDEX_DIRECTIVE);
        name->mark = '.';
        name->detail = arena_printf(index->arena, ".%s", name->text);
        index_mention(index, name, place_of_part(assembly->place, written), false);
    }
}

/* Whether something follows the label in its line, and that is no instruction. */
static bool labels_data(const IndexMention *label, const IndexMention *next) {
    const char *rest = label->place.text + label->place.column - 1 + label->place.width;
    rest += strspn(rest, ", \t");
    if (next != NULL && next->place.text == label->place.text &&
        next->place.text + next->place.column - 1 == rest) {
        return next->name->kind == INDEX_DIRECTIVE ||
               (next->name->kind == INDEX_LABEL && !next->defines);
    }
    return *rest != '\0' && *rest != '/';
}

/* A subroutine starts with a word of data too, and is known by its calls. */
static void mark_data(const Pdp8Indexer *indexer) {
    const IndexMention *mentions = indexer->index->mentions.items;
    const size_t count = indexer->index->mentions.count;
    for (size_t i = indexer->first; i < count; i++) {
        IndexName *name = table_find(&indexer->symbols, span_of(mentions[i].name->text));
        if (name == mentions[i].name && mentions[i].defines) {
            name->of_data = labels_data(&mentions[i], i + 1 < count ? &mentions[i + 1] : NULL);
        }
    }
    for (size_t i = indexer->first + 1; i < count; i++) {
        IndexName *name = table_find(&indexer->symbols, span_of(mentions[i].name->text));
        if (name != NULL && !mentions[i].defines &&
            strcmp(mentions[i - 1].name->text, "JMS") == 0) {
            name->of_data = false;
        }
    }
}

static void describe(Assembly *assembly, const Symbol *symbol, IndexName *name) {
    const uint32_t value = (uint32_t)symbol->value.number;
    name->place = name->place.file == NULL ? symbol->place : name->place;
    if ((symbol->flags & (SYMBOL_FLAG_PSEUDO | SYMBOL_FLAG_ADDRESS_MODE)) != 0) {
        name->kind = INDEX_DIRECTIVE;
    } else if ((symbol->flags & SYMBOL_FLAG_MACRO) != 0) {
        name->kind = INDEX_MACRO;
    } else if ((symbol->flags & SYMBOL_FLAG_LABEL) != 0) {
        name->detail = arena_printf(assembly->arena, "%05o", value);
    } else if (symbol->place.file == NULL) {
        name->kind = INDEX_INSTRUCTION;
        name->detail = arena_printf(assembly->arena, "%s = %04o", symbol->name, value);
    } else {
        name->kind = INDEX_CONSTANT;
        name->detail = arena_printf(assembly->arena, "%04o (%u)", value, value);
    }
}

void pdp8_indexer_finish(Assembly *assembly) {
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        const Symbol *symbol = assembly->symbols.all.items[i];
        if (symbol->defined) {
            describe(assembly, symbol, pdp8_indexer_name(assembly, span_of(symbol->name)));
        }
    }
    mark_data(assembly->indexer);
}
