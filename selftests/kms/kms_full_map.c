// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Fills the carrier's address map. This is a program of its own, because the
 * debug kernel's DMA checks would take these buffers for a leak in udmabuf.
 */

#include <fcntl.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "lib/fixture.h"

/*
 * Each udmabuf repeats one chunk of memory many times, so the buffers can be
 * far larger than the guest's memory. Together they outgrow the 2 GiB address
 * map.
 */
TEST_F(head, buffers_beyond_the_address_map_evict_idle_ones)
{
	enum { CHUNK = 1 << 20, CHUNKS = 60, BUFFERS = 40 };
	struct udmabuf_create_list *list = calloc(1, sizeof(*list) + CHUNKS * sizeof(*list->list));
	int memory = memfd_create("chunk", MFD_ALLOW_SEALING);
	int udmabuf = open("/dev/udmabuf", O_RDWR);

	ASSERT_EQ(0, ftruncate(memory, CHUNK));
	ASSERT_EQ(0, fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK));
	for (list->count = 0; list->count < CHUNKS; list->count++)
		list->list[list->count] = (struct udmabuf_create_item){ memory, .size = CHUNK };

	for (int i = 0; i < BUFFERS; i++) {
		int dma_buf = ioctl(udmabuf, UDMABUF_CREATE_LIST, list);
		struct fb fb = self->fb;

		ASSERT_EQ(0, drmPrimeFDToHandle(fb.fd, dma_buf, &fb.handle));
		fb_add(&fb);
		ASSERT_EQ(0, output_flip(&self->output, &fb));
		output_wait_flip(&self->output);
	}
	EXPECT_EQ(0, screen_colour(&self->output));

	output_show(&self->output, &self->fb);
	EXPECT_TRUE(shows(&self->output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
