// SPDX-License-Identifier: GPL-2.0-or-later
/* The modes that the ROM offers: the monitor's preferred one, and common ones that fit. */

#include "card.h"

/* The first detailed timing of an EDID is the monitor's preferred mode. */
#define EDID_FIRST_TIMING	54
#define EDID_INTERLACED		BIT(7)
#define EDID_VSYNC_POSITIVE	BIT(2)
#define EDID_HSYNC_POSITIVE	BIT(1)

/* These are VESA's timings at 60 Hz. */
static const struct tfbvc_mode common_modes[] = {
	{ 25175, { 640, 656, 752, 800 }, { 480, 490, 492, 525 } },
	{ 40000, { 800, 840, 968, 1056, true }, { 600, 601, 605, 628, true } },
	{ 65000, { 1024, 1048, 1184, 1344 }, { 768, 771, 777, 806 } },
	{ 74250, { 1280, 1390, 1430, 1650, true }, { 720, 725, 730, 750, true } },
	{ 108000, { 1280, 1328, 1440, 1688, true }, { 1024, 1025, 1028, 1066, true } },
	{ 162000, { 1600, 1664, 1856, 2160, true }, { 1200, 1201, 1204, 1250, true } },
	{ 148500, { 1920, 2008, 2052, 2200, true }, { 1080, 1084, 1089, 1125, true } },
};

static struct tfbvc_axis axis_of(u32 display, u32 blank, u32 porch, u32 sync, bool sync_positive)
{
	return (struct tfbvc_axis){
		display, display + porch, display + porch + sync, display + blank, sync_positive
	};
}

/* The fields' high bits are packed into bytes 4, 7 and 11 (VESA E-EDID, 3.10.2). */
static bool read_preferred_mode(const struct card *card, struct tfbvc_mode *mode)
{
	u8 edid[EDID_BLOCK_BYTES];
	const u8 *timing = &edid[EDID_FIRST_TIMING];

	/* Text flickers with interlace, so such a monitor gets the common modes alone. */
	if (!card_read_edid(card, 0, edid) || timing[17] & EDID_INTERLACED)
		return false;

	*mode = (struct tfbvc_mode){
		.clock_khz = (timing[0] | timing[1] << 8) * 10,
		.h = axis_of(timing[2] | (timing[4] >> 4) << 8,
			     timing[3] | (timing[4] & 15) << 8,
			     timing[8] | (timing[11] >> 6) << 8,
			     timing[9] | (timing[11] >> 4 & 3) << 8,
			     timing[17] & EDID_HSYNC_POSITIVE),
		.v = axis_of(timing[5] | (timing[7] >> 4) << 8,
			     timing[6] | (timing[7] & 15) << 8,
			     timing[10] >> 4 | (timing[11] >> 2 & 3) << 4,
			     (timing[10] & 15) | (timing[11] & 3) << 4,
			     timing[17] & EDID_VSYNC_POSITIVE),
	};

	return true;
}

static bool add_in_format(struct card *card, const struct tfbvc_mode *mode, u32 fourcc)
{
	struct tfbvc_setup setup;
	struct tfbvc_refusal why;

	/* A fit may name a format that only stands in, to which the driver would convert. */
	if (card->num_modes == CARD_MAX_MODES ||
	    !tfbvc_fit(card->board->chip, &card->limits, mode, fourcc, &setup, &why) ||
	    setup.format->fourcc != fourcc)
		return false;

	card->modes[card->num_modes++] = setup;
	return true;
}

static void add(struct card *card, const struct tfbvc_mode *mode)
{
	bool has_direct_colour;

	for (unsigned int i = 0; i < card->num_modes; i++)
		if (card->modes[i].mode.h.display == mode->h.display &&
		    card->modes[i].mode.v.display == mode->v.display)
			return;

	has_direct_colour = add_in_format(card, mode, DRM_FORMAT_XRGB8888);
	has_direct_colour |= add_in_format(card, mode, DRM_FORMAT_RGB565);
	if (!has_direct_colour && !add_in_format(card, mode, DRM_FORMAT_C8))
		add_in_format(card, mode, DRM_FORMAT_C4);
}

void card_find_modes(struct card *card)
{
	const struct tfbvc_chip *chip = card->board->chip;
	struct tfbvc_mode preferred;

	if (read_preferred_mode(card, &preferred))
		add(card, &preferred);
	for (unsigned int i = 0; i < ARRAY_SIZE(common_modes); i++)
		add(card, &common_modes[i]);
	for (unsigned int i = 0; i < chip->num_only_modes; i++)
		add(card, &chip->only_modes[i]);
}
