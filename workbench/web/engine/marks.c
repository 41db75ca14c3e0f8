#include "workbench/web/engine/marks.h"

#include "sim/debug/points.h"
#include "sim/monitor/sources.h"

/* Returns what is to be said of it, or NULL. */
static const char *place(Stage *stage, const char *file, uint32_t line, uint32_t *at,
                         bool *reached) {
    const Site *site = stage_site(stage);
    const char *own = arena_printf(&stage->scratch, STAGE_FOLDER "/%s", file);
    const char *path = file_exists(own) ? own : file;
    const char *why = "no machine in the room has a program from this file";
    for (size_t i = 0; i < site->targets.count; i++) {
        Target *target = site->targets.items[i];
        if (sources_search(&stage->scratch, target, span_of(path), line).verdict !=
            VERDICT_NO_FILE) {
            const Point point =
                points_break_at_line(stage_desk(stage), target, path, line, &(Terms){0});
            if (point.id != 0) {
                VECTOR_PUSH(stage->room->tool->arena, &stage->room->points, point.id);
            }
            *at = point.moved ? point.line : *at;
            *reached |= point.verified;
            why = point.why;
        }
    }
    return why;
}

void marks_place(Stage *stage) {
    OpenRoom *room = stage->room;
    while (room->points.count > 0) {
        points_remove(stage_desk(stage), room->points.items[--room->points.count]);
    }
    json_decref(stage->placed);
    stage->placed = json_array();
    for (size_t i = 0; i < json_array_size(stage->marks); i++) {
        const json_t *mark = json_array_get(stage->marks, i);
        const char *file = member_text(mark, "file", "");
        int64_t line = 1;
        bool reached = false;
        member_integer(mark, "line", 1, INT32_MAX, &line);
        uint32_t at = (uint32_t)line;
        const char *why = place(stage, file, at, &at, &reached);
        json_array_append_new(stage->placed,
                              json_pack("{ss sI sI sb so}", "file", file, "line", (json_int_t)line,
                                        "at", (json_int_t)at, "reached", reached, "remark",
                                        stage_text(stage, why == NULL ? "" : why)));
    }
}

json_t *marks_set(Stage *stage, const json_t *request) {
    json_decref(stage->marks);
    stage->marks = json_incref(member_find(request, "marks"));
    if (stage->room != NULL) {
        marks_place(stage);
    }
    return NULL;
}

bool marks_have(const Stage *stage, Halt halt) {
    for (size_t i = 0; halt.cause == HALT_BREAKPOINT && i < stage->room->points.count; i++) {
        if (stage->room->points.items[i] == halt.id) {
            return true;
        }
    }
    return false;
}
