/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_DRV_H
#define TFBVC_DRV_H

#include <linux/io.h>
#include <linux/iosys-map.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_mm.h>
#include <drm/drm_plane.h>
#include <drm/drm_rect.h>
#include <drm/drm_writeback.h>

#include "regs/tfbvc_carrier_regs.h"
#include "tfbvc_cursor.h"
#include "tfbvc_damage.h"
#include "tfbvc_rider.h"
#include "tfbvc_timing.h"

#define TFBVC_GAMMA_SIZE	256
#define TFBVC_LAYER_FORMATS	TFBVC_FORMAT_NV12
#define TFBVC_WRITE_ONLY_REGS	64

struct drm_color_lut;
struct drm_scanout_buffer;
struct seq_file;
struct tfbvc_crtc_state;
struct tfbvc_device;
struct tfbvc_head;

#define TFBVC_SPRITE_SIZE	64

/**
 * struct tfbvc_sprite - a cursor as a palette chip shows it
 * @colours: its two colours, as 0xRRGGBB
 * @opaque: for each row, the pixels that are shown, from the top bit down
 * @second: those of them that have the second colour
 * @shown: whether there is a cursor at all
 * @x: its left edge
 * @y: its top edge
 */
struct tfbvc_sprite {
	u32 colours[2];
	u64 opaque[TFBVC_SPRITE_SIZE];
	u64 second[TFBVC_SPRITE_SIZE];
	bool shown;
	int x;
	int y;
};

/**
 * struct tfbvc_sprite_ops - a board's own cursor
 * @queue_image: adds it to the commit list, or with NULL hides it
 * @queue_position: adds its position
 */
struct tfbvc_sprite_ops {
	void (*queue_image)(struct tfbvc_head *head, const struct tfbvc_sprite *sprite);
	void (*queue_position)(struct tfbvc_head *head, int x, int y);
};

/**
 * struct tfbvc_overlay_ops - a board's own second plane: opaque, and not scaled
 * @formats: its formats
 * @num_formats: how many there are
 * @obstacle: what keeps a visible plane from being shown so, or NULL
 * @queue: adds the copy of its picture to the commit list; the head's
 *	overlay_area says where that goes
 */
struct tfbvc_overlay_ops {
	const u32 *formats;
	unsigned int num_formats;
	const char *(*obstacle)(const struct drm_plane_state *state,
				const struct tfbvc_crtc_state *crtc_state);
	void (*queue)(struct tfbvc_head *head, const struct tfbvc_setup *setup,
		      u32 address, u32 pitch_bytes);
};

/**
 * struct tfbvc_board - all that the core knows about a board
 * @name: as the device and the tools have it
 * @chip: its formats, and the function that fits a mode to it
 * @chips_bytes: optional: the size of its BAR, if that is above the least
 * @line_dots: optional: what BEAM counts in a line, where that is not pixels
 * @start: starts the dot clock and the timing, with a black picture
 * @stop: stops the timing; no memory is read once it returns
 * @queue_colours: adds the pixel format and the palette to the commit list;
 *	the LUT may be NULL
 * @queue_scanout: adds the picture's place in the board's address space
 * @queue_black: adds whatever makes the picture black, until the next colours
 *	and scan-out
 * @show_regs: prints the chips' registers for debugfs
 * @queue_frame: in place of @queue_scanout, for a chip with its own layout in
 *	memory: adds the copy of a frame, over the one on show if in_place
 * @queue_commit: with @queue_frame, and in place of @queue_black: ends each
 *	commit's list with what shows its planes
 * @clear_interrupt: optional: lets the chip interrupt again; in any context
 * @queue_displace: with TFBVC_CAP_MAP_SCANOUT: adds what moves the scan-out by
 *	so many bytes, from the line after the one that is being fetched
 * @queue_porch: optional: adds what makes each front porch that many lines too
 *	long, and leaves just the mode's own lines of the present one
 * @start_in_step: with two heads: like @start, and in step with the other head,
 *	which runs in the same timing and must not be disturbed
 * @unlock: with two heads: lets each go on by itself
 * @sprite: optional: for a cursor where there is no mixer
 * @overlay: optional: for an overlay where there is none
 */
struct tfbvc_board {
	const char *name;
	const struct tfbvc_chip *chip;
	u32 chips_bytes;
	u32 line_dots;
	void (*start)(struct tfbvc_head *head, const struct tfbvc_setup *setup);
	void (*stop)(struct tfbvc_head *head);
	void (*queue_colours)(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			      const struct drm_color_lut *lut);
	void (*queue_scanout)(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			      u32 address, u32 pitch_bytes);
	void (*queue_black)(struct tfbvc_head *head, const struct tfbvc_setup *setup);
	void (*show_regs)(struct tfbvc_head *head, struct seq_file *m);

	void (*queue_frame)(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			    u32 address, u32 pitch_bytes, bool in_place);
	void (*queue_commit)(struct tfbvc_head *head, const struct tfbvc_crtc_state *state);
	void (*clear_interrupt)(struct tfbvc_head *head);
	void (*queue_displace)(struct tfbvc_head *head, s32 bytes);
	void (*queue_porch)(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			    u32 extra_lines);
	void (*start_in_step)(struct tfbvc_head *head, const struct tfbvc_setup *setup);
	void (*unlock)(struct tfbvc_device *tfbvc);
	const struct tfbvc_sprite_ops *sprite;
	const struct tfbvc_overlay_ops *overlay;
};

extern const struct tfbvc_board tfbvc_c80_board;
extern const struct tfbvc_board tfbvc_cdi_board;
extern const struct tfbvc_board tfbvc_tfb_board;
extern const struct tfbvc_board tfbvc_vsc_board;

/**
 * struct tfbvc_head - one output, from its planes to its connector
 * @tfbvc: the card that it is on
 * @index: its number on the carrier
 * @regs: its carrier registers
 * @written: the board's copy of registers that it cannot read back
 * @list_words: length of the commit list; under &tfbvc_device.list_lock
 * @riders: the updates at the end of that list
 * @pointer: what legacy cursor updates keep
 * @sprite: a board's own cursor, as its rider is to show it; under the same lock
 * @primary_damage: what the primary plane's rider copies
 * @overlay_damage: what the overlay's rider copies
 * @overlay_area: where a board's own overlay is; empty while that is off
 * @lockable: the running mode, while the other head may lock to it; else zeros
 * @nominal: the running mode's lines, once its front porch has been stretched
 * @vrr_min_hz: the monitor's lowest rate, if it takes a varying one; else 0
 * @beam_lock: guards @beam_on, and is held while a timestamp is taken
 * @beam_on: whether the beam's position means anything
 * @missed_frames: the vblanks that FRAME lacks, as the beam stood or the card was reset
 * @flip_event: sent when the list has run; under &drm_device.event_lock
 * @flip_deadline: when that flip is given up; under the same lock
 * @flip_ran: whether that flip's list is known to have run; under the same lock
 * @flip_frame: FRAME when it ran, if the porch is stretched; under the same lock
 * @retiring: a plain flip that has yet to be cleaned up; taken with xchg()
 * @retire: does that if no other commit comes
 * @staging: where XRGB8888 is converted to, on a board that copies
 * @staging_map: the CPU's view of @staging
 * @scanout_address: where the chip was last told to read
 * @checksums: whether the tap's checksums are being read
 * @capture_lock: guards the next three, and keeps them in step with the jobs
 * @captures_queued: writeback jobs so far, counted as CAPTURE_COUNT does
 * @captures_ended: those of them that have been signalled
 * @capture_faulted: the card has faulted while others were outstanding
 * @capture_wait: woken when one is signalled
 * @hotplug_work: tells clients that the monitor has changed
 * @watchdog: looks for what has failed to happen
 * @watched_frame: FRAME as the watchdog last saw it
 * @watched_since: when it first saw that, or 0
 * @restart: sets the head up again, after a commit has been lost
 * @primary: the plane that the chip scans out
 * @cursor: the pointer's plane, or NULL
 * @crtc: the chip's timing generator
 * @encoder: the palette's DACs
 * @connector: the monitor's socket
 * @writeback_encoder: the tap
 * @writeback: the tap's connector
 *
 * Commits on one CRTC run one after the other, which guards the fields that
 * name no lock.
 */
struct tfbvc_head {
	struct tfbvc_device *tfbvc;
	unsigned int index;
	void __iomem *regs;

	u8 written[TFBVC_WRITE_ONLY_REGS];
	unsigned int list_words;
	struct tfbvc_riders riders;
	struct tfbvc_cursor pointer;
	struct tfbvc_sprite sprite;
	struct tfbvc_damage primary_damage;
	struct tfbvc_damage overlay_damage;
	struct drm_rect overlay_area;
	struct tfbvc_mode lockable;
	struct tfbvc_axis nominal;
	u32 vrr_min_hz;
	spinlock_t beam_lock; /* see above */
	bool beam_on;
	atomic_t missed_frames;
	struct drm_pending_vblank_event *flip_event;
	ktime_t flip_deadline;
	bool flip_ran;
	u32 flip_frame;
	struct drm_atomic_commit *retiring;
	struct delayed_work retire;

	struct drm_gem_object *staging;
	struct iosys_map staging_map;
	u32 scanout_address;

	bool checksums;
	spinlock_t capture_lock; /* see above */
	u32 captures_queued;
	u32 captures_ended;
	bool capture_faulted;
	wait_queue_head_t capture_wait;

	struct work_struct hotplug_work;
	struct delayed_work watchdog;
	u32 watched_frame;
	ktime_t watched_since;
	struct delayed_work restart;

	struct drm_plane *primary;
	struct drm_plane *cursor;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_encoder writeback_encoder;
	struct drm_writeback_connector writeback;
};

/**
 * struct tfbvc_device - a carrier with its board
 * @drm: the base class
 * @board: the board's operations
 * @limits: the board's limits
 * @carrier: the carrier's BAR
 * @chips: the board's BAR
 * @vram: video memory, for the panic screen of a board that does not copy
 * @list_max_words: the longest commit list
 * @num_overlays: overlay planes on each head
 * @cursor_size: the cursor's largest width and height, or 0 for no cursor
 * @handler_lock: keeps the interrupt handler and the watchdog's poll apart
 * @irq_lock: guards @irq_enable and its register
 * @irq_enable: copy of IRQ_ENABLE
 * @list_lock: is held to build, change or start any head's commit list
 * @timing_lock: guards each head's lockable mode, and its starting and stopping
 * @map_lock: guards @map, its entries, and each &struct tfbvc_mapping
 * @map: the address map, in pages
 * @writeback_jobs: the jobs that hold a buffer in @map
 * @num_heads: heads in @heads
 * @heads: the outputs
 *
 * The BARs may be touched only inside drm_dev_enter(), or from probe, remove
 * and the interrupt handler.
 */
struct tfbvc_device {
	struct drm_device drm;
	const struct tfbvc_board *board;
	struct tfbvc_limits limits;
	void __iomem *carrier;
	void __iomem *chips;
	void __iomem *vram;
	unsigned int list_max_words;
	unsigned int num_overlays;
	unsigned int cursor_size;

	spinlock_t handler_lock; /* see above */
	spinlock_t irq_lock; /* see above */
	u32 irq_enable;

	struct mutex list_lock; /* see above */
	struct mutex timing_lock; /* see above */

	struct mutex map_lock; /* see above */
	struct drm_mm map;
	atomic_t writeback_jobs;

	unsigned int num_heads;
	struct tfbvc_head heads[TFBVC_MAX_HEADS];
};

/**
 * struct tfbvc_crtc_state - a CRTC's state, with the mode fitted to the board
 * @base: the base class
 * @fourcc: the primary plane's format, or TFBVC_ANY_FORMAT while the chip does
 *	not show it
 * @setup: valid while the CRTC is enabled
 * @extra_lines: how far variable refresh may stretch the front porch
 */
struct tfbvc_crtc_state {
	struct drm_crtc_state base;
	u32 fourcc;
	struct tfbvc_setup setup;
	u32 extra_lines;
};

/**
 * struct tfbvc_plane - a plane
 * @base: the base class
 * @head: the only head that it can be on
 * @layer: its layer of the mixer, if there is one
 */
struct tfbvc_plane {
	struct drm_plane base;
	struct tfbvc_head *head;
	unsigned int layer;
};

#define to_tfbvc(ptr)			container_of(ptr, struct tfbvc_device, drm)
#define to_tfbvc_head(ptr)		container_of(ptr, struct tfbvc_head, crtc)
#define to_tfbvc_plane(ptr)		container_of(ptr, struct tfbvc_plane, base)
#define to_tfbvc_crtc_state(ptr)	container_of_const(ptr, struct tfbvc_crtc_state, base)

/* Whether frames are copied into video memory, or read where they lie. */
static inline bool tfbvc_copies_frames(const struct tfbvc_device *tfbvc)
{
	return !(tfbvc->limits.caps & TFBVC_CAP_MAP_SCANOUT);
}

/* On each head: the primary plane's, the overlays' and the cursor's; or none. */
static inline unsigned int tfbvc_layer_count(const struct tfbvc_device *tfbvc)
{
	if (!(tfbvc->limits.caps & TFBVC_CAP_MIXER))
		return 0;

	return 1 + tfbvc->num_overlays + !!tfbvc->cursor_size;
}

/* Whether the cursor is the board's own, and no layer of the mixer. */
static inline bool tfbvc_has_sprite(const struct tfbvc_device *tfbvc)
{
	return tfbvc->cursor_size && !tfbvc_layer_count(tfbvc);
}

/* tfbvc_kms.c */
int tfbvc_kms_init(struct tfbvc_device *tfbvc);
bool tfbvc_fit_mode(struct tfbvc_device *tfbvc, const struct drm_display_mode *mode,
		    u32 fourcc, struct tfbvc_setup *setup);

/* tfbvc_commit.c */
int tfbvc_commit(struct drm_device *drm, struct drm_atomic_commit *state, bool nonblock);
void tfbvc_commit_tail(struct drm_atomic_commit *state);
void tfbvc_commit_retire_work(struct work_struct *work);
void tfbvc_commit_retire_all(struct tfbvc_device *tfbvc);

/* tfbvc_crtc.c */
int tfbvc_crtc_init(struct tfbvc_head *head);
void tfbvc_set_clock(struct tfbvc_head *head, u32 clock_hz);

/* tfbvc_plane.c */
int tfbvc_planes_init(struct tfbvc_head *head);
bool tfbvc_plane_needs_cpu(const struct drm_plane_state *new);
u32 tfbvc_plane_address(const struct drm_plane_state *state);

/* tfbvc_primary.c */
bool tfbvc_primary_has_format(const struct tfbvc_device *tfbvc, u32 fourcc);
u32 tfbvc_primary_fourcc(const struct drm_crtc_state *crtc_state);
bool tfbvc_primary_is_converted(const struct drm_plane_state *state,
				const struct tfbvc_crtc_state *crtc_state);
int tfbvc_primary_check(struct drm_plane_state *state, const struct tfbvc_crtc_state *crtc_state);
void tfbvc_primary_queue_frame(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			       u32 address, u32 pitch_bytes, bool in_place);
void tfbvc_primary_queue(const struct drm_plane_state *old, struct drm_plane_state *new,
			 const struct tfbvc_crtc_state *crtc_state);

/* tfbvc_mixer.c */
extern const u32 tfbvc_layer_formats[TFBVC_LAYER_FORMATS];

int tfbvc_layer_add_properties(struct drm_plane *plane, unsigned int layer);
int tfbvc_layer_check(const struct drm_plane_state *state);
int tfbvc_mixer_check(const struct tfbvc_crtc_state *state);
void tfbvc_layer_describe(const struct drm_plane_state *state, u32 regs[TFBVC_LAYER_REGS]);
void tfbvc_layer_queue(struct tfbvc_head *head, unsigned int layer,
		       const u32 regs[TFBVC_LAYER_REGS]);
void tfbvc_mixer_stop(struct tfbvc_head *head);

/* tfbvc_sprite.c */
int tfbvc_sprite_check(const struct drm_plane_state *state,
		       const struct drm_crtc_state *crtc_state);
u32 tfbvc_sprite_update(struct tfbvc_head *head, struct drm_plane_state *state);
void tfbvc_sprite_move(struct tfbvc_head *head, const struct drm_plane_state *state);
void tfbvc_sprite_queue(struct tfbvc_head *head, bool with_image);

/* tfbvc_overlay.c */
int tfbvc_overlay_check(const struct drm_plane_state *state,
			const struct tfbvc_crtc_state *crtc_state);
void tfbvc_overlay_queue(struct tfbvc_head *head, struct drm_atomic_commit *state,
			 const struct drm_plane_state *new);

/* tfbvc_framelock.c */
void tfbvc_timing_start(struct tfbvc_head *head, const struct tfbvc_crtc_state *state);
void tfbvc_timing_unlock(struct tfbvc_head *head);
void tfbvc_timing_stop(struct tfbvc_head *head);

/* tfbvc_vrr.c */
void tfbvc_vrr_update_range(struct tfbvc_head *head);
void tfbvc_vrr_check(struct tfbvc_head *head, const struct tfbvc_crtc_state *old,
		     struct tfbvc_crtc_state *new);
u32 tfbvc_vrr_queue(struct tfbvc_head *head, const struct tfbvc_crtc_state *old,
		    const struct tfbvc_crtc_state *new);
bool tfbvc_vrr_in_porch(const struct tfbvc_head *head, u32 beam, u32 lines);

/* tfbvc_crc.c */
const char *const *tfbvc_crc_sources(struct drm_crtc *crtc, size_t *count);
int tfbvc_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values);
int tfbvc_crc_set_source(struct drm_crtc *crtc, const char *source);
void tfbvc_crc_restore(struct tfbvc_head *head);
void tfbvc_crc_irq(struct tfbvc_head *head);

/* tfbvc_writeback.c */
int tfbvc_writeback_init(struct tfbvc_head *head);
void tfbvc_writeback_queue(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_writeback_irq(struct tfbvc_head *head);
void tfbvc_writeback_note_fault(struct tfbvc_head *head);
bool tfbvc_writeback_pending(struct tfbvc_head *head);
void tfbvc_writeback_drain(struct tfbvc_head *head);
void tfbvc_writeback_abandon(struct tfbvc_head *head);
void tfbvc_writeback_flush(struct tfbvc_device *tfbvc);

/* tfbvc_output.c */
int tfbvc_output_init(struct tfbvc_head *head);

/* tfbvc_vblank.c */
int tfbvc_vblank_enable(struct drm_crtc *crtc);
void tfbvc_vblank_disable(struct drm_crtc *crtc);
u32 tfbvc_read_frame(struct tfbvc_head *head);
u32 tfbvc_vblank_counter(struct drm_crtc *crtc);
void tfbvc_vblank_stand_in(struct tfbvc_head *head);
bool tfbvc_scanout_position(struct drm_crtc *crtc, bool in_vblank_irq, int *vpos, int *hpos,
			    ktime_t *stime, ktime_t *etime, const struct drm_display_mode *mode);
bool tfbvc_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
			    bool in_vblank_irq);
void tfbvc_vblank_on(struct tfbvc_head *head);
void tfbvc_vblank_off(struct tfbvc_head *head);

/* tfbvc_flip.c */
int tfbvc_flip_check_async(struct drm_atomic_commit *state, struct tfbvc_head *head);
void tfbvc_flips_start(struct drm_atomic_commit *state);
void tfbvc_flip_note_list_ran(struct tfbvc_head *head);
void tfbvc_flip_irq(struct tfbvc_head *head);
bool tfbvc_flip_abandon_if_due(struct tfbvc_head *head, ktime_t now);

static inline void tfbvc_flip_abandon(struct tfbvc_head *head)
{
	tfbvc_flip_abandon_if_due(head, KTIME_MAX);
}

/* tfbvc_watchdog.c */
void tfbvc_watchdog_init(struct tfbvc_head *head);
void tfbvc_watchdog_start(struct tfbvc_head *head);
void tfbvc_watchdog_stop(struct tfbvc_head *head);
void tfbvc_restart_soon(struct tfbvc_head *head, const char *reason);
void tfbvc_restart_now(struct tfbvc_head *head);

/* tfbvc_panic.c */
int tfbvc_panic_get_buffer(struct drm_plane *plane, struct drm_scanout_buffer *sb);
void tfbvc_panic_flush(struct drm_plane *plane);

/* tfbvc_irq.c */
int tfbvc_irq_init(struct tfbvc_device *tfbvc);
void tfbvc_irq_poll(struct tfbvc_device *tfbvc);
void tfbvc_irq_restore(struct tfbvc_device *tfbvc);
void tfbvc_irq_clear_chip(struct tfbvc_head *head);
void tfbvc_irq_enable(struct tfbvc_device *tfbvc, u32 sources);
void tfbvc_irq_disable(struct tfbvc_device *tfbvc, u32 sources);

/* tfbvc_list.c */
void tfbvc_list_begin(struct tfbvc_head *head);
void tfbvc_list_write8(struct tfbvc_head *head, u32 offset, u8 value);
void tfbvc_list_write16(struct tfbvc_head *head, u32 offset, u16 value);
void tfbvc_list_write32(struct tfbvc_head *head, u32 offset, u32 value);
void tfbvc_list_add32(struct tfbvc_head *head, u32 offset, u32 addend);
void tfbvc_list_write_head(struct tfbvc_head *head, u32 reg, u32 value);
void tfbvc_list_copy(struct tfbvc_head *head, const u32 copy[TFBVC_COPY_WORDS]);
void tfbvc_list_copy_alternate(struct tfbvc_head *head, const u32 copy[TFBVC_COPY_WORDS]);
void tfbvc_list_end(struct tfbvc_head *head);
void tfbvc_list_go(struct tfbvc_head *head, u32 when, u32 line);
void tfbvc_list_cancel(struct tfbvc_head *head);
bool tfbvc_list_pending(struct tfbvc_head *head);

/* tfbvc_gem.c */
struct drm_gem_object *tfbvc_gem_create_object(struct drm_device *drm, size_t size);
int tfbvc_gem_map_offset(struct drm_file *file, struct drm_device *drm, u32 handle, u64 *offset);
int tfbvc_fb_sync_for_cpu(struct drm_framebuffer *fb);

/* tfbvc_vram.c */
int tfbvc_vram_init(struct tfbvc_head *head);
void tfbvc_vram_convert_rect(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
			     struct drm_plane_state *state, struct drm_rect clip);
u32 tfbvc_vram_convert(struct tfbvc_head *head, const struct tfbvc_crtc_state *crtc_state,
		       const struct drm_plane_state *old, struct drm_plane_state *new);
u32 tfbvc_vram_queue_copy(struct tfbvc_head *head, const struct tfbvc_setup *setup,
			  u32 address, u32 pitch_bytes, bool in_place);

/* tfbvc_debugfs.c */
struct tfbvc_named_reg {
	const char *name;
	u16 offset;
	u8 bytes;
};

void tfbvc_debugfs_init(struct tfbvc_device *tfbvc);
void tfbvc_debugfs_show(struct seq_file *m, void __iomem *base,
			const struct tfbvc_named_reg *reg);

/* tfbvc_palette.c */
void tfbvc_palette_entry(u32 fourcc, const struct drm_color_lut *lut, u8 index, u8 rgb[3]);
void tfbvc_palette_queue_words(struct tfbvc_head *head, u32 offset, u32 fourcc,
			       const struct drm_color_lut *lut);

#endif
