#include "lib/tool/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/sort.h"

enum {
    READ_SIZE = 64 * 1024,
    LINK_LIMIT = 40,
};

static int read_descriptor(int descriptor, Buffer *contents) {
    struct stat status;
    const off_t expected = fstat(descriptor, &status) == 0 ? status.st_size : 0;
    if (expected > FILE_SIZE_LIMIT) {
        const ssize_t count = read(descriptor, buffer_extend(contents, READ_SIZE), READ_SIZE);
        contents->size -= READ_SIZE - (size_t)MAXIMUM(count, 0);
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
        if (count < 0) {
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

int file_read_pieces(const char *path, bool (*take)(void *owner, Span piece), void *owner) {
    const int descriptor = path_is_standard(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (descriptor < 0) {
        return errno;
    }
    char piece[READ_SIZE];
    ssize_t count = 0;
    do {
        count = read(descriptor, piece, sizeof piece);
    } while (count > 0 && take(owner, (Span){piece, (size_t)count}));
    const int error = count < 0 ? errno : 0;
    close(descriptor);
    return error;
}

int file_read_at(int descriptor, uint64_t offset, uint8_t *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = pread(descriptor, bytes + done, size - done, (off_t)(offset + done));
        if (count <= 0) {
            return count < 0 ? errno : EIO;
        }
        done += (size_t)count;
    }
    return 0;
}

bool file_exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

bool file_is_directory(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool file_is_locked(const char *path) {
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK);
    const bool locked =
        descriptor >= 0 && flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (descriptor >= 0) {
        close(descriptor);
    }
    return locked;
}

int file_list(Arena *arena, const char *folder, Paths *paths) {
    DIR *entries = opendir(folder);
    if (entries == NULL) {
        return errno;
    }
    Buffer path = buffer_make(arena);
    buffer_printf(&path, "%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
    const size_t prefix = path.size;
    VECTOR(Named) files = {0};
    /* cppcheck-suppress readdirCalled ; no other thread has this stream */
    for (const struct dirent *entry; errno = 0, (entry = readdir(entries)) != NULL;) {
        if (entry->d_name[0] != '.') {
            path.size = prefix;
            buffer_append_text(&path, entry->d_name);
            const char *copy = arena_copy(arena, buffer_text(&path), path.size);
            VECTOR_PUSH(arena, &files, (Named){copy + prefix, copy});
        }
    }
    const int error = errno;
    closedir(entries);
    sort_by_name(arena, files.items, files.count, NULL);
    for (size_t i = 0; i < files.count && error == 0; i++) {
        VECTOR_PUSH(arena, paths, files.items[i].owner);
    }
    return error;
}

bool file_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool is_same_inode(const struct stat *first, const struct stat *second) {
    return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

static bool is_open_as(const struct stat *status, int descriptor) {
    struct stat open_file;
    return fstat(descriptor, &open_file) == 0 && is_same_inode(&open_file, status);
}

/* To open such a name anew would lose its place in a file that the shell is appending to. */
static int descriptor_named(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        const size_t length = strlen(folders[i]);
        uint64_t number = 0;
        if (strncmp(path, folders[i], length) == 0 &&
            span_to_number(span_of(path + length), 10, INT_MAX, &number)) {
            return (int)number;
        }
    }
    return -1;
}

/* Unlike realpath, it follows a link whose target is missing. */
static int follow_links(Destination *destination) {
    char *path = destination->path;
    for (int links = 0; links < LINK_LIMIT; links++) {
        char target[PATH_MAX];
        destination->descriptor = descriptor_named(path);
        const ssize_t length =
            destination->descriptor >= 0 ? -1 : readlink(path, target, sizeof target);
        if (length <= 0) {
            return 0;
        }
        const size_t folder = target[0] == '/' ? 0 : (size_t)(path_base_name(path) - path);
        if (folder + (size_t)length >= PATH_MAX) {
            return ENAMETOOLONG;
        }
        memcpy(path + folder, target, (size_t)length);
        path[folder + (size_t)length] = '\0';
    }
    return ELOOP;
}

int file_find_destination(const char *path, Destination *destination) {
    struct stat status;
    const size_t size = strlen(path) + 1;
    *destination = (Destination){.descriptor = -1};
    if (size > PATH_MAX) {
        return ENAMETOOLONG;
    }
    memcpy(destination->path, path, size);
    const int error = path_is_standard(path) ? 0 : follow_links(destination);
    const bool exists = !path_is_standard(path) && stat(path, &status) == 0;
    if (path_is_standard(path) || (exists && is_open_as(&status, STDOUT_FILENO))) {
        destination->descriptor = STDOUT_FILENO;
    } else if (exists && is_open_as(&status, STDERR_FILENO)) {
        destination->descriptor = STDERR_FILENO;
    }
    destination->stream = destination->descriptor >= 0 ||
                          (exists && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
    return error;
}

/* Of the folder in which the file would be made. Gives its name there, or NULL. */
static const char *stat_folder(const char *path, Destination *destination, struct stat *status) {
    if (file_find_destination(path, destination) != 0) {
        return NULL;
    }
    char folder[PATH_MAX + 1];
    const char *name = path_base_name(destination->path);
    const size_t length = (size_t)(name - destination->path);
    memcpy(folder, destination->path, length);
    memcpy(folder + length, ".", sizeof ".");
    return stat(folder, status) == 0 ? name : NULL;
}

static bool would_be_same(const char *first, const char *second) {
    Destination destinations[2];
    struct stat folders[2];
    const char *one = stat_folder(first, &destinations[0], &folders[0]);
    const char *other = stat_folder(second, &destinations[1], &folders[1]);
    return one != NULL && other != NULL && strcmp(one, other) == 0 &&
           is_same_inode(&folders[0], &folders[1]);
}

bool file_same(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    if (path_is_standard(first) || path_is_standard(second)) {
        return false;
    }
    const bool exists = stat(first, &a) == 0;
    if (exists != (stat(second, &b) == 0)) {
        return false;
    }
    return exists ? S_ISREG(a.st_mode) && is_same_inode(&a, &b) : would_be_same(first, second);
}

bool file_lands_on(const char *output, const char *other) {
    struct stat status;
    return path_is_standard(output)
               ? !path_is_standard(other) && stat(other, &status) == 0 && S_ISREG(status.st_mode) &&
                     is_open_as(&status, STDOUT_FILENO)
               : file_same(output, other);
}
