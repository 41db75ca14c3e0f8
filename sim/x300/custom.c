#include "sim/x300/custom.h"

#include "lib/isa/x300.h"
#include "sim/x300/board.h"

enum {
    LONGEST_WAY = 64, /* from a subroutine's entry to its XEC */
};

static X300Fields fields_at(const X300Board *board, uint32_t address) {
    return x300_decode((uint16_t)board->prom[address % X300_PROGRAM_SIZE]);
}

static uint32_t target_of(const X300Board *board, uint32_t address) {
    return board->prom[address] % X300_PROGRAM_SIZE;
}

static bool changes(X300Fields fields, uint32_t number) {
    return fields.opcode == X300_XMIT ? fields.source == number
                                      : fields.opcode < X300_XEC && fields.destination == number;
}

/* Follows the straightest way from `at`, to see whether it ends as a subroutine does. */
static bool finds_return(const X300Board *board, uint32_t at, X300Fields setting, uint32_t *back) {
    for (uint32_t i = 0; i < LONGEST_WAY; i++) {
        const X300Fields fields = fields_at(board, at);
        if (fields.opcode == X300_XEC && fields.source == setting.source) {
            const uint32_t row = x300_in_page(fields, at, fields.literal + setting.literal);
            *back = target_of(board, row);
            return fields_at(board, row).opcode == X300_JMP;
        }
        if (changes(fields, setting.source)) {
            return false;
        }
        at = fields.opcode == X300_JMP ? target_of(board, at) : (at + 1) % X300_PROGRAM_SIZE;
    }
    return false;
}

/* Beside a channel, R11 is more often a state than the number of a return. */
static Flow flow_of_jump(const X300Board *board, uint32_t at) {
    const X300Fields setting = fields_at(board, at - 1);
    const uint32_t entry = target_of(board, at);
    const uint32_t link = setting.source + 1;
    uint32_t back = at + 1;
    if (setting.opcode != X300_XMIT || setting.source == X300_AUX || entry == at ||
        (setting.source > X300_R6 && setting.source != X300_R11)) {
        return (Flow){.kind = FLOW_PLAIN};
    }
    if (!finds_return(board, entry, setting, &back)) {
        if (setting.source != X300_R11 || board->machine.type->follows) {
            return (Flow){.kind = FLOW_ONWARD};
        }
        back = at + 1;
    }
    const uint32_t lodging = back == at + 1 ? X300_REGISTER_COUNT + 1 + entry : link;
    return (Flow){FLOW_CALL, entry, back, back, link, lodging, .origin = at};
}

Flow custom_flow(const Machine *machine) {
    const X300Board *board = (const X300Board *)machine;
    const X300 *chip = &board->chip;
    if (fields_at(board, chip->address).opcode != X300_JMP) {
        return (Flow){.kind = FLOW_PLAIN};
    }
    if (chip->pc == chip->address) {
        return flow_of_jump(board, chip->address);
    }
    return (Flow){FLOW_RETURN, target_of(board, chip->address),
                  .link = fields_at(board, chip->pc).source + 1};
}

Flow custom_arrival(const Machine *machine) {
    (void)machine;
    return (Flow){.kind = FLOW_PLAIN};
}
