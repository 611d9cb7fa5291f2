// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Times the pixel paths on a 1920x1080 frame, a row at a time as the device uses
 * them. Each line is "PATH KIND MICROSECONDS", and each path comes several times.
 */

#include <pixman.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "curves.h"
#include "pixels.h"

#define WIDTH	1920
#define HEIGHT	1080
#define ROUNDS	21
/* QEMU's VNC server, at its fastest */
#define REFRESH_US 30000

static uint32_t source[HEIGHT][WIDTH], target[HEIGHT][WIDTH], table[256];

static double cpu_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

#define TIME_ROWS(path, kind, call)					\
	do {								\
		double start = cpu_us();				\
									\
		for (int y = 0; y < HEIGHT; y++) {			\
			void *in = source[y], *out = target[y];		\
									\
			(void)in, (void)out;				\
			call;						\
		}							\
		printf("%s %s %.1f\n", path, kind, cpu_us() - start);	\
	} while (0)

static void time_ops(const PixelOps *ops, const char *kind)
{
	static const YuvMatrix bt601 = { 16, 76309, 104597, 25674, 53278, 132201 };

	TIME_ROWS("RGB565", kind, ops->from_rgb16(out, in, WIDTH, 6, false));
	TIME_ROWS("NV12", kind, ops->from_nv12(out, in, in + WIDTH, WIDTH, &bt601));
	TIME_ROWS("YUYV", kind, ops->from_yuyv(out, in, WIDTH, &bt601));
	TIME_ROWS("gamma", kind, ops->apply_tables(out, WIDTH, table));
	TIME_ROWS("capture", kind, ops->to_bytes(out, in, WIDTH, 0xff));
	TIME_ROWS("CRC", kind, *(uint32_t *)out = ops->crc32(0, in, WIDTH));
}

static void unpack_10_bits(const DeepOps *ops, const DeepRow *row, const uint8_t *data)
{
	for (int c = 0; c < DEEP_COLOURS; c++)
		ops->unpack(row->levels[c], WIDTH, data, 4, 10 * c, 10, false);
}

/* The deep path works on one row of levels, which stays in the cache. */
static void time_deep_ops(const DeepOps *ops, const char *kind)
{
	static const DeepNode mixing[3] = {
		{ { 0.8, 0.1, 0.1 } }, { { 0.1, 0.8, 0.1 } }, { { 0.1, 0.1, 0.8, 0.001 } },
	};
	static DeepNode nodes[TFBVC_CUBE_MAX_NODES * TFBVC_CUBE_MAX_NODES * TFBVC_CUBE_MAX_NODES];
	static float levels[DEEP_COLOURS * WIDTH];
	const DeepCurve *curve = curve_named(TFBVC_CURVE_LINEAR_TO_PQ);
	DeepRow row = deep_row(levels, WIDTH, DEEP_COLOURS);

	for (int i = 0; i < 4 * sizeof(nodes) / sizeof(*nodes); i++)
		nodes[i / 4].numbers[i % 4] = drand48();

	TIME_ROWS("10-bit", kind, unpack_10_bits(ops, &row, in));
	TIME_ROWS("table", kind, ops->table(&row, WIDTH, nodes, TFBVC_TABLE_MAX_NODES));
	TIME_ROWS("cube", kind, ops->cube(&row, WIDTH, nodes, TFBVC_CUBE_MAX_NODES));
	TIME_ROWS("matrix", kind, ops->matrix(&row, WIDTH, mixing));
	TIME_ROWS("curve", kind, ops->curve(levels, DEEP_COLOURS * WIDTH, curve));
}

int main(void)
{
	pixman_image_t *layer = pixman_image_create_bits(PIXMAN_a8r8g8b8, WIDTH, HEIGHT, *source,
							 sizeof(*source));
	pixman_image_t *screen = pixman_image_create_bits(PIXMAN_x8r8g8b8, WIDTH, HEIGHT, *target,
							  sizeof(*target));

	for (int i = 0; i < WIDTH * HEIGHT; i++)
		source[i / WIDTH][i % WIDTH] = mrand48();
	memcpy(table, source, sizeof(table));

	for (int round = 0; round < ROUNDS; round++) {
		TIME_ROWS("copy", "fast", memcpy(out, in, sizeof(*source)));
		time_ops(pixel_ops(), "fast");
		time_ops(&pixels_portable, "plain");
		time_deep_ops(deep_ops(), "fast");
		time_deep_ops(&deep_portable, "plain");
		TIME_ROWS("C8", "plain", pixels_from_indices(out, in, WIDTH, table));
		TIME_ROWS("blend", "fast",
			  pixman_image_composite32(PIXMAN_OP_OVER, layer, NULL, screen,
						   0, y, 0, 0, 0, y, WIDTH, 1));
		usleep(REFRESH_US);
		TIME_ROWS("copy", "paced", memcpy(out, in, sizeof(*source)));
	}
	return 0;
}
