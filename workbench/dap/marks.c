#include "workbench/dap/marks.h"

#include "workbench/dap/course.h"
#include "workbench/dap/placing.h"

enum {
    MARK_LIMIT = 1000, /* in one request */
};

typedef struct Kind {
    const char *reason;
    Placer *place;
} Kind;

static const Kind in_source = {"breakpoint", placing_in_source};
static const Kind on_function = {"function breakpoint", placing_on_function};
static const Kind on_instruction = {"instruction breakpoint", placing_on_instruction};
static const Kind on_data = {"data breakpoint", placing_on_data};

typedef struct Mark {
    const Kind *kind;
    json_t *wish; /* as the editor gave it; in a source, with the file's "path" */
    json_t *told; /* the protocol's Breakpoint, as the editor has it */
    json_int_t id;
    uint32_t point; /* 0 if it is not placed */
    bool doomed;
} Mark;

struct Marks {
    Arena *arena;
    VECTOR(Mark) all;
    json_int_t last_id;
};

Marks *marks_make(Arena *arena) {
    Marks *marks = ARENA_NEW(arena, Marks);
    marks->arena = arena;
    return marks;
}

void marks_free(Marks *marks) {
    for (size_t i = 0; i < marks->all.count; i++) {
        json_decref(marks->all.items[i].wish);
        json_decref(marks->all.items[i].told);
    }
}

/* Returns whether the editor has something else for it. */
static bool place(Session *session, Mark *mark) {
    json_t *told = json_pack("{sI sb}", "id", mark->id, "verified", false);
    mark->point = 0;
    if (!session_has_room(session)) {
        json_object_set_new(told, "message", json_string("no program has been launched yet"));
        json_object_set_new(told, "reason", json_string("pending"));
    } else if (!course_is_debugged(session)) {
        json_object_set_new(told, "message", json_string("the program runs without debugging"));
    } else {
        mark->point = mark->kind->place(session, mark->wish, told);
    }
    const bool changed = !json_equal(told, mark->told);
    json_decref(mark->told);
    mark->told = told;
    return changed;
}

static void tell(Session *session, const Mark *mark, const char *reason) {
    session_event(session, "breakpoint",
                  json_pack("{ss sO}", "reason", reason, "breakpoint", mark->told));
}

static void drop_doomed(Session *session) {
    Marks *marks = session->marks;
    size_t kept = 0;
    for (size_t i = 0; i < marks->all.count; i++) {
        const Mark mark = marks->all.items[i];
        if (!mark.doomed) {
            marks->all.items[kept++] = mark;
            continue;
        }
        if (mark.point != 0 && session_has_room(session)) {
            points_remove(session_desk(session), mark.point);
        }
        json_decref(mark.wish);
        json_decref(mark.told);
    }
    marks->all.count = kept;
}

/* It takes over the wish. */
static const Mark *renew(Session *session, const Kind *kind, json_t *wish) {
    Marks *marks = session->marks;
    for (size_t i = 0; i < marks->all.count; i++) {
        Mark *mark = &marks->all.items[i];
        if (mark->doomed && json_equal(mark->wish, wish)) {
            mark->doomed = false;
            json_decref(wish);
            return mark;
        }
    }
    VECTOR_PUSH(marks->arena, &marks->all, (Mark){kind, wish, .id = ++marks->last_id});
    place(session, &VECTOR_LAST(&marks->all));
    return &VECTOR_LAST(&marks->all);
}

/* The wishes take the place of all of that kind, in that file. */
static bool replace(Session *session, const Kind *kind, const char *path, const json_t *wishes,
                    json_t *body) {
    const Marks *marks = session->marks;
    if (!json_is_array(wishes) || json_array_size(wishes) > MARK_LIMIT) {
        return session_refuse(session, "'breakpoints' must be a list of at most %d", MARK_LIMIT);
    }
    for (size_t i = 0; i < marks->all.count; i++) {
        Mark *mark = &marks->all.items[i];
        mark->doomed = mark->kind == kind && strcmp(member_text(mark->wish, "path", ""), path) == 0;
    }
    json_t *answers = json_array();
    for (size_t i = 0; i < json_array_size(wishes); i++) {
        json_t *wish = json_object();
        json_object_update(wish, json_array_get(wishes, i));
        json_object_set_new(wish, "path", json_string(path));
        json_array_append(answers, renew(session, kind, wish)->told);
    }
    drop_doomed(session);
    json_object_set_new(body, "breakpoints", answers);
    return true;
}

/* An old editor gives only the lines. */
bool marks_set_in_source(Session *session, const json_t *arguments, json_t *body) {
    const char *path = member_text(arguments, "source.path", "");
    const json_t *lines = member_find(arguments, "lines");
    json_t *wishes = member_find(arguments, "breakpoints");
    if (path[0] == '\0') {
        return session_refuse(session, "the source must have a 'path'");
    }
    if (wishes != NULL && !json_is_null(wishes)) {
        return replace(session, &in_source, path, wishes, body);
    }
    wishes = json_array();
    for (size_t i = 0; i < json_array_size(lines); i++) {
        json_array_append_new(wishes, json_pack("{sO}", "line", json_array_get(lines, i)));
    }
    const bool done = replace(session, &in_source, path, wishes, body);
    json_decref(wishes);
    return done;
}

bool marks_set_on_functions(Session *session, const json_t *arguments, json_t *body) {
    return replace(session, &on_function, "", member_find(arguments, "breakpoints"), body);
}

bool marks_set_on_instructions(Session *session, const json_t *arguments, json_t *body) {
    return replace(session, &on_instruction, "", member_find(arguments, "breakpoints"), body);
}

bool marks_set_on_data(Session *session, const json_t *arguments, json_t *body) {
    return replace(session, &on_data, "", member_find(arguments, "breakpoints"), body);
}

void marks_place_all(Session *session) {
    for (size_t i = 0; i < session->marks->all.count; i++) {
        Mark *mark = &session->marks->all.items[i];
        if (place(session, mark)) {
            tell(session, mark, "changed");
        }
    }
}

void marks_review(Session *session) {
    for (size_t i = 0; i < session->marks->all.count; i++) {
        Mark *mark = &session->marks->all.items[i];
        mark->doomed = mark->point != 0 && points_find(session_desk(session), mark->point) == NULL;
        if (mark->doomed) {
            tell(session, mark, "removed");
        } else if (mark->point == 0 && place(session, mark)) {
            tell(session, mark, "changed");
        }
    }
    drop_doomed(session);
}

const json_t *marks_find(const Session *session, uint32_t point, const char **reason) {
    for (size_t i = 0; i < session->marks->all.count; i++) {
        const Mark *mark = &session->marks->all.items[i];
        if (mark->point == point && point != 0) {
            *reason = mark->kind->reason;
            return mark->told;
        }
    }
    return NULL;
}
