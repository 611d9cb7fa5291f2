// SPDX-License-Identifier: GPL-2.0-or-later
/* GOP's block transfer, which fills and copies rectangles of the screen. */

#include "display.h"
#include "frame.h"

/* A pixel of the caller's buffer is a colour in its low three bytes. */
#define COLOUR	GENMASK(23, 0)

struct area {
	UINTN x, y, width, height;
};

static bool is_on_screen(const struct card *card, struct area area)
{
	const struct tfbvc_mode *mode = &card->shown->mode;

	return area.x < mode->h.display && area.width <= mode->h.display - area.x &&
	       area.y < mode->v.display && area.height <= mode->v.display - area.y;
}

/* A row of the screen, with the colour that was last stored in it */
struct row {
	const struct card *card;
	u8 *pixels;
	u32 *shadow;
	u32 last_colour, last_pixel;
};

/* Black is pixel 0 in every format. */
static struct row row_at(const struct display *display, UINTN y)
{
	const struct card *card = &display->card;
	u32 *shadow = display->shadow ? display->shadow + y * card->shown->mode.h.display : NULL;

	return (struct row){ card, frame_row(card, card->shown, y), shadow };
}

static u32 load(const struct row *row, UINTN x)
{
	if (row->shadow)
		return row->shadow[x];

	return frame_load_colour(row->card, row->pixels, x);
}

static void store(struct row *row, UINTN x, u32 colour)
{
	/* Finding a colour in the palette is slow, and the next colour is usually the same. */
	if (colour != row->last_colour) {
		row->last_colour = colour;
		row->last_pixel = frame_pixel_of(row->card, colour & COLOUR);
	}

	frame_store(row->card, row->pixels, x, row->last_pixel);
	if (row->shadow)
		row->shadow[x] = colour;
}

/* With a step of 0 and a pitch of 0, one colour fills the area. */
static void write_area(const struct display *display, struct area area, const void *colours,
		       UINTN step, UINTN pitch_bytes)
{
	for (UINTN y = 0; y < area.height; y++, colours += pitch_bytes) {
		struct row row = row_at(display, area.y + y);

		for (UINTN x = 0; x < area.width; x++)
			store(&row, area.x + x, ((const u32 *)colours)[x * step]);
	}
}

static void read_area(const struct display *display, struct area area, void *colours,
		      UINTN pitch_bytes)
{
	for (UINTN y = 0; y < area.height; y++, colours += pitch_bytes) {
		struct row row = row_at(display, area.y + y);

		for (UINTN x = 0; x < area.width; x++)
			((u32 *)colours)[x] = load(&row, area.x + x);
	}
}

/* The areas can overlap, so the copy begins at the side that it moves towards. */
static void move_area(const struct display *display, struct area source, struct area target)
{
	for (UINTN rows = 0; rows < source.height; rows++) {
		UINTN y = target.y > source.y ? source.height - 1 - rows : rows;
		struct row from = row_at(display, source.y + y), to = row_at(display, target.y + y);

		for (UINTN columns = 0; columns < source.width; columns++) {
			UINTN x = target.x > source.x ? source.width - 1 - columns : columns;

			store(&to, target.x + x, load(&from, source.x + x));
		}
	}
}

EFI_STATUS EFIAPI gop_blt(EFI_GRAPHICS_OUTPUT_PROTOCOL *gop, EFI_GRAPHICS_OUTPUT_BLT_PIXEL *buffer,
			  EFI_GRAPHICS_OUTPUT_BLT_OPERATION operation, UINTN source_x,
			  UINTN source_y, UINTN target_x, UINTN target_y, UINTN width, UINTN height,
			  UINTN buffer_pitch_bytes)
{
	const struct display *display = to_display(gop);
	const struct card *card = &display->card;
	struct area source = { source_x, source_y, width, height };
	struct area target = { target_x, target_y, width, height };
	bool reads = operation == EfiBltVideoToBltBuffer || operation == EfiBltVideoToVideo;
	bool writes = operation != EfiBltVideoToBltBuffer;
	UINTN pitch_bytes = buffer_pitch_bytes ?: width * sizeof(*buffer);

	if (!width || !height || (reads && !is_on_screen(card, source)) ||
	    (writes && !is_on_screen(card, target)))
		return EFI_INVALID_PARAMETER;

	switch (operation) {
	case EfiBltVideoFill:
		write_area(display, target, buffer, 0, 0);
		break;
	case EfiBltBufferToVideo:
		write_area(display, target, (void *)&buffer[source_x] + source_y * pitch_bytes, 1,
			   pitch_bytes);
		break;
	case EfiBltVideoToBltBuffer:
		read_area(display, source, (void *)&buffer[target_x] + target_y * pitch_bytes,
			  pitch_bytes);
		break;
	case EfiBltVideoToVideo:
		move_area(display, source, target);
		break;
	default:
		return EFI_INVALID_PARAMETER;
	}

	return EFI_SUCCESS;
}
