/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_PICTURE_NAME_H
#define TFBVC_PICTURE_NAME_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* tfbvc-ctl saves a picture as PPM if this holds for its name, and otherwise as PNG. */
static inline bool is_ppm_name(const char *path)
{
	const char *suffix = strrchr(path, '.');

	return suffix && !strcasecmp(suffix, ".ppm");
}

#endif
