/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The few kernel types and helpers that the driver's timing files use, so that
 * tfbvc-ctl and the unit tests can compile those files in user space.
 */

#ifndef TFBVC_KERNEL_SHIM_H
#define TFBVC_KERNEL_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <drm_fourcc.h>

#include "../../qemu-device/lib/bitfield.h"

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;

#define BITS_PER_BYTE		8
#define U16_MAX			UINT16_MAX
#define U32_MAX			UINT32_MAX

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif

static inline u32 max(u32 a, u32 b)
{
	return a > b ? a : b;
}

static inline u32 min(u32 a, u32 b)
{
	return a < b ? a : b;
}

static inline u32 DIV_ROUND_UP(u32 dividend, u32 divisor)
{
	return (dividend + divisor - 1) / divisor;
}

static inline u32 DIV_ROUND_CLOSEST(u32 dividend, u32 divisor)
{
	return (dividend + divisor / 2) / divisor;
}

static inline unsigned int ilog2(u32 value)
{
	return 31 - __builtin_clz(value);
}

#endif
