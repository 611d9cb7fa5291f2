/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A card with no driver, reached through the files of its PCI device in sysfs. */

#ifndef CTL_LOAD_CARD_H
#define CTL_LOAD_CARD_H

#include "load-plan.h"

struct bare_card {
	/* The PCI address, such as 0000:00:02.0. */
	const char *address;
	const struct board *board;
	uint8_t *carrier, *chips, *memory;
};

/*
 * Finds the card that @name, a value of --card, means. With no @name, @board
 * may choose among several. Exits if a driver holds the card.
 */
struct bare_card bare_card_open(const char *name, const struct board *board);
uint32_t bare_card_read(const struct bare_card *card, uint32_t offset);
struct target bare_card_target(const struct bare_card *card, uint32_t head);
void bare_card_run(const struct bare_card *card, const struct plan *plan);
/* Waits until the monitor has had a whole new picture. Returns false if the beam stands still. */
bool bare_card_await_picture(const struct bare_card *card, uint32_t head);

#endif
