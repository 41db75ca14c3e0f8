/* Instructions on bytes and strings of bytes. Overlapping fields act as if each byte were stored
 * before the next is fetched. */
#include "sim/s360/character.h"

#include "sim/s360/access.h"
#include "sim/s360/instruction.h"

enum {
    TABLE_SIZE = 256, /* of TR and TRT */
};

static ALWAYS_INLINE void combine_immediate(Cpu *cpu, const uint8_t *text, Combination how) {
    uint8_t *byte = access_aligned(cpu, based_address(cpu, text + 2), 1, ACCESS_STORE);
    *byte = combine(how, *byte, text[1]);
    if (how >= COMBINE_AND) {
        cpu->psw.condition = *byte != 0;
    }
}

SEQUENTIAL(MVI, 4, combine_immediate(cpu, text, COMBINE_MOVE))
SEQUENTIAL(NI, 4, combine_immediate(cpu, text, COMBINE_AND))
SEQUENTIAL(OI, 4, combine_immediate(cpu, text, COMBINE_OR))
SEQUENTIAL(XI, 4, combine_immediate(cpu, text, COMBINE_XOR))

INSTRUCTION(CLI) {
    const uint8_t byte = access_fetch8(cpu, based_address(cpu, text + 2));
    cpu->psw.condition = condition_of_order(byte<text[1], byte> text[1]);
    return at + 4;
}

INSTRUCTION(TM) {
    cpu->psw.condition =
        condition_under_mask(access_fetch8(cpu, based_address(cpu, text + 2)), text[1]);
    return at + 4;
}

INSTRUCTION(TS) {
    uint8_t *byte = access_aligned(cpu, based_address(cpu, text + 2), 1, ACCESS_STORE);
    cpu->psw.condition = *byte >> 7;
    *byte = 0xFF;
    return at + 4;
}

static inline Field first_string(const Cpu *cpu, const uint8_t *text) {
    return (Field){based_address(cpu, text + 2), text[1] + 1U};
}

static inline Field second_string(const Cpu *cpu, const uint8_t *text) {
    return (Field){based_address(cpu, text + 4), text[1] + 1U};
}

static inline bool lies_open(const Cpu *cpu, Field field) {
    return access_is_open(cpu, field.address, field.length);
}

/* Returns the results ORed together. To spread a byte and to clear a field are everyday idioms. */
static ALWAYS_INLINE uint8_t combine_bytes(Combination how, uint8_t *to, const uint8_t *from,
                                           uint32_t length) {
    uint8_t any = 0;
    if (how == COMBINE_MOVE && (to <= from || to >= from + length)) {
        memmove(to, from, length);
    } else if (how == COMBINE_MOVE && to == from + 1) {
        memset(to, *from, length);
    } else if (how == COMBINE_XOR && to == from) {
        memset(to, 0, length);
    } else {
        for (uint32_t i = 0; i < length; i++) {
            to[i] = combine(how, to[i], from[i]);
            any |= to[i];
        }
    }
    return any;
}

static ALWAYS_INLINE void combine_strings(Cpu *cpu, const uint8_t *text, Combination how) {
    const Field to = first_string(cpu, text);
    const Field from = second_string(cpu, text);
    access_check(cpu, to.address, to.length, ACCESS_STORE);
    access_check(cpu, from.address, from.length, ACCESS_FETCH);
    cpu->machine.now += to.length * TIME_PER_BYTE;
    uint8_t any = 0;
    if (!lies_open(cpu, to) || !lies_open(cpu, from)) {
        for (uint32_t i = 0; i < to.length; i++) {
            uint8_t *byte = access_field(cpu, to, i);
            *byte = combine(how, *byte, *access_field(cpu, from, i));
            any |= *byte;
        }
    } else {
        any = combine_bytes(how, access_field(cpu, to, 0), access_field(cpu, from, 0), to.length);
    }
    if (how >= COMBINE_AND) {
        cpu->psw.condition = any != 0;
    }
}

SEQUENTIAL(MVC, 6, combine_strings(cpu, text, COMBINE_MOVE))
SEQUENTIAL(MVN, 6, combine_strings(cpu, text, COMBINE_NUMERICS))
SEQUENTIAL(MVZ, 6, combine_strings(cpu, text, COMBINE_ZONES))
SEQUENTIAL(NC, 6, combine_strings(cpu, text, COMBINE_AND))
SEQUENTIAL(OC, 6, combine_strings(cpu, text, COMBINE_OR))
SEQUENTIAL(XC, 6, combine_strings(cpu, text, COMBINE_XOR))

/* The second address is that of the operand's last byte. */
INSTRUCTION(MVCIN) {
    const Field to = first_string(cpu, text);
    const Field from = {(based_address(cpu, text + 4) - text[1]) & ADDRESS_MASK, to.length};
    access_check(cpu, to.address, to.length, ACCESS_STORE);
    access_check(cpu, from.address, from.length, ACCESS_FETCH);
    for (uint32_t i = 0; i < to.length; i++) {
        *access_field(cpu, to, i) = *access_field(cpu, from, from.length - 1 - i);
    }
    cpu->machine.now += to.length * TIME_PER_BYTE;
    return at + 6;
}

/* Bytes past the first difference are not fetched, and so cannot fail. */
INSTRUCTION(CLC) {
    const Field first = first_string(cpu, text);
    const Field second = second_string(cpu, text);
    int order = 0;
    if (lies_open(cpu, first) && lies_open(cpu, second)) {
        order = memcmp(access_field(cpu, first, 0), access_field(cpu, second, 0), first.length);
    } else {
        for (uint32_t i = 0; i < first.length && order == 0; i++) {
            order = access_fetch8(cpu, first.address + i);
            order -= access_fetch8(cpu, second.address + i);
        }
    }
    cpu->psw.condition = condition_of_order(order<0, order> 0);
    cpu->machine.now += first.length * TIME_PER_BYTE;
    return at + 6;
}

/* Only the table's entries that are used must exist. */
INSTRUCTION(TR) {
    const Field string = first_string(cpu, text);
    const uint32_t table = based_address(cpu, text + 4);
    access_check(cpu, string.address, string.length, ACCESS_STORE);
    if (lies_open(cpu, string) && access_is_open(cpu, table, TABLE_SIZE)) {
        uint8_t *bytes = access_field(cpu, string, 0);
        const uint8_t *entries = access_byte(cpu, table);
        for (uint32_t i = 0; i < string.length; i++) {
            bytes[i] = entries[bytes[i]];
        }
    } else {
        for (uint32_t i = 0; i < string.length; i++) {
            uint8_t *byte = access_field(cpu, string, i);
            *byte = access_fetch8(cpu, table + *byte);
        }
    }
    cpu->machine.now += string.length * TIME_PER_BYTE;
    return at + 6;
}

INSTRUCTION(TRT) {
    const Field string = first_string(cpu, text);
    const uint32_t table = based_address(cpu, text + 4);
    uint8_t function = 0;
    uint32_t done = 0;
    for (; done < string.length && function == 0; done++) {
        function = access_fetch8(cpu, table + access_fetch8(cpu, string.address + done));
    }
    if (function != 0) {
        cpu->general[1] = (cpu->general[1] & ~(uint32_t)ADDRESS_MASK) |
                          ((string.address + done - 1) & ADDRESS_MASK);
        cpu->general[2] = (cpu->general[2] & ~0xFFU) | function;
    }
    cpu->psw.condition = function == 0 ? 0 : done < string.length ? 1 : 2;
    cpu->machine.now += done * TIME_PER_BYTE;
    return at + 6;
}
