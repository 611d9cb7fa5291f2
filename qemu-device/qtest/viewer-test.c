/*
 * What a VNC viewer gets of a still picture, which the beam no longer draws
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/sockets.h"
#include "qemu/units.h"

#include "card.h"

#define WIDTH       1024
#define HEIGHT      768
#define LAST_PIXEL  (2 * WIDTH * HEIGHT - 2)

enum { F1STADR0 = 0x304, F0STADR0 = 0x308 };
enum { ENCODING_RAW = 0 };

typedef struct Viewer {
    Card *card;
    int socket;
    uint32_t last_pixel;
} Viewer;

static void send_bytes(Viewer *viewer, const char *bytes, size_t count)
{
    g_assert_cmpint(send(viewer->socket, bytes, count, 0), ==, count);
}

#define SEND(viewer, text) send_bytes(viewer, text, sizeof(text) - 1)

/* Receives @count bytes, and returns the last four as a big-endian number. */
static uint32_t receive(Viewer *viewer, size_t count)
{
    g_autofree uint8_t *bytes = g_malloc0(4 + count);

    g_assert_cmpint(recv(viewer->socket, bytes + 4, count, MSG_WAITALL), ==,
                    count);
    return ldl_be_p(bytes + count);
}

/*
 * Does the handshake of RFC 6143, 7.1 and 7.3. It then asks for big-endian
 * pixels, and for the encodings Raw and DesktopSize.
 */
static void greet(Viewer *viewer)
{
    receive(viewer, 12);
    SEND(viewer, "RFB 003.008\n");
    receive(viewer, receive(viewer, 1));
    SEND(viewer, "\1");
    receive(viewer, 4);
    SEND(viewer, "\1");
    receive(viewer, receive(viewer, 24));
    SEND(viewer, "\0\0\0\0\x20\x18\1\1\0\xff\0\xff\0\xff\x10\x08\0\0\0\0");
    SEND(viewer, "\2\0\0\2\0\0\0\0\xff\xff\xff\x21");
}

static void take_update(Viewer *viewer)
{
    for (uint16_t rects = receive(viewer, 4); rects; rects--) {
        uint32_t corner = receive(viewer, 4), size = receive(viewer, 4);

        if (receive(viewer, 4) == ENCODING_RAW) {
            uint32_t last = receive(viewer, 4 * (size >> 16) * (uint16_t)size);

            if (corner + size == (WIDTH << 16 | HEIGHT)) {
                viewer->last_pixel = last & 0xffffff;
            }
        }
    }
}

/*
 * Lets a frame go by, and asks for an update. It also sends an empty clipboard,
 * since QEMU refreshes an idle viewer less and less often.
 */
static void watch(Viewer *viewer)
{
    GPollFD updates = { viewer->socket, G_IO_IN };

    qtest_clock_step(viewer->card->qts, REPORT_FRAME_NS);
    SEND(viewer, "\6\0\0\0\0\0\0\0" "\3\1\0\0\0\0\xff\xff\xff\xff");
    if (g_poll(&updates, 1, 10)) {
        take_update(viewer);
    }
}

#define WATCH_UNTIL(viewer, condition)                  \
    for (int frames = 0; !(condition); frames++) {      \
        g_assert_cmpint(frames, <, 3000);               \
        watch(viewer);                                  \
    }

static void await_footprint(Viewer *viewer)
{
    const char *event = "tfbvc_footprint_holds";
    unsigned before = card_times_logged(viewer->card, event);

    WATCH_UNTIL(viewer, card_times_logged(viewer->card, event) > before + 1);
}

static void test_still_picture_follows_changes(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80",
                                      "-vnc none -trace tfbvc_footprint_holds");
    Viewer viewer = { card };
    int pair[2];

    g_assert_cmpint(qemu_socketpair(AF_UNIX, SOCK_STREAM, 0, pair), ==, 0);
    qtest_qmp_add_client(card->qts, "vnc", pair[1]);
    close(pair[1]);
    viewer.socket = pair[0];
    greet(&viewer);

    /* The report's pixels are big-endian. */
    c80_load_report(card, 0, 0);
    qpci_memwrite(card->pci, card->vram, LAST_PIXEL, "\xf8\x00", 2);
    WATCH_UNTIL(&viewer, viewer.last_pixel == 0xf80000);

    /* The guest draws into the visible buffer, and writes no register. */
    await_footprint(&viewer);
    qpci_memwrite(card->pci, card->vram, LAST_PIXEL, "\x00\x1f", 2);
    WATCH_UNTIL(&viewer, viewer.last_pixel == 0x0000f8);

    /*
     * A flip must show too, although it leaves the old picture's memory as it
     * is.
     */
    qpci_memwrite(card->pci, card->vram, 2 * MiB + LAST_PIXEL, "\x07\xe0", 2);
    await_footprint(&viewer);
    LIST_ADD(card, COMMAND(ADD32, F0STADR0), 2 * MiB,
             COMMAND(ADD32, F1STADR0), 2 * MiB);
    list_go(card, TFBVC_GO_AT_BLANK);
    WATCH_UNTIL(&viewer, viewer.last_pixel == 0x00fc00);

    await_footprint(&viewer);
    head_write(card, TFBVC_CLOCK_HZ, 0);
    WATCH_UNTIL(&viewer, viewer.last_pixel == 0);
    head_write(card, TFBVC_CLOCK_HZ, 64000000);
    WATCH_UNTIL(&viewer, viewer.last_pixel == 0x00fc00);
    close(viewer.socket);
}

void add_viewer_tests(void)
{
    qtest_add_func("/tfbvc/viewer/still-picture-follows-changes",
                   test_still_picture_follows_changes);
}
