#include "sim/core/room.h"

#include <inttypes.h>
#include <string.h>

/* While several machines run, they take turns that end at multiples of this. What they do to units
 * is always in order of time; the turn only bounds how late one's interruption reaches another that
 * had run ahead. */
#define TURN (20 * MICROSECOND)

Room room_make(Arena *arena, Diagnostics *diag, Sink *screen, Sink *trace_output) {
    return (Room){
        .arena = arena,
        .diag = diag,
        .code_page = ebcdic_usual_page(),
        .screen = screen,
        .trace_output = trace_output,
        .trace_line = buffer_make(arena),
    };
}

static bool has_part(const Room *room, const char *name) {
    for (size_t i = 0; i < room->parts.count; i++) {
        if (strcmp(room->parts.items[i].name, name) == 0) {
            return true;
        }
    }
    return strcmp(name, STATE_ROOM_NAME) == 0;
}

/* Two units may have one address, as an 8X300's memory and a port in it do. */
static void add_part(Room *room, StatePart part) {
    const char *name = part.name;
    for (size_t rank = 2; has_part(room, part.name); rank++) {
        part.name = arena_printf(room->arena, "%s (%zu)", name, rank);
    }
    VECTOR_PUSH(room->arena, &room->parts, part);
}

void room_add_machine(Room *room, Machine *machine, const MachineType *type, const char *name,
                      uint32_t storage_size) {
    machine->type = type;
    machine->room = room;
    machine->name = name;
    machine->storage_size = storage_size;
    machine->traps.passed = TIME_NEVER;
    machine_stop(machine, "was never started");
    VECTOR_PUSH(room->arena, &room->machines, machine);
    add_part(room, (StatePart){name, machine, &state_of_machine, type->state});
}

void room_add_unit(Machine *machine, Unit *unit, const UnitType *type, const char *name) {
    *unit = (Unit){.type = type,
                   .machine = machine,
                   .name = name,
                   .unsaved = buffer_make(machine->room->arena)};
    Room *room = machine->room;
    const char *part = arena_printf(room->arena, "%s %s", machine->name, name);
    VECTOR_PUSH(room->arena, &room->units, unit);
    add_part(room, (StatePart){part, unit, &state_of_unit, type->state});
}

void room_add_state(Room *room, const char *name, void *object, const StateTable *table) {
    add_part(room, (StatePart){name, object, NULL, table});
}

void room_add_keyboard(Room *room, Keyboard *keyboard) {
    VECTOR_PUSH(room->arena, &room->keyboards, keyboard);
}

void room_add_contact(Room *room, Contact *contact) {
    VECTOR_PUSH(room->arena, &room->contacts, contact);
}

Machine *room_find_machine(const Room *room, const char *name) {
    for (size_t i = 0; i < room->machines.count; i++) {
        if (strcmp(room->machines.items[i]->name, name) == 0) {
            return room->machines.items[i];
        }
    }
    return NULL;
}

static Time end_of_turn(Time now) {
    return (now / TURN + 1) * TURN;
}

void room_shorten_turns(Room *room) {
    for (size_t i = 0; i < room->machines.count; i++) {
        Machine *machine = room->machines.items[i];
        if (machine->active) {
            machine->limit = MINIMUM(machine->limit, end_of_turn(machine->now));
        }
    }
}

/* Of the machines that are free to run. */
typedef struct Order {
    Machine *last;
    Time next;     /* of the one before it; TIME_NEVER if it is alone */
    bool observed; /* any of them is, unless it is alone */
} Order;

static inline Order order_of(const Room *room) {
    Order order = {.next = TIME_NEVER};
    for (size_t i = 0; i < room->machines.count; i++) {
        Machine *machine = room->machines.items[i];
        if (machine->state != MACHINE_RUNNING || machine->active) {
            continue;
        }
        if (LIKELY(order.last == NULL)) {
            order.last = machine;
            continue;
        }
        order.observed |= machine->observe != NULL || order.last->observe != NULL;
        order.next = MINIMUM(order.next, MAXIMUM(machine->now, order.last->now));
        order.last = machine->now < order.last->now ? machine : order.last;
    }
    return order;
}

/* All keep in step with one that may pause, which would else find the clock gone on without it. */
static Time turn_of(Order order) {
    const Machine *machine = order.last;
    if (order.next == TIME_NEVER) {
        return TIME_NEVER;
    }
    return machine->type->follows || order.observed ? MAXIMUM(order.next, machine->now + 1)
                                                    : end_of_turn(machine->now);
}

static inline void give_turn(Room *room, Machine *machine, Time limit) {
    room->clock.now = MAXIMUM(room->clock.now, machine->now);
    if (machine->observe != NULL) {
        machine->observe(machine->observer, machine);
        if (room->paused) {
            return;
        }
        limit = machine->now + 1;
    }
    machine->limit = limit;
    machine->active = true;
    machine->type->run(machine);
    machine->active = false;
}

/* Runs a machine or fires an event, whichever comes first. Fails if neither comes by `until`. */
static ALWAYS_INLINE bool advance(Room *room, Order order, Time until) {
    Machine *machine = room->paused ? NULL : order.last;
    const Time event = clock_next(&room->clock);
    if (machine != NULL && machine->now < MINIMUM(event, until)) {
        const Time turn = turn_of(order);
        give_turn(room, machine, MINIMUM(until, turn));
    } else if (event <= until && event != TIME_NEVER) {
        if (UNLIKELY(room->probes.event != NULL) && !room->halted &&
            room->probes.event(room->probes.owner)) {
            room_halt(room);
        } else {
            clock_fire(&room->clock);
        }
    } else {
        return false;
    }
    return true;
}

void room_force_time(Room *room, Time until) {
    while (!room_leap(room, until) && advance(room, order_of(room), until)) {
    }
    room->clock.now = MAXIMUM(room->clock.now, until);
}

bool room_catch_up(Room *room, Time until) {
    while (!room->halted && !room_leap(room, until) && advance(room, order_of(room), until)) {
    }
    if (!room->halted) {
        room->clock.now = MAXIMUM(room->clock.now, until);
    }
    return !room->halted;
}

/* A machine that ran alone may have left the clock far behind. */
void room_halt(Room *room) {
    Time earliest = clock_next(&room->clock);
    bool running = false;
    for (size_t i = 0; i < room->machines.count; i++) {
        Machine *machine = room->machines.items[i];
        machine->limit = 0;
        if (machine->state == MACHINE_RUNNING) {
            earliest = MINIMUM(earliest, machine->now);
            running = true;
        }
    }
    room->clock.now = MAXIMUM(room->clock.now, running ? earliest : 0);
    room->paused = true;
    room->halted = true;
}

/* An idle room's time is that of the last thing that happened in it. */
static NEVER_INLINE void settle(Room *room) {
    Time latest = room->clock.now;
    for (size_t i = 0; i < room->machines.count; i++) {
        latest = MAXIMUM(latest, room->machines.items[i]->now);
    }
    room_catch_up(room, latest);
}

bool room_is_idle(const Room *room) {
    return !clock_has_foreground_event(&room->clock) && order_of(room).last == NULL;
}

bool room_runs_alone(const Machine *machine) {
    const Room *room = machine->room;
    for (size_t i = 0; i < room->machines.count; i++) {
        const Machine *other = room->machines.items[i];
        if (other != machine && other->state == MACHINE_RUNNING) {
            return false;
        }
    }
    return true;
}

INLINES_ITS_CALLS RoomOutcome room_run(Room *room, Time until) {
    room->paused = false;
    room->halted = false;
    while (!room->paused) {
        const Order order = order_of(room);
        if (order.last == NULL && !clock_has_foreground_event(&room->clock)) {
            settle(room);
            if (room_is_idle(room) && !room->halted) {
                return ROOM_IDLE;
            }
        } else if (!advance(room, order, until)) {
            room->clock.now = MAXIMUM(room->clock.now, until);
            return ROOM_TIME_UP;
        }
    }
    return ROOM_PAUSED;
}

static void show(Room *room, const Machine *machine, Span text) {
    if (room->cut_off == machine && text.length > 0) {
        room->cut_off = NULL;
        text = span_slice(text, text.text[0] == '\n', SIZE_MAX);
    }
    if (text.length == 0) {
        return;
    }
    if (room->typing != NULL && room->typing != machine) {
        room->screen->write(room->screen, span_of("\n"));
        room->cut_off = room->typing;
    }
    room->typing = text.text[text.length - 1] == '\n' ? NULL : machine;
    room->screen->write(room->screen, text);
}

void room_print(const Unit *unit, Span text) {
    Room *room = unit->machine->room;
    if (unit->output != NULL) {
        unit->output->write(unit->output, text);
        return;
    }
    show(room, unit->machine, text);
    if (room->spectator != NULL) {
        room->spectator->printed(room->spectator->owner, unit, text);
    }
}

void room_give_sample(const Room *room, const Sample *sample) {
    if (room->probes.lines != NULL) {
        room->probes.lines(room->probes.owner, sample);
    }
    if (room->spectator != NULL) {
        room->spectator->lines(room->spectator->owner, sample);
    }
}

void room_punch(Unit *unit, Span data) {
    if (unit->output != NULL) {
        unit->output->write(unit->output, data);
    } else if (!unit->warned) {
        unit->warned = true;
        diag_warning(unit->machine->room->diag, (Place){0},
                     "what %s punches is lost, as no file is attached to its %s",
                     unit->machine->name, unit->type->name);
    }
}

void room_append_stamp(Buffer *line, Time time, const char *source) {
    buffer_printf(line, "%4" PRIu64 ".%09" PRIu64 " %-5s ", time / SECOND, time % SECOND, source);
}

Buffer *room_open_trace(Room *room, const char *source) {
    room->trace_line.size = 0;
    room_append_stamp(&room->trace_line, room->clock.now, source);
    return &room->trace_line;
}

void room_close_trace(Room *room) {
    buffer_append_byte(&room->trace_line, '\n');
    room->trace_output->write(room->trace_output, buffer_span(&room->trace_line));
}

void room_trace(Room *room, const char *source, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(room_open_trace(room, source), format, arguments);
    va_end(arguments);
    room_close_trace(room);
}
