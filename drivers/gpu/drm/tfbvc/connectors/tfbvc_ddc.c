// SPDX-License-Identifier: GPL-2.0-or-later
/* The I2C adapter for DDC, the bus in an HDMI or VGA cable. Its controller moves single bytes. */

#include <linux/i2c.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "tfbvc_connector.h"
#include "tfbvc_ddc.h"

/* Returns the byte that was read, if any, or -ENXIO if no chip acknowledged. */
static int tfbvc_ddc_step(struct tfbvc_head *head, u32 op, u8 byte)
{
	u32 status;

	writel(FIELD_PREP(TFBVC_DDC_OP, op) | byte, head->regs + TFBVC_DDC_COMMAND);
	status = readl(head->regs + TFBVC_DDC_STATUS);

	return status & TFBVC_DDC_NACK ? -ENXIO : FIELD_GET(TFBVC_DDC_BYTE, status);
}

static int tfbvc_ddc_move_message(struct tfbvc_head *head, struct i2c_msg *msg)
{
	int ret = tfbvc_ddc_step(head, TFBVC_DDC_START, i2c_8bit_addr_from_msg(msg));
	unsigned int i;

	for (i = 0; i < msg->len && ret >= 0; i++) {
		if (msg->flags & I2C_M_RD) {
			ret = tfbvc_ddc_step(head, TFBVC_DDC_READ, 0);
			msg->buf[i] = ret;
		} else {
			ret = tfbvc_ddc_step(head, TFBVC_DDC_WRITE, msg->buf[i]);
		}
	}

	return ret;
}

static int tfbvc_ddc_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct tfbvc_head *head = i2c_get_adapdata(adapter);
	int idx, i, ret = 0;

	if (!drm_dev_enter(&head->tfbvc->drm, &idx))
		return -ENODEV;

	for (i = 0; i < count && ret >= 0; i++)
		ret = tfbvc_ddc_move_message(head, &msgs[i]);
	tfbvc_ddc_step(head, TFBVC_DDC_STOP, 0);
	drm_dev_exit(idx);

	return ret < 0 ? ret : count;
}

static u32 tfbvc_ddc_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm tfbvc_ddc_algorithm = {
	.xfer = tfbvc_ddc_xfer,
	.functionality = tfbvc_ddc_functionality,
};

struct i2c_adapter *tfbvc_ddc_create(struct tfbvc_head *head)
{
	struct drm_device *drm = &head->tfbvc->drm;
	struct i2c_adapter *adapter = drmm_kzalloc(drm, sizeof(*adapter), GFP_KERNEL);
	int ret;

	if (!adapter)
		return ERR_PTR(-ENOMEM);

	adapter->owner = THIS_MODULE;
	adapter->algo = &tfbvc_ddc_algorithm;
	adapter->dev.parent = drm->dev;
	snprintf(adapter->name, sizeof(adapter->name), "tfbvc DDC %u", head->index);
	i2c_set_adapdata(adapter, head);

	ret = devm_i2c_add_adapter(drm->dev, adapter);

	return ret ? ERR_PTR(ret) : adapter;
}
