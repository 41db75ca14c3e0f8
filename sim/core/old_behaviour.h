/* The behaviours of release 0.1.0 that have been corrected since.
 *
 * A saved room of version 1 holds no state, only what was done to it, and so comes out as it was
 * saved only if the machines and units do exactly what they did then. Whoever corrects one in a way
 * that a run can show adds a name to this list, and keeps the old way behind it:
 *
 *     if (room_behaves_as_of_old(room, OLD_SOMETHING)) ...
 *
 * They are all on while such a room is replayed, and never else: once open, it goes on as any
 * other. Later versions hold the state itself, and need no such list. */
#ifndef ISERE_SIM_CORE_OLD_BEHAVIOUR_H
#define ISERE_SIM_CORE_OLD_BEHAVIOUR_H

#include "lib/base/file_table.h"
#include "sim/core/room.h"

typedef enum OldBehaviour {
    OLD_CUT_ENDS_SLICE, /* a run for a given time did not leave the rest of its slice to the next */
    OLD_TAPE_CUT_SHORT, /* an image ended at its first junk, compressed block or end of medium */
    OLD_TEXT_DECODING,  /* no Windows-1252, accents or lines of EBCDIC; 1A for what Latin-1 lacks */
    OLD_PROM_FILL,    /* the UCB's firmware with a PROM's unused words was taken for 16-bit words */
    OLD_LATE_ANSWERS, /* units told nothing when selected, but that a no-op was done */
    OLD_SENSE_BYTES,  /* those of tapes and disks lacked bits */
    OLD_RESTLESS_LINE,     /* the time-outs of an idle line kept an open room from sleeping */
    OLD_NO_OVERFLOW,       /* of the printer's page, and of a disk's record */
    OLD_REJECTED_COMMANDS, /* those for a print train, and a console's with other modifiers */
    OLD_BARE_DEPOSITS,     /* of no extension, no named bit, and one byte of an 8X300's memory */
    OLD_DISK_RULES,        /* no flag of a track counted, nor what preceded a space count */
    OLD_LOAD_POINT,        /* a tape reached it with its first block, and left it with no other */
    OLD_STALE_PENDING,     /* a selector, once started, interrupted for no unit if one had status */
    OLD_TRANSFER_ADDRESS, /* the CSW pointed past the impossible address of a transfer in channel */
    OLD_ENDLESS_RESTART,  /* a program at 0 with no handler was started again by each exception */
    OLD_MODEL_8_ROTATIONS, /* both at once gave on the first PDP-8 what they give on the 8/I */
    OLD_PAPER_TAPES,       /* none started itself, and junk behind one could spoil it */
    OLD_LOST_KEYS, /* a teletype line at the terminal dropped some of Latin-1's characters */
} OldBehaviour;

/* The name is for the reader, and for finding each use. */
static inline bool room_behaves_as_of_old(const Room *room, OldBehaviour behaviour) {
    (void)behaviour;
    return room->of_old;
}

/* For a file that the room is given with no word of its encoding. */
static inline Charset room_unknown_charset(const Room *room) {
    return room_behaves_as_of_old(room, OLD_TEXT_DECODING) ? CHARSET_OF_OLD : CHARSET_UNKNOWN;
}

#endif
