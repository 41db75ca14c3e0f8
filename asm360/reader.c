#include "asm360/reader.h"

#include <string.h>

#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"

enum {
    LINE_MASK = (1 << 30) - 1, /* a source has far fewer */
};

void reader_set_columns(Reader *reader, Columns columns) {
    Details *usual = ARENA_NEW(reader->arena, Details);
    *usual = (Details){.usual = usual,
                       .file = reader->source->name,
                       .end_column = columns.end,
                       .from_cards = reader->source->exact};
    reader->usual = usual;
    reader->columns = columns;
}

Reader reader_make(Arena *arena, const CodePage *code_page, const Source *source, size_t first,
                   size_t end) {
    Reader reader = {.arena = arena,
                     .code_page = code_page,
                     .source = source,
                     .next_line = first,
                     .end_line = end,
                     .joined = buffer_make(arena)};
    reader_set_columns(&reader, (Columns){1, STATEMENT_END_COLUMN, STATEMENT_CONTINUE_COLUMN});
    return reader;
}

static Span columns_of(const Reader *reader, Span text) {
    if (!reader->source->tabs) {
        return text;
    }
    const SourceLine line = source_expand_tabs(
        reader->arena, (SourceLine){.text = text.text, .length = (uint32_t)text.length});
    return source_line_span(&line);
}

/* In text, padding before and after a line takes no column. */
static Span without_padding(Span line) {
    while (line.length > 0 && statement_is_padding(line.text[0])) {
        line = span_slice(line, 1, SIZE_MAX);
    }
    while (line.length > 0 && statement_is_padding(line.text[line.length - 1])) {
        line.length--;
    }
    return line;
}

static bool next_is_raw(const Reader *reader) {
    return reader->next_line < reader->end_line &&
           reader->source->lines.items[reader->next_line].raw != NULL;
}

static Span copy_raw(const Reader *reader, Span line) {
    const Span raw = reader->source->exact ? line : without_padding(line);
    return (Span){arena_copy(reader->arena, raw.text, raw.length), raw.length};
}

/* Empty past the end. A NUL follows it. */
static ALWAYS_INLINE Span peek(const Reader *reader) {
    if (reader->next_line == reader->end_line) {
        return span_of("");
    }
    const SourceLine *line = &reader->source->lines.items[reader->next_line];
    return columns_of(reader,
                      line->raw == NULL ? source_line_span(line) : copy_raw(reader, *line->raw));
}

static bool is_blank(const Reader *reader, char c) {
    return c == ' ' || c == '\0' || (!reader->source->exact && statement_is_padding(c));
}

/* Of what follows so many columns. */
static size_t offset_after(const Reader *reader, Span image, size_t columns) {
    return UNLIKELY(reader->source->wide) ? latin1_offset(image, columns) : columns;
}

static ALWAYS_INLINE bool is_marked(const Reader *reader, Span image) {
    const size_t mark = offset_after(reader, image, reader->columns.end);
    return reader->columns.resume != 0 && image.length > mark &&
           !is_blank(reader, image.text[mark]);
}

static ALWAYS_INLINE Span columns_from(const Reader *reader, Span image, uint32_t first) {
    const size_t start = offset_after(reader, image, first - 1);
    return span_slice(image, start, offset_after(reader, image, reader->columns.end) - start);
}

/* A blank card does too if it is marked in its turn, or is the end of a list of operands. */
static bool can_continue(const Reader *reader, Span image, bool in_operands) {
    const char *resume = image.text + offset_after(reader, image, reader->columns.resume - 1);
    Span rest = columns_from(reader, image, reader->columns.begin);
    while (rest.length > 0 && rest.text < resume && is_blank(reader, rest.text[0])) {
        rest = span_slice(rest, 1, SIZE_MAX);
    }
    rest = span_trim(rest);
    if (rest.length > 0) {
        return rest.text >= resume;
    }
    return is_marked(reader, image) ||
           (in_operands && reader->next_line < reader->end_line && reader->joined.size > 0 &&
            reader->joined.data[reader->joined.size - 1] == ',');
}

/* A deliberate mark comes before a sequence number, or else stands apart at the end of the line. */
static bool mark_seems_stray(Span image, size_t end_column) {
    const size_t length = latin1_columns(span_trim_end(image));
    uint64_t number = 0;
    if (length == CARD_COLUMNS &&
        span_to_number(latin1_slice(image, CARD_COLUMNS - 3, 3), 10, UINT16_MAX, &number)) {
        return false;
    }
    return !span_equals(latin1_slice(image, end_column - 1, 1), " ") ||
           (length != end_column + 1 && length != CARD_COLUMNS);
}

static size_t operands_end(const Statement *statement) {
    return (size_t)statement->operands.start + statement->operands.length;
}

/* To these a lone comma means no operand. To a macro it is an empty one, which more may follow. */
static bool has_no_operand(const Statement *statement) {
    static const char *const operations[] = {"START", "CSECT", "DSECT", "COM",   "ORG",
                                             "LTORG", "END",   "DROP",  "SPACE", "EJECT",
                                             "ISEQ",  "OPSYN", "PRINT"};
    for (size_t i = 0; statement->operands.length == 1 && i < COUNT_OF(operations); i++) {
        if (span_equals(statement_field(statement, statement->operation), operations[i])) {
            return true;
        }
    }
    return statement->operands.length == 0;
}

/* Operands go on if they fill the card, or stop after a comma. Else only the remark does. */
static bool drop_remark(Reader *reader, const Statement *statement) {
    const size_t end = operands_end(statement);
    if (!has_no_operand(statement) && statement->text[end - 1] == ',') {
        reader->joined.size = end;
    }
    return end == reader->joined.size;
}

/* A box of asterisks often reaches column 72, and loses nothing by it. */
static Flaw unanswered_mark(const Statement *statement, bool in_operands, Span next) {
    if (in_operands) {
        return FLAW_OPERAND_CUT;
    }
    return statement->operation.length == 0 && next.text[0] == '*' ? FLAW_NONE : FLAW_REMARK_STRAYS;
}

static void split(const Reader *reader, Statement *statement, Span text) {
    statement->details = reader->usual;
    statement_split(statement, reader->arena, reader->synonyms, text);
}

static void join(Reader *reader, Statement *statement, Span columns, bool raw) {
    Buffer *joined = &reader->joined;
    buffer_append(joined, columns.text, columns.length);
    if (raw && joined->size > 0) {
        statement_clear_padding((char *)joined->data, joined->size, reader->source->exact);
    }
    split(reader, statement, buffer_span(joined));
}

/* Chains them to `last`, which is the first card and has this image. */
static Flaw read_continuations(Reader *reader, Statement *statement, Card *last, Span image,
                               bool raw) {
    Buffer *joined = &reader->joined;
    Flaw flaw = FLAW_NONE;
    joined->size = 0;
    join(reader, statement, columns_from(reader, image, reader->columns.begin), raw);
    for (size_t count = 0; is_marked(reader, image); count++) {
        const Span next = peek(reader);
        const bool in_operands = drop_remark(reader, statement);
        if (!can_continue(reader, next, in_operands)) {
            flaw = unanswered_mark(statement, in_operands, next);
            break;
        }
        raw = next_is_raw(reader);
        last->next = ARENA_NEW(reader->arena, Card);
        last = last->next;
        *last = (Card){statement_image(reader->arena, next), NULL, (uint32_t)++reader->next_line,
                       (uint16_t)joined->size, (uint8_t)(reader->columns.resume - 1)};
        if (count < STATEMENT_CONTINUATION_LIMIT) {
            join(reader, statement, columns_from(reader, next, reader->columns.resume), raw);
        } else {
            flaw = FLAW_TOO_MANY_CARDS;
        }
        image = next;
    }
    const Span text = buffer_span(joined);
    split(reader, statement,
          (Span){arena_copy(reader->arena, text.text, text.length), text.length});
    return flaw;
}

/* The first card whose mark looks like stray text, and has made a remark of the next card. */
static const Card *swallowing_card(const Statement *statement, const Card *first) {
    for (const Card *card = first; card->next != NULL; card = card->next) {
        if (card->next->start >= operands_end(statement) &&
            mark_seems_stray(span_of(card->image), statement->details->end_column)) {
            return card;
        }
    }
    return NULL;
}

/* For a statement that is not simply the start of one line. */
static NEVER_INLINE void read_with_details(Reader *reader, Statement *statement, Span image,
                                           bool raw) {
    Card first = {.image = raw ? statement_image(reader->arena, image) : image.text};
    Flaw flaw = FLAW_NONE;
    if (raw || is_marked(reader, image)) {
        flaw = read_continuations(reader, statement, &first, image, raw);
    } else {
        split(reader, statement, columns_from(reader, image, reader->columns.begin));
    }
    if (flaw == FLAW_NONE && swallowing_card(statement, &first) != NULL) {
        flaw = FLAW_CARD_SWALLOWED;
    }
    Details *details = statement_amend(statement, reader->arena);
    details->image = first.image;
    details->continuation = first.next;
    details->column = (uint8_t)(reader->columns.begin - 1);
    details->flaw = (uint8_t)flaw;
}

static uint8_t collated(const CodePage *page, const char *image, size_t column) {
    const Span character = latin1_slice(span_of(image), column - 1, 1);
    return page->from_latin1[(uint8_t)(character.length > 0 ? character.text[0] : ' ')];
}

static NEVER_INLINE bool is_in_sequence(const CodePage *page, SequenceCheck *check,
                                        const Statement *statement) {
    const Card first = statement_card(statement);
    bool good = true;
    for (const Card *card = &first; card != NULL; card = card->next) {
        int order = check->previous == NULL;
        for (size_t column = check->first; order == 0 && column <= check->last; column++) {
            order = collated(page, card->image, column) - collated(page, check->previous, column);
        }
        good &= order > 0;
        check->previous = card->image;
    }
    return good;
}

void reader_next(Reader *reader, Statement *statement) {
    const Span image = peek(reader);
    const bool raw = next_is_raw(reader);
    *statement = (Statement){.line = ++reader->next_line & LINE_MASK};
    if (raw || is_marked(reader, image) || reader->columns.begin > 1) {
        read_with_details(reader, statement, image, raw);
    } else {
        split(reader, statement, columns_from(reader, image, 1));
    }
    if (reader->sequence.first != 0 &&
        !is_in_sequence(reader->code_page, &reader->sequence, statement) &&
        statement->details->flaw == FLAW_NONE) {
        statement_amend(statement, reader->arena)->flaw = FLAW_OUT_OF_SEQUENCE;
    }
}

bool reader_take_card(Reader *reader, Statement *statement) {
    if (reader->next_line == reader->end_line) {
        return false;
    }
    const SourceLine *line = &reader->source->lines.items[reader->next_line];
    const Span card = columns_of(reader, line->raw != NULL ? *line->raw : source_line_span(line));
    const uint16_t start = statement->operands.start;
    Buffer text = buffer_make(reader->arena);
    buffer_append(&text, statement->text, start);
    buffer_append(&text, card.text,
                  MINIMUM(span_trim_end(card).length, (size_t)UINT16_MAX - start));
    Details *details = statement_amend(statement, reader->arena);
    details->image = statement_card(statement).image;
    details->written = NULL;
    statement->text = (const char *)text.data;
    statement->operands.length = (uint16_t)(text.size - start);
    details->continuation = ARENA_NEW(reader->arena, Card);
    *details->continuation =
        (Card){statement_image(reader->arena, card), NULL, (uint32_t)++reader->next_line, start, 0};
    details->flaw = FLAW_NONE;
    return true;
}

const char *reader_explain_flaw(const Statement *statement, Arena *arena, Place *place) {
    const uint32_t end = statement->details->end_column;
    const Flaw flaw = statement->details->flaw;
    const Card first = statement_card(statement);
    const Card *card = flaw == FLAW_CARD_SWALLOWED ? swallowing_card(statement, &first) : &first;
    while (flaw <= FLAW_REMARK_STRAYS && card->next != NULL) {
        card = card->next;
    }
    *place = (Place){.file = statement->details->file, .text = card->image, .number = card->line};
    if (flaw != FLAW_OUT_OF_SEQUENCE) {
        *place = place_columns(*place, latin1_offset(span_of(card->image), end), 1);
    }
    switch (flaw) {
    case FLAW_OPERAND_CUT:
        return arena_printf(arena,
                            "column %u marks a continuation, but the next line does not start in "
                            "%s; end the statement by column %u, or continue it there",
                            end + 1, end == STATEMENT_END_COLUMN ? "column 16" : "ICTL's column",
                            end);
    case FLAW_REMARK_STRAYS:
        return arena_printf(arena,
                            "the remark runs into column %u, which marks a continuation; the next "
                            "line is assembled all the same",
                            end + 1);
    case FLAW_CARD_SWALLOWED:
        return arena_printf(arena,
                            "the text in column %u marks a continuation, so the next line is only "
                            "a remark; end this one by column %u if that is not meant",
                            end + 1, end);
    case FLAW_TOO_MANY_CARDS:
        return arena_printf(arena, "the statement has more than %d continuation cards; divide it",
                            STATEMENT_CONTINUATION_LIMIT);
    default:
        return "the sequence number is not higher than that of the card before";
    }
}
