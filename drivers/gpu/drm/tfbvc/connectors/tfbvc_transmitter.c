// SPDX-License-Identifier: GPL-2.0-or-later
/* What the kinds of connector share: the carrier's transmitter, and its slots for packets. */

#include <drm/drm_drv.h>

#include "tfbvc_transmitter.h"

void tfbvc_transmitter_write(struct tfbvc_head *head, u32 reg, u32 value)
{
	int idx;

	if (drm_dev_enter(&head->tfbvc->drm, &idx)) {
		writel(value, head->regs + reg);
		drm_dev_exit(idx);
	}
}

void tfbvc_transmitter_start(struct tfbvc_head *head, u32 control)
{
	tfbvc_transmitter_write(head, TFBVC_TX_CONTROL,
				TFBVC_TX_MANUAL | TFBVC_TX_ENABLE | control);
}

/* This is an encoder's atomic_disable. */
void tfbvc_transmitter_stop(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	tfbvc_transmitter_write(tfbvc_encoder_head(encoder), TFBVC_TX_CONTROL, TFBVC_TX_MANUAL);
	tfbvc_transmitter_write(tfbvc_encoder_head(encoder), TFBVC_PACKET_ENABLE, 0);
}

/* Changes the coding of a transmitter that has been started. */
void tfbvc_transmitter_queue_control(struct tfbvc_head *head, u32 control)
{
	tfbvc_list_write_head(&head->list, TFBVC_TX_CONTROL,
			      TFBVC_TX_MANUAL | TFBVC_TX_ENABLE | control);
}

/* A packet goes through the commit list, so that it changes in the same frame as the planes. */
void tfbvc_transmitter_queue_packet(struct tfbvc_head *head, unsigned int slot, const void *data,
				    size_t bytes)
{
	__le32 words[TFBVC_PACKET_WORDS];
	unsigned int i;

	memcpy_and_pad(words, sizeof(words), data, bytes, 0);
	for (i = 0; i < ARRAY_SIZE(words); i++)
		tfbvc_list_write_head(&head->list, TFBVC_PACKET(slot) + i * sizeof(u32),
				      le32_to_cpu(words[i]));
}

/* Chooses the slots that are sent, with a bit for each. */
void tfbvc_transmitter_queue_slots(struct tfbvc_head *head, u32 slots)
{
	tfbvc_list_write_head(&head->list, TFBVC_PACKET_ENABLE, slots);
}
