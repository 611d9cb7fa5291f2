/*
 * The monitor's screen: the picture as a person in front of it would see it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_SCREEN_H
#define HW_DISPLAY_TFBVC_SCREEN_H

#include "../carrier/picture.h"

/*
 * Returns a new image of x8r8g8b8, with no gap between its rows. If nothing on
 * the way changes the picture, the image shares the picture's pixels.
 */
pixman_image_t *tfbvc_screen_image(const TfbvcHead *head,
                                   const TfbvcPicture *picture);

#endif
