#include "workbench/dap/assigning.h"

#include <inttypes.h>

#include "lib/text/latin1.h"

enum {
    NUMBER_BITS = 64,
    PLUS = 0xC,
    MINUS = 0xD,
    ZONE = 0xF,
};

static void add_number(Session *session, Line *line, uint64_t number) {
    session_add_word(session, line, arena_printf(&session->scratch, "0x%02" PRIX64, number));
}

static bool refuse_size(Session *session) {
    return session_refuse(session, "this value does not fit");
}

/* Blanks fill the field. */
static bool add_characters(Session *session, Line *line, Cell cell, Span text) {
    Buffer narrow = buffer_make(&session->scratch);
    if (!latin1_from_utf8(&narrow, text) || latin1_columns(buffer_span(&narrow)) > cell.words) {
        return refuse_size(session);
    }
    const int blanks = (int)(cell.words - latin1_columns(buffer_span(&narrow)));
    session_add_word(session, line, "as");
    session_add_word(session, line, "characters");
    session_add_word(session, line,
                     arena_printf(&session->scratch, "%.*s%*s", SPAN_PRINTF(text), blanks, ""));
    return true;
}

static bool add_decimal(Session *session, Line *line, const Value *place, int64_t number) {
    const uint32_t sign = number < 0 ? MINUS : PLUS;
    const uint32_t count = place->cell.words;
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    uint8_t bytes[LONGEST_VALUE];
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t digit = (uint32_t)(rest % 10);
        rest /= 10;
        if (place->type == VALUE_ZONED) {
            bytes[i] = (uint8_t)((i == 0 ? sign : ZONE) << 4 | digit);
        } else if (i == 0) {
            bytes[i] = (uint8_t)(digit << 4 | sign);
        } else {
            bytes[i] = (uint8_t)(rest % 10 << 4 | digit);
            rest /= 10;
        }
    }
    for (uint32_t i = count; i > 0; i--) {
        add_number(session, line, bytes[i - 1]);
    }
    return rest == 0 || refuse_size(session);
}

/* It may fit with a sign, or without. */
static bool add_binary(Session *session, Line *line, const Target *target, Cell cell,
                       int64_t number) {
    const uint32_t word_bits = cell.words == 0 ? cell.bits : target->machine->type->word_bits;
    if (cell.bits > NUMBER_BITS) {
        return session_refuse(session, "this is longer than a number; change it as memory");
    }
    const uint64_t most = cells_largest(cell.bits);
    if (number < 0 ? ~(uint64_t)number > most / 2 : (uint64_t)number > most) {
        return refuse_size(session);
    }
    for (uint32_t left = cell.bits; left > 0; left -= word_bits) {
        add_number(session, line,
                   (uint64_t)number >> (left - word_bits) & cells_largest(word_bits));
    }
    return true;
}

static bool add_value(Session *session, Line *line, const Target *target, const Value *place,
                      Span text) {
    const bool stored = place->cell.words > 0;
    Value value;
    int64_t number = 0;
    if (stored && place->type == VALUE_CHARACTERS && text.length >= 2 && text.text[0] == '\'' &&
        text.text[text.length - 1] == '\'') {
        return add_characters(session, line, place->cell, span_slice(text, 1, text.length - 2));
    }
    if (place->type == VALUE_FLOAT && !span_equals_any_case(span_slice(text, 0, 2), "0x")) {
        return session_refuse(session, "give a floating-point number's bits, after 0x");
    }
    if (!viewing_evaluate(session, target, text, &value)) {
        return false;
    }
    if (!values_number(target->machine, &value, &number)) {
        return session_refuse(session, "this is not a number");
    }
    return stored && (place->type == VALUE_PACKED || place->type == VALUE_ZONED)
               ? add_decimal(session, line, place, number)
               : add_binary(session, line, target, place->cell, number);
}

bool assigning_store(Session *session, const Target *target, const Value *place, Span text) {
    const char *name = viewing_register_name(session, target, place->cell);
    const char *where =
        name != NULL ? name : arena_printf(&session->scratch, "0x%X", place->cell.index);
    Line *line = session_line_of(
        session, (const char *const[]){"deposit", target->machine->name, where, NULL});
    return add_value(session, line, target, place, span_trim(text)) && session_ask(session, line);
}
