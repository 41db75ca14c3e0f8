#include "sim/ucb/running.h"

#include "sim/ucb/idling.h"
#include "sim/ucb/performing.h"

static ALWAYS_INLINE Sequel step(Ucb *ucb, Running *run) {
    const Decoded *word = &ucb->decoded[run->address];
    return word->action < ACTION_PERFORM
               ? SEQUEL_UNDONE
               : perform(ucb, run, word, (X300Opcode)word->opcode, KIND_ANY);
}

void running_catch_up(Ucb *ucb, Time until) {
    Running run = take_up(ucb);
    while (run.now < until) {
        if (ucb->port.record != NULL || step(ucb, &run) == SEQUEL_UNDONE) {
            write_back(ucb, &run);
            wiring_execute(ucb);
            run = take_up(ucb);
        }
    }
    write_back(ucb, &run);
}

/* Whether the next word must be looked at, by something that follows each or by a trap. */
static ALWAYS_INLINE bool is_followed(const Ucb *ucb) {
    const Machine *machine = &ucb->board.machine;
    const Traps *traps = &machine->traps;
    return (machine->stepped | ucb->board.madam.validated) || ucb->port.record != NULL ||
           (traps->armed && traps_are_due(traps, ucb->board.chip.address, sizeof(uint8_t)));
}

/* ROW(opcode, kind) */
/* clang-format off */
#define KINDS(ROW, opcode) \
    ROW(opcode, INNER) ROW(opcode, RIGHT) ROW(opcode, LINES) ROW(opcode, BUSES) \
    ROW(opcode, MEMORY) ROW(opcode, ANY)
#define ACTIONS(ROW) \
    KINDS(ROW, MOVE) KINDS(ROW, ADD) KINDS(ROW, AND) KINDS(ROW, XOR) \
    KINDS(ROW, XEC) KINDS(ROW, NZT) KINDS(ROW, XMIT) ROW(JMP, INNER)
/* clang-format on */
#define ACTION_OF(opcode, kind) (ACTION_PERFORM + X300_##opcode * KIND_COUNT + KIND_##kind)

/* After a word that has shown outside: the new deadline, or 0 if the loop must look further. */
static ALWAYS_INLINE Time deadline_after_outside(const Ucb *ucb) {
    const Machine *machine = &ucb->board.machine;
    return (ucb->in_reset | machine->traps.armed) || ucb->port.record != NULL
               ? 0
               : machine_deadline(machine);
}

static NEVER_INLINE void run_plainly(Ucb *ucb) {
    const Machine *machine = &ucb->board.machine;
    if (board_is_trapped(&ucb->board) || !board_can_fetch(&ucb->board)) {
        return;
    }
    if (ucb->decoded[ucb->board.chip.address].action == ACTION_DECODE) {
        decoding_learn(ucb);
    }
    wiring_execute(ucb);
    if (machine->state == MACHINE_RUNNING && !machine->stepped &&
        idling_is_due(&ucb->cycle, ++ucb->cycle.steps, ucb->board.chip.address)) {
        idling_review(ucb);
    }
}

/* Runs words until the deadline, or until the board waits or needs more care. Fails at a word that
 * it leaves undone. Each action jumps to the next by itself, which the host foresees better than
 * one switch. */
static bool run_freely(Ucb *ucb, Time deadline) {
    const Machine *machine = &ucb->board.machine;
    Running run = take_up(ucb);
    Sequel sequel;
#if HAS_GNU_EXTENSIONS
#define LABEL(opcode, kind) [ACTION_OF(opcode, kind)] = &&run_##opcode##_##kind,
#define THREAD(opcode, kind)                                                                       \
    run_##opcode##_##kind : sequel = perform(ucb, &run, word, X300_##opcode, KIND_##kind);         \
    if (sequel != SEQUEL_NEXT) {                                                                   \
        goto unusual;                                                                              \
    }                                                                                              \
    if (UNLIKELY(idling_is_due(&ucb->cycle, ++run.steps, run.address))) {                          \
        goto review;                                                                               \
    }                                                                                              \
    if (UNLIKELY(run.now >= deadline)) {                                                           \
        goto end;                                                                                  \
    }                                                                                              \
    word = &words[run.address];                                                                    \
    next = labels[word->action];                                                                   \
    __asm__ volatile("" : "+r"(next) : "i"(ACTION_OF(opcode, kind))); /* keeps the jumps apart */  \
    goto *next;
    static const void *const labels[] = {&&undone, &&undone, ACTIONS(LABEL)};
    const Decoded *words = ucb->decoded;
    const Decoded *word = &words[run.address];
    const void *next;
    goto *labels[word->action];
    ACTIONS(THREAD)
unusual:
    if (sequel == SEQUEL_UNDONE) {
        goto undone;
    }
    if (machine->state != MACHINE_RUNNING) {
        goto end;
    }
    deadline = deadline_after_outside(ucb);
    if (!idling_is_due(&ucb->cycle, ++run.steps, run.address)) {
        goto resume;
    }
review:
    write_back(ucb, &run);
    if (idling_review(ucb)) {
        return true;
    }
    run.steps = ucb->cycle.steps;
resume:
    if (run.now >= deadline) {
        goto end;
    }
    word = &words[run.address];
    goto *labels[word->action];
undone:
    write_back(ucb, &run);
    return false;
end:
    write_back(ucb, &run);
    return true;
#else
    while ((sequel = step(ucb, &run)) != SEQUEL_UNDONE) {
        run.steps += machine->state == MACHINE_RUNNING;
        write_back(ucb, &run);
        if (machine->state != MACHINE_RUNNING ||
            (idling_is_due(&ucb->cycle, run.steps, run.address) && idling_review(ucb)) ||
            run.now >= (sequel == SEQUEL_OUTSIDE ? 0 : deadline)) {
            return true;
        }
        run.steps = ucb->cycle.steps;
    }
    return false;
#endif
}

void running_run(Machine *machine) {
    Ucb *ucb = (Ucb *)machine;
    for (Time deadline; machine->state == MACHINE_RUNNING &&
                        machine->now < (deadline = machine_deadline(machine));) {
        if (UNLIKELY(ucb->in_reset)) {
            machine_wait(machine, X300_CYCLE, "is held in reset");
        } else if (UNLIKELY(is_followed(ucb)) || !run_freely(ucb, deadline)) {
            run_plainly(ucb);
        }
    }
}
