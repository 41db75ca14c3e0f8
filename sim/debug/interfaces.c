#include "sim/debug/interfaces.h"

#include "sim/core/bustag.h"
#include "sim/units/pda.h"

static const Row tag_rows[] = {
    {"operational_out", ROW_LEVEL, OPERATIONAL_OUT},
    {"request_in", ROW_LEVEL, REQUEST_IN},
    {"address_out", ROW_LEVEL, ADDRESS_OUT},
    {"select_out", ROW_LEVEL, SELECT_OUT},
    {"select_in", ROW_LEVEL, SELECT_IN},
    {"operational_in", ROW_LEVEL, OPERATIONAL_IN},
    {"address_in", ROW_LEVEL, ADDRESS_IN},
    {"command_out", ROW_LEVEL, COMMAND_OUT},
    {"status_in", ROW_LEVEL, STATUS_IN},
    {"service_in", ROW_LEVEL, SERVICE_IN},
    {"service_out", ROW_LEVEL, SERVICE_OUT},
    {"suppress_out", ROW_LEVEL, SUPPRESS_OUT},
    {"metering_in", ROW_LEVEL, METERING_IN},
    {"bus_out", ROW_OUT, 0},
    {"bus_in", ROW_IN, 0},
    {0},
};

static const Opening tag_openings[] = {
    {"selective reset", 0, SUPPRESS_OUT, OPERATIONAL_OUT, false},
    {"system reset", 0, 0, OPERATIONAL_OUT, false},
    {"disconnect", ADDRESS_OUT, OPERATIONAL_IN, 0, false},
    {"initial selection", ADDRESS_OUT, 0, 0, false},
    {"selection by the unit", SELECT_OUT, 0, ADDRESS_OUT | OPERATIONAL_IN, false},
    {"nobody there", SELECT_IN, 0, 0, true},
    {"short busy", STATUS_IN, ADDRESS_OUT, OPERATIONAL_IN, true},
    {"status", STATUS_IN, 0, 0, false},
    {"stacked status", COMMAND_OUT, STATUS_IN, 0, true},
    {"status, chaining", SERVICE_OUT, STATUS_IN | SUPPRESS_OUT, 0, true},
    {"byte", SERVICE_IN, 0, 0, false},
    {"stop", COMMAND_OUT, SERVICE_IN, 0, true},
    {0},
};

static const Row pda_rows[] = {
    {"write_select", ROW_LEVEL, PDA_WRITE_SELECT},
    {"read_select", ROW_LEVEL, PDA_READ_SELECT},
    {"write_ready", ROW_LEVEL, PDA_WRITE_READY},
    {"read_ready", ROW_LEVEL, PDA_READ_READY},
    {"word_count_zero", ROW_LEVEL, PDA_COUNT_ZERO},
    {"demand", ROW_PULSE, PDA_DEMAND},
    {"end_of_record", ROW_PULSE, PDA_END_OF_RECORD},
    {"end_of_file", ROW_PULSE, PDA_END_OF_FILE},
    {"interrupt", ROW_PULSE, PDA_INTERRUPT},
    {"data_out", ROW_OUT, 0},
    {"data_in", ROW_IN, 0},
    {0},
};

static const Opening pda_openings[] = {
    {"write", PDA_WRITE_SELECT, 0, 0, false},
    {"read", PDA_READ_SELECT, 0, 0, false},
    {"count zero", PDA_COUNT_ZERO, 0, 0, false},
    {"word", PDA_WRITE_READY | PDA_READ_READY, 0, 0, false},
    {"end of record", PDA_END_OF_RECORD, 0, 0, false},
    {"end of file", PDA_END_OF_FILE, 0, 0, false},
    {"interrupt", PDA_INTERRUPT, 0, 0, false},
    {0},
};

static const Interface interfaces[] = {
    {"tags", "Bus and tag", TRACE_TAGS, 80, 16, 2, IN_TAGS | OUT_TAGS | SELECT_IN, tag_rows,
     tag_openings},
    {"pda", "The PDA", TRACE_PDA, 500, 8, 4, PDA_WRITE_READY | PDA_READ_READY, pda_rows,
     pda_openings},
};

const Interface *interfaces_named(Span name) {
    for (size_t i = 0; i < COUNT_OF(interfaces); i++) {
        if (span_equals_any_case(name, interfaces[i].name)) {
            return &interfaces[i];
        }
    }
    return NULL;
}

const Interface *interfaces_of_kind(TraceKind kind) {
    for (size_t i = 0; i < COUNT_OF(interfaces); i++) {
        if (interfaces[i].kind == kind) {
            return &interfaces[i];
        }
    }
    return NULL;
}

const Opening *interfaces_find_opening(const Interface *interface, uint32_t before,
                                       uint32_t lines) {
    for (const Opening *opening = interface->openings; opening->name != NULL; opening++) {
        const uint32_t edge =
            opening->rising != 0 ? opening->rising & lines & ~before : opening->down & before;
        if (edge != 0 && (lines & opening->up) == opening->up && (lines & opening->down) == 0) {
            return opening;
        }
    }
    return NULL;
}
