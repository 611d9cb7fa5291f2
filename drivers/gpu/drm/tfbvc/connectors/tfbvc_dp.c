// SPDX-License-Identifier: GPL-2.0-or-later
/* The DisplayPort connector: one stream, at the greatest depth that its link can carry. */

#include <linux/hdmi.h>

#include <drm/display/drm_hdmi_helper.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "features/tfbvc_hotplug.h"
#include "tfbvc_dp.h"
#include "tfbvc_dp_link.h"
#include "tfbvc_mode.h"
#include "tfbvc_transmitter.h"

#define TFBVC_DP_MIN_BPC	6
#define TFBVC_DP_MAX_BPC	12
/* The depth drops below this only for a monitor or a client that asks for it. */
#define TFBVC_DP_USUAL_BPC	8U

/* This is the revision and the length of a VSC packet that has the colorimetry. */
#define DP_VSC_REVISION		5
#define DP_VSC_BYTES		19
/* The header of a packet with an infoframe has its length less one, and this version. */
#define DP_INFOFRAME_SDP_BYTES	30
#define DP_INFOFRAME_SDP_VERSION (0x13 << 2)

enum { TFBVC_SLOT_VSC, TFBVC_SLOT_HDR };

/* A dock would put several streams on the one link. */
struct tfbvc_dp {
	struct tfbvc_dp_link link;
};

static u32 tfbvc_dp_stream_kbytes(u32 clock_khz, unsigned int bpc)
{
	return DIV_ROUND_UP(clock_khz * 3 * bpc, BITS_PER_BYTE);
}

enum drm_mode_status tfbvc_dp_mode_valid(struct drm_encoder *encoder,
					 const struct drm_display_mode *mode)
{
	struct tfbvc_head *head = tfbvc_encoder_head(encoder);
	u32 bpc = min_not_zero(head->connector.display_info.bpc, TFBVC_DP_USUAL_BPC);
	struct tfbvc_setup setup;

	if (!tfbvc_mode_fit(head, mode, TFBVC_ANY_FORMAT, &setup))
		return MODE_BAD;

	return tfbvc_dp_stream_kbytes(setup.mode.clock_khz, bpc) >
	       tfbvc_dp_link_capacity_kbytes(&head->features.dp->link) ? MODE_CLOCK_HIGH : MODE_OK;
}

/* The helpers have checked the mode against the link, and make a new "max bpc" a modeset. */
int tfbvc_dp_atomic_check(struct drm_encoder *encoder, struct drm_crtc_state *crtc_state,
			  struct drm_connector_state *state)
{
	struct tfbvc_dp_link *link = &tfbvc_encoder_head(encoder)->features.dp->link;
	struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(crtc_state);
	u32 bpc = clamp(round_down(state->max_bpc, 2), TFBVC_DP_MIN_BPC, TFBVC_DP_MAX_BPC);
	u32 capacity_kbytes = tfbvc_dp_link_capacity_kbytes(link);

	while (bpc > TFBVC_DP_USUAL_BPC &&
	       tfbvc_dp_stream_kbytes(new->setup.mode.clock_khz, bpc) > capacity_kbytes)
		bpc -= 2;

	if (drm_atomic_crtc_needs_modeset(crtc_state))
		new->features.dp_bpc = bpc;

	return 0;
}

void tfbvc_dp_atomic_enable(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = tfbvc_encoder_head(encoder);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &head->crtc);
	const struct tfbvc_crtc_state *new = to_tfbvc_crtc_state(crtc_state);
	u32 kbytes = tfbvc_dp_stream_kbytes(new->setup.mode.clock_khz, new->features.dp_bpc);

	/* A commit cannot fail now, so a worker sets link-status afterwards. */
	if (!tfbvc_dp_link_start(&head->features.dp->link, kbytes))
		tfbvc_hotplug_check_link(head);

	tfbvc_transmitter_start(head, FIELD_PREP(TFBVC_TX_BITS, new->features.dp_bpc) |
				      TFBVC_TX_USE_VSC);
}

void tfbvc_dp_atomic_disable(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	tfbvc_transmitter_stop(encoder, state);
	tfbvc_dp_link_stop(&tfbvc_encoder_head(encoder)->features.dp->link);
}

static void tfbvc_dp_queue_colorimetry(struct tfbvc_head *head, enum drm_colorspace colorspace,
				       int bpc)
{
	struct drm_dp_vsc_sdp vsc = {
		.sdp_type = DP_SDP_VSC,
		.revision = DP_VSC_REVISION,
		.length = DP_VSC_BYTES,
		.pixelformat = DP_PIXELFORMAT_RGB,
		.bpc = bpc,
	};
	struct dp_sdp packet;

	if (colorspace == DRM_MODE_COLORIMETRY_BT2020_RGB)
		vsc.colorimetry = DP_COLORIMETRY_BT2020_RGB;
	else if (colorspace == DRM_MODE_COLORIMETRY_OPRGB)
		vsc.colorimetry = DP_COLORIMETRY_OPRGB;

	drm_dp_vsc_sdp_pack(&vsc, &packet);
	tfbvc_transmitter_queue_packet(head, TFBVC_SLOT_VSC, &packet, sizeof(packet));
}

/* DisplayPort carries HDMI's infoframe, without its type and its checksum. */
static bool tfbvc_dp_queue_hdr(struct tfbvc_head *head, const struct drm_connector_state *state)
{
	u8 packed[HDMI_INFOFRAME_SIZE(DRM)];
	struct hdmi_drm_infoframe frame;
	struct dp_sdp packet = {
		.sdp_header.HB1 = HDMI_INFOFRAME_TYPE_DRM,
		.sdp_header.HB2 = DP_INFOFRAME_SDP_BYTES - 1,
		.sdp_header.HB3 = DP_INFOFRAME_SDP_VERSION,
	};

	if (!state->hdr_output_metadata || drm_hdmi_infoframe_set_hdr_metadata(&frame, state) ||
	    hdmi_drm_infoframe_pack(&frame, packed, sizeof(packed)) < 0)
		return false;

	packet.db[0] = frame.version;
	packet.db[1] = frame.length;
	memcpy(&packet.db[2], &packed[HDMI_INFOFRAME_HEADER_SIZE], HDMI_DRM_INFOFRAME_SIZE);
	tfbvc_transmitter_queue_packet(head, TFBVC_SLOT_HDR, &packet, sizeof(packet));

	return true;
}

void tfbvc_dp_queue_packets(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &head->crtc);
	struct drm_connector_state *new;
	bool has_hdr;

	new = drm_atomic_get_new_connector_state(state, &head->connector);
	tfbvc_dp_queue_colorimetry(head, new->colorspace,
				   to_tfbvc_crtc_state(crtc_state)->features.dp_bpc);
	has_hdr = tfbvc_dp_queue_hdr(head, new);
	tfbvc_transmitter_queue_slots(head, BIT(TFBVC_SLOT_VSC) | has_hdr << TFBVC_SLOT_HDR);
}

bool tfbvc_dp_check_link(struct tfbvc_head *head, bool replugged)
{
	return tfbvc_dp_link_check(&head->features.dp->link, replugged);
}

void tfbvc_dp_edid_changed(struct tfbvc_head *head)
{
	const struct drm_property_blob *edid = head->connector.edid_blob_ptr;
	struct drm_display_info *info = &head->connector.display_info;

	/* The EDID's range is one of variable refresh only if the receiver can follow that. */
	if (!tfbvc_dp_link_rate_may_vary(&head->features.dp->link))
		info->monitor_range = (struct drm_monitor_range_info){ };

	/* Before EDID 1.4, DRM takes the depth from the HDMI block, which holds only for HDMI. */
	if (edid && ((const struct edid *)edid->data)->revision < 4)
		info->bpc = min(info->bpc, TFBVC_DP_USUAL_BPC);
}

struct drm_connector_state *tfbvc_dp_create_state(struct drm_connector *connector)
{
	struct drm_connector_state *state = drm_atomic_helper_connector_create_state(connector);

	if (!IS_ERR(state))
		state->max_requested_bpc = TFBVC_DP_MAX_BPC;

	return state;
}

/* The AUX channel's device files belong to the connector's, which exists only now. */
int tfbvc_dp_late_register(struct drm_connector *connector)
{
	struct drm_dp_aux *aux = &tfbvc_connector_head(connector)->features.dp->link.aux;

	aux->dev = connector->kdev;

	return drm_dp_aux_register(aux);
}

void tfbvc_dp_early_unregister(struct drm_connector *connector)
{
	drm_dp_aux_unregister(&tfbvc_connector_head(connector)->features.dp->link.aux);
}

static int tfbvc_dp_add_properties(struct drm_connector *connector)
{
	/* DRM puts the first value of "max bpc" into the state, which so has to exist. */
	struct drm_connector_state *state = tfbvc_dp_create_state(connector);

	if (IS_ERR(state))
		return PTR_ERR(state);

	connector->state = state;
	drm_connector_attach_hdr_output_metadata_property(connector);

	return drm_connector_attach_max_bpc_property(connector, TFBVC_DP_MIN_BPC,
						     TFBVC_DP_MAX_BPC) ?:
	       drm_mode_create_dp_colorspace_property(connector,
						      BIT(DRM_MODE_COLORIMETRY_OPRGB) |
						      BIT(DRM_MODE_COLORIMETRY_BT2020_RGB)) ?:
	       drm_connector_attach_colorspace_property(connector);
}

int tfbvc_dp_init_connector(struct tfbvc_head *head, const struct drm_connector_funcs *funcs,
			    const struct drm_encoder_helper_funcs *encoder_funcs, int type)
{
	struct drm_device *drm = &head->tfbvc->drm;
	struct tfbvc_dp *dp = drmm_kzalloc(drm, sizeof(*dp), GFP_KERNEL);

	if (!dp)
		return -ENOMEM;

	head->features.dp = dp;

	return tfbvc_dp_link_init(&dp->link, head) ?:
	       drmm_connector_init(drm, &head->connector, funcs, type, &dp->link.aux.ddc) ?:
	       tfbvc_output_add_encoder(head, DRM_MODE_ENCODER_TMDS, encoder_funcs) ?:
	       tfbvc_dp_add_properties(&head->connector);
}

static const struct drm_connector_funcs tfbvc_dp_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.late_register = tfbvc_dp_late_register,
	.early_unregister = tfbvc_dp_early_unregister,
	.atomic_create_state = tfbvc_dp_create_state,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_encoder_helper_funcs tfbvc_dp_encoder_funcs = {
	.mode_valid = tfbvc_dp_mode_valid,
	.atomic_check = tfbvc_dp_atomic_check,
	.atomic_enable = tfbvc_dp_atomic_enable,
	.atomic_disable = tfbvc_dp_atomic_disable,
};

static int tfbvc_dp_init(struct tfbvc_head *head)
{
	return tfbvc_dp_init_connector(head, &tfbvc_dp_funcs, &tfbvc_dp_encoder_funcs,
				       DRM_MODE_CONNECTOR_DisplayPort);
}

const struct tfbvc_connector_kind tfbvc_dp_kind = {
	.init = tfbvc_dp_init,
	.edid_changed = tfbvc_dp_edid_changed,
	.queue_packets = tfbvc_dp_queue_packets,
	.check_link = tfbvc_dp_check_link,
};
