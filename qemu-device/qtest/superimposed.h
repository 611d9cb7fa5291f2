/*
 * A board's picture over the video input's bars, as the host should see it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_QTEST_SUPERIMPOSED_H
#define TFBVC_QTEST_SUPERIMPOSED_H

#include "card.h"

/* The board's picture is 640x480, and the bars are 480 rows high. */
typedef struct Superimposed {
    const char *device;
    unsigned bars_width;
    /* The input has this many frames in 100 seconds. */
    unsigned frames;
    /* The pixel of the bars that lies under the picture's first */
    unsigned left;
    unsigned top;
    /* The lines from the input's first vsync to the picture's first line */
    unsigned first_line;
} Superimposed;

/*
 * Draws a picture of 8 bits a pixel, with holes, in rows of 1,024 bytes from
 * @first_byte. Index n must be the colour n << 16 | 0x40.
 */
void superimposed_draw(Card *card, unsigned first_byte);
/*
 * Checks each pixel after 100 seconds, then after a migration, with the input
 * unplugged, and with the head's GENLOCK off. This stops @card.
 */
void superimposed_check(Card *card, const Superimposed *scene);

#endif
