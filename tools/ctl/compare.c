// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-ctl compare: where two pictures differ. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"
#include "image.h"
#include "report.h"

#define DIFFERENT	0xff0000
#define IGNORED_TINT	0x000080

struct rect {
	uint32_t x, y, width, height;
};

struct comparison {
	struct image a, b;
	/* The depth at which deep pictures are compared, or 0 for others. */
	unsigned int deep_bits;
	uint32_t tolerance;
	/* For each pixel, whether it is left out of the comparison. */
	bool *ignored;

	uint32_t compared, differing, largest;
	uint32_t left, top, right, bottom;
};

/* Reads four numbers. @separators holds the three characters between them. */
static bool read_numbers(const char *text, const char *separators, uint32_t numbers[4])
{
	for (int i = 0; i < 4; i++) {
		char *end;

		text += strspn(text, " ");
		if (!isdigit((unsigned char)*text) || strtoul(text, &end, 10) > UINT16_MAX ||
		    tolower((unsigned char)*end) != separators[i])
			return false;

		numbers[i] = atoi(text);
		text = end + 1;
	}

	return true;
}

static struct rect parse_rect(const char *option, const char *text, const struct image *image)
{
	struct rect rect;
	uint32_t n[4];

	if (read_numbers(text, "x++", n))
		rect = (struct rect){ n[2], n[3], n[0], n[1] };
	else if (read_numbers(text, ",,,", n))
		rect = (struct rect){ n[0], n[1], n[2], n[3] };
	else
		die("%s takes WxH+X+Y or X,Y,W,H, not '%s'", option, text);

	if (!rect.width || !rect.height)
		die("%s %s is empty", option, text);
	if (rect.x + rect.width > image->width || rect.y + rect.height > image->height)
		die("%s %s reaches outside the %ux%u pictures", option, text, image->width,
		    image->height);

	return rect;
}

static void set_ignored(struct comparison *job, struct rect rect, bool ignored)
{
	for (size_t y = rect.y; y < rect.y + rect.height; y++)
		memset(&job->ignored[y * job->a.width + rect.x], ignored, rect.width);
}

static void apply_mask(struct comparison *job, const char *path)
{
	const uint32_t half = 128;
	struct image mask = image_load(path);

	if (mask.width != job->a.width || mask.height != job->a.height)
		die("the mask %s is %ux%u, and the pictures %ux%u", path, mask.width, mask.height,
		    job->a.width, job->a.height);

	for (size_t i = 0; i < (size_t)mask.width * mask.height; i++)
		job->ignored[i] |= image_pixel_is_opaque(mask.pixels[i]) &&
				   image_pixel_difference(mask.pixels[i], 0) >= half;
	free(mask.pixels);
}

/* Other 16-bit files are often 8-bit pictures that an editor has widened. */
static unsigned int deep_bits(const struct image *a, const struct image *b)
{
	return a->samples && b->samples && (a->cicp || b->cicp) ? min(a->bits, b->bits) : 0;
}

static char *cicp_text(uint32_t cicp)
{
	return text_of("%u/%u/%u/%u", cicp >> 24, cicp >> 16 & 0xff, cicp >> 8 & 0xff, cicp & 0xff);
}

static uint32_t difference_at(const struct comparison *job, size_t i)
{
	int shift = 16 - job->deep_bits, largest = 0;

	if (!job->deep_bits)
		return job->a.pixels[i] == job->b.pixels[i] ? 0 :
		       image_pixel_difference(job->a.pixels[i], job->b.pixels[i]);

	for (int c = 0; c < 3; c++) {
		int a = job->a.samples[i][c] >> shift, b = job->b.samples[i][c] >> shift;

		largest = max(largest, abs(a - b));
	}

	return largest;
}

/* Counts one pixel, and returns whether it differs. */
static bool compare_pixel(struct comparison *job, uint32_t x, uint32_t y)
{
	size_t i = (size_t)y * job->a.width + x;
	uint32_t difference;

	if (job->ignored[i])
		return false;

	difference = difference_at(job, i);
	job->compared++;
	job->largest = max(job->largest, difference);
	if (difference <= job->tolerance)
		return false;

	job->differing++;
	job->left = min(job->left, x);
	job->top = min(job->top, y);
	job->right = max(job->right, x);
	job->bottom = max(job->bottom, y);

	return true;
}

/* In the picture for --diff, a pixel that does not differ is a dim grey. */
static uint32_t dimmed(const struct comparison *job, size_t i)
{
	return image_pixel_difference(job->a.pixels[i], 0) / 3 * 0x010101 +
	       (job->ignored[i] ? IGNORED_TINT : 0);
}

/* @diff is NULL, or gets the picture for --diff. */
static void compare_pixels(struct comparison *job, uint32_t *diff)
{
	size_t i = 0;

	for (uint32_t y = 0; y < job->a.height; y++) {
		for (uint32_t x = 0; x < job->a.width; x++, i++) {
			bool differs = compare_pixel(job, x, y);

			if (diff)
				diff[i] = differs ? DIFFERENT : dimmed(job, i);
		}
	}
}

static void report_comparison(const struct comparison *job)
{
	report_whole("differing_pixels", job->differing);
	report_whole("compared_pixels", job->compared);
	report_text("bounds", !job->differing ? NULL :
		    text_of("%ux%u+%u+%u", job->right - job->left + 1, job->bottom - job->top + 1,
			    job->left, job->top));
	report_whole("largest_difference", job->largest);
	if (job->deep_bits)
		report_whole("bits", job->deep_bits);
}

static int run_compare(char **argv)
{
	const char *tolerance = "0", *region = NULL, *diff_path = NULL;
	const char *masks[CLI_MAX_REPEATS], *ignores[CLI_MAX_REPEATS];
	unsigned int mask_count = 0, ignore_count = 0;
	bool json = false;
	const struct cli_option options[] = {
		{ "tolerance", .value = &tolerance },
		{ "region", .value = &region },
		{ "ignore", .value = ignores, .count = &ignore_count },
		{ "mask", .value = masks, .count = &mask_count },
		{ "diff", .value = &diff_path },
		{ "json", .flag = &json },
		{ }
	};
	char **paths = cli_parse(&compare_command, argv, options, NULL);
	struct comparison job = { .left = UINT32_MAX, .top = UINT32_MAX };
	struct image diff = { };

	if (!paths[0] || !paths[1] || paths[2])
		die("compare takes two pictures; see tfbvc-ctl compare --help");

	job.a = image_load(paths[0]);
	job.b = image_load(paths[1]);
	job.deep_bits = deep_bits(&job.a, &job.b);
	job.tolerance = cli_whole("--tolerance", tolerance, 0, (1 << (job.deep_bits ?: 8)) - 1);
	if (job.a.width != job.b.width || job.a.height != job.b.height)
		quit(STATUS_NO, "the sizes differ: %s is %ux%u, and %s is %ux%u", paths[0],
		     job.a.width, job.a.height, paths[1], job.b.width, job.b.height);
	if (job.a.cicp && job.b.cicp && job.a.cicp != job.b.cicp)
		quit(STATUS_NO, "the colour spaces differ: %s has cICP %s, and %s has %s", paths[0],
		     cicp_text(job.a.cicp), paths[1], cicp_text(job.b.cicp));

	job.ignored = allocate(job.a.height, job.a.width * sizeof(bool));
	if (region) {
		set_ignored(&job, (struct rect){ 0, 0, job.a.width, job.a.height }, true);
		set_ignored(&job, parse_rect("--region", region, &job.a), false);
	}
	for (unsigned int i = 0; i < ignore_count; i++)
		set_ignored(&job, parse_rect("--ignore", ignores[i], &job.a), true);
	for (unsigned int i = 0; i < mask_count; i++)
		apply_mask(&job, masks[i]);

	if (diff_path)
		diff = image_create(job.a.width, job.a.height);
	compare_pixels(&job, diff.pixels);

	/* A comparison of no pixels could never fail, so it is an error. */
	if (!job.compared)
		die("every pixel is masked or ignored, so nothing was compared");
	if (diff_path)
		image_save(&diff, diff_path);

	report_begin(json);
	report_comparison(&job);
	report_end();

	return job.differing ? STATUS_NO : STATUS_YES;
}

const struct command compare_command = {
	.name = "compare",
	.summary = "count and locate the pixels in which two pictures differ",
	.help = "usage: tfbvc-ctl compare [OPTION...] A B\n\n"
		"A and B are PNG or PPM files. A RECT is WxH+X+Y, or X,Y,W,H.\n\n"
		"  --tolerance N    let red, green and blue each differ by N of 255,\n"
		"                   or in two deep screenshots by N codes\n"
		"  --region RECT    compare only this\n"
		"  --ignore RECT    leave this out; repeatable\n"
		"  --mask FILE      leave out what is white in this picture; repeatable\n"
		"  --diff FILE      write the difference, in red, as .png or .ppm\n"
		"  --json           print JSON\n\n"
		"The status is 0 if they match, 1 if they differ, and 2 for trouble.\n",
	.run = run_compare,
};
