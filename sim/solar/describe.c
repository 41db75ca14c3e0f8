#include "sim/solar/describe.h"

#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"
#include "lib/text/plural.h"
#include "sim/solar/channel.h"
#include "sim/solar/mnemonics.h"

static bool is_of_volume(uint32_t word) {
    return (word & FUNCTION_BITS) >= FDMONT && (word & FUNCTION_BITS) <= FREAD;
}

static bool has_report(uint32_t word) {
    return is_of_volume(word) || ((word & EXCHANGE) != 0 && (word & RETURN_BITS) != IBMOD);
}

static void append_faults(Buffer *text, uint32_t faults) {
    static const char *const names[] = {"not ready",
                                        "bad data",
                                        "protected against writing",
                                        "a tape mark",
                                        "an end of the tape",
                                        "the record is longer than the count",
                                        NULL,
                                        "the addressed zone does not exist",
                                        "the memory does not exist",
                                        "the channel has not answered",
                                        NULL,
                                        "killed",
                                        "killed by the watchdog"};
    for (size_t bit = 0; bit < COUNT_OF(names); bit++) {
        if ((faults >> bit & 1) != 0 && names[bit] != NULL) {
            buffer_printf(text, ", %s", names[bit]);
        }
    }
}

static void append_report(Buffer *text, uint32_t function, uint32_t report) {
    static const char *const refusals[] = {"a bad request",
                                           "there are no volumes here",
                                           "the last volume's spaces are not closed",
                                           "the label is not the volume's",
                                           "the disk has no initial unit",
                                           "the volume has more spaces than the disk has units",
                                           "the volume is not structured",
                                           "none of the first eight cylinders is valid"};
    buffer_printf(text, "report %04X", report);
    if (report >= IN_PROGRESS) {
        buffer_append_text(text, ", in progress");
    } else if (report == REFUSED + 2 && (function & FUNCTION_BITS) == FREAD) {
        buffer_append_text(text, ", no volume is mounted");
    } else if (report >= REFUSED) {
        buffer_printf(text, ", %s",
                      refusals[report - REFUSED < COUNT_OF(refusals) ? report - REFUSED : 0]);
    } else if (report >= ABNORMAL) {
        append_faults(text, report);
    } else if (is_of_volume(function)) {
        buffer_append_text(text, ", done");
    } else {
        buffer_printf(text, ", %u byte%s", report, plural(report));
    }
}

uint32_t describe_iocb(const Machine *machine, uint32_t address, Buffer *text) {
    const Solar *solar = (const Solar *)machine;
    const uint16_t word = iocb_function(solar, address);
    mnemonics_append(text, word);
    if ((word & EXCHANGE) == 0 && !is_of_volume(word)) {
        return 1;
    }
    if (solar_word(solar, address) == EXTENDED) {
        buffer_printf(text, " zone=%04X", solar_word(solar, address - 2));
    }
    buffer_printf(text, " buffer=%04X", solar_word(solar, address + IOCB_BUFFER));
    if ((word & EXCHANGE) != 0) {
        buffer_printf(
            text, " %s=%04X %s=%04X driver=%04X", (word & STOP_CODES) != 0 ? "codes" : "count",
            solar_word(solar, address + IOCB_COUNT),
            (word & RETURN_BITS) == IRMOD ? "semaphore" : "event",
            solar_word(solar, address + IOCB_EVENT), solar_word(solar, address + IOCB_DRIVER));
    }
    if (has_report(word)) {
        buffer_append_byte(text, ' ');
        append_report(text, word, solar_word(solar, address + IOCB_REPORT));
    }
    return IOCB_WORDS;
}

uint32_t describe_ccb(const Machine *machine, uint32_t address, Buffer *text) {
    static const char *const kinds[] = {"LDC", "01", "HDC", "MDC"};
    static const char *const alarms[] = {"", " (power failure)", " (memory parity)",
                                         " (no such memory)"};
    uint32_t ccb[CCB_WORDS];
    for (uint32_t i = 0; i < CCB_WORDS; i++) {
        ccb[i] = solar_word((const Solar *)machine, address + i);
    }
    buffer_printf(
        text, "CS=%d DK=%d BY=%d MAE=%X CT=%s CCN=%X MA=%04X CC=%04X%s %s ITN=%X DA=%02X CI=%04X",
        (ccb[CCB_FLAGS] & CCB_CS) != 0, (ccb[CCB_FLAGS] & CCB_DK) != 0,
        (ccb[CCB_FLAGS] & CCB_BY) != 0, ccb[CCB_CHANNEL] >> CCB_MAE_SHIFT,
        kinds[ccb[CCB_CHANNEL] >> CCB_CT_SHIFT & 3], ccb[CCB_CHANNEL] & CCB_CCN, ccb[CCB_ADDRESS],
        ccb[CCB_COUNT] & COUNT_LIMIT, alarms[ccb[CCB_COUNT] >> CCB_ALARM_SHIFT],
        (ccb[CCB_COUPLER] & CCB_OUT) != 0 ? "out" : "in", ccb[CCB_COUPLER] >> CCB_ITN_SHIFT & 0xF,
        ccb[CCB_COUPLER] & CCB_DA, ccb[CCB_INFORMATION]);
    return CCB_WORDS;
}

/* Not on a line that the teletype has left open. */
static Buffer *open_line(Solar *solar, const char *name) {
    const Room *room = solar->machine.room;
    solar->text.size = 0;
    buffer_printf(&solar->text, "%s%11s  %-8s ", room->typing == &solar->machine ? "\n" : "",
                  time_text(room->clock.now).text, name);
    return &solar->text;
}

static void close_line(Solar *solar) {
    buffer_append_byte(&solar->text, '\n');
    if (solar->narrates) {
        room_print(&solar->narrator, buffer_span(&solar->text));
    }
}

static void append_data(Buffer *text, const Task *task, const Step *step, uint32_t count) {
    const Solar *solar = task->solar;
    const uint32_t buffer =
        task->origin + solar_word(solar, task->origin + step->address + IOCB_BUFFER);
    buffer_append_text(text, " \"");
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t byte = solar_byte(solar, buffer, i);
        const char c = (char)(step->shows_ebcdic ? solar->machine.room->code_page->to_latin1[byte]
                                                 : byte & INT8_MAX);
        latin1_to_display(text, (Span){&c, 1});
    }
    buffer_append_byte(text, '"');
}

void describe_outcome(const Task *task, const Step *step) {
    Solar *solar = task->solar;
    const uint16_t word = iocb_function(solar, task->origin + step->address);
    const uint16_t report = solar_word(solar, task->origin + step->address + IOCB_REPORT);
    if (step->note != NULL) {
        buffer_printf(open_line(solar, task->name), "-- %s", step->note);
        close_line(solar);
    }
    if (step->kind == STEP_DELAY) {
        return;
    }
    Buffer *text = open_line(solar, task->name);
    if (step->kind == STEP_WAIT) {
        buffer_printf(text, "WAIT: A=%04X, woken by ", task->a);
        mnemonics_append_unit(text, task->a);
        close_line(solar);
        return;
    }
    buffer_append_text(text, step->kind == STEP_WEIO ? "WEIO " : "");
    mnemonics_append(text, word);
    buffer_printf(text, ": A=%04X", task->a);
    if ((word & FUNCTION_BITS) == PUSI && task->a != REFUSED) {
        buffer_printf(text, " X=%04X", task->x);
        append_faults(text, task->a);
    } else if (has_report(word) && task->a == is_of_volume(word) && (word & UNIT_BITS) != UNIT_ME) {
        buffer_append_text(text, ", ");
        append_report(text, word, report);
        if ((step->shows_ascii || step->shows_ebcdic) && report <= COUNT_LIMIT) {
            append_data(text, task, step, report);
        }
    }
    if (task->remark != NULL) {
        buffer_printf(text, ": %s", task->remark);
    }
    close_line(solar);
}

void describe_alarm(Solar *solar, Alarm alarm) {
    buffer_printf(open_line(solar, "ALARM"), "%d: %s", alarm,
                  alarm == ALARM_INTERRUPTION ? "an interruption that nothing serves"
                  : alarm == ALARM_CHANNEL    ? "the channel has not answered an IPI"
                                              : "the operator has called four times");
    close_line(solar);
}
