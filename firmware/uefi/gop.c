// SPDX-License-Identifier: GPL-2.0-or-later
/* The modes of the Graphics Output Protocol, or GOP (UEFI Specification, 12.9). */

#include "display.h"

static EFI_GRAPHICS_OUTPUT_MODE_INFORMATION describe(const struct tfbvc_setup *setup)
{
	EFI_GRAPHICS_OUTPUT_MODE_INFORMATION info = {
		.HorizontalResolution = setup->mode.h.display,
		.VerticalResolution = setup->mode.v.display,
		.PixelsPerScanLine = setup->pitch_bytes * BITS_PER_BYTE / setup->format->bits,
	};

	if (has_palette(setup)) {
		info.PixelFormat = PixelBltOnly;
	} else if (setup->format->fourcc == DRM_FORMAT_RGB565) {
		info.PixelFormat = PixelBitMask;
		info.PixelInformation = (EFI_PIXEL_BITMASK) { 0xf800, 0x07e0, 0x001f };
	} else {
		info.PixelFormat = PixelBlueGreenRedReserved8BitPerColor;
	}

	return info;
}

static EFI_STATUS EFIAPI query_mode(EFI_GRAPHICS_OUTPUT_PROTOCOL *gop, UINT32 number,
				    UINTN *info_bytes, EFI_GRAPHICS_OUTPUT_MODE_INFORMATION **info)
{
	if (!info_bytes || !info || number >= gop->Mode->MaxMode)
		return EFI_INVALID_PARAMETER;

	/* The caller frees the answer. */
	*info = AllocatePool(sizeof(**info));
	if (!*info)
		return EFI_OUT_OF_RESOURCES;

	**info = describe(to_display(gop)->setups[number]);
	*info_bytes = sizeof(**info);
	return EFI_SUCCESS;
}

void gop_stop(struct display *display)
{
	if (display->shadow)
		FreePool(display->shadow);
	if (display->card.shown)
		card_reset(&display->card);
}

static EFI_STATUS EFIAPI set_mode(EFI_GRAPHICS_OUTPUT_PROTOCOL *gop, UINT32 number)
{
	struct display *display = to_display(gop);
	const struct tfbvc_setup *setup;
	u32 *shadow = NULL;

	if (number >= gop->Mode->MaxMode)
		return EFI_UNSUPPORTED;

	setup = display->setups[number];
	if (has_palette(setup)) {
		shadow = AllocateZeroPool(setup->mode.h.display * setup->mode.v.display *
					  sizeof(u32));
		if (!shadow)
			return EFI_DEVICE_ERROR;
	}

	gop_stop(display);
	display->shadow = shadow;
	card_show(&display->card, setup);

	display->mode_info = describe(setup);
	gop->Mode->Mode = number;
	gop->Mode->FrameBufferBase = shadow ? 0 : (UINTN)display->card.vram;
	gop->Mode->FrameBufferSize = shadow ? 0 : setup->pitch_bytes * setup->mode.v.display;
	return EFI_SUCCESS;
}

static bool has_size(const struct tfbvc_setup *setup, u32 width, u32 height)
{
	return setup->mode.h.display == width && setup->mode.v.display == height;
}

static bool is_offered(const struct card *card, const struct tfbvc_setup *setup)
{
	const struct tfbvc_setup *preferred = &card->modes[0];

	if (setup == preferred)
		return true;

	/*
	 * TianoCore's console switches to 800x600 if there is such a mode, and GRUB and Linux then
	 * keep it. So that mode is left out where the monitor prefers a larger one.
	 */
	if (has_size(setup, 800, 600) && preferred->mode.h.display >= 800 &&
	    preferred->mode.v.display >= 600)
		return false;

	/* A size's formats are neighbours in the card's list, with the best first. */
	return !has_size(setup - 1, setup->mode.h.display, setup->mode.v.display);
}

EFI_STATUS gop_start(struct display *display)
{
	const struct card *card = &display->card;
	UINT32 count = 0, first = 0;

	for (unsigned int i = 0; i < card->num_modes; i++)
		if (is_offered(card, &card->modes[i]))
			display->setups[count++] = &card->modes[i];

	display->mode = (EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE) {
		.MaxMode = count,
		.Info = &display->mode_info,
		.SizeOfInfo = sizeof(display->mode_info),
	};
	display->gop = (EFI_GRAPHICS_OUTPUT_PROTOCOL) {
		query_mode, set_mode, gop_blt, &display->mode
	};

	while (!suits_console(display->setups[first]))
		first++;
	return set_mode(&display->gop, first);
}
