/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Colour arithmetic in double precision, from the standards and from DRM's
 * definitions of its colour operations. It shares nothing with the device.
 */

#ifndef SELFTESTS_KMS_REFERENCE_H
#define SELFTESTS_KMS_REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

/* These are the values of COLOR_ENCODING. */
enum encoding { BT601, BT709, BT2020 };

enum curve {
	SRGB_EOTF, SRGB_INVERSE_EOTF, PQ_125_EOTF, PQ_125_INVERSE_EOTF,
	BT2020_INVERSE_OETF, BT2020_OETF, GAMMA_22, GAMMA_22_INVERSE, CURVES
};

/* After BYPASS, these are in the order of DRM's colorop types. */
enum operation_kind { BYPASS, CURVE, TABLE, MATRIX, MULTIPLIER, CUBE };

/* 0 is black or transparent, and 1 is white or opaque. */
struct rgba {
	double rgb[3], alpha;
};

struct operation {
	enum operation_kind kind;
	enum curve curve;
	double factor;
	double matrix[3][4];
	/* A table has @size nodes, and a cube has that many along each axis. */
	unsigned int size;
	uint32_t (*nodes)[4];
};

/* These are the names that DRM gives the curves. */
extern const char *const curve_names[CURVES];

double clamped(double level);
double curve_at(enum curve curve, double level);
/* Converts the codes of Y, Cb and Cr, and does not clamp the result. */
struct rgba from_ycbcr(const unsigned int codes[3], unsigned int bits, enum encoding encoding,
		       bool full_range);
struct rgba operate(const struct operation *operation, struct rgba in);

#endif
