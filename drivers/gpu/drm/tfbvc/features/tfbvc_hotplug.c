// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells clients when a monitor is plugged in, unplugged or changed, or its link fails. */

#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "tfbvc_drv.h"
#include "tfbvc_hotplug.h"
#include "tfbvc_output.h"

struct tfbvc_hotplug {
	struct tfbvc_head *head;
	struct work_struct work;
};

static void tfbvc_hotplug_work(struct work_struct *work)
{
	struct tfbvc_head *head = container_of(work, struct tfbvc_hotplug, work)->head;

	if (tfbvc_output_read_monitor(head) & TFBVC_MONITOR_BAD_LINK)
		drm_connector_set_link_status_property(&head->connector, DRM_MODE_LINK_STATUS_BAD);

	/* The helper sends an event only if the plug has moved, but a new EDID needs one too. */
	if (!drm_connector_helper_hpd_irq_event(&head->connector))
		drm_kms_helper_connector_hotplug_event(&head->connector);
}

/* This may be called in any context. */
void tfbvc_hotplug_report(struct tfbvc_head *head)
{
	schedule_work(&head->features.hotplug->work);
}

void tfbvc_hotplug_disable(struct tfbvc_head *head)
{
	disable_work_sync(&head->features.hotplug->work);
}

void tfbvc_hotplug_enable(struct tfbvc_head *head)
{
	enable_work(&head->features.hotplug->work);
	/* The monitor may have changed while reports were held. */
	tfbvc_hotplug_report(head);
}

int tfbvc_hotplug_init(struct tfbvc_head *head)
{
	struct tfbvc_hotplug *hotplug;

	hotplug = drmm_kzalloc(&head->tfbvc->drm, sizeof(*hotplug), GFP_KERNEL);
	if (!hotplug)
		return -ENOMEM;

	hotplug->head = head;
	INIT_WORK(&hotplug->work, tfbvc_hotplug_work);
	head->features.hotplug = hotplug;
	head->connector.polled = DRM_CONNECTOR_POLL_HPD;

	return 0;
}
