// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * kms_bench SECONDS WORK [SIZE [FOURCC]]
 *
 * Does one kind of work on card0, whatever its driver. After a warm-up, and then
 * each second, it prints "mark DONE MISSED", at which the host reads QEMU's CPU time.
 * SIZE is WxH for a mode of 60 Hz, WxH@HZ, or listed:WxH for one of the monitor's.
 */

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../kms/lib/deep-scene.h"

#define SECOND_US	1e6
#define FRAME_US	(SECOND_US / 60)
#define PATCH		64
/* With two, a viewer that sees every other frame would see no change. */
#define BUFFERS		3

static struct output heads[2];
static struct fb buffers[BUFFERS];
static unsigned int marks_left, done, missed;
static double next_mark_us;

static bool running(void)
{
	double now = now_us();

	if (!next_mark_us)
		next_mark_us = now + SECOND_US;
	if (now < next_mark_us)
		return true;

	printf("mark %u %u\n", done, missed);
	fflush(stdout);
	next_mark_us = now + SECOND_US;
	return --marks_left;
}

static drmModeModeInfo choose_mode(const struct output *output, const char *size)
{
	unsigned int width, height, hz = 60;
	drmModeConnector *connector;

	if (sscanf(size, "%ux%u@%u", &width, &height, &hz) >= 2)
		return mode_at_rate((drmModeModeInfo){
			.hdisplay = width, .hsync_start = width + 48, .hsync_end = width + 80,
			.htotal = width + 160, .vdisplay = height, .vsync_start = height + 3,
			.vsync_end = height + 8, .vtotal = height + height / 36 + 14,
		}, hz);

	MUST(sscanf(size, "listed:%ux%u", &width, &height) == 2);
	connector = drmModeGetConnector(output->fd, output->connector);
	for (drmModeModeInfo *mode = connector->modes;; mode++) {
		MUST(mode < connector->modes + connector->count_modes);
		if (mode->hdisplay == width && mode->vdisplay == height)
			return *mode;
	}
}

static void light_up(unsigned int count, const char *size, const char *format)
{
	static const struct board any_driver = { .copies_frames = true };
	int fd = open("/dev/dri/card0", O_RDWR);
	char code[5];

	MUST(fd >= 0 && !drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1));
	for (unsigned int i = 0; i < count; i++) {
		heads[i] = output_find(&any_driver, fd, i);
		heads[i].mode = choose_mode(&heads[i], size);
	}

	snprintf(code, sizeof(code), "%-4s", format);
	for (int i = 0; i < BUFFERS; i++) {
		buffers[i] = fb_create(fd, heads->mode.hdisplay, heads->mode.vdisplay,
				       fourcc_code(code[0], code[1], code[2], code[3]));
		memset(buffers[i].map, 0x40 * (i + 1), buffers[i].size);
	}
	for (unsigned int i = 0; i < count; i++)
		output_show(&heads[i], buffers);
}

static void start_flip(const struct output *output, unsigned int number)
{
	MUST(!output_flip(output, &buffers[number % BUFFERS]));
}

static void flip(void)
{
	unsigned int flips[2] = {}, last_frame[2] = {};
	struct drm_event_vblank event;

	for (int i = 0; i < 2 && heads[i].crtc; i++)
		start_flip(&heads[i], ++flips[i]);

	while (running()) {
		unsigned int i;

		MUST(read(heads->fd, &event, sizeof(event)) == sizeof(event));
		i = event.crtc_id != heads->crtc;
		start_flip(&heads[i], ++flips[i]);
		missed += last_frame[i] ? event.sequence - last_frame[i] - 1 : 0;
		last_frame[i] = event.sequence;
		done++;
	}
}

static struct drm_mode_rect patch_at(unsigned int step)
{
	int x = step * 7 % (buffers->width - PATCH), y = step * 3 % (buffers->height - PATCH);

	return (struct drm_mode_rect){ x, y, x + PATCH, y + PATCH };
}

/* In one buffer: virtio-gpu ignores the damage of a flip to another. */
static void flip_damage(unsigned int patches)
{
	uint32_t clips = property_id(heads->fd, heads->primary, "FB_DAMAGE_CLIPS");
	uint32_t fb_id = property_id(heads->fd, heads->primary, "FB_ID");

	for (; running(); done++) {
		struct drm_mode_rect rects[] = { patch_at(done), patch_at(done + 1) };
		drmModeAtomicReq *request = drmModeAtomicAlloc();
		uint32_t blob;

		for (unsigned int i = 0; i < patches; i++)
			fb_fill_rect(buffers, rects[i], done + i);
		MUST(!drmModeCreatePropertyBlob(heads->fd, rects, patches * sizeof(*rects), &blob));
		drmModeAtomicAddProperty(request, heads->primary, clips, blob);
		drmModeAtomicAddProperty(request, heads->primary, fb_id, buffers->id);
		MUST(!commit(heads->fd, request,
			     DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_ATOMIC_NONBLOCK));
		drmModeDestroyPropertyBlob(heads->fd, blob);
		output_wait_flip(heads);
	}
}

static void damage(void)
{
	flip_damage(1);
}

/* With no plane for it, a client paints over the old pointer and draws the new. */
static void cursor(void)
{
	uint32_t pitch, handle;
	uint64_t size;

	MUST(!drmModeCreateDumbBuffer(heads->fd, PATCH, PATCH, 32, 0, &handle, &pitch, &size));
	if (drmModeSetCursor(heads->fd, heads->crtc, handle, PATCH, PATCH)) {
		flip_damage(2);
		return;
	}
	for (; running(); done++) {
		MUST(!drmModeMoveCursor(heads->fd, heads->crtc, patch_at(done).x1,
					patch_at(done).y1));
		usleep(FRAME_US);
	}
}

/* Only a checksum that differs from the last proves that a frame was composed. */
static void checksums(void)
{
	int crcs = crcs_open(heads);
	pid_t flipper = fork();
	uint32_t last = 0;

	if (!flipper) {
		for (unsigned int i = 0;; i++) {
			start_flip(heads, i);
			output_wait_flip(heads);
		}
	}
	while (running()) {
		uint32_t crc = crc_next(crcs).value;

		done += crc != last;
		last = crc;
	}
	kill(flipper, SIGKILL);
	waitpid(flipper, NULL, 0);
}

static void show_overlay(drmModeAtomicReq *request, uint32_t plane, struct fb fb,
			 struct drm_mode_rect place)
{
	property_add(fb.fd, request, plane, "CRTC_ID", heads->crtc);
	property_add(fb.fd, request, plane, "FB_ID", fb.id);
	property_add(fb.fd, request, plane, "SRC_W", fb.width << 16);
	property_add(fb.fd, request, plane, "SRC_H", fb.height << 16);
	property_add(fb.fd, request, plane, "CRTC_X", place.x1);
	property_add(fb.fd, request, plane, "CRTC_Y", place.y1);
	property_add(fb.fd, request, plane, "CRTC_W", place.x2 - place.x1);
	property_add(fb.fd, request, plane, "CRTC_H", place.y2 - place.y1);
}

static void add_overlay(drmModeAtomicReq *request, uint32_t plane, int x, int y)
{
	struct fb fb = fb_create(heads->fd, buffers->width / 2, buffers->height / 2,
				 DRM_FORMAT_ARGB8888);

	fb_fill(&fb, 0x80402010);
	show_overlay(request, plane, fb,
		     (struct drm_mode_rect){ x, y, x + fb.width, y + fb.height });
}

static void planes(void)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct drm_color_lut lut[LUT_SIZE];

	add_overlay(request, heads->overlays[0], 100, 100);
	add_overlay(request, heads->overlays[1], 700, 400);
	MUST(!commit(heads->fd, request, 0));
	lut_fill_noise(lut, 1);
	output_set_lut(heads, lut);
	checksums();
}

/* At 4096x4096, these translucent, scaled planes use 99% of the mixer's budget. */
static void fill_mixer(void)
{
	struct fb fb = image_create(heads->fd, 16, 16, DRM_FORMAT_NV12, 1).fb;
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	for (int i = 0; i < 3; i++) {
		show_overlay(request, heads->overlays[i], fb,
			     (struct drm_mode_rect){ 0, 0, buffers->width, buffers->height });
		property_add(heads->fd, request, heads->overlays[i], "alpha", 0x8000);
	}
	MUST(!commit(heads->fd, request, 0));
}

static void limit_still(void)
{
	int crcs;

	fill_mixer();
	crcs = crcs_open(heads);
	for (; running(); done++)
		crc_next(crcs);
}

static void limit_flips(void)
{
	fill_mixer();
	checksums();
}

/* Counts flips while another process takes each head's checksums. */
static void checked_flips(void)
{
	pid_t readers[2];

	for (int i = 0; i < 2; i++) {
		int crcs = crcs_open(&heads[i]);

		readers[i] = fork();
		while (!readers[i])
			crc_next(crcs);
		close(crcs);
	}
	flip();
	for (int i = 0; i < 2; i++) {
		kill(readers[i], SIGKILL);
		waitpid(readers[i], NULL, 0);
	}
}

static void curves(void)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	add_conversion(heads->fd, request, heads->primary, SRGB_EOTF, SRGB_INVERSE_EOTF);
	MUST(!commit(heads->fd, request, 0));
	checksums();
}

/* The screen is P010 video in PQ, with an sRGB window on it, and goes out at 10 bits. */
static void hdr(void)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	for (int i = 0; i < BUFFERS; i++)
		buffers[i] = image_create(heads->fd, buffers[i].width, buffers[i].height,
					  DRM_FORMAT_P010, i + 1).fb;
	property_add(heads->fd, request, heads->primary, "FB_ID", buffers->id);
	property_add(heads->fd, request, heads->connector, "max bpc", 10);
	add_overlay(request, heads->overlays[0], 100, 100);
	add_conversion(heads->fd, request, heads->primary, PQ_125_EOTF, PQ_125_INVERSE_EOTF);
	add_conversion(heads->fd, request, heads->overlays[0], SRGB_EOTF, PQ_125_INVERSE_EOTF);
	MUST(!commit(heads->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
	checksums();
}

/* Screenshots make the device hold every buffer that it ever will at this size. */
static void all_buffers(void)
{
	for (int i = 0; i < 2; i++)
		MUST(RUN(NULL, "tfbvc-host", "screenshot", "/tmp/picture.png") == 0);
	checksums();
}

static void still(void)
{
	for (; running(); done++)
		sleep(1);
}

static void console(void)
{
	FILE *screen = fopen("/dev/tty1", "w");

	MUST(screen && !setvbuf(screen, NULL, _IOFBF, 0));
	for (; running(); done++)
		fprintf(screen, "%8u %.*s\n", done, done * 7 % 60,
			"A long file goes by on the console, in lines of many lengths.");
}

/* For another client, which prints a line for each frame */
static void lines(void)
{
	char line[512];

	while (fgets(line, sizeof(line), stdin) && running())
		done++;
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
		unsigned int heads;
	} works[] = {
		{ "flip", flip, 1 }, { "flip-two", flip, 2 }, { "damage", damage, 1 },
		{ "cursor", cursor, 1 }, { "crc", checksums, 1 }, { "planes", planes, 1 },
		{ "checked-flips", checked_flips, 2 }, { "curves", curves, 1 }, { "hdr", hdr, 1 },
		{ "all-buffers", all_buffers, 1 }, { "still", still, 1 },
		{ "limit-still", limit_still, 1 }, { "limit-flips", limit_flips, 1 },
		{ "console", console }, { "lines", lines }, { }
	}, *work = works;

	MUST(argc > 2);
	while (work->name && strcmp(work->name, argv[2]))
		work++;
	MUST(work->name && (argc > 3 || !work->heads));

	marks_left = atoi(argv[1]) + 1;
	if (work->heads)
		light_up(work->heads, argv[3], argc > 4 ? argv[4] : "XR24");
	work->run();
	return marks_left != 0;
}
