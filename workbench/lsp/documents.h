/* The texts that the editor has open. Each has an arena of its own, which closing it frees. */
#ifndef ISERE_WORKBENCH_LSP_DOCUMENTS_H
#define ISERE_WORKBENCH_LSP_DOCUMENTS_H

#include <jansson.h>

#include "workbench/launch/project.h"

typedef struct Document {
    Arena arena;
    const char *uri; /* as the editor spells it */
    const char *path;
    SourceLanguage language; /* as the editor has it */
    int64_t version;
    Buffer text; /* in UTF-8 */

    /* From the last time that it was assembled. Each is NULL before the first. */
    json_t *root;     /* the path of the source as a part of which that was done */
    json_t *read;     /* an object, with a member for the path of each file that was read */
    json_t *findings; /* from paths to arrays of messages */
    bool stale;
} Document;

typedef struct Documents {
    Arena *arena;
    VECTOR(Document *) open;
} Documents;

/* NULL if it is not open. */
Document *documents_find(const Documents *documents, const char *path);

/* It has no text yet, and must not be open. */
Document *documents_open(Documents *documents, const char *uri, const char *path);
void documents_close(Documents *documents, Document *document);

/* Applies one of the protocol's content changes. Fails, changing nothing, if that is malformed, or
 * the text would pass the limit of a file. */
bool documents_change(Document *document, const json_t *change);

/* Makes stale every document whose messages the file has a part in; with NULL, all. */
void documents_touch(const Documents *documents, const char *path);

#endif
