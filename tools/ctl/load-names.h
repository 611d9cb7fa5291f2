/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds what a name in a script means on the target's card. */

#ifndef CTL_LOAD_NAMES_H
#define CTL_LOAD_NAMES_H

#include "load-text.h"

/* @field is NULL for the whole register. */
struct place {
	const struct port *port;
	uint32_t index;
	const struct field *field;
};

/* Reads [carrier.]REGISTER[[INDEX]][.FIELD]. Returns false after a fault. */
bool place_named(struct plan *plan, struct span name, struct place *place);

#endif
