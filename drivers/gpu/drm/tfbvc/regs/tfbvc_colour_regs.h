/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The mixer's deep path, which a card has with TFBVC_CAP_COLOUR.
 * Documentation/carrier-colour.rst is its specification.
 */

#ifndef TFBVC_COLOUR_REGS_H
#define TFBVC_COLOUR_REGS_H

#include "tfbvc_carrier_regs.h"

/* Each head's registers, from TFBVC_HEAD(). A format is named by its code in drm_fourcc.h. */
#define TFBVC_CAPTURE_FOURCC		0x90	/* 0 for XRGB8888 */
#define TFBVC_HEAD_PIPELINE		0xb0
#define   TFBVC_PIPELINE_STAGES		GENMASK(3, 0)
#define   TFBVC_PIPELINE_ADDRESS	GENMASK(31, 4)	/* in place, so a multiple of 16 */
#define TFBVC_GAMMA_PIPELINE		0xb4
#define TFBVC_BACKGROUND_LOW		0xb8
#define   TFBVC_BACKGROUND_BLUE		GENMASK(15, 0)
#define   TFBVC_BACKGROUND_GREEN	GENMASK(31, 16)
#define TFBVC_BACKGROUND_HIGH		0xbc
#define   TFBVC_BACKGROUND_RED		GENMASK(15, 0)
#define   TFBVC_BACKGROUND_ENABLE	BIT(31)

/* With this in TFBVC_LAYER_CONTROL, any layer takes its alpha on the deep path from EXTRAS. */
#define TFBVC_LAYER_FINE_ALPHA		BIT(15)
/* With this in TFBVC_LAYER_FORMAT, a layer uses five more registers. */
#define TFBVC_FORMAT_EXTENDED		15

#define TFBVC_LAYER_FOURCC		0x2c
#define TFBVC_LAYER_EXTRAS		0x30
#define   TFBVC_LAYER_TRANSPOSE		BIT(0)
#define   TFBVC_LAYER_DEEP_ALPHA	GENMASK(31, 16)
#define TFBVC_LAYER_THIRD_ADDRESS	0x34
#define TFBVC_LAYER_THIRD_PITCH		0x38
#define TFBVC_LAYER_PIPELINE		0x3c
#define TFBVC_EXTENDED_LAYER_REGS	16

/* A pipeline is an array of stages in memory. Each has this word, and then its data's address. */
#define TFBVC_MAX_STAGES		8
#define TFBVC_STAGE_WORDS		2
#define   TFBVC_STAGE_KIND		GENMASK(3, 0)
#define     TFBVC_STAGE_CURVE		1
#define     TFBVC_STAGE_MATRIX		2
#define     TFBVC_STAGE_TABLE		3
#define     TFBVC_STAGE_CUBE		4
#define   TFBVC_STAGE_ARGUMENT		GENMASK(31, 16)	/* a curve, or the nodes along an axis */

enum tfbvc_curve {
	TFBVC_CURVE_SRGB_TO_LINEAR,
	TFBVC_CURVE_LINEAR_TO_SRGB,
	TFBVC_CURVE_PQ_TO_LINEAR,
	TFBVC_CURVE_LINEAR_TO_PQ,
	TFBVC_CURVE_BT2020_TO_LINEAR,
	TFBVC_CURVE_LINEAR_TO_BT2020,
	TFBVC_CURVE_GAMMA22_TO_LINEAR,
	TFBVC_CURVE_LINEAR_TO_GAMMA22,
	TFBVC_CURVES
};

/* A matrix is three rows of four numbers, each a sign bit and a 31.32 magnitude. */
#define TFBVC_MATRIX_NUMBERS		12
/* A node is four words: red, green, blue and an unused one. All ones stand for 1. */
#define TFBVC_NODE_WORDS		4
#define TFBVC_TABLE_MAX_NODES		4096
#define TFBVC_CUBE_MAX_NODES		17

/* Towards TFBVC_MIXER_BUDGET(), each stage costs half of the pixels that pass through it. */
#define TFBVC_STAGES_COST(stages, pixels)	((stages) * ((pixels) / 2))

#endif
