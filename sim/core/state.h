/* How a machine or a unit describes its state: once, in a table with a row for each member that
 * changes as the room runs. Checkpoints and saved rooms are both made from these tables, by
 * snapshot.h. What creation fixes is no state: a snapshot is applied to a room that has been built
 * afresh by the same commands, and so has the same settings, wiring and callbacks.
 *
 * Fields are found by name. One that a snapshot lacks stays as creation left it, one that no table
 * knows is passed over, and a number may change its width. So names, and the numbers of enums, are
 * part of a stored format. A row is named after its member; when that is renamed, the row keeps the
 * stored name:
 *
 *     STATE_NUMBER(Reader, next_card, SIZE_MAX),
 *     STATE_FLAG(Reader, hopper_empty, .name = "not_ready"),
 *
 * A file may hold anything. Each row bounds its own value, and the table's `check` weighs the
 * values against one another: whatever passes both must be safe to run. */
#ifndef ISERE_SIM_CORE_STATE_H
#define ISERE_SIM_CORE_STATE_H

#include "lib/base/buffer.h"
#include "sim/core/clock.h"

/* Two such times can be added. */
#define STATE_LATEST (TIME_NEVER / 2)

/* Of a loop in which a machine waits. */
#define STATE_LONGEST_PERIOD (60 * SECOND)

/* Of the part that holds the clock. */
#define STATE_ROOM_NAME "the room"

typedef enum StateKind {
    STATE_KIND_END,
    STATE_KIND_NUMBERS,
    STATE_KIND_STORAGE,
    STATE_KIND_BUFFER,
    STATE_KIND_VECTOR,
    STATE_KIND_TEXT,
    STATE_KIND_STRING,
    STATE_KIND_EVENT,
    STATE_KIND_STRUCT,
    STATE_KIND_POINTED,
    STATE_KIND_LIST,
    STATE_KIND_INDEX,
    STATE_KIND_NAME,
} StateKind;

typedef struct StateTable StateTable;

/* The bytes of a buffer or a vector that have been written since the last snapshot. Those that
 * were only appended need no note. */
typedef struct StateChanges {
    size_t start;
    size_t end; /* 0 if there are none */
} StateChanges;

typedef struct StateField {
    StateKind kind;
    bool only_grows; /* of a buffer, which so needs neither notes nor comparing */
    const char *member;
    const char *name; /* if it is not the member's; "" gives a struct's fields no prefix */
    size_t offset;
    size_t size; /* of the member */

    size_t width;   /* of each number; 0 if the member is one */
    size_t stride;  /* from one number or item to the next; 0 if that is the width */
    uint64_t most;  /* that a number may be */
    size_t limit;   /* of a buffer's bytes or a vector's items; 0 for none */
    size_t changes; /* the offset of its StateChanges; 0 if it is compared each time */
    const StateTable *table;

    size_t (*length)(const void *object);
    void *(*make_item)(void *object); /* makes a list one of pointers */

    /* A setter fails if there is no such thing. It must not rely on other fields. */
    uint64_t (*get_index)(const void *object);
    bool (*set_index)(void *object, uint64_t index);
    const char *(*get_name)(const void *object);
    bool (*set_name)(void *object, const char *name);
} StateField;

struct StateTable {
    const StateField *fields; /* ended by {0} */

    /* Gives the name of a field that disagrees with the others, or NULL. The whole room has been
     * loaded, with its events, and the tables within this one have been checked. May be NULL. */
    const char *(*check)(const void *object);

    /* Works out what follows from the fields, once every check has passed. May be NULL. */
    void (*loaded)(void *object);
};

/* A machine, a unit, or whatever else has been added to the room under a name of its own. */
typedef struct StatePart {
    const char *name;
    void *object;
    const StateTable *common; /* of all machines, or of all units; either table may be NULL */
    const StateTable *own;
} StatePart;

/* The rows. Each may end with more members of its StateField, such as .name or .limit. */
/* NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression) */
#define STATE_SIZE(Type, m) sizeof(((Type *)0)->m)
#define STATE_ROW(KIND, Type, m, ...)                                                              \
    {                                                                                              \
        .kind = STATE_KIND_##KIND, .member = #m, .offset = offsetof(Type, m),                      \
        .size = STATE_SIZE(Type, m), __VA_ARGS__                                                   \
    }

/* (Type, member, most): an integer or an enum; an array of them; an array of such arrays. */
#define STATE_NUMBER(Type, m, ...) STATE_ROW(NUMBERS, Type, m, .most = __VA_ARGS__)
#define STATE_ARRAY(Type, m, ...)                                                                  \
    STATE_NUMBER(Type, m, __VA_ARGS__, .width = STATE_SIZE(Type, m[0]))
#define STATE_MATRIX(Type, m, ...)                                                                 \
    STATE_NUMBER(Type, m, __VA_ARGS__, .width = STATE_SIZE(Type, m[0][0]))

/* (Type, member) */
#define STATE_FLAG(Type, ...) STATE_ROW(NUMBERS, Type, __VA_ARGS__, .most = 1)
#define STATE_TIME(Type, ...) STATE_ROW(NUMBERS, Type, __VA_ARGS__, .most = STATE_LATEST)
#define STATE_BUFFER(Type, ...) STATE_ROW(BUFFER, Type, __VA_ARGS__, .most = UINT8_MAX)
#define STATE_TEXT(Type, ...) STATE_ROW(TEXT, Type, __VA_ARGS__, )     /* an array of char */
#define STATE_STRING(Type, ...) STATE_ROW(STRING, Type, __VA_ARGS__, ) /* a pointer, or NULL */
#define STATE_EVENT(Type, ...) STATE_ROW(EVENT, Type, __VA_ARGS__, )   /* creation sets its fire */

/* (Type, array, member, most): one number of each struct in an array. */
#define STATE_COLUMN(Type, array, m, ...)                                                          \
    {                                                                                              \
        .kind = STATE_KIND_NUMBERS, .member = #array "." #m, .offset = offsetof(Type, array[0].m), \
        .size = STATE_SIZE(Type, array), .width = STATE_SIZE(Type, array[0].m),                    \
        .stride = STATE_SIZE(Type, array[0]), .most = __VA_ARGS__                                  \
    }

/* (Type, member, length, most): a pointer to as many numbers as the function gives. */
#define STATE_STORAGE(Type, m, function, ...)                                                      \
    STATE_ROW(STORAGE, Type, m, .width = STATE_SIZE(Type, m[0]), .length = function,               \
              .most = __VA_ARGS__)

/* (Type, member, Number, most): a VECTOR whose items are each one or more such numbers. */
#define STATE_VECTOR(Type, m, Number, ...)                                                         \
    STATE_ROW(VECTOR, Type, m, .width = sizeof(Number), .stride = STATE_SIZE(Type, m.items[0]),    \
              .most = __VA_ARGS__)

/* (Type, member, table): a struct; a pointer to one that creation has made; a VECTOR of them. */
#define STATE_STRUCT(Type, m, ...) STATE_ROW(STRUCT, Type, m, .table = __VA_ARGS__)
#define STATE_POINTED(Type, m, ...) STATE_ROW(POINTED, Type, m, .table = __VA_ARGS__)
#define STATE_LIST(Type, m, ...)                                                                   \
    STATE_ROW(LIST, Type, m, .stride = STATE_SIZE(Type, m.items[0]), .table = __VA_ARGS__)

/* The struct that this one starts with, whose fields count as its own. */
#define STATE_BASE(Type, m, base) STATE_STRUCT(Type, m, base, .name = "")

/* A pointer, as a number or as a text that may be NULL. */
#define STATE_INDEX(text, get, set)                                                                \
    { .kind = STATE_KIND_INDEX, .name = text, .get_index = get, .set_index = set }
#define STATE_NAME(text, get, set)                                                                 \
    { .kind = STATE_KIND_NAME, .name = text, .get_name = get, .set_name = set }
/* NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression) */

/* `size` may be SIZE_MAX, for all that follows. */
static inline void state_note_change(StateChanges *changes, size_t start, size_t size) {
    changes->start = changes->end == 0 ? start : MINIMUM(changes->start, start);
    changes->end = MAXIMUM(changes->end, start + MINIMUM(size, SIZE_MAX - start));
}

/* Of a Room with its clock, and what every Machine and every Unit has. */
extern const StateTable state_of_room;
extern const StateTable state_of_machine;
extern const StateTable state_of_unit;

#endif
