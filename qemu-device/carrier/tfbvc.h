/*
 * The carrier: a PCI card that hosts one of the boards in chips/
 *
 * Everything here runs under the BQL. A head is not ticked: tfbvc_sync() brings
 * it up to the virtual clock before each access, and tfbvc_schedule() arms the
 * beam's timer afterwards, if anyone waits for something.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_H
#define HW_DISPLAY_TFBVC_H

#include "hw/pci/pci_device.h"
#include "migration/vmstate.h"
#include "qemu/bswap.h"
#include "qemu/timer.h"
#include "ui/console.h"

#include "../chips/common/board.h"
#include "../lib/edid.h"
#include "../compat.h"
#include "../regs/tfbvc_carrier_regs.h"

#define TYPE_TFBVC "tfbvc-carrier"
OBJECT_DECLARE_TYPE(TfbvcState, TfbvcClass, TFBVC)

#define TFBVC_LIST_MAX_WORDS    4096
#define TFBVC_MAP_MAX_PAGES \
    ((TFBVC_CARRIER_BYTES - TFBVC_MAP) / TFBVC_MAP_ENTRY_BYTES)
#define TFBVC_PATH_BYTES        4096

/* What a board tells the carrier about itself. */
typedef struct TfbvcSpec {
    const BoardOps *ops;
    void *board;
    size_t board_bytes;
    /* Of the chips' BAR, or 0 for the least */
    uint32_t chips_bytes;
    /* All heads have a clock and a beam; the first few have a monitor. */
    unsigned heads;
    unsigned monitors;

    uint32_t caps;
    uint32_t straps;
    uint32_t overlays;
    uint32_t cursor_size;
    uint32_t vram_bytes;
    uint32_t bank_bytes;
    uint32_t dot_max_khz;
    uint32_t timer_max_khz;
    uint32_t shift_max_khz;
    uint32_t max_width;
    uint32_t max_height;

    /* The board's own monitor, and any limits on choosing another mode. */
    EdidMonitor monitor;
    unsigned width_step;
    uint32_t max_size;
    uint32_t max_pixels;
    /* In place of all those, for a board with fixed timings */
    const EdidTiming *only_modes;
    size_t only_mode_count;
} TfbvcSpec;

typedef enum TfbvcFault {
    FAULT_NONE,
    FAULT_LOST_INTERRUPTS,
    FAULT_LATE_LIST,
    FAULT_STALLED_LIST,
    FAULT_UNMAPPED_PAGES,
    FAULT_STOPPED_CLOCK,
    FAULT_CORRUPT_EDID,
    FAULT_BAD_LINK,
    FAULT_KINDS
} TfbvcFault;

typedef struct TfbvcList {
    uint32_t length;
    uint32_t go;
    uint32_t frame;
    bool failed;
    /* FRAME at its GO, for FAULT_LATE_LIST */
    uint32_t go_frame;
} TfbvcList;

typedef struct TfbvcLayer {
    uint32_t regs[TFBVC_LAYER_REGS];
} TfbvcLayer;

#define LAYER_REG(layer, name) ((layer)->regs[TFBVC_LAYER_##name / 4])

typedef struct TfbvcTap {
    uint32_t control;
    /* The FIFO: @count entries from @first, round the end. */
    uint32_t frames[TFBVC_TAP_DEPTH];
    uint32_t crcs[TFBVC_TAP_DEPTH];
    uint8_t first;
    uint8_t count;
    /* Of the last whole picture, for the fields that do not end one. */
    bool have_crc;
    uint32_t last_crc;
    /* A host that cannot keep up rests until then, or until a write. */
    int64_t rest_until_ns;
    bool written;

    uint32_t capture_address;
    uint32_t capture_pitch;
    /* Non-zero while a capture is asked for. */
    uint32_t capture_size;
    uint32_t capture_count;
    /* The picture in progress is the one to capture. */
    bool capturing;
} TfbvcTap;

/* A frame on its way from the beam to those who wanted it when it began. */
typedef struct TfbvcFrame {
    Canvas canvas;
    uint32_t rows_finished;
    TfbvcLayer layers[TFBVC_MAX_LAYERS];
    bool for_screen;
    bool for_film;
    /* The virtual time that has gone by while the host drew it. */
    int64_t cost_ns;
} TfbvcFrame;

/* What the host has asked of a monitor. Zeros leave it to the next level. */
typedef struct TfbvcMonitorChoice {
    uint32_t width;
    uint32_t height;
    uint32_t refresh_hz;
    char edid_path[TFBVC_PATH_BYTES];
    /* A saved state is not trusted, so a file that it names is never opened. */
    bool path_untrusted;
} TfbvcMonitorChoice;

/* A head's own choice, if it has one, takes the place of the card's. */
typedef struct TfbvcMonitorChoices {
    TfbvcMonitorChoice card;
    TfbvcMonitorChoice head[TFBVC_MAX_HEADS];
} TfbvcMonitorChoices;

typedef struct TfbvcFootprint TfbvcFootprint;

/* The host's window, or remote viewer, that shows a head's console */
typedef struct TfbvcWindow {
    bool is_gtk;
    QEMUTimer *opened;
    /* The last size that was reported, and has been dealt with */
    uint32_t width;
    uint32_t height;
} TfbvcWindow;

typedef struct TfbvcScreen {
    QemuConsole *console;
    GraphicHwOps ops;
    TfbvcWindow window;
    /* The console waits for a frame, and that frame has yet to begin. */
    bool wanted;
    TfbvcFrame *whole;
    QEMUBH *show_bh;
    QEMUTimer *patience;
    /* For a viewer that asks again and again */
    QEMUTimer *ahead;
    int64_t last_request_ms;
    bool asked_ahead;
    /* Frames in a row that came with no write, and changed nothing */
    unsigned still_frames;
    TfbvcFootprint *footprint;
} TfbvcScreen;

/* A file that the host has asked for, of so many frames of a head. */
typedef struct TfbvcRecording {
    FILE *file;
    uint32_t frames_left;
    /* Why it ended early, as an errno, or 0 */
    int failure;
} TfbvcRecording;

typedef struct TfbvcWaveform {
    TfbvcRecording recording;
    /* The times of its start and of its last entry */
    int64_t start_ns;
    int64_t written_ns;
    uint32_t steps;
    /* The frame in which it began is over, so this one counts. */
    bool whole_frame;
    /* Each signal as last written: '0', '1' or 'z' */
    char levels[16];
    bool interrupting;
    /* Register writes, which leave here at most one to a nanosecond */
    GQueue writes;
    int64_t next_write_ns;
    bool write_toggle;
} TfbvcWaveform;

/* What one run of a board has cost so far. It starts as zeros. */
typedef struct TfbvcEffort {
    uint64_t steps;
    int64_t since_ns;
    unsigned pictures;
    bool spent;
} TfbvcEffort;

typedef struct TfbvcHead {
    TfbvcState *card;
    unsigned index;

    uint32_t clock_hz;
    uint32_t frame_count;
    uint32_t sync_line;
    uint32_t sync_field;
    /* Since @epoch_ns, @dots have run at @dot_hz. That brings us to @now_ns. */
    int64_t epoch_ns;
    int64_t now_ns;
    uint64_t dots;
    uint32_t dot_hz;

    bool drawing;
    TfbvcFrame *frame;

    TfbvcList list;
    TfbvcLayer layers[TFBVC_MAX_LAYERS];
    TfbvcTap tap;
    TfbvcScreen screen;
    TfbvcRecording film;
    TfbvcWaveform waveform;

    bool connected;
    uint32_t edid_bytes;
    uint8_t *edid;
} TfbvcHead;

struct TfbvcState {
    PCIDevice parent_obj;

    TfbvcSpec spec;
    BoardHost host;
    /* A copy of the board is being run, and must leave memory alone. */
    bool rehearsing;
    /* Where that copy's reads are noted, if anywhere */
    TfbvcFootprint *footprint;
    GArray *breaches;

    MemoryRegion carrier_bar;
    MemoryRegion carrier_regs;
    MemoryRegion list_ram;
    MemoryRegion map_ram;
    MemoryRegion chips_bar;
    MemoryRegion vram;

    QEMUTimer *timer;
    /* How often it has expired in this millisecond */
    int64_t wake_ms;
    unsigned wakes;
    uint32_t irq_status;
    uint32_t irq_enable;
    /* The active bits that have had their MSI, and the timer that sends one */
    uint32_t irq_signalled;
    QEMUTimer *message_timer;
    uint32_t error;
    uint32_t fault_address;
    TfbvcHead head[TFBVC_MAX_HEADS];

    /* The lowest that no other card had, for the monitors' serial numbers */
    uint32_t number;
    /* As the card was created, and whether the host has changed them since */
    TfbvcMonitorChoices first_choices;
    bool choices_changed;

    /* Properties */
    TfbvcMonitorChoices choices;
    OnOffAuto msi;
    bool report_breaches;
    TfbvcFault fault;
};

struct TfbvcClass {
    PCIDeviceClass parent_class;

    /* Fills in the spec from the board's own properties. */
    bool (*configure)(TfbvcState *s, Error **errp);
};

extern const VMStateDescription vmstate_tfbvc;
extern const VMStateDescription vmstate_tfbvc_sync;

/* carrier.c */
void tfbvc_reset_card(TfbvcState *s);

/* registers.c */
extern const MemoryRegionOps tfbvc_carrier_ops;
extern const MemoryRegionOps tfbvc_chips_ops;
void tfbvc_write_chip(TfbvcState *s, uint32_t offset, unsigned bytes,
                      uint32_t value);
bool tfbvc_write_frame_reg(TfbvcHead *head, uint32_t reg, uint32_t value);

/*
 * While the card is bus master, its access can come back to its own registers.
 * QEMU refuses that while they are closed. Returns the setting to restore.
 */
static inline bool tfbvc_close_registers(TfbvcState *s, bool closed)
{
    MemReentrancyGuard *guard = &s->parent_obj.qdev.mem_reentrancy_guard;
    bool was_closed = guard->engaged_in_io;

    guard->engaged_in_io = closed;
    return was_closed;
}

/* tap.c */
uint32_t tfbvc_tap_read(TfbvcHead *head, uint32_t reg);
bool tfbvc_tap_write(TfbvcHead *head, uint32_t reg, uint32_t value);
bool tfbvc_tap_wants_picture(const TfbvcHead *head);
void tfbvc_tap_note_cost(TfbvcHead *head, int64_t cost_ns, int64_t period_ns);
void tfbvc_tap_take_frame(TfbvcHead *head);
void tfbvc_tap_count_frames(TfbvcHead *head, uint64_t frames);

static inline bool tfbvc_tap_checksums(const TfbvcHead *head)
{
    return head->tap.control & TFBVC_TAP_CHECKSUMS;
}

/* mixer.c */
uint32_t *tfbvc_mixer_reg(TfbvcHead *head, uint32_t reg);
void tfbvc_mixer_blend(TfbvcState *s, TfbvcFrame *frame, uint32_t first_row,
                       uint32_t rows);

/* layer.c */
bool tfbvc_layer_format_known(const TfbvcLayer *layer);
pixman_image_t *tfbvc_layer_fetch(TfbvcState *s, const TfbvcLayer *layer,
                                  pixman_box32_t box);

/* irq.c */
void tfbvc_deliver_irq(void *opaque);
void tfbvc_update_irq(TfbvcState *s);
void tfbvc_raise_irq(TfbvcState *s, uint32_t sources);
void tfbvc_raise_error(TfbvcState *s, uint32_t error);

/* faults.c */
void tfbvc_add_fault_property(ObjectClass *klass);

/* rules.c */
void tfbvc_rules_init(TfbvcState *s);
void tfbvc_rules_finalize(TfbvcState *s);
void tfbvc_add_rule_properties(ObjectClass *klass);
void tfbvc_rule_broken(BoardHost *host, const BoardRule *rule,
                       const char *values, ...) G_GNUC_PRINTF(3, 4);

/* recording.c */
void tfbvc_add_recording_properties(ObjectClass *klass);
void tfbvc_recording_end(TfbvcRecording *recording, int failure);
void tfbvc_film_take_frame(TfbvcHead *head);

/* waveform.c */
void tfbvc_waveform_begin(TfbvcHead *head);
void tfbvc_waveform_end(TfbvcHead *head, int failure);
uint64_t tfbvc_waveform_sample(TfbvcHead *head, int64_t ns);
void tfbvc_waveform_note_events(TfbvcHead *head, unsigned events, int64_t ns);
void tfbvc_waveform_note_write(TfbvcState *s, unsigned bar, uint32_t offset,
                               uint32_t value);

static inline bool tfbvc_waveform_on(const TfbvcHead *head)
{
    return head->waveform.recording.file;
}

/* beam.c */
void tfbvc_sync_to(TfbvcState *s, int64_t ns);
void tfbvc_sync(TfbvcState *s);
void tfbvc_follow_clocks(TfbvcState *s);
void tfbvc_schedule(TfbvcState *s);
void tfbvc_timer_expired(void *opaque);
bool tfbvc_beam_restore(TfbvcHead *head);

/* overload.c */
bool tfbvc_effort_step(TfbvcEffort *effort);
void tfbvc_effort_pause(TfbvcEffort *effort);
void tfbvc_effort_resume(TfbvcEffort *effort);
void tfbvc_effort_note_picture(TfbvcEffort *effort, bool recorded);
void tfbvc_stop_overloaded(TfbvcHead *head);

/* frame.c */
void tfbvc_frame_free(TfbvcFrame *frame);
void tfbvc_frame_forget(TfbvcFrame *frame);
void tfbvc_frame_note_write(TfbvcState *s);
Raster tfbvc_frame_raster(const TfbvcHead *head);
bool tfbvc_frame_is_wanted(const TfbvcHead *head);
void tfbvc_frame_begin(TfbvcHead *head);
void tfbvc_frame_next_field(TfbvcHead *head);
void tfbvc_frame_finish_rows(TfbvcHead *head);
void tfbvc_frame_end(TfbvcHead *head);
bool tfbvc_frame_draw_still(TfbvcHead *head, TfbvcFrame *frame,
                            TfbvcFootprint *footprint);

/* footprint.c */
TfbvcFootprint *tfbvc_footprint_new(size_t max_bytes);
void tfbvc_footprint_free(TfbvcFootprint *footprint);
void tfbvc_footprint_add(TfbvcFootprint *footprint, uint32_t address,
                         const void *data, size_t bytes);
bool tfbvc_footprint_holds(const TfbvcFootprint *footprint, TfbvcState *s);

/* list.c */
void tfbvc_list_go(TfbvcHead *head, uint32_t go);
bool tfbvc_list_is_held(const TfbvcHead *head);
void tfbvc_list_run(TfbvcHead *head);

static inline unsigned tfbvc_list_when(const TfbvcHead *head)
{
    return FIELD_GET(TFBVC_GO_WHEN, head->list.go);
}

/* memory.c */
void tfbvc_memory_init(TfbvcState *s);
void tfbvc_memory_read(TfbvcState *s, uint32_t address, void *data,
                       size_t bytes);
void tfbvc_memory_write(TfbvcState *s, uint32_t address, void *data,
                        size_t bytes);
bool tfbvc_memory_equals(TfbvcState *s, uint32_t address, const void *data,
                         size_t bytes);
void tfbvc_scanout_read(BoardHost *host, uint32_t address, void *data,
                        size_t bytes);
void tfbvc_scanout_write(BoardHost *host, uint32_t address, void *data,
                         size_t bytes);

/* monitor.c */
bool tfbvc_monitors_init(TfbvcState *s, Error **errp);
bool tfbvc_monitor_update(TfbvcHead *head, Error **errp);
void tfbvc_monitor_plug(TfbvcHead *head, bool connected);
void tfbvc_monitor_follow_window(TfbvcHead *head, uint32_t width,
                                 uint32_t height);

/* monitor-properties.c */
void tfbvc_add_monitor_properties(ObjectClass *klass);

/* screen.c */
void tfbvc_screen_open(TfbvcHead *head);
void tfbvc_screen_close(TfbvcHead *head);
void tfbvc_screen_take_frame(TfbvcHead *head);
void tfbvc_screen_note_change(TfbvcScreen *screen);

/* window.c */
void tfbvc_window_open(TfbvcHead *head);
void tfbvc_window_close(TfbvcHead *head);
void tfbvc_window_before_picture(TfbvcScreen *screen);

#endif
