#include "lib/format/tape_read.h"

#include "lib/format/ckd_header.h"
#include "lib/format/tape_file.h"

/* The data are moved down over the headers, and so never reach what has yet to be read. From the
 * first compressed block on, the reel has a buffer of its own. */
typedef struct Reader {
    TapeFile file;
    uint8_t *bytes; /* the file's */
    const char *path;
    TapePurpose purpose;
    Diagnostics *diag;
    TapeImage *reel;
    size_t at;
    size_t expanded; /* the size that the file would have so far, with no compression */
    bool in_remains; /* of an older recording */
    size_t flagged;  /* blocks that the file says are in error */
} Reader;

static Place place_of(const Reader *reader) {
    return place_in_file(reader->path, PLACE_OFFSET, reader->at);
}

static size_t next_number(const Reader *reader) {
    return reader->reel->blocks.count + 1;
}

static bool refuse_damage(const Reader *reader) {
    return diag_fail(reader->diag, place_of(reader), "block %zu is damaged, and others follow it",
                     next_number(reader));
}

static bool refuse_length(const Reader *reader) {
    return diag_fail(reader->diag, place_of(reader), "block %zu is longer than the limit of %d MB",
                     next_number(reader), TAPE_IMAGE_BLOCK_LIMIT >> 20);
}

static bool is_in_place(const Reader *reader) {
    return reader->reel->data.data == reader->bytes;
}

static uint8_t *make_room(const Reader *reader, size_t size) {
    Buffer *data = &reader->reel->data;
    if (!is_in_place(reader)) {
        return buffer_extend(data, size);
    }
    data->size += size;
    return data->data + data->size - size;
}

/* Its bytes are the last of the reel's data. */
static void add_block(Reader *reader, size_t size, bool in_error) {
    TapeImage *reel = reader->reel;
    tape_image_add(reel, size, in_error);
    reader->expanded += tape_file_block_size(reel, reel->blocks.count - 1);
}

static bool take_compressed(Reader *reader, const TapeEntry *entry) {
    Buffer *data = &reader->reel->data;
    if (reader->purpose == TAPE_TO_WRITE) {
        return diag_fail(reader->diag, place_of_file(reader->path),
                         "a compressed tape cannot be written; give access=read or scratch, or "
                         "make one that can with 'isere-load convert -o NEW.aws %s'",
                         reader->path);
    }
    if (is_in_place(reader)) {
        *data = input_copy(&(Input){.data = data->data, .size = data->size}, data->arena);
    }
    const size_t before = data->size;
    uint8_t *stored = reader->bytes + entry->start;
    tape_file_gather(&reader->file, entry, stored);
    const Expansion expansion =
        compression_expand(entry->compression, stored, entry->size, TAPE_IMAGE_BLOCK_LIMIT, data);
    if (expansion == EXPANSION_TOO_LONG) {
        return refuse_length(reader);
    }
    if (data->size == before) {
        return diag_fail(reader->diag, place_of(reader),
                         "block %zu is damaged: its compressed data cannot be expanded",
                         next_number(reader));
    }
    add_block(reader, data->size - before, false);
    return true;
}

/* An AWS block has its length only in front. If junk follows it, that length may be wrong, and have
 * taken in other blocks. */
static bool hides_blocks(const Reader *reader, const TapeEntry *entry) {
    const TapeFile *file = &reader->file;
    return file->format == TAPE_IMAGE_AWS && !file->of_old && entry->next < file->size &&
           tape_file_entry(file, entry->next).kind == TAPE_ENTRY_JUNK &&
           tape_file_find_block(file, entry->start + 1, entry->next) < entry->next;
}

static bool take_block(Reader *reader, const TapeEntry *entry) {
    if (entry->size > TAPE_IMAGE_BLOCK_LIMIT) {
        return refuse_length(reader);
    }
    if (hides_blocks(reader, entry)) {
        return refuse_damage(reader);
    }
    if (entry->compression != COMPRESSION_NONE) {
        return take_compressed(reader, entry);
    }
    if (entry->in_error && reader->flagged++ == 0) {
        diag_warning(reader->diag, place_of(reader),
                     "block %zu is the first that was read in error when this image was made",
                     next_number(reader));
    }
    tape_file_gather(&reader->file, entry, make_room(reader, entry->size));
    add_block(reader, entry->size, entry->in_error);
    return true;
}

static bool refuse_file(const Reader *reader) {
    return diag_fail(reader->diag, place_of(reader),
                     "this is neither an AWS tape nor a SIMH .tap, or it is cut short");
}

static bool end_at_junk(Reader *reader, const TapeEntry *entry) {
    if (entry->kind != TAPE_ENTRY_END) {
        if (reader->reel->data.size == 0) {
            return refuse_file(reader);
        }
        diag_warning(reader->diag, place_of(reader),
                     "the tape ends here, after %zu blocks and marks; the other %zu bytes are no "
                     "whole block",
                     reader->reel->blocks.count, reader->file.size - reader->at);
    }
    reader->at = reader->file.size;
    return true;
}

static bool may_start_remains(const Reader *reader, const TapeEntry *entry, size_t end) {
    const TapeImage *reel = reader->reel;
    const bool after_mark = reel->blocks.count > 0 && VECTOR_LAST(&reel->blocks).size == 0;
    return reel->format == TAPE_IMAGE_TAP && (after_mark || entry->kind == TAPE_ENTRY_END) &&
           !tape_file_is_damaged_block(&reader->file, entry->start, end);
}

/* Junk, or the end of the medium. A file that has shown no block yet is taken for a tape only if it
 * is named so. */
static bool take_junk(Reader *reader, const TapeEntry *entry) {
    const TapeFile *file = &reader->file;
    const size_t resumed = tape_file_find_block(file, entry->start + 1, file->size);
    if (resumed == file->size) {
        return end_at_junk(reader, entry);
    }
    if (reader->reel->data.size == 0 && file->format == TAPE_IMAGE_TAP &&
        !tape_read_is_named_tap(reader->path)) {
        return refuse_file(reader);
    }
    const size_t start = MINIMUM(entry->next, resumed);
    const size_t end = tape_file_trim_marks(file, start, resumed);
    if (!reader->in_remains) {
        if (!may_start_remains(reader, entry, end)) {
            return refuse_damage(reader);
        }
        diag_warning(reader->diag, place_of(reader),
                     "the recording ends here, after %zu blocks and marks; the remains of an older "
                     "one are kept behind it, with any junk as blocks in error",
                     reader->reel->blocks.count);
        reader->in_remains = true;
    }
    for (size_t at = start; at < end; at += TAPE_IMAGE_BLOCK_LIMIT) {
        const size_t size = MINIMUM(end - at, TAPE_IMAGE_BLOCK_LIMIT);
        memmove(make_room(reader, size), file->data + at, size);
        add_block(reader, size, true);
    }
    reader->at = end;
    return true;
}

static bool take_entry(Reader *reader) {
    const TapeEntry entry = tape_file_entry(&reader->file, reader->at);
    const bool junk = entry.kind == TAPE_ENTRY_JUNK || entry.kind == TAPE_ENTRY_END;
    if (reader->file.of_old && (junk || entry.size > TAPE_IMAGE_BLOCK_LIMIT)) {
        reader->at = reader->file.size;
        return true;
    }
    if (junk) {
        return take_junk(reader, &entry);
    }
    if (entry.kind == TAPE_ENTRY_MARK) {
        add_block(reader, 0, false);
    } else if (entry.kind == TAPE_ENTRY_BLOCK && !take_block(reader, &entry)) {
        return false;
    }
    if (!is_in_place(reader) && reader->expanded > FILE_SIZE_LIMIT) {
        return diag_fail(reader->diag, place_of(reader),
                         "expanded, the tape is longer than the limit of %d MB",
                         FILE_SIZE_LIMIT >> 20);
    }
    reader->at = entry.next;
    return true;
}

bool tape_read_in_place(TapeImage *reel, Buffer file, Diagnostics *diag, const char *path,
                        TapePurpose purpose) {
    const Input input = {path, file.data, file.size, CHARSET_UNKNOWN};
    *reel = tape_image_make(file.arena, path);
    if (purpose != TAPE_OF_OLD && ckd_header_recognise(&input) && !tape_read_is_certain(&input)) {
        return diag_fail(diag, place_of_file(path), "this is a disk, not a tape");
    }
    Reader reader = {.file = {file.data, file.size, reel->format, purpose == TAPE_OF_OLD},
                     .bytes = file.data,
                     .path = path,
                     .purpose = purpose,
                     .diag = diag,
                     .reel = reel};
    tape_file_identify(&reader.file);
    reel->format = reader.file.format;
    reel->data = file;
    reel->data.size = 0;
    while (reader.at < file.size) {
        if (!take_entry(&reader)) {
            return false;
        }
    }
    return true;
}

bool tape_read(TapeImage *reel, Arena *arena, Diagnostics *diag, const Input *input) {
    return tape_read_in_place(reel, input_copy(input, arena), diag, input->path, TAPE_TO_READ);
}
