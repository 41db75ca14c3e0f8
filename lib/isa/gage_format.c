/* Reads a description's instructions: their source forms, and the places of their fields. */
#include <string.h>

#include "lib/isa/gage_reader.h"

void gage_start_format(GageReader *reader, GageToken head, bool quoted) {
    gage_start_calls(reader, head.place);
    reader->optional = false;
    reader->item = (GageItem){0};
    reader->heads = NULL;
    if (quoted) {
        gage_start_group(reader);
        gage_add_member(reader, head, 0);
        reader->heads = reader->group;
    } else {
        const GageDeclaration *declaration = gage_find(reader, head, GAGE_DECLARED_MNEMO);
        reader->heads = declaration == NULL ? NULL : declaration->group;
    }
}

static void add_item(GageReader *reader, GageItemKind kind) {
    GageFormat *format = reader->format;
    reader->item.kind = kind;
    if (kind == GAGE_ITEM_GROUP || kind == GAGE_ITEM_EXPRESSION) {
        reader->item.operand = ++format->operands;
    }
    VECTOR_PUSH(reader->arena, &format->items, reader->item);
    format->needed_items += !reader->optional;
    reader->item = (GageItem){0};
}

void gage_start_operand_field(GageReader *reader, GageToken opening, bool optional) {
    if (reader->optional) {
        diag_error(reader->diag, opening.place, "only the last field can be left out");
    }
    reader->optional = optional;
    if (reader->format->items.count > 0) {
        add_item(reader, GAGE_ITEM_BLANK);
    }
}

/* Each word and each mark is an item, so that forms compare however they were quoted. */
void gage_add_text(GageReader *reader, GageToken text) {
    if (text.text[0] == '\0' || strpbrk(text.text, " \t") != NULL) {
        diag_error(reader->diag, text.place,
                   "this text is empty or has a blank; a blank starts a new field");
    }
    for (const char *rest = text.text; *rest != '\0';) {
        size_t length = 1;
        while (ascii_digit_value(rest[0]) < 36 && ascii_digit_value(rest[length]) < 36) {
            length++;
        }
        reader->item.text = arena_copy_upper(reader->arena, (Span){rest, length});
        add_item(reader, GAGE_ITEM_TEXT);
        rest += length;
    }
}

void gage_add_group(GageReader *reader, GageToken name, const GageToken *usual) {
    const GageDeclaration *declaration = gage_find(reader, name, GAGE_DECLARED_DENOT);
    if (declaration != NULL) {
        const GageName *member =
            usual == NULL ? NULL : gage_member(declaration->group, span_of(usual->text));
        if (usual != NULL && member == NULL) {
            diag_error(reader->diag, usual->place, "%s is not in %s", usual->text, name.text);
        }
        reader->item.group = declaration->group;
        reader->item.usual = member;
    }
    if ((usual != NULL) != reader->optional) {
        diag_error(reader->diag, name.place,
                   "a group has a default, as in %s=NAME, in a field in brackets and only there",
                   name.text);
    }
    add_item(reader, GAGE_ITEM_GROUP);
}

void gage_add_test(GageReader *reader, GageToken name) {
    const GageDeclaration *declaration = gage_find(reader, name, GAGE_DECLARED_TEST);
    if (declaration != NULL) {
        VECTOR_PUSH(reader->arena, &reader->item.tests, &declaration->test);
        const GageGroup *names = table_find(&reader->symbol_groups, span_of(name.text));
        reader->item.group = names != NULL ? names : reader->item.group;
    }
}

void gage_add_expression(GageReader *reader, GageToken keyword) {
    if (reader->optional) {
        diag_error(reader->diag, keyword.place,
                   "an expression cannot be left out; declare a second format without it");
    }
    add_item(reader, GAGE_ITEM_EXPRESSION);
}

static bool is_quote(const Gage *gage, char c) {
    return c == gage->quote || c == '"';
}

static void note_prime(GageReader *reader, const char *text, size_t length, char quote) {
    Paths *primed = &reader->gage->primed;
    size_t start = length;
    while (start > 0 && (ascii_digit_value(text[start - 1]) < 36 || text[start - 1] == '_')) {
        start--;
    }
    const char *word =
        arena_printf(reader->arena, "%.*s%c", (int)(length - start), text + start, quote);
    for (size_t i = 0; i < primed->count; i++) {
        start = strcmp(primed->items[i], word) == 0 ? length : start;
    }
    if (start < length) {
        VECTOR_PUSH(reader->arena, primed, word);
    }
}

/* `next` is the character that follows the text in the format. */
static void note_primes_of(GageReader *reader, const char *text, char next) {
    for (size_t i = 1; text[i - 1] != '\0'; i++) {
        const char *mark = text[i] == '\0' ? &next : &text[i];
        if (is_quote(reader->gage, *mark)) {
            note_prime(reader, text, i, *mark);
        }
    }
}

static void note_primes(GageReader *reader) {
    const GageFormat *format = reader->format;
    for (size_t i = 0; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        const bool before_text = i + 1 < format->items.count && item[1].kind == GAGE_ITEM_TEXT;
        const char next = (char)(before_text ? item[1].text[0] : ' ');
        if (item->kind == GAGE_ITEM_TEXT) {
            note_primes_of(reader, item->text, next);
        }
        for (size_t j = 0; item->kind == GAGE_ITEM_GROUP && j < item->group->members.count; j++) {
            note_primes_of(reader, item->group->members.items[j].name, next);
        }
    }
}

/* Returns the number of bits. A unit is the calls up to one that ends with a word. */
static uint32_t lay_out(GageFields *fields, uint32_t word_bits) {
    uint32_t bits = 0;
    size_t first = 0;
    for (size_t i = 0; i < fields->count; i++) {
        fields->items[i].offset = bits;
        bits += fields->items[i].bits;
        if (!fields->items[i].ends_call || bits % word_bits != 0) {
            continue;
        }
        const uint32_t ends = (fields->items[first].offset + bits) / word_bits - 1;
        for (; first <= i; first++) {
            fields->items[first].unit_ends = ends;
        }
    }
    return bits;
}

static void add_choice(GageReader *reader, const GageName *head) {
    Gage *gage = reader->gage;
    GageMnemonic *mnemonic = table_find(&gage->mnemonics, span_of(head->name));
    const GageChoice choice = {head->name, reader->format, head->value};
    if (mnemonic == NULL) {
        mnemonic = ARENA_NEW(reader->arena, GageMnemonic);
        mnemonic->only_takes_room = true;
        table_set(&gage->mnemonics, span_of(head->name), mnemonic);
    }
    if (gage_check_ambiguity(reader, mnemonic, &choice)) {
        VECTOR_PUSH(reader->arena, &mnemonic->choices, choice);
        mnemonic->only_takes_room &=
            choice.format->label == NULL &&
            choice.format->words == mnemonic->choices.items[0].format->words;
        VECTOR_PUSH(reader->arena, &gage->choices, choice);
    }
}

static void note_tests(GageFormat *format) {
    for (size_t i = 0; i < format->items.count; i++) {
        for (size_t j = 0; j < format->items.items[i].tests.count; j++) {
            const bool rejects = format->items.items[i].tests.items[j]->message != NULL;
            format->has_test1 |= !rejects;
            format->has_test2 |= rejects;
        }
    }
}

/* After an error in it, the format's size and operands are in doubt. */
void gage_end_format(GageReader *reader) {
    GageFormat *format = reader->format;
    const uint32_t word_bits = reader->gage->word_bits;
    const uint32_t bits = lay_out(&format->fields, word_bits);
    format->words = bits / word_bits;
    if (reader->diag->errors > reader->earlier_errors) {
        return;
    }
    if (bits % word_bits != 0 || bits > GAGE_INSTRUCTION_BITS) {
        diag_error(reader->diag, format->place,
                   "this generates %u bits; it must be whole words of %u, and at most %d", bits,
                   word_bits, GAGE_INSTRUCTION_BITS);
        return;
    }
    gage_check_format(reader);
    note_primes(reader);
    note_tests(format);
    for (size_t i = 0;
         i < reader->heads->members.count && reader->diag->errors == reader->earlier_errors; i++) {
        add_choice(reader, &reader->heads->members.items[i]);
    }
}
