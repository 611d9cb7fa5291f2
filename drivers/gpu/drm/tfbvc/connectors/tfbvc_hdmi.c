// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The HDMI connector. DRM's state helpers work out the depth, the range and the infoframes from
 * the mode, the EDID and the properties. This file only sends what they have computed.
 */

#include <linux/i2c.h>

#include <drm/display/drm_hdmi_helper.h>
#include <drm/display/drm_hdmi_state_helper.h>
#include <drm/display/drm_scdc.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "tfbvc_ddc.h"
#include "tfbvc_hdmi_vrr.h"
#include "tfbvc_mode.h"
#include "tfbvc_transmitter.h"

#define TFBVC_HDMI_MAX_BPC	12
#define SCDC_I2C_ADDRESS	0x54

enum { TFBVC_SLOT_AVI, TFBVC_SLOT_VENDOR, TFBVC_SLOT_HDR, TFBVC_SLOT_SPD };

/**
 * struct tfbvc_hdmi - a head's HDMI link
 * @lock: guards @scrambling, and keeps the monitor's SCDC in step with it
 * @scrambling: whether the transmitter scrambles
 * @slots: the slots that the commit being built has filled, under &tfbvc_device.list_lock
 */
struct tfbvc_hdmi {
	struct mutex lock; /* This lock guards @scrambling. */
	bool scrambling;
	u32 slots;
};

static enum drm_mode_status tfbvc_hdmi_tmds_char_rate_valid(const struct drm_connector *connector,
							    const struct drm_display_mode *mode,
							    unsigned long long rate_hz)
{
	const struct drm_display_info *info = &connector->display_info;
	/* Only an EDID rules scrambling out. A mode has to sleep and wake with no monitor there. */
	bool can_scramble = !connector->edid_blob_ptr || info->hdmi.scdc.scrambling.supported;
	u32 max_khz = can_scramble ? TFBVC_TMDS_MAX_KHZ : TFBVC_TMDS_UNSCRAMBLED_MAX_KHZ;

	/* The helper has compared the monitor's limit with the rate of only one eye's pictures. */
	if ((mode->flags & DRM_MODE_FLAG_3D_MASK) == DRM_MODE_FLAG_3D_FRAME_PACKING) {
		rate_hz *= 2;
		max_khz = min_not_zero(max_khz, (u32)info->max_tmds_clock);
	}

	return rate_hz > max_khz * 1000ULL ? MODE_CLOCK_HIGH : MODE_OK;
}

static int tfbvc_hdmi_write_infoframe(struct drm_connector *connector, const u8 *buffer,
				      size_t bytes)
{
	struct tfbvc_head *head = tfbvc_connector_head(connector);
	unsigned int slot = buffer[0] == HDMI_INFOFRAME_TYPE_AVI ? TFBVC_SLOT_AVI :
			    buffer[0] == HDMI_INFOFRAME_TYPE_VENDOR ? TFBVC_SLOT_VENDOR :
			    buffer[0] == HDMI_INFOFRAME_TYPE_DRM ? TFBVC_SLOT_HDR : TFBVC_SLOT_SPD;

	tfbvc_transmitter_queue_packet(head, slot, buffer, bytes);
	head->features.hdmi->slots |= BIT(slot);

	return 0;
}

/* Each update writes all infoframes that are set, and then sends only those slots. */
static int tfbvc_hdmi_clear_infoframe(struct drm_connector *connector)
{
	return 0;
}

#define TFBVC_INFOFRAME_FUNCS { \
	.clear_infoframe = tfbvc_hdmi_clear_infoframe, \
	.write_infoframe = tfbvc_hdmi_write_infoframe, \
}

static const struct drm_connector_hdmi_funcs tfbvc_hdmi_hdmi_funcs = {
	.tmds_char_rate_valid = tfbvc_hdmi_tmds_char_rate_valid,
	.avi = TFBVC_INFOFRAME_FUNCS,
	.hdmi = TFBVC_INFOFRAME_FUNCS,
	.hdr_drm = TFBVC_INFOFRAME_FUNCS,
	.spd = TFBVC_INFOFRAME_FUNCS,
};

/* Returns how the transmitter has to code the picture, as bits of TX_CONTROL. */
static u32 tfbvc_hdmi_coding(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &head->crtc);
	u32 clock_khz = to_tfbvc_crtc_state(crtc_state)->setup.mode.clock_khz;
	const struct drm_connector_hdmi_state *new;

	new = &drm_atomic_get_new_connector_state(state, &head->connector)->hdmi;

	return FIELD_PREP(TFBVC_TX_BITS, new->output_bpc) |
	       FIELD_PREP(TFBVC_TX_LIMITED_RANGE, new->is_limited_range) |
	       FIELD_PREP(TFBVC_TX_SCRAMBLE,
			  clock_khz * new->output_bpc / 8 > TFBVC_TMDS_UNSCRAMBLED_MAX_KHZ);
}

static void tfbvc_hdmi_queue_packets(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	/* A new EDID can change the range with no modeset, and the infoframes change with it. */
	tfbvc_transmitter_queue_control(head, tfbvc_hdmi_coding(head, state));

	head->features.hdmi->slots = 0;
	drm_atomic_helper_connector_hdmi_update_infoframes(&head->connector, state);
	tfbvc_transmitter_queue_slots(head, head->features.hdmi->slots);
}

static int tfbvc_hdmi_atomic_check(struct drm_connector *connector, struct drm_atomic_commit *state)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, connector);
	int ret = drm_atomic_helper_connector_hdmi_check(connector, state);

	/* The helper leaves the content type out of the AVI infoframe. */
	if (!ret && new->hdmi.infoframes.avi.set)
		drm_hdmi_avi_infoframe_content_type(&new->hdmi.infoframes.avi.data.avi, new);

	return ret;
}

static const struct drm_connector_helper_funcs tfbvc_hdmi_helper_funcs = {
	.get_modes = tfbvc_output_get_modes,
	.detect_ctx = tfbvc_output_detect,
	.atomic_check = tfbvc_hdmi_atomic_check,
};

static struct drm_connector_state *tfbvc_hdmi_create_state(struct drm_connector *connector)
{
	struct drm_connector_state *state = drm_atomic_helper_connector_create_state(connector);

	if (!IS_ERR(state))
		__drm_atomic_helper_connector_hdmi_state_init(connector, state);

	return state;
}

static const struct drm_connector_funcs tfbvc_hdmi_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_create_state = tfbvc_hdmi_create_state,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/*
 * Tells the monitor whether to expect scrambling. drm_scdc_write() would allocate memory, which
 * a commit's tail may not. A monitor with no SCDC does not answer, and needs no telling.
 */
static void tfbvc_hdmi_tell_monitor(struct tfbvc_head *head)
{
	u8 config = SCDC_SCRAMBLING_ENABLE | SCDC_TMDS_BIT_CLOCK_RATIO_BY_40;
	u8 bytes[] = { SCDC_TMDS_CONFIG, head->features.hdmi->scrambling ? config : 0 };
	struct i2c_msg write = { .addr = SCDC_I2C_ADDRESS, .len = sizeof(bytes), .buf = bytes };

	lockdep_assert_held(&head->features.hdmi->lock);

	if (i2c_transfer(head->connector.ddc, &write, 1) < 0 && head->features.hdmi->scrambling)
		drm_dbg_kms(&head->tfbvc->drm, "the monitor's SCDC does not answer\n");
}

/* A monitor that has been plugged in again has forgotten its SCDC. */
static bool tfbvc_hdmi_check_link(struct tfbvc_head *head, bool replugged)
{
	guard(mutex)(&head->features.hdmi->lock);

	if (head->features.hdmi->scrambling)
		tfbvc_hdmi_tell_monitor(head);

	return true;
}

static enum drm_mode_status tfbvc_hdmi_mode_valid(struct drm_encoder *encoder,
						  const struct drm_display_mode *mode)
{
	return drm_hdmi_connector_mode_valid(&tfbvc_encoder_head(encoder)->connector, mode);
}

static void tfbvc_hdmi_atomic_enable(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = tfbvc_encoder_head(encoder);
	struct tfbvc_hdmi *hdmi = head->features.hdmi;
	u32 coding = tfbvc_hdmi_coding(head, state);

	guard(mutex)(&hdmi->lock);

	hdmi->scrambling = coding & TFBVC_TX_SCRAMBLE;
	tfbvc_hdmi_tell_monitor(head);
	tfbvc_transmitter_start(head, coding);
}

static const struct drm_encoder_helper_funcs tfbvc_hdmi_encoder_funcs = {
	.mode_valid = tfbvc_hdmi_mode_valid,
	.atomic_enable = tfbvc_hdmi_atomic_enable,
	.atomic_disable = tfbvc_transmitter_stop,
};

static int tfbvc_hdmi_add_properties(struct drm_connector *connector)
{
	return drm_connector_attach_broadcast_rgb_property(connector) ?:
	       drm_connector_attach_content_type_property(connector) ?:
	       drm_mode_create_hdmi_colorspace_property(connector,
							BIT(DRM_MODE_COLORIMETRY_OPRGB) |
							BIT(DRM_MODE_COLORIMETRY_BT2020_RGB)) ?:
	       drm_connector_attach_colorspace_property(connector);
}

static int tfbvc_hdmi_init(struct tfbvc_head *head)
{
	struct drm_connector *connector = &head->connector;
	struct drm_device *drm = &head->tfbvc->drm;
	struct i2c_adapter *ddc;
	int ret;

	head->features.hdmi = drmm_kzalloc(drm, sizeof(struct tfbvc_hdmi), GFP_KERNEL);
	if (!head->features.hdmi)
		return -ENOMEM;

	ddc = tfbvc_ddc_create(head);
	ret = PTR_ERR_OR_ZERO(ddc) ?:
	      drmm_mutex_init(drm, &head->features.hdmi->lock) ?:
	      drmm_connector_hdmi_init(drm, connector, "QEMU", "tfbvc", &tfbvc_hdmi_funcs,
				       &tfbvc_hdmi_hdmi_funcs, DRM_MODE_CONNECTOR_HDMIA, ddc,
				       BIT(DRM_OUTPUT_COLOR_FORMAT_RGB444), TFBVC_HDMI_MAX_BPC) ?:
	      tfbvc_output_add_encoder(head, DRM_MODE_ENCODER_TMDS, &tfbvc_hdmi_encoder_funcs);
	if (ret)
		return ret;

	connector->stereo_allowed = true;
	drm_connector_helper_add(connector, &tfbvc_hdmi_helper_funcs);

	return tfbvc_hdmi_add_properties(connector);
}

const struct tfbvc_connector_kind tfbvc_hdmi_kind = {
	.init = tfbvc_hdmi_init,
	.edid_changed = tfbvc_hdmi_vrr_read_range,
	.queue_packets = tfbvc_hdmi_queue_packets,
	.check_link = tfbvc_hdmi_check_link,
};
