// SPDX-License-Identifier: GPL-2.0
#include "wire/proxy.h"

/* Only an index is of use: the edge routers have no label in common but the SRGB's. */
static void read_area_sid(struct isis_cursor value, struct isis_area_sid *sid)
{
	enum isis_family family;
	u8 flags, len;
	u32 index;

	if (!isis_cursor_u8(&value, &flags) || flags & (ISIS_AREA_SID_V | ISIS_AREA_SID_L) ||
	    !isis_cursor_u32(&value, &index) || !isis_cursor_u8(&value, &len))
		return;
	family = flags & ISIS_AREA_SID_F ? ISIS_IPV6 : ISIS_IPV4;
	if (!isis_cursor_prefix(&value, family, len, &sid->prefix))
		return;
	sid->index = index;
	sid->present = true;
}

/* False if @tlvs has no Area Proxy TLV. */
bool isis_area_proxy_find(struct isis_cursor tlvs, struct isis_area_proxy *proxy)
{
	struct isis_cursor subtlvs;
	struct isis_tlv sub;

	memset(proxy, 0, sizeof(*proxy));
	if (!isis_tlv_find(&tlvs, ISIS_TLV_AREA_PROXY, &subtlvs))
		return false;
	while (isis_tlv_next(&subtlvs, &sub)) {
		if (sub.type == ISIS_PROXY_SUB_SYSTEM_ID && sub.value.left == ISIS_SYSTEM_ID_LEN)
			isis_cursor_id(&sub.value, ISIS_SYSTEM_ID_LEN, &proxy->system_id);
		else if (sub.type == ISIS_PROXY_SUB_AREA_SID)
			read_area_sid(sub.value, &proxy->sid);
	}
	return true;
}

void isis_put_area_proxy(struct isis_writer *w, const struct isis_area_proxy *proxy)
{
	size_t mark = isis_tlv_begin(w, ISIS_TLV_AREA_PROXY), sub;
	const struct isis_prefix *prefix = &proxy->sid.prefix;

	if (proxy->system_id) {
		sub = isis_tlv_begin(w, ISIS_PROXY_SUB_SYSTEM_ID);
		isis_put_id(w, ISIS_SYSTEM_ID_LEN, proxy->system_id);
		isis_counted_end(w, sub);
	}
	if (proxy->sid.present) {
		sub = isis_tlv_begin(w, ISIS_PROXY_SUB_AREA_SID);
		isis_put_u8(w, prefix->family == ISIS_IPV6 ? ISIS_AREA_SID_F : 0);
		isis_put_u32(w, proxy->sid.index);
		isis_put_u8(w, prefix->len);
		isis_put_bytes(w, prefix->addr, (prefix->len + 7U) / 8);
		isis_counted_end(w, sub);
	}
	isis_counted_end(w, mark);
}
