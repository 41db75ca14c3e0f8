#include "lib/tool/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_ENDING = 200,
};

int folder_make(const char *path) {
    const int error = mkdir(path, 0777) == 0 ? 0 : errno;
    return error != 0 && file_is_directory(path) ? 0 : error == EEXIST ? ENOTDIR : error;
}

static uint64_t highest_number(Arena *arena, const char *folder, const char *prefix) {
    uint64_t highest = 0;
    Paths paths = {0};
    file_list(arena, folder, &paths);
    for (size_t i = 0; i < paths.count; i++) {
        const char *name = path_base_name(paths.items[i]);
        uint64_t number = 0;
        if (strncmp(name, prefix, strlen(prefix)) == 0) {
            name += strlen(prefix);
            span_to_number((Span){name, strspn(name, "0123456789")}, 10, UINT32_MAX, &number);
        }
        highest = MAXIMUM(highest, number);
    }
    return highest;
}

static void flush_folder(const char *folder) {
    const int descriptor = open(folder, O_RDONLY);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

/* A link never replaces a file. Where there are no links, a look and a rename must do. */
static int move_in(Arena *arena, const char *folder, const char *prefix, const char *ending,
                   const char *from, const char **added) {
    for (uint64_t number = highest_number(arena, folder, prefix) + 1;; number++) {
        *added = arena_printf(arena, "%s/%s%06" PRIu64 ".%.*s", folder, prefix, number,
                              LONGEST_ENDING, ending);
        const bool linked = link(from, *added) == 0;
        if (!linked && (errno == EEXIST || access(*added, F_OK) == 0)) {
            continue;
        }
        const int error = (linked ? unlink(from) : rename(from, *added)) == 0 ? 0 : errno;
        flush_folder(folder);
        return error;
    }
}

int folder_move_in(Arena *arena, const char *folder, const char *prefix, const char *ending,
                   const char *from) {
    const char *added = NULL;
    return move_in(arena, folder, prefix, ending, from, &added);
}

int folder_add(Arena *arena, const char *folder, const char *prefix, const char *ending,
               Span contents, const char **added) {
    const char *temporary = NULL;
    const char *path = NULL;
    const int descriptor = file_open_temporary(arena, folder, &temporary);
    if (descriptor < 0) {
        return errno;
    }
    int error = file_write_descriptor(descriptor, contents);
    error = error == 0 && fsync(descriptor) != 0 ? errno : error;
    error = close(descriptor) != 0 && error == 0 ? errno : error;
    error = error == 0 ? move_in(arena, folder, prefix, ending, temporary, &path) : error;
    if (error != 0) {
        unlink(temporary);
    } else if (added != NULL) {
        *added = path;
    }
    return error;
}

int folder_remove(const char *path) {
    return unlink(path) == 0 ? 0 : errno;
}

bool folder_stamp(const char *path, FileStamp *stamp) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    *stamp = (FileStamp){status.st_ino, (uint64_t)status.st_size,
                         (uint64_t)status.st_mtim.tv_sec * 1000000000 +
                             (uint64_t)status.st_mtim.tv_nsec};
    return true;
}

bool folder_is_unchanged(const char *path, const FileStamp *stamp) {
    FileStamp now;
    return folder_stamp(path, &now) && memcmp(&now, stamp, sizeof now) == 0;
}
