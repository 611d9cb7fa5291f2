/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The UEFI driver's state for one card. Each protocol is a member, so a call can find the rest. */

#ifndef FIRMWARE_UEFI_DISPLAY_H
#define FIRMWARE_UEFI_DISPLAY_H

#include <efi.h>
#include <efilib.h>

#include "card.h"

struct display {
	struct card card;
	EFI_HANDLE handle;
	EFI_DEVICE_PATH *path;
	UINT64 old_pci_attributes;

	EFI_GRAPHICS_OUTPUT_PROTOCOL gop;
	EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE mode;
	EFI_GRAPHICS_OUTPUT_MODE_INFORMATION mode_info;
	/* These are the card's modes by their GOP numbers, each size in its best format. */
	const struct tfbvc_setup *setups[CARD_MAX_MODES];
	/*
	 * In a mode with a palette, this has the colours that were asked for. The firmware removes
	 * its cursor by reading it back and inverting it, which the nearest colour would spoil.
	 */
	u32 *shadow;

	EFI_EDID_ACTIVE_PROTOCOL edid;
	u8 edid_block[EDID_BLOCK_BYTES];
};

#define to_display(protocol)	container_of(protocol, struct display, gop)

/* gop.c: fills in the Graphics Output Protocol of an open card, and sets a first mode. */
EFI_STATUS gop_start(struct display *display);
void gop_stop(struct display *display);

/* blt.c */
EFI_STATUS EFIAPI gop_blt(EFI_GRAPHICS_OUTPUT_PROTOCOL *gop, EFI_GRAPHICS_OUTPUT_BLT_PIXEL *buffer,
			  EFI_GRAPHICS_OUTPUT_BLT_OPERATION operation, UINTN source_x,
			  UINTN source_y, UINTN target_x, UINTN target_y, UINTN width, UINTN height,
			  UINTN buffer_pitch_bytes);

#endif
