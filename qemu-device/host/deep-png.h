/*
 * Saving a picture's codes as a 16-bit PNG that names its colour space
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_DEEP_PNG_H
#define HW_DISPLAY_TFBVC_DEEP_PNG_H

#include "codes.h"

/* Returns false, with errno set, if the file could not be written. */
bool tfbvc_deep_png_write(const TfbvcCodes *codes, FILE *file);

#endif
