/* SPDX-License-Identifier: GPL-2.0 */
/* How fast LSPs may leave on one circuit: the rate and the windows of RFC 9681 6.2. */
#ifndef ISIS_LSDB_PACE_H
#define ISIS_LSDB_PACE_H

#include <linux/ktime.h>

#include "wire/hello.h"

struct isis_pace {
	struct isis_flood_params params;	/* a window of 0: pace by rate alone */
	ktime_t drained_at;	/* when the receiver will have worked off all that was sent */
	ktime_t progress_at;	/* the last acknowledgment, or the start of this flight */
	u32 in_flight;		/* sent, and neither acknowledged nor given up for lost */
	u32 cwin;
	u32 cwin_credit;	/* acknowledgments towards its next step */
	u32 recovery_until;	/* cwin grows by one for each acknowledgment up to here */
	u32 ack_time_ms;	/* a moving average */
	bool silent;		/* it has stalled since the last acknowledgment */
};

void isis_pace_reset(struct isis_pace *pace);
void isis_pace_configure(struct isis_pace *pace, const struct isis_flood_params *params);
ktime_t isis_pace_next(const struct isis_pace *pace);
bool isis_pace_sent(struct isis_pace *pace, ktime_t now);
void isis_pace_acked(struct isis_pace *pace, ktime_t now, u32 ack_time_ms);

#endif
