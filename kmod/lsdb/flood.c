// SPDX-License-Identifier: GPL-2.0
/* Sending LSPs: the pending sets, pacing and retransmission (ISO 10589 7.3.15.5). */
#include <linux/bitmap.h>

#include "lsdb/internal.h"

#define RETRANSMIT_MS		5000
#define RETRANSMIT_SLACK_MS	100	/* so that one scan serves many LSPs */
#define WRITE_OFF_MS		10000	/* overdue for so long, an LSP was refused */
#define WITHHELD_MS		1000
#define ANSWER_TURN_MS		100
#define LSPS_PER_STEP		64
#define FEW_LSPS		8	/* not worth a look at the clock */
#define PACE_TICK_US		1000	/* RFC 9681 6.2.1.1 allows averaging over so long */

static u32 now_ms(const struct isis_port *port)
{
	return ktime_to_ms(port->core->loop.now);
}

void isis_flood_mark(struct isis_flow *flow, const struct isis_lsp *lsp)
{
	if (!flow->open)
		return;
	__set_bit(lsp->bit, flow->set[ISIS_SET_PENDING]);
	isis_timer_soon(isis_flow_loop(flow), &flow->port->send_timer);
}

static u32 answer_delay(const struct isis_flow *flow)
{
	return fls(flow->rank) * ANSWER_TURN_MS;
}

/*
 * A CSNP shows that its sender lacks @lsp. Every member of a LAN sees that and
 * one answer is enough, so they take turns.
 */
void isis_flood_answer(struct isis_flow *flow, const struct isis_lsp *lsp)
{
	if (!flow->rank || isis_id_system(lsp->id) == flow->port->system_id) {
		isis_flood_mark(flow, lsp);
	} else if (flow->open) {
		__set_bit(lsp->bit, flow->set[ISIS_SET_DEFERRED]);
		isis_timer_reduce_ms(isis_flow_loop(flow), &flow->deferred_timer,
				     answer_delay(flow));
	}
}

static void mark_all(struct isis_flow *flow, enum isis_lsp_set from)
{
	unsigned long *pending = flow->set[ISIS_SET_PENDING];

	if (!flow->open)
		return;
	bitmap_or(pending, pending, flow->set[from], flow->capacity);
	bitmap_zero(flow->set[from], flow->capacity);
	isis_timer_soon(isis_flow_loop(flow), &flow->port->send_timer);
}

static void answer_due(struct isis_timer *timer)
{
	mark_all(container_of(timer, struct isis_flow, deferred_timer), ISIS_SET_DEFERRED);
}

static void clear_pending(struct isis_flow *flow, const struct isis_lsp *lsp)
{
	__clear_bit(lsp->bit, flow->set[ISIS_SET_PENDING]);
	flow->urgent -= __test_and_clear_bit(lsp->bit, flow->set[ISIS_SET_URGENT]);
	__clear_bit(lsp->bit, flow->set[ISIS_SET_DEFERRED]);
}

/* The neighbour has this version, or no longer needs it. */
void isis_flood_unmark(struct isis_flow *flow, const struct isis_lsp *lsp)
{
	struct isis_port *port = flow->port;
	struct isis_loop *loop = isis_flow_loop(flow);

	if (!flow->open)
		return;
	/* Another member is answering, and may have more to send. */
	if (test_bit(lsp->bit, flow->set[ISIS_SET_DEFERRED]))
		isis_timer_set_ms(loop, &flow->deferred_timer, answer_delay(flow));
	clear_pending(flow, lsp);
	__clear_bit(lsp->bit, flow->set[ISIS_SET_WITHHELD]);
	if (!__test_and_clear_bit(lsp->bit, flow->set[ISIS_SET_UNACKED]))
		return;

	flow->overdue -= __test_and_clear_bit(lsp->bit, flow->set[ISIS_SET_OVERDUE]);
	isis_pace_acked(&port->pace, loop->now, now_ms(port) - flow->sent_ms[lsp->bit]);
	if (!--port->unacked)
		isis_timer_cancel(loop, &port->retransmit_timer);
	if (port->pace.params.window)
		isis_timer_soon(loop, &port->send_timer);
}

static u32 port_overdue(const struct isis_port *port)
{
	return port->flow[ISIS_L1].overdue + port->flow[ISIS_L2].overdue;
}

void isis_flood_everywhere(const struct isis_lsp *lsp)
{
	struct isis_flow *flow;

	list_for_each_entry(flow, &lsp->db->flows, list) {
		isis_flood_mark(flow, lsp);
		if (flow->port->pace.silent || port_overdue(flow->port))
			flow->urgent += !__test_and_set_bit(lsp->bit, flow->set[ISIS_SET_URGENT]);
	}
}

void isis_flood_forget(const struct isis_lsp *lsp)
{
	struct isis_flow *flow;

	list_for_each_entry(flow, &lsp->db->flows, list)
		isis_flood_unmark(flow, lsp);
}

static int send_lsp(struct isis_port *port, const struct isis_lsp *lsp)
{
	u16 lifetime = isis_lsp_entry(lsp).lifetime;
	struct isis_writer w;
	struct sk_buff *skb;

	if (lsp->len > port->pdu_max) {
		isis_log(port->core, "an LSP of %u bytes does not fit a link that carries %u",
			 lsp->len, port->pdu_max);
		return -EMSGSIZE;
	}
	skb = port->ops->alloc(port, lsp->len, &w);
	if (!skb)
		return -ENOMEM;

	/* ISO 10589 7.3.16.3: each hop takes a second off. */
	isis_put_lsp(&w, isis_lsp_bytes(lsp), lifetime > 1 ? lifetime - 1 : lifetime);
	port->ops->send(port, skb, &w, ISIS_PDU_LSP, lsp->db->level);
	return 0;
}

/* For last words: it goes out now, past the pacing, and may be the only try. */
void isis_flood_at_once(struct isis_lsp *lsp)
{
	struct isis_flow *flow;

	list_for_each_entry(flow, &lsp->db->flows, list)
		if (isis_lsp_filter(flow->port, lsp) == ISIS_FILTER_PASS)
			send_lsp(flow->port, lsp);
}

/* With the receive window used up, only what was sent before may be sent again. */
static struct isis_lsp *next_of(const struct isis_flow *flow, enum isis_lsp_set set,
				u32 in_window)
{
	u32 window = flow->port->pace.params.window, bit;
	enum isis_lsp_set allowed = window && in_window >= window ? ISIS_SET_UNACKED : set;

	bit = find_next_and_bit(flow->set[set], flow->set[allowed], flow->capacity, flow->next_bit);
	if (bit == flow->capacity)
		bit = find_next_and_bit(flow->set[set], flow->set[allowed], flow->capacity, 0);
	return bit < flow->capacity ? flow->db->by_bit[bit] : NULL;
}

/*
 * A neighbour does not acknowledge what it refuses, and that must not close the
 * window for good. Overdue LSPs keep back only their own level's backlog, and
 * only for as long as the neighbour might merely be slow.
 */
static struct isis_lsp *next_pending(const struct isis_flow *flow)
{
	const struct isis_port *port = flow->port;
	u32 in_window = port->unacked - port_overdue(port);
	struct isis_lsp *lsp;

	if (!flow->open)
		return NULL;
	lsp = flow->urgent ? next_of(flow, ISIS_SET_URGENT, in_window) : NULL;
	if (now_ms(port) - flow->overdue_since_ms < WRITE_OFF_MS)
		in_window += flow->overdue;
	return lsp ?: next_of(flow, ISIS_SET_PENDING, in_window);
}

static void note_sent(struct isis_flow *flow, const struct isis_lsp *lsp)
{
	struct isis_port *port = flow->port;
	struct isis_loop *loop = isis_flow_loop(flow);

	if (isis_pace_sent(&port->pace, loop->now))
		isis_count(port->core, ISIS_COUNTER_CONGESTION_EVENTS);
	/* On a LAN the DIS's CSNPs take the place of acknowledgments. */
	if (port->lan)
		return;
	if (!__test_and_set_bit(lsp->bit, flow->set[ISIS_SET_UNACKED]))
		port->unacked++;
	flow->sent_ms[lsp->bit] = now_ms(port);
	isis_timer_reduce_ms(loop, &port->retransmit_timer, RETRANSMIT_MS);
}

static void withhold(struct isis_flow *flow, const struct isis_lsp *lsp)
{
	isis_flood_unmark(flow, lsp);
	if (lsp->filter != ISIS_FILTER_UNDECIDED)
		return;
	__set_bit(lsp->bit, flow->set[ISIS_SET_WITHHELD]);
	isis_timer_reduce_ms(isis_flow_loop(flow), &flow->port->withheld_timer, WITHHELD_MS);
}

static void port_reconsider(struct isis_timer *timer)
{
	struct isis_port *port = container_of(timer, struct isis_port, withheld_timer);

	mark_all(&port->flow[ISIS_L2], ISIS_SET_WITHHELD);
}

/* False if there is nothing to send for now. */
static bool send_next(struct isis_flow *flow)
{
	struct isis_loop *loop = isis_flow_loop(flow);
	struct isis_lsp *lsp = next_pending(flow);
	struct isis_port *port = flow->port;
	ktime_t allowed;
	int err;

	if (!lsp)
		return false;
	if (isis_lsp_filter(port, lsp) != ISIS_FILTER_PASS) {
		withhold(flow, lsp);
		return true;
	}
	allowed = isis_pace_next(&port->pace);
	if (ktime_after(allowed, loop->now)) {
		isis_timer_reduce(loop, &port->send_timer,
				  max(allowed, ktime_add_us(loop->now, PACE_TICK_US)));
		return false;
	}

	err = send_lsp(port, lsp);
	if (err == -ENOMEM) {
		isis_retry(port->core, &port->send_timer);
		return false;
	}
	flow->next_bit = lsp->bit + 1;
	if (err) {
		isis_flood_unmark(flow, lsp);
	} else {
		clear_pending(flow, lsp);
		note_sent(flow, lsp);
	}
	return true;
}

static void port_send(struct isis_timer *timer)
{
	struct isis_port *port = container_of(timer, struct isis_port, send_timer);
	struct isis_loop *loop = &port->core->loop;
	unsigned int sent = 0, before, look_at = FEW_LSPS;

	do {
		if (sent >= look_at) {
			if (sent >= LSPS_PER_STEP || isis_step_over(loop)) {
				isis_timer_soon(loop, timer);
				break;
			}
			look_at += FEW_LSPS;
		}
		before = sent;
		isis_for_each_level()
			sent += send_next(&port->flow[level]);
	} while (sent != before);

	if (sent >= FEW_LSPS)
		isis_loop_note_flood(loop, sent);
}

static void note_overdue(struct isis_flow *flow, u32 bit)
{
	if (!__test_and_set_bit(bit, flow->set[ISIS_SET_OVERDUE]) && !flow->overdue++)
		flow->overdue_since_ms = now_ms(flow->port);
}

static void port_retransmit(struct isis_timer *timer)
{
	struct isis_port *port = container_of(timer, struct isis_port, retransmit_timer);
	u32 now = now_ms(port), oldest = 0, bit, age;

	isis_for_each_level() {
		struct isis_flow *flow = &port->flow[level];

		for_each_set_bit(bit, flow->set[ISIS_SET_UNACKED], flow->capacity) {
			age = now - flow->sent_ms[bit];
			if (age < RETRANSMIT_MS) {
				oldest = max(oldest, age);
			} else if (!test_bit(bit, flow->set[ISIS_SET_PENDING])) {
				note_overdue(flow, bit);
				isis_flood_mark(flow, flow->db->by_bit[bit]);
				isis_count(port->core, ISIS_COUNTER_LSPS_RETRANSMITTED);
			}
		}
	}
	if (port->unacked)
		isis_timer_set_ms(&port->core->loop, timer,
				  max(RETRANSMIT_MS - oldest, (u32)RETRANSMIT_SLACK_MS));
}

static void mark_database(struct isis_flow *flow)
{
	if (!flow->open || !flow->db->count)
		return;
	bitmap_set(flow->set[ISIS_SET_PENDING], 0, flow->db->count);
	isis_timer_soon(isis_flow_loop(flow), &flow->port->send_timer);
}

/* RFC 8706 3.2.1 c */
void isis_port_send_all(struct isis_port *port, u32 levels)
{
	isis_port_send_csnps(port, levels);
	isis_for_each_level()
		if (levels & BIT(level))
			mark_database(&port->flow[level]);
}

/* The neighbour is not new after all. It will ask for what our CSNPs show it to lack. */
void isis_port_send_none(struct isis_port *port)
{
	isis_for_each_level()
		if (port->flow[level].open)
			bitmap_zero(port->flow[level].set[ISIS_SET_PENDING],
				    port->flow[level].capacity);
}

/* ISO 10589 7.3.17 c: a new point-to-point neighbour is offered everything. */
static void flow_open(struct isis_timer *timer)
{
	struct isis_flow *flow = container_of(timer, struct isis_flow, open_timer);

	if (!isis_sets_join(flow)) {
		isis_retry(flow->port->core, timer);
		return;
	}
	isis_timer_cancel(isis_flow_loop(flow), timer);
	flow->open = true;
	if (flow->port->lan)
		return;
	isis_csnp_start(flow);
	mark_database(flow);
}

static void flow_close(struct isis_flow *flow)
{
	isis_timer_cancel(isis_flow_loop(flow), &flow->open_timer);
	isis_timer_cancel(isis_flow_loop(flow), &flow->deferred_timer);
	isis_snp_stop(flow);
	if (!flow->open)
		return;
	flow->open = false;
	flow->port->unacked -= bitmap_weight(flow->set[ISIS_SET_UNACKED], flow->capacity);
	flow->urgent = 0;
	flow->overdue = 0;
	isis_sets_leave(flow);
}

/* @open has the levels with an adjacency that is up, and @dis those where we are the DIS. */
void isis_port_set_levels(struct isis_port *port, u32 open, u32 dis)
{
	isis_for_each_level() {
		struct isis_flow *flow = &port->flow[level];
		bool was_dis = flow->dis;

		flow->dis = dis & BIT(level);
		if (!flow->open && open & BIT(level))
			flow_open(&flow->open_timer);
		else if (!(open & BIT(level)) &&
			 (flow->open || isis_timer_pending(&flow->open_timer)))
			flow_close(flow);

		if (flow->dis && !was_dis)
			isis_csnp_start(flow);
		else if (was_dis && !flow->dis)
			isis_timer_cancel(&port->core->loop, &flow->csnp_timer);
	}
	if (!open) {
		isis_timer_cancel(&port->core->loop, &port->send_timer);
		isis_timer_cancel(&port->core->loop, &port->retransmit_timer);
		isis_timer_cancel(&port->core->loop, &port->withheld_timer);
		isis_pace_reset(&port->pace);
	}
}

/* A newcomer to a LAN should not have to wait for the next periodic CSNP. */
void isis_port_neighbor_joined(struct isis_port *port, u32 levels)
{
	isis_for_each_level()
		if (levels & BIT(level) && port->flow[level].dis)
			isis_csnp_start(&port->flow[level]);
}

void isis_port_set_role(struct isis_port *port, enum isis_level level, u32 rank, bool relay)
{
	port->flow[level].rank = rank;
	port->flow[level].relay = relay;
}

/* What was not advertised is the router's setting, unless a window already limits the flow. */
void isis_port_set_pace(struct isis_port *port, const struct isis_flood_params *advertised)
{
	const struct isis_lsdb_config *config = port->flow[ISIS_L1].db->config;
	struct isis_flood_params params = *advertised;
	u32 old_window = port->pace.params.window;

	if (port->lan)
		params.window = 0;
	if (!params.burst)
		params.burst = params.window ?: config->flood_burst;
	if (!params.interval_us && !params.window)
		params.interval_us = config->flood_interval;
	isis_pace_configure(&port->pace, &params);
	if (params.window != old_window)
		isis_timer_soon(&port->core->loop, &port->send_timer);
}

void isis_port_init(struct isis_port *port, struct isis_lsdb *const *lsdb,
		    const struct isis_port_ops *ops)
{
	port->core = lsdb[ISIS_L1]->core;
	port->ops = ops;
	isis_timer_init(&port->send_timer, port_send);
	isis_timer_init(&port->retransmit_timer, port_retransmit);
	isis_timer_init(&port->withheld_timer, port_reconsider);
	isis_pace_reset(&port->pace);
	isis_for_each_level() {
		struct isis_flow *flow = &port->flow[level];

		flow->port = port;
		flow->db = lsdb[level];
		isis_snp_init(flow);
		isis_timer_init(&flow->deferred_timer, answer_due);
		isis_timer_init(&flow->open_timer, flow_open);
	}
}

void isis_port_destroy(struct isis_port *port)
{
	isis_port_set_levels(port, 0, 0);
}
