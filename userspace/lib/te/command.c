// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdio.h>

#include "lib/te/command.h"
#include "lib/te/sid.h"

static struct isis_prefix host_of(struct isis_cursor address)
{
	struct isis_prefix host = { address.left == 4 ? ISIS_IPV4 : ISIS_IPV6 };

	host.len = 8 * address.left;
	isis_cursor_bytes(&address, host.addr, address.left);
	return host;
}

/* A TE Router ID need not be an address, so one that is advertised as a prefix comes first. */
bool te_destination(const struct te_graph *graph, const struct te_link *last,
		    enum isis_family family, struct isis_prefix *host)
{
	enum { NOTHING, ANY_HOST, BARE_ID, HAS_SID, ADVERTISED_ID } best = NOTHING, rank;
	struct isis_cursor id = isis_te_address(last->to == TE_NONE ? &last->info.remote_asbr :
						&graph->nodes[last->to].ids, family);
	struct isis_prefix id_host = {};
	const struct te_prefix *prefix;

	if (id.left) {
		id_host = host_of(id);
		*host = id_host;
		best = BARE_ID;
	}
	array_for_each(prefix, graph->prefixes, graph->prefix_count) {
		if (prefix->node != last->to || prefix->prefix.family != family ||
		    prefix->passed_on || !te_prefix_is_host(prefix))
			continue;
		rank = prefix->has_sid ? HAS_SID : ANY_HOST;
		if (!isis_prefix_cmp(&prefix->prefix, &id_host))
			rank = ADVERTISED_ID;
		if (rank > best) {
			best = rank;
			*host = prefix->prefix;
		}
	}
	return best != NOTHING;
}

/* The far end's address, if that names the link without a device. */
static struct isis_cursor advertised_gateway(const struct te_graph *graph, struct te_step step,
					     enum isis_family family)
{
	const struct te_link *last = step.last;
	struct isis_cursor address = isis_te_address(&last->info.key.remote, family);
	struct isis_prefix host;

	if (!address.left && last->reverse != TE_NONE)
		address = isis_te_address(&graph->links[last->reverse].info.key.local, family);
	if (!address.left)
		return address;
	host = host_of(address);
	if (!isis_prefix_is_routable(&host) ||
	    (last->to != TE_NONE && step.first->info.key.local_id &&
	     isis_cursor_equal(address, isis_te_address(&graph->nodes[last->to].ids, family))))
		return isis_cursor_of(NULL, 0);
	return address;
}

/* Linux allows nearly anything in the name of a device, and the command is for a shell. */
static void put_name(FILE *file, const char *keyword, const char *name)
{
	fprintf(file, " %s ", keyword);
	for (; *name; name++) {
		if (!isalnum((unsigned char)*name) && !strchr("-_.", *name))
			fputc('\\', file);
		fputc(*name, file);
	}
}

char *te_route_command(const struct te_graph *graph, const struct te_head_end *head_end,
		       const struct te_stack *stack, const struct isis_prefix *host,
		       unsigned int rank)
{
	struct isis_cursor via = advertised_gateway(graph, stack->start, host->family);
	bool ipv6 = host->family == ISIS_IPV6;
	const struct te_gateway *gateway;
	const char *device = NULL;
	char *text = NULL;
	size_t size, i;
	FILE *file;

	array_for_each(gateway, head_end->gateways, head_end->gateway_count) {
		if (gateway->label == stack->start_label) {
			via = isis_te_address_any(&gateway->address);
			device = gateway->device;
		}
	}
	if (!via.left)
		return NULL;

	file = must_alloc(open_memstream(&text, &size));
	fprintf(file, "ip route add %s", format_prefix(host).s);
	for (i = 0; i < stack->count; i++)
		fprintf(file, "%s%u", i ? "/" : " encap mpls ", stack->segments[i].label);
	fprintf(file, " via %s%s", !ipv6 && via.left != 4 ? "inet6 " : "", format_address(via).s);
	if (device)
		put_name(file, "dev", device);
	/* The neighbour's address may be a borrowed one. */
	if (device && via.left == 4)
		fputs(" onlink", file);
	/* IPv6's default of 1024 would lose to the route of IS-IS. */
	if (ipv6 || rank)
		fprintf(file, " metric %u", ipv6 + rank);
	if (head_end->vrf && *head_end->vrf)
		put_name(file, "vrf", head_end->vrf);
	fclose(file);
	return must_alloc(text);
}
