// SPDX-License-Identifier: GPL-2.0-or-later
/* PRIME: buffers imported from other drivers, and exported to them. */

#include <fcntl.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "lib/fixture.h"

/*
 * Imports a dma-buf that is laid out as @like, and tells whether two pictures
 * drawn in it in turn are both shown.
 */
static bool import_is_shown(const struct output *output, const struct fb *like, int dma_buf)
{
	struct fb fb = *like;
	uint64_t offset;

	MUST(!drmPrimeFDToHandle(fb.fd, dma_buf, &fb.handle));
	/*
	 * Map the buffer through the card, as llvmpipe does with its imports.
	 */
	MUST(!drmModeMapDumbBuffer(fb.fd, fb.handle, &offset));
	fb.map = mmap(NULL, fb.size, PROT_READ | PROT_WRITE, MAP_SHARED, fb.fd, offset);
	MUST(fb.map != MAP_FAILED);
	fb_add(&fb);

	for (uint32_t seed = 10; seed < 12; seed++) {
		fb_fill_noise(&fb, seed);
		output_show(output, &fb);
		if (!shows(output, VIEW(&fb)))
			return false;
	}
	return true;
}

TEST_F(head, a_udmabuf_is_shown)
{
	int memory = memfd_create("picture", MFD_ALLOW_SEALING);
	struct udmabuf_create create = { .memfd = memory, .size = self->fb.size };
	int dma_buf;

	ASSERT_EQ(0, ftruncate(memory, create.size));
	ASSERT_EQ(0, fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK));
	dma_buf = ioctl(open("/dev/udmabuf", O_RDWR), UDMABUF_CREATE, &create);
	ASSERT_GE(dma_buf, 0);
	EXPECT_TRUE(import_is_shown(&self->output, &self->fb, dma_buf));
}

TEST_F(head, a_vgem_buffer_is_shown)
{
	int vgem = vgem_open(), dma_buf;
	uint32_t handle, pitch;
	uint64_t size;

	ASSERT_EQ(0, drmModeCreateDumbBuffer(vgem, self->fb.width, self->fb.height, 32, 0,
					     &handle, &pitch, &size));
	ASSERT_EQ(0, drmPrimeHandleToFD(vgem, handle, DRM_RDWR, &dma_buf));
	EXPECT_TRUE(import_is_shown(&self->output, &self->fb, dma_buf));
}

TEST_F(head, an_exported_buffer_is_the_one_on_show)
{
	struct fb alias = self->fb;
	uint32_t vgem_handle;
	int dma_buf;

	ASSERT_EQ(0, drmPrimeHandleToFD(alias.fd, alias.handle, DRM_RDWR, &dma_buf));
	EXPECT_EQ(0, drmPrimeFDToHandle(vgem_open(), dma_buf, &vgem_handle));

	alias.map = mmap(NULL, alias.size, PROT_READ | PROT_WRITE, MAP_SHARED, dma_buf, 0);
	ASSERT_NE(MAP_FAILED, alias.map);
	fb_fill(&alias, GREEN);
	output_show(&self->output, &self->fb);
	EXPECT_EQ(GREEN, screen_colour(&self->output));
}

/*
 * If the commit waited for the implicit fence, it would go on after ten
 * seconds, when vgem signals a forgotten fence. VGEM_FENCE_SIGNAL would then
 * fail.
 */
TEST_F(head, an_explicit_fence_overrules_an_implicit_one)
{
	struct output *output = &self->output;
	int vgem = vgem_open(), signalled;
	struct vgem_fence_attach implicit = { .flags = VGEM_FENCE_WRITE };
	drmModeAtomicReq *request;
	struct fb fb;

	/* In this mode a board that copies converts the buffer with the CPU. */
	output->mode = output->board->preferred_mode;
	fb = screen_fb(output, DRM_FORMAT_XRGB8888, 3);
	request = output_request(output, &fb, 0, 0);
	property_add(fb.fd, request, output->crtc, "OUT_FENCE_PTR", (uintptr_t)&signalled);
	ASSERT_EQ(0, commit(fb.fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));

	fb = fb_create_in_vgem(&fb, vgem, &implicit.handle);
	fb_fill_noise(&fb, 4);
	ASSERT_EQ(0, ioctl(vgem, VGEM_FENCE_ATTACH, &implicit));
	request = output_request(output, &fb, 0, 0);
	property_add(fb.fd, request, output->primary, "IN_FENCE_FD", signalled);
	ASSERT_EQ(0, commit(fb.fd, request, 0));

	EXPECT_EQ(0, ioctl(vgem, VGEM_FENCE_SIGNAL, &(struct vgem_fence_signal){ implicit.fence }));
	EXPECT_TRUE(shows(output, VIEW(&fb)));
}

TEST_F(head, dirtyfb_shows_what_was_still_being_drawn)
{
	struct vgem_fence_attach drawing = { .flags = VGEM_FENCE_WRITE };
	int vgem = vgem_open();
	struct fb fb = fb_create_in_vgem(&self->fb, vgem, &drawing.handle);

	output_show(&self->output, &fb);
	ASSERT_EQ(0, ioctl(vgem, VGEM_FENCE_ATTACH, &drawing));
	if (!fork()) {
		output_wait_frames(&self->output, 10);
		fb_fill_noise(&fb, 5);
		_exit(ioctl(vgem, VGEM_FENCE_SIGNAL, &(struct vgem_fence_signal){ drawing.fence }));
	}

	ASSERT_EQ(0, drmModeDirtyFB(fb.fd, fb.id, NULL, 0));
	wait(NULL);
	output_wait_frames(&self->output, 1);
	EXPECT_TRUE(shows(&self->output, VIEW(&fb)));
}

/* The debug kernel reports any DMA mapping that outlives the driver. */
TEST_F(head, an_imported_buffer_can_outlive_the_driver)
{
	char *address = bound_address();
	int vgem = vgem_open(), dma_buf;
	uint32_t handle, pitch;
	uint64_t size;

	ASSERT_EQ(0, drmModeCreateDumbBuffer(vgem, 64, 64, 32, 0, &handle, &pitch, &size));
	ASSERT_EQ(0, drmPrimeHandleToFD(vgem, handle, 0, &dma_buf));
	ASSERT_EQ(0, drmPrimeFDToHandle(self->output.fd, dma_buf, &handle));
	write_file(DRIVER "/unbind", address);
	EXPECT_NE(0, drmPrimeFDToHandle(self->output.fd, dma_buf, &handle));
	write_file(DRIVER "/bind", address);
	settle();
}

TEST_HARNESS_MAIN
