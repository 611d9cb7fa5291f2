/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The library that the KMS tests share. The tests run in the guest, and compare
 * the host's screenshots with the pictures that they expect.
 *
 * Nothing here comes from the driver or the device: the expected pictures are
 * worked out from DRM's own definitions.
 */

#ifndef SELFTESTS_KMS_H
#define SELFTESTS_KMS_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define RED	0xff0000
#define GREEN	0x00ff00
#define BLUE	0x0000ff
#define WHITE	0xffffff

#define LUT_SIZE 256

/* Ends the test as failed if @condition is false. It also works in helpers. */
#define MUST(condition) \
	((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
_Noreturn void give_up(const char *file, int line, const char *condition);

/* system.c */
void write_file(const char *path, const char *text);
/*
 * Runs a program, and returns its exit status. Unless @output is NULL, it
 * receives the program's standard output.
 */
int run(const char *const argv[], char **output);
#define RUN(output, ...) run((const char *const[]){ __VA_ARGS__, NULL }, output)
/*
 * Sends a QMP command to QEMU, and returns the reply. An error fails the test.
 * Single quotes in the command stand for JSON's double quotes.
 */
char *qmp(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Injects the named fault into the first board; "none" ends the fault. */
void set_fault(const char *name);
#define DRIVER "/sys/bus/pci/drivers/tfbvc"
/* Returns the PCI address of the first card that is bound to the driver. */
char *bound_address(void);
/*
 * Returns how many times more instructions a flip takes on this kernel than on
 * Debian's: 3 on the debug kernel, and otherwise 1.
 */
int kernel_slowdown(void);
/* Waits until udev has handled all its events. */
void settle(void);
/* Suspends every device, and resumes it at once. */
void suspend_devices(void);
int kernel_log_open(void);
bool kernel_log_has(int log, const char *text);

/* board.c */
struct refused_mode {
	drmModeModeInfo mode;
	const char *reason;
};

/* Each array that a member points to ends with zeros. */
struct board {
	const char *name;
	unsigned int pci_device;
	/* The driver copies each frame to video memory before it is shown. */
	bool copies_frames;
	const uint32_t *formats;
	/* A small mode, which is quick to test and works in every format. */
	drmModeModeInfo small_mode;
	drmModeModeInfo preferred_mode;
	const drmModeModeInfo *client_modes;
	const struct refused_mode *refused_modes;
	const unsigned int *rates_hz;
	/* The small mode at 50 Hz, for a board that has only fixed timings. */
	drmModeModeInfo small_mode_at_50;
	/*
	 * How many top bits of each component reach the screen, from an RGB
	 * format and from the palette. 0 means all eight.
	 */
	uint8_t direct_bits, palette_bits;
	/*
	 * Returns the format to which the driver converts XRGB8888 in @mode, or
	 * 0 if the mode works only in C4.
	 */
	uint32_t (*xrgb_as)(const drmModeModeInfo *mode);
};

const struct board *board_named(const char *name);
const struct board *board_under_test(void);
drmModeModeInfo mode_at_rate(drmModeModeInfo mode, unsigned int hz);
drmModeModeInfo small_mode_at(const struct board *board, unsigned int hz);
double mode_period_us(const drmModeModeInfo *mode);

/* fb.c */
struct fb {
	int fd;
	uint32_t id, handle, fourcc;
	uint32_t width, height, pitch, offset;
	uint8_t *map;
	size_t size;
};

unsigned int format_bits(uint32_t fourcc);
struct fb fb_create(int fd, uint32_t width, uint32_t height, uint32_t fourcc);
struct fb fb_create_laid_out(int fd, uint32_t width, uint32_t height, uint32_t fourcc,
			     uint32_t pitch, uint32_t offset);
/*
 * Creates a framebuffer laid out as @like, in a buffer imported from vgem.
 * @vgem_handle receives the buffer's handle in vgem.
 */
struct fb fb_create_in_vgem(const struct fb *like, int vgem, uint32_t *vgem_handle);
void fb_add(struct fb *fb);
void fb_destroy(struct fb *fb);
uint32_t fb_get(const struct fb *fb, uint32_t x, uint32_t y);
void fb_fill_rect(struct fb *fb, struct drm_mode_rect rect, uint32_t pixel);
void fb_fill(struct fb *fb, uint32_t pixel);
void fb_fill_noise(struct fb *fb, uint32_t seed);

/* vgem's own ioctls, for which libdrm installs no header */
struct vgem_fence_attach {
	uint32_t handle, flags, fence, pad;
};

struct vgem_fence_signal {
	uint32_t fence, flags;
};

#define VGEM_FENCE_WRITE	1
#define VGEM_FENCE_ATTACH	DRM_IOWR(DRM_COMMAND_BASE + 1, struct vgem_fence_attach)
#define VGEM_FENCE_SIGNAL	DRM_IOW(DRM_COMMAND_BASE + 2, struct vgem_fence_signal)

/* output.c */
/* The KMS objects of one head, and the mode that the tests set on it. */
struct output {
	const struct board *board;
	int fd;
	/* The head's number in tfbvc-host, which counts on across boards. */
	unsigned int host_head;
	unsigned int pipe;
	uint32_t connector, crtc, primary;
	/* These plane ids are 0 for each plane that the head lacks. */
	uint32_t cursor, overlays[9];
	drmModeModeInfo mode;
};

struct flip {
	uint32_t frame;
	double time_us;
};

int card_open(const struct board *board);
int vgem_open(void);
struct output output_find(const struct board *board, int fd, unsigned int pipe);
/* As output_find(), but also clears the gamma and turns other planes off. */
struct output output_on(const struct board *board, int fd, unsigned int pipe);
/* As output_on(), for head 0 of the board under test, in its small mode. */
struct output output_open(void);
uint32_t property_id(int fd, uint32_t object, const char *name);
uint64_t property_get(int fd, uint32_t object, const char *name);
void property_add(int fd, drmModeAtomicReq *request, uint32_t object, const char *name,
		  uint64_t value);
void property_add_blob(int fd, drmModeAtomicReq *request, uint32_t object, const char *name,
		       const void *data, size_t size);
/* Commits the request and frees it. Returns 0 or -errno. */
int commit(int fd, drmModeAtomicReq *request, uint32_t flags);
/* Builds a request that sets the output's mode and shows @fb from (@x, @y). */
drmModeAtomicReq *output_request(const struct output *output, const struct fb *fb,
				 uint32_t x, uint32_t y);
/*
 * Adds to @request: all planes but the primary off, and the primary's zpos,
 * alpha and rotation at their defaults.
 */
void output_add_defaults(const struct output *output, drmModeAtomicReq *request);
void output_show(const struct output *output, const struct fb *fb);
void output_set_lut(const struct output *output, const struct drm_color_lut *lut);
int output_flip(const struct output *output, const struct fb *fb);
int output_flip_async(const struct output *output, const struct fb *fb, bool atomic);
struct flip output_wait_flip(const struct output *output);
/* Returns the time on the guest's clock, which DRM's events use too. */
double now_us(void);
/* Waits for @frames vblanks, and returns the frame number then. */
uint32_t output_wait_frames(const struct output *output, unsigned int frames);

/* crc.c */
struct crc {
	uint32_t frame, value;
};

int crcs_open(const struct output *output);
struct crc crc_next(int crcs);
/* Returns the CRC of @frame, and discards those of earlier frames. */
uint32_t crc_of_frame(int crcs, uint32_t frame);

/* writeback.c */

/* Waits for the fence and closes it. Returns 1, or the fence's error. */
int fence_wait(int fence);
void output_add_writeback(const struct output *output, drmModeAtomicReq *request,
			  const struct fb *into, int *fence);
int write_back(const struct output *output, const struct fb *shown, const struct fb *into,
	       int *fence);
/* Tells whether the writeback buffer @written holds the picture of @shown. */
bool holds(const struct output *output, const struct fb *written, const struct fb *shown);

/* picture.c */
struct picture {
	uint32_t width, height;
	uint32_t *pixels;
};

/* What the screen should show: @fb from (@x, @y), through @lut if not NULL. */
struct view {
	const struct fb *fb;
	uint32_t x, y;
	const struct drm_color_lut *lut;
};

struct picture picture_create(uint32_t width, uint32_t height);
uint32_t pixel_colour(uint32_t pixel, uint32_t fourcc);
uint32_t through_lut(uint32_t colour, const struct drm_color_lut *lut);
/* Returns @colour without the low bits that the board cannot show. */
uint32_t as_shown(const struct output *output, uint32_t colour, uint32_t fourcc);
struct picture screenshot(const struct output *output);
struct picture picture_expected(const struct output *output, struct view view);
/* These two free both pictures, and print the first difference. */
bool pictures_close(struct picture seen, struct picture expected, unsigned int tolerance);
bool pictures_equal(struct picture seen, struct picture expected);
/* Takes a screenshot, and tells whether it equals @view exactly. */
bool shows(const struct output *output, struct view view);
/*
 * Returns the screen's colour, or -1 if it has several. A component at the
 * board's highest level is returned as 255, so that RED is RED on every board.
 */
int32_t screen_colour(const struct output *output);
void lut_fill_noise(struct drm_color_lut *lut, uint32_t seed);
uint32_t next_random(uint32_t *state);

#endif
