/* What a virtual machine took from CP-67: spooled readers, punches and printers, and the commands
 * that move their files. The monitor keeps those in a folder for each machine. */
#ifndef ISERE_SIM_UNITS_SPOOL_H
#define ISERE_SIM_UNITS_SPOOL_H

#include "sim/core/contact.h"
#include "sim/units/device.h"

#define SPOOL_LATEST_SECOND UINT64_C(32503680000) /* the year 3000 */

typedef struct ControlProgram ControlProgram;

typedef struct SpoolUnit {
    Device device;
    ControlProgram *program;
    uint32_t address;
    Buffer file; /* a reader's is of records, each behind its length in one byte */
    StateChanges file_changes;

    size_t number; /* among the readers */
    bool loaded;
    size_t next;

    char destination[SPOOL_NAME_SIZE];
    bool overflowed;
} SpoolUnit;

struct ControlProgram {
    Unit unit;
    Hypervisor hypervisor;
    Spool spool;
    bool punches_text;
    Buffer delivery; /* the request's file */
    VECTOR(SpoolUnit *) units;
    VECTOR(SpoolUnit *) readers;
    SpoolUnit *closing; /* is emptied if the request succeeds */
    uint64_t seconds;   /* on the wall, */
    Time told_at;       /* then */
};

/* The machine's, or NULL. */
ControlProgram *spool_of(const Machine *machine);

/* A name may come from a card or a line, and becomes a folder's. */
bool spool_take_name(Span word, char name[SPOOL_NAME_SIZE]);

/* Makes a punch's or a printer's file the delivery, and gives its extension. A deck is text only if
 * nothing is lost. */
const char *spool_output(const SpoolUnit *unit);

/* Text or card images. A file that is neither has no records. */
void spool_load_reader(SpoolUnit *reader, Span contents);

#endif
