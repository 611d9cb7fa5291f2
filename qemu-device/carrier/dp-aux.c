/*
 * The controller of DisplayPort's AUX channel
 *
 * A native transaction reaches the monitor's DPCD, and any other its I2C bus.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"

/* The bits of a request's code. MOT (middle of transaction) omits the stop. */
enum { READ = BIT(0), STATUS_UPDATE = BIT(1), MOT = BIT(2), NATIVE = BIT(3) };
enum { ACK = 0x0, NATIVE_NACK = 0x1, I2C_NACK = 0x4 };

static uint32_t reply(unsigned code, unsigned bytes)
{
    return FIELD_PREP(TFBVC_AUX_CODE, code) |
           FIELD_PREP(TFBVC_AUX_LENGTH, bytes);
}

static uint32_t access_dpcd(TfbvcHead *head, unsigned code, uint32_t address,
                            unsigned bytes)
{
    for (unsigned i = 0; i < bytes; i++) {
        if (code & READ) {
            head->aux.data[i] = tfbvc_dpcd_read(head, address + i);
        } else {
            tfbvc_dpcd_write(head, address + i, head->aux.data[i]);
        }
    }
    return reply(ACK, bytes);
}

static uint32_t access_i2c(TfbvcHead *head, unsigned code, uint8_t chip,
                           unsigned bytes)
{
    uint8_t address = chip << 1 | (code & READ);
    /* A request with data goes on with a transfer that is under way. */
    bool acked = (bytes && address && address == head->connector.ddc.address) ||
                 tfbvc_ddc_start(head, address);
    unsigned done = 0;

    while (acked && done < bytes) {
        if (code & READ) {
            head->aux.data[done] = tfbvc_ddc_read(head);
        } else {
            acked = tfbvc_ddc_write(head, head->aux.data[done]);
        }
        done += acked;
    }
    if (!(code & MOT)) {
        tfbvc_ddc_stop(head);
    }
    return reply(acked ? ACK : I2C_NACK, done);
}

void tfbvc_aux_request(TfbvcHead *head, uint32_t request)
{
    uint32_t address = FIELD_GET(TFBVC_AUX_ADDRESS, request);
    unsigned bytes = FIELD_GET(TFBVC_AUX_LENGTH, request);
    unsigned code = FIELD_GET(TFBVC_AUX_CODE, request);

    if (!tfbvc_monitor_is_there(&head->connector)) {
        head->aux.reply = TFBVC_AUX_TIMEOUT;
    } else if (bytes > TFBVC_AUX_DATA_BYTES) {
        head->aux.reply = reply(NATIVE_NACK, 0);
    } else if (code & NATIVE) {
        head->aux.reply = access_dpcd(head, code, address, bytes);
    } else if (code & STATUS_UPDATE) {
        /* The monitor never defers a write, so none is ever unfinished. */
        head->aux.reply = reply(ACK, 0);
    } else {
        head->aux.reply = access_i2c(head, code, address, bytes);
    }
}
