// SPDX-License-Identifier: GPL-2.0-or-later
/* The V4L2 driver, on a card that fails. */

#include "lib/video-fixture.h"

TEST_F(input, a_transfer_that_faults_marks_its_frame)
{
	struct video *video = &self->video;
	bool damaged = false;

	start(video, V4L2_MEMORY_MMAP);
	next(video);
	set_fault("unmapped-pages");
	for (int i = 0; i < 2 * BUFFERS; i++)
		damaged = next(video).damaged;
	set_fault("none");
	EXPECT_TRUE(damaged);

	for (int i = 0; i < 2 * BUFFERS; i++)
		damaged = next(video).damaged;
	EXPECT_FALSE(damaged);
}

TEST_HARNESS_MAIN
