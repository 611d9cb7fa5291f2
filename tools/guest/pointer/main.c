// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-pointer makes each head's tablet point at that head.
 *
 * Most desktops stretch every tablet over all of their outputs. This program takes the
 * tablets for itself, and repeats their events on one tablet of its own. It moves each
 * position to where the head lies in the desktop, and follows the desktop's changes.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/uinput.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "place.h"

/* The guest's udev rules link each tablet here, under the name of its head's connector. */
#define TABLETS		"/dev/input/by-connector/*"
/* Our own tablet has enough steps to tell the pixels of many large heads apart. */
#define STEPS		0x100000
#define STATUS_USAGE	2

struct tablet {
	const char *connector;
	int fd;
	struct input_absinfo x, y;
	bool has_moved;
};

static struct layout layout;
static struct tablet tablets[MAX_OUTPUTS];
static int uinput;

static void open_tablet(struct tablet *tablet, const char *path)
{
	tablet->connector = strrchr(path, '/') + 1;
	tablet->fd = open(path, O_RDONLY | O_NONBLOCK);
	if (tablet->fd < 0 || ioctl(tablet->fd, EVIOCGABS(ABS_X), &tablet->x) ||
	    ioctl(tablet->fd, EVIOCGABS(ABS_Y), &tablet->y) || ioctl(tablet->fd, EVIOCGRAB, 1))
		err(EXIT_FAILURE, "%s", path);
}

static int open_tablets(void)
{
	static glob_t found;
	int count;

	glob(TABLETS, 0, NULL, &found);
	count = MIN(found.gl_pathc, MAX_OUTPUTS);
	for (int i = 0; i < count; i++)
		open_tablet(&tablets[i], found.gl_pathv[i]);

	return count;
}

static void set_up(unsigned long request, unsigned long argument)
{
	if (ioctl(uinput, request, argument))
		err(EXIT_FAILURE, "setting up /dev/uinput");
}

static void create_own_tablet(void)
{
	struct uinput_setup device = { .id.bustype = BUS_VIRTUAL, .name = "tfbvc-pointer" };

	uinput = open("/dev/uinput", O_WRONLY);
	if (uinput < 0)
		err(EXIT_FAILURE, "/dev/uinput");

	set_up(UI_SET_EVBIT, EV_KEY);
	for (int button = BTN_LEFT; button <= BTN_EXTRA; button++)
		set_up(UI_SET_KEYBIT, button);

	set_up(UI_SET_EVBIT, EV_REL);
	set_up(UI_SET_RELBIT, REL_WHEEL);

	set_up(UI_SET_EVBIT, EV_ABS);
	for (int code = ABS_X; code <= ABS_Y; code++) {
		struct uinput_abs_setup axis = { .code = code, .absinfo.maximum = STEPS - 1 };

		set_up(UI_ABS_SETUP, (unsigned long)&axis);
	}

	set_up(UI_DEV_SETUP, (unsigned long)&device);
	set_up(UI_DEV_CREATE, 0);
}

static void emit(int type, int code, int value)
{
	struct input_event event = { .type = type, .code = code, .value = value };

	if (write(uinput, &event, sizeof(event)) != sizeof(event))
		err(EXIT_FAILURE, "/dev/uinput");
}

static double fraction(const struct input_absinfo *axis)
{
	return (double)(axis->value - axis->minimum) / (axis->maximum - axis->minimum + 1);
}

static void emit_axis(int code, double fraction)
{
	static int last[ABS_Y + 1];
	int value = MAX(0, MIN(fraction * STEPS, STEPS - 1));

	/* The kernel would drop a repeated value, though the desktop may have moved the pointer. */
	last[code] = value == last[code] ? value ^ 1 : value;
	emit(EV_ABS, code, last[code]);
}

static void emit_position(struct tablet *tablet)
{
	struct place place = { fraction(&tablet->x), fraction(&tablet->y) };

	if (tablet->has_moved && place_on_desktop(&layout, tablet->connector, &place)) {
		emit_axis(ABS_X, place.x);
		emit_axis(ABS_Y, place.y);
	}
	tablet->has_moved = false;
}

/* Returns false if the tablet has been unplugged. */
static bool pass_on(struct tablet *tablet)
{
	struct input_event event;

	while (read(tablet->fd, &event, sizeof(event)) == sizeof(event)) {
		if (event.type == EV_ABS) {
			(event.code == ABS_X ? &tablet->x : &tablet->y)->value = event.value;
			tablet->has_moved = true;
		} else {
			emit_position(tablet);
			emit(event.type, event.code, event.value);
		}
	}

	return errno == EAGAIN;
}

int main(int argc, char **argv)
{
	const struct layout_source *source = getenv("WAYLAND_DISPLAY") ? &wayland_source :
									 &x11_source;
	struct pollfd polled[1 + MAX_OUTPUTS], *desktop = polled, *inputs = polled + 1;
	int count;

	if (argc > 1)
		errx(STATUS_USAGE, "there are no arguments; set WAYLAND_DISPLAY or DISPLAY");

	*desktop = (struct pollfd){ .fd = source->connect(&layout), .events = POLLIN };
	if (!source->update(&layout))
		errx(EXIT_FAILURE, "the desktop hung up");

	count = open_tablets();
	for (int i = 0; i < count; i++)
		inputs[i] = (struct pollfd){ .fd = tablets[i].fd, .events = POLLIN };
	create_own_tablet();

	/* The caller can go on now. Its errors still have a place to go. */
	if (daemon(0, 1))
		err(EXIT_FAILURE, "going into the background");

	while (poll(polled, 1 + count, -1) > 0) {
		/* The layout comes first, since a position may be meant for the new layout. */
		if (desktop->revents && !source->update(&layout))
			return EXIT_SUCCESS;

		for (int i = 0; i < count; i++)
			if (inputs[i].revents && !pass_on(&tablets[i]))
				inputs[i].fd = -1;
	}

	err(EXIT_FAILURE, "poll");
}
