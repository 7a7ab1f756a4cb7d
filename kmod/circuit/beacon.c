// SPDX-License-Identifier: GPL-2.0
/* Periodic hellos. They are ready-made frames, so no work of the router can delay them. */
#include "circuit/internal.h"
#include "core/compat.h"
#include "core/memory.h"

#define JITTER_PERCENT	25
/* A change is told at once, but two confused routers must not answer each other at line rate. */
#define TRIGGER_BURST	10
#define TRIGGER_GAP_MS	50

static void beacon_send(struct isis_beacon *beacon)
{
	struct sk_buff *skb = skb_copy(beacon->frame, ISIS_GFP_ATOMIC);

	if (skb)
		isis_frame_transmit(beacon->circuit, skb, ISIS_PDUS_HELLO);
	else
		atomic64_inc(&beacon->circuit->stats.send_errors);
}

static ktime_t beacon_period(const struct isis_beacon *beacon)
{
	return ms_to_ktime(isis_jitter(beacon->interval_ms, JITTER_PERCENT));
}

static enum hrtimer_restart beacon_fire(struct hrtimer *timer)
{
	struct isis_beacon *beacon = container_of(timer, struct isis_beacon, timer);

	beacon_send(beacon);
	hrtimer_forward_now(timer, beacon_period(beacon));
	return HRTIMER_RESTART;
}

void isis_beacon_init(struct isis_beacon *beacon, struct isis_circuit *circuit)
{
	beacon->circuit = circuit;
	isis_hrtimer_setup(&beacon->timer, beacon_fire, HRTIMER_MODE_REL_SOFT);
}

void isis_beacon_stop(struct isis_beacon *beacon)
{
	hrtimer_cancel(&beacon->timer);
	consume_skb(beacon->frame);
	beacon->frame = NULL;
}

static bool same_frame(const struct sk_buff *a, const struct sk_buff *b)
{
	return a && a->len == b->len && !memcmp(a->data, b->data, a->len);
}

/* Takes @frame. One that differs from the last goes out at once in any case. */
void isis_beacon_set(struct isis_beacon *beacon, struct sk_buff *frame, u32 interval_ms,
		     bool at_once)
{
	ktime_t now = beacon->circuit->core->loop.now;
	ktime_t wait;

	if (!at_once && interval_ms == beacon->interval_ms && same_frame(beacon->frame, frame)) {
		consume_skb(frame);
		return;
	}

	isis_beacon_stop(beacon);
	beacon->frame = frame;
	beacon->interval_ms = interval_ms;
	wait = isis_bucket_take(&beacon->triggers, now, TRIGGER_BURST, TRIGGER_GAP_MS);
	if (!wait) {
		beacon_send(beacon);
		wait = beacon_period(beacon);
	}
	hrtimer_start(&beacon->timer, wait, HRTIMER_MODE_REL_SOFT);
}
