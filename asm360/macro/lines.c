#include "asm360/macro/lines.h"

#include "asm360/reader.h"
#include "lib/text/ebcdic.h"

enum {
    COPY_DEPTH_LIMIT = 20,
    COPIED_LINE_LIMIT = 1000000,
};

typedef struct Reading {
    Expander *expander;
    Lines *lines;
    uint32_t depth;
    Copying *copying;
} Reading;

/* Up to `most` decimal operands, each a column. Returns how many, or 0 if they are malformed. */
static size_t read_columns(const Statement *statement, uint64_t *columns, size_t most) {
    OperandList list = {statement_field(statement, statement->operands), false};
    size_t count = 0;
    for (Span operand; statement_next_operand(&list, &operand); count++) {
        if (count == most || !span_to_number(operand, 10, CARD_COLUMNS, &columns[count]) ||
            columns[count] == 0) {
            return 0;
        }
    }
    return count;
}

static const char *control_format(const Reading *reading, Reader *reader,
                                  const Statement *statement) {
    uint64_t columns[] = {0, STATEMENT_END_COLUMN, 0};
    if (reading->lines->count != 1) {
        return "ICTL must be the source's first statement";
    }
    if (read_columns(statement, columns, COUNT_OF(columns)) == 0 || columns[0] > 40 ||
        columns[1] <= 40 || columns[1] < columns[0] + 5 ||
        (columns[2] != 0 &&
         (columns[2] <= columns[0] || columns[2] > 40 || columns[1] == CARD_COLUMNS))) {
        return "ICTL takes a first column of 1-40, a last of 41-80, and one for continuations, "
               "after the first and up to 40";
    }
    reader_set_columns(reader,
                       (Columns){(uint8_t)columns[0], (uint8_t)columns[1], (uint8_t)columns[2]});
    return NULL;
}

static const char *control_sequence(Reader *reader, const Statement *statement) {
    const Span operands = statement_field(statement, statement->operands);
    uint64_t columns[] = {0, 0};
    if (operands.length > 0 && !span_equals(operands, ",") &&
        (read_columns(statement, columns, COUNT_OF(columns)) != 2 || columns[1] < columns[0] ||
         (columns[0] <= reader->columns.end && columns[1] >= reader->columns.begin))) {
        return "ISEQ takes the first and the last column of a field outside the statement's, such "
               "as 73,80";
    }
    reader->sequence = (SequenceCheck){.first = (uint8_t)columns[0], .last = (uint8_t)columns[1]};
    return NULL;
}

static void read_member(const Reading *reading, const Member *member);

static const char *copy(const Reading *reading, const Line *line) {
    Expander *expander = reading->expander;
    const Span name = statement_field(line, line->operands);
    if (name.length == 0 || span_equals(name, ",")) {
        return "COPY needs the name of a member";
    }
    const Member *member = library_find(expander->library, name);
    if (member == NULL) {
        return arena_printf(expander->arena, "no library has the member %.*s; -I names a library",
                            SPAN_PRINTF(name));
    }
    expander->copied_lines += member->end - member->first + 1;
    if (reading->depth == COPY_DEPTH_LIMIT || expander->copied_lines > COPIED_LINE_LIMIT) {
        expander->copied_lines = COPIED_LINE_LIMIT;
        return "COPY goes more than 20 deep, or past a million lines; does a member copy itself?";
    }
    Copying *copying = ARENA_NEW(expander->arena, Copying);
    *copying = (Copying){reading->copying, line->details->file, line->line, 0};
    read_member(&(Reading){expander, reading->lines, reading->depth + 1, copying}, member);
    return NULL;
}

static void note_synonym(Expander *expander, const Statement *statement) {
    const Span other = statement_field(statement, statement->operands);
    const Span *earlier = table_find(&expander->synonyms, other);
    Span *meaning = ARENA_NEW(expander->arena, Span);
    *meaning = earlier != NULL ? *earlier : other;
    table_set(&expander->synonyms, statement_field(statement, statement->name), meaning);
}

/* Obeys the last line, if it is one that acts as it is read. Returns its problem, or NULL. */
static const char *obey(const Reading *reading, Reader *reader, Line *line) {
    if (line_is(line, "REPRO")) {
        line->variable = false;
        return reader_take_card(reader, line) ? NULL : "a card must follow REPRO";
    }
    if (line_is(line, "COPY")) {
        return copy(reading, line);
    }
    if (line_is(line, "ICTL")) {
        return control_format(reading, reader, line);
    }
    if (line_is(line, "OPSYN")) {
        note_synonym(reading->expander, line);
    }
    return line_is(line, "ISEQ") ? control_sequence(reader, line) : NULL;
}

static void read_member(const Reading *reading, const Member *member) {
    Arena *arena = reading->expander->arena;
    Lines *lines = reading->lines;
    Reader reader = reader_make(arena, reading->expander->code_page, member->source, member->first,
                                member->end);
    reader.usual->copying = reading->copying;
    reader.synonyms = &reading->expander->synonyms;
    while (reader.next_line < reader.end_line) {
        const size_t index = lines->count;
        VECTOR_PUSH(arena, lines, (Line){0});
        Line *line = &lines->items[index];
        reader_next(&reader, line);
        const Span *meaning =
            reader.synonyms->count == 0 ? NULL : statement_meaning(line, reader.synonyms);
        if (meaning != NULL) {
            statement_amend(line, arena)->meaning = meaning;
        }
        const char *problem = obey(reading, &reader, line);
        if (problem != NULL) {
            statement_amend(&lines->items[index], arena)->problem = problem;
        }
    }
}

void lines_read(Expander *expander, const Member *member, Lines *lines) {
    VECTOR_RESERVE(expander->arena, lines, member->end - member->first);
    read_member(&(Reading){expander, lines, 0, NULL}, member);
}

void lines_check(Expander *expander, const Line *line, bool warn) {
    if (line->details->flaw != FLAW_NONE && (warn || !lines_is_usable(line))) {
        Place place;
        const char *text = reader_explain_flaw(line, expander->arena, &place);
        expander_report(expander, lines_is_usable(line) ? SEVERITY_WARNING : SEVERITY_ERROR, place,
                        text);
    }
    if (line->details->problem != NULL) {
        expander_report(expander, SEVERITY_ERROR,
                        statement_place(line, statement_field(line, line->operands)),
                        line->details->problem);
        expander->program.incomplete |= line_is(line, "COPY");
    }
}
