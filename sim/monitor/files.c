#include "sim/monitor/files.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "lib/tool/file.h"
#include "sim/monitor/names.h"

struct OutputFile {
    Sink sink;
    Monitor *monitor;
    Buffer contents;
    bool unsaved;
    Span other;  /* what a restored room has found in the file, if that was not its own */
    Unit *drive; /* on which the file is mounted, or NULL */
};

static void write_output(Sink *sink, Span data) {
    OutputFile *file = (OutputFile *)sink;
    Monitor *monitor = file->monitor;
    if (file->contents.size + data.length <= FILE_SIZE_LIMIT) {
        buffer_append(&file->contents, data.text, data.length);
        file->unsaved = true;
    } else if (!monitor->quitting) {
        diag_error(monitor->diag, place_of_file(sink->path), "the output passes the limit of %d MB",
                   FILE_SIZE_LIMIT >> 20);
        monitor->failed = true;
        monitor->quitting = true;
        monitor->room.paused = true;
    }
}

static bool begins_with(const Buffer *contents, Span start) {
    return start.length == 0 || (start.length <= contents->size &&
                                 memcmp(contents->data, start.text, start.length) == 0);
}

static bool keep_other_contents(const Monitor *monitor, OutputFile *file) {
    if (begins_with(&file->contents, file->other)) {
        file->other.length = 0;
        return true;
    }
    const char *copy = NULL;
    for (uint32_t number = 1; copy == NULL || file_exists(copy); number++) {
        copy = arena_printf(monitor->arena, "%s.old%u", file->sink.path, number);
    }
    if (!tool_write(monitor->tool, copy, file->other)) {
        return false;
    }
    diag_note(monitor->diag, place_of_file(file->sink.path),
              "it was not as the saved room had left it; that is kept in %s", copy);
    file->other.length = 0;
    return true;
}

void files_write_outputs(Monitor *monitor) {
    const bool failed = monitor->failed;
    for (size_t i = 0; i < monitor->outputs.count && !monitor->replaying && !monitor->rewound;
         i++) {
        OutputFile *file = monitor->outputs.items[i];
        const char *path = file->sink.path;
        if (file->drive != NULL && file->drive->changed) {
            file->drive->changed = false;
            file->contents.size = 0;
            file->drive->type->save(file->drive, &file->contents);
            file->unsaved = true;
        }
        if (!file->unsaved || (failed && file->contents.size == 0)) {
            continue;
        }
        if (failed) {
            path = arena_printf(monitor->arena, "%s.partial", path);
            diag_note(monitor->diag, place_of_file(file->sink.path),
                      "left as it was; the output of the failed run is in %s", path);
        }
        monitor->failed |= (!failed && !keep_other_contents(monitor, file)) ||
                           !tool_write(monitor->tool, path, buffer_span(&file->contents));
        file->unsaved = false;
    }
}

void files_note_rewinding(Monitor *monitor) {
    monitor->rewound = true;
    for (size_t i = 0; i < monitor->outputs.count; i++) {
        Unit *drive = monitor->outputs.items[i]->drive;
        if (drive != NULL) {
            drive->changed = true;
        }
    }
}

void files_name_outputs(const Monitor *monitor) {
    for (size_t i = 0; i < monitor->outputs.count; i++) {
        OutputFile *file = monitor->outputs.items[i];
        Buffer found = buffer_make(monitor->arena);
        if (file->drive != NULL) {
            file->drive->type->save(file->drive, &file->contents);
        }
        if (file_is_regular(file->sink.path) && file_read(file->sink.path, &found) == 0 &&
            !begins_with(&file->contents, buffer_span(&found))) {
            file->other = buffer_span(&found);
        }
        if (file->unsaved || file->drive != NULL) {
            diag_note(monitor->diag, place_of_file(file->sink.path),
                      "the next run will write this file");
        }
    }
}

static bool is_same(const char *first, const char *second) {
    return strcmp(first, second) == 0 || file_same(first, second);
}

/* Two drives would each write the file without the other's changes. */
static bool is_unmounted(const Monitor *monitor, const char *path) {
    for (size_t i = 0; i < monitor->outputs.count; i++) {
        const OutputFile *file = monitor->outputs.items[i];
        if (file->drive != NULL && is_same(file->sink.path, path)) {
            return diag_fail(monitor->diag, place_of_file(path),
                             "this file is on the drive %s, which may write it", file->drive->name);
        }
    }
    return true;
}

bool files_may_write(const Monitor *monitor, const char *path) {
    if (monitor->replaying) {
        return true;
    }
    if (!tool_spares(monitor->tool, &monitor->inputs, path) || !is_unmounted(monitor, path)) {
        return false;
    }
    for (size_t i = 0; i < monitor->outputs.count; i++) {
        if (is_same(monitor->outputs.items[i]->sink.path, path) && strncmp(path, "/dev/", 5) != 0) {
            return diag_fail(monitor->diag, place_of_file(path),
                             "a unit writes this file; name another");
        }
    }
    const bool folder = file_is_directory(path);
    return (!folder &&
            (file_exists(path) || access(path_directory(monitor->arena, path), W_OK) == 0)) ||
           diag_fail(monitor->diag, place_of_file(path), "cannot write the file: %s",
                     strerror(folder ? EISDIR : errno));
}

/* Units that are given one path share the file. */
static Sink *open_output(Monitor *monitor, const char *path) {
    if (path_is_standard(path)) {
        return &monitor->screen.sink;
    }
    for (size_t i = 0; i < monitor->outputs.count; i++) {
        Sink *sink = &monitor->outputs.items[i]->sink;
        if (monitor->outputs.items[i]->drive == NULL && is_same(sink->path, path)) {
            return sink;
        }
    }
    if (!files_may_write(monitor, path)) {
        return NULL;
    }
    OutputFile *file = ARENA_NEW(monitor->arena, OutputFile);
    *file =
        (OutputFile){{write_output, path}, monitor, buffer_make(monitor->arena), .unsaved = true};
    VECTOR_PUSH(monitor->arena, &monitor->outputs, file);
    return &file->sink;
}

static bool keep(Monitor *monitor, const Input *input) {
    VECTOR_PUSH(monitor->arena, &monitor->inputs, input->path);
    VECTOR_PUSH(monitor->arena, &monitor->journal.files, *input);
    return true;
}

static bool read_again(Monitor *monitor, const char *path, Input *input) {
    Inputs *offered = &monitor->journal.offered;
    if (offered->count == 0) {
        return false;
    }
    *input = (Input){path, offered->items->data, offered->items->size};
    *offered = (Inputs){offered->items + 1, offered->count - 1, 0};
    return keep(monitor, input);
}

/* A file that a unit has yet to write would be read, and then lost. */
bool files_read(Monitor *monitor, const char *path, Input *input) {
    if (monitor->replaying) {
        return read_again(monitor, path, input) && input->size > 0;
    }
    for (size_t i = 0; i < monitor->outputs.count; i++) {
        const OutputFile *file = monitor->outputs.items[i];
        if (file->unsaved && file_same(file->sink.path, path)) {
            return diag_fail(monitor->diag, place_of_file(path),
                             "the output would replace this input; name another file");
        }
    }
    return input_read(input, monitor->tool->arena, monitor->diag, monitor->tool->files, path) &&
           keep(monitor, input);
}

static bool read_volume(Monitor *monitor, const Unit *unit, const char *path, Input *input) {
    if (monitor->replaying) {
        return read_again(monitor, path, input) && (input->size > 0 || unit->type->starts_blank);
    }
    *input = (Input){path, (const uint8_t *)"", 0};
    if (unit->access != VOLUME_READ && unit->type->starts_blank && !path_is_standard(path) &&
        file_is_blank(path)) {
        return (unit->access == VOLUME_SCRATCH || files_may_write(monitor, path)) &&
               keep(monitor, input);
    }
    if (unit->access == VOLUME_WRITE && file_exists(path) && access(path, W_OK) != 0) {
        return diag_fail(monitor->diag, place_of_file(path), "cannot write the file: %s",
                         strerror(errno));
    }
    return is_unmounted(monitor, path) && files_read(monitor, path, input);
}

/* The drive's last volume is saved first. */
static bool mount(Monitor *monitor, Unit *unit, const char *path) {
    OutputFile *last = NULL;
    for (size_t i = 0; i < monitor->outputs.count; i++) {
        last = monitor->outputs.items[i]->drive == unit ? monitor->outputs.items[i] : last;
    }
    if (last != NULL) {
        monitor->rewound = false;
        files_write_outputs(monitor);
        last->drive = NULL;
    }
    Input input;
    if (!read_volume(monitor, unit, path, &input) || !unit->type->feed(unit, &input)) {
        if (last != NULL) {
            last->drive = unit;
        }
        return false;
    }
    unit->changed = false;
    if (unit->access == VOLUME_WRITE) {
        OutputFile *file = ARENA_NEW(monitor->arena, OutputFile);
        *file =
            (OutputFile){{write_output, path}, monitor, buffer_make(monitor->arena), .drive = unit};
        VECTOR_PUSH(monitor->arena, &monitor->outputs, file);
    }
    return true;
}

bool files_attach(Call *call) {
    Monitor *monitor = call->monitor;
    const Target *target = names_target(call, 0);
    Unit *unit = target == NULL ? NULL : names_unit(call, target, 1);
    if (unit == NULL) {
        return false;
    }
    if (unit->type->writes && call->words.count == 3) {
        unit->output = open_output(monitor, call->words.items[2].text);
        return unit->output != NULL;
    }
    if (unit->type->save != NULL && call->words.count == 3) {
        return mount(monitor, unit, call->words.items[2].text);
    }
    if (unit->type->feed == NULL || unit->type->save != NULL) {
        return diag_fail(monitor->diag, call->words.items[1].place, "a %s takes %s file",
                         unit->type->name,
                         unit->type->writes || unit->type->save != NULL ? "one" : "no");
    }
    for (size_t i = 2; i < call->words.count; i++) {
        Input input;
        if (!files_read(monitor, call->words.items[i].text, &input) ||
            !unit->type->feed(unit, &input)) {
            return false;
        }
    }
    return true;
}

bool files_dump(Call *call) {
    Monitor *monitor = call->monitor;
    const Target *target = names_target(call, 0);
    const char *path = call->words.items[3].text;
    uint32_t from = 0;
    uint32_t to = 0;
    if (target == NULL || !names_range(call, target, &from, &to) ||
        (!path_is_standard(path) && !files_may_write(monitor, path))) {
        return false;
    }
    const Machine *machine = target->machine;
    Buffer bytes = buffer_make(monitor->arena);
    for (uint32_t address = from; address <= to; address++) {
        buffer_append_big_endian(&bytes, (machine->type->word_bits + 7) / 8,
                                 machine->type->read(machine, address));
    }
    host_flush(&monitor->host);
    return tool_write(monitor->tool, path, buffer_span(&bytes));
}
