// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Planes whose pixels the CPU reads, through the mapping in DRM's shadow plane state.
 *
 * Other drivers map in begin_fb_access and unmap in end_fb_access. The latter runs inside the
 * commit's fence-signalling section, where unmapping must not take the buffer's reservation
 * lock. So the mapping here lasts from prepare_fb to cleanup_fb.
 */

#include <linux/dma-buf.h>
#include <linux/dma-resv.h>
#include <linux/slab.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "tfbvc_shadow.h"

struct drm_plane_state *tfbvc_shadow_create_state(struct drm_plane *plane)
{
	struct drm_shadow_plane_state *shadow = kzalloc_obj(*shadow);

	if (!shadow)
		return ERR_PTR(-ENOMEM);

	__drm_atomic_helper_plane_state_init(&shadow->base, plane);
	drm_format_conv_state_init(&shadow->fmtcnv_state);

	return &shadow->base;
}

/*
 * Lets an imported buffer's exporter bring the CPU's caches up to date.
 *
 * dma_buf_begin_cpu_access() also waits, without limit, for the buffer's implicit
 * fences. A commit's tail must not do that: the client may have overruled those
 * fences with IN_FENCE_FD, and one of them can be the commit's own out-fence. So
 * this is called from the ioctl, and leaves a buffer that is still being drawn alone.
 */
int tfbvc_shadow_sync_for_cpu(struct drm_framebuffer *fb)
{
	int ret;

	if (!dma_resv_test_signaled(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE))
		return 0;

	ret = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (!ret)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);

	return ret;
}

/* Call this from prepare_fb, and drm_gem_end_shadow_fb_access() from cleanup_fb. */
int tfbvc_shadow_map(struct drm_plane_state *new)
{
	if (!new->fb)
		return 0;

	return tfbvc_shadow_sync_for_cpu(new->fb) ?:
	       drm_gem_begin_shadow_fb_access(new->plane, new);
}
