/* SPDX-License-Identifier: GPL-2.0 */
/* BGP messages as bytes (RFC 4271 4), all but the body of an UPDATE. No state and no I/O. */
#ifndef BGPLS_CODEC_MESSAGE_H
#define BGPLS_CODEC_MESSAGE_H

#include "wire/cursor.h"
#include "wire/writer.h"

#define BGP_PORT		179
#define BGP_HEADER_LEN		19
#define BGP_MAX_LEN		4096
#define BGP_MIN_HOLD_TIME	3
#define BGP_AS_TRANS		23456
#define BGP_AFI_LS		16388
#define BGP_SAFI_LS		71

enum bgp_type {
	BGP_OPEN = 1,
	BGP_UPDATE,
	BGP_NOTIFICATION,
	BGP_KEEPALIVE,
	BGP_ROUTE_REFRESH,
};

/* A NOTIFICATION's code and subcode. */
enum bgp_error {
	BGP_OK				= 0,
	BGP_ERR_NOT_SYNCHRONIZED	= 0x0101,
	BGP_ERR_LENGTH			= 0x0102,
	BGP_ERR_TYPE			= 0x0103,
	BGP_ERR_OPEN			= 0x0200,
	BGP_ERR_VERSION			= 0x0201,
	BGP_ERR_PEER_AS			= 0x0202,
	BGP_ERR_IDENTIFIER		= 0x0203,
	BGP_ERR_PARAMETER		= 0x0204,
	BGP_ERR_HOLD_TIME		= 0x0206,
	BGP_ERR_CAPABILITY		= 0x0207,
	BGP_ERR_ATTRIBUTE_LIST		= 0x0301,
	BGP_ERR_WELL_KNOWN		= 0x0302,
	BGP_ERR_OPTIONAL_ATTRIBUTE	= 0x0309,
	BGP_ERR_HOLD_EXPIRED		= 0x0400,
	/* RFC 6608 */
	BGP_ERR_IN_OPEN_SENT		= 0x0501,
	BGP_ERR_IN_OPEN_CONFIRM		= 0x0502,
	BGP_ERR_IN_ESTABLISHED		= 0x0503,
	/* RFC 4486 */
	BGP_CEASE_LIMIT			= 0x0601,
	BGP_CEASE_SHUTDOWN		= 0x0602,
	BGP_CEASE_DECONFIGURED		= 0x0603,
	BGP_CEASE_RESET			= 0x0604,
	BGP_CEASE_REJECTED		= 0x0605,
	BGP_CEASE_COLLISION		= 0x0607,
};

/* What a parser returns: the NOTIFICATION that is due, if any. */
struct bgp_notice {
	enum bgp_error error;
	struct isis_cursor data;
};

static inline struct bgp_notice bgp_notice_of(enum bgp_error error)
{
	return (struct bgp_notice){ .error = error };
}

struct bgp_message {
	u8 type;
	struct isis_cursor body;
};

struct bgp_open {
	u32 as;
	u32 id;
	u16 hold_time;
	bool as4;		/* RFC 6793 */
};

/* False if @stream holds no whole message yet, or if @notice is set because it never will. */
bool bgp_message_next(struct isis_cursor *stream, struct bgp_message *message,
		      struct bgp_notice *notice);
struct bgp_notice bgp_open_parse(struct isis_cursor body, struct bgp_open *open);
enum bgp_error bgp_notification_parse(struct isis_cursor body);
bool bgp_refresh_is_request(struct isis_cursor body);

/* Close it with the mark returned. */
size_t bgp_message_begin(struct isis_writer *w, enum bgp_type type);
void bgp_message_end(struct isis_writer *w, size_t mark);
void bgp_put_open(struct isis_writer *w, const struct bgp_open *open);
void bgp_put_keepalive(struct isis_writer *w);
void bgp_put_notification(struct isis_writer *w, struct bgp_notice notice);

static inline u16 bgp_two_octet_as(u32 as)
{
	return as > 0xffff ? BGP_AS_TRANS : as;
}

#endif
