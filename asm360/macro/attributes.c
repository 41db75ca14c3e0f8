#include "asm360/macro/attributes.h"

#include <string.h>

#include "asm360/constant.h"
#include "asm360/macro/body.h"
#include "asm360/macro/evaluate.h"

/* Of two definitions, which a branch chooses between, neither counts. */
static void note(Table *table, Span name, const Statement *statement) {
    static const Statement ambiguous = {.text = ""};
    if (!statement_is_symbol(name)) {
        return;
    }
    const Statement *first = table_find(table, name);
    const Span operation = statement_field(statement, statement->operation);
    if (first == NULL) {
        table_set(table, name, (void *)statement);
    } else if (!span_equals(operation, "CSECT") && !span_equals(operation, "DSECT") &&
               !span_equals(operation, "COM")) {
        table_set(table, name, (void *)&ambiguous);
    }
}

static void note_statement(Table *table, const Statement *statement) {
    const Span operation = statement_field(statement, statement->operation);
    OperandList list = {statement_field(statement, statement->operands),
                        !span_equals(operation, "EXTRN") && !span_equals(operation, "WXTRN")};
    for (Span name; statement_next_operand(&list, &name);) {
        note(table, name, statement);
    }
    if (!span_equals(operation, "TITLE") && !span_equals(operation, "OPSYN") &&
        !span_equals(operation, "AMODE") && !span_equals(operation, "RMODE")) {
        note(table, statement_field(statement, statement->name), statement);
    }
}

static void start(Expander *expander) {
    Lookahead *lookahead = &expander->lookahead;
    const Body *open_code = expander->frames[0]->body;
    lookahead->started = true;
    lookahead->in_open_code = table_make(expander->arena);
    lookahead->prototypes = table_make(expander->arena);
    lookahead->generated = table_make(expander->arena);
    lookahead->silence = diag_make(expander->arena, NULL, NULL);
    lookahead->silence.muted = true;
    assembly_start(&lookahead->assembly, expander->arena, &lookahead->silence, expander->code_page,
                   "", expander->definitions);
    for (size_t i = 0; i < open_code->count; i++) {
        const Line *line = &open_code->lines[i];
        if (line_is(line, "MACRO")) {
            const size_t length = body_definition_length(line, open_code->count - i);
            if (length > 0) {
                const Statement *prototype = &line[body_skip_comments(line, length, 1)];
                note(&lookahead->prototypes, statement_field(prototype, prototype->operation),
                     prototype);
            }
            i = length == 0 ? open_code->count : i + length - 1;
        } else {
            note_statement(&lookahead->in_open_code, line);
        }
    }
}

static Assembly *assembly_at(Lookahead *lookahead, const Statement *statement) {
    lookahead->assembly.statement = statement;
    lookahead->assembly.number++;
    return &lookahead->assembly;
}

static void catch_up(Expander *expander) {
    Lookahead *lookahead = &expander->lookahead;
    if (!lookahead->started) {
        start(expander);
    }
    lookahead->steps_seen = MINIMUM(lookahead->steps_seen, expander->program.steps.count);
    for (; lookahead->steps_seen < expander->program.steps.count; lookahead->steps_seen++) {
        const Step *step = &expander->program.steps.items[lookahead->steps_seen];
        const Operation *operation = program_operation(&expander->program, step);
        if (step->treatment != TREATMENT_ASSEMBLE || operation == NULL) {
            continue;
        }
        note_statement(&lookahead->generated, step->statement);
        Assembly *assembly = assembly_at(lookahead, step->statement);
        Expression value;
        Span operands[EQUATE_OPERANDS];
        if (operation->assemble == equate_assemble && equate_split(step->statement, operands) &&
            expression_evaluate(assembly, operands[0], SCOPE_EARLIER, &value) &&
            value_is_absolute(&value.value)) {
            assembly_define(assembly, assembly_name(assembly), value.value, value.length);
        }
    }
}

bool attributes_absolute_value(Expander *expander, Span name, int32_t *number) {
    char room[SYMBOL_LENGTH_LIMIT + 1];
    catch_up(expander);
    const Symbol *symbol =
        symbols_find(&expander->lookahead.assembly.symbols, statement_fold_symbol(name, room));
    const bool known = symbol != NULL && symbol->defined;
    *number = known ? (int32_t)symbol->value.number : 0;
    return known;
}

static int32_t decimal_places(Span values) {
    const char *point = NULL;
    size_t end = 0;
    for (; end < values.length && values.text[end] != ','; end++) {
        point = values.text[end] == '.' ? &values.text[end] : point;
    }
    return point == NULL ? 0 : (int32_t)(&values.text[end] - point) - 1;
}

static char type_of(const ConstantType *type, bool explicit_length) {
    if (!explicit_length || type->kind < CONSTANT_FIXED) {
        return type->letter;
    }
    return (char)(type->kind == CONSTANT_FIXED ? 'G' : type->kind == CONSTANT_FLOAT ? 'K' : 'R');
}

static Attributes describe_constant(const Constant *constant) {
    const ConstantKind kind = constant->type->kind;
    const int32_t length = (int32_t)constant->length;
    const bool decimal = kind == CONSTANT_PACKED || kind == CONSTANT_ZONED;
    const int32_t scale = decimal ? decimal_places(constant->values) : constant->scale;
    const int32_t digits = kind == CONSTANT_FIXED ? 8 * length - 1
                           : kind == CONSTANT_FLOAT
                               ? 2 * (length - 1) - (length > DOUBLEWORD ? 2 : 0)
                           : kind == CONSTANT_PACKED ? 2 * length - 1
                                                     : length;
    return (Attributes){
        type_of(constant->type, constant->explicit_bits != 0),       true,  length,
        decimal || kind == CONSTANT_FIXED || kind == CONSTANT_FLOAT, scale, digits - scale};
}

/* The duplication factor and the values do not matter, and may be beyond knowing. */
static Attributes of_constant(Lookahead *lookahead, const Statement *statement) {
    OperandList list = {statement_field(statement, statement->operands), false};
    Span operand;
    Constant constant;
    statement_next_operand(&list, &operand);
    if (operand.length > 0 && operand.text[0] == '(') {
        operand = span_slice(operand, statement_enclosed_length(operand), SIZE_MAX);
    }
    if (constant_parse(assembly_at(lookahead, statement), operand, true, &constant)) {
        return describe_constant(&constant);
    }
    bool explicit_length = false;
    const ConstantType *type = constant_preview(operand, &explicit_length);
    return (Attributes){.type = (char)(type == NULL ? 'U' : type_of(type, explicit_length))};
}

static Attributes of_equate(Expander *expander, const Statement *statement) {
    Span operands[EQUATE_OPERANDS];
    int32_t length = 0;
    int32_t type = 0;
    equate_split(statement, operands);
    const bool typed = evaluate_self_defining_term(expander->code_page, operands[2], &type);
    const bool sized = evaluate_self_defining_term(expander->code_page, operands[1], &length);
    return (Attributes){.type = (char)(typed ? expander->code_page->to_latin1[(uint8_t)type] : 'U'),
                        .sized = sized,
                        .length = length};
}

static Attributes of_statement(Expander *expander, const Statement *statement) {
    static const struct {
        const char *operation;
        Attributes attributes;
    } fixed[] = {
        {"START", {.type = 'J', .sized = true, .length = 1}},
        {"CSECT", {.type = 'J', .sized = true, .length = 1}},
        {"DSECT", {.type = 'J', .sized = true, .length = 1}},
        {"COM", {.type = 'J', .sized = true, .length = 1}},
        {"DXD", {.type = 'J', .sized = true, .length = 1}},
        {"EXTRN", {.type = 'T', .sized = true, .length = 1}},
        {"WXTRN", {.type = '$', .sized = true, .length = 1}},
        {"CCW", {.type = 'W', .sized = true, .length = DOUBLEWORD}},
        {"CXD", {.type = 'A', .sized = true, .length = FULLWORD}},
        {"CNOP", {.type = 'I', .sized = true, .length = 1}},
    };
    const Span name = statement_field(statement, statement->operation);
    const Operation *operation = body_known_operation(expander, name);
    if (operation == NULL || operation->kind == OPERATION_MACRO ||
        (operation->yields && table_find(&expander->lookahead.prototypes, name) != NULL)) {
        return (Attributes){.type = statement_is_symbol(name) ? 'M' : 'U'};
    }
    if (operation->kind == OPERATION_MACHINE) {
        return (Attributes){.type = 'I', .sized = true, .length = operation->mnemonic.length};
    }
    if (strcmp(operation->name, "DC") == 0 || strcmp(operation->name, "DS") == 0) {
        return of_constant(&expander->lookahead, statement);
    }
    if (operation->assemble == equate_assemble) {
        return of_equate(expander, statement);
    }
    for (size_t i = 0; i < COUNT_OF(fixed); i++) {
        if (strcmp(operation->name, fixed[i].operation) == 0) {
            return fixed[i].attributes;
        }
    }
    return (Attributes){.type = 'U'};
}

/* Assembler F has no length for a generated symbol; here it has one once it has been generated. */
Attributes attributes_of(Expander *expander, Span text) {
    int32_t unused = 0;
    if (text.length == 0 || evaluate_self_defining_term(expander->code_page, text, &unused)) {
        return (Attributes){.type = text.length == 0 ? 'O' : 'N'};
    }
    const size_t first = statement_symbol_length(text);
    if (first > 0 && first < text.length && strchr("+-*/(", text.text[first]) != NULL) {
        text.length = first;
    }
    char room[SYMBOL_LENGTH_LIMIT + 1];
    text = statement_fold_symbol(text, room);
    catch_up(expander);
    const Statement *written = table_find(&expander->lookahead.in_open_code, text);
    const Statement *generated = table_find(&expander->lookahead.generated, text);
    const Attributes unknown = {.type = 'U'};
    const Attributes attributes = written == NULL ? unknown : of_statement(expander, written);
    Attributes fuller = generated == NULL ? attributes : of_statement(expander, generated);
    fuller.type = attributes.type;
    return fuller;
}
