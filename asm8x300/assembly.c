#include "asm8x300/assembly.h"

#include "asm8x300/names.h"
#include "asm8x300/words.h"
#include "lib/text/repertoire.h"

/* Where case counts, the target's symbols are there in both. */
static void predefine(Assembly *assembly, const GageName *given, bool is_type) {
    char *name = arena_copy(assembly->arena, given->name, strlen(given->name));
    const int rounds = gage_has(assembly->gage, GAGE_CASE) ? 2 : 1;
    for (int round = 0; round < rounds; round++) {
        for (char *c = name; round == 1 && *c != '\0'; c++) {
            *c = (char)(ascii_is_letter(*c) ? *c - 'A' + 'a' : *c);
        }
        Symbol *symbol = x300_assembly_symbol(assembly, span_of(name));
        symbol->defined = true;
        if (is_type) {
            names_set_type(assembly, symbol, given->value);
        } else {
            symbol->value = value_absolute(given->value);
        }
    }
}

void x300_assembly_start(Assembly *assembly, const AssemblyJob *job, const Asm8x300Options *options,
                         const Gage *gage) {
    Arena *arena = job->common.arena;
    *assembly = (Assembly){
        .job = job,
        .options = options,
        .arena = arena,
        .scratch = arena_make(arena->exhausted),
        .diag = job->common.diag,
        .gage = gage,
        .object =
            object_new(arena, job->sources[0].name, gage->architecture, gage_stored_bits(gage, 0)),
        .symbols = symbols_make(arena),
        .directives = table_make(arena),
        .sources = table_make(arena),
        .binaries = table_make(arena),
        .folded = buffer_make(arena),
        .base_names = table_make(arena),
        .divisions = ARENA_ARRAY(arena, Division, job->sources[0].lines.count),
    };
    if (gage_has(gage, GAGE_LITTLE_ENDIAN)) {
        assembly->object->word_order = WORD_ORDER_LITTLE;
    }
    for (size_t i = 0; i < gage->symbols.count; i++) {
        predefine(assembly, &gage->symbols.items[i], false);
    }
    for (size_t i = 0; i < gage->types.count; i++) {
        predefine(assembly, &gage->types.items[i], true);
    }
}

bool x300_assembly_error(Assembly *assembly, Span part, const char *format, ...) {
    assembly->failures++;
    va_list arguments;
    va_start(arguments, format);
    diag_report(assembly->diag, SEVERITY_ERROR, place_of_part(assembly->place, part), format,
                arguments);
    va_end(arguments);
    return false;
}

bool x300_assembly_check_characters(Assembly *assembly, Span text) {
    const Span lack = repertoire_first_lack(REPERTOIRE_ASCII, text);
    return lack.length == 0 ||
           x300_assembly_error(assembly, lack, "%s",
                               repertoire_explain(assembly->arena, REPERTOIRE_ASCII, lack));
}

void x300_assembly_abandon(Assembly *assembly, const char *reason) {
    const bool muted = assembly->diag->muted;
    assembly->diag->muted = assembly->abandoned;
    diag_error(assembly->diag, assembly->place, "%s", reason);
    assembly->diag->muted = muted;
    assembly->abandoned = true;
    assembly->ended = true;
}

static NEVER_INLINE Span copy_in_upper_case(Assembly *assembly, Span name) {
    assembly->folded.size = 0;
    uint8_t *folded = buffer_extend(&assembly->folded, name.length);
    for (size_t i = 0; i < name.length; i++) {
        folded[i] = (uint8_t)ascii_upper(name.text[i]);
    }
    return buffer_span(&assembly->folded);
}

Span x300_assembly_fold(Assembly *assembly, Span name) {
    size_t upper = 0;
    while (upper < name.length && name.text[upper] < 'a') {
        upper++;
    }
    return upper == name.length ? name : copy_in_upper_case(assembly, name);
}

Symbol *x300_assembly_symbol(Assembly *assembly, Span name) {
    return symbols_intern(&assembly->symbols, names_key(assembly, name));
}

bool x300_assembly_check_name(Assembly *assembly, Span name) {
    return (name.length > 0 && words_name(assembly->gage, name) == name.length) ||
           x300_assembly_error(assembly, name,
                               "a name is needed here: a letter, and then letters, digits and _");
}

Symbol *x300_assembly_define(Assembly *assembly, Span name, Value value, uint32_t flags) {
    if (!x300_assembly_check_name(assembly, name)) {
        return NULL;
    }
    Symbol *symbol = x300_assembly_symbol(assembly, name);
    return x300_assembly_assign(assembly, symbol, name, value, flags) ? symbol : NULL;
}

/* Lines above have then had the target's meaning. */
static bool replaces_name_of_target(Assembly *assembly, const Symbol *symbol) {
    return assembly->pass == 0 && !assembly->final_pass &&
           (symbol->flags & SYMBOL_FLAG_SEEN) == 0 &&
           (symbol->defined ||
            table_find(&assembly->gage->reserved,
                       x300_assembly_fold(assembly, span_of(symbol->name))) != NULL);
}

bool x300_assembly_assign(Assembly *assembly, Symbol *symbol, Span name, Value value,
                          uint32_t flags) {
    const Place place = place_of_part(assembly->place, name);
    const bool variable = (flags & SYMBOL_FLAG_VARIABLE) != 0;
    if ((symbol->flags & (SYMBOL_FLAG_SEEN | SYMBOL_FLAG_PROVIDED)) == SYMBOL_FLAG_SEEN &&
        (symbol->flags & flags & SYMBOL_FLAG_VARIABLE) == 0) {
        symbols_report_duplicate(symbol, assembly->diag, place);
        if (assembly->generated) {
            diag_note(assembly->diag, (Place){0}, "LOCAL gives each call of a macro its own name");
        }
        return false;
    }
    if (assembly->changed == NULL && !variable &&
        (!symbol->defined || !value_equal(&symbol->value, &value))) {
        assembly->changed = symbol;
        assembly->changed_from = symbol->defined ? symbol->value : value;
    }
    assembly->guessed = assembly->guessed || replaces_name_of_target(assembly, symbol);
    symbol->defined = true;
    symbol->value = value;
    symbol->flags = (symbol->flags & SYMBOL_FLAG_ENTRY) | flags | SYMBOL_FLAG_SEEN;
    symbol->statement = assembly->number;
    symbol->place = place;
    return true;
}

void x300_assembly_define_label(Assembly *assembly) {
    if (assembly->statement.label.length > 0) {
        names_define_label(assembly, assembly->statement.label);
    }
}

bool x300_assembly_has_label(Assembly *assembly) {
    const Span operation = assembly->statement.operation;
    return assembly->statement.label.length > 0 ||
           x300_assembly_error(assembly, operation, "%.*s needs a name, starting in column 1",
                               SPAN_PRINTF(operation));
}

Span x300_assembly_resolve_alias(Assembly *assembly, Span word) {
    Symbol *symbol = assembly->aliases.count == 0
                         ? NULL
                         : symbols_find(&assembly->symbols, names_key(assembly, word));
    if (symbol == NULL || (symbol->flags & SYMBOL_FLAG_ALIAS) == 0) {
        return word;
    }
    x300_assembly_refer(assembly, symbol);
    return span_of(assembly->aliases.items[symbol->value.number]);
}

bool x300_assembly_names_operand(Assembly *assembly, Span word) {
    const bool reserved =
        table_find(&assembly->gage->reserved, x300_assembly_fold(assembly, word)) != NULL;
    if (!reserved && assembly->aliases.count == 0) {
        return false;
    }
    const Symbol *symbol = word.length > 0 && ascii_is_digit(word.text[0])
                               ? NULL
                               : symbols_find(&assembly->symbols, names_key(assembly, word));
    return symbol != NULL && symbol->defined ? (symbol->flags & SYMBOL_FLAG_ALIAS) != 0 : reserved;
}
