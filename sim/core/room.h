/* A room: machines and units on one clock. Everything in it lives in its arena.
 *
 * Time passes in two ways. Units act in events, which the clock fires in order. A processor runs by
 * itself, in a loop that knows nothing of the others, and so keeps a time of its own that is ahead
 * of the clock. The room gives a turn to the machine that is furthest behind, up to the next event;
 * when none is behind that event, it fires it. A machine that is about to touch a unit first lets
 * the rest catch up, from within its own turn, so whatever one part can see of another happens in
 * order of time. A machine that waits takes no turns, and a room in which all wait leaps from event
 * to event.
 *
 * Nothing here depends on the host: the same calls give the same run, bit for bit.
 *
 * A run can be ended early in two ways. When the room is paused, the turns that are under way are
 * finished. When it is halted, by a trap, they are broken off before the next instruction. */
#ifndef ISERE_SIM_CORE_ROOM_H
#define ISERE_SIM_CORE_ROOM_H

#include "lib/text/ebcdic.h"
#include "sim/core/contact.h"

typedef enum TraceKind {
    TRACE_INSTRUCTIONS,
    TRACE_INTERRUPTIONS,
    TRACE_CHANNEL,
    TRACE_PDA,
    TRACE_TAGS,
    TRACE_PORTS,
    TRACE_DRIVES,
    TRACE_DISPLAY,
    TRACE_KIND_COUNT,
} TraceKind;

enum {
    SAMPLE_UNDRIVEN = 0xFFFF,
};

/* How an interface's lines stand. For a point that a display lights, `out` and `in` are its X and
 * Y, and `lines` its brightness, from 0 to 7. */
typedef struct Sample {
    TraceKind kind;     /* tags, pda or display */
    const char *source; /* the name of a machine at its far end */
    Time time;
    uint32_t lines;
    uint16_t out; /* what is on each bus */
    uint16_t in;
    const char *report; /* a constant: the rule that the checker has just found broken; or NULL */
} Sample;

/* Like traps they only look, and leave the run exactly as it is without them. */
typedef struct Probes {
    void *owner;
    bool (*event)(void *owner); /* before each; returns whether the room is to halt there */
    void (*lines)(void *owner, const Sample *sample);
} Probes;

/* A front end that shows each unit and interface by itself, as the run goes. It only looks, and is
 * shown nothing of a replay. */
typedef struct Spectator {
    void *owner;
    void (*printed)(void *owner, const Unit *unit, Span text); /* on the screen */
    void (*lines)(void *owner, const Sample *sample);
} Spectator;

struct Room {
    Arena *arena;
    Diagnostics *diag; /* for the files that units are fed, and for warnings about a guest */
    const CodePage *code_page; /* of its consoles, printers and text files; 037 at first */
    Clock clock;
    VECTOR(Machine *) machines;
    VECTOR(Unit *) units;
    VECTOR(Keyboard *) keyboards;
    VECTOR(Contact *) contacts;
    VECTOR(StatePart) parts;
    Sink *screen;          /* consoles and teletypes print here */
    const Machine *typing; /* has left a line open on it */
    const Machine
        *cut_off; /* its open line was ended for another's, so its next newline is spare */
    Sink *trace_output;
    bool traced[TRACE_KIND_COUNT];
    bool paused; /* room_run returns as soon as it can */
    bool halted; /* and is paused too */
    Time cut;    /* where a run ends only to be taken up again, with the same course; or 0 */
    bool of_old; /* see old_behaviour.h */
    Buffer trace_line;
    Probes probes;
    const Spectator *spectator; /* or NULL */

    /* The source line of a machine's word; nowhere if it is not known. */
    Place (*source_place)(void *owner, const Machine *machine, uint32_t address);
    void *owner;
};

typedef enum RoomOutcome {
    ROOM_TIME_UP,
    ROOM_IDLE, /* no machine runs, and no event could change that */
    ROOM_PAUSED,
} RoomOutcome;

Room room_make(Arena *arena, Diagnostics *diag, Sink *screen, Sink *trace_output);

/* Each fills in the common part of what it adds. */
void room_add_machine(Room *room, Machine *machine, const MachineType *type, const char *name,
                      uint32_t storage_size);
void room_add_unit(Machine *machine, Unit *unit, const UnitType *type, const char *name);
void room_add_keyboard(Room *room, Keyboard *keyboard);
void room_add_contact(Room *room, Contact *contact);

/* For state that is no machine's and no unit's. Those are named like "host" and "host 00C". */
void room_add_state(Room *room, const char *name, void *object, const StateTable *table);

/* Whether something may come from outside, so that the room is never finished. */
static inline bool room_is_open(const Room *room) {
    return room->contacts.count > 0;
}

/* NULL if there is none. */
Machine *room_find_machine(const Room *room, const char *name);

bool room_is_idle(const Room *room);

/* Whether every other machine of its room waits or is stopped. */
bool room_runs_alone(const Machine *machine);

RoomOutcome room_run(Room *room, Time until);

/* Like room_run, but time passes in an idle room too. Machines whose `run` is under way are left.
 * Fails if the room halts, and the clock then stays there. */
bool room_catch_up(Room *room, Time until);

/* The same, but events fire and the clock moves on even if the room has halted. */
void room_force_time(Room *room, Time until);

/* Moves the clock to `until` if nothing has to catch up first, as is most often so. Else fails. */
static inline bool room_leap(Room *room, Time until) {
    for (size_t i = 0; i < room->machines.count; i++) {
        const Machine *machine = room->machines.items[i];
        if (machine->state == MACHINE_RUNNING && !machine->active && machine->now < until) {
            return false;
        }
    }
    if (clock_next(&room->clock) <= until) {
        return false;
    }
    room->clock.now = MAXIMUM(room->clock.now, until);
    return true;
}

void room_halt(Room *room);

/* Another machine has begun to run: those that were running alone must now take turns. */
void room_shorten_turns(Room *room);

/* A unit's output. Without a file, what is printed goes to the screen, and what is punched is
 * lost, with a warning. Two machines never share a line of the screen. */
void room_print(const Unit *unit, Span text);
void room_punch(Unit *unit, Span data);

static inline bool room_wants_samples(const Room *room) {
    return room->probes.lines != NULL || room->spectator != NULL;
}

void room_give_sample(const Room *room, const Sample *sample);

/* A line of the trace, stamped with the clock. Call it only if room->traced says so. */
void room_trace(Room *room, const char *source, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same, for a line that is written in parts. */
Buffer *room_open_trace(Room *room, const char *source);
void room_close_trace(Room *room);

void room_append_stamp(Buffer *line, Time time, const char *source);

/* The time up to which the processor may run now. */
static inline Time machine_deadline(const Machine *machine) {
    const Time event = clock_next(&machine->room->clock);
    return MINIMUM(machine->limit, event);
}

#endif
