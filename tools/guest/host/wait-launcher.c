// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The waits that need no file. The launcher compares their pictures, which an
 * emulated CPU would take seconds to fetch.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "wait.h"

/* Returns the options as words of a request, or NULL if one is for tfbvc-ctl alone. */
static char *request_words(const struct wait *wait)
{
	char *words = NULL;

	set_text(&words, "%s", "");
	for (int i = 0; i < wait->option_words; i += 2) {
		const char *name = wait->options[i], *value = wait->options[i + 1];

		if (!strcmp(name, "--mask") || value[strspn(value, "0123456789xX+,")]) {
			free(words);
			return NULL;
		}
		set_text(&words, "%s %s=%s", words, name, value);
	}

	return words;
}

/* The report has the words that tfbvc-ctl compare would print. */
static void note_difference(struct wait *wait, const char *answer)
{
	unsigned int differing, compared, largest, seen;
	char bounds[32], place[16];

	if (sscanf(answer, "%u %u %31s %u %x %15s", &differing, &compared, bounds, &largest, &seen,
		   place) != 6)
		errx(trouble_status, "the launcher sent no comparison");

	set_text(&wait->report,
		 "differing_pixels = %u\ncompared_pixels = %u\nbounds = %s\nlargest_difference = %u\n",
		 differing, compared, bounds, largest);
	set_text(&wait->wrong_pixel, "%06x at %s", seen, place);
}

static enum verdict await_colour(struct wait *wait, const char *options)
{
	enum verdict verdict = TIMED_OUT;

	do {
		double started = now_seconds();
		struct reply reply = ask("colour %u %06x%s", wait->head, wait->colour, options);

		if (!reply.length)
			verdict = DECLINED;
		else if (!strcmp(reply.data, "0"))
			verdict = HOLDS;
		else
			note_difference(wait, reply.data);
		free(reply.data);
		pace(started);
	} while (verdict == TIMED_OUT && now_seconds() < wait->deadline);

	return verdict;
}

/* The launcher gives a picture the name of the earlier picture if the two match. */
static enum verdict await_likeness(struct wait *wait, const char *options)
{
	double started = now_seconds();
	struct reply earlier = ask("like %u none%s", wait->head, options);
	enum verdict verdict = earlier.length ? TIMED_OUT : DECLINED;
	unsigned int same_frames = 1;

	while (verdict == TIMED_OUT) {
		struct reply name;

		pace(started);
		started = now_seconds();
		name = ask("like %u %s%s", wait->head, earlier.data, options);
		same_frames = strcmp(name.data, earlier.data) ? 1 : same_frames + 1;
		free(earlier.data);
		earlier = name;

		if (!name.length)
			verdict = DECLINED;
		else if (wait->condition == CHANGE ? same_frames == 1 : same_frames >= wait->frames)
			verdict = HOLDS;
		else if (now_seconds() >= wait->deadline)
			break;
	}

	free(earlier.data);
	return verdict;
}

enum verdict await_in_launcher(struct wait *wait)
{
	char *options = wait->file || wait->diff_path ? NULL : request_words(wait);
	enum verdict verdict = DECLINED;

	if (options && wait->condition == COLOUR)
		verdict = await_colour(wait, options);
	else if (options)
		verdict = await_likeness(wait, options);

	free(options);
	return verdict;
}
