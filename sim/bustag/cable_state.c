#include "sim/bustag/cable_state.h"

#include "sim/bustag/sequences.h"

static const StateField lines_fields[] = {
    STATE_NUMBER(Lines, tags, ALL_TAGS),
    STATE_NUMBER(Lines, bus_out, BUS_LINES),
    STATE_NUMBER(Lines, bus_in, BUS_LINES),
    STATE_NUMBER(Lines, select, (2 << PORT_LIMIT) - 1),
    STATE_FLAG(Lines, writing),
    STATE_FLAG(Lines, spoiled),
    {0},
};

static const StateTable lines_state = {.fields = lines_fields};

static const StateField checker_fields[] = {
    STATE_STRUCT(Checker, lines, &lines_state),
    STATE_TIME(Checker, bus_out_set),
    STATE_TIME(Checker, address_out_rose),
    STATE_TIME(Checker, in_tag_rose),
    STATE_TIME(Checker, select_free),
    STATE_ARRAY(Checker, select_reached, STATE_LATEST),
    STATE_FLAG(Checker, answered),
    STATE_FLAG(Checker, selecting),
    STATE_FLAG(Checker, disconnecting),
    STATE_NUMBER(Checker, address, UINT8_MAX),
    STATE_NUMBER(Checker, due, RULE_LAST),
    STATE_TIME(Checker, deadline),
    {0},
};

static const StateTable checker_state = {.fields = checker_fields};

static uint64_t get_recording(const void *wires) {
    return wires_are_recorded(wires);
}

static bool set_recording(void *wires, uint64_t begun) {
    if (begun == 1) {
        wires_resume_recording(wires);
    }
    return begun <= 1;
}

static const StateField wires_fields[] = {
    STATE_COLUMN(Wires, sent, tags, ALL_TAGS),
    STATE_COLUMN(Wires, sent, bus, BUS_LINES),
    STATE_STRUCT(Wires, lines, &lines_state),
    STATE_STRUCT(Wires, checker, &checker_state),
    STATE_EVENT(Wires, deadline),
    STATE_INDEX("recorder.begun", get_recording, set_recording),
    STATE_NUMBER(Wires, recorder.written, SIZE_MAX),
    STATE_TIME(Wires, recorder.time),
    STATE_NUMBER(Wires, recorder.values, UINT64_MAX),
    {0},
};

static const StateTable wires_state = {.fields = wires_fields};

/* By its function, or else by its name. NULL if there is none. */
static const NamedStep *find_step(Step step, const char *name) {
    const NamedStep *const lists[] = {cable_steps, sequences_steps};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const NamedStep *row = lists[i]; row->name != NULL; row++) {
            if (row->step == step || (name != NULL && strcmp(row->name, name) == 0)) {
                return row;
            }
        }
    }
    return NULL;
}

static const char *get_next(const void *cable) {
    const NamedStep *row = find_step(((const Cable *)cable)->next, NULL);
    return row == NULL ? NULL : row->name;
}

static bool set_next(void *cable, const char *name) {
    const NamedStep *row = find_step(NULL, name);
    ((Cable *)cable)->next = row == NULL ? NULL : row->step;
    return name == NULL || row != NULL;
}

/* Its address and 1, or 0. */
static uint64_t index_of(const CableUnit *unit) {
    return unit == NULL ? 0 : unit->address + 1U;
}

static CableUnit *unit_at(const Cable *cable, uint64_t index) {
    for (size_t i = 0; i < cable->units.count; i++) {
        if (index_of(cable->units.items[i]) == index) {
            return cable->units.items[i];
        }
    }
    return NULL;
}

static uint64_t get_requested(const void *cable) {
    return index_of(((const Cable *)cable)->request.unit);
}

static bool set_requested(void *object, uint64_t index) {
    Cable *cable = object;
    cable->request.unit = unit_at(cable, index);
    return index_of(cable->request.unit) == index;
}

static uint64_t get_connected(const void *cable) {
    return index_of(((const Cable *)cable)->unit);
}

static bool set_connected(void *object, uint64_t index) {
    Cable *cable = object;
    cable->unit = unit_at(cable, index);
    return index_of(cable->unit) == index;
}

static uint64_t get_chained(const void *cable) {
    return index_of(((const Cable *)cable)->chained);
}

static bool set_chained(void *object, uint64_t index) {
    Cable *cable = object;
    cable->chained = unit_at(cable, index);
    return index_of(cable->chained) == index;
}

static bool can_take_step(const Cable *cable) {
    const NamedStep *row = find_step(cable->next, NULL);
    return row != NULL && (row->need == NEEDS_NOTHING || (row->gives_way && cable->resetting) ||
                           (row->need == NEEDS_UNIT ? cable->unit : cable->request.unit) != NULL);
}

static const char *check(const void *object) {
    const Cable *cable = object;
    const Time now = cable->host->room->clock.now;
    for (size_t i = 0; i < cable->queue.count; i++) {
        if (unit_at(cable, cable->queue.items[i].address + 1U) == NULL) {
            return "queue";
        }
    }
    if ((cable->step.scheduled || (cable->awaited_up | cable->awaited_down) != 0) &&
        !can_take_step(cable)) {
        return "next";
    }
    return cable->between_bytes && cable->unit == NULL            ? "between_bytes"
           : cable->last_byte > now                               ? "last_byte"
           : cable->wires.checker.select_free > now + MILLISECOND ? "checker.select_free"
                                                                  : NULL;
}

static void find_queued_units(void *object) {
    Cable *cable = object;
    for (size_t i = 0; i < cable->queue.count; i++) {
        Request *request = &cable->queue.items[i];
        request->unit = unit_at(cable, request->address + 1U);
    }
}

static const StateField request_fields[] = {
    STATE_NUMBER(Request, address, UINT8_MAX),
    STATE_NUMBER(Request, command, UINT8_MAX),
    STATE_FLAG(Request, halt),
    {0},
};

static const StateTable request_state = {.fields = request_fields};

static const StateField fields[] = {
    STATE_NUMBER(Cable, channel.state, CABLE_BURST, .name = "state"),
    STATE_BASE(Cable, wires, &wires_state),
    STATE_LIST(Cable, queue, &request_state),
    STATE_NAME("next", get_next, set_next),
    STATE_NUMBER(Cable, awaited_up, ALL_TAGS),
    STATE_NUMBER(Cable, awaited_down, ALL_TAGS),
    STATE_NUMBER(Cable, awaited_delay, MILLISECOND),
    STATE_NUMBER(Cable, awaited_rule, RULE_LAST),
    STATE_EVENT(Cable, step),
    STATE_EVENT(Cable, time_out),
    STATE_INDEX("request.unit", get_requested, set_requested),
    STATE_NUMBER(Cable, request.command, UINT8_MAX),
    STATE_FLAG(Cable, request.halt),
    STATE_INDEX("connected", get_connected, set_connected),
    STATE_INDEX("chained", get_chained, set_chained),
    STATE_NUMBER(Cable, status, UINT8_MAX),
    STATE_FLAG(Cable, between_bytes),
    STATE_FLAG(Cable, resetting),
    STATE_NUMBER(Cable, bytes, UINT32_MAX),
    STATE_NUMBER(Cable, vain_requests, UINT32_MAX),
    STATE_NUMBER(Cable, reports, REPORT_LIMIT - 1),
    STATE_TIME(Cable, last_byte),
    STATE_NUMBER(Cable, byte_time, SLOWEST_BYTE),
    STATE_EVENT(Cable, release),
    STATE_EVENT(Cable, burst),
    STATE_EVENT(Cable, resume),
    {0},
};

const StateTable cable_state = {.fields = fields, .check = check, .loaded = find_queued_units};
