// SPDX-License-Identifier: GPL-2.0-or-later
/* A C80 and a TFB in one guest, in that order. */

#include "lib/fixture.h"

FIXTURE(boards) {
	struct output outputs[2];
};

FIXTURE_SETUP(boards)
{
	for (int i = 0; i < 2; i++) {
		const struct board *board = board_named(i ? "tfb" : "c80");

		self->outputs[i] = output_on(board, card_open(board), 0);
		self->outputs[i].mode = board->preferred_mode;
		self->outputs[i].host_head = i;
	}
}

FIXTURE_TEARDOWN(boards)
{
}

TEST_F(boards, each_flips_to_its_own_picture_while_the_other_does)
{
	struct fb fbs[2][2];

	for (int i = 0; i < 2; i++) {
		fbs[i][0] = screen_fb(&self->outputs[i], DRM_FORMAT_XRGB8888, 30 + i);
		fbs[i][1] = screen_fb(&self->outputs[i], DRM_FORMAT_XRGB8888, 40 + i);
		output_show(&self->outputs[i], &fbs[i][0]);
	}

	for (int flip = 1; flip <= 21; flip++) {
		for (int i = 0; i < 2; i++)
			MUST(!output_flip(&self->outputs[i], &fbs[i][flip % 2]));
		for (int i = 0; i < 2; i++)
			output_wait_flip(&self->outputs[i]);
	}
	EXPECT_TRUE(shows(&self->outputs[0], VIEW(&fbs[0][1])));
	EXPECT_TRUE(shows(&self->outputs[1], VIEW(&fbs[1][1])));
}

TEST_F(boards, each_shows_the_others_buffer)
{
	for (int i = 0; i < 2; i++) {
		const struct output *owner = &self->outputs[i], *guest = &self->outputs[!i];
		struct fb fb = fb_create(owner->fd, 1024, 768, DRM_FORMAT_XRGB8888);
		int dma_buf;

		fb_fill_noise(&fb, 50 + i);
		ASSERT_EQ(0, drmPrimeHandleToFD(owner->fd, fb.handle, 0, &dma_buf));
		fb.fd = guest->fd;
		ASSERT_EQ(0, drmPrimeFDToHandle(fb.fd, dma_buf, &fb.handle));
		fb_add(&fb);
		output_show(guest, &fb);
		EXPECT_TRUE(shows(guest, VIEW(&fb)));
	}
}

TEST_HARNESS_MAIN
