/* isere-load os8 put: from the host's texts, programs and bytes to files of an OS/8 volume. */

#include "lib/base/path.h"
#include "lib/format/paper_tape.h"
#include "lib/object/image.h"
#include "lib/text/decoding.h"
#include "lib/text/plural.h"
#include "lib/text/repertoire.h"
#include "lib/text/source.h"
#include "loader/os8.h"

typedef struct Putting {
    const Task *task;
    Input input;
    const Format *format; /* if it is put as a program */
    const char *name;
    bool shortened; /* the name, from the host's */
    const char *form;
    Os8Blocks blocks;
} Putting;

static bool is_among(const char *extension, const char *first, const char *second) {
    return span_equals_any_case(span_of(extension), first) ||
           span_equals_any_case(span_of(extension), second);
}

/* A core image or a source may by chance look like a tape, so their names are believed. */
static const Format *program_format(const Putting *putting) {
    const Task *task = putting->task;
    const char *name = task->options->os8.name;
    const Format *named = format_for_extension(putting->input.path, ARCHITECTURE_PDP8);
    const Format *seen = format_recognise(&putting->input);
    if (task->options->os8.mode != OS8_BY_CONTENTS || task->modules->format != NULL) {
        return task->modules->format;
    }
    if (seen == &elf_format || seen == &octal_format || seen == &octal_cards_format) {
        return seen;
    }
    const bool wanted = named == &bin_format || named == &rim_format ||
                        (name != NULL && is_among(path_extension(name), "BN", "SV"));
    return wanted && !span_equals_any_case(span_of(path_extension(putting->input.path)), "SV") &&
                   (seen == &bin_format || seen == &rim_format)
               ? seen
               : NULL;
}

static void choose_name(Putting *putting) {
    const char *path = putting->input.path;
    putting->name = putting->task->options->os8.name;
    if (putting->name == NULL) {
        putting->name = os8_name_from_host(putting->task->job->arena, path,
                                           putting->format != NULL ? "BN" : path_extension(path),
                                           &putting->shortened);
    }
}

/* A BIN tape that starts with its leader keeps its frames, and so its sections. */
static bool take_program(Putting *putting) {
    const Job *job = putting->task->job;
    const Input *input = &putting->input;
    ObjectList objects = {0};
    if (!format_read(&(Reading){job->arena, job->diag, job->code_page, *input, .objects = &objects,
                                .section = SECTION_ALL},
                     putting->format, ARCHITECTURE_PDP8)) {
        diag_note(job->diag, place_of_file(input->path), "--binary puts it as it is");
        return false;
    }
    if (objects.count != 1) {
        return diag_fail(job->diag, place_of_file(input->path),
                         "it holds %zu programs, and a file of OS/8 holds one", objects.count);
    }
    Object *program = image_adopt(objects.items[0], ARCHITECTURE_PDP8, job->diag);
    if (program != NULL && span_equals_any_case(span_of(path_extension(putting->name)), "SV")) {
        putting->form = "core image";
        return os8_file_save(&putting->blocks, image_flatten(program), job->diag);
    }
    Buffer tape = buffer_make(job->arena);
    if (putting->format == &bin_format && input->data[0] == PAPER_TAPE_LEADER) {
        tape = input_copy(input, job->arena);
    } else if (program == NULL || !format_write(&bin_format, program, job, &tape)) {
        return false;
    }
    buffer_append_byte(&tape, OS8_END_OF_FILE);
    putting->form = "tape";
    putting->blocks = os8_file_pack(job->arena, buffer_span(&tape));
    return true;
}

/* The lines place the messages, and divide card images. Other text keeps its form feeds. */
static bool take_text(Putting *putting, Encoding encoding) {
    const Job *job = putting->task->job;
    Buffer text = buffer_make(job->arena);
    Source source;
    if (!source_decode(&source, job->arena, job->diag, job->code_page, &putting->input)) {
        return false;
    }
    for (size_t i = 0; i < source.lines.count; i++) {
        const Span line = source_line_span(&source.lines.items[i]);
        if (!repertoire_check(job->diag, source_place(&source, i), REPERTOIRE_ASCII, line)) {
            return false;
        }
        if (source.exact) {
            buffer_printf(&text, "%.*s\n", SPAN_PRINTF(span_trim_end(line)));
        }
    }
    if (!source.exact) {
        decoding_append(&text, &putting->input, encoding, job->code_page, ACCENTS_COMPOSED);
    }
    putting->form = "text";
    putting->blocks = os8_file_pack(job->arena, os8_file_from_text(job->arena, buffer_span(&text)));
    return true;
}

/* Whole blocks that are no plain text have come from another volume. */
static bool looks_like_text(const Input *input, Encoding encoding) {
    const bool from_volume =
        input->size % OS8_BLOCK_BYTES == 0 && encoding != ENCODING_UTF16 &&
        (encoding == ENCODING_PAPER_TAPE || memchr(input->data, 0, input->size) != NULL);
    return encoding != ENCODING_BINARY && !from_volume;
}

static bool take_contents(Putting *putting) {
    const Job *job = putting->task->job;
    const Os8Mode mode = putting->task->options->os8.mode;
    const Input *input = &putting->input;
    const Encoding encoding = encoding_detect(input, job->code_page);
    const bool text = mode == OS8_BY_CONTENTS && looks_like_text(input, encoding);
    const bool for_loader = is_among(path_extension(putting->name), "BN", "SV");
    if (putting->format != NULL) {
        return take_program(putting);
    }
    if (text && for_loader && encoding != ENCODING_PAPER_TAPE) {
        return diag_fail(job->diag, place_of_file(input->path),
                         "this is text, and OS/8 takes %s for a program; assemble it first",
                         putting->name);
    }
    if (mode == OS8_TEXT || (text && !for_loader)) {
        return take_text(putting, encoding);
    }
    putting->form = "binary";
    putting->blocks = os8_file_pack(job->arena, (Span){(const char *)input->data, input->size});
    return true;
}

static bool refuse_length(const Putting *putting, const Os8Directory *directory) {
    const Os8Usage usage = os8_directory_usage(directory);
    const uint32_t needed = putting->blocks.count;
    Diagnostics *diag = putting->task->job->diag;
    const Place place = place_of_file(putting->input.path);
    if (needed > usage.free) {
        return diag_fail(diag, place, "it takes %u block%s, and the volume has %u free", needed,
                         plural(needed), usage.free);
    }
    return diag_fail(diag, place,
                     "it takes %u blocks in one piece, and the longest has %u; 'isere-load os8 "
                     "squish' joins the %u that are free",
                     needed, usage.longest_free, usage.free);
}

static bool enter(const Putting *putting, Os8Directory *directory, Os8Name name) {
    const Task *task = putting->task;
    const Os8Options *options = &task->options->os8;
    const char *text = os8_name_text(directory->arena, name);
    Os8Entry *old = os8_directory_find(directory, name);
    if (old != NULL && putting->shortened) {
        return diag_fail(task->job->diag, place_of_file(putting->input.path),
                         "its name is cut to %s, which the volume has; --name %s replaces that",
                         text, text);
    }
    if (old != NULL) {
        os8_directory_remove(directory, old);
    }
    Os8Entry *file = os8_directory_add(directory, name, putting->blocks.count);
    if (file == NULL) {
        return refuse_length(putting, directory);
    }
    if (!options->undated) {
        file->extra[0] = os8_date_word(options->date.year != 0 ? options->date : task->job->today);
    }
    os8_volume_write(directory->volume, file->start, file->blocks, putting->blocks.words);
    buffer_printf(&task->product->report, "%-9s %4u  %s%s\n", text, file->blocks, putting->form,
                  old != NULL ? ", replaced" : "");
    return true;
}

/* `entered` has the names of the files before this one. */
static bool put_file(const Task *task, Os8Directory *directory, size_t index, Os8Name *entered) {
    const Job *job = task->job;
    const char *const *paths = task->modules->paths.items;
    Putting putting = {.task = task};
    if (!input_read(&putting.input, job->arena, job->diag, job->files, paths[index])) {
        return false;
    }
    putting.format = program_format(&putting);
    choose_name(&putting);
    if (!os8_name_parse(span_of(putting.name), &entered[index])) {
        return task->options->os8.name != NULL
                   ? os8_refuse_name(task, putting.name)
                   : task_refuse(task, "'%s' gives OS/8 no name; use --name", paths[index]);
    }
    for (size_t i = 1; i < index; i++) {
        if (memcmp(&entered[i], &entered[index], sizeof *entered) == 0) {
            return diag_fail(job->diag, place_of_file(paths[index]),
                             "both this and %s would be %s; put one with --name", paths[i],
                             os8_name_text(job->arena, entered[i]));
        }
    }
    return take_contents(&putting) && enter(&putting, directory, entered[index]);
}

bool task_os8_put(const Task *task) {
    const size_t count = task->modules->paths.count;
    Os8Name *entered = ARENA_ARRAY(task->job->arena, Os8Name, count);
    Os8Directory directory;
    if (task->options->os8.name != NULL && count > 2) {
        return task_refuse(task, "--name is for one file");
    }
    bool good = os8_open(task, &directory);
    for (size_t i = 1; good && i < count; i++) {
        good = put_file(task, &directory, i, entered);
    }
    if (good && directory.volume.image->volume == VOLUME_RK05) {
        buffer_printf(&task->product->report, "on half %s\n",
                      directory.volume.half == 0
                          ? "A, which is RKA0: and a system pack's SYS:; DSK: may be --half b"
                          : "B, which is RKB0:");
    }
    return good && os8_close(task, &directory);
}
