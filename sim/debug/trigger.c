#include "sim/debug/trigger.h"

static const char *copy_term(Arena *arena, const char *term) {
    return term == NULL || span_trim(span_of(term)).length == 0 ? NULL
                                                                : arena_printf(arena, "%s", term);
}

static const char *read_hits(Trigger *trigger, Span text) {
    const Span sign = span_slice(text, 0, strspn(text.text, "<>=%"));
    uint64_t count = 0;
    const bool good =
        span_to_number(span_trim(span_slice(text, sign.length, SIZE_MAX)), 10, INT64_MAX, &count);
    if (span_equals(sign, "%")) {
        trigger->period = count;
    } else if (span_equals(sign, ">") || span_equals(sign, ">=")) {
        trigger->first_hit = count + (sign.length == 1);
    } else if (span_equals(sign, "<") || span_equals(sign, "<=")) {
        trigger->last_hit = count - (sign.length == 1 && count > 0);
    } else if (sign.length == 0 || span_equals(sign, "=") || span_equals(sign, "==")) {
        trigger->first_hit = count;
        trigger->last_hit = count;
    } else {
        trigger->period = 0;
    }
    return good && trigger->period > 0 && trigger->last_hit > 0
               ? NULL
               : "the hits count from 1, and are written 5, >=5, >5, <=5, <5, or %5 for every "
                 "fifth";
}

/* {{ is a brace. */
static const char *read_log(Trigger *trigger, Arena *arena, const Target *target,
                            const char *text) {
    const char *problem = NULL;
    while (*text != '\0' && problem == NULL) {
        LogPart part = {{text, strcspn(text, "{")}, NULL};
        text += part.text.length;
        if (text[0] == '{' && text[1] == '{') {
            part.text.length++;
            text += 2;
        } else if (text[0] == '{') {
            const Span inside = {text + 1, strcspn(text + 1, "}")};
            if (inside.text[inside.length] == '\0') {
                return "'}' is missing";
            }
            part.expression = formula_read(arena, target, inside, &problem);
            text += inside.length + 2;
        }
        VECTOR_PUSH(arena, &trigger->log, part);
    }
    return problem;
}

const char *trigger_read(Trigger *trigger, Arena *arena, const Target *target, const Terms *terms) {
    const char *problem = NULL;
    const Terms own = {copy_term(arena, terms->condition), copy_term(arena, terms->hits),
                       copy_term(arena, terms->log)};
    *trigger = (Trigger){.terms = own, .last_hit = UINT64_MAX, .period = 1};
    if (own.condition != NULL) {
        trigger->condition = formula_read(arena, target, span_of(own.condition), &problem);
    }
    if (own.hits != NULL && problem == NULL) {
        problem = read_hits(trigger, span_trim(span_of(own.hits)));
    }
    return own.log != NULL && problem == NULL ? read_log(trigger, arena, target, own.log) : problem;
}

bool trigger_holds(const Trigger *trigger, const Machine *machine) {
    int64_t number = 0;
    return trigger->condition == NULL ||
           formula_number(trigger->condition, machine, &number) != NULL || number != 0;
}

static bool acts_at(const Trigger *trigger, uint64_t hit) {
    return hit >= trigger->first_hit && hit <= trigger->last_hit && hit % trigger->period == 0;
}

static Time time_of(const Trigger *trigger, uint64_t hit) {
    return trigger->times.items[(hit - 1) % KEPT_HITS];
}

static void write_log(const Trigger *trigger, Desk *desk, const Machine *machine) {
    for (size_t i = 0; i < trigger->log.count; i++) {
        const LogPart *part = &trigger->log.items[i];
        Value value;
        buffer_append(&desk->text, part->text.text, part->text.length);
        if (part->expression == NULL) {
            continue;
        }
        const char *problem = formula_value(part->expression, machine, &value);
        if (problem == NULL) {
            values_append(&desk->text, site_target_of(desk->monitor.site, machine), &value);
        } else {
            buffer_printf(&desk->text, "(%s)", problem);
        }
    }
    desk_answer(desk);
}

static bool condition_fails(const Trigger *trigger, Desk *desk, const Machine *machine) {
    int64_t number = 0;
    const char *problem =
        trigger->condition == NULL ? NULL : formula_number(trigger->condition, machine, &number);
    if (problem != NULL) {
        buffer_printf(&desk->text, "%s: %s: %s", machine->name, trigger->terms.condition, problem);
        desk_tell(desk);
    }
    return problem != NULL;
}

/* Several words of one watch that change together make one hit. */
bool trigger_hit(Trigger *trigger, Desk *desk, const Machine *machine) {
    const Time now = machine_time(machine);
    const bool again = trigger->timed > 0 && time_of(trigger, trigger->hits) == now;
    if (condition_fails(trigger, desk, machine)) {
        return true;
    }
    if (!again) {
        if (trigger->times.count < KEPT_HITS) {
            VECTOR_PUSH(desk->monitor.job->arena, &trigger->times, now);
        }
        trigger->times.items[trigger->hits++ % KEPT_HITS] = now;
        trigger->timed = MINIMUM(trigger->timed + 1, KEPT_HITS);
    }
    const bool acts = acts_at(trigger, trigger->hits);
    if (acts && !again && trigger->terms.log != NULL) {
        write_log(trigger, desk, machine);
    }
    return acts && trigger->terms.log == NULL;
}

bool trigger_stopped_at(const Trigger *trigger, Time time) {
    if (trigger->terms.log != NULL || trigger->terms.hits == NULL) {
        return trigger->terms.log == NULL;
    }
    uint64_t low = trigger->hits - trigger->timed + 1;
    for (uint64_t high = trigger->hits; low < high;) {
        const uint64_t middle = low + (high - low) / 2;
        if (time_of(trigger, middle) < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return trigger->timed > 0 && time_of(trigger, low) == time && acts_at(trigger, low);
}

void trigger_go_back(Trigger *trigger, const Machine *machine) {
    while (trigger->timed > 0 && time_of(trigger, trigger->hits) > machine_time(machine)) {
        trigger->timed--;
        trigger->hits--;
    }
}
