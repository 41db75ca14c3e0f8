#include "asm8x300/disassemble.h"

#include <string.h>

#include "asm8x300/decode.h"
#include "asm8x300/lines.h"
#include "asm8x300/match.h"
#include "asm8x300/passes.h"
#include "asm8x300/sections.h"
#include "lib/object/image.h"

enum {
    OPERATION_COLUMN = 8,
    OPERAND_COLUMN = 16,
    COMMENT_COLUMN = 48,
};

typedef enum Use {
    USE_STARTS = 1 << 0, /* a statement */
    USE_AIMED_AT = 1 << 1,
} Use;

typedef struct Found {
    uint32_t offset;
    Decoded decoded; /* no choice for a word of data */
} Found;

typedef struct Disassembler {
    const Gage *gage;
    const Object *image;
    const Section *section;
    uint32_t extension_bits;
    Assembly assembly; /* in which guesses are tried */
    VECTOR(const GageChoice *) choices;
    uint64_t *words; /* these two by offset */
    uint8_t *uses;
    VECTOR(Found) statements;
    uint32_t offset; /* being decoded */
    bool with_labels;
    Buffer line;
} Disassembler;

static void tab(Buffer *line, size_t column) {
    buffer_append_fill(line, ' ', MAXIMUM(column, line->size + 1) - line->size);
}

static const GageName *hexadecimal_mark(const GageGroup *marks) {
    for (size_t i = 0; i < marks->members.count; i++) {
        if (marks->members.items[i].value == 16) {
            return &marks->members.items[i];
        }
    }
    return NULL;
}

static void append_number(Buffer *line, const Gage *gage, int64_t number, size_t digits) {
    const GageName *prefix = hexadecimal_mark(&gage->prefixes);
    const GageName *suffix = hexadecimal_mark(&gage->suffixes);
    const uint64_t magnitude = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    buffer_append_text(line, number < 0 ? "-" : "");
    if (magnitude < 10 && digits <= 2) {
        buffer_append_digits(line, magnitude, 10, 1, '0');
        return;
    }
    buffer_append_text(line, prefix != NULL   ? prefix->name
                             : suffix != NULL ? "0"
                                              : (char[]){'H', gage->quote, '\0'});
    buffer_append_digits(line, magnitude, 16, digits, '0');
    buffer_append_text(line, prefix != NULL   ? ""
                             : suffix != NULL ? suffix->name
                                              : (char[]){gage->quote, '\0'});
}

/* NULL outside the image. */
static uint8_t *use_of(const Disassembler *job, int64_t address) {
    const uint64_t offset = (uint64_t)address - job->section->address;
    return offset < job->section->size ? &job->uses[offset] : NULL;
}

static bool append_label(Disassembler *job, int64_t address) {
    const uint8_t *use = use_of(job, address);
    const bool labelled = job->with_labels && use != NULL && *use == (USE_STARTS | USE_AIMED_AT);
    if (labelled) {
        buffer_printf(&job->line, "L%04X", (uint32_t)address);
    }
    return labelled;
}

static bool has_only_defaults(const Decoded *decoded) {
    const GageFormat *format = decoded->choice->format;
    for (size_t i = format->needed_items; i < format->items.count; i++) {
        const GageItem *item = &format->items.items[i];
        if (item->usual != NULL && item->usual->value != decoded->names[item->operand]->value) {
            return false;
        }
    }
    return true;
}

static void append_instruction(Disassembler *job, const Decoded *decoded) {
    const GageFormat *format = decoded->choice->format;
    Buffer *line = &job->line;
    tab(line, OPERATION_COLUMN);
    buffer_append_text(line, decoded->choice->mnemonic);
    tab(line, OPERAND_COLUMN);
    const size_t count = has_only_defaults(decoded) ? format->needed_items : format->items.count;
    for (size_t i = 0; i < count; i++) {
        const GageItem *item = &format->items.items[i];
        const uint32_t operand = item->operand;
        const bool address = (decoded->addresses >> operand & 1) != 0;
        if (operand == 0) {
            buffer_append_text(line, item->kind == GAGE_ITEM_BLANK ? " " : item->text);
        } else if (decoded->names[operand] != NULL) {
            buffer_append_text(line, decoded->names[operand]->name);
        } else if (!address || !append_label(job, decoded->values[operand])) {
            append_number(line, job->gage, decoded->values[operand], address ? 4 : 2);
        }
    }
}

static bool assembles_back(void *owner, const Decoded *guess) {
    Disassembler *job = owner;
    Assembly *assembly = &job->assembly;
    const uint32_t count = guess->choice->format->words;
    job->line.size = 0;
    append_instruction(job, guess);
    assembly->place.text = buffer_text(&job->line);
    assembly->statement = x300_lines_split(job->gage, buffer_span(&job->line));
    x300_sections_current(assembly)->location = job->section->address + job->offset;
    Code code;
    return match_try(assembly, table_find(&job->gage->mnemonics, span_of(guess->choice->mnemonic)),
                     &code) &&
           code.count == count &&
           memcmp(code.words, job->words + job->offset, count * sizeof code.words[0]) == 0;
}

static uint64_t extension_at(const Disassembler *job, uint32_t offset) {
    return job->extension_bits == 0
               ? 0
               : object_word(job->image, job->section, offset) >> job->gage->word_bits;
}

/* A statement has one extension for all its words. */
static bool has_one_extension(const Disassembler *job, uint32_t count) {
    uint32_t same = 1;
    while (same < count &&
           extension_at(job, job->offset + same) == extension_at(job, job->offset)) {
        same++;
    }
    return same == count;
}

static Decoded decode(Disassembler *job, uint32_t room) {
    const Decoding decoding = {job->gage, job->words + job->offset,
                               job->section->address + job->offset, assembles_back, job};
    for (size_t i = 0; i < job->choices.count; i++) {
        const GageChoice *choice = job->choices.items[i];
        Decoded decoded;
        if (choice->format->words <= room && has_one_extension(job, choice->format->words) &&
            decode_choice(&decoding, choice, &decoded)) {
            return decoded;
        }
    }
    return (Decoded){0};
}

static uint32_t length_of(const Decoded *decoded) {
    return decoded->choice == NULL ? 1 : decoded->choice->format->words;
}

static void aim_at(const Disassembler *job, int64_t address) {
    uint8_t *use = use_of(job, address);
    if (use != NULL) {
        *use |= USE_AIMED_AT;
    }
}

static void sweep(Disassembler *job, Run run) {
    const uint32_t end = run.offset + run.count;
    for (uint32_t i = run.offset; i < end; i++) {
        job->words[i] = gage_stored_word(job->gage, object_word(job->image, job->section, i)) &
                        gage_mask(job->gage->word_bits);
    }
    for (job->offset = run.offset; job->offset < end;) {
        const Found found = {job->offset, decode(job, end - job->offset)};
        VECTOR_PUSH(job->line.arena, &job->statements, found);
        job->uses[job->offset] |= USE_STARTS;
        for (uint32_t i = 1; i <= GAGE_OPERAND_LIMIT; i++) {
            if ((found.decoded.addresses >> i & 1) != 0) {
                aim_at(job, found.decoded.values[i]);
            }
        }
        job->offset += length_of(&found.decoded);
    }
}

static void start_directive(Disassembler *job, const char *name) {
    for (size_t i = job->gage->synonyms.count; i > 0; i--) {
        const GageSynonym *synonym = &job->gage->synonyms.items[i - 1];
        if (strcmp(synonym->directive, name) == 0) {
            name = synonym->name;
            break;
        }
    }
    tab(&job->line, OPERATION_COLUMN);
    buffer_append_text(&job->line, name);
    tab(&job->line, OPERAND_COLUMN);
}

static void end_line(Disassembler *job, Buffer *text) {
    buffer_printf(text, "%.*s\n", SPAN_PRINTF(span_trim_end(buffer_span(&job->line))));
    job->line.size = 0;
}

static void write_statement(Disassembler *job, const Found *found, Buffer *text) {
    const Gage *gage = job->gage;
    const uint32_t address = job->section->address + found->offset;
    const size_t digits = (gage->word_bits + 3) / 4;
    Buffer *line = &job->line;
    append_label(job, address);
    if (found->decoded.choice != NULL) {
        append_instruction(job, &found->decoded);
    } else {
        start_directive(job, "DATA");
        append_number(line, gage, (int64_t)job->words[found->offset], digits);
    }
    if (job->extension_bits > 0) {
        buffer_append_text(line, " [");
        append_number(line, gage, (int64_t)extension_at(job, found->offset),
                      (job->extension_bits + 3) / 4);
        buffer_append_byte(line, ']');
    }
    tab(line, COMMENT_COLUMN);
    buffer_printf(line, "%c %04X ", gage->comment, address);
    for (uint32_t i = 0; i < length_of(&found->decoded); i++) {
        buffer_append_byte(line, ' ');
        buffer_append_digits(line, job->words[found->offset + i], 16, digits, '0');
    }
    end_line(job, text);
}

static void write_source(Disassembler *job, const char *target, Buffer *text) {
    const ObjectEntry *entry = &job->image->entry;
    uint32_t next = UINT32_MAX;
    text->size = 0;
    job->line.size = 0;
    if (target != NULL) {
        start_directive(job, "CPU");
        buffer_append_text(&job->line, target);
        end_line(job, text);
    }
    if (job->extension_bits > 0) {
        start_directive(job, "DEF");
        buffer_printf(&job->line, "%u", job->extension_bits);
        end_line(job, text);
    }
    for (size_t i = 0; i < job->statements.count; i++) {
        const Found *found = &job->statements.items[i];
        if (found->offset != next) {
            start_directive(job, "ORG");
            append_number(&job->line, job->gage, job->section->address + found->offset, 4);
            end_line(job, text);
        }
        write_statement(job, found, text);
        next = found->offset + length_of(&found->decoded);
    }
    start_directive(job, "END");
    if (entry->present && entry->address != 0 && !append_label(job, entry->address)) {
        append_number(&job->line, job->gage, entry->address, 4);
    }
    end_line(job, text);
}

static const Asm8x300Options no_options = {0};

static bool same_bytes(const Buffer *first, const Buffer *second) {
    return first->size == second->size && memcmp(first->data, second->data, first->size) == 0;
}

/* Assembles the whole text. Labels can make formats settle otherwise than numbers do. */
static bool comes_back(const Disassembler *job, const Job *common, const Buffer *text) {
    Arena arena = arena_make(common->arena->exhausted);
    Diagnostics diag = diag_make(&arena, NULL, NULL);
    Job apart = *common;
    apart.arena = &arena;
    apart.diag = &diag;
    Source source;
    Paths included = {0};
    const Object *object = source_decode(&source, &arena, &diag, common->code_page,
                                         &(Input){"", text->data, text->size, CHARSET_UNKNOWN})
                               ? x300_passes_run(&(AssemblyJob){apart, &source, 1, NULL, &included},
                                                 &no_options, &(Asm8x300Target){job->gage, NULL})
                               : NULL;
    const Section *section =
        object == NULL || diag.errors > 0 ? NULL : image_section(image_flatten(object));
    const bool same = section != NULL && section->address == job->section->address &&
                      same_bytes(&section->bytes, &job->section->bytes) &&
                      same_bytes(&section->filled, &job->section->filled);
    arena_release(&arena);
    return same;
}

/* The simplest reading comes first, so that a special case gets its own mnemonic. */
static void order_choices(Disassembler *job, Arena *arena) {
    for (uint32_t operands = 0; operands <= GAGE_OPERAND_LIMIT; operands++) {
        for (size_t i = 0; i < job->gage->choices.count; i++) {
            const GageChoice *choice = &job->gage->choices.items[i];
            if (choice->format->operands == operands && choice->format->words > 0 &&
                choice->format->label == NULL) {
                VECTOR_PUSH(arena, &job->choices, choice);
            }
        }
    }
}

bool disassemble_image(const Job *common, const Gage *gage, const char *target, const Object *image,
                       Buffer *text) {
    const Section *section = image_section(image);
    const AssemblyJob trial = {
        .common = *common, .sources = &(Source){.name = image->origin}, .source_count = 1};
    Disassembler *job = ARENA_NEW(common->arena, Disassembler);
    *job = (Disassembler){
        .gage = gage,
        .image = image,
        .section = section,
        .extension_bits = MINIMUM(image->word_bits - gage->word_bits, gage->extension_bits),
        .words = ARENA_ARRAY(common->arena, uint64_t, section->size),
        .uses = ARENA_ARRAY(common->arena, uint8_t, section->size),
        .line = buffer_make(common->arena),
    };
    order_choices(job, common->arena);
    x300_assembly_start(&job->assembly, &trial, &no_options, gage);
    x300_sections_enter(&job->assembly, span_of(""), true);
    common->diag->muted = true;
    for (Run run = {0}; object_next_run(section, &run, UINT32_MAX);) {
        sweep(job, run);
    }
    common->diag->muted = false;
    arena_release(&job->assembly.scratch);
    if (image->entry.present && image->entry.address != 0) {
        aim_at(job, image->entry.address);
    }
    for (uint32_t attempt = 0; attempt < 2; attempt++) {
        job->with_labels = attempt == 0;
        write_source(job, target, text);
        if (comes_back(job, common, text)) {
            return true;
        }
    }
    return diag_fail(common->diag, place_of_file(image->origin),
                     "its disassembly does not assemble back; does a macro or an instruction of "
                     "the target hide ORG, DATA or END?");
}
