// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The driver's suspend and resume.
 *
 * Only the long-term kernel runs this test. After a resume, Linux 7.3's virtio
 * console does not reconnect its ports, whatever the display device, and that
 * cuts the guest off from the launcher.
 */

#include "lib/fixture.h"

/* Resuming resets the card, as losing power would. */
TEST_F(head, the_picture_survives_the_drivers_suspend)
{
	uint32_t frame = output_wait_frames(&self->output, 1);

	suspend_devices();

	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
	EXPECT_GT(output_wait_frames(&self->output, 1), frame);
}

TEST_HARNESS_MAIN
