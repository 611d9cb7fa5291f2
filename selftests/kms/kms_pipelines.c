// SPDX-License-Identifier: GPL-2.0-or-later
/* The planes' colour pipelines and the background colour, on a kernel that has them. */

#include "lib/deep-fixture.h"

#define PIPELINES	2
#define CHAINS		24
/*
 * A steep stage magnifies the rounding of the stages before it, so a chain can
 * be off by more than one code of 16 bits.
 */
#define CHAIN_BITS	14

static const struct operation no_operation;

/* Gives @layer the pipeline with that number, and a random operation at each colorop. */
static unsigned int fill_pipeline(const struct output *output, struct deep_layer *layer,
				  unsigned int pipeline, uint32_t seed)
{
	unsigned int count;

	layer->pipeline = pipeline;
	memset(layer->operations, 0, sizeof(layer->operations));
	count = describe_pipeline(output, layer);
	for (unsigned int i = 0; i < count; i++)
		operation_randomise(&layer->operations[i], &seed);
	return count;
}

TEST_F(deep, the_background_lies_under_the_planes_and_passes_the_ctm)
{
	struct image image = image_create(self->output.fd, 40, 30, DRM_FORMAT_ARGB8888, 2);

	self->scene.background = 0x123489abfedc;
	self->scene.layers[0] = DEEP_LAYER(&image, 9, 9, .plane = self->output.primary,
					   .blend = COVERAGE);
	EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16));

	self->scene.ctm = random_operation(MATRIX, 0, 3);
	EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16));

	self->scene.ctm = no_operation;
	self->scene.layers[0] = (struct deep_layer){ };
	EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16));

	/* A primary that fills the screen hides the background only if it is opaque. */
	for (int i = 0; i < 2; i++) {
		image = screen_image(&self->output, i ? DRM_FORMAT_ARGB8888 : DRM_FORMAT_XRGB8888);
		self->scene.layers[0] = DEEP_LAYER(&image, .plane = self->output.primary);
		EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16)) TH_LOG("case %d", i);
	}
}

TEST_F(deep, each_colorop_is_right_alone)
{
	struct deep_layer *layer = &self->scene.layers[0], full = *layer;

	for (unsigned int pipeline = 1; pipeline <= PIPELINES; pipeline++) {
		unsigned int count = fill_pipeline(&self->output, &full, pipeline, pipeline);

		layer->pipeline = pipeline;
		/* The last round has every colorop bypassed. */
		for (unsigned int only = 0; only <= count; only++) {
			memset(layer->operations, 0, sizeof(layer->operations));
			if (only < count)
				layer->operations[only] = full.operations[only];
			EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16))
				TH_LOG("colorop %u of pipeline %u", only, pipeline);
		}
	}
}

/* The multipliers bring the darkest levels, and PQ's brightest, into view. */
TEST_F(deep, each_curve_is_right_over_its_whole_range)
{
	static const double factors[] = { 1, 1.0 / 64, 125 };
	struct deep_layer *layer = &self->scene.layers[0];

	layer->pipeline = 1;
	for (int i = 0; i < CURVES * ARRAY_SIZE(factors); i++) {
		struct operation curve = { CURVE, i % CURVES };
		bool decodes = curve.curve % 2 == 0;
		double factor = factors[i / CURVES];

		layer->operations[0] = decodes ? curve : no_operation;
		layer->operations[1] = (struct operation){
			MULTIPLIER, .factor = decodes ? 1 / factor : factor,
		};
		layer->operations[3] = decodes ? no_operation : curve;
		EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16))
			TH_LOG("%s, scaled by %g", curve_names[curve.curve], factor);
	}
}

TEST_F(deep, seeded_chains_are_right)
{
	static const uint32_t formats[] = {
		DRM_FORMAT_ARGB16161616, DRM_FORMAT_P010, DRM_FORMAT_ARGB8888, DRM_FORMAT_NV12,
		DRM_FORMAT_ABGR16161616F,
	};

	for (uint32_t chain = 0, seed = 1; chain < CHAINS; chain++) {
		struct image image = image_create(self->output.fd, 41, 31,
						  formats[chain % ARRAY_SIZE(formats)], chain);
		struct deep_layer *layer = &with_overlay(self, DEEP_LAYER(&image, 5, 3))->layers[1];

		fill_pipeline(&self->output, layer, 1 + chain % PIPELINES, next_random(&seed));
		/* The first chains keep every colorop. */
		for (int i = 0; i < MAX_OPERATIONS && chain >= 2 * PIPELINES; i++)
			if (next_random(&seed) % 3 == 0)
				layer->operations[i].kind = BYPASS;
		layer->blend = next_random(&seed) % 3;
		layer->fade = chain % 3 ? 0 : next_random(&seed) % 0x8000;
		layer->rotation = DRM_MODE_ROTATE_0 << next_random(&seed) % 4;
		layer->encoding = next_random(&seed) % 3;
		layer->bilinear = next_random(&seed) % 2;
		layer->width = layer->bilinear ? 50 : 0;
		self->scene.ctm = random_operation(chain % 4 ? BYPASS : MATRIX, 0, seed);
		self->scene.gamma = random_operation(chain % 3 ? BYPASS : TABLE, LUT_SIZE, seed);

		EXPECT_TRUE(deep_scene_is_shown(&self->scene, CHAIN_BITS))
			TH_LOG("chain %u", chain);
	}
}

/*
 * Both planes become linear light with BT.2020's primaries, in which 1 is
 * 10,000 nits. The window's white is at 203 nits, and its matrix is BT.2087's.
 */
TEST_F(deep, pq_video_and_an_srgb_window_meet_in_one_space)
{
	struct image window = image_create(self->output.fd, 50, 40, DRM_FORMAT_ARGB8888, 4);
	struct deep_layer *video = &self->scene.layers[0];

	self->below = screen_image(&self->output, DRM_FORMAT_P010);
	video->encoding = BT2020;
	video->pipeline = 2;
	video->operations[1] = (struct operation){ CURVE, PQ_125_EOTF };
	video->operations[3] = (struct operation){ MULTIPLIER, .factor = 1.0 / 125 };
	with_overlay(self, DEEP_LAYER(&window, 20, 10, .blend = COVERAGE, .pipeline = 1,
				      .operations = {
		{ CURVE, SRGB_EOTF },
		{ MULTIPLIER, .factor = 203.0 / 10000 },
		{ MATRIX, .matrix = { { 0.6274, 0.3293, 0.0433 }, { 0.0691, 0.9195, 0.0114 },
				      { 0.0164, 0.0880, 0.8956 } } },
	}));
	EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16));

	/* The planes can also be blended as PQ, which is what the monitor wants. */
	video->operations[3] = no_operation;
	video->operations[5] = (struct operation){ CURVE, PQ_125_INVERSE_EOTF };
	self->scene.layers[1].operations[1].factor = 203.0 / 80;
	self->scene.layers[1].operations[3] = video->operations[5];
	EXPECT_TRUE(deep_scene_is_shown(&self->scene, 16));
}

TEST_F(deep, a_commit_of_one_colorop_changes_the_picture)
{
	struct deep_layer *layer = &self->scene.layers[0];
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int fd = self->output.fd;

	fill_pipeline(&self->output, layer, 1, 5);
	ASSERT_TRUE(deep_scene_is_shown(&self->scene, CHAIN_BITS));

	property_add(fd, request, property_get(fd, layer->plane, "COLOR_PIPELINE"), "BYPASS", 1);
	ASSERT_EQ(0, commit(fd, request, 0));
	layer->operations[0].kind = BYPASS;
	EXPECT_TRUE(is_still_shown(&self->scene, CHAIN_BITS));
}

TEST_F(deep, a_test_of_one_colorop_does_not_wait_for_a_commit_that_a_fence_holds_up)
{
	struct vgem_fence_attach attach = { .flags = VGEM_FENCE_WRITE };
	struct deep_layer *layer = &self->scene.layers[0];
	struct fb like = screen_fb(&self->output, DRM_FORMAT_XRGB8888, 13), fenced;
	int fd = self->output.fd, vgem = vgem_open();
	drmModeAtomicReq *request;
	uint32_t colorop;

	fill_pipeline(&self->output, layer, 1, 5);
	ASSERT_EQ(0, commit(fd, deep_request(&self->scene), DRM_MODE_ATOMIC_ALLOW_MODESET));
	colorop = property_get(fd, layer->plane, "COLOR_PIPELINE");

	fenced = fb_create_in_vgem(&like, vgem, &attach.handle);
	ASSERT_EQ(0, drmIoctl(vgem, VGEM_FENCE_ATTACH, &attach));
	request = drmModeAtomicAlloc();
	property_add(fd, request, layer->plane, "FB_ID", fenced.id);
	ASSERT_EQ(0, commit(fd, request, DRM_MODE_ATOMIC_NONBLOCK));

	/* DRM leaves the plane out of a commit that gives a colorop the value that it has. */
	request = drmModeAtomicAlloc();
	property_add(fd, request, colorop, "BYPASS", property_get(fd, colorop, "BYPASS"));
	EXPECT_EQ(0, commit(fd, request, DRM_MODE_ATOMIC_TEST_ONLY));

	/* A wait would have lasted until vgem gave its fence up, after which this fails. */
	EXPECT_EQ(0, drmIoctl(vgem, VGEM_FENCE_SIGNAL,
			      &(struct vgem_fence_signal){ attach.fence }));
}

TEST_F(deep, pipelines_outlast_a_legacy_cursor_and_a_dark_screen)
{
	struct output *output = &self->output;
	struct image image = image_create(output->fd, 32, 32, DRM_FORMAT_ARGB8888, 6);
	struct deep_layer *cursor = &self->scene.layers[1];

	*cursor = DEEP_LAYER(&image, .plane = output->cursor, .blend = COVERAGE);
	fill_pipeline(output, &self->scene.layers[0], 2, 7);
	fill_pipeline(output, cursor, 1, 8);
	ASSERT_TRUE(deep_scene_is_shown(&self->scene, CHAIN_BITS));

	for (int i = 0; i < 3; i++) {
		cursor->x += 7;
		ASSERT_EQ(0, drmModeMoveCursor(output->fd, output->crtc, cursor->x, 0));
		EXPECT_TRUE(is_still_shown(&self->scene, CHAIN_BITS));
	}

	for (int active = 0; active < 2; active++) {
		drmModeAtomicReq *request = drmModeAtomicAlloc();

		property_add(output->fd, request, output->crtc, "ACTIVE", active);
		ASSERT_EQ(0, commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
	}
	EXPECT_TRUE(is_still_shown(&self->scene, CHAIN_BITS));
}

/* The legacy ioctls come from clients that do not know of pipelines. */
TEST_F(deep, an_older_clients_picture_passes_no_pipeline_that_was_left)
{
	struct output *output = &self->output;
	struct fb plain = screen_fb(output, DRM_FORMAT_XRGB8888, 11);

	fill_pipeline(output, &self->scene.layers[0], 1, 12);
	ASSERT_TRUE(deep_scene_is_shown(&self->scene, CHAIN_BITS));
	ASSERT_EQ(0, drmModeSetCrtc(output->fd, output->crtc, plain.id, 0, 0, &output->connector, 1,
				    &output->mode));
	EXPECT_TRUE(shows(output, VIEW(&plain)));
}

TEST_F(deep, an_indexed_primary_takes_no_pipeline)
{
	self->below.fb = screen_fb(&self->output, DRM_FORMAT_C8, 9);
	EXPECT_EQ(0, test_commit(&self->scene));
	fill_pipeline(&self->output, &self->scene.layers[0], 1, 10);
	EXPECT_EQ(-EINVAL, test_commit(&self->scene));
}

TEST_F(deep, each_stage_counts_towards_the_mixers_limit)
{
	struct deep_layer *layer = &self->scene.layers[0];

	fill_largest_screen(self);
	layer->pipeline = 1;
	layer->operations[0].kind = CURVE;
	layer->operations[1].kind = MULTIPLIER;
	EXPECT_EQ(0, test_commit(&self->scene));
	layer->operations[3].kind = CURVE;
	EXPECT_EQ(-EINVAL, test_commit(&self->scene));
}

TEST_HARNESS_MAIN
