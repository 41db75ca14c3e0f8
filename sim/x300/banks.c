#include "sim/x300/banks.h"

#include <string.h>

#include "sim/core/room.h"

struct Port {
    Unit unit;
    uint8_t inversion; /* between the program's byte and the file's */
    Buffer input;
    size_t position;
};

static void trace(const Port *port, const char *verb, uint8_t byte) {
    Machine *machine = port->unit.machine;
    if (machine->room->traced[TRACE_PORTS]) {
        machine_synchronise(machine);
        room_trace(machine->room, machine->name, "%s %s %02X", port->unit.name, verb,
                   byte ^ port->inversion);
    }
}

static uint8_t read_bank(void *owner, X300Bank bank) {
    Banks *banks = owner;
    uint8_t *byte = &banks->bytes[bank][banks->selected[bank]];
    Port *port = banks->ports[bank][banks->selected[bank]];
    if (port != NULL && port->position < port->input.size) {
        *byte = port->input.data[port->position++] ^ port->inversion;
        trace(port, "gives", *byte);
    }
    return banks->present[bank][banks->selected[bank]] ? *byte : 0;
}

static void write_bank(void *owner, X300Bank bank, uint8_t data) {
    Banks *banks = owner;
    const Port *port = banks->ports[bank][banks->selected[bank]];
    if (!banks->present[bank][banks->selected[bank]] ||
        (port != NULL && !port->unit.type->writes)) {
        return;
    }
    banks->bytes[bank][banks->selected[bank]] = data;
    if (port != NULL) {
        trace(port, "takes", data);
    }
    if (port != NULL && port->unit.output != NULL) {
        const char byte = (char)(data ^ port->inversion);
        port->unit.output->write(port->unit.output, (Span){&byte, 1});
    }
}

static void select_byte(void *owner, X300Bank bank, uint8_t address) {
    ((Banks *)owner)->selected[bank] = address;
}

X300Bus banks_start(Banks *banks, Settings *settings) {
    static const char *const choices[] = {"both", "left", "right", "none", NULL};
    const uint32_t choice = settings_choice(settings, "memory", choices);
    for (uint32_t bank = 0; bank < BANK_COUNT; bank++) {
        memset(banks->present[bank], choice == 0 || choice == bank + 1, BANK_SIZE);
    }
    return (X300Bus){banks, read_bank, write_bank, select_byte};
}

/* Gives the unit `size` addresses of the bank that the settings name. NULL after an error. */
static Port *fit(Machine *machine, const UnitType *type, uint32_t address, uint32_t size,
                 Settings *settings) {
    static const char *const names[] = {[X300_LEFT] = "left", [X300_RIGHT] = "right", NULL};
    static const char *const polarities[] = {"true", "inverted", NULL};
    Arena *arena = machine->room->arena;
    Banks *banks = machine->bus;
    const uint32_t bank = settings_choice(settings, "bank", names);
    if (machine->type->follows || address + size > BANK_SIZE) {
        diag_error(settings->diag, settings->place,
                   machine->type->follows ? "the UCB's banks are taken by its own board"
                                          : "a bank's addresses end at FF");
        return NULL;
    }
    if (type != &memory_unit_type && banks->ports[bank][address] != NULL) {
        diag_error(settings->diag, settings->place, "the %s bank already has a port at %02X",
                   names[bank], address);
        return NULL;
    }
    Port *port = ARENA_NEW(arena, Port);
    port->input = buffer_make(arena);
    room_add_unit(machine, &port->unit, type, arena_printf(arena, "%s%02X", names[bank], address));
    memset(&banks->present[bank][address], true, size);
    if (type != &memory_unit_type) {
        port->inversion = settings_choice(settings, "data", polarities) == 0 ? 0 : UINT8_MAX;
        banks->ports[bank][address] = port;
    }
    return port;
}

static Unit *create_port(Machine *machine, uint32_t address, Settings *settings) {
    return (Unit *)fit(machine, &port_unit_type, address, 1, settings);
}

static Unit *create_input(Machine *machine, uint32_t address, Settings *settings) {
    return (Unit *)fit(machine, &input_unit_type, address, 1, settings);
}

static Unit *create_memory(Machine *machine, uint32_t address, Settings *settings) {
    const uint32_t size =
        settings_size(settings, "size", BANK_SIZE - address % BANK_SIZE, 1, BANK_SIZE);
    return (Unit *)fit(machine, &memory_unit_type, address, size, settings);
}

static bool feed(Unit *unit, const Input *input) {
    buffer_append(&((Port *)unit)->input, input->data, input->size);
    return true;
}

static const char *check(const void *object) {
    const Port *port = object;
    return port->position > port->input.size ? "position" : NULL;
}

static const StateField fields[] = {
    STATE_BUFFER(Port, input, .only_grows = true),
    STATE_NUMBER(Port, position, SIZE_MAX),
    {0},
};

static const StateTable input_state = {.fields = fields, .check = check};

const UnitType port_unit_type = {
    .name = "port", .architecture = ARCHITECTURE_8X300, .create = create_port, .writes = true};
const UnitType input_unit_type = {
    .name = "input",
    .architecture = ARCHITECTURE_8X300,
    .state = &input_state,
    .create = create_input,
    .feed = feed,
};
const UnitType memory_unit_type = {
    .name = "memory", .architecture = ARCHITECTURE_8X300, .create = create_memory};
