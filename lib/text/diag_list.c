#include "lib/text/diag_list.h"

Diagnostics diag_list_start(DiagList *list, Arena *arena) {
    *list = (DiagList){.arena = arena};
    return diag_make(arena, diag_list_add, list);
}

static const char *keep(Arena *arena, const char *text) {
    return text == NULL ? NULL : arena_copy(arena, text, strlen(text));
}

void diag_list_add(void *list, const Diagnostic *diagnostic) {
    DiagList *kept = list;
    Diagnostic copy = *diagnostic;
    copy.text = keep(kept->arena, copy.text);
    copy.place.file = keep(kept->arena, copy.place.file);
    copy.place.text = keep(kept->arena, copy.place.text);
    VECTOR_PUSH(kept->arena, &kept->messages, copy);
}
