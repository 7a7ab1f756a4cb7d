/* SPDX-License-Identifier: GPL-2.0 */
/* The Area Proxy TLV (RFC 9666 3.1 and 4.3). */
#ifndef ISIS_WIRE_PROXY_H
#define ISIS_WIRE_PROXY_H

#include "wire/id.h"
#include "wire/prefix.h"
#include "wire/tlv.h"

#define ISIS_AREA_SID_F			0x80
#define ISIS_AREA_SID_V			0x40
#define ISIS_AREA_SID_L			0x20
#define ISIS_AREA_PROXY_SIZE_MAX	34

/* All zeros if there is none. */
struct isis_area_sid {
	u32 index;
	struct isis_prefix prefix;
	u16 present;
};

/* What a candidate for leader offers; all zeros from any other router. */
struct isis_area_proxy {
	u64 system_id;
	struct isis_area_sid sid;
};

bool isis_area_proxy_find(struct isis_cursor tlvs, struct isis_area_proxy *proxy);
void isis_put_area_proxy(struct isis_writer *w, const struct isis_area_proxy *proxy);

#endif
