// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A Wayland client that shows a window of one colour, from a udmabuf.
 *
 * A compositor can put a window on a KMS plane only if the window's buffer is a
 * dma-buf. The guest has no GPU, so ordinary clients have no dma-buf to offer.
 */

#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <linux/udmabuf.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wayland-client.h>

#include "linux-dmabuf-v1.h"
#include "xdg-shell.h"

#define WIDTH		256
#define HEIGHT		256
#define DMABUF_VERSION	3
#define STATUS_USAGE	2

struct window {
	struct wl_compositor *compositor;
	struct xdg_wm_base *shell;
	struct zwp_linux_dmabuf_v1 *dmabuf;
	struct wl_surface *surface;
	struct wl_buffer *buffer;
	bool closed;
};

static void add_global(void *data, struct wl_registry *registry, uint32_t name,
		       const char *interface, uint32_t version)
{
	struct window *window = data;

	if (!strcmp(interface, wl_compositor_interface.name))
		window->compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 1);
	else if (!strcmp(interface, xdg_wm_base_interface.name))
		window->shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
	else if (!strcmp(interface, zwp_linux_dmabuf_v1_interface.name) &&
		 version >= DMABUF_VERSION)
		window->dmabuf = wl_registry_bind(registry, name, &zwp_linux_dmabuf_v1_interface,
						  DMABUF_VERSION);
}

static void remove_global(void *data, struct wl_registry *registry, uint32_t name)
{
}

static void ping(void *data, struct xdg_wm_base *shell, uint32_t serial)
{
	xdg_wm_base_pong(shell, serial);
}

static void configure_surface(void *data, struct xdg_surface *surface, uint32_t serial)
{
	struct window *window = data;

	xdg_surface_ack_configure(surface, serial);
	wl_surface_attach(window->surface, window->buffer, 0, 0);
	wl_surface_damage(window->surface, 0, 0, WIDTH, HEIGHT);
	wl_surface_commit(window->surface);
}

static void keep_size(void *data, struct xdg_toplevel *toplevel, int32_t width, int32_t height,
		      struct wl_array *states)
{
}

static void close_window(void *data, struct xdg_toplevel *toplevel)
{
	struct window *window = data;

	window->closed = true;
}

static void paint_rgb(uint32_t *pixels, uint32_t colour)
{
	for (int i = 0; i < WIDTH * HEIGHT; i++)
		pixels[i] = colour;
}

/*
 * Converts with BT.601 in limited range, which compositors and planes assume.
 */
static void paint_nv12(uint8_t *bytes, uint32_t colour)
{
	double red = (colour >> 16) / 255.0, green = (colour >> 8 & 0xff) / 255.0;
	double blue = (colour & 0xff) / 255.0;
	double luma = 0.299 * red + 0.587 * green + 0.114 * blue;
	uint8_t *chroma = bytes + WIDTH * HEIGHT;

	memset(bytes, 16.5 + 219 * luma, WIDTH * HEIGHT);
	for (int i = 0; i < WIDTH * HEIGHT / 2; i += 2) {
		chroma[i] = 128.5 + 224 * (blue - luma) / 1.772;
		chroma[i + 1] = 128.5 + 224 * (red - luma) / 1.402;
	}
}

static int paint_dmabuf(bool nv12, uint32_t colour)
{
	struct udmabuf_create request = { .size = WIDTH * HEIGHT * sizeof(uint32_t) };
	int memory = memfd_create("window", MFD_ALLOW_SEALING);
	int device = open("/dev/udmabuf", O_RDWR);
	void *pixels;
	int dmabuf;

	if (device < 0)
		err(EXIT_FAILURE, "/dev/udmabuf");
	if (memory < 0 || ftruncate(memory, request.size) ||
	    fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK))
		err(EXIT_FAILURE, "memfd");

	pixels = mmap(NULL, request.size, PROT_WRITE, MAP_SHARED, memory, 0);
	if (pixels == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");

	if (nv12)
		paint_nv12(pixels, colour);
	else
		paint_rgb(pixels, colour);

	request.memfd = memory;
	dmabuf = ioctl(device, UDMABUF_CREATE, &request);
	if (dmabuf < 0)
		err(EXIT_FAILURE, "UDMABUF_CREATE");

	return dmabuf;
}

static struct wl_buffer *make_buffer(struct zwp_linux_dmabuf_v1 *dmabuf, bool nv12, uint32_t colour)
{
	struct zwp_linux_buffer_params_v1 *params = zwp_linux_dmabuf_v1_create_params(dmabuf);
	uint32_t format = nv12 ? DRM_FORMAT_NV12 : DRM_FORMAT_XRGB8888;
	uint32_t pitch_bytes = nv12 ? WIDTH : WIDTH * sizeof(uint32_t);
	int fd = paint_dmabuf(nv12, colour);

	for (int plane = 0; plane < (nv12 ? 2 : 1); plane++)
		zwp_linux_buffer_params_v1_add(params, fd, plane, plane * pitch_bytes * HEIGHT,
					       pitch_bytes, 0, DRM_FORMAT_MOD_LINEAR);

	return zwp_linux_buffer_params_v1_create_immed(params, WIDTH, HEIGHT, format, 0);
}

static void open_window(struct window *window)
{
	static const struct xdg_wm_base_listener on_shell = { .ping = ping };
	static const struct xdg_surface_listener on_surface = { .configure = configure_surface };
	static const struct xdg_toplevel_listener on_toplevel = {
		.configure = keep_size,
		.close = close_window,
	};
	struct xdg_toplevel *toplevel;
	struct xdg_surface *surface;

	xdg_wm_base_add_listener(window->shell, &on_shell, NULL);
	window->surface = wl_compositor_create_surface(window->compositor);
	surface = xdg_wm_base_get_xdg_surface(window->shell, window->surface);
	xdg_surface_add_listener(surface, &on_surface, window);
	toplevel = xdg_surface_get_toplevel(surface);
	xdg_toplevel_add_listener(toplevel, &on_toplevel, window);
	xdg_toplevel_set_app_id(toplevel, "tfbvc-dmabuf-window");
	wl_surface_commit(window->surface);
}

int main(int argc, char **argv)
{
	static const struct wl_registry_listener on_registry = { add_global, remove_global };
	struct wl_display *display;
	struct window window = { };

	if (argc != 3 || (strcmp(argv[1], "rgb") && strcmp(argv[1], "nv12")) ||
	    strlen(argv[2]) != 6 || strspn(argv[2], "0123456789abcdefABCDEF") != 6)
		errx(STATUS_USAGE, "give rgb or nv12, and a colour as RRGGBB");

	display = wl_display_connect(NULL);
	if (!display)
		err(EXIT_FAILURE, "no compositor at WAYLAND_DISPLAY");

	wl_registry_add_listener(wl_display_get_registry(display), &on_registry, &window);
	wl_display_roundtrip(display);
	if (!window.compositor || !window.shell || !window.dmabuf)
		errx(EXIT_FAILURE, "the compositor lacks %s",
		     window.dmabuf ? "xdg-shell" : "linux-dmabuf; try its OpenGL renderer");

	window.buffer = make_buffer(window.dmabuf, !strcmp(argv[1], "nv12"),
				    strtoul(argv[2], NULL, 16));
	open_window(&window);
	while (!window.closed)
		if (wl_display_dispatch(display) < 0)
			err(EXIT_FAILURE, "the compositor hung up");

	return EXIT_SUCCESS;
}
