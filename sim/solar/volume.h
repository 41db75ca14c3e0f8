/* Volumes, as in chapter 7: sector 3 has the label, and sector 4 the table of spaces. */
#ifndef ISERE_SIM_SOLAR_VOLUME_H
#define ISERE_SIM_SOLAR_VOLUME_H

#include "sim/solar/disk.h"

enum {
    LABEL_BYTES = 8,
    SPACE_LIMIT = 28,
};

/* FDMONT, FMONT or FREAD. The address is as the task sees it. */
void volume_serve(Task *task, Physical *physical, uint32_t function, uint32_t iocb);

/* Fails unless it is 1 to 7 characters of ASCII. */
bool volume_encode_label(const char *text, uint8_t label[LABEL_BYTES]);

/* Writes the two sectors, as the formatter and FUP4 did, whether or not the spaces make sense.
 * Gives the disk's faults. */
uint32_t volume_format(Disk *disk, const uint8_t label[LABEL_BYTES], const Space *spaces,
                       size_t count);

#endif
