// SPDX-License-Identifier: GPL-2.0
/* What the members' LSPs and our circuits have to say to the election. */
#include "proxy/internal.h"

/* False if fragment 0 of the node @id has no Area Proxy TLV. */
bool isis_proxy_offer_of(const struct isis_proxy *proxy, u64 id, struct isis_area_proxy *offer)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L2], id);

	return isis_area_proxy_find(zero ? isis_lsp_tlvs(zero) : isis_cursor_of(NULL, 0), offer);
}

static bool read_priority(const struct isis_lsdb *db, u64 id, u8 *priority)
{
	struct isis_cursor value;

	return isis_lsdb_capability(db, id, ISIS_CAPABILITY_SUB_AREA_LEADER, &value) &&
	       value.left == 2 && isis_cursor_u8(&value, priority);
}

/*
 * False if the router @id is none. Without an offer, only level 2 can say that it
 * is one: else the LSP of one level could pass for the withdrawal of the other's offer.
 */
bool isis_candidate_read(const struct isis_proxy *proxy, u64 id, struct isis_candidate *candidate)
{
	candidate->id = id;
	return isis_proxy_offer_of(proxy, id, &candidate->offer) &&
	       (read_priority(proxy->lsdb[ISIS_L2], id, &candidate->priority) ||
		(candidate->offer.system_id &&
		 read_priority(proxy->lsdb[ISIS_L1], id, &candidate->priority)));
}

/* One that runs level 2 but not with us has none of our LSPs to leak, and we lack its TLV. */
static bool endangers(const struct isis_proxy *proxy, const struct isis_member *member)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L1], member->id);

	return member->joined || (zero && (zero->flags & ISIS_LSP_IS_TYPE) == ISIS_LEVELS_1);
}

/* Returns how many others are joined to us. */
static u32 count_members(const struct isis_proxy *proxy, struct isis_census *census)
{
	struct isis_candidate other;
	u32 joined = 0;

	isis_for_each_member(proxy) {
		if (member->id == census->self.id)
			continue;
		joined += member->joined;
		if (!isis_proxy_offer_of(proxy, member->id, &other.offer)) {
			census->incomplete = true;
			census->must_stop |= proxy->config->strict && endangers(proxy, member);
		} else if (member->joined && isis_candidate_read(proxy, member->id, &other)) {
			if (isis_candidate_beats(&other, &census->best_other))
				census->best_other = other;
			census->others_offer |= !!other.offer.system_id;
		}
	}
	return joined;
}

/* A router with boundaries and no link inside is a whole area. */
static bool expects_others(const struct isis_proxy *proxy, struct isis_census *census)
{
	bool expects = !isis_circuits_have_boundary(proxy->circuits);
	const struct isis_circuit *circuit;
	const struct isis_adj *adj;

	list_for_each_entry(circuit, &proxy->circuits->list, list) {
		if (!(circuit->levels & ISIS_LEVELS_1) || circuit->config.passive ||
		    circuit->state == ISIS_INTERFACE_PASSIVE)
			continue;
		expects = true;
		list_for_each_entry(adj, &circuit->adjacencies, list)
			census->adjacent |= isis_adj_is_up(adj, ISIS_L2);
	}
	return expects;
}

/* All but whether the area has grown. */
void isis_census_take(const struct isis_proxy *proxy, struct isis_census *census)
{
	const struct isis_proxy_config *config = proxy->config;
	const struct isis_survey *survey = &proxy->survey;
	const struct isis_lsp *zero;
	u32 joined;

	census->self = (struct isis_candidate){ proxy->core->config->system_id, config->priority,
						config->offer };
	joined = count_members(proxy, census);
	census->alone = expects_others(proxy, census) && (!joined || !census->adjacent);
	census->source_present = isis_member_find(survey, proxy->election.source);
	census->walled_in = survey->has_lost && !survey->has_boundary;
	census->outnumbered = survey->outnumbered;

	census->behind = survey->version != proxy->topo->version;
	isis_for_each_level() {
		census->behind |= isis_lsdb_is_behind(proxy->lsdb[level]) ||
				  isis_lsdb_first_changed(proxy->lsdb[level]);
		census->last_received = max(census->last_received,
					    proxy->lsdb[level]->last_received);
	}
	zero = isis_lsdb_find(proxy->lsdb[ISIS_L2],
			      proxy->in_use.system_id ?: config->offer.system_id);
	census->proxy_lsp_lives = zero && !zero->purged;
	census->proxy_lsp_is_ours = zero && zero->sequence == proxy->last_issued.sequence &&
				    zero->checksum == proxy->last_issued.checksum;
}

static bool listed(const u64 *ids, u32 count, u64 id)
{
	while (count--)
		if (ids[count] == id)
			return true;
	return false;
}

/* RFC 9666 4.3.1: each is logged once. */
void isis_conflicts_find(struct isis_proxy *proxy)
{
	u32 old_count = proxy->conflict_count;
	u64 old[ISIS_AREA_CONFLICTS], other;
	struct isis_area_proxy offer;

	memcpy(old, proxy->conflicts, sizeof(old));
	proxy->conflict_count = 0;
	isis_for_each_member(proxy) {
		isis_proxy_offer_of(proxy, member->id, &offer);
		other = offer.system_id;
		if (!other || !proxy->in_use.system_id || other == proxy->in_use.system_id ||
		    proxy->conflict_count == ISIS_AREA_CONFLICTS ||
		    listed(proxy->conflicts, proxy->conflict_count, other))
			continue;
		proxy->conflicts[proxy->conflict_count++] = other;
		if (!listed(old, old_count, other))
			isis_log(proxy->core,
				 "conflicting proxy system ID " ISIS_SYSTEM_FMT " in the area",
				 isis_system_word(other, 0), isis_system_word(other, 1),
				 isis_system_word(other, 2));
	}
}
