// SPDX-License-Identifier: GPL-2.0
/* BFD for adjacencies: which sessions there are, and what follows from them (RFC 5882, 6213). */
#include "circuit/internal.h"

/* RFC 5881 2: a session for each family in which we have an address. */
static u8 bfd_families(const struct isis_circuit *circuit)
{
	if (!circuit->config.bfd)
		return 0;
	return circuit->families & ~(circuit->ipv4_count ? 0 : BIT(ISIS_IPV4));
}

void isis_liveness_put_tlv(const struct isis_circuit *circuit, struct isis_writer *w)
{
	struct isis_bfd_offer offer = {};
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (bfd_families(circuit) & BIT(family))
			offer.topologies[family] =
				BIT(isis_family_topology(circuit->core->config, family));
	isis_put_bfd_offer(w, &offer);
}

/* RFC 5881 6: one in the neighbour's subnet. Unnumbered, one that it has not too, for anycast. */
static const u8 *ipv4_source(const struct isis_adj *adj)
{
	const struct isis_circuit *circuit = adj->circuit;
	struct isis_prefix host;
	__be32 addr;
	int i;

	isis_prefix_set(&host, ISIS_IPV4, adj->gateway[ISIS_IPV4], 32);
	for (i = 0; i < circuit->ipv4_count; i++) {
		memcpy(&addr, circuit->ipv4[i].local, sizeof(addr));
		if (circuit->unnumbered ? !isis_adj_lists(adj, addr) :
					  isis_prefix_covers(&circuit->ipv4[i].subnet, &host))
			return circuit->ipv4[i].local;
	}
	return circuit->ipv4[0].local;
}

static void find_path(const struct isis_adj *adj, enum isis_family family,
		      struct isis_bfd_path *path)
{
	const struct isis_circuit *circuit = adj->circuit;

	memset(path, 0, sizeof(*path));
	path->system_id = adj->system_id;
	path->ifindex = circuit->ifindex;
	path->family = family;
	path->unnumbered = family == ISIS_IPV4 && circuit->unnumbered;
	path->any_source = path->unnumbered && !circuit->lan;
	memcpy(path->snpa, adj->snpa, sizeof(path->snpa));
	memcpy(path->local, family == ISIS_IPV4 ? ipv4_source(adj) : circuit->link_local.s6_addr,
	       isis_family_bytes(family));
	memcpy(path->peer, adj->gateway[family], sizeof(path->peer));
	strscpy(path->ifname, circuit->config.name, sizeof(path->ifname));
}

/* Also if BFD is off by now, or else the peer would take our silence for a failure. */
static void resume_session(const struct isis_adj *adj, enum isis_family family,
			   const struct isis_bfd_packet *heard)
{
	struct isis_circuit *circuit = adj->circuit;
	struct isis_bfd_path path;

	if (!heard->your_discriminator || !(circuit->families & adj->gateways & BIT(family)))
		return;
	find_path(adj, family, &path);
	isis_bfd_resume(&circuit->circuits->bfd, &path, &circuit->config.bfd_timers, heard);
}

static void sync_session(struct isis_adj *adj, enum isis_family family)
{
	struct isis_circuit *circuit = adj->circuit;
	struct isis_bfd_session *session = NULL;
	struct isis_bfd_path path;

	if (circuit->circuits->restoring)
		resume_session(adj, family, &circuit->circuits->restoring->bfd[family]);
	if (bfd_families(circuit) & adj->gateways & BIT(family)) {
		find_path(adj, family, &path);
		session = isis_bfd_get(&circuit->circuits->bfd, &path, &circuit->config.bfd_timers);
		if (!session)
			isis_retry(circuit->core, &circuit->review_timer);
	}
	isis_bfd_put(adj->bfd[family], false);
	adj->bfd[family] = session;
}

/* RFC 6213 3.1: the topology that needs the session of @family, as both ends list it; or 0. */
static u8 required_by(const struct isis_adj *adj, enum isis_family family)
{
	const struct isis_circuit *circuit = adj->circuit;

	if (!(bfd_families(circuit) & adj->gateways & BIT(family)))
		return 0;
	return adj->bfd_offer.topologies[family] &
	       BIT(isis_family_topology(circuit->core->config, family));
}

/* The topologies that need a session which is not up. */
static u8 unproven(const struct isis_adj *adj)
{
	u8 topologies = 0;
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (!adj->bfd[family] || !adj->bfd[family]->was_up)
			topologies |= required_by(adj, family);
	return topologies;
}

static bool covers_all(const struct isis_adj *adj, u8 topologies)
{
	return topologies &&
	       !(adj->system.topologies & isis_circuit_topologies(adj->circuit) & ~topologies);
}

/* RFC 6213 3.2: it must not come up, and our hellos must not admit to hearing it. */
bool isis_liveness_holds_down(const struct isis_adj *adj)
{
	return covers_all(adj, adj->bfd_blocked);
}

/* RFC 6213 4: one that was up before BFD was required lasts only for its holding time. */
bool isis_liveness_is_owed(const struct isis_adj *adj)
{
	return adj->state == ISIS_ADJ_UP && (adj->bfd_excused || covers_all(adj, unproven(adj)));
}

/* The neighbour's planned restart is over, however it has ended. */
void isis_liveness_returned(struct isis_adj *adj)
{
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (adj->bfd[family])
			isis_bfd_doubt(adj->bfd[family]);
}

/* Only a failure takes a topology from an adjacency that @stays_up. True if they have changed. */
static bool update_blocked(struct isis_adj *adj, bool stays_up)
{
	u8 old = adj->bfd_blocked;
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++)
		if (!stays_up || !adj->bfd[family] || adj->bfd[family]->was_up)
			adj->bfd_excused &= ~BIT(family);

	adj->bfd_blocked = unproven(adj) & (stays_up ? old : U8_MAX);
	return adj->bfd_blocked != old;
}

/* After a hello, or a change on our side. */
void isis_liveness_sync(struct isis_adj *adj, bool stays_up)
{
	sync_session(adj, ISIS_IPV4);
	sync_session(adj, ISIS_IPV6);
	update_blocked(adj, stays_up);
}

/* RFC 6213 4, for one topology of several: it has a holding time for its session to come up. */
void isis_liveness_heard(struct isis_adj *adj, u32 hold_ms)
{
	ktime_t now = adj->circuit->core->loop.now;
	u8 owed = unproven(adj) & ~adj->bfd_blocked;

	if (!owed || isis_liveness_is_owed(adj))
		adj->bfd_due = 0;
	else if (!adj->bfd_due)
		adj->bfd_due = ktime_add_ms(now, hold_ms);
	else if (!ktime_before(now, adj->bfd_due))
		adj->bfd_blocked |= owed;
}

void isis_liveness_end(struct isis_adj *adj, enum isis_adj_reason reason)
{
	isis_bfd_put(adj->bfd[ISIS_IPV4], reason == ISIS_ADJ_BFD_DOWN);
	isis_bfd_put(adj->bfd[ISIS_IPV6], reason == ISIS_ADJ_BFD_DOWN);
}

/* A neighbour without TLV 148 may run one session for the whole link, as FRR does. */
static void fail(struct isis_adj *adj, enum isis_family family)
{
	adj->bfd_blocked |= required_by(adj, family);
	if (!required_by(adj, family) || isis_liveness_holds_down(adj))
		isis_adj_del(adj, ISIS_ADJ_BFD_DOWN);
}

/* RFC 5882 4.3.2 and RFC 8706 3.2.3 b: its BFD may have stopped with its control plane. */
static bool is_excused(const struct isis_adj *adj, enum isis_family family)
{
	return adj->restart >= ISIS_NEIGHBOR_RESTART_PLANNED &&
	       !(isis_bfd_status(adj->bfd[family]).heard.flags & ISIS_BFD_INDEPENDENT);
}

void isis_circuits_bfd_changed(struct isis_circuits *circuits,
			       const struct isis_bfd_session *session, bool failed)
{
	struct isis_circuit *circuit = isis_circuit_on(circuits, session->path.ifindex);
	/* The path of a lost adjacency has healed, and a hello brings it back sooner. */
	bool changed = session->was_up && !session->users;
	struct isis_adj *adj, *next;

	if (!circuit)
		return;
	list_for_each_entry_safe(adj, next, &circuit->adjacencies, list) {
		if (adj->bfd[session->path.family] != session)
			continue;
		if (failed && adj->state == ISIS_ADJ_UP && !is_excused(adj, session->path.family)) {
			fail(adj, session->path.family);
			changed = true;
		} else {
			adj->bfd_excused |= failed ? BIT(session->path.family) : 0;
			changed |= update_blocked(adj, adj->state == ISIS_ADJ_UP);
		}
	}
	if (changed)
		isis_adjs_changed(circuit, true);
}
