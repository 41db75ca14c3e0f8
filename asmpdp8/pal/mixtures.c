#include "asmpdp8/pal/mixtures.h"

enum {
    MOST_PARTS = 8,
    OPERATE = PDP8_OPR << PDP8_OPCODE_SHIFT,
    CLEAR_AC = 00200, /* which every group has */
    NOT_GROUP_1 = 00400,
    GROUP_3 = 00001,
    CHANGE_FIELD = 06200, /* with CDF's bit, CIF's or both */
    CHANGES = 00003,
    KT8A_BANK = 00004, /* by which a CDF reaches past 32K */
};

/* What stands between two blanks. */
typedef struct Part {
    Span text;
    uint32_t flags; /* if it is only a symbol */
    uint32_t value; /* of that, or of a lone digit; else 0 */
} Part;

typedef struct Mixture {
    Assembly *assembly;
    uint32_t word;
    Part parts[MOST_PARTS];
    size_t count;
} Mixture;

/* Fails at a literal or a character, within which blanks part nothing. */
static bool divide(Mixture *mixture, Span text) {
    for (size_t i = 0, start = 0; i <= text.length; i++) {
        const char c = (char)(i < text.length ? text.text[i] : ' ');
        if (c > '(' && c != '[') {
            continue;
        }
        if (c == '(' || c == '[' || c == '"' || mixture->count == MOST_PARTS) {
            return false;
        }
        if (ascii_is_blank(c) && i > start) {
            mixture->parts[mixture->count++] = (Part){.text = {text.text + start, i - start}};
        }
        start = ascii_is_blank(c) ? i + 1 : start;
    }
    return true;
}

static void look_up(Assembly *assembly, Part *part) {
    const Span text = part->text;
    bool is_name = ascii_is_letter(text.text[0]);
    for (size_t i = 1; i < text.length; i++) {
        is_name &= ascii_is_letter(text.text[i]) || ascii_is_digit(text.text[i]);
    }
    if (is_name) {
        const Symbol *symbol = pdp8_assembly_symbol(assembly, text);
        part->flags = symbol->flags;
        part->value = (uint32_t)symbol->value.number & PDP8_WORD_MASK;
    } else if (text.length == 1 && ascii_is_digit(text.text[0])) {
        part->value = ascii_digit_value(text.text[0]);
    }
}

static bool is_instruction(const Part *part) {
    return (part->flags & (SYMBOL_FLAG_PERMANENT | SYMBOL_FLAG_OPTION)) != 0 &&
           (part->flags & SYMBOL_FLAG_LABEL) == 0;
}

static bool refers_to_memory(const Part *part) {
    return (part->flags & SYMBOL_FLAG_MEMORY_REFERENCE) != 0;
}

static bool is_operate(const Part *part) {
    return is_instruction(part) && !refers_to_memory(part) && part->value >= OPERATE;
}

/* 0 if it suits any. */
static uint32_t group_of(const Part *part) {
    return !is_operate(part) || (part->value | CLEAR_AC) == (OPERATE | CLEAR_AC) ? 0
           : (part->value & NOT_GROUP_1) == 0                                    ? 1
           : (part->value & GROUP_3) == 0                                        ? 2
                                                                                 : 3;
}

static void warn_of_pair(const Mixture *mixture, const Part *first, const Part *second,
                         const char *reason) {
    Buffer result = buffer_make(mixture->assembly->arena);
    pdp8_disassemble((uint16_t)mixture->word, (uint16_t)mixture->assembly->location, false,
                     &result);
    pdp8_assembly_warning(mixture->assembly, second->text,
                          "%.*s and %.*s %s, so each needs its own line; together they make %s",
                          SPAN_PRINTF(first->text), SPAN_PRINTF(second->text), reason,
                          buffer_text(&result));
}

static void check_operate(const Mixture *mixture) {
    const Part *grouped = &mixture->parts[0];
    for (const Part *part = grouped + 1; part < mixture->parts + mixture->count; part++) {
        if (refers_to_memory(part)) {
            warn_of_pair(mixture, &mixture->parts[0], part, "are two instructions");
            return;
        }
        if (group_of(grouped) == 0) {
            grouped = part;
        } else if (group_of(part) != 0 && group_of(part) != group_of(grouped)) {
            warn_of_pair(mixture, grouped, part, "are microinstructions of different groups");
            return;
        }
    }
}

/* PAL-D reads these in its own way, and has its own warnings. */
static void check_reference(const Mixture *mixture) {
    const Part *first = &mixture->parts[0];
    const Part *last = &mixture->parts[mixture->count - 1];
    if (last - 1 == first || (last[-1].flags & SYMBOL_FLAG_ADDRESS_MODE) != 0 ||
        mixture->assembly->rules.dialect == DIALECT_PALD) {
        return;
    }
    if ((last->flags & SYMBOL_FLAG_ADDRESS_MODE) != 0 && last->value == PDP8_INDIRECT) {
        pdp8_assembly_warning(mixture->assembly, last->text,
                              "this I is ORed into the address, as 400; write %.*s I %.*s",
                              SPAN_PRINTF(first->text),
                              SPAN_PRINTF(span_through(first[1].text, last[-1].text)));
    } else if (is_operate(last)) {
        warn_of_pair(mixture, first, last, "are two instructions");
    }
}

static void check_field(const Mixture *mixture) {
    const Part *last = &mixture->parts[mixture->count - 1];
    if (last->value > 0 && last->value < PDP8_FIELD_COUNT && last->value != KT8A_BANK &&
        (mixture->word & ~(uint32_t)(PDP8_FIELD_COUNT - 1)) == CHANGE_FIELD) {
        pdp8_assembly_warning(mixture->assembly, last->text,
                              "this gives %04o, which is for field 0; field %o is written %o0",
                              mixture->word, last->value, last->value);
    }
}

/* Most statements are passed without looking up a name: TAD X, and TAD I X. */
static bool is_plain(const Mixture *mixture) {
    if (mixture->word >= CHANGE_FIELD) {
        return mixture->count < 2;
    }
    return mixture->count < 3 || (mixture->count == 3 && mixture->parts[1].text.length == 1 &&
                                  ascii_upper(mixture->parts[1].text.text[0]) == 'I');
}

bool mixtures_are_possible(const Shortcut *shortcut, uint32_t word) {
    const size_t terms = shortcut->count - (shortcut->count == 3 && word < CHANGE_FIELD &&
                                            shortcut->terms[1].written.key == 'I');
    return !shortcut->literal && terms >= (word < CHANGE_FIELD ? 3 : 2);
}

void mixtures_check(Assembly *assembly, Span statement, uint32_t word) {
    Mixture mixture;
    mixture.assembly = assembly;
    mixture.word = word;
    mixture.count = 0;
    if (!divide(&mixture, statement) || is_plain(&mixture)) {
        return;
    }
    for (size_t i = 0; i < mixture.count; i++) {
        look_up(assembly, &mixture.parts[i]);
    }
    const Part *first = &mixture.parts[0];
    if (refers_to_memory(first)) {
        check_reference(&mixture);
    } else if (is_operate(first)) {
        check_operate(&mixture);
    } else if (is_instruction(first) && (first->value | CHANGES) == (CHANGE_FIELD | CHANGES)) {
        check_field(&mixture);
    }
}
