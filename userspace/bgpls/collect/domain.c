// SPDX-License-Identifier: GPL-2.0
/*
 * The AS of routes without TLV 512, which is optional (RFC 9552 5.2.1.4).
 *
 * Those with the same peer, origin and Identifier are one group. A group is in
 * the AS that BGP has it from, unless it describes the routers of another.
 */
#include <stdlib.h>

#include "bgpls/collect/route.h"

/* What the routers that a group shares with one AS say for it. */
struct vote {
	u32 as;
	size_t same;
	size_t different;
};

struct ballot {
	struct vote *votes;
	size_t count;
};

static struct te_key group_of(const struct map_route *route)
{
	/* External peers come first, as their sessions say more about the AS. */
	return te_key_of(route->source.internal << 8 | route->source.peer, route->source.as,
			 route->nlri.identifier);
}

static struct te_key system_of(const struct map_route *route)
{
	return te_key_of(route->local.words[KEY_DOMAIN], route->local.words[KEY_ID], 0);
}

static struct vote *vote_for(struct ballot *ballot, u32 as)
{
	struct vote *vote;

	array_for_each(vote, ballot->votes, ballot->count)
		if (vote->as == as)
			return vote;
	ballot->votes = array_grow(ballot->votes, ballot->count, sizeof(*vote));
	ballot->votes[ballot->count] = (struct vote){ as };
	return &ballot->votes[ballot->count++];
}

/* Two routes of the same system ID. One difference outweighs what else they have in common. */
static void compare(struct vote *vote, const struct map_route *a, const struct map_route *b)
{
	static const u16 types[] = { LS_NODE_NAME, LS_ROUTER_ID, LS_ROUTER_ID6 };
	bool same = false, different = false;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(types); i++) {
		struct isis_cursor ours = ls_find(a->attribute, types[i]);
		struct isis_cursor theirs = ls_find(b->attribute, types[i]);

		if (ours.left && theirs.left) {
			same |= isis_cursor_equal(ours, theirs);
			different |= !isis_cursor_equal(ours, theirs);
		}
	}
	vote->different += different;
	vote->same += same && !different;
}

/* The only AS whose routers are the group's, or else the one that BGP has it from. */
static u32 elect(const struct ballot *ballot, const struct route_source *source)
{
	const struct vote *vote, *winner = NULL;
	size_t winners = 0;

	array_for_each(vote, ballot->votes, ballot->count) {
		/* An internal peer may speak for any AS, so it needs no proof if none doubts it. */
		bool undisputed = source->internal && ballot->count == 1 && !vote->different;

		if (vote->as == source->as && !source->internal)
			return vote->as;
		if (vote->same > vote->different || undisputed) {
			winner = vote;
			winners++;
		}
	}
	return winners == 1 ? winner->as : source->as;
}

static u32 find_as(const struct map *map, const struct te_index *groups,
		   const struct te_index *systems, const struct te_entry *first)
{
	const struct te_entry *member, *entry;
	struct ballot ballot = {};
	u32 as;

	te_index_for_each(member, groups, first->key) {
		const struct map_route *route = &map->routes[member->value];

		if (route->nlri.type != LS_NODE && route->nlri.type != LS_LINK)
			continue;
		te_index_for_each(entry, systems, system_of(route)) {
			const struct map_route *other = &map->routes[entry->value];
			u32 theirs = other->local.words[KEY_AS];

			if (theirs)
				compare(vote_for(&ballot, theirs), route, other);
		}
	}
	as = elect(&ballot, &map->routes[first->value].source);
	free(ballot.votes);
	return as;
}

void map_assign_ases(struct map *map)
{
	struct te_index groups = {}, systems = {};
	const struct te_entry *first, *member;
	struct map_route *route;

	for_each_route(route, map) {
		if (!route->local.words[KEY_AS])
			route->local.words[KEY_AS] = route->remote.words[KEY_AS];
		if (!route->local.words[KEY_AS])
			te_index_add(&groups, group_of(route), route - map->routes);
	}
	for_each_route(route, map)
		if (groups.count && (route->nlri.type == LS_NODE || route->nlri.type == LS_LINK))
			te_index_add(&systems, system_of(route), route - map->routes);
	te_index_sort(&groups);
	te_index_sort(&systems);

	array_for_each(first, groups.entries, groups.count) {
		u32 as;

		if (te_index_first(&groups, first->key) != first)
			continue;
		as = find_as(map, &groups, &systems, first);
		te_index_for_each(member, &groups, first->key)
			map->routes[member->value].local.words[KEY_AS] = as;
	}
	for_each_route(route, map)
		if (route->nlri.type == LS_LINK && !route->remote.words[KEY_AS])
			route->remote.words[KEY_AS] = route->local.words[KEY_AS];
	te_index_free(&groups);
	te_index_free(&systems);
}
