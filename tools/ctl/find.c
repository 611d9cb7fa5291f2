// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-ctl find: where a small picture is in a large one. */

#include "cli.h"
#include "image.h"

struct search {
	struct image whole, part;
	uint32_t tolerance;
	/* This pixel of the part ruled out the last place, and so is tried first at the next. */
	size_t telling_pixel;
};

static bool pixel_matches(const struct search *search, size_t pixel, uint32_t left, uint32_t top)
{
	size_t x = left + pixel % search->part.width, y = top + pixel / search->part.width;
	uint32_t wanted = search->part.pixels[pixel];
	uint32_t seen = search->whole.pixels[y * search->whole.width + x];

	return !image_pixel_is_opaque(wanted) ||
	       image_pixel_difference(wanted, seen) <= search->tolerance;
}

static bool matches_at(struct search *search, uint32_t left, uint32_t top)
{
	if (!pixel_matches(search, search->telling_pixel, left, top))
		return false;

	for (size_t pixel = 0; pixel < (size_t)search->part.width * search->part.height; pixel++) {
		if (!pixel_matches(search, pixel, left, top)) {
			search->telling_pixel = pixel;
			return false;
		}
	}

	return true;
}

static bool has_opaque_pixel(const struct image *image)
{
	for (size_t i = 0; i < (size_t)image->width * image->height; i++)
		if (image_pixel_is_opaque(image->pixels[i]))
			return true;

	return false;
}

static int run_find(char **argv)
{
	const char *tolerance = "0";
	const struct cli_option options[] = { { "tolerance", .value = &tolerance }, { } };
	char **paths = cli_parse(&find_command, argv, options, NULL);
	struct search search = { };

	if (!paths[0] || !paths[1] || paths[2])
		die("find takes two pictures; see tfbvc-ctl find --help");

	search.tolerance = cli_whole("--tolerance", tolerance, 0, UINT8_MAX);
	search.whole = image_load(paths[0]);
	search.part = image_load(paths[1]);
	if (!has_opaque_pixel(&search.part))
		die("%s is all transparent, so it would match anywhere", paths[1]);

	for (uint32_t y = 0; y + search.part.height <= search.whole.height; y++) {
		for (uint32_t x = 0; x + search.part.width <= search.whole.width; x++) {
			if (matches_at(&search, x, y)) {
				printf("%u %u\n", x + search.part.width / 2,
				       y + search.part.height / 2);
				return STATUS_YES;
			}
		}
	}

	quit(STATUS_NO, "%s, of %ux%u, is nowhere in the picture of %ux%u", paths[1],
	     search.part.width, search.part.height, search.whole.width, search.whole.height);
}

const struct command find_command = {
	.name = "find",
	.summary = "locate a small picture in a large one",
	.help = "usage: tfbvc-ctl find [--tolerance N] PICTURE PART\n\n"
		"Prints the X and Y of PART's middle, at its topmost place in PICTURE.\n"
		"Both are PNG or PPM files. PART's transparent pixels match anything.\n\n"
		"  --tolerance N    let red, green and blue each differ by N of 255\n\n"
		"The status is 0 if PART is found, 1 if it is not, and 2 for trouble.\n",
	.run = run_find,
};
