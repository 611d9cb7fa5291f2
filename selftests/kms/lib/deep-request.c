// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns a deep scene into DRM's properties. */

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "deep-scene.h"

#ifndef DRM_CLIENT_CAP_PLANE_COLOR_PIPELINE
#define DRM_CLIENT_CAP_PLANE_COLOR_PIPELINE 7
#endif

/* A client with this capability sees COLOR_PIPELINE in place of COLOR_ENCODING and COLOR_RANGE. */
static bool use_pipelines(int fd, bool on)
{
	return !drmSetClientCap(fd, DRM_CLIENT_CAP_PLANE_COLOR_PIPELINE, on);
}

/* Every kernel that the driver supports has BACKGROUND_COLOR too if it has pipelines. */
bool has_pipelines(const struct output *output)
{
	return use_pipelines(output->fd, true);
}

struct output deep_output_open(void)
{
	static const drmModeModeInfo mode = { 1440, 96, 112, 128, 200, 0, 70, 80, 84, 120 };
	struct output output = output_open();

	output.mode = mode;
	return output;
}

void deep_output_close(const struct output *output)
{
	struct deep_scene plain = { output, {
		{ output->primary }, { output->overlays[0] }, { output->overlays[1] },
		{ output->cursor },
	} };
	struct image image = image_create(output->fd, 8, 8, DRM_FORMAT_XRGB8888, 0);

	for (int i = 0; i < DEEP_LAYERS; i++)
		plain.layers[i].image = &image;
	MUST(!commit(output->fd, deep_request(&plain), DRM_MODE_ATOMIC_ALLOW_MODESET));
	close(output->fd);
}

/* Returns the value of the enum's entry named @entry, or else of that numbered @index. */
static uint64_t enum_value(int fd, uint32_t object, const char *name, const char *entry, int index)
{
	drmModePropertyRes *property = drmModeGetProperty(fd, property_id(fd, object, name));
	uint64_t value;

	while (entry && index < property->count_enums && strcmp(property->enums[index].name, entry))
		index++;
	MUST(index < property->count_enums);
	value = property->enums[index].value;
	drmModeFreeProperty(property);
	return value;
}

static uint32_t first_colorop(int fd, const struct deep_layer *layer)
{
	return enum_value(fd, layer->plane, "COLOR_PIPELINE", NULL, layer->pipeline);
}

unsigned int describe_pipeline(const struct output *output, struct deep_layer *layer)
{
	unsigned int count = 0;
	int fd = output->fd;

	MUST(use_pipelines(fd, true));
	for (uint32_t op = first_colorop(fd, layer); op; op = property_get(fd, op, "NEXT")) {
		struct operation *operation = &layer->operations[count];

		MUST(count++ < MAX_OPERATIONS);
		operation->kind = CURVE + property_get(fd, op, "TYPE");
		if (operation->kind == TABLE || operation->kind == CUBE)
			operation->size = property_get(fd, op, "SIZE");
	}
	return count;
}

static uint64_t sign_and_magnitude(double number)
{
	return (uint64_t)(number < 0) << 63 | llround(ldexp(fabs(number), 32));
}

static void add_matrix(int fd, drmModeAtomicReq *request, uint32_t object, const char *name,
		       const struct operation *matrix, unsigned int columns)
{
	uint64_t numbers[12];

	for (unsigned int i = 0; i < 3 * columns; i++)
		numbers[i] = sign_and_magnitude(matrix->matrix[i / columns][i % columns]);
	property_add_blob(fd, request, object, name, matrix->kind ? numbers : NULL,
			  3 * columns * sizeof(*numbers));
}

static void add_colorop(int fd, drmModeAtomicReq *request, uint32_t op,
			const struct operation *operation)
{
	size_t size = operation->size, nodes = operation->kind == CUBE ? size * size * size : size;

	property_add(fd, request, op, "BYPASS", operation->kind == BYPASS);
	if (operation->kind == CURVE)
		property_add(fd, request, op, "CURVE_1D_TYPE",
			     enum_value(fd, op, "CURVE_1D_TYPE", curve_names[operation->curve], 0));
	else if (operation->kind == MULTIPLIER)
		property_add(fd, request, op, "MULTIPLIER", sign_and_magnitude(operation->factor));
	else if (operation->kind == MATRIX)
		add_matrix(fd, request, op, "DATA", operation, 4);
	else if (operation->kind != BYPASS)
		property_add_blob(fd, request, op, "DATA", operation->nodes,
				  nodes * sizeof(*operation->nodes));
}

static void add_pipeline(int fd, drmModeAtomicReq *request, const struct deep_layer *layer)
{
	const struct operation *operation = layer->operations;
	uint32_t op = first_colorop(fd, layer);

	property_add(fd, request, layer->plane, "COLOR_PIPELINE", op);
	for (; op; op = property_get(fd, op, "NEXT"))
		add_colorop(fd, request, op, operation++);
}

void add_conversion(int fd, drmModeAtomicReq *request, uint32_t plane, enum curve from,
		    enum curve to)
{
	/* The matrix takes BT.709's primaries to BT.2020's (BT.2087). */
	const struct operation wanted[] = {
		{ CURVE, from },
		{ MATRIX, .matrix = {
			{ 0.6274, 0.3293, 0.0433 }, { 0.0691, 0.9195, 0.0114 },
			{ 0.0164, 0.0880, 0.8956 },
		} },
		{ CURVE, to },
	};
	const size_t count = sizeof(wanted) / sizeof(*wanted);
	struct deep_layer layer = { plane, .pipeline = 1 };
	size_t found = 0;

	describe_pipeline(&(struct output){ .fd = fd }, &layer);
	for (struct operation *op = layer.operations; op < layer.operations + MAX_OPERATIONS; op++)
		*op = found < count && op->kind == wanted[found].kind ? wanted[found++] :
									(struct operation){ };
	MUST(found == count);
	add_pipeline(fd, request, &layer);
}

static void add_lut(const struct output *output, drmModeAtomicReq *request, const char *name,
		    const struct operation *table)
{
	struct drm_color_lut *lut = table->kind ? calloc(table->size, sizeof(*lut)) : NULL;

	for (unsigned int i = 0; lut && i < table->size; i++)
		lut[i] = (struct drm_color_lut){
			table->nodes[i][0] >> 16, table->nodes[i][1] >> 16,
			table->nodes[i][2] >> 16,
		};
	property_add_blob(output->fd, request, output->crtc, name, lut, table->size * sizeof(*lut));
	free(lut);
}

/* This takes a commit of its own, since a client with pipelines may not make it. */
static void set_encoding(int fd, const struct deep_layer *layer)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	use_pipelines(fd, false);
	property_add(fd, request, layer->plane, "COLOR_ENCODING", layer->encoding);
	property_add(fd, request, layer->plane, "COLOR_RANGE", layer->full_range);
	MUST(!commit(fd, request, 0));
}

static void add_layer(const struct output *output, drmModeAtomicReq *request,
		      struct deep_layer layer, unsigned int zpos)
{
	const struct {
		const char *name;
		uint64_t value;
		bool not_on_cursor;
	} properties[] = {
		{ "CRTC_ID", output->crtc }, { "FB_ID", layer.image->fb.id },
		{ "CRTC_X", layer.x }, { "CRTC_Y", layer.y },
		{ "CRTC_W", layer.width }, { "CRTC_H", layer.height },
		{ "SRC_X", layer.src_x << 16 }, { "SRC_Y", layer.src_y << 16 },
		{ "SRC_W", layer.src_width << 16 }, { "SRC_H", layer.src_height << 16 },
		{ "pixel blend mode", layer.blend },
		{ "rotation", layer.rotation ?: DRM_MODE_ROTATE_0 },
		{ "alpha", 0xffff - layer.fade, true }, { "zpos", zpos, true },
		{ "SCALING_FILTER", !layer.bilinear, true },
	};

	for (int i = 0; i < sizeof(properties) / sizeof(*properties); i++)
		if (layer.plane != output->cursor || !properties[i].not_on_cursor)
			property_add(output->fd, request, layer.plane, properties[i].name,
				     properties[i].value);

	if (layer.image->format->across)
		set_encoding(output->fd, &layer);
	if (has_pipelines(output))
		add_pipeline(output->fd, request, &layer);
}

drmModeAtomicReq *deep_request(const struct deep_scene *scene)
{
	const struct output *output = scene->output;
	drmModeAtomicReq *request = output_request(output, NULL, 0, 0);

	output_add_defaults(output, request);
	for (int i = 0; i < DEEP_LAYERS; i++)
		if (scene->layers[i].plane)
			add_layer(output, request, deep_layer_with_sizes(scene->layers[i]), i);

	add_lut(output, request, "DEGAMMA_LUT", &scene->degamma);
	add_matrix(output->fd, request, output->crtc, "CTM", &scene->ctm, 3);
	add_lut(output, request, "GAMMA_LUT", &scene->gamma);
	if (has_pipelines(output))
		property_add(output->fd, request, output->crtc, "BACKGROUND_COLOR",
			     0xffffULL << 48 | scene->background);
	return request;
}

struct image written_by(const struct output *output, drmModeAtomicReq *request, uint32_t fourcc)
{
	struct image image = image_create(output->fd, output->mode.hdisplay, output->mode.vdisplay,
					  fourcc, 0);
	int fence = -1;

	output_add_writeback(output, request, &image.fb, &fence);
	MUST(!commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
	MUST(fence_wait(fence) == 1);
	return image;
}
