// SPDX-License-Identifier: GPL-2.0-or-later

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "wait-fetch.h"

/* A look may end this long after the limit. */
#define GRACE_SECONDS	0.5
/* Even a busy guest under TCG compares this many pixels in a second or two. */
#define ORDINARY_PIXELS	(1920 * 1200)

bool is_late(const struct watch *watch)
{
	return watch->cutoff && now_seconds() > watch->cutoff;
}

/*
 * A condition that already holds should be found however slow the guest is. But
 * a large picture would overrun a short limit by many seconds. A limit of 0
 * asks for one look, and so for all of it.
 */
static bool may_finish_first_look(const struct watch *watch)
{
	return !watch->wait->timeout_seconds || watch->width * watch->height <= ORDINARY_PIXELS;
}

/* Returns false if time runs out, or if other waits have made the launcher drop the picture. */
static bool fetch_parts(const struct watch *watch, const char *path, size_t length)
{
	FILE *file = fopen(path, "w");
	struct reply part = { .length = 1 };
	size_t done;

	if (!file)
		err(trouble_status, "%s", path);

	for (done = 0; done < length && part.length && !is_late(watch); done += part.length) {
		part = ask("part %s %zu", watch->digest, done);
		if (fwrite(part.data, 1, part.length, file) != part.length)
			err(trouble_status, "%s", path);
		free(part.data);
	}

	if (fclose(file))
		err(trouble_status, "%s", path);
	return done == length;
}

enum outcome fetch_new_picture(struct watch *watch, const char *path)
{
	struct wait *wait = watch->wait;
	struct reply reply = ask("next %u %s", wait->head, watch->digest ?: "none");
	size_t length;

	if (!reply.length) {
		free(reply.data);
		return SAME;
	}

	free(watch->digest);
	if (sscanf(reply.data, "%ms %u %u %zu", &watch->digest, &watch->width, &watch->height,
		   &length) != 4)
		errx(trouble_status, "the launcher sent no picture");
	free(reply.data);

	if (wait->saw_nothing && may_finish_first_look(watch))
		watch->cutoff = 0;
	else
		watch->cutoff = wait->deadline + GRACE_SECONDS;
	if (fetch_parts(watch, path, length))
		return DIFFERS;

	free(watch->digest);
	watch->digest = NULL;
	return UNFINISHED;
}
