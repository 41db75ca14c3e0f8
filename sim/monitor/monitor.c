#include "sim/monitor/monitor.h"

#include <string.h>

#include "sim/monitor/files.h"
#include "sim/monitor/journal.h"
#include "sim/monitor/outside.h"
#include "sim/monitor/sources.h"

enum {
    UNMATCHED_LIMIT = 64 * 1024,
};

static void drop_unmatched(Buffer *unmatched, size_t count) {
    unmatched->size -= count;
    memmove(unmatched->data, unmatched->data + count, unmatched->size);
}

static void match(Monitor *monitor, size_t from) {
    Buffer *unmatched = &monitor->unmatched;
    const size_t length = strlen(monitor->expected);
    for (size_t end = MAXIMUM(from, length); end <= unmatched->size; end++) {
        if (memcmp(unmatched->data + end - length, monitor->expected, length) == 0) {
            drop_unmatched(unmatched, end);
            monitor->expected = NULL;
            monitor->room.paused = true;
            return;
        }
    }
}

void monitor_expect(Monitor *monitor, const char *text) {
    monitor->expected = text;
    match(monitor, 0);
}

static void write_screen(Sink *sink, Span text) {
    Monitor *monitor = ((MonitorSink *)sink)->monitor;
    Buffer *unmatched = &monitor->unmatched;
    if (!monitor->replaying) {
        host_print(&monitor->host, text);
    }
    if (unmatched->size > 2 * (size_t)UNMATCHED_LIMIT) {
        drop_unmatched(unmatched, unmatched->size - UNMATCHED_LIMIT);
    }
    buffer_append(unmatched, text.text, text.length);
    if (monitor->expected != NULL) {
        match(monitor, unmatched->size - text.length);
    }
    journal_note_screen(monitor, text.length);
}

static void write_trace(Sink *sink, Span text) {
    host_tell(&((MonitorSink *)sink)->monitor->host, text);
}

static void write_message(void *context, const Diagnostic *diagnostic) {
    Monitor *monitor = context;
    Arena scratch = arena_make(host_out_of_memory);
    Buffer message = buffer_make(&scratch);
    tool_format_message(monitor->tool, &message, diagnostic);
    host_tell(&monitor->host, buffer_span(&message));
    arena_release(&scratch);
}

void monitor_clear(Monitor *monitor) {
    const Monitor old = *monitor;
    Arena *arena = &monitor->memory;
    *monitor = (Monitor){
        .tool = old.tool,
        .memory = arena_make(host_out_of_memory),
        .arena = arena,
        .diag = old.diag,
        .code_page = old.code_page,
        .parameters = old.parameters,
        .room = room_make(arena, old.diag, &monitor->screen.sink, &monitor->trace.sink),
        .host = old.host,
        .typist = old.typist,
        .sources = table_make(arena),
        .journal = {.records = buffer_make(arena)},
        .real_time = old.real_time,
        .failed = old.failed,
        .screen = {{write_screen, "-"}, monitor},
        .trace = {{write_trace, "-"}, monitor},
        .text = buffer_make(arena),
        .unmatched = buffer_make(arena),
    };
    monitor->room.code_page = old.code_page;
    monitor->room.source_place = sources_place;
    monitor->room.owner = monitor;
}

void monitor_start(Monitor *monitor, const Tool *tool, Parameters parameters) {
    *monitor = (Monitor){
        .tool = tool,
        .diag = tool->diag,
        .code_page = tool->code_page,
        .parameters = parameters,
        .host = host_make(tool->arena),
        .real_time = options_value(&tool->arguments, "realtime") != NULL,
    };
    monitor_clear(monitor);
    tool->diag->sink = write_message;
    tool->diag->context = monitor;
}

void monitor_finish(Monitor *monitor) {
    host_restore_terminal(&monitor->host);
    host_flush(&monitor->host);
    if (monitor->host.output_error != 0) {
        monitor->failed = true;
        diag_error(monitor->diag, (Place){.file = "<stdout>"}, "cannot write: %s",
                   strerror(monitor->host.output_error));
    }
    files_write_outputs(monitor);
    outside_close(monitor);
    arena_release(&monitor->memory);
}

Target *monitor_target_of(const Monitor *monitor, const Machine *machine) {
    size_t i = 0;
    while (monitor->targets.items[i]->machine != machine) {
        i++;
    }
    return monitor->targets.items[i];
}

void monitor_answer(Monitor *monitor) {
    buffer_append_byte(&monitor->text, '\n');
    host_end_line(&monitor->host);
    host_print(&monitor->host, buffer_span(&monitor->text));
    monitor->text.size = 0;
}

void monitor_tell(Monitor *monitor) {
    buffer_append_byte(&monitor->text, '\n');
    host_tell(&monitor->host, buffer_span(&monitor->text));
    monitor->text.size = 0;
}
