#include "asmpdp8/assembly.h"

#include "asmpdp8/indexer.h"
#include "asmpdp8/listing.h"
#include "lib/object/image.h"
#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"

enum {
    WORD_LIMIT = 1000 * 1000,
    SIXBIT = 077,
    HLT = 07402,
};

bool pdp8_assembly_error(Assembly *assembly, Span part, const char *format, ...) {
    assembly->failed = true;
    va_list arguments;
    va_start(arguments, format);
    diag_report(assembly->diag, SEVERITY_ERROR, place_of_part(assembly->place, part), format,
                arguments);
    va_end(arguments);
    return false;
}

void pdp8_assembly_warning(Assembly *assembly, Span part, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(assembly->diag, SEVERITY_WARNING, place_of_part(assembly->place, part), format,
                arguments);
    va_end(arguments);
}

Symbol *pdp8_assembly_symbol(Assembly *assembly, Span name) {
    return names_symbol(&assembly->names, (Name){name, names_key_of(name)});
}

static void define(Assembly *assembly, Symbol *symbol, Span name, uint32_t value, uint32_t flags) {
    if (!symbol->defined || symbol->statement == 0) {
        symbol->statement = assembly->number;
        symbol->place = place_of_part(assembly->place, name);
    }
    symbol->defined = true;
    symbol->value.number = value;
    symbol->flags = flags | (symbol->flags & SYMBOL_FLAG_FIXED);
}

static bool is_reserved(Assembly *assembly, const Symbol *symbol, Span name) {
    if ((symbol->flags & SYMBOL_FLAG_MACRO) != 0) {
        return !pdp8_assembly_error(assembly, name, "%s is the name of a macro", symbol->name);
    }
    return (symbol->flags & (SYMBOL_FLAG_PSEUDO | SYMBOL_FLAG_ADDRESS_MODE)) != 0 &&
           !pdp8_assembly_error(
               assembly, name, "%s is a part of the language, and cannot be defined", symbol->name);
}

/* A label may be given again where it has the same 12 bits. */
void pdp8_assembly_define_label(Assembly *assembly, Symbol *symbol, Span name) {
    const uint32_t old = (uint32_t)symbol->value.number & PDP8_WORD_MASK;
    if (is_reserved(assembly, symbol, name)) {
        return;
    }
    if (!symbol->defined || symbol->place.file == NULL) {
        symbol->flags = 0; /* an option's name that a label takes is no longer fixed */
        define(assembly, symbol, name, assembly->field | assembly->location, SYMBOL_FLAG_LABEL);
    } else if (old == assembly->location) {
        return;
    } else if (symbol->place.text != assembly->place.text ||
               symbol->place.column != place_of_part(assembly->place, name).column) {
        symbols_report_duplicate(symbol, assembly->diag, place_of_part(assembly->place, name));
        if (MAXIMUM(name.length, symbol->place.width) > SYMBOL_SIGNIFICANT) {
            diag_note(assembly->diag, (Place){0}, "only a symbol's first six characters count");
        }
    } else {
        pdp8_assembly_error(
            assembly, name,
            "%s is at %04o here, but was %04o in the first pass: it is redefined, or an origin "
            "or a condition above depends on a symbol that is defined later",
            symbol->name, assembly->location, old);
    }
}

void pdp8_assembly_assign(Assembly *assembly, Symbol *symbol, Span name, uint32_t value,
                          uint32_t flags) {
    if (is_reserved(assembly, symbol, name)) {
        return;
    }
    const bool same = symbol->defined && (symbol->value.number & PDP8_WORD_MASK) == value;
    if (same && (symbol->flags & (SYMBOL_FLAG_PERMANENT | SYMBOL_FLAG_LABEL)) != 0) {
        symbol->flags |= flags;
    } else {
        define(assembly, symbol, name, value,
               flags | (same ? symbol->flags & SYMBOL_FLAG_MEMORY_REFERENCE : 0));
    }
}

static uint32_t loaded_address(const Assembly *assembly, uint32_t location) {
    return (assembly->loader & ~(uint32_t)PDP8_WORD_MASK) | (location & PDP8_WORD_MASK);
}

/* Tells the loader the location counter, or the field too. */
static void punch_origin(Assembly *assembly, bool with_field) {
    assembly->wrapped = false;
    if (assembly->punching) {
        assembly->loader = with_field ? assembly->field : assembly->loader;
        assembly->loader = loaded_address(assembly, assembly->location + assembly->offset);
    }
}

void pdp8_assembly_store(Assembly *assembly, uint32_t location, uint32_t word) {
    if (assembly->final_pass && assembly->punching) {
        object_store_word(assembly->object, image_section(assembly->object),
                          loaded_address(assembly, location + assembly->offset), word);
    }
}

INLINES_ITS_CALLS void pdp8_assembly_emit(Assembly *assembly, uint32_t word) {
    if (assembly->words >= WORD_LIMIT) {
        if (assembly->words++ == WORD_LIMIT) {
            diag_error(assembly->diag, assembly->place,
                       "the program has more than the limit of %d words", WORD_LIMIT);
        }
        return;
    }
    assembly->words++;
    if (assembly->wrapped && assembly->location == 0) {
        diag_warning(assembly->diag, assembly->place,
                     "the program passes 7777, and goes on at 0000");
    }
    word = assembly->failed && assembly->rules.dialect == DIALECT_ASSPDP ? HLT : word;
    assembly->wrapped = assembly->location == PDP8_WORD_MASK;
    pages_occupy(assembly);
    if (assembly->final_pass && assembly->punching) {
        Section *section = image_section(assembly->object);
        object_store_word(assembly->object, section, assembly->loader, word);
        line_site_record(&assembly->site, assembly->object, section, (Run){assembly->loader, 1},
                         assembly->offset == 0 ? assembly->kind : LINE_DATA);
        if (UNLIKELY(assembly->offset != 0)) {
            line_site_record(&assembly->site, assembly->object, &assembly->moved,
                             (Run){assembly->field | assembly->location, 1}, assembly->kind);
        }
        assembly->loader = loaded_address(assembly, assembly->loader + 1);
    }
    assembly->kind = LINE_DATA;
    if (assembly->listing != NULL) {
        pdp8_listing_word(assembly, assembly->location, word);
    }
    if (UNLIKELY(assembly->indexer != NULL)) {
        pdp8_indexer_word(assembly, word);
    }
    assembly->location = (assembly->location + 1) & PDP8_WORD_MASK;
    if (assembly->location % PDP8_PAGE_SIZE == 0) {
        pages_store(assembly);
    }
}

void pdp8_assembly_pack(Assembly *assembly, Span text, size_t length) {
    const bool narrow = latin1_is_narrow(text);
    uint32_t word = 0;
    for (size_t i = 0; i < length; i++) {
        word = word << 6 | (text.length > 0 ? (uint32_t)ascii_upper(text.text[0]) & SIXBIT : 0);
        text = narrow ? span_slice(text, 1, SIZE_MAX) : latin1_slice(text, 1, SIZE_MAX);
        if (i % 2 != 0) {
            pdp8_assembly_emit(assembly, word & PDP8_WORD_MASK);
        }
    }
}

void pdp8_assembly_text(Assembly *assembly, Span text) {
    Span lack = repertoire_first_lack(REPERTOIRE_SIXBIT, text);
    while (lack.length > 0) {
        pdp8_assembly_warning(assembly, lack, "%s",
                              repertoire_explain(assembly->arena, REPERTOIRE_SIXBIT, lack));
        lack = repertoire_first_lack(
            REPERTOIRE_SIXBIT,
            span_slice(text, (size_t)(lack.text - text.text) + lack.length, SIZE_MAX));
    }
    pdp8_assembly_pack(assembly, text,
                       (latin1_columns(text) + (assembly->rules.bare_text ? 1 : 2)) / 2 * 2);
}

bool pdp8_assembly_number(Assembly *assembly, Span digits, uint32_t *value) {
    uint32_t number = 0;
    uint32_t all_bits = 0;
    for (size_t i = 0; i < digits.length; i++) {
        const uint32_t digit = ascii_digit_value(digits.text[i]);
        if (digit >= assembly->radix) {
            *value = number & PDP8_WORD_MASK;
            return pdp8_assembly_error(
                assembly, digits, "%u is not an octal digit; %s changes the radix", digit,
                assembly->rules.dialect == DIALECT_ASSPDP ? "DECIMA" : "DECIMAL");
        }
        number = number * assembly->radix + digit;
        all_bits |= number;
    }
    *value = number & PDP8_WORD_MASK;
    if (all_bits > PDP8_WORD_MASK) {
        pdp8_assembly_warning(assembly, digits, "only 12 bits of this are kept, %04o", *value);
    }
    return true;
}

void pdp8_assembly_set_origin(Assembly *assembly, uint32_t location) {
    pages_set_origin(assembly, location);
    punch_origin(assembly, false);
}

void pdp8_assembly_set_page(Assembly *assembly, uint32_t number, Span text) {
    if (number >= PAGES_IN_FIELD) {
        pdp8_assembly_warning(assembly, text, "a field's last page is 37, so this is page %o",
                              number % PAGES_IN_FIELD);
    }
    pages_leave(assembly);
    pdp8_assembly_set_origin(assembly, number % PAGES_IN_FIELD * PDP8_PAGE_SIZE);
}

void pdp8_assembly_next_page(Assembly *assembly) {
    pages_leave(assembly);
    pdp8_assembly_set_origin(assembly, (assembly->location + PDP8_OFFSET_MASK) & PDP8_PAGE_MASK);
}

void pdp8_assembly_set_field(Assembly *assembly, uint32_t number, Span text) {
    pages_end_field(assembly);
    if (number >= PDP8_FIELD_COUNT) {
        pdp8_assembly_error(assembly, text, "a field is from 0 to 7, not %o", number);
    }
    assembly->field = number % PDP8_FIELD_COUNT * PDP8_FIELD_SIZE;
    assembly->location = PDP8_PAGE_SIZE;
    punch_origin(assembly, true);
}

void pdp8_assembly_predefine(Assembly *assembly, const char *name, uint32_t value, uint32_t flags) {
    Symbol *symbol =
        symbols_intern(&assembly->symbols, span_slice(span_of(name), 0, SYMBOL_SIGNIFICANT));
    symbol->defined = true;
    symbol->value.number = value;
    symbol->flags = flags;
}

Assembly *pdp8_assembly_new(const AssemblyJob *job, const Asmpdp8Options *rules) {
    Arena *arena = job->common.arena;
    Assembly *assembly = ARENA_NEW(arena, Assembly);
    assembly->rules = *rules;
    assembly->arena = arena;
    assembly->diag = job->common.diag;
    assembly->object = image_new(arena, job->sources[0].name, ARCHITECTURE_PDP8, 12);
    assembly->symbols = symbols_make(arena);
    assembly->names = names_make(&assembly->symbols);
    for (uint32_t i = 0; pdp8_mnemonics[i].name != NULL; i++) {
        pdp8_assembly_predefine(assembly, pdp8_mnemonics[i].name, pdp8_mnemonics[i].word,
                                SYMBOL_FLAG_PERMANENT |
                                    (i < PDP8_IOT ? SYMBOL_FLAG_MEMORY_REFERENCE : 0));
    }
    for (const Pdp8Mnemonic *row = pdp8_option_mnemonics; row->name != NULL; row++) {
        pdp8_assembly_predefine(assembly, row->name, row->word, SYMBOL_FLAG_OPTION);
    }
    return assembly;
}

void pdp8_assembly_learn_devices(Assembly *assembly, uint64_t left_out) {
    for (uint32_t i = 0; pdp8_device_mnemonics[i].name != NULL; i++) {
        if ((left_out >> i & 1) == 0) {
            pdp8_assembly_predefine(assembly, pdp8_device_mnemonics[i].name,
                                    pdp8_device_mnemonics[i].word, SYMBOL_FLAG_OPTION);
        }
    }
}

void pdp8_assembly_start_pass(Assembly *assembly, const AssemblyJob *job, bool final) {
    assembly->words = 0;
    assembly->final_pass = final;
    assembly->diag->muted = !final;
    assembly->number = 0;
    assembly->radix = 8;
    assembly->field = 0;
    assembly->location = PDP8_PAGE_SIZE;
    assembly->offset = 0;
    assembly->punching = true;
    assembly->listing_off = false;
    punch_origin(assembly, true);
    assembly->indexer = pdp8_indexer_new(final ? assembly->rules.index : NULL);
    pdp8_listing_start(assembly, final ? job->listing : NULL);
}

static void export_symbols(const Assembly *assembly) {
    const Section *section = image_section(assembly->object);
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        const Symbol *symbol = assembly->symbols.all.items[i];
        const uint32_t value = (uint32_t)symbol->value.number;
        const bool placed =
            (symbol->flags & SYMBOL_FLAG_LABEL) != 0 && value - section->address <= section->size;
        if (symbol->defined && symbol->statement != 0 && (symbol->flags & SYMBOL_FLAG_MACRO) == 0) {
            object_add_symbol(
                assembly->object,
                (ObjectSymbol){symbol->name, SYMBOL_LOCAL, placed ? 0 : OBJECT_NO_SECTION, value});
        }
    }
}

/* They go first, so that a word which is stored at such an address keeps its own line. */
static void add_moved_lines(Assembly *assembly) {
    Section *section = image_section(assembly->object);
    if (assembly->moved.lines.count > 0) {
        for (size_t i = 0; i < section->lines.count; i++) {
            VECTOR_PUSH(assembly->object->arena, &assembly->moved.lines, section->lines.items[i]);
        }
        section->lines = assembly->moved.lines;
    }
}

Object *pdp8_assembly_finish(Assembly *assembly, bool with_cross_reference) {
    if (assembly->rules.show_pages != NULL) {
        Buffer table = buffer_make(assembly->arena);
        occupancy_show(&assembly->occupancy, &table);
        assembly->rules.show_pages(assembly->rules.owner, buffer_span(&table));
    }
    pdp8_listing_finish(assembly, with_cross_reference);
    add_moved_lines(assembly);
    object_trim_section(assembly->object, image_section(assembly->object));
    export_symbols(assembly);
    return assembly->object;
}
