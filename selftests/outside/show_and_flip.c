// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The init, and the only program, of the arm64 test guest. It sets the
 * connector's first mode, and flips to a known picture.
 */

#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <unistd.h>

#include <drm/drm.h>

static int card;

static void must(int condition, const char *what)
{
	if (!condition) {
		perror(what);
		exit(EXIT_FAILURE);
	}
}

#define CALL(request, argument) must(!ioctl(card, DRM_IOCTL_MODE_##request, argument), #request)

static uint32_t add_buffer(const struct drm_mode_modeinfo *mode, uint32_t mask)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb map = {};
	struct drm_mode_fb_cmd fb;
	uint32_t *pixels;

	CALL(CREATE_DUMB, &dumb);
	map.handle = dumb.handle;
	CALL(MAP_DUMB, &map);
	pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, card, map.offset);
	must(pixels != MAP_FAILED, "mmap");
	for (unsigned int y = 0; y < dumb.height; y++, pixels += dumb.pitch / 4)
		for (unsigned int x = 0; x < dumb.width; x++)
			pixels[x] = (x % 256 << 16 | y % 256 << 8 | (x / 4 + y) % 256) & mask;

	fb = (struct drm_mode_fb_cmd){
		.width = dumb.width, .height = dumb.height, .pitch = dumb.pitch,
		.bpp = 32, .depth = 24, .handle = dumb.handle,
	};
	CALL(ADDFB, &fb);
	return fb.fb_id;
}

int main(void)
{
	uint32_t crtc_id, connector_id;
	struct drm_mode_modeinfo modes[256];
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&crtc_id, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
	};
	struct drm_mode_get_connector connector = {};
	struct drm_mode_crtc_page_flip flip = { .flags = DRM_MODE_PAGE_FLIP_EVENT };
	struct drm_event_vblank event;
	struct drm_mode_crtc crtc;

	must(!mount("devtmpfs", "/dev", "devtmpfs", 0, NULL), "mount");
	card = open("/dev/dri/card0", O_RDWR);
	must(card >= 0, "open");

	CALL(GETRESOURCES, &resources);
	/* A call with no room for modes probes the monitor. */
	connector.connector_id = connector_id;
	CALL(GETCONNECTOR, &connector);
	connector = (struct drm_mode_get_connector){
		.connector_id = connector_id, .modes_ptr = (uintptr_t)modes, .count_modes = 256,
	};
	CALL(GETCONNECTOR, &connector);

	crtc = (struct drm_mode_crtc){
		.set_connectors_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
		.crtc_id = crtc_id, .fb_id = add_buffer(modes, 0), .mode_valid = 1, .mode = *modes,
	};
	CALL(SETCRTC, &crtc);

	flip.crtc_id = crtc_id;
	flip.fb_id = add_buffer(modes, UINT32_MAX);
	CALL(PAGE_FLIP, &flip);
	must(read(card, &event, sizeof(event)) == sizeof(event), "read");
	puts("flipped");
	return pause();
}
