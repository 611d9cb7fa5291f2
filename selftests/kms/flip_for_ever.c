// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * flip_for_ever BOARD: a client for the tests that work from the host.
 *
 * It flips between two pictures, each time in a new buffer, and prints a line
 * every FLIPS_PER_LINE flips. It exits only if an event does not come, or if an
 * event's frame number is not above the previous event's.
 */

#include <stdio.h>

#include "lib/kms.h"

#define FLIPS_PER_LINE 20

int main(int argc, char **argv)
{
	const struct board *board = board_named(argv[1]);
	struct output output = output_on(board, card_open(board), 0);
	uint32_t width = output.mode.hdisplay, height = output.mode.vdisplay;
	struct fb shown = fb_create(output.fd, width, height, DRM_FORMAT_XRGB8888);
	uint32_t last = 0, frame;

	output_show(&output, &shown);
	for (unsigned int i = 1;; i++) {
		struct fb next = fb_create(output.fd, width, height, DRM_FORMAT_XRGB8888);

		fb_fill_rect(&next, (struct drm_mode_rect){ 8, 8, 40, 24 }, i % 2 ? RED : BLUE);
		MUST(!output_flip(&output, &next));
		frame = output_wait_flip(&output).frame;
		MUST(frame > last);
		last = frame;
		fb_destroy(&shown);
		shown = next;

		if (i % FLIPS_PER_LINE == 0) {
			printf("%s flipped %u\n", board->name, i);
			fflush(stdout);
		}
	}
}
