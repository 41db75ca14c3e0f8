#include "lib/text/input.h"

#include <errno.h>
#include <string.h>

#include "lib/text/latin1.h"
#include "lib/text/unicode.h"

bool input_read(Input *input, Arena *arena, Diagnostics *diag, const FileTable *files,
                const char *path) {
    Buffer contents = buffer_make(arena);
    return input_read_into(input, &contents, diag, files, path);
}

bool input_read_into(Input *input, Buffer *contents, Diagnostics *diag, const FileTable *files,
                     const char *path) {
    const int error = file_table_read(files, path, contents);
    *input = (Input){path, contents->data, contents->size, files->charset};
    if (error == EFBIG) {
        return diag_fail(diag, place_of_file(path), "the file is longer than the limit of %d MB",
                         FILE_SIZE_LIMIT >> 20);
    }
    if (error != 0) {
        return diag_fail(diag, place_of_file(path), "cannot read the file: %s", strerror(error));
    }
    return contents->size > 0 || diag_fail(diag, place_of_file(path), "the file is empty");
}

const char *input_find(Arena *arena, const FileTable *files, const char *folder, Span name) {
    Buffer composed = buffer_make(arena);
    Buffer apart = buffer_make(arena);
    if (folder != NULL) {
        buffer_printf(&composed, "%s/", folder);
        buffer_printf(&apart, "%s/", folder);
    }
    latin1_to_utf8(&composed, name);
    if (file_table_has(files, buffer_text(&composed))) {
        return buffer_text(&composed);
    }
    unicode_decompose(&apart, span_slice(buffer_span(&composed), apart.size, SIZE_MAX));
    return file_table_has(files, buffer_text(&apart)) ? buffer_text(&apart) : NULL;
}
