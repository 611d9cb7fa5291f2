/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_CRC_H
#define TFBVC_CRC_H

#include <linux/types.h>

struct drm_crtc;
struct tfbvc_head;

#define TFBVC_CRC_CRTC_FUNCS					\
	.get_crc_sources = tfbvc_crc_sources,			\
	.verify_crc_source = tfbvc_crc_verify_source,		\
	.set_crc_source = tfbvc_crc_set_source

const char *const *tfbvc_crc_sources(struct drm_crtc *crtc, size_t *count);
int tfbvc_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values);
int tfbvc_crc_set_source(struct drm_crtc *crtc, const char *source);

int tfbvc_crc_init(struct tfbvc_head *head);
void tfbvc_crc_restore(struct tfbvc_head *head);
void tfbvc_crc_irq(struct tfbvc_head *head);

#endif
