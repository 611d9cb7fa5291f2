// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Makes each allocation of a commit, and of probe, fail in turn. This needs the
 * debug kernel. kms_leaks runs afterwards, to look for leaks.
 */

#include <fcntl.h>

#include "lib/fixture.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1800

#define FAILSLAB "/sys/kernel/debug/failslab/"
#define FBDEV_EMULATION "/sys/module/drm_kms_helper/parameters/fbdev_emulation"

static int fail_nth = -1;

static void fail_allocation(int nth)
{
	if (fail_nth < 0) {
		write_file(FAILSLAB "ignore-gfp-wait", "N");
		write_file(FAILSLAB "verbose", "0");
		fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	}
	MUST(dprintf(fail_nth, "%d", nth) > 0);
}

/*
 * Stops injecting failures, and tells whether the chosen allocation was
 * reached.
 */
static bool one_has_failed(void)
{
	char left[16] = "";

	MUST(pread(fail_nth, left, sizeof(left) - 1, 0) > 0);
	fail_allocation(0);
	return !atoi(left);
}

/*
 * The commit has a modeset, new buffers and a writeback, so that it makes every
 * allocation that a commit can make.
 */
TEST_F(head, a_commit_can_fail_at_each_step)
{
	struct output *output = &self->output;
	int nth = 0, refused = 0, fence;
	bool failed;

	do {
		struct fb fb = fb_create(output->fd, self->fb.width, self->fb.height,
					 DRM_FORMAT_XRGB8888);
		struct fb written = fb_create(output->fd, fb.width, fb.height, fb.fourcc);
		drmModeAtomicReq *request = output_request(output, &fb, 0, 0);
		int ret;

		output_add_writeback(output, request, &written, &fence);
		fail_allocation(++nth);
		ret = commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET);
		failed = one_has_failed();

		refused += !!ret;
		if (!ret)
			ASSERT_EQ(1, fence_wait(fence));
		ASSERT_EQ(0, drmModeSetCrtc(output->fd, output->crtc, 0, 0, 0, NULL, 0, NULL));
		fb_destroy(&fb);
		fb_destroy(&written);
	} while (failed);

	TH_LOG("%d allocations, of which %d ended the commit", nth - 1, refused);
	EXPECT_GT(refused, 10);
	output_show(output, &self->fb);
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

static void set_filter(const char *path, unsigned long value)
{
	char text[32];

	snprintf(text, sizeof(text), "%#lx", value);
	write_file(path, text);
}

/*
 * Exempts the allocations of drm_sysfs_minor_alloc(). Linux 7.3 oopses when
 * that fails, because drm_minor_alloc_release() puts the error pointer.
 */
static void spare_drm_minors(void)
{
	char *lines, *next;

	MUST(RUN(&lines, "grep", "-A1", " drm_sysfs_minor_alloc$", "/proc/kallsyms") == 0);
	next = strchr(lines, '\n');
	set_filter(FAILSLAB "reject-start", strtoul(lines, NULL, 16));
	set_filter(FAILSLAB "reject-end", strtoul(next, NULL, 16));
}

/*
 * Limits the failures to allocations that have tfbvc in their stack trace. The
 * PCI core and ACPI make far more allocations before they call the driver.
 */
static void fail_only_under_the_driver(void)
{
	unsigned long start, bytes;
	char *line;

	MUST(RUN(&line, "grep", "^tfbvc ", "/proc/modules") == 0);
	MUST(sscanf(line, "tfbvc %lu %*s %*s %*s %lx", &bytes, &start) == 2);
	set_filter(FAILSLAB "require-start", start);
	set_filter(FAILSLAB "require-end", start + bytes);
}

TEST(probe_can_fail_at_each_step)
{
	char *address = bound_address(), enable[128];
	int bind = open(DRIVER "/bind", O_WRONLY);
	int nth = 0, refused = 0;
	bool failed, bound;

	/*
	 * Turn the console off, and enable the device beforehand: the console
	 * and ACPI's interrupt routing make many allocations that are not the
	 * driver's.
	 */
	write_file(DRIVER "/unbind", address);
	write_file(FBDEV_EMULATION, "0");
	snprintf(enable, sizeof(enable), "/sys/bus/pci/devices/%s/enable", address);
	write_file(enable, "1");
	ASSERT_EQ(0, RUN(NULL, "udevadm", "control", "--stop-exec-queue"));
	spare_drm_minors();
	fail_only_under_the_driver();

	do {
		fail_allocation(++nth);
		bound = write(bind, address, strlen(address)) > 0;
		failed = one_has_failed();

		refused += !bound;
		if (bound)
			write_file(DRIVER "/unbind", address);
	} while (failed);

	TH_LOG("%d allocations, of which %d ended the probe", nth - 1, refused);
	EXPECT_GT(refused, 50);
	set_filter(FAILSLAB "require-start", 0);
	set_filter(FAILSLAB "require-end", ~0UL);
	write_file(enable, "0");
	write_file(FBDEV_EMULATION, "1");
	write_file(DRIVER "/bind", address);
	EXPECT_TRUE(display_works());
}

TEST_HARNESS_MAIN
