/* The files in a virtual machine's own folder, in the order in which they have come. */
#ifndef ISERE_SIM_HOST_INBOX_H
#define ISERE_SIM_HOST_INBOX_H

#include "lib/tool/folder.h"
#include "sim/core/contact.h"

typedef enum InboxState {
    INBOX_GROWING, /* until it is the same at two looks, and not empty */
    INBOX_WAITING,
    INBOX_IN_READER,
    INBOX_SPENT,
} InboxState;

typedef struct InboxFile {
    char name[FOLDER_NAME_SIZE];
    FileStamp stamp;
    InboxState state;
    char class[SPOOL_NAME_SIZE]; /* "" unless it is held */
    size_t reader;
} InboxFile;

typedef struct Inbox {
    Arena *arena;
    const char *folder;
    VECTOR(InboxFile) files;
} Inbox;

void inbox_look(Inbox *inbox, Arena *scratch);

/* Each gives NULL if there is none. */
InboxFile *inbox_first_waiting(const Inbox *inbox, const char *class);
InboxFile *inbox_in_reader(const Inbox *inbox, size_t reader);

const char *inbox_path(const Inbox *inbox, Arena *scratch, const InboxFile *file);

#endif
