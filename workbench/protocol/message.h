/* The messages of the Language Server and Debug Adapter protocols: headers that give a
 * Content-Length, an empty line, and that many bytes of JSON. No host is touched: bytes are fed in,
 * and come out in a buffer.
 *
 * A bad message gives one fault. The reader then drops all up to the next line that ends with a
 * Content-Length header, which cannot occur in JSON, so it does not matter if the length lied. */
#ifndef ISERE_WORKBENCH_PROTOCOL_MESSAGE_H
#define ISERE_WORKBENCH_PROTOCOL_MESSAGE_H

#include <jansson.h>

#include "lib/base/buffer.h"

enum {
    MESSAGE_HEADERS_LIMIT = 1024, /* bytes, with the empty line */
    MESSAGE_LENGTH_LIMIT = 16 * 1024 * 1024,
    MESSAGE_DEPTH_LIMIT = 64, /* of arrays and objects */
};

typedef enum MessageStatus {
    MESSAGE_AWAITED, /* more bytes are needed */
    MESSAGE_READY,
    MESSAGE_MALFORMED,  /* its headers, or its JSON */
    MESSAGE_PAST_LIMIT, /* too long, which is told before the body comes; or too deep */
} MessageStatus;

typedef struct MessageReader {
    Buffer pending;
    size_t taken; /* of those bytes */
    bool lost;    /* it seeks the next header */
    Buffer fault; /* what was wrong with the last message, in ASCII */
} MessageReader;

/* It takes memory for the longest message, however many there are. */
MessageReader message_reader_make(Arena *arena);

void message_feed(MessageReader *reader, Span bytes);

/* Call it until MESSAGE_AWAITED. With MESSAGE_READY the caller owns `*message`, which may be any
 * JSON value; else that is NULL. */
MessageStatus message_take(MessageReader *reader, json_t **message);

/* Appends the message with its header, and releases it. NULL, which is what jansson makes when it
 * has no memory, calls the handler of the buffer's arena. */
void message_write(Buffer *out, json_t *message);

#endif
