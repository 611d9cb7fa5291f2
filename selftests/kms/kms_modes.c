// SPDX-License-Identifier: GPL-2.0-or-later
/* Which modes a board lists, shows and refuses. */

#include "lib/fixture.h"

#define DRM_DEBUG "/sys/module/drm/parameters/debug"

static bool is_exact(struct output *output, const drmModeModeInfo *mode)
{
	struct fb fb;
	bool exact;

	output->mode = *mode;
	fb = screen_fb(output, output->board->xrgb_as(mode) ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_C4,
		       mode->clock);
	output_show(output, &fb);
	exact = shows(output, VIEW(&fb));
	fb_destroy(&fb);
	return exact;
}

TEST_F(head, the_monitor_prefers_the_boards_own_mode)
{
	drmModeConnector *connector = drmModeGetConnector(self->output.fd, self->output.connector);
	const drmModeModeInfo *wanted = &self->output.board->preferred_mode;

	ASSERT_EQ(DRM_MODE_CONNECTED, connector->connection);
	EXPECT_NE(0, property_get(self->output.fd, self->output.connector, "EDID"));
	EXPECT_TRUE(connector->modes[0].type & DRM_MODE_TYPE_PREFERRED);
	EXPECT_EQ(0, memcmp(wanted, &connector->modes[0], offsetof(drmModeModeInfo, vrefresh)));
}

TEST_F(head, every_listed_mode_is_exact)
{
	drmModeConnector *connector = drmModeGetConnector(self->output.fd, self->output.connector);

	ASSERT_GT(connector->count_modes, 0);
	for (int i = 0; i < connector->count_modes; i++) {
		EXPECT_TRUE(is_exact(&self->output, &connector->modes[i]))
			TH_LOG("%s at %u Hz", connector->modes[i].name,
			       connector->modes[i].vrefresh);
	}
}

TEST_F(head, a_clients_own_modes_are_exact)
{
	for (const drmModeModeInfo *mode = self->output.board->client_modes; mode->clock; mode++) {
		EXPECT_TRUE(is_exact(&self->output, mode))
			TH_LOG("%s at %u kHz", mode->name, mode->clock);
	}
}

TEST_F(head, a_refused_mode_has_its_reason_logged_and_changes_nothing)
{
	const struct refused_mode *refused = self->output.board->refused_modes;
	struct output other = self->output;
	int log = kernel_log_open();

	for (; refused->reason; refused++) {
		drmModeAtomicReq *request;
		struct fb fb;

		other.mode = refused->mode;
		fb = fb_create(other.fd, other.mode.hdisplay, other.mode.vdisplay,
			       DRM_FORMAT_XRGB8888);
		request = output_request(&other, &fb, 0, 0);

		write_file(DRM_DEBUG, "4");
		EXPECT_EQ(-EINVAL, commit(other.fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
		write_file(DRM_DEBUG, "0");
		EXPECT_TRUE(kernel_log_has(log, refused->reason)) TH_LOG("%s", refused->reason);
		fb_destroy(&fb);
	}
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
