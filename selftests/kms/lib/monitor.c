// SPDX-License-Identifier: GPL-2.0-or-later
/* The monitor on a head: its modes, its EDID, and what the host says that it receives. */

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "monitor.h"

void board_set(const char *property, const char *value)
{
	MUST(RUN(NULL, "tfbvc-host", "set", property, value) == 0);
}

bool monitor_gets(const struct output *output, const char *name, const char *value)
{
	char head[16], member[256], *signal, *found;

	snprintf(head, sizeof(head), "%u", output->host_head);
	snprintf(member, sizeof(member), "\"%s\": %s", name, value);
	MUST(RUN(&signal, "tfbvc-host", "signal", head) == 0);
	for (found = signal; (found = strstr(found, member)); found++)
		if (strchr(",\n", found[strlen(member)]))
			return true;

	for (char *line; (line = strsep(&signal, "\n"));)
		printf("# %s\n", line);
	return false;
}

void monitor_wait_for_picture(const struct output *output)
{
	while (!monitor_gets(output, "picture", "true"))
		usleep(200000);
}

drmModeModeInfo mode_listed(const struct output *output, const char *name, unsigned int hz,
			    uint32_t mask, uint32_t flags)
{
	drmModeConnector *connector = drmModeGetConnector(output->fd, output->connector);
	drmModeModeInfo found = { };

	for (int i = 0; i < connector->count_modes && !found.clock; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];

		if (!strcmp(mode->name, name) && mode->vrefresh == hz &&
		    (mode->flags & mask) == flags)
			found = *mode;
	}
	drmModeFreeConnector(connector);
	return found;
}

void output_choose(struct output *output, const char *name, unsigned int hz)
{
	output->mode = mode_listed(output, name, hz, DRM_MODE_FLAG_3D_MASK, 0);
	MUST(output->mode.clock);
}

uint64_t property_enum(int fd, uint32_t object, const char *property, const char *name)
{
	drmModePropertyRes *all = drmModeGetProperty(fd, property_id(fd, object, property));
	int i = 0;

	while (i < all->count_enums && strcmp(all->enums[i].name, name))
		i++;
	MUST(i < all->count_enums);
	return all->enums[i].value;
}

int output_show_with(const struct output *output, const struct fb *fb, const char *property,
		     uint64_t value)
{
	drmModeAtomicReq *request = output_request(output, fb, 0, 0);

	property_add(output->fd, request, output->connector, property, value);
	return commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET);
}

void output_show_with_enum(const struct output *output, const struct fb *fb, const char *property,
			   const char *name)
{
	uint64_t value = property_enum(output->fd, output->connector, property, name);

	MUST(!output_show_with(output, fb, property, value));
}

uint8_t *edid_get(const struct output *output, size_t *size)
{
	drmModePropertyBlobRes *blob;

	drmModeFreeConnector(drmModeGetConnector(output->fd, output->connector));
	blob = drmModeGetPropertyBlob(output->fd,
				      property_get(output->fd, output->connector, "EDID"));
	MUST(blob);
	*size = blob->length;
	return blob->data;
}

void edid_override(const struct output *output, uint8_t *edid, size_t size)
{
	drmModeConnector *connector = drmModeGetConnectorCurrent(output->fd, output->connector);
	char pattern[128];
	glob_t found;
	int fd;

	snprintf(pattern, sizeof(pattern), "/sys/kernel/debug/dri/*/%s-%u/edid_override",
		 drmModeGetConnectorTypeName(connector->connector_type),
		 connector->connector_type_id);
	MUST(!glob(pattern, 0, NULL, &found));
	if (!edid) {
		write_file(found.gl_pathv[0], "reset");
		return;
	}

	for (uint8_t *block = edid; block < edid + size; block += EDID_BLOCK_BYTES) {
		block[EDID_BLOCK_BYTES - 1] = 0;
		for (int i = 0; i < EDID_BLOCK_BYTES - 1; i++)
			block[EDID_BLOCK_BYTES - 1] -= block[i];
	}
	fd = open(found.gl_pathv[0], O_WRONLY);
	MUST(write(fd, edid, size) == size);
	close(fd);
}
