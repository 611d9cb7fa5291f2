/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_DP_LINK_H
#define TFBVC_DP_LINK_H

#include <drm/display/drm_dp_helper.h>

struct tfbvc_head;

/**
 * struct tfbvc_dp_link - a DisplayPort cable, which knows nothing of the streams that it carries
 * @head: the head whose registers drive it
 * @aux: its AUX channel
 * @lock: guards the other members, and is held throughout a training
 * @dpcd: the capabilities of the monitor's receiver
 * @rung: the fastest of the link's settings that has not failed with this monitor
 * @needed_kbytes: the rate of data that it has to carry, or 0 while it is off
 * @fell_short: it has fallen back to less than that, and clients have not been told
 */
struct tfbvc_dp_link {
	struct tfbvc_head *head;
	struct drm_dp_aux aux;
	struct mutex lock; /* This lock guards the members below. */
	u8 dpcd[DP_RECEIVER_CAP_SIZE];
	unsigned int rung;
	u32 needed_kbytes;
	bool fell_short;
};

int tfbvc_dp_link_init(struct tfbvc_dp_link *link, struct tfbvc_head *head);
u32 tfbvc_dp_link_capacity_kbytes(struct tfbvc_dp_link *link);
bool tfbvc_dp_link_rate_may_vary(struct tfbvc_dp_link *link);
bool tfbvc_dp_link_start(struct tfbvc_dp_link *link, u32 needed_kbytes);
void tfbvc_dp_link_stop(struct tfbvc_dp_link *link);
bool tfbvc_dp_link_check(struct tfbvc_dp_link *link, bool replugged);

#endif
