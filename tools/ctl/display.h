/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One head of any KMS driver. The legacy calls are the ones that all drivers have. */

#ifndef CTL_DISPLAY_H
#define CTL_DISPLAY_H

#include "card.h"
#include "format.h"
#include "mode.h"
#include "testcard.h"

#define DISPLAY_HELP CARD_HELP \
	"  --head N         the card's Nth connector, from 0, or its name (Virtual-1)\n" \
	"  --format FOURCC  XR24 (the default), RG16, XR15, C8, C4, C2 or C1\n"

struct display {
	int fd, minor;
	drmModeConnector *connector;
	unsigned int head, pipe;
	uint32_t crtc;
	const struct format *format;
	struct named_mode shown;
};

/* @card and @head are the options' values, or NULL. */
struct display display_open(const char *card, const char *head, const struct format *format);
/* Returns a framebuffer's id. */
uint32_t display_draw(const struct display *display, const drmModeModeInfo *mode,
		      const struct testcard *card);
/* With no @request, in the preferred mode. Returns the framebuffer once it is on the screen. */
uint32_t display_show(struct display *display, const struct mode_request *request,
		      const struct testcard *card);
void display_report(const struct display *display);
void display_close(struct display *display);

#endif
