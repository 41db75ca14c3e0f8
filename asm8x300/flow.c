#include "asm8x300/flow.h"

enum {
    USUAL_ADDRESS_BITS = 32,
    TRIAL_ROUNDS = 8, /* all trials together go through the image at most so often */
};

uint16_t *flow_use(const Flow *flow, int64_t address) {
    const Buffer *filled = &flow->section->filled;
    const uint64_t offset = (uint64_t)address - flow->section->address;
    return offset < filled->size && filled->data[offset] != 0 ? &flow->uses[offset] : NULL;
}

static uint32_t offset_of(const Flow *flow, const uint16_t *use) {
    return (uint32_t)(use - flow->uses);
}

static int64_t evaluate(const Flow *flow, uint32_t offset, const Decoded *decoded,
                        const GageFormula *formula) {
    GageContext context = {.counter = value_absolute(flow->section->address + offset)};
    for (uint32_t i = 0; i <= decoded->choice->format->operands; i++) {
        const int64_t value = i == 0                      ? decoded->choice->value
                              : decoded->names[i] != NULL ? decoded->names[i]->value
                                                          : decoded->values[i];
        context.operands[i] =
            (GageOperand){.value = value_absolute(value), .mode = GAGE_MODE_ABSOLUTE};
    }
    return gage_compute(formula, &context);
}

/* Where an instruction leads. */
typedef struct Ways {
    bool goes_on;
    bool jumps;
    size_t count;
    GageFlowKind kinds[GAGE_FLOW_LIMIT];
    uint16_t *targets[GAGE_FLOW_LIMIT]; /* only those in the image */
} Ways;

static Ways ways_of(const Flow *flow, uint32_t offset, const Decoded *decoded) {
    Ways ways = {.goes_on = true};
    for (size_t i = 0; i < decoded->choice->format->flows.count; i++) {
        const GageFlow *call = &decoded->choice->format->flows.items[i];
        if (evaluate(flow, offset, decoded, call->condition) == 0) {
            continue;
        }
        ways.jumps |= call->kind == GAGE_JUMPS;
        ways.goes_on &= call->kind != GAGE_JUMPS && call->kind != GAGE_ENDS;
        ways.kinds[ways.count] = call->kind;
        ways.targets[ways.count] = flow_use(flow, evaluate(flow, offset, decoded, call->address));
        ways.count += call->kind != GAGE_ENDS && ways.targets[ways.count] != NULL;
    }
    return ways;
}

void flow_aim(const Flow *flow, uint32_t offset, const Decoded *decoded) {
    const Ways ways = ways_of(flow, offset, decoded);
    for (size_t i = 0; i < ways.count; i++) {
        *ways.targets[i] |= ways.kinds[i] == GAGE_CALLS ? USE_CALLED : 0;
    }
    for (uint32_t i = 1; i <= GAGE_OPERAND_LIMIT; i++) {
        uint16_t *use =
            (decoded->addresses >> i & 1) != 0 ? flow_use(flow, decoded->values[i]) : NULL;
        if (use != NULL) {
            *use |= USE_AIMED_AT;
        }
    }
}

static void mark_code(const Flow *flow, uint32_t offset, const Decoded *decoded) {
    flow->uses[offset] |= USE_CODE;
    for (uint32_t i = 1; i < decoded->choice->format->words; i++) {
        flow->uses[offset + i] |= USE_WITHIN;
    }
    flow_aim(flow, offset, decoded);
}

/* Nothing tells a table's length. It is taken to go on while its entries are jumps, or have the
 * first one's mnemonic. It may start at the instruction that executes it, with no entry 0. */
static void follow_table(Flow *flow, uint32_t executor, uint32_t offset) {
    const char *first = NULL;
    const Decoded *entry = NULL;
    for (; flow_use(flow, (int64_t)flow->section->address + offset) != NULL &&
           (flow->uses[offset] & USE_TABLE) == 0 &&
           (entry = flow->decode(flow->owner, offset)) != NULL;
         offset += entry->choice->format->words) {
        if (offset == executor) {
            continue;
        }
        const Ways ways = ways_of(flow, offset, entry);
        first = first == NULL ? entry->choice->mnemonic : first;
        if (!ways.jumps && strcmp(first, entry->choice->mnemonic) != 0) {
            return;
        }
        flow->uses[offset] |= USE_TABLE;
        mark_code(flow, offset, entry);
        for (size_t i = 0; i < ways.count; i++) {
            VECTOR_PUSH(flow->arena, &flow->pending, offset_of(flow, ways.targets[i]));
        }
    }
}

/* False if the instruction runs off the image. */
static bool push_next(Flow *flow, uint32_t offset, const Decoded *decoded, const Ways *ways) {
    const uint32_t next = offset + decoded->choice->format->words;
    for (size_t i = 0; i < ways->count; i++) {
        if (ways->kinds[i] != GAGE_DISPATCHES) {
            VECTOR_PUSH(flow->arena, &flow->pending, offset_of(flow, ways->targets[i]));
        }
    }
    if (ways->goes_on && flow_use(flow, (int64_t)flow->section->address + next) == NULL) {
        return false;
    }
    if (ways->goes_on) {
        VECTOR_PUSH(flow->arena, &flow->pending, next);
    }
    return true;
}

static void start_at(Flow *flow, int64_t address) {
    const uint16_t *use = flow_use(flow, address);
    flow->pending.count = 0;
    if (use != NULL) {
        VECTOR_PUSH(flow->arena, &flow->pending, offset_of(flow, use));
    }
}

void flow_follow(Flow *flow, int64_t address) {
    for (start_at(flow, address); flow->pending.count > 0;) {
        const uint32_t offset = flow->pending.items[--flow->pending.count];
        const Decoded *decoded =
            (flow->uses[offset] & USE_FOLLOWED) != 0 ? NULL : flow->decode(flow->owner, offset);
        if (decoded == NULL) {
            continue;
        }
        const Ways ways = ways_of(flow, offset, decoded);
        flow->uses[offset] |= USE_FOLLOWED;
        mark_code(flow, offset, decoded);
        push_next(flow, offset, decoded, &ways);
        for (size_t i = 0; i < ways.count; i++) {
            if (ways.kinds[i] == GAGE_DISPATCHES) {
                follow_table(flow, offset, offset_of(flow, ways.targets[i]));
            }
        }
    }
}

/* An instruction comes from one line of the source. A macro's line has several. */
static bool is_plausible(const Flow *flow, uint32_t offset, const Decoded *decoded) {
    bool plausible = decoded != NULL && (flow->uses[offset] & (USE_WITHIN | USE_VECTOR)) == 0;
    for (uint32_t i = 1; plausible && i < decoded->choice->format->words; i++) {
        plausible = (flow->uses[offset + i] & (USE_NEW_LINE | USE_CODE | USE_VECTOR)) == 0;
    }
    return plausible;
}

static bool passes_trial(Flow *flow, int64_t address) {
    bool passes = true;
    flow->touched.count = 0;
    for (start_at(flow, address); passes && flow->pending.count > 0;) {
        const uint32_t offset = flow->pending.items[--flow->pending.count];
        if ((flow->uses[offset] & USE_FOLLOWED) != 0) {
            continue;
        }
        const Decoded *decoded = flow->decode(flow->owner, offset);
        flow->uses[offset] |= USE_FOLLOWED;
        VECTOR_PUSH(flow->arena, &flow->touched, offset);
        passes = ++flow->steps <= TRIAL_ROUNDS * (size_t)flow->section->size &&
                 is_plausible(flow, offset, decoded);
        if (passes) {
            const Ways ways = ways_of(flow, offset, decoded);
            passes = push_next(flow, offset, decoded, &ways);
        }
    }
    for (size_t i = 0; i < flow->touched.count; i++) {
        flow->uses[flow->touched.items[i]] &= (uint16_t)~USE_FOLLOWED;
    }
    return passes;
}

/* What code has aimed at, and has not gone to, is its data. So is a line that has more than one
 * instruction could make. */
void flow_try(Flow *flow, int64_t address) {
    const uint16_t *use = flow_use(flow, address);
    const Decoded *first = use == NULL || (*use & (USE_CODE | USE_AIMED_AT)) != 0
                               ? NULL
                               : flow->decode(flow->owner, offset_of(flow, use));
    if (first == NULL) {
        return;
    }
    const uint16_t *next = flow_use(flow, address + first->choice->format->words);
    if ((next == NULL || (*next & USE_NEW_LINE) != 0) && passes_trial(flow, address)) {
        flow_follow(flow, address);
    }
}

uint32_t flow_vector_words(const Gage *gage) {
    uint32_t bits = gage->storage_words == 0 ? USUAL_ADDRESS_BITS : 1;
    while (bits < USUAL_ADDRESS_BITS && (gage->storage_words - 1) >> bits != 0) {
        bits++;
    }
    return (bits + gage->word_bits - 1) / gage->word_bits;
}

int64_t flow_vector(const Flow *flow, int64_t address) {
    const uint32_t count = flow_vector_words(flow->gage);
    const bool reversed = gage_has(flow->gage, GAGE_LITTLE_ENDIAN);
    uint64_t value = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint16_t *use = flow_use(flow, address + (reversed ? count - 1 - i : i));
        if (use == NULL) {
            return -1;
        }
        value = (i == 0 ? 0 : value << flow->gage->word_bits) | flow->words[offset_of(flow, use)];
    }
    return (int64_t)(value & INT64_MAX);
}
