// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PC's text mode, 80 by 25 characters. No board has a character generator, so each character
 * is drawn into the frame. A program that writes straight to a VGA's text memory shows nothing.
 */

#include "bios.h"
#include "frame.h"
#include "vgafont.h"

#define GLYPH_WIDTH		8
#define GLYPH_HEIGHT		16
#define CURSOR_TOP		(GLYPH_HEIGHT - 2)
#define GREY_ON_BLACK		0x07
#define SHAPE_UNDERLINE		0x0607
#define SHAPE_HIDDEN		BIT(13)
#define VGA_COLOUR_DISPLAY	8

enum text_function {
	SET_MODE = 0x00,
	SET_CURSOR_SHAPE = 0x01,
	MOVE_CURSOR = 0x02,
	GET_CURSOR = 0x03,
	SCROLL_UP = 0x06,
	SCROLL_DOWN = 0x07,
	READ_CELL = 0x08,
	WRITE_CELLS = 0x09,
	WRITE_CHARACTERS = 0x0a,
	TELETYPE = 0x0e,
	GET_MODE = 0x0f,
	FONTS = 0x11,
	WRITE_STRING = 0x13,
	GET_DISPLAY_KIND = 0x1a,
};

#define FONTS_GET		0x30
#define STRING_MOVES_CURSOR	BIT(0)
#define STRING_HAS_ATTRIBUTES	BIT(1)

struct place {
	u8 column, row;
};

/* Programs read this part of the BIOS's data area for themselves. Only page 0 exists here. */
struct video_data {
	u8 mode;
	u16 columns, page_bytes, page_start;
	struct place cursor, other_pages[7];
	u16 cursor_shape;
	u8 page;
	u8 not_ours[0x484 - 0x463];
	u8 last_row;
	u16 glyph_height;
} __packed;

static struct video_data *const data = (struct video_data *)0x449;

/* The text is in the middle of the smallest mode that has room for it. */
void text_set_mode(struct bios *bios)
{
	const struct tfbvc_setup *best = NULL, *setup = bios->card.modes;

	for (; setup < bios->card.modes + bios->card.num_modes; setup++)
		if (suits_console(setup) && (!best || setup->mode.v.display < best->mode.v.display))
			best = setup;
	card_show(&bios->card, best);

	bios->mode_number = TEXT_MODE;
	bios->cursor = NULL;
	for (unsigned int i = 0; i < ARRAY_SIZE(bios->cells); i++)
		bios->cells[i] = (struct cell){ ' ', GREY_ON_BLACK };

	memset(data, 0, offsetof(struct video_data, not_ours));
	data->mode = TEXT_MODE;
	data->columns = TEXT_COLUMNS;
	data->page_bytes = sizeof(bios->cells);
	data->cursor_shape = SHAPE_UNDERLINE;
	data->last_row = TEXT_ROWS - 1;
	data->glyph_height = GLYPH_HEIGHT;
}

static void draw(struct bios *bios, const struct cell *cell)
{
	const struct card *card = &bios->card;
	const struct tfbvc_mode *mode = &card->shown->mode;
	unsigned int index = cell - bios->cells;
	u32 left = (mode->h.display - TEXT_COLUMNS * GLYPH_WIDTH) / 2;
	u32 top = (mode->v.display - TEXT_ROWS * GLYPH_HEIGHT) / 2;
	/* The attribute's top bit asks for blinking, which is left out. */
	u32 paper = frame_pixel_of(card, frame_palette_colour(cell->attribute >> 4 & 7));
	u32 ink = frame_pixel_of(card, frame_palette_colour(cell->attribute & 15));

	left += index % TEXT_COLUMNS * GLYPH_WIDTH;
	top += index / TEXT_COLUMNS * GLYPH_HEIGHT;
	for (u32 y = 0; y < GLYPH_HEIGHT; y++) {
		u8 *row = frame_row(card, card->shown, top + y);
		u8 bits = vgafont16[cell->character * GLYPH_HEIGHT + y];

		if (cell == bios->cursor && y >= CURSOR_TOP)
			bits = U8_MAX;
		for (u32 x = 0; x < GLYPH_WIDTH; x++, bits <<= 1)
			frame_store(card, row, left + x, bits & BIT(7) ? ink : paper);
	}
}

/* Returns NULL for a place that is off the screen. */
static struct cell *cell_at(struct bios *bios, struct place place)
{
	if (place.column >= TEXT_COLUMNS || place.row >= TEXT_ROWS)
		return NULL;

	return &bios->cells[place.row * TEXT_COLUMNS + place.column];
}

static void put(struct bios *bios, struct cell *cell, struct cell value)
{
	if (cell->character != value.character || cell->attribute != value.attribute) {
		*cell = value;
		draw(bios, cell);
	}
}

static void update_cursor(struct bios *bios)
{
	struct cell *old = bios->cursor;

	bios->cursor = data->cursor_shape & SHAPE_HIDDEN ? NULL : cell_at(bios, data->cursor);
	if (old && old != bios->cursor)
		draw(bios, old);
	if (bios->cursor && bios->cursor != old)
		draw(bios, bios->cursor);
}

/* Moves the window's text up by @rows, or down if that is negative. 0 clears the window. */
static void scroll(struct bios *bios, struct place first, struct place last, int rows, u8 attribute)
{
	int bottom = min(last.row, TEXT_ROWS - 1), right = min(last.column, TEXT_COLUMNS - 1);

	for (int step = 0; step <= bottom - first.row; step++) {
		int row = rows < 0 ? bottom - step : first.row + step;
		bool is_new = !rows || row + rows < first.row || row + rows > bottom;

		for (int column = first.column; column <= right; column++) {
			struct cell *cell = &bios->cells[row * TEXT_COLUMNS + column];

			put(bios, cell,
			    is_new ? (struct cell){ ' ', attribute } : cell[rows * TEXT_COLUMNS]);
		}
	}
}

/* Writes @count cells from the cursor, which stays. A NULL @attribute keeps the cells' own. */
static void repeat(struct bios *bios, u8 character, const u8 *attribute, unsigned int count)
{
	struct cell *cell = cell_at(bios, data->cursor);

	for (; cell && count && cell < bios->cells + ARRAY_SIZE(bios->cells); cell++, count--)
		put(bios, cell,
		    (struct cell){ character, attribute ? *attribute : cell->attribute });
}

static void teletype(struct bios *bios, u8 character, const u8 *attribute)
{
	static const struct place top_left, bottom_right = { TEXT_COLUMNS - 1, TEXT_ROWS - 1 };
	struct place cursor = data->cursor;

	switch (character) {
	case '\a':
		break;
	case '\b':
		cursor.column -= cursor.column > 0;
		break;
	case '\n':
		cursor.row++;
		break;
	case '\r':
		cursor.column = 0;
		break;
	default:
		repeat(bios, character, attribute, 1);
		if (++cursor.column >= TEXT_COLUMNS)
			cursor = (struct place){ 0, cursor.row + 1 };
	}

	if (cursor.row >= TEXT_ROWS) {
		scroll(bios, top_left, bottom_right, 1, GREY_ON_BLACK);
		cursor.row = TEXT_ROWS - 1;
	}
	data->cursor = cursor;
}

static void write_string(struct bios *bios, const struct registers *regs)
{
	const u8 *next = flat_address(regs->es, regs->bp);
	struct place old = data->cursor;

	data->cursor = (struct place){ regs->dl, regs->dh };
	for (unsigned int i = 0; i < regs->cx; i++) {
		u8 character = *next++;

		teletype(bios, character, regs->al & STRING_HAS_ATTRIBUTES ? next++ : &regs->bl);
	}
	if (!(regs->al & STRING_MOVES_CURSOR))
		data->cursor = old;
}

/* These calls work in any mode. An unknown call is refused by leaving the registers alone. */
static void call_in_any_mode(struct bios *bios, struct registers *regs)
{
	switch (regs->ah) {
	case SET_MODE:
		/* Modes 0 to 3 are text. The others need a VGA's memory. Bit 7 is only a flag. */
		if ((regs->al & ~BIT(7)) <= TEXT_MODE)
			text_set_mode(bios);
		break;
	case GET_MODE:
		regs->al = data->mode;
		regs->ah = TEXT_COLUMNS;
		regs->bh = 0;
		break;
	case SET_CURSOR_SHAPE:
		data->cursor_shape = regs->cx;
		break;
	case MOVE_CURSOR:
		data->cursor = (struct place){ regs->dl, regs->dh };
		break;
	case GET_CURSOR:
		regs->cx = data->cursor_shape;
		regs->dl = data->cursor.column;
		regs->dh = data->cursor.row;
		break;
	case FONTS:
		if (regs->al == FONTS_GET) {
			regs->es = ROM_SEGMENT;
			regs->bp = far_address(vgafont16);
			regs->cx = GLYPH_HEIGHT;
			regs->dl = TEXT_ROWS - 1;
		}
		break;
	case GET_DISPLAY_KIND:
		regs->al = GET_DISPLAY_KIND;
		regs->bx = VGA_COLOUR_DISPLAY;
		break;
	}
}

static void call_in_text_mode(struct bios *bios, struct registers *regs)
{
	struct cell *cell = cell_at(bios, data->cursor);

	switch (regs->ah) {
	case SCROLL_UP:
	case SCROLL_DOWN:
		scroll(bios, (struct place){ regs->cl, regs->ch },
		       (struct place){ regs->dl, regs->dh },
		       regs->ah == SCROLL_UP ? regs->al : -regs->al, regs->bh);
		break;
	case READ_CELL:
		regs->ax = cell ? cell->attribute << 8 | cell->character : 0;
		break;
	case WRITE_CELLS:
		repeat(bios, regs->al, &regs->bl, regs->cx);
		break;
	case WRITE_CHARACTERS:
		repeat(bios, regs->al, NULL, regs->cx);
		break;
	case TELETYPE:
		teletype(bios, regs->al, NULL);
		break;
	case WRITE_STRING:
		write_string(bios, regs);
		break;
	default:
		call_in_any_mode(bios, regs);
	}
}

void text_call(struct bios *bios, struct registers *regs)
{
	if (bios->mode_number == TEXT_MODE)
		call_in_text_mode(bios, regs);
	else
		call_in_any_mode(bios, regs);

	if (bios->mode_number == TEXT_MODE)
		update_cursor(bios);
}
