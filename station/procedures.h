/* Each carries on a whole call, from the sign-on. It reports a failure. */
#ifndef ISERE_STATION_PROCEDURES_H
#define ISERE_STATION_PROCEDURES_H

#include "station/station.h"

bool multileaving_converse(Station *station);
bool elementary_converse(Station *station);

#endif
