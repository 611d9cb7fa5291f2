// SPDX-License-Identifier: GPL-2.0-or-later

#include <stdlib.h>
#include <strings.h>

#include "testcard.h"

#define RED	0xff0000
#define GREEN	0x00ff00
#define BLUE	0x0000ff
#define WHITE	0xffffff
#define BLACK	0x000000

#define BARS		8
#define GRID_DOTS	32
#define CORNER_DOTS	16

/* Eight saturated colours in order of brightness, above eight steps of grey. */
static uint32_t bars(struct spot spot)
{
	static const uint32_t colours[BARS] = {
		WHITE, RED | GREEN, GREEN | BLUE, GREEN, RED | BLUE, RED, BLUE, BLACK,
	};
	int bar = spot.x * BARS / spot.width;

	return spot.y * 4 < spot.height * 3 ? colours[bar] : bar * 255U / (BARS - 1) * 0x010101;
}

/*
 * The border reveals cropping, the circle reveals stretching, and the coloured
 * corners reveal mirroring.
 */
static uint32_t grid(struct spot spot)
{
	int from_right = spot.width - 1 - spot.x, from_bottom = spot.height - 1 - spot.y;
	int64_t across = spot.x - spot.width / 2, down = spot.y - spot.height / 2;
	int64_t radius = min(spot.width, spot.height) * 7 / 16;

	if (!spot.x || !spot.y || !from_right || !from_bottom)
		return WHITE;
	if (spot.x <= CORNER_DOTS && spot.y <= CORNER_DOTS)
		return RED;
	if (from_right <= CORNER_DOTS && spot.y <= CORNER_DOTS)
		return GREEN;
	if (spot.x <= CORNER_DOTS && from_bottom <= CORNER_DOTS)
		return BLUE;
	if (llabs(across * across + down * down - radius * radius) <= 2 * radius)
		return RED | GREEN;

	return across % GRID_DOTS && down % GRID_DOTS ? BLACK : WHITE;
}

static uint32_t gradient(struct spot spot)
{
	static const uint32_t bands[] = { RED, GREEN, BLUE, WHITE };
	uint32_t level = spot.x * 255 / max(spot.width - 1, 1);

	return bands[spot.y * ARRAY_SIZE(bands) / spot.height] & level * 0x010101;
}

/* A chequerboard of single pixels, which any scaling or wrong pitch spoils. */
static uint32_t checker(struct spot spot)
{
	return (spot.x + spot.y) % 2 ? BLACK : WHITE;
}

const struct testcard testcards[] = {
	{ "bars", .colour_at = bars },
	{ "grid", .colour_at = grid },
	{ "gradient", .colour_at = gradient },
	{ "checker", .colour_at = checker },
	{ "white", .colour = WHITE },
	{ "black", .colour = BLACK },
	{ "red", .colour = RED },
	{ "green", .colour = GREEN },
	{ "blue", .colour = BLUE },
	{ }
};

const struct testcard *testcard_named(const char *name)
{
	for (const struct testcard *card = testcards; card->name; card++)
		if (!strcasecmp(card->name, name))
			return card;

	return NULL;
}

uint32_t testcard_colour(const struct testcard *card, struct spot spot)
{
	return card->colour_at ? card->colour_at(spot) : card->colour;
}
