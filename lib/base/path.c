#include "lib/base/path.h"

#include <string.h>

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
