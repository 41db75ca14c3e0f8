#include "asm360/macro/frames.h"

#include "asm360/macro/conditional.h"
#include "asm360/macro/variables.h"

static Frame *frame_at(Expander *expander, size_t depth) {
    if (expander->frames[depth] == NULL) {
        expander->frames[depth] = ARENA_NEW(expander->arena, Frame);
        expander->frames[depth]->text = buffer_make(expander->arena);
    }
    return expander->frames[depth];
}

void frames_open(Expander *expander) {
    expander->frame = frame_at(expander, 0);
}

void frames_start(Expander *expander, Frame *frame, const Body *body) {
    frame->body = body;
    frame->next = 0;
    frame->branches_left = USUAL_BRANCH_LIMIT;
    frame->section = expander->section;
    while (frame->locals.count < body->local_count) {
        VECTOR_PUSH(expander->arena, &frame->locals, (Variable){0});
    }
}

static Argument keep(Frame *frame, Span text) {
    const Argument argument = {(uint32_t)frame->text.size, (uint32_t)text.length, false, false};
    buffer_append(&frame->text, text.text, text.length);
    return argument;
}

/* A SETC symbol's value is passed as one string, whatever commas and parentheses it has. */
static bool read_argument(Expander *expander, Frame *frame, Span written, Argument *argument) {
    expander->text.size = 0;
    if (!variables_substitute(expander, statement_as_written(expander->statement, written),
                              false)) {
        return false;
    }
    *argument = keep(frame, buffer_span(&expander->text));
    argument->given = true;
    if (written.length > 0 && written.text[0] == '&') {
        const Declaration *first = variables_find(expander, written);
        argument->plain = first != NULL && first->kind == VARIABLE_CHARACTER;
    }
    return true;
}

static bool bind_operand(Expander *expander, Frame *frame, Span operand) {
    const Span name = span_slice(operand, 0, statement_symbol_length(operand));
    const bool named =
        name.length > 0 && name.length < operand.length && operand.text[name.length] == '=';
    const Declaration *keyword = named ? table_find(&frame->body->declarations, name) : NULL;
    if (keyword != NULL && keyword->kind == VARIABLE_KEYWORD) {
        Argument *argument = &frame->keywords.items[keyword->slot];
        return (!argument->given ||
                expander_error(expander, name, "the keyword %.*s is given twice",
                               SPAN_PRINTF(name))) &&
               read_argument(expander, frame, span_slice(operand, name.length + 1, SIZE_MAX),
                             argument);
    }
    if (named) {
        expander_warning(expander, name, "%s has no keyword %.*s, so this operand is positional",
                         frame->body->definition.name, SPAN_PRINTF(name));
    }
    VECTOR_PUSH(expander->arena, &frame->positionals, (Argument){0});
    return read_argument(expander, frame, operand, &VECTOR_LAST(&frame->positionals));
}

static bool bind(Expander *expander, Frame *frame) {
    const Span name = expander_field(expander, expander->statement->name);
    const Span operands = expander_operands(expander);
    if (!statement_is_balanced(operands)) {
        return expander_error(expander, operands,
                              "a parenthesis or a quote has no partner; a blank ends the operands");
    }
    frame->text.size = 0;
    frame->positionals.count = 0;
    frame->keywords.count = 0;
    for (size_t i = 0; i < frame->body->keywords.count; i++) {
        VECTOR_PUSH(expander->arena, &frame->keywords,
                    keep(frame, frame->body->keywords.items[i]->standard));
    }
    expander->work += frame->keywords.count / 4;
    VECTOR_PUSH(expander->arena, &frame->positionals, (Argument){0});
    bool good = (name.length > 0 && name.text[0] == '.') ||
                read_argument(expander, frame, name, frame->positionals.items);
    OperandList list = {operands, operands.length == 0};
    for (Span operand; good && statement_next_operand(&list, &operand);) {
        good = bind_operand(expander, frame, operand);
    }
    return good;
}

/* A copy, by which one call of a model statement is told from the next. */
static const Statement *asker_of(const Expander *expander) {
    if (expander_asker(expander) != NULL) {
        return expander_asker(expander);
    }
    Statement *asker = ARENA_NEW(expander->arena, Statement);
    *asker = *expander->statement;
    return asker;
}

bool frames_enter(Expander *expander, const Body *macro) {
    if (expander->depth == CALL_DEPTH_LIMIT) {
        expander_abandon(expander, PROGRESS_UNWINDING,
                         "macro calls are nested more than 1000 deep; is the recursion endless?");
        return false;
    }
    Frame *frame = frame_at(expander, expander->depth + 1);
    frames_start(expander, frame, macro);
    if (!bind(expander, frame)) {
        return false;
    }
    Call *call = ARENA_NEW(expander->arena, Call);
    *call = (Call){expander->frame->call, expander->statement, &macro->definition,
                   macro->definition.built_in ? asker_of(expander) : NULL,
                   (uint32_t)expander->program.calls.count};
    VECTOR_PUSH(expander->arena, &expander->program.calls, call);
    frame->call = call;
    frame->index = ++expander->calls;
    expander->frame = frame;
    expander->depth++;
    return true;
}

void frames_leave(Expander *expander) {
    expander->frame = expander->frames[--expander->depth];
}
