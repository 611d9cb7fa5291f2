// SPDX-License-Identifier: GPL-2.0-or-later

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <xf86drm.h>

#include "card.h"
#include "cli.h"

#define DRM_MAJOR 226

static const char *sysfs_path(int minor, const char *file)
{
	static char path[64];

	snprintf(path, sizeof(path), "/sys/class/drm/card%d/%s", minor, file);
	return path;
}

/*
 * This reads sysfs instead of opening the card, because closing a card can make
 * the console set its mode again.
 */
const struct board *card_board(int minor)
{
	const struct board *const *board = boards;
	char driver[256] = "";
	unsigned int id;
	FILE *file;

	if (readlink(sysfs_path(minor, "device/driver"), driver, sizeof(driver) - 1) < 0 ||
	    strcmp(basename(driver), "tfbvc"))
		return NULL;

	file = fopen(sysfs_path(minor, "device/device"), "r");
	if (!file || fscanf(file, "%x", &id) != 1)
		die("%s: %m", sysfs_path(minor, "device/device"));
	fclose(file);

	while (*board && (*board)->pci_device != id)
		board++;

	return *board;
}

int card_open(int minor)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/dri/card%d", minor);
	return open(path, O_RDWR | O_CLOEXEC);
}

char *card_driver(int fd)
{
	drmVersion *version = drmGetVersion(fd);
	char *name = text_of("%s", version ? version->name : "unknown");

	drmFreeVersion(version);
	return name;
}

/* Returns the minor of "N", "cardN" or a path, and -1 for any other @name. */
static int minor_named(const char *name)
{
	const char *digits = strncmp(name, "card", 4) ? name : name + 4;
	struct stat node;

	if (*digits && !digits[strspn(digits, "0123456789")])
		return cli_whole("--card", digits, 0, MAX_CARDS - 1);
	if (!strchr(name, '/'))
		return -1;

	if (stat(name, &node))
		die("%s: %m", name);
	if (!S_ISCHR(node.st_mode) || major(node.st_rdev) != DRM_MAJOR ||
	    minor(node.st_rdev) >= MAX_CARDS)
		die("%s is not a DRM card", name);

	return minor(node.st_rdev);
}

static bool card_is_called(int minor, const char *name)
{
	const struct board *board = card_board(minor);
	bool matches;
	int fd;

	if (board || board_named(name) || !strcmp(name, "tfbvc"))
		return board && (board == board_named(name) || !strcmp(name, "tfbvc"));

	fd = card_open(minor);
	if (fd < 0)
		die("/dev/dri/card%d: %m", minor);

	/* A prefix is enough: "bochs" finds bochs-drm, "virtio" virtio_gpu. */
	matches = *name && !strncmp(card_driver(fd), name, strlen(name));
	close(fd);

	return matches;
}

unsigned int cards_find(const char *name, int minors[MAX_CARDS])
{
	int wanted = name ? minor_named(name) : -1;
	unsigned int count = 0;

	for (int minor = 0; minor < MAX_CARDS; minor++) {
		if (access(sysfs_path(minor, "dev"), F_OK))
			continue;
		if (!name || (wanted < 0 ? card_is_called(minor, name) : minor == wanted))
			minors[count++] = minor;
	}
	if (!count && name)
		die("no card matches '%s'", name);
	if (!count)
		die("this machine has no DRM card; run this in the guest, with tools/tfbvc-vm");

	return count;
}
