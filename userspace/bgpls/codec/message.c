// SPDX-License-Identifier: GPL-2.0
#include "bgpls/codec/message.h"
#include "lib/util.h"
#include "wire/tlv.h"

#define MARKER_LEN		16
#define VERSION			4
#define PARAMETER_CAPABILITIES	2
#define PARAMETER_EXTENDED	255	/* RFC 9072 */
#define CAPABILITY_FAMILY	1
#define CAPABILITY_REFRESH	2
#define CAPABILITY_AS4		65

static const u8 marker[MARKER_LEN] = { [0 ... MARKER_LEN - 1] = 0xff };
static const u8 version[] = { 0, VERSION };
static const u8 link_state_capability[] = {
	CAPABILITY_FAMILY, 4, BGP_AFI_LS >> 8, BGP_AFI_LS & 0xff, 0, BGP_SAFI_LS
};

static const struct {
	u16 min, max;
} lengths[] = {
	[BGP_OPEN]		= { 29, BGP_MAX_LEN },
	[BGP_UPDATE]		= { 23, BGP_MAX_LEN },
	[BGP_NOTIFICATION]	= { 21, BGP_MAX_LEN },
	[BGP_KEEPALIVE]		= { BGP_HEADER_LEN, BGP_HEADER_LEN },
	[BGP_ROUTE_REFRESH]	= { 23, BGP_MAX_LEN },
};

/* RFC 4271 6.1 */
bool bgp_message_next(struct isis_cursor *stream, struct bgp_message *message,
		      struct bgp_notice *notice)
{
	struct isis_cursor rest = *stream, start, len_field, type_field, fields;
	u16 len;

	*notice = bgp_notice_of(BGP_OK);
	if (!isis_cursor_take(&rest, MARKER_LEN, &start))
		return false;
	fields = rest;
	if (!isis_cursor_u16(&rest, &len) || !isis_cursor_u8(&rest, &message->type) ||
	    !isis_cursor_take(&fields, 2, &len_field) || !isis_cursor_take(&fields, 1, &type_field))
		return false;

	if (!isis_cursor_equal(start, isis_cursor_of(marker, sizeof(marker))))
		*notice = bgp_notice_of(BGP_ERR_NOT_SYNCHRONIZED);
	else if (!message->type || message->type >= ARRAY_SIZE(lengths))
		*notice = (struct bgp_notice){ BGP_ERR_TYPE, type_field };
	else if (len < lengths[message->type].min || len > lengths[message->type].max)
		*notice = (struct bgp_notice){ BGP_ERR_LENGTH, len_field };
	if (notice->error || !isis_cursor_take(&rest, len - BGP_HEADER_LEN, &message->body))
		return false;
	*stream = rest;
	return true;
}

/* An AFI, a byte that only a ROUTE-REFRESH gives a meaning, and a SAFI. */
static bool is_link_state(struct isis_cursor value, u8 *middle)
{
	u16 afi;
	u8 safi;

	return isis_cursor_u16(&value, &afi) && isis_cursor_u8(&value, middle) &&
	       isis_cursor_u8(&value, &safi) && afi == BGP_AFI_LS && safi == BGP_SAFI_LS;
}

/* RFC 5492 4. Capabilities are framed as the TLVs of IS-IS are. */
static bool read_capabilities(struct isis_cursor list, struct bgp_open *open, bool *link_state)
{
	struct isis_tlv capability;
	u8 reserved;

	while (isis_tlv_next(&list, &capability)) {
		if (capability.type == CAPABILITY_FAMILY)
			*link_state |= is_link_state(capability.value, &reserved);
		if (capability.type != CAPABILITY_AS4)
			continue;
		if (!isis_cursor_u32(&capability.value, &open->as) || capability.value.left)
			return false;
		open->as4 = true;
	}
	return !list.left;
}

static bool take_counted(struct isis_cursor *c, size_t width, struct isis_cursor *part)
{
	u64 len;

	return isis_cursor_uint(c, width, &len) && isis_cursor_take(c, len, part);
}

static struct bgp_notice read_parameters(struct isis_cursor body, struct bgp_open *open)
{
	struct isis_cursor extended = body, parameters, value;
	bool link_state = false;
	size_t width = 1;
	u8 len, type;

	if (isis_cursor_u8(&extended, &len) && isis_cursor_u8(&extended, &type) && len &&
	    type == PARAMETER_EXTENDED) {
		body = extended;
		width = 2;
	}
	if (!take_counted(&body, width, &parameters) || body.left)
		return bgp_notice_of(BGP_ERR_OPEN);
	while (isis_cursor_u8(&parameters, &type)) {
		if (!take_counted(&parameters, width, &value))
			return bgp_notice_of(BGP_ERR_OPEN);
		if (type != PARAMETER_CAPABILITIES)
			return bgp_notice_of(BGP_ERR_PARAMETER);
		if (!read_capabilities(value, open, &link_state))
			return bgp_notice_of(BGP_ERR_OPEN);
	}
	if (link_state)
		return bgp_notice_of(BGP_OK);
	return (struct bgp_notice){
		BGP_ERR_CAPABILITY, { link_state_capability, sizeof(link_state_capability) }
	};
}

/* RFC 4271 6.2, as far as it needs no configuration. */
struct bgp_notice bgp_open_parse(struct isis_cursor body, struct bgp_open *open)
{
	u8 theirs;
	u16 as;

	*open = (struct bgp_open){};
	if (!isis_cursor_u8(&body, &theirs) || !isis_cursor_u16(&body, &as) ||
	    !isis_cursor_u16(&body, &open->hold_time) || !isis_cursor_u32(&body, &open->id))
		return bgp_notice_of(BGP_ERR_OPEN);
	if (theirs != VERSION)
		return (struct bgp_notice){ BGP_ERR_VERSION, { version, sizeof(version) } };
	if (open->hold_time && open->hold_time < BGP_MIN_HOLD_TIME)
		return bgp_notice_of(BGP_ERR_HOLD_TIME);
	if (!open->id)
		return bgp_notice_of(BGP_ERR_IDENTIFIER);
	open->as = as;
	return read_parameters(body, open);
}

enum bgp_error bgp_notification_parse(struct isis_cursor body)
{
	u16 error = 0;

	isis_cursor_u16(&body, &error);
	return error;
}

/* RFC 2918 4: one for another family is ignored. So are the markers of RFC 7313. */
bool bgp_refresh_is_request(struct isis_cursor body)
{
	u8 subtype;

	return is_link_state(body, &subtype) && !subtype;
}

size_t bgp_message_begin(struct isis_writer *w, enum bgp_type type)
{
	size_t mark = w->len;

	isis_put_bytes(w, marker, sizeof(marker));
	isis_put_u16(w, 0);
	isis_put_u8(w, type);
	return mark;
}

void bgp_message_end(struct isis_writer *w, size_t mark)
{
	isis_patch_uint(w, mark + MARKER_LEN, 2, w->len - mark);
}

void bgp_put_open(struct isis_writer *w, const struct bgp_open *open)
{
	size_t message = bgp_message_begin(w, BGP_OPEN), parameters, capabilities;

	isis_put_u8(w, VERSION);
	isis_put_u16(w, bgp_two_octet_as(open->as));
	isis_put_u16(w, open->hold_time);
	isis_put_u32(w, open->id);
	parameters = isis_counted_begin(w);
	capabilities = isis_tlv_begin(w, PARAMETER_CAPABILITIES);
	isis_put_bytes(w, link_state_capability, sizeof(link_state_capability));
	isis_put_tlv(w, CAPABILITY_REFRESH, NULL, 0);
	isis_put_tlv_uint(w, CAPABILITY_AS4, 4, open->as);
	isis_counted_end(w, capabilities);
	isis_counted_end(w, parameters);
	bgp_message_end(w, message);
}

void bgp_put_keepalive(struct isis_writer *w)
{
	bgp_message_end(w, bgp_message_begin(w, BGP_KEEPALIVE));
}

void bgp_put_notification(struct isis_writer *w, struct bgp_notice notice)
{
	size_t mark = bgp_message_begin(w, BGP_NOTIFICATION);

	isis_put_u16(w, notice.error);
	isis_put_bytes(w, notice.data.pos, notice.data.left);
	bgp_message_end(w, mark);
}
