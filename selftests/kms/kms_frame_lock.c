// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Frame lock: two heads in the same mode flip at the same instant. The card is
 * c80,heads=2. Like kms_beam.c, these tests need --deterministic.
 */

#include <math.h>

#include "lib/fixture.h"

#define TOGETHER_US	20

FIXTURE(heads) {
	struct output outputs[2];
	struct fb fbs[2];
};

FIXTURE_SETUP(heads)
{
	int fd = card_open(board_under_test());

	for (int i = 0; i < 2; i++) {
		self->outputs[i] = output_on(board_under_test(), fd, i);
		self->fbs[i] = screen_fb(&self->outputs[i], DRM_FORMAT_XRGB8888, i);
		ASSERT_EQ(0, drmModeSetCrtc(fd, self->outputs[i].crtc, 0, 0, 0, NULL, 0, NULL));
	}
}

FIXTURE_TEARDOWN(heads)
{
}

/* Makes @count commits to both heads; returns how many flipped both at once. */
static int flips_together(FIXTURE_DATA(heads) * self, int count)
{
	int fd = self->outputs[0].fd, together = 0;

	while (count--) {
		drmModeAtomicReq *request = drmModeAtomicAlloc();
		struct drm_event_vblank events[2];

		for (int i = 0; i < 2; i++)
			property_add(fd, request, self->outputs[i].primary, "FB_ID",
				     self->fbs[i].id);

		/* Commit at any point of the frame, even just as it ends. */
		usleep(random() % 17000);
		MUST(!commit(fd, request, DRM_MODE_PAGE_FLIP_EVENT));
		MUST(read(fd, events, sizeof(events)) == sizeof(events));
		together += fabs(((double)events[0].tv_sec - events[1].tv_sec) * 1e6 +
				 events[0].tv_usec - events[1].tv_usec) < TOGETHER_US;
	}
	return together;
}

/*
 * Returns how far @later's timestamp is from the time that @earlier and the
 * mode's period predict for its frame.
 */
static double off_grid_us(const struct output *output, struct flip earlier, struct flip later)
{
	return fabs(later.time_us - earlier.time_us -
		    (later.frame - earlier.frame) * mode_period_us(&output->mode));
}

static struct flip flip_once(const struct output *output, const struct fb *fb)
{
	MUST(!output_flip(output, fb));
	return output_wait_flip(output);
}

TEST_F(heads, whichever_comes_second_falls_in_with_the_first_and_leaves_it_alone)
{
	for (int first = 0; first < 2; first++) {
		struct output *running = &self->outputs[first], *joining = &self->outputs[!first];
		struct flip before;

		output_show(running, &self->fbs[first]);
		before = flip_once(running, &self->fbs[first]);
		usleep(5000);
		output_show(joining, &self->fbs[!first]);
		EXPECT_EQ(60, flips_together(self, 60));
		EXPECT_TRUE(shows(joining, VIEW(&self->fbs[!first])));

		/* That head goes off, returns at another rate, and goes off. */
		ASSERT_EQ(0, drmModeSetCrtc(joining->fd, joining->crtc, 0, 0, 0, NULL, 0, NULL));
		joining->mode = mode_at_rate(joining->mode, 47);
		output_show(joining, &self->fbs[!first]);
		EXPECT_LT(flips_together(self, 10), 5);
		EXPECT_TRUE(shows(running, VIEW(&self->fbs[first])));
		EXPECT_LT(off_grid_us(running, before, flip_once(running, &self->fbs[first])),
			  TOGETHER_US);

		joining->mode = running->mode;
		for (int i = 0; i < 2; i++)
			drmModeSetCrtc(running->fd, self->outputs[i].crtc, 0, 0, 0, NULL, 0, NULL);
	}
}

TEST_F(heads, the_first_can_go_off_alone_too)
{
	struct output *second = &self->outputs[1];
	struct flip before;

	for (int i = 0; i < 2; i++)
		output_show(&self->outputs[i], &self->fbs[i]);
	before = flip_once(second, &self->fbs[1]);
	ASSERT_EQ(0, drmModeSetCrtc(second->fd, self->outputs[0].crtc, 0, 0, 0, NULL, 0, NULL));
	EXPECT_LT(off_grid_us(second, before, flip_once(second, &self->fbs[1])), TOGETHER_US);
	EXPECT_TRUE(shows(second, VIEW(&self->fbs[1])));
}

TEST_F(heads, interlaced_heads_lock_in_the_same_field)
{
	for (int i = 1; i >= 0; i--) {
		self->outputs[i].mode.flags = DRM_MODE_FLAG_INTERLACE;
		self->outputs[i].mode.vtotal = 263;
		output_show(&self->outputs[i], &self->fbs[i]);
	}
	EXPECT_EQ(20, flips_together(self, 20));
	for (int i = 0; i < 2; i++)
		EXPECT_TRUE(shows(&self->outputs[i], VIEW(&self->fbs[i])));
}

TEST_F(heads, variable_refresh_on_one_leaves_the_other_at_its_rate)
{
	for (int varying = 0; varying < 2; varying++) {
		struct output *steady = &self->outputs[!varying];
		drmModeAtomicReq *request = drmModeAtomicAlloc();
		struct flip before;

		for (int i = 0; i < 2; i++) {
			drmModeSetCrtc(steady->fd, self->outputs[i].crtc, 0, 0, 0, NULL, 0, NULL);
			output_show(&self->outputs[i], &self->fbs[i]);
		}
		before = flip_once(steady, &self->fbs[!varying]);
		property_add(steady->fd, request, self->outputs[varying].crtc, "VRR_ENABLED", 1);
		ASSERT_EQ(0, commit(steady->fd, request, 0));
		output_wait_frames(&self->outputs[varying], 5);
		EXPECT_LT(off_grid_us(steady, before, flip_once(steady, &self->fbs[!varying])),
			  TOGETHER_US);

		request = drmModeAtomicAlloc();
		property_add(steady->fd, request, self->outputs[varying].crtc, "VRR_ENABLED", 0);
		ASSERT_EQ(0, commit(steady->fd, request, 0));
	}
}

TEST_HARNESS_MAIN
