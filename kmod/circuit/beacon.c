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

/* Takes @frame, which may be NULL. */
void isis_beacon_set_goodbye(struct isis_beacon *beacon, struct sk_buff *frame)
{
	consume_skb(xchg(&beacon->goodbye, frame));
}

/* It needs no lock, so a device that is going down does not have to wait for one. */
void isis_beacon_say_goodbye(struct isis_beacon *beacon)
{
	struct sk_buff *frame = xchg(&beacon->goodbye, NULL);

	if (!frame)
		return;
	hrtimer_cancel(&beacon->timer);
	if (netif_running(frame->dev) && netif_carrier_ok(frame->dev))
		isis_frame_transmit(beacon->circuit, frame, ISIS_PDUS_HELLO);
	else
		consume_skb(frame);
}

/* For a hello of its own, which counts as one that a change has caused. */
bool isis_beacon_may_send_extra(struct isis_beacon *beacon)
{
	ktime_t now = beacon->circuit->core->loop.now;

	return beacon->frame &&
	       !isis_bucket_take(&beacon->triggers, now, TRIGGER_BURST, TRIGGER_GAP_MS);
}

bool isis_beacon_repeats(const struct isis_beacon *beacon, const struct sk_buff *frame)
{
	const struct sk_buff *last = beacon->frame;

	return last && last->len == frame->len && !memcmp(last->data, frame->data, last->len);
}

/* Takes @frame. One that differs from the last goes out at once in any case. */
void isis_beacon_set(struct isis_beacon *beacon, struct sk_buff *frame, u32 interval_ms,
		     bool at_once)
{
	ktime_t now = beacon->circuit->core->loop.now;
	ktime_t wait;

	if (!at_once && interval_ms == beacon->interval_ms && isis_beacon_repeats(beacon, frame)) {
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
