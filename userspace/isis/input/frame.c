// SPDX-License-Identifier: GPL-2.0
#include <linux/if_ether.h>
#include <pcap/dlt.h>

#include "isis/input/frame.h"
#include "lib/util.h"
#include "wire/pdu.h"

#define LLC_OSI			0xfefe03
#define ETH_P_JUMBO_LLC		0x8870
#define HDLC_OSI		0xfefe
#define PPP_HDLC		0xff03
#define PPP_OSI			0x0023
#define JUNIPER_MAGIC		0x4d4743
#define JUNIPER_NO_LAYER2	0x02
#define JUNIPER_EXTENSIONS	0x80

static bool expect(struct isis_cursor *frame, size_t len, u64 wanted)
{
	struct isis_cursor rest = *frame;
	u64 value;

	if (!isis_cursor_uint(&rest, len, &value) || value != wanted)
		return false;
	*frame = rest;
	return true;
}

/* @type is an Ethernet type or length, or Linux's number for LLC, which is no length of a PDU. */
static bool read_typed(struct isis_cursor *frame, u16 type)
{
	while (type == ETH_P_8021Q || type == ETH_P_8021AD || type == ETH_P_QINQ1)
		if (!isis_cursor_skip(frame, 2) || !isis_cursor_u16(frame, &type))
			return false;
	return (type <= ETH_DATA_LEN || type == ETH_P_JUMBO_LLC) && expect(frame, 3, LLC_OSI);
}

static bool read_header(struct isis_cursor *frame, size_t before_type, size_t after_type)
{
	u16 type;

	return isis_cursor_skip(frame, before_type) && isis_cursor_u16(frame, &type) &&
	       isis_cursor_skip(frame, after_type) && read_typed(frame, type);
}

static bool read_ethernet(struct isis_cursor *frame)
{
	return read_header(frame, 12, 0);
}

/* These two are what "tcpdump -i any" writes. */
static bool read_linux(struct isis_cursor *frame)
{
	return read_header(frame, 14, 0);
}

static bool read_linux2(struct isis_cursor *frame)
{
	return read_header(frame, 0, 18);
}

/* Cisco puts a byte of padding before the PDU; Juniper does not. */
static bool read_hdlc(struct isis_cursor *frame)
{
	struct isis_cursor padded;

	if (!isis_cursor_skip(frame, 2) || !expect(frame, 2, HDLC_OSI))
		return false;
	padded = *frame;
	if (isis_cursor_skip(&padded, 1) && expect(&padded, 1, ISIS_DISCRIMINATOR))
		isis_cursor_skip(frame, 1);
	return true;
}

static bool read_ppp(struct isis_cursor *frame)
{
	expect(frame, 2, PPP_HDLC);
	return expect(frame, 2, PPP_OSI);
}

static bool read_juniper(struct isis_cursor *frame)
{
	u16 len;
	u8 flags;

	if (!expect(frame, 3, JUNIPER_MAGIC) || !isis_cursor_u8(frame, &flags))
		return false;
	if (flags & JUNIPER_EXTENSIONS &&
	    (!isis_cursor_u16(frame, &len) || !isis_cursor_skip(frame, len)))
		return false;
	return flags & JUNIPER_NO_LAYER2 ? isis_cursor_skip(frame, 4) : read_ethernet(frame);
}

frame_reader *frame_reader_for(int link_type)
{
	static frame_reader *const readers[] = {
		[DLT_EN10MB] = read_ethernet,
		[DLT_PPP] = read_ppp,
		[DLT_PPP_SERIAL] = read_ppp,
		[DLT_C_HDLC] = read_hdlc,
		[DLT_LINUX_SLL] = read_linux,
		[DLT_LINUX_SLL2] = read_linux2,
		[DLT_JUNIPER_ETHER] = read_juniper,
	};

	return (size_t)link_type < ARRAY_SIZE(readers) ? readers[link_type] : NULL;
}
