#include "lib/format/bsc.h"

#include "lib/base/crc.h"

static void keep(BscReceiver *receiver, uint8_t byte) {
    BscState *state = &receiver->state;
    state->too_long |= state->length == BSC_FRAME_LIMIT;
    if (!state->too_long) {
        receiver->frame[state->length++] = byte;
    }
}

static void keep_in_block(BscReceiver *receiver, uint8_t byte) {
    keep(receiver, byte);
    receiver->state.crc = crc16_continue(receiver->state.crc, byte);
}

static bool is_response(uint8_t byte) {
    return byte == BSC_ACK0 || byte == BSC_ACK1 || byte == BSC_WACK || byte == BSC_WABT ||
           byte == BSC_RVI || byte == BSC_EOT;
}

/* Whatever opens no frame is padding or noise. */
static void take_control(BscReceiver *receiver, uint8_t byte, bool after_dle) {
    BscState *state = &receiver->state;
    const bool pair = after_dle && (byte == BSC_STX || is_response(byte));
    if (pair) {
        keep(receiver, BSC_DLE);
    }
    if (byte == BSC_STX || byte == BSC_SOH) {
        keep(receiver, byte);
        state->mode = pair ? BSC_TRANSPARENT : BSC_TEXT;
    } else if (pair || byte == BSC_ENQ || byte == BSC_NAK || byte == BSC_EOT) {
        keep(receiver, byte);
        state->complete = true;
    }
    state->after_dle = byte == BSC_DLE;
}

/* An ENQ gives the block up, and has no check. */
static bool take_ending(BscReceiver *receiver, uint8_t byte) {
    BscState *state = &receiver->state;
    if (byte != BSC_ETB && byte != BSC_ETX && byte != BSC_ITB && byte != BSC_ENQ) {
        return false;
    }
    keep_in_block(receiver, byte);
    state->mode = BSC_TEXT;
    state->ending = byte != BSC_ITB;
    state->checks_due = receiver->checked && byte != BSC_ENQ ? 2 : 0;
    state->complete = state->ending && state->checks_due == 0;
    return true;
}

static void take_text(BscReceiver *receiver, uint8_t byte, bool after_dle) {
    if (byte != BSC_SYN && !take_ending(receiver, byte)) {
        keep_in_block(receiver, byte);
        receiver->state.after_dle = byte == BSC_DLE;
        receiver->state.mode = after_dle && byte == BSC_STX ? BSC_TRANSPARENT : BSC_TEXT;
    }
}

static void take_transparent(BscReceiver *receiver, uint8_t byte, bool after_dle) {
    if (!after_dle && byte == BSC_DLE) {
        receiver->state.after_dle = true;
    } else if (!after_dle || byte == BSC_DLE) {
        keep_in_block(receiver, byte);
    } else if (byte != BSC_SYN && !take_ending(receiver, byte)) {
        receiver->state.bad = true;
    }
}

/* A block and its check together leave no remainder. */
static void take_check(BscState *state, uint8_t byte) {
    state->crc = crc16_continue(state->crc, byte);
    if (--state->checks_due == 0) {
        state->bad |= state->crc != 0;
        state->crc = 0;
        state->complete = state->ending;
    }
}

bool bsc_receive(BscReceiver *receiver, uint8_t byte) {
    BscState *state = &receiver->state;
    const bool after_dle = state->after_dle;
    state->after_dle = false;
    if (state->checks_due > 0) {
        take_check(state, byte);
    } else if (state->mode == BSC_CONTROL) {
        take_control(receiver, byte, after_dle);
    } else if (state->mode == BSC_TEXT) {
        take_text(receiver, byte, after_dle);
    } else {
        take_transparent(receiver, byte, after_dle);
    }
    return state->complete;
}

void bsc_append_transparent(Buffer *wire, const uint8_t *text, size_t size) {
    for (size_t i = 0; i < size; i++) {
        buffer_append_fill(wire, text[i], text[i] == BSC_DLE ? 2 : 1);
    }
}

/* A receiver that follows along knows what the checks cover, and where they go. */
void bsc_append_checked(Buffer *wire, const uint8_t *bytes, size_t size) {
    BscReceiver follower = {.checked = true};
    for (size_t i = 0; i < size; i++) {
        buffer_append_byte(wire, bytes[i]);
        bsc_receive(&follower, bytes[i]);
        while (follower.state.checks_due > 0) {
            const uint8_t check = (uint8_t)follower.state.crc;
            buffer_append_byte(wire, check);
            bsc_receive(&follower, check);
        }
        if (follower.state.complete) {
            bsc_clear(&follower);
        }
    }
}
