/* A file's symbols have no types, so a 360's is taken from the DC or DS in its source. Without the
 * source, there is only the length of what its line has made. */
#include "sim/debug/datum.h"

#include <strings.h>

#include "sim/monitor/source_files.h"

enum {
    LARGEST_PADDING = 8,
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

/* The values of an operand, from behind its type; and of those that follow with the same `prefix`.
 */
static uint32_t count_values(const char *text, Span prefix, bool is_text) {
    uint32_t count = 0;
    for (;; text += 1 + prefix.length) {
        const bool quoted = *text == '\'';
        count++;
        if (!quoted && *text != '(') {
            return count;
        }
        int depth = 1;
        for (text++; *text != '\0' && depth > 0; text++) {
            count += *text == ',' && depth == 1 && !is_text;
            depth += quoted ? -(*text == '\'') : (*text == '(') - (*text == ')');
        }
        if (*text != ',' || strncmp(text + 1, prefix.text, prefix.length) != 0 ||
            ascii_is_letter(text[1 + prefix.length]) || ascii_is_digit(text[1 + prefix.length])) {
            return count;
        }
    }
}

/* Fails unless it is a DC or a DS that says something of what follows. Repeated characters or bytes
 * are one value. */
static bool read_statement(const char *text, Datum *datum) {
    take_field(&text);
    const Span operation = take_field(&text);
    const char *operand = text;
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
    const bool is_even = length != 0;
    if (length == 0) {
        length = *text == '\'' ? implied_length(constant, text + 1) : 1;
    }
    const Span prefix = {operand, (size_t)(text - operand)};
    uint64_t count = is_even ? count_values(text, prefix, constant->type == VALUE_CHARACTERS) : 1;
    if (length == 1 && (constant->type == VALUE_CHARACTERS || constant->type == VALUE_HEX)) {
        length = MAXIMUM(copies, 1);
    } else {
        count *= MAXIMUM(copies, 1);
    }
    datum->is_cut = length > LONGEST_VALUE;
    datum->count = datum->is_cut ? 1 : (uint32_t)MINIMUM(count, OBJECT_ADDRESS_LIMIT);
    datum->type = constant->type;
    datum->words = (uint32_t)MINIMUM(MAXIMUM(length, 1), LONGEST_VALUE);
    return copies > 0 || has_length;
}

static bool has_label(const char *text, Span name) {
    const Span label = take_field(&text);
    return label.length == name.length && strncasecmp(label.text, name.text, name.length) == 0;
}

static bool has_operation(const char *text, const char *operation) {
    const bool is_remark = *text == '*';
    take_field(&text);
    return !is_remark && span_equals_any_case(take_field(&text), operation);
}

static bool is_equate(const Source *source, const char *name) {
    for (size_t i = 0; i < source->lines.count; i++) {
        if (has_label(source->lines.items[i].text, span_of(name))) {
            return has_operation(source->lines.items[i].text, "EQU");
        }
    }
    return false;
}

static void read_declaration(const Source *source, uint32_t line, const char *name, Datum *datum) {
    for (uint32_t i = line; i > 0 && i <= source->lines.count && line - i <= LOOK_BACK; i--) {
        const char *text = source->lines.items[i - 1].text;
        if (has_label(text, span_of(name)) && read_statement(text, datum)) {
            return;
        }
    }
    datum->is_mark = is_equate(source, name);
    if (line - 1 < source->lines.count) {
        read_statement(source->lines.items[line - 1].text, datum);
    }
}

/* Whether a line of PAL is such as MESSAGE, TEXT /HELLO/. */
static bool is_pal_text(const Source *source, uint32_t line) {
    const char *text = line - 1 < source->lines.count ? source->lines.items[line - 1].text : "";
    const size_t label = strcspn(text, ",/");
    text += text[label] == ',' ? label + 1 : 0;
    text += strspn(text, " \t");
    return span_equals_any_case((Span){text, strcspn(text, " \t/\"'")}, "TEXT");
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

/* What the record's line has made from there on. */
static uint32_t extent_of(const Section *section, const LineRecord *first) {
    const LineRecord *end = section->lines.items + section->lines.count;
    uint32_t extent = first->count;
    for (const LineRecord *next = first + 1;
         next < end && next->file == first->file && next->line == first->line &&
         next->call == first->call && next->offset >= first->offset + extent &&
         next->offset - first->offset - extent < LARGEST_PADDING;
         next++) {
        extent = next->offset + next->count - first->offset;
    }
    return extent;
}

Datum datum_of(const Target *target, const Object *program, const ObjectSymbol *symbol) {
    const Machine *machine = target->machine;
    Datum datum = {symbol->value, symbol->section != OBJECT_NO_SECTION, machine->type->controls,
                   VALUE_SIGNED,  values_usual_words(machine),          .count = 1};
    const Section *section = datum.is_address ? program->sections.items[symbol->section] : NULL;
    const LineRecord *record = section == NULL ? NULL : record_at(section, symbol->value);
    if (datum.is_code || (record != NULL && record->kind == LINE_CODE)) {
        datum.is_code = true;
        datum.type = VALUE_BITS;
    } else if (record != NULL) {
        const Source *source = &source_files_open(target, program, record->file)->source;
        datum.extent = extent_of(section, record);
        if (machine->type->word_bits == 8) {
            datum.words = MINIMUM(MAXIMUM(record->count, 1), LONGEST_VALUE);
            datum.type = datum.words == 2 || datum.words == 4 ? VALUE_SIGNED : VALUE_BITS;
            datum.is_cut = record->count > LONGEST_VALUE;
            read_declaration(source, record->line, symbol->name, &datum);
            datum.is_sized = !datum.is_mark;
        } else if (is_pal_text(source, record->line)) {
            datum.words = MINIMUM(MAXIMUM(datum.extent, 1), LONGEST_VALUE);
            datum.type = VALUE_SIXBIT;
        }
    } else if (section != NULL && section->lines.count > 0) {
        const uint32_t file = object_outermost_file(program, section->lines.items);
        datum.is_mark = is_equate(&source_files_open(target, program, file)->source, symbol->name);
    }
    datum.extent = MAXIMUM(datum.extent, datum.words * datum.count);
    return datum;
}

bool datum_find(const Target *target, Span name, Datum *datum) {
    Meaning meaning;
    if (!scope_find(target, name, &meaning)) {
        return false;
    }
    *datum =
        meaning.symbol != NULL
            ? datum_of(target, meaning.program, meaning.symbol)
            : (Datum){meaning.value, true, true, VALUE_BITS, values_usual_words(target->machine),
                      .count = 1};
    return true;
}

static bool has_dummy(const Source *source, Span name, Datum *field) {
    bool dummy = false;
    for (size_t i = 0; i < source->lines.count; i++) {
        const char *text = source->lines.items[i].text;
        dummy = has_operation(text, "DSECT") || (dummy && !has_operation(text, "CSECT"));
        if (dummy && has_label(text, name)) {
            read_statement(text, field);
            return true;
        }
    }
    return false;
}

bool datum_find_dummy(const Target *target, Span name, Datum *field) {
    *field = (Datum){.type = VALUE_SIGNED, .words = values_usual_words(target->machine)};
    for (size_t i = target->programs.count; i > 0 && target->machine->type->word_bits == 8; i--) {
        const Object *program = target->programs.items[i - 1];
        for (uint32_t file = 0; file < program->files.count; file++) {
            if (has_dummy(&source_files_open(target, program, file)->source, name, field)) {
                return true;
            }
        }
    }
    return false;
}
