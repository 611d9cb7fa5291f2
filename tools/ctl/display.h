/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Shows test cards on one head of any KMS driver. It uses the legacy KMS calls
 * rather than the atomic API, because every driver has them.
 */

#ifndef CTL_DISPLAY_H
#define CTL_DISPLAY_H

#include "card.h"
#include "format.h"
#include "mode.h"
#include "testcard.h"

#define DISPLAY_HELP CARD_HELP \
	"  --head N         the card's Nth connector, from 0, or its name (Virtual-1)\n" \
	"  --format FOURCC  XR24 (the default), RG16, XR15, RGB8, C8, C4, C2 or C1\n"

struct display {
	int fd, minor;
	drmModeConnector *connector;
	unsigned int head, pipe;
	uint32_t crtc;
	const struct format *format;
	struct named_mode shown;
};

/* @card and @head are the values of --card and --head, or NULL. */
struct display display_open(const char *card, const char *head, const struct format *format);
/*
 * Draws the test card in a new framebuffer, and returns the framebuffer's id.
 */
uint32_t display_draw(const struct display *display, const drmModeModeInfo *mode,
		      const struct testcard *card);
/*
 * Sets the mode, or the preferred mode if @request is NULL, and shows the test
 * card. Returns the framebuffer's id once the picture is on the screen.
 */
uint32_t display_show(struct display *display, const struct mode_request *request,
		      const struct testcard *card);
void display_report(const struct display *display);
void display_close(struct display *display);

#endif
