#include "workbench/lsp/documents.h"

#include "workbench/lsp/text.h"
#include "workbench/protocol/member.h"

Document *documents_find(const Documents *documents, const char *path) {
    for (size_t i = 0; i < documents->open.count; i++) {
        if (strcmp(documents->open.items[i]->path, path) == 0) {
            return documents->open.items[i];
        }
    }
    return NULL;
}

Document *documents_open(Documents *documents, const char *uri, const char *path) {
    Arena arena = arena_make(documents->arena->exhausted);
    Document *document = ARENA_NEW(&arena, Document);
    document->arena = arena;
    document->uri = arena_copy(&document->arena, uri, strlen(uri));
    document->path = arena_copy(&document->arena, path, strlen(path));
    document->text = buffer_make(&document->arena);
    VECTOR_PUSH(documents->arena, &documents->open, document);
    return document;
}

void documents_close(Documents *documents, Document *document) {
    size_t kept = 0;
    for (size_t i = 0; i < documents->open.count; i++) {
        documents->open.items[kept] = documents->open.items[i];
        kept += documents->open.items[i] != document;
    }
    documents->open.count = kept;
    json_decref(document->root);
    json_decref(document->read);
    json_decref(document->findings);
    arena_release(&document->arena);
}

/* A position past the end of its line, or of the text, is that end. One just after the CR of a
 * CR LF is from an editor that shows the CR as a character. */
static bool find_offset(Span text, const json_t *position, size_t *offset) {
    int64_t line = 0;
    int64_t character = 0;
    if (!member_integer(position, "line", 0, INT64_MAX, &line) ||
        !member_integer(position, "character", 0, INT64_MAX, &character)) {
        return false;
    }
    const char *ends = text_has_line_feeds(text) ? "\n" : "\r";
    size_t start = 0;
    size_t end = strcspn(text.text, ends);
    for (;; line--) {
        while (end < text.length && text.text[end] == '\0') {
            end += 1 + strcspn(text.text + end + 1, ends);
        }
        if (line == 0 || end == text.length) {
            break;
        }
        start = end + 1;
        end = start + strcspn(text.text + start, ends);
    }
    const Span whole = span_slice(text, start, end - start);
    const uint32_t units = (uint32_t)MINIMUM(character, INT32_MAX);
    const bool past_return = whole.length > 0 && whole.text[whole.length - 1] == '\r' &&
                             units > 0 && text_offset(whole, units - 1) == whole.length;
    *offset = line > 0 ? text.length : start + text_offset(whole, units) - past_return;
    return true;
}

bool documents_change(Document *document, const json_t *change) {
    Buffer *buffer = &document->text;
    const Span old = {buffer_text(buffer), buffer->size};
    const json_t *range = member_find(change, "range");
    size_t start = 0;
    size_t end = old.length;
    Span text;
    if (!member_span(change, "text", &text) ||
        (range != NULL && !json_is_null(range) &&
         (!find_offset(old, member_find(range, "start"), &start) ||
          !find_offset(old, member_find(range, "end"), &end) || end < start))) {
        return false;
    }
    const size_t size = old.length - (end - start) + text.length;
    if (size > FILE_SIZE_LIMIT) {
        return false;
    }
    buffer_extend(buffer, size - MINIMUM(size, old.length));
    memmove(buffer->data + start + text.length, buffer->data + end, old.length - end);
    memcpy(buffer->data + start, text.text, text.length);
    buffer->size = size;
    return true;
}

void documents_touch(const Documents *documents, const char *path) {
    for (size_t i = 0; i < documents->open.count; i++) {
        Document *document = documents->open.items[i];
        document->stale |= path == NULL || strcmp(document->path, path) == 0 ||
                           json_object_get(document->read, path) != NULL;
    }
}
