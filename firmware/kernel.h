/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the driver's board files need of Linux, beyond what its timing files need. */

#ifndef FIRMWARE_KERNEL_H
#define FIRMWARE_KERNEL_H

#include <drm_mode.h>

#include "../tools/include/kernel-shim.h"

#define __iomem
#define __packed			__attribute__((packed))
#define EINVAL				22
#define DRM_BLEND_ALPHA_OPAQUE		0xffff
#define U8_MAX				UINT8_MAX
#define static_assert			_Static_assert
#define container_of(ptr, type, member)	((type *)((char *)(ptr) - offsetof(type, member)))
#define min_t(type, a, b)		min(a, b)
#define umin				min
#define memcpy				__builtin_memcpy
#define memset				__builtin_memset
#define swab32				__builtin_bswap32

#define readb(address)			(*(volatile u8 *)(address))
#define readw(address)			(*(volatile u16 *)(address))
#define readl(address)			(*(volatile u32 *)(address))
#define writeb(value, address)		(readb(address) = (value))
#define writew(value, address)		(readw(address) = (value))
#define writel(value, address)		(readl(address) = (value))
#define iowrite16be(value, address)	writew(__builtin_bswap16(value), address)
#define iowrite32be(value, address)	writel(__builtin_bswap32(value), address)

/* The ROM has no log and no debugfs. */
#define READ_ONCE(value)		(value)
#define drm_err_ratelimited(...)	((void)0)
#define drm_WARN_ON_ONCE(drm, is_wrong)	((void)(drm), (is_wrong))

struct seq_file;

static inline void seq_printf(struct seq_file *file, const char *format, ...)
{
}

/* C4 and C8 are the only formats of colour indices that the ROM uses. */
#define drm_format_info(fourcc)		(fourcc)

static inline unsigned int drm_format_info_bpp(u32 fourcc, int plane)
{
	return fourcc == DRM_FORMAT_C4 ? 4 : 8;
}

struct drm_rect {
	int x1, y1, x2, y2;
};

static inline bool drm_rect_visible(const struct drm_rect *rect)
{
	return rect->x2 > rect->x1 && rect->y2 > rect->y1;
}

static inline u32 get_unaligned_be24(const u8 *bytes)
{
	return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

/* A video BIOS may own no timer, so this counts. No CPU runs 10,000 rounds in a microsecond. */
static inline void fsleep(u32 microseconds)
{
	for (u32 round = 0; round < microseconds * 10000; round++)
		__asm__ volatile("");
}

#endif
