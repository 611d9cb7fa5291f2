// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The panic screen. It is drawn into memory of the driver's own and shown by a list of its
 * own, so it does not matter what the clients' planes and buffers are like.
 */

#include <linux/pci.h>

#include <drm/drm_managed.h>
#include <drm/drm_panic.h>

#include "tfbvc_convert.h"
#include "tfbvc_copy.h"
#include "tfbvc_mixer.h"
#include "tfbvc_mode.h"
#include "tfbvc_panic.h"

/**
 * struct tfbvc_panic - where a head's panic screen is drawn; constant after probe
 * @pixels: the CPU's view of the staging buffer, or of the head's share of video memory
 * @address: the card's address of the same memory
 */
struct tfbvc_panic {
	struct iosys_map pixels;
	u32 address;
};

static u32 tfbvc_panic_bytes(const struct tfbvc_device *tfbvc)
{
	return tfbvc->limits.bank_bytes / tfbvc->num_heads;
}

/* Fits the running mode in the best RGB format that needs no new timing. */
static bool tfbvc_panic_fit(struct tfbvc_head *head, struct tfbvc_setup *setup)
{
	static const u32 fourccs[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	const struct tfbvc_crtc_state *running = to_tfbvc_crtc_state(head->crtc.state);
	const struct tfbvc_device *tfbvc = head->tfbvc;
	struct tfbvc_refusal why;
	unsigned int i;

	for (i = 0; running->base.active && i < ARRAY_SIZE(fourccs); i++)
		if (tfbvc_fit(tfbvc->board->chip, &tfbvc->limits, &running->setup.mode, fourccs[i],
			      setup, &why) &&
		    setup->step_dots == running->setup.step_dots &&
		    setup->pitch_bytes * setup->mode.v.display <= tfbvc_panic_bytes(tfbvc))
			return true;

	return false;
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
	struct tfbvc_setup setup;

	if (!tfbvc_panic_fit(head, &setup))
		return -ENODEV;

	sb->map[0] = head->features.panic->pixels;
	sb->width = setup.mode.h.display;
	sb->height = setup.mode.v.display;
	sb->pitch[0] = setup.pitch_bytes;
	sb->format = drm_format_info(setup.format->fourcc);

	/* DRM cannot draw in RGB332, so it is given a function that stores each pixel. */
	if (sb->format->format == DRM_FORMAT_RGB332) {
		sb->format = drm_format_info(DRM_FORMAT_XRGB8888);
		sb->set_pixel = tfbvc_panic_set_rgb332;
	}

	return 0;
}

/*
 * A commit that was under way will never go on, so its list is taken with no lock. There is
 * no DMA sync either, since that can take locks and only a bounce buffer would need one.
 */
void tfbvc_panic_flush(struct drm_plane *plane)
{
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	struct tfbvc_copy_source screen = { .address = head->features.panic->address };
	const struct tfbvc_board *board = head->tfbvc->board;

	if (!tfbvc_panic_fit(head, &screen.setup))
		return;

	tfbvc_list_cancel(&head->list);
	tfbvc_list_begin(&head->list);

	screen.pitch_bytes = screen.setup.pitch_bytes;
	if (tfbvc_copies_frames(head->tfbvc))
		tfbvc_copy_queue_frame(head, &screen, false);
	else
		board->queue_scanout(head->hw, &screen.setup, screen.address, screen.pitch_bytes);
	board->queue_colours(head->hw, &screen.setup, NULL);

	tfbvc_mixer_clear(head);
	if (head->features.sprite)
		board->features->sprite->queue_image(head->hw, NULL);
	if (board->features->mono_cursor)
		board->features->mono_cursor->place(head->hw, NULL);
	if (head->features.overlay)
		board->features->overlay->place(head->hw, &(struct tfbvc_overlay_place){ });

	if (board->queue_finish)
		board->queue_finish(head->hw, &screen.setup);
	tfbvc_list_end(&head->list);
	tfbvc_list_go(&head->list, TFBVC_GO_NOW, 0);
}

int tfbvc_panic_init(struct tfbvc_device *tfbvc)
{
	struct pci_dev *pdev = to_pci_dev(tfbvc->drm.dev);
	void __iomem *vram = NULL;
	struct tfbvc_panic *panic;
	struct tfbvc_head *head;
	u32 offset;

	if (!tfbvc_copies_frames(tfbvc)) {
		vram = pcim_iomap_region(pdev, TFBVC_BAR_VRAM, KBUILD_MODNAME);
		if (IS_ERR(vram))
			return PTR_ERR(vram);
	}

	for (head = tfbvc->heads; head < tfbvc->heads + tfbvc->num_heads; head++) {
		panic = drmm_kzalloc(&tfbvc->drm, sizeof(*panic), GFP_KERNEL);
		if (!panic)
			return -ENOMEM;

		if (vram) {
			offset = head->index * tfbvc_panic_bytes(tfbvc);
			iosys_map_set_vaddr_iomem(&panic->pixels, vram + offset);
			panic->address = TFBVC_VRAM_ADDRESS + offset;
		} else {
			panic->pixels = tfbvc_convert_pixels(head);
			panic->address = tfbvc_convert_publish(head);
		}
		head->features.panic = panic;
	}

	return 0;
}
