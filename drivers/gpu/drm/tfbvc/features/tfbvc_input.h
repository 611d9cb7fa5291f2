/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_INPUT_H
#define TFBVC_INPUT_H

#include "capture/tfbvc_input_device.h"

struct tfbvc_device;

#if IS_ENABLED(CONFIG_DRM_TFBVC_CAPTURE)
void tfbvc_input_add(struct tfbvc_device *tfbvc);
void tfbvc_input_remove(struct tfbvc_device *tfbvc);
void tfbvc_input_report(struct tfbvc_device *tfbvc, enum tfbvc_input_event event);
#else
static inline void tfbvc_input_add(struct tfbvc_device *tfbvc)
{
}

static inline void tfbvc_input_remove(struct tfbvc_device *tfbvc)
{
}

static inline void tfbvc_input_report(struct tfbvc_device *tfbvc, enum tfbvc_input_event event)
{
}
#endif

#endif
