// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * DIRTYFB never waits for a frame, and its damage is never lost. These tests
 * count what fits into one frame, so they need --deterministic.
 */

#include "lib/fixture.h"

/* With more than 256 rectangles, Xorg makes one DIRTYFB call for each. */
#define XORG_CALLS 257

static void draw_and_report(struct fb *fb, int x, int y, uint32_t colour)
{
	drmModeClip clip = { x, y, x + 3, y + 2 };

	fb_fill_rect(fb, (struct drm_mode_rect){ clip.x1, clip.y1, clip.x2, clip.y2 }, colour);
	MUST(!drmModeDirtyFB(fb->fd, fb->id, &clip, 1));
}

/* Tells whether the picture that follows vblank @frame is the final picture. */
static bool is_final_after(int crcs, uint32_t frame)
{
	uint32_t first = crc_of_frame(crcs, frame + 1);

	return first == crc_of_frame(crcs, frame + 5);
}

/*
 * Both modes are tested: every board that copies frames also converts XRGB8888
 * in its preferred mode, but not every board does in its small mode.
 */
TEST_F(head, hundreds_of_calls_take_no_frame_each_and_the_next_frame_shows_them_all)
{
	struct output *output = &self->output;
	const drmModeModeInfo modes[] = { output->mode, output->board->preferred_mode };

	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		uint32_t first, last;
		struct fb fb;
		int crcs;

		output->mode = modes[i];
		fb = screen_fb(output, DRM_FORMAT_XRGB8888, 5);
		output_show(output, &fb);
		crcs = crcs_open(output);
		crc_next(crcs);

		first = output_wait_frames(output, 1);
		for (int call = 0; call < XORG_CALLS; call++)
			draw_and_report(&fb, call, call % 200, call % 2 ? RED : GREEN);
		last = output_wait_frames(output, 0);

		EXPECT_LE(last - first, 1);
		EXPECT_TRUE(is_final_after(crcs, last + 1));
		close(crcs);
		EXPECT_TRUE(shows(output, VIEW(&fb)));
	}
}

TEST_F(head, damage_before_and_after_a_flip_does_not_delay_it)
{
	struct output *output = &self->output;
	struct fb fbs[2];
	uint32_t frame;

	output->mode = small_mode_at(output->board, 50);
	fbs[0] = screen_fb(output, DRM_FORMAT_XRGB8888, 7);
	fbs[1] = screen_fb(output, DRM_FORMAT_XRGB8888, 8);
	output_show(output, &fbs[0]);

	frame = output_wait_frames(output, 1);
	for (int i = 1; i <= 6; i++) {
		draw_and_report(&fbs[(i - 1) % 2], 10 * i, 5, RED);
		ASSERT_EQ(0, output_flip(output, &fbs[i % 2]));
		draw_and_report(&fbs[i % 2], 10 * i, 50, BLUE);
		EXPECT_EQ(frame + i, output_wait_flip(output).frame);
	}
	EXPECT_TRUE(shows(output, VIEW(&fbs[0])));
}

TEST_F(head, damage_is_shown_whichever_side_of_a_commit_without_its_plane_it_comes)
{
	struct output *output = &self->output;

	for (int after = 0; after <= 1; after++) {
		drmModeAtomicReq *request = drmModeAtomicAlloc();

		property_add(output->fd, request, output->crtc, "ACTIVE", 1);
		output_wait_frames(output, 1);
		if (!after)
			draw_and_report(&self->fb, 20, 30, WHITE);
		ASSERT_EQ(0, commit(output->fd, request,
				    DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
		if (after)
			draw_and_report(&self->fb, 40, 30, WHITE);
		output_wait_flip(output);
		EXPECT_TRUE(shows(output, VIEW(&self->fb)));
	}
}

TEST_F(head, no_clip_means_everything_and_a_clip_outside_means_nothing)
{
	drmModeClip outside[] = { { 9000, 9000, 65535, 65535 }, { 50, 50, 10, 10 } };
	struct fb hidden = solid_fb(&self->output, RED);

	fb_fill_noise(&self->fb, 9);
	ASSERT_EQ(0, drmModeDirtyFB(self->fb.fd, self->fb.id, NULL, 0));
	ASSERT_EQ(0, drmModeDirtyFB(self->fb.fd, self->fb.id, outside, ARRAY_SIZE(outside)));
	ASSERT_EQ(0, drmModeDirtyFB(hidden.fd, hidden.id, NULL, 0));
	output_wait_frames(&self->output, 1);
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
