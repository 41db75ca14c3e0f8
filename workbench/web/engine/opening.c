#include "workbench/web/engine/opening.h"

#include "sim/monitor/changes.h"
#include "workbench/preparing.h"
#include "workbench/protocol/base64.h"
#include "workbench/web/engine/driving.h"
#include "workbench/web/engine/hosting.h"
#include "workbench/web/engine/marks.h"

static const Option run_options[] = {RUN_OPTIONS, {0}};
static const Option simulation_options[] = {SIMULATION_OPTIONS, {0}};
static const ToolDefinition isere = {
    .name = "isere",
    .usage = {"run|debug FILE... [NAME=VALUE]... [OPTION]...",
              "Assembles, links and loads the files, and runs the program.\n", run_options}};
static const ToolDefinition simulator = {
    .name = "isere-sim",
    .usage = {"ROOM [NAME=VALUE]... [OPTION]...",
              "Runs a room. 'isere-sim ROOM --help' lists its parameters.\n", simulation_options}};

static bool starts_with(const Paths *words, const char *word) {
    return words->count > 0 && strcmp(words->items[0], word) == 0;
}

static Paths after_first(const Paths *words) {
    return (Paths){words->items + 1, words->count - 1, 0};
}

static bool launch_program(Tool *tool, Purpose purpose, Launch *launch) {
    const Paths *operands = &tool->arguments.operands;
    if (!starts_with(operands, "run") && !starts_with(operands, "debug")) {
        return diag_fail(tool->diag, (Place){0}, "in the page, isere takes 'run' or 'debug'");
    }
    const Paths files = after_first(operands);
    tool->keywords = 1;
    return preparing_launch(tool, &files, purpose, launch) == EXIT_DONE;
}

static bool read_room(Tool *tool, RoomFile *room) {
    const Paths *operands = &tool->arguments.operands;
    if (operands->count == 0) {
        return diag_fail(tool->diag, (Place){0}, "name a room: a script, or one of %s",
                         room_file_built_in_names(tool->job));
    }
    const Paths parameters = after_first(operands);
    if (!room_file_read(room, tool->job, operands->items[0])) {
        return false;
    }
    tool->keywords = room->built_in;
    return parameters_assign(&room->parameters, tool->job, &parameters);
}

static bool plan_agenda(OpenRoom *room, const Script *prologue) {
    Arena *arena = room->tool->arena;
    Agenda *agenda = &room->agenda;
    const Paths commands = options_values(&room->tool->arguments, arena, "execute");
    if (!room_file_parse(&room->file, debugger_check, room->debugger, &agenda->lines)) {
        return false;
    }
    agenda->entry_from = agenda->lines.count;
    for (size_t i = 0; i < prologue->count; i++) {
        VECTOR_PUSH(arena, &agenda->lines, prologue->items[i]);
        if (strcmp(prologue->items[i].words.items[0].text, "symbols") == 0) {
            agenda->entry_from = agenda->lines.count;
        }
    }
    agenda->entry_to = agenda->lines.count;
    for (size_t i = 0; i < commands.count; i++) {
        Line line;
        if (room_file_parse_command(&room->file, "-e", i + 1, span_of(commands.items[i]), &line) &&
            debugger_check(room->debugger, &line)) {
            VECTOR_PUSH(arena, &agenda->lines, line);
        }
    }
    agenda->debugs =
        room->tool->definition == &isere && starts_with(&room->tool->arguments.operands, "debug");
    if (commands.count == 0 && !agenda->debugs) {
        VECTOR_PUSH(arena, &agenda->lines, *driving_line(room, "run"));
    }
    return room->tool->diag->errors == 0;
}

static bool only_builds(const Line *line) {
    return line->words.count == 0 || line->skipped || changes_find(line) != NULL ||
           span_equals_any_case(span_of(line->words.items[0].text), "parameter");
}

static bool build(OpenRoom *room) {
    Agenda *agenda = &room->agenda;
    bool good = !room->file.saved || debugger_restore(room->debugger, &room->file.input);
    while (good && agenda->next < agenda->entry_from &&
           only_builds(&agenda->lines.items[agenda->next])) {
        good = debugger_execute(room->debugger, &agenda->lines.items[agenda->next++]).outcome ==
               OUTCOME_DONE;
    }
    return good;
}

static void list_files(Stage *stage, json_t *names) {
    const Outputs *outputs = &stage_site(stage)->outputs;
    const Paths *lists[] = {&stage->room->tool->touched->read, &outputs->inputs};
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list]->count; i++) {
            json_array_append_new(names, stage_file_name(stage, lists[list]->items[i]));
        }
    }
    for (size_t i = 0; i < outputs->files.count; i++) {
        json_array_append_new(names, stage_file_name(stage, outputs->files.items[i]->sink.path));
    }
}

/* Returns whether it was asked for. */
static bool give_help(Stage *stage, const Tool *tool) {
    const Paths *operands = &tool->arguments.operands;
    RoomFile room;
    if (options_value(&tool->arguments, "help") == NULL) {
        return false;
    }
    if (tool->definition == &isere || operands->count == 0) {
        options_describe(&stage->said, tool->definition->name, &tool->definition->usage);
    } else if (room_file_read(&room, tool->job, operands->items[0])) {
        parameters_describe(&room.parameters, &room.script, &stage->said);
    }
    return true;
}

static bool open_room(Stage *stage, const Paths *words, json_t *read) {
    OpenRoom *room = stage->room;
    Tool *tool = room->tool;
    Launch launch = {0};
    if (tool_take_words(tool, words->items + 1) != EXIT_DONE || give_help(stage, tool) ||
        !(tool->definition == &isere ? launch_program(tool, PREPARE_TO_DEBUG, &launch)
                                     : read_room(tool, &launch.room))) {
        return false;
    }
    room->file = launch.room;
    hosting_start(stage);
    room->debugger = debugger_make(room->file.job, &room->host);
    if (!plan_agenda(room, &launch.prologue)) {
        return false;
    }
    tool_seal_inputs(tool);
    if (!build(room)) {
        return false;
    }
    list_files(stage, read);
    if (launch.focus != NULL) {
        debugger_focus(room->debugger, launch.focus);
    }
    room->altered = room->file.saved;
    room->site = stage_desk(stage)->monitor.sites;
    return true;
}

json_t *opening_close(Stage *stage, const json_t *request) {
    if (stage->room != NULL && stage->room->debugger != NULL) {
        stage_desk(stage)->terse = true;
        driving_pause(stage, NULL);
        debugger_finish(stage->room->debugger);
    }
    if (stage->room != NULL) {
        tool_close(stage->room->tool);
    }
    if (request != NULL) {
        stage_forget_fault(stage);
    }
    stage->room = NULL;
    stage->phase = PHASE_EMPTY;
    return NULL;
}

json_t *opening_open(Stage *stage, const json_t *request) {
    opening_close(stage, request);
    const Paths given = stage_words(&stage->scratch, request);
    Tool *tool = stage_open_tool(stage, starts_with(&given, isere.name) ? &isere : &simulator);
    const Paths words = stage_words(tool->arena, request);
    json_t *read = json_array();
    stage->room = ARENA_NEW(tool->arena, OpenRoom);
    stage->room->tool = tool;
    if (words.count == 0 || !open_room(stage, &words, read)) {
        if (stage->room->debugger != NULL) {
            debugger_set_failed(stage->room->debugger, true);
        }
        json_decref(read);
        return opening_close(stage, NULL);
    }
    stage->phase = stage->room->file.saved ? PHASE_PAUSED : PHASE_READY;
    stage->real_pace |= options_value(&tool->arguments, "realtime") != NULL;
    marks_place(stage);
    return read;
}

static json_t *make_base64(Stage *stage, Span bytes) {
    Buffer text = buffer_make(&stage->scratch);
    base64_append(&text, bytes);
    return json_stringn_nocheck(buffer_text(&text), text.size);
}

json_t *opening_products(Stage *stage, const json_t *request) {
    Tool *tool = stage_open_tool(stage, &isere);
    const Paths words = stage_words(tool->arena, request);
    json_t *products = json_array();
    Launch launch = {0};
    tool->diag->sink = NULL;
    if (starts_with(&words, isere.name) && tool_take_words(tool, words.items + 1) == EXIT_DONE) {
        launch_program(tool, PREPARE_PRODUCTS, &launch);
    }
    for (size_t i = 0; i < launch.products.count; i++) {
        const LaunchProduct *product = &launch.products.items[i];
        json_array_append_new(products,
                              json_pack("{so ss so}", "name", stage_text(stage, product->name),
                                        "description", product->description, "contents",
                                        make_base64(stage, product->contents)));
    }
    tool_close(tool);
    return products;
}
