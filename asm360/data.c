#include "asm360/data.h"

#include <string.h>

#include "asm360/assembly.h"
#include "asm360/nominal.h"
#include "lib/base/bytes.h"

enum {
    CCW_OPERANDS = 4,
    CCW_ADDRESS = 1, /* offsets of its fields */
    CCW_FLAGS = 4,
    CCW_COUNT = 6,
    CCW_ADDRESS_SIZE = 3,
};

/* The storage of one statement. Its text, if any is made, grows in assembly->text. */
typedef struct Area {
    Assembly *assembly;
    uint32_t start;
    uint64_t bits; /* taken so far */
    bool reserving;
} Area;

static Area start_area(Assembly *assembly, bool reserving) {
    assembly->text.size = 0;
    return (Area){assembly, sections_current(assembly)->location, 0, reserving};
}

static uint64_t whole_bytes(uint64_t bits) {
    return (bits + 7) / 8;
}

/* The bits at the destination are still zero. */
static void copy_bits(uint8_t *to, uint64_t to_bit, const uint8_t *from, uint64_t from_bit,
                      uint64_t count) {
    if ((to_bit | from_bit | count) % 8 == 0) {
        memcpy(to + to_bit / 8, from + from_bit / 8, (size_t)(count / 8));
        return;
    }
    for (uint64_t i = 0; i < count; i++, to_bit++, from_bit++) {
        const uint32_t bit = (uint32_t)from[from_bit / 8] >> (7 - from_bit % 8) & 1U;
        to[to_bit / 8] |= (uint8_t)(bit << (7 - to_bit % 8));
    }
}

/* Assembles each value once, from bit `at` of the area. In each, * is its own first byte. */
static bool assemble_values(const Area *area, const Constant *constant, uint64_t at) {
    Assembly *assembly = area->assembly;
    const RelocationKind kind =
        constant->type->kind == CONSTANT_EXTERNAL ? RELOCATION_BRANCH : RELOCATION_ADDRESS;
    OperandList list = {constant->values, false};
    bool good = true;
    Nominal nominal;
    for (Span value; constant_next_value(constant, &list, &value); at += nominal.bits) {
        const uint32_t location = area->start + (uint32_t)(at / 8);
        sections_current(assembly)->location = location;
        if (nominal_encode(assembly, constant, value, &nominal) &&
            sections_relocate(assembly, location, nominal.size, &nominal.address, kind)) {
            copy_bits(assembly->text.data, at, nominal.bytes, nominal.first_bit, nominal.bits);
        } else {
            good = false;
        }
    }
    return good;
}

/* Copies are assembled afresh only if they differ or need relocating, and then say nothing that
 * the first has said. */
static void assemble_copies(const Area *area, const Constant *constant) {
    Assembly *assembly = area->assembly;
    const size_t relocations = assembly->sections.relocation_count;
    const size_t warnings = assembly->diag->warnings;
    const size_t errors = assembly->diag->errors;
    bool good = assemble_values(area, constant, area->bits);
    const bool alike =
        constant->duplication == 1 ||
        (relocations == assembly->sections.relocation_count && !constant_uses_location(constant));
    for (uint32_t copy = 1; good && copy < constant->duplication; copy++) {
        const uint64_t at = area->bits + copy * constant->bits;
        if (alike) {
            copy_bits(assembly->text.data, at, assembly->text.data, area->bits, constant->bits);
            continue;
        }
        assembly->diag->muted = assembly->diag->warnings > warnings;
        good = assemble_values(area, constant, at);
        assembly->diag->muted = false;
        if (!good && assembly->diag->errors == errors) {
            assembly_error(assembly, constant->text, "copy %u of this constant cannot be assembled",
                           copy + 1);
        }
    }
}

/* The external symbol dictionary is complete before the final pass. */
static void declare_externals(Assembly *assembly, const Constant *constant) {
    OperandList list = {constant->values, false};
    for (Span name; constant_next_value(constant, &list, &name);) {
        Nominal unused;
        nominal_encode(assembly, constant, name, &unused);
    }
}

static bool makes_text(const Area *area) {
    return !area->reserving && area->assembly->final_pass && !area->assembly->sections.overflowed;
}

static bool add_constant(Area *area, const Constant *constant) {
    Assembly *assembly = area->assembly;
    const uint64_t end = area->bits + constant_total_bits(constant);
    if (!sections_move(assembly, area->start + whole_bytes(end))) {
        return false;
    }
    if (makes_text(area)) {
        buffer_append_fill(&assembly->text, 0, (size_t)whole_bytes(end) - assembly->text.size);
        if (constant->duplication > 0) {
            assemble_copies(area, constant);
        }
    } else if (!area->reserving && constant->duplication > 0 &&
               constant->type->kind >= CONSTANT_EXTERNAL) {
        declare_externals(assembly, constant);
    }
    area->bits = end;
    return sections_move(assembly, area->start + whole_bytes(end));
}

static void finish_area(const Area *area) {
    const Buffer *text = &area->assembly->text;
    if (makes_text(area)) {
        sections_store(area->assembly, area->start, text->data, text->size, LINE_DATA);
    } else if (area->reserving) {
        sections_note_space(area->assembly, area->start, (uint32_t)whole_bytes(area->bits));
    }
}

void data_emit(Assembly *assembly, const Constant *constant) {
    Area area = start_area(assembly, false);
    add_constant(&area, constant);
    finish_area(&area);
}

static bool parse_operand(Assembly *assembly, Span operand, bool reserving, Constant *constant) {
    return constant_parse(assembly, operand, reserving, constant) &&
           (constant->text.length == operand.length ||
            assembly_error(assembly, span_slice(operand, constant->text.length, SIZE_MAX),
                           "a comma or a blank must follow the constant"));
}

/* An expression that sizes a constant may use the constant's own name. Its length comes later. */
static Symbol *define_label_early(Assembly *assembly, Span operand) {
    bool unaligned = false;
    const ConstantType *type = memchr(operand.text, '(', operand.length) == NULL
                                   ? NULL
                                   : constant_preview(operand, &unaligned);
    if (type == NULL || (operand.text[0] != '(' && !unaligned)) {
        return NULL;
    }
    Value here = sections_here(assembly);
    here.number = (int64_t)sections_round_up((uint64_t)here.number, unaligned ? 1 : type->boundary);
    const bool muted = assembly->diag->muted;
    assembly->diag->muted = true;
    Symbol *symbol = assembly_define(assembly, assembly_name(assembly), here, 1);
    assembly->diag->muted = muted;
    return symbol;
}

/* Returns the boundary of the first operand. */
static uint32_t define_area(Assembly *assembly, bool reserving, bool labelled) {
    OperandList list = {assembly_operands(assembly), false};
    Span operand;
    Constant constant;
    statement_next_operand(&list, &operand);
    Symbol *early = labelled ? define_label_early(assembly, operand) : NULL;
    assembly->own_symbol = early;
    const bool good = parse_operand(assembly, operand, reserving, &constant);
    if (early != NULL && good) {
        early->length = constant.length;
    }
    assembly->own_symbol = NULL;
    if (!good) {
        if (labelled) {
            assembly_define_in_error(assembly);
        }
        return 1;
    }
    const uint32_t boundary = constant_boundary(&constant);
    sections_align(assembly, boundary, !reserving);
    if (labelled) {
        assembly_define_label(assembly, constant.length);
    }
    Area area = start_area(assembly, reserving);
    while (add_constant(&area, &constant) && statement_next_operand(&list, &operand) &&
           parse_operand(assembly, operand, reserving, &constant)) {
        if (!constant.bit_length) {
            const uint64_t next = area.start + whole_bytes(area.bits);
            area.bits = (sections_round_up(next, constant_boundary(&constant)) - area.start) * 8;
        }
    }
    finish_area(&area);
    return boundary;
}

void data_define_constants(Assembly *assembly) {
    define_area(assembly, false, true);
}

void data_define_storage(Assembly *assembly) {
    define_area(assembly, true, true);
}

/* DXD is a dummy section of one DS, which does not interrupt the current section. */
void data_define_dummy(Assembly *assembly) {
    Sections *sections = &assembly->sections;
    Base *resumed = sections->current;
    if (!sections_check_external_name(assembly, assembly_name(assembly))) {
        return;
    }
    sections_enter(assembly, BASE_DUMMY);
    if (sections->current->highest > 0) {
        assembly_error(assembly, assembly_name(assembly), "%s is already defined",
                       sections->current->name);
    } else {
        sections->current->pseudo_alignment = define_area(assembly, true, false);
    }
    sections->current = resumed;
}

void data_define_total(Assembly *assembly) {
    static const uint8_t zeros[FULLWORD] = {0};
    sections_align(assembly, FULLWORD, true);
    assembly_define_label(assembly, FULLWORD);
    sections_add_pseudo_field(assembly, FULLWORD, OBJECT_ALL_PSEUDO_REGISTERS);
    sections_emit(assembly, zeros, sizeof zeros, LINE_DATA);
}

static void encode_ccw_field(Assembly *assembly, Span text, const char *name, uint8_t *field,
                             size_t size) {
    int32_t number = 0;
    expression_number(assembly, text, SCOPE_ALL, &(Range){name, 0, (1 << size * 8) - 1}, &number);
    bytes_store(field, size, (uint64_t)number);
}

static void encode_ccw_address(Assembly *assembly, Span text, uint8_t *field) {
    static const Range addresses = {"the data address", 0, OBJECT_ADDRESS_LIMIT - 1};
    Expression address;
    int32_t unused = 0;
    if (expression_evaluate(assembly, text, SCOPE_ALL, &address) &&
        (!value_is_absolute(&address.value) ||
         expression_in_range(assembly, &address, &addresses, &unused))) {
        bytes_store(field, CCW_ADDRESS_SIZE,
                    (uint64_t)sections_address(&assembly->sections, &address.value));
        sections_relocate(assembly, sections_current(assembly)->location + CCW_ADDRESS,
                          CCW_ADDRESS_SIZE, &address, RELOCATION_ADDRESS);
    }
}

void data_define_ccw(Assembly *assembly) {
    uint8_t ccw[DOUBLEWORD] = {0};
    Span operands[CCW_OPERANDS];
    assembly->own_length = DOUBLEWORD;
    sections_align(assembly, DOUBLEWORD, true);
    assembly_define_label(assembly, DOUBLEWORD);
    if (assembly->final_pass &&
        assembly_take_operands(assembly, operands, CCW_OPERANDS, "COMMAND,ADDRESS,FLAGS,COUNT")) {
        encode_ccw_field(assembly, operands[0], "the command code", ccw, 1);
        encode_ccw_address(assembly, operands[1], ccw + CCW_ADDRESS);
        encode_ccw_field(assembly, operands[2], "the flags", ccw + CCW_FLAGS, 1);
        encode_ccw_field(assembly, operands[3], "the count", ccw + CCW_COUNT, HALFWORD);
    }
    sections_emit(assembly, ccw, sizeof ccw, LINE_DATA);
}
