/* What the monitor knows of a peripheral. A unit's own struct starts with a Unit, and lives in the
 * room's arena. Units never touch the host: the monitor hands them files and keys. */
#ifndef ISERE_SIM_CORE_UNIT_H
#define ISERE_SIM_CORE_UNIT_H

#include "lib/text/input.h"
#include "sim/core/machine.h"

typedef struct Unit Unit;

/* Where output goes. Text is UTF-8, with newlines. */
typedef struct Sink {
    void (*write)(struct Sink *sink, Span data);
    const char *path;
} Sink;

/* What a guest may do to a tape or a disk. */
typedef enum VolumeAccess {
    VOLUME_READ,
    VOLUME_WRITE,
    VOLUME_SCRATCH, /* it may write, and the file stays as it is */
} VolumeAccess;

/* Takes the image of a tape or a disk in pieces, which come in rising order. */
typedef struct ImageWriter {
    void (*put)(struct ImageWriter *writer, uint64_t offset, Span bytes);
    Buffer scratch; /* for the unit to compose one in */
} ImageWriter;

typedef struct UnitType {
    const char *name;
    Architecture architecture; /* of the machines that take it */
    const StateTable *state;   /* of all but its Unit; NULL if it has no more */

    /* Allocates the unit, plugs it into the machine and calls room_add_unit. It reports a failure
     * at the settings' place, and gives NULL. NULL for a unit that its machine always has. */
    Unit *(*create)(Machine *machine, uint32_t address, Settings *settings);

    /* For a unit that reads: puts the file behind what it has still to read, or reports why not. */
    bool (*feed)(Unit *unit, const Input *input);

    /* For a reader of paper tape: puts the file before what it has still to read. */
    void (*thread)(Unit *unit, const Input *input);

    /* For a card reader: all the cards that it has been given, and how many it has fed. */
    Span (*hopper)(const Unit *unit, size_t *fed);

    /* Whether `attach` gives it an output. */
    bool writes;

    /* For a tape or a disk, whose `feed` mounts the file in place of the last. Gives the parts of
     * its image that have changed since the last call, or the whole; and returns its size. Whatever
     * lies past the last piece of a whole image is zeros. */
    uint64_t (*save)(Unit *unit, bool whole, ImageWriter *writer);
    bool starts_blank; /* a file that is to be written may be missing or empty */

    /* Its keyboard takes whole lines, shows nothing of them, and is told of the end of the input.
     */
    bool reads_lines;

    /* For `ipl` on a machine without a load key, or NULL: toggles in a bootstrap, and starts it.
     * Returns NULL, or why it cannot, to follow the unit's name. */
    const char *(*boot)(Unit *unit);

    /* For the PDP-8, when it waits: may append a semicolon and what the unit lacks. May be NULL. */
    void (*explain)(const Unit *unit, Buffer *text);

    /* The request key, or NULL. */
    void (*attention)(Unit *unit);

    /* Arranges the faults that the settings name, or NULL. */
    void (*fault)(Unit *unit, Settings *settings);
} UnitType;

struct Unit {
    const UnitType *type;
    Machine *machine;
    const char *name; /* its address, such as 00C; commands take this or the type's name */
    Sink *output;     /* NULL until a file is attached */
    bool warned;      /* that it has none */
    VolumeAccess access;
    bool changed;          /* its tape or disk, since that was last saved */
    Buffer unsaved;        /* a byte for each part of a disk: whether that has changed */
    struct Medium *medium; /* NULL unless a file is mounted that lives outside the room's arena */
};

typedef enum KeyboardState {
    KEYBOARD_LOCKED,       /* a key would be lost, or go unnoticed */
    KEYBOARD_READY,        /* it can take a key; piped input is held until the room is idle */
    KEYBOARD_ASKING,       /* the guest is known to want a key, so piped input is given at once */
    KEYBOARD_BUSY_WAITING, /* and has long done nothing else, though its machine never rests */
} KeyboardState;

enum {
    KEY_END_OF_INPUT = 0x04, /* for a unit that reads lines */
};

typedef enum KeyFate {
    KEY_READ,
    KEY_ON_ITS_WAY,
    KEY_UNREAD,
} KeyFate;

/* What a keyboard has more if it sends its keys whether or not the guest awaits them. They are
 * ASCII, in which RETURN and LINE FEED are two keys, and are sent unchanged. */
typedef struct Duplex {
    void (*send)(Unit *unit, Span keys);
    KeyFate (*last_key)(const Unit *unit);
    void (*withdraw)(Unit *unit); /* the last key, if it is unread */
    bool has_small_letters;
} Duplex;

/* The monitor presses keys between runs of the room, and only while the keyboard is not locked.
 * Keys are Latin-1; a line ends with a newline alone. */
typedef struct Keyboard {
    Unit *unit;
    void (*press)(Unit *unit, uint8_t key);

    KeyboardState (*state)(const Unit *unit);
    const Duplex *duplex; /* or NULL */
} Keyboard;

#endif
