/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_TRANSMITTER_H
#define TFBVC_TRANSMITTER_H

#include "tfbvc_connector.h"

void tfbvc_transmitter_write(struct tfbvc_head *head, u32 reg, u32 value);
void tfbvc_transmitter_start(struct tfbvc_head *head, u32 control);
void tfbvc_transmitter_stop(struct drm_encoder *encoder, struct drm_atomic_commit *state);
void tfbvc_transmitter_queue_control(struct tfbvc_head *head, u32 control);
void tfbvc_transmitter_queue_packet(struct tfbvc_head *head, unsigned int slot, const void *data,
				    size_t bytes);
void tfbvc_transmitter_queue_slots(struct tfbvc_head *head, u32 slots);

#endif
