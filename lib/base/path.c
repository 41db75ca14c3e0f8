#include "lib/base/path.h"

#include <string.h>

#include "lib/base/buffer.h"

bool path_is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *path_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

const char *path_extension(const char *path) {
    const char *name = path_base_name(path);
    const char *dot = strrchr(name, '.');
    return dot == NULL || dot == name ? "" : dot + 1;
}

const char *path_with_extension(Arena *arena, const char *path, const char *extension) {
    const size_t old = strlen(path_extension(path));
    const size_t stem = strlen(path) - (old == 0 ? 0 : old + 1);
    return arena_printf(arena, "%.*s.%s", (int)stem, path, extension);
}

const char *path_directory(Arena *arena, const char *path) {
    const size_t length = (size_t)(path_base_name(path) - path);
    return length == 0 ? "." : arena_copy(arena, path, length == 1 ? 1 : length - 1);
}

/* The path so far is empty or ends with a slash. */
static void append_names(Buffer *path, const char *names) {
    for (size_t length = 0; *names != '\0'; names += length + (names[length] == '/')) {
        length = strcspn(names, "/");
        const Span name = {names, length};
        size_t last = path->size - (path->size > 0);
        while (last > 0 && path->data[last - 1] != '/') {
            last--;
        }
        const Span before = span_slice(buffer_span(path), last, SIZE_MAX);
        if (span_equals(name, "..") && before.length > 0 && !span_equals(before, "../")) {
            path->size = MAXIMUM(last, (size_t)(path->data[0] == '/'));
        } else if (length > 0 && !span_equals(name, ".")) {
            buffer_append(path, names, length);
            buffer_append_byte(path, '/');
        }
    }
}

const char *path_resolve(Arena *arena, const char *folder, const char *path) {
    const char *start = path[0] == '/' || folder == NULL ? "" : folder;
    Buffer whole = buffer_make(arena);
    buffer_append_text(&whole, path[0] == '/' || start[0] == '/' ? "/" : "");
    append_names(&whole, start);
    append_names(&whole, path);
    whole.size -= whole.size > 1;
    return whole.size == 0 ? "." : buffer_text(&whole);
}
