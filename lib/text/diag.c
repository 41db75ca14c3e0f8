#include "lib/text/diag.h"

#include "lib/base/path.h"
#include "lib/text/character.h"
#include "lib/text/latin1.h"
#include "lib/text/suspect.h"
#include "lib/text/unicode.h"

enum {
    QUOTED_COLUMNS = 160, /* a longer line is quoted only around the caret */
};

static const char *const severity_names[] = {
    [SEVERITY_NOTE] = "note",
    [SEVERITY_WARNING] = "warning",
    [SEVERITY_ERROR] = "error",
};

Diagnostics diag_make(Arena *arena, void (*sink)(void *context, const Diagnostic *diagnostic),
                      void *context) {
    return (Diagnostics){
        .sink = sink,
        .context = context,
        .text = buffer_make(arena),
    };
}

Place place_of_file(const char *path) {
    return (Place){.file = path_is_standard(path) ? "<stdin>" : path};
}

Place place_in_file(const char *path, PlaceUnit unit, size_t number) {
    Place place = place_of_file(path);
    place.unit = unit;
    place.number = (uint32_t)number;
    return place;
}

Place place_columns(Place place, size_t offset, size_t width) {
    place.column = (uint32_t)offset + 1;
    place.width = (uint32_t)width;
    return place;
}

Place place_of_part(Place line, Span part) {
    return place_columns(line, (size_t)(part.text - line.text), part.length);
}

size_t place_column(Place place) {
    if (place.text == NULL || place.column == 0) {
        return place.column;
    }
    const Span before = span_slice(span_of(place.text), 0, place.column - 1);
    return latin1_columns(before) + place.column - before.length;
}

static void append_place(Buffer *message, Place place) {
    static const char *const unit_formats[] = {
        [PLACE_LINE] = ":",
        [PLACE_CARD] = ": card ",
        [PLACE_FRAME] = ": frame ",
        [PLACE_OFFSET] = ": offset ",
    };
    buffer_append_text(message, place.file);
    if (place.number == 0 && place.unit != PLACE_OFFSET) {
        return;
    }
    buffer_printf(message, "%s%u", unit_formats[place.unit], place.number);
    if (place.column != 0) {
        buffer_printf(message, "%s%zu", place.unit == PLACE_LINE ? ":" : ", column ",
                      place_column(place));
    }
}

/* Of a terminal; a tab counts as one. */
static size_t cells_of(Span text) {
    size_t cells = 0;
    while (text.length > 0) {
        cells += unicode_cells(latin1_take(&text));
    }
    return cells;
}

static void append_quotation(Buffer *message, Place place) {
    const Span whole = span_of(place.text);
    const size_t caret = place.column == 0 ? 0 : place_column(place) - 1;
    const size_t skipped = caret < QUOTED_COLUMNS ? 0 : caret - QUOTED_COLUMNS / 2;
    Span line = span_trim_end(latin1_slice(whole, skipped, QUOTED_COLUMNS));
    latin1_to_display(message, line);
    buffer_append_byte(message, '\n');
    if (place.column == 0) {
        return;
    }
    for (size_t i = skipped; i < caret; i++) {
        const Span above = span_slice(line, 0, latin1_offset(line, 1));
        buffer_append_fill(message, span_equals(above, "\t") ? '\t' : ' ',
                           above.length == 0 ? 1 : cells_of(above));
        line = span_slice(line, above.length, SIZE_MAX);
    }
    buffer_append_byte(message, '^');
    const size_t underlined = cells_of(span_slice(line, 0, place.width));
    buffer_append_fill(message, '~', underlined == 0 ? 0 : underlined - 1);
    buffer_append_byte(message, '\n');
}

/* A message may name a file in UTF-8, or quote source in Latin-1. */
static void append_text(Buffer *message, Span text) {
    if (!latin1_is_ascii(text) && unicode_is_utf8(text)) {
        buffer_append(message, text.text, text.length);
    } else {
        latin1_to_display(message, text);
    }
}

void diag_format(Buffer *out, const Diagnostic *diagnostic, const char *program, bool coloured) {
    static const char *const colours[] = {
        [SEVERITY_NOTE] = "\033[1;36m",
        [SEVERITY_WARNING] = "\033[1;35m",
        [SEVERITY_ERROR] = "\033[1;31m",
    };
    Place place = diagnostic->place;
    if (place.file == NULL) {
        place.file = program;
    }
    append_place(out, place);
    buffer_printf(out, ": %s%s:%s ", coloured ? colours[diagnostic->severity] : "",
                  severity_names[diagnostic->severity], coloured ? "\033[m" : "");
    append_text(out, span_of(diagnostic->text));
    buffer_append_byte(out, '\n');
    if (place.text != NULL) {
        append_quotation(out, place);
    }
}

static void show(const Diagnostics *diag, Severity severity, Place place, const char *text) {
    if (diag->sink != NULL) {
        diag->sink(diag->context, &(Diagnostic){severity, place, text});
    }
}

/* A scanner that knows only bytes quotes the first of a wide character, and points at it. */
static void complete_character(Buffer *message, Place place) {
    const Span pointed =
        latin1_slice(span_slice(span_of(place.text), place.column - 1, SIZE_MAX), 0, 1);
    const char *text = buffer_text(message);
    const char *cut = strstr(text, "\x1A'");
    if (cut != NULL && !latin1_is_narrow(pointed)) {
        const char *rest = arena_printf(message->arena, "%s", cut + 1);
        message->size = (size_t)(cut - text);
        buffer_printf(message, "%.*s%s", SPAN_PRINTF(pointed), rest);
    }
}

static void transcribe(Buffer *transcript, Severity severity, Span text) {
    buffer_printf(transcript, "%s: ", severity_names[severity]);
    if (!latin1_from_utf8(transcript, text)) {
        buffer_append(transcript, text.text, text.length);
    }
    buffer_append_byte(transcript, '\n');
}

/* Done here, so that no language need know what a page or a word processor does to its text. */
static void note_suspect(Diagnostics *diag, Place place) {
    Arena *arena = diag->text.arena;
    const Span line = span_of(place.text);
    const Span message = buffer_span(&diag->text);
    if ((latin1_is_ascii(line) && latin1_is_ascii(message)) ||
        strstr(buffer_text(&diag->text), "U+") != NULL) {
        return;
    }
    Span suspect = suspect_find(
        line, place.column == 0 ? line : span_slice(line, place.column - 1, place.width));
    if (suspect.length > 0) {
        place = place_of_part(place, suspect);
        diag_note(diag, place, "this is %s", character_describe(arena, latin1_take(&suspect)));
        return;
    }
    Buffer words = buffer_make(arena);
    suspect = suspect_first_unseen(latin1_from_utf8(&words, buffer_span(&diag->text))
                                       ? buffer_span(&words)
                                       : buffer_span(&diag->text));
    if (suspect.length > 0) {
        place.text = NULL;
        place.column = 0;
        diag_note(diag, place, "a word of that message has %s",
                  character_describe(arena, latin1_take(&suspect)));
    }
}

void diag_report(Diagnostics *diag, Severity severity, Place place, const char *format,
                 va_list arguments) {
    if (diag->muted) {
        return;
    }
    diag->text.size = 0;
    buffer_vprintf(&diag->text, format, arguments);
    if (place.text != NULL && place.column != 0) {
        complete_character(&diag->text, place);
    }
    if (diag->transcript != NULL) {
        transcribe(diag->transcript, severity, buffer_span(&diag->text));
    }
    if (severity != SEVERITY_NOTE) {
        const size_t count = severity == SEVERITY_ERROR ? ++diag->errors : ++diag->warnings;
        diag->hiding = count > DIAG_SHOWN_LIMIT;
        if (count == DIAG_SHOWN_LIMIT + 1) {
            show(diag, SEVERITY_NOTE, (Place){0},
                 severity == SEVERITY_ERROR ? "further errors are not shown"
                                            : "further warnings are not shown");
        }
    }
    if (!diag->hiding) {
        show(diag, severity, place, buffer_text(&diag->text));
    }
    if (!diag->hiding && severity != SEVERITY_NOTE && place.text != NULL) {
        note_suspect(diag, place);
    }
}

void diag_error(Diagnostics *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(diag, SEVERITY_ERROR, place, format, arguments);
    va_end(arguments);
}

void diag_warning(Diagnostics *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(diag, SEVERITY_WARNING, place, format, arguments);
    va_end(arguments);
}

void diag_note(Diagnostics *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(diag, SEVERITY_NOTE, place, format, arguments);
    va_end(arguments);
}

bool diag_fail(Diagnostics *diag, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(diag, SEVERITY_ERROR, place, format, arguments);
    va_end(arguments);
    return false;
}
