// SPDX-License-Identifier: GPL-2.0-or-later
/* Works out which point of the desktop a point of one monitor shows. */

#include <stddef.h>
#include <string.h>

#include "place.h"

/*
 * The launcher aims at the very edge of a pixel, where a desktop's rounding could
 * choose the neighbour. So the point is moved inwards, by this part of a unit.
 */
#define INSET	0.125

/*
 * Desktops agree with the kernel on a connector's first word and its number, but not on what is
 * between them: Virtual-2 on a second card is Virtual-1-2 to Xorg.
 */
static bool is_connector(const char *name, const char *connector)
{
	const char *number = strrchr(name, '-'), *wanted = strrchr(connector, '-');

	return number && wanted && !strcmp(number, wanted) &&
	       !strncmp(name, connector, strcspn(connector, "-") + 1);
}

static const struct output *find_output(const struct layout *layout, const char *connector)
{
	for (int i = 0; i < MAX_OUTPUTS; i++)
		if (layout->outputs[i].area.width &&
		    is_connector(layout->outputs[i].name, connector))
			return &layout->outputs[i];

	return NULL;
}

bool place_on_desktop(const struct layout *layout, const char *connector, struct place *place)
{
	const struct output *output = find_output(layout, connector);
	const struct area *area, *whole = &layout->whole;
	bool sideways;

	if (!output)
		return false;

	area = &output->area;
	sideways = output->quarter_turns % 2;
	place->x += INSET / (sideways ? area->height : area->width);
	place->y += INSET / (sideways ? area->width : area->height);

	for (int turn = 0; turn < output->quarter_turns; turn++)
		*place = (struct place){ 1 - place->y, place->x };
	if (output->mirrored)
		place->x = 1 - place->x;

	place->x = (area->x - whole->x + place->x * area->width) / whole->width;
	place->y = (area->y - whole->y + place->y * area->height) / whole->height;
	return true;
}
