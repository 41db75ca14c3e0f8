#include "workbench/web/engine/engine.h"

#include <stdlib.h>

#include "workbench/lsp/server.h"
#include "workbench/web/engine/driving.h"
#include "workbench/web/engine/inspecting.h"
#include "workbench/web/engine/looking.h"
#include "workbench/web/engine/marks.h"
#include "workbench/web/engine/opening.h"
#include "workbench/web/engine/programs.h"
#include "workbench/web/engine/typing.h"

#include "sim/host/wall.h"

/* A worker hears nothing while it works, so the user cannot break in. */
#define LONGEST_REPLAY (10 * SECOND)

typedef struct Engine {
    Stage stage;
    LanguageServer *server;
    json_t *for_editor;
    char *answer;
} Engine;

static Engine engine;

static void send_to_editor(void *owner, json_t *message) {
    json_array_append_new(((Engine *)owner)->for_editor, message);
}

static json_t *serve_editor(Stage *stage, const json_t *request) {
    (void)stage;
    engine.for_editor = json_array();
    server_take(engine.server, member_find(request, "message"));
    server_settle(engine.server);
    return engine.for_editor;
}

static const struct {
    const char *method;
    Handler *handle;
    bool needs_room;
} requests[] = {
    {"language", serve_editor, false},
    {"open", opening_open, false},
    {"close", opening_close, false},
    {"products", opening_products, false},
    {"program", programs_run, false},
    {"suggest", inspecting_suggest, false},
    {"describe", inspecting_describe, false},
    {"mark", marks_set, false},
    {"pace", driving_set_pace, false},
    {"look", looking_look, false},
    {"resume", driving_resume, true},
    {"pause", driving_pause, true},
    {"command", driving_command, true},
    {"keep", driving_keep, true},
    {"type", typing_type, true},
    {"complete", inspecting_complete, true},
    {"locate", inspecting_locate, true},
    {"card", inspecting_card, true},
};

static void start(void) {
    static const Option no_options[] = {{0}};
    static const ToolDefinition definition = {.name = "isere", .usage = {.options = no_options}};
    Tool *frame = tool_open(&definition, PROGRAMS_FOLDER "isere");
    tool_take_words(frame, (const char *const[]){NULL});
    tool_seal_inputs(frame);
    engine.stage = (Stage){.frame = frame,
                           .scratch = arena_make(frame->arena->exhausted),
                           .said = buffer_make(frame->arena)};
    engine.server = server_make(frame->job, ISERE_VERSION, send_to_editor, &engine);
}

const char *engine_answer(const char *request) {
    Stage *stage = &engine.stage;
    json_t *parsed = json_loads(request, JSON_ALLOW_NUL, NULL);
    json_t *answer = NULL;
    if (stage->frame == NULL) {
        start();
    }
    stage->replay_due = wall_time() + LONGEST_REPLAY;
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        if (strcmp(requests[i].method, member_text(parsed, "method", "")) == 0 &&
            (stage->room != NULL || !requests[i].needs_room)) {
            answer = requests[i].handle(stage, parsed);
        }
    }
    free(engine.answer);
    engine.answer =
        json_dumps(answer == NULL ? json_null() : answer, JSON_COMPACT | JSON_ENCODE_ANY);
    if (engine.answer == NULL) {
        arena_give_up(&stage->scratch);
    }
    json_decref(answer);
    json_decref(parsed);
    arena_release(&stage->scratch);
    return engine.answer;
}

int32_t engine_advance(void) {
    Stage *stage = &engine.stage;
    stage->replay_due = wall_time() + LONGEST_REPLAY;
    const Time patience = driving_advance(stage);
    arena_release(&stage->scratch);
    return patience == TIME_NEVER ? -1 : (int32_t)((patience + MILLISECOND - 1) / MILLISECOND);
}

uint32_t engine_slices(void) {
    return engine.stage.slices;
}
