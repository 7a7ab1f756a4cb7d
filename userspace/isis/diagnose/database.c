// SPDX-License-Identifier: GPL-2.0
/* Faults that the LSPs show, wherever in the network they are. */
#include <stdlib.h>
#include <sys/param.h>

#include "isis/diagnose/exam.h"
#include "isis/diagnose/links.h"
#include "wire/reach.h"
#include "wire/system.h"

/* A router that is still at it has issued this many versions, at this pace. */
#define REISSUE_VERSIONS	10
#define REISSUE_GAP_MS		10000
#define REISSUE_SPAN_MS		20000

static u64 proxy_id(const struct exam *exam)
{
	return exam->proxy.count ? attrs_id(exam->proxy.entries, ISIS_A_PROXY_SYSTEM_ID) : 0;
}

/* An LSP of a router that we reach. The Proxy LSP of our own area only repeats others. */
static bool is_of_a_router(const struct exam *exam, const struct lsp *lsp)
{
	return lsp_is_usable(lsp) && !isis_id_pseudonode(lsp_id(lsp)) &&
	       isis_id_system(lsp_id(lsp)) != proxy_id(exam);
}

/* Something that only one router may have. */
struct claim {
	struct isis_cursor value;
	u64 system_id;
};

struct claims {
	struct claim *items;
	size_t count;
};

static void add_claim(struct claims *claims, const struct lsp *lsp, struct isis_cursor value)
{
	claims->items = array_grow(claims->items, claims->count, sizeof(*claims->items));
	claims->items[claims->count++] = (struct claim){ value, isis_id_system(lsp_id(lsp)) };
}

static int claim_cmp(const void *a, const void *b)
{
	const struct claim *of_a = a, *of_b = b;

	return cursor_cmp(of_a->value, of_b->value) ?: cmp_u64(of_a->system_id, of_b->system_id);
}

/* Calls @report for each pair of neighbours in the sorted claims, and frees them. */
static void find_duplicates(struct exam *exam, struct claims *claims,
			    void (*report)(struct exam *exam, const struct claim *second))
{
	size_t i;

	if (claims->count)
		qsort(claims->items, claims->count, sizeof(*claims->items), claim_cmp);
	for (i = 1; i < claims->count; i++)
		if (isis_cursor_equal(claims->items[i].value, claims->items[i - 1].value) &&
		    claims->items[i].system_id != claims->items[i - 1].system_id)
			report(exam, &claims->items[i]);
	free(claims->items);
}

static void report_hostname(struct exam *exam, const struct claim *second)
{
	struct text first_id = format_id(second[-1].system_id, ISIS_SYSTEM_ID_LEN);
	struct text own_id = format_id(exam_system_id(exam), ISIS_SYSTEM_ID_LEN);
	struct finding finding = { "duplicate-hostname", .system_id = second->system_id };

	finding.problem = format_text("%s has the same hostname; rename one of the two",
				      first_id.s);
	if ((second->system_id == exam_system_id(exam) ||
	     second[-1].system_id == exam_system_id(exam)) &&
	    second->value.left + 1 + SYSTEM_ID_TEXT_LEN <= ISIS_HOSTNAME_MAX_LEN)
		finding.fixes[0] = fix_isis(exam, "router set hostname %s-%s",
					    shell_word(second->value).s, own_id.s);
	exam_report(exam, &finding);
}

static void report_router_id(struct exam *exam, const struct claim *second)
{
	REPORT(exam, "duplicate-router-id", .system_id = second->system_id,
	       .problem = format_text("%s also has the router ID %s; change one of the two",
				      router_name(second[-1].system_id).s,
				      format_address(second->value).s));
}

static void claim_router_ids(struct claims *claims, const struct lsp *lsp)
{
	struct isis_cursor tlvs = lsp->pdu.tlvs, id;
	struct isis_capability capability;
	struct isis_tlv tlv;

	while (isis_tlv_next(&tlvs, &tlv)) {
		if ((tlv.type == ISIS_TLV_TE_ROUTER_ID && tlv.value.left == 4) ||
		    (tlv.type == ISIS_TLV_IPV6_TE_ROUTER_ID && tlv.value.left == 16))
			add_claim(claims, lsp, tlv.value);
		/* One of domain scope may be another router's (RFC 7981 2). */
		if (tlv.type == ISIS_TLV_CAPABILITY &&
		    isis_capability_parse(tlv.value, &capability) &&
		    !(capability.flags & ISIS_CAPABILITY_S) &&
		    isis_names_router(capability.router_id, isis_cursor_of(NULL, 0), 0) &&
		    isis_cursor_take(&tlv.value, sizeof(capability.router_id), &id))
			add_claim(claims, lsp, id);
	}
}

static void check_duplicates(struct exam *exam)
{
	struct claims names = {}, ids = {};
	struct isis_cursor name;
	const struct lsp *lsp;

	lspdb_for_each(lsp, &exam->db) {
		if (!is_of_a_router(exam, lsp))
			continue;
		if (lsp_hostname(lsp, &name))
			add_claim(&names, lsp, name);
		claim_router_ids(&ids, lsp);
	}
	find_duplicates(exam, &names, report_hostname);
	find_duplicates(exam, &ids, report_router_id);
}

/* Routers outside list the proxy in place of the edge (RFC 9666 5.1). */
static bool lists_the_proxy(const struct exam *exam, const struct links *links,
			    struct listed_link link)
{
	if (!proxy_id(exam) || link.level != 2)
		return false;
	if (link.to == proxy_id(exam) || link.from == proxy_id(exam))
		return true;
	link.from = proxy_id(exam);
	return links_have_reverse(links, &link, LINKS_ANY_TOPOLOGY);
}

static void check_two_way(struct exam *exam)
{
	const struct listed_link *link;
	struct system_name from, to;
	struct links links;

	links_load(&links, &exam->db);
	links_for_each(link, &links) {
		if (!link->usable || links_have_reverse(&links, link, LINKS_ANY_TOPOLOGY) ||
		    link != &links.items[links_seek(&links, link->level, link->from, link->to)] ||
		    lists_the_proxy(exam, &links, *link))
			continue;
		from = name_of_system(link->from, node_id_len(link->from));
		to = name_of_system(link->to, node_id_len(link->to));
		REPORT(exam, "one-way-link", .system_id = isis_id_system(link->from),
		       .problem = format_text("at level %u %s lists a link to %s, but %s %s",
					      link->level, from.s, to.s, to.s,
					      lspdb_find(&exam->db, link->level, link->to) ?
					      "does not list it, so it is not used" :
					      "has no LSP here"));
	}
	links_free(&links);
}

struct tlv_use {
	bool narrow;
	bool wide;
	u8 of_topology_0;	/* the type of such a TLV */
};

static struct tlv_use tlv_use_of(const struct lspdb *db, const struct lsp *first)
{
	struct tlv_use use = {};
	struct isis_cursor tlvs;
	const struct lsp *lsp;
	struct isis_tlv tlv;

	lspdb_for_each_fragment(lsp, db, lsp_level(first), lsp_id(first)) {
		for (tlvs = lsp->pdu.tlvs; !lsp_is_purge(lsp) && isis_tlv_next(&tlvs, &tlv);) {
			use.narrow |= tlv.type == ISIS_TLV_IS_REACH;
			use.wide |= tlv.type == ISIS_TLV_EXT_IS_REACH;
			if (isis_tlv_has_topology_0(&tlv))
				use.of_topology_0 = tlv.type;
		}
	}
	return use;
}

static char *explain_topology_0(const struct lsp *lsp, u8 type)
{
	return format_text("its level-%u LSP has TLV %u with topology 0, %s", lsp_level(lsp), type,
			   "which is ignored (RFC 5120); make it send TLVs 22 and 135");
}

/* We read both styles, but most routers read only the one that they send (RFC 3787 5). */
static void report_metric_style(struct exam *exam, const struct lsp *lsp, bool ours_is_wide)
{
	REPORT(exam, "metric-style-mismatch", .system_id = lsp_id(lsp),
	       .problem = format_text("it sends only %s metrics and we send only %s ones, %s",
				      ours_is_wide ? "narrow" : "wide",
				      ours_is_wide ? "wide" : "narrow",
				      "so it may ignore our links and prefixes"),
	       .fixes = { fix_isis(exam, "router set metric-style transition") });
}

static void check_tlv_use(struct exam *exam)
{
	u64 style = exam_setting(exam, ISIS_A_ROUTER_METRIC_STYLE);
	bool style_reported = style == ISIS_METRIC_TRANSITION;
	const struct lsp *lsp;
	struct tlv_use use;

	lspdb_for_each(lsp, &exam->db) {
		if (lsp_id(lsp) != isis_id_system(lsp_id(lsp)) || lsp_is_purge(lsp))
			continue;
		use = tlv_use_of(&exam->db, lsp);
		if (use.of_topology_0)
			REPORT(exam, "topology-0", .system_id = lsp_id(lsp),
			       .problem = explain_topology_0(lsp, use.of_topology_0));
		if (!style_reported && is_of_a_router(exam, lsp) && use.narrow != use.wide &&
		    use.wide != (style == ISIS_METRIC_WIDE)) {
			report_metric_style(exam, lsp, !use.wide);
			style_reported = true;
		}
	}
}

static bool offers_a_way_out(const struct lsp *lsp)
{
	struct isis_reach_iter iter = isis_reach_iter_of(lsp->pdu.tlvs);
	struct isis_prefix_reach reach;
	struct isis_system system;

	isis_system_parse(lsp->pdu.tlvs, &system);
	if (lsp->pdu.lsp.flags & ISIS_LSP_ATTACHED_ANY || system.ipv6_bits & ISIS_MT_ATTACHED)
		return true;
	while (isis_prefix_next(&iter, &reach))
		if (!reach.prefix.len)
			return true;
	return false;
}

static bool is_in_our_area(const struct exam *exam, u64 id)
{
	const struct lsp *lsp = lspdb_find(&exam->db, 1, isis_id_system(id));

	return lsp && lsp_is_usable(lsp);
}

/* A router of level 1 alone cannot tell a border from any other router of level 1-2. */
static bool is_border(const struct exam *exam, const struct lsp *lsp)
{
	struct isis_link_reach link;
	struct isis_reach_iter iter;
	const struct lsp *each;

	if ((lsp->pdu.lsp.flags & ISIS_LSP_IS_TYPE) != ISIS_LEVELS_1_2)
		return false;
	if (!(exam_setting(exam, ISIS_A_ROUTER_LEVELS) & ISIS_LEVELS_2))
		return true;
	lspdb_for_each_fragment(each, &exam->db, 2, lsp_id(lsp))
		for (iter = isis_reach_iter_of(each->pdu.tlvs); isis_link_next(&iter, &link);)
			if (!is_in_our_area(exam, link.neighbor))
				return true;
	return false;
}

static void check_borders(struct exam *exam)
{
	const struct lsp *lsp, *first, *border = NULL;
	bool has_inner_router = false, overloaded;

	lspdb_for_each(lsp, &exam->db) {
		first = lspdb_find(&exam->db, 1, isis_id_system(lsp_id(lsp)));
		if (lsp_level(lsp) != 1 || !is_of_a_router(exam, lsp) || !first)
			continue;
		overloaded = first->pdu.lsp.flags & ISIS_LSP_OVERLOAD;
		if (!overloaded && offers_a_way_out(lsp))
			return;
		if (lsp == first && overloaded && is_border(exam, lsp))
			border = lsp;
		has_inner_router |= !overloaded;
	}
	if (!border || !has_inner_router)
		return;
	REPORT(exam, "border-overloaded", .system_id = lsp_id(border),
	       .problem = format_text("it is overloaded, and is the area's only border router"),
	       .fixes = { border->flags & ISIS_LSP_F_OWN &&
			  exam_setting(exam, ISIS_A_ROUTER_OVERLOAD) ?
			  fix_isis(exam, "router set overload off") : NULL });
}

static bool is_version_of(const struct attrs *record, const struct attrs *like)
{
	return attrs_uint(record, ISIS_A_LOG_KIND) == ISIS_LOG_LSP &&
	       attrs_uint(record, ISIS_A_LOG_AGE) < (u64)2 * REISSUE_GAP_MS &&
	       attrs_match(record, like, ISIS_A_LOG_ID) &&
	       attrs_match(record, like, ISIS_A_LOG_LEVELS);
}

/* The records of one LSP are judged together, when the first of them is met. */
static void check_reissues(struct exam *exam, const struct attrs *first)
{
	u64 versions = 0, since = 0, latest = UINT64_MAX, age;
	u64 id = attrs_id(first, ISIS_A_LOG_ID);
	const struct attrs *record;

	dump_for_each(record, &exam->log) {
		if (!is_version_of(record, first))
			continue;
		if (record < first)
			return;
		age = attrs_uint(record, ISIS_A_LOG_AGE);
		versions += attrs_uint(record, ISIS_A_LOG_COUNT);
		since = MAX(since, age + attrs_uint(record, ISIS_A_LOG_SPAN));
		latest = MIN(latest, age);
	}
	if (versions >= REISSUE_VERSIONS && latest < REISSUE_GAP_MS &&
	    since - latest >= REISSUE_SPAN_MS && since / versions < REISSUE_GAP_MS)
		REPORT(exam, "lsp-churn", .system_id = isis_id_system(id),
		       .problem = format_text("the level-%llu LSP %s had %llu versions in %s; %s",
					      attrs_uint(first, ISIS_A_LOG_LEVELS),
					      name_of_system(id, ISIS_LSP_ID_LEN).s, versions,
					      format_age(since).s,
					      "\"isis log show lsp\" says what changes"));
}

void check_database(struct exam *exam)
{
	const struct attrs *record;

	check_duplicates(exam);
	check_two_way(exam);
	check_tlv_use(exam);
	check_borders(exam);
	dump_for_each(record, &exam->log)
		if (is_version_of(record, record))
			check_reissues(exam, record);
}
