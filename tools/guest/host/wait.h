/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the parts of tfbvc-host wait share. */

#ifndef TFBVC_WAIT_H
#define TFBVC_WAIT_H

#include <stdbool.h>

#include "host.h"

enum condition { MATCH, FIND, COLOUR, CHANGE, STABLE };

enum verdict { HOLDS, TIMED_OUT, DECLINED };

struct wait {
	enum condition condition;
	/* The picture that the condition names, or NULL */
	const char *file;
	unsigned int frames, colour;

	unsigned int head, timeout_seconds;
	/* The files of --save and of --diff. The second may be NULL. */
	const char *save_path, *diff_path;
	/* The other options of tfbvc-ctl compare. Each is two words: its name and its value. */
	const char **options;
	int option_words;

	/* The time of the limit, on the clock of now_seconds() */
	double deadline;
	/* What the last comparison printed, and the first wrong pixel of COLOUR. NULL if none. */
	char *report, *wrong_pixel;
	/* No picture has been fetched and tested for the condition yet. */
	bool saw_nothing;
};

double now_seconds(void);
/* Call this after a look that began at @started. */
void pace(double started);
/* Frees *@text, and puts a new string in its place. */
void set_text(char **text, const char *format, ...) __attribute__((format(printf, 2, 3)));

enum verdict await_in_launcher(struct wait *wait);
enum verdict await_with_ctl(struct wait *wait);

#endif
