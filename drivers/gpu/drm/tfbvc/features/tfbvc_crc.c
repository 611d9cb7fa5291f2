// SPDX-License-Identifier: GPL-2.0-or-later
/* A checksum of each frame, from the carrier's tap, through DRM's CRC interface in debugfs. */

#include <drm/drm_debugfs_crc.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "tfbvc_crc.h"
#include "tfbvc_drv.h"

struct tfbvc_crc {
	/* A client is reading checksums. DRM serialises the writers; readers use READ_ONCE(). */
	bool wanted;
};

static const char *const tfbvc_crc_source_names[] = { "auto" };

const char *const *tfbvc_crc_sources(struct drm_crtc *crtc, size_t *count)
{
	*count = ARRAY_SIZE(tfbvc_crc_source_names);

	return tfbvc_crc_source_names;
}

int tfbvc_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values)
{
	*values = 1;

	return source && strcmp(source, tfbvc_crc_source_names[0]) ? -EINVAL : 0;
}

/* The vblank interrupt collects the checksums, so it is kept on while a source is set. */
int tfbvc_crc_set_source(struct drm_crtc *crtc, const char *source)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx, ret;

	if (source) {
		ret = drm_crtc_vblank_get(crtc);
		if (ret)
			return ret;
	}

	WRITE_ONCE(head->features.crc->wanted, !!source);
	if (drm_dev_enter(crtc->dev, &idx)) {
		tfbvc_crc_restore(head);
		drm_dev_exit(idx);
	}

	if (!source)
		drm_crtc_vblank_put(crtc);

	return 0;
}

/* The write also empties the tap's FIFO, whose frame numbers mean nothing after a modeset. */
void tfbvc_crc_restore(struct tfbvc_head *head)
{
	writel(READ_ONCE(head->features.crc->wanted) ? TFBVC_TAP_CHECKSUMS : 0,
	       head->regs + TFBVC_TAP_CONTROL);
}

/* Returns what to add to the carrier's frame numbers to get DRM's. */
static u32 tfbvc_crc_frame_offset(struct tfbvc_head *head)
{
	u32 frame, count;
	int tries = 3;

	/* If blanking begins between the two counts, they are one apart and are read again. */
	do {
		frame = tfbvc_vblank_read_frame(head);
		count = drm_crtc_accurate_vblank_count(&head->crtc);
	} while (frame != tfbvc_vblank_read_frame(head) && --tries);

	return count - frame;
}

/* Hands the tap's checksums to DRM. A frame has the number of the vblank that ends it. */
void tfbvc_crc_irq(struct tfbvc_head *head)
{
	u32 count, offset, frame, crc;

	if (!READ_ONCE(head->features.crc->wanted))
		return;

	count = min(readl(head->regs + TFBVC_TAP_COUNT), TFBVC_TAP_DEPTH);
	offset = tfbvc_crc_frame_offset(head);

	while (count--) {
		frame = readl(head->regs + TFBVC_TAP_FRAME);
		crc = readl(head->regs + TFBVC_TAP_CRC);
		drm_crtc_add_crc_entry(&head->crtc, true, frame + offset, &crc);
	}
}

int tfbvc_crc_init(struct tfbvc_head *head)
{
	head->features.crc = drmm_kzalloc(&head->tfbvc->drm, sizeof(struct tfbvc_crc), GFP_KERNEL);

	return head->features.crc ? 0 : -ENOMEM;
}
