// SPDX-License-Identifier: GPL-2.0
/* Faults of an interface: its state, its neighbours and its keys. */
#include <linux/if_ether.h>
#include <sys/param.h>

#include "isis/diagnose/exam.h"
#include "isis/output/state.h"
#include "wire/system.h"

/* A handshake takes two hellos, which may be ten seconds apart. */
#define STUCK_MS	20000

static void check_state(struct exam *exam, const struct attrs *interface)
{
	u64 state = attrs_uint(interface, ISIS_A_INTERFACE_STATE);
	struct finding finding = { name_of(interface_state_names, state),
				   interface_name(interface) };
	struct shell_word dev = shell_word(finding.dev);

	if (!name_of(interface_state_advice, state) || state == ISIS_INTERFACE_SHUTDOWN)
		return;
	finding.problem = format_text("%s", name_of(interface_state_advice, state));
	if (state == ISIS_INTERFACE_NO_LEVEL)
		finding.fixes[0] = fix_isis(exam, "interface set dev %s level auto", dev.s);
	else if (state == ISIS_INTERFACE_UNSUPPORTED)
		finding.fixes[0] = fix_isis(exam, "interface set dev %s passive on", dev.s);
	else if (state == ISIS_INTERFACE_MTU_TOO_SMALL)
		finding.fixes[0] = fix_ip("link set dev %s mtu %llu", dev.s,
					  MAX(exam_setting(exam, ISIS_A_ROUTER_LSP_MTU) + LLC_LEN,
					      (u64)ETH_DATA_LEN));
	exam_report(exam, &finding);
}

static bool rejects(const struct exam *exam, struct isis_cursor dev, u64 system_id)
{
	const struct attrs *interface = exam_interface(exam, dev);
	const struct nlattr *attr;
	struct attrs rejection;
	u64 reason;

	if (!interface)
		return false;
	attrs_for_each(attr, interface, ISIS_A_INTERFACE_REJECTION) {
		attrs_of_nest(&rejection, attr);
		reason = attrs_uint(&rejection, ISIS_A_REJECTION_REASON);
		if (attrs_id(&rejection, ISIS_A_REJECTION_SYSTEM_ID) == system_id &&
		    (reason == ISIS_DROP_MTU_MISMATCH || reason == ISIS_DROP_BFD_DOWN))
			return true;
	}
	return false;
}

/* RFC 5120 2: the adjacency is up, but each end looks for IPv6 in another topology. */
static void check_topology(struct exam *exam, const struct attrs *neighbor, struct finding finding)
{
	u64 level = attrs_uint(neighbor, ISIS_A_NEIGHBOR_LEVELS) & ISIS_LEVELS_2 ? 2 : 1;
	const struct lsp *lsp = lspdb_find(&exam->db, level, finding.system_id);
	const struct attrs *interface = exam_interface(exam, finding.dev);
	bool ours = exam_setting(exam, ISIS_A_ROUTER_MULTI_TOPOLOGY);
	struct isis_system system;

	if (!lsp || lsp_is_purge(lsp) || !attrs_have(neighbor, ISIS_A_NEIGHBOR_IPV6) ||
	    !interface || !attrs_uint(interface, ISIS_A_INTERFACE_IPV6))
		return;
	isis_system_parse(lsp->pdu.tlvs, &system);
	if (ours == !!(system.topologies & 1 << ISIS_TOPOLOGY_IPV6))
		return;
	finding.fault = "topology-mismatch";
	finding.problem = format_text("%s runs IPv6 %s multi-topology and we run it %s, %s",
				      router_name(finding.system_id).s, ours ? "without" : "with",
				      ours ? "with" : "without", "so no IPv6 route uses this link");
	finding.fixes[0] = fix_isis(exam, "router set multi-topology %s", ours ? "off" : "on");
	exam_report(exam, &finding);
}

static void check_neighbor(struct exam *exam, const struct attrs *neighbor)
{
	struct isis_cursor dev = attrs_string(neighbor, ISIS_A_NEIGHBOR_IFNAME);
	u64 id = attrs_id(neighbor, ISIS_A_NEIGHBOR_SYSTEM_ID);
	const struct nlattr *attr;

	if (attrs_uint(neighbor, ISIS_A_NEIGHBOR_STATE) != ISIS_ADJ_UP) {
		if (attrs_uint(neighbor, ISIS_A_NEIGHBOR_AGE) > STUCK_MS && !rejects(exam, dev, id))
			REPORT(exam, "one-way-link", dev, id,
			       format_text("%s does not receive our hellos, or rejects them; %s",
					   router_name(id).s,
					   "check its keys, its MTU and any filter on the link"));
		return;
	}
	attrs_for_each(attr, neighbor, ISIS_A_NEIGHBOR_ADDRESS_CLASH)
		REPORT(exam, "duplicate-address", dev, id,
		       format_text("%s uses our own address %s, so %s", router_name(id).s,
				   format_address(attr_bytes(attr)).s,
				   "no route can go through it; change the address at one end"));
	check_topology(exam, neighbor, (struct finding){ NULL, dev, id });
}

/* A LAN neighbour has an adjacency for each level, and they follow each other. */
static bool is_same_neighbor(const struct attrs *a, const struct attrs *b)
{
	return attrs_match(a, b, ISIS_A_NEIGHBOR_IFNAME) &&
	       attrs_match(a, b, ISIS_A_NEIGHBOR_SNPA) &&
	       attrs_match(a, b, ISIS_A_NEIGHBOR_STATE);
}

static void check_key(struct exam *exam, const struct attrs *key)
{
	struct isis_cursor dev = attrs_string(key, ISIS_A_KEY_IFNAME);
	u64 id = attrs_uint(key, ISIS_A_KEY_ID);

	if (dev.left && !exam_interface(exam, dev))
		REPORT(exam, "unused-key", dev,
		       .problem = format_text("key %llu is for a device that is %s", id,
					      "not an IS-IS interface; is the name mistyped?"),
		       .fixes = { fix_isis(exam, "key del dev %s id %llu", shell_word(dev).s,
					   id) });
}

void check_interfaces(struct exam *exam)
{
	const struct attrs *each;

	dump_for_each(each, &exam->interfaces) {
		check_state(exam, each);
		check_rejections(exam, each);
	}
	dump_for_each(each, &exam->neighbors)
		if (each == exam->neighbors.entries || !is_same_neighbor(each, each - 1))
			check_neighbor(exam, each);
	dump_for_each(each, &exam->keys)
		check_key(exam, each);
}
