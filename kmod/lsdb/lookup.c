// SPDX-License-Identifier: GPL-2.0
/* Finding something that one node says, in whichever fragment it is. */
#include "lsdb/lsdb.h"
#include "wire/reach.h"

/* Empty if the system has none. */
struct isis_cursor isis_lsdb_hostname(const struct isis_lsdb *db, u64 system_id)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(db, system_id);
	struct isis_cursor tlvs, name = {};

	for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		tlvs = isis_lsp_tlvs(lsp);
		if (isis_tlv_find(&tlvs, ISIS_TLV_HOSTNAME, &name))
			break;
	}
	return name;
}

/* The first sub-TLV @type of a TLV 242 of area scope. One of domain scope may be another's. */
bool isis_lsdb_capability(const struct isis_lsdb *db, u64 system_id, u8 type,
			  struct isis_cursor *value)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(db, system_id);
	struct isis_capability capability;
	struct isis_cursor tlvs, tlv;

	for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		tlvs = isis_lsp_tlvs(lsp);
		while (isis_tlv_find(&tlvs, ISIS_TLV_CAPABILITY, &tlv))
			if (isis_capability_parse(tlv, &capability) &&
			    !(capability.flags & ISIS_CAPABILITY_S) &&
			    isis_capability_usable(&capability) &&
			    isis_tlv_find(&capability.subtlvs, type, value))
				return true;
	}
	return false;
}

/* Whether the node @id has a link to @neighbor; in a TLV of @type, unless that is 0. */
bool isis_lsdb_lists(const struct isis_lsdb *db, u64 id, u64 neighbor, u8 type)
{
	const struct isis_lsp *lsp = isis_lsdb_first_fragment(db, id);
	struct isis_reach_iter iter;
	struct isis_link_reach link;

	for (; lsp; lsp = isis_lsp_next_fragment(lsp)) {
		iter = isis_reach_iter_of(isis_lsp_tlvs(lsp));
		while (isis_link_next(&iter, &link))
			if (link.neighbor == neighbor && (!type || iter.type == type))
				return true;
	}
	return false;
}
