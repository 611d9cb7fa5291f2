# SPDX-License-Identifier: GPL-2.0-or-later
#
# Finds what the kernel lacks by searching its headers, and not by its version.
# The arguments are a name for the feature, a header, and a pattern to search it for.

tfbvc-search = $(shell grep -sqE '$(2)' $(srctree)/include/$(1) && echo found)
tfbvc-lacks-without = $(if $(call tfbvc-search,$(2),$(3)),,-DTFBVC_LACKS_$(1))
tfbvc-lacks-with = $(if $(call tfbvc-search,$(2),$(3)),-DTFBVC_LACKS_$(1))

# Linux 7.2 lacks only the first of these. Linux 6.12 lacks them all. The stand-ins for
# ASYNC_FORMATS and MANAGED_WRITEBACK work only together with the one for CREATE_STATE.
tfbvc-lacks := \
	$(call tfbvc-lacks-without,CREATE_STATE,drm/drm_mode_config.h,create_initial_state) \
	$(call tfbvc-lacks-without,ASYNC_FORMATS,drm/drm_plane.h,format_mod_supported_async) \
	$(call tfbvc-lacks-without,ATOMIC_COMMIT,drm/drm_atomic.h,^struct drm_atomic_commit) \
	$(call tfbvc-lacks-without,BACKGROUND,drm/drm_blend.h,background_color_property) \
	$(call tfbvc-lacks-without,COLOROP,drm/drm_colorop.h,drm_colorop_funcs) \
	$(call tfbvc-lacks-without,CLIENT_SETUP,drm/clients/drm_client_setup.h,drm_client_setup) \
	$(call tfbvc-lacks-without,DPCD_DATA,drm/display/drm_dp_helper.h,drm_dp_dpcd_write_data) \
	$(call tfbvc-lacks-without,FB_FORMAT_INFO,drm/drm_gem_framebuffer_helper.h,drm_format_info) \
	$(call tfbvc-lacks-without,IMPORT_NO_MAP,drm/drm_gem_shmem_helper.h,prime_import_no_map) \
	$(call tfbvc-lacks-without,INFOFRAME_FUNCS,drm/drm_connector.h,drm_connector_infoframe_funcs) \
	$(call tfbvc-lacks-without,MANAGED_WRITEBACK,drm/drm_writeback.h,drmm_writeback_connector) \
	$(call tfbvc-lacks-without,OUTPUT_COLOR_FORMAT,drm/drm_connector.h,drm_output_color_format) \
	$(call tfbvc-lacks-without,RESET_CRTC,drm/drm_atomic_helper.h,drm_atomic_helper_reset_crtc) \
	$(call tfbvc-lacks-with,LOCKING_VMAP,drm/drm_gem.h,drm_gem_vmap_unlocked) \
	$(call tfbvc-lacks-with,QUEUE_WAITS,media/videobuf2-v4l2.h,vb2_ops_wait_prepare) \
	$(call tfbvc-lacks-with,QUOTED_NAMESPACES,linux/module.h,import_ns. __stringify) \
	$(call tfbvc-lacks-with,RGB565_WITHOUT_SWAB,drm/drm_format_helper.h,bool swab)

subdir-ccflags-y += $(tfbvc-lacks)

# The driver's Makefile leaves the colour pipelines out if this is set.
export TFBVC_LACKS_COLOROP := $(filter -DTFBVC_LACKS_COLOROP,$(tfbvc-lacks))

ifneq ($(filter -DTFBVC_LACKS_CREATE_STATE,$(tfbvc-lacks)),)
subdir-ccflags-y += -fms-extensions $(call cc-disable-warning,microsoft-anon-tag)
endif
