// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tests for a guest booted with swiotlb=force. The kernel then bounces all DMA,
 * so the card sees only copies of the client's buffers.
 */

#include "lib/fixture.h"

static unsigned long bounce_slots(void)
{
	char *text;

	MUST(RUN(&text, "cat", "/sys/kernel/debug/swiotlb/io_tlb_used") == 0);
	return strtoul(text, NULL, 10);
}

static struct fb import_like(const struct fb *like)
{
	uint32_t vgem_handle;

	return fb_create_in_vgem(like, vgem_open(), &vgem_handle);
}

TEST_F(head, only_the_buffer_on_show_holds_bounce_pages)
{
	const struct output *output = &self->output;
	unsigned long slots = bounce_slots();

	ASSERT_GT(slots, 0);
	for (int i = 0; i < 8; i++) {
		struct fb fb = i % 2 ? import_like(&self->fb) :
				       screen_fb(output, DRM_FORMAT_XRGB8888, i);

		output_show(output, &fb);
	}
	output_show(output, &self->fb);
	EXPECT_EQ(slots, bounce_slots());
}

TEST_F(head, dirtyfb_shows_what_was_drawn_into_our_buffers_and_imported_ones)
{
	struct fb fbs[] = { self->fb, import_like(&self->fb) };

	for (int i = 0; i < ARRAY_SIZE(fbs); i++) {
		output_show(&self->output, &fbs[i]);
		fb_fill_noise(&fbs[i], 20 + i);
		ASSERT_EQ(0, drmModeDirtyFB(fbs[i].fd, fbs[i].id, NULL, 0));
		output_wait_frames(&self->output, 1);
		EXPECT_TRUE(shows(&self->output, VIEW(&fbs[i])));
	}
}

TEST_F(head, a_buffer_that_leaves_the_screen_keeps_what_was_last_drawn)
{
	struct fb fbs[] = { solid_fb(&self->output, RED), import_like(&self->fb) };

	for (int i = 0; i < ARRAY_SIZE(fbs); i++) {
		output_show(&self->output, &fbs[i]);
		fb_fill(&fbs[i], BLUE);
		output_show(&self->output, &self->fb);
		EXPECT_EQ(BLUE, fb_get(&fbs[i], 5, 5));
	}
}

TEST_F(head, writeback_reaches_an_imported_buffer)
{
	struct fb written = import_like(&self->fb);
	int fence;

	ASSERT_EQ(0, write_back(&self->output, &self->fb, &written, &fence));
	EXPECT_EQ(1, fence_wait(fence));
	EXPECT_TRUE(holds(&self->output, &written, &self->fb));
}

TEST_HARNESS_MAIN
