// SPDX-License-Identifier: GPL-2.0-or-later
/* Learns the layout from an X server, through the extension RandR. */

#include <X11/Xlib.h>
#include <X11/extensions/Xrandr.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "layout.h"

#define ROTATIONS	(RR_Rotate_0 | RR_Rotate_90 | RR_Rotate_180 | RR_Rotate_270)

static Display *display;

static void describe(struct output *output, const char *name, const XRRCrtcInfo *crtc)
{
	bool reflects_x = crtc->rotation & RR_Reflect_X, reflects_y = crtc->rotation & RR_Reflect_Y;

	snprintf(output->name, sizeof(output->name), "%s", name);
	output->area = (struct area){ crtc->x, crtc->y, crtc->width, crtc->height };
	/* To reflect top to bottom is to mirror left to right, and then make a half turn. */
	output->mirrored = reflects_x != reflects_y;
	output->quarter_turns = (ffs(crtc->rotation & ROTATIONS) - 1 + 2 * reflects_y) % 4;
}

static void read_layout(struct layout *layout)
{
	Window root = DefaultRootWindow(display);
	XRRScreenResources *screen = XRRGetScreenResourcesCurrent(display, root);
	XWindowAttributes whole;

	XGetWindowAttributes(display, root, &whole);
	*layout = (struct layout){ .whole = { 0, 0, whole.width, whole.height } };

	for (int i = 0; i < screen->noutput && i < MAX_OUTPUTS; i++) {
		XRROutputInfo *output = XRRGetOutputInfo(display, screen, screen->outputs[i]);
		XRRCrtcInfo *crtc = NULL;

		if (output && output->crtc)
			crtc = XRRGetCrtcInfo(display, screen, output->crtc);
		if (crtc)
			describe(&layout->outputs[i], output->name, crtc);
		XRRFreeCrtcInfo(crtc);
		XRRFreeOutputInfo(output);
	}

	XRRFreeScreenResources(screen);
}

/* Xlib itself ends the program when the server has gone. */
static bool update(struct layout *layout)
{
	XEvent event;

	do {
		while (XPending(display))
			XNextEvent(display, &event);
		read_layout(layout);
	} while (XPending(display));

	return true;
}

static int connect_to_server(struct layout *layout)
{
	display = XOpenDisplay(NULL);
	if (!display)
		errx(EXIT_FAILURE, "no desktop at WAYLAND_DISPLAY or DISPLAY");

	XRRSelectInput(display, DefaultRootWindow(display),
		       RRScreenChangeNotifyMask | RRCrtcChangeNotifyMask |
		       RROutputChangeNotifyMask);
	return ConnectionNumber(display);
}

const struct layout_source x11_source = { connect_to_server, update };
