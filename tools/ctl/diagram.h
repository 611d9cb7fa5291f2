/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The timing diagram. */

#ifndef CTL_DIAGRAM_H
#define CTL_DIAGRAM_H

#include "mode.h"

void diagram_write_svg(const char *path, const char *title, const drmModeModeInfo *mode);

#endif
