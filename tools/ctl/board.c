// SPDX-License-Identifier: GPL-2.0-or-later

#include <strings.h>

#include "board.h"
#include "cli.h"

const struct board *const boards[] = { &c80_board, &tfb_board, &vsc_board, &cdi_board, NULL };

const struct board *board_named(const char *name)
{
	const struct board *const *board = boards;

	while (*board && strcasecmp((*board)->name, name))
		board++;

	return *board;
}

char *board_names(void)
{
	char *names = text_of("%s", boards[0]->name);

	for (size_t i = 1; boards[i]; i++)
		names = text_of("%s, %s", names, boards[i]->name);

	return names;
}

drmModeModeInfo board_mode(const struct tfbvc_mode *mode, uint32_t flags)
{
	const struct tfbvc_axis *h = &mode->h, *v = &mode->v;
	drmModeModeInfo info = MODELINE(mode->clock_khz,
					h->display, h->sync_start, h->sync_end, h->total,
					v->display, v->sync_start, v->sync_end, v->total, flags);

	return info;
}

const struct named_mode *board_modes(const struct board *board)
{
	const struct tfbvc_chip *chip = board->chip;
	static struct named_mode modes[32];

	for (size_t i = 0; i < min(chip->num_only_modes, ARRAY_SIZE(modes) - 1); i++) {
		const struct tfbvc_mode *mode = &chip->only_modes[i];
		uint32_t flags = SYNC_NN | (mode->interlaced ? DRM_MODE_FLAG_INTERLACE : 0);

		modes[i] = (struct named_mode){ "the chip's own", board_mode(mode, flags) };
	}

	return board->documented_modes ?: modes;
}
