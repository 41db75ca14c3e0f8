/* The state that the modules of this folder share. It lives in the room's arena. Bit 0 is a word's
 * top one. What the manuals do not give is marked as ours. */
#ifndef ISERE_SIM_SOLAR_MODEL_H
#define ISERE_SIM_SOLAR_MODEL_H

#include "sim/core/room.h"

typedef enum IocbWord {
    IOCB_FUNCTION,
    IOCB_BUFFER,
    IOCB_COUNT, /* or the table of stop codes */
    IOCB_REPORT,
    IOCB_EVENT, /* or IRMOD's semaphore */
    IOCB_DRIVER,
    IOCB_WORDS,
} IocbWord;

typedef enum Function {
    FUNCTION_BITS = 0xFF00,
    EXCHANGE = 0x8000,
    STOP_CODES = 0x4000,
    OUTPUT = 0x2000,
    BACKWARD = 0x1000,
    KEEP_NULLS = 0x0800,
    RETURN_BITS = 0x0700,
    EMOD = 0x0000,
    IMOD = 0x0100,
    IBMOD = 0x0200,
    IRMOD = 0x0400,

    CLEAR = 0x0000,
    PUSI = 0x0100,
    PUA = 0x0200,
    PUD = 0x0300,
    KILL = 0x0600,
    SCLEAR = 0x0700,
    FDMONT = 0x0800,
    FMONT = 0x0900,
    FREAD = 0x0A00,

    POSITIONING = 0x4000,
    START_CLOCK = 0x4100, /* these two are ours */
    STOP_CLOCK = 0x4200,
    RWDU = 0x4700,
    RWD = 0x4800,
    WEOF = 0x4900,
    WGAP = 0x4A00,
    BSRCD = 0x4B00,
    FSRCD = 0x4C00,
    BSFILE = 0x4D00,
    FSFILE = 0x4E00,

    EXTENDED = 0xFFFF, /* also opens a table of stop codes that has a count */
} Function;

/* Of the bits of a fault, the manual gives only FAULT_NO_ZONE. */
typedef enum Report {
    IN_PROGRESS = 0x8000,
    ABNORMAL = 0x4000,
    REFUSED = 0x6000,
    COUNT_LIMIT = 0x3FFF,
    FAULT_NOT_READY = 0x0001,
    FAULT_DATA = 0x0002,
    FAULT_PROTECTED = 0x0004,
    FAULT_TAPE_MARK = 0x0008,
    FAULT_TAPE_END = 0x0010,
    FAULT_LONG_RECORD = 0x0020,
    FAULT_NO_ZONE = 0x0080,
    FAULT_NO_MEMORY = 0x0100,
    FAULT_CHANNEL = 0x0200,
    FAULT_KILLED = 0x0800,
    FAULT_WATCHDOG = 0x1000,
} Report;

enum {
    UNIT_BITS = 0x00FF,
    SYMBOLIC = 0x0080,
    UNIT_COUNT = 128,
    UNIT_ZE = 0x00,
    UNIT_D1 = 0x0D, /* the numbers of the mnemonics are ours */
    UNIT_E1 = UNIT_D1 + 15,
    UNIT_PAST_MNEMONICS = UNIT_E1 + 15,
    UNIT_CLOCK = 0x7E,
    UNIT_ME = 0x7F,

    PHYSICAL_COUNT = 16,
    REGISTER_SETS = 7,
    CONTEXT_WORDS = 4,
    SEMAPHORE_WORDS = 1 + UNIT_COUNT / 16, /* a count, and a bit for each unit: ours */
    POOL_LIMIT = 16,
    SLO_SHIFT = 4,
};

/* All but the first two are ours. */
typedef enum LowMemory {
    CDA_START = 0x18,
    CDA_END = 0x19,
    BOX = 0x20,
    LDC_CONTEXTS = 0x40,
    CCBS = 0x100,
    POOL = 0x200,
    TASK_MEMORY = 0x1400,
} LowMemory;

typedef enum Alarm {
    ALARM_INTERRUPTION = 1,
    ALARM_CHANNEL = 3,
    ALARM_OPERATOR = 4,
} Alarm;

typedef enum ChannelKind {
    CHANNEL_LDC,
    CHANNEL_NONE, /* the driver moves each character itself */
    CHANNEL_HDC,
    CHANNEL_MDC,
} ChannelKind;

typedef struct Solar Solar;
typedef struct Physical Physical;
typedef struct Task Task;

/* In cylinders. It is closed if it has no length. */
typedef struct Space {
    uint16_t address;
    uint16_t length;
} Space;

typedef struct Functional {
    Physical *physical; /* NULL if it was not generated */
    Space space;
    Time watchdog; /* 0 for none */
} Functional;

typedef struct Exchange {
    uint16_t function;
    uint8_t unit; /* functional */
    uint32_t iocb;
    uint32_t buffer;
    uint32_t count; /* of bytes, at most */
    uint32_t moved;
    uint16_t driver_word;
    uint32_t semaphore;
    bool stops[128];
    bool *pooled; /* the mark of its buffer, or NULL */
    Time watchdog;
} Exchange;

typedef struct Driver {
    ChannelKind channel; /* unless the unit is given another */
    bool words;
    bool is_disk;

    /* Why the request is wrong for this unit, or NULL. */
    const char *(*refuse)(const Exchange *exchange);

    /* Each ends it with exchange_end, or has `finish` called later by physical_finish_in. */
    void (*start)(Physical *physical);
    void (*finish)(Physical *physical);

    void (*abandon)(Physical *physical); /* or NULL */
} Driver;

struct Physical {
    Unit unit;
    Solar *solar;
    const Driver *driver;
    uint32_t address;
    ChannelKind channel;
    uint32_t register_set;
    VECTOR(uint8_t) functionals; /* in the order of generation */

    bool busy;
    Exchange exchange;
    const Task *attached;
    uint16_t status; /* the faults of the last exchange */
    Event event;
    bool offline;
    bool deaf_channel; /* to the next IPI */
};

typedef enum StepKind {
    STEP_IOCS,
    STEP_WEIO,
    STEP_WAIT, /* on a semaphore of IRMOD */
    STEP_DELAY,
} StepKind;

typedef struct Step {
    StepKind kind;
    uint32_t address; /* as the task sees it */
    Time delay;
    bool takes_last_count;
    bool shows_ascii;
    bool shows_ebcdic;
    const char *note;
} Step;

typedef enum Role {
    ROLE_PLAIN,
    ROLE_ALARM,
    ROLE_ME,
} Role;

typedef enum Waiting {
    WAITING_NOT,
    /* After these the request is made again. */
    WAITING_UNIT,
    WAITING_POOL,
    WAITING_ROUTINE_FREE,
    /* After these it is over. */
    WAITING_EVENT,
    WAITING_SEMAPHORE,
    WAITING_TIME,
    WAITING_ROUTINE,
} Waiting;

struct Task {
    Solar *solar;
    const char *name;
    uint32_t priority; /* 0 is the highest */
    Role role;
    bool active; /* one with a role is not, until it is called for */
    bool slave;
    uint32_t origin; /* of its zone */
    uint32_t size;
    uint32_t unused; /* where the script's next IOCB goes, in it */
    VECTOR(Step) steps;
    size_t next;

    Waiting waiting;
    const Physical *awaited_unit;
    uint32_t awaited_word;
    Event timer;
    bool cancelled; /* the request for which it waits */

    uint16_t a;
    uint16_t x;
    uint16_t last_count;
    const char *remark; /* on the outcome of its request, or NULL */
};

struct Solar {
    Machine machine;
    uint16_t *memory;
    uint16_t a; /* as the last request has left them */
    uint16_t x;
    VECTOR(Task *) tasks;
    uint32_t unused; /* where a master's next IOCB goes */

    Physical *physicals[PHYSICAL_COUNT];
    Functional functionals[UNIT_COUNT];
    uint8_t symbolics[UNIT_COUNT];
    uint32_t pool_size;
    uint32_t lbufp;
    uint32_t inpmax;
    bool pool_taken[POOL_LIMIT];
    bool clock_stopped;
    Event tick;
    uint16_t register_sets[2][REGISTER_SETS][CONTEXT_WORDS]; /* of HDC and MDC */

    bool narrates;
    Unit narrator;
    Buffer text;
};

/* Beyond the end of memory there are only zeros. */
static inline uint16_t solar_word(const Solar *solar, uint32_t address) {
    return address < solar->machine.storage_size ? solar->memory[address] : 0;
}

static inline void solar_store(Solar *solar, uint32_t address, uint32_t word) {
    if (address < solar->machine.storage_size) {
        solar->memory[address] = (uint16_t)word;
    }
}

/* The left byte of a word comes first. */
static inline uint8_t solar_byte(const Solar *solar, uint32_t table, uint32_t index) {
    return (uint8_t)(solar_word(solar, table + index / 2) >> (index % 2 == 0 ? 8 : 0));
}

static inline void solar_store_byte(Solar *solar, uint32_t table, uint32_t index, uint8_t byte) {
    const uint32_t word = solar_word(solar, table + index / 2);
    solar_store(solar, table + index / 2,
                index % 2 == 0 ? (word & 0x00FF) | (uint32_t)byte << 8 : (word & 0xFF00) | byte);
}

/* Whether the words lie in the task's zone, which for a master is all of memory. */
static inline bool task_has(const Task *task, uint32_t address, uint32_t words) {
    return address + words <= task->size;
}

/* The word with the function and the unit. */
static inline uint16_t iocb_function(const Solar *solar, uint32_t iocb) {
    return solar_word(solar, solar_word(solar, iocb) == EXTENDED ? iocb - 1 : iocb);
}

#endif
