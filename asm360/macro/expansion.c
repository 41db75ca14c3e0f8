#include "asm360/macro/expansion.h"

#include <string.h>

#include "asm360/macro/body.h"
#include "asm360/macro/frames.h"
#include "asm360/macro/lines.h"
#include "asm360/macro/variables.h"

enum {
    WORK_WITHOUT_PROGRESS = 3000000,
    WORK_IN_ALL = 100000000,
    STEP_LIMIT = 5000000,
};

static bool in_open_code(const Expander *expander) {
    return expander->frame->call == NULL;
}

static const Statement *with_asker(const Expander *expander, const Statement *statement) {
    Statement *asked = ARENA_NEW(expander->arena, Statement);
    *asked = *statement;
    statement_amend(asked, expander->arena)->asker = expander_asker(expander);
    return asked;
}

static ALWAYS_INLINE void add_step(Expander *expander, const Statement *statement,
                                   const Operation *operation, Treatment treatment) {
    const bool generated = !in_open_code(expander) || statement->text != expander->statement->text;
    if (expander_asker(expander) != NULL) {
        statement = with_asker(expander, statement);
    }
    const Call *call = expander->frame->call;
    VECTOR_PUSH(expander->arena, &expander->program.steps,
                (Step){statement, call == NULL ? 0 : call->ordinal,
                       operation == NULL ? 0 : operation->ordinal, (uint8_t)treatment, generated});
}

/* The macro language is listed only where it stands in open code. */
static void list(Expander *expander) {
    if (in_open_code(expander)) {
        add_step(expander, expander->statement, NULL, TREATMENT_LIST);
    }
}

static const Operation *add_macro(Expander *expander, const char *name, const Body *body) {
    Operation *operation = ARENA_NEW(expander->arena, Operation);
    *operation = (Operation){.name = name, .kind = OPERATION_MACRO, .macro = body};
    table_set(&expander->program.operations, span_of(name), operation);
    return operation;
}

static ALWAYS_INLINE const Operation *find_operation(Expander *expander, Span name) {
    const Operation *operation = body_known_operation(expander, name);
    const Body *body = operation == NULL ? body_from_library(expander, name) : NULL;
    return body == NULL
               ? operation
               : add_macro(expander, arena_copy(expander->arena, name.text, name.length), body);
}

void expansion_define_macro(Expander *expander) {
    Frame *frame = expander->frame;
    const Statement *header = expander->statement;
    Line *lines = &frame->body->lines[frame->next - 1];
    const size_t left = frame->body->count - frame->next + 1;
    const size_t length = body_definition_length(lines, left);
    frame->next += (length == 0 ? left : length) - 1;
    expander->work += length;
    if (length == 0 || !in_open_code(expander)) {
        expander_error(expander, statement_field(header, header->operation), "%s",
                       length == 0 ? "no MEND closes this definition"
                                   : "a macro cannot be defined inside another");
        expander->program.incomplete = true;
        return;
    }
    for (size_t i = 1; i < length; i++) {
        expander->statement = &lines[i];
        list(expander);
        lines_check(expander, &lines[i], true);
    }
    const Body *body = body_of_macro(expander, lines, length);
    if (body != NULL) {
        add_macro(expander, body->definition.name, body);
    }
}

/* With no operand it takes the operation away, which a library's macro may then be. */
void expansion_define_synonym(Expander *expander) {
    const Span name = expander_field(expander, expander->statement->name);
    const Span other = expander_operands(expander);
    const bool removes = other.length == 0 || span_equals(other, ",");
    const Operation *operation = removes ? table_find(&expander->program.operations, name)
                                         : body_known_operation(expander, other);
    if (!statement_is_symbol(name)) {
        expander_error(expander, name, "OPSYN needs the new operation as its name");
    } else if (operation == NULL) {
        expander_error(expander, removes ? name : other,
                       "OPSYN takes an instruction, or a macro that has been defined");
    } else {
        table_set(&expander->program.operations, name, removes ? NULL : (void *)operation);
    }
}

/* Appends a field in its model's column, or as near as what is before it allows. */
static bool generate_field(Expander *expander, Field model, Field *field) {
    Buffer *text = &expander->text;
    if (model.start > 0) {
        buffer_append_fill(text, ' ', model.start > text->size ? model.start - text->size : 1);
    }
    const size_t start = text->size;
    const bool good = variables_substitute(
        expander, statement_as_written(expander->statement, expander_field(expander, model)),
        false);
    const Span made = span_trim(span_slice(buffer_span(text), start, SIZE_MAX));
    *field = (Field){
        (uint16_t)(made.length == 0 ? start : (size_t)((const uint8_t *)made.text - text->data)),
        (uint16_t)made.length};
    text->size = (size_t)field->start + field->length;
    return good && (text->size <= GENERATED_LENGTH_LIMIT ||
                    expander_error(expander, expander_field(expander, model),
                                   "the statement becomes longer than the limit of %d characters",
                                   GENERATED_LENGTH_LIMIT));
}

/* NULL after an error. With `bare`, what follows the operation is a remark. */
static NEVER_INLINE const Statement *generate(Expander *expander, bool bare) {
    const Statement *model = expander->statement;
    const Field operands = {model->operands.start, bare ? 0 : model->operands.length};
    Buffer *text = &expander->text;
    Statement made = {.details = model->details->usual, .line = model->line};
    const Field name = {model->name.start, model->text[0] == '.' ? 0 : model->name.length};
    if (!generate_field(expander, name, &made.name) ||
        !generate_field(expander, model->operation, &made.operation) ||
        !generate_field(expander, operands, &made.operands)) {
        return NULL;
    }
    if (made.name.length > 0 && text->data[made.name.start] == '.') {
        made.name.length = 0;
    }
    if (made.operation.length == 0 && model->operation.length > 0) {
        expander_error(expander, expander_field(expander, model->operation),
                       "this leaves the statement with no operation");
        return NULL;
    }
    const Span remark = statement_remark(model, (size_t)operands.start + operands.length);
    if (remark.length > 0) {
        const size_t column = (size_t)(remark.text - statement_card(model).image);
        buffer_append_fill(text, ' ', column > text->size ? column - text->size : 1);
        buffer_append(text, remark.text, remark.length);
    }
    statement_settle(
        &made, expander->arena,
        (Span){arena_copy(expander->arena, (const char *)text->data, text->size), text->size});
    expander->work += 2 + text->size / CHARACTERS_PER_WORK;
    Statement *statement = ARENA_NEW(expander->arena, Statement);
    *statement = made;
    return statement;
}

static ALWAYS_INLINE void assemble(Expander *expander, const Statement *statement,
                                   const Operation *operation) {
    add_step(expander, statement, operation, TREATMENT_ASSEMBLE);
    expander->work++;
    if (operation != NULL && operation->role == ROLE_SECTION) {
        expander->section = statement_field(statement, statement->name);
    } else if (operation != NULL && operation->role == ROLE_END) {
        expander->progress = PROGRESS_ENDED;
    }
}

/* A sequence symbol is no name to the assembler. */
static const Statement *without_sequence_symbol(const Expander *expander) {
    if (expander->statement->text[0] != '.') {
        return expander->statement;
    }
    Statement *statement = ARENA_NEW(expander->arena, Statement);
    *statement = *expander->statement;
    statement->name.length = 0;
    return statement;
}

static const Operation *generated_operation(Expander *expander) {
    Field field;
    expander->text.size = 0;
    if (!generate_field(expander, expander->statement->operation, &field)) {
        return NULL;
    }
    const char *name = arena_copy_upper(
        expander->arena, (Span){(const char *)expander->text.data + field.start, field.length});
    expander->text.size = 0;
    return find_operation(expander, span_of(name));
}

static void run_model(Expander *expander, const Line *line, const Operation *operation) {
    const bool bare = operation != NULL && operation->bare;
    if (!line->variable) {
        assemble(expander, without_sequence_symbol(expander), operation);
        return;
    }
    const size_t messages = expander->program.messages.count;
    list(expander);
    const Statement *statement = generate(expander, bare);
    if (statement == NULL) {
        add_step(expander, line, NULL, TREATMENT_FAILED);
    } else {
        const Span before = {line->text, (size_t)line->operands.start + line->operands.length};
        /* Open code that only doubles its ampersands is listed once. */
        const bool same = in_open_code(expander) && messages == expander->program.messages.count &&
                          statement->operands.start == line->operands.start &&
                          statement->operands.length == line->operands.length &&
                          memcmp(statement->text, before.text, before.length) == 0;
        expander->program.steps.count -= same;
        assemble(expander, same ? line : statement, operation);
    }
}

static void run_line(Expander *expander, const Line *statement) {
    const Span name = statement_field(statement, statement->operation);
    if (statement_is_comment(statement)) {
        if (in_open_code(expander) || statement->text[0] == '*') {
            add_step(expander, statement, NULL, TREATMENT_LIST);
        }
        return;
    }
    const bool varies = statement->variable && memchr(name.text, '&', name.length) != NULL;
    const Operation *operation =
        varies ? generated_operation(expander) : find_operation(expander, name);
    if (operation == NULL || operation->kind < OPERATION_CONDITIONAL) {
        run_model(expander, statement, operation);
        return;
    }
    list(expander);
    if (operation->kind == OPERATION_MACRO) {
        frames_enter(expander, operation->macro);
    } else if (varies) {
        expander_error(expander, name, "%s cannot be generated", operation->name);
    } else {
        operation->control(expander);
    }
}

static bool is_within_limits(Expander *expander) {
    if (expander->work > expander->work_limit) {
        expander_abandon(expander, PROGRESS_STOPPED,
                         expander->work > WORK_IN_ALL
                             ? "the macros' work passes the limit of 100 million statements"
                             : "the work for one statement of open code passes the limit of 3 "
                               "million statements; is a macro or a loop endless?");
    } else if (expander->program.steps.count > STEP_LIMIT) {
        expander_abandon(expander, PROGRESS_STOPPED,
                         "the program passes the limit of 5 million statements");
    }
    return expander->progress == PROGRESS_RUNNING;
}

static void run_next_line(Expander *expander, size_t *furthest) {
    Frame *frame = expander->frame;
    const Line *line = &frame->body->lines[frame->next++];
    const bool open = in_open_code(expander);
    const bool fresh = open && frame->next > *furthest;
    if (fresh) {
        *furthest = frame->next;
        expander->work_limit = MINIMUM(expander->work + WORK_WITHOUT_PROGRESS, WORK_IN_ALL);
        expander->steps_kept = expander->program.steps.count + 1;
        expander->messages_kept = expander->program.messages.count;
    }
    expander->statement = line;
    expander->text.size = 0;
    expander->work += 1U + line->operands.length / CHARACTERS_PER_WORK;
    if (!is_within_limits(expander)) {
        return;
    }
    const bool usable = lines_is_usable(line);
    if (usable) {
        run_line(expander, line);
    } else {
        add_step(expander, line, NULL, TREATMENT_FAILED);
    }
    if (!usable || (fresh && line->details->flaw != FLAW_NONE)) {
        lines_check(expander, line, fresh);
    }
}

static void list_what_follows_end(Expander *expander) {
    const Frame *frame = expander->frame;
    for (size_t i = frame->next; i < frame->body->count; i++) {
        expander->statement = &frame->body->lines[i];
        const bool comment = statement_is_comment(expander->statement);
        add_step(expander, expander->statement, NULL,
                 comment ? TREATMENT_LIST : TREATMENT_AFTER_END);
        if (!comment) {
            break;
        }
    }
}

Program expansion_run(const Source *source, Library *library, const Asm360Options *options) {
    Arena *arena = library->job->arena;
    Expander *expander = ARENA_NEW(arena, Expander);
    expander->arena = arena;
    expander->code_page = library->job->code_page;
    expander->library = library;
    expander->definitions = &options->definitions;
    expander->program.operations = operations_make(arena, &expander->program.instructions);
    VECTOR_PUSH(arena, &expander->program.calls, NULL);
    expander->globals = table_make(arena);
    expander->synonyms = table_make(arena);
    expander->section = span_of("");
    expander->text = buffer_make(arena);
    body_declare_system_symbols(expander, options->system_parameter);
    Lines lines = {0};
    VECTOR_RESERVE(arena, &expander->program.steps, source->lines.count);
    frames_open(expander);
    lines_read(expander, &(Member){.source = source, .end = source->lines.count}, &lines);
    frames_start(expander, expander->frame, body_of_open_code(expander, &lines));

    size_t furthest = 0;
    for (;;) {
        const Frame *frame = expander->frame;
        if (expander->progress == PROGRESS_RUNNING && frame->next < frame->body->count) {
            run_next_line(expander, &furthest);
        } else if (expander->depth > 0) {
            frames_leave(expander);
        } else if (expander->progress == PROGRESS_UNWINDING) {
            expander->progress = PROGRESS_RUNNING;
        } else {
            break;
        }
    }
    if (expander->progress == PROGRESS_ENDED) {
        list_what_follows_end(expander);
    }
    return expander->program;
}
