#include "lib/asm/index.h"

#define DIGEST_MULTIPLIER UINT64_C(0x100000001B3)

IndexName *index_add(Index *index, Span text, IndexKind kind) {
    IndexName *name = ARENA_NEW(index->arena, IndexName);
    *name = (IndexName){.text = arena_copy(index->arena, text.text, text.length), .kind = kind};
    VECTOR_PUSH(index->arena, &index->names, name);
    return name;
}

IndexName *index_intern(Index *index, Table *scope, Span text, IndexKind kind) {
    IndexName *name = table_find(scope, text);
    if (name == NULL) {
        name = index_add(index, text, kind);
        table_set(scope, (Span){name->text, text.length}, name);
    }
    return name;
}

void index_mention(Index *index, IndexName *name, Place place, bool defines) {
    if (defines && name->place.column == 0) {
        name->place = place;
    }
    VECTOR_PUSH(index->arena, &index->mentions, (IndexMention){name, place, defines, false});
}

void index_start_line(Index *index, Place place, bool generated) {
    place.text = generated ? arena_copy(index->arena, place.text, strlen(place.text)) : NULL;
    VECTOR_PUSH(
        index->arena, &index->lines,
        (IndexLine){.place = place, .generated = generated, .first_word = index->words.count});
}

void index_word(Index *index, uint32_t address, uint64_t word) {
    index->digest = ((index->digest + address + 1) * DIGEST_MULTIPLIER ^ word) * DIGEST_MULTIPLIER;
    if (index->lines.count == 0) {
        return;
    }
    IndexLine *line = &VECTOR_LAST(&index->lines);
    line->address = line->word_count == 0 ? address : line->address;
    if (line->word_count++ < INDEX_WORDS_KEPT) {
        VECTOR_PUSH(index->arena, &index->words, word);
    }
}
