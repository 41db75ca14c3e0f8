#include "asm8x300/space.h"

#include "asm8x300/generate.h"
#include "asm8x300/lines.h"
#include "asm8x300/sections.h"
#include "asm8x300/words.h"
#include "lib/base/bytes.h"

/* Takes the list's next operand. */
static bool take_count(Assembly *assembly, Span *list, int64_t lowest, int64_t *count) {
    Span text = *list;
    words_next_operand(assembly->gage, list, &text);
    return x300_expression_absolute(assembly, text, count) &&
           ((*count >= lowest && *count <= OBJECT_ADDRESS_LIMIT) ||
            x300_assembly_error(assembly, text,
                                "this is a number of words, from %d to the size of the storage",
                                (int)lowest));
}

static void pass_over(Assembly *assembly, int64_t count) {
    Base *base = x300_sections_current(assembly);
    x300_sections_move(assembly, base->location + count, assembly->statement.operands);
    if (base->stretch_stores) {
        base->end = MAXIMUM(base->end, base->location);
    }
}

/* The listing shows only the first words of a long stretch. */
typedef struct Stretch {
    int64_t left;
    size_t failures;
    Listing *listing;
    uint32_t done;
} Stretch;

/* An early pass only takes the room, and gives a stretch with no word left. */
static Stretch open_stretch(Assembly *assembly, int64_t count) {
    const bool fits = x300_sections_take_room(assembly, count);
    return (Stretch){fits && assembly->final_pass ? count : 0, assembly->failures,
                     assembly->listing, 0};
}

static bool goes_on(Assembly *assembly, Stretch *stretch) {
    enum {
        LISTED_WORDS = 8
    };
    if (stretch->left > 0 && assembly->failures == stretch->failures) {
        stretch->left--;
        assembly->listing = stretch->done++ < LISTED_WORDS ? stretch->listing : NULL;
        return true;
    }
    assembly->listing = stretch->listing;
    pass_over(assembly, stretch->left);
    return false;
}

/* `filler` has a NULL text if the statement gives none. */
static void fill(Assembly *assembly, int64_t count, Span filler) {
    GageOperand operand = {.text = assembly->statement.operands};
    if (filler.text != NULL) {
        operand.text = span_trim(filler);
        int64_t number = 0;
        x300_expression_absolute(assembly, operand.text, &number);
        operand.value = value_absolute(number);
    }
    for (Stretch stretch = open_stretch(assembly, count); goes_on(assembly, &stretch);) {
        generate_data(assembly, 1, &operand);
        /* Only the first word may get a warning. */
        operand.value.number &= (int64_t)gage_mask(assembly->gage->word_bits);
    }
}

static void pass_or_fill(Assembly *assembly, int64_t count, Span filler) {
    if (filler.text == NULL) {
        pass_over(assembly, count);
    } else {
        fill(assembly, count, filler);
    }
}

void space_reserve(Assembly *assembly) {
    Span list = assembly->statement.operands;
    int64_t count = 0;
    if (take_count(assembly, &list, 0, &count)) {
        x300_sections_note_space(assembly, list.text == NULL ? (uint32_t)count : 0);
        pass_or_fill(assembly, count, list);
    }
}

void space_fill(Assembly *assembly) {
    Span list = assembly->statement.operands;
    int64_t count = 0;
    if (take_count(assembly, &list, 0, &count)) {
        fill(assembly, count, list);
    }
}

void space_align(Assembly *assembly) {
    Base *section = x300_sections_current(assembly);
    Span list = assembly->statement.operands;
    int64_t boundary = 0;
    if (take_count(assembly, &list, 1, &boundary) &&
        ((boundary & (boundary - 1)) == 0 ||
         x300_assembly_error(assembly, assembly->statement.operands,
                             "a boundary is a power of two"))) {
        section->alignment = MAXIMUM(section->alignment, (uint32_t)boundary);
        pass_or_fill(assembly, (boundary - section->location % boundary) % boundary, list);
    }
    x300_assembly_define_label(assembly);
}

/* It is read once for all the passes. NULL after an error. */
static const Buffer *read_binary(Assembly *assembly, Span name) {
    const char *path = x300_lines_find_file(assembly, name);
    Buffer *bytes = path == NULL ? NULL : table_find(&assembly->binaries, span_of(path));
    if (path == NULL || bytes != NULL) {
        return bytes;
    }
    path = arena_copy(assembly->arena, path, strlen(path));
    bytes = ARENA_NEW(assembly->arena, Buffer);
    *bytes = buffer_make(assembly->arena);
    const int failure = file_table_read(assembly->job->common.files, path, bytes);
    if (failure != 0) {
        x300_assembly_abandon(assembly, arena_printf(assembly->arena, "%s cannot be read: %s", path,
                                                     strerror(failure)));
        return NULL;
    }
    table_set(&assembly->binaries, span_of(path), bytes);
    VECTOR_PUSH(assembly->arena, assembly->job->included, path);
    return bytes;
}

/* The file is as raw storage is. Its optional start and length count words. */
void space_include_binary(Assembly *assembly) {
    const Gage *gage = assembly->gage;
    const size_t size = (gage->word_bits + 7) / 8;
    Span list = assembly->statement.operands;
    Span name = list;
    words_next_operand(gage, &list, &name);
    const Buffer *bytes = read_binary(assembly, name);
    int64_t start = 0;
    if (bytes == NULL || (list.text != NULL && !take_count(assembly, &list, 0, &start))) {
        return;
    }
    const int64_t words = (int64_t)(bytes->size / size);
    const bool to_end = list.text == NULL;
    int64_t count = MAXIMUM(words - start, 0);
    if (!to_end && !take_count(assembly, &list, 0, &count)) {
        return;
    }
    if (list.text != NULL) {
        x300_assembly_error(assembly, list, "a file, a start and a length are all that this takes");
    } else if (start + count > words || (to_end && bytes->size % size != 0)) {
        x300_assembly_error(assembly, name,
                            "this needs more than the file's %zu bytes, at %zu to a word",
                            bytes->size, size);
    } else {
        const uint8_t *next = bytes->data + (size_t)start * size;
        for (Stretch stretch = open_stretch(assembly, count); goes_on(assembly, &stretch);
             next += size) {
            const uint64_t word = gage_stored_word(gage, bytes_load(next, size));
            generate_data(assembly, 1,
                          &(GageOperand){.value = value_absolute((int64_t)word), .text = name});
        }
    }
}
