// SPDX-License-Identifier: GPL-2.0-or-later
/* VESA's BIOS Extension (VBE) 3.0, through which boot loaders and Linux get a linear frame. */

#include "bios.h"
#include "frame.h"

enum vbe_function {
	GET_CONTROLLER = 0x00,
	GET_MODE_INFO = 0x01,
	SET_MODE = 0x02,
	GET_MODE = 0x03,
	PALETTE = 0x09,
	DDC = 0x15,
};

#define SUCCEEDED		0x004f
#define FAILED			0x014f

#define MODE_NUMBER		GENMASK(8, 0)
#define FIRST_OWN_MODE		0x140
#define END_OF_MODES		0xffff

#define NOT_A_VGA		BIT(1)
/* A mode is usable, described, in colour, of pixels, not a VGA's, without windows, and linear. */
#define MODE_ATTRIBUTES		0xfb
#define MODEL_PALETTE		4
#define MODEL_DIRECT_COLOUR	6

#define PALETTE_SET		0
#define PALETTE_IN_BLANKING	BIT(7)

#define DDC_CAPABILITIES	0
#define DDC_READ_EDID		1
#define DDC2_SUPPORTED		BIT(1)

struct controller_info {
	char signature[4];
	u16 version;
	u32 name, capabilities, modes;
	u16 memory_64_kib, revision;
	u32 vendor, product, product_revision;
	u16 mode_list[111];
} __packed;

struct component {
	u8 bits, shift;
};

struct components {
	struct component red, green, blue, unused;
};

struct mode_info {
	u16 attributes;
	u8 windows[14];
	u16 pitch_bytes, width, height;
	u8 glyph_width, glyph_height, planes, bits, banks, model, bank_kib, spare_pages, always_one;
	struct components components;
	u8 ramp_flags;
	u32 frame_address;
	u8 reserved[6];
	u16 linear_pitch_bytes;
	u8 banked_spare_pages, linear_spare_pages;
	struct components linear_components;
	u32 max_clock_hz;
	u8 rest[190];
} __packed;

static_assert(sizeof(struct controller_info) == 256 && sizeof(struct mode_info) == 256);

/* Users ask for these modes by number, as in Linux's vga=0x314. */
static const struct {
	u16 number, width, height, bits;
} standard_modes[] = {
	{ 0x101, 640, 480, 8 }, { 0x111, 640, 480, 16 }, { 0x112, 640, 480, 32 },
	{ 0x103, 800, 600, 8 }, { 0x114, 800, 600, 16 }, { 0x115, 800, 600, 32 },
	{ 0x105, 1024, 768, 8 }, { 0x117, 1024, 768, 16 }, { 0x118, 1024, 768, 32 },
	{ 0x11a, 1280, 1024, 16 }, { 0x11b, 1280, 1024, 32 },
};

/* Boot loaders have no use for fewer than 8 bits, or for a frame that is stored as two fields. */
static bool is_offered(const struct card *card, const struct tfbvc_setup *setup)
{
	return setup->format->bits >= 8 && frame_is_linear(card, setup);
}

static u16 number_of(const struct card *card, const struct tfbvc_setup *setup)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(standard_modes); i++)
		if (standard_modes[i].width == setup->mode.h.display &&
		    standard_modes[i].height == setup->mode.v.display &&
		    standard_modes[i].bits == setup->format->bits)
			return standard_modes[i].number;

	return FIRST_OWN_MODE + (setup - card->modes);
}

static const struct tfbvc_setup *find(const struct card *card, u16 number)
{
	for (unsigned int i = 0; i < card->num_modes; i++)
		if (is_offered(card, &card->modes[i]) &&
		    number_of(card, &card->modes[i]) == (number & MODE_NUMBER))
			return &card->modes[i];

	return NULL;
}

static bool get_controller(const struct card *card, const struct registers *regs)
{
	struct controller_info *info = flat_address(regs->es, regs->di);
	unsigned int count = 0;

	*info = (struct controller_info){
		.signature = "VESA",
		.version = 0x300,
		.name = far_address("tfbvc"),
		.capabilities = NOT_A_VGA,
		.modes = regs->es << 16 | (regs->di + offsetof(struct controller_info, mode_list)),
		.memory_64_kib = card->limits.bank_bytes >> 16,
		.vendor = far_address("tfbvc"),
		.product = far_address(card->board->name),
		.product_revision = far_address("1"),
	};
	for (unsigned int i = 0; i < card->num_modes; i++)
		if (is_offered(card, &card->modes[i]))
			info->mode_list[count++] = number_of(card, &card->modes[i]);
	info->mode_list[count] = END_OF_MODES;

	return true;
}

static bool get_mode_info(const struct card *card, const struct registers *regs)
{
	static const struct components xrgb8888 = { { 8, 16 }, { 8, 8 }, { 8, 0 }, { 8, 24 } };
	static const struct components rgb565 = { { 5, 11 }, { 6, 5 }, { 5, 0 } };
	struct mode_info *info = flat_address(regs->es, regs->di);
	const struct tfbvc_setup *setup = find(card, regs->cx);

	if (!setup)
		return false;

	*info = (struct mode_info){
		.attributes = MODE_ATTRIBUTES,
		.pitch_bytes = setup->pitch_bytes,
		.width = setup->mode.h.display,
		.height = setup->mode.v.display,
		.glyph_width = 8,
		.glyph_height = 16,
		.planes = 1,
		.bits = setup->format->bits,
		.banks = 1,
		.model = has_palette(setup) ? MODEL_PALETTE : MODEL_DIRECT_COLOUR,
		.always_one = 1,
		.frame_address = (u32)frame_row(card, setup, 0),
		.linear_pitch_bytes = setup->pitch_bytes,
		.max_clock_hz = setup->mode.clock_khz * 1000,
	};
	if (!has_palette(setup))
		info->components = setup->format->bits == 32 ? xrgb8888 : rgb565;
	info->linear_components = info->components;

	return true;
}

static bool set_mode(struct bios *bios, u16 number)
{
	const struct tfbvc_setup *setup = find(&bios->card, number);

	if ((number & MODE_NUMBER) == TEXT_MODE) {
		text_set_mode(bios);
		return true;
	}

	if (setup) {
		card_show(&bios->card, setup);
		bios->mode_number = number;
	}

	return setup;
}

/* A component has the 6 bits of a VGA's palette, since we do not offer to widen them. */
static u16 widen(u8 component)
{
	return (component & 63) * U16_MAX / 63;
}

static bool set_palette(struct bios *bios, const struct registers *regs)
{
	const struct { u8 blue, green, red, unused; } *entry = flat_address(regs->es, regs->di);
	struct card *card = &bios->card;

	if ((regs->bl & ~PALETTE_IN_BLANKING) != PALETTE_SET || !card->shown ||
	    regs->dx + regs->cx > TFBVC_GAMMA_SIZE)
		return false;

	for (unsigned int i = 0; i < regs->cx; i++, entry++)
		card->palette[regs->dx + i] = (struct drm_color_lut){
			widen(entry->red), widen(entry->green), widen(entry->blue)
		};
	card_commit(card);
	return true;
}

static bool ddc(const struct card *card, struct registers *regs)
{
	if (regs->bl == DDC_CAPABILITIES) {
		regs->bx = DDC2_SUPPORTED;
		return true;
	}

	return regs->bl == DDC_READ_EDID &&
	       card_read_edid(card, regs->dx, flat_address(regs->es, regs->di));
}

static bool answer(struct bios *bios, struct registers *regs)
{
	switch (regs->al) {
	case GET_CONTROLLER:
		return get_controller(&bios->card, regs);
	case GET_MODE_INFO:
		return get_mode_info(&bios->card, regs);
	case SET_MODE:
		return set_mode(bios, regs->bx);
	case GET_MODE:
		regs->bx = bios->mode_number;
		return true;
	case PALETTE:
		return set_palette(bios, regs);
	case DDC:
		return ddc(&bios->card, regs);
	default:
		return false;
	}
}

void vbe_call(struct bios *bios, struct registers *regs)
{
	regs->ax = answer(bios, regs) ? SUCCEEDED : FAILED;
}
