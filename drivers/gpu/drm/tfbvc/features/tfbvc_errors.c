// SPDX-License-Identifier: GPL-2.0-or-later
/* The carrier's error interrupt: what is logged, and what has to be done again. */

#include <drm/drm_print.h>

#include "tfbvc_copy.h"
#include "tfbvc_drv.h"
#include "tfbvc_errors.h"
#include "tfbvc_input.h"
#include "tfbvc_restart.h"
#include "tfbvc_writeback.h"

void tfbvc_errors_irq(struct tfbvc_device *tfbvc)
{
	u32 error = readl(tfbvc->carrier + TFBVC_ERROR);
	unsigned int i;

	drm_err_ratelimited(&tfbvc->drm, "carrier error %#x, last fault at %#x\n", error,
			    readl(tfbvc->carrier + TFBVC_FAULT_ADDRESS));
	writel(error, tfbvc->carrier + TFBVC_ERROR);

	/* The card does not say whose access faulted, so every head assumes the worst. */
	for (i = 0; i < tfbvc->num_heads; i++) {
		struct tfbvc_head *head = &tfbvc->heads[i];

		if (error & TFBVC_ERROR_FAULT)
			tfbvc_writeback_note_fault(head);
		/* A copy keeps its holes, whereas a client's pages are read again in each frame. */
		if (error & TFBVC_ERROR_FAULT && tfbvc_copies_frames(tfbvc))
			tfbvc_restart_soon(head, "a frame may have holes");
		if (error & TFBVC_ERROR_OVERLOAD && !readl(head->regs + TFBVC_CLOCK_HZ))
			tfbvc_restart_soon(head, "the host has stopped the clock");
	}

	if (error & TFBVC_ERROR_FAULT)
		tfbvc_input_report(tfbvc, TFBVC_INPUT_ACCESS_FAULTED);
	if (error & TFBVC_ERROR_OVERLOAD)
		tfbvc_input_report(tfbvc, TFBVC_INPUT_OVERLOADED);
}
