// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>

#include "reference.h"

/* SMPTE ST 2084 */
#define PQ_M1	(2610.0 / 16384)
#define PQ_M2	(2523.0 / 4096 * 128)
#define PQ_C1	(3424.0 / 4096)
#define PQ_C2	(2413.0 / 4096 * 32)
#define PQ_C3	(2392.0 / 4096 * 32)
/* DRM scales PQ's 10,000 nits to this level. */
#define PQ_PEAK	125

/* ITU-R BT.2020, table 4 */
#define BT2020_ALPHA	1.09929682680944
#define BT2020_BETA	0.018053968510807

const char *const curve_names[CURVES] = {
	"sRGB EOTF", "sRGB Inverse EOTF", "PQ 125 EOTF", "PQ 125 Inverse EOTF",
	"BT.2020 Inverse OETF", "BT.2020 OETF", "Gamma 2.2", "Gamma 2.2 Inverse",
};

double clamped(double level)
{
	return level > 1 ? 1 : level > 0 ? level : 0;
}

/* The sRGB curves are those of IEC 61966-2-1. */
double curve_at(enum curve curve, double level)
{
	double x = clamped(curve == PQ_125_INVERSE_EOTF ? level / PQ_PEAK : level);

	switch (curve) {
	case SRGB_EOTF:
		return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
	case SRGB_INVERSE_EOTF:
		return x <= 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055;
	case PQ_125_EOTF:
		x = pow(x, 1 / PQ_M2);
		return PQ_PEAK * pow(fmax(x - PQ_C1, 0) / (PQ_C2 - PQ_C3 * x), 1 / PQ_M1);
	case PQ_125_INVERSE_EOTF:
		x = pow(x, PQ_M1);
		return pow((PQ_C1 + PQ_C2 * x) / (1 + PQ_C3 * x), PQ_M2);
	case BT2020_INVERSE_OETF:
		return x < 4.5 * BT2020_BETA ? x / 4.5 :
					       pow((x + BT2020_ALPHA - 1) / BT2020_ALPHA, 1 / 0.45);
	case BT2020_OETF:
		return x < BT2020_BETA ? 4.5 * x : BT2020_ALPHA * pow(x, 0.45) - (BT2020_ALPHA - 1);
	case GAMMA_22:
		return pow(x, 2.2);
	default:
		return pow(x, 1 / 2.2);
	}
}

/* These are the equations of ITU-T H.273, section 8.3, solved for R, G and B. */
struct rgba from_ycbcr(const unsigned int codes[3], unsigned int bits, enum encoding encoding,
		       bool full_range)
{
	static const double reds[] = { 0.299, 0.2126, 0.2627 }, blues[] = { 0.114, 0.0722, 0.0593 };
	double kr = reds[encoding], kb = blues[encoding];
	double unit = 1 << (bits - 8), top = (1 << bits) - 1;
	double y = full_range ? codes[0] / top : (codes[0] / unit - 16) / 219;
	double pb = (codes[1] - 128 * unit) / (full_range ? top : 224 * unit);
	double pr = (codes[2] - 128 * unit) / (full_range ? top : 224 * unit);
	double red = y + 2 * (1 - kr) * pr, blue = y + 2 * (1 - kb) * pb;

	return (struct rgba){ { red, (y - kr * red - kb * blue) / (1 - kr - kb), blue }, 1 };
}

/* Returns the node at or below @level. @part gets how far it is to the next. */
static unsigned int node_below(double level, unsigned int size, double *part)
{
	double place = clamped(level) * (size - 1);
	unsigned int node = fmin(place, size - 2);

	*part = place - node;
	return node;
}

static double table_at(const struct operation *table, int component, double level)
{
	double part;
	unsigned int node = node_below(level, table->size, &part);

	return ((1 - part) * table->nodes[node][component] +
		part * table->nodes[node + 1][component]) / UINT32_MAX;
}

/*
 * Tetrahedral interpolation walks from a cell's darkest corner to its
 * brightest, and first takes the axis along which the colour has gone furthest.
 */
static double cube_at(const struct operation *cube, int component, const double rgb[3])
{
	const unsigned int strides[3] = { 1, cube->size, cube->size * cube->size };
	unsigned int node = 0;
	double parts[3], sum;

	for (int axis = 0; axis < 3; axis++)
		node += strides[axis] * node_below(rgb[axis], cube->size, &parts[axis]);

	sum = cube->nodes[node][component];
	for (int step = 0; step < 3; step++) {
		double from = cube->nodes[node][component];
		int axis = parts[1] > parts[0];

		if (parts[2] > parts[axis])
			axis = 2;
		node += strides[axis];
		sum += parts[axis] * (cube->nodes[node][component] - from);
		parts[axis] = -1;
	}
	return sum / UINT32_MAX;
}

struct rgba operate(const struct operation *operation, struct rgba in)
{
	struct rgba out = in;

	for (int i = 0; i < 3; i++) {
		const double *row = operation->matrix[i];

		if (operation->kind == CURVE)
			out.rgb[i] = curve_at(operation->curve, in.rgb[i]);
		else if (operation->kind == TABLE)
			out.rgb[i] = table_at(operation, i, in.rgb[i]);
		else if (operation->kind == MATRIX)
			out.rgb[i] = row[0] * in.rgb[0] + row[1] * in.rgb[1] + row[2] * in.rgb[2] +
				     row[3];
		else if (operation->kind == MULTIPLIER)
			out.rgb[i] = operation->factor * in.rgb[i];
		else if (operation->kind == CUBE)
			out.rgb[i] = cube_at(operation, i, in.rgb);
	}
	return out;
}
