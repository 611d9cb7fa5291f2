/*
 * Drawing a head's pictures, which happens only when someone wants one
 *
 * A picture is all that the monitor shows at once: one field, or two with
 * interlace. The board draws its rows. The mixer and the board's last stage
 * then finish them, and the whole picture goes to the tap and to the host.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_PICTURE_H
#define HW_DISPLAY_TFBVC_PICTURE_H

#include "checksum.h"
#include "deep-picture.h"
#include "fitter.h"
#include "transmitter.h"

struct TfbvcPicture {
    Canvas canvas;
    /* The number of drawn rows that have also been finished */
    uint32_t rows_finished;
    TfbvcChecksum checksum;
    /* The layers' registers, as they were when this field began */
    TfbvcLayer layers[TFBVC_MAX_LAYERS];
    TfbvcDeepPicture deep;
    /* These two are as they were when the picture began. */
    TfbvcFitter fitter;
    TfbvcTransmitter transmitter;
};

void tfbvc_picture_free(TfbvcPicture *picture);
/* A saved state holds no pixels, so loading one empties the picture. */
void tfbvc_picture_forget(TfbvcPicture *picture);

/*
 * The first function returns whether anyone is waiting for pictures, so that
 * the beam has to be kept up to date. The second returns whether a picture
 * that began now would be drawn. They differ while the tap rests (tap.h) or the
 * mixer is behind (backlog.h): each frame still needs a CRC, but repeats one.
 */
bool tfbvc_pictures_are_awaited(const TfbvcHead *head);
bool tfbvc_next_picture_is_drawn(const TfbvcHead *head);

/* A register has been written, so each head's next picture may differ. */
void tfbvc_picture_note_write(TfbvcState *s);

/* Checks the board's settings, and sets head->drawing if anyone wants it. */
void tfbvc_picture_begin(TfbvcHead *head);

/* Returns whether the beam has drawn a batch of rows that await finishing. */
bool tfbvc_picture_has_some_rows(const TfbvcHead *head);
/* Finishes up to a batch of the drawn rows. Returns whether any remain. */
bool tfbvc_picture_finish_some_rows(TfbvcHead *head);
/*
 * Adds a batch of the rows that a finished picture's CRC still lacks. Returns
 * whether any remain.
 */
bool tfbvc_picture_checksum_some_rows(TfbvcHead *head);
/* Hands on the picture, which the beam has left and whose rows are finished. */
void tfbvc_picture_end(TfbvcHead *head);

/* These two do nothing unless head->drawing is set. */
void tfbvc_picture_next_field(TfbvcHead *head);
void tfbvc_picture_abandon(TfbvcHead *head);

/*
 * Draws the picture that would come next if nothing were written, and returns
 * whether it came out whole. This "rehearsal" runs a copy of the board, so no
 * time passes for the guest, and it works while the machine is paused. If
 * @footprint is not NULL, it gets all the memory that the picture depends on.
 */
bool tfbvc_picture_rehearse(TfbvcHead *head, TfbvcPicture *picture,
                            TfbvcFootprint *footprint);

#endif
