/*
 * A tfbvc card under qtest, where the virtual clock moves only when stepped
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_QTEST_CARD_H
#define TFBVC_QTEST_CARD_H

#include "qemu/bswap.h"
#include "../libqtest.h"
#include "../libqos/pci.h"
#include "hw/pci/pci_regs.h"
#include "qemu/bitops.h"
#include "qemu/timer.h"

#include "hw/display/tfbvc/lib/bitfield.h"
#include "hw/display/tfbvc/regs/tfbvc_carrier_regs.h"

/*
 * Tables 12, 15 and 16 of TI's application report ("the report") give the C80 a
 * mode of 1320 x 808 dots at 64 MHz.
 */
#define REPORT_LINE_NS      20625
#define REPORT_FRAME_NS     (808 * REPORT_LINE_NS)
#define REPORT_BLANK_NS     (804 * REPORT_LINE_NS)

typedef struct Card {
    QTestState *qts;
    QPCIBus *bus;
    QPCIDevice *pci;
    QPCIBar carrier;
    QPCIBar chips;
    QPCIBar vram;
    char *folder;
    uint32_t list_words;
    int64_t saved_ns;
    /* The rules that the test breaks, in order. Any other one fails it. */
    const char *breaches;
    bool breaks_any_rule;
} Card;

typedef struct Picture {
    unsigned width;
    unsigned height;
    char *file;
    const uint8_t *rows;
} Picture;

Card *card_start(const char *device, const char *qemu_args);
/* @command_line has to put a card with the ID "gpu" in slot 4. */
Card *card_start_machine(const char *command_line);
/* @slot_control gets the address of the hot-plug port's register. */
Card *card_start_behind_port(const char *device, uint32_t *slot_control);
void card_stop(Card *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Card, card_stop)
GString *card_save(Card *card);
/* @error gets QEMU's complaint, or NULL. */
Card *card_load(const Card *saved, const char *device, const GString *stream,
                char **error);
Card *card_load_machine(const Card *saved, const char *command_line,
                        const GString *stream, char **error);
/* These are card_load()'s two halves. The second returns the complaint. */
Card *card_start_waiting(const char *device);
char *card_load_into(Card *card, const Card *saved, const GString *stream);
/* Stops @card, and returns a new card that has loaded its state. */
Card *card_migrate(Card *card, const char *device);
/* Returns the property's value, which the caller frees. */
QObject *card_property(Card *card, const char *name);
void card_set_text(Card *card, const char *name, const char *text);
/* Returns what QEMU has logged of guest errors and trace events. */
char *card_log(Card *card);
unsigned card_times_logged(Card *card, const char *text);

uint32_t card_read(Card *card, uint32_t reg);
void card_write(Card *card, uint32_t reg, uint32_t value);
bool card_interrupts(Card *card);
/* Returns IRQ_STATUS, and clears it. */
uint32_t card_take_interrupts(Card *card);
void card_enable_msi(Card *card, uint32_t address, uint16_t data);
void card_map_page(Card *card, unsigned page, uint64_t address);
uint32_t head_read(Card *card, uint32_t reg);
void head_write(Card *card, uint32_t reg, uint32_t value);
void list_add(Card *card, const uint32_t *words, size_t count);
#define LIST_ADD(card, ...) \
    list_add(card, (const uint32_t[]) { __VA_ARGS__ }, \
             sizeof((const uint32_t[]) { __VA_ARGS__ }) / sizeof(uint32_t))
#define COMMAND(op, offset) (TFBVC_OP_##op << 28 | (offset))
/* Gives GO to the commands that have been added, and begins a new list. */
void list_go(Card *card, uint32_t go);

Picture *head_screenshot(Card *card, unsigned head);
Picture *card_screenshot(Card *card);
uint32_t picture_pixel(const Picture *picture, unsigned x, unsigned y);
void picture_free(Picture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Picture, picture_free)
uint32_t card_pixel(Card *card, unsigned x, unsigned y);

/* Starts the C80 board in the report's mode, on frame timer @unit. */
void c80_load_report(Card *card, unsigned head, unsigned unit);

/*
 * Each of these starts a board and runs it to mid-picture. It also adds a list,
 * with no GO, that changes the first pixel. The files in states/ were saved
 * from these, so they must stay as they are.
 */
Card *c80_start_flip(void);
Card *cdi_start_flip(void);
Card *tfb_start_flip(void);
Card *vsc_start_flip(void);

/*
 * scene.c does the same for two heads with layers. Head 1's list has had its
 * GO.
 */
#define SCENE_DEVICE "tfbvc-c80,heads=2"
void scene_set_up(Card *card);
Card *scene_start_flip(void);
void scene_assert_shown(Card *card, bool flipped);

/* This adds a fitter, a trained link and a DDC transfer to that scene. */
#define OUTPUTS_DEVICE SCENE_DEVICE ",head0-connector=edp,head1-connector=hdmi"
Card *outputs_start_flip(void);
void outputs_assert_shown(Card *card, bool flipped);
/* This adds HDR metadata to those outputs, and runs one more frame. */
Card *hdr_start_flip(void);
void hdr_assert_shown(Card *card, bool flipped);

/* This is one head that uses every register of the deep path. */
Card *colour_start_flip(void);
void colour_assert_shown(Card *card, bool flipped);

/* This card displays with one timer while it captures with the other. */
#define INPUT_DEVICE "tfbvc-c80,input=bars,input-mode=48x32@50"
Card *input_start_flip(void);
void input_assert_shown(Card *card, bool flipped);

void add_backlog_tests(void);
void add_beam_tests(void);
void add_bus_master_tests(void);
void add_c80_tests(void);
void add_carrier_tests(void);
void add_cdi_tests(void);
void add_colour_tests(void);
void add_displayport_tests(void);
void add_fault_tests(void);
void add_hdmi_tests(void);
void add_hostile_tests(void);
void add_input_tests(void);
void add_monitor_tests(void);
void add_output_tests(void);
void add_recording_tests(void);
void add_state_tests(void);
void add_stream_tests(void);
void add_tap_tests(void);
void add_tfb_tests(void);
void add_viewer_tests(void);
void add_vsc_tests(void);

#endif
