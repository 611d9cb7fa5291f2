// SPDX-License-Identifier: GPL-2.0-or-later
/* The writeback connector, and fences. */

#include <linux/sync_file.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "kms.h"

int fence_wait(int fence)
{
	struct sync_file_info info = {};

	MUST(poll(&(struct pollfd){ fence, POLLIN }, 1, 20000) == 1);
	MUST(!ioctl(fence, SYNC_IOC_FILE_INFO, &info));
	close(fence);
	return info.status;
}

void output_add_writeback(const struct output *output, drmModeAtomicReq *request,
			  const struct fb *into, int *fence)
{
	drmModeRes *resources;
	uint32_t connector;

	MUST(!drmSetClientCap(output->fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1));
	resources = drmModeGetResources(output->fd);
	connector = resources->connectors[resources->count_crtcs + output->pipe];
	drmModeFreeResources(resources);
	property_add(output->fd, request, connector, "CRTC_ID", output->crtc);
	property_add(output->fd, request, connector, "WRITEBACK_FB_ID", into->id);
	property_add(output->fd, request, connector, "WRITEBACK_OUT_FENCE_PTR", (uintptr_t)fence);
}

int write_back(const struct output *output, const struct fb *shown, const struct fb *into,
	       int *fence)
{
	drmModeAtomicReq *request = output_request(output, shown, 0, 0);

	output_add_writeback(output, request, into, fence);
	return commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET);
}

bool holds(const struct output *output, const struct fb *written, const struct fb *shown)
{
	struct picture seen = picture_create(written->width, written->height);

	for (size_t i = 0; i < seen.width * seen.height; i++)
		seen.pixels[i] = fb_get(written, i % seen.width, i / seen.width) & WHITE;
	return pictures_equal(seen, picture_expected(output, (struct view){ shown }));
}
