#include "sim/solar/request.h"

#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"
#include "sim/solar/mnemonics.h"
#include "sim/solar/script.h"
#include "sim/solar/volume.h"

/* Addresses are as the task sees them. */
typedef struct Builder {
    Task *task;
    const MachineCommand *direction;
    Settings *settings;
    bool full;
} Builder;

static uint32_t allocate(Builder *builder, uint32_t words) {
    Task *task = builder->task;
    uint32_t *unused = task->slave ? &task->unused : &task->solar->unused;
    builder->full |= !task_has(task, *unused, words);
    *unused += builder->full ? 0 : words;
    return builder->full ? 0 : *unused - words;
}

static void put(const Builder *builder, uint32_t address, uint32_t word) {
    if (!builder->full) {
        solar_store(builder->task->solar, builder->task->origin + address, word);
    }
}

static void put_text(const Builder *builder, uint32_t address, const Setting *text) {
    Diagnostics *diag = builder->settings->diag;
    Buffer checked = buffer_make(diag->text.arena);
    repertoire_read_word(&checked, diag, text->place, REPERTOIRE_ASCII, text->value);
    for (uint32_t i = 0; text->value[i] != '\0' && !builder->full; i++) {
        solar_store_byte(builder->task->solar, address, i,
                         latin1_with_parity((uint8_t)text->value[i]));
    }
}

static uint32_t address_or(const Builder *builder, const char *name, uint32_t usual) {
    return settings_number(builder->settings, name, 16, usual, UINT16_MAX);
}

static uint32_t given_or_new(Builder *builder, const char *name, uint32_t words) {
    return settings_find(builder->settings, name) != NULL ? address_or(builder, name, 0)
                                                          : allocate(builder, words);
}

static uint32_t put_stop_codes(Builder *builder, const Setting *codes, uint32_t count) {
    const uint32_t before = count == 0 ? 0 : 2;
    const uint32_t table = allocate(builder, before + (uint32_t)strlen(codes->value) / 2 + 1);
    if (count != 0) {
        put(builder, table, EXTENDED);
        put(builder, table + 1, count);
    }
    put_text(builder, builder->task->origin + table + before, codes);
    return table;
}

static void put_label(const Builder *builder, uint32_t buffer) {
    const Setting *text = settings_find(builder->settings, "label");
    uint8_t label[LABEL_BYTES];
    if (text != NULL && script_read_label(builder->direction, text, label)) {
        for (uint32_t i = 0; i < LABEL_BYTES; i += 2) {
            put(builder, buffer + i / 2, (uint32_t)label[i] << 8 | label[i + 1]);
        }
    }
}

/* Where the buffer's address counts from. */
static uint32_t extend(const Builder *builder, uint32_t iocb, const Setting *zone, uint16_t word) {
    const Solar *solar = builder->task->solar;
    const uint32_t partition = span_equals_any_case(span_of(zone->value), "cda")
                                   ? EXTENDED
                                   : address_or(builder, "zone", 0);
    put(builder, iocb - 2, partition);
    put(builder, iocb - 1, word);
    put(builder, iocb, EXTENDED);
    return (partition == EXTENDED ? solar_word(solar, CDA_START) : partition) << SLO_SHIFT;
}

static void put_exchange(Builder *builder, Step *step, uint16_t word, const Setting *zone) {
    Settings *settings = builder->settings;
    const Setting *text = settings_find(settings, "text");
    const Setting *codes = settings_find(settings, "stop");
    const Setting *counted = settings_find(settings, "count");
    step->takes_last_count =
        counted != NULL && span_equals_any_case(span_of(counted->value), "last");
    const uint32_t length = text == NULL ? 0 : (uint32_t)MINIMUM(strlen(text->value), UINT16_MAX);
    const uint32_t count =
        step->takes_last_count ? 0 : settings_number(settings, "count", 10, length, UINT16_MAX);
    const uint32_t room =
        MAXIMUM(MAXIMUM(count, length), codes != NULL ? builder->task->solar->inpmax : 0);
    const uint32_t origin =
        zone == NULL ? builder->task->origin : extend(builder, step->address, zone, word);
    const uint32_t buffer =
        zone != NULL ? address_or(builder, "buffer", 0)
                     : given_or_new(builder, "buffer", (MINIMUM(room, COUNT_LIMIT) + 1) / 2);
    if (text != NULL) {
        put_text(builder, origin + buffer, text);
    }
    put(builder, step->address + IOCB_BUFFER, buffer);
    put(builder, step->address + IOCB_COUNT,
        codes != NULL ? put_stop_codes(builder, codes, count) : count);
    put(builder, step->address + IOCB_EVENT, address_or(builder, "semaphore", 0));
    put(builder, step->address + IOCB_DRIVER,
        settings_number(settings, "sector", 10, 0, UINT16_MAX));
    const char *lack =
        (codes != NULL) != ((word & STOP_CODES) != 0) ? "CA and stop= go together"
        : (word & RETURN_BITS) == IRMOD && settings_find(settings, "semaphore") == NULL
            ? "IRMOD needs semaphore="
        : text != NULL && (word & OUTPUT) == 0 ? "text= is for output; add +OUT"
        : step->takes_last_count && (codes != NULL || settings_find(settings, "buffer") == NULL)
            ? "count=last needs buffer=, and no stop codes"
            : NULL;
    if (lack != NULL) {
        diag_error(settings->diag, settings->place, "%s", lack);
    }
}

static void put_iocb(Builder *builder, Step *step) {
    const MachineCommand *direction = builder->direction;
    uint16_t function = 0;
    uint8_t unit = UNIT_ZE;
    if (!mnemonics_parse_function(span_of(direction->words[1].value), &function)) {
        diag_error(
            builder->settings->diag, direction->words[1].place,
            "a function is such as EMOD+OUT, FMONT, RWD or 4900; or IOCS, WEIO, WAIT or DELAY");
    } else if (direction->count < 3 && function != CLEAR) {
        diag_error(builder->settings->diag, direction->words[1].place, "a unit must follow");
    } else if (direction->count < 3 || script_read_unit(direction, &direction->words[2], &unit)) {
        const Setting *zone =
            (function & EXCHANGE) != 0 ? settings_find(builder->settings, "zone") : NULL;
        allocate(builder, zone == NULL ? 0 : 2);
        step->address = given_or_new(builder, "at", IOCB_WORDS);
        put(builder, step->address, function | unit);
        if ((function & EXCHANGE) != 0) {
            put_exchange(builder, step, function | unit, zone);
        } else if (function == FMONT || function == FREAD) {
            const uint32_t buffer = given_or_new(builder, "buffer", SECTOR_WORDS);
            put(builder, step->address + IOCB_BUFFER, buffer);
            put_label(builder, buffer);
        }
    }
}

/* The IOCB of the task's last IMOD, for a WEIO that names none. */
static bool find_last_imod(const Task *task, uint32_t *address) {
    for (size_t i = task->steps.count; i > 0; i--) {
        const Step *step = &task->steps.items[i - 1];
        const uint32_t word = iocb_function(task->solar, task->origin + step->address);
        if (step->kind == STEP_IOCS && (word & (EXCHANGE | RETURN_BITS)) == (EXCHANGE | IMOD)) {
            *address = step->address;
            return true;
        }
    }
    return false;
}

/* False if the word names none of the calls that have no IOCB of their own. */
static bool read_call(const Builder *builder, Step *step) {
    static const char *const calls[] = {
        [STEP_IOCS] = "IOCS", [STEP_WEIO] = "WEIO", [STEP_WAIT] = "WAIT", [STEP_DELAY] = "DELAY"};
    Settings *settings = builder->settings;
    const MachineCommand *direction = builder->direction;
    size_t kind = 0;
    while (kind < COUNT_OF(calls) &&
           !span_equals_any_case(span_of(direction->words[1].value), calls[kind])) {
        kind++;
    }
    if (kind == COUNT_OF(calls)) {
        return false;
    }
    step->kind = (StepKind)kind;
    const char *needed = kind == STEP_DELAY ? "for" : kind == STEP_WAIT ? "semaphore" : "at";
    if (direction->count > 2) {
        diag_error(settings->diag, direction->words[2].place, "%s takes no unit", calls[kind]);
    } else if (settings_find(settings, needed) == NULL &&
               (kind != STEP_WEIO || !find_last_imod(builder->task, &step->address))) {
        diag_error(settings->diag, direction->words[1].place, "%s needs %s=%s", calls[kind], needed,
                   kind == STEP_WEIO ? ", as the task has no IMOD before it" : "");
    } else if (kind == STEP_DELAY) {
        settings_time(settings, needed, &step->delay);
    } else {
        step->address = address_or(builder, needed, step->address);
    }
    return true;
}

void request_add(Solar *solar, const MachineCommand *direction) {
    static const char *const codes[] = {"nothing", "ascii", "ebcdic", NULL};
    Settings *settings = direction->settings;
    const size_t earlier_errors = settings->diag->errors;
    Builder builder = {script_find_task(solar, direction, &direction->words[0]), direction,
                       settings, false};
    if (builder.task == NULL) {
        return;
    }
    const uint32_t shown = settings_choice(settings, "show", codes);
    const Setting *note = settings_find(settings, "note");
    Step step = {.shows_ascii = shown == 1,
                 .shows_ebcdic = shown == 2,
                 .note = note == NULL ? NULL : note->value};
    if (!read_call(&builder, &step)) {
        put_iocb(&builder, &step);
    }
    if (builder.full) {
        diag_error(settings->diag, settings->place, "the task's memory is full");
    }
    if (settings->diag->errors == earlier_errors) {
        VECTOR_PUSH(solar->machine.room->arena, &builder.task->steps, step);
    }
}
