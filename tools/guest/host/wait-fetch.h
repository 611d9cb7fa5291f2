/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Fetching each new picture from the launcher, for the waits that need a file.
 *
 * A look is the fetching and comparing of one picture. It is given up soon after
 * the limit, unless it is the first look and the picture is small or the limit is 0.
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
/*
 * Waits for a frame. If its picture DIFFERS from the previous one, this saves it as @path. The
 * outcome is UNFINISHED if time runs out, or if the launcher drops the picture meanwhile.
 */
enum outcome fetch_new_picture(struct watch *watch, const char *path);

#endif
