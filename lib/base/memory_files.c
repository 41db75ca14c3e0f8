#include "lib/base/memory_files.h"

#include <errno.h>
#include <stdlib.h>

#include "lib/base/table.h"

typedef struct Node {
    FileKind kind;
    Buffer contents;
    VECTOR(const char *) names; /* of what a folder holds */
} Node;

struct MemoryFiles {
    FileTable table;
    Arena *arena;
    const FileTable *under;
    Table nodes; /* by key */
    Buffer key;
};

/* Up to the key's last slash. */
static Span folder_of(Span key) {
    while (key.text[--key.length] != '/') {
    }
    return key;
}

/* A slash and a name for each step, after a dot unless the path starts at the root. It is good
 * until the next call. */
static Span key_of(MemoryFiles *files, const char *path) {
    Buffer *key = &files->key;
    size_t depth = 0;
    key->size = 0;
    buffer_append_text(key, path[0] == '/' ? "" : ".");
    while (*path != '\0') {
        const Span step = {path, strcspn(path, "/")};
        const bool up = span_equals(step, "..");
        if (up && depth > 0) {
            key->size = folder_of(buffer_span(key)).length;
            depth--;
        } else if (step.length > 0 && !span_equals(step, ".")) {
            buffer_printf(key, "/%.*s", SPAN_PRINTF(step));
            depth += !up;
        }
        path += MAXIMUM(step.length, 1);
    }
    return buffer_span(key);
}

static const Node *find(MemoryFiles *files, const char *path) {
    return path[0] == '\0' ? NULL : table_find(&files->nodes, key_of(files, path));
}

static int read_file(void *owner, const char *path, Buffer *contents) {
    MemoryFiles *files = owner;
    const Node *node = find(files, path);
    if (node == NULL) {
        return files->under == NULL ? ENOENT : file_table_read(files->under, path, contents);
    }
    if (node->kind == FILE_FOLDER || node->contents.size > FILE_SIZE_LIMIT) {
        return node->kind == FILE_FOLDER ? EISDIR : EFBIG;
    }
    buffer_append(contents, node->contents.data, node->contents.size);
    return 0;
}

static FileKind kind_of(void *owner, const char *path) {
    MemoryFiles *files = owner;
    const Node *node = find(files, path);
    if (node == NULL) {
        return files->under == NULL ? FILE_MISSING : file_table_kind(files->under, path);
    }
    return node->kind;
}

static int compare_paths(const void *first, const void *second) {
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

static int list_folder(void *owner, Arena *arena, const char *folder, Paths *paths) {
    MemoryFiles *files = owner;
    const Node *node = find(files, folder);
    if (node == NULL) {
        return files->under == NULL ? ENOENT : file_table_list(files->under, arena, folder, paths);
    }
    if (node->kind != FILE_FOLDER) {
        return ENOTDIR;
    }
    Paths both = {0};
    if (files->under != NULL) {
        file_table_list(files->under, arena, folder, &both);
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (size_t i = 0; i < node->names.count; i++) {
        if (node->names.items[i][0] != '.') {
            VECTOR_PUSH(arena, &both,
                        arena_printf(arena, "%s%s%s", folder, slash, node->names.items[i]));
        }
    }
    if (both.count > 1) {
        qsort(both.items, both.count, sizeof *both.items, compare_paths);
    }
    for (size_t i = 0; i < both.count; i++) {
        if (i == 0 || strcmp(both.items[i - 1], both.items[i]) != 0) {
            VECTOR_PUSH(arena, paths, both.items[i]);
        }
    }
    return 0;
}

MemoryFiles *memory_files_make(Arena *arena, const FileTable *under) {
    MemoryFiles *files = ARENA_NEW(arena, MemoryFiles);
    *files = (MemoryFiles){
        .table = {files, read_file, kind_of, list_folder,
                  under == NULL ? CHARSET_UNKNOWN : under->charset},
        .arena = arena,
        .under = under,
        .nodes = table_make(arena),
        .key = buffer_make(arena),
    };
    return files;
}

/* Makes it if it is new, and the folders above it. */
static Node *reach(MemoryFiles *files, Span key) {
    Node *node = table_find(&files->nodes, key);
    if (node != NULL) {
        return node;
    }
    key.text = arena_copy(files->arena, key.text, key.length);
    node = ARENA_NEW(files->arena, Node);
    *node = (Node){.kind = FILE_FOLDER, .contents = buffer_make(files->arena)};
    table_set(&files->nodes, key, node);
    if (strchr(key.text, '/') != NULL) {
        const Span above = folder_of(key);
        Node *folder = reach(files, above);
        VECTOR_PUSH(files->arena, &folder->names, key.text + above.length + 1);
    }
    return node;
}

void memory_files_put(MemoryFiles *files, const char *path, Span contents) {
    Node *node = reach(files, key_of(files, path));
    node->kind = FILE_REGULAR;
    node->contents.size = 0;
    buffer_append(&node->contents, contents.text, contents.length);
}

const FileTable *memory_files_table(MemoryFiles *files) {
    return &files->table;
}
