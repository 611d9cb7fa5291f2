/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ending a command in good order: by a signal, a key or the clock. */

#ifndef CTL_STOP_H
#define CTL_STOP_H

#include <stdbool.h>

double now_seconds(void);
/* From now on, SIGINT, SIGTERM and SIGHUP only ask the command to stop. */
void stop_on_signals(void);
bool stop_requested(void);
/*
 * Waits for a signal, or for @seconds, which may be INFINITY. With @by_key, a
 * key on the terminal also ends the wait.
 */
void stop_wait(double seconds, bool by_key);

#endif
