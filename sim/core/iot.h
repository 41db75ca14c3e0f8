/* The PDP-8's I/O bus, as its devices see it. It is the `bus` of a PDP-8 machine. */
#ifndef ISERE_SIM_CORE_IOT_H
#define ISERE_SIM_CORE_IOT_H

#include "sim/core/machine.h"

enum {
    IOT_DEVICE_COUNT = 64,
};

/* One IOT instruction, as the device answers it. */
typedef struct IotCycle {
    uint16_t instruction;
    uint16_t ac; /* the device may change it */
    bool skip;
    bool acted;  /* the device's state changed, so a loop around this IOT is not mere polling */
    bool futile; /* it has done nothing, and will do nothing until the device calls iot_signal */
} IotCycle;

typedef struct IotDevice {
    void *owner;
    void (*pulse)(void *owner, IotCycle *cycle);
    void (*clear)(void *owner); /* the START key, and CAF; or NULL */
} IotDevice;

typedef struct IotBus {
    const IotDevice *devices[IOT_DEVICE_COUNT]; /* by bits 3-8 of the instruction */
    uint64_t requests;                          /* a bit for each device that asks to interrupt */
    uint64_t signals;                           /* counts the changes of flags */
    uint32_t futile; /* the last instruction on the bus, while it is known to be so; else 0 */
} IotBus;

static inline uint32_t iot_code(uint32_t instruction) {
    return instruction >> 3 & (IOT_DEVICE_COUNT - 1);
}

static inline IotBus *iot_bus(const Machine *machine) {
    return machine->bus;
}

/* To be called whenever one of a device's flags changes. */
static inline void iot_signal(Machine *machine, uint32_t device, bool requests_interrupt) {
    IotBus *bus = iot_bus(machine);
    bus->requests = (bus->requests & ~(UINT64_C(1) << device)) | (uint64_t)requests_interrupt
                                                                     << device;
    bus->signals++;
    bus->futile = 0;
    machine_wake(machine);
}

#endif
