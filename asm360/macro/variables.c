#include "asm360/macro/variables.h"

#include <stdlib.h>

#include "asm360/macro/evaluate.h"

enum {
    INDEX_DIGITS = 4,
};

bool cursor_expect(Cursor *cursor, char c) {
    return cursor_accept(cursor, c) ||
           expander_error(cursor->expander, span_slice(cursor->rest, 0, 1), "'%c' is missing here",
                          c);
}

static bool is_sublist(Span text) {
    return text.length > 1 && text.text[0] == '(' && statement_enclosed_length(text) == text.length;
}

static OperandList operands_of(const Reference *reference) {
    return (OperandList){span_slice(reference->text, 1, reference->text.length - 2), false};
}

/* What is no sublist is its own first operand. */
static void choose_operand(Reference *reference, int32_t number) {
    Span operand = number == 1 ? reference->text : span_of("");
    OperandList list = operands_of(reference);
    for (int32_t i = 0; reference->sublist && i < number; i++) {
        if (!statement_next_operand(&list, &operand)) {
            operand = span_of("");
            break;
        }
    }
    reference->sublist &= is_sublist(operand);
    reference->text = operand;
}

Span variables_first_operand(const Reference *reference) {
    Reference first = *reference;
    choose_operand(&first, 1);
    return first.text;
}

static bool take_subscript(Cursor *cursor, int32_t lowest, int32_t highest, int32_t *number) {
    const Span start = cursor->rest;
    if (!evaluate_number(cursor, number)) {
        return false;
    }
    const Span text = {start.text, start.length - cursor->rest.length};
    if (*number < lowest) {
        return expander_error(cursor->expander, text, "the subscript is %d, and the lowest is %d",
                              *number, lowest);
    }
    return *number <= highest ||
           expander_error(cursor->expander, text, "the subscript is %d, and the dimension only %d",
                          *number, highest);
}

/* `opening` is what comes before the first of them. */
static bool take_sublist_subscripts(Cursor *cursor, Reference *reference, char opening) {
    bool open = opening == ',';
    for (int32_t number = 0; cursor_accept(cursor, open ? ',' : '('); open = true) {
        if (!take_subscript(cursor, 1, INT32_MAX, &number)) {
            return false;
        }
        cursor->expander->work += reference->text.length / CHARACTERS_PER_WORK;
        choose_operand(reference, number);
    }
    return !open || cursor_expect(cursor, ')');
}

static void choose_argument(const Frame *frame, const Argument *argument, Reference *reference) {
    if (argument->length > 0) {
        reference->text =
            (Span){(const char *)frame->text.data + argument->start, argument->length};
        reference->sublist = !argument->plain && is_sublist(reference->text);
    }
}

static void choose_positional(const Frame *frame, size_t position, Reference *reference) {
    if (position < frame->positionals.count) {
        choose_argument(frame, &frame->positionals.items[position], reference);
    }
}

static Variable *variable_of(const Expander *expander, const Declaration *declaration) {
    const Frame *frame = expander->frame;
    if (declaration->global != NULL) {
        return declaration->global;
    }
    Variable *variable = &frame->locals.items[declaration->slot];
    if (variable->call != frame->index) {
        variable->call = frame->index;
        variable->used = 0;
    }
    return variable;
}

static bool take_set_symbol(Cursor *cursor, bool storing, Reference *reference) {
    Expander *expander = cursor->expander;
    const Declaration *declaration = reference->declaration;
    int32_t number = 1;
    reference->whole = declaration->dimension != 0 && !cursor_accept(cursor, '(');
    if (declaration->dimension != 0 && !reference->whole &&
        !(take_subscript(cursor, 1, (int32_t)declaration->dimension, &number) &&
          cursor_expect(cursor, ')'))) {
        return false;
    }
    Variable *variable = variable_of(expander, declaration);
    for (; storing && variable->used < (size_t)number; variable->used++) {
        if (variable->used == variable->cells.count) {
            VECTOR_PUSH(expander->arena, &variable->cells, (Cell){0, buffer_make(expander->arena)});
            expander->work++;
        }
        variable->cells.items[variable->used].number = 0;
        variable->cells.items[variable->used].text.size = 0;
        expander->work += variable->used % CHARACTERS_PER_WORK == 1;
    }
    if ((size_t)number <= variable->used) {
        reference->cell = &variable->cells.items[number - 1];
        reference->text = buffer_span(&reference->cell->text);
    }
    return true;
}

static bool take_subscripts(Cursor *cursor, bool storing, Reference *reference) {
    const Frame *frame = cursor->expander->frame;
    const Declaration *declaration = reference->declaration;
    int32_t position = 0;
    switch (declaration->kind) {
    case VARIABLE_POSITIONAL:
        choose_positional(frame, declaration->slot, reference);
        return cursor_peek(cursor, 0) != '(' || take_sublist_subscripts(cursor, reference, '(');
    case VARIABLE_KEYWORD:
        choose_argument(frame, &frame->keywords.items[declaration->slot], reference);
        return cursor_peek(cursor, 0) != '(' || take_sublist_subscripts(cursor, reference, '(');
    case VARIABLE_SYSLIST:
        reference->whole = !cursor_accept(cursor, '(');
        if (reference->whole || !take_subscript(cursor, 0, INT32_MAX, &position)) {
            return reference->whole;
        }
        choose_positional(frame, (size_t)position, reference);
        return take_sublist_subscripts(cursor, reference, ',');
    case VARIABLE_SYSECT:
        reference->text = frame->section;
        return true;
    case VARIABLE_FIXED:
        reference->text = declaration->standard;
        return true;
    case VARIABLE_SYSNDX:
        return true;
    default:
        return take_set_symbol(cursor, storing, reference);
    }
}

static Span name_after_ampersand(Span text) {
    text = span_slice(text, 1, SYMBOL_LENGTH_LIMIT + 1);
    return (Span){text.text, statement_symbol_length(text)};
}

static NEVER_INLINE const Declaration *search(const Expander *expander, Span name) {
    char room[SYMBOL_LENGTH_LIMIT + 1];
    name = statement_fold_symbol(name, room);
    while (name.length > 0) {
        const Declaration *declaration = table_find(&expander->frame->body->declarations, name);
        declaration = declaration != NULL ? declaration : table_find(&expander->fixed, name);
        if (declaration != NULL) {
            return declaration;
        }
        while (--name.length > 0 && name.text[name.length] != '_') {
        }
    }
    return NULL;
}

const Declaration *variables_find(const Expander *expander, Span text) {
    const Span name = name_after_ampersand(text);
    const Declaration *as_written = table_find(&expander->frame->body->declarations, name);
    return as_written != NULL ? as_written : search(expander, name);
}

bool variables_take(Cursor *cursor, bool storing, Reference *reference) {
    Expander *expander = cursor->expander;
    const Declaration *declaration = variables_find(expander, cursor->rest);
    const Span name = declaration != NULL ? declaration->name : name_after_ampersand(cursor->rest);
    const Span written = cursor_take(cursor, 1 + name.length);
    *reference = (Reference){.declaration = declaration, .written = written, .text = span_of("")};
    if (reference->declaration == NULL) {
        expander_error(expander, written,
                       "%.*s is not declared%s; for an ampersand itself, write &&",
                       SPAN_PRINTF(written),
                       expander->frame->call == NULL ? " in open code" : " in this macro");
        return false;
    }
    const bool good = take_subscripts(cursor, storing, reference);
    reference->written.length = (size_t)(cursor->rest.text - written.text);
    return good;
}

bool variables_have_value(const Cursor *cursor, const Reference *reference) {
    return !reference->whole ||
           expander_error(cursor->expander, reference->written, "%.*s needs a subscript",
                          SPAN_PRINTF(reference->written));
}

int32_t variables_count(const Expander *expander, const Reference *reference) {
    if (reference->whole) {
        return (int32_t)(reference->declaration->kind == VARIABLE_SYSLIST
                             ? expander->frame->positionals.count - 1
                             : variable_of(expander, reference->declaration)->used);
    }
    if (!reference->sublist) {
        return reference->text.length > 0;
    }
    OperandList list = operands_of(reference);
    int32_t count = 0;
    for (Span operand; statement_next_operand(&list, &operand);) {
        count++;
    }
    return count;
}

void variables_append(Expander *expander, const Reference *reference) {
    const VariableKind kind = reference->declaration->kind;
    if (kind == VARIABLE_SYSNDX) {
        buffer_append_digits(&expander->text, expander->frame->index, 10, INDEX_DIGITS, '0');
    } else if (kind <= VARIABLE_BINARY) {
        buffer_append_digits(&expander->text,
                             reference->cell == NULL ? 0 : (uint64_t)llabs(reference->cell->number),
                             10, 1, '0');
    } else {
        buffer_append(&expander->text, reference->text.text, reference->text.length);
        expander->work += reference->text.length / CHARACTERS_PER_WORK;
    }
}

static bool substitute_variable(Cursor *cursor) {
    Reference reference;
    if (!variables_take(cursor, false, &reference) || !variables_have_value(cursor, &reference)) {
        return false;
    }
    variables_append(cursor->expander, &reference);
    cursor_accept(cursor, '.');
    return true;
}

/* Two ampersands stay two, and become one only in a constant. Two quotes become one. */
static bool substitute_mark(Cursor *cursor) {
    const char mark = cursor_peek(cursor, 0);
    const char next = cursor_peek(cursor, 1);
    if (mark == '&' && statement_symbol_length((Span){&next, 1}) > 0) {
        return substitute_variable(cursor);
    }
    const Span marks = cursor_take(cursor, next == mark ? 2 : 1);
    buffer_append(&cursor->expander->text, marks.text, mark == '&' ? marks.length : 1);
    return true;
}

bool variables_substitute(Expander *expander, Span text, bool string) {
    const size_t start = expander->text.size;
    const char quote = string ? '\'' : '&';
    Cursor cursor = {expander, text};
    while (cursor.rest.length > 0) {
        const Span rest = cursor.rest;
        size_t plain = 0;
        while (plain < rest.length && rest.text[plain] != '&' && rest.text[plain] != quote) {
            plain++;
        }
        buffer_append(&expander->text, cursor_take(&cursor, plain).text, plain);
        if (plain < rest.length && !substitute_mark(&cursor)) {
            return false;
        }
        if (expander->text.size - start > GENERATED_LENGTH_LIMIT) {
            return expander_error(expander, text,
                                  "this becomes longer than the limit of %d characters",
                                  GENERATED_LENGTH_LIMIT);
        }
    }
    return true;
}
