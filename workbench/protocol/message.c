#include "workbench/protocol/message.h"

static const char length_header[] = "Content-Length:";
enum {
    LENGTH_HEADER_SIZE = sizeof length_header - 1
};

MessageReader message_reader_make(Arena *arena) {
    return (MessageReader){.pending = buffer_make(arena), .fault = buffer_make(arena)};
}

static Span unread(const MessageReader *reader) {
    return span_slice(buffer_span(&reader->pending), reader->taken, SIZE_MAX);
}

void message_feed(MessageReader *reader, Span bytes) {
    const Span rest = unread(reader);
    if (reader->taken > rest.length) {
        memmove(reader->pending.data, rest.text, rest.length);
        reader->pending.size = rest.length;
        reader->taken = 0;
    }
    buffer_append(&reader->pending, bytes.text, bytes.length);
}

/* Takes a whole line, and gives it without its end. */
static bool take_line(Span *text, Span *line) {
    const char *end = memchr(text->text, '\n', text->length);
    if (end == NULL) {
        return false;
    }
    const size_t length = (size_t)(end - text->text);
    *line = (Span){text->text, length - (length > 0 && end[-1] == '\r')};
    *text = span_slice(*text, length + 1, SIZE_MAX);
    return true;
}

/* The digits of a Content-Length header; none if the line is something else. */
static Span length_digits(Span line) {
    const Span digits = span_trim(span_slice(line, LENGTH_HEADER_SIZE, SIZE_MAX));
    bool good = span_equals_any_case(span_slice(line, 0, LENGTH_HEADER_SIZE), length_header);
    for (size_t i = 0; good && i < digits.length; i++) {
        good = ascii_is_digit(digits.text[i]);
    }
    return span_slice(digits, 0, good ? digits.length : 0);
}

static void seek_header(MessageReader *reader) {
    Span rest = unread(reader);
    for (Span line; take_line(&rest, &line);) {
        size_t colon_end = line.length;
        while (colon_end > 0 && line.text[colon_end - 1] != ':') {
            colon_end--;
        }
        const Span header =
            span_slice(line, colon_end - MINIMUM(colon_end, LENGTH_HEADER_SIZE), SIZE_MAX);
        if (length_digits(header).length > 0) {
            reader->taken = (size_t)(header.text - (const char *)reader->pending.data);
            reader->lost = false;
            return;
        }
    }
    reader->taken = reader->pending.size - MINIMUM(rest.length, MESSAGE_HEADERS_LIMIT);
}

/* Drops `count` bytes, and then all up to the next header. */
PRINTF_LIKE(4, 5)
static MessageStatus refuse(MessageReader *reader, MessageStatus status, size_t count,
                            const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    reader->fault.size = 0;
    buffer_vprintf(&reader->fault, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < reader->fault.size; i++) {
        const uint8_t c = reader->fault.data[i];
        reader->fault.data[i] = c < ' ' || c > '~' ? '?' : c;
    }
    reader->taken += count;
    reader->lost = true;
    return status;
}

static bool is_header(Span line) {
    size_t name = 0;
    while (name < line.length &&
           (ascii_digit_value(line.text[name]) < 36 || line.text[name] == '-')) {
        name++;
    }
    return name > 0 && name < line.length && line.text[name] == ':';
}

/* Gives the size of the headers, and the length that they state. Takes nothing if they are good. */
static MessageStatus read_headers(MessageReader *reader, size_t *size, uint64_t *length) {
    const Span all = span_slice(unread(reader), 0, MESSAGE_HEADERS_LIMIT);
    Span rest = all;
    Span digits = {"", 0};
    size_t refused = 1; /* a refusal must get past the length that it has seen */
    for (Span line; take_line(&rest, &line);) {
        *size = all.length - rest.length;
        if (line.length == 0 && digits.length == 0) {
            return refuse(reader, MESSAGE_MALFORMED, *size,
                          "the message has no Content-Length header with a number");
        }
        if (line.length == 0) {
            return span_to_number(digits, 10, MESSAGE_LENGTH_LIMIT, length)
                       ? MESSAGE_READY
                       : refuse(reader, MESSAGE_PAST_LIMIT, *size,
                                "the message is longer than %d bytes", MESSAGE_LENGTH_LIMIT);
        }
        if (!is_header(line)) {
            return refuse(reader, MESSAGE_MALFORMED, refused, "'%.*s' is not a header",
                          SPAN_PRINTF(span_slice(line, 0, 40)));
        }
        if (length_digits(line).length > 0) {
            digits = length_digits(line);
            refused = *size;
        }
    }
    return all.length < MESSAGE_HEADERS_LIMIT
               ? MESSAGE_AWAITED
               : refuse(reader, MESSAGE_PAST_LIMIT, refused, "the headers are longer than %d bytes",
                        MESSAGE_HEADERS_LIMIT);
}

static bool nests_within(json_t *value, size_t depth) {
    bool within = depth > 0 || !(json_is_array(value) || json_is_object(value));
    for (size_t i = 0; within && i < json_array_size(value); i++) {
        within = nests_within(json_array_get(value, i), depth - 1);
    }
    for (void *at = json_object_iter(value); within && at != NULL;
         at = json_object_iter_next(value, at)) {
        within = nests_within(json_object_iter_value(at), depth - 1);
    }
    return within;
}

static MessageStatus read_body(MessageReader *reader, Span body, json_t **message) {
    json_error_t error;
    json_t *value = json_loadb(body.text, body.length, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
    if (value == NULL && json_error_code(&error) != json_error_stack_overflow) {
        return refuse(reader, MESSAGE_MALFORMED, 0, "the message is not JSON: %s, at byte %d",
                      error.text, error.position);
    }
    if (value == NULL || !nests_within(value, MESSAGE_DEPTH_LIMIT)) {
        json_decref(value);
        return refuse(reader, MESSAGE_PAST_LIMIT, 0, "the message is nested more than %d deep",
                      MESSAGE_DEPTH_LIMIT);
    }
    reader->taken += body.length;
    *message = value;
    return MESSAGE_READY;
}

/* Some clients end the body with a line end that its length does not count. */
static void skip_line_ends(MessageReader *reader) {
    const Buffer *pending = &reader->pending;
    while (reader->taken < pending->size &&
           (pending->data[reader->taken] == '\r' || pending->data[reader->taken] == '\n')) {
        reader->taken++;
    }
}

MessageStatus message_take(MessageReader *reader, json_t **message) {
    *message = NULL;
    if (reader->lost) {
        seek_header(reader);
    }
    if (reader->lost) {
        return MESSAGE_AWAITED;
    }
    skip_line_ends(reader);
    size_t headers = 0;
    uint64_t length = 0;
    const MessageStatus status = read_headers(reader, &headers, &length);
    if (status != MESSAGE_READY) {
        return status;
    }
    const Span body = span_slice(unread(reader), headers, (size_t)length);
    if (body.length < length) {
        return MESSAGE_AWAITED;
    }
    reader->taken += headers;
    return read_body(reader, body, message);
}

static int append_piece(const char *piece, size_t size, void *out) {
    buffer_append(out, piece, size);
    return 0;
}

void message_write(Buffer *out, json_t *message) {
    const size_t start = out->size;
    if (json_dump_callback(message, append_piece, out, JSON_COMPACT) != 0) {
        arena_give_up(out->arena);
    }
    json_decref(message);
    const size_t length = out->size - start;
    char header[LENGTH_HEADER_SIZE + 32];
    const size_t size =
        (size_t)snprintf(header, sizeof header, "%s %zu\r\n\r\n", length_header, length);
    buffer_extend(out, size);
    memmove(out->data + start + size, out->data + start, length);
    memcpy(out->data + start, header, size);
}
