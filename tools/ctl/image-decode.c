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

static bool make_room(struct decoder *decoder, uint32_t width, uint32_t height)
{
	struct image_error *error = decoder->error;

	if (!width || !height || width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE) {
		snprintf(error->text, sizeof(error->text), "it is %ux%u; a side is from 1 to %d",
			 width, height, IMAGE_MAX_SIDE);
		return false;
	}

	*decoder->image = (struct image){ width, height, calloc(height, width * sizeof(uint32_t)) };
	return decoder->image->pixels || fail(decoder, "out of memory");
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

/*
 * libpng's simplified API is not used here, because it would apply the file's
 * gamma, and so change the pixels' values.
 */
static bool read_png(struct decoder *decoder, png_struct *png, png_info *info)
{
	const struct image *image = decoder->image;
	int passes;

	png_set_read_fn(png, decoder, take_png_bytes);
	png_read_info(png, info);
	if (!make_room(decoder, png_get_image_width(png, info), png_get_image_height(png, info)))
		return false;

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	while (passes--)
		for (size_t y = 0; y < image->height; y++)
			png_read_row(png, (png_byte *)&image->pixels[y * image->width], NULL);
	png_read_end(png, NULL);

	for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
		const uint8_t *rgba = (const uint8_t *)&image->pixels[i];

		image->pixels[i] = (uint32_t)rgba[3] << 24 | rgba[0] << 16 | rgba[1] << 8 | rgba[2];
	}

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

static bool decode_netpbm(struct decoder *decoder, char kind)
{
	bool plain = kind == '2' || kind == '3', grey = kind == '2' || kind == '5';
	uint32_t width, height, max_value, level = 0;

	decoder->at += strlen("P6");
	if (!take_decimal(decoder, &width) || !take_decimal(decoder, &height) ||
	    !take_decimal(decoder, &max_value) || !make_room(decoder, width, height))
		return false;
	if (!max_value || max_value > UINT16_MAX)
		return fail(decoder, "the header's maximum is not from 1 to 65535");
	if (decoder->at < decoder->end && !isspace(*decoder->at++))
		return fail(decoder, "no white space follows the header");

	for (size_t i = 0; i < (size_t)width * height; i++) {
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
