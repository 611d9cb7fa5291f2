// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a picture from a file. The decoders are apart, so that the fuzzers can link them alone. */

#include <stdlib.h>

#include "cli.h"
#include "image.h"

#define MAX_FILE_BYTES	INT32_MAX

struct image image_load(const char *path)
{
	struct image_error error;
	struct image image;
	size_t length;
	char *bytes = read_file(path, MAX_FILE_BYTES, &length);

	if (!image_decode((const uint8_t *)bytes, length, &image, &error))
		die("%s: %s", path, error.text);

	free(bytes);
	return image;
}
