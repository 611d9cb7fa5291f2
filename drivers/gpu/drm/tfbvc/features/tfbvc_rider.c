// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Riders: updates that must neither wait for a frame nor hold up a flip.
 *
 * A cursor update or a DIRTYFB cannot be an ordinary commit, since a head has one commit
 * list and a commit owns it until blanking. So such an update rides at the end of the list
 * that is pending, or starts a list of its own if none is. A commit that finds riders still
 * waiting takes them along in its list.
 *
 * A rider's commands set all of its state, so running them twice does no harm.
 */

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "tfbvc_drv.h"
#include "tfbvc_rider.h"
#include "tfbvc_vrr.h"

/**
 * struct tfbvc_riders - the updates at the end of a head's commit list
 * @queue: for each kind of rider, the function that appends its commands; set in probe
 * @first_word: where the commit's own commands end, and the riders' begin
 * @aboard: the riders that the list has, if it has not run yet
 * @replaced: the riders of those planes that the commit's own commands update
 *
 * &tfbvc_device.list_lock guards the last three.
 */
struct tfbvc_riders {
	void (*queue[TFBVC_RIDER_KINDS])(struct tfbvc_head *head);
	unsigned int first_word;
	u32 aboard;
	u32 replaced;
};

/* Call this before a commit reuses the list. Riders that have not run go with the commit. */
void tfbvc_riders_take_over(struct tfbvc_head *head)
{
	int idx;

	if (!drm_dev_enter(&head->tfbvc->drm, &idx))
		return;

	if (tfbvc_list_pending(&head->list))
		tfbvc_list_cancel(&head->list);
	else
		head->features.riders->aboard = 0;

	head->features.riders->replaced = 0;
	drm_dev_exit(idx);
}

/* Drops @riders, because the commit has something newer for their planes. */
void tfbvc_riders_replace(struct tfbvc_head *head, u32 riders)
{
	head->features.riders->aboard &= ~riders;
	head->features.riders->replaced |= riders;
}

void tfbvc_riders_add(struct tfbvc_head *head, u32 riders)
{
	head->features.riders->aboard |= riders;
}

/* Appends the riders' commands to the commit's own. */
void tfbvc_riders_queue(struct tfbvc_head *head)
{
	struct tfbvc_riders *riders = head->features.riders;
	enum tfbvc_rider rider;

	lockdep_assert_held(&head->tfbvc->list_lock);

	riders->first_word = head->list.words;
	for (rider = 0; rider < TFBVC_RIDER_KINDS; rider++)
		if (riders->aboard & BIT(rider))
			riders->queue[rider](head);
}

/* Returns whether a list that has yet to run already updates the planes of all of @riders. */
bool tfbvc_riders_are_due(struct tfbvc_head *head, u32 riders)
{
	return !(riders & ~(head->features.riders->aboard | head->features.riders->replaced)) &&
	       tfbvc_list_pending(&head->list);
}

/*
 * Returns whether a blanking that has already begun is early enough, up to its last line.
 * The mixer takes its registers only as a picture begins. The chips take theirs by vsync,
 * which is still far off in a stretched front porch.
 */
static bool tfbvc_riders_may_run_at_once(struct tfbvc_head *head)
{
	return head->tfbvc->limits.caps & TFBVC_CAP_MIXER ||
	       tfbvc_vrr_in_porch(head, readl(head->regs + TFBVC_BEAM),
				  readl(head->regs + TFBVC_LINES));
}

/* Has @riders run in the next blanking. The head must be on. */
void tfbvc_riders_send(struct tfbvc_head *head, u32 riders)
{
	struct tfbvc_list *list = &head->list;

	lockdep_assert_held(&head->tfbvc->list_lock);

	if (tfbvc_list_pending(list)) {
		/*
		 * The list can run at any moment. The carrier reads only LIST_LENGTH words,
		 * so with the old riders cut off it cannot meet half-written commands.
		 */
		list->words = head->features.riders->first_word;
		tfbvc_list_end(list);
		tfbvc_riders_add(head, riders);
		tfbvc_riders_queue(head);
		tfbvc_list_end(list);
		if (tfbvc_list_pending(list))
			return;
		/* The list has run meanwhile, perhaps with no rider, so all are sent again. */
	} else {
		head->features.riders->aboard = riders;
	}

	scoped_guard(spinlock_irq, &head->crtc.dev->event_lock)
		tfbvc_flip_note_list_ran(head);

	head->features.riders->replaced = 0;
	tfbvc_list_begin(list);
	tfbvc_riders_queue(head);
	tfbvc_list_end(list);
	tfbvc_list_go(list, TFBVC_GO_AT_BLANK, tfbvc_riders_may_run_at_once(head) ? U16_MAX : 0);
}

void tfbvc_riders_register(struct tfbvc_head *head, enum tfbvc_rider rider,
			   void (*queue)(struct tfbvc_head *head))
{
	head->features.riders->queue[rider] = queue;
}

int tfbvc_riders_init(struct tfbvc_head *head)
{
	head->features.riders = drmm_kzalloc(&head->tfbvc->drm, sizeof(struct tfbvc_riders),
					     GFP_KERNEL);

	return head->features.riders ? 0 : -ENOMEM;
}
