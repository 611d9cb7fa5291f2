// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Decodes a PNG, PPM or PGM file from memory. The decoder does no I/O and never
 * exits, so that it can be fuzzed.
 */

#include <ctype.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "image.h"

#define PNG_SIGNATURE_BYTES 8
/* No stream of deflate unpacks to more than this many times its length. */
#define MAX_DEFLATE_RATIO 1032UL

struct decoder {
	const uint8_t *at, *end;
	struct image *image;
	struct image_error *error;
};

static bool fail(struct decoder *decoder, const char *text)
{
	snprintf(decoder->error->text, sizeof(decoder->error->text), "%s", text);
	return false;
}

static bool make_room(struct decoder *decoder, uint32_t width, uint32_t height, bool deep)
{
	struct image_error *error = decoder->error;
	struct image *image = decoder->image;
	size_t count = (size_t)width * height;

	if (!width || !height || width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE) {
		snprintf(error->text, sizeof(error->text), "it is %ux%u; a side is from 1 to %d",
			 width, height, IMAGE_MAX_SIDE);
		return false;
	}

	/* A 16-bit picture can need gigabytes, so it must first be plausible. */
	if (deep && count * sizeof(uint16_t) > (decoder->end - decoder->at) * MAX_DEFLATE_RATIO)
		return fail(decoder, "it is cut short");

	*image = (struct image){ .width = width, .height = height };
	image->pixels = calloc(count, sizeof(*image->pixels) + deep * sizeof(*image->samples));
	if (!image->pixels)
		return fail(decoder, "out of memory");
	if (deep)
		image->samples = (void *)&image->pixels[count];

	return true;
}

static void take_png_bytes(png_struct *png, png_byte *to, size_t count)
{
	struct decoder *decoder = png_get_io_ptr(png);

	if (count > (size_t)(decoder->end - decoder->at))
		png_error(png, "it is cut short");

	memcpy(to, decoder->at, count);
	decoder->at += count;
}

static void on_png_error(png_struct *png, const char *text)
{
	fail(png_get_error_ptr(png), text);
	png_longjmp(png, 1);
}

/* Warnings are ignored: they concern unused chunks, such as colour profiles. */
static void on_png_warning(png_struct *png, const char *text)
{
}

static void read_tags(struct image *image, png_struct *png, png_info *info)
{
	png_byte primaries, transfer, matrix, full_range;
	png_color_8 *significant;

	image->bits = 16;
	if (png_get_sBIT(png, info, &significant))
		image->bits = max(significant->red, max(significant->green, significant->blue));
	if (png_get_cICP(png, info, &primaries, &transfer, &matrix, &full_range))
		image->cicp = (uint32_t)primaries << 24 | transfer << 16 | matrix << 8 | full_range;
}

/* Turns the bytes that libpng has left for pixel @i into numbers. */
static void convert_pixel(const struct image *image, size_t i)
{
	uint8_t rgba[4];

	memcpy(rgba, &image->pixels[i], sizeof(rgba));
	for (int c = 0; image->samples && c < 4; c++) {
		image->samples[i][c] = png_get_uint_16((png_byte *)&image->samples[i][c]);
		rgba[c] = DIV_ROUND_CLOSEST(image->samples[i][c], UINT16_MAX / UINT8_MAX);
	}
	image->pixels[i] = (uint32_t)rgba[3] << 24 | rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

/*
 * libpng's simplified API is not used here, because it would apply the file's
 * gamma, and so change the pixels' values.
 */
static bool read_png(struct decoder *decoder, png_struct *png, png_info *info)
{
	struct image *image = decoder->image;
	int passes;

	png_set_read_fn(png, decoder, take_png_bytes);
	png_read_info(png, info);
	if (!make_room(decoder, png_get_image_width(png, info), png_get_image_height(png, info),
		       png_get_bit_depth(png, info) == 16))
		return false;
	if (image->samples)
		read_tags(image, png, info);

	png_set_expand(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, UINT16_MAX, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	while (passes--)
		for (size_t i = 0; i < (size_t)image->width * image->height; i += image->width)
			png_read_row(png, image->samples ? (void *)&image->samples[i] :
							   (void *)&image->pixels[i], NULL);
	png_read_end(png, NULL);

	for (size_t i = 0; i < (size_t)image->width * image->height; i++)
		convert_pixel(image, i);

	return true;
}

static bool decode_png(struct decoder *decoder)
{
	png_struct *png = png_create_read_struct(PNG_LIBPNG_VER_STRING, decoder, on_png_error,
						 on_png_warning);
	png_info *info = png_create_info_struct(png);
	bool decoded;

	if (!info)
		decoded = fail(decoder, "out of memory");
	else if (setjmp(png_jmpbuf(png)))
		decoded = false;
	else
		decoded = read_png(decoder, png, info);

	png_destroy_read_struct(&png, &info, NULL);
	return decoded;
}

static bool take_decimal(struct decoder *decoder, uint32_t *value)
{
	const uint8_t *at = decoder->at, *end = decoder->end;

	for (bool in_comment = false; at < end && (in_comment || isspace(*at) || *at == '#'); at++)
		in_comment = *at == '#' || (in_comment && *at != '\n' && *at != '\r');
	if (at == end)
		return fail(decoder, "it is cut short");
	if (!isdigit(*at))
		return fail(decoder, "it has something else where a number should be");

	for (*value = 0; at < end && isdigit(*at); at++) {
		if (*value >= UINT32_MAX / 10)
			return fail(decoder, "a number in it is too large");
		*value = *value * 10 + (*at - '0');
	}

	decoder->at = at;
	return true;
}

static bool take_sample(struct decoder *decoder, bool plain, uint32_t max_value, uint32_t *level)
{
	int bytes = max_value > UINT8_MAX ? 2 : 1;
	uint32_t value = 0;

	if (plain && !take_decimal(decoder, &value))
		return false;
	if (!plain && decoder->end - decoder->at < bytes)
		return fail(decoder, "it is cut short");
	while (!plain && bytes--)
		value = value << 8 | *decoder->at++;
	if (value > max_value)
		return fail(decoder, "a sample is above the header's maximum");

	*level = DIV_ROUND_CLOSEST(value * UINT8_MAX, max_value);
	return true;
}

/* Nearly every PPM file has a byte for each level. Returns how many pixels it took. */
static size_t take_byte_pixels(struct decoder *decoder)
{
	const struct image *image = decoder->image;
	const uint8_t *at = decoder->at;
	size_t count = min((size_t)image->width * image->height, (size_t)(decoder->end - at) / 3);

	for (size_t i = 0; i < count; i++, at += 3)
		image->pixels[i] = IMAGE_OPAQUE | at[0] << 16 | at[1] << 8 | at[2];

	decoder->at = at;
	return count;
}

static bool decode_netpbm(struct decoder *decoder, char kind)
{
	bool plain = kind == '2' || kind == '3', grey = kind == '2' || kind == '5';
	uint32_t width, height, max_value, level = 0;
	size_t taken = 0;

	decoder->at += strlen("P6");
	if (!take_decimal(decoder, &width) || !take_decimal(decoder, &height) ||
	    !take_decimal(decoder, &max_value) || !make_room(decoder, width, height, false))
		return false;
	if (!max_value || max_value > UINT16_MAX)
		return fail(decoder, "the header's maximum is not from 1 to 65535");
	if (decoder->at < decoder->end && !isspace(*decoder->at++))
		return fail(decoder, "no white space follows the header");

	if (kind == '6' && max_value == UINT8_MAX)
		taken = take_byte_pixels(decoder);
	for (size_t i = taken; i < (size_t)width * height; i++) {
		uint32_t pixel = IMAGE_OPAQUE;

		for (int shift = 16; shift >= 0; shift -= 8) {
			if ((!grey || shift == 16) &&
			    !take_sample(decoder, plain, max_value, &level))
				return false;
			pixel |= level << shift;
		}
		decoder->image->pixels[i] = pixel;
	}

	/*
	 * Extra bytes are an error: a header that ends with CR LF leaves one
	 * over, and would otherwise shift every colour unnoticed.
	 */
	return plain || decoder->at == decoder->end ||
	       fail(decoder, "bytes follow the picture; was it copied as text?");
}

bool image_decode(const uint8_t *bytes, size_t length, struct image *image,
		  struct image_error *error)
{
	struct decoder decoder = { bytes, bytes + length, image, error };
	bool decoded;

	*image = (struct image){ };
	if (length >= PNG_SIGNATURE_BYTES && !png_sig_cmp(bytes, 0, PNG_SIGNATURE_BYTES))
		decoded = decode_png(&decoder);
	else if (length >= 2 && bytes[0] == 'P' && memchr("2356", bytes[1], 4))
		decoded = decode_netpbm(&decoder, bytes[1]);
	else if (length)
		decoded = fail(&decoder, "it is not a PNG, PPM or PGM file");
	else
		decoded = fail(&decoder, "it is empty");

	if (!decoded)
		free(image->pixels);

	return decoded;
}
