/* Each statement of the copy sets its flag in `probe_flags`. The flags lie in the file that
 * ISERE_REACHED names, so they outlast a program that is killed. */
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    FLAGS = 1 << 20, /* as in worker.py */
    LARGEST_PAGE = 1 << 16,
};

_Alignas(LARGEST_PAGE) bool probe_flags[FLAGS];

__attribute__((constructor)) static void share_flags(void) {
    const char *path = getenv("ISERE_REACHED");
    const int file = path == NULL ? -1 : open(path, O_RDWR);
    if (file >= 0) {
        if (mmap(probe_flags, FLAGS, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file, 0) ==
            MAP_FAILED) {
            abort();
        }
        close(file);
    }
}
