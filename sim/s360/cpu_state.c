#include "sim/s360/cpu_state.h"

#include "sim/core/channel.h"
#include "sim/s360/channel_state.h"
#include "sim/s360/execute.h"
#include "sim/s360/psw.h"

static size_t byte_count(const void *cpu) {
    return ((const Cpu *)cpu)->storage.size;
}

static size_t key_count(const void *cpu) {
    return byte_count(cpu) / STORAGE_BLOCK_SIZE;
}

/* The register's number and 1, or 0. */
static uint64_t get_diagnose_result(const void *object) {
    const Cpu *cpu = object;
    return cpu->diagnose_result == NULL ? 0 : (uint64_t)(cpu->diagnose_result - cpu->general) + 1;
}

static bool set_diagnose_result(void *object, uint64_t index) {
    Cpu *cpu = object;
    const bool possible = index <= GENERAL_REGISTER_COUNT &&
                          ((const ChannelBus *)cpu->machine.bus)->hypervisor != NULL;
    cpu->diagnose_result = index == 0 || !possible ? NULL : &cpu->general[index - 1];
    return index == 0 || possible;
}

static const char *check(const void *object) {
    const Cpu *cpu = object;
    return cpu->timer.scheduled && !cpu->timer_enabled ? "timer" : NULL;
}

static void loaded(void *object) {
    Cpu *cpu = object;
    for (uint32_t block = 0; block < key_count(cpu); block++) {
        storage_set_key(&cpu->storage, block, cpu->storage.keys[block]);
    }
    execute_start_afresh(cpu);
    psw_review_protection(cpu);
}

static const StateField fields[] = {
    STATE_ARRAY(Cpu, general, UINT32_MAX),
    STATE_ARRAY(Cpu, floating, UINT64_MAX),
    STATE_NUMBER(Cpu, psw.system_mask, UINT8_MAX),
    STATE_NUMBER(Cpu, psw.key, 0xF),
    STATE_NUMBER(Cpu, psw.mode, 0xF),
    STATE_NUMBER(Cpu, psw.condition, 3),
    STATE_NUMBER(Cpu, psw.program_mask, 0xF),
    STATE_NUMBER(Cpu, psw.address, ADDRESS_MASK),
    STATE_NUMBER(Cpu, opcode, UINT8_MAX),
    STATE_STORAGE(Cpu, storage.bytes, byte_count, UINT8_MAX, .name = "storage"),
    STATE_STORAGE(Cpu, storage.keys, key_count, UINT8_MAX, .name = "keys"),
    STATE_FLAG(Cpu, fetch_protection_used),
    STATE_POINTED(Cpu, channels, &channel_state_of_set),
    STATE_FLAG(Cpu, loading),
    STATE_FLAG(Cpu, in_io),
    STATE_INDEX("diagnose_result", get_diagnose_result, set_diagnose_result),
    STATE_EVENT(Cpu, timer),
    STATE_FLAG(Cpu, timer_pending),
    STATE_FLAG(Cpu, key_pending),
    STATE_TIME(Cpu, next_unit),
    STATE_STRING(Cpu, chain.cause),
    STATE_NUMBER(Cpu, chain.address, ADDRESS_MASK),
    STATE_TIME(Cpu, chain.end),
    STATE_FLAG(Cpu, chain.program),
    STATE_NUMBER(Cpu, refusal.exception, EXCEPTION_SPECIFICATION),
    STATE_NUMBER(Cpu, refusal.operation, UINT16_MAX),
    STATE_NUMBER(Cpu, refusal.address, ADDRESS_MASK),
    STATE_FLAG(Cpu, chain.unhandled),
    STATE_STRING(Cpu, restart.cause),
    STATE_NUMBER(Cpu, restart.address, ADDRESS_MASK),
    {0},
};

const StateTable cpu_state = {.fields = fields, .check = check, .loaded = loaded};
