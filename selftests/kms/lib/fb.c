// SPDX-License-Identifier: GPL-2.0-or-later
/* Framebuffers in dumb buffers, and drawing in them. */

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>

#include "kms.h"

unsigned int format_bits(uint32_t fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_C1:
		return 1;
	case DRM_FORMAT_C2:
		return 2;
	case DRM_FORMAT_C4:
		return 4;
	case DRM_FORMAT_C8:
		return 8;
	case DRM_FORMAT_RGB565:
	case DRM_FORMAT_XRGB1555:
	case DRM_FORMAT_ARGB1555:
		return 16;
	default:
		return 32;
	}
}

void fb_add(struct fb *fb)
{
	uint32_t handles[4] = { fb->handle };
	uint32_t pitches[4] = { fb->pitch };
	uint32_t offsets[4] = { fb->offset };

	MUST(!drmModeAddFB2(fb->fd, fb->width, fb->height, fb->fourcc, handles, pitches, offsets,
			    &fb->id, 0));
}

struct fb fb_create_laid_out(int fd, uint32_t width, uint32_t height, uint32_t fourcc,
			     uint32_t pitch, uint32_t offset)
{
	struct fb fb = {
		.fd = fd, .fourcc = fourcc, .width = width, .height = height,
		.pitch = pitch, .offset = offset,
	};
	uint32_t rows = height + (offset + pitch - 1) / pitch, dumb_pitch;
	uint64_t size, map_offset;

	/* Always ask for 32 bits a pixel: virtio-gpu has no other depth. */
	MUST(!drmModeCreateDumbBuffer(fd, (pitch + 3) / 4, rows, 32, 0, &fb.handle, &dumb_pitch,
				      &size));
	MUST(!drmModeMapDumbBuffer(fd, fb.handle, &map_offset));
	fb.size = size;
	fb.map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, map_offset);
	MUST(fb.map != MAP_FAILED);
	fb_add(&fb);
	return fb;
}

struct fb fb_create(int fd, uint32_t width, uint32_t height, uint32_t fourcc)
{
	return fb_create_laid_out(fd, width, height, fourcc,
				  (width * format_bits(fourcc) + 7) / 8, 0);
}

struct fb fb_create_in_vgem(const struct fb *like, int vgem, uint32_t *vgem_handle)
{
	struct fb fb = *like;
	uint32_t pitch;
	uint64_t size;
	int dma_buf;

	MUST(!drmModeCreateDumbBuffer(vgem, fb.size / 4, 1, 32, 0, vgem_handle, &pitch, &size));
	MUST(!drmPrimeHandleToFD(vgem, *vgem_handle, DRM_RDWR, &dma_buf));
	MUST(!drmPrimeFDToHandle(fb.fd, dma_buf, &fb.handle));
	fb.map = mmap(NULL, fb.size, PROT_READ | PROT_WRITE, MAP_SHARED, dma_buf, 0);
	MUST(fb.map != MAP_FAILED);
	fb_add(&fb);
	return fb;
}

/*
 * A framebuffer that is on the screen stays there: CLOSEFB, unlike RMFB, does
 * not turn its plane off.
 */
void fb_destroy(struct fb *fb)
{
	MUST(!drmModeCloseFB(fb->fd, fb->id));
	munmap(fb->map, fb->size);
	MUST(!drmCloseBufferHandle(fb->fd, fb->handle));
}

static uint8_t *pixel_at(const struct fb *fb, uint32_t x, uint32_t y)
{
	return fb->map + fb->offset + (size_t)y * fb->pitch + x * format_bits(fb->fourcc) / 8;
}

uint32_t fb_get(const struct fb *fb, uint32_t x, uint32_t y)
{
	unsigned int bits = format_bits(fb->fourcc);
	const uint8_t *at = pixel_at(fb, x, y);

	switch (bits) {
	case 32:
		return at[0] | at[1] << 8 | at[2] << 16 | (uint32_t)at[3] << 24;
	case 16:
		return at[0] | at[1] << 8;
	default:
		return at[0] >> (8 - bits - x * bits % 8) & ((1 << bits) - 1);
	}
}

void fb_fill_rect(struct fb *fb, struct drm_mode_rect rect, uint32_t pixel)
{
	unsigned int bytes = format_bits(fb->fourcc) / 8;
	uint8_t *first_row = pixel_at(fb, rect.x1, rect.y1);
	size_t row_bytes = (rect.x2 - rect.x1) * bytes;

	for (size_t i = 0; i < row_bytes; i++)
		first_row[i] = pixel >> 8 * (i % bytes);
	for (int y = rect.y1 + 1; y < rect.y2; y++)
		memcpy(pixel_at(fb, rect.x1, y), first_row, row_bytes);
}

void fb_fill(struct fb *fb, uint32_t pixel)
{
	fb_fill_rect(fb, (struct drm_mode_rect){ 0, 0, fb->width, fb->height }, pixel);
}

uint32_t next_random(uint32_t *state)
{
	*state = *state * 1664525 + 1013904223;
	return *state ^ *state >> 16;
}

/* Padding and unused bits get noise too, so that reading a wrong byte shows. */
void fb_fill_noise(struct fb *fb, uint32_t seed)
{
	uint32_t *words = (uint32_t *)fb->map;

	for (size_t i = 0; i < fb->size / sizeof(*words); i++)
		words[i] = next_random(&seed);
}
