// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A DisplayPort link: its AUX channel, and its training. A link that will not train is tried
 * again with less bandwidth. Once that is too little for the mode, a client has to choose again.
 */

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "tfbvc_dp_link.h"
#include "tfbvc_transmitter.h"

/* The standard gives each phase of a training five tries at the same levels. */
#define TFBVC_DP_TRIES	5

/* These are the link's settings, from the most bandwidth to the least. */
static const struct tfbvc_dp_rung {
	u8 rate_code;
	u8 lanes;
} tfbvc_dp_ladder[] = {
	{ DP_LINK_BW_8_1, 4 }, { DP_LINK_BW_5_4, 4 }, { DP_LINK_BW_2_7, 4 },
	{ DP_LINK_BW_1_62, 4 }, { DP_LINK_BW_1_62, 2 }, { DP_LINK_BW_1_62, 1 },
};

#define TFBVC_DP_LAST_RUNG	(ARRAY_SIZE(tfbvc_dp_ladder) - 1)

static ssize_t tfbvc_dp_link_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	struct tfbvc_head *head = container_of(aux, struct tfbvc_dp_link, aux)->head;
	u32 data[TFBVC_AUX_DATA_BYTES / sizeof(u32)] = { };
	bool reads = msg->request & DP_AUX_I2C_READ;
	size_t done;
	u32 reply;
	int idx;

	if (msg->size > sizeof(data))
		return -E2BIG;
	/* DRM clears @aux->drm_dev when it unregisters the channel, before the link is stopped. */
	if (!drm_dev_enter(&head->tfbvc->drm, &idx))
		return -ENODEV;

	if (!reads && msg->size) {
		memcpy(data, msg->buffer, msg->size);
		__iowrite32_copy(head->regs + TFBVC_AUX_DATA, data, ARRAY_SIZE(data));
	}
	writel(FIELD_PREP(TFBVC_AUX_ADDRESS, msg->address) |
	       FIELD_PREP(TFBVC_AUX_CODE, msg->request) |
	       FIELD_PREP(TFBVC_AUX_LENGTH, msg->size), head->regs + TFBVC_AUX_REQUEST);
	reply = readl(head->regs + TFBVC_AUX_REPLY);
	done = FIELD_GET(TFBVC_AUX_LENGTH, reply);
	done = umin(done, msg->size);
	if (reads && done) {
		__ioread32_copy(data, head->regs + TFBVC_AUX_DATA, ARRAY_SIZE(data));
		memcpy(msg->buffer, data, done);
	}
	drm_dev_exit(idx);

	msg->reply = FIELD_GET(TFBVC_AUX_CODE, reply);

	return reply & TFBVC_AUX_TIMEOUT ? -ETIMEDOUT : done;
}

/* Starts again from the best that a new monitor takes. With no monitor, nothing is ruled out. */
static void tfbvc_dp_link_probe(struct tfbvc_dp_link *link)
{
	link->rung = 0;
	if (drm_dp_read_dpcd_caps(&link->aux, link->dpcd)) {
		memset(link->dpcd, 0, sizeof(link->dpcd));
		return;
	}

	while (link->rung < TFBVC_DP_LAST_RUNG &&
	       (tfbvc_dp_ladder[link->rung].rate_code > link->dpcd[DP_MAX_LINK_RATE] ||
		tfbvc_dp_ladder[link->rung].lanes > drm_dp_max_lane_count(link->dpcd)))
		link->rung++;
}

static u32 tfbvc_dp_link_rung_kbytes(unsigned int rung)
{
	int rate = drm_dp_bw_code_to_link_rate(tfbvc_dp_ladder[rung].rate_code);

	return drm_dp_max_dprx_data_rate(rate, tfbvc_dp_ladder[rung].lanes);
}

u32 tfbvc_dp_link_capacity_kbytes(struct tfbvc_dp_link *link)
{
	guard(mutex)(&link->lock);

	return tfbvc_dp_link_rung_kbytes(link->rung);
}

bool tfbvc_dp_link_rate_may_vary(struct tfbvc_dp_link *link)
{
	guard(mutex)(&link->lock);

	return drm_dp_sink_can_do_video_without_timing_msa(link->dpcd);
}

/* Sends a pattern at the levels that @status asks for, and tells the monitor so. */
static int tfbvc_dp_link_send(struct tfbvc_dp_link *link, u8 pattern,
			      const u8 status[DP_LINK_STATUS_SIZE])
{
	const struct tfbvc_dp_rung *rung = &tfbvc_dp_ladder[link->rung];
	/* The transmitter has one setting for all lanes. */
	u8 swing = drm_dp_get_adjust_request_voltage(status, 0);
	u8 emphasis = drm_dp_get_adjust_request_pre_emphasis(status, 0);
	bool scrambles = !pattern || pattern == DP_TRAINING_PATTERN_4;
	u8 settings[5] = { pattern | (scrambles ? 0 : DP_LINK_SCRAMBLING_DISABLE) };

	tfbvc_transmitter_write(link->head, TFBVC_TX_LINK,
				FIELD_PREP(TFBVC_LINK_RATE, rung->rate_code) |
				FIELD_PREP(TFBVC_LINK_LANES, rung->lanes) |
				FIELD_PREP(TFBVC_LINK_PATTERN, pattern) |
				FIELD_PREP(TFBVC_LINK_SWING, swing) |
				FIELD_PREP(TFBVC_LINK_PRE_EMPHASIS,
					   emphasis >> DP_TRAIN_PRE_EMPHASIS_SHIFT));

	/* Each lane's levels follow the pattern in the DPCD. */
	memset(&settings[1], swing | emphasis, rung->lanes);

	return drm_dp_dpcd_write_data(&link->aux, DP_TRAINING_PATTERN_SET, settings,
				      1 + rung->lanes);
}

/* Runs one phase of a training. If it succeeds, @status has the levels that worked. */
static bool tfbvc_dp_link_run_phase(struct tfbvc_dp_link *link, u8 pattern,
				    u8 status[DP_LINK_STATUS_SIZE])
{
	bool finds_clock = pattern == DP_TRAINING_PATTERN_1;
	int lanes = tfbvc_dp_ladder[link->rung].lanes;
	u8 latest[DP_LINK_STATUS_SIZE];
	int tries;

	for (tries = 0; tries < TFBVC_DP_TRIES; tries++) {
		if (tfbvc_dp_link_send(link, pattern, status) < 0)
			return false;

		if (finds_clock)
			drm_dp_link_train_clock_recovery_delay(&link->aux, link->dpcd);
		else
			drm_dp_link_train_channel_eq_delay(&link->aux, link->dpcd);

		if (drm_dp_dpcd_read_link_status(&link->aux, latest) < 0)
			return false;
		if (finds_clock ? drm_dp_clock_recovery_ok(latest, lanes) :
				  drm_dp_channel_eq_ok(latest, lanes))
			return true;

		memcpy(status, latest, sizeof(latest));
	}

	return false;
}

static bool tfbvc_dp_link_train_rung(struct tfbvc_dp_link *link)
{
	const struct tfbvc_dp_rung *rung = &tfbvc_dp_ladder[link->rung];
	u8 framing = drm_dp_enhanced_frame_cap(link->dpcd) ? DP_LANE_COUNT_ENHANCED_FRAME_EN : 0;
	u8 second = drm_dp_tps4_supported(link->dpcd) ? DP_TRAINING_PATTERN_4 :
		    drm_dp_tps3_supported(link->dpcd) ? DP_TRAINING_PATTERN_3 :
							DP_TRAINING_PATTERN_2;
	u8 settings[] = { rung->rate_code, rung->lanes | framing };
	u8 status[DP_LINK_STATUS_SIZE] = { };
	bool trained;

	trained = drm_dp_dpcd_write_data(&link->aux, DP_LINK_BW_SET, settings,
					 sizeof(settings)) >= 0 &&
		  tfbvc_dp_link_run_phase(link, DP_TRAINING_PATTERN_1, status) &&
		  tfbvc_dp_link_run_phase(link, second, status);
	tfbvc_dp_link_send(link, DP_TRAINING_PATTERN_DISABLE, status);

	drm_dbg_kms(&link->head->tfbvc->drm, "%u lanes at %u Mbit/s %s\n", rung->lanes,
		    drm_dp_bw_code_to_link_rate(rung->rate_code) / 100,
		    trained ? "are trained" : "would not train");

	return trained;
}

/* Only a new fall is reported. Otherwise a dead link would keep a client retrying for ever. */
static void tfbvc_dp_link_train(struct tfbvc_dp_link *link)
{
	unsigned int first_rung = link->rung;
	bool trained;

	lockdep_assert_held(&link->lock);

	/* A monitor that does not answer has been unplugged, which says nothing of the cable. */
	if (drm_dp_link_power_up(&link->aux, link->dpcd[DP_DPCD_REV]) < 0 ||
	    drm_dp_dpcd_write_byte(&link->aux, DP_DOWNSPREAD_CTRL, DP_MSA_TIMING_PAR_IGNORE_EN) < 0)
		return;

	while (!(trained = tfbvc_dp_link_train_rung(link)) && link->rung < TFBVC_DP_LAST_RUNG)
		link->rung++;

	if (link->rung != first_rung &&
	    (!trained || tfbvc_dp_link_rung_kbytes(link->rung) < link->needed_kbytes))
		link->fell_short = true;
}

/* Returns false if the link has fallen short, which tfbvc_dp_link_check() then reports. */
bool tfbvc_dp_link_start(struct tfbvc_dp_link *link, u32 needed_kbytes)
{
	guard(mutex)(&link->lock);

	link->needed_kbytes = needed_kbytes;
	link->fell_short = false;
	tfbvc_dp_link_train(link);

	return !link->fell_short;
}

void tfbvc_dp_link_stop(struct tfbvc_dp_link *link)
{
	guard(mutex)(&link->lock);

	link->needed_kbytes = 0;
	drm_dp_link_power_down(&link->aux, link->dpcd[DP_DPCD_REV]);
	tfbvc_transmitter_write(link->head, TFBVC_TX_LINK, 0);
}

/* Retrains a link that has lost sync. Returns false, once, if the link has fallen short. */
bool tfbvc_dp_link_check(struct tfbvc_dp_link *link, bool replugged)
{
	u8 status[DP_LINK_STATUS_SIZE];
	bool fell_short;

	guard(mutex)(&link->lock);

	if (replugged)
		tfbvc_dp_link_probe(link);

	/* After a probe the link may be on a lower rung than @rung, so it is always trained. */
	if (link->needed_kbytes && drm_dp_dpcd_read_link_status(&link->aux, status) >= 0 &&
	    (replugged || !drm_dp_channel_eq_ok(status, tfbvc_dp_ladder[link->rung].lanes)))
		tfbvc_dp_link_train(link);

	fell_short = link->fell_short;
	link->fell_short = false;

	return !fell_short;
}

int tfbvc_dp_link_init(struct tfbvc_dp_link *link, struct tfbvc_head *head)
{
	link->head = head;
	link->aux.name = "tfbvc AUX";
	link->aux.drm_dev = &head->tfbvc->drm;
	link->aux.transfer = tfbvc_dp_link_transfer;
	drm_dp_aux_init(&link->aux);
	tfbvc_dp_link_probe(link);

	return drmm_mutex_init(link->aux.drm_dev, &link->lock);
}
