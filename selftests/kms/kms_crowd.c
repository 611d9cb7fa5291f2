// SPDX-License-Identifier: GPL-2.0-or-later
/* Four CPUs commit on two heads at once. */

#include <sched.h>

#include "lib/fixture.h"

#define CPUS	4
#define COMMITS	100

/*
 * Makes random flips, cursor moves and modesets. EBUSY is not a failure: it
 * means that another process's commit on that head came first.
 */
static _Noreturn void commit_at_random(const struct output *outputs, const struct fb *fbs, int cpu)
{
	uint32_t seed = 1 + cpu;
	cpu_set_t only;

	CPU_ZERO(&only);
	CPU_SET(cpu, &only);
	MUST(!sched_setaffinity(0, sizeof(only), &only));

	for (int i = 0; i < COMMITS; i++) {
		const struct output *output = &outputs[next_random(&seed) % 2];
		const struct fb *fb = &fbs[next_random(&seed) % 2];
		unsigned int kind = next_random(&seed) % 16;
		uint32_t flags = DRM_MODE_ATOMIC_ALLOW_MODESET;
		int ret;

		if (kind == 0)
			ret = drmModeSetCrtc(output->fd, output->crtc, 0, 0, 0, NULL, 0, NULL);
		else if (kind < 6)
			ret = drmModeMoveCursor(output->fd, output->crtc, i, i);
		else
			ret = commit(output->fd, output_request(output, fb, 0, 0),
				     flags | (kind % 2 ? DRM_MODE_ATOMIC_NONBLOCK : 0));
		MUST(!ret || ret == -EBUSY);
	}

	_exit(0);
}

TEST_F(head, both_heads_end_exact)
{
	struct output outputs[] = { self->output, output_on(self->output.board, self->fb.fd, 1) };
	struct fb fbs[] = { self->fb, screen_fb(&self->output, DRM_FORMAT_XRGB8888, 2) };
	struct fb cursor = fb_create(self->fb.fd, 64, 64, DRM_FORMAT_ARGB8888);
	int status;

	for (int i = 0; i < 2; i++) {
		output_show(&outputs[i], &fbs[i]);
		ASSERT_EQ(0, drmModeSetCursor(cursor.fd, outputs[i].crtc, cursor.handle, 64, 64));
	}

	for (int cpu = 0; cpu < CPUS; cpu++)
		if (!fork())
			commit_at_random(outputs, fbs, cpu);
	while (wait(&status) > 0)
		EXPECT_EQ(0, status);

	for (int i = 0; i < 2; i++) {
		output_show(&outputs[i], &fbs[i]);
		EXPECT_TRUE(shows(&outputs[i], VIEW(&fbs[i])));
	}
}

TEST_HARNESS_MAIN
