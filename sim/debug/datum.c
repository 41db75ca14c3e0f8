/* A file's symbols have no types, so a 360's is taken from the DC or DS in its source. Without the
 * source, there is only the length of what its line has made. */
#include "sim/debug/datum.h"

#include "sim/monitor/source_files.h"

enum {
    LOOK_BACK = 8, /* lines, for the label of one that makes no words */
};

typedef struct Constant {
    char letter;
    ValueType type;
    uint32_t length;   /* that it has unless it says otherwise; 0 if its value tells */
    uint32_t per_byte; /* then: so many characters of that go into a byte, */
    uint32_t extra;    /* beside so many for a sign */
} Constant;

static const Constant constants[] = {
    {'F', VALUE_SIGNED, 4, 0, 0},     {'H', VALUE_SIGNED, 2, 0, 0},  {'A', VALUE_ADDRESS, 4, 0, 0},
    {'V', VALUE_ADDRESS, 4, 0, 0},    {'Y', VALUE_ADDRESS, 2, 0, 0}, {'S', VALUE_HEX, 2, 0, 0},
    {'E', VALUE_FLOAT, 4, 0, 0},      {'D', VALUE_FLOAT, 8, 0, 0},   {'X', VALUE_HEX, 0, 2, 0},
    {'C', VALUE_CHARACTERS, 0, 1, 0}, {'B', VALUE_BINARY, 0, 8, 0},  {'P', VALUE_PACKED, 0, 2, 1},
    {'Z', VALUE_ZONED, 0, 1, 0},
};

static Span take_field(const char **text) {
    const Span field = {*text, strcspn(*text, " \t")};
    *text += field.length;
    *text += strspn(*text, " \t");
    return field;
}

static uint64_t take_number(const char **text, uint64_t usual) {
    const Span digits = {*text, strspn(*text, "0123456789")};
    uint64_t number = 0;
    *text += digits.length;
    return span_to_number(digits, 10, UINT32_MAX, &number) ? number : usual;
}

/* Of the first value, behind its quote. */
static uint32_t implied_length(const Constant *constant, const char *text) {
    const bool is_text = constant->type == VALUE_CHARACTERS;
    uint32_t count = constant->extra;
    for (; *text != '\0'; text++) {
        if (is_text && (*text == '\'' || *text == '&') && text[1] == *text) {
            text++;
        } else if (*text == '\'' || (!is_text && *text == ',')) {
            break;
        }
        count += is_text || strchr("+-.", *text) == NULL;
    }
    return (count + constant->per_byte - 1) / constant->per_byte;
}

/* Fails unless it is a DC or a DS that says something of what follows. Repeated characters or bytes
 * are one value, and of other tables the symbol is the first entry. */
static bool read_statement(const char *text, Datum *datum) {
    take_field(&text);
    const Span operation = take_field(&text);
    const uint64_t copies = take_number(&text, 1);
    const Constant *constant = constants;
    while (constant < constants + COUNT_OF(constants) && constant->letter != ascii_upper(*text)) {
        constant++;
    }
    if ((!span_equals_any_case(operation, "DC") && !span_equals_any_case(operation, "DS")) ||
        constant == constants + COUNT_OF(constants)) {
        return false;
    }
    const bool has_length = ascii_upper(*++text) == 'L';
    text += has_length;
    uint64_t length = has_length ? take_number(&text, datum->words) : constant->length;
    if (length == 0) {
        length = *text == '\'' ? implied_length(constant, text + 1) : 1;
    }
    if (length == 1 && (constant->type == VALUE_CHARACTERS || constant->type == VALUE_HEX)) {
        length = MAXIMUM(copies, 1);
    }
    datum->type = constant->type;
    datum->words = (uint32_t)MINIMUM(MAXIMUM(length, 1), LONGEST_VALUE);
    return copies > 0 || has_length;
}

static void read_declaration(const Source *source, uint32_t line, const char *name, Datum *datum) {
    for (uint32_t i = line; i > 0 && i <= source->lines.count && line - i <= LOOK_BACK; i--) {
        const char *text = source->lines.items[i - 1].text;
        if (span_equals_any_case((Span){text, strcspn(text, " \t")}, name) &&
            read_statement(text, datum)) {
            return;
        }
    }
    if (line - 1 < source->lines.count) {
        read_statement(source->lines.items[line - 1].text, datum);
    }
}

/* Of those that start there, the first is the symbol's own: later ones lie over it. */
static const LineRecord *record_at(const Section *section, uint32_t address) {
    for (size_t i = 0; i < section->lines.count; i++) {
        if (section->lines.items[i].offset == address - section->address) {
            return &section->lines.items[i];
        }
    }
    return NULL;
}

static Datum datum_of(const Target *target, const Object *program, const ObjectSymbol *symbol) {
    const Machine *machine = target->machine;
    Datum datum = {symbol->value, symbol->section != OBJECT_NO_SECTION, machine->type->controls,
                   VALUE_SIGNED, values_usual_words(machine)};
    const LineRecord *record =
        datum.is_address ? record_at(program->sections.items[symbol->section], symbol->value)
                         : NULL;
    if (datum.is_code || (record != NULL && record->kind == LINE_CODE)) {
        datum.is_code = true;
        datum.type = VALUE_BITS;
    } else if (record != NULL && machine->type->word_bits == 8) {
        datum.words = MINIMUM(MAXIMUM(record->count, 1), LONGEST_VALUE);
        datum.type = datum.words == 2 || datum.words == 4 ? VALUE_SIGNED : VALUE_BITS;
        read_declaration(&source_files_open(target, program, record->file)->source, record->line,
                         symbol->name, &datum);
    }
    return datum;
}

bool datum_find(const Target *target, Span name, Datum *datum) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->symbols.count; j++) {
            const ObjectSymbol *symbol = &program->symbols.items[j];
            if (!object_symbol_is_external(symbol) && span_equals_any_case(name, symbol->name)) {
                *datum = datum_of(target, program, symbol);
                return true;
            }
        }
        for (size_t j = 0; j < program->sections.count; j++) {
            if (span_equals_any_case(name, program->sections.items[j]->name)) {
                *datum = (Datum){program->sections.items[j]->address, true, true, VALUE_BITS,
                                 values_usual_words(target->machine)};
                return true;
            }
        }
    }
    return false;
}
