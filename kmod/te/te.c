// SPDX-License-Identifier: GPL-2.0
#include "te/te.h"

#define DAMPER_BURST	4
#define DAMPER_GAP_MS	5000

/* RFC 9346 4. If not now, then the damper's timer says when. */
bool isis_damper_allows(struct isis_router *router, struct isis_damper *damper)
{
	ktime_t now = router->loop.now;
	ktime_t wait = isis_bucket_take(&damper->bucket, now, DAMPER_BURST, DAMPER_GAP_MS);

	if (wait)
		isis_timer_set(&router->loop, &damper->timer, ktime_add(now, wait));
	else
		isis_timer_cancel(&router->loop, &damper->timer);
	return !wait;
}
