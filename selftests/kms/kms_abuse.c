// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The driver survives losing its card under a client, again and again, and
 * binds to a card whose registers were left in any state.
 */

#include <fcntl.h>
#include <glob.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "lib/fixture.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1200

static int rounds(void)
{
	return atoi(getenv("TFBVC_ROUNDS") ?: "50");
}

/*
 * Closes @ready after its first flip, to tell the parent that it is running.
 * Each flip that is accepted must send its event.
 */
static _Noreturn void flip_until_refused(int ready)
{
	struct output output = output_open();
	struct fb fbs[] = { solid_fb(&output, RED), solid_fb(&output, BLUE) };
	int ret;

	output_show(&output, &fbs[0]);
	for (int i = 1; !(ret = output_flip(&output, &fbs[i % 2])); i++) {
		if (i == 2)
			close(ready);
		/*
		 * These calls may fail once the card has gone, or has no
		 * cursor.
		 */
		drmModeDirtyFB(output.fd, fbs[i % 2].id, NULL, 0);
		drmModeSetCursor(output.fd, output.crtc, fbs[i % 2].handle, 32, 32);
		output_wait_flip(&output);
	}
	MUST(ret == -ENODEV || ret == -EINVAL || ret == -ENOENT);
	_exit(0);
}

static pid_t start_client(int round)
{
	int ready[2];
	pid_t client;

	MUST(!pipe(ready));
	client = fork();
	if (!client)
		flip_until_refused(ready[1]);

	close(ready[1]);
	MUST(read(ready[0], &(char){ 0 }, 1) == 0);
	close(ready[0]);
	/* The delay varies, so that the card goes at any point of a frame. */
	usleep(round * 1700 % 20000);
	return client;
}

static bool ends_well(pid_t client)
{
	int status;

	return waitpid(client, &status, 0) == client && status == 0;
}

TEST(unbinding_and_reloading_under_a_flipping_client)
{
	char *address = bound_address();

	for (int round = 0; round < rounds(); round++) {
		pid_t client = start_client(round);

		write_file(DRIVER "/unbind", address);
		ASSERT_TRUE(ends_well(client));
		ASSERT_EQ(0, RUN(NULL, "rmmod", "tfbvc"));
		ASSERT_EQ(0, RUN(NULL, "modprobe", "tfbvc"));
		settle();
	}
	EXPECT_TRUE(display_works());
}

static bool card_is_bound(void)
{
	glob_t cards;

	return !glob(DRIVER "/0000:*/drm/card*/dev", 0, NULL, &cards);
}

TEST(device_del_under_a_flipping_client)
{
	for (int round = 0; round < rounds(); round++) {
		pid_t client = start_client(round);

		qmp("{'execute': 'device_del', 'arguments': {'id': 'gpu'}}");
		ASSERT_TRUE(ends_well(client));
		while (strstr(qmp("{'execute': 'qom-list', 'arguments': {'path': 'peripheral'}}"),
			      "\"gpu\""))
			;

		qmp("{'execute': 'device_add', 'arguments': {'driver': 'tfbvc-%s', 'id': 'gpu'}}",
		    board_under_test()->name);
		while (!card_is_bound())
			;
		settle();
	}
	EXPECT_TRUE(display_works());
}

static void scribble(const char *address, int bar, uint32_t first, uint32_t span, uint32_t *seed)
{
	struct stat status;
	char path[128];
	uint8_t *map;
	int file;

	snprintf(path, sizeof(path), "/sys/bus/pci/devices/%s/resource%d", address, bar);
	file = open(path, O_RDWR);
	MUST(!fstat(file, &status));
	map = mmap(NULL, status.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
	MUST(map != MAP_FAILED);

	for (int i = 0; i < 300; i++) {
		uint32_t at = (first + next_random(seed) % span) % status.st_size;
		uint32_t value = next_random(seed) >> next_random(seed) % 32;

		if (bar && i % 2)
			__atomic_store_n(map + at, value, __ATOMIC_RELAXED);
		else
			__atomic_store_n((uint32_t *)map + at / 4, value, __ATOMIC_RELAXED);
	}
	munmap(map, status.st_size);
	close(file);
}

/* This test breaks the hardware's rules, so it cannot run under --strict. */
TEST(binding_gives_an_exact_picture_whatever_was_written_before)
{
	/* BAR, offset and length of the carrier's and the boards' registers. */
	static const uint32_t places[][3] = {
		{ 2, 0, 0x400 }, { 2, 0x1000, 0x10 }, { 2, 0x4fffe0, 0x20 }, { 2, 0x700000, 4 },
		{ 2, 0, 0x800000 }, { 0, 0x100000, 0x100 }, { 0, 0x10000, 0x600 },
		{ 0, 0x74, 0x30 },
	};
	char *address = bound_address(), enable[128];
	uint32_t seed = 1;

	snprintf(enable, sizeof(enable), "/sys/bus/pci/devices/%s/enable", address);
	for (int round = 0; round < 1 + rounds() / 10; round++) {
		write_file(DRIVER "/unbind", address);
		write_file(enable, "1");
		for (int i = 0; i < ARRAY_SIZE(places); i++)
			scribble(address, places[i][0], places[i][1], places[i][2], &seed);
		write_file(enable, "0");

		write_file(DRIVER "/bind", address);
		settle();
		ASSERT_TRUE(display_works());
	}
}

TEST_HARNESS_MAIN
