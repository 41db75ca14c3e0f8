#include "lib/format/format.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/path.h"
#include "lib/format/cards.h"
#include "lib/format/ckd_header.h"
#include "lib/format/formats.h"
#include "lib/format/paper_tape.h"
#include "lib/format/pdp8_image.h"
#include "lib/format/rim.h"
#include "lib/format/tape_read.h"
#include "lib/object/image.h"
#include "lib/object/link.h"
#include "lib/text/character.h"
#include "lib/text/decoding.h"
#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"

/* In the order in which contents are tried. */
static const Format *const formats[] = {
    &deck_format, &elf_format, &octal_cards_format, &octal_format, &srec_format, &whex_format,
    &ihex_format, &mif_format, &memh_format,        &rim_format,   &bin_format,  &raw_format,
};

const Format *format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (span_equals_any_case(span_of(name), formats[i]->name)) {
            return formats[i];
        }
    }
    return NULL;
}

bool format_section_named(const char *name, uint32_t *section) {
    const Span word = span_of(name);
    uint64_t number = span_equals_any_case(word, "all") ? SECTION_ALL : SECTION_AUTO;
    const bool good = number == SECTION_ALL || span_equals_any_case(word, "auto") ||
                      (span_to_number(word, 10, SECTION_ALL - 1, &number) && number > 0);
    *section = (uint32_t)number;
    return good;
}

const Format *format_for_extension(const char *path, Architecture architecture) {
    const Span extension = span_of(path_extension(path));
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const Format *format = formats[i];
        for (size_t j = 0; j < COUNT_OF(format->extensions) && format->extensions[j] != NULL; j++) {
            if (span_equals_any_case(extension, format->extensions[j])) {
                return format == &bin_format && architecture != ARCHITECTURE_PDP8 ? &raw_format
                                                                                  : format;
            }
        }
    }
    return NULL;
}

bool format_is_command(const char *path) {
    return span_equals_any_case(span_of(path_extension(path)), "com");
}

/* The file's opening is found once, and only if a format asks for it. An empty one rules none out.
 */
static const Format *recognise_by_start(const Input *input) {
    Opening opening = {""};
    bool opened = false;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const Format *format = formats[i];
        if (format->openings != NULL && !opened) {
            opening = format_opening(input);
            opened = true;
        }
        if (format->recognise != NULL &&
            (format->openings == NULL || strchr(format->openings, opening.text[0]) != NULL) &&
            format->recognise(input)) {
            return format;
        }
    }
    return NULL;
}

/* A paper tape's leader is looked for anywhere, and may well lie in a volume's data. */
const Format *format_recognise(const Input *input) {
    if (ckd_header_recognise(input) || tape_read_is_certain(input)) {
        return NULL;
    }
    const Format *format = recognise_by_start(input);
    if (format != NULL || !paper_tape_recognise(input)) {
        return format;
    }
    return rim_recognise(input) ? &rim_format : &bin_format;
}

const char *format_names(Arena *arena) {
    Buffer names = buffer_make(arena);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        buffer_printf(&names, "%s%s", i == 0 ? "" : ", ", formats[i]->name);
    }
    return buffer_text(&names);
}

static bool reads_whole(const Reading *reading, const Format *format) {
    Arena scratch = arena_make(reading->arena->exhausted);
    Diagnostics unheard = diag_make(&scratch, NULL, NULL);
    ObjectList objects = {0};
    const bool good = format->read(&(Reading){&scratch, &unheard, reading->code_page,
                                              reading->input, &objects, NULL, SECTION_AUTO}) &&
                      unheard.errors == 0;
    arena_release(&scratch);
    return good;
}

/* ".bin" names both a PDP-8's tape and the raw storage of any other machine, which may by chance
 * start like something else. A tape that has lost its leader still has its checksum. */
static const Format *detect_bin(const Reading *reading, const Format *seen, Architecture expected) {
    const bool tape = seen == &bin_format || seen == &rim_format;
    if (expected == ARCHITECTURE_UNKNOWN) {
        return seen != NULL ? seen : reads_whole(reading, &bin_format) ? &bin_format : &raw_format;
    }
    return seen == NULL || (tape && !reads_whole(reading, seen)) ? &raw_format : seen;
}

/* No tape is that: its leader and its origins have higher bits. */
static bool holds_pdp8_words(const Input *input) {
    bool fits = input->size % 2 == 0;
    bool blank = true;
    for (size_t i = 0; fits && i < input->size; i += 2) {
        const uint16_t word = bytes_load16(input->data + i);
        fits = word <= 07777 || word == UINT16_MAX;
        blank &= word == 0 || word == UINT16_MAX;
    }
    return fits && !blank;
}

static const Format *detect(const Reading *reading, Architecture expected) {
    const Input *input = &reading->input;
    const Place place = place_of_file(input->path);
    /* Raw storage can look like anything, so there the name is believed. */
    const Format *named = format_for_extension(input->path, ARCHITECTURE_PDP8);
    const Format *format = named == &raw_format ? named : format_recognise(input);
    if (named == &bin_format && expected != ARCHITECTURE_PDP8 && !ckd_header_recognise(input)) {
        return detect_bin(reading, format, expected);
    }
    if (named == &bin_format && holds_pdp8_words(input)) {
        return &raw_format;
    }
    if (named == &whex_format && format == &ihex_format) {
        return named;
    }
    if (format != NULL) {
        return format;
    }
    if (named != NULL && named->counts_words) {
        return named;
    }
    if (named == NULL && memh_resembles(input)) {
        return &memh_format;
    }
    if (encoding_detect(input, reading->code_page) != ENCODING_BINARY &&
        !tape_read_is_certain(input)) {
        diag_error(reading->diag, place,
                   "this is text, not an object; if it is source, assemble it first");
    } else if (ckd_header_recognise(input) || tape_read_recognise(input)) {
        const char *kind = ckd_header_recognise(input) ? "disk" : "tape";
        diag_error(reading->diag, place,
                   "this is a %s image, not an object; it is for 'isere-sim %s %s=FILE'", kind,
                   kind, kind);
    } else if (cards_look_self_loading(input)) {
        diag_error(
            reading->diag, place,
            "this is a self-loading deck, not an object; it is for 'isere-sim ipl deck=FILE'");
    } else if (named != NULL) {
        return named;
    } else if (pdp8_image_advice(reading->arena, input) != NULL) {
        diag_error(reading->diag, place,
                   "this is a PDP-8's disk or DECtape, not an object; 'isere-load os8 list FILE' "
                   "shows OS/8's files on it");
    } else {
        diag_error(reading->diag, place,
                   "this is in no known format; if it is raw storage, give it the extension .raw");
    }
    return NULL;
}

bool format_read(const Reading *reading, const Format *format, Architecture expected) {
    const size_t earlier_errors = reading->diag->errors;
    const bool guessed = format == NULL;
    format = guessed ? detect(reading, expected) : format;
    if (format != NULL && format != &bin_format && format != &rim_format &&
        format_picks_section(reading->section)) {
        return diag_fail(reading->diag, place_of_file(reading->input.path),
                         "this is %s, and only of a paper tape can a section be picked",
                         format->description);
    }
    if (format == NULL || (format->read(reading) && reading->diag->errors == earlier_errors)) {
        return format != NULL;
    }
    if (guessed && format != &raw_format && expected != ARCHITECTURE_PDP8 &&
        format_for_extension(reading->input.path, ARCHITECTURE_PDP8) == &bin_format) {
        diag_note(reading->diag, place_of_file(reading->input.path),
                  "it starts like %s; if it is raw storage, give it the extension .raw",
                  format->description);
    }
    return false;
}

static bool read_path(ObjectList *objects, const Job *job, const char *path, const Modules *modules,
                      Architecture expected) {
    Reading reading = {job->arena, job->diag, job->code_page, .objects = objects,
                       .section = modules->section};
    return input_read(&reading.input, job->arena, job->diag, job->files, path) &&
           format_read(&reading, modules->format, expected);
}

bool format_read_file(ObjectList *objects, const Job *job, const char *path, const Format *format,
                      Architecture expected) {
    return read_path(objects, job, path, &(Modules){.format = format}, expected);
}

bool format_read_modules(ObjectList *objects, const Job *job, const Modules *modules,
                         Architecture expected) {
    bool good = true;
    for (size_t i = 0; i < modules->objects.count; i++) {
        VECTOR_PUSH(job->arena, objects, modules->objects.items[i]);
    }
    for (size_t i = 0; i < modules->paths.count; i++) {
        good &= read_path(objects, job, modules->paths.items[i], modules, expected);
    }
    return good;
}

bool format_write(const Format *format, Object *object, const Job *job, Buffer *file) {
    object = image_adopt(object, format->architecture, job->diag);
    if (object != NULL && !format->relocatable) {
        object = link_alone(object, job->diag);
        object = object == NULL ? NULL : image_flatten(object);
    }
    if (object != NULL && format->counts_words && object->word_order == WORD_ORDER_LITTLE &&
        object->word_bits > 8) {
        object = image_reverse_bytes(object);
    }
    return object != NULL && format->write(&(Writing){file->arena, job->diag, job->code_page,
                                                      job->today, object, file});
}

Span format_title(const Writing *writing, size_t columns) {
    const Span title = latin1_slice(span_of(writing->object->title), 0, columns);
    const Span lack = repertoire_first_lack(REPERTOIRE_EBCDIC, title);
    Buffer narrow = buffer_make(writing->arena);
    if (lack.length > 0) {
        Span character = lack;
        diag_warning(writing->diag, place_of_file(writing->object->origin),
                     "in this format the title gets a blank for %s",
                     character_describe(writing->arena, latin1_take(&character)));
    }
    latin1_narrow(&narrow, title, ' ');
    return buffer_span(&narrow);
}

void format_deliver(const Reading *reading, Object *image) {
    object_trim_section(image, image_section(image));
    VECTOR_PUSH(reading->arena, reading->objects, image);
}

void format_dump(const Reading *reading, const char *format, ...) {
    if (reading->dump == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *line = arena_vprintf(reading->arena, format, arguments);
    va_end(arguments);
    latin1_to_display(reading->dump, span_trim_end(span_of(line)));
    buffer_append_byte(reading->dump, '\n');
}

void format_append_hex(Buffer *text, const uint8_t *bytes, size_t count, size_t group) {
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && i % group == 0) {
            buffer_append_byte(text, ' ');
        }
        buffer_append_digits(text, bytes[i], 16, 2, '0');
    }
}

bool format_try_start(const Input *input, bool (*test)(const Reading *start)) {
    enum {
        EXAMINED = 4000,
    };
    Arena arena = arena_make(NULL);
    Diagnostics unheard = diag_make(&arena, NULL, NULL);
    ObjectList objects = {0};
    Reading start = {&arena, &unheard, ebcdic_usual_page(), *input, .objects = &objects};
    start.input.size = MINIMUM(input->size, EXAMINED);
    const bool passes = input->charset != CHARSET_OF_OLD && test(&start);
    arena_release(&arena);
    return passes;
}

Opening format_opening(const Input *input) {
    enum {
        EXAMINED = 1024,
    };
    Opening opening = {""};
    const Encoding encoding = encoding_detect(input, ebcdic_usual_page());
    if (encoding == ENCODING_BINARY) {
        return opening;
    }
    Arena arena = arena_make(NULL);
    Buffer text = buffer_make(&arena);
    Input start = *input;
    start.size = MINIMUM(input->size, EXAMINED);
    decoding_append(&text, &start, encoding, ebcdic_usual_page(), ACCENTS_COMPOSED);
    size_t length = 0;
    for (Span rest = buffer_span(&text); rest.length > 0 && length + 1 < sizeof opening.text;) {
        const uint32_t code = latin1_take(&rest);
        const bool unseen = code <= ' ' || code == 0x7F ||
                            (input->charset != CHARSET_OF_OLD && character_is_unseen(code));
        if (length > 0 || !unseen) {
            opening.text[length++] = ascii_upper(code > UINT8_MAX ? LATIN1_SUBSTITUTE : (int)code);
        }
    }
    arena_release(&arena);
    return opening;
}
