# SPDX-License-Identifier: GPL-2.0-or-later

ccflags-y += -I$(src)

tfbvc-y := \
	tfbvc_commit.o \
	tfbvc_crtc.o \
	tfbvc_dma.o \
	tfbvc_drv.o \
	tfbvc_flip.o \
	tfbvc_gem.o \
	tfbvc_irq.o \
	tfbvc_kms.o \
	tfbvc_list.o \
	tfbvc_map.o \
	tfbvc_mode.o \
	tfbvc_output.o \
	tfbvc_plane.o \
	tfbvc_primary.o \
	tfbvc_timing.o \
	tfbvc_vblank.o

tfbvc-y += \
	features/tfbvc_budget.o \
	features/tfbvc_colour.o \
	features/tfbvc_convert.o \
	features/tfbvc_copy.o \
	features/tfbvc_crc.o \
	features/tfbvc_cursor.o \
	features/tfbvc_damage.o \
	features/tfbvc_debugfs.o \
	features/tfbvc_errors.o \
	features/tfbvc_features.o \
	features/tfbvc_features_setup.o \
	features/tfbvc_fitter.o \
	features/tfbvc_fixed_modes.o \
	features/tfbvc_framelock.o \
	features/tfbvc_hotplug.o \
	features/tfbvc_layer.o \
	features/tfbvc_layer_cursor.o \
	features/tfbvc_map_dumb.o \
	features/tfbvc_map_room.o \
	features/tfbvc_mixer.o \
	features/tfbvc_mono_cursor.o \
	features/tfbvc_overlay.o \
	features/tfbvc_power.o \
	features/tfbvc_restart.o \
	features/tfbvc_rider.o \
	features/tfbvc_shadow.o \
	features/tfbvc_sprite.o \
	features/tfbvc_stages.o \
	features/tfbvc_tear.o \
	features/tfbvc_vrr.o \
	features/tfbvc_watchdog.o \
	features/tfbvc_writeback.o
tfbvc-$(if $(TFBVC_LACKS_COLOROP),,y) += features/tfbvc_pipeline.o
tfbvc-$(if $(CONFIG_DRM_TFBVC_CAPTURE),y) += features/tfbvc_input.o
tfbvc-$(CONFIG_DRM_PANIC) += features/tfbvc_panic.o

tfbvc-y += \
	connectors/tfbvc_composite.o \
	connectors/tfbvc_connector.o \
	connectors/tfbvc_ddc.o \
	connectors/tfbvc_transmitter.o \
	connectors/tfbvc_vga.o
tfbvc-$(CONFIG_DRM_TFBVC_DP) += \
	connectors/tfbvc_dp.o \
	connectors/tfbvc_dp_link.o \
	connectors/tfbvc_edp.o
tfbvc-$(CONFIG_DRM_TFBVC_HDMI) += \
	connectors/tfbvc_hdmi.o \
	connectors/tfbvc_hdmi_vrr.o

tfbvc-y += boards/tfbvc_palette.o
tfbvc-$(CONFIG_DRM_TFBVC_C80) += \
	boards/tfbvc_c80.o \
	boards/tfbvc_c80_features.o \
	boards/tfbvc_c80_sprite.o \
	boards/tfbvc_c80_timing.o
tfbvc-$(CONFIG_DRM_TFBVC_CDI) += \
	boards/tfbvc_cdi.o \
	boards/tfbvc_cdi_cursor.o \
	boards/tfbvc_cdi_features.o \
	boards/tfbvc_cdi_program.o \
	boards/tfbvc_cdi_timing.o
tfbvc-$(CONFIG_DRM_TFBVC_TFB) += \
	boards/tfbvc_tfb.o \
	boards/tfbvc_tfb_timing.o
tfbvc-$(CONFIG_DRM_TFBVC_VSC) += \
	boards/tfbvc_vsc.o \
	boards/tfbvc_vsc_timing.o

tfbvc-$(CONFIG_DRM_TFBVC_KUNIT_TEST) += tests/tfbvc_palette_test.o tests/tfbvc_timing_test.o

obj-$(CONFIG_DRM_TFBVC) += tfbvc.o
obj-$(CONFIG_DRM_TFBVC_CAPTURE) += capture/
