#include "sim/debug/keeping.h"

#include "sim/debug/runs.h"
#include "sim/monitor/saved.h"

bool keeping_dump(Desk *desk, Call *call) {
    const Target *target = call_target(call, 0);
    const char *path = call->words.items[3].text;
    uint32_t from = 0;
    uint32_t to = 0;
    if (target == NULL || !call_range(call, target, &from, &to) || !desk_may_write(desk, path)) {
        return false;
    }
    Arena scratch = arena_make(call->arena->exhausted);
    Buffer bytes = buffer_make(&scratch);
    machine_append_words(&bytes, target->machine, from, to);
    const bool written = desk_write(desk, path, buffer_span(&bytes));
    arena_release(&scratch);
    return written;
}

bool keeping_save(Desk *desk, Call *call) {
    const char *path = call->words.items[0].text;
    return desk_may_write(desk, path) && saved_write(&desk->monitor, path);
}

bool keeping_open(Desk *desk, const Input *input) {
    const bool opened = saved_open(&desk->monitor, input);
    if (opened) {
        runs_report(desk);
    }
    return opened;
}

bool keeping_restore(Desk *desk, Call *call) {
    Arena scratch = arena_make(call->arena->exhausted);
    const char *path = arena_printf(&scratch, "%s", call->words.items[0].text);
    Input input;
    const bool opened = input_read(&input, &scratch, call->diag, call->site->job.files, path) &&
                        keeping_open(desk, &input);
    arena_release(&scratch);
    return opened;
}
