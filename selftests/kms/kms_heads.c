// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Two heads, and what the host can do to their monitors. The card is
 * c80,heads=2,head1-mode=800x500@75,overlays=3,cursor=off.
 */

#include <linux/netlink.h>
#include <poll.h>
#include <sys/socket.h>

#include "lib/fixture.h"

FIXTURE(heads) {
	struct output outputs[2];
	int uevents;
};

FIXTURE_SETUP(heads)
{
	struct sockaddr_nl kernel = { AF_NETLINK, .nl_groups = 1 };
	int fd = card_open(board_under_test());

	for (int i = 0; i < 2; i++)
		self->outputs[i] = output_on(board_under_test(), fd, i);

	self->uevents = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	ASSERT_EQ(0, bind(self->uevents, (struct sockaddr *)&kernel, sizeof(kernel)));
}

FIXTURE_TEARDOWN(heads)
{
}

/* Sets a property of the card to the JSON @value. Returns false if refused. */
static bool qom_set(const char *property, const char *value)
{
	char command[256];

	snprintf(command, sizeof(command),
		 "{\"execute\":\"qom-set\",\"arguments\":{\"path\":\"gpu\",\"property\":\"%s\",\"value\":%s}}",
		 property, value);
	return RUN(NULL, "tfbvc-host", "qmp", command) == 0;
}

/* Waits for the next hot-plug event, and returns its connector's id. */
static uint32_t next_hotplug(int uevents)
{
	char event[1024] = "", *connector = NULL;

	while (!connector) {
		ssize_t length;

		MUST(poll(&(struct pollfd){ uevents, POLLIN }, 1, 20000) == 1);
		length = read(uevents, event, sizeof(event) - 1);
		connector = memmem(event, length, "CONNECTOR=", 10);
	}
	return strtoul(connector + 10, NULL, 10);
}

/*
 * Tells whether head 1 has had exactly @count hot-plug events. After reading
 * that many, this changes head 0's monitor, whose event must then be the next.
 */
static bool head_1_had_events(FIXTURE_DATA(heads) * self, unsigned int count)
{
	static unsigned int width = 600;
	char mode[32];

	while (count--)
		if (next_hotplug(self->uevents) != self->outputs[1].connector)
			return false;

	snprintf(mode, sizeof(mode), "\"%ux%u\"", width++, 300 + getpid() % 100);
	MUST(qom_set("head0-mode", mode));
	return next_hotplug(self->uevents) == self->outputs[0].connector;
}

/* Returns the preferred mode as "WxH@RATE", or "" if nothing is plugged in. */
static const char *preferred(const struct output *output)
{
	drmModeConnector *connector = drmModeGetConnector(output->fd, output->connector);
	static char text[64];

	text[0] = '\0';
	if (connector->connection == DRM_MODE_CONNECTED)
		snprintf(text, sizeof(text), "%s@%u", connector->modes[0].name,
			 connector->modes[0].vrefresh);
	return text;
}

TEST_F(heads, the_properties_choose_the_monitors_and_the_planes)
{
	EXPECT_STREQ("1024x768@60", preferred(&self->outputs[0]));
	EXPECT_STREQ("800x500@75", preferred(&self->outputs[1]));
	for (int i = 0; i < 2; i++) {
		EXPECT_NE(0, self->outputs[i].overlays[2]);
		EXPECT_EQ(0, self->outputs[i].overlays[3]);
		EXPECT_EQ(0, self->outputs[i].cursor);
	}
}

TEST_F(heads, each_has_its_own_mode_picture_and_gamma)
{
	struct output *first = &self->outputs[0], *second = &self->outputs[1];
	struct drm_color_lut lut[LUT_SIZE];
	struct fb fbs[2];
	uint32_t frame;

	first->mode = mode_at_rate(first->mode, 30);
	second->mode = mode_at_rate(first->board->client_modes[1], 120);
	fbs[0] = screen_fb(first, DRM_FORMAT_XRGB8888, 90);
	fbs[1] = screen_fb(second, DRM_FORMAT_RGB565, 91);
	lut_fill_noise(lut, 92);
	output_show(first, &fbs[0]);
	output_show(second, &fbs[1]);
	output_set_lut(second, lut);
	EXPECT_TRUE(shows(first, VIEW(&fbs[0])));
	EXPECT_TRUE(shows(second, VIEW(&fbs[1], .lut = lut)));

	frame = output_wait_frames(second, 0);
	output_wait_frames(first, 6);
	EXPECT_GE(output_wait_frames(second, 0) - frame, 4 * 5 - 1);

	ASSERT_EQ(0, drmModeSetCrtc(first->fd, first->crtc, 0, 0, 0, NULL, 0, NULL));
	EXPECT_EQ(0, screen_colour(first));
	EXPECT_TRUE(shows(second, VIEW(&fbs[1], .lut = lut)));
}

TEST_F(heads, unplugging_and_plugging_give_one_event_each)
{
	struct fb fb = solid_fb(&self->outputs[1], GREEN);

	output_show(&self->outputs[1], &fb);
	ASSERT_TRUE(qom_set("head1-connected", "false"));
	EXPECT_TRUE(head_1_had_events(self, 1));
	EXPECT_STREQ("", preferred(&self->outputs[1]));
	EXPECT_EQ(0, property_get(fb.fd, self->outputs[1].connector, "vrr_capable"));
	EXPECT_EQ(0, screen_colour(&self->outputs[1]));

	ASSERT_TRUE(qom_set("head1-connected", "true"));
	EXPECT_TRUE(head_1_had_events(self, 1));
	EXPECT_STRNE("", preferred(&self->outputs[1]));
	EXPECT_EQ(1, property_get(fb.fd, self->outputs[1].connector, "vrr_capable"));
	EXPECT_EQ(GREEN, screen_colour(&self->outputs[1]));
}

TEST_F(heads, a_new_size_gives_one_event_and_the_same_size_none)
{
	ASSERT_TRUE(qom_set("head1-mode", "\"3840x2160@144\""));
	EXPECT_TRUE(head_1_had_events(self, 1));
	EXPECT_STREQ("3840x2160@144", preferred(&self->outputs[1]));

	ASSERT_TRUE(qom_set("head1-mode", "\"3840x2160@144\""));
	EXPECT_TRUE(head_1_had_events(self, 0));
}

TEST_F(heads, a_bad_request_is_refused_and_changes_nothing)
{
	char *before = strdup(preferred(&self->outputs[1]));

	EXPECT_FALSE(qom_set("head1-mode", "\"9000x100\""));
	EXPECT_FALSE(qom_set("head1-mode", "\"800 by 600\""));
	EXPECT_FALSE(qom_set("head1-edid", "\"/no/such/file\""));
	EXPECT_FALSE(qom_set("refresh", "1000"));
	EXPECT_TRUE(head_1_had_events(self, 0));
	EXPECT_STREQ(before, preferred(&self->outputs[1]));
}

TEST_HARNESS_MAIN
