// SPDX-License-Identifier: GPL-2.0
#include <search.h>
#include <stdlib.h>

#include "bgpls/codec/nlri.h"
#include "bgpls/export/rib_out.h"

struct rib_out_group {
	u64 key;
	struct table table;
};

struct rib_out_entry {
	struct route route;
	struct rib_out_entry *older;
	struct rib_out_entry *newer;
	struct rib_out_group *group;
	u64 holders;		/* a bit for each peer that was sent it */
	u64 generation;		/* of the latest rib_out_put() */
	bool live;		/* else withdrawn, and kept while it has holders */
	bool cut;
};

_Static_assert(MAX_PEERS <= 64, "each peer needs a bit of holders");

#define for_each_reader(reader, rib) \
	for ((reader) = (rib)->readers; (reader) != (rib)->readers + (rib)->reader_count; \
	     (reader)++)

static int group_cmp(const void *a, const void *b)
{
	return cmp_u64(((const struct rib_out_group *)a)->key,
		       ((const struct rib_out_group *)b)->key);
}

static void group_free(void *group)
{
	table_clear(&((struct rib_out_group *)group)->table);
	free(group);
}

static void release_group(struct rib_out *rib, struct rib_out_group *group)
{
	if (group->table.count || group == rib->open)
		return;
	tdelete(group, &rib->groups, group_cmp);
	group_free(group);
}

static void unlink_entry(struct rib_out *rib, struct rib_out_entry *entry)
{
	struct rib_out_reader *reader;

	for_each_reader(reader, rib)
		if (reader->next == entry)
			reader->next = entry->newer;
	*(entry->older ? &entry->older->newer : &rib->oldest) = entry->newer;
	*(entry->newer ? &entry->newer->older : &rib->newest) = entry->older;
}

/* Puts @entry where every peer has yet to pass. */
static void mark_changed(struct rib_out *rib, struct rib_out_entry *entry)
{
	struct rib_out_reader *reader;

	if (entry->older || entry == rib->oldest)
		unlink_entry(rib, entry);
	entry->older = rib->newest;
	entry->newer = NULL;
	*(rib->newest ? &rib->newest->newer : &rib->oldest) = entry;
	rib->newest = entry;

	for_each_reader(reader, rib) {
		if (reader->session && !reader->next) {
			reader->next = entry;
			session_wake(reader->session);
		}
	}
}

static void release_entry(struct rib_out *rib, struct rib_out_entry *entry)
{
	struct rib_out_group *group = entry->group;

	if (entry->live || entry->holders)
		return;
	unlink_entry(rib, entry);
	table_remove(&group->table, &entry->route);
	release_group(rib, group);
}

static void set_state(struct rib_out *rib, struct rib_out_entry *entry, bool live, bool cut)
{
	rib->count += live - entry->live;
	rib->cut_count += cut - entry->cut;
	entry->live = live;
	entry->cut = cut;
}

void rib_out_begin(struct rib_out *rib, u64 key)
{
	struct rib_out_group wanted = { .key = key };
	struct rib_out_group **slot = must_alloc(tsearch(&wanted, &rib->groups, group_cmp));

	if (*slot == &wanted) {
		*slot = must_alloc(malloc(sizeof(wanted)));
		**slot = wanted;
	}
	rib->open = *slot;
	rib->generation++;
}

void rib_out_put(struct rib_out *rib, const struct route *route, bool cut)
{
	struct rib_out_entry *entry =
		(struct rib_out_entry *)table_get(&rib->open->table, route->nlri, sizeof(*entry));

	/* Of two with one NLRI the first stands, or each pass would send both. */
	if (entry->generation == rib->generation)
		return;
	entry->generation = rib->generation;
	entry->group = rib->open;
	if (route_set_attribute(&entry->route, route->attribute) || !entry->live)
		mark_changed(rib, entry);
	set_state(rib, entry, true, cut);
}

static void withdraw_if_stale(struct route *route, void *arg)
{
	struct rib_out_entry *entry = (struct rib_out_entry *)route;
	struct rib_out *rib = arg;

	if (!entry->live || entry->generation == rib->generation)
		return;
	set_state(rib, entry, false, false);
	mark_changed(rib, entry);
}

void rib_out_end(struct rib_out *rib)
{
	struct rib_out_group *group = rib->open;
	size_t withdrawn = rib->count;
	struct rib_out_entry *entry, *older;

	table_walk(&group->table, withdraw_if_stale, rib);
	withdrawn -= rib->count;
	/* They are the newest now, and the walk could not remove them. */
	for (entry = rib->newest; withdrawn--; entry = older) {
		older = entry->older;
		release_entry(rib, entry);
	}
	rib->open = NULL;
	release_group(rib, group);
}

void rib_out_set_complete(struct rib_out *rib)
{
	struct rib_out_reader *reader;

	rib->complete = true;
	for_each_reader(reader, rib)
		if (reader->session)
			session_wake(reader->session);
}

void rib_out_walk(const struct rib_out *rib, route_visitor *visit, void *arg)
{
	struct rib_out_entry *entry;

	for (entry = rib->oldest; entry; entry = entry->newer)
		if (entry->live)
			visit(&entry->route, arg);
}

void rib_out_free(struct rib_out *rib)
{
	tdestroy(rib->groups, group_free);
}

void rib_out_rewind(struct rib_out *rib, struct session *session)
{
	rib->readers[session->index] = (struct rib_out_reader){ session, rib->oldest };
	if (rib->reader_count <= session->index)
		rib->reader_count = session->index + 1;
}

static u64 bit_of(const struct session *session)
{
	return 1ULL << session->index;
}

static bool concerns(const struct rib_out_entry *entry, const struct session *session)
{
	struct isis_cursor nlri = entry->route.nlri;
	u16 type = 0;

	if (!entry->live)
		return entry->holders & bit_of(session);
	isis_cursor_u16(&nlri, &type);
	return type != LS_STUB_LINK || session->peer->inter_as;
}

static struct rib_out_entry *next_for(struct rib_out_reader *reader)
{
	while (reader->next && !concerns(reader->next, reader->session))
		reader->next = reader->next->newer;
	return reader->next;
}

static void mark_sent(struct rib_out *rib, struct rib_out_reader *reader)
{
	struct session *session = reader->session;
	struct rib_out_entry *entry = reader->next;

	reader->next = entry->newer;
	if (entry->live) {
		session->counters.announced++;
		session->nlri += !(entry->holders & bit_of(session));
		entry->holders |= bit_of(session);
	} else {
		session->counters.withdrawn++;
		session->nlri--;
		entry->holders &= ~bit_of(session);
		release_entry(rib, entry);
	}
}

/* One UPDATE, with as many of the next routes as can share it. */
static void put_update(struct rib_out *rib, struct rib_out_reader *reader, struct isis_writer *w)
{
	const struct rib_out_entry *entry = reader->next;
	bool live = entry->live;
	struct isis_cursor attribute = live ? entry->route.attribute : isis_cursor_of(NULL, 0);
	u8 bytes[BGP_MAX_LEN - BGP_UPDATE_OVERHEAD];
	struct isis_writer nlris = isis_writer_of(bytes, sizeof(bytes) - attribute.left);

	do {
		isis_put_bytes(&nlris, entry->route.nlri.pos, entry->route.nlri.left);
		mark_sent(rib, reader);
		entry = next_for(reader);
	} while (entry && entry->live == live &&
		 entry->route.nlri.left <= isis_writer_room(&nlris) &&
		 (!live || isis_cursor_equal(entry->route.attribute, attribute)));

	if (live)
		bgp_put_reach(w, &reader->session->path, cursor_of_writer(&nlris), attribute);
	else
		bgp_put_unreach(w, cursor_of_writer(&nlris));
	reader->session->counters.updates++;
}

void rib_out_fill(struct rib_out *rib, struct session *session, struct isis_writer *w)
{
	struct rib_out_reader *reader = &rib->readers[session->index];

	while (isis_writer_room(w) >= BGP_MAX_LEN) {
		if (next_for(reader)) {
			put_update(rib, reader, w);
		} else if (rib->complete && !session->end_of_rib) {
			bgp_put_unreach(w, isis_cursor_of(NULL, 0));
			session->end_of_rib = true;
		} else {
			return;
		}
	}
}

void rib_out_forget(struct rib_out *rib, struct session *session)
{
	struct rib_out_entry *entry, *newer;

	rib->readers[session->index] = (struct rib_out_reader){};
	for (entry = rib->oldest; entry; entry = newer) {
		newer = entry->newer;
		entry->holders &= ~bit_of(session);
		release_entry(rib, entry);
	}
}
