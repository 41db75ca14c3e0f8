#include "sim/monitor/site.h"

#include "sim/core/medium.h"
#include "sim/monitor/record.h"
#include "sim/monitor/sources.h"

static const char *check(const void *object) {
    const Site *site = object;
    Span records = buffer_span(&site->afterwards_saved);
    for (Record record; records.length > 0;) {
        if (!record_take(&records, &record)) {
            return "afterwards";
        }
    }
    return site->slice_end > site->room.clock.now + SECOND ? "slice_end" : NULL;
}

static void loaded(void *object) {
    Site *site = object;
    Span records = buffer_span(&site->afterwards_saved);
    for (Record record; record_take(&records, &record);) {
        VECTOR_PUSH(&site->arena, &site->afterwards,
                    record_line_of_text(&site->arena, record.text));
    }
}

static const StateTable state = {
    .fields =
        (const StateField[]){
            STATE_NUMBER(Site, screen.shown, UINT64_MAX / 2, .name = "shown"),
            STATE_BUFFER(Site, afterwards_saved, .name = "afterwards"),
            STATE_TIME(Site, slice_end),
            {0},
        },
    .check = check,
    .loaded = loaded,
};

static void write_trace(Sink *sink, Span text) {
    const Host *host = ((Site *)sink)->host;
    if (host != NULL) {
        host->tell(host->owner, text);
    }
}

static Place source_place_of(void *owner, const Machine *machine, uint32_t address) {
    return sources_place(site_target_of(owner, machine), address);
}

Site *site_make(const Job *job) {
    Arena first = arena_make(job->arena->exhausted);
    Site *site = ARENA_NEW(&first, Site);
    Arena *arena = &site->arena;
    *arena = first;
    site->trace = (Sink){write_trace, "-"};
    site->silence = diag_make(arena, NULL, NULL);
    site->job = *job;
    site->job.arena = arena;
    site->job.diag = &site->silence;
    site->room = room_make(arena, &site->silence, &site->screen.sink, &site->trace);
    site->room.code_page = job->code_page;
    site->room.source_place = source_place_of;
    site->room.owner = site;
    screen_start(&site->screen, arena);
    site->outputs = (Outputs){.job = &site->job, .room = &site->room};
    site->afterwards_saved = buffer_make(arena);
    room_add_state(&site->room, "the monitor", site, &state);
    return site;
}

void site_free(Site *site) {
    if (site != NULL) {
        for (size_t i = 0; i < site->outputs.files.count; i++) {
            outputs_drop(site->outputs.files.items[i]);
        }
        for (size_t i = 0; i < site->room.units.count; i++) {
            medium_free(site->room.units.items[i]->medium);
        }
        arena_release(&site->arena);
    }
}

void site_give_host(Site *site, const Host *host, Diagnostics *diag) {
    site->host = host;
    site->screen.host = host;
    site->outputs.host = host;
    site->outputs.keeps = true;
    site->job.diag = diag;
    site->room.diag = diag;
    site->room.spectator = host->spectator;
}

void site_add_machine(Site *site, Machine *machine) {
    Target *target = target_make(&site->job, machine, site->targets.count);
    VECTOR_PUSH(&site->arena, &site->targets, target);
}

Target *site_target_of(const Site *site, const Machine *machine) {
    size_t i = 0;
    while (site->targets.items[i]->machine != machine) {
        i++;
    }
    return site->targets.items[i];
}

Target *site_find_target(const Site *site, const char *name) {
    for (size_t i = 0; i < site->targets.count; i++) {
        if (span_equals_any_case(span_of(name), site->targets.items[i]->machine->name)) {
            return site->targets.items[i];
        }
    }
    return NULL;
}

void site_add_afterwards(Site *site, const Line *line) {
    VECTOR_PUSH(&site->arena, &site->afterwards, *line);
    record_append(
        &site->afterwards_saved,
        &(Record){.kind = RECORD_COMMAND, .text = record_text_of_line(&site->arena, line)});
}
