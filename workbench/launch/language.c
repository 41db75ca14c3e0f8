/* Each statement whose operation only one machine has is a vote for that machine. A few operations
 * are signs, which no other processor's assembler is likely to have, and count for many. Without a
 * sign, the votes must outnumber the operations that nobody knows: a source for some other
 * processor may well share an ST or an ADD with one of ours. */
#include "workbench/launch/language.h"

#include <string.h>

#include "lib/base/path.h"
#include "lib/base/table.h"
#include "lib/isa/pdp8.h"
#include "lib/isa/s360.h"
#include "lib/text/character.h"
#include "lib/text/latin1.h"

enum {
    SIGN_VOTES = 10,
    MAJORITY = 2, /* times the other machines' votes */
};

typedef struct Operation {
    Architecture architecture; /* unknown if several have it */
    bool sign;
} Operation;

typedef struct Vocabulary {
    Operation operation;
    const char *names;
} Vocabulary;

/* Beside the tables of the 360's and the PDP-8's instructions. */
static const Vocabulary vocabularies[] = {
    {{ARCHITECTURE_UNKNOWN, false},
     "EQU ORG END TITLE EJECT ENTRY EXTRN MACRO ENDM PAGE TEXT DC DS IFDEF IFNDEF INCLUDE IF ELSE "
     "ENDIF"},
    {{ARCHITECTURE_S360, true},
     "START CSECT DSECT USING COPY CCW LTORG YREGS WTO WTOR XREAD XPRNT XDECI XDECO XDUMP"},
    {{ARCHITECTURE_S360, false}, "DROP CNOP MEND AIF AGO ANOP SETA SETB SETC"},
    {{ARCHITECTURE_PDP8, true}, ".OPTIONS .TITRE"},
    {{ARCHITECTURE_PDP8, false}, "FIELD OCTAL DECIMAL ZBLOCK FIXMRI FIXTAB EXPUNGE"},
    {{ARCHITECTURE_8X300, true}, "XMIT NZT XEC LIV RIV CPU"},
    {{ARCHITECTURE_8X300, false},
     "MOVE ADD AND XOR JMP NOP HALT SEL XML XMR ASECT RSECT DATA RES PROC RTN"},
};

typedef struct Ballot {
    Table operations;
    size_t votes[ARCHITECTURE_COUNT];
    bool signed_for[ARCHITECTURE_COUNT];
    size_t strangers;
    Span cpu;
} Ballot;

static Span take_word(Span *text, const char *ends) {
    *text = span_trim(*text);
    const Span word = span_slice(*text, 0, strcspn(text->text, ends));
    *text = span_slice(*text, word.length, SIZE_MAX);
    return word;
}

static void learn(Table *operations, Span name, Operation model) {
    Operation *operation = table_find(operations, name);
    if (operation == NULL) {
        operation = ARENA_NEW(operations->arena, Operation);
        *operation = model;
        table_set(operations, name, operation);
    } else if (operation->architecture != model.architecture) {
        *operation = (Operation){ARCHITECTURE_UNKNOWN, false};
    }
}

static void learn_pdp8(Table *operations, const Pdp8Mnemonic *row) {
    for (; row->name != NULL; row++) {
        learn(operations, span_of(row->name), (Operation){ARCHITECTURE_PDP8, false});
    }
}

static Table known_operations(Arena *arena) {
    const Operation s360 = {ARCHITECTURE_S360, false};
    Table operations = table_make(arena);
    for (size_t i = 0; i < COUNT_OF(vocabularies); i++) {
        for (Span names = span_of(vocabularies[i].names); names.length > 0;) {
            learn(&operations, take_word(&names, " "), vocabularies[i].operation);
        }
    }
    for (size_t i = 0; i < COUNT_OF(s360_instructions); i++) {
        if (s360_instructions[i].mnemonic != NULL) {
            learn(&operations, span_of(s360_instructions[i].mnemonic), s360);
        }
    }
    for (const S360Instruction *row = s370_instructions; row->mnemonic != NULL; row++) {
        learn(&operations, span_of(row->mnemonic), s360);
    }
    for (const S360ExtendedMnemonic *row = s360_extended_mnemonics; row->mnemonic != NULL; row++) {
        learn(&operations, span_of(row->mnemonic), s360);
    }
    learn_pdp8(&operations, pdp8_mnemonics);
    learn_pdp8(&operations, pdp8_option_mnemonics);
    return operations;
}

/* A label starts in column 1 or ends with a mark, but PAL may have an instruction there too. */
static Span take_operation(Ballot *ballot, Span *line) {
    static const char ends[] = " \t,:;/";
    const bool indented = ascii_is_blank(line->text[0]);
    const Span first = take_word(line, ends);
    const Operation *operation = table_find(&ballot->operations, first);
    if (line->text[0] == ',' || line->text[0] == ':') {
        ballot->votes[ARCHITECTURE_PDP8] += !indented && line->text[0] == ',';
        *line = span_slice(*line, 1, SIZE_MAX);
    } else if (indented || (operation != NULL && operation->architecture == ARCHITECTURE_PDP8)) {
        return first;
    }
    return take_word(line, ends);
}

static void count_line(Ballot *ballot, Span line) {
    const Span name = take_operation(ballot, &line);
    const Operation *operation = table_find(&ballot->operations, name);
    if (operation == NULL) {
        ballot->strangers += name.length > 0 && ascii_is_letter(name.text[0]);
        return;
    }
    ballot->votes[operation->architecture] += operation->sign ? SIGN_VOTES : 1;
    ballot->signed_for[operation->architecture] |= operation->sign;
    if (span_equals(name, "CPU") && ballot->cpu.length == 0) {
        ballot->cpu = take_word(&line, " \t;");
    }
}

static Architecture winner(const Ballot *ballot) {
    size_t all = 0;
    for (Architecture machine = ARCHITECTURE_S360; machine < ARCHITECTURE_COUNT; machine++) {
        all += ballot->votes[machine];
    }
    for (Architecture machine = ARCHITECTURE_S360; machine < ARCHITECTURE_COUNT; machine++) {
        const size_t votes = ballot->votes[machine];
        if (votes > MAJORITY * (all - votes) &&
            (ballot->signed_for[machine] || votes > ballot->strangers)) {
            return machine;
        }
    }
    return ARCHITECTURE_UNKNOWN;
}

/* Pasted source must reach its assembler, which says what is wrong with it. */
static Span as_it_looks(Arena *arena, Span line) {
    if (latin1_is_ascii(line)) {
        return line;
    }
    Buffer seen = buffer_make(arena);
    while (line.length > 0) {
        const uint32_t code = latin1_take(&line);
        latin1_append(&seen, character_is_unseen(code) ? ' ' : code);
    }
    return buffer_span(&seen);
}

LanguageGuess language_guess(Arena *arena, const Source *source) {
    Ballot ballot = {.operations = known_operations(arena), .cpu = span_of("")};
    for (size_t i = 0; i < source->lines.count; i++) {
        const Span line = as_it_looks(arena, source_line_span(&source->lines.items[i]));
        if (line.length > 0 && line.text[0] != '*' && !span_equals(span_slice(line, 0, 2), ".*")) {
            count_line(&ballot, (Span){arena_copy_upper(arena, line), line.length});
        }
    }
    return (LanguageGuess){winner(&ballot), ballot.cpu};
}

bool language_is_named_for_pdp8(const char *path) {
    const Span extension = span_of(path_extension(path));
    return span_equals_any_case(extension, "pal") || span_equals_any_case(extension, "pa") ||
           span_equals_any_case(extension, "asspdp");
}
