#include "asm360/macro/body.h"

#include <string.h>

#include "asm360/macro/lines.h"
#include "lib/text/decoding.h"

enum {
    DIMENSION_LIMIT = 32767,
};

static Body *new_body(Expander *expander, const char *name) {
    static const struct {
        const char *name;
        VariableKind kind;
    } system[] = {
        {"SYSLIST", VARIABLE_SYSLIST}, {"SYSNDX", VARIABLE_SYSNDX}, {"SYSECT", VARIABLE_SYSECT}};
    Arena *arena = expander->arena;
    Body *body = ARENA_NEW(arena, Body);
    *body = (Body){.definition.name = name,
                   .declarations = table_make(arena),
                   .sequence_symbols = table_make(arena)};
    for (size_t i = 0; name != NULL && i < COUNT_OF(system); i++) {
        Declaration *declaration = ARENA_NEW(arena, Declaration);
        *declaration = (Declaration){.name = span_of(system[i].name), .kind = system[i].kind};
        table_set(&body->declarations, declaration->name, declaration);
    }
    return body;
}

static void declare_fixed(Expander *expander, const char *name, Span value) {
    Declaration *declaration = ARENA_NEW(expander->arena, Declaration);
    *declaration = (Declaration){.name = span_of(name), .kind = VARIABLE_FIXED, .standard = value};
    table_set(&expander->fixed, declaration->name, declaration);
}

void body_declare_system_symbols(Expander *expander, const char *parameter) {
    Arena *arena = expander->arena;
    const Date now = expander->library->job->today;
    Buffer text = buffer_make(arena);
    decoding_append_word(&text, span_of(parameter == NULL ? "" : parameter));
    expander->fixed = table_make(arena);
    declare_fixed(expander, "SYSPARM", buffer_span(&text));
    declare_fixed(
        expander, "SYSDATE",
        span_of(arena_printf(arena, "%02d/%02d/%02d", now.month, now.day, now.year % 100)));
    declare_fixed(expander, "SYSTIME",
                  span_of(arena_printf(arena, "%02d.%02d", now.hour, now.minute)));
}

/* `text` is a variable symbol, with its ampersand. */
static Declaration *declare(Expander *expander, Body *body, Span text, VariableKind kind) {
    const Span name = span_slice(text, 1, SIZE_MAX);
    if (text.length == 0 || text.text[0] != '&' || !statement_is_symbol(name)) {
        expander_error(expander, text, "a variable symbol is needed here, such as &NAME");
        return NULL;
    }
    if (table_find(&body->declarations, name) != NULL) {
        expander_error(expander, text, "%.*s is already declared", SPAN_PRINTF(text));
        return NULL;
    }
    Declaration *declaration = ARENA_NEW(expander->arena, Declaration);
    *declaration = (Declaration){.name = name, .kind = kind};
    table_set(&body->declarations, name, declaration);
    return declaration;
}

/* Source for DOS declares &SYSPARM with GBLC, and still gets its value. */
static void preset(Expander *expander, const Declaration *declaration) {
    const Declaration *fixed = table_find(&expander->fixed, declaration->name);
    if (span_equals(declaration->name, "SYSPARM") && declaration->kind == VARIABLE_CHARACTER &&
        declaration->dimension == 0) {
        Cell cell = {0, buffer_make(expander->arena)};
        buffer_append(&cell.text, fixed->standard.text, fixed->standard.length);
        VECTOR_PUSH(expander->arena, &declaration->global->cells, cell);
        declaration->global->used = 1;
    }
}

static void share(Expander *expander, Declaration *declaration, Span text) {
    const Declaration *first = table_find(&expander->globals, declaration->name);
    const bool agrees = first != NULL && first->kind == declaration->kind &&
                        (first->dimension == 0) == (declaration->dimension == 0);
    declaration->global = agrees ? first->global : ARENA_NEW(expander->arena, Variable);
    if (first == NULL) {
        table_set(&expander->globals, declaration->name, declaration);
        preset(expander, declaration);
    } else if (!agrees) {
        expander_error(expander, text,
                       "elsewhere this global is declared by GBL%c, with%s a dimension",
                       "ABC"[first->kind], first -> dimension == 0 ? "out" : "");
    }
}

static void declare_set_symbols(Expander *expander, Body *body, Line *line, VariableKind kind,
                                bool global) {
    OperandList list = {expander_operands(expander), false};
    for (Span operand; statement_next_operand(&list, &operand);) {
        const char *opening = memchr(operand.text, '(', operand.length);
        const Span name = {operand.text,
                           opening == NULL ? operand.length : (size_t)(opening - operand.text)};
        uint64_t dimension = 0;
        if (opening != NULL &&
            (operand.text[operand.length - 1] != ')' ||
             !span_to_number(span_slice(operand, name.length + 1, operand.length - name.length - 2),
                             10, DIMENSION_LIMIT, &dimension) ||
             dimension == 0)) {
            expander_error(expander, operand, "a dimension is a decimal number from 1 to %d",
                           DIMENSION_LIMIT);
            dimension = DIMENSION_LIMIT;
        }
        /* In open code it is no error unless it is reached. */
        if (body->definition.name == NULL &&
            table_find(&body->declarations, span_slice(name, 1, SIZE_MAX)) != NULL) {
            statement_amend(line, expander->arena)->problem =
                arena_printf(expander->arena, "%.*s is already declared", SPAN_PRINTF(name));
            continue;
        }
        Declaration *declaration = declare(expander, body, name, kind);
        if (declaration == NULL) {
            continue;
        }
        declaration->dimension = (uint32_t)dimension;
        if (global) {
            share(expander, declaration, name);
        } else {
            declaration->slot = body->local_count++;
        }
    }
}

static void index_line(Expander *expander, Body *body, Line *line) {
    const Span name = statement_field(line, line->name);
    const Span operation = line_operation(line);
    expander->statement = line;
    if (name.length > 0 && name.text[0] == '.') {
        if (!statement_is_symbol(span_slice(name, 1, SIZE_MAX))) {
            expander_error(expander, name,
                           "a sequence symbol is a full stop and then a symbol, such as .NEXT");
        } else if (table_find(&body->sequence_symbols, name) != NULL) {
            expander_warning(expander, name,
                             "%.*s is already defined, and branches go to the first",
                             SPAN_PRINTF(name));
        } else {
            table_set(&body->sequence_symbols, name, line);
        }
    }
    if (operation.length == 4 && operation.text[3] >= 'A' && operation.text[3] <= 'C') {
        const bool global = memcmp(operation.text, "GBL", 3) == 0;
        if (global || memcmp(operation.text, "LCL", 3) == 0) {
            declare_set_symbols(expander, body, line, (VariableKind)(operation.text[3] - 'A'),
                                global);
        }
    }
}

size_t body_definition_length(const Line *lines, size_t count) {
    size_t depth = 0;
    for (size_t i = 0; i < count; i++) {
        depth += line_is(&lines[i], "MACRO");
        if (line_is(&lines[i], "MEND") && --depth == 0) {
            return i + 1;
        }
    }
    return 0;
}

/* As in Assembler H, a SET statement makes a local symbol of a name that nothing declares. */
static void declare_by_use(Expander *expander, Body *body, Line *line) {
    const Span text = statement_field(line, line->name);
    const Span operation = line_operation(line);
    if (!line->variable || text.length < 2 || text.text[0] != '&' || operation.length != 4 ||
        memcmp(operation.text, "SET", 3) != 0 || operation.text[3] < 'A' ||
        operation.text[3] > 'C') {
        return;
    }
    const Span name = {text.text + 1, statement_symbol_length(span_slice(text, 1, SIZE_MAX))};
    if (statement_is_symbol(name) && table_find(&body->declarations, name) == NULL &&
        table_find(&expander->fixed, name) == NULL) {
        Declaration *declaration = declare(expander, body, span_slice(text, 0, name.length + 1),
                                           (VariableKind)(operation.text[3] - 'A'));
        declaration->dimension = text.length > name.length + 1 ? DIMENSION_LIMIT : 0;
        declaration->slot = body->local_count++;
    }
}

/* The line after this one, or after the definition that it opens. */
static ALWAYS_INLINE size_t next_own_line(const Body *body, size_t at) {
    if (!line_is(&body->lines[at], "MACRO")) {
        return at + 1;
    }
    const size_t length = body_definition_length(&body->lines[at], body->count - at);
    return length == 0 ? body->count : at + length;
}

static void index_lines(Expander *expander, Body *body, Line *lines, size_t count) {
    bool variable = false;
    body->lines = lines;
    body->count = count;
    for (size_t i = 0; i < count; i = next_own_line(body, i)) {
        index_line(expander, body, &lines[i]);
        variable |= lines[i].variable;
    }
    for (size_t i = 0; variable && i < count; i = next_own_line(body, i)) {
        declare_by_use(expander, body, &lines[i]);
    }
}

const Body *body_of_open_code(Expander *expander, const Lines *lines) {
    Body *body = new_body(expander, NULL);
    index_lines(expander, body, lines->items, lines->count);
    return body;
}

static void declare_parameters(Expander *expander, Body *body) {
    const Span name = expander_field(expander, expander->statement->name);
    const Span operands = expander_operands(expander);
    if (name.length > 0) {
        declare(expander, body, name, VARIABLE_POSITIONAL);
    }
    OperandList list = {operands, operands.length == 0 || span_equals(operands, ",")};
    uint32_t position = 0;
    for (Span operand; statement_next_operand(&list, &operand);) {
        const char *equals = memchr(operand.text, '=', operand.length);
        const size_t length = equals == NULL ? operand.length : (size_t)(equals - operand.text);
        if (operand.length == 0) {
            position++;
            continue;
        }
        Declaration *parameter = declare(expander, body, span_slice(operand, 0, length),
                                         equals == NULL ? VARIABLE_POSITIONAL : VARIABLE_KEYWORD);
        if (parameter != NULL && equals == NULL) {
            parameter->slot = ++position;
        } else if (parameter != NULL) {
            parameter->slot = (uint32_t)body->keywords.count;
            parameter->standard = statement_as_written(expander->statement,
                                                       span_slice(operand, length + 1, SIZE_MAX));
            VECTOR_PUSH(expander->arena, &body->keywords, parameter);
        }
    }
}

size_t body_skip_comments(const Line *lines, size_t count, size_t at) {
    while (at < count && statement_is_comment(&lines[at])) {
        at++;
    }
    return at;
}

Body *body_of_macro(Expander *expander, Line *lines, size_t count) {
    const Statement *current = expander->statement;
    const size_t prototype = body_skip_comments(lines, count, 1);
    expander->statement = &lines[prototype];
    const Span name = expander_field(expander, expander->statement->operation);
    Body *body = NULL;
    if (prototype + 1 == count || !statement_is_symbol(name)) {
        expander_error(expander, name,
                       "a prototype must follow MACRO, with the macro's name as its operation");
    } else {
        body = new_body(expander, arena_copy(expander->arena, name.text, name.length));
        body->definition.first = &lines[0];
        body->definition.last = &lines[count - 1];
        VECTOR_PUSH(expander->arena, &expander->program.macros, &body->definition);
        declare_parameters(expander, body);
        index_lines(expander, body, &lines[prototype + 1], count - prototype - 1);
    }
    expander->statement = current;
    return body;
}

/* Whether a library's member of this name is a macro, and not something to copy. */
static bool is_in_library(Expander *expander, Span name) {
    const Member *member = library_find(expander->library, name);
    Lines lines = {0};
    if (member != NULL) {
        lines_read(expander, member, &lines);
    }
    const size_t first = body_skip_comments(lines.items, lines.count, 0);
    return first < lines.count && line_is(&lines.items[first], "MACRO");
}

const Operation *body_known_operation(Expander *expander, Span name) {
    Operation *operation = table_find(&expander->program.operations, name);
    if (operation != NULL && operation->yields && !operation->unopposed) {
        if (is_in_library(expander, name)) {
            return NULL;
        }
        operation->unopposed = true;
    }
    return operation;
}

const Body *body_from_library(Expander *expander, Span name) {
    const Member *member = library_find(expander->library, name);
    Lines lines = {0};
    if (member == NULL) {
        return NULL;
    }
    lines_read(expander, member, &lines);
    const size_t first = body_skip_comments(lines.items, lines.count, 0);
    const size_t length = first < lines.count && line_is(&lines.items[first], "MACRO")
                              ? body_definition_length(&lines.items[first], lines.count - first)
                              : 0;
    if (length == 0) {
        expander_error(expander, expander_field(expander, expander->statement->operation),
                       "%.*s, in %s, is not a definition from MACRO to MEND", SPAN_PRINTF(name),
                       member->path);
        return new_body(expander, "");
    }
    lines_check(expander, &lines.items[body_skip_comments(lines.items, lines.count, first + 1)],
                false);
    Body *body = body_of_macro(expander, &lines.items[first], length);
    if (body != NULL) {
        body->definition.built_in = member->built_in;
    }
    if (body != NULL && member->first == 0 && !span_equals(name, body->definition.name)) {
        expander_warning(expander, expander_field(expander, expander->statement->operation),
                         "%s defines %s, which is taken for this", member->path,
                         body->definition.name);
    }
    return body != NULL ? body : new_body(expander, "");
}
