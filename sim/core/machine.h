/* What the room and the monitor know of a processor with its storage. A machine's own struct starts
 * with a Machine, and lives in the room's arena.
 *
 * Each machine keeps its own time, which runs ahead of the room's clock. Before an instruction
 * touches a unit or schedules an event, the processor writes its state back and calls
 * machine_synchronise; afterwards it takes its deadline anew from machine_deadline. */
#ifndef ISERE_SIM_CORE_MACHINE_H
#define ISERE_SIM_CORE_MACHINE_H

#include <string.h>

#include "lib/object/object.h"
#include "lib/text/repertoire.h"
#include "sim/core/clock.h"
#include "sim/core/flow.h"
#include "sim/core/settings.h"
#include "sim/core/state.h"
#include "sim/core/traps.h"

typedef struct Room Room;

typedef enum MachineState {
    MACHINE_STOPPED, /* only the operator can start it */
    MACHINE_RUNNING,
    MACHINE_WAITING, /* in a wait state, or in a loop that only a unit can end */
} MachineState;

typedef struct Register {
    const char *name; /* lower case */
    uint32_t bits;
    uint32_t
        count; /* if not 0, an array: its members take an index each, and are named left00... */
} Register;

/* A control block that `examine` can show. */
typedef struct Block {
    const char *name;
    uint32_t (*describe)(const Machine *machine, uint32_t address,
                         Buffer *text); /* gives its length */
} Block;

typedef struct LayoutField {
    const char *name;
    uint32_t shift;
    uint32_t bits;
    void (*explain)(Buffer *text, uint8_t value); /* or NULL */
} LayoutField;

/* Words by named field: a PSW, a CCW, an 8X300's instruction. */
typedef struct Layout {
    const char *name;
    uint32_t words;
    LayoutField fields[10]; /* ended by a row with no name */
} Layout;

typedef enum CharacterCode {
    CHARACTERS_ASCII,
    CHARACTERS_TELETYPE, /* with the eighth bit set */
    CHARACTERS_PAIRS,    /* two to a word, with even parity */
    CHARACTERS_EBCDIC,
} CharacterCode;

/* Some registers, by the index of the first, or some words of storage. */
typedef struct MachineOperand {
    bool is_register;
    uint32_t at;
    uint32_t count;
    const char *remark; /* what is wrong with it, or NULL */
} MachineOperand;

typedef struct MachineOperands {
    MachineOperand items[3];
    size_t count;
} MachineOperands;

/* A command of the script that is a machine's own. */
typedef struct MachineCommand {
    const char *verb;
    const Setting *words; /* after the machine's name, as many as the table of commands allows */
    size_t count;
    Settings *settings;
} MachineCommand;

typedef struct MachineType {
    const char *name;
    Architecture architecture;
    uint32_t word_bits;
    const Register *registers; /* ended by a row with no name */
    const Block *blocks;       /* likewise, or NULL */
    const StateTable *state;   /* of all but its Machine */
    const Layout *layouts;     /* likewise, or NULL */
    CharacterCode characters;

    bool links_modules; /* those of one file are linked, and not loaded one over another */
    bool regroups;      /* its programs come as bytes, in words of several widths */
    bool doubts_zero;   /* a start at a word of zeros is most likely a mistake */

    /* Beside other machines it is a control unit, which never stops. */
    bool controls;

    /* It answers signals within a microsecond, and so must never run ahead of another machine. */
    bool follows;

    /* Allocates the machine, stopped, and calls room_add_machine. */
    Machine *(*create)(Room *room, const char *name, Settings *settings);

    /* Runs until `now` reaches machine_deadline or the state changes. With a deadline of now + 1 it
     * runs one instruction, or takes one interruption. */
    void (*run)(Machine *machine);

    /* Readies it to go on from `*address`, or from where it stopped if that is NULL. */
    void (*start)(Machine *machine, const uint32_t *address);

    /* The load key, or NULL. The caller has made the machine run, which may be to wait. */
    void (*ipl)(Machine *machine, uint32_t unit_address);

    void (*interrupt)(Machine *machine); /* the INTERRUPT key, or NULL */

    /* Reports what is wrong. NULL for a machine that has no such commands. */
    void (*command)(Machine *machine, const MachineCommand *command);

    /* For the monitor: none of the rest has a side effect, and addresses are within storage. */
    uint32_t (*location)(const Machine *machine);   /* of the next instruction */
    bool (*at_instruction)(const Machine *machine); /* and not at a wait or an interruption */
    uint64_t (*read)(const Machine *machine, uint32_t address);
    void (*write)(Machine *machine, uint32_t address, uint64_t word);
    uint64_t (*read_register)(const Machine *machine, size_t index);
    void (*write_register)(Machine *machine, size_t index, uint64_t value);

    /* The registers from this index on are lines, which others drive too, and cannot be written.
     * The function appends them all. 0 and NULL if it has none. */
    size_t first_signal;
    void (*describe_signals)(const Machine *machine, Buffer *text);

    /* Whether it has done a part of the instruction, and is to go on with it. May be NULL. */
    bool (*amid_instruction)(const Machine *machine);

    /* For one that has stopped or waits: may append a semicolon and the cause. May be NULL. */
    void (*explain_end)(const Machine *machine, Buffer *text);

    /* When nothing more will happen: appends what has gone wrong with its units. May be NULL. */
    void (*explain_units)(const Machine *machine, Buffer *text);

    /* Appends the instruction's text, and returns its length in words. */
    uint32_t (*disassemble)(const Machine *machine, uint32_t address, Buffer *text);

    /* Whether the instruction calls a subroutine; if so, where that may return. May be NULL. */
    bool (*is_call)(const Machine *machine, uint32_t address, uint32_t *from, uint32_t *to);

    /* What its next instruction will do; and, as a call, the interruption that has led to it if
     * there was one. Both or neither are NULL. */
    Flow (*flow)(const Machine *machine);
    Flow (*arrival)(const Machine *machine);
    uint32_t link_words; /* between a subroutine's label and its first instruction */

    /* Where a word that is too short for a whole address now points. May be NULL. */
    uint32_t (*extend_pointer)(const Machine *machine, uint32_t word);

    /* Whether the machine has failed on an instruction, and where; and an instruction's operands as
     * they now stand. Each may be NULL, and neither address need be within storage. */
    bool (*failed_at)(const Machine *machine, uint32_t *address);
    void (*operands)(const Machine *machine, uint32_t address, MachineOperands *operands);

    /* For traps; each may be NULL. A register's home is where it is kept while the machine runs, in
     * parts of 1 or 4 bytes. One that has none is looked at before every instruction. */
    const void *(*register_home)(const Machine *machine, size_t index);
    uint32_t register_size;
    void (*review_traps)(Machine *machine);      /* they have changed */
    bool (*loop_springs_trap)(Machine *machine); /* the loop in which it waits would */
} MachineType;

enum {
    MACHINE_REASON_SIZE = 600,
    SKIPPED_WORDS = 8, /* that a subroutine may pass over: its arguments, or an error return */
};

struct Machine {
    const MachineType *type;
    Room *room;
    const char *name;
    uint32_t storage_size; /* in words */
    void *bus;             /* where units plug in; its type follows the architecture */

    MachineState state;
    Time now;
    Time cycle;                       /* for the monitor's counter */
    Time stood;                       /* how much of `now` it has been stopped */
    Time limit;                       /* set by the room; see machine_deadline */
    Time period;                      /* while it waits: the length of its loop */
    bool failed;                      /* it stopped on something that makes the run a failure */
    bool active;                      /* its `run` is under way */
    char reason[MACHINE_REASON_SIZE]; /* why it stopped or waits, and where */

    Traps traps;

    /* If set, the machine runs one instruction at a time, with the others in step, and this is
     * called before each. It may pause the room, and the instruction is then not run. Unlike a trap
     * it changes the order in which the machines take their turns. */
    void (*observe)(void *observer, Machine *machine);
    void *observer; /* while a run is under way */
    bool stepped;   /* so it must run even a loop that changes nothing */
};

/* Its own time; for one that waits, the clock's. */
Time machine_time(const Machine *machine);

/* Raw: each word in as few bytes as hold it, the high one first. */
void machine_append_words(Buffer *bytes, const Machine *machine, uint32_t from, uint32_t to);

/* Lets the other machines and the events catch up, and sets the clock to this machine's time. */
void machine_synchronise(Machine *machine);

/* The same, for an instruction that has yet to change anything. Fails if the room halts on the way:
 * the processor must then put the instruction back, and return. */
bool machine_try_synchronise(Machine *machine);

/* A reason reads after the machine's name: "halted at 00201". Nothing that a machine stops on is
 * an error of the run, unless it stops through machine_fail. */
void machine_stop(Machine *machine, const char *format, ...) PRINTF_LIKE(2, 3);
void machine_fail(Machine *machine, const char *format, ...) PRINTF_LIKE(2, 3);

/* Costs nothing until machine_wake, which goes on after a whole number of periods: 1 for a wait
 * state, or the length of a polling loop. The reason is a constant text, to which the monitor adds
 * the location. */
static inline void machine_wait(Machine *machine, Time period, const char *reason) {
    const size_t length = MINIMUM(strlen(reason), sizeof machine->reason - 1);
    machine->state = MACHINE_WAITING;
    machine->period = period;
    memcpy(machine->reason, reason, length);
    machine->reason[length] = '\0';
}

/* The reason for a branch that leads to itself. */
#define MACHINE_LOOPS "loops on one branch"

/* To be called whenever anything changes that a waiting machine could notice. */
void machine_wake(Machine *machine);

/* Makes it run, whatever its state, no earlier than the clock. */
void machine_resume(Machine *machine);

static inline bool machine_is_amid_instruction(const Machine *machine) {
    return machine->type->amid_instruction != NULL && machine->type->amid_instruction(machine);
}

static inline Repertoire machine_repertoire(const Machine *machine) {
    return machine->type->characters == CHARACTERS_EBCDIC ? REPERTOIRE_EBCDIC : REPERTOIRE_ASCII;
}

#endif
