// SPDX-License-Identifier: GPL-2.0
/* What our LSPs say of one prefix: our own claim, or a route of the other level (RFC 5302). */
#include "policy/internal.h"

#define CARRIED_SUBTLVS_MAX	128
#define PREFIX_ENTRY_MAX	(32 + CARRIED_SUBTLVS_MAX)

/* In route->exported, for each level. They spare most routes any lookup. */
enum exported {
	EXPORTED_NARROW = BIT(0),
	EXPORTED_WIDE = BIT(1),
	EXPORTED_COMPONENT = BIT(2),
	EXPORTED_BITS = 3,
};

struct offer {
	struct isis_prefix_reach reach;
	const struct isis_advert *advert;
	u8 subtlvs[CARRIED_SUBTLVS_MAX];
};

static bool own_is_better(const struct isis_advert *a, const struct isis_advert *b)
{
	if (!b || a->source == ISIS_SOURCE_SUMMARY)
		return true;
	if (b->source == ISIS_SOURCE_SUMMARY)
		return false;
	return a->source != b->source ? a->source < b->source : a->metric < b->metric;
}

static bool is_withheld(const struct isis_advert *advert)
{
	return advert->source == ISIS_SOURCE_REDISTRIBUTED &&
	       advert->route->exported & ISIS_WITHHELD;
}

static const struct isis_advert *own_advert(const struct isis_route *route, enum isis_level level)
{
	const struct isis_advert *advert, *best = NULL;

	hlist_for_each_entry(advert, &route->adverts, link)
		if (!advert->fragment && advert->levels & BIT(level) && !is_withheld(advert) &&
		    own_is_better(advert, best))
			best = advert;
	return best;
}

/* By default all goes up but the default route, which the rest of the domain would follow. */
static bool rules_let_through(const struct isis_policy *policy, const struct isis_match *match)
{
	const struct isis_rule *rule = isis_rule_match(policy, ISIS_RULE_LEAK, match);

	return rule ? !rule->deny : match->level == ISIS_L2 && match->prefix->len;
}

/* With some tag or other. */
bool isis_policy_may_leak_up(const struct isis_policy *policy, const struct isis_prefix *prefix)
{
	return rules_let_through(policy, &(struct isis_match){ prefix, ISIS_L2 });
}

bool isis_policy_lets_out(const struct isis_policy *policy, const struct isis_prefix *prefix,
			  bool by_default)
{
	const struct isis_match match = { prefix, ISIS_INTO_PROXY };
	const struct isis_rule *rule = isis_rule_match(policy, ISIS_RULE_LEAK, &match);

	return rule ? !rule->deny : by_default;
}

/* RFC 5302 3.3: only the route that we forward by, and never back up. */
static bool may_cross_into(const struct isis_policy *policy, const struct isis_advert *best,
			   enum isis_level level)
{
	if (!best || policy->core->config->levels != ISIS_LEVELS_1_2 ||
	    best->levels != BIT(isis_other_level(level)) || best->flags & ISIS_PREFIX_F_DOWN)
		return false;
	/*
	 * RFC 3787 4: with the overload bit set, leaked prefixes would still
	 * draw transit traffic.
	 */
	return best->source == ISIS_SOURCE_CONNECTED ||
	       (best->source == ISIS_SOURCE_LSP && !isis_overloaded(policy->core));
}

static bool leaks_into(const struct isis_policy *policy, const struct isis_advert *best,
		       enum isis_level level)
{
	struct isis_match match = { .level = level, .advert = best };

	if (!may_cross_into(policy, best, level))
		return false;
	match.prefix = &best->route->fib.prefix;
	return rules_let_through(policy, &match);
}

/* The tags of a lingering prefix are gone from its LSP. Its route will be selected again. */
static bool leak_is_undecided(const struct isis_policy *policy, const struct isis_advert *best,
			      enum isis_level level)
{
	return may_cross_into(policy, best, level) && best->has_subtlvs &&
	       !own_advert(best->route, level) &&
	       rules_let_through(policy, &(struct isis_match){ &best->route->fib.prefix, level }) &&
	       !isis_advert_subtlvs(policy->rib, best).left;
}

/* Its SID (RFC 8667 2.1.2), source router IDs (RFC 7794 2.2) and tags stay with a prefix. */
static void carry_subtlvs(const struct isis_policy *policy, struct offer *offer)
{
	struct isis_writer w = isis_writer_of(offer->subtlvs, sizeof(offer->subtlvs));
	struct isis_cursor subtlvs = isis_advert_subtlvs(policy->rib, offer->advert);
	struct isis_tlv sub;

	while (isis_tlv_next(&subtlvs, &sub)) {
		if (ISIS_TLV_HEADER_LEN + sub.value.left > isis_writer_room(&w))
			continue;
		switch (sub.type) {
		case ISIS_PREFIX_SUB_SID:
			isis_put_passed_on_sid(&w, sub.value, ISIS_PREFIX_SID_R);
			break;
		case ISIS_PREFIX_SUB_TAG:
		case ISIS_PREFIX_SUB_TAG64:
		case ISIS_PREFIX_SUB_SOURCE_ID:
		case ISIS_PREFIX_SUB_SOURCE_ID6:
			isis_put_tlv(&w, sub.type, sub.value.pos, sub.value.left);
			break;
		}
	}
	offer->reach.subtlvs = isis_written(&w);
}

static void add_own_subtlvs(const struct isis_policy *policy, struct offer *offer)
{
	struct isis_writer w = isis_writer_of(offer->subtlvs, sizeof(offer->subtlvs));
	u32 tag = isis_own_advert_of(offer->advert)->tag;
	struct isis_prefix_sid sid;

	if (tag)
		isis_put_tlv_uint(&w, ISIS_PREFIX_SUB_TAG, sizeof(tag), tag);
	if (isis_own_advert_sid(policy->sr, offer->advert, &sid))
		isis_put_prefix_sid(&w, &sid);
	offer->reach.subtlvs = isis_written(&w);
}

/* False if the prefix has no place at @level. */
static bool make_offer(const struct isis_policy *policy, const struct isis_route *route,
		       const struct isis_choice *best, enum isis_level level, struct offer *offer)
{
	struct isis_prefix_reach *reach = &offer->reach;
	const struct isis_advert *own = own_advert(route, level);

	if (!isis_runs(policy->core, level) ||
	    (!own && !leaks_into(policy, best->advert, level)))
		return false;
	offer->advert = own ?: best->advert;
	*reach = (struct isis_prefix_reach){ route->fib.prefix, offer->advert->metric,
					     offer->advert->flags };
	if (!offer->advert->fragment)
		add_own_subtlvs(policy, offer);
	/* So that the other borders of our area do not take it for an echo of theirs. */
	reach->has_flags = own && own->source != ISIS_SOURCE_CONNECTED && own->metric &&
			   level == ISIS_L2 && isis_runs(policy->core, ISIS_L1);
	if (own)
		return true;

	reach->metric = min_t(u64, (u64)reach->metric + best->distance + best->inside_distance,
			      ISIS_PATH_METRIC_MAX);
	if (level == ISIS_L1)
		reach->flags |= ISIS_PREFIX_F_DOWN;
	/* RFC 8667 2.1.1.2: our own prefix is no readvertisement at either level. */
	if (offer->advert->fragment)
		reach->flags |= ISIS_PREFIX_F_READVERTISED;
	if (offer->advert->has_subtlvs)
		carry_subtlvs(policy, offer);
	return true;
}

/*
 * An external metric goes in TLV 130 alone, whatever the metric style. In a
 * wide TLV it would pass for internal, and outrank the route that it came from.
 */
static u8 forms_of(const struct isis_policy *policy, enum isis_level level,
		   const struct offer *offer)
{
	u32 style = policy->core->config->metric_style;

	if (offer->advert->source != ISIS_SOURCE_SUMMARY &&
	    isis_summary_covers(policy, level, &offer->reach.prefix))
		return EXPORTED_COMPONENT;
	if (offer->reach.prefix.family == ISIS_IPV6)
		return EXPORTED_WIDE;
	if (style == ISIS_METRIC_NARROW || offer->reach.flags & ISIS_PREFIX_F_EXTERNAL_METRIC)
		return EXPORTED_NARROW;
	return style == ISIS_METRIC_WIDE ? EXPORTED_WIDE : EXPORTED_NARROW | EXPORTED_WIDE;
}

static u8 tlv_type(const struct isis_core_config *config, const struct isis_prefix_reach *reach,
		   enum isis_section section)
{
	if (section == ISIS_SECTION_NARROW_PREFIX)
		return reach->flags & ISIS_PREFIX_F_EXTERNAL ? ISIS_TLV_IP_EXTERNAL :
							       ISIS_TLV_IP_INTERNAL;
	return isis_wide_prefix_tlv(config, reach->prefix.family);
}

static struct isis_cursor prefix_key(const struct isis_prefix *prefix)
{
	return isis_cursor_of(prefix, sizeof(*prefix));
}

static bool put_prefix(struct isis_lspset *set, enum isis_section section,
		       const struct offer *offer)
{
	u8 type = tlv_type(set->db->core->config, &offer->reach, section),
	   bytes[PREFIX_ENTRY_MAX];
	bool own = offer->advert->source != ISIS_SOURCE_LSP &&
		   offer->advert->source != ISIS_SOURCE_REDISTRIBUTED;
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_put_prefix(&w, type, &offer->reach);
	return isis_lspset_put(set, &(struct isis_entry){
		.section = section,
		.key = prefix_key(&offer->reach.prefix),
		.rank = own ? ISIS_RANK_OWN : ISIS_RANK_OTHER,
		.type = type,
		.mt_id = isis_tlv_has_mt_id(type) ? ISIS_MT_IPV6 : ISIS_MT_STANDARD,
		.value = isis_written(&w),
	});
}

static bool export_at(struct isis_policy *policy, struct isis_route *route,
		      const struct isis_choice *best, enum isis_level level)
{
	unsigned int shift = level * EXPORTED_BITS;
	u8 had = route->exported >> shift & (BIT(EXPORTED_BITS) - 1), forms, ended;
	const struct isis_prefix *prefix = &route->fib.prefix;
	struct isis_lspset *set = &policy->own[level];
	struct offer offer;

	if (leak_is_undecided(policy, best->advert, level))
		return true;
	forms = make_offer(policy, route, best, level, &offer) ? forms_of(policy, level, &offer) :
								 0;
	if (!forms && !had)
		return true;
	ended = had & ~forms;
	route->exported = (route->exported & ~(ended << shift)) | forms << shift;
	policy->ops->prefixes(policy->core);

	if (ended & EXPORTED_NARROW)
		isis_lspset_del(set, ISIS_SECTION_NARROW_PREFIX, prefix_key(prefix));
	if (ended & EXPORTED_WIDE)
		isis_lspset_del(set, ISIS_SECTION_WIDE_PREFIX, prefix_key(prefix));
	if (ended & EXPORTED_COMPONENT)
		isis_component_unset(policy, level, prefix);

	return (!(forms & EXPORTED_NARROW) ||
		put_prefix(set, ISIS_SECTION_NARROW_PREFIX, &offer)) &&
	       (!(forms & EXPORTED_WIDE) || put_prefix(set, ISIS_SECTION_WIDE_PREFIX, &offer)) &&
	       (!(forms & EXPORTED_COMPONENT) || isis_component_set(policy, level, &offer.reach));
}

/* Each time that the route was selected. False without memory; it is then called again. */
bool isis_policy_export(struct isis_policy *policy, struct isis_route *route,
			const struct isis_choice *best)
{
	isis_limits_admit(policy, route);
	return export_at(policy, route, best, ISIS_L1) && export_at(policy, route, best, ISIS_L2);
}
