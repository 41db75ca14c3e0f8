#include "workbench/protocol/member.h"

#include "lib/text/latin1.h"
#include "lib/text/unicode.h"

json_t *member_find(const json_t *object, const char *path) {
    const size_t length = strcspn(path, ".");
    json_t *value = json_object_getn(object, path, length);
    return path[length] == '\0' ? value : member_find(value, path + length + 1);
}

bool member_span(const json_t *object, const char *path, Span *text) {
    const json_t *value = member_find(object, path);
    if (json_is_string(value)) {
        *text = (Span){json_string_value(value), json_string_length(value)};
    }
    return json_is_string(value);
}

const char *member_text(const json_t *object, const char *path, const char *fallback) {
    Span text;
    return member_span(object, path, &text) && strlen(text.text) == text.length ? text.text
                                                                                : fallback;
}

bool member_flag(const json_t *object, const char *path, bool fallback) {
    const json_t *value = member_find(object, path);
    return json_is_boolean(value) ? json_is_true(value) : fallback;
}

bool member_integer(const json_t *object, const char *path, int64_t least, int64_t most,
                    int64_t *number) {
    const json_t *value = member_find(object, path);
    const int64_t found = json_integer_value(value);
    if (!json_is_integer(value) || found < least || found > most) {
        return false;
    }
    *number = found;
    return true;
}

json_t *member_make_text(Arena *scratch, Span text) {
    Buffer utf8 = buffer_make(scratch);
    while (text.length > 0) {
        uint32_t code = 0;
        if (!unicode_take(&text, &code)) {
            code = (uint8_t)text.text[0];
            text = span_slice(text, 1, SIZE_MAX);
        }
        unicode_append(&utf8, code);
    }
    return json_stringn(buffer_text(&utf8), utf8.size);
}

json_t *member_make_latin1(Arena *scratch, Span text) {
    Buffer utf8 = buffer_make(scratch);
    latin1_to_utf8(&utf8, text);
    return member_make_text(scratch, buffer_span(&utf8));
}
