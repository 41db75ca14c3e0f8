#include "lib/text/source.h"

#include <string.h>

#include "lib/text/charset.h"
#include "lib/text/decoding.h"
#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"

enum {
    TAB_WIDTH = 8,
    RUBOUT = 0x7F,
    LINE_LIMIT = 4 * 1000 * 1000,
    PADDED_LENGTH = 1000, /* blanks past this, at a line's end, mean nothing in any language */
    SEQUENCE_WIDTH = 8,
    SEQUENCE_DIGITS = 3, /* at least; a deck's name may come before them */
};

static const Span *keep_raw(Arena *arena, Span line) {
    Span *raw = ARENA_NEW(arena, Span);
    *raw = (Span){arena_copy(arena, line.text, line.length), line.length};
    return raw;
}

static void add_card(Source *source, Arena *arena, Span card) {
    char *text = arena_copy(arena, card.text, card.length);
    SourceLine line = {.text = text, .length = (uint32_t)card.length};
    for (char *nul; (nul = memchr(text, '\0', card.length)) != NULL; *nul = ' ') {
        line.raw = line.raw == NULL ? keep_raw(arena, card) : line.raw;
    }
    VECTOR_PUSH(arena, &source->lines, line);
}

static void split_cards(Source *source, Arena *arena, Span text) {
    VECTOR_RESERVE(arena, &source->lines, text.length / CARD_COLUMNS + 1);
    for (size_t start = 0; start < text.length; start += CARD_COLUMNS) {
        add_card(source, arena, span_slice(text, start, CARD_COLUMNS));
    }
}

/* The last may be cut short, or be only a ^Z. */
static void split_text_cards(Source *source, Arena *arena, const Input *input, size_t step) {
    const Span bytes = {(const char *)input->data, input->size};
    Buffer text = buffer_make(arena);
    for (size_t start = 0; start < bytes.length; start += step) {
        Span card = span_slice(bytes, start, CARD_COLUMNS);
        while (start + step > bytes.length && card.length > 0 &&
               latin1_is_control((uint8_t)card.text[card.length - 1])) {
            card.length--;
        }
        text.size = 0;
        buffer_append(&text, card.text, latin1_ascii_prefix(card));
        for (size_t i = text.size; i < card.length; i++) {
            const uint8_t byte = (uint8_t)card.text[i];
            latin1_append(&text, charset_is_of_bytes(input->charset)
                                     ? charset_character(input->charset, byte)
                                     : byte);
        }
        source->wide |= text.size > card.length;
        if (text.size > 0) {
            add_card(source, arena, buffer_span(&text));
        }
    }
    source->exact = !source->wide;
}

/* Where the next line starts, after the CR at `position`. Tapes end lines with CR CR LF too, and
 * pad between the two. */
static size_t after_carriage_return(const char *text, size_t position, size_t size) {
    size_t next = position + 1;
    while (next < size && next < position + 4 &&
           (text[next] == '\r' || text[next] == '\0' || text[next] == RUBOUT)) {
        next++;
    }
    return next < size && text[next] == '\n' ? next + 1 : position + 1;
}

static size_t line_length(const char *text, size_t size) {
    size_t length = 0;
    while (length < size && text[length] != '\n' && text[length] != '\r') {
        length++;
    }
    return length;
}

/* Only an estimate, as a line may end otherwise. */
static size_t count_lines(const char *text, size_t size) {
    enum {
        BLOCK = 128, /* a loop of fixed length, which compilers do many bytes at a time */
    };
    size_t count = size % BLOCK + 1;
    for (size_t at = 0; at + BLOCK <= size; at += BLOCK) {
        uint8_t in_block = 0;
        for (size_t i = 0; i < BLOCK; i++) {
            in_block = (uint8_t)(in_block + (text[at + i] == '\n'));
        }
        count += in_block;
    }
    return count;
}

/* On a paper tape the codes that are dropped are only padding. Works in place: a line is never
 * longer than what it came from. text[size] is writable. */
static void split_lines(Source *source, Arena *arena, char *text, size_t size, bool tape) {
    source->tabs = memchr(text, '\t', size) != NULL;
    text[size] = '\0';
    VECTOR_RESERVE(arena, &source->lines, MINIMUM(count_lines(text, size), LINE_LIMIT + 1));
    for (size_t position = 0; position < size && source->lines.count <= LINE_LIMIT;) {
        char *start = text + position;
        SourceLine line = {.text = start, .length = (uint32_t)strcspn(start, "\n\r\f\v\177")};
        position += line.length;
        const size_t rest = line_length(text + position, size - position);
        if (rest > 0 && !tape) {
            line.raw = keep_raw(arena, (Span){start, line.length + rest});
        }
        for (; position < size && text[position] != '\n' && text[position] != '\r'; position++) {
            const char c = text[position];
            line.new_page |= c == '\f';
            if (c != '\0' && c != '\f' && c != '\v' && c != RUBOUT) {
                start[line.length++] = c;
            }
        }
        const bool carriage_return = position < size && text[position] == '\r';
        position = carriage_return ? after_carriage_return(text, position, size) : position + 1;
        while (line.length > PADDED_LENGTH && ascii_is_blank(start[line.length - 1])) {
            line.length--;
        }
        start[line.length] = '\0';
        VECTOR_PUSH(arena, &source->lines, line);
    }
}

static bool is_blank(const Source *source) {
    for (size_t i = 0; i < source->lines.count; i++) {
        if (span_trim_end(source_line_span(&source->lines.items[i])).length > 0) {
            return false;
        }
    }
    return true;
}

static void doubt_byte(Diagnostics *diag, const Input *input, const uint8_t *byte) {
    size_t line = 1;
    for (const uint8_t *at = input->data; at < byte; at++) {
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    diag_warning(diag, place_in_file(input->path, PLACE_LINE, line),
                 input->charset == CHARSET_UTF8
                     ? "byte %02X is not UTF-8; is --encoding right?"
                     : "byte %02X is read as a control code of Latin-1; give --encoding latin1 if "
                       "that is meant, or else cp850, cp437 or mac-roman",
                 *byte);
}

static void split_text(Source *source, Buffer *text, Encoding encoding) {
    source->wide = !source->cards && text->size > 0 &&
                   !latin1_is_narrow((Span){(const char *)text->data, text->size});
    if (source->cards) {
        split_cards(source, text->arena, buffer_span(text));
    } else {
        split_lines(source, text->arena, (char *)buffer_extend(text, 0) - text->size, text->size,
                    encoding == ENCODING_PAPER_TAPE);
    }
}

static bool decode(Source *source, Arena *arena, Diagnostics *diag, const CodePage *page,
                   const Input *input, Accents accents) {
    const Place place = place_of_file(input->path);
    const Encoding encoding = encoding_detect(input, page);
    const bool cards = encoding == ENCODING_EBCDIC;
    *source = (Source){.name = place.file, .cards = cards, .exact = cards};
    if (encoding == ENCODING_BINARY) {
        return diag_fail(diag, place, "this is a binary file, where text is needed");
    }
    const size_t card_size = encoding_text_card_size(input);
    if (card_size != 0) {
        split_text_cards(source, arena, input, card_size);
    } else {
        Buffer text = buffer_make(arena);
        const uint8_t *doubt = decoding_append(&text, input, encoding, page, accents);
        if (doubt != NULL) {
            doubt_byte(diag, input, doubt);
        }
        split_text(source, &text, encoding);
    }
    if (source->lines.count > LINE_LIMIT) {
        return diag_fail(diag, place, "the file has more than the limit of %d lines", LINE_LIMIT);
    }
    if (cards && input->size % CARD_COLUMNS != 0) {
        diag_warning(diag, place_in_file(input->path, PLACE_CARD, source->lines.count),
                     "the last card has only %zu of its 80 columns", input->size % CARD_COLUMNS);
    }
    return !is_blank(source) || diag_fail(diag, place, "the file is empty but for blank lines");
}

bool source_decode(Source *source, Arena *arena, Diagnostics *diag, const CodePage *page,
                   const Input *input) {
    return decode(source, arena, diag, page, input, ACCENTS_COMPOSED);
}

bool source_decode_as_written(Source *source, const Job *job, const Input *input) {
    return decode(source, job->arena, job->diag, job->code_page, input, ACCENTS_AS_WRITTEN);
}

bool source_read_in_page(Source *source, Arena *arena, Diagnostics *diag, const FileTable *files,
                         const CodePage *page, const char *path) {
    Input input;
    return input_read(&input, arena, diag, files, path) &&
           source_decode(source, arena, diag, page, &input);
}

/* Takes what comes before the next tab, and the tab. Gives the blanks that this stands for. */
static size_t take_to_tab(Span *rest, Span *before, size_t *column) {
    const char *tab = memchr(rest->text, '\t', rest->length);
    *before = span_slice(*rest, 0, tab == NULL ? SIZE_MAX : (size_t)(tab - rest->text));
    *rest = span_slice(*rest, before->length + 1, SIZE_MAX);
    *column += latin1_columns(*before);
    const size_t blanks = tab == NULL ? 0 : TAB_WIDTH - *column % TAB_WIDTH;
    *column += blanks;
    return blanks;
}

/* The field, or NULL. */
static const char *sequence_number(const SourceLine *line) {
    const Span text = span_trim_end(source_line_span(line));
    if (text.length <= SEQUENCE_WIDTH) {
        return NULL;
    }
    const char *field = text.text + text.length - SEQUENCE_WIDTH;
    if (strspn(field + SEQUENCE_WIDTH - SEQUENCE_DIGITS, "0123456789") != SEQUENCE_DIGITS) {
        return NULL;
    }
    size_t width = 0;
    for (Span rest = text, before; rest.length > 0;) {
        take_to_tab(&rest, &before, &width);
    }
    return width == CARD_COLUMNS ? field : NULL;
}

static bool is_numbered(const Source *source) {
    size_t rising = 0;
    size_t others = 0;
    const char *previous = NULL;
    for (size_t i = 0; i < source->lines.count && others <= source->lines.count / 10; i++) {
        const SourceLine *line = &source->lines.items[i];
        const char *field = sequence_number(line);
        const bool good =
            field != NULL && (previous == NULL || memcmp(field, previous, SEQUENCE_WIDTH) > 0);
        rising += good && ascii_is_blank(field[-1]);
        others += !good && span_trim_end(source_line_span(line)).length > 0;
        previous = field == NULL ? previous : field;
    }
    return rising >= 2 && others <= source->lines.count / 10 && rising > others;
}

void source_drop_sequence_numbers(Source *source, Arena *arena) {
    const size_t count = is_numbered(source) ? source->lines.count : 0;
    for (size_t i = 0; i < count; i++) {
        SourceLine *line = &source->lines.items[i];
        const char *field = sequence_number(line);
        if (field != NULL) {
            line->length = (uint32_t)(field - line->text);
            line->text = arena_copy(arena, line->text, line->length);
        }
    }
}

SourceLine source_expand_tabs(Arena *arena, SourceLine line) {
    if (memchr(line.text, '\t', line.length) == NULL) {
        return line;
    }
    size_t size = 0;
    size_t column = 0;
    for (Span rest = source_line_span(&line), before; rest.length > 0;) {
        const size_t blanks = take_to_tab(&rest, &before, &column);
        size += before.length + blanks;
    }
    char *text = memset(arena_allocate(arena, size + 1), ' ', size);
    char *next = text;
    column = 0;
    for (Span rest = source_line_span(&line), before; rest.length > 0;) {
        const size_t blanks = take_to_tab(&rest, &before, &column);
        memcpy(next, before.text, before.length);
        next += before.length + blanks;
    }
    return (SourceLine){text, line.raw, (uint32_t)size, line.new_page};
}
