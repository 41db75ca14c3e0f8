/* The station's end of a line over TCP. */
#ifndef ISERE_STATION_WIRE_H
#define ISERE_STATION_WIRE_H

#include "station/station.h"

/* In milliseconds, from no particular moment. */
int64_t wire_time(void);

/* A line that has failed shows at the next wire_listen. `second` is 0 for none. */
void wire_control(Station *station, uint8_t first, uint8_t second);
void wire_block(Station *station, const uint8_t *text, size_t size, uint8_t ending);
void wire_repeat(const Station *station);

Heard wire_listen(Station *station, int64_t patience);

/* Warns once, when the host has not answered the first of so many tries. */
void wire_note_silence(const Station *station, uint32_t tries);

/* Reports that the call has ended too soon, and what that means for the deck in hand. */
bool wire_fail(const Station *station, const char *reason);

#endif
