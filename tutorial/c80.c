// SPDX-License-Identifier: GPL-2.0-or-later
/* A minimal KMS driver for tfbvc-c80, which Documentation/tutorial.rst builds step by step. */

#include <linux/bitfield.h>
#include <linux/interrupt.h>
#include <linux/io-64-nonatomic-lo-hi.h>
#include <linux/module.h>
#include <linux/pci.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_crtc_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_module.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>
#include <drm/drm_vblank_helper.h>

/* Step 1: The card */

/* These registers are in the carrier, and those from 0x10000 on belong to its head 0. */
#define CAPS			0x08
#define   CAPS_MAP_SCANOUT	BIT(0)
#define RESET			0x70
#define   RESET_CARD		BIT(0)

#define MAX_SIDE		4096	/* of a picture, in pixels */

struct c80 {
	struct drm_device drm;
	void __iomem *carrier;	/* BAR 0: see Documentation/carrier.rst */
	void __iomem *board;	/* BAR 2: see Documentation/c80.rst */
	struct drm_connector connector;		/* step 2 */
	struct drm_encoder encoder;		/* step 3 */
	struct drm_crtc crtc;			/* step 3 */
	struct drm_plane plane;			/* step 3 */

	/* Step 6: This slot has the newest buffer. It needs no lock, as commits run in turn. */
	unsigned int slot;

	/* Step 6: This event waits for the list to run. drm.event_lock guards the pointer. */
	struct drm_pending_vblank_event *flip_event;
};

#define to_c80(dev) container_of(dev, struct c80, drm)

/* Step 2: The connector */

#define MONITOR			0x10040
#define   MONITOR_CONNECTED	BIT(0)
#define EDID			0x18000

static enum drm_connector_status c80_connector_detect(struct drm_connector *connector, bool force)
{
	u32 monitor = readl(to_c80(connector->dev)->carrier + MONITOR);

	return monitor & MONITOR_CONNECTED ? connector_status_connected :
					     connector_status_disconnected;
}

static int c80_read_edid_block(void *context, u8 *buf, unsigned int block, size_t len)
{
	struct c80 *c80 = context;

	/* The carrier takes only 32-bit accesses, which memcpy_fromio() does not promise. */
	__ioread32_copy(buf, c80->carrier + EDID + block * EDID_LENGTH, len / 4);
	return 0;
}

static int c80_connector_get_modes(struct drm_connector *connector)
{
	const struct drm_edid *edid;

	edid = drm_edid_read_custom(connector, c80_read_edid_block, to_c80(connector->dev));
	drm_edid_connector_update(connector, edid);
	drm_edid_free(edid);
	return drm_edid_connector_add_modes(connector);
}

static const struct drm_connector_helper_funcs c80_connector_helper_funcs = {
	.get_modes = c80_connector_get_modes,
};

static const struct drm_connector_funcs c80_connector_funcs = {
	.detect = c80_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_create_state = drm_atomic_helper_connector_create_state,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Step 3: The mode */

#define DOT_MAX_KHZ		0x20
#define CLOCK_HZ		0x10000

/* The board's frame timer 0 has 16-bit registers. */
#define FTCTL			0x200
#define   FTCTL_DRIVE_SYNCS	0x000a
#define   FTCTL_PROGRESSIVE	BIT(14)
#define   FTCTL_ENABLE		BIT(15)
#define VFTINT			0x20a
#define HESYNC			0x20c
#define VESYNC			0x20e
#define HEBLNK			0x210
#define VEBLNK			0x212
#define HSBLNK			0x21c
#define VSBLNK			0x21e
#define HTOTAL			0x220
#define VTOTAL			0x222
#define HBLINE			0x228
#define HCOUNT			0x23c
#define VCOUNT			0x23e

/* The board's palette 0 has 8-bit registers, which are reached through an index. */
#define TVP_INDEX		0x1006
#define TVP_DATA		0x1007
#define TVP_MUX1		0x18
#define   TVP_MUX1_DIRECT_888	0x06
#define TVP_MUX2		0x19
#define   TVP_MUX2_32_BIT_BUS	0x1b
#define TVP_OUTPUT_CLOCK	0x1b
#define   TVP_SCLK_ENABLE	BIT(6)
#define TVP_AUX			0x29
#define   TVP_AUX_SELF_CLOCKED	BIT(3)
#define TVP_KEY_CONTROL		0x38

static void c80_set_timing(struct c80 *c80, const struct drm_display_mode *mode)
{
	/* The timer counts from the start of sync, and DRM from the first visible pixel. */
	u16 left = mode->htotal - mode->hsync_start;
	u16 top = mode->vtotal - mode->vsync_start;

	/* Each register holds the last count of an interval. VESYNC alone is in half lines. */
	writew(mode->hsync_end - mode->hsync_start - 1, c80->board + HESYNC);
	writew(left - 1, c80->board + HEBLNK);
	writew(left + mode->hdisplay - 1, c80->board + HSBLNK);
	writew(mode->htotal - 1, c80->board + HTOTAL);
	writew(2 * (mode->vsync_end - mode->vsync_start) - 1, c80->board + VESYNC);
	writew(top - 1, c80->board + VEBLNK);
	writew(top + mode->vdisplay - 1, c80->board + VSBLNK);
	writew(mode->vtotal - 1, c80->board + VTOTAL);

	/* The board fetches a new line as each line ends, and interrupts after the last. */
	writew(left + mode->hdisplay - 1, c80->board + HBLINE);
	writew(top + mode->vdisplay - 1, c80->board + VFTINT);

	/* A counter that the old mode left above its new total would run on to 65535. */
	writew(0, c80->board + HCOUNT);
	writew(0, c80->board + VCOUNT);
	writew(FTCTL_ENABLE | FTCTL_PROGRESSIVE | FTCTL_DRIVE_SYNCS, c80->board + FTCTL);
}

static void c80_palette_write(struct c80 *c80, u8 index, u8 value)
{
	writeb(index, c80->board + TVP_INDEX);
	writeb(value, c80->board + TVP_DATA);
}

static void c80_set_palette(struct c80 *c80)
{
	/* The bus carries one XRGB8888 pixel at a time, so neither output clock is divided. */
	c80_palette_write(c80, TVP_MUX1, TVP_MUX1_DIRECT_888);
	c80_palette_write(c80, TVP_MUX2, TVP_MUX2_32_BIT_BUS);
	c80_palette_write(c80, TVP_OUTPUT_CLOCK, TVP_SCLK_ENABLE);

	/* At its reset value, either register would make the X byte an index of a colour. */
	c80_palette_write(c80, TVP_AUX, TVP_AUX_SELF_CLOCKED);
	c80_palette_write(c80, TVP_KEY_CONTROL, 0);
}

/* Step 4: Scanout */

#define LIST_LENGTH		0x10020
#define LIST_GO			0x10024
#define   GO_NOW		1
#define LIST			0x100000
#define   LIST_WRITE32		(3 << 28)
#define MAP			0x400000
#define   MAP_VALID		BIT(0)

/* The board's SRT controller 0 fetches the pixels. It has 32-bit registers. */
#define FMEMCTL			0x300
#define   FMEMCTL_TIMER0	BIT(0)
#define F1STADR			0x304
#define F0STADR			0x308
#define LINEINC			0x30c
#define SAMMASK			0x310
#define   SAMMASK_32_BIT_BUS	0x3fc

/* The map covers 2 GiB of the board's addresses. Each half is a slot for one buffer. */
#define SLOT_BYTES		SZ_1G

static int c80_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *new)
{
	struct sg_table *pages;

	if (!new->fb)
		return 0;
	if (new->fb->obj[0]->size > SLOT_BYTES)
		return -EINVAL;

	/* The pages stay pinned and mapped for DMA until the buffer is freed. */
	pages = drm_gem_shmem_get_pages_sgt(to_drm_gem_shmem_obj(new->fb->obj[0]));
	return PTR_ERR_OR_ZERO(pages) ?: drm_gem_plane_helper_prepare_fb(plane, new);
}

static void c80_map_buffer(struct c80 *c80, struct drm_gem_object *buffer, u32 address)
{
	void __iomem *entry = c80->carrier + MAP + address / SZ_4K * sizeof(u64);
	struct scatterlist *sg;
	unsigned int i;

	for_each_sgtable_dma_sg(to_drm_gem_shmem_obj(buffer)->sgt, sg, i)
		for (u32 done = 0; done < sg_dma_len(sg); done += SZ_4K, entry += sizeof(u64))
			writeq((sg_dma_address(sg) + done) | MAP_VALID, entry);
}

static void c80_write_list(struct c80 *c80, u32 address, u32 pitch)
{
	const u32 list[] = {
		LIST_WRITE32 | F0STADR, address,
		LIST_WRITE32 | F1STADR, address,
		LIST_WRITE32 | LINEINC, pitch,
		LIST_WRITE32 | SAMMASK, SAMMASK_32_BIT_BUS,
		LIST_WRITE32 | FMEMCTL, FMEMCTL_TIMER0,
	};

	for (int i = 0; i < ARRAY_SIZE(list); i++)
		writel(list[i], c80->carrier + LIST + i * sizeof(u32));
	writel(ARRAY_SIZE(list), c80->carrier + LIST_LENGTH);
}

static void c80_set_scanout(struct c80 *c80, const struct drm_plane_state *new)
{
	struct drm_framebuffer *fb = new->fb;
	u32 address = 0;

	/* The plane is off only while the CRTC is, and then the board reads nothing. */
	if (!new->visible)
		return;

	/* Step 6: The beam is still reading the old buffer, so take the other slot. */
	c80->slot = !c80->slot;
	address = c80->slot * SLOT_BYTES;

	c80_map_buffer(c80, fb->obj[0], address);

	/* The plane may show only part of the buffer. Its corner is in 16.16 fixed point. */
	address += (new->src.y1 >> 16) * fb->pitches[0] + (new->src.x1 >> 16) * fb->format->cpp[0];
	c80_write_list(c80, address + fb->offsets[0], fb->pitches[0]);
}

/* Step 6: Flips */

#define   GO_AT_BLANK		3
#define LIST_STATUS		0x10028
#define   LIST_PENDING		BIT(0)

/* Returns false if the CRTC is off, so that no vblank will come. */
static bool c80_queue_flip(struct c80 *c80, struct drm_crtc_state *new)
{
	/* This reference keeps the interrupt enabled until the flip is done. */
	if (drm_crtc_vblank_get(&c80->crtc))
		return false;

	/* The interrupt handler must not see the event before the list is pending. */
	guard(spinlock_irq)(&c80->drm.event_lock);
	writel(GO_AT_BLANK, c80->carrier + LIST_GO);
	c80->flip_event = new->event;
	new->event = NULL;
	return true;
}

static void c80_finish_flip(struct c80 *c80)
{
	guard(spinlock_irqsave)(&c80->drm.event_lock);

	/* A GO that came between this vblank and its handler still waits for the next vblank. */
	if (!c80->flip_event || readl(c80->carrier + LIST_STATUS) & LIST_PENDING)
		return;

	drm_crtc_send_vblank_event(&c80->crtc, c80->flip_event);
	c80->flip_event = NULL;
	drm_crtc_vblank_put(&c80->crtc);
}

/* Step 5: Vblank */

#define IRQ_STATUS		0x80
#define IRQ_ENABLE		0x84
#define   IRQ_VIDEO		BIT(0)
#define FRAME			0x10010
#define BEAM			0x10014
#define   BEAM_DOT		GENMASK(15, 0)
#define   BEAM_LINE		GENMASK(31, 16)

static irqreturn_t c80_irq(int irq, void *data)
{
	struct c80 *c80 = data;

	/* The line may be shared, and a status bit is set even while it is not enabled. */
	if (!(readl(c80->carrier + IRQ_STATUS) & readl(c80->carrier + IRQ_ENABLE)))
		return IRQ_NONE;

	writel(IRQ_VIDEO, c80->carrier + IRQ_STATUS);
	drm_crtc_handle_vblank(&c80->crtc);
	c80_finish_flip(c80);	/* step 6 */
	return IRQ_HANDLED;
}

static int c80_crtc_enable_vblank(struct drm_crtc *crtc)
{
	/* An earlier frame may interrupt at once, but DRM sees that FRAME has not moved. */
	writel(IRQ_VIDEO, to_c80(crtc->dev)->carrier + IRQ_ENABLE);
	return 0;
}

static void c80_crtc_disable_vblank(struct drm_crtc *crtc)
{
	writel(0, to_c80(crtc->dev)->carrier + IRQ_ENABLE);
}

static u32 c80_crtc_get_vblank_counter(struct drm_crtc *crtc)
{
	return readl(to_c80(crtc->dev)->carrier + FRAME);
}

static bool c80_crtc_get_scanout_position(struct drm_crtc *crtc, bool in_vblank_irq,
					  int *vpos, int *hpos, ktime_t *stime, ktime_t *etime,
					  const struct drm_display_mode *mode)
{
	u32 beam;

	if (stime)
		*stime = ktime_get();
	beam = readl(to_c80(crtc->dev)->carrier + BEAM);
	if (etime)
		*etime = ktime_get();

	/* DRM counts from the first visible pixel, and is negative in the blanking before it. */
	*hpos = FIELD_GET(BEAM_DOT, beam) - (mode->crtc_htotal - mode->crtc_hsync_start);
	*vpos = FIELD_GET(BEAM_LINE, beam);
	if (*vpos >= mode->crtc_vdisplay)
		*vpos -= mode->crtc_vtotal;
	return true;
}

/* Step 3: The plane */

static int c80_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc *crtc = &to_c80(plane->dev)->crtc;

	/* The plane cannot be scaled or moved (false), but may be set on a disabled CRTC (true). */
	return drm_atomic_helper_check_plane_state(new, drm_atomic_get_new_crtc_state(state, crtc),
						   DRM_PLANE_NO_SCALING, DRM_PLANE_NO_SCALING,
						   false, true);
}

static void c80_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	/* Step 4: This only fills the list. The CRTC's atomic_flush gives the GO. */
	c80_set_scanout(to_c80(plane->dev), drm_atomic_get_new_plane_state(state, plane));
}

static const struct drm_plane_helper_funcs c80_plane_helper_funcs = {
	.atomic_check = c80_plane_atomic_check,
	.prepare_fb = c80_plane_prepare_fb,	/* step 4 */
	.atomic_update = c80_plane_atomic_update,
};

static const struct drm_plane_funcs c80_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.atomic_create_state = drm_atomic_helper_plane_create_state,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

/* Step 3: The CRTC */

static enum drm_mode_status c80_crtc_mode_valid(struct drm_crtc *crtc,
						const struct drm_display_mode *mode)
{
	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN) || mode->vscan > 1)
		return MODE_BAD;
	if (mode->clock > readl(to_c80(crtc->dev)->carrier + DOT_MAX_KHZ))
		return MODE_CLOCK_HIGH;
	if (mode->hdisplay > MAX_SIDE || mode->hsync_end == mode->hsync_start)
		return MODE_H_ILLEGAL;
	if (mode->vdisplay > MAX_SIDE || mode->vsync_end == mode->vsync_start)
		return MODE_V_ILLEGAL;

	/* This is the monitor's range. Far below it, DRM would give up waiting for a vblank. */
	return drm_mode_vrefresh(mode) < 24 || drm_mode_vrefresh(mode) > 240 ? MODE_VSYNC : MODE_OK;
}

static void c80_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_display_mode *mode = &drm_atomic_get_new_crtc_state(state, crtc)->adjusted_mode;
	struct c80 *c80 = to_c80(crtc->dev);

	/* The clock comes last. The beam stands still until then, and never sees half a mode. */
	c80_set_timing(c80, mode);
	c80_set_palette(c80);
	writel(mode->clock * 1000U, c80->carrier + CLOCK_HZ);
	drm_crtc_vblank_on(crtc);	/* step 5 */
}

static void c80_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	drm_crtc_vblank_off(crtc);	/* step 5 */
	writel(0, to_c80(crtc->dev)->carrier + CLOCK_HZ);
}

/* Step 4: The helpers call this hook after the plane's atomic_update has filled the list. */
static void c80_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	/* Step 6: While the beam runs, the list has to wait for blanking. */
	if (c80_queue_flip(to_c80(crtc->dev), drm_atomic_get_new_crtc_state(state, crtc)))
		return;

	writel(GO_NOW, to_c80(crtc->dev)->carrier + LIST_GO);
	drm_crtc_vblank_atomic_flush(crtc, state);	/* step 5 */
}

static const struct drm_crtc_helper_funcs c80_crtc_helper_funcs = {
	.mode_valid = c80_crtc_mode_valid,
	.atomic_check = drm_crtc_helper_atomic_check,
	.atomic_enable = c80_crtc_atomic_enable,
	.atomic_disable = c80_crtc_atomic_disable,
	.atomic_flush = c80_crtc_atomic_flush,			/* step 4 */
	.get_scanout_position = c80_crtc_get_scanout_position,	/* step 5 */
};

static const struct drm_crtc_funcs c80_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_create_state = drm_atomic_helper_crtc_create_state,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = c80_crtc_enable_vblank,				/* step 5 */
	.disable_vblank = c80_crtc_disable_vblank,				/* step 5 */
	.get_vblank_counter = c80_crtc_get_vblank_counter,			/* step 5 */
	.get_vblank_timestamp = drm_crtc_vblank_helper_get_vblank_timestamp,	/* step 5 */
};

/* Step 2: The KMS device */

static const struct drm_mode_config_funcs c80_mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int c80_init_kms(struct c80 *c80)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };	/* step 3 */
	struct drm_device *drm = &c80->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;
	drm->mode_config.funcs = &c80_mode_config_funcs;
	drm->mode_config.max_width = MAX_SIDE;
	drm->mode_config.max_height = MAX_SIDE;

	ret = drmm_connector_init(drm, &c80->connector, &c80_connector_funcs,
				  DRM_MODE_CONNECTOR_VIRTUAL, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(&c80->connector, &c80_connector_helper_funcs);
	drm_connector_attach_edid_property(&c80->connector);

	/* Step 3: Pixels go from the plane through the CRTC and the encoder to the connector. */
	ret = drm_universal_plane_init(drm, &c80->plane, 0, &c80_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&c80->plane, &c80_plane_helper_funcs);
	ret = drmm_crtc_init_with_planes(drm, &c80->crtc, &c80->plane, NULL, &c80_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&c80->crtc, &c80_crtc_helper_funcs);
	ret = drmm_encoder_init(drm, &c80->encoder, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (ret)
		return ret;
	c80->encoder.possible_crtcs = drm_crtc_mask(&c80->crtc);
	ret = drm_connector_attach_encoder(&c80->connector, &c80->encoder);
	if (ret)
		return ret;

	/* Step 5: FRAME counts in 32 bits. */
	drm->max_vblank_count = U32_MAX;
	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	return drm_mode_config_create_initial_state(drm);
}

/* Step 1: The PCI driver */

DEFINE_DRM_GEM_FOPS(c80_fops);

static const struct drm_driver c80_drm_driver = {
	.name = "c80",
	.desc = "The tutorial's driver for tfbvc-c80",
	.major = 1,
	.fops = &c80_fops,
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,		/* step 2 */
	.dumb_create = drm_gem_shmem_dumb_create,				/* step 3 */
	DRM_FBDEV_SHMEM_DRIVER_OPS,						/* step 3 */
};

static int c80_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct c80 *c80;
	int ret;

	c80 = devm_drm_dev_alloc(&pdev->dev, &c80_drm_driver, struct c80, drm);
	if (IS_ERR(c80))
		return PTR_ERR(c80);
	pci_set_drvdata(pdev, &c80->drm);

	ret = pcim_enable_device(pdev);
	if (ret)
		return ret;

	c80->carrier = pcim_iomap_region(pdev, 0, KBUILD_MODNAME);
	if (IS_ERR(c80->carrier))
		return PTR_ERR(c80->carrier);
	c80->board = pcim_iomap_region(pdev, 2, KBUILD_MODNAME);
	if (IS_ERR(c80->board))
		return PTR_ERR(c80->board);

	if (!(readl(c80->carrier + CAPS) & CAPS_MAP_SCANOUT))
		return dev_err_probe(&pdev->dev, -EOPNOTSUPP, "the stock board is not supported\n");

	/* An earlier driver may have left the card running. */
	writel(RESET_CARD, c80->carrier + RESET);

	/* Step 4: The card reads guest memory, and an entry of its map has 64 bits. */
	pci_set_master(pdev);
	ret = dma_set_mask(&pdev->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	/* Step 2: All of KMS must be ready before the device is registered. */
	ret = c80_init_kms(c80);
	if (ret)
		return ret;

	/* Step 5: The card is quiet until DRM calls enable_vblank. */
	ret = devm_request_irq(&pdev->dev, pdev->irq, c80_irq, IRQF_SHARED, KBUILD_MODNAME, c80);
	if (ret)
		return ret;

	ret = drm_dev_register(&c80->drm, 0);
	if (ret)
		return ret;

	drm_client_setup(&c80->drm, NULL);	/* step 3 */
	return 0;
}

static void c80_remove(struct pci_dev *pdev)
{
	drm_dev_unplug(pci_get_drvdata(pdev));
	drm_atomic_helper_shutdown(pci_get_drvdata(pdev));	/* step 3 */
}

static const struct pci_device_id c80_pci_ids[] = {
	{ PCI_DEVICE(PCI_VENDOR_ID_REDHAT_QUMRANET, 0x10f0) },
	{ }
};
MODULE_DEVICE_TABLE(pci, c80_pci_ids);

static struct pci_driver c80_pci_driver = {
	.name = KBUILD_MODNAME,
	.id_table = c80_pci_ids,
	.probe = c80_probe,
	.remove = c80_remove,
};

drm_module_pci_driver(c80_pci_driver);

MODULE_DESCRIPTION("The tutorial's driver for tfbvc-c80");
MODULE_LICENSE("GPL");
