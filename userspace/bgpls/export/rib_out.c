// SPDX-License-Identifier: GPL-2.0
#include <search.h>
#include <stdlib.h>

#include "bgpls/codec/nlri.h"
#include "bgpls/export/rib_out.h"

struct feed_group {
	u64 key;
	struct table table;
};

struct feed_entry {
	struct route route;
	struct feed_entry *older;
	struct feed_entry *newer;
	struct feed_group *group;
	u64 holders;		/* a bit for each peer that was sent it */
	u64 generation;		/* of the latest feed_put() */
	bool live;		/* else withdrawn, and kept while it has holders */
	bool cut;
};

_Static_assert(MAX_PEERS <= 64, "each peer needs a bit of holders");

#define for_each_reader(reader, feed) \
	for ((reader) = (feed)->readers; (reader) != (feed)->readers + (feed)->reader_count; \
	     (reader)++)

static int group_cmp(const void *a, const void *b)
{
	return cmp_u64(((const struct feed_group *)a)->key, ((const struct feed_group *)b)->key);
}

static void group_free(void *group)
{
	table_clear(&((struct feed_group *)group)->table);
	free(group);
}

static void release_group(struct feed *feed, struct feed_group *group)
{
	if (group->table.count || group == feed->open)
		return;
	tdelete(group, &feed->groups, group_cmp);
	group_free(group);
}

static void unlink_entry(struct feed *feed, struct feed_entry *entry)
{
	struct feed_reader *reader;

	for_each_reader(reader, feed)
		if (reader->next == entry)
			reader->next = entry->newer;
	*(entry->older ? &entry->older->newer : &feed->oldest) = entry->newer;
	*(entry->newer ? &entry->newer->older : &feed->newest) = entry->older;
}

/* Puts @entry where every peer has yet to pass. */
static void mark_changed(struct feed *feed, struct feed_entry *entry)
{
	struct feed_reader *reader;

	if (entry->older || entry == feed->oldest)
		unlink_entry(feed, entry);
	entry->older = feed->newest;
	entry->newer = NULL;
	*(feed->newest ? &feed->newest->newer : &feed->oldest) = entry;
	feed->newest = entry;

	for_each_reader(reader, feed) {
		if (reader->session && !reader->next) {
			reader->next = entry;
			session_wake(reader->session);
		}
	}
}

static void release_entry(struct feed *feed, struct feed_entry *entry)
{
	struct feed_group *group = entry->group;

	if (entry->live || entry->holders)
		return;
	unlink_entry(feed, entry);
	table_remove(&group->table, &entry->route);
	release_group(feed, group);
}

static void set_state(struct feed *feed, struct feed_entry *entry, bool live, bool cut)
{
	feed->count += live - entry->live;
	feed->cut_count += cut - entry->cut;
	entry->live = live;
	entry->cut = cut;
}

void feed_begin(struct feed *feed, u64 key)
{
	struct feed_group wanted = { .key = key };
	struct feed_group **slot = must_alloc(tsearch(&wanted, &feed->groups, group_cmp));

	if (*slot == &wanted) {
		*slot = must_alloc(malloc(sizeof(wanted)));
		**slot = wanted;
	}
	feed->open = *slot;
	feed->generation++;
}

void feed_put(struct feed *feed, const struct route *route, bool cut)
{
	struct feed_entry *entry =
		(struct feed_entry *)table_get(&feed->open->table, route->nlri, sizeof(*entry));

	/* Of two with one NLRI the first stands, or each pass would send both. */
	if (entry->generation == feed->generation)
		return;
	entry->generation = feed->generation;
	entry->group = feed->open;
	if (route_set_attribute(&entry->route, route->attribute) || !entry->live)
		mark_changed(feed, entry);
	set_state(feed, entry, true, cut);
}

static void withdraw_if_stale(struct route *route, void *arg)
{
	struct feed_entry *entry = (struct feed_entry *)route;
	struct feed *feed = arg;

	if (!entry->live || entry->generation == feed->generation)
		return;
	set_state(feed, entry, false, false);
	mark_changed(feed, entry);
}

void feed_end(struct feed *feed)
{
	struct feed_group *group = feed->open;
	size_t withdrawn = feed->count;
	struct feed_entry *entry, *older;

	table_walk(&group->table, withdraw_if_stale, feed);
	withdrawn -= feed->count;
	/* They are the newest now, and the walk could not remove them. */
	for (entry = feed->newest; withdrawn--; entry = older) {
		older = entry->older;
		release_entry(feed, entry);
	}
	feed->open = NULL;
	release_group(feed, group);
}

void feed_set_complete(struct feed *feed)
{
	struct feed_reader *reader;

	feed->complete = true;
	for_each_reader(reader, feed)
		if (reader->session)
			session_wake(reader->session);
}

void feed_walk(const struct feed *feed, route_visitor *visit, void *arg)
{
	struct feed_entry *entry;

	for (entry = feed->oldest; entry; entry = entry->newer)
		if (entry->live)
			visit(&entry->route, arg);
}

void feed_free(struct feed *feed)
{
	tdestroy(feed->groups, group_free);
}

void feed_rewind(struct feed *feed, struct session *session)
{
	feed->readers[session->index] = (struct feed_reader){ session, feed->oldest };
	if (feed->reader_count <= session->index)
		feed->reader_count = session->index + 1;
}

static u64 bit_of(const struct session *session)
{
	return 1ULL << session->index;
}

static bool concerns(const struct feed_entry *entry, const struct session *session)
{
	struct isis_cursor nlri = entry->route.nlri;
	u16 type = 0;

	if (!entry->live)
		return entry->holders & bit_of(session);
	isis_cursor_u16(&nlri, &type);
	return type != LS_STUB_LINK || session->peer->inter_as;
}

static struct feed_entry *next_for(struct feed_reader *reader)
{
	while (reader->next && !concerns(reader->next, reader->session))
		reader->next = reader->next->newer;
	return reader->next;
}

static void mark_sent(struct feed *feed, struct feed_reader *reader)
{
	struct session *session = reader->session;
	struct feed_entry *entry = reader->next;

	reader->next = entry->newer;
	if (entry->live) {
		session->counters.announced++;
		session->nlri += !(entry->holders & bit_of(session));
		entry->holders |= bit_of(session);
	} else {
		session->counters.withdrawn++;
		session->nlri--;
		entry->holders &= ~bit_of(session);
		release_entry(feed, entry);
	}
}

/* One UPDATE, with as many of the next routes as can share it. */
static void put_update(struct feed *feed, struct feed_reader *reader, struct isis_writer *w)
{
	const struct feed_entry *entry = reader->next;
	bool live = entry->live;
	struct isis_cursor attribute = live ? entry->route.attribute : isis_cursor_of(NULL, 0);
	u8 bytes[BGP_MAX_LEN - BGP_UPDATE_OVERHEAD];
	struct isis_writer nlris = isis_writer_of(bytes, sizeof(bytes) - attribute.left);

	do {
		isis_put_bytes(&nlris, entry->route.nlri.pos, entry->route.nlri.left);
		mark_sent(feed, reader);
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

void feed_fill(struct feed *feed, struct session *session, struct isis_writer *w)
{
	struct feed_reader *reader = &feed->readers[session->index];

	while (isis_writer_room(w) >= BGP_MAX_LEN) {
		if (next_for(reader)) {
			put_update(feed, reader, w);
		} else if (feed->complete && !session->end_of_rib) {
			bgp_put_unreach(w, isis_cursor_of(NULL, 0));
			session->end_of_rib = true;
		} else {
			return;
		}
	}
}

void feed_forget(struct feed *feed, struct session *session)
{
	struct feed_entry *entry, *newer;

	feed->readers[session->index] = (struct feed_reader){};
	for (entry = feed->oldest; entry; entry = newer) {
		newer = entry->newer;
		entry->holders &= ~bit_of(session);
		release_entry(feed, entry);
	}
}
