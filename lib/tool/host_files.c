#include "lib/tool/host_files.h"

#include "lib/tool/file.h"
#include "lib/tool/shortage.h"

static int read_file(void *owner, const char *path, Buffer *contents) {
    (void)owner;
    shortage_note_input(path);
    return file_read(path, contents);
}

static FileKind kind_of(void *owner, const char *path) {
    (void)owner;
    return file_is_regular(path)     ? FILE_REGULAR
           : file_is_directory(path) ? FILE_FOLDER
           : file_exists(path)       ? FILE_STREAM
                                     : FILE_MISSING;
}

static int list_folder(void *owner, Arena *arena, const char *folder, Paths *paths) {
    (void)owner;
    return file_list(arena, folder, paths);
}

const FileTable host_files = {.read = read_file, .kind = kind_of, .list = list_folder};
