/* SPDX-License-Identifier: GPL-2.0 */
/* The SPF back-off of RFC 8405. Its state follows from two times, so it needs no timer. */
#ifndef ISIS_TOPOLOGY_BACKOFF_H
#define ISIS_TOPOLOGY_BACKOFF_H

#include <linux/ktime.h>

#include "router/config.h"

struct isis_backoff {
	ktime_t learn_until;
	ktime_t holddown_until;
};

enum isis_spf_state isis_backoff_state(const struct isis_backoff *backoff, ktime_t now);
u32 isis_backoff_event(struct isis_backoff *backoff, const struct isis_spf_delays *delays,
		       ktime_t now);

#endif
