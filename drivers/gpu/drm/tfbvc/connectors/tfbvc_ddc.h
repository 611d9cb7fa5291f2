/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_DDC_H
#define TFBVC_DDC_H

struct i2c_adapter;
struct tfbvc_head;

struct i2c_adapter *tfbvc_ddc_create(struct tfbvc_head *head);

#endif
