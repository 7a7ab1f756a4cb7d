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

static struct isis_claims read_claims(const struct isis_proxy *proxy, u64 id)
{
	const struct isis_lsp *zero = isis_lsdb_find(proxy->lsdb[ISIS_L1], id);
	struct isis_claims claims = { .read = true };
	struct isis_candidate candidate = {};

	claims.ready = isis_proxy_offer_of(proxy, id, &candidate.offer);
	claims.candidate = claims.ready && isis_candidate_read(proxy, id, &candidate);
	claims.proxy_id = candidate.offer.system_id;
	claims.priority = candidate.priority;
	claims.level_1_only = zero && (zero->flags & ISIS_LSP_IS_TYPE) == ISIS_LEVELS_1;
	return claims;
}

static void tally_add(struct isis_tally *tally, const struct isis_member *member)
{
	const struct isis_claims *claims = &member->claims;
	const struct isis_candidate other = { member->id, claims->priority };

	tally->any_joined |= member->joined;
	tally->incomplete |= !claims->ready;
	/* One that runs level 2 but not with us has none of our LSPs to leak. */
	tally->endangered |= !claims->ready && (member->joined || claims->level_1_only);
	if (!member->joined || !claims->candidate)
		return;
	if (isis_candidate_beats(&other, &tally->best_other))
		tally->best_other = other;
	tally->others_offer |= !!claims->proxy_id;
}

/* It reads the LSPs only of members that are new or have changed. */
void isis_tally_update(struct isis_proxy *proxy)
{
	struct isis_tally *tally = &proxy->tally;
	struct isis_member *member;
	u32 i;

	*tally = (struct isis_tally){};
	for (i = 0; i < proxy->survey.member_count; i++) {
		member = &proxy->survey.members[i];
		if (!member->claims.read)
			member->claims = read_claims(proxy, member->id);
		if (member->id != proxy->core->config->system_id)
			tally_add(tally, member);
	}
	if (tally->best_other.id)
		isis_proxy_offer_of(proxy, tally->best_other.id, &tally->best_other.offer);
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
	const struct isis_tally *tally = &proxy->tally;
	const struct isis_lsp *zero;

	census->self = (struct isis_candidate){ proxy->core->config->system_id, config->priority,
						config->offer };
	census->best_other = tally->best_other;
	census->others_offer = tally->others_offer;
	census->incomplete = tally->incomplete;
	census->must_stop = config->strict && tally->endangered;
	census->alone = expects_others(proxy, census) && (!tally->any_joined || !census->adjacent);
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

	memcpy(old, proxy->conflicts, sizeof(old));
	proxy->conflict_count = 0;
	isis_for_each_member(proxy) {
		other = member->claims.proxy_id;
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
