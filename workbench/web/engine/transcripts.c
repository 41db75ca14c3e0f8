#include "workbench/web/engine/transcripts.h"

enum {
    KEPT_SIZE = 1024 * 1024, /* at least; it is cut down to this from twice as much */
};

typedef struct Ending {
    uint64_t shown;
    size_t size;
} Ending;

typedef struct Transcript {
    const char *name;
    Buffer text;
    VECTOR(Ending) endings; /* of each piece of the text */
    size_t sent;
    bool afresh; /* the page has more than there is */
} Transcript;

struct Transcripts {
    Arena *arena;
    VECTOR(Transcript) each;
    size_t backlog;
};

Transcripts *transcripts_make(Arena *arena) {
    Transcripts *all = ARENA_NEW(arena, Transcripts);
    all->arena = arena;
    return all;
}

static bool is_of(const Transcript *transcript, const Unit *unit) {
    const size_t length = strlen(unit->machine->name);
    const char *rest = transcript->name + MINIMUM(length, strlen(transcript->name));
    return strncmp(transcript->name, unit->machine->name, length) == 0 &&
           (unit->name == NULL ? rest[0] == '\0'
                               : rest[0] == ' ' && strcmp(rest + 1, unit->name) == 0);
}

static Transcript *transcript_of(Transcripts *all, const Unit *unit) {
    for (size_t i = 0; i < all->each.count; i++) {
        if (is_of(&all->each.items[i], unit)) {
            return &all->each.items[i];
        }
    }
    VECTOR_PUSH(all->arena, &all->each,
                (Transcript){stage_unit_name(all->arena, unit), .text = buffer_make(all->arena)});
    return &VECTOR_LAST(&all->each);
}

void transcripts_add(Transcripts *all, const Unit *unit, Span text, uint64_t shown) {
    Transcript *transcript = transcript_of(all, unit);
    buffer_append(&transcript->text, text.text, text.length);
    VECTOR_PUSH(all->arena, &transcript->endings, (Ending){shown, transcript->text.size});
    all->backlog += text.length;
}

void transcripts_go_back(Transcripts *all, uint64_t shown) {
    for (size_t i = 0; i < all->each.count; i++) {
        Transcript *transcript = &all->each.items[i];
        while (transcript->endings.count > 0 && VECTOR_LAST(&transcript->endings).shown > shown) {
            transcript->endings.count--;
        }
        transcript->text.size =
            transcript->endings.count == 0 ? 0 : VECTOR_LAST(&transcript->endings).size;
        if (transcript->sent > transcript->text.size) {
            transcript->sent = 0;
            transcript->afresh = true;
        }
    }
}

size_t transcripts_backlog(const Transcripts *all) {
    return all->backlog;
}

static void drop_oldest(Transcript *transcript) {
    Ending *endings = transcript->endings.items;
    size_t gone = 0;
    while (endings[gone + 1].size + KEPT_SIZE <= transcript->text.size) {
        gone++;
    }
    const size_t bytes = endings[gone++].size;
    transcript->endings.count -= gone;
    for (size_t i = 0; i < transcript->endings.count; i++) {
        endings[i] = (Ending){endings[gone + i].shown, endings[gone + i].size - bytes};
    }
    transcript->text.size -= bytes;
    memmove(transcript->text.data, transcript->text.data + bytes, transcript->text.size);
}

json_t *transcripts_take(Transcripts *all, Stage *stage) {
    json_t *news = json_array();
    for (size_t i = 0; i < all->each.count; i++) {
        Transcript *transcript = &all->each.items[i];
        const Span text = span_slice(buffer_span(&transcript->text), transcript->sent, SIZE_MAX);
        if (text.length > 0 || transcript->afresh) {
            json_array_append_new(news, json_pack("{so so sb}", "unit",
                                                  stage_text(stage, transcript->name), "text",
                                                  member_make_text(&stage->scratch, text), "afresh",
                                                  transcript->afresh));
        }
        if (transcript->text.size > 2 * (size_t)KEPT_SIZE) {
            drop_oldest(transcript);
        }
        transcript->sent = transcript->text.size;
        transcript->afresh = false;
    }
    all->backlog = 0;
    return news;
}
