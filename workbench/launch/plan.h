/* A launch while it is being made: the user's files, those in memory, and the room's parameters and
 * prologue so far. It lives in the job's arena. A function that fails has reported why. */
#ifndef ISERE_WORKBENCH_LAUNCH_PLAN_H
#define ISERE_WORKBENCH_LAUNCH_PLAN_H

#include "asm360/asm360.h"
#include "lib/base/memory_files.h"
#include "lib/format/format.h"
#include "workbench/launch/jcl.h"
#include "workbench/launch/launch.h"
#include "workbench/launch/project.h"

typedef enum PieceKind {
    PIECE_SOURCE,
    PIECE_OBJECTS,
    PIECE_DECK, /* self-loading */
    PIECE_TAPE, /* magnetic */
    PIECE_DISK,
} PieceKind;

/* One of the user's files. */
typedef struct Piece {
    Input input;
    PieceKind kind;
    Architecture architecture; /* unknown until the machine is chosen, if the file does not tell */
    bool guessed;              /* that is only what its statements look like */
    bool starts_itself;        /* a paper tape that only the room can load, so it has no objects */
    Span cpu;                  /* that a source names */
    ObjectList objects;        /* a source has none until it is assembled */
    const Jcl *jcl;            /* NULL unless the source is within a job */
    Asm360Traits *traits;      /* none are set until a 360's source is assembled */
    SourceOptions settings;    /* of a source: its project's, and over those the user's options */
} Piece;

typedef struct Plan {
    const Job *job; /* with the examples, and the files in memory */
    MemoryFiles *files;
    const LaunchOptions *options;
    Launch *launch;
    VECTOR(Piece) pieces;
    Paths parameters; /* each NAME=VALUE: the user's, and then ours */
    uint32_t section; /* of each paper tape */
} Plan;

Plan plan_make(const Job *job, const LaunchOptions *options, Launch *launch);

/* Reports wrong usage, and returns false. */
bool plan_refuse(const Plan *plan, Place place, const char *format, ...) PRINTF_LIKE(3, 4);

/* The first file for that processor, or NULL. */
const Piece *plan_first_piece(const Plan *plan, Architecture architecture);

/* All the objects for it, in the order of the files. */
ObjectList plan_objects(const Plan *plan, Architecture architecture);

/* These keep a file in memory, named after a piece and what has become of it, and return that name.
 * The second gives NULL after an error, and may change the object. */
const char *plan_keep(const Plan *plan, const Piece *piece, const char *what, Span contents);
const char *plan_keep_object(const Plan *plan, const Piece *piece, const char *what, Object *object,
                             const char *format);

/* The parameter's value so far, or NULL. */
const char *plan_parameter(const Plan *plan, const char *name);

/* Sets it, unless the user has. */
void plan_suggest(Plan *plan, const char *name, const char *value);

/* Sets it to what has become of a piece, and fails if it has a value. So it does without a message
 * if the path is NULL. */
bool plan_supply(Plan *plan, const char *name, const Piece *piece, const char *path);

/* Adds to the prologue. The words end with NULL. */
void plan_command(const Plan *plan, const char *const *words);

#endif
