// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The panic screen. It is drawn into memory of the driver's own and shown by a
 * list of its own, so what the clients' buffers are like does not matter.
 */

#include <drm/drm_panic.h>

#include "tfbvc_drv.h"
#include "tfbvc_map.h"

/* The running mode in the best RGB format that needs no new timing, on a plain screen. */
static bool tfbvc_panic_state(struct tfbvc_head *head, struct tfbvc_crtc_state *state)
{
	static const u32 fourccs[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	const struct tfbvc_crtc_state *running = to_tfbvc_crtc_state(head->crtc.state);
	const struct tfbvc_device *tfbvc = head->tfbvc;
	struct tfbvc_setup *setup = &state->setup;
	struct tfbvc_refusal why;
	unsigned int i;

	for (i = 0; running->base.active && i < ARRAY_SIZE(fourccs); i++) {
		state->fourcc = fourccs[i];
		if (tfbvc_fit(tfbvc->board->chip, &tfbvc->limits, &running->setup.mode,
			      state->fourcc, setup, &why) &&
		    setup->step_dots == running->setup.step_dots &&
		    setup->pitch_bytes * setup->mode.v.display <=
		    tfbvc->limits.bank_bytes / tfbvc->num_heads)
			return true;
	}

	return false;
}

/* On a board that does not copy, each head has its share of video memory. */
static u32 tfbvc_panic_offset(struct tfbvc_head *head)
{
	return head->tfbvc->limits.bank_bytes / head->tfbvc->num_heads * head->index;
}

static void tfbvc_panic_set_rgb332(struct drm_scanout_buffer *sb, unsigned int x, unsigned int y,
				   u32 colour)
{
	iosys_map_wr(&sb->map[0], y * sb->pitch[0] + x, u8,
		     (colour >> 16 & 0xe0) | (colour >> 11 & 0x1c) | (colour >> 6 & 0x03));
}

int tfbvc_panic_get_buffer(struct drm_plane *plane, struct drm_scanout_buffer *sb)
{
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	struct tfbvc_crtc_state state = { };

	if (plane != head->primary || !tfbvc_panic_state(head, &state))
		return -ENODEV;

	sb->width = state.setup.mode.h.display;
	sb->height = state.setup.mode.v.display;
	sb->pitch[0] = state.setup.pitch_bytes;
	sb->format = drm_format_info(state.setup.format->fourcc);
	if (sb->format->format == DRM_FORMAT_RGB332) {
		sb->format = drm_format_info(DRM_FORMAT_XRGB8888);
		sb->set_pixel = tfbvc_panic_set_rgb332;
	}

	if (tfbvc_copies_frames(head->tfbvc))
		sb->map[0] = head->staging_map;
	else
		iosys_map_set_vaddr_iomem(&sb->map[0],
					  head->tfbvc->vram + tfbvc_panic_offset(head));
	return 0;
}

/* Whatever commit was under way will never go on, so its list is ours, with no lock. */
void tfbvc_panic_flush(struct drm_plane *plane)
{
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	const struct tfbvc_board *board = head->tfbvc->board;
	struct tfbvc_crtc_state state = { };
	u32 address = TFBVC_VRAM_ADDRESS + tfbvc_panic_offset(head);

	if (!tfbvc_panic_state(head, &state))
		return;
	/* With no DMA sync, which can take locks; only a bounce buffer would need one. */
	if (tfbvc_copies_frames(head->tfbvc))
		address = tfbvc_map_address(tfbvc_source(head->staging));

	tfbvc_list_cancel(head);
	tfbvc_mixer_stop(head);
	head->list_words = 0;
	head->overlay_area = (struct drm_rect){ };

	tfbvc_primary_queue_frame(head, &state.setup, address, state.setup.pitch_bytes, false);
	board->queue_colours(head, &state.setup, NULL);
	if (tfbvc_has_sprite(head->tfbvc))
		board->sprite->queue_image(head, NULL);
	if (board->queue_commit)
		board->queue_commit(head, &state);
	tfbvc_list_end(head);
	tfbvc_list_go(head, TFBVC_GO_NOW, 0);
}
