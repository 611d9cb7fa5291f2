/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding DRM cards. A card is known by its minor number: N in /dev/dri/cardN. */

#ifndef CTL_CARD_H
#define CTL_CARD_H

#include <stdbool.h>

#include "board.h"

#define MAX_CARDS 64

#define CARD_HELP \
	"  --card CARD      a number, a device's path, a board's name or a driver's\n"

/* The cards that @name, a value of --card, stands for; NULL stands for all. */
unsigned int cards_find(const char *name, int minors[MAX_CARDS]);
/* NULL unless the card is bound to our driver. */
const struct board *card_board(int minor);
/* Returns -1 and sets errno on failure. */
int card_open(int minor);
char *card_driver(int fd);

#endif
