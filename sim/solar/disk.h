/* A disk with moving heads. Until a file is attached, it has a blank pack that is not kept. */
#ifndef ISERE_SIM_SOLAR_DISK_H
#define ISERE_SIM_SOLAR_DISK_H

#include "sim/solar/model.h"

enum {
    SECTOR_WORDS = 128,
    SECTOR_BYTES = 2 * SECTOR_WORDS,
    SPARE_CYLINDERS = 8, /* as many as sector 3 can list as faulty */
    MOST_CYLINDERS = 1024,
};

typedef struct Disk {
    Physical physical;
    uint32_t cylinders; /* without the spares */
    uint32_t sectors;   /* of a cylinder */
    Buffer image;       /* up to the last that was written */
    StateChanges image_changes;
    bool has_file;
    bool write_protected;
    bool damaged[MOST_CYLINDERS + SPARE_CYLINDERS];

    /* What IOCS16 keeps. */
    bool has_volumes;
    bool mounted;
    Space initial;                                      /* as it was generated */
    bool passed_over[MOST_CYLINDERS + SPARE_CYLINDERS]; /* the volume lists it as faulty */
} Disk;

/* The cylinder is the disk's own. Each gives its faults. */
uint32_t disk_read(const Disk *disk, uint32_t cylinder, uint32_t sector,
                   uint8_t bytes[SECTOR_BYTES]);
uint32_t disk_write(Disk *disk, uint32_t cylinder, uint32_t sector,
                    const uint8_t bytes[SECTOR_BYTES]);

#endif
