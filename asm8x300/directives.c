#include "asm8x300/directives.h"

#include "asm8x300/data.h"
#include "asm8x300/indexer.h"
#include "asm8x300/lines.h"
#include "asm8x300/listing.h"
#include "asm8x300/names.h"
#include "asm8x300/sections.h"
#include "asm8x300/space.h"
#include "asm8x300/words.h"

static Span operands_of(const Assembly *assembly) {
    return assembly->statement.operands;
}

static void define_alias(Assembly *assembly, Span denotation) {
    size_t index = 0;
    assembly->guessed = true;
    while (index < assembly->aliases.count &&
           !span_equals_any_case(denotation, assembly->aliases.items[index])) {
        index++;
    }
    if (index == assembly->aliases.count) {
        VECTOR_PUSH(assembly->arena, &assembly->aliases,
                    arena_copy_upper(assembly->arena, denotation));
    }
    x300_assembly_define(assembly, assembly->statement.label, value_absolute((int64_t)index),
                         SYMBOL_FLAG_ALIAS);
}

/* An early pass leaves a name without a value undefined, so that formats are not chosen by zero. */
static void assign(Assembly *assembly, uint32_t flags) {
    GageOperand operand = {.text = operands_of(assembly)};
    if (x300_expression_whole(assembly, &operand) || assembly->final_pass) {
        Symbol *symbol =
            x300_assembly_define(assembly, assembly->statement.label, operand.value, flags);
        if (symbol != NULL && operand.has_type && operand.type != operand.value.number) {
            names_set_type(assembly, symbol, operand.type);
        }
        x300_listing_value(assembly, &operand.value);
    }
}

static void provide(Assembly *assembly) {
    const Span name = operands_of(assembly);
    if (!x300_assembly_check_name(assembly, name)) {
        return;
    }
    Symbol *symbol = x300_assembly_symbol(assembly, name);
    assembly->guessed = true;
    if (!symbol->defined ||
        (symbol->flags & (SYMBOL_FLAG_PROVIDED | SYMBOL_FLAG_SEEN)) == SYMBOL_FLAG_PROVIDED) {
        x300_assembly_assign(assembly, symbol, name, x300_sections_here(assembly),
                             SYMBOL_FLAG_LABEL | SYMBOL_FLAG_PROVIDED);
        symbol->length = assembly->section;
    }
}

static void equate(Assembly *assembly) {
    if (!x300_assembly_has_label(assembly)) {
        return;
    }
    if (x300_assembly_names_operand(assembly, operands_of(assembly))) {
        define_alias(assembly, x300_assembly_resolve_alias(assembly, operands_of(assembly)));
    } else {
        assign(assembly, 0);
    }
}

static void set(Assembly *assembly) {
    if (x300_assembly_has_label(assembly)) {
        assign(assembly, SYMBOL_FLAG_VARIABLE);
    }
}

static void enter_section(Assembly *assembly, bool absolute) {
    const Span name = operands_of(assembly);
    uint64_t number = 0;
    if (name.length == 0 || span_to_number(name, 10, UINT16_MAX, &number) ||
        x300_assembly_check_name(assembly, name)) {
        x300_sections_enter(assembly, name, absolute);
    }
    x300_assembly_define_label(assembly);
}

static void absolute_section(Assembly *assembly) {
    enter_section(assembly, true);
}

static void relocatable_section(Assembly *assembly) {
    enter_section(assembly, false);
}

/* Where no section has been named, a plain number starts an absolute one. */
static void origin(Assembly *assembly) {
    Value target;
    if (x300_expression_evaluate(assembly, operands_of(assembly), &target)) {
        if (!assembly->section_chosen && value_is_absolute(&target)) {
            x300_sections_enter(assembly, span_of(""), true);
        }
        Value start = x300_sections_here(assembly);
        start.number = target.number;
        if (value_equal(&start, &target)) {
            x300_sections_start_stretch(assembly, target.number, operands_of(assembly));
        } else {
            x300_assembly_error(
                assembly, operands_of(assembly),
                "ORG needs an address in the current section; for a fixed one, use ASECT");
        }
        x300_listing_value(assembly, &target);
    }
    x300_assembly_define_label(assembly);
}

static bool is_own_address(const Assembly *assembly, const Value *value) {
    return value_is_absolute(value) ||
           (value_is_address(value) && !assembly->bases.items[value->terms[0].base]->external);
}

static void entry(Assembly *assembly) {
    for (Span list = operands_of(assembly), name;
         words_next_operand(assembly->gage, &list, &name);) {
        Value value;
        if (!x300_assembly_check_name(assembly, name)) {
            continue;
        }
        Symbol *symbol = x300_assembly_symbol(assembly, name);
        if (assembly->final_pass && x300_expression_evaluate(assembly, name, &value) &&
            (is_own_address(assembly, &value) ||
             x300_assembly_error(assembly, name,
                                 "an entry is a number, or an address in this module"))) {
            symbol->flags |= SYMBOL_FLAG_ENTRY;
        }
    }
}

static void declare_externals(Assembly *assembly, bool weak) {
    for (Span list = operands_of(assembly), name;
         words_next_operand(assembly->gage, &list, &name);) {
        if (x300_assembly_check_name(assembly, name)) {
            x300_assembly_define(assembly, name,
                                 value_relative(x300_sections_external(assembly, name, weak), 0),
                                 SYMBOL_FLAG_EXTERNAL);
        }
    }
}

static void external(Assembly *assembly) {
    declare_externals(assembly, false);
}

static void weak_external(Assembly *assembly) {
    declare_externals(assembly, true);
}

static void title(Assembly *assembly) {
    const Span text = words_unquoted(assembly->gage, operands_of(assembly));
    assembly->object->title = arena_copy(assembly->arena, text.text, text.length);
    if (assembly->listing != NULL) {
        assembly->listing->title = assembly->object->title;
    }
}

static void eject(Assembly *assembly) {
    if (assembly->listing != NULL) {
        listing_eject(assembly->listing);
    }
}

static void ignore(Assembly *assembly) {
    (void)assembly;
}

static void out_of_place(Assembly *assembly) {
    x300_assembly_error(assembly, assembly->statement.operation, "no MACRO or REPT is open here");
}

static void error(Assembly *assembly) {
    x300_assembly_error(assembly, assembly->statement.operation, "%.*s",
                        SPAN_PRINTF(words_unquoted(assembly->gage, operands_of(assembly))));
}

static void warning(Assembly *assembly) {
    diag_warning(assembly->diag, place_of_part(assembly->place, assembly->statement.operation),
                 "%.*s", SPAN_PRINTF(words_unquoted(assembly->gage, operands_of(assembly))));
}

/* It has chosen the target already, if it opens the source. A description of the user's own may
 * stand in for any. */
static void cpu(Assembly *assembly) {
    if (assembly->target != NULL &&
        !span_equals_any_case(operands_of(assembly), assembly->target)) {
        x300_assembly_error(
            assembly, operands_of(assembly),
            "the target is %s; CPU names a built-in one as the first statement, and "
            "must agree with -m",
            assembly->target);
    }
}

static void include(Assembly *assembly) {
    const char *path = x300_lines_find_file(assembly, operands_of(assembly));
    if (path != NULL) {
        x300_indexer_include(assembly, path);
        x300_lines_include(assembly, path);
    }
}

void x300_directives_finish(Assembly *assembly) {
    static const char call[] = " AT_END";
    Nest nest;
    if (x300_macros_find(assembly, span_of(call + 1), true) != NULL &&
        x300_lines_enter(assembly, &nest)) {
        assembly->listed = (ListedLine){.only_with_words = true};
        assembly->generated = true;
        x300_lines_assemble(assembly, span_of(call));
        x300_lines_leave(assembly, &nest, true);
    }
    assembly->ended = true;
}

static void end(Assembly *assembly) {
    const Span operand = operands_of(assembly);
    Value value;
    x300_directives_finish(assembly);
    conditions_close(assembly, false);
    if (operand.length == 0 || !x300_expression_evaluate(assembly, operand, &value)) {
        return;
    }
    if (!is_own_address(assembly, &value) || value.number < 0 ||
        value.number >= object_reach(assembly->object)) {
        x300_assembly_error(assembly, operand, "the entry point is an address in this module");
        return;
    }
    const int32_t section = value_is_absolute(&value)
                                ? OBJECT_NO_SECTION
                                : assembly->bases.items[value.terms[0].base]->index;
    assembly->object->entry = (ObjectEntry){true, section, (uint32_t)value.number, NULL};
}

static const Directive directives[] = {
    {"EQU", equate, .flags = DIRECTIVE_OWN_LABEL | DIRECTIVE_NAMES},
    {"SET", set, .flags = DIRECTIVE_OWN_LABEL | DIRECTIVE_NAMES},
    {"PROVIDE", provide, .flags = DIRECTIVE_ALSO_A_LABEL},
    {"ASECT", absolute_section, .flags = DIRECTIVE_OWN_LABEL},
    {"RSECT", relocatable_section, .flags = DIRECTIVE_OWN_LABEL},
    {"ORG", origin, .flags = DIRECTIVE_OWN_LABEL},
    {"ALIGN", space_align, .flags = DIRECTIVE_OWN_LABEL},
    {"RES", .assemble = space_reserve},
    {"FILL", space_fill, .flags = DIRECTIVE_ALSO_A_LABEL},
    {"INCBIN", space_include_binary, .flags = DIRECTIVE_ALSO_A_LABEL},
    {"DATA", .assemble = data_single},
    {"DATAZ", data_terminated, .flags = DIRECTIVE_ALSO_A_LABEL},
    {"DATA2", .assemble = data_double},
    {"DATA4", .assemble = data_quadruple},
    {"TEXT", data_text, .flags = DIRECTIVE_WHOLE_LINE},
    {"DEF", .assemble = extension_define},
    {"ENTRY", .assemble = entry},
    {"EXTRN", .assemble = external},
    {"WXTRN", .assemble = weak_external},
    {"INCLUDE", .assemble = include},
    {"MACRO", x300_macros_define, DIRECTIVE_OWN_LABEL | DIRECTIVE_NAMES, MACRO_ROLE_OPENS},
    {"REPT", x300_macros_repeat, .role = MACRO_ROLE_OPENS},
    {"ENDM", out_of_place, .role = MACRO_ROLE_CLOSES},
    {"ENDR", out_of_place, .role = MACRO_ROLE_CLOSES},
    {"LOCAL", out_of_place, .role = MACRO_ROLE_LOCAL},
    {"EXITM", .assemble = x300_macros_exit},
    {"IF", conditions_if, .flags = DIRECTIVE_CONDITIONAL},
    {"IFDEF", conditions_if_defined, .flags = DIRECTIVE_CONDITIONAL},
    {"IFNDEF", conditions_if_not_defined, .flags = DIRECTIVE_CONDITIONAL},
    {"IFB", conditions_if_blank, .flags = DIRECTIVE_CONDITIONAL},
    {"IFNB", conditions_if_not_blank, .flags = DIRECTIVE_CONDITIONAL},
    {"ELSEIF", conditions_else_if, .flags = DIRECTIVE_CONDITIONAL},
    {"ELSE", conditions_else, .flags = DIRECTIVE_CONDITIONAL},
    {"ENDIF", conditions_end_if, .flags = DIRECTIVE_CONDITIONAL},
    {"ERROR", error, .flags = DIRECTIVE_WHOLE_LINE},
    {"WARNING", warning, .flags = DIRECTIVE_WHOLE_LINE | DIRECTIVE_ALSO_A_LABEL},
    {"TITLE", title, .flags = DIRECTIVE_WHOLE_LINE},
    {"EJECT", .assemble = eject},
    {"IGNORE", .assemble = ignore},
    {"CPU", .assemble = cpu},
    {"END", .assemble = end},
};

const Directive *x300_directives_find(const Assembly *assembly, Span name) {
    return table_find(&assembly->directives, name);
}

static void add_name(Assembly *assembly, const char *name, const Directive *directive) {
    Directive *copy = ARENA_NEW(assembly->arena, Directive);
    *copy = *directive;
    table_set(&assembly->directives, span_of(name), copy);
}

bool x300_directives_start(Assembly *assembly) {
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        add_name(assembly, directives[i].name, &directives[i]);
    }
    if (gage_has(assembly->gage, GAGE_FREE)) {
        add_name(assembly, "=", x300_directives_find(assembly, span_of("EQU")));
    }
    for (size_t i = 0; i < assembly->gage->synonyms.count; i++) {
        const GageSynonym *synonym = &assembly->gage->synonyms.items[i];
        const Directive *directive = x300_directives_find(assembly, span_of(synonym->directive));
        if (directive == NULL) {
            return diag_fail(assembly->diag, synonym->place, "the assembler has no directive %s",
                             synonym->directive);
        }
        add_name(assembly, synonym->name, directive);
    }
    return true;
}
