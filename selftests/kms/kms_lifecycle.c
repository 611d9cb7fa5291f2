// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Loading, unloading, binding and unbinding the driver, and its fbdev console.
 */

#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "lib/fixture.h"

TEST(the_module_unloads_and_its_pci_alias_loads_it)
{
	struct output dark = { 0 };
	char path[128], *alias;

	snprintf(path, sizeof(path), DRIVER "/%s/modalias", bound_address());
	ASSERT_EQ(0, RUN(&alias, "cat", path));
	*strchr(alias, '\n') = '\0';

	ASSERT_EQ(0, RUN(NULL, "rmmod", "tfbvc"));
	EXPECT_EQ(0, screen_colour(&dark));
	ASSERT_EQ(0, RUN(NULL, "modprobe", alias));
	settle();
	EXPECT_TRUE(display_works());
}

TEST_F(head, unbinding_completes_a_pending_flip_and_binding_restores_the_display)
{
	struct fb other = solid_fb(&self->output, RED);
	char *address = bound_address();

	ASSERT_EQ(0, output_flip(&self->output, &other));
	write_file(DRIVER "/unbind", address);
	output_wait_flip(&self->output);
	EXPECT_EQ(-ENODEV, output_flip(&self->output, &self->fb));
	EXPECT_EQ(0, screen_colour(&self->output));

	write_file(DRIVER "/bind", address);
	settle();
	EXPECT_TRUE(display_works());
}

/* Maps the console's buffer through /dev/fb0, and fills in @output for it. */
static struct fb console_fb(struct output *output)
{
	struct fb fb = { .fd = open("/dev/fb0", O_RDWR), .fourcc = DRM_FORMAT_XRGB8888 };
	struct fb_fix_screeninfo fixed;
	struct fb_var_screeninfo screen;

	MUST(!ioctl(fb.fd, FBIOGET_FSCREENINFO, &fixed));
	MUST(!ioctl(fb.fd, FBIOGET_VSCREENINFO, &screen) && screen.bits_per_pixel == 32);
	fb.pitch = fixed.line_length;
	fb.size = fb.pitch * screen.yres;
	fb.map = mmap(NULL, fb.size, PROT_READ | PROT_WRITE, MAP_SHARED, fb.fd, 0);
	MUST(fb.map != MAP_FAILED);

	*output = (struct output){ board_under_test(), .mode = board_under_test()->preferred_mode };
	return fb;
}

/*
 * Polls for the picture, because fbdev passes damage on from a worker, and
 * offers nothing to wait on.
 */
static bool comes_to_show(const struct output *output, const struct fb *fb)
{
	while (!shows(output, VIEW(fb)))
		MUST(!fsync(fb->fd));

	return true;
}

TEST(the_console_shows_its_text)
{
	struct output output;
	struct fb fb = console_fb(&output);
	unsigned int lit = 0;

	/* Clear the screen, hide the blinking cursor, and write a word. */
	write_file("/dev/tty0", "\033[H\033[2J\033[?25lHello");
	for (uint32_t y = 0; y < 16; y++)
		for (uint32_t x = 0; x < 5 * 8; x++)
			lit += fb_get(&fb, x, y) != 0;

	EXPECT_GT(lit, 50);
	EXPECT_TRUE(comes_to_show(&output, &fb));
	write_file("/dev/tty0", "\033[?25h");
}

/*
 * The console's worker goes on committing and waiting for vblanks during
 * unbind.
 */
TEST(unbinding_under_a_busy_console_is_quiet)
{
	char *address = bound_address();
	int log = kernel_log_open();

	for (int round = 0; round < 3; round++) {
		write_file("/dev/tty0", "\033[2Jgoodbye\n");
		write_file(DRIVER "/unbind", address);
		write_file(DRIVER "/bind", address);
		settle();
	}
	EXPECT_FALSE(kernel_log_has(log, "WARNING"));
}

TEST(drawing_through_fbdev_is_exact)
{
	int tty = open("/dev/tty0", O_RDWR);
	struct output output;
	struct fb fb = console_fb(&output);

	ASSERT_EQ(0, ioctl(tty, KDSETMODE, KD_GRAPHICS));
	fb_fill_noise(&fb, 21);
	EXPECT_TRUE(comes_to_show(&output, &fb));
	ASSERT_EQ(0, ioctl(tty, KDSETMODE, KD_TEXT));
}

TEST_HARNESS_MAIN
