// SPDX-License-Identifier: GPL-2.0
#include <linux/minmax.h>

#include "proxy/election.h"

/* RFC 9666 4.3.1. It is also how long an ID outlives the last candidate to offer it. */
#define WITHDRAW_DELAY_MS	10000
/* For a new leader's offer to follow the news that it leads. */
#define OFFER_DELAY_MS		2000
/* A LAN that changes its DIS can make a router that has adjacencies look alone. */
#define ALONE_MS		1000
/* No version is made from databases that are still changing hands. */
#define SETTLE_MS		500
#define SETTLE_MAX_MS		10000
#define SETTLE_POLL_MS		100

/*
 * If the area has split, each part's leader sees the other's Proxy LSP come in
 * from outside. One version proves nothing, as it may be a dead leader's last.
 * The smaller part gives way first; if both think themselves larger, one still does.
 */
#define STRIKES_OUTNUMBERED	2
#define STRIKES_MAX		4
#define STRIKE_MEMORY_MS	60000
/* A forged Proxy LSP may have any lifetime. */
#define STANDBY_MAX_MS		1200000

/* RFC 9667 6.3. @b may be none. */
bool isis_candidate_beats(const struct isis_candidate *a, const struct isis_candidate *b)
{
	return !b->id || a->priority > b->priority || (a->priority == b->priority && a->id > b->id);
}

/* Since when a thing is so, given since when it @was; 0 if it is not. */
static ktime_t since(const struct isis_election *e, bool is, ktime_t was)
{
	return is ? was ?: e->now : 0;
}

/* True until @delay_ms after @start, when the next step is due. */
static bool within(struct isis_election *e, ktime_t start, u32 delay_ms)
{
	ktime_t deadline = ktime_add_ms(start, delay_ms);

	if (!start || !ktime_before(e->now, deadline))
		return false;
	e->wake_at = min(e->wake_at, deadline);
	return true;
}

static void enter(struct isis_election *e, enum isis_election_state state)
{
	if (state != e->state)
		e->entered = e->now;
	e->state = state;
}

/* A pause after entering the state and after @last_news, and then until nothing is awaited. */
static bool has_settled(struct isis_election *e, const struct isis_census *census,
			ktime_t last_news)
{
	if (!within(e, e->entered, SETTLE_MAX_MS))
		return true;
	if (within(e, max(e->entered, last_news), SETTLE_MS))
		return false;
	return !(census->behind && within(e, e->now, SETTLE_POLL_MS));
}

static void update_membership(struct isis_election *e, const struct isis_census *census)
{
	e->alone_since = since(e, census->alone, e->alone_since);
	if (census->alone && (e->state <= ISIS_ELECTION_ISOLATED || !census->adjacent ||
			      !within(e, e->alone_since, ALONE_MS)))
		enter(e, ISIS_ELECTION_ISOLATED);
	else if (e->state <= ISIS_ELECTION_ISOLATED)
		enter(e, ISIS_ELECTION_SYNCING);
	/* Until now it may have been cut off from the outside. */
	else if (census->grown &&
		 (e->state == ISIS_ELECTION_STANDBY || (e->state == ISIS_ELECTION_ELECTED &&
							!within(e, e->entered, SETTLE_MS))))
		enter(e, ISIS_ELECTION_SYNCING);

	if (e->state == ISIS_ELECTION_SYNCING && has_settled(e, census, census->last_received))
		enter(e, ISIS_ELECTION_FOLLOWER);
}

static bool is_best(const struct isis_election *e, const struct isis_census *census)
{
	return isis_election_stands(e) && census->self.offer.system_id &&
	       isis_candidate_beats(&census->self, &census->best_other);
}

static void update_standby(struct isis_election *e, const struct isis_census *census)
{
	u32 tolerated = census->outnumbered ? STRIKES_OUTNUMBERED : STRIKES_MAX;

	if (e->probing_since && ktime_ms_delta(e->now, e->probing_since) < STRIKE_MEMORY_MS)
		tolerated = 1;
	/* If both leaders have struck out at once, the one whose version stands goes on. */
	if (e->state == ISIS_ELECTION_ELECTED && e->strikes >= tolerated &&
	    !census->proxy_lsp_is_ours) {
		enter(e, ISIS_ELECTION_STANDBY);
		e->strikes = 0;
	} else if (e->state == ISIS_ELECTION_STANDBY &&
		   (!is_best(e, census) || !census->proxy_lsp_lives ||
		    !within(e, e->entered, STANDBY_MAX_MS))) {
		e->probing_since = is_best(e, census) ? e->now : 0;
		enter(e, ISIS_ELECTION_FOLLOWER);
	}
	if (e->state < ISIS_ELECTION_STANDBY) {
		e->strikes = 0;
		e->probing_since = 0;
	}
}

/* RFC 9666 4.3.1 */
static void update_offer(struct isis_election *e, const struct isis_census *census)
{
	bool running = e->offering || census->others_offer;

	e->stop_since = since(e, census->must_stop, e->stop_since);
	if (e->state < ISIS_ELECTION_FOLLOWER || !census->self.offer.system_id)
		e->offering = false;
	else if (census->must_stop)
		e->offering = running && within(e, e->stop_since, WITHDRAW_DELAY_MS);
	else
		e->offering = !census->incomplete || running || census->proxy_lsp_lives;
}

/* An ID that its source withdraws ends at once. One whose source is lost may soon have another. */
static bool keeps_last_offer(struct isis_election *e, const struct isis_census *census)
{
	if (e->state == ISIS_ELECTION_ISOLATED || !e->source || e->source == e->leader)
		return false;
	if (e->source == census->self.id ? !e->leader && e->state != ISIS_ELECTION_SYNCING :
					   census->source_present && !census->proxy_lsp_lives)
		return false;
	e->source_lost = since(e, true, e->source_lost);
	return within(e, e->source_lost, e->leader ? OFFER_DELAY_MS : WITHDRAW_DELAY_MS);
}

/* Only the leader's offer counts, so by withdrawing it the leader stops every boundary. */
static void update_in_use(struct isis_election *e, const struct isis_census *census)
{
	struct isis_candidate leader = {};

	if (is_best(e, census)) {
		leader.id = census->self.id;
		if (e->offering)
			leader.offer = census->self.offer;
	} else if (e->state != ISIS_ELECTION_ISOLATED) {
		leader = census->best_other;
	}
	e->leader = leader.id;
	if (!leader.offer.system_id && keeps_last_offer(e, census))
		return;
	e->in_use = leader.offer;
	e->source = leader.offer.system_id ? leader.id : 0;
	e->source_lost = 0;
}

static void update_leadership(struct isis_election *e, const struct isis_census *census)
{
	if (e->state < ISIS_ELECTION_FOLLOWER)
		return;
	if (!is_best(e, census) || !e->offering)
		enter(e, ISIS_ELECTION_FOLLOWER);
	/* Its versions would lack the whole area, and be flooded when the area comes back. */
	else if (e->state == ISIS_ELECTION_FOLLOWER || census->alone || census->walled_in)
		enter(e, ISIS_ELECTION_ELECTED);
	if (e->state == ISIS_ELECTION_ELECTED && !census->alone && !census->walled_in &&
	    has_settled(e, census, 0))
		enter(e, ISIS_ELECTION_LEADER);
}

/* Returns when the next step is due even if nothing changes; KTIME_MAX for never. */
ktime_t isis_election_step(struct isis_election *e, const struct isis_census *census, ktime_t now)
{
	if (!census->on) {
		*e = (struct isis_election){};
		return KTIME_MAX;
	}
	e->now = now;
	e->wake_at = KTIME_MAX;
	update_membership(e, census);
	update_standby(e, census);
	update_offer(e, census);
	update_in_use(e, census);
	update_leadership(e, census);
	return e->wake_at;
}

/* The leader has met a newer version of the Proxy LSP. */
void isis_election_contested(struct isis_election *e, ktime_t now)
{
	if (e->state != ISIS_ELECTION_LEADER)
		return;
	e->now = now;
	enter(e, ISIS_ELECTION_ELECTED);
	if (ktime_ms_delta(now, e->last_strike) > STRIKE_MEMORY_MS)
		e->strikes = 0;
	e->strikes++;
	e->last_strike = now;
}
