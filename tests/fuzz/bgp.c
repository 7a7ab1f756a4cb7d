// SPDX-License-Identifier: GPL-2.0
/*
 * Options, then BGP messages. Their routes are kept as the collector keeps them, then printed
 * and joined into a map. An error ends no session here, so that the messages behind it count.
 */
#include <assert.h>
#include <stdlib.h>

#include "bgpls/codec/nlri.h"
#include "bgpls/codec/update.h"
#include "bgpls/query/decode.h"
#include "bgpls/query/topology.h"
#include "fuzz.h"

#define MARKER		"\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff"
#define TYPE_OFFSET	(BGP_HEADER_LEN - 1)
#define ATTRIBUTES_AT	(BGP_HEADER_LEN + 4)	/* if no IPv4 route is withdrawn */

static void mend(struct isis_writer *w)
{
	if (w->len < BGP_HEADER_LEN)
		return;
	bgp_message_end(w, 0);
	if (w->len >= ATTRIBUTES_AT && w->data[TYPE_OFFSET] == BGP_UPDATE &&
	    !w->data[BGP_HEADER_LEN] && !w->data[BGP_HEADER_LEN + 1])
		isis_patch_uint(w, ATTRIBUTES_AT - 2, 2, w->len - ATTRIBUTES_AT);
}

/* A NULL @attribute withdraws. */
static void apply(struct table *table, struct isis_cursor list, const struct isis_cursor *attribute)
{
	struct ls_nlri nlri;
	struct route *route;
	struct ls_tlv tlv;

	while (ls_tlv_next(&list, &tlv)) {
		if (!ls_nlri_parse(tlv.whole, &nlri))
			continue;
		route = table_get(table, tlv.whole, sizeof(*route));
		if (attribute)
			route_set_attribute(route, *attribute);
		else
			table_remove(table, route);
	}
	assert(!list.left);
}

static struct bgp_notice on_message(const struct bgp_message *message, const struct bgp_path *path,
				    struct table *table)
{
	struct bgp_notice notice = {};
	struct bgp_update update;
	struct bgp_open open;

	switch (message->type) {
	case BGP_OPEN:
		return bgp_open_parse(message->body, &open);
	case BGP_UPDATE:
		notice = bgp_update_parse(message->body, path, &update);
		if (notice.error)
			break;
		apply(table, update.unreach, NULL);
		apply(table, update.reach, update.treat_as_withdraw ? NULL : &update.attribute);
		break;
	case BGP_NOTIFICATION:
		bgp_notification_parse(message->body);
		break;
	case BGP_ROUTE_REFRESH:
		bgp_refresh_is_request(message->body);
		break;
	default:
		break;
	}
	return notice;
}

static void receive(struct isis_cursor stream, const struct bgp_path *path, struct table *table)
{
	u8 bytes[BGP_MAX_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	struct bgp_notice notice = {};
	struct bgp_message message;

	while (!notice.error && bgp_message_next(&stream, &message, &notice))
		notice = on_message(&message, path, table);
	/* A NOTIFICATION quotes the peer's bytes, and must still be a message. */
	if (notice.error)
		bgp_put_notification(&w, notice);
	assert(!w.overflow);
}

static void print_routes(const struct table *table)
{
	struct map map = {};

	table_walk(table, route_print, NULL);
	table_walk(table, map_add, &map);
	map_join(&map);
	topology_print(&map);
	topology_print_dot(&map.graph);
	fuzz_paths(&map.graph);
	map_free(&map);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct isis_cursor input = isis_cursor_of(data, size);
	u8 options = fuzz_options(&input);
	struct bgp_path path = {
		.local_as = 65000, .external = options & FUZZ_EXTERNAL, .as4 = !(options & FUZZ_AS2)
	};
	struct table table = {};
	struct isis_writer part;

	while (fuzz_next_part(&input, cursor_of_string(MARKER), &part)) {
		if (!(options & FUZZ_AS_IS))
			mend(&part);
		receive(cursor_of_writer(&part), &path, &table);
		free(part.data);
	}
	print_routes(&table);
	table_clear(&table);
	return 0;
}
