/* The state of a System/360's processor, which the modules of this folder share. */
#ifndef ISERE_SIM_S360_CPU_H
#define ISERE_SIM_S360_CPU_H

#include <setjmp.h>

#include "sim/s360/channels.h"

enum {
    ADDRESS_MASK = 0xFFFFFF,
    GENERAL_REGISTER_COUNT = 16,
    FLOAT_REGISTER_COUNT = 4,
};

/* Bits 12-15 of the PSW. */
typedef enum PswMode {
    MODE_ASCII = 8, /* on a 370, extended control */
    MODE_MACHINE_CHECK = 4,
    MODE_WAIT = 2,
    MODE_PROBLEM = 1,
} PswMode;

typedef enum ProgramMask {
    MASK_FIXED_OVERFLOW = 8,
    MASK_DECIMAL_OVERFLOW = 4,
    MASK_UNDERFLOW = 2,
    MASK_SIGNIFICANCE = 1,
} ProgramMask;

enum {
    SYSTEM_MASK_EXTERNAL = 0x01,
};

typedef struct Psw {
    uint8_t system_mask;
    uint8_t key;
    uint8_t mode;
    uint8_t condition;
    uint8_t program_mask;
    uint32_t address; /* while an instruction runs, its own (or that of its EX) */
} Psw;

typedef enum ProgramException {
    EXCEPTION_NONE,
    EXCEPTION_OPERATION,
    EXCEPTION_PRIVILEGED,
    EXCEPTION_EXECUTE,
    EXCEPTION_PROTECTION,
    EXCEPTION_ADDRESSING,
    EXCEPTION_SPECIFICATION,
    EXCEPTION_DATA,
    EXCEPTION_FIXED_OVERFLOW,
    EXCEPTION_FIXED_DIVIDE,
    EXCEPTION_DECIMAL_OVERFLOW,
    EXCEPTION_DECIMAL_DIVIDE,
    EXCEPTION_EXPONENT_OVERFLOW,
    EXCEPTION_EXPONENT_UNDERFLOW,
    EXCEPTION_SIGNIFICANCE,
    EXCEPTION_FLOAT_DIVIDE,
} ProgramException;

/* Interruptions that follow one another with no instruction completed between them. */
typedef struct InterruptionChain {
    const char *cause; /* of the first */
    uint32_t address;
    Time end;       /* when the last was over */
    bool program;   /* the last was a program interruption */
    bool unhandled; /* and so the machine has failed */
} InterruptionChain;

/* The last exception that a complete System/370 would not have had. */
typedef struct Refusal {
    ProgramException exception; /* 0 if there is none, or the program has gone on from it */
    uint16_t operation;         /* the instruction's first two bytes; 0 for an unaligned operand */
    uint32_t address;
} Refusal;

/* An interruption that has loaded a new PSW of zeros, if no other PSW has been loaded since. */
typedef struct Restart {
    const char *cause; /* or NULL */
    uint32_t address;
} Restart;

enum {
    OVERWRITTEN_FIELD_LIMIT = 16,
    OVERWRITTEN_BYTE_LIMIT = 512,
};

/* An operand of a storage-to-storage instruction. */
typedef struct Field {
    uint32_t address;
    uint32_t length;
} Field;

/* What storage held before a round of a loop stored into it. */
typedef struct Overwritten {
    Field fields[OVERWRITTEN_FIELD_LIMIT];
    uint32_t count; /* beyond the limit, if they were too many or too long */
    uint8_t bytes[OVERWRITTEN_BYTE_LIMIT];
    uint32_t size;
} Overwritten;

/* For a loop that changes nothing. */
typedef struct IdleSearch {
    bool under_way;
    uint32_t doubts;
    Time due;
    Time interval;
    Overwritten overwritten;
} IdleSearch;

typedef struct Cpu {
    Machine machine;
    union {
        uint32_t general[GENERAL_REGISTER_COUNT];
        uint32_t addressing[ZERO_REGISTER + 1]; /* the same, and a zero */
    };
    Psw psw;
    uint64_t floating[FLOAT_REGISTER_COUNT];
    Time deadline; /* zeroed by whatever needs interruptions or the state looked at anew */

    uint32_t fetch_right; /* the PSW's, by storage_right */
    uint32_t store_right; /* 0 while a search keeps what is overwritten */
    uint8_t opcode;       /* of the plain instruction that runs, for its length */
    bool fetch_protection_used;
    bool is_370;

    bool loading; /* between the load key and the end of its channel program */
    bool in_io;   /* the I/O instruction before psw.address awaits its condition code */
    bool timer_enabled;
    bool timer_pending;
    bool key_pending; /* the INTERRUPT key */
    Event timer;
    Channels *channels;
    uint32_t *diagnose_result; /* the register that awaits DIAGNOSE's answer, or NULL */
    Time next_unit; /* when an unfinished MVCL or CLCL goes on, if nothing comes between */
    InterruptionChain chain;
    Refusal refusal;
    Restart restart;
    ProgramException exception; /* or 0, for an instruction that is put back */
    jmp_buf trap;
    IdleSearch search;
    Storage storage;
} Cpu;

#endif
