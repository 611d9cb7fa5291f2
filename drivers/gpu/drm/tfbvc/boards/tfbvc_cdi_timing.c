// SPDX-License-Identifier: GPL-2.0-or-later
/* The MCD210's timing is television's, so a mode only picks among a few bits. */

#include "tfbvc_cdi_timing.h"

#define CDI_LINE_CYCLES		120
#define CDI_NTSC_LINES		262
/* A line rate may be off by one part in so many, which is a monitor's tolerance. */
#define CDI_RATE_TOLERANCE	200

static const struct tfbvc_mode tfbvc_cdi_modes[] = {
	/* Normal resolution: PAL, NTSC, and both with ST; then all four interlaced */
	{ 7500, { 384, 400, 436, 480 }, { 280, 286, 289, 312 } },
	{ 7552, { 384, 400, 436, 480 }, { 240, 244, 247, 262 } },
	{ 7500, { 360, 388, 424, 480 }, { 240, 266, 269, 312 } },
	{ 7552, { 360, 388, 424, 480 }, { 240, 244, 247, 262 } },
	{ 7500, { 384, 400, 436, 480 }, { 560, 572, 578, 625 }, .interlaced = true },
	{ 7552, { 384, 400, 436, 480 }, { 480, 488, 494, 525 }, .interlaced = true },
	{ 7500, { 360, 388, 424, 480 }, { 480, 532, 538, 625 }, .interlaced = true },
	{ 7552, { 360, 388, 424, 480 }, { 480, 488, 494, 525 }, .interlaced = true },
	/* Double resolution */
	{ 15000, { 768, 800, 872, 960 }, { 280, 286, 289, 312 } },
	{ 15104, { 768, 800, 872, 960 }, { 240, 244, 247, 262 } },
	{ 15000, { 720, 776, 848, 960 }, { 240, 266, 269, 312 } },
	{ 15104, { 720, 776, 848, 960 }, { 240, 244, 247, 262 } },
	{ 15000, { 768, 800, 872, 960 }, { 560, 572, 578, 625 }, .interlaced = true },
	{ 15104, { 768, 800, 872, 960 }, { 480, 488, 494, 525 }, .interlaced = true },
	{ 15000, { 720, 776, 848, 960 }, { 480, 532, 538, 625 }, .interlaced = true },
	{ 15104, { 720, 776, 848, 960 }, { 480, 488, 494, 525 }, .interlaced = true },
};

static const struct tfbvc_format tfbvc_cdi_formats[] = {
	{ DRM_FORMAT_XRGB1555,	16, .offered = true, .stands_in = true, .split = true },
	{ DRM_FORMAT_RGB332,	8, .stands_in = true },
	{ DRM_FORMAT_C8,	8, .offered = true },
	{ DRM_FORMAT_C4,	4, .offered = true },
};

static bool tfbvc_cdi_matches(const struct tfbvc_mode *ours, const struct tfbvc_mode *mode)
{
	u32 our_hz = ours->clock_khz * 1000 / ours->h.total;
	u32 line_hz = mode->clock_khz * 1000 / mode->h.total;

	/* A field has 312.5 or 262.5 lines, and some progressive modes round that up. */
	return mode->h.display == ours->h.display && mode->v.display == ours->v.display &&
	       mode->interlaced == ours->interlaced &&
	       mode->v.total - ours->v.total <= !mode->interlaced &&
	       max(line_hz, our_hz) - min(line_hz, our_hz) <= our_hz / CDI_RATE_TOLERANCE;
}

static bool tfbvc_cdi_fit(const struct tfbvc_limits *limits, struct tfbvc_setup *setup,
			  struct tfbvc_refusal *why)
{
	const struct tfbvc_mode *ours = tfbvc_cdi_modes, *end = ours + ARRAY_SIZE(tfbvc_cdi_modes);
	bool doubled;

	while (ours < end && !tfbvc_cdi_matches(ours, &setup->mode))
		ours++;
	if (!tfbvc_supported(why, "any timing but the MCD210's own PAL and NTSC", ours < end))
		return false;

	setup->mode = *ours;
	setup->step_dots = ours->h.total / CDI_LINE_CYCLES;
	setup->pitch_bytes = ours->h.display * setup->format->bits / BITS_PER_BYTE;
	doubled = ours->h.total == MCD_LINE_DOTS;

	return tfbvc_supported(why, doubled ? "any format but C4 at double resolution" :
					      "C4 at normal resolution",
			       doubled == (setup->format->bits == 4));
}

const struct tfbvc_chip tfbvc_cdi_chip = {
	.formats = tfbvc_cdi_formats,
	.num_formats = ARRAY_SIZE(tfbvc_cdi_formats),
	.only_modes = tfbvc_cdi_modes,
	.num_only_modes = ARRAY_SIZE(tfbvc_cdi_modes),
	.fit = tfbvc_cdi_fit,
};

struct tfbvc_cdi_timing tfbvc_cdi_timing(const struct tfbvc_setup *setup)
{
	const struct tfbvc_mode *mode = &setup->mode;
	bool ntsc = mode->v.total / (mode->interlaced ? 2 : 1) == CDI_NTSC_LINES;
	u32 width_dots = mode->h.display * MCD_LINE_DOTS / mode->h.total;
	u16 pixel_size = FIELD_PREP(MCD_DCR_CM, mode->h.total == MCD_LINE_DOTS);

	return (struct tfbvc_cdi_timing){
		.crystal_hz = ntsc ? CDI_NTSC_CRYSTAL_HZ : CDI_PAL_CRYSTAL_HZ,
		.csr1 = FIELD_PREP(MCD_CSR1_ST, width_dots < MCD_MAX_WIDTH),
		.dcr1 = MCD_DCR1_CF | FIELD_PREP(MCD_DCR1_FD, ntsc) |
			FIELD_PREP(MCD_DCR1_SM, mode->interlaced) | pixel_size,
		.dcr2 = pixel_size,
	};
}
