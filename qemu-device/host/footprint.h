/*
 * A still picture's footprint: a copy of the memory that it was drawn from
 *
 * The guest may draw into the visible buffer at any time, so the console has to
 * check for a change at each refresh of a viewer. While no register is written,
 * the same bytes give the same picture, and comparing them with the copy costs
 * much less than drawing the picture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_FOOTPRINT_H
#define HW_DISPLAY_TFBVC_FOOTPRINT_H

#include "../carrier/types.h"

/* A footprint that would need more than @max_bytes never holds. */
TfbvcFootprint *tfbvc_footprint_new(size_t max_bytes);
void tfbvc_footprint_free(TfbvcFootprint *footprint);
void tfbvc_footprint_add(TfbvcFootprint *footprint, uint32_t address,
                         const void *data, size_t bytes);
/* Returns whether the card's memory still equals the copy. */
bool tfbvc_footprint_holds(const TfbvcFootprint *footprint, TfbvcState *s);

#endif
