/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The test cards, at any size. */

#ifndef CTL_TESTCARD_H
#define CTL_TESTCARD_H

#include <stdint.h>

struct spot {
	int x, y, width, height;
};

struct testcard {
	const char *name;
	/* This is NULL for a test card that is filled with @colour. */
	uint32_t (*colour_at)(struct spot spot);
	uint32_t colour;
};

/* The first test card is the default. The list ends with zeros. */
extern const struct testcard testcards[];

/* Returns NULL if no test card has that name. */
const struct testcard *testcard_named(const char *name);
uint32_t testcard_colour(const struct testcard *card, struct spot spot);

#endif
