// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The UEFI driver's binding to a card (UEFI Specification, 11.1). Head 0 becomes a child of the
 * card's handle, with the Graphics Output Protocol and the monitor's EDID.
 */

#include <linux/pci_regs.h>

#include "display.h"

/* ACPI's number for the head: the standard scheme, and the first VGA monitor (ACPI, table B-2). */
#define HEAD_ADR	0x80010100

/* GetBarAttributes() answers with one of ACPI's QWORD address space descriptors. */
struct address_space {
	u8 header[6];
	u64 granularity, minimum;
} __packed;

static EFI_STATUS open_card(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE card,
			    EFI_HANDLE user, UINT32 how, EFI_PCI_IO_PROTOCOL **pci)
{
	return BS->OpenProtocol(card, &gEfiPciIoProtocolGuid, (void **)pci,
				binding->DriverBindingHandle, user, how);
}

static void close_card(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE card, EFI_HANDLE user)
{
	BS->CloseProtocol(card, &gEfiPciIoProtocolGuid, binding->DriverBindingHandle, user);
}

static const struct tfbvc_board *board_of(EFI_PCI_IO_PROTOCOL *pci)
{
	u16 ids[2] = { };

	pci->Pci.Read(pci, EfiPciIoWidthUint16, PCI_VENDOR_ID, ARRAY_SIZE(ids), ids);
	return card_board(ids[0], ids[1]);
}

/* UEFI maps all of the address space one to one, so a BAR's address is a pointer. */
static void *bar_address(EFI_PCI_IO_PROTOCOL *pci, UINT8 number)
{
	struct address_space *space;
	void *address;

	if (EFI_ERROR(pci->GetBarAttributes(pci, number, NULL, (void **)&space)))
		return NULL;

	address = (void *)space->minimum;
	FreePool(space);
	return address;
}

static EFI_STATUS EFIAPI supported(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE card,
				   EFI_DEVICE_PATH *wanted_child)
{
	EFI_PCI_IO_PROTOCOL *pci;
	EFI_STATUS status = open_card(binding, card, card, EFI_OPEN_PROTOCOL_BY_DRIVER, &pci);

	if (EFI_ERROR(status))
		return status;

	status = board_of(pci) ? EFI_SUCCESS : EFI_UNSUPPORTED;
	close_card(binding, card, card);
	return status;
}

static EFI_STATUS open_display(struct display *display, EFI_PCI_IO_PROTOCOL *pci)
{
	struct card *card = &display->card;

	pci->Attributes(pci, EfiPciIoAttributeOperationGet, 0, &display->old_pci_attributes);
	pci->Attributes(pci, EfiPciIoAttributeOperationEnable, EFI_PCI_IO_ATTRIBUTE_MEMORY, NULL);

	card->board = board_of(pci);
	card->carrier = bar_address(pci, TFBVC_BAR_CARRIER);
	card->chips = bar_address(pci, TFBVC_BAR_CHIPS);
	card->vram = bar_address(pci, TFBVC_BAR_VRAM);
	if (!card->carrier || !card->chips || !card->vram || !card_open(card))
		return EFI_DEVICE_ERROR;

	if (card_read_edid(card, 0, display->edid_block)) {
		display->edid.SizeOfEdid = EDID_BLOCK_BYTES;
		display->edid.Edid = display->edid_block;
	}
	return gop_start(display);
}

static void close_display(struct display *display, EFI_PCI_IO_PROTOCOL *pci)
{
	gop_stop(display);
	pci->Attributes(pci, EfiPciIoAttributeOperationSet, display->old_pci_attributes, NULL);
	if (display->path)
		FreePool(display->path);
	FreePool(display);
}

/* The two EDID protocols have the same layout, and nothing overrides the monitor's own EDID. */
static EFI_STATUS set_installed(struct display *display, bool installed)
{
	EFI_GUID *path = &gEfiDevicePathProtocolGuid, *gop = &gEfiGraphicsOutputProtocolGuid;
	EFI_GUID *found = &gEfiEdidDiscoveredProtocolGuid, *active = &gEfiEdidActiveProtocolGuid;
	void *edid = &display->edid;

	if (installed)
		return BS->InstallMultipleProtocolInterfaces(&display->handle, path, display->path,
							     gop, &display->gop, found, edid,
							     active, edid, NULL);

	return BS->UninstallMultipleProtocolInterfaces(display->handle, path, display->path, gop,
						       &display->gop, found, edid, active, edid,
						       NULL);
}

static EFI_STATUS publish(struct display *display, EFI_HANDLE card)
{
	ACPI_ADR_DEVICE_PATH head = {
		{ ACPI_DEVICE_PATH, ACPI_ADR_DP, { sizeof(head) } }, HEAD_ADR
	};

	display->path = AppendDevicePathNode(DevicePathFromHandle(card), &head.Header);
	if (!display->path)
		return EFI_OUT_OF_RESOURCES;

	return set_installed(display, true);
}

static EFI_STATUS EFIAPI start(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE card,
			       EFI_DEVICE_PATH *wanted_child)
{
	EFI_PCI_IO_PROTOCOL *pci;
	struct display *display;
	EFI_STATUS status = open_card(binding, card, card, EFI_OPEN_PROTOCOL_BY_DRIVER, &pci);

	if (EFI_ERROR(status))
		return status;

	display = AllocateZeroPool(sizeof(*display));
	status = display ? open_display(display, pci) : EFI_OUT_OF_RESOURCES;
	if (!EFI_ERROR(status))
		status = publish(display, card);
	if (!EFI_ERROR(status))
		return open_card(binding, card, display->handle,
				 EFI_OPEN_PROTOCOL_BY_CHILD_CONTROLLER, &pci);

	if (display)
		close_display(display, pci);
	close_card(binding, card, card);
	return status;
}

/* The firmware first stops the child, and then, with no children, the card. */
static EFI_STATUS EFIAPI stop(EFI_DRIVER_BINDING_PROTOCOL *binding, EFI_HANDLE card,
			      UINTN num_children, EFI_HANDLE *children)
{
	EFI_GRAPHICS_OUTPUT_PROTOCOL *gop;
	EFI_PCI_IO_PROTOCOL *pci;
	EFI_STATUS status;

	if (!num_children) {
		close_card(binding, card, card);
		return EFI_SUCCESS;
	}

	status = BS->HandleProtocol(children[0], &gEfiGraphicsOutputProtocolGuid, (void **)&gop);
	if (EFI_ERROR(status))
		return status;

	close_card(binding, card, children[0]);
	status = set_installed(to_display(gop), false);
	if (EFI_ERROR(status)) {
		open_card(binding, card, children[0], EFI_OPEN_PROTOCOL_BY_CHILD_CONTROLLER, &pci);
		return status;
	}

	BS->HandleProtocol(card, &gEfiPciIoProtocolGuid, (void **)&pci);
	close_display(to_display(gop), pci);
	return EFI_SUCCESS;
}

/* gnu-efi's start-up code calls this, once it has set BS to the boot services. */
EFI_STATUS efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
	/* Versions from 0x10 are for a hardware vendor's own driver. */
	static EFI_DRIVER_BINDING_PROTOCOL binding = { supported, start, stop, .Version = 0x10 };

	binding.ImageHandle = image;
	binding.DriverBindingHandle = image;
	return BS->InstallProtocolInterface(&image, &gEfiDriverBindingProtocolGuid,
					    EFI_NATIVE_INTERFACE, &binding);
}
