/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the driver uses of Linux 7.3, in terms of the long-term 6.12. */

#ifndef TFBVC_COMPAT_LINUX_6_12_H
#define TFBVC_COMPAT_LINUX_6_12_H

/* These declare the old names, so they come before the macros below. */
#include <linux/dma-buf.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_fbdev_ttm.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_prime.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_writeback.h>

/* The name was not yet a string. */
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(name)	MODULE_INFO(import_ns, name)

#ifndef kzalloc_obj
#define kzalloc_obj(object)	kzalloc(sizeof(object), GFP_KERNEL)
#endif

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

#define drm_atomic_commit	drm_atomic_state
#define drm_atomic_commit_get	drm_atomic_state_get
#define drm_atomic_commit_put	drm_atomic_state_put
#define drm_gem_vmap		drm_gem_vmap_unlocked
#define drm_gem_vunmap		drm_gem_vunmap_unlocked

/*
 * Once a client has mapped 6.12's shmem fbdev, freeing its buffer spins for ever
 * in shmem_undo_range(), and an unbind with it. The "TTM" fbdev works with any
 * buffer, through a shadow copy. It needs no driver operation; a date, which
 * DRM_IOCTL_VERSION still wants, takes that place.
 */
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.date = "0"
#define drm_client_setup(drm, format)	drm_fbdev_ttm_setup(drm, 0)

static inline void
tfbvc_compat_to_rgb565(struct iosys_map *dst, const unsigned int *dst_pitch,
		       const struct iosys_map *src, const struct drm_framebuffer *fb,
		       const struct drm_rect *clip, struct drm_format_conv_state *state)
{
	drm_fb_xrgb8888_to_rgb565(dst, dst_pitch, src, fb, clip, state, false);
}

#define drm_fb_xrgb8888_to_rgb565	tfbvc_compat_to_rgb565

/* A framebuffer's hook and its helper were not yet given the format's description. */
#define tfbvc_fb_create(drm, file, info, request)	tfbvc_fb_create(drm, file, request)
#define drm_gem_fb_create_with_funcs(drm, file, info, request, funcs) \
	drm_gem_fb_create_with_funcs(drm, file, request, funcs)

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

/* There is no IN_FORMATS_ASYNC. Its hook becomes the plain one, with this body instead. */
static inline bool tfbvc_compat_is_linear(struct drm_plane *plane, u32 format, u64 modifier)
{
	return modifier == DRM_FORMAT_MOD_LINEAR;
}

#define format_mod_supported_async	format_mod_supported
#define tfbvc_plane_can_tear(...)						\
	tfbvc_plane_can_tear(__VA_ARGS__) __alias(tfbvc_compat_is_linear);	\
	static bool __maybe_unused tfbvc_compat_unused(__VA_ARGS__)

/* Not managed here, so the mode configuration's clean-up needs a way to destroy it. */
static inline int
drmm_writeback_connector_init(struct drm_device *drm, struct drm_writeback_connector *writeback,
			      const struct drm_connector_funcs *funcs, struct drm_encoder *encoder,
			      const u32 *formats, int count)
{
	static const struct drm_connector_funcs destructible = {
		.reset = drm_atomic_helper_connector_reset,
		.fill_modes = drm_helper_probe_single_connector_modes,
		.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
		.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
		.destroy = drm_connector_cleanup,
	};

	return drm_writeback_connector_init_with_encoder(drm, writeback, encoder, &destructible,
							 formats, count);
}

#endif
