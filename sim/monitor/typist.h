/* Gives the keyboards their keys: first what `type` has queued, then standard input. Text that was
 * typed ahead is held until the guest is ready for it, so that none is lost. */
#ifndef ISERE_SIM_MONITOR_TYPIST_H
#define ISERE_SIM_MONITOR_TYPIST_H

#include "sim/monitor/monitor.h"

/* Called between slices of a run that ends at `until`. While the room waits for a key, its clock
 * follows the host's. False if no key was pressed and none is worth waiting for. */
bool typist_serve(Monitor *monitor, bool idle, Time until);

/* Whether a key on standard input would be pressed at once. */
bool typist_wants_input(const Monitor *monitor);

bool typist_can_press(const Keyboard *keyboard);
bool typist_has_keyboard(const Monitor *monitor, const Machine *machine);

/* Whether the machine has a keyboard at which the guest is listening. */
bool typist_is_awaited(const Monitor *monitor, const Machine *machine);

/* Whether all that goes on in the room is a busy wait for keys, and there are no more. */
bool typist_is_vainly_awaited(const Monitor *monitor);

#endif
