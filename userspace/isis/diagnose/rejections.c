// SPDX-License-Identifier: GPL-2.0
/* Faults that show in the PDUs that an interface rejects. */
#include <stdio.h>
#include <stdlib.h>

#include "isis/diagnose/exam.h"
#include "isis/output/drop.h"

static const struct name pdu_names[] = {
	{ 15, "level-1 hello" },
	{ 16, "level-2 hello" },
	{ 17, "hello" },
	{ 18, "level-1 LSP" },
	{ 20, "level-2 LSP" },
	{ 24, "level-1 CSNP" },
	{ 25, "level-2 CSNP" },
	{ 26, "level-1 PSNP" },
	{ 27, "level-2 PSNP" },
	{}
};

/* A rejection, and the finding that is made of it. */
struct rejected {
	struct exam *exam;
	const struct attrs *interface;
	struct attrs attrs;
	struct system_name sender;
	struct finding finding;
};

static const char *pdu_name(const struct rejected *r)
{
	return name_of(pdu_names, attrs_uint(&r->attrs, ISIS_A_REJECTION_PDU_TYPE)) ?: "PDU";
}

static bool is_adjacent(const struct exam *exam, struct isis_cursor dev, u64 system_id)
{
	const struct attrs *neighbor;

	dump_for_each(neighbor, &exam->neighbors)
		if (attrs_id(neighbor, ISIS_A_NEIGHBOR_SYSTEM_ID) == system_id &&
		    attrs_uint(neighbor, ISIS_A_NEIGHBOR_STATE) == ISIS_ADJ_UP &&
		    isis_cursor_equal(attrs_string(neighbor, ISIS_A_NEIGHBOR_IFNAME), dev))
			return true;
	return false;
}

static void explain_mtu(struct rejected *r)
{
	bool tunnel = attrs_id(&r->attrs, ISIS_A_REJECTION_SNPA) == 0;
	u64 mtu = attrs_uint(&r->attrs, ISIS_A_REJECTION_LENGTH) + (tunnel ? 0 : LLC_LEN);

	r->finding.problem = format_text("%s pads its hellos for an MTU of %llu, and ours is %llu",
					 r->sender.s, mtu,
					 attrs_uint(r->interface, ISIS_A_INTERFACE_MTU));
	/* A smaller one would take the interface out of use. */
	if (mtu >= exam_setting(r->exam, ISIS_A_ROUTER_LSP_MTU) + (tunnel ? 0 : LLC_LEN))
		r->finding.fixes[0] = fix_ip("link set dev %s mtu %llu",
					     shell_word(r->finding.dev).s, mtu);
}

/* Each with a space before it. */
static char *list_areas(const struct attrs *attrs, u16 type)
{
	char *list = format_text("%s", ""), *shorter;
	const struct nlattr *attr;

	attrs_for_each(attr, attrs, type) {
		shorter = list;
		list = format_text("%s %s", shorter, format_area(attr_bytes(attr)).s);
		free(shorter);
	}
	return list;
}

static bool both_run(const struct rejected *r, u64 ours, u64 level)
{
	return ours & attrs_uint(&r->attrs, ISIS_A_REJECTION_CIRCUIT_TYPE) & level;
}

static void explain_area(struct rejected *r)
{
	char *theirs = list_areas(&r->attrs, ISIS_A_REJECTION_AREA);
	char *ours = list_areas(r->exam->router, ISIS_A_ROUTER_AREA);
	struct isis_cursor area = attrs_bytes(&r->attrs, ISIS_A_REJECTION_AREA);
	struct text id = format_id(exam_system_id(r->exam), ISIS_SYSTEM_ID_LEN);

	r->finding.problem = format_text("%s is in area%s and we are in%s; %s",
					 format_id(r->finding.system_id, ISIS_SYSTEM_ID_LEN).s,
					 theirs, ours, "level 1 needs an area in common");
	if (both_run(r, exam_setting(r->exam, ISIS_A_ROUTER_LEVELS), ISIS_LEVELS_2))
		r->finding.fixes[0] = fix_isis(r->exam, "interface set dev %s level 2",
					       shell_word(r->finding.dev).s);
	/* With a neighbour in our own area, it is more likely the other router that is wrong. */
	else if (area.left && !exam_setting(r->exam, ATTR_IN(ISIS_A_ROUTER_STATUS,
							     ISIS_A_STATUS_ADJACENCIES)))
		r->finding.fixes[0] = fix_isis(r->exam, "router set net %s.%s.00",
					       format_area(area).s, id.s);
	free(theirs);
	free(ours);
}

static void explain_level(struct rejected *r)
{
	u64 theirs = attrs_uint(&r->attrs, ISIS_A_REJECTION_CIRCUIT_TYPE);
	u64 ours = attrs_uint(r->interface, ISIS_A_INTERFACE_ACTIVE_LEVELS);
	char **fix = r->finding.fixes;

	r->finding.problem = format_text("%s runs level %s on this link, and we run level %s",
					 r->sender.s, name_of(levels_names, theirs) ?: "none",
					 name_of(levels_names, ours) ?: "none");
	if (!both_run(r, exam_setting(r->exam, ISIS_A_ROUTER_LEVELS), theirs))
		*fix++ = fix_isis(r->exam, "router set level 1-2");
	if (attrs_uint(r->interface, ISIS_A_INTERFACE_LEVELS))
		*fix = fix_isis(r->exam, "interface set dev %s level auto",
				shell_word(r->finding.dev).s);
}

static void explain_circuit_type(struct rejected *r)
{
	bool p2p = attrs_uint(r->interface, ISIS_A_INTERFACE_TYPE) == ISIS_INTERFACE_POINT_TO_POINT;
	const char *theirs = p2p ? "broadcast" : "point-to-point";

	r->finding.problem = format_text("%s runs the link as %s, and we do not", r->sender.s,
					 theirs);
	r->finding.fixes[0] = fix_isis(r->exam, "interface set dev %s type %s",
				       shell_word(r->finding.dev).s, theirs);
}

static void explain_key(struct rejected *r)
{
	static const struct name kinds[] = {
		{ 0, "no authentication" },
		{ ISIS_AUTH_CLEARTEXT, "a cleartext password" },
		{ ISIS_AUTH_GENERIC, "HMAC-SHA" },
		{ ISIS_AUTH_HMAC_MD5, "HMAC-MD5" },
		{}
	};
	const char *pdu = pdu_name(r);
	struct text id = {}, scope = { "this interface" };

	if (attrs_have(&r->attrs, ISIS_A_REJECTION_KEY_ID))
		snprintf(id.s, sizeof(id.s), " and key ID %llu",
			 attrs_uint(&r->attrs, ISIS_A_REJECTION_KEY_ID));
	if (!strstr(pdu, "hello"))
		snprintf(scope.s, sizeof(scope.s), "level %d", strstr(pdu, "level-1") ? 1 : 2);
	r->finding.problem = format_text("%s sent a %s with %s%s, which matches no key of %s; %s",
					 r->sender.s, pdu,
					 name_of(kinds, attrs_uint(&r->attrs,
								   ISIS_A_REJECTION_AUTH_TYPE)) ?:
					 "an unknown kind of authentication", id.s,
					 scope.s, "give both routers the same key");
}

static void explain_otherwise(struct rejected *r, u64 reason)
{
	u64 limit = exam_setting(r->exam, ISIS_A_ROUTER_MAX_ADJACENCIES);

	r->finding.problem = format_text("a %s from %s was dropped: %s", pdu_name(r), r->sender.s,
					 name_of(drop_advice, reason) ?: "see the counters");
	if (reason == ISIS_DROP_ADJACENCY_LIMIT && r->exam->neighbors.count >= limit)
		r->finding.fixes[0] = fix_isis(r->exam, "router set max-adjacencies %llu",
					       2 * limit);
}

/* A neighbour that is up at one level may be refused at the other. Others have their own check. */
static bool is_no_fault(const struct rejected *r, u64 reason)
{
	switch (reason) {
	case ISIS_DROP_LEVEL_MISMATCH:
	case ISIS_DROP_AREA_MISMATCH:
		return is_adjacent(r->exam, r->finding.dev, r->finding.system_id);
	case ISIS_DROP_NO_ADJACENCY:
	case ISIS_DROP_OTHER_INSTANCE:
	case ISIS_DROP_DATABASE_FULL:
	case ISIS_DROP_NOT_A_BOUNDARY:
		return true;
	case ISIS_DROP_DUPLICATE_SYSTEM_ID:
		return r->finding.system_id == exam_system_id(r->exam);
	default:
		return !name_of(drop_names, reason);
	}
}

static void check_rejection(struct rejected *r)
{
	u64 reason = attrs_uint(&r->attrs, ISIS_A_REJECTION_REASON);

	r->finding = (struct finding){ name_of(drop_names, reason), interface_name(r->interface),
				       attrs_id(&r->attrs, ISIS_A_REJECTION_SYSTEM_ID) };
	if (is_no_fault(r, reason))
		return;
	r->sender = router_name(r->finding.system_id);
	if (!r->finding.system_id)
		snprintf(r->sender.s, sizeof(r->sender.s), "%s",
			 format_snpa(attrs_bytes(&r->attrs, ISIS_A_REJECTION_SNPA)).s);
	if (reason == ISIS_DROP_MTU_MISMATCH)
		explain_mtu(r);
	else if (reason == ISIS_DROP_AREA_MISMATCH)
		explain_area(r);
	else if (reason == ISIS_DROP_LEVEL_MISMATCH)
		explain_level(r);
	else if (reason == ISIS_DROP_CIRCUIT_TYPE_MISMATCH)
		explain_circuit_type(r);
	else if (reason == ISIS_DROP_AUTH_FAILED || reason == ISIS_DROP_AUTH_MISSING)
		explain_key(r);
	else
		explain_otherwise(r, reason);
	exam_report(r->exam, &r->finding);
}

static bool has_same_cause(const struct attrs *a, const struct attrs *b)
{
	u64 reason = attrs_uint(a, ISIS_A_REJECTION_REASON);

	return attrs_match(a, b, ISIS_A_REJECTION_REASON) &&
	       attrs_match(a, b, ISIS_A_REJECTION_SNPA) && reason != ISIS_DROP_AUTH_FAILED &&
	       reason != ISIS_DROP_AUTH_MISSING;
}

/* On a LAN one cause rejects the hellos of both levels. */
void check_rejections(struct exam *exam, const struct attrs *interface)
{
	struct rejected r = { exam, interface };
	const struct nlattr *attr, *later;
	struct attrs other;

	attrs_for_each(attr, interface, ISIS_A_INTERFACE_REJECTION) {
		attrs_of_nest(&r.attrs, attr);
		for (later = attrs_next(interface, attr); later;
		     later = attrs_next(interface, later)) {
			attrs_of_nest(&other, later);
			if (has_same_cause(&r.attrs, &other))
				break;
		}
		if (!later)
			check_rejection(&r);
	}
}
