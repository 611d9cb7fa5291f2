// SPDX-License-Identifier: GPL-2.0-or-later
/* All that reads a user's text or file. The first byte picks which. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../../tools/ctl/dump.h"
#include "../../tools/ctl/image.h"
#include "../../tools/ctl/mode.h"
#include "edid-facts.h"
#include "edid-text.h"
#include "target.h"

static void read_mode(const uint8_t *bytes, size_t length)
{
	struct mode_request request;
	struct mode_error error = { };
	drmModeModeInfo mode;

	if (!mode_parse((const char *)bytes, length, &request, &error)) {
		assert(error.text[0]);
	} else if (!request.has_timing) {
		mode_cvt(&request, request.refresh_hz ?: 60, false, &mode);
		mode_cvt(&request, request.refresh_hz ?: 60, true, &mode);
	}
}

static void read_image(const uint8_t *bytes, size_t length)
{
	struct image_error error = { };
	struct image image;

	if (image_decode(bytes, length, &image, &error))
		free(image.pixels);
	else
		assert(error.text[0]);
}

static void read_dump(const uint8_t *bytes, size_t length)
{
	char *text = strndup((const char *)bytes, length);
	static struct dump dump;
	unsigned int line;

	dump_parse(text, &dump, &line);
	free(text);
}

static void read_edid(const uint8_t *bytes, size_t length)
{
	g_autofree char *why = NULL;
	g_autoptr(GByteArray) edid = edid_in_file(bytes, length, &why);

	assert(!edid != !why);
	if (edid) {
		assert(edid->len && !(edid->len % EDID_BLOCK_BYTES));
		edid_facts(edid->data, edid->len);
		edid_damage(edid->data, edid->len);
	}
	/* The EDID in a saved state need have neither a header nor whole blocks. */
	edid_facts(bytes, length);
	edid_damage(bytes, length);
}

void fuzz_parsers(const uint8_t *bytes, size_t length)
{
	static typeof(read_mode) * const readers[] = {
		read_mode, read_image, read_dump, read_edid,
	};

	if (length)
		readers[bytes[0] % ARRAY_SIZE(readers)](bytes + 1, length - 1);
}
