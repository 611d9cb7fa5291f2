/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the driver uses of Linux 7.3, on older kernels. The external build includes this file
 * ahead of each of the driver's. features.mk sets the TFBVC_LACKS_ symbols.
 */

#ifndef TFBVC_COMPAT_H
#define TFBVC_COMPAT_H

#include <linux/version.h>

/* The series in between may well compile, but nobody has run the tests on them. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0) || \
	(LINUX_VERSION_CODE >= KERNEL_VERSION(6, 13, 0) && \
	 LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0))
#error "tfbvc needs Linux 6.12, or 7.2 or later"
#endif

#include "colour.h"
#include "helpers.h"

#ifdef TFBVC_LACKS_CREATE_STATE
#include "create-state.h"
#endif

#if defined(CONFIG_DRM_TFBVC_HDMI) && \
	(!defined(CONFIG_DRM_DISPLAY_HDMI_STATE_HELPER) || defined(TFBVC_LACKS_INFOFRAME_FUNCS))
#include "hdmi-state.h"
#endif

#ifdef TFBVC_LACKS_MANAGED_WRITEBACK
#include "managed-writeback.h"
#endif

#if defined(CONFIG_DRM_TFBVC_CAPTURE_MODULE) && defined(TFBVC_LACKS_QUEUE_WAITS)
#include "video-queue.h"
#endif

#endif
