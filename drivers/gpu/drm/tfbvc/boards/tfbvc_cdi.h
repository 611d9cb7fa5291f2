/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CDI_H
#define TFBVC_CDI_H

#include "tfbvc_cdi_timing.h"
#include "tfbvc_drv.h"

/*
 * How each bank is used. A field's rows must follow one another, so a frame is two
 * fields: first the one with row 0. It all fits the smallest bank.
 */
#define CDI_PROGRAM(field)	(0x800 * ((field) + 1))
#define CDI_DCA			0x2000
#define CDI_FIELD_BYTES		(MCD_MAX_WIDTH / 2 * MCD_MAX_FIELD_HEIGHT)
#define CDI_FRAME(n)		(0x10000 + 2 * CDI_FIELD_BYTES * (n))

static_assert(CDI_FRAME(2) <= MCD_SMALL_BANK_BYTES);

static inline unsigned int tfbvc_cdi_fields(const struct tfbvc_setup *setup)
{
	return setup->mode.interlaced ? 2 : 1;
}

/* How many of a field's lines lie above row @y of the frame. */
static inline u32 tfbvc_cdi_lines_above(const struct tfbvc_setup *setup, unsigned int field, u32 y)
{
	return setup->mode.interlaced ? (y + 1 - field) / 2 : y;
}

static inline unsigned int tfbvc_cdi_channels(const struct tfbvc_device *tfbvc)
{
	return tfbvc_has_two_banks(&tfbvc->limits) ? MCD_CHANNELS : 1;
}

/* tfbvc_cdi_program.c */
void tfbvc_cdi_write_fixed_programs(struct tfbvc_head *head, const struct tfbvc_setup *setup);
void tfbvc_cdi_queue_colours(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			     const struct drm_color_lut *lut);
void tfbvc_cdi_queue_programs(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			      const struct drm_rect *overlay);

#endif
