// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Riders: updates that must neither wait for a frame nor hold up a flip.
 *
 * A cursor update or a DIRTYFB cannot be an ordinary commit, since a head has one
 * commit list and a commit owns it until blanking. So such an update rides at the end
 * of the list that is pending, or starts a list of its own if none is. A commit that
 * finds riders still waiting takes them along in its list.
 *
 * A rider's commands set all of its state, so running them twice does no harm.
 */

#include "tfbvc_cursor.h"
#include "tfbvc_damage.h"
#include "tfbvc_drv.h"
#include "tfbvc_rider.h"

/* Starts a commit's list, in place of any that nobody waits for. */
void tfbvc_riders_begin_list(struct tfbvc_head *head)
{
	if (tfbvc_list_pending(head))
		tfbvc_list_cancel(head);
	else
		head->riders.aboard = 0;

	head->riders.replaced = 0;
	tfbvc_list_begin(head);
}

/* Drops @riders, because the commit has something newer for their planes. */
void tfbvc_riders_replace(struct tfbvc_head *head, u32 riders)
{
	head->riders.aboard &= ~riders;
	head->riders.replaced |= riders;
}

void tfbvc_riders_add(struct tfbvc_head *head, u32 riders)
{
	head->riders.aboard |= riders;
}

/* Appends the riders to the commit's commands, and tells the carrier the list's length. */
void tfbvc_riders_end_list(struct tfbvc_head *head)
{
	lockdep_assert_held(&head->tfbvc->list_lock);

	head->riders.first_word = head->list_words;
	tfbvc_cursor_queue(head, head->riders.aboard);
	tfbvc_damage_queue(head, head->riders.aboard);
	tfbvc_list_end(head);
}

/* Whether a list that has yet to run updates all of these planes. */
bool tfbvc_riders_are_due(struct tfbvc_head *head, u32 riders)
{
	return !(riders & ~(head->riders.aboard | head->riders.replaced)) &&
	       tfbvc_list_pending(head);
}

/*
 * Whether a blanking that has already begun is early enough, up to its last line. The
 * mixer takes its registers only as a picture begins. The chips take theirs by vsync,
 * which is still far off in a stretched front porch.
 */
static bool tfbvc_riders_may_run_at_once(struct tfbvc_head *head)
{
	return tfbvc_layer_count(head->tfbvc) ||
	       tfbvc_vrr_in_porch(head, readl(head->regs + TFBVC_BEAM),
				  readl(head->regs + TFBVC_LINES));
}

/* Has @riders run in the next blanking. The head must be on. */
void tfbvc_riders_send(struct tfbvc_head *head, u32 riders)
{
	lockdep_assert_held(&head->tfbvc->list_lock);

	if (tfbvc_list_pending(head)) {
		/*
		 * The list can run at any moment. The carrier reads only LIST_LENGTH words,
		 * so with the old riders cut off it cannot meet half-written commands.
		 */
		head->list_words = head->riders.first_word;
		tfbvc_list_end(head);
		tfbvc_riders_add(head, riders);
		tfbvc_riders_end_list(head);
		if (tfbvc_list_pending(head))
			return;
		/* The list has run meanwhile, perhaps with no rider. All are sent again. */
	} else {
		head->riders.aboard = riders;
	}

	tfbvc_flip_note_list_ran(head);
	head->riders.replaced = 0;
	tfbvc_list_begin(head);
	tfbvc_riders_end_list(head);
	tfbvc_list_go(head, TFBVC_GO_AT_BLANK, tfbvc_riders_may_run_at_once(head) ? U16_MAX : 0);
}
