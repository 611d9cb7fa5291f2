// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "scene.h"

/* Each component, and alpha, is from 0 to 255. */
struct colour {
	double rgb[3], alpha;
};

struct fb fb_create_yuv(int fd, uint32_t width, uint32_t height, uint32_t fourcc)
{
	uint32_t pitch = 2 * width + 6;
	struct fb fb = fb_create_laid_out(fd, width, 2 * height, DRM_FORMAT_RGB565, pitch, 0);
	uint32_t handles[4] = { fb.handle }, pitches[4] = { pitch }, offsets[4] = {};

	if (fourcc == DRM_FORMAT_NV12) {
		handles[1] = fb.handle;
		pitches[1] = pitch;
		offsets[1] = pitch * height;
	}
	fb.fourcc = fourcc;
	fb.height = height;
	MUST(!drmModeAddFB2(fd, width, height, fourcc, handles, pitches, offsets, &fb.id, 0));
	fb_fill_noise(&fb, fourcc);
	return fb;
}

struct fb fb_create_translucent(int fd, uint32_t width, uint32_t height, uint32_t seed)
{
	struct fb fb = fb_create(fd, width, height, DRM_FORMAT_ARGB8888);

	fb_fill_noise(&fb, seed);
	for (size_t i = 0; i < fb.size; i++)
		fb.map[i] = i % 4 == 3 ? fb.map[i] : fb.map[i] * fb.map[i | 3] / 255;
	return fb;
}

static struct layer with_sizes(struct layer layer)
{
	layer.src_width = layer.src_width ?: layer.fb->width - layer.src_x;
	layer.src_height = layer.src_height ?: layer.fb->height - layer.src_y;
	layer.width = layer.width ?: layer.src_width;
	layer.height = layer.height ?: layer.src_height;
	return layer;
}

static void add_layer(const struct output *output, drmModeAtomicReq *request, struct layer layer)
{
	const struct {
		const char *name;
		uint64_t value;
		bool not_on_cursor;
	} properties[] = {
		{ "CRTC_ID", output->crtc }, { "FB_ID", layer.fb->id },
		{ "CRTC_X", layer.x }, { "CRTC_Y", layer.y },
		{ "CRTC_W", layer.width }, { "CRTC_H", layer.height },
		{ "SRC_X", layer.src_x << 16 }, { "SRC_Y", layer.src_y << 16 },
		{ "SRC_W", layer.src_width << 16 }, { "SRC_H", layer.src_height << 16 },
		{ "alpha", (255 - layer.fade) * 0x101, true }, { "pixel blend mode", layer.blend },
		{ "rotation", layer.rotation ?: DRM_MODE_ROTATE_0 },
		{ "zpos", layer.zpos, true }, { "SCALING_FILTER", !layer.bilinear, true },
		{ "COLOR_ENCODING", layer.encoding, true },
		{ "COLOR_RANGE", layer.full_range, true },
	};

	for (int i = 0; i < sizeof(properties) / sizeof(*properties); i++)
		if (layer.plane != output->cursor || !properties[i].not_on_cursor)
			property_add(output->fd, request, layer.plane, properties[i].name,
				     properties[i].value);
}

drmModeAtomicReq *scene_request(const struct scene *scene)
{
	const struct output *output = scene->output;
	drmModeAtomicReq *request = output_request(output, NULL, 0, 0);

	output_add_defaults(output, request);
	property_add_blob(output->fd, request, output->crtc, "GAMMA_LUT", scene->lut,
			  LUT_SIZE * sizeof(*scene->lut));
	for (const struct layer *layer = scene->layers; layer->plane; layer++)
		add_layer(output, request, with_sizes(*layer));
	return request;
}

/* ITU-R BT.601, BT.709 and BT.2020, solved for R, G and B. */
static struct colour from_yuv(const struct layer *layer, uint32_t x, uint32_t y)
{
	static const double kr[] = { 0.299, 0.2126, 0.2627 }, kb[] = { 0.114, 0.0722, 0.0593 };
	const struct fb *fb = layer->fb;
	const uint8_t *row = fb->map + y * fb->pitch;
	const uint8_t *uv = fb->map + (fb->height + y / 2) * fb->pitch + x / 2 * 2;
	bool nv12 = fb->fourcc == DRM_FORMAT_NV12;
	double luma = nv12 ? row[x] : row[2 * x];
	double cb = (nv12 ? uv[0] : row[x / 2 * 4 + 1]) - 128;
	double cr = (nv12 ? uv[1] : row[x / 2 * 4 + 3]) - 128;
	double r = kr[layer->encoding], b = kb[layer->encoding];
	struct colour colour = { .alpha = 255 };

	if (!layer->full_range) {
		luma = (luma - 16) * 255 / 219;
		cb *= 255.0 / 224;
		cr *= 255.0 / 224;
	}
	colour.rgb[0] = luma + 2 * (1 - r) * cr;
	colour.rgb[2] = luma + 2 * (1 - b) * cb;
	colour.rgb[1] = (luma - r * colour.rgb[0] - b * colour.rgb[2]) / (1 - r - b);
	for (int i = 0; i < 3; i++)
		colour.rgb[i] = fmin(fmax(colour.rgb[i], 0), 255);
	return colour;
}

static struct colour sample(const struct layer *layer, uint32_t x, uint32_t y)
{
	uint32_t fourcc = layer->fb->fourcc, pixel, rgb;
	double alpha = 255;

	if (fourcc == DRM_FORMAT_NV12 || fourcc == DRM_FORMAT_YUYV)
		return from_yuv(layer, x, y);

	pixel = fb_get(layer->fb, x, y);
	rgb = pixel_colour(pixel, fourcc);
	if (fourcc == DRM_FORMAT_ARGB8888 || fourcc == DRM_FORMAT_ABGR8888)
		alpha = pixel >> 24;
	else if (fourcc == DRM_FORMAT_ARGB1555)
		alpha = pixel >> 15 ? 255 : 0;

	return (struct colour){ { rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff }, alpha };
}

/*
 * Returns the source pixel under the centre of pixel @at, when @source_size
 * pixels are scaled to @size. For example, pixel 1 of 2 comes from pixel 4 of
 * 6.
 */
static uint32_t nearest(uint32_t at, uint32_t size, uint32_t source_size, bool mirror)
{
	return ((mirror ? size - 1 - at : at) + 0.5) * source_size / size;
}

/* These are the formulas that the kernel documents for "pixel blend mode". */
static void blend(double *screen, const struct layer *layer, struct colour colour)
{
	double plane_alpha = (255 - layer->fade) / 255.0;
	double pixel_alpha = layer->blend == NO_BLEND ? 1 : colour.alpha / 255;
	double weight = plane_alpha * (layer->blend == COVERAGE ? pixel_alpha : 1);

	for (int i = 0; i < 3; i++)
		screen[i] = fmin(weight * colour.rgb[i] +
				 (1 - plane_alpha * pixel_alpha) * screen[i], 255);
}

static void draw_layer(double (*screen)[3], const drmModeModeInfo *mode, struct layer layer)
{
	bool turned = layer.rotation & DRM_MODE_ROTATE_180;
	bool mirror_x = turned != !!(layer.rotation & DRM_MODE_REFLECT_X);
	bool mirror_y = turned != !!(layer.rotation & DRM_MODE_REFLECT_Y);

	for (int y = 0; y < mode->vdisplay; y++) {
		for (int x = 0; x < mode->hdisplay; x++) {
			uint32_t u = x - layer.x, v = y - layer.y;

			if (u >= layer.width || v >= layer.height)
				continue;

			u = layer.src_x + nearest(u, layer.width, layer.src_width, mirror_x);
			v = layer.src_y + nearest(v, layer.height, layer.src_height, mirror_y);
			blend(screen[y * mode->hdisplay + x], &layer, sample(&layer, u, v));
		}
	}
}

struct picture scene_expected(const struct scene *scene)
{
	const drmModeModeInfo *mode = &scene->output->mode;
	struct picture picture = picture_create(mode->hdisplay, mode->vdisplay);
	double (*screen)[3] = calloc(picture.width * picture.height, sizeof(*screen));

	for (unsigned int zpos = 0; zpos <= 8; zpos++)
		for (const struct layer *layer = scene->layers; layer->plane; layer++)
			if (zpos == (layer->plane == scene->output->cursor ? 8 : layer->zpos))
				draw_layer(screen, mode, with_sizes(*layer));

	for (size_t i = 0; i < picture.width * picture.height; i++) {
		uint32_t rgb = 0;

		for (int component = 0; component < 3; component++)
			rgb = rgb << 8 | (uint32_t)(screen[i][component] + 0.5);
		picture.pixels[i] = through_lut(rgb, scene->lut);
	}
	free(screen);
	return picture;
}

bool scene_is_shown(const struct scene *scene, unsigned int tolerance)
{
	MUST(!commit(scene->output->fd, scene_request(scene), DRM_MODE_ATOMIC_ALLOW_MODESET));
	return pictures_close(screenshot(scene->output), scene_expected(scene), tolerance);
}
