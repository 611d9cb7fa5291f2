// SPDX-License-Identifier: GPL-2.0-or-later
/* Works out the picture that a deep scene should give, one pixel at a time. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "deep-scene.h"

static double worst_so_far;

struct deep_layer deep_layer_with_sizes(struct deep_layer layer)
{
	bool turned = layer.rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270);

	layer.src_width = layer.src_width ?: layer.image->fb.width - layer.src_x;
	layer.src_height = layer.src_height ?: layer.image->fb.height - layer.src_y;
	layer.width = layer.width ?: turned ? layer.src_height : layer.src_width;
	layer.height = layer.height ?: turned ? layer.src_width : layer.src_height;
	return layer;
}

static double random_between(double low, double high, uint32_t *seed)
{
	return low + (high - low) * next_random(seed) / UINT32_MAX;
}

/*
 * A table is a wave with a little noise, and a cube is all noise. A table of
 * noise would be so steep that it measured only the rounding of its input.
 * Each node repeats 16 bits, so that a CRTC's table can hold it too.
 */
static void randomise_nodes(struct operation *operation, uint32_t *seed)
{
	size_t size = operation->size, count = operation->kind == CUBE ? size * size * size : size;

	operation->nodes = realloc(operation->nodes, count * sizeof(*operation->nodes));
	for (int component = 0; component < 4; component++) {
		double phase = random_between(0, 6, seed), rate = random_between(1, 4, seed);

		for (size_t i = 0; i < count; i++) {
			uint16_t node = next_random(seed);

			if (operation->kind == TABLE)
				node = 32768 + 32000 * sin(phase + rate * i / count) + node % 8;
			operation->nodes[i][component] = node * 0x10001U;
		}
	}
}

void operation_randomise(struct operation *operation, uint32_t *seed)
{
	operation->curve = next_random(seed) % CURVES;
	operation->factor = random_between(0.2, 2, seed);
	for (int row = 0; row < 3; row++)
		for (int column = 0; column < 4; column++)
			operation->matrix[row][column] = random_between(-0.3, 0.3, seed) +
							 (row == column);
	if (operation->kind == TABLE || operation->kind == CUBE)
		randomise_nodes(operation, seed);
}

struct operation random_operation(enum operation_kind kind, unsigned int size, uint32_t seed)
{
	struct operation operation = { kind, .size = size };

	operation_randomise(&operation, &seed);
	return operation;
}

static struct rgba times(struct rgba colour, double factor)
{
	for (int i = 0; i < 3; i++)
		colour.rgb[i] *= factor;
	return colour;
}

/* Returns a premultiplied pixel of the source rectangle, whose edges go on for ever. */
static struct rgba source_pixel(const struct deep_layer *layer, int x, int y)
{
	struct rgba colour;

	x = x < 0 ? 0 : x < layer->src_width ? x : layer->src_width - 1;
	y = y < 0 ? 0 : y < layer->src_height ? y : layer->src_height - 1;
	colour = image_pixel(layer->image, layer->src_x + x, layer->src_y + y, layer->encoding,
			     layer->full_range);
	for (int i = 0; i < 3 && layer->image->format->across && !layer->pipeline; i++)
		colour.rgb[i] = clamped(colour.rgb[i]);

	colour.alpha = layer->blend == NO_BLEND ? 1 : clamped(colour.alpha);
	return layer->blend == COVERAGE ? times(colour, colour.alpha) : colour;
}

/* @x and @y are in source pixels, whose centres lie at the halves. */
static struct rgba filtered(const struct deep_layer *layer, double x, double y)
{
	int left = floor(x - 0.5), top = floor(y - 0.5);
	struct rgba sum = { };

	if (!layer->bilinear)
		return source_pixel(layer, x, y);

	for (int corner = 0; corner < 4; corner++) {
		int column = left + corner % 2, row = top + corner / 2;
		double weight = (1 - fabs(column + 0.5 - x)) * (1 - fabs(row + 0.5 - y));
		struct rgba colour = source_pixel(layer, column, row);

		for (int i = 0; i < 3; i++)
			sum.rgb[i] += weight * colour.rgb[i];
		sum.alpha += weight * colour.alpha;
	}
	return sum;
}

/*
 * @u and @v go from 0 to 1 across and down the plane on the screen. DRM
 * reflects the source first, and then turns it counter-clockwise.
 */
static struct rgba sampled(const struct deep_layer *layer, double u, double v)
{
	for (int turns = __builtin_ctz(layer->rotation ?: DRM_MODE_ROTATE_0); turns; turns--) {
		double across = u;

		u = 1 - v;
		v = across;
	}
	if (layer->rotation & DRM_MODE_REFLECT_X)
		u = 1 - u;
	if (layer->rotation & DRM_MODE_REFLECT_Y)
		v = 1 - v;
	return filtered(layer, u * layer->src_width, v * layer->src_height);
}

static struct rgba through_pipeline(const struct deep_layer *layer, struct rgba colour)
{
	if (!layer->pipeline)
		return colour;

	colour = times(colour, colour.alpha > 0 ? 1 / colour.alpha : 0);
	for (int i = 0; i < MAX_OPERATIONS; i++)
		colour = operate(&layer->operations[i], colour);
	return times(colour, colour.alpha);
}

static struct rgba expected_pixel(const struct deep_scene *scene, int x, int y)
{
	struct rgba screen = { };

	for (int i = 0; i < 3; i++)
		screen.rgb[i] = (uint16_t)(scene->background >> 16 * (2 - i)) / 65535.0;

	for (const struct deep_layer *layer = scene->layers; layer < scene->layers + DEEP_LAYERS;
	     layer++) {
		uint32_t u = x - layer->x, v = y - layer->y;
		double opacity = 1 - layer->fade / 65535.0;
		struct rgba above;

		if (u >= layer->width || v >= layer->height)
			continue;

		above = through_pipeline(layer, sampled(layer, (u + 0.5) / layer->width,
							(v + 0.5) / layer->height));
		for (int i = 0; i < 3; i++)
			screen.rgb[i] = opacity * above.rgb[i] +
					(1 - opacity * above.alpha) * screen.rgb[i];
	}
	return operate(&scene->gamma, operate(&scene->ctm, operate(&scene->degamma, screen)));
}

bool deep_scene_is_in(const struct deep_scene *scene, struct image written, unsigned int bits)
{
	struct deep_scene whole = *scene;
	unsigned int wrong = 0, tops[3];
	double worst = 0;

	for (int i = 0; i < DEEP_LAYERS; i++)
		if (whole.layers[i].plane)
			whole.layers[i] = deep_layer_with_sizes(whole.layers[i]);
	for (int i = 0; i < 3; i++) {
		whole.ctm.matrix[i][3] = 0;
		tops[i] = (1 << image_bits(&written, "RGB"[i])) - 1;
	}

	for (uint32_t at = 0; at < written.fb.width * written.fb.height; at++) {
		uint32_t x = at % written.fb.width, y = at / written.fb.width;
		struct rgba expected = expected_pixel(&whole, x, y);

		for (int i = 0; i < 3; i++) {
			unsigned int code = image_code(&written, "RGB"[i], x, y);
			double wanted = clamped(expected.rgb[i]) * tops[i];
			double error = fabs(code - wanted) / tops[i];

			worst = fmax(worst, error * 65535);
			if (error * (tops[i] & ((1 << bits) - 1)) > 1 && !wrong++)
				printf("# %c of (%u, %u) is %u, not %.2f\n", "RGB"[i], x, y, code,
				       wanted);
		}
	}
	if (wrong)
		printf("# %u components differ, by up to %.2f codes of 16 bits\n", wrong, worst);
	fflush(stdout);

	worst_so_far = fmax(worst_so_far, worst);
	fb_destroy(&written.fb);
	return !wrong;
}

bool deep_scene_is_shown(const struct deep_scene *scene, unsigned int bits)
{
	return deep_scene_is_in(scene, written_by(scene->output, deep_request(scene),
						  DRM_FORMAT_XRGB16161616), bits);
}

double largest_error(void)
{
	return worst_so_far;
}
