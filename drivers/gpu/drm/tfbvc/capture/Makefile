# SPDX-License-Identifier: GPL-2.0-or-later

ccflags-y += -I$(src)/..

tfbvc_capture-y := tfbvc_capture_hw.o tfbvc_capture_stream.o tfbvc_capture_v4l2.o

obj-$(CONFIG_DRM_TFBVC_CAPTURE) += tfbvc_capture.o
