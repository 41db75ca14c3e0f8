#include "workbench/web/engine/inspecting.h"

#include "lib/base/memory_files.h"
#include "lib/format/cards.h"
#include "lib/text/latin1.h"
#include "loader/loader.h"
#include "sim/debug/completion.h"
#include "sim/monitor/names.h"
#include "workbench/launch/pieces.h"

enum {
    LONGEST_TEXT = 2 * 1024 * 1024,
    LONGEST_DUMP = 200 * 1024,
    MOST_CANDIDATES = 200,
};

static Job quiet_job(Stage *stage) {
    Job job = *(stage->room == NULL ? stage->frame : stage->room->tool)->job;
    job.arena = &stage->scratch;
    job.diag = ARENA_NEW(job.arena, Diagnostics);
    *job.diag = diag_make(job.arena, NULL, NULL);
    return job;
}

static json_t *list_of(Stage *stage, const Paths *words, size_t most) {
    json_t *list = json_array();
    for (size_t i = 0; i < MINIMUM(words->count, most); i++) {
        json_array_append_new(list, stage_text(stage, words->items[i]));
    }
    return list;
}

json_t *inspecting_suggest(Stage *stage, const json_t *request) {
    const Job job = quiet_job(stage);
    const Paths paths = stage_words(job.arena, request);
    const Paths words = launch_suggest(&job, &paths);
    return list_of(stage, &words, SIZE_MAX);
}

static bool append_source(Buffer *text, const Job *job, const Input *input) {
    Source source;
    if (input->size > LONGEST_TEXT || pieces_kind_of(input, job->code_page) != PIECE_SOURCE ||
        !source_decode_as_written(&source, job, input)) {
        return false;
    }
    for (size_t i = 0; i < source.lines.count; i++) {
        buffer_append_fill(text, '\f', source.lines.items[i].new_page);
        latin1_to_utf8(text, source_line_span(&source.lines.items[i]));
        buffer_append_byte(text, '\n');
    }
    return true;
}

json_t *inspecting_describe(Stage *stage, const json_t *request) {
    const Job job = quiet_job(stage);
    const char *path = stage_path(stage, member_text(request, "file", ""));
    LoaderProduct dump = {0};
    Buffer text = buffer_make(job.arena);
    Input input;
    if (!input_read(&input, job.arena, job.diag, job.files, path)) {
        return NULL;
    }
    const bool is_text = append_source(&text, &job, &input);
    if (!is_text) {
        loader_make(&job, &(Modules){.paths = {&path, 1, 1}}, &(LoaderOptions){.task = LOADER_DUMP},
                    &dump);
        buffer_append(&text, dump.bytes.data, MINIMUM(dump.bytes.size, (size_t)LONGEST_DUMP));
        buffer_append_text(&text, dump.bytes.size > LONGEST_DUMP ? "\n...\n" : "");
    }
    return json_pack("{sb so}", "isText", is_text, "text",
                     member_make_text(job.arena, buffer_span(&text)));
}

json_t *inspecting_complete(Stage *stage, const json_t *request) {
    Paths candidates = {0};
    Span word = {"", 0};
    completion_find(stage_site(stage), &stage->scratch, span_of(member_text(request, "text", "")),
                    &word, &candidates);
    return json_pack("{so so}", "word", member_make_text(&stage->scratch, word), "candidates",
                     list_of(stage, &candidates, MOST_CANDIDATES));
}

json_t *inspecting_locate(Stage *stage, const json_t *request) {
    const Target *target = stage_target(stage, request);
    uint64_t address = 0;
    return target != NULL &&
                   names_evaluate(target, span_of(member_text(request, "text", "")), &address) &&
                   address <= UINT32_MAX
               ? json_integer((json_int_t)address)
               : NULL;
}

/* The whole deck is handed over, as what a card is depends on its place. */
json_t *inspecting_card(Stage *stage, const json_t *request) {
    const Unit *unit = stage_unit(stage, request);
    const char *path = "hopper";
    Job job = quiet_job(stage);
    MemoryFiles *files = memory_files_make(job.arena, NULL);
    LoaderProduct picture;
    int64_t number = 0;
    if (unit == NULL || unit->type->hopper == NULL ||
        !member_integer(request, "number", 1, INT32_MAX / CARD_COLUMNS, &number)) {
        return NULL;
    }
    memory_files_put(files, path, unit->type->hopper(unit, &(size_t){0}));
    job.files = memory_files_table(files);
    return loader_make(&job, &(Modules){.paths = {&path, 1, 1}},
                       &(LoaderOptions){.task = LOADER_CARD, .card = (uint32_t)number}, &picture)
               ? member_make_text(job.arena, buffer_span(&picture.bytes))
               : NULL;
}
