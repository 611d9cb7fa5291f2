/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Fetching each new picture from the launcher, for the waits that need a file.
 *
 * A look is the fetching and comparing of one picture. It is given up soon after
 * the limit, except where may_finish_first_look() says otherwise.
 */

#ifndef TFBVC_WAIT_FETCH_H
#define TFBVC_WAIT_FETCH_H

#include "wait.h"

enum outcome { SAME, DIFFERS, UNFINISHED };

struct watch {
	struct wait *wait;
	/* The launcher's name for the last picture that was fetched, or NULL */
	char *digest;
	unsigned int width, height;
	/* The time by which this look must end, or 0 if it may take any time */
	double cutoff;
};

bool is_late(const struct watch *watch);
/* Waits for a frame. If its picture differs from the previous one, this saves it as @path. */
enum outcome fetch_new_picture(struct watch *watch, const char *path);

#endif
