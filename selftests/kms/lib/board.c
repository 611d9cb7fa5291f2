// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What each board is documented to do. This table is all that the tests know
 * about the boards.
 */

#include <stdlib.h>
#include <string.h>

#include "kms.h"

/* The arguments are in the order of an X modeline, with the clock in kHz. */
#define MODE_FLAGS(khz, w, hss, hse, ht, h, vss, vse, vt, mode_flags) { \
	.clock = khz, .name = #w "x" #h, .flags = mode_flags, \
	.hdisplay = w, .hsync_start = hss, .hsync_end = hse, .htotal = ht, \
	.vdisplay = h, .vsync_start = vss, .vsync_end = vse, .vtotal = vt }
#define MODE(...) MODE_FLAGS(__VA_ARGS__, 0)

#define REPORT_MODE	MODE(64000, 1024, 1072, 1136, 1320, 768, 772, 776, 808)
#define QVGA_MODE	MODE(6288, 320, 336, 368, 400, 240, 244, 247, 262)
#define TFB_SMALL_MODE	MODE(7042, 320, 352, 384, 448, 240, 244, 247, 262)
#define MIB		(1024 * 1024)

static const uint32_t c80_formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555, DRM_FORMAT_C8, 0
};

static uint32_t never_converted(const drmModeModeInfo *mode)
{
	return DRM_FORMAT_XRGB8888;
}

/*
 * The driver picks the deepest format whose frame fits a 2 MiB bank. XRGB8888
 * also limits the dot clock: the VRAM shifts out two such pixels at a time, at
 * up to 67 MHz, which allows 2 * 67 = 134 MHz.
 */
static uint32_t stock_xrgb_as(const drmModeModeInfo *mode)
{
	unsigned int pixels = mode->hdisplay * mode->vdisplay;

	if (pixels * 4 <= 2 * MIB && mode->clock <= 134000)
		return DRM_FORMAT_XRGB8888;

	return pixels * 2 <= 2 * MIB ? DRM_FORMAT_RGB565 : DRM_FORMAT_RGB332;
}

static const uint32_t tfb_formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565,
	DRM_FORMAT_C8, DRM_FORMAT_C4, DRM_FORMAT_C2, DRM_FORMAT_C1, 0
};

static uint32_t tfb_xrgb_as(const drmModeModeInfo *mode, unsigned int vram_bytes)
{
	bool fits = mode->hdisplay * mode->vdisplay * 2 <= vram_bytes && mode->clock <= 33000;

	return fits ? DRM_FORMAT_RGB565 : DRM_FORMAT_RGB332;
}

static uint32_t tfb_512_xrgb_as(const drmModeModeInfo *mode)
{
	return tfb_xrgb_as(mode, MIB / 2);
}

static uint32_t tfb_256_xrgb_as(const drmModeModeInfo *mode)
{
	return tfb_xrgb_as(mode, MIB / 4);
}

static uint32_t always_rgb332(const drmModeModeInfo *mode)
{
	return DRM_FORMAT_RGB332;
}

static uint32_t cdi_xrgb_as(const drmModeModeInfo *mode)
{
	return mode->hdisplay <= 384 ? DRM_FORMAT_XRGB1555 : 0;
}

static uint32_t cdi_512_xrgb_as(const drmModeModeInfo *mode)
{
	return mode->hdisplay <= 384 ? DRM_FORMAT_RGB332 : 0;
}

static const drmModeModeInfo cdi_client_modes[] = {
	/* These are near enough to the chip's own timings to be accepted. */
	MODE(7560, 384, 392, 428, 482, 240, 243, 246, 263),
	MODE_FLAGS(13500, 720, 739, 801, 858, 480, 488, 494, 525, DRM_MODE_FLAG_INTERLACE),
	{ }
};

static const struct refused_mode cdi_refused_modes[] = {
	{ QVGA_MODE, "any timing but the MCD210's own PAL and NTSC is not supported" },
	{ MODE(9000, 384, 400, 436, 480, 280, 286, 289, 312), "any timing but" },
	{ MODE(15000, 768, 800, 872, 960, 280, 286, 289, 312),
	  "any format but C4 at double resolution is not supported" },
	{ }
};

#define CDI_BOARD								\
	.pci_device = 0x10f3,							\
	.copies_frames = true,							\
	.small_mode = MODE(7552, 360, 388, 424, 480, 240, 244, 247, 262),	\
	.small_mode_at_50 = MODE(7500, 360, 388, 424, 480, 240, 266, 269, 312),	\
	.client_modes = cdi_client_modes,					\
	.refused_modes = cdi_refused_modes,					\
	.rates_hz = (const unsigned int[]){ 50, 60, 0 },			\
	.direct_bits = 5,							\
	.palette_bits = 6

static const struct board boards[] = {
	{
		.name = "c80",
		.pci_device = 0x10f0,
		.formats = c80_formats,
		.small_mode = QVGA_MODE,
		.preferred_mode = REPORT_MODE,
		.client_modes = (const drmModeModeInfo[]){
			MODE(2376000, 3840, 4016, 4104, 4400, 2160, 2168, 2178, 2250),
			MODE(85500, 1366, 1436, 1579, 1792, 768, 771, 774, 798),
			MODE(237600, 3840, 4016, 4104, 4400, 2160, 2168, 2178, 2250),
			MODE(1999, 333, 334, 339, 351, 77, 80, 81, 95),
			/*
			 * The NTSC timing of the user's guide (table A-4), and
			 * a mode whose display area starts in the other half
			 * line.
			 */
			MODE_FLAGS(14318, 754, 775, 843, 910, 479, 485, 491, 525,
				   DRM_MODE_FLAG_INTERLACE),
			MODE_FLAGS(44900, 1024, 1032, 1208, 1264, 768, 768, 776, 817,
				   DRM_MODE_FLAG_INTERLACE),
			/* A mode with no porches, and the smallest picture. */
			MODE(615, 101, 101, 102, 102, 99, 99, 100, 100),
			MODE(6, 1, 3, 6, 10, 1, 3, 6, 10),
			{ }
		},
		.refused_modes = (const struct refused_mode[]){
			{ MODE(600000, 8193, 8200, 8300, 8400, 1080, 1084, 1089, 1125),
			  "the width, 8193 pixels, is above the limit of 8192" },
			{ MODE(1048, 320, 336, 368, 400, 240, 244, 247, 262),
			  "the refresh rate, 10 Hz, is below the limit of 20" },
			{ MODE(104800, 320, 336, 368, 400, 240, 244, 247, 262),
			  "the refresh rate, 1000 Hz, is above the limit of 510" },
			{ MODE(4000001, 4096, 4100, 4200, 4400, 4096, 4100, 4110, 4200),
			  "the dot clock, 4000001 kHz, is above the limit of 4000000" },
			{ MODE(6288, 320, 336, 336, 400, 240, 244, 247, 262),
			  "hsync's end, 336 pixels, is below the limit of 337" },
			{ MODE_FLAGS(13500, 720, 739, 801, 858, 480, 488, 518, 525,
				     DRM_MODE_FLAG_INTERLACE),
			  "the vertical back porch, 7 half lines, is below the limit of 31" },
			{ }
		},
		.rates_hz = (const unsigned int[]){ 24, 30, 60, 144, 240, 0 },
		.xrgb_as = never_converted,
	},
	{
		.name = "stock",
		.pci_device = 0x10f0,
		.copies_frames = true,
		.formats = c80_formats,
		.small_mode = QVGA_MODE,
		.preferred_mode = REPORT_MODE,
		.client_modes = (const drmModeModeInfo[]){
			/* The driver has to round this mode's porches. */
			MODE(2400, 322, 323, 330, 401, 77, 80, 81, 95),
			/* This mode fills a bank to the last byte. */
			MODE(48000, 1024, 1072, 1136, 1320, 512, 520, 524, 600),
			MODE(74250, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125),
			{ }
		},
		.refused_modes = (const struct refused_mode[]){
			{ MODE_FLAGS(12576, 320, 336, 368, 400, 240, 244, 247, 262,
				     DRM_MODE_FLAG_DBLSCAN),
			  "repeating lines or pixels is not supported" },
			{ MODE(148500, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125),
			  "the dot clock, 148500 kHz, is above the limit of 135000" },
			{ MODE(77000, 1920, 1968, 2000, 2080, 1200, 1203, 1209, 1235),
			  "the picture, 2304000 bytes, is above the limit of 2097152" },
			{ MODE(85500, 1366, 1436, 1579, 1792, 768, 771, 774, 798),
			  "the width, 1366 pixels, is not a multiple of 8" },
			{ }
		},
		.rates_hz = (const unsigned int[]){ 60, 0 },
		.xrgb_as = stock_xrgb_as,
	},
	{
		.name = "tfb",
		.pci_device = 0x10f1,
		.copies_frames = true,
		.formats = tfb_formats,
		.small_mode = TFB_SMALL_MODE,
		.preferred_mode = MODE(30240, 640, 704, 768, 864, 480, 483, 486, 525),
		.client_modes = (const drmModeModeInfo[]){
			MODE(4000, 323, 323, 330, 401, 77, 80, 81, 95),
			/*
			 * This mode fills all of memory at 16 bits a pixel, and
			 * has the fastest clock for that depth.
			 */
			MODE(33000, 512, 528, 560, 640, 512, 515, 518, 540),
			MODE_FLAGS(12273, 640, 660, 716, 780, 480, 486, 492, 525,
				   DRM_MODE_FLAG_INTERLACE),
			MODE_FLAGS(14750, 768, 790, 860, 944, 576, 581, 586, 625,
				   DRM_MODE_FLAG_INTERLACE),
			{ }
		},
		.refused_modes = (const struct refused_mode[]){
			{ MODE(66001, 640, 704, 768, 864, 480, 483, 486, 525),
			  "the dot clock, 66001 kHz, is above the limit of 66000" },
			{ MODE(65000, 1024, 1048, 1184, 1344, 768, 771, 777, 806),
			  "the picture, 786432 bytes, is above the limit of 524288" },
			{ MODE(30240, 640, 704, 768, 864, 480, 497, 500, 525),
			  "(VFRONTPORCH), 34 half lines, is above the limit of 32" },
			{ MODE_FLAGS(12273, 640, 660, 716, 780, 480, 486, 492, 524,
				     DRM_MODE_FLAG_INTERLACE),
			  "interlace with an even number of lines is not supported" },
			{ }
		},
		.rates_hz = (const unsigned int[]){ 50, 67, 120, 0 },
		.xrgb_as = tfb_512_xrgb_as,
	},
	{
		/*
		 * Two frames do not fit in this board's memory, so each frame
		 * is copied over the frame on the screen.
		 */
		.name = "tfb-256",
		.pci_device = 0x10f1,
		.copies_frames = true,
		.formats = tfb_formats,
		.small_mode = TFB_SMALL_MODE,
		.preferred_mode = MODE(15670, 512, 528, 560, 640, 384, 385, 388, 407),
		.client_modes = (const drmModeModeInfo[]){
			MODE(25000, 512, 528, 560, 640, 512, 515, 518, 540),
			{ }
		},
		.refused_modes = (const struct refused_mode[]){
			{ MODE(30240, 640, 704, 768, 864, 480, 483, 486, 525),
			  "the picture, 307200 bytes, is above the limit of 262144" },
			{ }
		},
		.rates_hz = (const unsigned int[]){ 60, 0 },
		.xrgb_as = tfb_256_xrgb_as,
	},
	{
		.name = "vsc",
		.pci_device = 0x10f2,
		.copies_frames = true,
		.formats = (const uint32_t[]){
			DRM_FORMAT_XRGB8888, DRM_FORMAT_C8, DRM_FORMAT_C4, 0
		},
		.small_mode = QVGA_MODE,
		.preferred_mode = MODE(26950, 640, 696, 768, 864, 480, 482, 489, 512),
		.client_modes = (const drmModeModeInfo[]){
			/*
			 * The first mode fills all of memory. The driver has to
			 * widen the porches of the second.
			 */
			MODE(90000, 1024, 1072, 1136, 1312, 1024, 1027, 1030, 1060),
			MODE(3900, 323, 323, 324, 324, 77, 77, 78, 78),
			MODE_FLAGS(44900, 1024, 1032, 1208, 1264, 768, 768, 776, 817,
				   DRM_MODE_FLAG_INTERLACE),
			{ }
		},
		.refused_modes = (const struct refused_mode[]){
			{ MODE(74250, 1280, 1390, 1430, 1650, 720, 725, 730, 750),
			  "a line, 1280 bytes, is above the limit of 1024" },
			{ MODE(60000, 640, 704, 768, 864, 1025, 1030, 1033, 1060),
			  "the picture, 1049600 bytes, is above the limit of 1048576" },
			{ MODE(40000, 804, 840, 968, 1056, 600, 601, 605, 628),
			  "the width, 804 pixels, is not a multiple of 8" },
			{ }
		},
		.rates_hz = (const unsigned int[]){ 50, 60, 144, 0 },
		.xrgb_as = always_rgb332,
	},
	{
		CDI_BOARD,
		.name = "cdi",
		.formats = (const uint32_t[]){
			DRM_FORMAT_XRGB8888, DRM_FORMAT_XRGB1555, DRM_FORMAT_C8, 0
		},
		.preferred_mode = MODE(7500, 384, 400, 436, 480, 280, 286, 289, 312),
		.xrgb_as = cdi_xrgb_as,
	},
	{
		/* The guest runs this board with refresh=60. */
		CDI_BOARD,
		.name = "cdi-512",
		.formats = (const uint32_t[]){ DRM_FORMAT_XRGB8888, DRM_FORMAT_C8, 0 },
		.preferred_mode = MODE(7552, 384, 400, 436, 480, 240, 244, 247, 262),
		.xrgb_as = cdi_512_xrgb_as,
	},
	{ }
};

const struct board *board_named(const char *name)
{
	const struct board *board = boards;

	while (board->name && strcmp(board->name, name))
		board++;

	MUST(board->name);
	return board;
}

const struct board *board_under_test(void)
{
	return board_named(getenv("TFBVC_BOARD") ?: "c80");
}

drmModeModeInfo mode_at_rate(drmModeModeInfo mode, unsigned int hz)
{
	mode.clock = (mode.htotal * mode.vtotal * hz + 500) / 1000;
	return mode;
}

drmModeModeInfo small_mode_at(const struct board *board, unsigned int hz)
{
	if (!board->small_mode_at_50.clock)
		return mode_at_rate(board->small_mode, hz);

	return hz == 50 ? board->small_mode_at_50 : board->small_mode;
}

/* Returns the time from one vblank to the next: a field, if interlaced. */
double mode_period_us(const drmModeModeInfo *mode)
{
	unsigned int fields = mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1;

	return 1000.0 * mode->htotal * mode->vtotal / mode->clock / fields;
}
