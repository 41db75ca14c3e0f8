#include "asm360/operations.h"

#include "asm360/data.h"
#include "asm360/directives.h"
#include "asm360/equate.h"
#include "asm360/listing.h"
#include "asm360/macro/conditional.h"
#include "asm360/macro/expansion.h"
#include "asm360/using.h"

static const Operation directives[] = {
    {"START", OPERATION_NAMED, .assemble = directives_start, .role = ROLE_SECTION},
    {"CSECT", OPERATION_NAMED, .assemble = directives_csect, .role = ROLE_SECTION, .bare = true},
    {"DSECT", OPERATION_NAMED, .assemble = directives_dsect, .role = ROLE_SECTION, .bare = true},
    {"COM", OPERATION_NAMED, .assemble = directives_com, .role = ROLE_SECTION, .bare = true},
    {"DXD", OPERATION_NAMED, .assemble = data_define_dummy},
    {"CXD", OPERATION_NAMED, .assemble = data_define_total, .bare = true},
    {"ENTRY", OPERATION_UNNAMED, .assemble = directives_entry},
    {"EXTRN", OPERATION_UNNAMED, .assemble = directives_extrn},
    {"WXTRN", OPERATION_UNNAMED, .assemble = directives_wxtrn},
    {"USING", OPERATION_UNNAMED, .assemble = using_assemble},
    {"DROP", OPERATION_UNNAMED, .assemble = using_drop},
    {"PUSH", OPERATION_UNNAMED, .assemble = directives_push, .yields = true},
    {"POP", OPERATION_UNNAMED, .assemble = directives_pop, .yields = true},
    {"AMODE", OPERATION_NAMED, .assemble = directives_amode, .yields = true},
    {"RMODE", OPERATION_NAMED, .assemble = directives_rmode, .yields = true},
    {"EQU", OPERATION_NAMED, .assemble = equate_assemble},
    {"DC", OPERATION_NAMED, .assemble = data_define_constants},
    {"DS", OPERATION_NAMED, .assemble = data_define_storage},
    {"CCW", OPERATION_NAMED, .assemble = data_define_ccw},
    {"ORG", OPERATION_NAMED, .assemble = directives_org},
    {"CNOP", OPERATION_NAMED, .assemble = directives_cnop},
    {"LTORG", OPERATION_NAMED, .assemble = directives_ltorg, .bare = true},
    {"TITLE", OPERATION_NAMED, .assemble = s360_listing_title},
    {"EJECT", OPERATION_UNNAMED, .assemble = s360_listing_eject, .bare = true},
    {"SPACE", OPERATION_UNNAMED, .assemble = s360_listing_space},
    {"PRINT", OPERATION_UNNAMED, .assemble = s360_listing_print},
    {"PUNCH", OPERATION_UNNAMED, .assemble = directives_punch},
    {"REPRO", OPERATION_UNNAMED, .assemble = directives_repro, .bare = true},
    {"MNOTE", OPERATION_UNNAMED, .assemble = directives_mnote},
    {"END", OPERATION_UNNAMED, .assemble = directives_end, .role = ROLE_END},
    {"MACRO", OPERATION_CONDITIONAL, .control = expansion_define_macro},
    {"OPSYN", OPERATION_CONDITIONAL, .control = expansion_define_synonym},
    {"MEND", OPERATION_CONDITIONAL, .control = conditional_exit},
    {"MEXIT", OPERATION_CONDITIONAL, .control = conditional_exit},
    {"SETA", OPERATION_CONDITIONAL, .control = conditional_seta},
    {"SETB", OPERATION_CONDITIONAL, .control = conditional_setb},
    {"SETC", OPERATION_CONDITIONAL, .control = conditional_setc},
    {"AIF", OPERATION_CONDITIONAL, .control = conditional_aif},
    {"AGO", OPERATION_CONDITIONAL, .control = conditional_ago},
    {"AIFB", OPERATION_CONDITIONAL, .control = conditional_aif},
    {"AGOB", OPERATION_CONDITIONAL, .control = conditional_ago},
    {"ACTR", OPERATION_CONDITIONAL, .control = conditional_actr},
};

static const char *const inert[] = {"ANOP", "COPY", "ICTL", "ISEQ", "GBLA",
                                    "GBLB", "GBLC", "LCLA", "LCLB", "LCLC"};

static void add(Table *table, Instructions *instructions, Operation model) {
    Operation *operation = ARENA_NEW(table->arena, Operation);
    *operation = model;
    if (model.kind == OPERATION_MACHINE) {
        operation->mnemonic.length = (uint8_t)s360_length_of(model.mnemonic.instruction);
    }
    operation->ordinal = (uint16_t)instructions->count;
    VECTOR_PUSH(table->arena, instructions, operation);
    table_set(table, span_of(model.name), operation);
}

Table operations_make(Arena *arena, Instructions *instructions) {
    Table table = table_make(arena);
    VECTOR_PUSH(arena, instructions, NULL);
    for (size_t opcode = 0; opcode < COUNT_OF(s360_instructions); opcode++) {
        const S360Instruction *row = &s360_instructions[opcode];
        if (row->mnemonic != NULL) {
            add(&table, instructions,
                (Operation){.name = row->mnemonic, .mnemonic.instruction = row});
        }
    }
    for (const S360Instruction *row = s370_instructions; row->mnemonic != NULL; row++) {
        add(&table, instructions,
            (Operation){.name = row->mnemonic,
                        .bare = row->form == S360_S_BARE,
                        .yields = true,
                        .mnemonic.instruction = row});
    }
    for (const S360ExtendedMnemonic *row = s360_extended_mnemonics; row->mnemonic != NULL; row++) {
        add(&table, instructions,
            (Operation){.name = row->mnemonic,
                        .mnemonic = {&s360_instructions[row->opcode], true, .mask = row->mask}});
    }
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        add(&table, instructions, directives[i]);
    }
    for (size_t i = 0; i < COUNT_OF(inert); i++) {
        add(&table, instructions,
            (Operation){inert[i], OPERATION_CONDITIONAL, .control = conditional_nothing});
    }
    return table;
}
