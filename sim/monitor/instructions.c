/* The real assemblers do the work, each on a source of one statement in memory. They know neither
 * the monitor's symbols nor its radix, so such operands are first turned into plain numbers. */
#include "sim/monitor/instructions.h"

#include <inttypes.h>
#include <string.h>

#include "asm360/asm360.h"
#include "asm8x300/asm8x300.h"
#include "asmpdp8/asmpdp8.h"
#include "lib/base/memory_files.h"
#include "lib/isa/pdp8.h"
#include "lib/isa/x300.h"
#include "lib/text/diag_list.h"
#include "sim/monitor/names.h"

#define SOURCE_PATH "instruction"
#define DESCRIPTION_PATH "instruction.gage"

/* The 8X300 as x300_disassemble shows it. No built-in target will do: each refuses the words whose
 * registers its processor lacks, and those of the 8X305 have their operands in another order. */
static const char x300_description[] =
    "GAGE 1;\n"
    "DENOT REGISTER (AUX=0, R1=1, R2=2, R3=3, R4=4, R5=5, R6=6, IVL=7,\n"
    "                OVF=8, R11=9, R12=10, R13=11, R14=12, R15=13, R16=14, IVR=15);\n"
    "DENOT FIELD (LB0=16, LB1=17, LB2=18, LB3=19, LB4=20, LB5=21, LB6=22, LB7=23,\n"
    "             RB0=24, RB1=25, RB2=26, RB3=27, RB4=28, RB5=29, RB6=30, RB7=31);\n"
    "MNEMO ALU (MOVE=0, ADD=1, 'AND'=2, XOR=3);\n"
    "MNEMO BRANCH (XEC=4, NZT=5);\n"
    "PROC THREE : (ABS(3), ABS(5), ABS(3), ABS(5));\n"
    "PROC TO_REGISTER : (ABS(3), ABS(5), ABS(8));\n"
    "PROC BY_REGISTER : (ABS(3), ABS(5), PAGE(8));\n"
    "PROC BY_FIELD : (ABS(3), ABS(5), ABS(3), PAGE(5));\n"
    "PROC JUMP : (ABS(3), ABS(13));\n"
    "INSTRUCT WORD=16, STORAGE=8192, ABSOLUTE, NO_END;\n"
    "ALU (REGISTER, EXPR, REGISTER) : (THREE(V0, V1, V2, V3));\n"
    "ALU (REGISTER, EXPR, FIELD) : (THREE(V0, V1, V2, V3));\n"
    "ALU (FIELD, EXPR, REGISTER) : (THREE(V0, V1, V2, V3));\n"
    "ALU (FIELD, EXPR, FIELD) : (THREE(V0, V1, V2, V3));\n"
    "BRANCH (REGISTER, EXPR) : (BY_REGISTER(V0, V1, V2));\n"
    "BRANCH (FIELD, EXPR, EXPR) : (BY_FIELD(V0, V1, V2, V3));\n"
    "'XMIT' (REGISTER, EXPR) : (TO_REGISTER(6, V1, V2));\n"
    "'XMIT' (FIELD, EXPR, EXPR) : (THREE(6, V1, V2, V3));\n"
    "'JMP' (EXPR) : (JUMP(7, V1));\n"
    "END\n";

typedef struct Attempt {
    const Target *target;
    uint32_t address;
    Job job; /* with a scratch arena, messages that are only kept, and these files alone */
    MemoryFiles *files;
    Buffer source;
    Product product;
} Attempt;

static Span take_word(Span *text, const char *separators) {
    *text = span_slice(*text, strspn(text->text, separators), SIZE_MAX);
    const Span word = span_slice(*text, 0, strcspn(text->text, separators));
    *text = span_slice(*text, word.length, SIZE_MAX);
    return word;
}

/* Anything more could be a label, a remark or a second statement. */
static bool append_name(Attempt *attempt, const char *before, Span name) {
    for (size_t i = 0; i < name.length; i++) {
        if (!ascii_is_letter(name.text[i]) && !ascii_is_digit(name.text[i])) {
            return false;
        }
    }
    buffer_printf(&attempt->source, "%s%.*s", before, SPAN_PRINTF(name));
    return name.length > 0;
}

/* H'..', or else what the monitor takes. */
static bool evaluate(const Attempt *attempt, Span word, uint64_t *value) {
    const bool good =
        word.length > 3 && span_equals_any_case(span_slice(word, 0, 2), "H'")
            ? span_to_number(span_slice(word, 2, word.length - 3), 16, UINT32_MAX, value)
            : names_evaluate(attempt->target, word, value);
    return good ||
           diag_fail(attempt->job.diag, (Place){0}, "'%.*s' is neither a number nor a symbol of %s",
                     SPAN_PRINTF(word), attempt->target->machine->name);
}

static bool check_size(const Attempt *attempt, Span word, uint64_t value, uint64_t most) {
    return value <= most || diag_fail(attempt->job.diag, (Place){0}, "%.*s does not fit in a word",
                                      SPAN_PRINTF(word));
}

static const char *finish_source(Attempt *attempt, const char *ending) {
    buffer_append_text(&attempt->source, ending);
    memory_files_put(attempt->files, SOURCE_PATH, buffer_span(&attempt->source));
    return SOURCE_PATH;
}

static const Pdp8Mnemonic *find_pdp8_mnemonic(Span name) {
    const Pdp8Mnemonic *const tables[] = {pdp8_mnemonics, pdp8_option_mnemonics};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const Pdp8Mnemonic *row = tables[i]; row->name != NULL; row++) {
            if (span_equals_any_case(name, row->name)) {
                return row;
            }
        }
    }
    return NULL;
}

/* After a memory reference, even a mnemonic is a symbol, and an address loses its field. */
static bool assemble_pdp8(Attempt *attempt, Span text) {
    const Span first = take_word(&text, " ");
    const Pdp8Mnemonic *mnemonic = find_pdp8_mnemonic(first);
    const bool refers = mnemonic != NULL && mnemonic->word >> PDP8_OPCODE_SHIFT < PDP8_IOT;
    Buffer operands = buffer_make(attempt->job.arena);
    bool indirect = false;
    buffer_printf(&attempt->source, "*%o\n", attempt->address & PDP8_WORD_MASK);
    if (!append_name(attempt, " ", first)) {
        return false;
    }
    for (Span part; (part = take_word(&text, " ")).length > 0;) {
        uint64_t value = 0;
        if (refers && span_equals_any_case(part, "I")) {
            indirect = true;
        } else if (!refers && find_pdp8_mnemonic(part) != NULL) {
            buffer_printf(&operands, " %.*s", SPAN_PRINTF(part));
        } else if (evaluate(attempt, part, &value) &&
                   (refers || check_size(attempt, part, value, PDP8_WORD_MASK))) {
            buffer_printf(&operands, " %04" PRIo64, value & PDP8_WORD_MASK);
        } else {
            return false;
        }
    }
    buffer_printf(&attempt->source, "%s%s", indirect ? " I" : "", buffer_text(&operands));
    const char *path = finish_source(attempt, "\n$\n");
    return asmpdp8_assemble(&attempt->job, &path, 1, &(Asmpdp8Options){.links = LINKS_REFUSED},
                            &attempt->product);
}

/* Whether that operand, from 0, is a register or a field of the bus. */
static bool is_x300_name(Span mnemonic, size_t operand) {
    const bool ends_with_value = span_equals_any_case(mnemonic, "XMIT") ||
                                 span_equals_any_case(mnemonic, "NZT") ||
                                 span_equals_any_case(mnemonic, "XEC");
    return operand == 0 ? !span_equals_any_case(mnemonic, "JMP") : operand == 2 && !ends_with_value;
}

static bool assemble_x300(Attempt *attempt, Span text) {
    const Span mnemonic = take_word(&text, " ,");
    buffer_printf(&attempt->source, " ORG %u\n", attempt->address);
    bool good = append_name(attempt, " ", mnemonic);
    Span part;
    for (size_t i = 0; good && (part = take_word(&text, " ,")).length > 0; i++) {
        const char *before = i == 0 ? " " : ",";
        uint64_t value = 0;
        if (is_x300_name(mnemonic, i)) {
            good = append_name(attempt, before, part);
        } else {
            good = evaluate(attempt, part, &value) && check_size(attempt, part, value, UINT16_MAX);
            buffer_printf(&attempt->source, "%sH'%" PRIX64 "'", before, value);
        }
    }
    memory_files_put(attempt->files, DESCRIPTION_PATH, span_of(x300_description));
    return good &&
           asm8x300_assemble(&attempt->job, finish_source(attempt, "\n"),
                             &(Asm8x300Options){.target = DESCRIPTION_PATH}, &attempt->product);
}

/* The assembler would take what follows a blank for a remark, and cut a statement at column 71. */
static bool assemble_s360(Attempt *attempt, Span text) {
    enum {
        LAST_COLUMN = 71,
    };
    if (!append_name(attempt, " ", take_word(&text, " "))) {
        return false;
    }
    const Span operands = span_trim(text);
    for (size_t i = 0; i < operands.length; i++) {
        if (operands.text[i] <= ' ') {
            return false;
        }
    }
    buffer_printf(&attempt->source, " %.*s", SPAN_PRINTF(operands));
    return attempt->source.size <= LAST_COLUMN &&
           asm360_assemble(&attempt->job, finish_source(attempt, "\n END\n"),
                           &(Asm360Options){.any_registers = true}, &attempt->product);
}

typedef struct Assembler {
    bool (*assemble)(Attempt *attempt, Span text);
    uint32_t longest; /* in words */
} Assembler;

static const Assembler assemblers[ARCHITECTURE_COUNT] = {
    [ARCHITECTURE_S360] = {assemble_s360, INSTRUCTION_WORDS},
    [ARCHITECTURE_PDP8] = {assemble_pdp8, 1},
    [ARCHITECTURE_8X300] = {assemble_x300, 1},
};

/* Returns 0 if a directive has made anything but a few words in a row. */
static uint32_t take_words(const Product *product, uint32_t longest, uint64_t *words) {
    const Object *object = product->objects.count == 1 ? product->objects.items[0] : NULL;
    const Section *section =
        object != NULL && object->sections.count == 1 ? object->sections.items[0] : NULL;
    Run run = {0};
    if (section == NULL || section->relocations.count > 0 ||
        !object_next_run(section, &run, longest)) {
        return 0;
    }
    const uint32_t length = run.count;
    for (uint32_t i = 0; i < length; i++) {
        words[i] = object_word(object, section, run.offset + i);
    }
    return object_next_run(section, &run, longest) ? 0 : length;
}

/* The one that is there stays, except that a jump on the UCB has none. */
static uint64_t x300_extension(const Machine *machine, uint32_t address, uint16_t word) {
    const uint64_t extension = machine->type->read(machine, address) >> 16;
    const bool bare = extension == 0 || x300_decode(word).opcode == X300_JMP;
    return machine->type->follows && bare ? X300_NO_EXTENSION : extension;
}

/* After a semicolon comes the way out, which is for the assembler's own users. */
static void report(const Target *target, const Word *text, const DiagList *heard) {
    for (size_t i = 0; i < heard->messages.count; i++) {
        if (heard->messages.items[i].severity == SEVERITY_ERROR) {
            const char *reason = heard->messages.items[i].text;
            diag_error(target->job->diag, text->place, "this is no instruction: %.*s",
                       (int)strcspn(reason, ";"), reason);
            return;
        }
    }
    diag_error(target->job->diag, text->place,
               "this is no instruction; write one in quotes, as 'disassemble' shows it");
}

uint32_t instructions_assemble(const Target *target, const Word *text, uint32_t address,
                               uint64_t words[INSTRUCTION_WORDS]) {
    const Architecture architecture = target->machine->type->architecture;
    const Assembler *assembler = &assemblers[architecture];
    Arena scratch = arena_make(target->job->arena->exhausted);
    DiagList heard;
    Diagnostics diag = diag_list_start(&heard, &scratch);
    Attempt attempt = {target, address, *target->job, memory_files_make(&scratch, NULL),
                       .source = buffer_make(&scratch)};
    attempt.job.arena = &scratch;
    attempt.job.diag = &diag;
    attempt.job.files = memory_files_table(attempt.files);

    const uint32_t length =
        assembler->assemble != NULL && assembler->assemble(&attempt, span_of(text->text))
            ? take_words(&attempt.product, assembler->longest, words)
            : 0;
    if (length == 0) {
        report(target, text, &heard);
    } else if (architecture == ARCHITECTURE_8X300) {
        words[0] |= x300_extension(target->machine, address, (uint16_t)words[0]) << 16;
    }
    arena_release(&scratch);
    return length;
}
