/* The CRC-32 of zip files and PROM programmers, and the CRC-16 of synchronous lines. */
#ifndef ISERE_BASE_CRC_H
#define ISERE_BASE_CRC_H
#include <stdint.h>

#include "lib/base/span.h"

/* `crc` is that of what came before the data, or 0. */
uint32_t crc32_continue(uint32_t crc, Span data);

/* By x^16 + x^15 + x^2 + 1. A line sends the lowest bit first, of the data and of this check. */
uint16_t crc16_continue(uint16_t crc, uint8_t byte);

#endif
