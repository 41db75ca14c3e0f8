#include "lib/text/diag.h"

#include "lib/base/path.h"
#include "lib/text/latin1.h"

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
        buffer_printf(message, "%s%u", place.unit == PLACE_LINE ? ":" : ", column ", place.column);
    }
}

static void append_quotation(Buffer *message, Place place) {
    const size_t caret = place.column == 0 ? 0 : place.column - 1;
    const size_t skipped = caret < QUOTED_COLUMNS ? 0 : caret - QUOTED_COLUMNS / 2;
    const Span line = span_trim_end(span_slice(span_of(place.text), skipped, QUOTED_COLUMNS));
    latin1_to_display(message, line);
    buffer_append_byte(message, '\n');
    if (place.column == 0) {
        return;
    }
    const size_t indent = caret - skipped;
    for (size_t i = 0; i < indent; i++) {
        buffer_append_byte(message, i < line.length && line.text[i] == '\t' ? '\t' : ' ');
    }
    buffer_append_byte(message, '^');
    const size_t underlined = span_slice(line, indent, place.width).length;
    buffer_append_fill(message, '~', underlined == 0 ? 0 : underlined - 1);
    buffer_append_byte(message, '\n');
}

/* A message may name a file in UTF-8, or quote source in Latin-1. */
static void append_text(Buffer *message, Span text) {
    const size_t start = message->size;
    const bool utf8 = latin1_from_utf8(message, text) && message->size - start < text.length;
    message->size = start;
    if (utf8) {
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

void diag_report(Diagnostics *diag, Severity severity, Place place, const char *format,
                 va_list arguments) {
    if (diag->muted) {
        return;
    }
    diag->text.size = 0;
    buffer_vprintf(&diag->text, format, arguments);
    if (diag->transcript != NULL) {
        buffer_printf(diag->transcript, "%s: %s\n", severity_names[severity],
                      buffer_text(&diag->text));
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
