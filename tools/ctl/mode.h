/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Display modes: reading them, choosing them and describing them. */

#ifndef CTL_MODE_H
#define CTL_MODE_H

#include <stdbool.h>
#include <stddef.h>

#include <xf86drmMode.h>

/* What the user asked for: a whole timing, or a size that still needs one. */
struct mode_request {
	bool has_timing;
	/* Without a timing, only the size and the interlace flag are set. */
	drmModeModeInfo mode;
	/*
	 * Frames a second, or fields if interlaced; 0 asks for the usual rate.
	 */
	double refresh_hz;
	/* The timing must come from CVT's formula, and not from a list of modes. */
	bool computed;
	bool reduced_blanking;
};

struct named_mode {
	/* Where the timing comes from; NULL ends a list. */
	const char *source;
	drmModeModeInfo mode;
};

#define SYNC_NN (DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
#define SYNC_NP (DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC)
#define SYNC_PN (DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC)
#define SYNC_PP (DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC)

/* The arguments are in the order of an X modeline. */
#define MODELINE(khz, w, hss, hse, ht, h, vss, vse, vt, mode_flags) { \
	.clock = khz, .flags = mode_flags, \
	.hdisplay = w, .hsync_start = hss, .hsync_end = hse, .htotal = ht, \
	.vdisplay = h, .vsync_start = vss, .vsync_end = vse, .vtotal = vt }

static inline bool mode_is_interlaced(const drmModeModeInfo *mode)
{
	return mode->flags & DRM_MODE_FLAG_INTERLACE;
}

/* mode-parse*.c do no I/O and never exit, so that they can be fuzzed. */
struct mode_error {
	char text[512];
};

bool mode_parse(const char *bytes, size_t length, struct mode_request *request,
		struct mode_error *error);

/* mode-cvt.c. Returns false if the timing does not fit in a drmModeModeInfo. */
bool mode_cvt(const struct mode_request *request, double refresh_hz, bool reduced_blanking,
	      drmModeModeInfo *mode);

/* mode-choose.c */
#define MAX_CANDIDATES 16

/*
 * Lists the timings that @request may mean, likeliest first, and returns their
 * number. @own, which may be NULL, holds modes to try before the standard ones.
 */
size_t mode_candidates(const struct mode_request *request, const struct named_mode *own,
		       struct named_mode candidates[MAX_CANDIDATES]);

/* diagram.c */
void diagram_write_svg(const char *path, const char *title, const drmModeModeInfo *mode);

/* mode.c */
/* Parses the operands as one mode, or standard input if the operand is "-". */
struct mode_request mode_from_operands(char **operands);
double mode_refresh_hz(const drmModeModeInfo *mode);
char *mode_name(const drmModeModeInfo *mode);
char *mode_line(const drmModeModeInfo *mode);

#endif
