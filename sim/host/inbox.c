#include "sim/host/inbox.h"

#include "lib/base/table.h"

enum {
    FILE_LIMIT = 10000, /* the others wait unseen */
};

const char *inbox_path(const Inbox *inbox, Arena *scratch, const InboxFile *file) {
    return arena_printf(scratch, "%s/%s", inbox->folder, file->name);
}

/* One that has changed or gone is forgotten, unless a reader has it. */
static void review_known(Inbox *inbox, Arena *scratch, Table *known) {
    size_t kept = 0;
    for (size_t i = 0; i < inbox->files.count; i++) {
        InboxFile file = inbox->files.items[i];
        if (file.state == INBOX_IN_READER ||
            folder_is_unchanged(inbox_path(inbox, scratch, &file), &file.stamp)) {
            file.state =
                file.state == INBOX_GROWING && file.stamp.size > 0 ? INBOX_WAITING : file.state;
            inbox->files.items[kept++] = file;
            table_set(known, span_of(arena_printf(scratch, "%s", file.name)), inbox);
        }
    }
    inbox->files.count = kept;
}

void inbox_look(Inbox *inbox, Arena *scratch) {
    Table known = table_make(scratch);
    Paths paths = {0};
    review_known(inbox, scratch, &known);
    file_list(scratch, inbox->folder, &paths);
    for (size_t i = 0; i < paths.count && inbox->files.count < FILE_LIMIT; i++) {
        const Span name = span_of(path_base_name(paths.items[i]));
        InboxFile file = {.state = INBOX_GROWING};
        if (name.length < sizeof file.name && table_find(&known, name) == NULL &&
            folder_stamp(paths.items[i], &file.stamp)) {
            memcpy(file.name, name.text, name.length);
            VECTOR_PUSH(inbox->arena, &inbox->files, file);
        }
    }
}

InboxFile *inbox_first_waiting(const Inbox *inbox, const char *class) {
    for (size_t i = 0; i < inbox->files.count; i++) {
        InboxFile *file = &inbox->files.items[i];
        if (file->state == INBOX_WAITING && strcmp(file->class, class) == 0) {
            return file;
        }
    }
    return NULL;
}

InboxFile *inbox_in_reader(const Inbox *inbox, size_t reader) {
    for (size_t i = 0; i < inbox->files.count; i++) {
        InboxFile *file = &inbox->files.items[i];
        if (file->state == INBOX_IN_READER && file->reader == reader) {
            return file;
        }
    }
    return NULL;
}
