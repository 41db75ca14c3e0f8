/* isere-load map: where a program lies in storage, as SVG. */
#include <stdlib.h>

#include "lib/base/path.h"
#include "lib/object/link.h"
#include "lib/text/plural.h"
#include "lib/text/svg.h"
#include "loader/task.h"

enum {
    LEAST_GAP = 16, /* words that divide an absolute section */
    MOST_BLOCKS = 2000,
};

/* In pixels. */
enum {
    WIDTH = 640,
    TOP = 48,
    BAR_LEFT = 76,
    BAR_WIDTH = 260,
    LEAST_HEIGHT = 22,
    SHARED_HEIGHT = 420, /* among the blocks, by their sizes */
    GAP_HEIGHT = 26,
    LINE_HEIGHT = 13,
};

typedef struct Block {
    int32_t section;
    uint32_t from;
    uint32_t size;
    int32_t height;
} Block;

typedef struct Map {
    const Object *program;
    VECTOR(Block) blocks;
    Buffer svg;
} Map;

static void add_section(Map *map, int32_t index) {
    const Section *section = map->program->sections.items[index];
    Arena *arena = map->svg.arena;
    if (section->kind != SECTION_ABSOLUTE && section->size > 0) {
        VECTOR_PUSH(arena, &map->blocks, (Block){index, section->address, section->size, 0});
    }
    for (Run run = {0};
         section->kind == SECTION_ABSOLUTE && object_next_run(section, &run, UINT32_MAX);) {
        const uint32_t from = section->address + run.offset;
        Block *last = map->blocks.count == 0 ? NULL : &VECTOR_LAST(&map->blocks);
        if (last != NULL && last->section == index && from - last->from - last->size < LEAST_GAP) {
            last->size = from + run.count - last->from;
        } else {
            VECTOR_PUSH(arena, &map->blocks, (Block){index, from, run.count, 0});
        }
    }
}

static int compare_blocks(const void *first, const void *second) {
    const Block *a = first;
    const Block *b = second;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from) : a->section - b->section;
}

static uint32_t gap_before(const Map *map, size_t index) {
    const Block *block = &map->blocks.items[index];
    const uint32_t end = index == 0 ? 0 : block[-1].from + block[-1].size;
    return block->from > end ? block->from - end : 0;
}

/* Returns the height of them all. */
static int32_t measure_blocks(const Map *map) {
    uint64_t total = 0;
    int32_t height = 0;
    for (size_t i = 0; i < map->blocks.count; i++) {
        total += map->blocks.items[i].size;
    }
    for (size_t i = 0; i < map->blocks.count; i++) {
        Block *block = &map->blocks.items[i];
        block->height =
            LEAST_HEIGHT + (int32_t)(block->size * (uint64_t)SHARED_HEIGHT / MAXIMUM(total, 1));
        height += block->height + (gap_before(map, i) > 0 ? GAP_HEIGHT : 0);
    }
    return height;
}

static const char *address_text(const Map *map, uint32_t address) {
    return architecture_address(map->svg.arena, map->program->architecture, address);
}

static const char *size_text(const Map *map, uint32_t size) {
    return arena_printf(map->svg.arena, "%u %s%s", size,
                        map->program->word_bits == 8 ? "byte" : "word", plural(size));
}

/* As many as find room; of two at one address, a global one. */
static void draw_symbols(Map *map, const Block *block, int32_t top) {
    const int64_t span = block->height - LINE_HEIGHT;
    for (int32_t free_y = 0; free_y <= span;) {
        const ObjectSymbol *next = NULL;
        for (size_t i = 0; i < map->program->symbols.count; i++) {
            const ObjectSymbol *symbol = &map->program->symbols.items[i];
            const uint32_t offset = symbol->value - block->from;
            if (symbol->section == block->section && offset < block->size &&
                offset * span / block->size >= free_y &&
                (next == NULL || symbol->value < next->value ||
                 (symbol->value == next->value && symbol->binding == SYMBOL_GLOBAL))) {
                next = symbol;
            }
        }
        if (next == NULL) {
            return;
        }
        const int32_t y = (int32_t)((next->value - block->from) * span / block->size);
        svg_line(&map->svg, "rule", (Box){BAR_LEFT + BAR_WIDTH, top + y + 6, 8, 0});
        svg_text(&map->svg, next->binding == SYMBOL_GLOBAL ? "" : "faint",
                 BAR_LEFT + BAR_WIDTH + 12, top + y + 10, "%s %.30s",
                 address_text(map, next->value), next->name);
        free_y = y + LINE_HEIGHT;
    }
}

static void draw_map(Map *map, const char *title) {
    Buffer *svg = &map->svg;
    svg_start(svg, WIDTH, TOP + measure_blocks(map) + 20,
              ".even{fill:#cfe1f7;stroke:#14457b} .odd{fill:#fbe3b8;stroke:#14457b}\n"
              ".free{fill:none;stroke:#999;stroke-dasharray:3 3}");
    svg_text(svg, "title", 10, 24, "%.70s", title);
    int32_t y = TOP;
    uint32_t end = 0;
    for (size_t i = 0; i < map->blocks.count; i++) {
        const Block *block = &map->blocks.items[i];
        const char *name = map->program->sections.items[block->section]->name;
        if (gap_before(map, i) > 0) {
            svg_box(svg, "free", (Box){BAR_LEFT, y, BAR_WIDTH, GAP_HEIGHT});
            svg_text(svg, "right faint", BAR_LEFT - 6, y + 4, "%s",
                     address_text(map, block->from - gap_before(map, i)));
            svg_text(svg, "right faint", BAR_LEFT + BAR_WIDTH - 6, y + 17, "%s free",
                     size_text(map, gap_before(map, i)));
            y += GAP_HEIGHT;
        }
        svg_box(svg, i % 2 == 0 ? "even" : "odd", (Box){BAR_LEFT, y, BAR_WIDTH, block->height});
        svg_text(svg, "right", BAR_LEFT - 6, y + 4, "%s", address_text(map, block->from));
        svg_text(svg, "", BAR_LEFT + 6, y + 15, "%.20s", name);
        svg_text(svg, "right", BAR_LEFT + BAR_WIDTH - 6, y + 15, "%s", size_text(map, block->size));
        draw_symbols(map, block, y);
        y += block->height;
        end = block->from + block->size;
    }
    svg_text(svg, "right faint", BAR_LEFT - 6, y + 4, "%s", address_text(map, end));
    svg_end(svg);
}

bool task_map(const Task *task) {
    const Job *job = task->job;
    const LinkOptions options = task_link_options(task);
    const char *path = task_input_path(task);
    ObjectList modules = {0};
    if (!format_read_modules(&modules, job, task->modules, ARCHITECTURE_UNKNOWN)) {
        return false;
    }
    const bool several = strcmp(VECTOR_LAST(&modules)->origin, path) != 0;
    Map map = {.program = link_objects(&modules, &options, job->diag),
               .svg = buffer_make(job->arena)};
    if (map.program == NULL) {
        return false;
    }
    for (size_t i = 0; i < map.program->sections.count; i++) {
        add_section(&map, (int32_t)i);
    }
    if (map.blocks.count == 0 || map.blocks.count > MOST_BLOCKS) {
        return diag_fail(job->diag, place_of_file(path),
                         "a map shows 1 to %d pieces of storage, and this has %zu", MOST_BLOCKS,
                         map.blocks.count);
    }
    qsort(map.blocks.items, map.blocks.count, sizeof(Block), compare_blocks);
    draw_map(&map, arena_printf(job->arena, "Storage of %s%s", path_base_name(path),
                                several ? " and others" : ""));
    task->product->bytes = map.svg;
    return true;
}
