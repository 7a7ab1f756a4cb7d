// SPDX-License-Identifier: GPL-2.0
/*
 * Dumping the state that is saved for a restart. The router goes on meanwhile:
 * a change that the dump misses is no different from one that comes during the gap.
 */
#include "netlink/internal.h"

#define HELLO_LEN_MAX		512
#define LAYOUT_RECORD_LEN	8192

/* position->outer has one of these. From the last on, it counts circuit IDs too. */
enum stage {
	STAGE_ROUTES,
	STAGE_ROUTER,
	STAGE_PROXY,
	STAGE_LSPS,
	STAGE_LAYOUT = STAGE_LSPS + ISIS_LEVEL_COUNT,
	STAGE_CIRCUITS = STAGE_LAYOUT + ISIS_LEVEL_COUNT,
};

static struct isis_msg *record_begin(struct isis_dump *dump, enum isis_saved_kind kind)
{
	struct isis_msg *msg = isis_dump_begin(dump);

	isis_msg_u32(msg, ISIS_A_SAVED_KIND, kind);
	return msg;
}

static void put_age(struct isis_msg *msg, ktime_t since)
{
	isis_msg_u32(msg, ISIS_A_SAVED_AGE,
		     ktime_divns(ktime_sub(msg->router->core.loop.now, since), NSEC_PER_SEC));
}

static bool save_routes(struct isis_dump *dump)
{
	struct isis_msg *msg = record_begin(dump, ISIS_SAVED_ROUTES);
	struct isis_footprint footprint;
	int i;

	isis_restart_footprint(msg->router, &footprint);
	isis_msg_u32(msg, ISIS_A_SAVED_TABLE, footprint.table);
	isis_msg_u32(msg, ISIS_A_SAVED_METRIC, footprint.metric);
	isis_msg_u32(msg, ISIS_A_SAVED_PROTOCOL, footprint.protocol);
	for (i = 0; i < ARRAY_SIZE(footprint.labels) && footprint.labels[i].last; i++) {
		isis_msg_u32(msg, ISIS_A_SAVED_SRGB_FIRST + 2 * i, footprint.labels[i].first);
		isis_msg_u32(msg, ISIS_A_SAVED_SRGB_LAST + 2 * i, footprint.labels[i].last);
	}
	return isis_dump_end(dump);
}

static bool has_secret_lsp(const struct isis_router *router)
{
	const struct isis_lsp *lsp;

	isis_for_each_level()
		for (lsp = isis_lsdb_seek(router->lsdb[level], 0); lsp; lsp = isis_lsp_next(lsp))
			if (isis_auth_has_password(isis_lsp_tlvs(lsp)))
				return true;
	return false;
}

static bool save_router(struct isis_dump *dump)
{
	struct isis_msg *msg = record_begin(dump, ISIS_SAVED_ROUTER);
	const struct isis_core *core = &msg->router->core;

	isis_msg_id(msg, ISIS_A_SAVED_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, core->config->system_id);
	put_age(msg, core->status.created);
	isis_msg_flag(msg, ISIS_A_SAVED_STARTING, core->status.phase == ISIS_PHASE_STARTING);
	isis_msg_flag(msg, ISIS_A_SAVED_PARTIAL, has_secret_lsp(msg->router));
	return isis_dump_end(dump);
}

static bool save_proxy(struct isis_dump *dump)
{
	const struct isis_election *election = &dump->msg.router->proxy->election;
	u8 offer[ISIS_AREA_PROXY_SIZE_MAX];
	struct isis_writer w = isis_writer_of(offer, sizeof(offer));
	struct isis_msg *msg;

	if (election->state == ISIS_ELECTION_OFF)
		return true;
	msg = record_begin(dump, ISIS_SAVED_PROXY);
	isis_msg_u32(msg, ISIS_A_SAVED_ELECTION, election->state);
	isis_msg_flag(msg, ISIS_A_SAVED_OFFERING, election->offering);
	isis_msg_id(msg, ISIS_A_SAVED_LEADER, ISIS_SYSTEM_ID_LEN, election->leader);
	isis_msg_id(msg, ISIS_A_SAVED_SOURCE, ISIS_SYSTEM_ID_LEN, election->source);
	isis_put_area_proxy(&w, &election->in_use);
	isis_msg_put(msg, ISIS_A_SAVED_OFFER, offer, w.len);
	return isis_dump_end(dump);
}

/* A purge may have a password too. */
static bool holds_password(const struct isis_lsp *lsp)
{
	struct isis_cursor tlvs = isis_lsp_bytes(lsp);

	isis_cursor_skip(&tlvs, ISIS_LSP_HEADER_LEN);
	return isis_auth_has_password(tlvs);
}

static bool save_lsps(struct isis_dump *dump, const struct isis_lsdb *db)
{
	const struct isis_lsp *lsp;
	struct isis_writer w;
	struct isis_msg *msg;
	struct nlattr *pdu;

	for (lsp = isis_lsdb_seek(db, dump->position->inner); lsp; lsp = isis_lsp_next(lsp)) {
		if (holds_password(lsp))
			continue;
		dump->position->inner = lsp->id;
		msg = record_begin(dump, ISIS_SAVED_LSP);
		isis_msg_u32(msg, ISIS_A_SAVED_FILTER, lsp->filter);
		pdu = msg->full ? NULL : nla_reserve(msg->skb, ISIS_A_SAVED_PDU, lsp->len);
		msg->full = !pdu;
		if (pdu) {
			w = isis_writer_of(nla_data(pdu), lsp->len);
			isis_put_lsp(&w, isis_lsp_bytes(lsp), isis_lsp_entry(lsp).lifetime);
		}
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}

static bool put_key(enum isis_section section, struct isis_cursor key, void *data)
{
	struct isis_msg *msg = data;
	struct isis_writer w;
	struct nlattr *attr;

	if (msg->full || skb_tail_pointer(msg->skb) - (u8 *)msg->header > LAYOUT_RECORD_LEN)
		return false;
	attr = nla_reserve(msg->skb, ISIS_A_SAVED_ENTRY, 1 + key.left);
	msg->full = !attr;
	if (!attr)
		return false;
	w = isis_writer_of(nla_data(attr), nla_len(attr));
	isis_put_u8(&w, section);
	isis_put_bytes(&w, key.pos, key.left);
	return true;
}

/* position->inner has the number of a fragment above the index of an entry. */
static bool save_layout(struct isis_dump *dump, const struct isis_lspset *set)
{
	u64 *position = &dump->position->inner;
	struct isis_msg *msg;
	u32 number, count;

	while ((number = upper_32_bits(*position)) < ISIS_MAX_FRAGMENTS && set->fragments[number]) {
		msg = record_begin(dump, ISIS_SAVED_LAYOUT);
		isis_msg_u32(msg, ISIS_A_SAVED_LEVEL, set->db->level + 1);
		isis_msg_u32(msg, ISIS_A_SAVED_FRAGMENT, number);
		count = isis_own_lsp_visit_keys(set->fragments[number], lower_32_bits(*position),
						put_key, msg);
		if (!count && !msg->full) {
			genlmsg_cancel(msg->skb, msg->header);
			*position = (u64)(number + 1) << 32;
			continue;
		}
		if (!isis_dump_end(dump))
			return false;
		*position += count;
	}
	return true;
}

static bool save_circuit(struct isis_dump *dump, struct isis_circuit *circuit)
{
	struct isis_msg *msg = record_begin(dump, ISIS_SAVED_INTERFACE);
	struct sk_buff *goodbye;

	isis_msg_string(msg, ISIS_A_SAVED_NAME, circuit->config.name);
	isis_msg_u32(msg, ISIS_A_SAVED_CIRCUIT_ID, circuit->id);
	isis_msg_u32(msg, ISIS_A_SAVED_PSEUDONODE, circuit->pseudonode);
	isis_msg_id(msg, ISIS_A_SAVED_SYSTEM_ID, ISIS_SYSTEM_ID_LEN, circuit->port.system_id);
	isis_msg_id(msg, ISIS_A_SAVED_LAST_HEARD, ISIS_SYSTEM_ID_LEN, circuit->last_heard);
	isis_msg_put(msg, ISIS_A_SAVED_SNPA, circuit->snpa, sizeof(circuit->snpa));
	isis_msg_flag(msg, ISIS_A_SAVED_LAN, circuit->lan);
	isis_msg_flag(msg, ISIS_A_SAVED_TUNNEL, circuit->tunnel);
	isis_msg_flag(msg, ISIS_A_SAVED_DRAINED, circuit->drained);
	isis_for_each_level() {
		goodbye = isis_circuit_goodbye(circuit, level);
		if (goodbye)
			isis_msg_put(msg, ISIS_A_SAVED_GOODBYE, goodbye->data, goodbye->len);
		consume_skb(goodbye);
	}
	return isis_dump_end(dump);
}

static void put_session(struct isis_msg *msg, int attr, struct isis_bfd_session *session)
{
	struct isis_bfd_status status = isis_bfd_status(session);
	u8 packet[ISIS_BFD_PACKET_LEN];
	struct isis_writer w = isis_writer_of(packet, sizeof(packet));

	if (status.state != ISIS_BFD_UP)
		return;
	isis_put_bfd(&w, &status.heard);
	isis_msg_put(msg, attr, packet, sizeof(packet));
}

static bool save_adjacency(struct isis_dump *dump, const struct isis_adj *adj)
{
	struct isis_msg *msg = record_begin(dump, ISIS_SAVED_NEIGHBOR);
	u8 hello[HELLO_LEN_MAX];
	struct isis_writer w = isis_writer_of(hello, sizeof(hello));
	int family;

	isis_msg_string(msg, ISIS_A_SAVED_NAME, adj->circuit->config.name);
	isis_msg_put(msg, ISIS_A_SAVED_SNPA, adj->snpa, sizeof(adj->snpa));
	put_age(msg, adj->since);
	isis_adj_put_hello(adj, &w);
	isis_msg_put(msg, ISIS_A_SAVED_PDU, hello, w.len);
	isis_msg_u32(msg, ISIS_A_SAVED_BLOCKED, adj->bfd_blocked);
	for (family = 0; family < ISIS_FAMILIES; family++) {
		isis_msg_u32(msg, ISIS_A_SAVED_LABEL4 + family, adj->label[family]);
		if (adj->bfd[family])
			put_session(msg, ISIS_A_SAVED_BFD4 + family, adj->bfd[family]);
	}
	return isis_dump_end(dump);
}

/* position->inner is 0 until the circuit's own record is out. */
static bool save_circuits(struct isis_dump *dump)
{
	struct isis_position *position = dump->position;
	struct isis_circuit *circuit;
	const struct isis_adj *adj;

	list_for_each_entry(circuit, &dump->msg.router->circuits->list, list) {
		if (STAGE_CIRCUITS + circuit->id < position->outer)
			continue;
		if (STAGE_CIRCUITS + circuit->id > position->outer)
			*position = (struct isis_position){ STAGE_CIRCUITS + circuit->id };
		if (!position->inner && !save_circuit(dump, circuit))
			return false;
		position->inner = position->inner ?: 1;
		list_for_each_entry(adj, &circuit->adjacencies, list) {
			if (adj->state != ISIS_ADJ_UP || isis_adj_order(adj) < position->inner)
				continue;
			position->inner = isis_adj_order(adj);
			if (!save_adjacency(dump, adj))
				return false;
		}
	}
	return true;
}

static bool save_stage(struct isis_dump *dump, enum stage stage)
{
	const struct isis_router *router = dump->msg.router;

	if (stage >= STAGE_LAYOUT)
		return save_layout(dump, &router->own[stage - STAGE_LAYOUT]);
	if (stage >= STAGE_LSPS)
		return save_lsps(dump, router->lsdb[stage - STAGE_LSPS]);
	if (stage == STAGE_PROXY)
		return save_proxy(dump);
	return stage == STAGE_ROUTER ? save_router(dump) : save_routes(dump);
}

bool isis_nl_saved_dump(struct isis_dump *dump)
{
	struct isis_position *position = dump->position;

	for (; position->outer < STAGE_CIRCUITS; position->outer++, position->inner = 0)
		if (!save_stage(dump, position->outer))
			return false;
	return save_circuits(dump);
}
