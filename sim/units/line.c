#include "sim/units/line.h"

#include "sim/core/room.h"

void line_end_input(Line *line, uint8_t status, uint8_t sense) {
    clock_cancel(&device_room(&line->device)->clock, &line->time_out);
    if (line->device.command == LINE_PREPARE) {
        device_waive_length(&line->device);
    }
    line->device.sense = sense;
    device_end(&line->device, sense != 0 ? STATUS_UNIT_CHECK : status, 0);
}

static bool is_listening(const Line *line) {
    return line_is_doing(line, LINE_READ) || line_is_doing(line, LINE_PREPARE);
}

/* What came before the caller hung up can still be read. */
static void advance(Line *line) {
    line->adapter->advance(line);
    if (is_listening(line) && !line->connected) {
        line_end_input(line, 0, SENSE_INTERVENTION_REQUIRED);
    }
}

void line_be_patient(Line *line) {
    line->reads++;
    if (!line->dialled) {
        clock_schedule(&device_room(&line->device)->clock, &line->time_out, line->patience);
    }
}

static void expire(void *owner) {
    Line *line = owner;
    if (line_is_doing(line, LINE_READ)) {
        line->adapter->expire(line);
    }
}

static size_t input_room(const Line *line) {
    return LINE_INPUT_SIZE - (line->input.size - line->next);
}

void line_arrive(Line *line, Span data) {
    Buffer *input = &line->input;
    while (data.length > 0 && input_room(line) > 0) {
        const size_t count = MINIMUM(data.length, input_room(line));
        if (line->next > 0) {
            input->size -= line->next;
            memmove(input->data, input->data + line->next, input->size);
            line->next = 0;
        }
        buffer_append(input, data.text, count);
        data = span_slice(data, count, SIZE_MAX);
        advance(line);
    }
}

void line_send(const Line *line, Span data) {
    if (line->socket.send != NULL) {
        line->socket.send(line->socket.owner, data);
    }
}

static void clear(Line *line) {
    line->input.size = 0;
    line->next = 0;
    line->adapter->clear(line);
}

void line_hang_up(Line *line) {
    if (line->connected && line->socket.hang_up != NULL) {
        line->socket.hang_up(line->socket.owner);
    }
    line->connected = false;
    clear(line);
}

static void answer(Line *line) {
    if (!line->connected) {
        clear(line);
    }
    line->enabled = true;
    line->connected = true;
    device_end_control(&line->device, 0);
}

static void execute(Device *device, uint8_t command) {
    Line *line = (Line *)device;
    if (command == LINE_ENABLE) {
        if (line->connected || !line->dialled) {
            answer(line);
        }
    } else if (command == LINE_DISABLE) {
        line_hang_up(line);
        line->enabled = false;
        device_end_control(device, 0);
    } else if (command == LINE_SET_MODE) {
        device_end_control(device, 0);
    } else if (!line->enabled || (command != LINE_WRITE && !is_listening(line))) {
        device_check(device, SENSE_COMMAND_REJECT);
    } else if (command != LINE_WRITE) {
        if (command == LINE_READ) {
            line_be_patient(line);
        }
        advance(line);
    } else if (line->connected) {
        line->adapter->write(line);
    } else {
        device_check(device, SENSE_INTERVENTION_REQUIRED);
    }
}

static uint8_t halt(Device *device) {
    clock_cancel(&device_room(device)->clock, &((Line *)device)->time_out);
    return device->command == LINE_PREPARE || device->command == LINE_ENABLE ? STATUS_UNIT_EXCEPTION
                                                                             : 0;
}

static SocketInterest interest(const Unit *unit) {
    const Line *line = (const Line *)unit;
    return (SocketInterest){line_is_doing(line, LINE_ENABLE), input_room(line),
                            line_is_doing(line, LINE_READ) ? line->patience : 0, line->reads};
}

static void hear(Unit *unit, const HostEvent *event) {
    Line *line = (Line *)unit;
    if (event->kind == HOST_EVENT_CALL && line_is_doing(line, LINE_ENABLE)) {
        answer(line);
    } else if (event->kind == HOST_EVENT_BYTES && line->connected) {
        line_arrive(line, event->data);
    } else if (event->kind == HOST_EVENT_SILENCE) {
        expire(line);
    } else if (event->kind == HOST_EVENT_HANG_UP) {
        line->connected = false;
        advance(line);
    }
}

bool line_plug(Line *line, const UnitType *type, const LineAdapter *adapter, Machine *machine,
               uint32_t address, Settings *settings) {
    static const DeviceModel model = {.execute = execute, .halt = halt};
    const Setting *port = settings_find(settings, "port");
    const Setting *listen = settings_find(settings, "listen");
    if (settings_time(settings, "timeout", &line->patience) && line->patience < MILLISECOND) {
        return diag_fail(settings->diag, settings->place, "a time-out is at least 1ms");
    }
    line->adapter = adapter;
    line->dialled = port != NULL && !span_equals_any_case(span_of(port->value), "none");
    line->input = buffer_make(machine->room->arena);
    line->time_out = (Event){.fire = expire, .owner = line};
    line->socket = (Socket){
        .contact = {CONTACT_SOCKET, &line->device.channel.unit, hear},
        .address = listen == NULL ? "127.0.0.1" : listen->value,
        .port =
            (uint16_t)(line->dialled ? settings_number(settings, "port", 10, 0, UINT16_MAX) : 0),
        .interest = interest,
    };
    if (!device_plug(&line->device, type, &model, machine, address, settings)) {
        return false;
    }
    if (line->dialled) {
        room_add_contact(machine->room, &line->socket.contact);
    }
    return true;
}

static const char *check(const void *object) {
    const Line *line = object;
    return line->next > line->input.size ? "next" : NULL;
}

static const StateField fields[] = {
    STATE_BASE(Line, device, &device_state),
    STATE_FLAG(Line, enabled),
    STATE_FLAG(Line, connected),
    STATE_NUMBER(Line, reads, UINT64_MAX),
    STATE_EVENT(Line, time_out),
    STATE_BUFFER(Line, input, .limit = LINE_INPUT_SIZE),
    STATE_NUMBER(Line, next, LINE_INPUT_SIZE),
    {0},
};

const StateTable line_state = {.fields = fields, .check = check};
