#include "lib/object/link.h"

#include <string.h>

#include "lib/object/image.h"
#include "lib/object/linkage.h"
#include "lib/text/ebcdic.h"

const char *linkage_section_name(const Linkage *linkage, const Section *section) {
    if (section->name[0] != '\0') {
        return arena_printf(linkage->arena, "section %s", section->name);
    }
    return section->kind == SECTION_COMMON ? "blank common" : "the unnamed section";
}

/* The module that says which machine the link is for. */
static const Object *leading_module(const ObjectList *modules) {
    const Object *widest = modules->items[0];
    for (size_t i = 0; i < modules->count; i++) {
        if (!image_is_anonymous(modules->items[i])) {
            return modules->items[i];
        }
        widest = modules->items[i]->word_bits > widest->word_bits ? modules->items[i] : widest;
    }
    return widest;
}

static void add_module(Linkage *linkage, const Object *object, const Object *leader) {
    if (image_is_anonymous(object) &&
        (!image_is_anonymous(leader) || object->word_bits != leader->word_bits)) {
        object = image_regroup(object, leader->architecture, leader->word_bits, linkage->diag);
        if (object == NULL) {
            return;
        }
    }
    if (object->architecture != leader->architecture || object->word_bits != leader->word_bits) {
        diag_error(linkage->diag, place_of_file(object->origin),
                   "this is for the %s (%u-bit words), but %s is for the %s (%u-bit words)",
                   architecture_info(object->architecture)->name, object->word_bits, leader->origin,
                   architecture_info(leader->architecture)->name, leader->word_bits);
        return;
    }
    const Module module = {
        .object = object,
        .placements = ARENA_ARRAY(linkage->arena, Placement, object->sections.count),
        .reported = ARENA_ARRAY(linkage->arena, bool, object->symbols.count),
    };
    VECTOR_PUSH(linkage->arena, &linkage->modules, module);
}

/* A common joins the earlier one of its name or, on the 360, the section that fills it. There, of
 * two control sections with one name the first is kept. */
static void take_section(Linkage *linkage, Table *named, const Module *module, size_t index) {
    Section *section = module->object->sections.items[index];
    Placement *placement = &module->placements[index];
    const bool common = section->kind == SECTION_COMMON;
    const Placement *earlier = table_find(named, span_of(section->name));
    placement->assembled_address = section->address;
    if (earlier != NULL && section->kind != SECTION_ABSOLUTE) {
        Section *shared = linkage->result->sections.items[earlier->section];
        placement->section = earlier->section;
        placement->dropped = !common;
        if (common) {
            shared->size = MAXIMUM(shared->size, section->size);
        } else {
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each section has its owner */
            const Object *owner = linkage->owners.items[earlier->section];
            diag_warning(linkage->diag, place_of_file(module->object->origin),
                         "section %s is left out, as %s has one of that name", section->name,
                         owner->origin);
        }
        return;
    }
    placement->section = (int32_t)linkage->result->sections.count;
    VECTOR_PUSH(linkage->arena, &linkage->result->sections, section);
    VECTOR_PUSH(linkage->arena, &linkage->owners, module->object);
    if (common ||
        (section->name[0] != '\0' && linkage->result->architecture == ARCHITECTURE_S360)) {
        table_set(named, span_of(section->name), placement);
    }
}

static void take_sections(Linkage *linkage, Table *named, bool commons) {
    for (size_t i = 0; i < linkage->modules.count; i++) {
        const Module *module = &linkage->modules.items[i];
        for (size_t j = 0; j < module->object->sections.count; j++) {
            if ((module->object->sections.items[j]->kind == SECTION_COMMON) == commons) {
                take_section(linkage, named, module, j);
            }
        }
    }
}

static void define(Linkage *linkage, const char *name, Definition definition) {
    const Definition *first = table_find(&linkage->globals, span_of(name));
    if (first == NULL) {
        Definition *kept = ARENA_NEW(linkage->arena, Definition);
        *kept = definition;
        table_set(&linkage->globals, span_of(name), kept);
    } else if (first->module != definition.module || first->value != definition.value) {
        diag_error(linkage->diag, place_of_file(definition.module->origin),
                   "%s is already defined, in %s", name, first->module->origin);
    }
}

static void define_section_names(Linkage *linkage) {
    const Object *result = linkage->result;
    for (size_t i = 0; i < result->sections.count; i++) {
        const Section *section = result->sections.items[i];
        if (result->architecture == ARCHITECTURE_S360 && section->name[0] != '\0') {
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each section has its owner */
            const Object *owner = linkage->owners.items[i];
            define(linkage, section->name, (Definition){(int32_t)i, section->address, owner});
        }
    }
}

static void take_symbols(Linkage *linkage, const Module *module) {
    for (size_t i = 0; i < module->object->symbols.count; i++) {
        ObjectSymbol symbol = module->object->symbols.items[i];
        if (object_symbol_is_external(&symbol) ||
            (symbol.section != OBJECT_NO_SECTION && module->placements[symbol.section].dropped)) {
            continue;
        }
        symbol.value += (uint32_t)linkage_displacement(linkage, module, symbol.section);
        symbol.section = linkage_section(module, symbol.section);
        object_add_symbol(linkage->result, symbol);
        if (symbol.binding == SYMBOL_GLOBAL) {
            define(linkage, symbol.name,
                   (Definition){symbol.section, symbol.value, module->object});
        }
    }
}

/* Relocates the module's sections, and renumbers their line records. */
static void finish_module(const Linkage *linkage, const Module *module) {
    const Object *object = module->object;
    const LineShift shift = object_take_sources(linkage->result, object);
    for (size_t i = 0; i < object->sections.count; i++) {
        Section *section = object->sections.items[i];
        if (module->placements[i].dropped) {
            continue;
        }
        relocate_section(linkage, module, section);
        for (size_t j = 0; j < section->lines.count; j++) {
            section->lines.items[j] = object_shift_line(section->lines.items[j], shift);
        }
        if (section->kind == SECTION_COMMON && !linkage->options->leave_unresolved) {
            section->kind = SECTION_RELOCATABLE;
        }
    }
}

/* A global name, or else a label that only one module has. Either letter case will do. */
static bool enter_at_symbol(const Linkage *linkage, const char *name) {
    Object *result = linkage->result;
    char *upper = arena_copy(linkage->arena, name, strlen(name));
    for (char *c = upper; *c != '\0'; c++) {
        *c = ascii_upper(*c);
    }
    const Definition *global = table_find(&linkage->globals, span_of(name));
    global = global != NULL ? global : table_find(&linkage->globals, span_of(upper));
    if (global != NULL) {
        result->entry = (ObjectEntry){true, global->section, global->value, NULL};
        return true;
    }
    size_t found = 0;
    for (size_t i = 0; i < result->symbols.count; i++) {
        const ObjectSymbol *symbol = &result->symbols.items[i];
        if (span_equals_any_case(span_of(name), symbol->name)) {
            result->entry = (ObjectEntry){true, symbol->section, symbol->value, NULL};
            found++;
        }
    }
    return found == 1;
}

/* The name on an ENTRY or an LDT card, which may be empty. NULL for any other card. */
static const char *entry_on_card(Arena *arena, const ControlCard *card) {
    enum {
        LDT_NAME = 16,
        LAST_COLUMN = 71,
    };
    char columns[LAST_COLUMN + 1] = "";
    ebcdic_decode(card->code_page, columns, card->columns, LAST_COLUMN);
    const char *word = columns + strspn(columns, " ");
    const bool terminates = strncmp(columns, "\x02LDT", 4) == 0;
    if (!terminates && (word == columns || strncmp(word, "ENTRY ", 6) != 0)) {
        return NULL;
    }
    const char *name = terminates ? columns + LDT_NAME : word + 6 + strspn(word + 6, " ");
    return arena_copy(arena, name, strcspn(name, " ,"));
}

/* Returns the first entry point that one names, or NULL. */
static const char *obey_control_cards(const Linkage *linkage, Place *named_at) {
    const char *first = NULL;
    for (size_t i = 0; i < linkage->modules.count; i++) {
        const Object *object = linkage->modules.items[i].object;
        for (size_t j = 0; j < object->cards.count; j++) {
            const Place place =
                place_in_file(object->origin, PLACE_CARD, object->cards.items[j].number);
            const char *name = entry_on_card(linkage->arena, &object->cards.items[j]);
            if (name == NULL) {
                diag_warning(linkage->diag, place,
                             "a control card, such as PUNCH makes, is left out; linking obeys only "
                             "ENTRY and LDT");
            } else if (first == NULL && name[0] != '\0') {
                first = name;
                *named_at = place;
            }
        }
    }
    return first;
}

static void choose_entry(const Linkage *linkage) {
    Place place = {0};
    const char *name = obey_control_cards(linkage, &place);
    if (linkage->options->entry != NULL) {
        name = linkage->options->entry;
        place = (Place){0};
    }
    for (size_t i = 0; name == NULL && i < linkage->modules.count; i++) {
        const Module *module = &linkage->modules.items[i];
        ObjectEntry entry = module->object->entry;
        if (entry.present && entry.symbol == NULL) {
            entry.address += (uint32_t)linkage_displacement(linkage, module, entry.section);
            entry.section = linkage_section(module, entry.section);
            linkage->result->entry = entry;
            return;
        }
        name = entry.symbol;
        place = place_of_file(module->object->origin);
    }
    if (name != NULL && !enter_at_symbol(linkage, name)) {
        const bool tolerated =
            linkage->options->leave_unresolved && linkage->options->entry == NULL;
        (tolerated ? diag_warning : diag_error)(
            linkage->diag, place, "the entry point %s is not a name that a module makes global",
            name);
    }
}

Object *link_objects(const ObjectList *modules, const LinkOptions *options, Diagnostics *diag) {
    const size_t earlier_errors = diag->errors;
    const Object *leader = leading_module(modules);
    Table unresolved = table_make(leader->arena);
    Linkage linkage = {
        .arena = leader->arena,
        .diag = diag,
        .options = options,
        .result =
            object_new(leader->arena, leader->origin, leader->architecture, leader->word_bits),
        .globals = table_make(leader->arena),
        .unresolved = &unresolved,
    };
    linkage.result->title = leader->title;
    linkage.result->word_order = leader->word_order;
    linkage.result->linked = true;
    for (size_t i = 0; i < modules->count; i++) {
        add_module(&linkage, modules->items[i], leader);
    }
    Table named = table_make(linkage.arena);
    take_sections(&linkage, &named, false);
    take_sections(&linkage, &named, true);
    layout_sections(&linkage);
    if (diag->errors > earlier_errors) {
        return NULL;
    }
    define_section_names(&linkage);
    for (size_t i = 0; i < linkage.modules.count; i++) {
        take_symbols(&linkage, &linkage.modules.items[i]);
    }
    for (size_t i = 0; i < linkage.modules.count; i++) {
        finish_module(&linkage, &linkage.modules.items[i]);
    }
    pseudo_resolve(&linkage);
    choose_entry(&linkage);
    if (options->map != NULL) {
        map_write(&linkage, options->map);
    }
    return diag->errors > earlier_errors ? NULL : linkage.result;
}

Object *link_alone(Object *module, Diagnostics *diag) {
    const ObjectList modules = {&module, 1, 1};
    return link_objects(&modules, &(LinkOptions){.keep_addresses = true, .already_warned = true},
                        diag);
}
