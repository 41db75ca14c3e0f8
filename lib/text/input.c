#include "lib/text/input.h"

#include <errno.h>
#include <string.h>

bool input_read(Input *input, Arena *arena, Diagnostics *diag, const FileTable *files,
                const char *path) {
    Buffer contents = buffer_make(arena);
    const int error = file_table_read(files, path, &contents);
    *input = (Input){path, contents.data, contents.size};
    if (error == EFBIG) {
        return diag_fail(diag, place_of_file(path), "the file is longer than the limit of %d MB",
                         FILE_SIZE_LIMIT >> 20);
    }
    if (error != 0) {
        return diag_fail(diag, place_of_file(path), "cannot read the file: %s", strerror(error));
    }
    return contents.size > 0 || diag_fail(diag, place_of_file(path), "the file is empty");
}
