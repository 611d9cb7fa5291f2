/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the guest's tests share. Nothing here comes from the driver or the
 * device: the expected pictures are worked out from DRM's own definitions.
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

/* Ends the test as failed, where going on would say nothing more. */
#define MUST(condition) \
	((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
_Noreturn void give_up(const char *file, int line, const char *condition);

/* system.c */
void write_file(const char *path, const char *text);
/* Returns the exit status; @output, unless NULL, gets the standard output. */
int run(const char *const argv[], char **output);
#define RUN(output, ...) run((const char *const[]){ __VA_ARGS__, NULL }, output)
/* Returns the reply, which must not be an error. Single quotes stand for double ones. */
char *qmp(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Makes the first board fail in this way, or with "none" work again. */
void set_fault(const char *name);
#define DRIVER "/sys/bus/pci/drivers/tfbvc"
/* The PCI address of the first card that the driver has. */
char *bound_address(void);
/* How many times more instructions this kernel takes for a flip than Debian's */
int kernel_slowdown(void);
/* Waits for udev. */
void settle(void);
int kernel_log_open(void);
bool kernel_log_has(int log, const char *text);

/* board.c */
struct refused_mode {
	drmModeModeInfo mode;
	const char *reason;
};

/* Each list ends with zeros. */
struct board {
	const char *name;
	unsigned int pci_device;
	bool copies_frames;
	const uint32_t *formats;
	/* A quick mode that works in every format. */
	drmModeModeInfo small_mode;
	drmModeModeInfo preferred_mode;
	const drmModeModeInfo *client_modes;
	const struct refused_mode *refused_modes;
	const unsigned int *rates_hz;
	/* For a board that cannot make up its own: the small mode at 50 Hz */
	drmModeModeInfo small_mode_at_50;
	/* The bits of a level that reach the screen, from RGB and from a palette; 0 for all */
	uint8_t direct_bits, palette_bits;
	/* What XRGB8888 becomes in a mode, or 0 where that has only C4. */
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
/* One like @like, in a buffer of vgem's that has the handle @vgem_handle there */
struct fb fb_create_in_vgem(const struct fb *like, int vgem, uint32_t *vgem_handle);
void fb_add(struct fb *fb);
void fb_destroy(struct fb *fb);
uint32_t fb_get(const struct fb *fb, uint32_t x, uint32_t y);
void fb_fill_rect(struct fb *fb, struct drm_mode_rect rect, uint32_t pixel);
void fb_fill(struct fb *fb, uint32_t pixel);
void fb_fill_noise(struct fb *fb, uint32_t seed);

/* output.c */
struct output {
	const struct board *board;
	int fd;
	/* tfbvc-host's number for it */
	unsigned int host_head;
	unsigned int pipe;
	uint32_t connector, crtc, primary;
	/* 0 for each that the head lacks */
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
/* The same, with no gamma and no other plane */
struct output output_on(const struct board *board, int fd, unsigned int pipe);
/* That for head 0 of the board under test, in its small mode */
struct output output_open(void);
uint32_t property_id(int fd, uint32_t object, const char *name);
uint64_t property_get(int fd, uint32_t object, const char *name);
void property_add(int fd, drmModeAtomicReq *request, uint32_t object, const char *name,
		  uint64_t value);
void property_add_blob(int fd, drmModeAtomicReq *request, uint32_t object, const char *name,
		       const void *data, size_t size);
/* Frees the request; returns 0 or -errno. */
int commit(int fd, drmModeAtomicReq *request, uint32_t flags);
/* A request for the output's mode, showing @fb from (@x, @y). */
drmModeAtomicReq *output_request(const struct output *output, const struct fb *fb,
				 uint32_t x, uint32_t y);
/* Turns off all planes but the primary, and makes that a plain one. */
void output_add_defaults(const struct output *output, drmModeAtomicReq *request);
void output_show(const struct output *output, const struct fb *fb);
void output_set_lut(const struct output *output, const struct drm_color_lut *lut);
int output_flip(const struct output *output, const struct fb *fb);
int output_flip_async(const struct output *output, const struct fb *fb, bool atomic);
struct flip output_wait_flip(const struct output *output);
/* By the guest's clock, as events have it. */
double now_us(void);
/* Returns the number of the frame @frames from now, once it has come. */
uint32_t output_wait_frames(const struct output *output, unsigned int frames);

/* crc.c */
struct crc {
	uint32_t frame, value;
};

int crcs_open(const struct output *output);
struct crc crc_next(int crcs);
/* Skips the frames before it. */
uint32_t crc_of_frame(int crcs, uint32_t frame);

/* writeback.c */

/* 1 once it has been signalled, or the error that it ended with. */
int fence_wait(int fence);
void output_add_writeback(const struct output *output, drmModeAtomicReq *request,
			  const struct fb *into, int *fence);
int write_back(const struct output *output, const struct fb *shown, const struct fb *into,
	       int *fence);
bool holds(const struct output *output, const struct fb *written, const struct fb *shown);

/* picture.c */
struct picture {
	uint32_t width, height;
	uint32_t *pixels;
};

/* What should be seen of a framebuffer. */
struct view {
	const struct fb *fb;
	uint32_t x, y;
	const struct drm_color_lut *lut;
};

struct picture picture_create(uint32_t width, uint32_t height);
uint32_t pixel_colour(uint32_t pixel, uint32_t fourcc);
uint32_t through_lut(uint32_t colour, const struct drm_color_lut *lut);
/* What is left of a colour on its way out of the board */
uint32_t as_shown(const struct output *output, uint32_t colour, uint32_t fourcc);
struct picture screenshot(const struct output *output);
struct picture picture_expected(const struct output *output, struct view view);
/* These free both, and report the first difference. */
bool pictures_close(struct picture seen, struct picture expected, unsigned int tolerance);
bool pictures_equal(struct picture seen, struct picture expected);
bool shows(const struct output *output, struct view view);
/* The screen's one colour, with its board's top level as 255; or -1 if it has several. */
int32_t screen_colour(const struct output *output);
void lut_fill_noise(struct drm_color_lut *lut, uint32_t seed);
uint32_t next_random(uint32_t *state);

#endif
