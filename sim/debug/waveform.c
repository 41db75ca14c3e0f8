#include "sim/debug/waveform.h"

#include <string.h>

#include "lib/text/svg.h"
#include "sim/core/bustag.h"
#include "sim/debug/diagram.h"
#include "sim/debug/interfaces.h"
#include "sim/debug/photograph.h"
#include "sim/monitor/past.h"
#include "sim/units/pda.h"

enum {
    USUAL_CHANGES = 120,
    MOST_CHANGES = 5000,
};

typedef struct Capture {
    Onlooker onlooker;
    const Interface *interface;
    Arena *arena;
    const char *source; /* of several interfaces, the first that stirs */
    Sample last;
    Time selected;
    Time from;
    Time to;
    size_t most;
    Diagram diagram;
} Capture;

static bool is_change(Capture *capture, const Sample *sample) {
    const Sample *last = &capture->last;
    if (sample->kind != capture->interface->kind ||
        (capture->source != NULL && strcmp(sample->source, capture->source) != 0)) {
        return false;
    }
    if (capture->source == NULL) {
        capture->source = arena_printf(capture->arena, "%s", sample->source);
    }
    return sample->lines != last->lines || sample->out != last->out || sample->in != last->in;
}

/* The last command but for Test I/O and sense, which only ask how another has gone. */
static void find_operation(Onlooker *onlooker, const Sample *sample) {
    Capture *capture = (Capture *)onlooker;
    if (!is_change(capture, sample)) {
        return;
    }
    const uint32_t rose = sample->lines & ~capture->last.lines;
    if (sample->kind == TRACE_PDA) {
        capture->from =
            (rose & (PDA_WRITE_SELECT | PDA_READ_SELECT)) != 0 ? sample->time : capture->from;
    } else if ((rose & ADDRESS_OUT) != 0) {
        capture->selected = sample->time;
    } else if ((rose & COMMAND_OUT) != 0 && (sample->lines & ADDRESS_IN) != 0 && sample->out != 0 &&
               sample->out != COMMAND_SENSE) {
        capture->from = capture->selected;
    }
    capture->last = *sample;
}

static void take_sample(Onlooker *onlooker, const Sample *sample) {
    Capture *capture = (Capture *)onlooker;
    Diagram *diagram = &capture->diagram;
    if (!is_change(capture, sample)) {
        return;
    }
    if (sample->time >= capture->from && sample->time <= capture->to &&
        diagram->samples.count <= capture->most) {
        if (diagram->samples.count == 0) {
            VECTOR_PUSH(capture->arena, &diagram->samples, capture->last);
        }
        VECTOR_PUSH(capture->arena, &diagram->samples, *sample);
    }
    capture->last = *sample;
}

static bool has_enough(Onlooker *onlooker, Site *site, const Record *slice, RoomOutcome outcome) {
    const Capture *capture = (const Capture *)onlooker;
    (void)slice;
    (void)outcome;
    return site->room.clock.now > capture->to || capture->diagram.samples.count > capture->most;
}

static void begin_capture(Onlooker *onlooker) {
    Capture *capture = (Capture *)onlooker;
    capture->source = NULL;
    capture->last = (Sample){.out = SAMPLE_UNDRIVEN, .in = SAMPLE_UNDRIVEN};
    capture->diagram.samples.count = 0;
}

/* How the lines stand is known only from their changes, so this starts at the beginning. */
static bool replay_for(Monitor *monitor, Capture *capture,
                       void (*probe)(Onlooker *onlooker, const Sample *sample)) {
    capture->onlooker =
        (Onlooker){.lines = probe, .attend = probe == take_sample ? has_enough : NULL};
    return past_look_through(monitor, 0, TIME_NEVER, &capture->onlooker, begin_capture);
}

static void name_sequences(Arena *arena, const Interface *interface, Diagram *diagram) {
    Sequence *sequences = ARENA_ARRAY(arena, Sequence, diagram->samples.count);
    Sequence *current = NULL;
    diagram->sequences = sequences;
    for (size_t i = 1; i < diagram->samples.count; i++) {
        const uint32_t before = diagram->samples.items[i - 1].lines;
        const uint32_t lines = diagram->samples.items[i].lines;
        const Opening *opening = interfaces_find_opening(interface, before, lines);

        if (current != NULL && (before & interface->busy) != 0) {
            current->last = i;
        }
        if (opening != NULL && opening->renames && current != NULL) {
            current->name = opening->name;
        } else if (opening != NULL) {
            current = &sequences[diagram->sequence_count++];
            *current = (Sequence){opening->name, i, i};
        }
    }
}

static bool choose_rows(const Call *call, Capture *capture) {
    for (size_t i = 2; i < call->words.count; i++) {
        const Row *row = capture->interface->rows;
        Buffer names = buffer_make(capture->arena);
        for (; row->name != NULL &&
               !span_equals_any_case(span_of(call->words.items[i].text), row->name);
             row++) {
            buffer_printf(&names, " %s", row->name);
        }
        if (row->name == NULL) {
            return diag_fail(call->diag, call->words.items[i].place, "the lines are:%s",
                             buffer_text(&names));
        }
        VECTOR_PUSH(capture->arena, &capture->diagram.rows, row);
    }
    for (const Row *row = capture->interface->rows; call->words.count == 2 && row->name != NULL;
         row++) {
        VECTOR_PUSH(capture->arena, &capture->diagram.rows, row);
    }
    return true;
}

static bool capture_lines(Monitor *monitor, Call *call, Capture *capture) {
    const size_t earlier_errors = call->diag->errors;
    Time length = 0;
    const bool placed = settings_time(&call->settings, "from", &capture->from);
    const bool bounded = settings_time(&call->settings, "for", &length);
    settings_report_unknown(&call->settings);
    if (call->diag->errors > earlier_errors ||
        (!placed && !replay_for(monitor, capture, find_operation))) {
        return false;
    }
    capture->to = bounded ? capture->from + length : TIME_NEVER;
    capture->most = bounded ? MOST_CHANGES : USUAL_CHANGES;
    if (!replay_for(monitor, capture, take_sample)) {
        return false;
    }
    if (capture->diagram.samples.count > MOST_CHANGES) {
        diag_warning(call->diag, call->line->place, "only the first %d changes are drawn",
                     MOST_CHANGES);
    }
    return capture->diagram.samples.count > 0 ||
           diag_fail(call->diag, call->words.items[1].place, "none of these lines has changed%s",
                     monitor->past->forgotten ? past_limit_text(monitor, call->arena)
                                              : " in that time; has the room run?");
}

static bool draw_lines(Desk *desk, Call *call) {
    const char *path = call->words.items[0].text;
    const Interface *interface = interfaces_named(span_of(call->words.items[1].text));
    if (interface == NULL) {
        return call_misused(call);
    }
    Capture capture = {
        .interface = interface,
        .arena = call->arena,
        .diagram = {.title = interface->title,
                    .pixel = interface->pixel,
                    .radix = interface->radix,
                    .digits = interface->digits},
    };
    if (!choose_rows(call, &capture) || !desk_may_write(desk, path) ||
        !capture_lines(&desk->monitor, call, &capture)) {
        return false;
    }
    Buffer svg = buffer_make(call->arena);
    name_sequences(call->arena, interface, &capture.diagram);
    diagram_draw(&svg, &capture.diagram);
    return desk_write(desk, path, buffer_span(&svg));
}

bool waveform_picture(Desk *desk, Call *call) {
    const bool drawn = span_equals_any_case(span_of(call->words.items[1].text), "display")
                           ? photograph_take(desk, call)
                           : draw_lines(desk, call);
    if (drawn) {
        svg_check_name(call->diag, call->words.items[0].text);
    }
    return drawn;
}

void waveform_draw_tags(Buffer *svg, Diagram *diagram, uint32_t tags) {
    const Interface *interface = interfaces_of_kind(TRACE_TAGS);
    diagram->radix = interface->radix;
    diagram->digits = interface->digits;
    diagram->pixel = MINIMUM(diagram->pixel, interface->pixel);
    for (const Row *row = interface->rows; row->name != NULL; row++) {
        if ((row->bit & ~tags) == 0) {
            VECTOR_PUSH(svg->arena, &diagram->rows, row);
        }
    }
    name_sequences(svg->arena, interface, diagram);
    diagram_draw(svg, diagram);
}
