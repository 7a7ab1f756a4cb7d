// SPDX-License-Identifier: GPL-2.0
/* Events wait here for a moment, so that a listener does not take a CPU from a reroute. */
#include "router/notify.h"

#define POLL_MS		5
#define PATIENCE_MS	50
#define OUTBOX_LEN	64

/* False if nobody received the last one. */
bool isis_outbox_flush(struct isis_router *router)
{
	struct isis_outbox *outbox = &router->outbox;
	bool received = true;
	struct sk_buff *skb;

	isis_timer_cancel(&router->core.loop, &outbox->timer);
	while ((skb = __skb_dequeue(&outbox->events)))
		received = isis_notifiers->send(router->core.net, skb);
	return received;
}

static void flush_when_idle(struct isis_timer *timer)
{
	struct isis_router *router = container_of(timer, struct isis_router, outbox.timer);
	struct isis_loop *loop = &router->core.loop;

	if (ktime_ms_delta(loop->now, router->outbox.since) < PATIENCE_MS &&
	    (isis_spf_is_due(router->topo) || isis_rib_selecting(router->rib) ||
	     isis_fib_busy(router->fib)))
		isis_timer_set_ms(loop, timer, POLL_MS);
	else
		isis_outbox_flush(router);
}

void isis_outbox_put(struct isis_router *router, struct sk_buff *skb)
{
	struct isis_outbox *outbox = &router->outbox;

	if (skb_queue_len(&outbox->events) == OUTBOX_LEN)
		isis_outbox_flush(router);
	if (skb_queue_empty(&outbox->events)) {
		outbox->since = router->core.loop.now;
		isis_timer_set_ms(&router->core.loop, &outbox->timer, POLL_MS);
	}
	__skb_queue_tail(&outbox->events, skb);
}

static void poll_fib(struct isis_timer *timer)
{
	struct isis_router *router = container_of(timer, struct isis_router, outbox.fib_timer);

	if (isis_fib_busy(router->fib) || isis_rib_busy(router->rib))
		isis_outbox_await_fib(router);
	else
		isis_notifiers->fib(router);
}

/* One event follows when the FIB has caught up, in place of a second one for each route. */
void isis_outbox_await_fib(struct isis_router *router)
{
	isis_timer_reduce_ms(&router->core.loop, &router->outbox.fib_timer, POLL_MS);
}

void isis_outbox_init(struct isis_outbox *outbox)
{
	__skb_queue_head_init(&outbox->events);
	isis_timer_init(&outbox->timer, flush_when_idle);
	isis_timer_init(&outbox->fib_timer, poll_fib);
}
