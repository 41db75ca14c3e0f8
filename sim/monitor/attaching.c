#include "sim/monitor/attaching.h"

#include <string.h>

#include "lib/base/path.h"

/* A blank volume is made, so its file must be one that the room may write. */
static bool may_take(const Call *call, const Unit *unit, const Input *input) {
    const Outputs *outputs = &call->site->outputs;
    const Host *host = outputs->host;
    if (unit->type->save == NULL || unit->access != VOLUME_WRITE || host == NULL) {
        return true;
    }
    if (input->size == 0) {
        return outputs_may_write(outputs, input->path);
    }
    const int error =
        path_is_standard(input->path) ? 0 : host->write_error(host->owner, input->path, true);
    return error == 0 || diag_fail(call->diag, place_of_file(input->path),
                                   "cannot write the file: %s", strerror(error));
}

/* The unit copies what it keeps. */
static bool feed(Call *call, Unit *unit, const char *path) {
    Arena scratch = arena_make(call->arena->exhausted);
    const bool blank = unit->type->starts_blank && unit->access != VOLUME_READ;
    Input input;
    const bool good =
        call->refitting || (call_read_file(call, &scratch, path, blank, &input) &&
                            may_take(call, unit, &input) && unit->type->feed(unit, &input));
    arena_release(&scratch);
    if (good) {
        call_note_input(call, path);
    }
    return good;
}

/* The drive's last volume is saved first. */
static bool mount(Call *call, Unit *unit, const char *path) {
    Outputs *outputs = &call->site->outputs;
    OutputFile *last = outputs_unmount(outputs, unit);
    if (!outputs_may_mount(outputs, path) || !feed(call, unit, path)) {
        if (last != NULL) {
            last->drive = unit;
        }
        return false;
    }
    unit->changed = false;
    if (unit->access == VOLUME_WRITE) {
        outputs_mount(outputs, unit, path);
    }
    return true;
}

/* A file that two units name in two ways is fitted under the first name, as a replay cannot ask the
 * host whether they are the same. */
static bool give_output(Call *call, Unit *unit, Word *path) {
    Site *site = call->site;
    Sink *sink = path_is_standard(path->text) ? &site->screen.sink
                                              : outputs_open(&site->outputs, path->text);
    if (sink != NULL) {
        unit->output = sink;
        path->text = sink->path;
    }
    return sink != NULL;
}

bool attaching_attach(Call *call) {
    const Target *target = call_target(call, 0);
    Unit *unit = target == NULL ? NULL : call_unit(call, target, 1);
    if (unit == NULL) {
        return false;
    }
    if (unit->type->writes && call->words.count == 3) {
        return give_output(call, unit, &call->words.items[2]);
    }
    if (unit->type->save != NULL && call->words.count == 3) {
        return mount(call, unit, call->words.items[2].text);
    }
    if (unit->type->feed == NULL || unit->type->save != NULL) {
        return diag_fail(call->diag, call->words.items[1].place, "a %s takes %s file",
                         unit->type->name,
                         unit->type->writes || unit->type->save != NULL ? "one" : "no");
    }
    for (size_t i = 2; i < call->words.count; i++) {
        if (!feed(call, unit, call->words.items[i].text)) {
            return false;
        }
    }
    return true;
}
