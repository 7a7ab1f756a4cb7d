// SPDX-License-Identifier: GPL-2.0
/* Sending LSPs: the pending sets, pacing and retransmission (ISO 10589 7.3.15.5). */
#include <linux/bitmap.h>

#include "core/memory.h"
#include "lsdb/internal.h"

#define RETRANSMIT_MS		5000
#define RETRANSMIT_SLACK_MS	100	/* so that one scan serves many LSPs */
#define WRITE_OFF_MS		10000	/* overdue for so long, an LSP was refused */
#define WITHHELD_MS		1000
#define ANSWER_TURN_MS		100
#define LSPS_PER_STEP		64
#define PACE_TICK_US		1000	/* RFC 9681 6.2.1.1 allows averaging over so long */

static u32 now_ms(const struct isis_port *port)
{
	return ktime_to_ms(port->router->loop.now);
}

static bool grow_bitmap(unsigned long **bitmap, u32 old_bits, u32 new_bits)
{
	unsigned long *grown = isis_array_grow(*bitmap, BITS_TO_LONGS(old_bits),
					       BITS_TO_LONGS(new_bits), sizeof(*grown));

	if (grown)
		*bitmap = grown;
	return grown;
}

bool isis_port_level_grow(struct isis_port_level *side, u32 capacity)
{
	u32 *sent_ms;
	int i;

	if (side->capacity >= capacity)
		return true;
	for (i = 0; i < ISIS_SETS; i++)
		if (!grow_bitmap(&side->set[i], side->capacity, capacity))
			return false;
	sent_ms = isis_array_grow(side->sent_ms, side->capacity, capacity, sizeof(*sent_ms));
	if (!sent_ms)
		return false;
	side->sent_ms = sent_ms;
	side->capacity = capacity;
	return true;
}

void isis_flood_mark(struct isis_port_level *side, const struct isis_lsp *lsp)
{
	if (!side->open)
		return;
	__set_bit(lsp->slot, side->set[ISIS_SET_PENDING]);
	isis_timer_soon(isis_side_loop(side), &side->port->send_timer);
}

static u32 answer_delay(const struct isis_port_level *side)
{
	return fls(side->rank) * ANSWER_TURN_MS;
}

/*
 * A CSNP shows that its sender lacks @lsp. Every member of a LAN sees that and
 * one answer is enough, so they take turns.
 */
void isis_flood_answer(struct isis_port_level *side, const struct isis_lsp *lsp)
{
	if (!side->rank || isis_id_system(lsp->id) == side->port->system_id) {
		isis_flood_mark(side, lsp);
	} else if (side->open) {
		__set_bit(lsp->slot, side->set[ISIS_SET_DEFERRED]);
		isis_timer_reduce_ms(isis_side_loop(side), &side->deferred_timer,
				     answer_delay(side));
	}
}

static void mark_all(struct isis_port_level *side, enum isis_lsp_set from)
{
	unsigned long *pending = side->set[ISIS_SET_PENDING];

	bitmap_or(pending, pending, side->set[from], side->capacity);
	bitmap_zero(side->set[from], side->capacity);
	isis_timer_soon(isis_side_loop(side), &side->port->send_timer);
}

static void answer_due(struct isis_timer *timer)
{
	mark_all(container_of(timer, struct isis_port_level, deferred_timer), ISIS_SET_DEFERRED);
}

static void clear_pending(struct isis_port_level *side, const struct isis_lsp *lsp)
{
	__clear_bit(lsp->slot, side->set[ISIS_SET_PENDING]);
	side->urgent -= __test_and_clear_bit(lsp->slot, side->set[ISIS_SET_URGENT]);
	__clear_bit(lsp->slot, side->set[ISIS_SET_DEFERRED]);
}

/* The neighbour has this version, or no longer needs it. */
void isis_flood_unmark(struct isis_port_level *side, const struct isis_lsp *lsp)
{
	struct isis_port *port = side->port;
	struct isis_loop *loop = isis_side_loop(side);

	/* Another member is answering, and may have more to send. */
	if (test_bit(lsp->slot, side->set[ISIS_SET_DEFERRED]))
		isis_timer_set_ms(loop, &side->deferred_timer, answer_delay(side));
	clear_pending(side, lsp);
	__clear_bit(lsp->slot, side->set[ISIS_SET_WITHHELD]);
	if (!__test_and_clear_bit(lsp->slot, side->set[ISIS_SET_UNACKED]))
		return;

	side->overdue -= __test_and_clear_bit(lsp->slot, side->set[ISIS_SET_OVERDUE]);
	isis_pace_acked(&port->pace, loop->now, now_ms(port) - side->sent_ms[lsp->slot]);
	if (!--port->unacked)
		isis_timer_cancel(loop, &port->retransmit_timer);
	if (port->pace.params.window)
		isis_timer_soon(loop, &port->send_timer);
}

static u32 port_overdue(const struct isis_port *port)
{
	return port->level[ISIS_L1].overdue + port->level[ISIS_L2].overdue;
}

void isis_flood_everywhere(const struct isis_lsp *lsp)
{
	struct isis_port_level *side;

	list_for_each_entry(side, &lsp->db->ports, list) {
		isis_flood_mark(side, lsp);
		if (side->open && (side->port->pace.silent || port_overdue(side->port)))
			side->urgent += !__test_and_set_bit(lsp->slot, side->set[ISIS_SET_URGENT]);
	}
}

void isis_flood_forget(const struct isis_lsp *lsp)
{
	struct isis_port_level *side;

	list_for_each_entry(side, &lsp->db->ports, list)
		isis_flood_unmark(side, lsp);
}

static int send_lsp(struct isis_port *port, const struct isis_lsp *lsp)
{
	u16 lifetime = isis_lsp_entry(lsp).lifetime;
	struct isis_writer w;
	struct sk_buff *skb;

	if (lsp->len > port->pdu_max) {
		isis_log(port->router, "an LSP of %u bytes does not fit a link that carries %u",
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
	struct isis_port_level *side;

	list_for_each_entry(side, &lsp->db->ports, list)
		if (side->open && isis_lsp_side(side->port, lsp) == ISIS_SIDE_OUTSIDE)
			send_lsp(side->port, lsp);
}

/* With the receive window used up, only what was sent before may be sent again. */
static struct isis_lsp *next_of(const struct isis_port_level *side, enum isis_lsp_set set,
				u32 in_window)
{
	u32 window = side->port->pace.params.window, slot;
	enum isis_lsp_set allowed = window && in_window >= window ? ISIS_SET_UNACKED : set;

	slot = find_next_and_bit(side->set[set], side->set[allowed], side->capacity,
				 side->next_slot);
	if (slot == side->capacity)
		slot = find_next_and_bit(side->set[set], side->set[allowed], side->capacity, 0);
	return slot < side->capacity ? side->db->slots[slot] : NULL;
}

/*
 * A neighbour does not acknowledge what it refuses, and that must not close the
 * window for good. Overdue LSPs keep back only their own level's backlog, and
 * only for as long as the neighbour might merely be slow.
 */
static struct isis_lsp *next_pending(const struct isis_port_level *side)
{
	const struct isis_port *port = side->port;
	u32 in_window = port->unacked - port_overdue(port);
	struct isis_lsp *lsp;

	if (!side->open || !side->capacity)
		return NULL;
	lsp = side->urgent ? next_of(side, ISIS_SET_URGENT, in_window) : NULL;
	if (now_ms(port) - side->overdue_since_ms < WRITE_OFF_MS)
		in_window += side->overdue;
	return lsp ?: next_of(side, ISIS_SET_PENDING, in_window);
}

static void note_sent(struct isis_port_level *side, const struct isis_lsp *lsp)
{
	struct isis_port *port = side->port;
	struct isis_loop *loop = isis_side_loop(side);

	if (isis_pace_sent(&port->pace, loop->now))
		isis_count(port->router, ISIS_COUNTER_CONGESTION_EVENTS);
	/* On a LAN the DIS's CSNPs take the place of acknowledgments. */
	if (port->lan)
		return;
	if (!__test_and_set_bit(lsp->slot, side->set[ISIS_SET_UNACKED]))
		port->unacked++;
	side->sent_ms[lsp->slot] = now_ms(port);
	isis_timer_reduce_ms(loop, &port->retransmit_timer, RETRANSMIT_MS);
}

static void withhold(struct isis_port_level *side, const struct isis_lsp *lsp)
{
	isis_flood_unmark(side, lsp);
	if (lsp->side != ISIS_SIDE_UNKNOWN)
		return;
	__set_bit(lsp->slot, side->set[ISIS_SET_WITHHELD]);
	isis_timer_reduce_ms(isis_side_loop(side), &side->port->withheld_timer, WITHHELD_MS);
}

static void port_reconsider(struct isis_timer *timer)
{
	struct isis_port *port = container_of(timer, struct isis_port, withheld_timer);

	mark_all(&port->level[ISIS_L2], ISIS_SET_WITHHELD);
}

/* False if there is nothing to send for now. */
static bool send_next(struct isis_port_level *side)
{
	struct isis_loop *loop = isis_side_loop(side);
	struct isis_lsp *lsp = next_pending(side);
	struct isis_port *port = side->port;
	ktime_t allowed;
	int err;

	if (!lsp)
		return false;
	if (isis_lsp_side(port, lsp) != ISIS_SIDE_OUTSIDE) {
		withhold(side, lsp);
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
		isis_retry(port->router, &port->send_timer);
		return false;
	}
	side->next_slot = lsp->slot + 1;
	if (err) {
		isis_flood_unmark(side, lsp);
	} else {
		clear_pending(side, lsp);
		note_sent(side, lsp);
	}
	return true;
}

static void port_send(struct isis_timer *timer)
{
	struct isis_port *port = container_of(timer, struct isis_port, send_timer);
	unsigned int sent = 0, before;

	do {
		before = sent;
		isis_for_each_level()
			sent += send_next(&port->level[level]);
	} while (sent != before && sent < LSPS_PER_STEP);

	if (sent >= LSPS_PER_STEP)
		isis_timer_soon(&port->router->loop, timer);
}

static void note_overdue(struct isis_port_level *side, u32 slot)
{
	if (!__test_and_set_bit(slot, side->set[ISIS_SET_OVERDUE]) && !side->overdue++)
		side->overdue_since_ms = now_ms(side->port);
}

static void port_retransmit(struct isis_timer *timer)
{
	struct isis_port *port = container_of(timer, struct isis_port, retransmit_timer);
	u32 now = now_ms(port), oldest = 0, slot, age;

	isis_for_each_level() {
		struct isis_port_level *side = &port->level[level];

		for_each_set_bit(slot, side->set[ISIS_SET_UNACKED], side->capacity) {
			age = now - side->sent_ms[slot];
			if (age < RETRANSMIT_MS) {
				oldest = max(oldest, age);
			} else if (!test_bit(slot, side->set[ISIS_SET_PENDING])) {
				note_overdue(side, slot);
				isis_flood_mark(side, side->db->slots[slot]);
				isis_count(port->router, ISIS_COUNTER_LSPS_RETRANSMITTED);
			}
		}
	}
	if (port->unacked)
		isis_timer_set_ms(&port->router->loop, timer,
				  max(RETRANSMIT_MS - oldest, (u32)RETRANSMIT_SLACK_MS));
}

/* ISO 10589 7.3.17 c: a new point-to-point neighbour is offered everything. */
static void side_open(struct isis_port_level *side)
{
	side->open = true;
	if (side->port->lan)
		return;
	isis_csnp_start(side);
	if (side->db->count) {
		bitmap_copy(side->set[ISIS_SET_PENDING], side->db->slots_used, side->db->capacity);
		isis_timer_soon(isis_side_loop(side), &side->port->send_timer);
	}
}

static void side_close(struct isis_port_level *side)
{
	int i;

	side->open = false;
	isis_snp_stop(side);
	isis_timer_cancel(isis_side_loop(side), &side->deferred_timer);
	if (!side->capacity)
		return;
	side->port->unacked -= bitmap_weight(side->set[ISIS_SET_UNACKED], side->capacity);
	side->urgent = 0;
	side->overdue = 0;
	for (i = 0; i < ISIS_SETS; i++)
		bitmap_zero(side->set[i], side->capacity);
}

/* @open has the levels with an adjacency that is up, and @dis those where we are the DIS. */
void isis_port_set_levels(struct isis_port *port, u32 open, u32 dis)
{
	isis_for_each_level() {
		struct isis_port_level *side = &port->level[level];
		bool was_dis = side->dis;

		side->dis = dis & BIT(level);
		if (!side->open && open & BIT(level))
			side_open(side);
		else if (side->open && !(open & BIT(level)))
			side_close(side);

		if (side->dis && !was_dis)
			isis_csnp_start(side);
		else if (was_dis && !side->dis)
			isis_timer_cancel(&port->router->loop, &side->csnp_timer);
	}
	if (!open) {
		isis_timer_cancel(&port->router->loop, &port->send_timer);
		isis_timer_cancel(&port->router->loop, &port->retransmit_timer);
		isis_timer_cancel(&port->router->loop, &port->withheld_timer);
		isis_pace_reset(&port->pace);
	}
}

/* A newcomer to a LAN should not have to wait for the next periodic CSNP. */
void isis_port_neighbor_joined(struct isis_port *port, u32 levels)
{
	isis_for_each_level()
		if (levels & BIT(level) && port->level[level].dis)
			isis_csnp_start(&port->level[level]);
}

void isis_port_set_role(struct isis_port *port, enum isis_level level, u32 rank, bool relay)
{
	port->level[level].rank = rank;
	port->level[level].relay = relay;
}

/* What was not advertised is the router's setting, unless a window already limits the flow. */
void isis_port_set_pace(struct isis_port *port, const struct isis_flood_params *advertised)
{
	const struct isis_config *config = &port->router->config;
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
		isis_timer_soon(&port->router->loop, &port->send_timer);
}

int isis_port_init(struct isis_port *port, struct isis_router *router,
		   const struct isis_port_ops *ops)
{
	bool grown = true;

	port->router = router;
	port->ops = ops;
	isis_timer_init(&port->send_timer, port_send);
	isis_timer_init(&port->retransmit_timer, port_retransmit);
	isis_timer_init(&port->withheld_timer, port_reconsider);
	isis_pace_reset(&port->pace);
	isis_for_each_level() {
		struct isis_port_level *side = &port->level[level];

		side->port = port;
		side->db = router->lsdb[level];
		isis_snp_init(side);
		isis_timer_init(&side->deferred_timer, answer_due);
		list_add_tail(&side->list, &side->db->ports);
		grown &= isis_port_level_grow(side, side->db->capacity);
	}
	if (grown)
		return 0;
	isis_port_destroy(port);
	return -ENOMEM;
}

void isis_port_destroy(struct isis_port *port)
{
	int i;

	isis_port_set_levels(port, 0, 0);
	isis_for_each_level() {
		struct isis_port_level *side = &port->level[level];

		list_del(&side->list);
		for (i = 0; i < ISIS_SETS; i++)
			kvfree(side->set[i]);
		kvfree(side->sent_ms);
	}
}
