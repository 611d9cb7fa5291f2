/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The monitor on a head: its modes, its EDID, and what the host says that it receives. */

#ifndef SELFTESTS_KMS_MONITOR_H
#define SELFTESTS_KMS_MONITOR_H

#include "kms.h"

#define EDID_BLOCK_BYTES 128

/* Sets a property of the first board, as tfbvc-host set does. */
void board_set(const char *property, const char *value);
/*
 * Tells whether tfbvc-host signal has a member @name, at any depth, with the
 * JSON text @value. It prints the whole signal if not.
 */
bool monitor_gets(const struct output *output, const char *name, const char *value);
void monitor_wait_for_picture(const struct output *output);

/* Returns the listed mode of this name, rate and flags under @mask, or one with no clock. */
drmModeModeInfo mode_listed(const struct output *output, const char *name, unsigned int hz,
			    uint32_t mask, uint32_t flags);
/* Makes that listed mode, in its progressive and flat form, the output's. */
void output_choose(struct output *output, const char *name, unsigned int hz);

/* Returns the number for which the value @name of an enum property stands. */
uint64_t property_enum(int fd, uint32_t object, const char *property, const char *name);
/* Shows @fb with one property of the connector changed. Returns 0 or -errno. */
int output_show_with(const struct output *output, const struct fb *fb, const char *property,
		     uint64_t value);
void output_show_with_enum(const struct output *output, const struct fb *fb, const char *property,
			   const char *name);

/* Returns the EDID that the connector has now, and its length in @size. */
uint8_t *edid_get(const struct output *output, size_t *size);
/*
 * Mends the checksums, and has DRM take @edid in place of the monitor's own.
 * NULL ends that.
 */
void edid_override(const struct output *output, uint8_t *edid, size_t size);

#endif
