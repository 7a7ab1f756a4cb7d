// SPDX-License-Identifier: GPL-2.0
#include <linux/minmax.h>

#include "lsdb/pace.h"

#define DEFAULT_LSPS_PER_PSNP	15	/* RFC 9681 5.1 */
#define DEFAULT_PSNP_MS		200
#define STALL_MIN_MS		50
#define STALL_MAX_MS		5000
#define BURST_MAX		65535
#define INTERVAL_MAX_US		USEC_PER_SEC

void isis_pace_reset(struct isis_pace *pace)
{
	*pace = (struct isis_pace){ .params = pace->params, .recovery_until = U32_MAX };
}

/* The bounds keep a neighbour from stopping the flood, or overflowing a product. */
void isis_pace_configure(struct isis_pace *pace, const struct isis_flood_params *params)
{
	pace->params = *params;
	pace->params.burst = clamp_t(u32, params->burst, 1, BURST_MAX);
	pace->params.interval_us = min_t(u32, params->interval_us, INTERVAL_MAX_US);
}

/* RFC 9681 6.2.2.1: never below what makes the receiver acknowledge at once. */
static u32 congestion_window(const struct isis_pace *pace)
{
	return max(pace->cwin, (pace->params.lsps_per_psnp ?: DEFAULT_LSPS_PER_PSNP) + 1);
}

static bool window_full(const struct isis_pace *pace)
{
	return pace->params.window && pace->in_flight >= congestion_window(pace);
}

/* RFC 9681 6.2.2.2: silence for this long is the congestion signal. */
static ktime_t stall_deadline(const struct isis_pace *pace)
{
	u32 wait = 3 * pace->ack_time_ms + (pace->params.psnp_interval_ms ?: DEFAULT_PSNP_MS);

	return ktime_add_ms(pace->progress_at, clamp_t(u32, wait, STALL_MIN_MS, STALL_MAX_MS));
}

/* The earliest time for the next LSP. An acknowledgment can bring it forward. */
ktime_t isis_pace_next(const struct isis_pace *pace)
{
	ktime_t by_rate = ktime_sub_us(pace->drained_at,
				       (u64)(pace->params.burst - 1) * pace->params.interval_us);

	return window_full(pace) ? max(by_rate, stall_deadline(pace)) : by_rate;
}

/* True if this LSP left because the window had stalled. */
bool isis_pace_sent(struct isis_pace *pace, ktime_t now)
{
	bool stalled = window_full(pace);

	if (stalled) {
		/* RFC 9681 6.2.2.3 */
		pace->recovery_until = congestion_window(pace) / 2;
		pace->cwin = 0;
		pace->cwin_credit = 0;
		pace->in_flight = 0;
		pace->silent = true;
	}
	if (pace->params.window && !pace->in_flight++)
		pace->progress_at = now;
	pace->drained_at = ktime_add_us(max(pace->drained_at, now), pace->params.interval_us);
	return stalled;
}

void isis_pace_acked(struct isis_pace *pace, ktime_t now, u32 ack_time_ms)
{
	u32 cwin = congestion_window(pace);

	pace->silent = false;
	pace->progress_at = now;
	pace->ack_time_ms = (7 * pace->ack_time_ms + min_t(u32, ack_time_ms, STALL_MAX_MS)) / 8;
	if (!pace->in_flight)
		return;

	/* Only a window that is in use may grow. */
	if (2 * pace->in_flight-- < cwin || cwin >= pace->params.window)
		return;
	if (cwin < pace->recovery_until || ++pace->cwin_credit >= cwin) {
		pace->cwin = cwin + 1;
		pace->cwin_credit = 0;
	}
}
