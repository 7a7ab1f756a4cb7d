// SPDX-License-Identifier: GPL-2.0
#include "wire/hello.h"
#include "wire/subtlv.h"

#define RESTART_ANSWERS	(ISIS_RESTART_RA | ISIS_RESTART_PA)
#define RESTART_TIMED	(RESTART_ANSWERS | ISIS_RESTART_PR)

bool isis_three_way_parse(struct isis_cursor value, struct isis_three_way *three_way)
{
	u8 state;

	memset(three_way, 0, sizeof(*three_way));
	if (!isis_cursor_u8(&value, &state) || state > ISIS_ADJ_DOWN)
		return false;
	three_way->state = state;
	three_way->has_circuit = isis_cursor_u32(&value, &three_way->circuit);
	three_way->has_neighbor = isis_cursor_id(&value, ISIS_SYSTEM_ID_LEN, &three_way->neighbor);
	three_way->has_neighbor_circuit = three_way->has_neighbor &&
					  isis_cursor_u32(&value, &three_way->neighbor_circuit);
	return !value.left;
}

void isis_put_three_way(struct isis_writer *w, const struct isis_three_way *three_way)
{
	size_t mark = isis_tlv_begin(w, ISIS_TLV_THREE_WAY);

	isis_put_u8(w, three_way->state);
	if (three_way->has_circuit)
		isis_put_u32(w, three_way->circuit);
	if (three_way->has_neighbor)
		isis_put_id(w, ISIS_SYSTEM_ID_LEN, three_way->neighbor);
	if (three_way->has_neighbor_circuit)
		isis_put_u32(w, three_way->neighbor_circuit);
	isis_counted_end(w, mark);
}

static void read_bfd_offer(struct isis_cursor value, struct isis_bfd_offer *offer)
{
	int family, topology;
	u16 mt_id;
	u8 nlpid;

	while (isis_cursor_u16(&value, &mt_id) && isis_cursor_u8(&value, &nlpid))
		for (family = 0; family < ISIS_FAMILIES; family++)
			for (topology = 0; topology < ISIS_TOPOLOGIES; topology++)
				if (nlpid == isis_family_nlpid(family) &&
				    (mt_id & ISIS_MT_ID_MASK) == isis_topology_mt_id(topology))
					offer->topologies[family] |= 1U << topology;
}

void isis_put_bfd_offer(struct isis_writer *w, const struct isis_bfd_offer *offer)
{
	int family, topology;
	size_t mark;

	if (!offer->topologies[ISIS_IPV4] && !offer->topologies[ISIS_IPV6])
		return;
	mark = isis_tlv_begin(w, ISIS_TLV_BFD_ENABLED);
	for (family = 0; family < ISIS_FAMILIES; family++) {
		for (topology = 0; topology < ISIS_TOPOLOGIES; topology++) {
			if (!(offer->topologies[family] & 1U << topology))
				continue;
			isis_put_u16(w, isis_topology_mt_id(topology));
			isis_put_u8(w, isis_family_nlpid(family));
		}
	}
	isis_counted_end(w, mark);
}

/* RFC 8500 2: one with two TE metrics does not count. */
bool isis_reverse_metric_parse(struct isis_cursor value, struct isis_reverse_metric *reverse)
{
	struct isis_cursor subtlvs, te;

	memset(reverse, 0, sizeof(*reverse));
	if (!isis_cursor_u8(&value, &reverse->flags) ||
	    !isis_cursor_u24(&value, &reverse->metric) || !isis_cursor_counted(&value, &subtlvs))
		return false;
	reverse->flags &= ISIS_REVERSE_W | ISIS_REVERSE_U;
	return !isis_tlv_find(&subtlvs, ISIS_LINK_SUB_TE_METRIC, &te) ||
	       (isis_cursor_u24(&te, &reverse->te_metric) && !te.left &&
		!isis_tlv_find(&subtlvs, ISIS_LINK_SUB_TE_METRIC, &te));
}

void isis_put_reverse_metric(struct isis_writer *w, const struct isis_reverse_metric *reverse)
{
	size_t mark = isis_tlv_begin(w, ISIS_TLV_REVERSE_METRIC), subtlvs;

	isis_put_u8(w, reverse->flags);
	isis_put_u24(w, reverse->metric);
	subtlvs = isis_counted_begin(w);
	if (reverse->te_metric)
		isis_put_tlv_uint(w, ISIS_LINK_SUB_TE_METRIC, 3, reverse->te_metric);
	isis_counted_end(w, subtlvs);
	isis_counted_end(w, mark);
}

/* RFC 8500 2: of several, none counts. */
static void read_reverse_metric(struct isis_cursor tlvs, struct isis_reverse_metric *reverse)
{
	struct isis_cursor value;

	if (isis_tlv_find(&tlvs, ISIS_TLV_REVERSE_METRIC, &value) &&
	    (!isis_reverse_metric_parse(value, reverse) ||
	     isis_tlv_find(&tlvs, ISIS_TLV_REVERSE_METRIC, &value)))
		memset(reverse, 0, sizeof(*reverse));
}

/* RFC 8706 3.2. Only RR and SA may be set together. A TLV that fails here is ignored. */
bool isis_restart_parse(struct isis_cursor value, struct isis_restart *restart)
{
	u8 flags;

	memset(restart, 0, sizeof(*restart));
	if (!isis_cursor_u8(&value, &flags))
		return false;
	flags &= ISIS_RESTART_RR | ISIS_RESTART_SA | RESTART_TIMED;
	if (flags & (flags - 1) && flags != (ISIS_RESTART_RR | ISIS_RESTART_SA))
		return false;
	if (flags & RESTART_TIMED && !isis_cursor_u16(&value, &restart->remaining))
		return false;
	if (flags & RESTART_ANSWERS)
		isis_cursor_id(&value, ISIS_SYSTEM_ID_LEN, &restart->neighbor);
	restart->flags = flags;
	return true;
}

void isis_put_restart(struct isis_writer *w, const struct isis_restart *restart)
{
	size_t mark = isis_tlv_begin(w, ISIS_TLV_RESTART);

	isis_put_u8(w, restart->flags);
	if (restart->flags & RESTART_TIMED)
		isis_put_u16(w, restart->remaining);
	if (restart->flags & RESTART_ANSWERS)
		isis_put_id(w, ISIS_SYSTEM_ID_LEN, restart->neighbor);
	isis_counted_end(w, mark);
}

static bool read_hello_tlv(const struct isis_tlv *tlv, struct isis_hello *hello)
{
	switch (tlv->type) {
	case ISIS_TLV_PADDING:
		hello->padded = true;
		return true;
	case ISIS_TLV_LAN_NEIGHBORS:
		return tlv->value.left % ISIS_SNPA_LEN == 0;
	case ISIS_TLV_IPV4_ADDRESSES:
		return tlv->value.left % isis_family_bytes(ISIS_IPV4) == 0;
	case ISIS_TLV_IPV6_ADDRESSES:
		return tlv->value.left % isis_family_bytes(ISIS_IPV6) == 0;
	case ISIS_TLV_BFD_ENABLED:
		read_bfd_offer(tlv->value, &hello->bfd);
		return true;
	case ISIS_TLV_RESTART:
		hello->has_restart = isis_restart_parse(tlv->value, &hello->restart);
		return true;
	case ISIS_TLV_THREE_WAY:
		hello->has_three_way = true;
		return isis_three_way_parse(tlv->value, &hello->three_way);
	default:
		return true;
	}
}

enum isis_drop isis_hello_parse(struct isis_cursor tlvs, struct isis_hello *hello)
{
	struct isis_tlv tlv;

	memset(hello, 0, sizeof(*hello));
	if (!isis_system_parse(tlvs, &hello->system))
		return ISIS_DROP_TLV_MALFORMED;
	read_reverse_metric(tlvs, &hello->reverse);
	while (isis_tlv_next(&tlvs, &tlv))
		if (!read_hello_tlv(&tlv, hello))
			return ISIS_DROP_TLV_MALFORMED;
	return ISIS_DROP_NONE;
}

/* Whether the sender of a LAN hello has heard the station @snpa. */
bool isis_hello_lists(struct isis_cursor tlvs, const u8 *snpa)
{
	struct isis_cursor list, entry;

	while (isis_tlv_find(&tlvs, ISIS_TLV_LAN_NEIGHBORS, &list))
		while (isis_cursor_take(&list, ISIS_SNPA_LEN, &entry))
			if (isis_cursor_equal(entry, isis_cursor_of(snpa, ISIS_SNPA_LEN)))
				return true;
	return false;
}

/* TLV 7 with an instance other than the standard one, which is all that we run. */
bool isis_is_other_instance(struct isis_cursor tlvs)
{
	struct isis_cursor value;
	u16 instance;

	return isis_tlv_find(&tlvs, ISIS_TLV_INSTANCE_ID, &value) &&
	       isis_cursor_u16(&value, &instance) && instance;
}

static void read_param(struct isis_cursor value, size_t len, u32 *param)
{
	u64 number;

	/* Nothing would ever be sent with a burst or window of 0. */
	if (value.left == len && isis_cursor_uint(&value, len, &number))
		*param = number ? (u32)number : 1;
}

/* RFC 9681 4: a value holds until another is advertised. */
void isis_flood_params_update(struct isis_cursor tlvs, struct isis_flood_params *params)
{
	struct isis_cursor subtlvs;
	struct isis_tlv sub;

	while (isis_tlv_find(&tlvs, ISIS_TLV_FLOODING, &subtlvs)) {
		while (isis_tlv_next(&subtlvs, &sub)) {
			if (sub.type == ISIS_FLOODING_SUB_BURST)
				read_param(sub.value, 4, &params->burst);
			else if (sub.type == ISIS_FLOODING_SUB_INTERVAL)
				read_param(sub.value, 4, &params->interval_us);
			else if (sub.type == ISIS_FLOODING_SUB_LSPS_PER_PSNP)
				read_param(sub.value, 2, &params->lsps_per_psnp);
			else if (sub.type == ISIS_FLOODING_SUB_PSNP_INTERVAL)
				read_param(sub.value, 2, &params->psnp_interval_ms);
			else if (sub.type == ISIS_FLOODING_SUB_WINDOW)
				read_param(sub.value, 2, &params->window);
		}
	}
}

static void put_param(struct isis_writer *w, u8 type, size_t len, u32 value)
{
	if (value)
		isis_put_tlv_uint(w, type, len, value);
}

void isis_put_flood_params(struct isis_writer *w, const struct isis_flood_params *params)
{
	size_t mark = isis_tlv_begin(w, ISIS_TLV_FLOODING);

	put_param(w, ISIS_FLOODING_SUB_BURST, 4, params->burst);
	put_param(w, ISIS_FLOODING_SUB_INTERVAL, 4, params->interval_us);
	put_param(w, ISIS_FLOODING_SUB_LSPS_PER_PSNP, 2, params->lsps_per_psnp);
	put_param(w, ISIS_FLOODING_SUB_PSNP_INTERVAL, 2, params->psnp_interval_ms);
	put_param(w, ISIS_FLOODING_SUB_WINDOW, 2, params->window);
	isis_counted_end(w, mark);
}
