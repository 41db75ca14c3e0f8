/* The writing half of file.h. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/tool/file.h"

enum {
    COPY_SIZE = 64 * 1024,
    TEMPORARY_NAME_TRIES = 100,
    MODE_BITS = 07777,
};

int file_write_descriptor(int descriptor, Span contents) {
    while (contents.length > 0) {
        const ssize_t count = write(descriptor, contents.text, contents.length);
        if (count < 0) {
            return errno;
        }
        contents = span_slice(contents, (size_t)count, contents.length);
    }
    return 0;
}

int file_write_at(int descriptor, uint64_t offset, Span contents) {
    return lseek(descriptor, (off_t)offset, SEEK_SET) < 0
               ? errno
               : file_write_descriptor(descriptor, contents);
}

int file_copy_range(int from, int to, uint64_t offset, uint64_t size) {
    uint8_t bytes[COPY_SIZE];
    int error = 0;
    for (uint64_t done = 0; done < size && error == 0; done += sizeof bytes) {
        const size_t count = (size_t)MINIMUM(size - done, sizeof bytes);
        error = file_read_at(from, offset + done, bytes, count);
        error = error != 0 ? error
                           : file_write_at(to, offset + done, (Span){(const char *)bytes, count});
    }
    return error;
}

static int close_after(int descriptor, int error) {
    return close(descriptor) != 0 && error == 0 ? errno : error;
}

/* Some file systems cannot be asked to. */
static int synchronise(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP ? 0 : errno;
}

int file_open_temporary(Arena *arena, const char *folder, const char **path) {
    for (int i = 0;; i++) {
        *path = arena_printf(arena, "%s/.isere-%ld-%d", folder, (long)getpid(), i);
        const int descriptor = open(*path, O_RDWR | O_CREAT | O_EXCL, 0666);
        if (descriptor >= 0 || errno != EEXIST || i == TEMPORARY_NAME_TRIES) {
            return descriptor;
        }
    }
}

/* What lies past the old end goes first, so that a full disk is met while the rest is whole. */
static int copy_over(int from, const char *path, uint64_t old_size) {
    struct stat status;
    const int to = fstat(from, &status) == 0 ? open(path, O_WRONLY) : -1;
    if (to < 0) {
        return errno;
    }
    const uint64_t size = (uint64_t)status.st_size;
    const uint64_t shared = MINIMUM(size, old_size);
    int error = file_copy_range(from, to, shared, size - shared);
    error = error != 0 ? error : file_copy_range(from, to, 0, shared);
    if (ftruncate(to, (off_t)(error == 0 ? size : old_size)) != 0 && error == 0) {
        error = errno;
    }
    return close_after(to, error != 0 ? error : synchronise(to));
}

/* Whether the new file could be made to pass for the old. Some file systems keep no modes. */
static bool takes_after(int descriptor, const struct stat *old) {
    struct stat made;
    const bool owned = fstat(descriptor, &made) == 0 &&
                       ((made.st_uid == old->st_uid && made.st_gid == old->st_gid) ||
                        fchown(descriptor, old->st_uid, old->st_gid) == 0);
    fchmod(descriptor, old->st_mode & MODE_BITS);
    return owned && old->st_nlink <= 1;
}

/* A rename would part a file from its other names, or from an owner that we cannot give it; and
 * one that is mounted by itself cannot be renamed over. Those are written where they lie. */
static int put_in_place(int descriptor, const char *made, const char *target) {
    struct stat old;
    if (stat(target, &old) != 0) {
        return rename(made, target) == 0 ? 0 : errno;
    }
    if (access(target, W_OK) != 0) {
        return errno;
    }
    if (takes_after(descriptor, &old)) {
        if (rename(made, target) == 0) {
            return 0;
        }
        if (errno != EBUSY && errno != EPERM) {
            return errno;
        }
    }
    const int error = copy_over(descriptor, target, (uint64_t)old.st_size);
    if (error == 0) {
        unlink(made);
    }
    return error;
}

int file_install(Arena *arena, int descriptor, const char *made, const char *path) {
    Destination destination;
    int error = file_find_destination(path, &destination);
    error = error != 0 ? error : synchronise(descriptor);
    error = error != 0 ? error : put_in_place(descriptor, made, destination.path);
    const int folder = error == 0 ? open(path_directory(arena, destination.path), O_RDONLY) : -1;
    if (folder >= 0) {
        close_after(folder, synchronise(folder));
    }
    return error;
}

/* A new file has nothing to lose by a crash, and is spared the wait for the disk. */
static int replace(Arena *arena, const char *target, Span contents) {
    const char *made = NULL;
    const int descriptor = file_open_temporary(arena, path_directory(arena, target), &made);
    if (descriptor < 0) {
        return errno;
    }
    int error = file_write_descriptor(descriptor, contents);
    error = error == 0 && file_exists(target) ? synchronise(descriptor) : error;
    error = error != 0 ? error : put_in_place(descriptor, made, target);
    if (error != 0) {
        unlink(made);
    }
    return close_after(descriptor, error);
}

int file_write(Arena *arena, const char *path, Span contents) {
    Destination destination;
    const int error = file_find_destination(path, &destination);
    if (error != 0 || !destination.stream) {
        return error != 0                ? error
               : file_is_directory(path) ? EISDIR
                                         : replace(arena, destination.path, contents);
    }
    if (destination.descriptor >= 0) {
        return file_write_descriptor(destination.descriptor, contents);
    }
    const int descriptor = open(path, O_WRONLY);
    return descriptor < 0 ? errno
                          : close_after(descriptor, file_write_descriptor(descriptor, contents));
}

int file_write_error(Arena *arena, const char *path) {
    Destination destination;
    struct stat status;
    const int error = file_find_destination(path, &destination);
    if (error != 0 || destination.descriptor >= 0) {
        const int flags = error != 0 ? 0 : fcntl(destination.descriptor, F_GETFL);
        return error != 0 ? error : flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? EBADF : 0;
    }
    if (stat(path, &status) == 0 ? S_ISDIR(status.st_mode) || access(path, W_OK) != 0
                                 : errno != ENOENT) {
        return file_is_directory(path) ? EISDIR : errno;
    }
    const char *made = NULL;
    const int descriptor =
        destination.stream
            ? -1
            : file_open_temporary(arena, path_directory(arena, destination.path), &made);
    if (descriptor < 0) {
        return destination.stream ? 0 : errno;
    }
    unlink(made);
    return close_after(descriptor, 0);
}

int file_keep_old(Arena *arena, const char *path, const char **copy) {
    struct stat status;
    const int from = open(path, O_RDONLY);
    if (from < 0 || fstat(from, &status) != 0) {
        return from < 0 ? errno : close_after(from, errno);
    }
    int to = -1;
    for (uint32_t number = 1; to < 0 && (number == 1 || errno == EEXIST); number++) {
        *copy = arena_printf(arena, "%s.old%u", path, number);
        to = open(*copy, O_WRONLY | O_CREAT | O_EXCL, status.st_mode & 0777);
    }
    int error = to < 0 ? errno : file_copy_range(from, to, 0, (uint64_t)status.st_size);
    if (to >= 0) {
        error = close_after(to, error != 0 ? error : synchronise(to));
    }
    if (to >= 0 && error != 0) {
        unlink(*copy);
    }
    return close_after(from, error);
}
