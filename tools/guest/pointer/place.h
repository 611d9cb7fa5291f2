/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef PLACE_H
#define PLACE_H

#include "layout.h"

/* A point as fractions of a width and a height, each from 0 up to 1 */
struct place {
	double x, y;
};

/*
 * Turns a place on a connector's monitor into a place on the whole desktop.
 * Returns false if the desktop does not use that connector.
 */
bool place_on_desktop(const struct layout *layout, const char *connector, struct place *place);

#endif
