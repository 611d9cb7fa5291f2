/*
 * The device is written with the names of QEMU 11.1. Here they are for 10.0.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_COMPAT_H
#define HW_DISPLAY_TFBVC_COMPAT_H

#define TFBVC_OLD_QEMU (QEMU_VERSION_MAJOR < 11)

#if TFBVC_OLD_QEMU

#include "hw/qdev-properties.h"
#include "system/cpu-timers.h"

typedef void TfbvcClassData;

#define qemu_console_get_ui_info       dpy_get_ui_info
#define qemu_console_hw_update_done    graphic_hw_update_done
#define qemu_console_ui_info_supported dpy_ui_info_supported
#define qemu_console_update            dpy_gfx_update
#define qemu_graphic_console_close     graphic_console_close
#define qemu_graphic_console_create    graphic_console_init

#define TFBVC_VMSTATE_UINT32_EQUAL VMSTATE_UINT32_EQUAL

#else

#include "exec/icount.h"
#include "hw/core/qdev-properties.h"

typedef const void TfbvcClassData;

/* This QEMU takes no hint, and names only the field that differs. */
#define TFBVC_VMSTATE_UINT32_EQUAL(field, state, hint) \
    VMSTATE_UINT32_EQUAL(field, state)

#endif

#endif
