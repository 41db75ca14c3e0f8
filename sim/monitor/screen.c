#include "sim/monitor/screen.h"

#include <string.h>

enum {
    UNMATCHED_LIMIT = 64 * 1024,
};

static void drop_unmatched(Buffer *unmatched, size_t count) {
    unmatched->size -= count;
    memmove(unmatched->data, unmatched->data + count, unmatched->size);
}

static bool match(Screen *screen, size_t from) {
    Buffer *unmatched = &screen->unmatched;
    const size_t length = strlen(screen->expected);
    for (size_t end = MAXIMUM(from, length); end <= unmatched->size; end++) {
        if (memcmp(unmatched->data + end - length, screen->expected, length) == 0) {
            drop_unmatched(unmatched, end);
            screen->expected = NULL;
            return true;
        }
    }
    return false;
}

void screen_expect(Screen *screen, const char *text) {
    screen->expected = text;
    match(screen, 0);
}

static void write_text(Sink *sink, Span text) {
    Screen *screen = (Screen *)sink;
    Buffer *unmatched = &screen->unmatched;
    screen->shown += text.length;
    if (screen->host != NULL) {
        screen->host->print(screen->host->owner, text);
        if (unmatched->size > 2 * (size_t)UNMATCHED_LIMIT) {
            drop_unmatched(unmatched, unmatched->size - UNMATCHED_LIMIT);
        }
        buffer_append(unmatched, text.text, text.length);
    }
    const bool matched = screen->expected != NULL && match(screen, unmatched->size - text.length);
    if (screen->written != NULL) {
        screen->written(screen->owner, matched);
    }
}

void screen_start(Screen *screen, Arena *arena) {
    *screen = (Screen){.sink = {write_text, "-"}, .unmatched = buffer_make(arena)};
}
