/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fault "dropping-monitor": a monitor that drops out when its signal stops
 *
 * Many real monitors search their other inputs when a signal stops, and let go
 * of the hot-plug pin meanwhile. A desktop that has just blanked its screen
 * then sees an unplug and a plug, and may well wake up again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "instruments.h"
#include "receiver.h"

#define TICK_MS         100
/* A change of mode stops the signal too, but for less than a second. */
#define DROP_TICKS      10
#define RETURN_TICKS    20

static void set_dropped(TfbvcHead *head, bool dropped)
{
    if (head->connector.dropped != dropped) {
        head->connector.dropped = dropped;
        if (head->connector.connected) {
            tfbvc_connector_replug(head);
        }
    }
}

static void tick(void *opaque)
{
    TfbvcHead *head = opaque;
    TfbvcDropout *dropout = &head->instruments->dropout;

    if (tfbvc_shown_raster(head).width &&
        !tfbvc_receive(head, &head->transmitter).loss) {
        dropout->dark_ticks = 0;
    } else if (dropout->dark_ticks < RETURN_TICKS) {
        dropout->dark_ticks++;
    }
    set_dropped(head, dropout->dark_ticks >= DROP_TICKS &&
                      dropout->dark_ticks < RETURN_TICKS);
    timer_mod(dropout->timer, qemu_clock_get_ms(QEMU_CLOCK_VIRTUAL) + TICK_MS);
    tfbvc_update_irq(head->card);
}

void tfbvc_dropout_set(TfbvcHead *head, bool on)
{
    TfbvcDropout *dropout = &head->instruments->dropout;

    g_clear_pointer(&dropout->timer, timer_free);
    set_dropped(head, false);
    /* A panel has no other input to search. */
    if (on && head->connector.type != TFBVC_TYPE_EDP) {
        /* The monitor drops only after it has had a signal to lose. */
        dropout->dark_ticks = RETURN_TICKS;
        dropout->timer = timer_new_ms(QEMU_CLOCK_VIRTUAL, tick, head);
        tick(head);
    }
}
