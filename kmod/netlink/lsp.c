// SPDX-License-Identifier: GPL-2.0
/* The LSP object: the bytes as they are, for userspace to decode. */
#include "netlink/internal.h"

#define LSP_ATTRIBUTES_LEN 64

static void put_identity(struct isis_msg *msg, enum isis_level level, u64 id, u32 flags)
{
	if (isis_id_system(id) == msg->router->config.core.system_id)
		flags |= ISIS_LSP_F_OWN;
	if (isis_topo_reaches(msg->router->topo, level, id))
		flags |= ISIS_LSP_F_REACHABLE;
	isis_msg_u32(msg, ISIS_A_LSP_LEVEL, level + 1);
	isis_msg_id(msg, ISIS_A_LSP_ID, ISIS_LSP_ID_LEN, id);
	isis_msg_u32(msg, ISIS_A_LSP_FLAGS, flags);
}

static void put_lsp(struct isis_msg *msg, const struct isis_lsp *lsp, bool trusted)
{
	struct isis_writer w;
	struct nlattr *pdu;

	pdu = msg->full ? NULL : nla_reserve(msg->skb, ISIS_A_LSP_PDU, lsp->len);
	msg->full = !pdu;
	if (!pdu)
		return;
	w = isis_writer_of(nla_data(pdu), lsp->len);
	isis_put_lsp(&w, isis_lsp_bytes(lsp), isis_lsp_entry(lsp).lifetime);
	put_identity(msg, lsp->db->level, lsp->id,
		     isis_auth_blank(&w, trusted) ? ISIS_LSP_F_BLANKED : 0);
}

bool isis_nl_lsp_dump(struct isis_dump *dump)
{
	bool trusted = netlink_capable(dump->cb->skb, CAP_NET_ADMIN);
	struct isis_position *position = dump->position;
	const struct isis_lsp *lsp;

	for (; position->outer < ISIS_LEVEL_COUNT; position->outer++, position->inner = 0) {
		lsp = isis_lsdb_seek(dump->msg.router->lsdb[position->outer], position->inner);
		for (; lsp; lsp = isis_lsp_next(lsp)) {
			position->inner = lsp->id;
			put_lsp(isis_dump_begin(dump), lsp, trusted);
			if (!isis_dump_end(dump))
				return false;
		}
	}
	return true;
}

void isis_notify_lsp(struct isis_router *router, const struct isis_lsp *lsp, bool removed)
{
	struct isis_msg msg;

	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_DATABASE,
			      removed ? ISIS_CMD_LSP_DEL_NTF : ISIS_CMD_LSP_NTF,
			      LSP_ATTRIBUTES_LEN + lsp->len))
		return;
	put_lsp(&msg, lsp, false);
	isis_event_end(&msg, ISIS_NL_GROUP_DATABASE);
}

void isis_notify_reachability(struct isis_router *router, enum isis_level level, u64 id)
{
	struct isis_msg msg;

	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_DATABASE, ISIS_CMD_REACHABILITY_NTF,
			      LSP_ATTRIBUTES_LEN))
		return;
	put_identity(&msg, level, id, 0);
	isis_event_end(&msg, ISIS_NL_GROUP_DATABASE);
}
