/* Reads an expression by the precedence of its operators. After the first problem it only winds up,
 * with values that stand for nothing. */
#include "sim/debug/formula.h"

#include "lib/text/latin1.h"
#include "sim/debug/datum.h"
#include "sim/monitor/names.h"

enum {
    LONGEST_FRACTION = 200, /* characters */
    GENERAL_REGISTERS = 16,
    TELETYPE_BIT = 0200,
};

typedef struct Reader {
    Arena *arena;
    const Target *target;
    Span rest; /* in Latin-1 */
    const char *problem;
    bool addressing; /* within brackets, where a label is its address */
    bool locating;   /* just behind & */
    bool has_label;  /* within brackets, */
    Datum label;     /* the first */
} Reader;

typedef struct Operator {
    const char *sign;
    uint32_t precedence;
    Operation operation;
} Operator;

/* One that starts with another comes before it. */
static const Operator operators[] = {
    {"||", 1, OPERATION_EITHER},  {"&&", 2, OPERATION_BOTH},     {"==", 3, OPERATION_EQUAL},
    {"!=", 3, OPERATION_UNEQUAL}, {"<=", 3, OPERATION_AT_MOST},  {">=", 3, OPERATION_AT_LEAST},
    {"<<", 7, OPERATION_LEFT},    {">>", 7, OPERATION_RIGHT},    {"<", 3, OPERATION_LESS},
    {">", 3, OPERATION_GREATER},  {"|", 4, OPERATION_OR},        {"^", 5, OPERATION_XOR},
    {"&", 6, OPERATION_AND},      {"+", 8, OPERATION_ADD},       {"-", 8, OPERATION_SUBTRACT},
    {"*", 9, OPERATION_MULTIPLY}, {"%", 9, OPERATION_REMAINDER}, {"/", 9, OPERATION_DIVIDE},
};

static const Formula *read_operation(Reader *reader, uint32_t least);

static const Formula *node(const Reader *reader, Formula expression) {
    Formula *made = ARENA_NEW(reader->arena, Formula);
    *made = expression;
    return made;
}

static const Formula *constant(const Reader *reader, ValueType type, uint64_t number) {
    return node(reader, (Formula){.value = {type, .number = (int64_t)number}});
}

static const Formula *refuse(Reader *reader, Span quoted, const char *complaint) {
    Buffer text = buffer_make(reader->arena);
    if (quoted.length > 0) {
        buffer_append_byte(&text, '\'');
        latin1_to_display(&text, quoted);
        buffer_append_text(&text, "' ");
    }
    buffer_append_text(&text, complaint);
    reader->problem = reader->problem != NULL ? reader->problem : buffer_text(&text);
    reader->rest.length = 0;
    return constant(reader, VALUE_SIGNED, 0);
}

static bool sees(Reader *reader, const char *sign) {
    reader->rest = span_trim(reader->rest);
    return span_equals(span_slice(reader->rest, 0, strlen(sign)), sign);
}

static Span take(Reader *reader, size_t length) {
    const Span taken = span_slice(reader->rest, 0, length);
    reader->rest = span_slice(reader->rest, length, SIZE_MAX);
    return taken;
}

static bool accept(Reader *reader, const char *sign) {
    return sees(reader, sign) && take(reader, strlen(sign)).length > 0;
}

static void expect(Reader *reader, const char *sign) {
    if (!accept(reader, sign)) {
        refuse(reader, span_of(sign), "is missing");
    }
}

size_t formula_word_length(Span text) {
    size_t length = 0;
    for (; length < text.length; length++) {
        const char c = text.text[length];
        if (!ascii_is_letter(c) && !ascii_is_digit(c) &&
            (c == '\0' || strchr("_$#@.", c) == NULL)) {
            break;
        }
    }
    return length;
}

static Span take_word(Reader *reader) {
    reader->rest = span_trim(reader->rest);
    return take(reader, formula_word_length(reader->rest));
}

static const Formula *read_digits(Reader *reader, Span word, Span digits, uint32_t radix) {
    uint64_t number = 0;
    if (span_to_number(digits, radix, UINT64_MAX, &number)) {
        return constant(reader, VALUE_SIGNED, number);
    }
    return refuse(reader, word,
                  radix == 10  ? "is no decimal number; a hexadecimal one is X'1F' or 0x1F"
                  : radix == 8 ? "is no octal number; a decimal one ends with a point"
                               : "is no number of up to 64 bits");
}

static const Formula *read_fraction(Reader *reader, Span word, size_t point) {
    double digits = 0;
    double scale = 1;
    bool good = true;
    Value value;
    for (size_t i = 0; i < word.length; i++) {
        good &= i == point || ascii_is_digit(word.text[i]);
        digits = i == point ? digits : digits * 10 + (word.text[i] - '0');
        scale *= i > point ? 10 : 1;
    }
    return good && word.length <= LONGEST_FRACTION && values_of_real(digits / scale, 64, &value)
               ? node(reader, (Formula){.value = value})
               : refuse(reader, word, "is no floating-point number, such as 0.25");
}

/* As the machine's assembler has them; but an address may be written as it is shown. */
static const Formula *read_number(Reader *reader, Span word) {
    const Architecture architecture = reader->target->machine->type->architecture;
    if (span_equals_any_case(span_slice(word, 0, 2), "0x")) {
        return read_digits(reader, word, span_slice(word, 2, SIZE_MAX), 16);
    }
    if (word.text[word.length - 1] == '.') {
        return read_digits(reader, word, span_slice(word, 0, word.length - 1), 10);
    }
    const char *point = memchr(word.text, '.', word.length);
    if (point != NULL && reader->target->machine->type->word_bits == 8) {
        return read_fraction(reader, word, (size_t)(point - word.text));
    }
    const ArchitectureInfo *info = architecture_info(architecture);
    const bool is_address = word.text[0] == '0' && word.length == info->address_digits;
    return read_digits(reader, word, word, info->radix == 8 || is_address ? info->radix : 10);
}

static const Formula *read_characters(Reader *reader, Span whole, Span text) {
    const Machine *machine = reader->target->machine;
    const CharacterCode code =
        machine->type->follows ? CHARACTERS_EBCDIC : machine->type->characters;
    Buffer coded = buffer_make(reader->arena);
    uint64_t number = 0;
    if (text.length == 0 || !latin1_is_narrow(text)) {
        return refuse(reader, whole, "is not one or more of the machine's characters");
    }
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t c = (uint8_t)text.text[i];
        buffer_append_byte(&coded, code == CHARACTERS_EBCDIC
                                       ? machine->room->code_page->from_latin1[c]
                                   : code == CHARACTERS_TELETYPE ? c | TELETYPE_BIT
                                                                 : c);
        number = number << 8 | coded.data[i];
    }
    return node(reader, (Formula){OPERATION_TEXT,
                                  {VALUE_SIGNED, .number = (int64_t)number},
                                  .text = buffer_span(&coded)});
}

/* X'1F', H'1F', O'17', B'101', D'15', C'A' and 'A'. */
static const Formula *read_quoted(Reader *reader, Span letter) {
    static const uint32_t radixes['Z' + 1] = {
        ['X'] = 16, ['H'] = 16, ['O'] = 8, ['B'] = 2, ['D'] = 10};
    const char *end = memchr(reader->rest.text + 1, '\'', reader->rest.length - 1);
    const char kind = ascii_upper(letter.length == 0 ? 'C' : letter.text[0]);
    if (end == NULL) {
        return refuse(reader, (Span){0}, "the closing quote is missing");
    }
    const Span quoted = take(reader, (size_t)(end - reader->rest.text) + 1);
    const Span whole = span_through(letter, quoted);
    const Span inside = span_slice(quoted, 1, quoted.length - 2);
    if (letter.length > 1 || (kind != 'C' && (kind > 'Z' || radixes[(uint8_t)kind] == 0))) {
        return refuse(reader, letter, "is no kind of constant; those are X, H, O, B, D and C");
    }
    return kind == 'C' ? read_characters(reader, whole, inside)
                       : read_digits(reader, whole, inside, radixes[(uint8_t)kind]);
}

static const Formula *storage_at(const Reader *reader, const Formula *address, const Datum *label) {
    const Machine *machine = reader->target->machine;
    const Value shape = label == NULL
                            ? (Value){VALUE_SIGNED, .cell.words = values_usual_words(machine)}
                            : (Value){label->type, .cell.words = label->words};
    return node(reader, (Formula){OPERATION_STORAGE, shape, .left = address});
}

static const Formula *sum(const Reader *reader, const Formula *left, const Formula *right) {
    return node(reader, (Formula){OPERATION_ADD, .left = left, .right = right});
}

/* On a machine with base registers a plain number is one of them, as in its assembler. */
static const Formula *read_index(Reader *reader) {
    const Machine *machine = reader->target->machine;
    const Span start = span_trim(reader->rest);
    const Formula *index = read_operation(reader, 0);
    const int64_t number = index->value.number;
    if (machine->type->word_bits != 8 || index->operation != OPERATION_VALUE ||
        index->value.has_cell || number == 0) {
        return index;
    }
    return number < 0 || number >= GENERAL_REGISTERS
               ? refuse(reader, span_slice(start, 0, start.length - reader->rest.length),
                        "is no register; for an offset, write [TABLE+16]")
               : node(reader, (Formula){.value = values_of_register(machine, (size_t)number)});
}

/* (B), (X,B) or (,B), behind a displacement. */
static const Formula *read_based(Reader *reader, const Formula *address, const Datum *label) {
    const bool addressing = reader->addressing;
    reader->addressing = false;
    address = sees(reader, ",") ? address : sum(reader, address, read_index(reader));
    address = accept(reader, ",") ? sum(reader, address, read_index(reader)) : address;
    expect(reader, ")");
    reader->addressing = addressing;
    return addressing ? address : storage_at(reader, address, label);
}

/* Where a word is too short for an address, its sign would spoil one. */
static const Formula *read_register(const Reader *reader, size_t index) {
    Value value = values_of_register(reader->target->machine, index);
    value.type = reader->addressing && value.type == VALUE_SIGNED ? VALUE_UNSIGNED : value.type;
    return node(reader, (Formula){.value = value});
}

static const Formula *refuse_name(Reader *reader, Span name) {
    const Machine *machine = reader->target->machine;
    Datum field;
    if (datum_find_dummy(reader->target, name, &field)) {
        return refuse(reader, name,
                      arena_printf(reader->arena,
                                   "is in a DSECT, whose symbols no file keeps; write its "
                                   "displacement and its register, such as 4(R5) as %s %u",
                                   values_type_name(field.type), field.words));
    }
    return refuse(
        reader, name,
        arena_printf(reader->arena, "is neither a register nor a symbol of %s", machine->name));
}

/* L'NAME, from its quote. */
static const Formula *read_length(Reader *reader) {
    accept(reader, "'");
    const Span name = take_word(reader);
    Datum label;
    if (name.length == 0 || !datum_find(reader->target, name, &label)) {
        return name.length == 0 ? refuse(reader, (Span){0}, "a label is missing behind L'")
                                : refuse_name(reader, name);
    }
    return label.is_sized && !label.is_cut
               ? constant(reader, VALUE_SIGNED, label.words)
               : refuse(reader, name, "is no label of data with a length of up to 256");
}

/* Where an address is wanted, a label goes before a register. */
static const Formula *read_name(Reader *reader, Span name) {
    const bool located = reader->addressing || reader->locating;
    NamedRegister which;
    Datum label;
    const bool known = datum_find(reader->target, name, &label);
    reader->locating = false;
    if (names_find_register(reader->target->machine, name, &which) &&
        !(known && label.is_address && located)) {
        return read_register(reader, which.index);
    }
    if (!known) {
        return refuse_name(reader, name);
    }
    const Formula *value =
        constant(reader, label.is_address ? VALUE_ADDRESS : VALUE_SIGNED, label.value);
    if (reader->addressing && label.is_address && !reader->has_label) {
        reader->has_label = true;
        reader->label = label;
    }
    if (accept(reader, "(")) {
        return read_based(reader, value, &label);
    }
    if (!label.is_address || label.is_code || label.is_mark || reader->addressing) {
        return value;
    }
    Formula table = *storage_at(reader, value, &label);
    table.value.count = label.count;
    return node(reader, table);
}

static const Formula *read_brackets(Reader *reader) {
    Reader inner = *reader;
    inner.addressing = true;
    inner.has_label = false;
    const Formula *address = read_operation(&inner, 0);
    expect(&inner, "]");
    reader->rest = inner.rest;
    reader->problem = inner.problem;
    return storage_at(reader, address, inner.has_label ? &inner.label : NULL);
}

static bool read_type(Reader *reader, Value *shape) {
    const Span name = take_word(reader);
    Buffer list = buffer_make(reader->arena);
    for (shape->type = 0; shape->type < VALUE_TYPE_COUNT; shape->type++) {
        if (span_equals_any_case(name, values_type_name(shape->type))) {
            return true;
        }
        buffer_printf(&list, "%s%s", list.size == 0 ? "the forms are " : ", ",
                      values_type_name(shape->type));
    }
    refuse(reader, (Span){0}, buffer_text(&list));
    return false;
}

static const Formula *read_with_form(Reader *reader) {
    const Formula *inner = read_operation(reader, 0);
    const Span before = reader->rest;
    Value shape = {0};
    uint64_t words = 0;
    if (!span_equals_any_case(take_word(reader), "as")) {
        reader->rest = before;
        return inner;
    }
    if (!read_type(reader, &shape)) {
        return inner;
    }
    const Span length = take_word(reader);
    if (length.length > 0 && (!span_to_number(length, 10, LONGEST_VALUE, &words) || words == 0)) {
        return refuse(reader, length, "is no length from 1 to 256");
    }
    shape.cell.words = (uint32_t)words;
    return node(reader, (Formula){OPERATION_FORM, shape, .left = inner});
}

static const Formula *read_primary(Reader *reader) {
    if (accept(reader, "[")) {
        return read_brackets(reader);
    }
    if (accept(reader, "(")) {
        const Formula *inner = read_with_form(reader);
        expect(reader, ")");
        return inner;
    }
    const Span word = take_word(reader);
    const bool quoted = reader->rest.length > 0 && reader->rest.text[0] == '\'';
    if (word.length == 0 && !quoted) {
        return refuse(reader, reader->rest,
                      reader->rest.length == 0 ? "a value is missing" : "is no value");
    }
    if (!quoted && !ascii_is_digit(word.text[0])) {
        return read_name(reader, word);
    }
    if (quoted && span_equals_any_case(word, "L")) {
        return read_length(reader);
    }
    const Formula *number = quoted ? read_quoted(reader, word) : read_number(reader, word);
    return accept(reader, "(") ? read_based(reader, number, NULL) : number;
}

static const Formula *read_unary(Reader *reader) {
    static const Operator prefixes[] = {
        {"-", 0, OPERATION_NEGATE}, {"~", 0, OPERATION_INVERT}, {"!", 0, OPERATION_NOT}};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (accept(reader, prefixes[i].sign)) {
            return node(reader, (Formula){prefixes[i].operation, .left = read_unary(reader)});
        }
    }
    if (accept(reader, "*")) {
        return storage_at(reader, read_unary(reader), NULL);
    }
    if (!accept(reader, "&")) {
        return read_primary(reader);
    }
    reader->locating = formula_word_length(reader->rest) > 0;
    const Formula *inner = read_unary(reader);
    reader->locating = false;
    return inner->operation == OPERATION_STORAGE
               ? node(reader, (Formula){OPERATION_ADDRESS_OF, .left = inner})
           : inner->value.type == VALUE_ADDRESS && !inner->value.has_cell
               ? inner
               : refuse(reader, (Span){0}, "only storage has an address");
}

static const Formula *read_operation(Reader *reader, uint32_t least) {
    const Formula *left = read_unary(reader);
    for (;;) {
        size_t i = 0;
        while (i < COUNT_OF(operators) && !sees(reader, operators[i].sign)) {
            i++;
        }
        if (i == COUNT_OF(operators) || operators[i].precedence < least) {
            return left;
        }
        accept(reader, operators[i].sign);
        const Formula *right = read_operation(reader, operators[i].precedence + 1);
        left = node(reader, (Formula){operators[i].operation, .left = left, .right = right});
    }
}

const Formula *formula_read(Arena *arena, const Target *target, Span text, const char **problem) {
    Buffer narrow = buffer_make(arena);
    if (text.length > LONGEST_EXPRESSION || !latin1_from_utf8(&narrow, text)) {
        *problem = "an expression is text of at most 500 characters";
        return NULL;
    }
    Reader reader = {.arena = arena, .target = target, .rest = buffer_span(&narrow)};
    const Formula *expression = read_with_form(&reader);
    if (span_trim(reader.rest).length > 0) {
        refuse(&reader, span_trim(reader.rest),
               sees(&reader, "=") ? "is left over; to compare, write ==" : "is left over");
    }
    *problem = reader.problem;
    return reader.problem == NULL ? expression : NULL;
}

const char *formula_evaluate(Arena *arena, const Target *target, Span text, Value *value) {
    const char *problem = NULL;
    const Formula *expression = formula_read(arena, target, text, &problem);
    return expression == NULL ? problem : formula_value(expression, target->machine, value);
}
