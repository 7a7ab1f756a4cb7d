/* SPDX-License-Identifier: GPL-2.0 */
/* The SPF back-off of RFC 8405. Its state follows from two times, so it needs no timer. */
#ifndef ISIS_TOPOLOGY_BACKOFF_H
#define ISIS_TOPOLOGY_BACKOFF_H

#include <linux/ktime.h>

#include "wire/base.h"

/* RFC 8405 6, in ms. */
struct isis_spf_delays {
	u32 initial;
	u32 short_wait;
	u32 long_wait;
	u32 learn;
	u32 holddown;
};

struct isis_backoff {
	ktime_t learn_until;
	ktime_t holddown_until;
};

enum isis_spf_state isis_backoff_state(const struct isis_backoff *backoff, ktime_t now);
u32 isis_backoff_event(struct isis_backoff *backoff, const struct isis_spf_delays *delays,
		       ktime_t now);

#endif
