/*
 * Loading a monitor's EDID from the user's file
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_EDID_FILE_H
#define HW_DISPLAY_TFBVC_EDID_FILE_H

/* Writes at most TFBVC_EDID_MAX_BYTES. Returns how many, or 0 on failure. */
size_t tfbvc_load_edid(const char *path, uint8_t *edid, Error **errp);

#endif
