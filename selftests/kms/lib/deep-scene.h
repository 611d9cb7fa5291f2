/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A deep scene is planes of any format with their colour operations, and the
 * CRTC's. Its picture is read back in 16 bits, and compared with the reference.
 */

#ifndef SELFTESTS_KMS_DEEP_SCENE_H
#define SELFTESTS_KMS_DEEP_SCENE_H

#include "image.h"
#include "scene.h"

#define MAX_OPERATIONS	8
#define DEEP_LAYERS	4

struct deep_layer {
	uint32_t plane;
	const struct image *image;
	int32_t x, y;
	/* Sizes that are left at 0 show the rest of the image, unscaled. */
	uint32_t width, height;
	uint32_t src_x, src_y, src_width, src_height;
	/* The plane's transparency: 0 is opaque, and 0xffff is invisible. */
	uint16_t fade;
	enum blend blend;
	uint32_t rotation;
	bool bilinear;
	enum encoding encoding;
	bool full_range;
	/* The plane's first pipeline is 1, and 0 is none. Each colorop has an operation. */
	unsigned int pipeline;
	struct operation operations[MAX_OPERATIONS];
};

struct deep_scene {
	const struct output *output;
	/* These go from the back to the front. A layer with no plane is left out. */
	struct deep_layer layers[DEEP_LAYERS];
	/* This is DRM's ARGB16161616. */
	uint64_t background;
	/* The tables keep the top 16 bits of each node, and the matrix has no offsets. */
	struct operation degamma, ctm, gamma;
};

/* deep-request.c */
/* Returns the head in a mode that is small enough for the reference to be quick. */
struct output deep_output_open(void);
/* Leaves the head with no colour operation, for the next test. */
void deep_output_close(const struct output *output);
bool has_pipelines(const struct output *output);
/* Gives each operation of @layer the kind and the size of its colorop. Returns how many. */
unsigned int describe_pipeline(const struct output *output, struct deep_layer *layer);
/*
 * Turns on a curve, a matrix and a curve in the plane's first pipeline, and bypasses the rest.
 * This works on any driver.
 */
void add_conversion(int fd, drmModeAtomicReq *request, uint32_t plane, enum curve from,
		    enum curve to);
/* Builds a request that shows the scene and turns the other planes off. */
drmModeAtomicReq *deep_request(const struct deep_scene *scene);
/* Commits @request with a writeback, and returns what that wrote. */
struct image written_by(const struct output *output, drmModeAtomicReq *request, uint32_t fourcc);

/* deep-scene.c */
struct deep_layer deep_layer_with_sizes(struct deep_layer layer);
/* Fills in an operation whose kind and size are set. */
void operation_randomise(struct operation *operation, uint32_t *seed);
struct operation random_operation(enum operation_kind kind, unsigned int size, uint32_t seed);
/*
 * Tells whether @written is within one code value of the reference, at a depth
 * of @bits or of its own components, whichever is less. Frees @written.
 */
bool deep_scene_is_in(const struct deep_scene *scene, struct image written, unsigned int bits);
/* Commits the scene, and does the same with a writeback of 16 bits. */
bool deep_scene_is_shown(const struct deep_scene *scene, unsigned int bits);
/* Returns the largest error of all comparisons so far, in codes of 16 bits. */
double largest_error(void);

#endif
