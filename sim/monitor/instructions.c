#include "sim/monitor/instructions.h"

#include <string.h>

#include "lib/isa/pdp8.h"
#include "lib/isa/s360.h"
#include "lib/isa/x300.h"
#include "sim/monitor/names.h"
#include "sim/x300/core.h"

static Span take_word(Span *text, const char *separators) {
    *text = span_slice(*text, strspn(text->text, separators), SIZE_MAX);
    const Span word = span_slice(*text, 0, strcspn(text->text, separators));
    *text = span_slice(*text, word.length, SIZE_MAX);
    return word;
}

/* H'..', or else what the monitor takes. */
static bool evaluate(const Target *target, Span word, uint64_t *value) {
    if (word.length > 3 && span_equals_any_case(span_slice(word, 0, 2), "H'")) {
        return span_to_number(span_slice(word, 2, word.length - 3), 16, UINT32_MAX, value);
    }
    return names_evaluate(target, word, value);
}

static bool find_mnemonic(const Pdp8Mnemonic *row, Span name, uint64_t *value) {
    while (row->name != NULL && !span_equals_any_case(name, row->name)) {
        row++;
    }
    *value = row->word;
    return row->name != NULL;
}

static uint32_t assemble_pdp8(const Target *target, Span text, uint32_t address, uint64_t *word) {
    uint64_t value = 0;
    Span part = take_word(&text, " ");
    if (!find_mnemonic(pdp8_mnemonics, part, word) &&
        !find_mnemonic(pdp8_option_mnemonics, part, word)) {
        return 0;
    }
    const bool refers = *word >> PDP8_OPCODE_SHIFT < PDP8_IOT;
    while ((part = take_word(&text, " ")).length > 0) {
        if (refers && span_equals_any_case(part, "I")) {
            value = PDP8_INDIRECT;
        } else if (refers || (!find_mnemonic(pdp8_mnemonics, part, &value) &&
                              !find_mnemonic(pdp8_option_mnemonics, part, &value))) {
            if (!evaluate(target, part, &value) || (refers && (value & PDP8_PAGE_MASK) != 0 &&
                                                    ((value ^ address) & PDP8_PAGE_MASK) != 0)) {
                return 0;
            }
            value = !refers ? value
                            : (value & PDP8_OFFSET_MASK) |
                                  ((value & PDP8_PAGE_MASK) != 0 ? PDP8_CURRENT_PAGE : 0);
        }
        *word |= value;
    }
    return *word <= PDP8_WORD_MASK;
}

static bool says_the_same(const Target *target, Span text, Span shown) {
    while (text.length > 0 || shown.length > 0) {
        const Span ours = take_word(&shown, " ,");
        const Span theirs = take_word(&text, " ,");
        uint64_t values[2];
        bool same = ours.length == theirs.length;
        for (size_t i = 0; same && i < ours.length; i++) {
            same = ours.text[i] == ascii_upper(theirs.text[i]);
        }
        const bool number = ascii_is_digit(ours.text[0]) || ours.text[0] == 'H';
        if (!same && !(number && evaluate(target, ours, &values[0]) &&
                       evaluate(target, theirs, &values[1]) && values[0] == values[1])) {
            return false;
        }
    }
    return true;
}

/* There are few enough words to try them all. The extension stays. */
static uint32_t assemble_x300(const Target *target, Span text, uint32_t address, uint64_t *word) {
    const uint64_t extension = target->machine->type->read(target->machine, address) >> 16;
    Buffer shown = buffer_make(target->job->arena);
    for (uint32_t tried = 0; tried <= UINT16_MAX; tried++) {
        shown.size = 0;
        x300_disassemble((uint16_t)tried, address, &shown);
        if (says_the_same(target, text, span_of(buffer_text(&shown)))) {
            const bool bare = extension == 0 || x300_decode((uint16_t)tried).opcode == X300_JMP;
            *word = (target->machine->type->follows && bare ? X300_NO_EXTENSION : extension) << 16 |
                    tried;
            return 1;
        }
    }
    return 0;
}

static uint32_t assemble_s360(Span text, uint64_t words[INSTRUCTION_WORDS]) {
    uint8_t bytes[INSTRUCTION_WORDS] = {0};
    const Span mnemonic = take_word(&text, " ");
    const uint32_t length = s360_parse(mnemonic, span_trim(text), bytes);
    for (uint32_t i = 0; i < length; i++) {
        words[i] = bytes[i];
    }
    return length;
}

uint32_t instructions_assemble(const Target *target, const Word *text, uint32_t address,
                               uint64_t words[INSTRUCTION_WORDS]) {
    const Architecture architecture = target->machine->type->architecture;
    const Span all = span_of(text->text);
    const uint32_t length = architecture == ARCHITECTURE_S360 ? assemble_s360(all, words)
                            : architecture == ARCHITECTURE_PDP8
                                ? assemble_pdp8(target, all, address, words)
                                : assemble_x300(target, all, address, words);
    if (length == 0) {
        diag_error(target->job->diag, text->place,
                   "this is no instruction%s; write one in quotes, as 'disassemble' shows it",
                   architecture == ARCHITECTURE_S360 ? "" : ", or its address is off the page");
    }
    return length;
}
