#include "lib/text/suspect.h"

#include "lib/text/character.h"
#include "lib/text/latin1.h"

/* The first that passes the test, among those that have a byte from `start` up to `end`. */
static Span first_between(Span line, size_t start, size_t end, bool (*test)(uint32_t code)) {
    Span rest = line;
    for (size_t at = 0; at < end && rest.length > 0; at = line.length - rest.length) {
        const uint32_t code = latin1_take(&rest);
        if (line.length - rest.length > start && code > INT8_MAX && test(code)) {
            return span_slice(line, at, line.length - rest.length - at);
        }
    }
    return span_slice(line, 0, 0);
}

/* Letters of other scripts, too, may look like ours. */
static bool is_strange(uint32_t code) {
    return code > UINT8_MAX || latin1_is_control((uint8_t)code);
}

static bool has_open_quote(Span line) {
    bool single = false;
    bool twin = false;
    for (size_t i = 0; i < line.length; i++) {
        single ^= line.text[i] == '\'';
        twin ^= line.text[i] == '"';
    }
    return single || twin;
}

static size_t word_end(Span line, size_t at) {
    while (at < line.length && !ascii_is_blank(line.text[at])) {
        at++;
    }
    return at;
}

Span suspect_first_lookalike(Span text) {
    return first_between(text, 0, text.length, character_is_lookalike);
}

Span suspect_first_unseen(Span text) {
    return first_between(text, 0, text.length, character_is_unseen);
}

/* What comes after the word is mostly a remark, so there only what cannot be seen is suspected. */
Span suspect_find(Span line, Span part) {
    const size_t start = (size_t)(part.text - line.text);
    const size_t end = word_end(line, start + part.length);
    const Span suspects[] = {
        first_between(line, start, end, character_is_lookalike),
        first_between(line, 0, start, character_is_lookalike),
        first_between(line, start, part.length == line.length ? 0 : end, is_strange),
        first_between(line, end, has_open_quote(line) ? line.length : 0, character_is_like_quote),
        first_between(line, end, line.length, character_is_unseen),
    };
    size_t i = 0;
    while (i + 1 < COUNT_OF(suspects) && suspects[i].length == 0) {
        i++;
    }
    return suspects[i];
}
