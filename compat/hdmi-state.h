/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * DRM's HDMI state helpers, for a kernel that was built without them, as Debian's for x86 are, or
 * whose own are older. No option of a kernel's turns them on: only a driver in its tree can.
 * These do the same for the one format that the driver sends, RGB.
 */

#ifndef TFBVC_COMPAT_HDMI_STATE_H
#define TFBVC_COMPAT_HDMI_STATE_H

/* These headers declare the kernel's own names, so they come before the macros below. */
#include <drm/display/drm_hdmi_helper.h>
#include <drm/display/drm_hdmi_state_helper.h>
#include <drm/drm_edid.h>

#ifdef TFBVC_LACKS_INFOFRAME_FUNCS
struct drm_connector_infoframe_funcs {
	int (*clear_infoframe)(struct drm_connector *connector);
	int (*write_infoframe)(struct drm_connector *connector, const u8 *buffer, size_t len);
};

/* The kernel only keeps a pointer to this table, for the helpers that are replaced here. */
struct tfbvc_compat_hdmi_funcs {
	enum drm_mode_status (*tmds_char_rate_valid)(const struct drm_connector *connector,
						     const struct drm_display_mode *mode,
						     unsigned long long tmds_rate);
	struct drm_connector_infoframe_funcs avi, hdmi, hdr_drm, spd;
};

#define drm_connector_hdmi_funcs	tfbvc_compat_hdmi_funcs
#endif

static inline const struct drm_connector_hdmi_funcs *
tfbvc_compat_hdmi_funcs(const struct drm_connector *connector)
{
	return (const void *)connector->hdmi.funcs;
}

static inline void tfbvc_compat_hdmi_state_init(struct drm_connector *connector,
						struct drm_connector_state *state)
{
	state->max_requested_bpc = connector->max_bpc;
	state->max_bpc = connector->max_bpc;
}

static inline enum drm_mode_status
tfbvc_compat_hdmi_depth_valid(const struct drm_connector *connector,
			      const struct drm_display_mode *mode, unsigned int bpc)
{
	const struct drm_display_info *info = &connector->display_info;
	u64 rate_hz = drm_hdmi_compute_mode_clock(mode, bpc, DRM_OUTPUT_COLOR_FORMAT_RGB444);
	u8 needed = bpc == 12 ? DRM_EDID_HDMI_DC_36 : DRM_EDID_HDMI_DC_30;

	/* The rate is 0 for a depth that the mode may not have. */
	if (!rate_hz || (bpc > 8 && !(info->is_hdmi && info->edid_hdmi_rgb444_dc_modes & needed)))
		return MODE_BAD;
	if (drm_mode_is_420_only(info, mode))
		return MODE_NO_420;
	if (info->max_tmds_clock && rate_hz > info->max_tmds_clock * 1000ULL)
		return MODE_CLOCK_HIGH;

	return tfbvc_compat_hdmi_funcs(connector)->tmds_char_rate_valid(connector, mode, rate_hz);
}

static inline void tfbvc_compat_hdmi_make_infoframes(struct drm_connector_state *state,
						     const struct drm_display_mode *mode)
{
	typeof(state->hdmi.infoframes) *frames = &state->hdmi.infoframes;
	struct drm_connector *connector = state->connector;
	struct hdmi_avi_infoframe *avi = &frames->avi.data.avi;

	frames->avi.set = !drm_hdmi_avi_infoframe_from_display_mode(avi, connector, mode);
	drm_hdmi_avi_infoframe_colorimetry(avi, state);
	drm_hdmi_avi_infoframe_quant_range(avi, connector, mode, state->hdmi.is_limited_range ?
					   HDMI_QUANTIZATION_RANGE_LIMITED :
					   HDMI_QUANTIZATION_RANGE_FULL);

	frames->spd.set = !hdmi_spd_infoframe_init(&frames->spd.data.spd, connector->hdmi.vendor,
						   connector->hdmi.product);
	frames->spd.data.spd.sdi = HDMI_SPD_SDI_PC;

	frames->hdr_drm.set = state->hdr_output_metadata &&
		!drm_hdmi_infoframe_set_hdr_metadata(&frames->hdr_drm.data.drm, state);
	frames->hdmi.set = connector->display_info.has_hdmi_infoframe &&
		!drm_hdmi_vendor_infoframe_from_display_mode(&frames->hdmi.data.vendor.hdmi,
							     connector, mode);
}

static inline int tfbvc_compat_hdmi_check(struct drm_connector *connector,
					  struct drm_atomic_commit *commit)
{
	struct drm_connector_state *old = drm_atomic_get_old_connector_state(commit, connector);
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(commit, connector);
	unsigned int bpc = clamp(round_down(new->max_bpc, 2), 8, connector->max_bpc);
	bool is_hdmi = connector->display_info.is_hdmi;
	struct drm_connector_hdmi_state *hdmi = &new->hdmi;
	const struct drm_display_mode *mode;
	struct drm_crtc_state *crtc_state;

	if (!new->crtc || !new->best_encoder)
		return 0;

	crtc_state = drm_atomic_get_new_crtc_state(commit, new->crtc);
	mode = &crtc_state->mode;
	for (; tfbvc_compat_hdmi_depth_valid(connector, mode, bpc) != MODE_OK; bpc -= 2)
		if (bpc == 8)
			return -EINVAL;

	hdmi->output_bpc = bpc;
	hdmi->tmds_char_rate = drm_hdmi_compute_mode_clock(mode, bpc,
							   DRM_OUTPUT_COLOR_FORMAT_RGB444);
	hdmi->is_limited_range = hdmi->broadcast_rgb == DRM_HDMI_BROADCAST_RGB_LIMITED ||
		(hdmi->broadcast_rgb == DRM_HDMI_BROADCAST_RGB_AUTO && is_hdmi &&
		 drm_default_rgb_quant_range(mode) == HDMI_QUANTIZATION_RANGE_LIMITED);

	memset(&hdmi->infoframes, 0, sizeof(hdmi->infoframes));
	if (is_hdmi)
		tfbvc_compat_hdmi_make_infoframes(new, mode);

	if (hdmi->broadcast_rgb != old->hdmi.broadcast_rgb || bpc != old->hdmi.output_bpc)
		crtc_state->mode_changed = true;

	return 0;
}

static inline void tfbvc_compat_hdmi_send(struct drm_connector *connector,
					  const struct drm_connector_infoframe_funcs *funcs,
					  struct drm_connector_hdmi_infoframe *frame)
{
	u8 packed[HDMI_INFOFRAME_SIZE(MAX)];
	ssize_t bytes = frame->set ? hdmi_infoframe_pack(&frame->data, packed, sizeof(packed)) : 0;

	if (bytes > 0)
		funcs->write_infoframe(connector, packed, bytes);
	else
		funcs->clear_infoframe(connector);
}

static inline int tfbvc_compat_hdmi_update_infoframes(struct drm_connector *connector,
						      struct drm_atomic_commit *commit)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(commit, connector);
	const struct drm_connector_hdmi_funcs *funcs = tfbvc_compat_hdmi_funcs(connector);

	tfbvc_compat_hdmi_send(connector, &funcs->avi, &new->hdmi.infoframes.avi);
	tfbvc_compat_hdmi_send(connector, &funcs->hdmi, &new->hdmi.infoframes.hdmi);
	tfbvc_compat_hdmi_send(connector, &funcs->hdr_drm, &new->hdmi.infoframes.hdr_drm);
	tfbvc_compat_hdmi_send(connector, &funcs->spd, &new->hdmi.infoframes.spd);

	return 0;
}

#undef __drm_atomic_helper_connector_hdmi_state_init
#define __drm_atomic_helper_connector_hdmi_state_init		tfbvc_compat_hdmi_state_init
#define drm_atomic_helper_connector_hdmi_check			tfbvc_compat_hdmi_check
#define drm_atomic_helper_connector_hdmi_update_infoframes	tfbvc_compat_hdmi_update_infoframes
#define drm_hdmi_connector_mode_valid(connector, mode) \
	tfbvc_compat_hdmi_depth_valid(connector, mode, 8)

#endif
