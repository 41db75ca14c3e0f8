/* A room: machines and units on one clock. It runs whichever machine is furthest behind, up to the
 * next event. The monitor owns it, and everything in it lives in its arena. */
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
    TRACE_KIND_COUNT,
} TraceKind;

enum {
    SAMPLE_UNDRIVEN = 0xFFFF,
};

/* How an interface's lines stand. */
typedef struct Sample {
    TraceKind kind; /* tags, or pda */
    const void *source;
    Time time;
    uint32_t lines;
    uint16_t out; /* what is on each bus */
    uint16_t in;
} Sample;

/* They only look, and unlike an observer leave the run exactly as it is without them. */
typedef struct Probes {
    void *owner;

    /* Before each instruction, when only the machine's storage and time are up to date; and without
     * a machine, before each event. */
    void (*step)(void *owner, const Machine *machine, uint32_t address);

    void (*lines)(void *owner, const Sample *sample);
} Probes;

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
    Buffer trace_line;
    Probes probes;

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

RoomOutcome room_run(Room *room, Time until);

/* Like room_run, but time passes in an idle room too. Machines whose `run` is under way are left.
 */
void room_catch_up(Room *room, Time until);

/* Another machine has begun to run: those that were running alone must now take turns. */
void room_shorten_turns(Room *room);

/* A unit's output. Without a file, what is printed goes to the screen, and what is punched is
 * lost, with a warning. Two machines never share a line of the screen. */
void room_print(const Unit *unit, Span text);
void room_punch(Unit *unit, Span data);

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

static inline void room_probe_step(const Room *room, const Machine *machine, uint32_t address) {
    if (UNLIKELY(room->probes.step != NULL)) {
        room->probes.step(room->probes.owner, machine, address);
    }
}

#endif
