/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_HDMI_VRR_H
#define TFBVC_HDMI_VRR_H

struct tfbvc_head;

void tfbvc_hdmi_vrr_read_range(struct tfbvc_head *head);

#endif
