#include "asm360/dictionaries.h"

static void start_table(Listing *listing, const char *title, const char *captions) {
    listing->title = title;
    listing->captions = captions;
    listing_eject(listing);
}

static void list_base(const Base *base, const Object *object, Listing *listing) {
    static const char *const types[] = {
        [BASE_CONTROL] = "SD", [BASE_COMMON] = "CM", [BASE_EXTERNAL] = "ER", [BASE_WEAK] = "WX"};
    const bool private_code = base->kind == BASE_CONTROL && base->name[0] == '\0';
    buffer_printf(&listing->line, "%-8s  %s", base->name, private_code ? "PC" : types[base->kind]);
    if (!sections_is_external(base)) {
        buffer_printf(&listing->line, "   %06X  %06X", base->origin,
                      object->sections.items[base->index]->size);
    }
    listing_end_line(listing);
}

void dictionaries_list_external_symbols(const Assembly *assembly, Listing *listing) {
    const Object *object = assembly->object;
    const char *title = listing->title;
    start_table(listing, "EXTERNAL SYMBOL DICTIONARY", "SYMBOL   TYPE   ADDR   LENGTH  SECTION");
    for (size_t i = 0; i < assembly->sections.bases.count; i++) {
        if (assembly->sections.bases.items[i]->kind != BASE_DUMMY) {
            list_base(assembly->sections.bases.items[i], object, listing);
        }
    }
    for (size_t i = 0; i < object->pseudo_registers.count; i++) {
        const PseudoRegister *pseudo = &object->pseudo_registers.items[i];
        buffer_printf(&listing->line, "%-8s  XD   %06X  %06X", pseudo->name, pseudo->alignment - 1,
                      pseudo->size);
        listing_end_line(listing);
    }
    for (size_t i = 0; i < object->symbols.count; i++) {
        const ObjectSymbol *symbol = &object->symbols.items[i];
        if (symbol->binding == SYMBOL_GLOBAL) {
            buffer_printf(&listing->line, "%-8s  LD   %06X          %s", symbol->name,
                          symbol->value, object->sections.items[symbol->section]->name);
            listing_end_line(listing);
        }
    }
    listing->title = title;
}

static void list_relocations(const Object *object, Listing *listing) {
    start_table(listing, "RELOCATION DICTIONARY", "SECTION   ADDR    TYPE  LENGTH  TARGET");
    for (size_t i = 0; i < object->sections.count; i++) {
        const Section *section = object->sections.items[i];
        for (size_t j = 0; j < section->relocations.count; j++) {
            const Relocation *item = &section->relocations.items[j];
            buffer_printf(&listing->line, "%-8s  %06X  %c     %u      %c%s", section->name,
                          section->address + item->offset,
                          item->kind == RELOCATION_BRANCH ? 'V' : 'A', item->size,
                          item->negative ? '-' : '+',
                          item->external ? object->symbols.items[item->target].name
                                         : object->sections.items[item->target]->name);
            listing_end_line(listing);
        }
    }
    for (size_t i = 0; i < object->pseudo_fields.count; i++) {
        const PseudoField *field = &object->pseudo_fields.items[i];
        const Section *section = object->sections.items[field->section];
        const bool total = field->target == OBJECT_ALL_PSEUDO_REGISTERS;
        buffer_printf(&listing->line, "%-8s  %06X  %-5s %u      %s", section->name,
                      section->address + field->offset, total ? "CXD" : "Q", field->size,
                      total ? "" : object->pseudo_registers.items[field->target].name);
        listing_end_line(listing);
    }
}

static void describe_symbol(const void *context, const Symbol *symbol, Buffer *line) {
    const Assembly *assembly = context;
    buffer_printf(line, "%05u %06X", symbol->length,
                  (uint32_t)sections_address(&assembly->sections, &symbol->value) &
                      (OBJECT_ADDRESS_LIMIT - 1));
}

void dictionaries_finish_listing(const Assembly *assembly, Listing *listing) {
    const CrossReferenceStyle style = {
        .captions = "SYMBOL    LEN  VALUE   DEFN  REFERENCES",
        .name_width = 8,
        .describe = describe_symbol,
        .context = assembly,
        .order = assembly->code_page,
    };
    listing_messages(listing);
    list_relocations(assembly->object, listing);
    listing->title = "CROSS-REFERENCE";
    listing_cross_reference(listing, &assembly->symbols, &style);
}
