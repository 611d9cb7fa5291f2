// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The features of the carrier's tap (CRCs and writeback), and in- and
 * out-fences.
 */

#include <fcntl.h>
#include <linux/dma-buf.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <zlib.h>

#include "lib/fixture.h"
#include "lib/image.h"

static uint32_t crc_expected(const struct output *output, const struct fb *fb)
{
	struct picture picture = picture_expected(output, VIEW(fb));
	uint32_t crc = crc32(0, (void *)picture.pixels, 4 * picture.width * picture.height);

	free(picture.pixels);
	return crc;
}

TEST_F(head, each_frame_has_its_checksum_under_drms_number)
{
	struct fb fbs[] = { self->fb, screen_fb(&self->output, DRM_FORMAT_XRGB8888, 80) };
	uint32_t values[] = { crc_expected(&self->output, &fbs[0]),
			      crc_expected(&self->output, &fbs[1]) };
	int crcs = crcs_open(&self->output);
	struct crc crc = crc_next(crcs);

	for (int i = 1; i <= 40; i++) {
		uint32_t earliest = output_wait_frames(&self->output, 0) + 1, flipped;

		ASSERT_EQ(0, output_flip(&self->output, &fbs[i % 2]));
		flipped = output_wait_flip(&self->output).frame;

		/*
		 * The vblank at which the flip takes effect ends the old
		 * picture's last frame. That vblank lies between @earliest and
		 * @flipped: the event's number is later only if the handler ran
		 * late. So frames up to @earliest are old, and frames after
		 * @flipped are new.
		 */
		while (crc.frame <= flipped) {
			struct crc next = crc_next(crcs);

			ASSERT_EQ(crc.frame + 1, next.frame);
			if (next.frame <= earliest)
				ASSERT_EQ(values[!(i % 2)], next.value);
			if (next.frame > flipped)
				ASSERT_EQ(values[i % 2], next.value);
			crc = next;
		}
	}
}

TEST_F(head, checksums_go_on_in_each_small_listed_mode)
{
	drmModeConnector *connector = drmModeGetConnector(self->output.fd, self->output.connector);
	struct output *output = &self->output;
	int crcs = crcs_open(output);

	for (int i = 0; i < connector->count_modes; i++) {
		uint32_t expected, frame;
		struct crc crc;
		struct fb fb;

		output->mode = connector->modes[i];
		if (output->mode.hdisplay > 720 || !output->board->xrgb_as(&output->mode))
			continue;

		fb = screen_fb(output, DRM_FORMAT_XRGB8888, i);
		expected = crc_expected(output, &fb);
		output_show(output, &fb);

		/*
		 * An interlaced picture can take three more fields to complete.
		 */
		frame = output_wait_frames(output, 0) + 3;
		do
			crc = crc_next(crcs);
		while (crc.frame < frame);
		EXPECT_EQ(expected, crc.value);
		EXPECT_EQ(crc.frame + 1, crc_next(crcs).frame);
	}
}

/*
 * No host can draw 3840x2160 at 240 Hz, but the guest must still make progress.
 */
TEST_F(head, checksums_in_a_demanding_mode_do_not_starve_the_guest)
{
	struct output *output = &self->output;
	uint32_t expected, frame;
	struct fb fbs[2];
	struct crc crc;
	int crcs;

	output->mode = output->board->client_modes[0];
	for (int i = 0; i < 2; i++)
		fbs[i] = solid_fb(output, i ? BLUE : RED);
	expected = crc_expected(output, &fbs[1]);
	output_show(output, &fbs[0]);

	crcs = crcs_open(output);
	crc_next(crcs);
	ASSERT_EQ(0, output_flip(output, &fbs[1]));
	frame = output_wait_flip(output).frame;
	do
		crc = crc_next(crcs);
	while (crc.frame <= frame);
	EXPECT_EQ(expected, crc.value);
}

TEST_F(head, each_of_several_commits_in_a_row_is_written_back)
{
	const struct output *output = &self->output;
	struct fb shown[4], written[4];
	int fences[4];

	for (int i = 0; i < 4; i++) {
		shown[i] = screen_fb(output, DRM_FORMAT_XRGB8888, 81 + i);
		written[i] = fb_create_laid_out(output->fd, shown[i].width, shown[i].height,
						DRM_FORMAT_XRGB8888, shown[i].pitch + 4 * i, 8 * i);
	}
	for (int i = 0; i < 4; i++)
		ASSERT_EQ(0, write_back(output, &shown[i], &written[i], &fences[i]));
	for (int i = 0; i < 4; i++) {
		EXPECT_EQ(1, fence_wait(fences[i]));
		EXPECT_TRUE(holds(output, &written[i], &shown[i]));
	}
	EXPECT_TRUE(shows(output, VIEW(&shown[3])));
}

TEST_F(head, every_format_that_writeback_lists_works)
{
	const struct output *output = &self->output;
	drmModePropertyBlobRes *formats;
	drmModeRes *resources;

	ASSERT_EQ(0, drmSetClientCap(output->fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1));
	resources = drmModeGetResources(output->fd);
	formats = drmModeGetPropertyBlob(output->fd,
					 property_get(output->fd,
						      resources->connectors[resources->count_crtcs],
						      "WRITEBACK_PIXEL_FORMATS"));
	ASSERT_GT(formats->length, 0);
	for (int i = 0; i < formats->length / sizeof(uint32_t); i++) {
		uint32_t fourcc = ((uint32_t *)formats->data)[i];
		struct fb written = image_create(output->fd, self->fb.width, self->fb.height,
						 fourcc, 0).fb;
		int fence;

		ASSERT_EQ(0, write_back(output, &self->fb, &written, &fence));
		EXPECT_EQ(1, fence_wait(fence));
		/* Only the deep path has the other formats, and kms_deep checks their pixels. */
		if (fourcc == DRM_FORMAT_XRGB8888 || fourcc == DRM_FORMAT_ARGB8888)
			EXPECT_TRUE(holds(output, &written, &self->fb));
	}
}

TEST_F(head, turning_the_head_off_lets_its_last_capture_finish)
{
	struct fb written = solid_fb(&self->output, RED);
	int fence;

	ASSERT_EQ(0, write_back(&self->output, &self->fb, &written, &fence));
	ASSERT_EQ(0, drmModeSetCrtc(written.fd, self->output.crtc, 0, 0, 0, NULL, 0, NULL));
	EXPECT_EQ(1, fence_wait(fence));
	EXPECT_TRUE(holds(&self->output, &written, &self->fb));
}

TEST_F(head, unbinding_ends_a_pending_capture)
{
	struct fb written = solid_fb(&self->output, RED);
	char *address = bound_address();
	int fence;

	ASSERT_EQ(0, write_back(&self->output, &self->fb, &written, &fence));
	write_file(DRIVER "/unbind", address);
	EXPECT_NE(0, fence_wait(fence));
	write_file(DRIVER "/bind", address);
	settle();
}

TEST_F(head, a_writeback_buffer_of_another_size_is_refused)
{
	struct fb small = fb_create(self->output.fd, 64, 64, DRM_FORMAT_XRGB8888);
	int fence;

	EXPECT_EQ(-EINVAL, write_back(&self->output, &self->fb, &small, &fence));
}

TEST_F(head, the_out_fence_says_that_the_flip_is_on_show)
{
	struct fb green = solid_fb(&self->output, GREEN);
	drmModeAtomicReq *request = output_request(&self->output, &green, 0, 0);
	int fence = -1;

	property_add(green.fd, request, self->output.crtc, "OUT_FENCE_PTR", (uintptr_t)&fence);
	ASSERT_EQ(0, commit(green.fd, request, DRM_MODE_ATOMIC_NONBLOCK));
	EXPECT_EQ(1, fence_wait(fence));
	EXPECT_EQ(GREEN, screen_colour(&self->output));
}

TEST_F(head, a_flip_waits_for_its_in_fence)
{
	struct fb green = solid_fb(&self->output, GREEN), spare = solid_fb(&self->output, RED);
	drmModeAtomicReq *request = output_request(&self->output, &green, 0, 0);
	struct dma_buf_export_sync_file export = { .flags = DMA_BUF_SYNC_READ };
	struct vgem_fence_attach writing = { .flags = VGEM_FENCE_WRITE };
	int vgem = vgem_open(), dma_buf;

	/*
	 * The fence is on another buffer, so that only IN_FENCE_FD, and no
	 * implicit fence, can hold the flip back.
	 */
	ASSERT_EQ(0, drmPrimeHandleToFD(spare.fd, spare.handle, 0, &dma_buf));
	ASSERT_EQ(0, drmPrimeFDToHandle(vgem, dma_buf, &writing.handle));
	ASSERT_EQ(0, ioctl(vgem, VGEM_FENCE_ATTACH, &writing));
	ASSERT_EQ(0, ioctl(dma_buf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &export));

	property_add(green.fd, request, self->output.primary, "IN_FENCE_FD", export.fd);
	ASSERT_EQ(0, commit(green.fd, request,
			    DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT));
	output_wait_frames(&self->output, 4);
	EXPECT_EQ(0, poll(&(struct pollfd){ green.fd, POLLIN }, 1, 0));

	ASSERT_EQ(0, ioctl(vgem, VGEM_FENCE_SIGNAL, &writing.fence));
	output_wait_flip(&self->output);
	EXPECT_EQ(GREEN, screen_colour(&self->output));
}

TEST_HARNESS_MAIN
