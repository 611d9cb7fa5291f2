/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What stands in for colour pipelines and the background colour, on a kernel that lacks them. */

#ifndef TFBVC_COMPAT_COLOUR_H
#define TFBVC_COMPAT_COLOUR_H

#include <drm/drm_blend.h>

#ifdef TFBVC_LACKS_COLOROP
#define tfbvc_pipeline_is_on(state)			false
#define tfbvc_pipeline_init(plane)			0
#define tfbvc_pipeline_drop_unknown(state)		do { } while (0)
#define tfbvc_pipeline_check(state)			0
#define tfbvc_pipeline_check_commit(state)		0
#define tfbvc_pipeline_wait_for_readers(state)		0
#define tfbvc_pipeline_stages(commit, state)		0
#define tfbvc_pipeline_write(plane, state, layer)	do { } while (0)
#endif

#ifdef TFBVC_LACKS_BACKGROUND
#define tfbvc_crtc_background(state)			0
#define drm_crtc_attach_background_color_property(crtc)	do { } while (0)
#endif

#endif
