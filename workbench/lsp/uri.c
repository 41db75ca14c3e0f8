#include "workbench/lsp/uri.h"

#include "lib/base/buffer.h"
#include "lib/base/path.h"

static bool take_prefix(Span *text, const char *prefix) {
    const bool found = span_equals_any_case(span_slice(*text, 0, strlen(prefix)), prefix);
    *text = span_slice(*text, found ? strlen(prefix) : 0, SIZE_MAX);
    return found;
}

const char *uri_to_path(Arena *arena, const char *uri) {
    Span rest = span_of(uri);
    Buffer path = buffer_make(arena);
    if (!take_prefix(&rest, "file://localhost/") && !take_prefix(&rest, "file:///") &&
        strncmp(uri, "file://", strlen("file://")) != 0) {
        take_prefix(&rest, "file:/");
    }
    for (size_t i = 0; i < rest.length; i++) {
        const Span digits = span_slice(rest, i + 1, 2);
        uint64_t code = 0;
        const bool escaped = rest.text[i] == '%' && digits.length == 2 &&
                             span_to_number(digits, 16, UINT8_MAX, &code) && code != 0;
        buffer_append_byte(&path, escaped ? (uint8_t)code : (uint8_t)rest.text[i]);
        i += escaped ? digits.length : 0;
    }
    return path_resolve(arena, "/", buffer_text(&path));
}

const char *uri_from_path(Arena *arena, const char *path) {
    Buffer uri = buffer_make(arena);
    buffer_append_text(&uri, "file://");
    for (; *path != '\0'; path++) {
        if (ascii_digit_value(*path) < 36 || strchr("/-._~", *path) != NULL) {
            buffer_append_byte(&uri, (uint8_t)*path);
        } else {
            buffer_printf(&uri, "%%%02X", (uint8_t)*path);
        }
    }
    return buffer_text(&uri);
}
