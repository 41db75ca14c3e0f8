#include "workbench/lsp/columns.h"

#include "lib/text/ebcdic.h"

enum {
    S360_STATEMENT_COLUMNS = 71,
    NUMBERED_COLUMNS = 72,
    SEQUENCE_DIGITS = 3,
    NO_MARGIN = INT32_MAX,
};

/* Each is tried if the one before has left no room. */
typedef enum Spacing {
    SPACING_KEPT,     /* only the blanks that follow a word change, and only where they align */
    SPACING_RESTORED, /* any may, to get back to their old column */
    SPACING_TIGHT,
} Spacing;

typedef struct Rewriting {
    Arena *arena;
    SourceLanguage language;
    Stretch row;
    size_t margin; /* the columns that a statement has */
    Spacing spacing;
    Edits *edits;
    size_t column; /* in the old text */
    size_t new_column;
    bool owed; /* a word has changed, and no blanks have come since */
    bool quoted;
} Rewriting;

/* The byte where the character starts that has the column, from 0; or the length. */
static size_t offset_of_column(Span row, size_t wanted) {
    size_t at = 0;
    for (size_t column = 0; at < row.length;) {
        const size_t size = text_offset(span_slice(row, at, SIZE_MAX), 1);
        column = text_advance(span_slice(row, at, size), column);
        if (column > wanted) {
            break;
        }
        at += size;
    }
    return at;
}

bool columns_is_continued(const Text *text, size_t row) {
    const Span card = row < text->rows.count ? text->rows.items[row].text : span_of("");
    const size_t mark = offset_of_column(card, S360_STATEMENT_COLUMNS);
    return mark < card.length && !ascii_is_blank(card.text[mark]) && card.text[0] != '*';
}

size_t columns_first_card(const Text *text, size_t row) {
    while (row > 0 && columns_is_continued(text, row - 1)) {
        row--;
    }
    return row;
}

static size_t margin_of(SourceLanguage language, Span row) {
    const Span text = span_trim_end(row);
    uint64_t number = 0;
    if (language == LANGUAGE_S360) {
        return S360_STATEMENT_COLUMNS;
    }
    return language == LANGUAGE_ASSPDP ||
                   (text_advance(text, 0) == CARD_COLUMNS &&
                    span_to_number(span_slice(text, text.length - SEQUENCE_DIGITS, SIZE_MAX), 10,
                                   UINT32_MAX, &number))
               ? NUMBERED_COLUMNS
               : NO_MARGIN;
}

/* The quote of L'NAME opens no string. */
static bool is_quote(const Rewriting *rewriting, Span row, size_t at) {
    if (rewriting->language != LANGUAGE_S360) {
        return rewriting->language != LANGUAGE_PAL && (row.text[at] == '\'' || row.text[at] == '"');
    }
    const bool attribute = !rewriting->quoted && at > 1 && at + 1 < row.length &&
                           strchr("LTKNSI", ascii_upper(row.text[at - 1])) != NULL &&
                           ascii_digit_value(row.text[at - 2]) == 36 &&
                           !ascii_is_digit(row.text[at + 1]);
    return row.text[at] == '\'' && !attribute;
}

static void add_edit(const Rewriting *rewriting, size_t start, size_t end, const char *text) {
    const Edit edit = {{rewriting->row.text, rewriting->row.row, start, end}, text};
    VECTOR_PUSH(rewriting->arena, rewriting->edits, edit);
}

/* In ASSPDP, two blanks start a comment. Tabs align by themselves, except at the margin. */
static void pass_blanks(Rewriting *rewriting, Span blanks, size_t start) {
    const size_t end = text_advance(blanks, rewriting->column);
    const size_t natural = text_advance(blanks, rewriting->new_column) - rewriting->new_column;
    const size_t wanted = end - MINIMUM(end, rewriting->new_column);
    const size_t least = MINIMUM(natural, rewriting->language == LANGUAGE_ASSPDP ? 2U : 1U);
    const bool plain = !rewriting->quoted && memchr(blanks.text, '\t', blanks.length) == NULL;
    size_t width = natural;
    if (end >= rewriting->margin) {
        width = wanted;
    } else if (plain && blanks.length > 1 && rewriting->new_column != rewriting->column &&
               (rewriting->owed || rewriting->spacing != SPACING_KEPT)) {
        width = rewriting->spacing == SPACING_TIGHT ? least : MAXIMUM(wanted, least);
    }
    if (width != natural) {
        add_edit(rewriting, start, start + blanks.length,
                 arena_printf(rewriting->arena, "%*s", (int)width, ""));
    }
    rewriting->column = end;
    rewriting->new_column += width;
    rewriting->owed = false;
}

/* Where a remark fills the card, the blanks before it must make up for all. */
static bool rewrite(Rewriting *rewriting, const Stretch *words, size_t count, const char *name) {
    const Span row = span_trim_end(stretch_row(rewriting->row));
    size_t reach = 0; /* of the statement's text */
    for (size_t at = 0; at < row.length && (count > 0 || rewriting->column < rewriting->margin);) {
        const Span rest = span_slice(row, at, SIZE_MAX);
        Span piece = span_slice(rest, 0, rest.length - span_trim(rest).length);
        if (count > 0 && at >= words->start) {
            piece = span_slice(rest, 0, MAXIMUM(words->end, at) - at);
            add_edit(rewriting, at, at + piece.length, name);
            rewriting->column = text_advance(piece, rewriting->column);
            reach = rewriting->new_column += strlen(name);
            rewriting->owed = true;
            words++;
            count--;
        } else if (piece.length > 0) {
            pass_blanks(rewriting, piece, at);
        } else {
            piece = span_slice(rest, 0, text_offset(rest, 1));
            rewriting->quoted ^= is_quote(rewriting, row, at);
            rewriting->column = text_advance(piece, rewriting->column);
            reach = rewriting->new_column = text_advance(piece, rewriting->new_column);
        }
        at += piece.length;
    }
    return reach <= rewriting->margin && (text_advance(row, 0) <= rewriting->margin ||
                                          rewriting->new_column == rewriting->column);
}

bool columns_replace(Arena *arena, SourceLanguage language, const Stretch *words, size_t count,
                     const char *name, Edits *edits) {
    const size_t earlier = edits->count;
    const size_t margin = margin_of(language, stretch_row(words[0]));
    for (Spacing spacing = SPACING_KEPT; spacing <= SPACING_TIGHT; spacing++) {
        Rewriting rewriting = {arena, language, words[0], margin, spacing, .edits = edits};
        if (rewrite(&rewriting, words, count, name)) {
            return true;
        }
        edits->count = earlier;
    }
    return false;
}
