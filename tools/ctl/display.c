// SPDX-License-Identifier: GPL-2.0-or-later

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <xf86drm.h>

#include "cli.h"
#include "display.h"
#include "report.h"

#define PALETTE_ENTRIES 256
/*
 * After a change, the frame that is under way may still hold the old picture,
 * so wait for the end of the next frame too.
 */
#define FRAMES_UNTIL_SHOWN 2

/* Opens the first tfbvc card that matches @name, or else the first KMS card. */
static void open_card(struct display *display, const char *name)
{
	int minors[MAX_CARDS];
	unsigned int count = cards_find(name, minors), first = 0;

	while (first < count && !card_board(minors[first]))
		first++;

	for (unsigned int i = first % count; i < count; i++) {
		display->minor = minors[i];
		display->fd = card_open(minors[i]);
		if (display->fd < 0)
			die("/dev/dri/card%d: %m", minors[i]);
		if (drmIsKMS(display->fd))
			return;
		close(display->fd);
	}

	die("card %d has no display", display->minor);
}

static char *connector_name(const drmModeConnector *connector)
{
	return text_of("%s-%u", drmModeGetConnectorTypeName(connector->connector_type) ?: "Unknown",
		       connector->connector_type_id);
}

static void find_connector(struct display *display, const drmModeRes *resources, const char *head)
{
	const char *known = "";

	for (int i = 0; i < resources->count_connectors; i++) {
		drmModeConnector *connector = drmModeGetConnector(display->fd,
								  resources->connectors[i]);
		const char *name, *number = text_of("%d", i);

		if (!connector)
			die("cannot read card %d's connector %d: %m", display->minor, i);

		name = connector_name(connector);
		if (head ? !strcmp(head, number) || !strcasecmp(head, name) :
			   connector->connection == DRM_MODE_CONNECTED) {
			display->connector = connector;
			display->head = i;
			return;
		}
		known = text_of("%s%s%d (%s)", known, i ? ", " : "", i, name);
		drmModeFreeConnector(connector);
	}

	if (head)
		die("card %d has no head '%s'; it has %s", display->minor, head, known);
	die("card %d has no connected head; choose with --head: %s", display->minor, known);
}

/*
 * Chooses the CRTC that drives the connector now, or else an idle CRTC, or else
 * any CRTC that can drive the connector.
 */
static void find_crtc(struct display *display, const drmModeRes *resources)
{
	uint32_t possible = drmModeConnectorGetPossibleCrtcs(display->fd, display->connector);
	drmModeEncoder *encoder = drmModeGetEncoder(display->fd, display->connector->encoder_id);
	int best = 0;

	for (int i = 0; i < resources->count_crtcs; i++) {
		drmModeCrtc *crtc = drmModeGetCrtc(display->fd, resources->crtcs[i]);
		int merit = !crtc || !(possible & BIT(i)) ? 0 :
			    encoder && encoder->crtc_id == crtc->crtc_id ? 3 :
			    crtc->mode_valid ? 1 : 2;

		if (merit > best) {
			best = merit;
			display->crtc = crtc->crtc_id;
			display->pipe = i;
		}
		drmModeFreeCrtc(crtc);
	}
	drmModeFreeEncoder(encoder);

	if (!best)
		die("no CRTC of card %d can drive head %u", display->minor, display->head);
}

struct display display_open(const char *card, const char *head, const struct format *format)
{
	struct display display = { .format = format };
	drmModeRes *resources;

	open_card(&display, card);
	if (!drmIsMaster(display.fd))
		die("another program, such as a compositor, controls card %d", display.minor);

	resources = drmModeGetResources(display.fd);
	if (!resources)
		die("cannot read card %d's resources: %m", display.minor);

	find_connector(&display, resources, head);
	find_crtc(&display, resources);
	drmModeFreeResources(resources);

	return display;
}

static void paint(uint8_t *pixels, uint32_t pitch_bytes, const struct format *format,
		  const struct testcard *card, struct spot spot)
{
	/*
	 * Each row is built in ordinary memory, because format_store() reads
	 * what it changes, and a buffer's mapping may be slow to read.
	 */
	uint8_t *row = allocate(1, pitch_bytes);

	for (spot.y = 0; spot.y < spot.height; spot.y++) {
		memset(row, 0, pitch_bytes);
		for (spot.x = 0; spot.x < spot.width; spot.x++)
			format_store(format, row, spot.x,
				     format_pixel(format, testcard_colour(card, spot), spot.x,
						  spot.y));
		memcpy(pixels + (size_t)spot.y * pitch_bytes, row, pitch_bytes);
	}
	free(row);
}

uint32_t display_draw(const struct display *display, const drmModeModeInfo *mode,
		      const struct testcard *card)
{
	uint32_t handles[4] = { }, pitches[4] = { }, offsets[4] = { }, framebuffer;
	const struct format *format = display->format;
	/*
	 * Kernels differ on whether a dumb buffer's pixel of under 8 bits is
	 * rounded up to a byte. Asking for whole bytes works on them all.
	 */
	uint32_t dumb_bits = max(format->bits, BITS_PER_BYTE);
	uint32_t dumb_width = DIV_ROUND_UP(mode->hdisplay * format->bits, dumb_bits);
	uint64_t size, offset;
	void *pixels;

	if (drmModeCreateDumbBuffer(display->fd, dumb_width, mode->vdisplay, dumb_bits, 0,
				    handles, pitches, &size) ||
	    drmModeAddFB2(display->fd, mode->hdisplay, mode->vdisplay, format->fourcc, handles,
			  pitches, offsets, &framebuffer, 0))
		quit(STATUS_NO, "card %d refuses a framebuffer of %s in %s: %m", display->minor,
		     mode_name(mode), format->name);

	if (drmModeMapDumbBuffer(display->fd, handles[0], &offset))
		die("cannot map a framebuffer: %m");
	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, display->fd, offset);
	if (pixels == MAP_FAILED)
		die("cannot map a framebuffer: %m");

	paint(pixels, pitches[0], format, card,
	      (struct spot){ .width = mode->hdisplay, .height = mode->vdisplay });
	munmap(pixels, size);

	return framebuffer;
}

/* Returns the id of the CRTC's GAMMA_LUT property, or 0 if it has none. */
static uint32_t gamma_property(const struct display *display)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(display->fd, display->crtc,
								  DRM_MODE_OBJECT_CRTC);
	uint32_t id = 0;

	for (uint32_t i = 0; all && i < all->count_props && !id; i++) {
		drmModePropertyRes *property = drmModeGetProperty(display->fd, all->props[i]);

		if (property && !strcmp(property->name, "GAMMA_LUT"))
			id = property->prop_id;
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);

	return id;
}

static int clear_gamma(const struct display *display)
{
	uint32_t property = gamma_property(display);

	return property ? drmModeObjectSetProperty(display->fd, display->crtc,
						   DRM_MODE_OBJECT_CRTC, property, 0) : 0;
}

/* On an atomic driver, the legacy gamma call sets the GAMMA_LUT property. */
static int load_palette(const struct display *display)
{
	uint16_t ramps[3][PALETTE_ENTRIES] = { };

	for (uint32_t pixel = 0; pixel < BIT(display->format->bits); pixel++) {
		uint32_t colour = format_colour(display->format, pixel);

		for (int i = 0; i < 3; i++)
			ramps[i][pixel] = (colour >> 8 * (2 - i) & 0xff) * 0x101;
	}

	return drmModeCrtcSetGamma(display->fd, display->crtc, PALETTE_ENTRIES, ramps[0], ramps[1],
				   ramps[2]);
}

/*
 * Lists the timings to try. With no @request that is the connector's first
 * mode, since the kernel lists the preferred mode first.
 */
static size_t list_candidates(const struct display *display, const struct mode_request *request,
			      struct named_mode candidates[MAX_CANDIDATES])
{
	const drmModeConnector *connector = display->connector;
	const struct board *board = card_board(display->minor);
	const struct named_mode *documented = board ? board_modes(board) : NULL;
	size_t count = 0, documented_count = 0;
	struct named_mode *own;

	if (!request && !connector->count_modes)
		die("head %u of card %d lists no mode; give one", display->head, display->minor);
	if (!request) {
		candidates[0] = (struct named_mode){ "preferred", connector->modes[0] };
		return 1;
	}

	while (documented && documented[documented_count].source)
		documented_count++;

	/*
	 * The board's documented modes come first, as in the timing command,
	 * and then the modes that the monitor lists.
	 */
	own = allocate(documented_count + connector->count_modes + 1, sizeof(*own));
	while (count < documented_count)
		own[count++] = *documented++;
	for (int i = 0; i < connector->count_modes; i++)
		own[count++] = (struct named_mode){ "listed", connector->modes[i] };

	count = mode_candidates(request, own, candidates);
	free(own);

	return count;
}

static bool set_mode(struct display *display, const struct named_mode *wanted, uint32_t framebuffer)
{
	drmModeModeInfo *mode = &display->shown.mode;

	display->shown = *wanted;
	snprintf(mode->name, sizeof(mode->name), "%s", mode_name(mode));

	return !drmModeSetCrtc(display->fd, display->crtc, framebuffer, 0, 0,
			       &display->connector->connector_id, 1, mode);
}

static void wait_until_shown(const struct display *display)
{
	drmVBlank vblank = { .request = {
		.type = DRM_VBLANK_RELATIVE | display->pipe << DRM_VBLANK_HIGH_CRTC_SHIFT,
		.sequence = FRAMES_UNTIL_SHOWN,
	} };

	/* A driver with no vblank has shown the picture already. */
	if (drmWaitVBlank(display->fd, &vblank) && errno != EOPNOTSUPP && errno != EINVAL)
		die("waiting for card %d's vblank: %m", display->minor);
}

uint32_t display_show(struct display *display, const struct mode_request *request,
		      const struct testcard *card)
{
	struct named_mode candidates[MAX_CANDIDATES];
	size_t count = list_candidates(display, request, candidates), i = 0;
	uint32_t framebuffer = display_draw(display, &candidates[0].mode, card);

	while (i < count && !set_mode(display, &candidates[i], framebuffer))
		i++;
	if (i == count)
		quit(STATUS_NO, "card %d refuses %s (%s) in %s: %m%s", display->minor,
		     mode_name(&candidates[0].mode), candidates[0].source, display->format->name,
		     card_board(display->minor) ? "; tfbvc-ctl timing says why" : "");

	if (display->format->greys ? load_palette(display) : clear_gamma(display))
		die("cannot set card %d's palette: %m", display->minor);

	wait_until_shown(display);
	return framebuffer;
}

void display_report(const struct display *display)
{
	report_whole("card", display->minor);
	report_text("driver", card_driver(display->fd));
	report_whole("head", display->head);
	report_text("source", display->shown.source);
	report_text("mode", mode_line(&display->shown.mode));
	report_text("format", display->format->name);
}

/*
 * The console comes back when the card is closed, but it would keep this
 * program's palette, so that is cleared first.
 */
void display_close(struct display *display)
{
	if (display->format->greys && clear_gamma(display))
		die("cannot clear card %d's palette: %m", display->minor);

	drmModeFreeConnector(display->connector);
	close(display->fd);
}
