/* Intel's (Altera's) Memory Initialization File: a memory's size and radixes, and then its words.
 *
 *     DEPTH = 256; WIDTH = 16; ADDRESS_RADIX = HEX; DATA_RADIX = HEX;
 *     CONTENT BEGIN  0 : 6107;  1 : 0102 E002;  [3..FF] : FFFF;  END;
 */

#include <inttypes.h>

#include "lib/format/word_text.h"
#include "lib/object/image.h"

enum {
    MOST_BITS = 64,
    MOST_STORES = 2 * OBJECT_ADDRESS_LIMIT, /* of words, since ranges may lie over one another */
};

static const CommentMarks marks = {"--", "%", "%"};

typedef struct Mif {
    WordText text;
    uint64_t depth;
    uint64_t width;
    uint32_t address_radix;
    uint32_t data_radix;
    Object *image;
    VECTOR(uint64_t) words; /* of the entry that is being read */
    uint64_t stores;
} Mif;

static bool expect(Mif *mif, const char *token) {
    return word_text_take(&mif->text, token) ||
           word_text_expected(&mif->text, arena_printf(mif->text.reading->arena, "'%s'", token));
}

static bool take_count(Mif *mif, uint64_t most, uint64_t *count) {
    if (!span_to_number(mif->text.token, 10, most, count) || *count == 0) {
        return word_text_expected(
            &mif->text,
            arena_printf(mif->text.reading->arena, "a decimal number from 1 to %" PRIu64, most));
    }
    word_text_advance(&mif->text);
    return true;
}

static bool take_radix(Mif *mif, uint32_t *radix) {
    static const struct {
        const char *name;
        uint32_t radix;
    } radixes[] = {{"BIN", 2}, {"OCT", 8}, {"DEC", 10}, {"UNS", 10}, {"HEX", 16}};
    for (size_t i = 0; i < COUNT_OF(radixes); i++) {
        if (word_text_take(&mif->text, radixes[i].name)) {
            *radix = radixes[i].radix;
            return true;
        }
    }
    return word_text_expected(&mif->text, "BIN, OCT, DEC, UNS or HEX");
}

static bool take_setting(Mif *mif) {
    if (word_text_take(&mif->text, "DEPTH")) {
        return expect(mif, "=") && take_count(mif, UINT32_MAX, &mif->depth);
    }
    if (word_text_take(&mif->text, "WIDTH")) {
        return expect(mif, "=") && take_count(mif, MOST_BITS, &mif->width);
    }
    if (word_text_take(&mif->text, "ADDRESS_RADIX")) {
        return expect(mif, "=") && take_radix(mif, &mif->address_radix);
    }
    if (word_text_take(&mif->text, "DATA_RADIX")) {
        return expect(mif, "=") && take_radix(mif, &mif->data_radix);
    }
    return word_text_expected(&mif->text, "DEPTH, WIDTH, ADDRESS_RADIX, DATA_RADIX or CONTENT");
}

static bool take_heading(Mif *mif, const Reading *reading) {
    *mif = (Mif){.address_radix = 16, .data_radix = 16};
    if (!word_text_open(&mif->text, reading, &marks)) {
        return false;
    }
    while (!span_equals_any_case(mif->text.token, "CONTENT")) {
        if (!take_setting(mif) || !expect(mif, ";")) {
            return false;
        }
    }
    if (mif->depth == 0 || mif->width == 0) {
        return diag_fail(reading->diag, mif->text.place, "%s must be given before this",
                         mif->depth == 0 ? "DEPTH" : "WIDTH");
    }
    return expect(mif, "CONTENT") && expect(mif, "BEGIN");
}

static bool has_heading(const Reading *start) {
    Mif mif;
    return take_heading(&mif, start);
}

static bool mif_recognise(const Input *input) {
    return format_try_start(input, has_heading);
}

static bool take_address(Mif *mif, uint64_t *address) {
    if (!span_to_number(mif->text.token, mif->address_radix, UINT32_MAX, address)) {
        return word_text_expected(
            &mif->text,
            arena_printf(mif->text.reading->arena, "an address in radix %u", mif->address_radix));
    }
    word_text_advance(&mif->text);
    return true;
}

static bool take_word(Mif *mif) {
    const Reading *reading = mif->text.reading;
    const uint64_t ones = UINT64_MAX >> (MOST_BITS - mif->width);
    const bool negative = mif->data_radix == 10 && word_text_take(&mif->text, "-");
    uint64_t word = 0;
    if (!span_to_number(mif->text.token, mif->data_radix, UINT64_MAX, &word)) {
        return word_text_expected(
            &mif->text, arena_printf(reading->arena, "a word in radix %u%s", mif->data_radix,
                                     mif->words.count > 0 ? ", or ';'," : ""));
    }
    if (word > (negative ? ones / 2 + 1 : ones)) {
        return diag_fail(reading->diag, mif->text.place,
                         "this word has more than the %" PRIu64 " bits of WIDTH", mif->width);
    }
    VECTOR_PUSH(reading->arena, &mif->words, (negative ? 0 - word : word) & ones);
    word_text_advance(&mif->text);
    return true;
}

/* The words repeat until they fill the range. */
static bool store_range(Mif *mif, Place place, uint64_t first, uint64_t last) {
    Diagnostics *diag = mif->text.reading->diag;
    const uint64_t end = MINIMUM(mif->depth, word_text_most_words((uint32_t)mif->width));
    if (last < first || last - first < mif->words.count - 1) {
        return diag_fail(diag, place, "this range %s",
                         last < first ? "ends before it starts" : "has more words than addresses");
    }
    if (last >= end) {
        return diag_fail(diag, place, "address %" PRIX64 " is beyond the last one%s, %" PRIX64,
                         last, end == mif->depth ? " of DEPTH" : "", end - 1);
    }
    mif->stores += last - first + 1;
    if (mif->stores > MOST_STORES) {
        return diag_fail(diag, place, "the ranges fill more than %d M words in all",
                         MOST_STORES >> 20);
    }
    for (uint64_t i = 0; i <= last - first; i++) {
        object_store_word(mif->image, image_section(mif->image), (uint32_t)(first + i),
                          mif->words.items[i % mif->words.count]);
    }
    return true;
}

static bool take_entry(Mif *mif) {
    const Place place = mif->text.place;
    const bool range = word_text_take(&mif->text, "[");
    uint64_t first = 0;
    uint64_t last = 0;
    bool good = take_address(mif, &first);
    for (int dots = 0; range && dots < 2; dots++) {
        good = good && expect(mif, ".");
    }
    good = good && (!range || (take_address(mif, &last) && expect(mif, "]"))) && expect(mif, ":");
    for (mif->words.count = 0;
         good && (mif->words.count == 0 || !word_text_take(&mif->text, ";"));) {
        good = take_word(mif);
    }
    return good && store_range(mif, place, first, range ? last : first + mif->words.count - 1);
}

static bool mif_read(const Reading *reading) {
    Mif mif;
    if (!take_heading(&mif, reading)) {
        return false;
    }
    mif.image =
        image_new(reading->arena, reading->input.path, ARCHITECTURE_UNKNOWN, (uint32_t)mif.width);
    while (!word_text_take(&mif.text, "END")) {
        if (mif.text.token.length == 0 ? !expect(&mif, "END") : !take_entry(&mif)) {
            return false;
        }
    }
    word_text_take(&mif.text, ";");
    if (mif.text.token.length > 0) {
        diag_warning(reading->diag, mif.text.place, "what follows END is ignored");
    }
    word_text_deliver(reading, mif.image);
    return true;
}

static bool mif_write(const Writing *writing) {
    const Object *image = writing->object;
    const Section *section = image_section(image);
    buffer_printf(writing->file,
                  "DEPTH = %u;\nWIDTH = %u;\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\n"
                  "CONTENT BEGIN\n",
                  MAXIMUM(section->address + section->size, 1), image->word_bits);
    for (Run run = {0}; object_next_run(section, &run, 1);) {
        buffer_append_digits(writing->file, section->address + run.offset, 16, 4, '0');
        buffer_append_text(writing->file, " : ");
        word_text_append(writing->file, image, run.offset);
        buffer_append_text(writing->file, ";\n");
    }
    buffer_append_text(writing->file, "END;\n");
    return true;
}

const Format mif_format = {
    .name = "mif",
    .description = "a MIF file",
    .extensions = {"mif"},
    .counts_words = true,
    .openings = "-%ADW",
    .recognise = mif_recognise,
    .read = mif_read,
    .write = mif_write,
};
