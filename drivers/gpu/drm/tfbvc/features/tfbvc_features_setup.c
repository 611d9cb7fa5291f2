// SPDX-License-Identifier: GPL-2.0-or-later
/* Which features a card gets in probe, and how they end when the card is removed. */

#include "tfbvc_budget.h"
#include "tfbvc_colour.h"
#include "tfbvc_copy.h"
#include "tfbvc_crc.h"
#include "tfbvc_debugfs.h"
#include "tfbvc_drv.h"
#include "tfbvc_features_setup.h"
#include "tfbvc_fixed_modes.h"
#include "tfbvc_framelock.h"
#include "tfbvc_hotplug.h"
#include "tfbvc_input.h"
#include "tfbvc_layer.h"
#include "tfbvc_layer_cursor.h"
#include "tfbvc_mixer.h"
#include "tfbvc_mono_cursor.h"
#include "tfbvc_overlay.h"
#include "tfbvc_panic.h"
#include "tfbvc_power.h"
#include "tfbvc_restart.h"
#include "tfbvc_rider.h"
#include "tfbvc_sprite.h"
#include "tfbvc_stages.h"
#include "tfbvc_tear.h"
#include "tfbvc_vrr.h"
#include "tfbvc_watchdog.h"
#include "tfbvc_writeback.h"

/* Takes away each block that is of no use without another, which the card lacks. */
void tfbvc_features_mask_caps(struct tfbvc_device *tfbvc)
{
	u32 *caps = &tfbvc->limits.caps;

	/* The mixer is of no use on a board that shows only copies in video memory. */
	if (!(*caps & TFBVC_CAP_MAP_SCANOUT))
		*caps &= ~TFBVC_CAP_MIXER;
	if (!(*caps & TFBVC_CAP_MIXER))
		*caps &= ~(TFBVC_CAP_FITTER | TFBVC_CAP_COLOUR);
	if (!tfbvc_stages_fit(tfbvc))
		*caps &= ~TFBVC_CAP_COLOUR;
}

void tfbvc_features_choose_primary(struct tfbvc_device *tfbvc, const struct tfbvc_plane_kind **kind,
				   struct tfbvc_fourccs *fourccs)
{
	if (tfbvc_copies_frames(tfbvc))
		*kind = &tfbvc_copy_primary_kind;
	else if (tfbvc_has_mixer(tfbvc))
		tfbvc_layer_add_formats(tfbvc, fourccs);
}

/* Adds the planes above the primary, from the bottom up. */
int tfbvc_features_add_planes(struct tfbvc_head *head, struct drm_plane **cursor)
{
	int ret = tfbvc_riders_init(head);

	if (ret)
		return ret;

	if (tfbvc_has_mixer(head->tfbvc))
		return tfbvc_mixer_init(head) ?: tfbvc_layer_cursor_init(head, cursor);

	return tfbvc_overlay_init(head) ?: tfbvc_sprite_init(head, cursor) ?:
	       tfbvc_mono_cursor_init(head, cursor);
}

/* Each feature that a board or a card lacks leaves its state NULL. */
int tfbvc_features_init_head(struct tfbvc_head *head)
{
	tfbvc_fixed_modes_init(head);

	return tfbvc_colour_init(head) ?:
	       tfbvc_copy_init(head) ?:
	       tfbvc_crc_init(head) ?:
	       tfbvc_framelock_init(head) ?:
	       tfbvc_hotplug_init(head) ?:
	       tfbvc_restart_init(head) ?:
	       tfbvc_vrr_init(head) ?:
	       tfbvc_watchdog_init(head);
}

int tfbvc_features_init_card(struct tfbvc_device *tfbvc)
{
	unsigned int i;
	int ret;

	/* These connectors come last, so that a client's list begins with the monitors. */
	for (i = 0; i < tfbvc->num_heads; i++) {
		ret = tfbvc_writeback_init(&tfbvc->heads[i]);
		if (ret)
			return ret;
	}

	tfbvc_tear_init(tfbvc);
	tfbvc_debugfs_init(tfbvc);

	return tfbvc_budget_init(tfbvc) ?: tfbvc_panic_init(tfbvc);
}

/* The features' interrupts come last, since a failed probe would not cancel their workers. */
void tfbvc_features_after_register(struct tfbvc_device *tfbvc)
{
	u32 sources = TFBVC_IRQ_ERROR;
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++)
		sources |= TFBVC_IRQ_MONITOR(i) | TFBVC_IRQ_SINK(i) | TFBVC_IRQ_CAPTURE(i);
	tfbvc_irq_update(tfbvc, 0, sources);

	tfbvc_input_add(tfbvc);
}

/* The device has been unplugged, the card reset, and every pending flip ended. */
void tfbvc_features_before_shutdown(struct tfbvc_device *tfbvc)
{
	unsigned int i;

	tfbvc_input_remove(tfbvc);

	for (i = 0; i < tfbvc->num_heads; i++) {
		tfbvc_watchdog_disable(&tfbvc->heads[i]);
		tfbvc_writeback_abandon(&tfbvc->heads[i]);
	}

	/* This comes last, because a restart can be waiting for a capture on any head. */
	tfbvc_power_disable_workers(tfbvc);
}

/* Every head is off. Once this returns, no feature's worker touches the device again. */
void tfbvc_features_after_shutdown(struct tfbvc_device *tfbvc)
{
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++) {
		tfbvc_layer_cursor_flush(&tfbvc->heads[i]);
		tfbvc_writeback_flush(&tfbvc->heads[i]);
	}
}
