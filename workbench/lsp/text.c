#include "workbench/lsp/text.h"

#include "lib/text/latin1.h"
#include "lib/text/unicode.h"

enum {
    TAB_WIDTH = 8,
    RUBOUT = 0x7F,
    LAST_SINGLE_UNIT = 0xFFFF,
    ROW_LIMIT = 4096, /* bytes; a longer row has no columns, as each is counted from its start */
    PADDING_IN_LINE_END = 3, /* between its CR and its LF, at most */
};

/* A stray byte is a character. */
static uint32_t take(Span *utf8) {
    uint32_t code = (uint8_t)utf8->text[0];
    if (code <= RUBOUT || !unicode_take(utf8, &code)) {
        *utf8 = span_slice(*utf8, 1, SIZE_MAX);
    }
    return code;
}

static uint32_t units_of(Span utf8) {
    uint32_t units = 0;
    while (utf8.length > 0) {
        units += take(&utf8) > LAST_SINGLE_UNIT ? 2 : 1;
    }
    return units;
}

size_t text_offset(Span utf8, uint32_t units) {
    Span rest = utf8;
    for (uint32_t passed = 0; passed < units && rest.length > 0;) {
        passed += take(&rest) > LAST_SINGLE_UNIT ? 2 : 1;
    }
    return utf8.length - rest.length;
}

static bool takes_column(uint32_t code) {
    return !unicode_is_accent(code) && code != UNICODE_BYTE_ORDER_MARK && code != '\0' &&
           code != '\f' && code != '\v' && code != RUBOUT;
}

static bool shows(uint32_t code) {
    return takes_column(code) && code != ' ' && code != '\t';
}

size_t text_advance(Span utf8, size_t from) {
    while (utf8.length > 0) {
        const uint32_t code = take(&utf8);
        from += code == '\t' ? TAB_WIDTH - from % TAB_WIDTH : takes_column(code);
    }
    return from;
}

/* The length of a line's end that starts with a CR, as lib/text/source.c has it. Counts the
 * editor's lines in it. */
static size_t carriage_return(Span rest, uint32_t *line) {
    size_t length = 1;
    uint32_t returns = 0;
    while (
        length < rest.length && length <= PADDING_IN_LINE_END &&
        (rest.text[length] == '\r' || rest.text[length] == '\0' || rest.text[length] == RUBOUT)) {
        returns += rest.text[length++] == '\r';
    }
    if (length == rest.length || rest.text[length] != '\n') {
        ++*line;
        return 1;
    }
    *line += 1 + returns + (rest.text[length - 1] != '\r');
    return length + 1;
}

/* Between quotes, NEL is a character of a constant. */
static Span take_row(Span *rest) {
    const Span all = *rest;
    bool quoted = false;
    while (rest->length > 0 && rest->text[0] != '\n' && rest->text[0] != '\r') {
        Span after = *rest;
        const uint32_t code = take(&after);
        if (unicode_ends_line(code) && !(quoted && code == UNICODE_NEXT_LINE)) {
            break;
        }
        quoted ^= code == '\'';
        *rest = after;
    }
    return span_slice(all, 0, all.length - rest->length);
}

void text_split(Text *text, Arena *arena, Span contents, bool only_line_feeds) {
    Row row = {0};
    text->whole = contents;
    text->sure_rows = SIZE_MAX;
    for (Span rest = contents;;) {
        row.text = take_row(&rest);
        VECTOR_PUSH(arena, &text->rows, row);
        if (rest.length == 0) {
            return;
        }
        if (rest.text[0] == '\r') {
            uint32_t lines = 0;
            const size_t length = carriage_return(rest, &lines);
            const bool fed = length > 1;
            if (!fed || lines > 1) {
                text->sure_rows = MINIMUM(text->sure_rows, text->rows.count);
            }
            row.line += only_line_feeds ? fed : lines;
            row.character = only_line_feeds && !fed ? row.character + units_of(row.text) + 1 : 0;
            rest = span_slice(rest, length, SIZE_MAX);
        } else if (take(&rest) == '\n') {
            row.line++;
            row.character = 0;
        } else {
            row.character += units_of(row.text) + 1;
        }
    }
}

/* Takes the row up to the next character that shows, and gives that; 0 at the end. */
static uint32_t next_shown(Span *row) {
    for (Span after = *row; after.length > 0; *row = after) {
        const uint32_t code = take(&after);
        if (shows(code)) {
            return code;
        }
    }
    return 0;
}

/* Takes what the row has of the assembler's text. Fails if they differ. */
static bool take_same(Span *row, Span seen) {
    while (seen.length > 0) {
        const uint32_t wanted = latin1_take(&seen);
        if (!shows(wanted)) {
            continue;
        }
        const uint32_t code = next_shown(row);
        if (code == 0 || (wanted <= RUBOUT && code != wanted)) {
            return false;
        }
        take(row);
        for (Span after = *row; after.length > 0 && unicode_is_accent(take(&after));) {
            *row = after;
        }
    }
    return true;
}

static bool is_in_word(Span row, size_t at) {
    return at < row.length && ascii_digit_value(row.text[at]) < 36;
}

static Span find_word(Span row, Span word) {
    for (size_t at = 0; word.length > 0 && at + word.length <= row.length; at++) {
        if (memcmp(row.text + at, word.text, word.length) == 0 && !is_in_word(row, at - 1) &&
            !is_in_word(row, at + word.length)) {
            return span_slice(row, at, word.length);
        }
    }
    return span_trim(row);
}

static Span find_part(Span row, Place place) {
    const Span seen = span_of(place.text);
    const Span before = span_slice(seen, 0, place.column - 1);
    const Span part = span_slice(seen, place.column - 1, place.width);
    Span rest = row;
    if (!take_same(&rest, before)) {
        return find_word(row, part);
    }
    if (span_trim(part).length > 0) {
        next_shown(&rest);
    }
    const Span start = rest;
    return take_same(&rest, part) ? span_slice(start, 0, start.length - rest.length)
                                  : find_word(row, part);
}

Stretch text_locate(const Text *text, Place place) {
    const size_t index = MINIMUM(MAXIMUM(place.number, 1), text->rows.count) - 1;
    const Span row = text->rows.items[index].text;
    if (row.length > ROW_LIMIT) {
        return (Stretch){text, index, 0, 0};
    }
    const Span part =
        place.text == NULL || place.column == 0 ? span_trim(row) : find_part(row, place);
    const size_t start = (size_t)(part.text - row.text);
    return (Stretch){text, index, start, start + part.length};
}

bool text_find_position(const Text *text, const json_t *position, Stretch *stretch) {
    const json_t *line = json_object_get(position, "line");
    const json_t *character = json_object_get(position, "character");
    const json_int_t wanted = json_integer_value(character);
    if (!json_is_integer(line) || !json_is_integer(character) || json_integer_value(line) < 0 ||
        wanted < 0) {
        return false;
    }
    const Row *row = &VECTOR_LAST(&text->rows);
    while (row->line > json_integer_value(line) ||
           (row->line == json_integer_value(line) && row->character > wanted)) {
        row--;
    }
    const size_t offset =
        row->line < json_integer_value(line)
            ? row->text.length
            : text_offset(row->text, (uint32_t)MINIMUM(wanted - row->character, INT32_MAX));
    *stretch = (Stretch){text, (size_t)(row - text->rows.items), offset, offset};
    return true;
}

int stretch_compare(const void *first, const void *second) {
    const Stretch *a = first;
    const Stretch *b = second;
    if (a->text != b->text) {
        return strcmp(a->text->path, b->text->path);
    }
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->start > b->start) - (a->start < b->start);
}

static json_t *position_of(Stretch stretch, size_t offset) {
    const Row *row = &stretch.text->rows.items[stretch.row];
    return json_pack("{sIsI}", "line", (json_int_t)row->line, "character",
                     (json_int_t)row->character + units_of(span_slice(row->text, 0, offset)));
}

json_t *stretch_range(Stretch first, Stretch last) {
    return json_pack("{soso}", "start", position_of(first, first.start), "end",
                     position_of(last, last.end));
}
