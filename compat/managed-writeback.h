/* SPDX-License-Identifier: GPL-2.0-or-later */
/* drmm_writeback_connector_init(), for Linux 6.12. This file needs create-state.h's tables. */

#ifndef TFBVC_COMPAT_MANAGED_WRITEBACK_H
#define TFBVC_COMPAT_MANAGED_WRITEBACK_H

#include <drm/drm_managed.h>
#include <drm/drm_writeback.h>

static inline void tfbvc_compat_writeback_cleanup(struct drm_device *drm, void *connector)
{
	drm_connector_cleanup(connector);
}

static inline int
drmm_writeback_connector_init(struct drm_device *drm, struct drm_writeback_connector *writeback,
			      const struct drm_connector_funcs *funcs, struct drm_encoder *encoder,
			      const u32 *formats, int count)
{
	struct tfbvc_compat_connector_funcs *copy = drmm_kmalloc(drm, sizeof(*copy), GFP_KERNEL);

	if (!copy)
		return -ENOMEM;

	/* The unmanaged function insists on this hook, although the action below comes first. */
	memcpy(copy, funcs, sizeof(*copy));
	copy->destroy = drm_connector_cleanup;

	return drm_writeback_connector_init_with_encoder(drm, writeback, encoder, &copy->kernels,
							 formats, count) ?:
	       drmm_add_action_or_reset(drm, tfbvc_compat_writeback_cleanup, &writeback->base);
}

#endif
