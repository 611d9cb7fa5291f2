// SPDX-License-Identifier: GPL-2.0-or-later
/* Learns the layout from a Wayland compositor, through the protocol xdg-output. */

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <wayland-client.h>

#include "layout.h"
#include "xdg-output-unstable-v1.h"

/* This version is the first that names an output. */
#define XDG_OUTPUT_VERSION	2

/* The Wayland objects of the layout's output with the same index */
struct slot {
	uint32_t global;
	struct wl_output *output;
	struct zxdg_output_v1 *xdg_output;
};

static struct wl_display *display;
static struct zxdg_output_manager_v1 *manager;
static struct slot slots[MAX_OUTPUTS];

static void set_transform(void *data, struct wl_output *wl_output, int32_t x, int32_t y,
			  int32_t width_mm, int32_t height_mm, int32_t subpixel, const char *make,
			  const char *model, int32_t transform)
{
	struct output *output = data;

	output->mirrored = transform >= WL_OUTPUT_TRANSFORM_FLIPPED;
	output->quarter_turns = transform % WL_OUTPUT_TRANSFORM_FLIPPED;
}

static void ignore_mode(void *data, struct wl_output *wl_output, uint32_t flags, int32_t width,
			int32_t height, int32_t refresh_mhz)
{
}

static void set_position(void *data, struct zxdg_output_v1 *xdg_output, int32_t x, int32_t y)
{
	struct output *output = data;

	output->area.x = x;
	output->area.y = y;
}

static void set_size(void *data, struct zxdg_output_v1 *xdg_output, int32_t width, int32_t height)
{
	struct output *output = data;

	output->area.width = width;
	output->area.height = height;
}

static void set_name(void *data, struct zxdg_output_v1 *xdg_output, const char *name)
{
	struct output *output = data;

	snprintf(output->name, sizeof(output->name), "%s", name);
}

static void ignore_description(void *data, struct zxdg_output_v1 *xdg_output, const char *text)
{
}

static void ignore_done(void *data, struct zxdg_output_v1 *xdg_output)
{
}

static void add_output(struct layout *layout, struct wl_registry *registry, uint32_t global)
{
	static const struct wl_output_listener on_output = {
		.geometry = set_transform,
		.mode = ignore_mode,
	};

	for (int i = 0; i < MAX_OUTPUTS; i++) {
		if (slots[i].output)
			continue;

		slots[i].global = global;
		slots[i].output = wl_registry_bind(registry, global, &wl_output_interface, 1);
		wl_output_add_listener(slots[i].output, &on_output, &layout->outputs[i]);
		return;
	}
}

static void add_global(void *layout, struct wl_registry *registry, uint32_t global,
		       const char *interface, uint32_t version)
{
	if (!strcmp(interface, wl_output_interface.name))
		add_output(layout, registry, global);
	else if (!strcmp(interface, zxdg_output_manager_v1_interface.name) &&
		 version >= XDG_OUTPUT_VERSION)
		manager = wl_registry_bind(registry, global, &zxdg_output_manager_v1_interface,
					   XDG_OUTPUT_VERSION);
}

static void remove_global(void *data, struct wl_registry *registry, uint32_t global)
{
	struct layout *layout = data;

	for (int i = 0; i < MAX_OUTPUTS; i++) {
		if (!slots[i].output || slots[i].global != global)
			continue;

		if (slots[i].xdg_output)
			zxdg_output_v1_destroy(slots[i].xdg_output);
		wl_output_destroy(slots[i].output);
		slots[i] = (struct slot){ };
		layout->outputs[i] = (struct output){ };
	}
}

static void ask_about_new_outputs(struct layout *layout)
{
	static const struct zxdg_output_v1_listener on_xdg_output = {
		.logical_position = set_position,
		.logical_size = set_size,
		.name = set_name,
		.description = ignore_description,
		.done = ignore_done,
	};

	for (int i = 0; i < MAX_OUTPUTS; i++) {
		struct slot *slot = &slots[i];

		if (!slot->output || slot->xdg_output)
			continue;

		slot->xdg_output = zxdg_output_manager_v1_get_xdg_output(manager, slot->output);
		zxdg_output_v1_add_listener(slot->xdg_output, &on_xdg_output, &layout->outputs[i]);
	}
}

static bool has_new_output(void)
{
	for (int i = 0; i < MAX_OUTPUTS; i++)
		if (slots[i].output && !slots[i].xdg_output)
			return true;

	return false;
}

static void enclose_outputs(struct layout *layout)
{
	int left = INT_MAX, top = INT_MAX, right = INT_MIN, bottom = INT_MIN;

	layout->whole = (struct area){ };
	for (int i = 0; i < MAX_OUTPUTS; i++) {
		const struct area *area = &layout->outputs[i].area;

		if (!area->width)
			continue;

		left = MIN(left, area->x);
		top = MIN(top, area->y);
		right = MAX(right, area->x + area->width);
		bottom = MAX(bottom, area->y + area->height);
		layout->whole = (struct area){ left, top, right - left, bottom - top };
	}
}

/* A round trip holds the tablets' events back until the compositor has told the whole change. */
static bool update(struct layout *layout)
{
	do {
		ask_about_new_outputs(layout);
		if (wl_display_roundtrip(display) < 0)
			return false;
	} while (has_new_output());

	enclose_outputs(layout);
	return true;
}

static int connect_to_compositor(struct layout *layout)
{
	static const struct wl_registry_listener on_registry = { add_global, remove_global };

	display = wl_display_connect(NULL);
	if (!display)
		err(EXIT_FAILURE, "no compositor at WAYLAND_DISPLAY");

	wl_registry_add_listener(wl_display_get_registry(display), &on_registry, layout);
	if (wl_display_roundtrip(display) < 0 || !manager)
		errx(EXIT_FAILURE, "the compositor lacks xdg-output");

	return wl_display_get_fd(display);
}

const struct layout_source wayland_source = { connect_to_compositor, update };
