// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-ctl flip: how fast and how evenly a head flips. */

#include <math.h>
#include <poll.h>
#include <unistd.h>

#include <xf86drm.h>

#include "cli.h"
#include "display.h"
#include "report.h"
#include "stop.h"

#define DEFAULT_FLIPS		120
#define EVENT_TIMEOUT_MS	10000
#define MARK_DOTS		16

struct flip {
	uint32_t sequence;
	/* The event's timestamp, and the time when this program read it. */
	double time_us, arrival_us;
};

/* A running mean and variance, by Welford's method. */
struct spread {
	double count, mean, squares, lowest, highest;
};

struct tally {
	uint32_t flips;
	uint64_t frames, missed;
	struct flip first, last;
	struct spread interval_us, frame_us, delay_us;
};

static void spread_add(struct spread *spread, double value)
{
	double deviation = value - spread->mean;

	spread->lowest = spread->count ? fmin(spread->lowest, value) : value;
	spread->highest = spread->count ? fmax(spread->highest, value) : value;
	spread->mean += deviation / ++spread->count;
	spread->squares += deviation * (value - spread->mean);
}

static double spread_deviation(const struct spread *spread)
{
	return sqrt(spread->squares / spread->count);
}

static void tally_add(struct tally *tally, struct flip flip)
{
	uint32_t frames = flip.sequence - tally->last.sequence;
	double interval_us = flip.time_us - tally->last.time_us;

	if (tally->flips++) {
		tally->frames += frames;
		tally->missed += frames ? frames - 1 : 0;
		spread_add(&tally->interval_us, interval_us);
		/*
		 * Divide by the frames, so that a missed frame is not also
		 * jitter.
		 */
		spread_add(&tally->frame_us, interval_us / (frames ?: 1));
	} else {
		tally->first = flip;
	}
	spread_add(&tally->delay_us, flip.arrival_us - flip.time_us);
	tally->last = flip;
}

static struct flip flip_to(const struct display *display, uint32_t framebuffer, bool async)
{
	uint32_t flags = DRM_MODE_PAGE_FLIP_EVENT | (async ? DRM_MODE_PAGE_FLIP_ASYNC : 0);
	struct pollfd readable = { .fd = display->fd, .events = POLLIN };
	struct drm_event_vblank event;

	if (drmModePageFlip(display->fd, display->crtc, framebuffer, flags, NULL))
		quit(STATUS_NO, "card %d refuses to flip: %m", display->minor);
	if (!poll(&readable, 1, EVENT_TIMEOUT_MS))
		die("card %d sent no event in %d ms", display->minor, EVENT_TIMEOUT_MS);
	if (read(display->fd, &event, sizeof(event)) != sizeof(event))
		die("reading card %d's event: %m", display->minor);

	return (struct flip){
		event.sequence, event.tv_sec * 1e6 + event.tv_usec, now_seconds() * 1e6
	};
}

static void report_tally(const struct tally *tally)
{
	double seconds = (tally->last.time_us - tally->first.time_us) / 1e6;

	report_whole("flips", tally->flips);
	report_real("seconds", seconds, 6);
	report_real("rate_hz", seconds > 0 ? (tally->flips - 1) / seconds : 0, 3);
	if (tally->frames) {
		report_real("vblank_hz", seconds > 0 ? tally->frames / seconds : 0, 3);
		report_whole("missed_frames", tally->missed);
	} else {
		report_text("vblank_hz", NULL);
		report_text("missed_frames", NULL);
		report_note("This driver does not count frames.");
	}
	report_real("interval_min_us", tally->interval_us.lowest, 1);
	report_real("interval_mean_us", tally->interval_us.mean, 1);
	report_real("interval_max_us", tally->interval_us.highest, 1);
	report_real("jitter_us", spread_deviation(&tally->frame_us), 1);
	report_real("arrival_jitter_us", spread_deviation(&tally->delay_us), 1);
}

/* The two pictures differ only in a corner, so that the screen does not flash. */
static uint32_t marked_bars(struct spot spot)
{
	return spot.x < MARK_DOTS && spot.y < MARK_DOTS ? 0 : testcard_colour(testcards, spot);
}

/* With --mirror or --async the second picture is mirrored, so that a tear stands out. */
static uint32_t mirrored_bars(struct spot spot)
{
	spot.x = spot.width - 1 - spot.x;
	return testcard_colour(testcards, spot);
}

static int run_flip(char **argv)
{
	const char *card = NULL, *head = NULL, *format = "XR24";
	const char *count = NULL, *seconds = NULL, *work = "0";
	bool json = false, async = false, mirror = false;
	const struct cli_option options[] = {
		{ "card", .value = &card },
		{ "head", .value = &head },
		{ "format", .value = &format },
		{ "count", .value = &count },
		{ "seconds", .value = &seconds },
		{ "work-ms", .value = &work },
		{ "mirror", .flag = &mirror },
		{ "async", .flag = &async },
		{ "json", .flag = &json },
		{ }
	};
	char **operands = cli_parse(&flip_command, argv, options, NULL);
	uint32_t flips = count ? cli_whole("--count", count, 2, UINT32_MAX) :
			 seconds ? UINT32_MAX : DEFAULT_FLIPS;
	double duration = seconds ? cli_seconds("--seconds", seconds) : INFINITY, deadline;
	uint32_t work_ms = cli_whole("--work-ms", work, 0, EVENT_TIMEOUT_MS), framebuffers[2];
	const struct testcard marked = {
		.colour_at = mirror || async ? mirrored_bars : marked_bars,
	};
	struct mode_request request;
	struct tally tally = { };
	struct display display;

	if (*operands)
		request = mode_from_operands(operands);

	display = display_open(card, head, format_named(format));
	framebuffers[1] = display_show(&display, *operands ? &request : NULL, testcards);
	framebuffers[0] = display_draw(&display, &display.shown.mode, &marked);

	stop_on_signals();
	deadline = now_seconds() + duration;
	/* It takes two flips to measure anything. */
	while (tally.flips < 2 ||
	       (tally.flips < flips && now_seconds() < deadline && !stop_requested())) {
		if (work_ms)
			stop_wait(work_ms / 1000.0, false);
		tally_add(&tally, flip_to(&display, framebuffers[tally.flips % 2], async));
	}

	report_begin(json);
	display_report(&display);
	report_real("mode_hz", mode_refresh_hz(&display.shown.mode), 3);
	report_tally(&tally);
	report_end();
	display_close(&display);

	return STATUS_YES;
}

const struct command flip_command = {
	.name = "flip",
	.summary = "measure the rate, jitter and missed frames of page flips",
	.help = "usage: tfbvc-ctl flip [OPTION...] [MODE]\n\n"
		"Flips between two buffers, each as soon as the last is done. MODE is as for\n"
		"timing; the default is the preferred one. Ctrl-C ends early, with the report.\n\n"
		DISPLAY_HELP
		"  --count N        end after N flips; 120 by default\n"
		"  --seconds N      end after this long\n"
		"  --work-ms N      wait before each flip, as a client that draws would\n"
		"  --mirror         mirror every other picture, to show any tear; it flashes\n"
		"  --async          do not wait for blanking, and show the tears; it flashes\n"
		"  --json           print JSON\n",
	.run = run_flip,
};
