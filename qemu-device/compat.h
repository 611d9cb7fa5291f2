/*
 * The names of QEMU 11.1 on 10.0
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_COMPAT_H
#define HW_DISPLAY_TFBVC_COMPAT_H

#define TFBVC_OLD_QEMU (QEMU_VERSION_MAJOR < 11)

#if TFBVC_OLD_QEMU

#include "hw/qdev-properties.h"

typedef void TfbvcClassData;

#define qemu_console_hw_update_done graphic_hw_update_done
#define qemu_console_update         dpy_gfx_update
#define qemu_graphic_console_close  graphic_console_close
#define qemu_graphic_console_create graphic_console_init

#else

#include "hw/core/qdev-properties.h"

typedef const void TfbvcClassData;

#endif

#endif
