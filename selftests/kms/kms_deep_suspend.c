// SPDX-License-Identifier: GPL-2.0-or-later
/* The deep path across the driver's suspend. kms_suspend.c says which kernel can run this. */

#include "lib/deep-fixture.h"

TEST_F(deep, the_colours_survive_the_drivers_suspend)
{
	struct image image = image_create(self->output.fd, 40, 30, DRM_FORMAT_YUV420, 2);

	with_overlay(self, DEEP_LAYER(&image, 9, 9, .rotation = DRM_MODE_ROTATE_270));
	self->scene.degamma = random_operation(TABLE, 1024, 3);
	self->scene.ctm = random_operation(MATRIX, 0, 4);
	self->scene.gamma = random_operation(TABLE, LUT_SIZE, 5);
	ASSERT_TRUE(deep_scene_is_shown(&self->scene, 16));

	suspend_devices();
	EXPECT_TRUE(is_still_shown(&self->scene, 16));
}

TEST_HARNESS_MAIN
