#include "station/wire.h"

#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "lib/tool/tcp.h"

int64_t wire_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void wire_repeat(const Station *station) {
    tcp_send(station->connection, buffer_span(&station->wire));
}

static void open_frame(Buffer *wire, uint8_t first, uint8_t second) {
    wire->size = 0;
    buffer_append(wire, (const uint8_t[]){BSC_SYN, BSC_SYN, first, second}, second == 0 ? 3 : 4);
}

void wire_control(Station *station, uint8_t first, uint8_t second) {
    open_frame(&station->wire, first, second);
    wire_repeat(station);
}

void wire_block(Station *station, const uint8_t *text, size_t size, uint8_t ending) {
    open_frame(&station->wire, BSC_DLE, BSC_STX);
    bsc_append_transparent(&station->wire, text, size);
    buffer_append(&station->wire, (const uint8_t[]){BSC_DLE, ending}, 2);
    wire_repeat(station);
}

static Heard classify(Station *station) {
    const BscState *state = &station->receiver.state;
    const uint8_t *frame = station->receiver.frame;
    const uint8_t last = frame[state->length - 1];
    if (state->bad || state->too_long || (last == BSC_ENQ && state->length > 1)) {
        return HEARD_NOISE;
    }
    switch (last) {
    case BSC_ACK0:
        return HEARD_ACK0;
    case BSC_ACK1:
        return HEARD_ACK1;
    case BSC_NAK:
        return HEARD_NAK;
    case BSC_ENQ:
        return HEARD_ENQ;
    case BSC_EOT:
        return state->length == 1 ? HEARD_EOT : HEARD_GONE;
    case BSC_ETB:
    case BSC_ETX:
        break;
    default:
        return HEARD_WAIT;
    }
    const size_t opener = frame[0] != BSC_STX && frame[1] == BSC_STX ? 2 : 1;
    station->text = (Span){(const char *)frame + opener, state->length - 1 - opener};
    station->transparent = frame[0] == BSC_DLE;
    station->final = last == BSC_ETX;
    return HEARD_TEXT;
}

Heard wire_listen(Station *station, int64_t patience) {
    const int64_t deadline = wire_time() + patience;
    if (station->receiver.state.complete) {
        bsc_clear(&station->receiver);
    }
    for (;;) {
        while (station->input_next < station->input_size) {
            if (bsc_receive(&station->receiver, station->input[station->input_next++])) {
                return classify(station);
            }
        }
        struct pollfd watched = {station->connection, POLLIN, 0};
        const int64_t left = deadline - wire_time();
        if (left < 0 || poll(&watched, 1, (int)left) == 0) {
            return HEARD_SILENCE;
        }
        const ssize_t count = read(station->connection, station->input, sizeof station->input);
        if (count <= 0) {
            return HEARD_GONE;
        }
        station->input_size = (size_t)count;
        station->input_next = 0;
    }
}

void wire_note_silence(const Station *station, uint32_t tries) {
    if (tries == 1) {
        diag_warning(station->tool->diag, (Place){0},
                     "the host has not answered; trying %d times more", MISHAP_LIMIT - 1);
    }
}

bool wire_fail(const Station *station, const char *reason) {
    Diagnostics *diag = station->tool->diag;
    diag_error(diag, (Place){0}, "%s", reason);
    for (size_t i = station->delivered; i < station->decks.count; i++) {
        diag_note(diag, place_of_file(station->decks.items[i].path), "%s",
                  i == station->delivered && station->in_doubt
                      ? "its end was sent but not acknowledged, so the host may have it"
                      : "this has not been delivered");
    }
    return false;
}
