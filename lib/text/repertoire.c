#include "lib/text/repertoire.h"

#include "lib/text/character.h"
#include "lib/text/decoding.h"
#include "lib/text/latin1.h"

static const char *const names[] = {
    [REPERTOIRE_EBCDIC] = "EBCDIC",
    [REPERTOIRE_ASCII] = "ASCII",
    [REPERTOIRE_SIXBIT] = "the six-bit code",
};

bool repertoire_has(Repertoire repertoire, uint32_t code) {
    if (repertoire == REPERTOIRE_EBCDIC) {
        return code <= UINT8_MAX;
    }
    return code <= INT8_MAX &&
           (repertoire == REPERTOIRE_ASCII || (code >= ' ' && ascii_upper((int)code) <= '_'));
}

Span repertoire_first_lack(Repertoire repertoire, Span text) {
    if (repertoire == REPERTOIRE_EBCDIC && latin1_is_narrow(text)) {
        return span_slice(text, 0, 0);
    }
    for (Span rest = text; text.length > 0; text = rest) {
        if (!repertoire_has(repertoire, latin1_take(&rest))) {
            return span_slice(text, 0, text.length - rest.length);
        }
    }
    return text;
}

const char *repertoire_explain(Arena *arena, Repertoire repertoire, Span text) {
    return arena_printf(arena, "%s has no %s", names[repertoire],
                        character_describe(arena, latin1_take(&text)));
}

bool repertoire_check(Diagnostics *diag, Place line, Repertoire repertoire, Span text) {
    const Span lack = repertoire_first_lack(repertoire, text);
    return lack.length == 0 || diag_fail(diag, place_of_part(line, lack), "%s",
                                         repertoire_explain(diag->text.arena, repertoire, lack));
}

bool repertoire_read_word(Buffer *text, Diagnostics *diag, Place place, Repertoire repertoire,
                          const char *word) {
    const size_t start = text->size;
    decoding_append_word(text, span_of(word));
    const Span lack =
        repertoire_first_lack(repertoire, span_slice(buffer_span(text), start, SIZE_MAX));
    return lack.length == 0 ||
           diag_fail(diag, place, "%s", repertoire_explain(text->arena, repertoire, lack));
}
