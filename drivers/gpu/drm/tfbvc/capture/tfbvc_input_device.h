/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that the display driver and the capture driver share. The display driver owns the card.
 * If the card has a video input, it lends the spare head to a device on the auxiliary bus.
 * Neither module links to the other, so each can be loaded or removed alone.
 */

#ifndef TFBVC_INPUT_DEVICE_H
#define TFBVC_INPUT_DEVICE_H

#include <linux/auxiliary_bus.h>
#include <linux/notifier.h>
#include <linux/sizes.h>

#define TFBVC_INPUT_NAME	"input"
#define TFBVC_INPUT_HEAD	1
/* This much of the address map is lent too. It has room for two of the largest frames. */
#define TFBVC_INPUT_MAP_BYTES	(2 * (SZ_16M + SZ_64K))

/* The display driver reports these, mostly from its interrupt handler. */
enum tfbvc_input_event {
	TFBVC_INPUT_LIST_RAN,
	TFBVC_INPUT_SIGNAL_CHANGED,
	TFBVC_INPUT_ACCESS_FAULTED,
	TFBVC_INPUT_OVERLOADED,
	TFBVC_INPUT_CARD_RESET,
};

/**
 * struct tfbvc_input_device - what the capture driver is lent, until its remove returns
 * @auxdev: the device, whose parent is the card and does the DMA
 * @carrier: BAR 0
 * @chips: BAR 2
 * @map_address: the card's address of the lent part of the map
 * @events: called with each &enum tfbvc_input_event
 */
struct tfbvc_input_device {
	struct auxiliary_device auxdev;
	void __iomem *carrier;
	void __iomem *chips;
	u32 map_address;
	struct atomic_notifier_head events;
};

#define to_tfbvc_input_device(ptr)	container_of(ptr, struct tfbvc_input_device, auxdev)

#endif
