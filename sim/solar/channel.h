/* The channel. A CCB's address is put in the box and passed by IPI; the exchange then runs from a
 * context, which for LDC lies in memory, and for MDC and HDC in a set of registers. */
#ifndef ISERE_SIM_SOLAR_CHANNEL_H
#define ISERE_SIM_SOLAR_CHANNEL_H

#include "sim/solar/model.h"

typedef enum CcbWord {
    CCB_FLAGS,
    CCB_CHANNEL, /* MAE, CT and CCN */
    CCB_ADDRESS,
    CCB_COUNT,
    CCB_COUPLER, /* the direction, ITN and DA */
    CCB_INFORMATION,
    CCB_WORDS,
    CCB_SPACING = 8,
} CcbWord;

/* The manual has each field's word, and the bits of CS and of the count. The other bits are ours.
 */
enum {
    CCB_CS = 0x0800,
    CCB_DK = 0x0200,
    CCB_BY = 0x0100,
    CCB_MAE_SHIFT = 12,
    CCB_CT_SHIFT = 8,
    CCB_CCN = 0x0007,
    CCB_OUT = 0x8000,
    CCB_ITN_SHIFT = 8,
    CCB_DA = 0x00FF,
    CCB_ALARM_SHIFT = 14,
    CCB_NO_MEMORY = 3,
};

/* For the unit's exchange. False if the IPI has had no answer. */
bool channel_initiate(Physical *physical);

/* Moves up to `size` bytes to or from memory, and returns how many. */
size_t channel_transfer(Physical *physical, uint8_t *bytes, size_t size);

/* Asks for the report by IPI, sets how many bytes the exchange has moved, and gives its faults. */
uint32_t channel_take_report(Physical *physical);

#endif
