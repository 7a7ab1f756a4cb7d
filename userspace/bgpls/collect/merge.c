// SPDX-License-Identifier: GPL-2.0
/* Recognizes the routes that describe one object, and merges them (RFC 9552 5.1). */
#include <limits.h>
#include <stdlib.h>

#include "bgpls/codec/value.h"
#include "bgpls/collect/route.h"

/* One of the links between two nodes. */
struct candidate {
	struct map_route *route;	/* NULL once it is merged into another */
	struct isis_link_key key;
	struct isis_te_addresses remote_asbr;
	u64 peers[2];			/* that have it from IS-IS, and from another protocol */
};

static bool is_link(const struct map_route *route)
{
	return route->nlri.type == LS_LINK || route->nlri.type == LS_STUB_LINK;
}

static int node_cmp(const struct te_key *a, const struct te_key *b)
{
	return cmp_u64(a->words[KEY_DOMAIN], b->words[KEY_DOMAIN]) ?:
	       cmp_u64(a->words[KEY_AS], b->words[KEY_AS]) ?:
	       cmp_u64(a->words[KEY_ID], b->words[KEY_ID]);
}

static int value_cmp(const struct map_route *a, const struct map_route *b, u16 type)
{
	return cursor_cmp(ls_find(a->nlri.descriptors, type), ls_find(b->nlri.descriptors, type));
}

/* Equal for the same node or prefix, and for parallel links. */
static int place_cmp(const struct map_route *a, const struct map_route *b)
{
	int order = cmp_u64(a->nlri.type, b->nlri.type) ?: node_cmp(&a->local, &b->local) ?:
		    node_cmp(&a->remote, &b->remote) ?: cmp_u64(a->mt_id, b->mt_id);

	if (order || a->nlri.type == LS_NODE || a->nlri.type == LS_LINK)
		return order ?: cmp_u64(a->levels, b->levels);
	return value_cmp(a, b, a->nlri.type == LS_STUB_LINK ? LS_REMOTE_AS : LS_PREFIX);
}

static struct isis_cursor link_descriptors(const struct map_route *route)
{
	struct isis_cursor rest = route->nlri.descriptors, next = rest;
	struct ls_tlv tlv;

	while (ls_tlv_next(&next, &tlv) && tlv.type <= LS_REMOTE_NODE)
		rest = next;
	return rest;
}

static int object_cmp(const struct map_route *a, const struct map_route *b)
{
	int order = place_cmp(a, b);

	return order || !is_link(a) ? order : cursor_cmp(link_descriptors(a), link_descriptors(b));
}

/* Which to believe where two disagree: IS-IS, and then the peer that was configured first. */
static int trust_cmp(const struct map_route *a, const struct map_route *b)
{
	return cmp_u64(a->other_protocol, b->other_protocol) ?: cmp_u64(a->order, b->order);
}

static int route_cmp(const void *a, const void *b)
{
	return object_cmp(a, b) ?: trust_cmp(a, b);
}

/* Adds the usable TLVs, or the others, of the types that @w does not have yet. */
static void put_missing(struct isis_writer *w, u8 *seen, struct isis_cursor tlvs, bool usable)
{
	size_t start = w->len;
	struct ls_tlv tlv;

	while (ls_tlv_next(&tlvs, &tlv))
		if (!(seen[tlv.type / CHAR_BIT] >> tlv.type % CHAR_BIT & 1) &&
		    ls_value_is_usable(&tlv) == usable)
			isis_put_bytes(w, tlv.whole.pos, tlv.whole.left);
	tlvs = isis_cursor_of(w->data + start, w->len - start);
	while (ls_tlv_next(&tlvs, &tlv))
		seen[tlv.type / CHAR_BIT] |= 1 << tlv.type % CHAR_BIT;
}

/* Each type of TLV comes from @first, unless only @second has a usable one. */
static struct isis_cursor unite(struct map *map, struct isis_cursor first,
				struct isis_cursor second)
{
	size_t size = first.left + second.left;
	struct isis_writer w;
	u8 *seen;

	if (!second.left || isis_cursor_equal(first, second))
		return first;
	w = isis_writer_of(must_alloc(malloc(size)), size);
	map->merged = array_grow(map->merged, map->merged_count, sizeof(*map->merged));
	map->merged[map->merged_count++] = w.data;

	seen = must_alloc(calloc(1, (UINT16_MAX + 1) / CHAR_BIT));
	put_missing(&w, seen, first, true);
	put_missing(&w, seen, second, true);
	put_missing(&w, seen, first, false);
	put_missing(&w, seen, second, false);
	free(seen);
	return cursor_of_writer(&w);
}

static void absorb(struct map *map, struct map_route *into, const struct map_route *other)
{
	struct map_route first = trust_cmp(into, other) < 0 ? *into : *other;
	const struct map_route *second = trust_cmp(into, other) < 0 ? other : into;

	first.levels |= second->levels;
	first.overloaded |= second->overloaded;
	first.attribute = unite(map, first.attribute, second->attribute);
	if (is_link(into))
		first.nlri.descriptors =
			unite(map, first.nlri.descriptors, second->nlri.descriptors);
	*into = first;
}

/* RFC 9552 5.2.2: a numbered link has its identifiers in the attribute, if anywhere. */
static void read_key(struct candidate *candidate)
{
	const struct map_route *route = candidate->route;
	struct isis_cursor tlvs = route->nlri.descriptors;
	struct isis_link_key *key = &candidate->key;
	u64 ids = 0;

	read_addresses(&key->local, tlvs, LS_INTERFACE, LS_INTERFACE6);
	read_addresses(&key->remote, tlvs, LS_NEIGHBOR, LS_NEIGHBOR6);
	read_addresses(&candidate->remote_asbr, tlvs, LS_REMOTE_ASBR, LS_REMOTE_ASBR6);
	if (!ls_find_uint(tlvs, LS_LINK_IDS, sizeof(ids), &ids))
		ls_find_uint(route->attribute, LS_LINK_IDS, sizeof(ids), &ids);
	key->local_id = ids >> 32;
	key->remote_id = ids;
}

static enum te_fit fit_of(const struct candidate *a, const struct candidate *b)
{
	/* A producer that has both means two links. */
	if (a->peers[0] & b->peers[0] || a->peers[1] & b->peers[1])
		return TE_FIT_NONE;
	if (a->route->nlri.type == LS_STUB_LINK &&
	    !isis_te_addresses_overlap(&a->remote_asbr, &b->remote_asbr))
		return TE_FIT_NONE;
	return te_keys_agree(&a->key, &b->key);
}

static void merge_alike(struct map *map, struct candidate *links, size_t count, enum te_fit fit)
{
	struct candidate *a, *b;

	for (a = links; a != links + count; a++) {
		for (b = a + 1; a->route && b != links + count; b++) {
			if (!b->route || fit_of(a, b) != fit)
				continue;
			absorb(map, a->route, b->route);
			a->peers[0] |= b->peers[0];
			a->peers[1] |= b->peers[1];
			read_key(a);
			b->route = NULL;
		}
	}
}

/* Merges the @count routes at @run, which have one place, and appends what is left to @out. */
static struct map_route *merge_run(struct map *map, struct map_route *run, size_t count,
				   struct map_route *out)
{
	struct candidate *objects = must_alloc(calloc(count, sizeof(*objects)));
	size_t distinct = 0, i;

	for (i = 0; i < count; i++) {
		struct candidate *object = &objects[distinct];

		object->peers[!!run[i].other_protocol] |= 1ULL << run[i].source.peer;
		/* The next is compared with this one as it came, not with the merged one. */
		distinct += i + 1 == count || object_cmp(&run[i], &run[i + 1]);
		if (object->route)
			absorb(map, object->route, &run[i]);
		else
			object->route = &run[i];
	}
	for (i = 0; distinct > 1 && i < distinct; i++)
		read_key(&objects[i]);
	merge_alike(map, objects, distinct, TE_FIT_EXACT);
	merge_alike(map, objects, distinct, TE_FIT_UNKNOWN);

	for (i = 0; i < distinct; i++)
		if (objects[i].route)
			*out++ = *objects[i].route;
	free(objects);
	return out;
}

void map_merge(struct map *map)
{
	struct map_route *run, *end = map->routes + map->route_count, *out = map->routes;
	size_t count;

	qsort(map->routes, map->route_count, sizeof(*run), route_cmp);
	for (run = map->routes; run != end; run += count) {
		for (count = 1; run + count != end && !place_cmp(run, run + count);)
			count++;
		out = merge_run(map, run, count, out);
	}
	map->route_count = out - map->routes;
}
