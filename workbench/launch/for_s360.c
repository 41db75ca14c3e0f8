#include "workbench/launch/for_s360.h"

#include <string.h>

#include "lib/object/image.h"
#include "linker/linker.h"
#include "sim/core/settings.h"
#include "workbench/launch/products.h"
#include "workbench/launch/support.h"

enum {
    PSW_SIZE = 8,
    PSW_ADDRESS_OFFSET = 5,
    ADDRESS_SIZE = 3,
    USUAL_STORAGE = 256 * 1024, /* of the rooms that IPL */
    STORAGE_STEP = 2048,
};

/* The section that SALOADER enters, if every name ends with an entry of its transfer vector. */
static const Section *saloader_entry(const ObjectList *modules) {
    const Section *entry = NULL;
    for (size_t i = 0; i < modules->count; i++) {
        for (size_t j = 0; j < modules->items[i]->sections.count; j++) {
            const Section *section = modules->items[i]->sections.items[j];
            const size_t length = strlen(section->name);
            if (section->size > 0 && (length < 3 || !ascii_is_digit(section->name[length - 1]) ||
                                      !ascii_is_digit(section->name[length - 2]))) {
                return NULL;
            }
            entry = strncmp(section->name, "INIT", 4) == 0 ? section : entry;
        }
    }
    return entry;
}

static void stop_between(const Plan *plan, uint32_t from, uint32_t to) {
    Arena *arena = plan->job->arena;
    if (plan->options->stop_at_entry) {
        plan_command(plan, (const char *const[]){"until", "host", arena_printf(arena, "0x%X", from),
                                                 arena_printf(arena, "0x%X", to), NULL});
    }
}

/* Wherever the load key leads. The room will refuse a wrong size. */
static void stop_at_first_instruction(const Plan *plan) {
    Diagnostics unheard = diag_make(plan->job->arena, NULL, NULL);
    Setting memory = {.name = "memory", .value = plan_parameter(plan, "memory")};
    Settings settings = {.diag = &unheard, .given = {&memory, memory.value != NULL, 0}};
    const uint32_t size =
        settings_size(&settings, "memory", USUAL_STORAGE, STORAGE_STEP, OBJECT_ADDRESS_LIMIT);
    stop_between(plan, 0, size - 1);
}

/* That of the object cards which follow a deck's loader, up to the first END card. NULL if it has
 * none. */
static const Object *program_of_deck(const Plan *plan, Span deck) {
    static const char end_card[] = "\x02\xC5\xD5\xC4";
    const Job *job = plan->job;
    size_t first = 0;
    while (first + CARD_COLUMNS <= deck.length &&
           !format_named("obj")->recognise(
               &(Input){"", (const uint8_t *)deck.text + first, CARD_COLUMNS, CHARSET_UNKNOWN})) {
        first += CARD_COLUMNS;
    }
    for (size_t last = first; last + CARD_COLUMNS <= deck.length; last += CARD_COLUMNS) {
        if (memcmp(deck.text + last, end_card, strlen(end_card)) == 0) {
            Diagnostics unheard = diag_make(job->arena, NULL, NULL);
            ObjectList modules = {0};
            const Input cards = {"", (const uint8_t *)deck.text + first,
                                 last + CARD_COLUMNS - first, CHARSET_UNKNOWN};
            const Reading reading = {job->arena, &unheard, job->code_page, cards,
                                     .objects = &modules};
            return format_read(&reading, format_named("obj"), ARCHITECTURE_S360) &&
                           modules.count == 1
                       ? image_flatten(modules.items[0])
                       : NULL;
        }
    }
    return NULL;
}

/* An END card with no entry point has the loader take the program's own PSW. */
static void stop_behind_loader(const Plan *plan, Span deck) {
    const Object *program = plan->options->stop_at_entry ? program_of_deck(plan, deck) : NULL;
    const Section *section = program == NULL ? NULL : image_section(program);
    if (program != NULL && program->entry.present) {
        stop_between(plan, program->entry.address, program->entry.address);
    } else if (program != NULL && section->address == 0 && section->bytes.size >= PSW_SIZE) {
        const uint32_t entry =
            (uint32_t)bytes_load(section->bytes.data + PSW_ADDRESS_OFFSET, ADDRESS_SIZE);
        stop_between(plan, entry, entry);
    } else {
        stop_at_first_instruction(plan);
    }
}

static bool give_symbols(const Plan *plan, const Piece *piece, const ObjectList *placed) {
    for (size_t i = 0; i < placed->count; i++) {
        if (object_has_contents(placed->items[i])) {
            const char *what = arena_printf(plan->job->arena, "symbols %zu", i + 1);
            const char *path = plan_keep_object(plan, piece, what, placed->items[i], "elf");
            if (path == NULL) {
                return false;
            }
            plan_command(plan, (const char *const[]){"symbols", "host", path, NULL});
        }
    }
    return true;
}

static bool make_deck(const Plan *plan, const Modules *modules, const LoaderOptions *options,
                      LoaderProduct *product) {
    const bool made = loader_make(plan->job, modules, options, product);
    plan->launch->fault = product->misused ? LAUNCH_OPTIONS_FAULT : plan->launch->fault;
    return made;
}

/* Its entry point, or else its first byte. */
static uint32_t entry_of(const Object *program) {
    return program->entry.present ? program->entry.address
                                  : image_section(image_flatten(program))->address;
}

static bool punch_modules(Plan *plan, const Piece *piece) {
    const Modules modules = {.objects = plan_objects(plan, ARCHITECTURE_S360)};
    LoaderOptions options = support_loader_options(plan, &modules.objects);
    if (!plan->options->has_origin && !options.runtime.wanted &&
        saloader_entry(&modules.objects) != NULL) {
        options = (LoaderOptions){.task = LOADER_SALOADER};
    }
    LoaderProduct product;
    if (!make_deck(plan, &modules, &options, &product) ||
        !support_append_data(plan, &product.bytes)) {
        return false;
    }
    const Span deck = buffer_span(&product.bytes);
    products_add(plan, piece, "deck", "a self-loading deck", deck);
    const Section *entry = options.task == LOADER_IPL ? NULL : saloader_entry(&product.placed);
    if (!plan_supply(plan, "deck", piece, plan_keep(plan, piece, "IPL deck", deck)) ||
        !give_symbols(plan, piece, &product.placed)) {
        return false;
    }
    if (entry != NULL) {
        stop_between(plan, entry->address, entry->address);
    } else if (options.runtime.wanted) {
        const uint32_t address = entry_of(product.placed.items[0]);
        stop_between(plan, address, address);
    } else {
        stop_behind_loader(plan, deck);
    }
    return true;
}

static bool mount(Plan *plan, const char *name, const Piece *piece) {
    const char *access = plan_parameter(plan, "access");
    if (access != NULL && span_equals_any_case(span_of(access), "write")) {
        return plan_refuse(plan, place_of_file(piece->input.path),
                           "access=write would change this input; give access=scratch, or name it "
                           "as %s=FILE, here or to isere-sim",
                           name);
    }
    return plan_supply(plan, name, piece, piece->input.path);
}

bool for_s360_ipl(Plan *plan) {
    const Piece *modules = NULL;
    const Piece *deck = NULL;
    bool good = true;
    for (size_t i = 0; good && i < plan->pieces.count; i++) {
        const Piece *piece = &plan->pieces.items[i];
        if (piece->kind == PIECE_TAPE || piece->kind == PIECE_DISK) {
            good = mount(plan, piece->kind == PIECE_TAPE ? "tape" : "disk", piece);
        } else if (piece->kind == PIECE_DECK) {
            deck = piece;
            good = plan_supply(plan, "deck", piece, piece->input.path);
        } else if (piece->architecture == ARCHITECTURE_S360 && modules == NULL) {
            modules = piece;
        }
    }
    if (good && modules != NULL) {
        return punch_modules(plan, modules);
    }
    if (deck != NULL) {
        stop_behind_loader(plan, (Span){(const char *)deck->input.data, deck->input.size});
    } else {
        stop_at_first_instruction(plan);
    }
    return good;
}

/* What a deck would put into storage. */
static bool load_with_library(Plan *plan, const Piece *piece, const Modules *modules,
                              const LoaderOptions *options) {
    LoaderProduct product;
    if (!make_deck(plan, modules, options, &product) ||
        !give_symbols(plan, piece, &product.placed)) {
        return false;
    }
    const uint32_t entry = entry_of(product.placed.items[0]);
    stop_between(plan, entry, entry);
    return plan_supply(plan, "host", piece,
                       plan_keep_object(plan, piece, "linked", product.image, "elf"));
}

bool for_s360_load(Plan *plan) {
    const Piece *piece = plan_first_piece(plan, ARCHITECTURE_S360);
    const Modules modules = {.objects = plan_objects(plan, ARCHITECTURE_S360)};
    const LoaderOptions loading = support_loader_options(plan, &modules.objects);
    if (loading.runtime.wanted) {
        return load_with_library(plan, piece, &modules, &loading);
    }
    const LinkerOptions options = {.has_origin = loading.has_origin, .origin = loading.origin};
    LinkerProduct product;
    if (!linker_link(plan->job, &modules, &options, &product)) {
        return false;
    }
    Object *program = product.program;
    if (!program->entry.present) {
        program->entry = (ObjectEntry){true, OBJECT_NO_SECTION, entry_of(program), NULL};
    }
    return plan_supply(plan, "host", piece,
                       plan_keep_object(plan, piece, "linked", program, "elf"));
}
