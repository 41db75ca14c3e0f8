#include "lib/tool/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_SIZE = 64 * 1024,
    TEMPORARY_NAME_TRIES = 100,
};

static int read_descriptor(int descriptor, Buffer *contents) {
    struct stat status;
    const off_t expected = fstat(descriptor, &status) == 0 ? status.st_size : 0;
    if (expected > FILE_SIZE_LIMIT) {
        return EFBIG;
    }
    buffer_grow(contents, (size_t)expected);
    for (;;) {
        const size_t room = contents->capacity - contents->size - 1;
        const size_t size = room > 0 ? room : READ_SIZE;
        const ssize_t count = read(descriptor, buffer_extend(contents, size), size);
        contents->size -= size - (size_t)MAXIMUM(count, 0);
        if (count == 0) {
            return 0;
        }
        if (count < 0 && errno != EINTR) {
            return errno;
        }
        if (contents->size > FILE_SIZE_LIMIT) {
            return EFBIG;
        }
    }
}

int file_read(const char *path, Buffer *contents) {
    if (path_is_standard(path)) {
        return read_descriptor(STDIN_FILENO, contents);
    }
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0) {
        return errno;
    }
    const int error = read_descriptor(descriptor, contents);
    close(descriptor);
    return error;
}

int file_write_descriptor(int descriptor, Span contents) {
    while (contents.length > 0) {
        const ssize_t count = write(descriptor, contents.text, contents.length);
        if (count < 0 && errno != EINTR) {
            return errno;
        }
        contents = span_slice(contents, (size_t)MAXIMUM(count, 0), contents.length);
    }
    return 0;
}

static int write_and_close(int descriptor, Span contents) {
    const int error = file_write_descriptor(descriptor, contents);
    return close(descriptor) != 0 && error == 0 ? errno : error;
}

int file_open_temporary(Arena *arena, const char *folder, const char **path) {
    for (int i = 0;; i++) {
        *path = arena_printf(arena, "%s/.isere-%ld-%d", folder, (long)getpid(), i);
        const int descriptor = open(*path, O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (descriptor >= 0 || errno != EEXIST || i == TEMPORARY_NAME_TRIES) {
            return descriptor;
        }
    }
}

/* `old` describes the file that is replaced, if there is one. */
static int replace(Arena *arena, const char *path, const struct stat *old, Span contents) {
    const char *temporary = NULL;
    const int descriptor = file_open_temporary(arena, path_directory(arena, path), &temporary);
    if (descriptor < 0) {
        return errno;
    }
    if (old != NULL) {
        fchmod(descriptor, old->st_mode & 0777);
    }
    int error = write_and_close(descriptor, contents);
    if (error == 0 && rename(temporary, path) != 0) {
        error = errno;
    }
    if (error != 0) {
        unlink(temporary);
    }
    return error;
}

static bool is_open_as(const struct stat *status, int descriptor) {
    struct stat open_file;
    return fstat(descriptor, &open_file) == 0 && open_file.st_dev == status->st_dev &&
           open_file.st_ino == status->st_ino;
}

int file_write(Arena *arena, const char *path, Span contents) {
    if (path_is_standard(path)) {
        return file_write_descriptor(STDOUT_FILENO, contents);
    }
    struct stat status;
    if (stat(path, &status) != 0) {
        return replace(arena, path, NULL, contents);
    }
    /* /dev/stdout may lead to a file that the shell is appending to. */
    if (is_open_as(&status, STDOUT_FILENO)) {
        return file_write_descriptor(STDOUT_FILENO, contents);
    }
    if (!S_ISREG(status.st_mode)) {
        const int descriptor = open(path, O_WRONLY);
        return descriptor < 0 ? errno : write_and_close(descriptor, contents);
    }
    char resolved[PATH_MAX];
    if (access(path, W_OK) != 0 || realpath(path, resolved) == NULL) {
        return errno;
    }
    return replace(arena, resolved, &status, contents);
}

bool file_exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

bool file_is_directory(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool file_is_blank(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? S_ISREG(status.st_mode) && status.st_size == 0
                                    : errno == ENOENT;
}

int file_list(Arena *arena, const char *folder, Paths *paths) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0) {
        return errno;
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.') {
            VECTOR_PUSH(arena, paths,
                        arena_printf(arena, "%s%s%s", folder, slash, entries[i]->d_name));
        }
        free(entries[i]);
    }
    free(entries);
    return 0;
}

bool file_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool file_same(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    return !path_is_standard(first) && !path_is_standard(second) && stat(first, &a) == 0 &&
           stat(second, &b) == 0 && S_ISREG(a.st_mode) && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}
