// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * x11_rectangles SECONDS
 *
 * Fills 257 small rectangles, each in a request of its own, and waits until the X
 * server has drawn them. After one such batch as a warm-up, it repeats the batch for
 * SECONDS, and prints the mean time in the words of x11perf.
 */

#include <stdio.h>
#include <stdlib.h>

#include <X11/Xlib.h>

#include "../kms/lib/kms.h"

/* DIRTYFB takes at most 256 clips. Given more, Xorg makes one call for each clip. */
#define RECTANGLES	(DRM_MODE_FB_DIRTY_MAX_CLIPS + 1)
#define COLUMNS		20
#define SIDE		10
/* Xorg would join rectangles that touch into one clip. */
#define SPACING		(2 * SIDE)

static void draw_batch(Display *display, unsigned long colour)
{
	GC gc = DefaultGC(display, DefaultScreen(display));

	XSetForeground(display, gc, colour);
	for (int i = 0; i < RECTANGLES; i++) {
		XRectangle rectangle = { i % COLUMNS * SPACING, i / COLUMNS * SPACING, SIDE, SIDE };

		/* XFillRectangle() would add the rectangle to the previous request. */
		XFillRectangles(display, DefaultRootWindow(display), gc, &rectangle, 1);
	}
	XSync(display, False);
}

int main(int argc, char **argv)
{
	Display *display = XOpenDisplay(NULL);
	double start_us, elapsed_us;
	unsigned int batches = 0;

	MUST(argc == 2 && display);
	draw_batch(display, WHITE);

	start_us = now_us();
	do {
		draw_batch(display, ++batches % 2 ? RED : BLUE);
		elapsed_us = now_us() - start_us;
	} while (elapsed_us < atoi(argv[1]) * 1e6);

	printf("%u reps @ %.4f msec (%.4f/sec): %d rectangles\n", batches,
	       elapsed_us / 1e3 / batches, batches * 1e6 / elapsed_us, RECTANGLES);
	return 0;
}
