#include "asmpdp8/asspdp/instruction.h"

#include <string.h>

#include "asmpdp8/asspdp/operate.h"
#include "asmpdp8/indexer.h"

enum {
    IOT = 06000,
    CDF = 06201,
    CDF_CIF = 06203,
    FIELD_BITS = 00070,
    MICROINSTRUCTION_LIMIT = CARD_TEXT_COLUMNS / 4, /* each takes four columns or more */
};

/* Where an instruction stands. */
typedef struct Setting {
    bool literal;
    bool marked; /* by I: */
    char closer;
} Setting;

static bool take_word(Reader *reader, Setting setting, uint32_t *word);

static const Pdp8Mnemonic *find_option(Span name) {
    const Pdp8Mnemonic *found = pdp8_find_mnemonic(pdp8_option_mnemonics, name);
    return found != NULL ? found : pdp8_find_mnemonic(pdp8_device_mnemonics, name);
}

bool instruction_is_permanent(Span name) {
    return pdp8_find_mnemonic(pdp8_mnemonics, name) != NULL;
}

static bool is_symbol(const Reader *reader, Span name) {
    return pdp8_assembly_symbol(reader->assembly, name)->statement != 0;
}

static uint32_t opcode_of(const Pdp8Mnemonic *mnemonic) {
    return mnemonic->word >> PDP8_OPCODE_SHIFT;
}

/* The instruction that comes next, or NULL. The program's own symbol hides an option's name, and
 * in a literal without I: any name. */
static const Pdp8Mnemonic *peek_mnemonic(const Reader *reader, Setting setting) {
    const Span name = card_peek_word(&reader->card);
    const char next = card_peek(&reader->card, name.length);
    const Pdp8Mnemonic *permanent = pdp8_find_mnemonic(pdp8_mnemonics, name);
    const Pdp8Mnemonic *found = permanent != NULL ? permanent : find_option(name);
    if (found == NULL ||
        (!setting.marked && (permanent == NULL || setting.literal) && is_symbol(reader, name))) {
        return NULL;
    }
    const char *followers = opcode_of(found) < PDP8_IOT ? " (=[)#." : " /";
    return next == setting.closer || strchr(followers, next) != NULL ? found : NULL;
}

static bool take_indirect(Card *card) {
    const bool indirect =
        card_accept(card, "*") || (strchr(" (=[)#.", card_peek(card, 1)) != NULL &&
                                   span_trim(card->rest).length > 1 && card_accept(card, "I"));
    card_skip_blanks(card);
    return indirect;
}

static bool take_literal(Reader *reader, uint32_t *address, Span *text) {
    Card *card = &reader->card;
    const Span mark = card_take(card, 1);
    const char c = mark.text[0];
    card_skip_blanks(card);
    const Setting setting = {true, card_accept(card, "I:"),
                             (char)(c == '('   ? ')'
                                    : c == '[' ? ']'
                                               : '\0')};
    card_skip_blanks(card);
    uint32_t value = 0;
    if (!take_word(reader, setting, &value)) {
        return false;
    }
    *text = span_trim_end(span_through(mark, span_slice(card->rest, 0, 0)));
    *address = pages_literal(reader->assembly, c != '(' && c != '=', value, *text);
    return true;
}

static bool take_reference(Reader *reader, Setting setting, uint32_t *word) {
    Assembly *assembly = reader->assembly;
    Card *card = &reader->card;
    const bool bare =
        card_at_comment(card) || (setting.closer != '\0' && card_peek(card, 0) == setting.closer);
    if (bare) {
        return setting.literal || reader->unpooled ||
               pdp8_assembly_error(assembly, span_slice(card->rest, 0, 0),
                                   "the address is missing");
    }
    card_skip_blanks(card);
    if (card_peek(card, 0) == '*' && strchr("+-", card_peek(card, 1)) != NULL) {
        return pdp8_assembly_error(assembly, card_peek_field(card),
                                   "* marks an indirect address; the location is a full stop");
    }
    const AddressMode mode = {.indirect = take_indirect(card)};
    const bool literal = card->rest.length > 0 && strchr("(=[)#", card_peek(card, 0)) != NULL;
    uint32_t address = 0;
    Span text = card_peek_field(card);
    if (literal && (setting.literal || reader->unpooled)) {
        return pdp8_assembly_error(assembly, text, "%s cannot hold a literal",
                                   setting.literal ? "a literal" : "an EQU");
    }
    if (literal ? !take_literal(reader, &address, &text)
                : !formula_take(reader, setting.closer, &address, &text)) {
        return false;
    }
    if (reader->unpooled && address >= PDP8_PAGE_SIZE &&
        (address & PDP8_PAGE_MASK) != (assembly->location & PDP8_PAGE_MASK)) {
        return pdp8_assembly_error(assembly, text,
                                   "%04o is off this page, and an EQU cannot hold a link", address);
    }
    *word = pages_reference(assembly, *word, mode, address, text);
    return true;
}

/* The instruction may be the end of a literal. */
static bool at_end(Reader *reader, Setting setting) {
    return (setting.closer != '\0' && card_accept(&reader->card, (char[]){setting.closer, '\0'})) ||
           card_at_comment(&reader->card);
}

static bool changes_field(const Pdp8Mnemonic *mnemonic) {
    return mnemonic != NULL && mnemonic->word >= CDF && mnemonic->word <= CDF_CIF;
}

/* The field is written 2, or 20 as in PAL-D. */
static bool take_field(Reader *reader, Setting setting, uint32_t *word) {
    while (!at_end(reader, setting)) {
        card_skip_blanks(&reader->card);
        const Pdp8Mnemonic *other = peek_mnemonic(reader, setting);
        if (changes_field(other)) {
            card_take(&reader->card, strlen(other->name));
            *word |= other->word;
            continue;
        }
        uint32_t field = 0;
        Span text;
        if (!formula_take(reader, setting.closer, &field, &text)) {
            return false;
        }
        const bool plain = field < PDP8_FIELD_COUNT;
        *word |= plain ? field << 3 : field;
        return plain || (field & FIELD_BITS) == field ||
               pdp8_assembly_error(reader->assembly, text,
                                   "a field is from 0 to 7, or from octal 10 to 70 as in PAL-D");
    }
    return true;
}

static void warn_of_lost_instruction(Reader *reader, Pdp8Opcode opcode, const char *reason) {
    Reader comment = *reader;
    card_skip_blanks(&comment.card);
    const Pdp8Mnemonic *lost = peek_mnemonic(&comment, (Setting){0});
    if (lost != NULL && opcode_of(lost) == opcode) {
        card_take(&reader->card, SIZE_MAX);
        pdp8_assembly_warning(reader->assembly, card_peek_word(&comment.card),
                              "%s is a comment here: %s", lost->name, reason);
    }
}

static bool take_microinstructions(Reader *reader, Setting setting, const Pdp8Mnemonic *first,
                                   uint32_t *word) {
    Card *card = &reader->card;
    const Pdp8Mnemonic *taken[MICROINSTRUCTION_LIMIT + 1] = {first};
    for (size_t count = 1; !at_end(reader, setting); count++) {
        if (!card_accept(card, " ") || card_peek(card, 0) == ' ') {
            warn_of_lost_instruction(reader, PDP8_OPR, "microinstructions are one blank apart");
            break;
        }
        const Pdp8Mnemonic *next = peek_mnemonic(reader, (Setting){.closer = setting.closer});
        if (next == NULL || opcode_of(next) != PDP8_OPR) {
            return pdp8_assembly_error(
                reader->assembly, card_peek_field(card),
                "this is no microinstruction; a comment here needs two blanks or a slash");
        }
        const Span name = card_take(card, strlen(next->name));
        pdp8_indexer_operation(reader->assembly, name);
        for (size_t i = 0; i < count; i++) {
            const char *conflict = operate_conflict(taken[i]->word, next->word);
            if (conflict != NULL) {
                return pdp8_assembly_error(reader->assembly, name, "%s cannot combine with %s: %s",
                                           next->name, taken[i]->name, conflict);
            }
        }
        taken[count] = next;
        *word |= next->word;
    }
    return true;
}

static bool take_word(Reader *reader, Setting setting, uint32_t *word) {
    const Pdp8Mnemonic *mnemonic = peek_mnemonic(reader, setting);
    Span text = card_peek_field(&reader->card);
    if (mnemonic == NULL) {
        return setting.marked
                   ? pdp8_assembly_error(reader->assembly, text, "an instruction must follow I:")
                   : formula_take(reader, setting.closer, word, &text);
    }
    pdp8_indexer_operation(reader->assembly, card_take(&reader->card, strlen(mnemonic->name)));
    *word = mnemonic->word;
    if (opcode_of(mnemonic) < PDP8_IOT) {
        return take_reference(reader, setting, word);
    }
    if (opcode_of(mnemonic) == PDP8_OPR) {
        return take_microinstructions(reader, setting, mnemonic, word);
    }
    if (changes_field(mnemonic)) {
        return take_field(reader, setting, word);
    }
    if (at_end(reader, setting)) {
        return true;
    }
    warn_of_lost_instruction(reader, PDP8_IOT, "ASSPDP does not combine IOTs; join them with |");
    return mnemonic->word != IOT ||
           pdp8_assembly_error(reader->assembly, text,
                               "ASSPDP's IOT takes no operand; write IOT|n");
}

/* After one blank, a sign or a microinstruction was hardly meant as a comment. */
static void check_comment(Reader *reader) {
    Card *card = &reader->card;
    const char first = card_peek(card, 1);
    if (card_peek(card, 0) != ' ' || first == ' ' || first == '\0') {
        return;
    }
    if (strchr("+-;", first) != NULL) {
        pdp8_assembly_warning(
            reader->assembly, span_slice(card->rest, 1, 1),
            "a comment starts here: an expression has no blanks, and a card one statement");
    }
    warn_of_lost_instruction(reader, PDP8_OPR, "the statement has ended before it");
    warn_of_lost_instruction(reader, PDP8_IOT, "the statement has ended before it");
}

bool instruction_take(Reader *reader, uint32_t *word) {
    const bool good = take_word(reader, (Setting){0}, word);
    if (good) {
        check_comment(reader);
    }
    *word = good ? *word : 0;
    return good;
}
