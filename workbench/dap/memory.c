#include "workbench/dap/memory.h"

#include "lib/base/bytes.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"
#include "workbench/dap/course.h"
#include "workbench/dap/handles.h"
#include "workbench/protocol/base64.h"

enum {
    READ_LIMIT = 1024 * 1024, /* bytes; the editor asks again for the rest */
    WRITE_LIMIT = 64 * 1024,
    INSTRUCTION_LIMIT = 10000,
    LONGEST_INSTRUCTION = 6, /* in bytes */
};

static int64_t bytes_of_storage(const Target *target) {
    return (int64_t)target->machine->storage_size * handles_word_size(target);
}

/* The words that hold those bytes. */
static Buffer read_words(Session *session, const Target *target, int64_t offset, int64_t count) {
    const uint32_t size = handles_word_size(target);
    Buffer bytes = buffer_make(&session->scratch);
    machine_append_words(&bytes, target->machine, (uint32_t)(offset / size),
                         (uint32_t)((offset + count - 1) / size));
    return bytes;
}

bool memory_read(Session *session, const json_t *arguments, json_t *body) {
    int64_t offset = 0;
    int64_t wanted = 0;
    const Target *target = handles_byte(session, arguments, "memoryReference", &offset);
    if (target == NULL) {
        return false;
    }
    if (!member_integer(arguments, "count", 0, INT64_MAX, &wanted)) {
        return session_refuse(session, "'count' must be a number of bytes");
    }
    const int64_t there = offset < 0 ? 0 : MAXIMUM(bytes_of_storage(target) - offset, 0);
    const int64_t count = MINIMUM(MINIMUM(wanted, there), READ_LIMIT);
    Buffer data = buffer_make(&session->scratch);
    if (count > 0) {
        const Buffer bytes = read_words(session, target, offset, count);
        base64_append(&data, span_slice(buffer_span(&bytes),
                                        (size_t)offset % handles_word_size(target), (size_t)count));
    }
    json_object_set_new(body, "address", handles_of_byte(target, (uint64_t)offset));
    json_object_set_new(body, "data", json_string(buffer_text(&data)));
    if (count == there && count < wanted) {
        json_object_set_new(body, "unreadableBytes",
                            json_integer(offset < 0 ? MINIMUM(wanted, -offset) : wanted - count));
    }
    return true;
}

/* By `deposit`, so that the room's past has it. */
static bool deposit(Session *session, const Target *target, int64_t offset, Span data) {
    Arena *scratch = &session->scratch;
    const uint32_t size = handles_word_size(target);
    const Buffer words = read_words(session, target, offset, (int64_t)data.length);
    memcpy(words.data + offset % size, data.text, data.length);
    const char *address = arena_printf(scratch, "0x%X", (uint32_t)(offset / size));
    Line *line = session_line_of(
        session, (const char *const[]){"deposit", target->machine->name, address, NULL});
    for (size_t i = 0; i < words.size; i += size) {
        session_add_word(
            session, line,
            arena_printf(scratch, "0x%02X", (uint32_t)bytes_load(words.data + i, size)));
    }
    return session_ask(session, line);
}

bool memory_write(Session *session, const json_t *arguments, json_t *body) {
    int64_t offset = 0;
    Span text;
    Buffer data = buffer_make(&session->scratch);
    const Target *target = handles_byte(session, arguments, "memoryReference", &offset);
    if (target == NULL) {
        return false;
    }
    if (!member_span(arguments, "data", &text) || !base64_decode(&data, text)) {
        return session_refuse(session, "'data' must be bytes in base 64");
    }
    if (data.size > WRITE_LIMIT) {
        return session_refuse(session, "at most %d bytes can be written at once", WRITE_LIMIT);
    }
    const int64_t there = bytes_of_storage(target) - offset;
    if (offset < 0 || there <= 0 ||
        ((int64_t)data.size > there && !member_flag(arguments, "allowPartial", false))) {
        return session_refuse(session, "this passes the end of storage");
    }
    data.size = MINIMUM(data.size, (size_t)there);
    if (data.size > 0 && !deposit(session, target, offset, buffer_span(&data))) {
        return false;
    }
    json_object_set_new(body, "bytesWritten", json_integer((json_int_t)data.size));
    course_note_change(session);
    return true;
}

/* Words that are shown as one line. */
typedef struct Stride {
    uint32_t address;
    uint32_t length;
    bool whole; /* it is an instruction, and not the stump of one */
} Stride;

static bool starts_line(const Target *target, uint32_t address) {
    const SourceSpot spot = sources_spot(target, address, NULL);
    return spot.program != NULL &&
           !sources_is_same_spot(spot, sources_spot(target, address - 1, NULL));
}

/* None reaches over the anchor, or over the start of a source line, so that the 360's instructions
 * are found again after data. */
static Stride stride_at(Session *session, const Target *target, uint32_t address, uint32_t anchor) {
    const Machine *machine = target->machine;
    Buffer text = buffer_make(&session->scratch);
    const uint32_t length = machine->type->disassemble(machine, address, &text);
    for (uint32_t i = 1; i < length; i++) {
        if (address + i == anchor || address + i == machine->storage_size ||
            starts_line(target, address + i)) {
            return (Stride){address, i, false};
        }
    }
    return (Stride){address, length, true};
}

static json_t *describe(Session *session, const Target *target, Stride stride) {
    const Machine *machine = target->machine;
    Buffer words = buffer_make(&session->scratch);
    Buffer text = buffer_make(&session->scratch);
    if (handles_word_size(target) > 1) {
        radix_append_address(&words, machine, stride.address);
        buffer_append_text(&words, ": ");
    }
    for (uint32_t i = 0; i < stride.length; i++) {
        radix_append_number(&words, machine, machine->type->read(machine, stride.address + i),
                            machine->type->word_bits);
    }
    if (stride.whole) {
        machine->type->disassemble(machine, stride.address, &text);
    } else {
        buffer_printf(&text, "DC    X'%s'", buffer_text(&words));
    }
    json_t *instruction = json_pack(
        "{so ss so}", "address", handles_of_word(target, stride.address), "instructionBytes",
        buffer_text(&words), "instruction", session_text(session, buffer_text(&text)));
    const SourceChain chain = sources_chain(&session->scratch, target, stride.address);
    if (chain.count > 0 && chain.items[0].at_hand) {
        json_object_set_new(instruction, "location", session_source(session, chain.items[0].path));
        json_object_set_new(instruction, "line",
                            json_integer(session_line(session, chain.items[0].place.number)));
    }
    return instruction;
}

typedef VECTOR(Stride) Strides;

/* From far enough before the anchor for `before` lines, to `after` lines from it on. Returns the
 * index of the anchor's. */
static size_t stride_around(Session *session, const Target *target, uint32_t anchor, int64_t before,
                            int64_t after, Strides *strides) {
    const int64_t reach = before * (handles_word_size(target) == 1 ? LONGEST_INSTRUCTION : 1);
    uint32_t address = (uint32_t)MAXIMUM((int64_t)anchor - reach, 0);
    size_t earlier = 0;
    while (address < target->machine->storage_size &&
           (address < anchor || (int64_t)(strides->count - earlier) < after)) {
        const Stride stride = stride_at(session, target, address, anchor);
        VECTOR_PUSH(&session->scratch, strides, stride);
        earlier += address < anchor;
        address += stride.length;
    }
    return earlier;
}

/* The protocol wants as many lines as were asked for, even outside storage. */
bool memory_disassemble(Session *session, const json_t *arguments, json_t *body) {
    int64_t offset = 0;
    int64_t first = 0;
    int64_t count = 0;
    const Target *target = handles_byte(session, arguments, "memoryReference", &offset);
    if (target == NULL) {
        return false;
    }
    if (!member_integer(arguments, "instructionCount", 0, INSTRUCTION_LIMIT, &count) ||
        (member_find(arguments, "instructionOffset") != NULL &&
         !member_integer(arguments, "instructionOffset", -INSTRUCTION_LIMIT, INSTRUCTION_LIMIT,
                         &first))) {
        return session_refuse(session, "'instructionCount' and 'instructionOffset' go up to %d",
                              INSTRUCTION_LIMIT);
    }
    Strides strides = {0};
    if (offset >= 0 && offset <= bytes_of_storage(target)) {
        first +=
            (int64_t)stride_around(session, target, (uint32_t)(offset / handles_word_size(target)),
                                   MAXIMUM(-first, 0), first + count, &strides);
    }
    json_t *instructions = json_array();
    for (int64_t i = first; i < first + count; i++) {
        json_array_append_new(instructions,
                              i >= 0 && i < (int64_t)strides.count
                                  ? describe(session, target, strides.items[i])
                                  : json_pack("{ss ss ss}", "address", "-1", "instruction",
                                              "outside storage", "presentationHint", "invalid"));
    }
    json_object_set_new(body, "instructions", instructions);
    return true;
}
