// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding a head's KMS objects, and committing to them. */

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "kms.h"

/* Only a lost event takes this long, however busy the host is. */
#define EVENT_TIMEOUT_MS 20000

int card_open(const struct board *board)
{
	drmDevicePtr devices[8];
	int count = drmGetDevices2(0, devices, 8), fd = -1;

	for (int i = 0; i < count && fd < 0; i++)
		if (devices[i]->bustype == DRM_BUS_PCI &&
		    devices[i]->deviceinfo.pci->device_id == board->pci_device)
			fd = open(devices[i]->nodes[DRM_NODE_PRIMARY], O_RDWR | O_CLOEXEC);

	MUST(fd >= 0);
	drmFreeDevices(devices, count);
	MUST(!drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1));
	return fd;
}

int vgem_open(void)
{
	int fd;

	MUST(RUN(NULL, "modprobe", "vgem") == 0);
	fd = drmOpen("vgem", NULL);
	MUST(fd >= 0);
	return fd;
}

static uint32_t property_find(int fd, uint32_t object, const char *name, uint64_t *value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	uint32_t id = 0;

	MUST(all);
	for (uint32_t i = 0; i < all->count_props && !id; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);

		if (!strcmp(property->name, name)) {
			id = property->prop_id;
			*value = all->prop_values[i];
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	MUST(id);
	return id;
}

uint32_t property_id(int fd, uint32_t object, const char *name)
{
	uint64_t value;

	return property_find(fd, object, name, &value);
}

uint64_t property_get(int fd, uint32_t object, const char *name)
{
	uint64_t value;

	property_find(fd, object, name, &value);
	return value;
}

void property_add(int fd, drmModeAtomicReq *request, uint32_t object, const char *name,
		  uint64_t value)
{
	MUST(drmModeAtomicAddProperty(request, object, property_id(fd, object, name), value) > 0);
}

void property_add_blob(int fd, drmModeAtomicReq *request, uint32_t object, const char *name,
		       const void *data, size_t size)
{
	uint32_t blob = 0;

	if (data)
		MUST(!drmModeCreatePropertyBlob(fd, data, size, &blob));
	property_add(fd, request, object, name, blob);
}

int commit(int fd, drmModeAtomicReq *request, uint32_t flags)
{
	int ret = drmModeAtomicCommit(fd, request, flags, NULL);

	drmModeAtomicFree(request);
	return ret;
}

static void add_plane_off(int fd, drmModeAtomicReq *request, uint32_t plane)
{
	property_add(fd, request, plane, "CRTC_ID", 0);
	property_add(fd, request, plane, "FB_ID", 0);
}

void output_add_defaults(const struct output *output, drmModeAtomicReq *request)
{
	for (const uint32_t *overlay = output->overlays; *overlay; overlay++)
		add_plane_off(output->fd, request, *overlay);
	if (output->cursor)
		add_plane_off(output->fd, request, output->cursor);

	/* The boards that copy have no mixer. */
	if (!output->board->copies_frames) {
		property_add(output->fd, request, output->primary, "zpos", 0);
		property_add(output->fd, request, output->primary, "alpha", 0xffff);
		property_add(output->fd, request, output->primary, "rotation", DRM_MODE_ROTATE_0);
	}
}

struct output output_find(const struct board *board, int fd, unsigned int pipe)
{
	struct output output = {
		.board = board, .fd = fd, .host_head = pipe, .pipe = pipe,
		.mode = board->small_mode,
	};
	drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
	drmModeRes *resources = drmModeGetResources(fd);
	uint32_t *overlay = output.overlays;

	MUST(pipe < resources->count_crtcs);
	output.crtc = resources->crtcs[pipe];
	output.connector = resources->connectors[pipe];
	for (uint32_t i = 0; i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);
		uint64_t type = property_get(fd, plane->plane_id, "type");
		bool ours = plane->possible_crtcs == 1 << pipe;

		if (ours && type == DRM_PLANE_TYPE_PRIMARY)
			output.primary = plane->plane_id;
		else if (ours && type == DRM_PLANE_TYPE_CURSOR)
			output.cursor = plane->plane_id;
		else if (ours)
			*overlay++ = plane->plane_id;
		drmModeFreePlane(plane);
	}
	MUST(output.primary);
	drmModeFreeResources(resources);
	drmModeFreePlaneResources(planes);
	return output;
}

struct output output_on(const struct board *board, int fd, unsigned int pipe)
{
	struct output output = output_find(board, fd, pipe);
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	output_add_defaults(&output, request);
	property_add_blob(fd, request, output.crtc, "GAMMA_LUT", NULL, 0);
	MUST(!commit(fd, request, 0));
	return output;
}

struct output output_open(void)
{
	return output_on(board_under_test(), card_open(board_under_test()), 0);
}

drmModeAtomicReq *output_request(const struct output *output, const struct fb *fb,
				 uint32_t x, uint32_t y)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	const drmModeModeInfo *mode = &output->mode;
	uint32_t plane = output->primary;
	int fd = output->fd;

	property_add(fd, request, output->connector, "CRTC_ID", output->crtc);
	property_add(fd, request, output->crtc, "ACTIVE", 1);
	property_add_blob(fd, request, output->crtc, "MODE_ID", mode, sizeof(*mode));
	property_add(fd, request, plane, "CRTC_ID", fb ? output->crtc : 0);
	property_add(fd, request, plane, "FB_ID", fb ? fb->id : 0);
	property_add(fd, request, plane, "SRC_X", x << 16);
	property_add(fd, request, plane, "SRC_Y", y << 16);
	property_add(fd, request, plane, "SRC_W", mode->hdisplay << 16);
	property_add(fd, request, plane, "SRC_H", mode->vdisplay << 16);
	property_add(fd, request, plane, "CRTC_X", 0);
	property_add(fd, request, plane, "CRTC_Y", 0);
	property_add(fd, request, plane, "CRTC_W", mode->hdisplay);
	property_add(fd, request, plane, "CRTC_H", mode->vdisplay);
	return request;
}

void output_show(const struct output *output, const struct fb *fb)
{
	MUST(!commit(output->fd, output_request(output, fb, 0, 0), DRM_MODE_ATOMIC_ALLOW_MODESET));
}

void output_set_lut(const struct output *output, const struct drm_color_lut *lut)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	property_add_blob(output->fd, request, output->crtc, "GAMMA_LUT", lut,
			  LUT_SIZE * sizeof(*lut));
	MUST(!commit(output->fd, request, 0));
}

int output_flip(const struct output *output, const struct fb *fb)
{
	return drmModePageFlip(output->fd, output->crtc, fb->id, DRM_MODE_PAGE_FLIP_EVENT, NULL);
}

int output_flip_async(const struct output *output, const struct fb *fb, bool atomic)
{
	uint32_t flags = DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_PAGE_FLIP_ASYNC;
	drmModeAtomicReq *request;

	if (!atomic)
		return drmModePageFlip(output->fd, output->crtc, fb->id, flags, NULL);

	request = drmModeAtomicAlloc();
	property_add(output->fd, request, output->primary, "FB_ID", fb->id);
	return commit(output->fd, request, flags | DRM_MODE_ATOMIC_NONBLOCK);
}

struct flip output_wait_flip(const struct output *output)
{
	struct pollfd readable = { output->fd, POLLIN };
	struct drm_event_vblank event;

	MUST(poll(&readable, 1, EVENT_TIMEOUT_MS) == 1);
	MUST(read(output->fd, &event, sizeof(event)) == sizeof(event));
	MUST(event.base.type == DRM_EVENT_FLIP_COMPLETE && event.crtc_id == output->crtc);
	return (struct flip){ event.sequence, event.tv_sec * 1e6 + event.tv_usec };
}

double now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

uint32_t output_wait_frames(const struct output *output, unsigned int frames)
{
	drmVBlank vblank = { .request = {
		.type = DRM_VBLANK_RELATIVE | output->pipe << DRM_VBLANK_HIGH_CRTC_SHIFT,
		.sequence = frames,
	} };

	MUST(!drmWaitVBlank(output->fd, &vblank));
	return vblank.reply.sequence;
}
