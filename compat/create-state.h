/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Linux 7.3's atomic_create_state hooks, for 6.12 and 7.2. Their tables of hooks have no such
 * member, so the driver is given longer tables that begin with the kernel's. The first member
 * is unnamed, which needs -fms-extensions.
 *
 * These kernels find no reset hook, so on resume they keep the state that suspend left. Every
 * object is off in that state, as it is in a new one.
 */

#ifndef TFBVC_COMPAT_CREATE_STATE_H
#define TFBVC_COMPAT_CREATE_STATE_H

/* These headers use the kernel's own tables, so they come before the macros below. */
#include <linux/slab.h>

#include <drm/display/drm_hdmi_state_helper.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_vblank.h>
#include <drm/drm_writeback.h>

struct tfbvc_compat_plane_funcs {
	union {
		struct drm_plane_funcs;
		const struct drm_plane_funcs kernels;
	};
	struct drm_plane_state *(*atomic_create_state)(struct drm_plane *plane);
#ifdef TFBVC_LACKS_ASYNC_FORMATS
	/* Linux 6.12 has no IN_FORMATS_ASYNC, so nothing calls this hook. */
	bool (*format_mod_supported_async)(struct drm_plane *plane, u32 format, u64 modifier);
#endif
};

struct tfbvc_compat_crtc_funcs {
	union {
		struct drm_crtc_funcs;
		const struct drm_crtc_funcs kernels;
	};
	struct drm_crtc_state *(*atomic_create_state)(struct drm_crtc *crtc);
};

struct tfbvc_compat_connector_funcs {
	union {
		struct drm_connector_funcs;
		const struct drm_connector_funcs kernels;
	};
	struct drm_connector_state *(*atomic_create_state)(struct drm_connector *connector);
};

#define __drm_atomic_helper_connector_hdmi_state_init	__drm_atomic_helper_connector_hdmi_reset
#define __drm_atomic_helper_crtc_state_init	__drm_atomic_helper_crtc_state_reset
#define __drm_atomic_helper_plane_state_init	__drm_atomic_helper_plane_state_reset

static inline struct drm_plane_state *drm_atomic_helper_plane_create_state(struct drm_plane *plane)
{
	struct drm_plane_state *state = kzalloc_obj(*state);

	if (!state)
		return ERR_PTR(-ENOMEM);

	__drm_atomic_helper_plane_state_reset(state, plane);

	return state;
}

static inline struct drm_connector_state *
drm_atomic_helper_connector_create_state(struct drm_connector *connector)
{
	struct drm_connector_state *state = kzalloc_obj(*state);

	if (!state)
		return ERR_PTR(-ENOMEM);

	__drm_atomic_helper_connector_state_reset(state, connector);

	return state;
}

/* Gives @object its first state, and evaluates to 0 or an error. */
#define tfbvc_compat_create_state(object, table) ({					\
	typeof(object) _object = (object);						\
	void *_state = container_of_const(_object->funcs, struct table, kernels)	\
		       ->atomic_create_state(_object);					\
											\
	if (!IS_ERR(_state))								\
		_object->state = _state;						\
	PTR_ERR_OR_ZERO(_state);							\
})

static inline int drm_mode_config_create_initial_state(struct drm_device *drm)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;
	struct drm_plane *plane;
	struct drm_crtc *crtc;
	int ret = 0;

	drm_for_each_plane(plane, drm)
		ret = ret ?: tfbvc_compat_create_state(plane, tfbvc_compat_plane_funcs);

	drm_for_each_crtc(crtc, drm) {
		ret = ret ?: tfbvc_compat_create_state(crtc, tfbvc_compat_crtc_funcs);
		drm_crtc_vblank_reset(crtc);
	}

	drm_connector_list_iter_begin(drm, &iter);
	drm_for_each_connector_iter(connector, &iter)
		if (!connector->state)
			ret = ret ?: tfbvc_compat_create_state(connector,
							       tfbvc_compat_connector_funcs);
	drm_connector_list_iter_end(&iter);

	return ret;
}

/* The kernel gives the connector the property "max bpc", for which it needs a state. */
static inline int
tfbvc_compat_hdmi_init(struct drm_device *drm, struct drm_connector *connector, const char *vendor,
		       const char *product, const struct tfbvc_compat_connector_funcs *funcs,
		       const void *hdmi_funcs, int type, struct i2c_adapter *ddc,
		       unsigned long formats, unsigned int max_bpc)
{
	struct drm_connector_state *state = funcs->atomic_create_state(connector);
	int ret;

	if (IS_ERR(state))
		return PTR_ERR(state);

	connector->state = state;
	ret = drmm_connector_hdmi_init(drm, connector, vendor, product, &funcs->kernels, hdmi_funcs,
				       type, ddc, formats, max_bpc);
	if (ret) {
		kfree(connector->state);
		connector->state = NULL;
	}

	return ret;
}

#define drmm_connector_hdmi_init	tfbvc_compat_hdmi_init
#define drm_plane_funcs		tfbvc_compat_plane_funcs
#define drm_crtc_funcs		tfbvc_compat_crtc_funcs
#define drm_connector_funcs	tfbvc_compat_connector_funcs

/* Each function that takes a table is handed the kernel's part of it. */
#define __drmm_universal_plane_alloc(drm, size, offset, crtcs, funcs, ...) \
	__drmm_universal_plane_alloc(drm, size, offset, crtcs, &(funcs)->kernels, __VA_ARGS__)
#define drmm_crtc_init_with_planes(drm, crtc, primary, cursor, funcs, ...) \
	drmm_crtc_init_with_planes(drm, crtc, primary, cursor, &(funcs)->kernels, __VA_ARGS__)
#define drmm_connector_init(drm, connector, funcs, ...) \
	drmm_connector_init(drm, connector, &(funcs)->kernels, __VA_ARGS__)
#ifndef TFBVC_LACKS_MANAGED_WRITEBACK
#define drmm_writeback_connector_init(drm, connector, funcs, ...) \
	drmm_writeback_connector_init(drm, connector, &(funcs)->kernels, __VA_ARGS__)
#endif

#endif
