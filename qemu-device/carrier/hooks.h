/*
 * The calls from the carrier to the host's instruments
 *
 * The instruments, in host/, are what the person who runs QEMU sees: consoles,
 * monitors, recordings and the rule checker. They use the carrier's headers
 * freely. The carrier knows them only by these functions, which host/hooks.c
 * passes on. The one exception is host/overload.h, which calls nothing back.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_HOOKS_H
#define HW_DISPLAY_TFBVC_HOOKS_H

#include "migration/vmstate.h"

#include "../chips/common/board.h"
#include "types.h"

/* The card's life cycle, in the order of the calls */
void tfbvc_host_add_properties(ObjectClass *klass);
void tfbvc_host_init(TfbvcState *s);
bool tfbvc_host_connect_cables(TfbvcState *s, Error **errp);
void tfbvc_host_open(TfbvcState *s);
void tfbvc_host_close(TfbvcState *s);
void tfbvc_host_finalize(TfbvcState *s);

/* The saved state, of which the instruments have four subsections */
extern const VMStateDescription vmstate_tfbvc_bandwidth;
extern const VMStateDescription vmstate_tfbvc_choices;
extern const VMStateDescription vmstate_tfbvc_hdr_watches;
extern const VMStateDescription vmstate_tfbvc_number;
void tfbvc_host_pre_load(TfbvcState *s);
void tfbvc_host_post_load(TfbvcHead *head);

/*
 * Pictures. Each one that the beam begins to draw either ends or is abandoned,
 * unless the card is reset. A picture that ends is @whole if it can be shown.
 */
bool tfbvc_host_wants_picture(const TfbvcHead *head);
void tfbvc_host_picture_begins(TfbvcHead *head);
void tfbvc_host_picture_ends(TfbvcHead *head, bool whole);
void tfbvc_host_picture_abandoned(TfbvcHead *head);
/* A setting has changed, so the next picture may differ from the last. */
void tfbvc_host_picture_may_change(TfbvcHead *head);
/* Returns how many more pictures are to be recorded. None may be skipped. */
uint32_t tfbvc_host_pictures_to_record(const TfbvcHead *head);
/* A rehearsal (picture.h) has read @data from @address. */
void tfbvc_host_note_read(TfbvcFootprint *footprint, uint32_t address,
                          const void *data, size_t bytes);

/*
 * Blanking has begun @frames more times. That was just now, or else during the
 * @skipped_dots that were only counted.
 */
void tfbvc_host_count_frames(TfbvcHead *head, uint64_t frames,
                             uint64_t skipped_dots);

/* Draws row @y of the video source's frame, as pixels of 0x00RRGGBB. */
void tfbvc_host_draw_input_row(TfbvcState *s, uint64_t frame, uint32_t y,
                               uint32_t *pixels);

/* Waveforms. While the host watches a head's pins, no line may be skipped. */
bool tfbvc_host_watches_pins(const TfbvcHead *head);
/* Returns the most dots that the board may run in this step. */
uint64_t tfbvc_host_before_step(TfbvcHead *head);
void tfbvc_host_after_step(TfbvcHead *head, unsigned events);
void tfbvc_host_note_write(TfbvcState *s, unsigned bar, uint32_t offset,
                           uint32_t value);

/*
 * Tells the rule checker that the guest has broken @rule. @values is a printf
 * format for the details. The chips call this too, so host/rules.c defines it
 * with the signature of BoardHost.rule_broken.
 */
void tfbvc_rule_broken(BoardHost *host, const BoardRule *rule,
                       const char *values, ...) G_GNUC_PRINTF(3, 4);

#endif
