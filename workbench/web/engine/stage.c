#include "workbench/web/engine/stage.h"

#include "lib/base/path.h"

void stage_say(Stage *stage, Span text) {
    buffer_append(&stage->said, text.text, text.length);
}

void stage_forget_fault(Stage *stage) {
    json_decref(stage->fault);
    stage->fault = NULL;
}

static void report(void *context, const Diagnostic *diagnostic) {
    Stage *stage = context;
    const Place place = diagnostic->place;
    diag_format(&stage->said, diagnostic, "isere", true);
    if (diagnostic->severity == SEVERITY_ERROR && stage->fault == NULL) {
        stage->fault = json_pack(
            "{so so* sI}", "text", member_make_text(&stage->scratch, span_of(diagnostic->text)),
            "file", place.file == NULL ? NULL : stage_file_name(stage, place.file), "line",
            (json_int_t)(place.unit == PLACE_LINE ? place.number : 0));
    }
}

Tool *stage_open_tool(Stage *stage, const ToolDefinition *definition) {
    Tool *tool = tool_open(definition, stage->frame->invoked_as);
    tool->diag->sink = report;
    tool->diag->context = stage;
    return tool;
}

Paths stage_words(Arena *arena, const json_t *request) {
    const json_t *given = member_find(request, "words");
    const size_t count = json_array_size(given);
    const Paths words = {ARENA_ARRAY(arena, const char *, count + 1), count, count};
    for (size_t i = 0; i < count; i++) {
        const char *word = json_string_value(json_array_get(given, i));
        words.items[i] = arena_printf(arena, "%s", word == NULL ? "" : word);
    }
    return words;
}

json_t *stage_text(Stage *stage, const char *text) {
    return member_make_text(&stage->scratch, span_of(text));
}

static const char *without_folder(const char *path, const char *folder) {
    const size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

json_t *stage_file_name(Stage *stage, const char *path) {
    path = without_folder(path_resolve(&stage->scratch, STAGE_FOLDER, path), STAGE_FOLDER);
    return stage_text(stage, without_folder(path, stage->frame->job->data_folder));
}

const char *stage_path(Stage *stage, const char *name) {
    const char *own = path_resolve(&stage->scratch, STAGE_FOLDER, name);
    return file_exists(own) ? own
                            : path_resolve(&stage->scratch, stage->frame->job->data_folder, name);
}

const char *stage_unit_name(Arena *arena, const Unit *unit) {
    return unit->name == NULL ? arena_printf(arena, "%s", unit->machine->name)
                              : arena_printf(arena, "%s %s", unit->machine->name, unit->name);
}

const Unit *stage_unit(Stage *stage, const json_t *request) {
    for (size_t i = 0; stage->room != NULL && i < stage_site(stage)->room.units.count; i++) {
        const Unit *unit = stage_site(stage)->room.units.items[i];
        if (strcmp(stage_unit_name(&stage->scratch, unit), member_text(request, "unit", "")) == 0) {
            return unit;
        }
    }
    return NULL;
}

const Target *stage_target(const Stage *stage, const json_t *request) {
    return stage->room == NULL
               ? NULL
               : site_find_target(stage_site(stage), member_text(request, "machine", ""));
}
