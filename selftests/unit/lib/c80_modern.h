/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixture "modern": head 1 of the default C80 board, which lacks the stock board's
 * limits. Each pixel is one byte and lasts one FCLK, so the timer's registers count pixels.
 */

#ifndef SELFTESTS_C80_MODERN_H
#define SELFTESTS_C80_MODERN_H

#include "c80_report.h"

FIXTURE(modern) {
	C80Board board;
	struct bench *bench;
};

FIXTURE_SETUP(modern)
{
	self->bench = load_report(&self->board);
	use_bytes(self->bench);
}

FIXTURE_TEARDOWN(modern)
{
	bench_destroy(self->bench);
}

#endif
