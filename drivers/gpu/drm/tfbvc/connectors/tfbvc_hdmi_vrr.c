// SPDX-License-Identifier: GPL-2.0-or-later
/* An HDMI monitor's range of variable refresh. It is in the HDMI Forum's block, which DRM skips. */

#include <linux/hdmi.h>
#include <linux/unaligned.h>

#include <drm/drm_edid.h>

#include "tfbvc_drv.h"
#include "tfbvc_hdmi_vrr.h"

/* A CTA-861 extension has data blocks from its fifth byte, up to the offset in its third. */
#define CTA_END_OF_BLOCKS	2
#define CTA_FIRST_BLOCK		4
#define CTA_BLOCK_LENGTH	GENMASK(4, 0)
#define CTA_BLOCK_TAG		GENMASK(7, 5)
#define   CTA_TAG_VENDOR	3
#define   CTA_TAG_EXTENDED	7
#define CTA_EXTENDED_HDMI_FORUM	0x79

/* These are bytes of the Forum's block, counted from its header. */
#define HF_VRR_MIN		9
#define   HF_VRR_MIN_HZ		GENMASK(5, 0)
#define   HF_VRR_MAX_HIGH	GENMASK(7, 6)
#define HF_VRR_MAX_LOW		10

static bool tfbvc_hdmi_vrr_block_has_range(const u8 *block)
{
	u8 tag = FIELD_GET(CTA_BLOCK_TAG, block[0]);

	return FIELD_GET(CTA_BLOCK_LENGTH, block[0]) >= HF_VRR_MAX_LOW &&
	       ((tag == CTA_TAG_VENDOR && get_unaligned_le24(&block[1]) == HDMI_FORUM_IEEE_OUI) ||
		(tag == CTA_TAG_EXTENDED && block[1] == CTA_EXTENDED_HDMI_FORUM));
}

static const u8 *tfbvc_hdmi_vrr_find_block(const u8 *extension)
{
	unsigned int end = min(extension[CTA_END_OF_BLOCKS], EDID_LENGTH - 1);
	unsigned int at, next;

	for (at = CTA_FIRST_BLOCK; extension[0] == CEA_EXT && at < end; at = next) {
		next = at + 1 + FIELD_GET(CTA_BLOCK_LENGTH, extension[at]);
		if (next <= end && tfbvc_hdmi_vrr_block_has_range(&extension[at]))
			return &extension[at];
	}

	return NULL;
}

/* Replaces the range that DRM has read, which on HDMI is only of the rates that may be set. */
void tfbvc_hdmi_vrr_read_range(struct tfbvc_head *head)
{
	struct drm_monitor_range_info *range = &head->connector.display_info.monitor_range;
	const struct drm_property_blob *edid = head->connector.edid_blob_ptr;
	const u8 *block = NULL;
	size_t at;

	for (at = EDID_LENGTH; edid && !block && at + EDID_LENGTH <= edid->length;
	     at += EDID_LENGTH)
		block = tfbvc_hdmi_vrr_find_block(edid->data + at);

	*range = (struct drm_monitor_range_info){ };
	if (block) {
		range->min_vfreq = FIELD_GET(HF_VRR_MIN_HZ, block[HF_VRR_MIN]);
		range->max_vfreq = FIELD_GET(HF_VRR_MAX_HIGH, block[HF_VRR_MIN]) << BITS_PER_BYTE |
				   block[HF_VRR_MAX_LOW];
	}
}
