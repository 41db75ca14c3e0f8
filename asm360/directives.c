#include "asm360/directives.h"

#include <string.h>

#include "asm360/assembly.h"
#include "lib/isa/s360.h"
#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"

enum {
    HIGHEST_WARNING = 4, /* among the severities of MNOTE */
    PUSH_LIMIT = 255,
};

/* A lone comma stands for no operand, so that a remark can follow. */
static bool has_operand(const Assembly *assembly) {
    const Span operands = assembly_operands(assembly);
    return operands.length > 0 && !span_equals(operands, ",");
}

static void list_location(Assembly *assembly) {
    const Value here = sections_here(assembly);
    s360_listing_set_location(assembly, &here);
}

static void enter_section(Assembly *assembly, BaseKind kind) {
    sections_enter(assembly, kind);
    list_location(assembly);
}

void directives_start(Assembly *assembly) {
    static const Range origins = {"the starting address", 0, OBJECT_ADDRESS_LIMIT - DOUBLEWORD};
    int32_t origin = 0;
    if (assembly->sections.first != NULL) {
        assembly_error(assembly, assembly_operation(assembly),
                       "START must come before the first control section has begun; use CSECT");
    } else if (has_operand(assembly) && expression_number(assembly, assembly_operands(assembly),
                                                          SCOPE_EARLIER, &origins, &origin)) {
        assembly->sections.start = (uint32_t)sections_round_up((uint64_t)origin, DOUBLEWORD);
    }
    enter_section(assembly, BASE_CONTROL);
}

void directives_csect(Assembly *assembly) {
    enter_section(assembly, BASE_CONTROL);
}

void directives_dsect(Assembly *assembly) {
    enter_section(assembly, BASE_DUMMY);
}

void directives_com(Assembly *assembly) {
    enter_section(assembly, BASE_COMMON);
}

static bool is_in_control_section(const Assembly *assembly, const Value *value) {
    const Base *base = sections_base_of(&assembly->sections, value);
    return base != NULL && base->kind == BASE_CONTROL;
}

void directives_entry(Assembly *assembly) {
    OperandList list = {assembly_operands(assembly), false};
    for (Span name; statement_next_operand(&list, &name);) {
        Expression entry;
        if (!sections_check_external_name(assembly, name)) {
            continue;
        }
        symbols_intern(&assembly->symbols, name)->flags |= SYMBOL_FLAG_ENTRY;
        if (expression_evaluate(assembly, name, SCOPE_ALL, &entry) &&
            !is_in_control_section(assembly, &entry.value)) {
            assembly_error(assembly, name,
                           "%.*s cannot be an entry point: it is not in a control section",
                           SPAN_PRINTF(name));
        }
    }
}

static void declare_externals(Assembly *assembly, BaseKind kind) {
    OperandList list = {assembly_operands(assembly), false};
    for (Span name; statement_next_operand(&list, &name);) {
        const Base *base = sections_external(assembly, name, kind);
        if (base == NULL && !statement_is_symbol(name)) {
            continue;
        }
        Symbol *symbol = assembly_define(
            assembly, name, base == NULL ? value_absolute(0) : value_relative(base->id, 0), 1);
        if (symbol != NULL) {
            symbol->flags |= base == NULL ? SYMBOL_FLAG_IN_ERROR : SYMBOL_FLAG_ESD;
        }
    }
}

void directives_extrn(Assembly *assembly) {
    declare_externals(assembly, BASE_EXTERNAL);
}

void directives_wxtrn(Assembly *assembly) {
    declare_externals(assembly, BASE_WEAK);
}

typedef struct Mode {
    const char *name;
    uint8_t bits;
} Mode;

/* The name is that of a control section, which may begin later, and defines nothing. */
static void set_mode(Assembly *assembly, const Mode *modes, uint8_t mask, const char *choices) {
    const Span name = assembly_name(assembly);
    while (modes->name != NULL && !span_equals(assembly_operands(assembly), modes->name)) {
        modes++;
    }
    Section *section = assembly->final_pass ? sections_find_control(assembly, name) : NULL;
    if (modes->name == NULL) {
        assembly_error(assembly, assembly_operands(assembly), "the mode is %s", choices);
    } else if (section == NULL && name.length > 0) {
        assembly_error(assembly, name, "%.*s is not the name of a control section",
                       SPAN_PRINTF(name));
    } else if (section != NULL) {
        section->modes = (uint8_t)((section->modes & ~mask) | modes->bits);
        if (section->modes == (SECTION_AMODE_24 | SECTION_RMODE_ANY)) {
            assembly_error(assembly, assembly_operands(assembly),
                           "a section with AMODE 24 must have RMODE 24");
        }
    }
}

void directives_amode(Assembly *assembly) {
    static const Mode modes[] = {
        {"24", SECTION_AMODE_24}, {"31", SECTION_AMODE_31}, {"ANY", SECTION_AMODE_ANY}, {0}};
    set_mode(assembly, modes, SECTION_AMODE_ANY, "24, 31 or ANY");
}

void directives_rmode(Assembly *assembly) {
    static const Mode modes[] = {
        {"24", 0}, {"ANY", SECTION_RMODE_ANY}, {"31", SECTION_RMODE_ANY}, {0}};
    set_mode(assembly, modes, SECTION_RMODE_ANY, "24, 31 or ANY");
}

static bool can_stack(Assembly *assembly, Span operand, bool pushing) {
    const bool using = span_equals(operand, "USING");
    const size_t depth = using ? assembly->pushed_usings.count : assembly->pushed_prints.count;
    if (!using && !span_equals(operand, "PRINT")) {
        return assembly_error(assembly, operand, "PUSH and POP take USING, PRINT or both");
    }
    if (!pushing && depth == 0) {
        return assembly_error(assembly, operand,
                              "no PUSH has saved anything for this to bring back");
    }
    return !pushing || depth < PUSH_LIMIT ||
           assembly_error(assembly, operand, "PUSH goes more than %d deep", PUSH_LIMIT);
}

void directives_push(Assembly *assembly) {
    OperandList list = {assembly_operands(assembly), false};
    for (Span operand;
         statement_next_operand(&list, &operand) && can_stack(assembly, operand, true);) {
        if (span_equals(operand, "USING")) {
            VECTOR_PUSH(assembly->arena, &assembly->pushed_usings, assembly->usings);
        } else {
            VECTOR_PUSH(assembly->arena, &assembly->pushed_prints, assembly->listed.print);
        }
    }
}

void directives_pop(Assembly *assembly) {
    OperandList list = {assembly_operands(assembly), false};
    PrintOptions print = assembly->listed.print;
    for (Span operand; statement_next_operand(&list, &operand);) {
        if (!can_stack(assembly, operand, false)) {
            continue;
        }
        if (span_equals(operand, "USING")) {
            assembly->usings = assembly->pushed_usings.items[--assembly->pushed_usings.count];
        } else {
            print = assembly->pushed_prints.items[--assembly->pushed_prints.count];
        }
    }
    s360_listing_set_print(assembly, print);
}

void directives_org(Assembly *assembly) {
    const Base *section = sections_current(assembly);
    const Span operand = assembly_operands(assembly);
    Expression target;
    assembly_define_label(assembly, 1);
    if (!has_operand(assembly)) {
        sections_move(assembly, section->highest);
    } else if (!expression_evaluate(assembly, operand, SCOPE_EARLIER, &target)) {
        return;
    } else if (sections_base_of(&assembly->sections, &target.value) != section) {
        assembly_error(assembly, operand,
                       "ORG needs an address in the current section, such as %s+8",
                       section->name[0] == '\0' ? "*" : section->name);
    } else if (target.value.number < 0) {
        assembly_error(assembly, operand, "%.*s lies before the start of the section",
                       SPAN_PRINTF(operand));
    } else {
        sections_move(assembly, (uint64_t)target.value.number);
    }
    list_location(assembly);
}

void directives_cnop(Assembly *assembly) {
    static const Range bytes = {"the byte", 0, DOUBLEWORD - HALFWORD};
    static const Range words = {"the boundary", FULLWORD, DOUBLEWORD};
    static const uint8_t fill[] = {S360_OP_BCR, 0, S360_OP_BCR, 0, S360_OP_BCR, 0};
    Span operands[2];
    int32_t byte = 0;
    int32_t word = 0;
    sections_align(assembly, HALFWORD, true);
    assembly_define_label(assembly, 1);
    if (!assembly_take_operands(assembly, operands, 2, "BYTE,BOUNDARY") ||
        !expression_number(assembly, operands[0], SCOPE_EARLIER, &bytes, &byte) ||
        !expression_number(assembly, operands[1], SCOPE_EARLIER, &words, &word)) {
        return;
    }
    if (byte % HALFWORD != 0 || word % FULLWORD != 0 || byte >= word) {
        assembly_error(assembly, assembly_operands(assembly),
                       "CNOP takes 0,4 or 2,4 or 0,8 or 2,8 or 4,8 or 6,8");
        return;
    }
    const uint32_t location = sections_current(assembly)->location;
    sections_emit(assembly, fill, ((uint32_t)byte - location) & (uint32_t)(word - 1), LINE_CODE);
}

void directives_ltorg(Assembly *assembly) {
    sections_align(assembly, DOUBLEWORD, false);
    assembly_define_label(assembly, 1);
    s360_listing_list_statement(assembly);
    literals_emit_pool(assembly);
}

/* A card that comes before the first section is punched before the object deck. */
static void punch(Assembly *assembly, Span text) {
    if (assembly->final_pass) {
        uint8_t *columns = arena_allocate(assembly->arena, CARD_COLUMNS);
        ebcdic_encode(assembly->code_page, columns, CARD_COLUMNS, text);
        VECTOR_PUSH(
            assembly->arena, &assembly->object->cards,
            (ControlCard){columns, assembly->code_page,
                          assembly->sections.first == NULL ? CARD_BEFORE_MODULE : CARD_BEFORE_RLD,
                          0});
    }
}

void directives_punch(Assembly *assembly) {
    const Span operand = assembly_operands(assembly);
    if (assembly_read_quoted(assembly, operand) && assembly_check_characters(assembly, operand) &&
        (assembly->value.size <= CARD_COLUMNS ||
         assembly_error(assembly, operand, "a card has 80 columns, and this takes %zu",
                        assembly->value.size))) {
        punch(assembly, buffer_span(&assembly->value));
    }
}

void directives_repro(Assembly *assembly) {
    const Span text = assembly_operands(assembly);
    if (assembly->statement->details->continuation == NULL || latin1_columns(text) > CARD_COLUMNS) {
        assembly_error(assembly, assembly_operation(assembly),
                       "REPRO must be written out, and followed by a card of up to 80 columns");
    } else if (assembly_check_characters(assembly, text)) {
        punch(assembly, text);
    }
}

/* With no severity, or an asterisk, it is only listed. */
void directives_mnote(Assembly *assembly) {
    static const Range severities = {"the severity", 0, UINT8_MAX};
    OperandList list = {assembly_operands(assembly), false};
    Span first;
    int32_t severity = 0;
    statement_next_operand(&list, &first);
    const Span message = list.finished ? first : list.rest;
    if (first.length == 0) {
        severity = 1;
    } else if (!list.finished && !span_equals(first, "*")) {
        expression_number(assembly, first, SCOPE_ALL, &severities, &severity);
    }
    assembly->listed.in_macro = false;
    if (!assembly_read_quoted(assembly, message) || severity == 0) {
        return;
    }
    Buffer text = buffer_make(assembly->arena);
    latin1_to_display(&text, buffer_span(&assembly->value));
    if (severity > HIGHEST_WARNING) {
        assembly_error(assembly, assembly_operation(assembly), "%s", buffer_text(&text));
    } else {
        assembly_warning(assembly, assembly_operation(assembly), "%s", buffer_text(&text));
    }
}

static void set_entry(Assembly *assembly, const Expression *entry) {
    const Base *base = sections_base_of(&assembly->sections, &entry->value);
    if (base != NULL && sections_is_external(base) && entry->value.number == 0) {
        assembly->object->entry = (ObjectEntry){true, OBJECT_NO_SECTION, 0, base->name};
        return;
    }
    const int64_t address = sections_address(&assembly->sections, &entry->value);
    if (base == NULL || base->kind != BASE_CONTROL || address < 0 ||
        address >= OBJECT_ADDRESS_LIMIT) {
        assembly_error(assembly, entry->text,
                       "the entry point must lie in a control section, or be an external name");
        return;
    }
    assembly->object->entry = (ObjectEntry){true, base->index, (uint32_t)address, NULL};
    s360_listing_set_location(assembly, &entry->value);
}

/* (name,version,date) tells which compiler wrote the source. */
static bool is_identification(Span text) {
    OperandList list = {span_slice(text, 1, text.length - 2), false};
    size_t count = 0;
    for (Span part; statement_next_operand(&list, &part);) {
        count++;
    }
    return text.text[0] == '(' && statement_enclosed_length(text) == text.length && count == 3;
}

void directives_end(Assembly *assembly) {
    OperandList list = {assembly_operands(assembly), false};
    Span operand;
    Expression entry;
    assembly->ended = true;
    statement_next_operand(&list, &operand);
    if (operand.length > 0 && expression_evaluate(assembly, operand, SCOPE_ALL, &entry) &&
        assembly->final_pass) {
        set_entry(assembly, &entry);
    }
    if (list.rest.length > 0 && !is_identification(list.rest)) {
        assembly_warning(assembly, list.rest,
                         "this is ignored; END's second operand is (name,version,date)");
    }
}
