/* Reads a description's groups, procedures, tests and formulas. */
#include <string.h>

#include "lib/isa/gage_reader.h"

enum {
    FORMULA_SIZE_LIMIT = 500,
    FIELD_BITS_LIMIT = 32,
    MEMBER_LIMIT = 4096,
};

GageDeclaration *gage_declare(GageReader *reader, GageToken name, GageDeclarationKind kind) {
    GageDeclaration *declaration = ARENA_NEW(reader->arena, GageDeclaration);
    if (table_find(&reader->declarations, span_of(name.text)) != NULL) {
        diag_error(reader->diag, name.place, "%s is already declared", name.text);
    } else {
        table_set(&reader->declarations, span_of(name.text), declaration);
    }
    declaration->kind = kind;
    return declaration;
}

const GageDeclaration *gage_find(GageReader *reader, GageToken name, GageDeclarationKind kind) {
    static const char *const keywords[] = {"DENOT or INDEX", "MNEMO", "PROC or FORMAT",
                                           "TEST1 or TEST2"};
    const GageDeclaration *declaration = table_find(&reader->declarations, span_of(name.text));
    if (declaration == NULL) {
        diag_error(reader->diag, name.place, "no %s declares %s above%s", keywords[kind], name.text,
                   kind == GAGE_DECLARED_MNEMO   ? "; a single mnemonic goes in quotes"
                   : kind == GAGE_DECLARED_DENOT ? "; a word of the source goes in quotes"
                                                 : "");
    } else if (declaration->kind != kind) {
        diag_error(reader->diag, name.place, "%s is a %s, and a %s is needed here", name.text,
                   keywords[declaration->kind], keywords[kind]);
        return NULL;
    }
    return declaration;
}

const GageName *gage_member(const GageGroup *group, Span name) {
    const char first = (char)(name.length == 0 ? '\0' : ascii_upper(name.text[0]));
    const char second = (char)(name.length <= 1 ? '\0' : ascii_upper(name.text[1]));
    for (size_t i = 0; i < group->members.count; i++) {
        const char *member = group->members.items[i].name;
        if (member[0] == first && (first == '\0' || member[1] == second) &&
            span_equals_any_case(name, member)) {
            return &group->members.items[i];
        }
    }
    return NULL;
}

void gage_start_group(GageReader *reader) {
    reader->group = ARENA_NEW(reader->arena, GageGroup);
}

void gage_add_member(GageReader *reader, GageToken name, int64_t value) {
    const GageName member = {arena_copy_upper(reader->arena, span_of(name.text)), value};
    if (member.name[0] == '\0') {
        diag_error(reader->diag, name.place, "a name cannot be empty");
    } else if (gage_member(reader->group, span_of(name.text)) != NULL) {
        diag_error(reader->diag, name.place, "%s is already in this group", member.name);
    } else if (reader->group->members.count == MEMBER_LIMIT) {
        diag_error(reader->diag, name.place, "a group has at most %d members", MEMBER_LIMIT);
    } else {
        VECTOR_PUSH(reader->arena, &reader->group->members, member);
        reader->group->has_marks |=
            ascii_is_digit(member.name[0]) ||
            strspn(member.name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") < strlen(member.name);
    }
}

void gage_declare_group(GageReader *reader, GageToken name, GageDeclarationKind kind,
                        bool reserved) {
    GageGroup *group = reader->group;
    group->name = name.text;
    group->reserved = reserved;
    gage_declare(reader, name, kind)->group = group;
    for (size_t i = 0; reserved && i < group->members.count; i++) {
        table_set(&reader->gage->reserved, span_of(group->members.items[i].name), group);
    }
}

void gage_declare_symbols(GageReader *reader, const GageToken *test) {
    for (size_t i = 0; i < reader->group->members.count; i++) {
        VECTOR_PUSH(reader->arena, &reader->gage->symbols, reader->group->members.items[i]);
    }
    if (test != NULL) {
        reader->group->name = test->text;
        table_set(&reader->symbol_groups, span_of(test->text), reader->group);
    }
}

void gage_add_fixed_bits(GageReader *reader, GageToken bits) {
    for (Span rest = span_of(bits.text); rest.length > 0;
         rest = span_slice(rest, FIELD_BITS_LIMIT, SIZE_MAX)) {
        const Span part = span_slice(rest, 0, FIELD_BITS_LIMIT);
        uint64_t number = 0;
        span_to_number(part, 2, UINT32_MAX, &number);
        const GageField field = {.kind = GAGE_FIXED,
                                 .bits = (uint32_t)part.length,
                                 .value = gage_number(reader, (int64_t)number)};
        VECTOR_PUSH(reader->arena, &reader->fields, field);
    }
}

void gage_add_field(GageReader *reader, GageToken mode, GageToken bits) {
    static const GageName modes[] = {
        {"CPL2", GAGE_SIGNED_OR_NOT}, {"ABS", GAGE_UNSIGNED}, {"ADD8", GAGE_ADDRESS},
        {"ADD16", GAGE_ADDRESS},      {"PAGE", GAGE_IN_PAGE}, {"SIGNED", GAGE_SIGNED},
    };
    GageField field = {.kind = GAGE_FIXED,
                       .bits = gage_number_within(reader, bits, FIELD_BITS_LIMIT)};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        field.kind =
            strcmp(mode.text, modes[i].name) == 0 ? (GageFieldKind)modes[i].value : field.kind;
    }
    if (field.kind == GAGE_FIXED) {
        diag_error(reader->diag, mode.place,
                   "the modes of a field are CPL2, ABS, SIGNED, ADD8, ADD16 and PAGE");
    }
    VECTOR_PUSH(reader->arena, &reader->fields, field);
}

/* Each field that is not fixed takes the next value of a call. */
void gage_declare_procedure(GageReader *reader, GageToken name) {
    GageDeclaration *declaration = gage_declare(reader, name, GAGE_DECLARED_PROC);
    declaration->fields = reader->fields;
    reader->fields = (GageFields){0};
    for (size_t i = 0; i < declaration->fields.count; i++) {
        GageField *field = &declaration->fields.items[i];
        if (field->value == NULL) {
            field->value = gage_leaf(reader, GAGE_PARAMETER, (int64_t)declaration->parameters++);
        }
        field->ends_call = i + 1 == declaration->fields.count;
    }
}

void gage_predefine(GageReader *reader) {
    static const GageName procedures[] = {{"BYTE", 8}, {"WORD", 16}};
    for (size_t i = 0; i < COUNT_OF(procedures); i++) {
        VECTOR_PUSH(reader->arena, &reader->fields,
                    (GageField){.kind = GAGE_SIGNED_OR_NOT, .bits = (uint32_t)procedures[i].value});
        gage_declare_procedure(reader, (GageToken){.text = procedures[i].name});
    }
}

void gage_declare_test(GageReader *reader, GageToken name, const GageFormula *condition,
                       const char *message) {
    gage_declare(reader, name, GAGE_DECLARED_TEST)->test = (GageTest){condition, message, {0}};
}

GageFormula *gage_leaf(GageReader *reader, GageOperation operation, int64_t number) {
    GageFormula *formula = ARENA_NEW(reader->arena, GageFormula);
    *formula = (GageFormula){.operation = operation,
                             .number = number,
                             .size = 1,
                             .mentions_counter = operation == GAGE_COUNTER};
    return formula;
}

const GageFormula *gage_number(GageReader *reader, int64_t number) {
    return gage_leaf(reader, GAGE_NUMBER, number);
}

const GageFormula *gage_variable(GageReader *reader, GageToken name, const GageToken *index) {
    static const GageName plain[] = {{"CO", GAGE_COUNTER},
                                     {"SC", GAGE_CURRENT_SECTION},
                                     {"BABS", GAGE_IS_ABSOLUTE},
                                     {"MEMO", GAGE_MEMO}};
    static const char letters[] = "VMSTD";
    for (size_t i = 0; index == NULL && i < reader->parameters.count; i++) {
        if (strcmp(name.text, reader->parameters.items[i]) == 0) {
            return gage_leaf(reader, GAGE_PARAMETER, (int64_t)i);
        }
    }
    for (size_t i = 0; index == NULL && i < COUNT_OF(plain); i++) {
        if (strcmp(name.text, plain[i].name) == 0) {
            return gage_leaf(reader, (GageOperation)plain[i].value, 0);
        }
    }
    const char *letter = strchr(letters, name.text[0]);
    const bool tested = index == NULL && name.text[1] == '\0';
    uint64_t operand = index == NULL ? 0 : (uint64_t)index->number;
    const bool numbered =
        index == NULL ? span_to_number(span_of(name.text + 1), 10, GAGE_OPERAND_LIMIT, &operand)
                      : name.text[1] == '\0' && operand <= GAGE_OPERAND_LIMIT;
    if (letter == NULL || !(tested || numbered)) {
        diag_error(
            reader->diag, name.place,
            "%s is no variable: those are a FORMAT's parameters, CO, SC, BABS, MEMO, and V, M, S, "
            "T and D with an operand's number up to %d",
            name.text, GAGE_OPERAND_LIMIT);
        return gage_number(reader, 0);
    }
    GageFormula *formula = gage_leaf(reader, (GageOperation)(GAGE_VALUE + (letter - letters)),
                                     tested ? -1 : (int64_t)operand);
    formula->operands = tested ? 0 : 1U << operand;
    formula->mentions_tested = tested;
    return formula;
}

const GageFormula *gage_tested_variable(GageReader *reader, GageToken name, GageToken index) {
    if (strcmp(index.text, "I") != 0) {
        diag_error(reader->diag, index.place,
                   "an operand's number is needed here, or I for the one that is tested");
    }
    return gage_variable(reader, name, NULL);
}

const GageFormula *gage_function(GageReader *reader, GageToken name, const GageFormula *left,
                                 const GageFormula *right) {
    if (strcmp(name.text, "MOD") != 0) {
        diag_error(reader->diag, name.place, "a formula's one function is MOD");
    }
    return gage_binary(reader, left, GAGE_REMAINDER, right);
}

const GageFormula *gage_binary(GageReader *reader, const GageFormula *left, GageOperation operation,
                               const GageFormula *right) {
    if (left->size + right->size >= FORMULA_SIZE_LIMIT) {
        diag_error(reader->diag, reader->token_place,
                   "a formula has at most %d terms and operators", FORMULA_SIZE_LIMIT);
        return gage_number(reader, 0);
    }
    GageFormula *formula = gage_leaf(reader, operation, 0);
    formula->left = left;
    formula->right = right;
    formula->size += left->size + right->size;
    formula->operands = left->operands | right->operands;
    formula->mentions_tested = left->mentions_tested || right->mentions_tested;
    formula->mentions_counter = left->mentions_counter || right->mentions_counter;
    return formula;
}
