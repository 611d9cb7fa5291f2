// SPDX-License-Identifier: GPL-2.0-or-later
/* Flips: when they complete, what their events say, and that none tears. */

#include <math.h>
#include <poll.h>
#include <signal.h>

#include "lib/fixture.h"

#define GRID_TOLERANCE_US	100
#define GRID_FLIPS		300
#define RATE_FLIPS		24
#define TEAR_SCREENSHOTS	200

static int compare_doubles(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static double median(double *values, unsigned int count)
{
	qsort(values, count, sizeof(*values), compare_doubles);
	return values[count / 2];
}

static void record_flips(const struct output *output, struct flip *flips, unsigned int count)
{
	struct fb fbs[] = { solid_fb(output, RED), solid_fb(output, BLUE) };

	output_show(output, &fbs[1]);
	for (unsigned int i = 0; i < count; i++) {
		MUST(!output_flip(output, &fbs[i % 2]));
		flips[i] = output_wait_flip(output);
		MUST(!i || flips[i].frame > flips[i - 1].frame);
	}
}

/*
 * Measures the frame period on the guest's clock. That clock's calibration puts
 * it a little off the host's, so the mode's own period would not do for a grid.
 */
static double measured_period_us(const struct flip *flips, unsigned int count)
{
	double periods[GRID_FLIPS / 2];
	unsigned int half = count / 2;

	for (unsigned int i = 0; i < half; i++)
		periods[i] = (flips[i + half].time_us - flips[i].time_us) /
			     (flips[i + half].frame - flips[i].frame);
	return median(periods, half);
}

TEST_F(head, frames_come_at_the_modes_rate)
{
	struct output *output = &self->output;
	struct flip flips[RATE_FLIPS];

	for (const unsigned int *hz = output->board->rates_hz; *hz; hz++) {
		double ratio;

		output->mode = small_mode_at(output->board, *hz);
		record_flips(output, flips, RATE_FLIPS);
		ratio = measured_period_us(flips, RATE_FLIPS) / mode_period_us(&output->mode);
		EXPECT_TRUE(fabs(ratio - 1) < 0.005) TH_LOG("%u Hz: period * %f", *hz, ratio);
	}
}

/* This includes interlaced modes, where DRM counts each field as a frame. */
TEST_F(head, the_small_listed_modes_run_at_their_rates)
{
	drmModeConnector *connector = drmModeGetConnector(self->output.fd, self->output.connector);
	struct output *output = &self->output;
	struct flip flips[RATE_FLIPS];
	unsigned int tested = 0;

	for (int i = 0; i < connector->count_modes; i++) {
		double ratio;

		output->mode = connector->modes[i];
		if (output->mode.hdisplay > 720 || !output->board->xrgb_as(&output->mode))
			continue;

		record_flips(output, flips, RATE_FLIPS);
		ratio = measured_period_us(flips, RATE_FLIPS) / mode_period_us(&output->mode);
		EXPECT_TRUE(fabs(ratio - 1) < 0.005) TH_LOG("%s: * %f", output->mode.name, ratio);
		tested++;
	}
	EXPECT_GT(tested, 0);
}

/* A busy host can make the client late for some frames, but not for all. */
TEST_F(head, a_flip_can_follow_in_the_very_next_frame)
{
	unsigned int consecutive = 0;
	struct flip flips[60];

	record_flips(&self->output, flips, ARRAY_SIZE(flips));
	for (int i = 2; i < ARRAY_SIZE(flips); i++)
		consecutive += flips[i].frame == flips[i - 2].frame + 2;
	EXPECT_GT(consecutive, 0);
}

TEST_F(head, timestamps_lie_on_the_frame_grid)
{
	double period_us, origin_us, offsets_us[GRID_FLIPS];
	struct flip flips[GRID_FLIPS];
	unsigned int off_grid = 0;

	record_flips(&self->output, flips, GRID_FLIPS);
	period_us = measured_period_us(flips, GRID_FLIPS);
	for (int i = 0; i < GRID_FLIPS; i++)
		offsets_us[i] = flips[i].time_us - period_us * (flips[i].frame - flips[0].frame);

	origin_us = median(offsets_us, GRID_FLIPS);
	for (int i = 0; i < GRID_FLIPS; i++)
		off_grid += fabs(offsets_us[i] - origin_us) > GRID_TOLERANCE_US;

	TH_LOG("%u of %u off the grid; extremes %+.1f and %+.1f us", off_grid, GRID_FLIPS,
	       offsets_us[0] - origin_us, offsets_us[GRID_FLIPS - 1] - origin_us);
	EXPECT_LE(off_grid, GRID_FLIPS / 100);
}

/*
 * If the client is slow, the first flip completes before the second is asked
 * for, and its event must then be waiting. Otherwise the second flip must get
 * EBUSY.
 */
TEST_F(head, a_second_flip_before_the_event_is_ebusy)
{
	struct fb other = solid_fb(&self->output, RED);
	struct output *output = &self->output;
	unsigned int busy = 0;

	for (int i = 0; i < 20; i++) {
		struct pollfd event = { output->fd, POLLIN };
		int ret;

		ASSERT_EQ(0, output_flip(output, &other));
		ret = output_flip(output, &self->fb);
		if (ret) {
			EXPECT_EQ(-EBUSY, ret);
			busy++;
			output_wait_flip(output);
		} else {
			EXPECT_EQ(1, poll(&event, 1, 0));
			output_wait_flip(output);
			output_wait_flip(output);
		}
	}
	EXPECT_GT(busy, 0);
}

TEST_F(head, the_event_frees_the_old_buffer)
{
	struct fb fbs[] = { solid_fb(&self->output, RED), solid_fb(&self->output, RED) };

	for (int i = 0; i < 6; i++) {
		uint32_t colour = i % 3 ? BLUE : RED;

		fb_fill(&fbs[i % 2], colour);
		ASSERT_EQ(0, output_flip(&self->output, &fbs[i % 2]));
		output_wait_flip(&self->output);
		fb_fill(&fbs[!(i % 2)], GREEN);
		EXPECT_EQ(colour, screen_colour(&self->output));
	}
}

/*
 * Paints each buffer's last row green as soon as the flip's event releases the
 * buffer. A screenshot with green in it means that the event came too soon.
 */
static _Noreturn void flip_for_ever(const struct output *output, struct fb *fbs)
{
	struct drm_mode_rect last_row = {
		0, output->mode.vdisplay - 1, output->mode.hdisplay, output->mode.vdisplay
	};

	for (unsigned int next = 0;; next = !next) {
		fb_fill_rect(&fbs[next], last_row, next ? BLUE : RED);
		MUST(!output_flip(output, &fbs[next]));
		output_wait_flip(output);
		fb_fill_rect(&fbs[!next], last_row, GREEN);
		usleep(random() % 20000);
	}
}

TEST_F(head, no_screenshot_tears_while_red_and_blue_flip)
{
	struct fb fbs[] = { solid_fb(&self->output, RED), solid_fb(&self->output, BLUE) };
	unsigned int red = 0, blue = 0;
	pid_t flipper;

	output_show(&self->output, &fbs[1]);
	flipper = fork();
	if (!flipper)
		flip_for_ever(&self->output, fbs);

	for (int i = 0; i < TEAR_SCREENSHOTS; i++) {
		int32_t colour = screen_colour(&self->output);

		red += colour == RED;
		blue += colour == BLUE;
	}
	EXPECT_EQ(0, waitpid(flipper, NULL, WNOHANG));
	kill(flipper, SIGKILL);
	waitpid(flipper, NULL, 0);

	EXPECT_EQ(TEAR_SCREENSHOTS, red + blue);
	EXPECT_GT(red, 0);
	EXPECT_GT(blue, 0);
}

static unsigned long interrupts_so_far(void)
{
	unsigned long total = 0, count;
	char *line, *at, *end;

	MUST(RUN(&line, "grep", "tfbvc", "/proc/interrupts") == 0);
	for (at = strchr(line, ':') + 1; count = strtoul(at, &end, 10), end != at; at = end)
		total += count;
	free(line);
	return total;
}

TEST_F(head, flips_interrupt_and_an_idle_head_does_not)
{
	unsigned long before = interrupts_so_far();
	struct flip flips[20];
	uint32_t frame;

	record_flips(&self->output, flips, ARRAY_SIZE(flips));
	EXPECT_GE(interrupts_so_far() - before, ARRAY_SIZE(flips));

	/* One more interrupt may come, in which DRM finds that nobody waits. */
	frame = output_wait_frames(&self->output, 0);
	before = interrupts_so_far();
	usleep(20 * mode_period_us(&self->output.mode));
	EXPECT_LE(interrupts_so_far() - before, 1);
	EXPECT_GE(output_wait_frames(&self->output, 0), frame + 19);
}

TEST_F(head, the_frame_count_never_goes_back_over_a_modeset)
{
	uint32_t frame = output_wait_frames(&self->output, 3), after;

	self->output.mode = small_mode_at(self->output.board, 50);
	output_show(&self->output, &self->fb);
	after = output_wait_frames(&self->output, 0);
	EXPECT_GT(after, frame);
	EXPECT_LT(after, frame + 60 * SLOW_TEST_SECONDS);
}

/*
 * DRM reads the beam's position to work out the second commit's deadline. If
 * that gives a kernel warning, the launcher fails the run.
 */
TEST_F(head, a_commit_can_queue_behind_a_modeset)
{
	struct output *output = &self->output;
	drmModeModeInfo first = output->mode;

	for (int i = 0; i < 30; i++) {
		drmModeAtomicReq *modeset, *flip;

		output->mode = i % 2 ? first : small_mode_at(output->board, 50);
		modeset = output_request(output, &self->fb, 0, 0);
		flip = output_request(output, &self->fb, 0, 0);
		ASSERT_EQ(0, commit(output->fd, modeset,
				    DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_ATOMIC_NONBLOCK));
		usleep(20 * i);
		ASSERT_EQ(0, commit(output->fd, flip, 0));
	}
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
