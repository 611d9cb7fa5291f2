# SPDX-License-Identifier: GPL-2.0-or-later

ccflags-y += -I$(src)

tfbvc-y := \
	boards/tfbvc_c80.o \
	boards/tfbvc_c80_sprite.o \
	boards/tfbvc_c80_timing.o \
	boards/tfbvc_cdi.o \
	boards/tfbvc_cdi_program.o \
	boards/tfbvc_cdi_timing.o \
	tfbvc_commit.o \
	tfbvc_crc.o \
	tfbvc_crtc.o \
	tfbvc_cursor.o \
	tfbvc_damage.o \
	tfbvc_debugfs.o \
	tfbvc_drv.o \
	tfbvc_flip.o \
	tfbvc_framelock.o \
	tfbvc_gem.o \
	tfbvc_irq.o \
	tfbvc_kms.o \
	tfbvc_list.o \
	tfbvc_map.o \
	tfbvc_mixer.o \
	tfbvc_output.o \
	tfbvc_overlay.o \
	tfbvc_palette.o \
	tfbvc_plane.o \
	tfbvc_primary.o \
	tfbvc_rider.o \
	tfbvc_sprite.o \
	boards/tfbvc_tfb.o \
	boards/tfbvc_tfb_timing.o \
	tfbvc_timing.o \
	tfbvc_vblank.o \
	tfbvc_vram.o \
	tfbvc_vrr.o \
	boards/tfbvc_vsc.o \
	boards/tfbvc_vsc_timing.o \
	tfbvc_watchdog.o \
	tfbvc_writeback.o

tfbvc-$(CONFIG_DRM_PANIC) += tfbvc_panic.o
tfbvc-$(CONFIG_DRM_TFBVC_KUNIT_TEST) += tests/tfbvc_palette_test.o tests/tfbvc_timing_test.o

obj-$(CONFIG_DRM_TFBVC) += tfbvc.o
