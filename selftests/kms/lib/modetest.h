/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs libdrm's modetest as a child, and reads what it reports. */

#ifndef SELFTESTS_KMS_MODETEST_H
#define SELFTESTS_KMS_MODETEST_H

#include <stdio.h>
#include <sys/types.h>

#include "kms.h"

struct modetest {
	pid_t pid;
	int keyboard;
	FILE *messages;
};

/*
 * Starts modetest flipping in the board's preferred mode. The caller must have
 * closed the card, so that modetest can become its master.
 */
struct modetest modetest_start_flipping(const struct output *output, const char *format);
/* Waits for the next 60 flips, and returns their rate by the guest's clock. */
double modetest_next_rate_hz(const struct modetest *modetest);
/* Returns the status that waitpid() gives. */
int modetest_stop(const struct modetest *modetest);

#endif
