// SPDX-License-Identifier: GPL-2.0
/* The collector: what each peer has sent. */
#include "bgpls/collect/discard.h"
#include "bgpls/io/changes.h"
#include "bgpls/session/speaker.h"

static struct {
	const struct config *config;
	struct table tables[MAX_PEERS];
} collect;

static void withdraw(struct session *session, struct isis_cursor nlri)
{
	struct table *table = &collect.tables[session->index];
	struct route *route = table_find(table, nlri);

	if (route)
		table_remove(table, route);
	session->counters.withdrawn++;
}

static void announce(struct session *session, struct isis_cursor nlri,
		     const struct bgp_update *update)
{
	struct route *route = table_get(&collect.tables[session->index], nlri, sizeof(*route));
	u32 as = update->origin_as ?: session->peer->remote_as;

	route_set_attribute(route, update->attribute);
	route->source = (struct route_source){ as, session->index, as == collect.config->local_as };
	session->counters.announced++;
}

/* RFC 9552 8.2.2: a malformed NLRI is discarded alone. */
static bool next_valid(struct session *session, struct isis_cursor *list, struct ls_tlv *tlv,
		       struct ls_nlri *nlri)
{
	while (ls_tlv_next(list, tlv)) {
		enum ls_fault fault = ls_nlri_check(tlv->whole, nlri);

		if (!fault)
			return true;
		discard_note(session, fault, tlv->whole);
	}
	return false;
}

static void note_attributes(struct session *session, const struct bgp_update *update)
{
	if (update->treat_as_withdraw) {
		discard_note(session, LS_FAULT_PATH, update->bad_path);
		return;
	}
	if (update->attribute_fault)
		discard_note(session, update->attribute_fault, update->discarded);
	if (update->repeated.left)
		discard_note(session, LS_FAULT_ATTRIBUTE_REPEAT, update->repeated);
	discard_note_values(session, update->attribute);
}

static enum bgp_error on_update(struct session *session, const struct bgp_update *update)
{
	struct isis_cursor unreach = update->unreach, reach = update->reach;
	struct ls_nlri nlri;
	struct ls_tlv tlv;

	note_attributes(session, update);
	while (next_valid(session, &unreach, &tlv, &nlri))
		withdraw(session, tlv.whole);
	while (next_valid(session, &reach, &tlv, &nlri)) {
		if (update->treat_as_withdraw) {
			withdraw(session, tlv.whole);
		} else {
			discard_note_values(session, nlri.descriptors);
			announce(session, tlv.whole, update);
		}
	}
	changes_announce();
	session->counters.updates += !update->end_of_rib;
	session->end_of_rib |= update->end_of_rib;
	session->nlri = collect.tables[session->index].count;
	return session->nlri > session->peer->max_nlri ? BGP_CEASE_LIMIT : BGP_OK;
}

static void on_down(struct session *session)
{
	table_clear(&collect.tables[session->index]);
	changes_announce();
}

static struct session *start(const struct config *config)
{
	static const struct session_ops ops = { .down = on_down, .update = on_update };

	collect.config = config;
	return sessions_start(config, &ops);
}

static void walk(route_visitor *visit, void *arg)
{
	unsigned int i;

	for (i = 0; i < collect.config->peer_count; i++)
		table_walk(&collect.tables[i], visit, arg);
}

const struct speaker collector = { .start = start, .walk = walk };
