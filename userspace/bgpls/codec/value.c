// SPDX-License-Identifier: GPL-2.0
#include "bgpls/codec/value.h"
#include "wire/te.h"

static bool holds_bandwidths(struct isis_cursor value, unsigned int count)
{
	u32 single;

	while (count--)
		if (!isis_cursor_bandwidth(&value, &single))
			return false;
	return !value.left;
}

bool ls_value_is_usable(const struct ls_tlv *tlv)
{
	size_t len = tlv->value.left;

	switch (tlv->type) {
	case LS_NODE_FLAGS:
		return len == 1;
	case LS_AS:
	case LS_INTERFACE:
	case LS_NEIGHBOR:
	case LS_REMOTE_AS:
	case LS_REMOTE_ASBR:
	case LS_ROUTER_ID:
	case LS_ADMIN_GROUP:
	case LS_DELAY:
		return len == 4;
	case LS_LINK_IDS:
		return len == 8;
	case LS_INTERFACE6:
	case LS_NEIGHBOR6:
	case LS_REMOTE_ASBR6:
	case LS_ROUTER_ID6:
		return len == 16;
	case LS_NODE_NAME:
		return len;
	case LS_TOPOLOGIES:
		return len && !(len % 2);
	case LS_SRLGS:
		return !(len % 4);
	/* RFC 9552 5.3.2.4 */
	case LS_IGP_METRIC:
		return len >= 1 && len <= 3;
	/* RFC 9552 5.3.2.3 asks for four bytes. Some producers send the three of IS-IS. */
	case LS_TE_METRIC:
		return len == 3 || len == 4;
	case LS_BANDWIDTH:
	case LS_RESERVABLE:
		return holds_bandwidths(tlv->value, 1);
	case LS_UNRESERVED:
		return holds_bandwidths(tlv->value, ISIS_TE_PRIORITIES);
	default:
		return true;
	}
}
