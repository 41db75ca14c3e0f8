#include "asm8x300/terms.h"

#include <string.h>

#include "asm8x300/names.h"
#include "asm8x300/sections.h"
#include "asm8x300/words.h"
#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"

static Term term_of(Value value, Span text) {
    return (Term){.quantity.value = value, .text = text};
}

Term terms_fail(Scan *scan, Span text, const char *message) {
    if (!scan->failed) {
        x300_assembly_error(scan->assembly, text, "%s", message);
    }
    scan->failed = true;
    return (Term){.text = text};
}

static Term read_symbol(Scan *scan, Symbol *symbol, Span text) {
    Assembly *assembly = scan->assembly;
    x300_assembly_refer(assembly, symbol);
    if (symbol->defined && (symbol->flags & SYMBOL_FLAG_ALIAS) == 0) {
        const bool typed = (symbol->flags & SYMBOL_FLAG_TYPED) != 0;
        scan->has_type |= typed;
        scan->ahead |= symbol->place.file != NULL && (symbol->flags & SYMBOL_FLAG_SEEN) == 0;
        return term_of(typed && scan->typing ? value_absolute(symbol->length) : symbol->value,
                       text);
    }
    assembly->guessed = true;
    if (x300_assembly_names_operand(assembly, text)) {
        x300_assembly_error(assembly, text, "%s names an operand that cannot stand here",
                            symbol->name);
    } else if (ascii_is_digit(text.text[0])) {
        x300_assembly_error(assembly, text, "there is no label %.*s: %s this", (int)text.length - 1,
                            text.text,
                            ascii_upper(text.text[text.length - 1]) == 'B' ? "above" : "below");
    } else {
        assembly->failures++;
        symbols_report_undefined(&assembly->symbols, assembly->diag,
                                 place_of_part(assembly->place, text), span_of(symbol->name));
    }
    scan->failed = true;
    return (Term){.text = text};
}

/* Leaves the digits in `text`. */
static uint32_t take_radix(const Gage *gage, Span *text) {
    const char first = ascii_upper(text->text[0]);
    const GageName *mark = words_prefix(gage, *text);
    if (ascii_is_letter(first) && text->length > 1) {
        *text = span_slice(
            *text, 2,
            text->text[text->length - 1] == gage->quote && text->length > 2 ? text->length - 3 : 0);
        return first == 'H' ? 16 : first == 'O' ? 8 : first == 'B' ? 2 : 10;
    }
    if (mark != NULL) {
        *text = span_slice(*text, strlen(mark->name), SIZE_MAX);
    } else if ((mark = gage_member(&gage->suffixes, span_slice(*text, text->length - 1, 1))) !=
               NULL) {
        text->length--;
    }
    return mark == NULL ? 10 : (uint32_t)mark->value;
}

static void describe_marks(Buffer *text, const GageGroup *marks, bool before) {
    for (size_t i = 0; i < marks->members.count; i++) {
        const GageName *mark = &marks->members.items[i];
        buffer_printf(text, ", %s..%s in radix %d", before ? mark->name : "",
                      before ? "" : mark->name, (int)mark->value);
    }
}

void terms_describe_numbers(const Gage *gage, Buffer *text) {
    buffer_append_text(text, "a number is decimal");
    describe_marks(text, &gage->prefixes, true);
    describe_marks(text, &gage->suffixes, false);
    buffer_append_text(text, ", or H'..', O'..' or B'..' in hexadecimal, octal or binary");
}

static Term read_number(Scan *scan, Span text) {
    const Gage *gage = scan->assembly->gage;
    Span digits = text;
    const uint32_t radix = take_radix(gage, &digits);
    uint64_t number = 0;
    if (span_to_number(digits, radix, UINT64_MAX, &number)) {
        return term_of(value_absolute((int64_t)number), text);
    }
    Buffer message = buffer_make(&scan->assembly->scratch);
    buffer_printf(&message, "this is no number of radix %u and up to 64 bits; ", radix);
    terms_describe_numbers(gage, &message);
    return terms_fail(scan, text, buffer_text(&message));
}

/* An open quote at the end of the operands has lost the blank that it stood for. */
static Term read_character(Scan *scan, Span text) {
    const Gage *gage = scan->assembly->gage;
    const bool open = text.text[0] == gage->quote && gage_has(gage, GAGE_OPEN_QUOTE);
    const uint8_t c = text.length > 1 ? (uint8_t)text.text[1] : ' ';
    if (c > INT8_MAX || c == LATIN1_SUBSTITUTE) {
        /* After an open quote, the token has only the first byte of a wide character. */
        const Span lack =
            repertoire_first_lack(REPERTOIRE_ASCII, latin1_slice(span_of(text.text), 1, 1));
        if (lack.length > 0) {
            return terms_fail(scan, lack,
                              repertoire_explain(scan->assembly->arena, REPERTOIRE_ASCII, lack));
        }
    }
    if (open) {
        return term_of(value_absolute(c), text);
    }
    const Span inside = words_unquoted(gage, text);
    int code = 0;
    if (inside.length == 0 || inside.length == text.length ||
        words_character(gage, inside, text.text[0], &code) != inside.length) {
        return terms_fail(scan, text, "a character term is one ASCII character");
    }
    return code < 0 ? terms_fail(scan, inside, WORDS_NO_SUCH_ESCAPE)
                    : term_of(value_absolute(code), text);
}

Term terms_read(Scan *scan, Span text) {
    const Gage *gage = scan->assembly->gage;
    if (words_name(gage, text) == text.length) {
        return read_symbol(scan, x300_assembly_symbol(scan->assembly, text), text);
    }
    Symbol *numbered = names_numbered_reference(scan->assembly, text);
    if (numbered != NULL) {
        return read_symbol(scan, numbered, text);
    }
    if (text.length == 1 && text.text[0] == gage->location) {
        Value here = x300_sections_here(scan->assembly);
        here.number -=
            gage_has(gage, GAGE_STEADY_LOCATION) ? scan->assembly->statement.data_words : 0;
        return term_of(here, text);
    }
    return text.text[0] == gage->quote || text.text[0] == '"' ? read_character(scan, text)
                                                              : read_number(scan, text);
}
