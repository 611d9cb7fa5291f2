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

static bool takes_without_interlace(struct output output, const drmModeModeInfo *mode)
{
	struct fb fb = fb_create(output.fd, mode->hdisplay, mode->vdisplay, DRM_FORMAT_XRGB8888);
	int ret;

	output.mode = *mode;
	output.mode.flags &= ~DRM_MODE_FLAG_INTERLACE;
	output.mode.clock *= 2;
	ret = commit(output.fd, output_request(&output, &fb, 0, 0),
		     DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET);
	fb_destroy(&fb);
	return !ret;
}

/*
 * Linux drops an EDID standard timing if the connector already has a mode of
 * that size and rate, even an interlaced mode.
 */
TEST_F(head, no_interlaced_mode_hides_a_standard_timing)
{
	static const unsigned int aspects[][2] = { { 16, 10 }, { 4, 3 }, { 5, 4 }, { 16, 9 } };
	int fd = self->output.fd;
	drmModeConnector *connector = drmModeGetConnector(fd, self->output.connector);
	const uint8_t *edid =
		drmModeGetPropertyBlob(fd, property_get(fd, self->output.connector, "EDID"))->data;

	for (const uint8_t *timing = edid + 38; timing < edid + 54; timing += 2) {
		const unsigned int *aspect = aspects[timing[1] >> 6];
		unsigned int width = (timing[0] + 31) * 8, height = width * aspect[1] / aspect[0];
		bool listed = false, possible = false;

		for (int i = 0; i < connector->count_modes; i++) {
			const drmModeModeInfo *mode = &connector->modes[i];

			if (mode->hdisplay != width || mode->vdisplay != height ||
			    mode->vrefresh != (timing[1] & 0x3f) + 60)
				continue;
			if (mode->flags & DRM_MODE_FLAG_INTERLACE)
				possible = takes_without_interlace(self->output, mode);
			else
				listed = true;
		}
		EXPECT_TRUE(listed || !possible) TH_LOG("%ux%u", width, height);
	}
}

static bool is_interlaced(const drmModeModeInfo *mode)
{
	return mode->flags & DRM_MODE_FLAG_INTERLACE;
}

/* As in KWin, an interlaced mode's rate is the rate of its fields. */
static uint64_t rate_millihertz(const drmModeModeInfo *mode)
{
	return mode->clock * 1000000ULL * (1 + is_interlaced(mode)) / mode->htotal / mode->vtotal;
}

/*
 * Tells whether a client that picks this size would get an interlaced mode. The
 * console takes the size's first mode. KWin takes its fastest mode, and the
 * last of those if several tie.
 */
static bool size_leads_to_interlace(const drmModeConnector *connector, const drmModeModeInfo *size)
{
	const drmModeModeInfo *first = NULL, *fastest = NULL;

	for (int i = 0; i < connector->count_modes; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];

		if (mode->hdisplay != size->hdisplay || mode->vdisplay != size->vdisplay)
			continue;
		first = first ?: mode;
		if (!fastest || rate_millihertz(mode) >= rate_millihertz(fastest))
			fastest = mode;
	}
	return is_interlaced(first) || is_interlaced(fastest);
}

/*
 * The CD-i's interlaced modes have sizes that no progressive mode has. Its
 * monitor cannot prefer those sizes, so only its preferred size is checked.
 */
static bool is_cdi(const struct board *board)
{
	return !strncmp(board->name, "cdi", 3);
}

static bool prefer(const char *mode)
{
	char command[160];

	snprintf(command, sizeof(command),
		 "{\"execute\":\"qom-set\",\"arguments\":{\"path\":\"gpu\",\"property\":\"head0-mode\",\"value\":\"%s\"}}",
		 mode);
	return RUN(NULL, "tfbvc-host", "qmp", command) == 0;
}

TEST_F(head, no_client_comes_to_an_interlaced_mode_by_itself)
{
	/*
	 * A board refuses a mode that it cannot show. The empty string restores
	 * the board's own preferred mode.
	 */
	static const char * const preferred[] = {
		"1280x720", "1024x768@30", "1920x1080@24", "720x576@50", "384x240@60", "",
	};
	bool any_size = !is_cdi(self->output.board);

	for (int i = 0; i < ARRAY_SIZE(preferred); i++) {
		drmModeConnector *connector;

		if (!prefer(preferred[i])) {
			ASSERT_STRNE("", preferred[i]);
			continue;
		}
		connector = drmModeGetConnector(self->output.fd, self->output.connector);
		for (int j = 0; j < (any_size ? connector->count_modes : 1); j++) {
			EXPECT_FALSE(size_leads_to_interlace(connector, &connector->modes[j]))
				TH_LOG("%s, with head0-mode=%s", connector->modes[j].name,
				       preferred[i]);
		}
	}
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
