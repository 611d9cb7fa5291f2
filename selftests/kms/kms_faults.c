// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * While the card has an injected fault, every event and fence still completes.
 * Once the fault ends, the display recovers by itself.
 */

#include <poll.h>

#include "lib/fixture.h"

/*
 * Waits for the picture. If it never comes, the harness's timeout fails the
 * test.
 */
static bool comes_to_show(const struct output *output, struct view view)
{
	while (!shows(output, view))
		usleep(200000);
	return true;
}

static uint32_t await_vblank_event(const struct output *output)
{
	drmVBlank vblank = { .request = { DRM_VBLANK_RELATIVE | DRM_VBLANK_EVENT, 2 } };
	struct drm_event_vblank event;

	MUST(!drmWaitVBlank(output->fd, &vblank));
	MUST(poll(&(struct pollfd){ output->fd, POLLIN }, 1, 20000) == 1);
	MUST(read(output->fd, &event, sizeof(event)) == sizeof(event));
	MUST(event.base.type == DRM_EVENT_VBLANK && event.sequence >= vblank.reply.sequence);
	return event.sequence;
}

static void await_full_rate(const struct output *output, const struct fb *fb)
{
	uint32_t last, frame = 0;

	do {
		last = frame;
		MUST(!output_flip(output, fb));
		frame = output_wait_flip(output).frame;
	} while (frame != last + 1);
}

FIXTURE(fault) {
	struct output output;
	struct fb first, second, written;
};

FIXTURE_VARIANT(fault) {
	const char *name;
	/* The status of a writeback's fence while this fault lasts. */
	int capture_status;
};

FIXTURE_VARIANT_ADD(fault, lost_interrupts) { "lost-interrupts", 1 };
FIXTURE_VARIANT_ADD(fault, late_list) { "late-list", 1 };
FIXTURE_VARIANT_ADD(fault, stalled_list) { "stalled-list", -EIO };
FIXTURE_VARIANT_ADD(fault, unmapped_pages) { "unmapped-pages", -EIO };
FIXTURE_VARIANT_ADD(fault, stopped_clock) { "stopped-clock", -EIO };

FIXTURE_SETUP(fault)
{
	int fence;

	set_fault("none");
	self->output = output_open();
	self->first = screen_fb(&self->output, DRM_FORMAT_XRGB8888, 1);
	self->second = screen_fb(&self->output, DRM_FORMAT_XRGB8888, 2);
	self->written = solid_fb(&self->output, RED);
	/* This attaches the writeback connector, which takes a modeset. */
	ASSERT_EQ(0, write_back(&self->output, &self->first, &self->written, &fence));
	ASSERT_EQ(1, fence_wait(fence));
	set_fault(variant->name);
}

FIXTURE_TEARDOWN(fault)
{
	set_fault("none");
	close(self->output.fd);
}

TEST_F(fault, a_commit_completes_and_is_shown_once_the_fault_ends)
{
	const struct output *output = &self->output;
	drmModeAtomicReq *request = output_request(output, &self->second, 0, 0);
	uint32_t frame = await_vblank_event(output);
	struct drm_color_lut lut[LUT_SIZE];
	int out_fence, capture_fence;

	lut_fill_noise(lut, 3);
	property_add_blob(output->fd, request, output->crtc, "GAMMA_LUT", lut, sizeof(lut));
	property_add(output->fd, request, output->crtc, "OUT_FENCE_PTR", (uintptr_t)&out_fence);
	output_add_writeback(output, request, &self->written, &capture_fence);
	ASSERT_EQ(0, commit(output->fd, request,
			    DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	EXPECT_GE(output_wait_flip(output).frame, frame);
	EXPECT_EQ(1, fence_wait(out_fence));
	EXPECT_EQ(variant->capture_status, fence_wait(capture_fence));

	set_fault("none");
	EXPECT_TRUE(comes_to_show(output, VIEW(&self->second, .lut = lut)));

	output_set_lut(output, NULL);
	ASSERT_EQ(0, write_back(output, &self->first, &self->written, &capture_fence));
	EXPECT_EQ(1, fence_wait(capture_fence));
	EXPECT_TRUE(holds(output, &self->written, &self->first));
	await_full_rate(output, &self->first);
}

TEST_F(fault, a_modeset_and_a_tearing_flip_complete)
{
	const struct output *output = &self->output;

	ASSERT_EQ(0, drmModeSetCrtc(output->fd, output->crtc, 0, 0, 0, NULL, 0, NULL));
	output_show(output, &self->first);
	ASSERT_EQ(0, output_flip_async(output, &self->second, false));
	output_wait_flip(output);

	set_fault("none");
	EXPECT_TRUE(comes_to_show(output, VIEW(&self->second)));
}

TEST_F(head, the_event_of_a_late_list_waits_for_it)
{
	struct fb green = solid_fb(&self->output, GREEN);
	uint32_t frame;

	set_fault("late-list");
	frame = output_wait_frames(&self->output, 1);
	ASSERT_EQ(0, output_flip(&self->output, &green));
	EXPECT_GE(output_wait_flip(&self->output).frame, frame + 5);
	EXPECT_EQ(GREEN, screen_colour(&self->output));
	set_fault("none");
}

TEST_F(head, a_corrupt_edid_leaves_modes_that_work)
{
	struct output *output = &self->output;
	drmModeConnector *connector;

	set_fault("corrupt-edid");
	connector = drmModeGetConnector(output->fd, output->connector);
	EXPECT_EQ(0, property_get(output->fd, output->connector, "EDID"));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
	ASSERT_GT(connector->count_modes, 0);
	for (int i = 0; i < connector->count_modes; i++) {
		struct fb fb;

		output->mode = connector->modes[i];
		if (!output->board->xrgb_as(&output->mode))
			continue;
		fb = screen_fb(output, DRM_FORMAT_XRGB8888, i);
		output_show(output, &fb);
		EXPECT_TRUE(shows(output, VIEW(&fb)));
	}

	set_fault("none");
	connector = drmModeGetConnector(output->fd, output->connector);
	EXPECT_NE(0, property_get(output->fd, output->connector, "EDID"));
	EXPECT_EQ(output->board->preferred_mode.clock, connector->modes[0].clock);
}

TEST_F(head, a_bad_link_is_reported_until_the_next_modeset)
{
	struct output *output = &self->output;

	set_fault("bad-link");
	while (property_get(output->fd, output->connector, "link-status") !=
	       DRM_MODE_LINK_STATUS_BAD)
		usleep(10000);
	EXPECT_EQ(0, screen_colour(output));
	ASSERT_EQ(0, output_flip(output, &self->fb));
	output_wait_flip(output);

	set_fault("none");
	ASSERT_EQ(0, drmModeSetCrtc(output->fd, output->crtc, self->fb.id, 0, 0, &output->connector,
				    1, &output->mode));
	EXPECT_EQ(DRM_MODE_LINK_STATUS_GOOD,
		  property_get(output->fd, output->connector, "link-status"));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
