// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells clients when a monitor is plugged in, unplugged or changed, or its link fails. */

#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "connectors/tfbvc_connector.h"
#include "tfbvc_hotplug.h"

struct tfbvc_hotplug {
	struct tfbvc_head *head;
	struct work_struct work;
	/* This is 1 from a change of the monitor until the worker has seen it. */
	atomic_t replugged;
};

static void tfbvc_hotplug_work(struct work_struct *work)
{
	struct tfbvc_hotplug *hotplug = container_of(work, struct tfbvc_hotplug, work);
	bool replugged = atomic_xchg(&hotplug->replugged, 0);
	struct tfbvc_head *head = hotplug->head;
	const struct tfbvc_connector_kind *kind = head->features.connector;

	if ((kind->check_link && !kind->check_link(head, replugged)) ||
	    tfbvc_output_read_monitor(head) & TFBVC_MONITOR_BAD_LINK)
		drm_connector_set_link_status_property(&head->connector, DRM_MODE_LINK_STATUS_BAD);
	else if (!replugged)
		return;

	/* The helper sends an event only if the plug has moved, but a new EDID needs one too. */
	if (!drm_connector_helper_hpd_irq_event(&head->connector))
		drm_kms_helper_connector_hotplug_event(&head->connector);
}

/* Call this for a short pulse, in any context. Clients hear of it only if the link stays down. */
void tfbvc_hotplug_check_link(struct tfbvc_head *head)
{
	schedule_work(&head->features.hotplug->work);
}

/* Call this for a monitor that may have changed, in any context. Clients always hear of it. */
void tfbvc_hotplug_report(struct tfbvc_head *head)
{
	atomic_set(&head->features.hotplug->replugged, 1);
	tfbvc_hotplug_check_link(head);
}

/* Takes the monitor for a new one, so that a link which has fallen back rules out no mode. */
void tfbvc_hotplug_renew_link(struct tfbvc_head *head)
{
	if (head->features.connector->check_link)
		head->features.connector->check_link(head, true);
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
