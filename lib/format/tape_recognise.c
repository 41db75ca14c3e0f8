/* The part of tape_read.h that every tool needs. It stands apart, so that the assemblers do not
 * load the libraries for compressed tapes. */
#include "lib/base/path.h"
#include "lib/format/tape_file.h"
#include "lib/format/tape_read.h"

enum {
    CERTAIN_BLOCKS = 4,
};

bool tape_read_is_named_tap(const char *path) {
    return span_equals_any_case(span_of(path_extension(path)), "tap");
}

/* Tape marks with no block behind them are zeros, which could be anything but for the name. */
bool tape_read_recognise(const Input *input) {
    TapeFile file = {input->data, input->size, TAPE_IMAGE_TAP, false};
    return tape_file_identify(&file) || (tape_read_is_named_tap(input->path) &&
                                         tape_file_entry(&file, 0).kind == TAPE_ENTRY_MARK);
}

bool tape_read_is_certain(const Input *input) {
    TapeFile file = {.data = input->data, .size = input->size};
    TapeEntry entry = {.kind = tape_file_identify(&file) ? TAPE_ENTRY_GAP : TAPE_ENTRY_JUNK};
    size_t blocks = 0;
    while (entry.kind != TAPE_ENTRY_JUNK && blocks < CERTAIN_BLOCKS) {
        entry = tape_file_entry(&file, entry.next);
        blocks += entry.kind == TAPE_ENTRY_BLOCK;
    }
    return blocks == CERTAIN_BLOCKS || (blocks > 0 && entry.start == file.size);
}
