/* isere-load os8, but for put. */
#include "loader/os8.h"

#include "lib/base/path.h"
#include "lib/format/formats.h"
#include "lib/text/plural.h"

static Place image_place(const Task *task) {
    return place_of_file(task->modules->paths.items[0]);
}

static bool check_kind(const Task *task, Pdp8Volume kind) {
    const char *name = pdp8_image_geometry(kind)->name;
    if (os8_volume_blocks(kind) == 0) {
        return diag_fail(task->job->diag, image_place(task),
                         "this is %s; OS/8's files are read from an RK05, an RX01 or a DECtape of "
                         "129-word blocks",
                         name);
    }
    return kind == VOLUME_RK05 || task->options->os8.half != OS8_HALF_B ||
           task_refuse(task, "--half is for an RK05 pack, and this is %s", name);
}

static bool choose_kind(const Task *task, size_t size, Pdp8Volume *kind) {
    const Os8Options *options = &task->options->os8;
    *kind = options->kind;
    return options->has_kind || pdp8_image_guess(task->modules->paths.items[0], size, kind) ||
           diag_fail(task->job->diag, image_place(task),
                     "neither its size nor its name tells what volume this is; give --type rk05, "
                     "rx01 or tu56");
}

static bool read_image(const Task *task, Os8Volume *volume) {
    const Job *job = task->job;
    Input input;
    Pdp8Volume kind;
    *volume = (Os8Volume){ARENA_NEW(job->arena, Pdp8Image), task->options->os8.half == OS8_HALF_B};
    return input_read(&input, job->arena, job->diag, job->files, task->modules->paths.items[0]) &&
           choose_kind(task, input.size, &kind) &&
           pdp8_image_read(volume->image, kind, input_copy(&input, job->arena), job->diag,
                           input.path) &&
           check_kind(task, volume->image->volume);
}

/* For messages. */
static const char *volume_name(Os8Volume volume) {
    return volume.image->volume != VOLUME_RK05 ? "the volume"
           : volume.half == 0                  ? "half A"
                                               : "half B";
}

static void check_length(const Task *task, const Os8Directory *directory) {
    for (size_t i = 0; i < directory->entries.count; i++) {
        const Os8Entry *entry = &directory->entries.items[i];
        if (os8_entry_is_file(entry) &&
            !os8_volume_holds(directory->volume, entry->start + entry->blocks - 1)) {
            diag_warning(task->job->diag, image_place(task),
                         "the image ends before %s does; is it cut short?",
                         os8_name_text(directory->arena, entry->name));
            return;
        }
    }
}

static bool read_directory(const Task *task, Os8Volume volume, Os8Directory *directory) {
    const char *fault = os8_directory_read(directory, task->job->arena, volume);
    check_length(task, directory);
    if (fault != NULL && os8_directory_is_absent(volume)) {
        return diag_fail(task->job->diag, image_place(task),
                         "%s has no directory; 'isere-load os8 make%s' writes an empty one",
                         volume_name(volume),
                         volume.image->volume != VOLUME_RK05 ? ""
                         : volume.half == 0                  ? " --half a"
                                                             : " --half b");
    }
    return fault == NULL ||
           diag_fail(task->job->diag, image_place(task), "%s has %s: %s", volume_name(volume),
                     directory->entries.count == 0 ? "no OS/8 directory" : "a damaged directory",
                     fault);
}

bool os8_open(const Task *task, Os8Directory *directory) {
    Os8Volume volume;
    *directory = (Os8Directory){0};
    return read_image(task, &volume) && read_directory(task, volume, directory);
}

bool os8_close(const Task *task, const Os8Directory *directory) {
    if (!os8_directory_write(directory)) {
        const Os8Usage usage = os8_directory_usage(directory);
        return diag_fail(task->job->diag, image_place(task),
                         "the directory of %s has no room for %u files%s",
                         volume_name(directory->volume), usage.files,
                         usage.free > usage.longest_free
                             ? " and the gaps between them, which 'isere-load os8 squish' closes"
                             : "");
    }
    task->product->bytes = directory->volume.image->bytes;
    return true;
}

static bool refuse_name(const Task *task, const char *name, const char *advice) {
    return task_refuse(
        task,
        "'%s' is no OS/8 name, which has up to six letters and digits, and up to two "
        "after a dot%s",
        name, strchr(name, ':') != NULL ? "; RKB0 is --half b" : advice);
}

bool os8_refuse_name(const Task *task, const char *name) {
    return refuse_name(task, name, "");
}

/* For one who asks for a file by the name that it had on the host. */
static const char *advise_name(Arena *arena, const char *path) {
    const Format *format = format_for_extension(path, ARCHITECTURE_PDP8);
    const bool is_program = format == &bin_format || format == &rim_format ||
                            format == &elf_format || format == &octal_format;
    const char *name =
        os8_name_from_host(arena, path, is_program ? "BN" : path_extension(path), NULL);
    return strpbrk(path, "*?") == NULL && os8_name_parse(span_of(name), &(Os8Name){0})
               ? arena_printf(arena, "; put calls such a file %s", name)
               : "";
}

/* Up to a dot or the end. A * stands for the rest, and a ? for one character or none. */
static bool part_matches(const char *pattern, const char *name) {
    for (; *pattern != '\0' && *pattern != '.' && *pattern != '*'; pattern++) {
        if (*pattern != '?' && ascii_upper(*pattern) != *name) {
            return false;
        }
        name += *name != '\0' && *name != '.';
    }
    return *pattern == '*' || *name == '\0' || *name == '.';
}

static bool matches(const char *pattern, const char *name) {
    return strcmp(pattern, "*") == 0 ||
           (part_matches(pattern, name) &&
            part_matches(path_extension(pattern), path_extension(name)));
}

static bool check_patterns(const Task *task) {
    const Paths *paths = &task->modules->paths;
    for (size_t i = 1; i < paths->count; i++) {
        char *plain = arena_printf(task->job->arena, "%s", paths->items[i]);
        for (char *c = plain; *c != '\0'; c++) {
            if (*c == '?' || *c == '_' || (*c == '*' && (c[1] == '\0' || c[1] == '.'))) {
                *c = 'A';
            }
        }
        if (!os8_name_parse(span_of(plain), &(Os8Name){0})) {
            return refuse_name(task, paths->items[i],
                               advise_name(task->job->arena, paths->items[i]));
        }
    }
    return true;
}

static bool is_named(const Task *task, const Os8Entry *entry) {
    const Paths *paths = &task->modules->paths;
    const char *name = os8_name_text(task->job->arena, entry->name);
    bool named = paths->count == 1;
    for (size_t i = 1; i < paths->count; i++) {
        named |= matches(paths->items[i], name);
    }
    return named && os8_entry_is_file(entry);
}

static bool has_match(const Os8Directory *directory, const char *pattern) {
    for (size_t i = 0; i < directory->entries.count; i++) {
        const Os8Entry *entry = &directory->entries.items[i];
        if (os8_entry_is_file(entry) &&
            matches(pattern, os8_name_text(directory->arena, entry->name))) {
            return true;
        }
    }
    return false;
}

static bool has_all_named(const Task *task, const Os8Directory *directory) {
    const Paths *paths = &task->modules->paths;
    const Os8Volume volume = directory->volume;
    for (size_t i = 1; i < paths->count; i++) {
        if (has_match(directory, paths->items[i])) {
            continue;
        }
        Os8Directory other = {0};
        if (volume.image->volume == VOLUME_RK05) {
            os8_directory_read(&other, directory->arena,
                               (Os8Volume){volume.image, 1 - volume.half});
        }
        return diag_fail(task->job->diag, image_place(task), "%s has no file %s%s",
                         volume_name(volume),
                         arena_copy_upper(directory->arena, span_of(paths->items[i])),
                         !has_match(&other, paths->items[i]) ? ""
                         : volume.half == 0                  ? "; it is in --half b, which is RKB0:"
                                            : "; it is in --half a, which is RKA0:");
    }
    return true;
}

static void list_directory(const Task *task, const Os8Directory *directory) {
    const Date *today = &task->options->os8.date;
    const uint32_t year = today->year != 0 ? today->year : OS8_FIRST_YEAR + OS8_YEARS - 1;
    const Os8Usage usage = os8_directory_usage(directory);
    Buffer *report = &task->product->report;
    for (size_t i = 0; i < directory->entries.count; i++) {
        const Os8Entry *entry = &directory->entries.items[i];
        Date date;
        if (is_named(task, entry)) {
            buffer_printf(report, "%-9s %4u", os8_name_text(directory->arena, entry->name),
                          entry->blocks);
            if (os8_date_read(entry->extra[0], year, &date)) {
                buffer_printf(report, "  %u-%02u-%02u", date.year, date.month, date.day);
            }
            buffer_append_byte(report, '\n');
        }
    }
    buffer_printf(report, "%u file%s in %u block%s, %u free block%s", usage.files,
                  plural(usage.files), usage.used, plural(usage.used), usage.free,
                  plural(usage.free));
    if (usage.free > usage.longest_free) {
        buffer_printf(report, ", at most %u in one piece", usage.longest_free);
    }
    buffer_append_byte(report, '\n');
}

/* A pack's second half is listed too, if it is in use. */
bool task_os8_list(const Task *task) {
    Os8Volume volume;
    if (!check_patterns(task) || !read_image(task, &volume)) {
        return false;
    }
    const bool both = volume.image->volume == VOLUME_RK05 &&
                      task->options->os8.half == OS8_HALF_UNSAID &&
                      !os8_directory_is_absent((Os8Volume){volume.image, 1});
    for (const uint32_t last = volume.half + both; volume.half <= last; volume.half++) {
        Os8Directory directory;
        read_directory(task, volume, &directory);
        if (both && directory.entries.count > 0) {
            buffer_printf(&task->product->report, "%s%s\n", volume.half == 0 ? "" : "\n",
                          volume_name(volume));
        }
        if (directory.entries.count > 0) {
            list_directory(task, &directory);
        }
    }
    return true;
}

static void get_file(const Task *task, const Os8Directory *directory, const Os8Entry *entry) {
    Arena *arena = directory->arena;
    const Os8Mode mode = task->options->os8.mode;
    const char *name = os8_name_text(arena, entry->name);
    const char *extension = path_extension(name);
    const Os8Blocks blocks = {ARENA_ARRAY(arena, uint16_t, (size_t)entry->blocks * OS8_BLOCK_WORDS),
                              entry->blocks};
    os8_volume_read(directory->volume, entry->start, entry->blocks, blocks.words);
    Span bytes = os8_file_unpack(arena, blocks);
    const char *form = "binary";
    if (mode == OS8_BY_CONTENTS && strcmp(extension, "BN") == 0) {
        const char *end = memchr(bytes.text, OS8_END_OF_FILE, bytes.length);
        bytes.length = end == NULL ? bytes.length : (size_t)(end - bytes.text);
        form = "tape";
    } else if (mode == OS8_TEXT || (mode == OS8_BY_CONTENTS && strcmp(extension, "SV") != 0 &&
                                    os8_file_is_text(bytes))) {
        bytes = os8_file_to_text(arena, bytes);
        form = "text";
    }
    VECTOR_PUSH(arena, &task->product->files, (LoaderFile){name, bytes});
    buffer_printf(&task->product->report, "%-9s %4u  %s\n", name, entry->blocks, form);
}

bool task_os8_get(const Task *task) {
    Os8Directory directory;
    if (!check_patterns(task) || (!os8_open(task, &directory) && directory.entries.count == 0) ||
        !has_all_named(task, &directory)) {
        return false;
    }
    for (size_t i = 0; i < directory.entries.count; i++) {
        if (is_named(task, &directory.entries.items[i])) {
            get_file(task, &directory, &directory.entries.items[i]);
        }
    }
    return true;
}

bool task_os8_remove(const Task *task) {
    Os8Directory directory;
    if (!check_patterns(task) || !os8_open(task, &directory) || !has_all_named(task, &directory)) {
        return false;
    }
    for (size_t i = 0; i < directory.entries.count;) {
        Os8Entry *entry = &directory.entries.items[i];
        if (is_named(task, entry)) {
            buffer_printf(&task->product->report, "%-9s %4u  removed\n",
                          os8_name_text(directory.arena, entry->name), entry->blocks);
            os8_directory_remove(&directory, entry);
        } else {
            i++;
        }
    }
    return os8_close(task, &directory);
}

bool task_os8_squish(const Task *task) {
    Os8Directory directory;
    if (!os8_open(task, &directory)) {
        return false;
    }
    os8_directory_squish(&directory);
    return os8_close(task, &directory);
}

static bool make_image(const Task *task, Os8Volume *volume) {
    Pdp8Volume kind;
    if (!choose_kind(task, 0, &kind) || !check_kind(task, kind)) {
        return false;
    }
    *volume = (Os8Volume){ARENA_NEW(task->job->arena, Pdp8Image), 0};
    *volume->image = (Pdp8Image){kind, buffer_make(task->job->arena)};
    pdp8_image_extend(volume->image, pdp8_image_geometry(kind)->blocks - 1);
    return true;
}

/* One half of a pack that is there may be emptied by itself. */
bool task_os8_make(const Task *task) {
    const bool one_half = task->options->os8.half != OS8_HALF_UNSAID &&
                          file_table_has(task->job->files, task->modules->paths.items[0]);
    Os8Volume volume;
    if (!(one_half ? read_image(task, &volume) : make_image(task, &volume))) {
        return false;
    }
    const bool both = volume.image->volume == VOLUME_RK05 && !one_half;
    for (const uint32_t last = volume.half + both; volume.half <= last; volume.half++) {
        const Os8Directory directory = os8_directory_make(task->job->arena, volume);
        os8_close(task, &directory);
    }
    return true;
}
