/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding DRM cards. A card is known by its minor number: N in /dev/dri/cardN. */

#ifndef CTL_CARD_H
#define CTL_CARD_H

#include <stdbool.h>

#include "board.h"

#define MAX_CARDS 64

#define CARD_HELP \
	"  --card CARD      a number, a device's path, a board's name or a driver's\n"

/*
 * Fills @minors with the cards that match @name, a value of --card, and returns
 * how many there are. NULL matches every card. Exits if none matches.
 */
unsigned int cards_find(const char *name, int minors[MAX_CARDS]);
/* Returns the card's board, or NULL if tfbvc does not drive the card. */
const struct board *card_board(int minor);
/* Returns -1 and sets errno on failure. */
int card_open(int minor);
char *card_driver(int fd);

#endif
