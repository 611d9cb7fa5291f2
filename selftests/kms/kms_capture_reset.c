// SPDX-License-Identifier: GPL-2.0-or-later
/* The PCI core resets the card under a stream. kms_reset.c describes the guest for that. */

#include "lib/video-fixture.h"

TEST_F(input, the_stream_goes_on_after_a_reset)
{
	char path[128];

	start(&self->video, V4L2_MEMORY_MMAP);
	next(&self->video);
	snprintf(path, sizeof(path), DRIVER "/%s/reset", bound_address());
	write_file(path, "1");
	EXPECT_TRUE(streams_on(&self->video));
}

TEST_HARNESS_MAIN
