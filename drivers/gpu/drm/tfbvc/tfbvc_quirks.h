/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Workarounds for faults in the error paths of DRM's core. Linux 6.12 and 7.3 both need
 * them; kms_no_memory, which fails each allocation of probe in turn, shows when they can go.
 */

#ifndef TFBVC_QUIRKS_H
#define TFBVC_QUIRKS_H

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>

/* With no memory for a CRTC's CRC source, DRM leaves the CRTC on its list, and later oopses. */
static inline void tfbvc_quirk_crtc_init_failed(struct drm_crtc *crtc)
{
	if (crtc->head.next)
		drm_crtc_cleanup(crtc);
}

/* drm_dev_register() can fail with this flag set. DRM then warns of each object that it frees. */
static inline void tfbvc_quirk_register_failed(struct drm_device *drm)
{
	drm->registered = false;
}

#endif
