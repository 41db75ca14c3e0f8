#include "asm360/instruction.h"

#include <string.h>

#include "asm360/assembly.h"
#include "lib/base/bytes.h"

enum {
    OPERAND_LIMIT = 3,
    LONGEST_INSTRUCTION = 6,
    LAST_FLOAT_REGISTER = 6,
    LEFT = 4, /* shifts to the halves of the second byte */
    RIGHT = 0,
};

typedef enum OperandKind {
    OPERAND_REGISTER,
    OPERAND_MASK,
    OPERAND_IMMEDIATE,
    OPERAND_ROUNDING,
    OPERAND_BASED,   /* D(B) */
    OPERAND_INDEXED, /* D(X,B) */
    OPERAND_LONG,    /* D(L,B), up to 256 bytes */
    OPERAND_SHORT,   /* D(L,B), up to 16 */
} OperandKind;

/* An operand may put a field into the second byte. Storage operands also fill the halfwords after
 * it, in their order. */
typedef struct Slot {
    OperandKind kind;
    uint8_t shift;
} Slot;

typedef struct Layout {
    const char *syntax;
    size_t count;
    Slot slots[OPERAND_LIMIT];
} Layout;

static const Layout layouts[] = {
    [S360_RR] = {"R1,R2", 2, {{OPERAND_REGISTER, LEFT}, {OPERAND_REGISTER, RIGHT}}},
    [S360_RR_MASK] = {"M1,R2", 2, {{OPERAND_MASK, LEFT}, {OPERAND_REGISTER, RIGHT}}},
    [S360_RR_ONE] = {"R1", 1, {{OPERAND_REGISTER, LEFT}}},
    [S360_RR_NUMBER] = {"I", 1, {{OPERAND_IMMEDIATE, RIGHT}}},
    [S360_RX] = {"R1,D2(X2,B2)", 2, {{OPERAND_REGISTER, LEFT}, {OPERAND_INDEXED, RIGHT}}},
    [S360_RX_MASK] = {"M1,D2(X2,B2)", 2, {{OPERAND_MASK, LEFT}, {OPERAND_INDEXED, RIGHT}}},
    [S360_RS] = {"R1,R3,D2(B2)",
                 3,
                 {{OPERAND_REGISTER, LEFT}, {OPERAND_REGISTER, RIGHT}, {OPERAND_BASED, RIGHT}}},
    [S360_RS_MASK] = {"R1,M3,D2(B2)",
                      3,
                      {{OPERAND_REGISTER, LEFT}, {OPERAND_MASK, RIGHT}, {OPERAND_BASED, RIGHT}}},
    [S360_RS_SHIFT] = {"R1,D2(B2)", 2, {{OPERAND_REGISTER, LEFT}, {OPERAND_BASED, RIGHT}}},
    [S360_SI] = {"D1(B1),I2", 2, {{OPERAND_BASED, RIGHT}, {OPERAND_IMMEDIATE, RIGHT}}},
    [S360_S] = {"D1(B1)", 1, {{OPERAND_BASED, RIGHT}}},
    [S360_SS] = {"D1(L,B1),D2(B2)", 2, {{OPERAND_LONG, RIGHT}, {OPERAND_BASED, RIGHT}}},
    [S360_SS_TWO] = {"D1(L1,B1),D2(L2,B2)", 2, {{OPERAND_SHORT, LEFT}, {OPERAND_SHORT, RIGHT}}},
    [S360_SS_ROUND] = {"D1(L1,B1),D2(B2),I3",
                       3,
                       {{OPERAND_SHORT, LEFT}, {OPERAND_BASED, RIGHT}, {OPERAND_ROUNDING, RIGHT}}},
};

typedef struct Encoder {
    Assembly *assembly;
    uint32_t flags;
    uint8_t bytes[LONGEST_INSTRUCTION];
    size_t next_halfword;
    size_t column; /* of the listing's two for addresses */
} Encoder;

static bool encode_register(Encoder *encoder, Span text, bool first, int32_t *number) {
    Assembly *assembly = encoder->assembly;
    if (!expression_number(assembly, text, SCOPE_ALL, &using_register_range, number)) {
        return false;
    }
    if ((encoder->flags & (S360_FLOAT | S360_PAIR | S360_SECOND_PAIR)) == 0 ||
        assembly->any_registers) {
        return true;
    }
    if ((encoder->flags & S360_FLOAT) != 0 && (*number % 2 != 0 || *number > LAST_FLOAT_REGISTER)) {
        return assembly_error(assembly, text, "a floating-point register is 0, 2, 4 or 6, not %d",
                              *number);
    }
    const bool pair = (encoder->flags & (first ? S360_PAIR : S360_SECOND_PAIR)) != 0;
    if (pair && (encoder->flags & S360_FLOAT) != 0 && *number % 4 != 0) {
        return assembly_error(assembly, text, "an extended number is in register 0 or 4, not %d",
                              *number);
    }
    if (pair && *number % 2 != 0) {
        return assembly_error(assembly, text, "%.*s needs the even register of a pair, not %d",
                              SPAN_PRINTF(assembly_operation(assembly)), *number);
    }
    return true;
}

/* The machine takes one less than the length. 0 is for an instruction that EX completes. */
static bool encode_length(Assembly *assembly, const Operand *operand, int32_t longest,
                          int32_t *code) {
    int32_t length = (int32_t)operand->main.length;
    if (operand->first.text.length > 0) {
        if (!expression_in_range(assembly, &operand->first, &(Range){"the length", 0, longest},
                                 &length)) {
            return false;
        }
    } else if (length > longest) {
        return assembly_error(assembly, operand->main.text,
                              "the implied length, %d, is more than %d; give one in parentheses",
                              length, longest);
    }
    *code = MAXIMUM(length - 1, 0);
    return true;
}

static void check_alignment(const Encoder *encoder, const Expression *address, int64_t assembled) {
    static const struct {
        uint32_t flags;
        int64_t size;
        const char *name;
    } boundaries[] = {
        {S360_HALF | S360_BRANCH, HALFWORD, "halfword"},
        {S360_FULL, FULLWORD, "fullword"},
        {S360_DOUBLE, DOUBLEWORD, "doubleword"},
    };
    for (size_t i = 0; i < COUNT_OF(boundaries); i++) {
        if ((encoder->flags & boundaries[i].flags) != 0 &&
            (assembled & (boundaries[i].size - 1)) != 0) {
            assembly_warning(encoder->assembly, address->text,
                             "%.*s (X'%06X') is not on the %s boundary that %.*s needs",
                             SPAN_PRINTF(address->text), (uint32_t)assembled, boundaries[i].name,
                             SPAN_PRINTF(assembly_operation(encoder->assembly)));
        }
    }
}

/* What stands before the base register in the parentheses. */
static bool encode_inner(Assembly *assembly, Span text, const Operand *operand, OperandKind kind,
                         int32_t *field) {
    switch (kind) {
    case OPERAND_INDEXED:
        return operand->first.text.length == 0 ||
               expression_in_range(assembly, &operand->first, &using_register_range, field);
    case OPERAND_LONG:
        return encode_length(assembly, operand, 256, field);
    case OPERAND_SHORT:
        return encode_length(assembly, operand, 16, field);
    default:
        return operand->second.text.length == 0 ||
               assembly_error(assembly, text,
                              "this operand of %.*s has no index or length: write D(B)",
                              SPAN_PRINTF(assembly_operation(assembly)));
    }
}

static NEVER_INLINE bool encode_storage(Encoder *encoder, Span text, OperandKind kind,
                                        int32_t *field) {
    Assembly *assembly = encoder->assembly;
    uint8_t *destination = encoder->bytes + encoder->next_halfword;
    encoder->next_halfword += HALFWORD;
    Operand operand;
    if (!expression_operand(assembly, text, &operand)) {
        return false;
    }
    const Expression *base = kind == OPERAND_BASED ? &operand.first : &operand.second;
    uint16_t halfword = 0;
    if (!encode_inner(assembly, text, &operand, kind, field) ||
        !using_resolve(assembly, &operand.main, base, &halfword)) {
        return false;
    }
    bytes_store16(destination, halfword);
    /* What a register of the programmer's own choice adds is not known. */
    const bool known = *field == 0 && (base->text.length == 0 || base->value.number == 0);
    if (known || assembly->listed.listing != NULL) {
        const int64_t assembled = sections_address(&assembly->sections, &operand.main.value);
        s360_listing_set_address(assembly, encoder->column, assembled);
        check_alignment(encoder, &operand.main, known ? assembled : 0);
    }
    return true;
}

static void encode_operand(Encoder *encoder, Span text, Slot slot, bool first) {
    static const Range ranges[] = {
        [OPERAND_MASK] = {"a mask", 0, 15},
        [OPERAND_IMMEDIATE] = {"an immediate byte", 0, UINT8_MAX},
        [OPERAND_ROUNDING] = {"a rounding digit", 0, 9},
    };
    int32_t field = 0;
    bool good = false;
    encoder->column = first ? 0 : 1;
    if (slot.kind == OPERAND_REGISTER) {
        good = encode_register(encoder, text, first, &field);
    } else if (slot.kind < OPERAND_BASED) {
        const bool any_digit = slot.kind == OPERAND_ROUNDING && encoder->assembly->any_registers;
        good = expression_number(encoder->assembly, text, SCOPE_ALL,
                                 &ranges[any_digit ? OPERAND_MASK : slot.kind], &field);
    } else {
        good = encode_storage(encoder, text, slot.kind, &field);
    }
    if (good) {
        encoder->bytes[1] |= (uint8_t)(field << slot.shift);
    }
}

const char *instruction_syntax(Mnemonic mnemonic) {
    const char *syntax = layouts[mnemonic.instruction->form].syntax;
    return syntax == NULL ? "" : syntax + (mnemonic.extended ? strlen("M1,") : 0);
}

static void encode(Assembly *assembly, Mnemonic mnemonic) {
    const S360Instruction *instruction = mnemonic.instruction;
    Encoder encoder = {
        .assembly = assembly, .flags = instruction->flags, .next_halfword = HALFWORD};
    bytes_store16(encoder.bytes,
                  (uint16_t)(s360_first_halfword(instruction) | mnemonic.mask << LEFT));
    if (instruction->form != S360_S_BARE) {
        const Layout *layout = &layouts[instruction->form];
        const size_t implied = mnemonic.extended ? 1 : 0;
        Span operands[OPERAND_LIMIT];
        const size_t count = layout->count - implied;
        if (statement_cut_operands(assembly_operands(assembly), operands, count) ||
            assembly_refuse_operands(assembly, count, instruction_syntax(mnemonic))) {
            for (size_t i = implied; i < layout->count; i++) {
                encode_operand(&encoder, operands[i - implied], layout->slots[i], i == 0);
            }
        }
    }
    assembly->listed.entry.instruction = true;
    sections_emit(assembly, encoder.bytes, assembly->own_length, LINE_CODE);
}

/* All that the first pass needs of the operands. */
static NEVER_INLINE void collect_literals(Assembly *assembly) {
    OperandList list = {assembly_operands(assembly), false};
    for (Span operand; statement_next_operand(&list, &operand);) {
        Expression unused;
        if (operand.length > 0 && operand.text[0] == '=') {
            literals_use(assembly, operand, &unused);
        }
    }
}

static void note_370(Assembly *assembly, const S360Instruction *instruction) {
    assembly->traits.needs_370 = true;
    if (assembly->only_360) {
        assembly_error(assembly, assembly_operation(assembly),
                       "%s came with the System/370, and --machine 360 refuses it",
                       instruction->mnemonic);
    }
}

void instruction_assemble(Assembly *assembly, Mnemonic mnemonic) {
    const S360Instruction *instruction = mnemonic.instruction;
    assembly->own_length = mnemonic.length;
    if (sections_current(assembly)->location % HALFWORD != 0) {
        sections_align(assembly, HALFWORD, true);
    }
    assembly_define_label(assembly, assembly->own_length);
    if ((instruction->flags & S360_ONLY_370) != 0) {
        note_370(assembly, instruction);
    }
    if (assembly->final_pass) {
        encode(assembly, mnemonic);
        return;
    }
    if (assembly->statement->has_equals && instruction->form != S360_S_BARE) {
        collect_literals(assembly);
    }
    sections_move(assembly, sections_current(assembly)->location + assembly->own_length);
}
