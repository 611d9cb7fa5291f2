/*
 * The registers through which the guest talks to a monitor: DDC's and AUX's
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CHANNELS_H
#define HW_DISPLAY_TFBVC_CHANNELS_H

#include "types.h"

/* Both return false if the head's connector has no such register. */
bool tfbvc_channels_read(const TfbvcHead *head, uint32_t reg, uint32_t *value);
bool tfbvc_channels_write(TfbvcHead *head, uint32_t reg, uint32_t value);

#endif
