#include "sim/ucb/piar.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/path.h"
#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"
#include "lib/text/source.h"

#define REACTION_TIME (200 * MICROSECOND)
#define PACE (10 * MICROSECOND) /* from one access to the next, as of a Z80 */

enum {
    ACCESS_TIME = 500,
    UCB_BUFFERS = 5, /* the first ones; the others are the peer's */
    OWNER_MIC = 1,
    OWNER_MST = 2,
    TEMPORARY_OWNER = 0,
    PERMANENT_OWNER = 1,
    LENGTH = 2,
};

static Clock *clock_of(const Piar *piar) {
    return &piar->inbox.machine->room->clock;
}

static uint8_t *buffer_at(Piar *piar, uint32_t number) {
    return &piar->memory[number * PIAR_BUFFER_SIZE];
}

static bool holds(const BufferQueue *queue, uint32_t number) {
    return memchr(queue->numbers, (int)number, queue->count) != NULL;
}

static uint32_t take_first(BufferQueue *queue) {
    const uint32_t number = queue->numbers[0];
    memmove(queue->numbers, queue->numbers + 1, --queue->count);
    return number;
}

static uint32_t message_size(const Piar *piar) {
    const uint32_t length = bytes_load16(piar->message + LENGTH);
    return PIAR_HEADER_SIZE + MINIMUM(length, PIAR_MESSAGE_LIMIT);
}

static bool echoes(const Piar *piar) {
    return !piar->fed && piar->outbox.output == NULL;
}

static bool is_text_file(const char *path) {
    return path_is_standard(path) || span_equals_any_case(span_of(path_extension(path)), "txt");
}

static bool start_filling(Piar *piar) {
    if (piar->next_message == piar->messages.size) {
        return false;
    }
    for (uint32_t number = UCB_BUFFERS; number < PIAR_BUFFER_COUNT; number++) {
        if (buffer_at(piar, number)[TEMPORARY_OWNER] == OWNER_MST &&
            !holds(&piar->filled, number)) {
            const uint8_t *next = piar->messages.data + piar->next_message;
            const size_t size = 2U + bytes_load16(next);
            memcpy(piar->message + LENGTH, next, size);
            piar->next_message += size;
            piar->buffer = number;
            return true;
        }
    }
    return false;
}

/* It offers one buffer at a time, so that the UCB finds messages in their order. An echo takes no
 * more than it can send back, so a host that does not read runs out of buffers. */
static void find_job(Piar *piar, Time delay) {
    if (piar->job != JOB_NONE) {
        return;
    }
    if (piar->next_message == piar->messages.size) {
        piar->messages.size = 0;
        state_note_change(&piar->message_changes, 0, SIZE_MAX);
        piar->next_message = 0;
    }
    piar->position = LENGTH;
    if (!piar->offered && piar->filled.count > 0) {
        piar->job = JOB_OFFER;
        piar->buffer = piar->filled.numbers[0];
        delay = REACTION_TIME;
    } else if (start_filling(piar)) {
        piar->job = JOB_FILL;
    } else if (piar->received.count > 0 && (!echoes(piar) || piar->messages.size == 0)) {
        piar->job = JOB_TAKE;
        piar->buffer = piar->received.numbers[0];
    } else {
        return;
    }
    clock_schedule(clock_of(piar), &piar->access, delay);
}

static void deliver(Piar *piar) {
    const uint32_t length = message_size(piar) - PIAR_HEADER_SIZE;
    const Sink *file = piar->outbox.output;
    bytes_store16(piar->message + LENGTH, (uint16_t)length);
    piar->text.size = 0;
    if (file != NULL && is_text_file(file->path)) {
        char line[PIAR_MESSAGE_LIMIT];
        ebcdic_decode(piar->inbox.machine->room->code_page, line, piar->message + PIAR_HEADER_SIZE,
                      length);
        latin1_to_display(&piar->text, (Span){line, length});
        buffer_append_byte(&piar->text, '\n');
    } else {
        buffer_append(echoes(piar) ? &piar->messages : &piar->text, piar->message + LENGTH,
                      2 + length);
    }
    if (!echoes(piar)) {
        room_punch(&piar->outbox, buffer_span(&piar->text));
    }
}

/* One access. Returns whether the job is done. */
static bool work(Piar *piar) {
    uint8_t *buffer = buffer_at(piar, piar->buffer);
    const uint32_t at = piar->position++;
    if (piar->job == JOB_OFFER) {
        buffer[TEMPORARY_OWNER] = OWNER_MIC;
        take_first(&piar->filled);
        piar->offered = true;
        return true;
    }
    if (piar->job == JOB_FILL) {
        buffer[at] = piar->message[at];
        if (piar->position < message_size(piar)) {
            return false;
        }
        piar->filled.numbers[piar->filled.count++] = (uint8_t)piar->buffer;
        return true;
    }
    if (at < PIAR_HEADER_SIZE || at < message_size(piar)) {
        piar->message[at] = buffer[at];
        return false;
    }
    buffer[TEMPORARY_OWNER] = OWNER_MIC;
    take_first(&piar->received);
    deliver(piar);
    return true;
}

static void make_access(void *owner) {
    Piar *piar = owner;
    piar->far_side.disturb(piar->far_side.board);
    piar->peer_waits = piar->held;
    if (piar->held) {
        return;
    }
    piar->free_at = clock_of(piar)->now + ACCESS_TIME;
    if (work(piar)) {
        piar->job = JOB_NONE;
        find_job(piar, PACE);
    } else {
        clock_schedule(clock_of(piar), &piar->access, PACE);
    }
}

Time piar_request(Piar *piar, Time now) {
    piar->held = true;
    return MAXIMUM(now, piar->free_at);
}

void piar_release(Piar *piar) {
    piar->held = false;
    if (piar->peer_waits) {
        piar->peer_waits = false;
        clock_schedule(clock_of(piar), &piar->access, 0);
    }
}

void piar_write(Piar *piar, uint32_t address, uint8_t byte) {
    const uint32_t number = address / PIAR_BUFFER_SIZE;
    const bool handed = address % PIAR_BUFFER_SIZE == TEMPORARY_OWNER &&
                        number < PIAR_BUFFER_COUNT && byte == OWNER_MST &&
                        piar->memory[address] != byte;
    piar->memory[address] = byte;
    if (piar->far_side.written != NULL) {
        piar->far_side.written(piar->far_side.owner, address);
        return;
    }
    if (!handed) {
        return;
    }
    if (number >= UCB_BUFFERS) {
        piar->offered = false;
    } else if (!holds(&piar->received, number)) {
        piar->received.numbers[piar->received.count++] = (uint8_t)number;
    }
    find_job(piar, REACTION_TIME);
}

static bool read_lines(Piar *piar, const Input *input) {
    const Room *room = piar->inbox.machine->room;
    Source source;
    if (!source_decode(&source, room->arena, room->diag, room->code_page, input)) {
        return false;
    }
    for (size_t i = 0; i < source.lines.count; i++) {
        const Span line = source_line_span(&source.lines.items[i]);
        if (!repertoire_check(room->diag, source_place(&source, i), REPERTOIRE_EBCDIC, line)) {
            return false;
        }
        if (line.length > PIAR_MESSAGE_LIMIT) {
            return diag_fail(room->diag, source_place(&source, i),
                             "a message has at most %d characters", PIAR_MESSAGE_LIMIT);
        }
        buffer_append_big_endian(&piar->messages, 2, line.length);
        ebcdic_encode(room->code_page, buffer_extend(&piar->messages, line.length), line.length,
                      line);
    }
    return true;
}

/* Where the messages from `at` on stop being whole. */
static size_t end_of_messages(const uint8_t *bytes, size_t size, size_t at) {
    while (at < size && size - at >= 2 &&
           bytes_load16(bytes + at) <= MINIMUM(size - at - 2, PIAR_MESSAGE_LIMIT)) {
        at += 2U + bytes_load16(bytes + at);
    }
    return at;
}

static bool read_records(Piar *piar, const Input *input) {
    const size_t at = end_of_messages(input->data, input->size, 0);
    if (at < input->size) {
        return diag_fail(piar->inbox.machine->room->diag,
                         place_in_file(input->path, PLACE_OFFSET, at),
                         "a message is two bytes of length, up to %d, and then its bytes; for "
                         "lines of text, name the file .txt",
                         PIAR_MESSAGE_LIMIT);
    }
    buffer_append(&piar->messages, input->data, input->size);
    return true;
}

static bool feed(Unit *unit, const Input *input) {
    Piar *piar = (Piar *)unit;
    const size_t before = piar->messages.size;
    if (!(is_text_file(input->path) ? read_lines(piar, input) : read_records(piar, input))) {
        piar->messages.size = before;
        return false;
    }
    piar->fed = true;
    find_job(piar, REACTION_TIME);
    return true;
}

void piar_start(Piar *piar, Machine *board, void (*disturb)(Machine *board)) {
    static const UnitType inbox = {
        .name = "inbox", .architecture = ARCHITECTURE_8X300, .feed = feed};
    static const UnitType outbox = {
        .name = "outbox", .architecture = ARCHITECTURE_8X300, .writes = true};
    room_add_unit(board, &piar->inbox, &inbox, "1");
    room_add_unit(board, &piar->outbox, &outbox, "2");
    piar->far_side = (FarSide){.board = board, .bytes = piar->memory, .disturb = disturb};
    piar->messages = buffer_make(board->room->arena);
    piar->text = buffer_make(board->room->arena);
    piar->access = (Event){.fire = make_access, .owner = piar};
    for (uint32_t number = 0; number < PIAR_BUFFER_COUNT; number++) {
        const uint8_t owner = number < UCB_BUFFERS ? OWNER_MIC : OWNER_MST;
        buffer_at(piar, number)[TEMPORARY_OWNER] = owner;
        buffer_at(piar, number)[PERMANENT_OWNER] = owner;
    }
}

/* Each is once in it at most, and is the UCB's or is not. */
static bool is_sound(const BufferQueue *queue, bool of_ucb) {
    for (uint32_t i = 0; i < queue->count; i++) {
        const uint8_t number = queue->numbers[i];
        if ((number < UCB_BUFFERS) != of_ucb || memchr(queue->numbers, number, i) != NULL) {
            return false;
        }
    }
    return true;
}

static bool can_do_job(const Piar *piar) {
    switch (piar->job) {
    case JOB_TAKE:
        return piar->received.count > 0;
    case JOB_FILL:
        return piar->buffer >= UCB_BUFFERS && !holds(&piar->filled, piar->buffer) &&
               piar->position < message_size(piar);
    case JOB_OFFER:
        return piar->filled.count > 0;
    default:
        return !piar->access.scheduled && !piar->peer_waits;
    }
}

static const char *check(const void *object) {
    const Piar *piar = object;
    const Buffer *messages = &piar->messages;
    if (end_of_messages(messages->data, messages->size, piar->next_message) != messages->size) {
        return "messages";
    }
    return !is_sound(&piar->received, true)                    ? "received"
           : !is_sound(&piar->filled, false)                   ? "filled"
           : !can_do_job(piar)                                 ? "job"
           : piar->free_at > clock_of(piar)->now + MILLISECOND ? "free_at"
                                                               : NULL;
}

static const StateField fields[] = {
    STATE_ARRAY(Piar, memory, UINT8_MAX),
    STATE_FLAG(Piar, held),
    STATE_FLAG(Piar, peer_waits),
    STATE_TIME(Piar, free_at),
    STATE_ARRAY(Piar, received.numbers, PIAR_BUFFER_COUNT - 1),
    STATE_NUMBER(Piar, received.count, PIAR_BUFFER_COUNT),
    STATE_ARRAY(Piar, filled.numbers, PIAR_BUFFER_COUNT - 1),
    STATE_NUMBER(Piar, filled.count, PIAR_BUFFER_COUNT),
    STATE_FLAG(Piar, offered),
    STATE_FLAG(Piar, fed),
    STATE_BUFFER(Piar, messages, .changes = offsetof(Piar, message_changes)),
    STATE_NUMBER(Piar, next_message, SIZE_MAX),
    STATE_NUMBER(Piar, job, JOB_OFFER),
    STATE_NUMBER(Piar, buffer, PIAR_BUFFER_COUNT - 1),
    STATE_NUMBER(Piar, position, PIAR_BUFFER_SIZE),
    STATE_ARRAY(Piar, message, UINT8_MAX),
    STATE_EVENT(Piar, access),
    {0},
};

const StateTable piar_state = {.fields = fields, .check = check};
