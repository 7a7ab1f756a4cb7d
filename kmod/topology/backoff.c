// SPDX-License-Identifier: GPL-2.0
#include "topology/backoff.h"

enum isis_spf_state isis_backoff_state(const struct isis_backoff *backoff, ktime_t now)
{
	if (!ktime_before(now, backoff->holddown_until))
		return ISIS_SPF_QUIET;
	return ktime_before(now, backoff->learn_until) ? ISIS_SPF_SHORT_WAIT : ISIS_SPF_LONG_WAIT;
}

/* RFC 8405 5.4. Returns the delay in ms, which counts only if no SPF is scheduled yet. */
u32 isis_backoff_event(struct isis_backoff *backoff, const struct isis_spf_delays *delays,
		       ktime_t now)
{
	enum isis_spf_state state = isis_backoff_state(backoff, now);

	backoff->holddown_until = ktime_add_ms(now, delays->holddown);
	if (state == ISIS_SPF_QUIET) {
		backoff->learn_until = ktime_add_ms(now, delays->learn);
		return delays->initial;
	}
	return state == ISIS_SPF_SHORT_WAIT ? delays->short_wait : delays->long_wait;
}
