/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a desktop has put its outputs. One file asks a Wayland compositor, and one an X server. */

#ifndef LAYOUT_H
#define LAYOUT_H

#include <stdbool.h>

#define MAX_OUTPUTS	32
#define MAX_NAME_BYTES	32

/* An area of the desktop, in the desktop's own units. A scaled output has fewer of them. */
struct area {
	int x, y, width, height;
};

struct output {
	char name[MAX_NAME_BYTES];
	struct area area;
	/* To reach the monitor, the area is mirrored left to right, then turned anticlockwise. */
	bool mirrored;
	int quarter_turns;
};

struct layout {
	/* The area that the desktop stretches a tablet over */
	struct area whole;
	/* An output that is off, or a slot that is free, has no width. */
	struct output outputs[MAX_OUTPUTS];
};

struct layout_source {
	/* Connects to the desktop, and returns a descriptor that is readable when it has news. */
	int (*connect)(struct layout *layout);
	/* Reads the news. Returns false if the desktop has ended. */
	bool (*update)(struct layout *layout);
};

extern const struct layout_source wayland_source, x11_source;

#endif
