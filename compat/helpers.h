/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Functions that Linux 6.12 lacks, or has under another name or with other arguments. */

#ifndef TFBVC_COMPAT_HELPERS_H
#define TFBVC_COMPAT_HELPERS_H

/* These headers declare the old names, so they come before the macros below. */
#include <linux/dma-buf.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_prime.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_writeback.h>

#ifndef kzalloc_obj
#define kzalloc_obj(object)	kzalloc(sizeof(object), GFP_KERNEL)
#endif

#ifdef TFBVC_LACKS_QUOTED_NAMESPACES
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(name)	MODULE_INFO(import_ns, name)
#endif

#ifdef TFBVC_LACKS_RESET_CRTC
static inline int drm_atomic_helper_reset_crtc(struct drm_crtc *crtc,
					       struct drm_modeset_acquire_ctx *ctx)
{
	struct drm_atomic_state *state = drm_atomic_state_alloc(crtc->dev);
	struct drm_crtc_state *new;
	int ret;

	if (!state)
		return -ENOMEM;

	state->acquire_ctx = ctx;
	new = drm_atomic_get_crtc_state(state, crtc);
	if (!IS_ERR(new))
		new->connectors_changed = true;
	ret = PTR_ERR_OR_ZERO(new) ?: drm_atomic_commit(state);
	drm_atomic_state_put(state);
	return ret;
}
#endif

#ifdef TFBVC_LACKS_ATOMIC_COMMIT
#define drm_atomic_commit	drm_atomic_state
#endif

#ifdef TFBVC_LACKS_DPCD_DATA
#define drm_dp_dpcd_write_data	drm_dp_dpcd_write
#define drm_dp_dpcd_write_byte	drm_dp_dpcd_writeb
#define drm_dp_link_power_up(aux, revision) \
	drm_dp_dpcd_writeb(aux, DP_SET_POWER, DP_SET_POWER_D0)
#define drm_dp_link_power_down(aux, revision) \
	drm_dp_dpcd_writeb(aux, DP_SET_POWER, DP_SET_POWER_D3)
#endif

#ifdef TFBVC_LACKS_OUTPUT_COLOR_FORMAT
#define DRM_OUTPUT_COLOR_FORMAT_RGB444	HDMI_COLORSPACE_RGB
#endif

#ifdef TFBVC_LACKS_LOCKING_VMAP
#define drm_gem_vmap		drm_gem_vmap_unlocked
#define drm_gem_vunmap		drm_gem_vunmap_unlocked
#endif

#ifdef TFBVC_LACKS_CLIENT_SETUP
#include <drm/drm_fbdev_ttm.h>

/*
 * Once a client has mapped 6.12's shmem fbdev, freeing its buffer spins for ever
 * in shmem_undo_range(), and an unbind with it. The "TTM" fbdev works with any
 * buffer, through a shadow copy. It needs no driver operation; a date, which
 * DRM_IOCTL_VERSION still wants, takes that place.
 */
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.date = "0"
#define drm_client_setup(drm, format)	drm_fbdev_ttm_setup(drm, 0)
#endif

#ifdef TFBVC_LACKS_RGB565_WITHOUT_SWAB
static inline void
tfbvc_compat_to_rgb565(struct iosys_map *dst, const unsigned int *dst_pitch,
		       const struct iosys_map *src, const struct drm_framebuffer *fb,
		       const struct drm_rect *clip, struct drm_format_conv_state *state)
{
	drm_fb_xrgb8888_to_rgb565(dst, dst_pitch, src, fb, clip, state, false);
}

#define drm_fb_xrgb8888_to_rgb565	tfbvc_compat_to_rgb565
#endif

#ifdef TFBVC_LACKS_IMPORT_NO_MAP
/* Every import of 6.12's maps the buffer for DMA, and keeps it mapped. */
static inline struct drm_gem_object *
drm_gem_shmem_prime_import_no_map(struct drm_device *drm, struct dma_buf *dma_buf)
{
	struct drm_gem_object *obj = dma_buf->priv;
	struct dma_buf_attachment *attachment;

	if (dma_buf->ops->release == drm_gem_dmabuf_release && obj->dev == drm) {
		drm_gem_object_get(obj);
		return obj;
	}

	attachment = dma_buf_attach(dma_buf, drm->dev);
	if (IS_ERR(attachment))
		return ERR_CAST(attachment);

	obj = drm_gem_shmem_prime_import_sg_table(drm, attachment, NULL);
	if (IS_ERR(obj)) {
		dma_buf_detach(dma_buf, attachment);
		return obj;
	}

	get_dma_buf(dma_buf);
	obj->import_attach = attachment;
	obj->resv = dma_buf->resv;
	return obj;
}
#endif

#endif
