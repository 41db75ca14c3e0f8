#include "workbench/web/engine/legend.h"

#include "lib/text/latin1.h"
#include "sim/core/bustag.h"
#include "sim/core/channel.h"

enum {
    CHANGE_SIZE = 24,
    OUTWARD_BIT = 0x01, /* of a write or a control command */
};

_Static_assert(sizeof(Change) == CHANGE_SIZE, "the page must be told");

void legend_read_buses(const Change *before, Change *change) {
    const uint32_t lines = change->lines;
    const uint32_t rose = lines & ~before->lines;
    change->selected = (rose & SELECT_OUT) != 0 ? (lines & ADDRESS_OUT) != 0 : before->selected;
    change->writing = before->writing;
    if ((rose & ADDRESS_OUT) != 0 && (lines & OPERATIONAL_IN) == 0) {
        change->out_meaning = MEANING_ADDRESS;
    } else if ((rose & COMMAND_OUT) != 0 && (lines & ADDRESS_IN) != 0 && change->selected) {
        change->out_meaning = MEANING_COMMAND;
        change->writing = change->out == 0 ? change->writing : (change->out & OUTWARD_BIT) != 0;
    } else if ((rose & SERVICE_OUT) != 0 && (lines & SERVICE_IN) != 0 && change->writing) {
        change->out_meaning = MEANING_DATA;
    }
    if ((rose & (ADDRESS_IN | STATUS_IN)) != 0) {
        change->in_meaning = (rose & ADDRESS_IN) != 0 ? MEANING_ADDRESS : MEANING_STATUS;
    } else if ((rose & SERVICE_IN) != 0 && !change->writing) {
        change->in_meaning = MEANING_DATA;
    }
}

void legend_read_roles(const Interface *interface, const Change *before, Change *change) {
    const Opening *opening = interfaces_find_opening(interface, before->lines, change->lines);
    change->roles = (before->lines & interface->busy) != 0 ? ROLE_EXTENDS : ROLE_NONE;
    if (opening != NULL) {
        change->roles |= opening->renames ? ROLE_RENAMES : ROLE_OPENS;
        change->sequence = (uint8_t)(opening - interface->openings);
    }
}

static json_t *caption(Stage *stage, Meaning meaning, uint8_t byte) {
    const char character = (char)stage_site(stage)->room.code_page->to_latin1[byte];
    Buffer text = buffer_make(&stage->scratch);
    if (meaning == MEANING_ADDRESS) {
        return json_string("address");
    }
    if (meaning == MEANING_COMMAND && byte == 0) {
        return json_string("test I/O");
    }
    if (meaning == MEANING_DATA && !latin1_is_control((uint8_t)character)) {
        return member_make_latin1(&stage->scratch,
                                  span_of(arena_printf(&stage->scratch, "'%c'", character)));
    }
    if (meaning == MEANING_COMMAND) {
        channel_explain_command(&text, byte);
    } else if (meaning == MEANING_STATUS) {
        channel_explain_unit_status(&text, byte);
    }
    const size_t opening = strlen(" (");
    return text.size == 0 ? json_string("")
                          : json_stringn(buffer_text(&text) + opening, text.size - opening - 1);
}

json_t *legend_describe(Stage *stage, const Interface *interface) {
    static const char *const kinds[] = {
        [ROW_LEVEL] = "level", [ROW_PULSE] = "pulse", [ROW_OUT] = "out", [ROW_IN] = "in"};
    json_t *rows = json_array();
    json_t *sequences = json_array();
    json_t *captions = json_array();
    for (const Row *row = interface->rows; row->name != NULL; row++) {
        json_array_append_new(rows, json_pack("{ss ss sI}", "name", row->name, "kind",
                                              kinds[row->kind], "bit", (json_int_t)row->bit));
    }
    for (const Opening *opening = interface->openings; opening->name != NULL; opening++) {
        json_array_append_new(sequences, json_string(opening->name));
    }
    for (Meaning meaning = MEANING_NONE; meaning < MEANING_COUNT; meaning++) {
        json_t *of_bytes = json_array();
        for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
            json_array_append_new(of_bytes, caption(stage, meaning, (uint8_t)byte));
        }
        json_array_append_new(captions, of_bytes);
    }
    return json_pack("{so so so si si sI}", "rows", rows, "sequences", sequences, "captions",
                     captions, "radix", (int)interface->radix, "digits", (int)interface->digits,
                     "pixel", (json_int_t)interface->pixel);
}
