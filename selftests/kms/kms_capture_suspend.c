// SPDX-License-Identifier: GPL-2.0-or-later
/* The V4L2 driver's suspend and resume. kms_suspend.c says why only one kernel runs this. */

#include "lib/video-fixture.h"

TEST_F(input, the_stream_goes_on_after_a_suspend)
{
	start(&self->video, V4L2_MEMORY_MMAP);
	next(&self->video);
	suspend_devices();
	EXPECT_TRUE(streams_on(&self->video));
}

TEST_HARNESS_MAIN
