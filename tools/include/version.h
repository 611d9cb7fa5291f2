/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The version of all of tfbvc's commands and packages. The Python tools read it from here too. */

#ifndef TFBVC_VERSION_H
#define TFBVC_VERSION_H

#define TFBVC_VERSION	"0.1"

#endif
