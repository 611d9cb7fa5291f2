// SPDX-License-Identifier: GPL-2.0-or-later
/* DRM's CRC interface in debugfs. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "kms.h"

int crcs_open(const struct output *output)
{
	struct stat card;
	char path[80];
	int crcs;

	MUST(!fstat(output->fd, &card));
	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%u/crtc-%u/crc/data",
		 minor(card.st_rdev), output->pipe);
	crcs = open(path, O_RDONLY);
	MUST(crcs >= 0);
	return crcs;
}

struct crc crc_next(int crcs)
{
	char line[64] = "", *end;
	struct crc crc;

	MUST(read(crcs, line, sizeof(line) - 1) > 0);
	crc.frame = strtoul(line, &end, 16);
	crc.value = strtoul(end, NULL, 16);
	return crc;
}

uint32_t crc_of_frame(int crcs, uint32_t frame)
{
	struct crc crc;

	do
		crc = crc_next(crcs);
	while (crc.frame < frame);

	MUST(crc.frame == frame);
	return crc.value;
}
