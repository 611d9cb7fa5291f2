# SPDX-License-Identifier: GPL-2.0-or-later
#
# The driver as an external module: make -C KDIR M=$PWD

ifdef CONFIG_CPU_BIG_ENDIAN
$(error tfbvc does not support big-endian kernels)
endif

export CONFIG_DRM_TFBVC := m

# No Kconfig runs here, so the boards' options are set by hand. TFBVC_BOARDS=C80 builds only one.
TFBVC_BOARDS ?= C80 CDI TFB VSC
$(foreach board,$(TFBVC_BOARDS),$(eval export CONFIG_DRM_TFBVC_$(board) := y))
subdir-ccflags-y += $(TFBVC_BOARDS:%=-DCONFIG_DRM_TFBVC_%=1)

# An external module cannot select the helpers that a connector needs, so it follows the kernel.
tfbvc-connectors := $(if $(CONFIG_DRM_DISPLAY_HDMI_HELPER),HDMI \
	$(if $(and $(CONFIG_DRM_DISPLAY_DP_HELPER),$(CONFIG_BACKLIGHT_CLASS_DEVICE)),DP))
$(foreach kind,$(tfbvc-connectors),$(eval export CONFIG_DRM_TFBVC_$(kind) := y))
subdir-ccflags-y += $(tfbvc-connectors:%=-DCONFIG_DRM_TFBVC_%=1)

# So does the capture driver, which is a second module.
ifneq ($(and $(CONFIG_DRM_TFBVC_C80),$(CONFIG_AUXILIARY_BUS),$(CONFIG_VIDEOBUF2_DMA_SG)),)
export CONFIG_DRM_TFBVC_CAPTURE := m
subdir-ccflags-y += -DCONFIG_DRM_TFBVC_CAPTURE_MODULE=1
endif

# The driver's folder is written for the newest kernel; compat/ does the rest.
include $(src)/compat/features.mk
subdir-ccflags-y += -include $(src)/compat/compat.h -idirafter $(src)/compat/include

obj-m += drivers/gpu/drm/tfbvc/
