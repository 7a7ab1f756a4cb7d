// SPDX-License-Identifier: GPL-2.0
#include "isis/decode/srtlv.h"
#include "isis/decode/subtlv.h"
#include "lib/util.h"
#include "wire/proxy.h"
#include "wire/reach.h"
#include "wire/sr.h"
#include "wire/system.h"
#include "wire/te.h"

static bool print_rate_by_priority(struct tlv *tlv, const char *key, const char *label)
{
	int count = 0;

	out_array_begin(key, label);
	while (count < ISIS_TE_PRIORITIES && tlv_field(tlv, field_rate, NULL, "", 4))
		count++;
	out_array_end();
	return count == ISIS_TE_PRIORITIES;
}

static bool print_unreserved(struct tlv *tlv)
{
	return print_rate_by_priority(tlv, tlv->name, NULL);
}

/* RFC 5307 1.1 */
bool subtlv_print_link_ids(struct tlv *tlv)
{
	return tlv_field(tlv, field_uint, "link-local-id", "local", 4) &&
	       tlv_field(tlv, field_uint, "link-remote-id", "remote", 4);
}

/* RFC 5307 1.2 */
static bool print_protection(struct tlv *tlv)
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

	if (!isis_cursor_u8(&tlv->value, &bits))
		return false;
	out_bits(tlv->name, "", names, bits);
	return isis_cursor_skip(&tlv->value, 1);
}

/* RFC 5307 1.3 */
static bool print_switching(struct tlv *tlv)
{
	enum { PSC_1 = 1, PSC_4 = 4, TDM = 100 };
	u8 capability;

	if (!isis_cursor_u8(&tlv->value, &capability))
		return false;
	out_uint("switching-capability", "", capability);
	if (!tlv_field(tlv, field_uint, "encoding", "encoding", 1) ||
	    !isis_cursor_skip(&tlv->value, 2) ||
	    !print_rate_by_priority(tlv, "max-lsp-bandwidths", "max-lsp-bandwidths"))
		return false;

	if (capability >= PSC_1 && capability <= PSC_4)
		return tlv_field(tlv, field_rate, "minimum-lsp-bandwidth", "minimum", 4) &&
		       tlv_field(tlv, field_uint, "mtu", "mtu", 2);
	if (capability == TDM)
		return tlv_field(tlv, field_rate, "minimum-lsp-bandwidth", "minimum", 4) &&
		       tlv_field(tlv, field_uint, "indication", "indication", 1);
	if (tlv->value.left)
		out_hex("specific", "specific", tlv->value);
	return tlv_done(tlv);
}

static bool field_anomalous(const char *key, const char *label, struct isis_cursor value)
{
	u8 flags;

	if (!isis_cursor_u8(&value, &flags))
		return false;
	out_flag(key, label, flags & ISIS_DELAY_ANOMALOUS);
	return true;
}

static bool print_loss_unit(struct tlv *tlv)
{
	out_word("x 0.000003%");
	return true;
}

#define ANOMALOUS FIELD_NAMED("anomalous", field_anomalous, 1)

const struct tlv_format link_subtlvs[] = {
	/* RFC 5305 */
	{ ISIS_LINK_SUB_ADMIN_GROUP, "admin-group", VALUE(field_bits, 4) },
	{ ISIS_LINK_SUB_ADDRESS, "local-if-ipv4-addr", VALUE(field_address, 4) },
	{ ISIS_LINK_SUB_NEIGHBOR, "remote-if-ipv4-addr", VALUE(field_address, 4) },
	{ ISIS_LINK_SUB_BANDWIDTH, "max-bandwidth", VALUE(field_rate, 4) },
	{ ISIS_LINK_SUB_RESERVABLE, "max-reservable-bandwidth", VALUE(field_rate, 4) },
	{ ISIS_LINK_SUB_UNRESERVED, "unreserved-bandwidths", print_unreserved },
	{ ISIS_LINK_SUB_TE_METRIC, "te-metric", VALUE(field_uint, 3) },
	/* RFC 5307 */
	{ ISIS_LINK_SUB_IDENTIFIERS, "link-identifiers", subtlv_print_link_ids },
	{ ISIS_LINK_SUB_PROTECTION, "protection-capability", print_protection },
	{ ISIS_LINK_SUB_SWITCHING, "interface-switching-capability", print_switching },
	/* RFC 6119 */
	{ ISIS_LINK_SUB_ADDRESS6, "local-if-ipv6-addr", VALUE(field_address, 16) },
	{ ISIS_LINK_SUB_NEIGHBOR6, "remote-if-ipv6-addr", VALUE(field_address, 16) },
	/* RFC 8570 */
	{ ISIS_LINK_SUB_DELAY, "unidirectional-link-delay",
	  FIELDS(ANOMALOUS, FIELD_VALUE(field_us, 3)) },
	{ ISIS_LINK_SUB_DELAY_RANGE, "min-max-unidirectional-link-delay",
	  FIELDS(ANOMALOUS, { "min-value", "min", field_us, 3 }, FIELD_RESERVED(1),
		 { "max-value", "max", field_us, 3 }) },
	{ ISIS_LINK_SUB_DELAY_VARIATION, "unidirectional-link-delay-variation",
	  FIELDS(FIELD_RESERVED(1), FIELD_VALUE(field_us, 3)) },
	{ ISIS_LINK_SUB_LOSS, "unidirectional-link-loss", print_loss_unit,
	  FIELDS(ANOMALOUS, FIELD_VALUE(field_uint, 3)) },
	{ ISIS_LINK_SUB_RESIDUAL, "unidirectional-link-residual-bandwidth", VALUE(field_rate, 4) },
	{ ISIS_LINK_SUB_AVAILABLE, "unidirectional-link-available-bandwidth",
	  VALUE(field_rate, 4) },
	{ ISIS_LINK_SUB_UTILIZED, "unidirectional-link-utilized-bandwidth", VALUE(field_rate, 4) },
	/* RFC 9346 */
	{ ISIS_LINK_SUB_REMOTE_AS, "remote-as", VALUE(field_uint, 4) },
	{ ISIS_LINK_SUB_REMOTE_ID, "remote-asbr-ipv4", VALUE(field_address, 4) },
	{ ISIS_LINK_SUB_REMOTE_ID6, "remote-asbr-ipv6", VALUE(field_address, 16) },
	{ ISIS_LINK_SUB_LOCAL_ID6, "local-asbr-ipv6", VALUE(field_address, 16) },
	/* RFC 8491, RFC 8667 and RFC 9352 */
	{ ISIS_LINK_SUB_MSD, "link-msd", srtlv_print_depths },
	{ ISIS_LINK_SUB_ADJ_SID, "adj-sid", srtlv_print_adj_sid },
	{ ISIS_LINK_SUB_LAN_ADJ_SID, "lan-adj-sid", srtlv_print_adj_sid },
	{ ISIS_LINK_SUB_END_X, "srv6-end-x-sid", srtlv_print_end_x },
	{ ISIS_LINK_SUB_LAN_END_X, "srv6-lan-end-x-sid", srtlv_print_end_x },
	{}
};

const struct tlv_format prefix_subtlvs[] = {
	/* RFC 5130 */
	{ ISIS_PREFIX_SUB_TAG, "tag", VALUES(field_uint, 4) },
	{ ISIS_PREFIX_SUB_TAG64, "tag64", VALUES(field_uint, 8) },
	/* RFC 7794 */
	{ ISIS_PREFIX_SUB_FLAGS, "attribute-flags", VALUE(field_hex, FIELD_REST) },
	{ ISIS_PREFIX_SUB_SOURCE_ID, "ipv4-source-router-id", VALUE(field_address, 4) },
	{ ISIS_PREFIX_SUB_SOURCE_ID6, "ipv6-source-router-id", VALUE(field_address, 16) },
	/* RFC 8667 and RFC 9352 */
	{ ISIS_PREFIX_SUB_SID, "prefix-sid", srtlv_print_prefix_sid },
	{ ISIS_PREFIX_SUB_END_SID, "srv6-end-sid", srtlv_print_end },
	{}
};

const struct tlv_format capability_subtlvs[] = {
	/* RFC 9885 7 */
	{ ISIS_CAPABILITY_SUB_MULTI_PART, "mp-tlv-support" },
	/* RFC 9346 3.5 */
	{ ISIS_CAPABILITY_SUB_ROUTER_ID, "ipv4-te-routerid", VALUE(field_address, 4) },
	{ ISIS_CAPABILITY_SUB_ROUTER_ID6, "ipv6-te-routerid", VALUE(field_address, 16) },
	/* RFC 8491, RFC 8667 and RFC 9352 */
	{ ISIS_CAPABILITY_SUB_SRGB, "sr-capability", srtlv_print_block },
	{ ISIS_CAPABILITY_SUB_ALGORITHMS, "sr-algorithms", VALUES(field_uint, 1) },
	{ ISIS_CAPABILITY_SUB_SRLB, "sr-local-block", srtlv_print_block },
	{ ISIS_CAPABILITY_SUB_MSD, "node-msd", srtlv_print_depths },
	{ ISIS_CAPABILITY_SUB_SRV6, "srv6-capability", srtlv_print_srv6 },
	/* RFC 9667 5.1.1 */
	{ ISIS_CAPABILITY_SUB_AREA_LEADER, "area-leader",
	  FIELDS(FIELD_UINT("priority", 1), FIELD_UINT("algorithm", 1)) },
	{}
};

/* RFC 9681 4 */
const struct tlv_format flooding_subtlvs[] = {
	{ ISIS_FLOODING_SUB_BURST, "flood-burst", VALUE(field_uint, 4) },
	{ ISIS_FLOODING_SUB_INTERVAL, "flood-interval", VALUE(field_us, 4) },
	{ ISIS_FLOODING_SUB_LSPS_PER_PSNP, "lsps-per-psnp", VALUE(field_uint, 2) },
	{ ISIS_FLOODING_SUB_FLAGS, "flood-flags", VALUE(field_hex, FIELD_REST) },
	{ ISIS_FLOODING_SUB_PSNP_INTERVAL, "psnp-interval", VALUE(field_ms, 2) },
	{ ISIS_FLOODING_SUB_WINDOW, "flood-window", VALUE(field_uint, 2) },
	{}
};
