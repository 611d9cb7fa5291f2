/*
 * The properties that choose each head's kind of connector
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_SOCKETS_H
#define HW_DISPLAY_TFBVC_SOCKETS_H

#include "../carrier/types.h"

/* Checks those properties against the board, and sets the connectors' types. */
bool tfbvc_sockets_init(TfbvcState *s, Error **errp);
const char *tfbvc_socket_name(const TfbvcHead *head);

#endif
