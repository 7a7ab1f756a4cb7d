// SPDX-License-Identifier: GPL-2.0
#include "isis/decode/srtlv.h"
#include "isis/decode/subtlv.h"
#include "lib/te/print.h"
#include "lib/util.h"
#include "wire/proxy.h"
#include "wire/reach.h"
#include "wire/sr.h"
#include "wire/system.h"
#include "wire/te.h"

static bool print_mask(struct field *field)
{
	u32 mask;

	if (!isis_cursor_u32(&field->value, &mask))
		return false;
	out_uint_hex(field->name, "", mask, 8);
	return true;
}

static bool print_bandwidth(struct field *field)
{
	return te_print_rate(field->name, "", &field->value);
}

static bool print_rate_by_priority(struct field *field, const char *key, const char *label)
{
	int count = 0;

	out_array_begin(key, label);
	while (count < ISIS_TE_PRIORITIES && te_print_rate(NULL, "", &field->value))
		count++;
	out_array_end();
	return count == ISIS_TE_PRIORITIES;
}

static bool print_unreserved(struct field *field)
{
	return print_rate_by_priority(field, field->name, NULL);
}

/* RFC 5307 1.1 */
bool subtlv_print_link_ids(struct field *field)
{
	return field_uint(field, "link-local-id", "local", 4) &&
	       field_uint(field, "link-remote-id", "remote", 4);
}

/* RFC 5307 1.2 */
static bool print_protection(struct field *field)
{
	static const struct name names[] = {
		{ 0x01, "extra-traffic" },
		{ 0x02, "unprotected" },
		{ 0x04, "shared" },
		{ 0x08, "dedicated-1-to-1" },
		{ 0x10, "dedicated-1-plus-1" },
		{ 0x20, "enhanced" },
		{}
	};
	u8 bits;

	if (!isis_cursor_u8(&field->value, &bits))
		return false;
	out_bits(field->name, "", names, bits);
	return isis_cursor_skip(&field->value, 1);
}

/* RFC 5307 1.3 */
static bool print_switching(struct field *field)
{
	enum { PSC_1 = 1, PSC_4 = 4, TDM = 100 };
	u8 capability;

	if (!isis_cursor_u8(&field->value, &capability))
		return false;
	out_uint("switching-capability", "", capability);
	if (!field_uint(field, "encoding", "encoding", 1) || !isis_cursor_skip(&field->value, 2) ||
	    !print_rate_by_priority(field, "max-lsp-bandwidths", "max-lsp-bandwidths"))
		return false;

	if (capability >= PSC_1 && capability <= PSC_4)
		return te_print_rate("minimum-lsp-bandwidth", "minimum", &field->value) &&
		       field_uint(field, "mtu", "mtu", 2);
	if (capability == TDM)
		return te_print_rate("minimum-lsp-bandwidth", "minimum", &field->value) &&
		       field_uint(field, "indication", "indication", 1);
	if (field->value.left)
		out_hex("specific", "specific", field->value);
	return field_done(field);
}

static bool print_us(struct field *field, const char *key, const char *label, size_t len)
{
	u64 us;

	if (!isis_cursor_uint(&field->value, len, &us))
		return false;
	out_time(key, label, us, 1);
	return true;
}

static bool print_anomalous(struct field *field)
{
	u8 flags;

	if (!isis_cursor_u8(&field->value, &flags))
		return false;
	out_flag("anomalous", "anomalous", flags & ISIS_DELAY_ANOMALOUS);
	return true;
}

static bool print_delay(struct field *field)
{
	return print_anomalous(field) && print_us(field, field->name, "", 3);
}

static bool print_delay_range(struct field *field)
{
	return print_anomalous(field) && print_us(field, "min-value", "min", 3) &&
	       isis_cursor_skip(&field->value, 1) && print_us(field, "max-value", "max", 3);
}

static bool print_delay_variation(struct field *field)
{
	return isis_cursor_skip(&field->value, 1) && print_us(field, field->name, "", 3);
}

static bool print_loss(struct field *field)
{
	if (!print_anomalous(field) || !field_u24(field))
		return false;
	out_word("x 0.000003%");
	return true;
}

const struct field_format link_subtlvs[] = {
	/* RFC 5305 */
	{ ISIS_LINK_SUB_ADMIN_GROUP, "admin-group", print_mask },
	{ ISIS_LINK_SUB_ADDRESS, "local-if-ipv4-addr", field_ipv4 },
	{ ISIS_LINK_SUB_NEIGHBOR, "remote-if-ipv4-addr", field_ipv4 },
	{ ISIS_LINK_SUB_BANDWIDTH, "max-bandwidth", print_bandwidth },
	{ ISIS_LINK_SUB_RESERVABLE, "max-reservable-bandwidth", print_bandwidth },
	{ ISIS_LINK_SUB_UNRESERVED, "unreserved-bandwidths", print_unreserved },
	{ ISIS_LINK_SUB_TE_METRIC, "te-metric", field_u24 },
	/* RFC 5307 */
	{ ISIS_LINK_SUB_IDENTIFIERS, "link-identifiers", subtlv_print_link_ids },
	{ ISIS_LINK_SUB_PROTECTION, "protection-capability", print_protection },
	{ ISIS_LINK_SUB_SWITCHING, "interface-switching-capability", print_switching },
	/* RFC 6119 */
	{ ISIS_LINK_SUB_ADDRESS6, "local-if-ipv6-addr", field_ipv6 },
	{ ISIS_LINK_SUB_NEIGHBOR6, "remote-if-ipv6-addr", field_ipv6 },
	/* RFC 8570 */
	{ ISIS_LINK_SUB_DELAY, "unidirectional-link-delay", print_delay },
	{ ISIS_LINK_SUB_DELAY_RANGE, "min-max-unidirectional-link-delay", print_delay_range },
	{ ISIS_LINK_SUB_DELAY_VARIATION, "unidirectional-link-delay-variation", print_delay_variation },
	{ ISIS_LINK_SUB_LOSS, "unidirectional-link-loss", print_loss },
	{ ISIS_LINK_SUB_RESIDUAL, "unidirectional-link-residual-bandwidth", print_bandwidth },
	{ ISIS_LINK_SUB_AVAILABLE, "unidirectional-link-available-bandwidth", print_bandwidth },
	{ ISIS_LINK_SUB_UTILIZED, "unidirectional-link-utilized-bandwidth", print_bandwidth },
	/* RFC 9346 */
	{ ISIS_LINK_SUB_REMOTE_AS, "remote-as", field_u32 },
	{ ISIS_LINK_SUB_REMOTE_ID, "remote-asbr-ipv4", field_ipv4 },
	{ ISIS_LINK_SUB_REMOTE_ID6, "remote-asbr-ipv6", field_ipv6 },
	{ ISIS_LINK_SUB_LOCAL_ID6, "local-asbr-ipv6", field_ipv6 },
	/* RFC 8491, RFC 8667 and RFC 9352 */
	{ ISIS_LINK_SUB_MSD, "link-msd", srtlv_print_depths },
	{ ISIS_LINK_SUB_ADJ_SID, "adj-sid", srtlv_print_adj_sid },
	{ ISIS_LINK_SUB_LAN_ADJ_SID, "lan-adj-sid", srtlv_print_adj_sid },
	{ ISIS_LINK_SUB_END_X, "srv6-end-x-sid", srtlv_print_end_x },
	{ ISIS_LINK_SUB_LAN_END_X, "srv6-lan-end-x-sid", srtlv_print_end_x },
	{}
};

static bool print_tags(struct field *field)
{
	field_uints(field, field->name, NULL, 4);
	return true;
}

static bool print_tags64(struct field *field)
{
	field_uints(field, field->name, NULL, 8);
	return true;
}

/* Bits whose number may grow. Those that we know of a prefix are among the prefix's flags. */
static bool print_flags(struct field *field)
{
	out_hex(field->name, "", field->value);
	return field_done(field);
}

const struct field_format prefix_subtlvs[] = {
	/* RFC 5130 */
	{ ISIS_PREFIX_SUB_TAG, "tag", print_tags },
	{ ISIS_PREFIX_SUB_TAG64, "tag64", print_tags64 },
	/* RFC 7794 */
	{ ISIS_PREFIX_SUB_FLAGS, "attribute-flags", print_flags },
	{ ISIS_PREFIX_SUB_SOURCE_ID, "ipv4-source-router-id", field_ipv4 },
	{ ISIS_PREFIX_SUB_SOURCE_ID6, "ipv6-source-router-id", field_ipv6 },
	/* RFC 8667 and RFC 9352 */
	{ ISIS_PREFIX_SUB_SID, "prefix-sid", srtlv_print_prefix_sid },
	{ ISIS_PREFIX_SUB_END_SID, "srv6-end-sid", srtlv_print_end },
	{}
};

/* Its presence is all that it says. */
static bool print_empty(struct field *field)
{
	return true;
}

const struct field_format capability_subtlvs[] = {
	/* RFC 9885 7 */
	{ ISIS_CAPABILITY_SUB_MULTI_PART, "mp-tlv-support", print_empty },
	/* RFC 9346 3.5 */
	{ ISIS_CAPABILITY_SUB_ROUTER_ID, "ipv4-te-routerid", field_ipv4 },
	{ ISIS_CAPABILITY_SUB_ROUTER_ID6, "ipv6-te-routerid", field_ipv6 },
	/* RFC 8491, RFC 8667 and RFC 9352 */
	{ ISIS_CAPABILITY_SUB_SRGB, "sr-capability", srtlv_print_block },
	{ ISIS_CAPABILITY_SUB_ALGORITHMS, "sr-algorithms", srtlv_print_algorithms },
	{ ISIS_CAPABILITY_SUB_SRLB, "sr-local-block", srtlv_print_block },
	{ ISIS_CAPABILITY_SUB_MSD, "node-msd", srtlv_print_depths },
	{ ISIS_CAPABILITY_SUB_SRV6, "srv6-capability", srtlv_print_srv6 },
	/* RFC 9667 */
	{ ISIS_CAPABILITY_SUB_AREA_LEADER, "area-leader", srtlv_print_area_leader },
	{}
};

static bool print_lsp_interval(struct field *field)
{
	return print_us(field, field->name, "", 4);
}

static bool print_psnp_interval(struct field *field)
{
	u16 ms;

	if (!isis_cursor_u16(&field->value, &ms))
		return false;
	out_time(field->name, "", ms * USEC_PER_MSEC, USEC_PER_MSEC);
	return true;
}

/* RFC 9681 4 */
const struct field_format flooding_subtlvs[] = {
	{ ISIS_FLOODING_SUB_BURST, "flood-burst", field_u32 },
	{ ISIS_FLOODING_SUB_INTERVAL, "flood-interval", print_lsp_interval },
	{ ISIS_FLOODING_SUB_LSPS_PER_PSNP, "lsps-per-psnp", field_u16 },
	{ ISIS_FLOODING_SUB_FLAGS, "flood-flags", print_flags },
	{ ISIS_FLOODING_SUB_PSNP_INTERVAL, "psnp-interval", print_psnp_interval },
	{ ISIS_FLOODING_SUB_WINDOW, "flood-window", field_u16 },
	{}
};
