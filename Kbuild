# SPDX-License-Identifier: GPL-2.0-or-later
#
# The driver as an external module: make -C KDIR M=$PWD

ifdef CONFIG_CPU_BIG_ENDIAN
$(error tfbvc does not support big-endian kernels)
endif

export CONFIG_DRM_TFBVC := m

# The driver's folder is written for the newest kernel; compat/ does the rest.
subdir-ccflags-y += -include $(src)/compat/compat.h -idirafter $(src)/compat/include

obj-m += drivers/gpu/drm/tfbvc/
