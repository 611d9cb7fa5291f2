// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns a size and a rate into the timings that a user would expect. */

#include <math.h>

#include "cli.h"
#include "mode.h"

#define USUAL_REFRESH_HZ	60
/*
 * Some television rates have a twin that is slower by this factor: 60 Hz /
 * 1.001 = 59.94 Hz.
 */
#define NTSC_RATIO		1.001
#define EPSILON			0.000001

static const char vesa[] = "VESA DMT", cta[] = "CTA-861";

#define STANDARD(source, ...)	{ source, MODELINE(__VA_ARGS__) }
#define INTERLACED		DRM_MODE_FLAG_INTERLACE

/* The usual rate of each size comes first. */
static const struct named_mode standard_modes[] = {
	STANDARD(vesa, 25175, 640, 656, 752, 800, 480, 490, 492, 525, SYNC_NN),
	STANDARD(vesa, 31500, 640, 664, 704, 832, 480, 489, 492, 520, SYNC_NN),
	STANDARD(vesa, 31500, 640, 656, 720, 840, 480, 481, 484, 500, SYNC_NN),
	STANDARD(vesa, 36000, 640, 696, 752, 832, 480, 481, 484, 509, SYNC_NN),
	STANDARD(vesa, 40000, 800, 840, 968, 1056, 600, 601, 605, 628, SYNC_PP),
	STANDARD(vesa, 36000, 800, 824, 896, 1024, 600, 601, 603, 625, SYNC_PP),
	STANDARD(vesa, 50000, 800, 856, 976, 1040, 600, 637, 643, 666, SYNC_PP),
	STANDARD(vesa, 49500, 800, 816, 896, 1056, 600, 601, 604, 625, SYNC_PP),
	STANDARD(vesa, 56250, 800, 832, 896, 1048, 600, 601, 604, 631, SYNC_PP),
	STANDARD(vesa, 65000, 1024, 1048, 1184, 1344, 768, 771, 777, 806, SYNC_NN),
	STANDARD(vesa, 75000, 1024, 1048, 1184, 1328, 768, 771, 777, 806, SYNC_NN),
	STANDARD(vesa, 78750, 1024, 1040, 1136, 1312, 768, 769, 772, 800, SYNC_PP),
	STANDARD(vesa, 94500, 1024, 1072, 1168, 1376, 768, 769, 772, 808, SYNC_PP),
	STANDARD(vesa, 108000, 1152, 1216, 1344, 1600, 864, 865, 868, 900, SYNC_PP),
	STANDARD(vesa, 108000, 1280, 1376, 1488, 1800, 960, 961, 964, 1000, SYNC_PP),
	STANDARD(vesa, 108000, 1280, 1328, 1440, 1688, 1024, 1025, 1028, 1066, SYNC_PP),
	STANDARD(vesa, 135000, 1280, 1296, 1440, 1688, 1024, 1025, 1028, 1066, SYNC_PP),
	STANDARD(vesa, 157500, 1280, 1344, 1504, 1728, 1024, 1025, 1028, 1072, SYNC_PP),
	STANDARD(vesa, 85500, 1360, 1424, 1536, 1792, 768, 771, 777, 795, SYNC_PP),
	STANDARD(vesa, 85500, 1366, 1436, 1579, 1792, 768, 771, 774, 798, SYNC_PP),
	STANDARD(vesa, 108000, 1600, 1624, 1704, 1800, 900, 901, 904, 1000, SYNC_PP),
	STANDARD(vesa, 162000, 1600, 1664, 1856, 2160, 1200, 1201, 1204, 1250, SYNC_PP),
	STANDARD(vesa, 202500, 1600, 1664, 1856, 2160, 1200, 1201, 1204, 1250, SYNC_PP),
	STANDARD(cta, 27000, 720, 736, 798, 858, 480, 489, 495, 525, SYNC_NN),
	STANDARD(cta, 27000, 720, 732, 796, 864, 576, 581, 586, 625, SYNC_NN),
	STANDARD(cta, 13500, 720, 739, 801, 858, 480, 488, 494, 525, SYNC_NN | INTERLACED),
	STANDARD(cta, 13500, 720, 732, 795, 864, 576, 580, 586, 625, SYNC_NN | INTERLACED),
	STANDARD(cta, 74250, 1280, 1390, 1430, 1650, 720, 725, 730, 750, SYNC_PP),
	STANDARD(cta, 74250, 1280, 1720, 1760, 1980, 720, 725, 730, 750, SYNC_PP),
	STANDARD(cta, 148500, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, SYNC_PP),
	STANDARD(cta, 148500, 1920, 2448, 2492, 2640, 1080, 1084, 1089, 1125, SYNC_PP),
	STANDARD(cta, 74250, 1920, 2558, 2602, 2750, 1080, 1084, 1089, 1125, SYNC_PP),
	STANDARD(cta, 74250, 1920, 2448, 2492, 2640, 1080, 1084, 1089, 1125, SYNC_PP),
	STANDARD(cta, 74250, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, SYNC_PP),
	STANDARD(cta, 297000, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, SYNC_PP),
	STANDARD(cta, 74250, 1920, 2008, 2052, 2200, 1080, 1084, 1094, 1125, SYNC_PP | INTERLACED),
	STANDARD(cta, 74250, 1920, 2448, 2492, 2640, 1080, 1084, 1094, 1125, SYNC_PP | INTERLACED),
	STANDARD(cta, 594000, 3840, 4016, 4104, 4400, 2160, 2168, 2178, 2250, SYNC_PP),
	STANDARD(cta, 594000, 3840, 4896, 4984, 5280, 2160, 2168, 2178, 2250, SYNC_PP),
	STANDARD(cta, 297000, 3840, 5116, 5204, 5500, 2160, 2168, 2178, 2250, SYNC_PP),
	STANDARD(cta, 297000, 3840, 4016, 4104, 4400, 2160, 2168, 2178, 2250, SYNC_PP),
	STANDARD(cta, 1188000, 3840, 4016, 4104, 4400, 2160, 2168, 2178, 2250, SYNC_PP),
	{ }
};

/*
 * Tells whether @asked_hz is the mode's rate, rounded or truncated: 67, 66,
 * 66.7 and 66.66 all name 66.667 Hz. A rate of 0 matches every mode.
 */
static bool names_rate(double asked_hz, const drmModeModeInfo *mode)
{
	double hz = mode_refresh_hz(mode);

	for (double scale = 1; scale <= 1000; scale *= 10)
		if (fabs(asked_hz * scale - round(hz * scale)) < EPSILON ||
		    fabs(asked_hz * scale - floor(hz * scale)) < EPSILON)
			return true;

	return !asked_hz;
}

/* Multiples of 6 Hz (24, 30, 60, 120) have a twin; 25 and 50 Hz do not. */
static bool has_ntsc_twin(const drmModeModeInfo *mode)
{
	return fabs(remainder(mode_refresh_hz(mode), 6)) < EPSILON;
}

static size_t add_matches(const struct mode_request *request, const struct named_mode *list,
			  struct named_mode *candidates, size_t count)
{
	/* Leave two places free, for CVT with normal and reduced blanking. */
	for (; list && list->source && count < MAX_CANDIDATES - 2; list++) {
		struct named_mode match = *list;

		if (match.mode.hdisplay != request->mode.hdisplay ||
		    match.mode.vdisplay != request->mode.vdisplay ||
		    mode_is_interlaced(&match.mode) != mode_is_interlaced(&request->mode))
			continue;

		if (match.source == cta && !names_rate(request->refresh_hz, &match.mode) &&
		    has_ntsc_twin(&match.mode))
			match.mode.clock = round(match.mode.clock / NTSC_RATIO);
		if (!names_rate(request->refresh_hz, &match.mode))
			continue;

		candidates[count++] = match;
		if (!request->refresh_hz)
			break;
	}

	return count;
}

size_t mode_candidates(const struct mode_request *request, const struct named_mode *own,
		       struct named_mode candidates[MAX_CANDIDATES])
{
	double refresh_hz = request->refresh_hz ?: USUAL_REFRESH_HZ;
	size_t count = 0;

	if (request->has_timing) {
		candidates[0] = (struct named_mode){ "as given", request->mode };
		return 1;
	}

	if (!request->reduced_blanking && !request->computed) {
		count = add_matches(request, own, candidates, count);
		count = add_matches(request, standard_modes, candidates, count);
	}
	if (!request->reduced_blanking &&
	    mode_cvt(request, refresh_hz, false, &candidates[count].mode))
		candidates[count++].source = "CVT";
	if (mode_cvt(request, refresh_hz, true, &candidates[count].mode))
		candidates[count++].source = "CVT, reduced blanking";

	if (!count)
		quit(STATUS_NO, "%s at %g Hz is beyond what CVT can time",
		     mode_name(&request->mode), refresh_hz);

	return count;
}
