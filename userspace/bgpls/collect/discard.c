// SPDX-License-Identifier: GPL-2.0
#include <sys/param.h>

#include "bgpls/codec/value.h"
#include "bgpls/collect/discard.h"
#include "lib/out.h"

static const struct {
	const char *word;
	const char *why;
} reasons[LS_FAULTS] = {
	[LS_FAULT_NLRI_LENGTH] = { "nlri-length", "it is cut short, or a TLV overruns" },
	[LS_FAULT_NLRI_ORDER] = { "nlri-order", "its TLVs are out of order" },
	[LS_FAULT_NLRI_REPEAT] = { "nlri-repeat", "a node descriptor repeats a sub-TLV" },
	[LS_FAULT_ATTRIBUTE_FLAGS] = { "attribute-flags", "it is not optional non-transitive" },
	[LS_FAULT_ATTRIBUTE_LENGTH] = { "attribute-length", "a TLV overruns" },
	[LS_FAULT_ATTRIBUTE_REPEAT] = { "attribute-repeat", "the first one counts" },
	[LS_FAULT_PATH] = { "path-attribute", "a path attribute is bad or missing" },
	[LS_FAULT_VALUE] = { "tlv-value", "its length or value is wrong" },
};

void discard_note(struct session *session, enum ls_fault fault, struct isis_cursor bytes)
{
	struct session_counters *counters = &session->counters;
	struct discard *discard = &counters->discards[fault];
	const char *why = reasons[fault].why;
	struct isis_cursor header = bytes;
	u16 type = 0;

	discard->count++;
	discard->len = MIN(bytes.left, sizeof(discard->latest));
	isis_cursor_bytes(&bytes, discard->latest, discard->len);
	isis_cursor_u16(&header, &type);

	switch (fault) {
	case LS_FAULT_ATTRIBUTE_FLAGS:
	case LS_FAULT_ATTRIBUTE_LENGTH:
		counters->attributes_discarded++;
		session_log(session, "discarded a malformed BGP-LS Attribute: %s", why);
		break;
	case LS_FAULT_ATTRIBUTE_REPEAT:
		session_log(session, "discarded a second BGP-LS Attribute: %s", why);
		break;
	case LS_FAULT_PATH:
		counters->treated_as_withdraw++;
		session_log(session, "treated as withdraw: %s", why);
		break;
	case LS_FAULT_VALUE:
		session_log(session, "ignored a TLV of type %u: %s", type, why);
		break;
	default:
		counters->nlri_discarded++;
		session_log(session, "discarded a malformed NLRI of type %u: %s", type, why);
		break;
	}
}

static void note_value(struct session *session, const struct ls_tlv *tlv)
{
	if (!ls_value_is_usable(tlv))
		discard_note(session, LS_FAULT_VALUE, tlv->whole);
}

void discard_note_values(struct session *session, struct isis_cursor tlvs)
{
	struct ls_tlv tlv, sub;

	while (ls_tlv_next(&tlvs, &tlv)) {
		note_value(session, &tlv);
		if (tlv.type == LS_LOCAL_NODE || tlv.type == LS_REMOTE_NODE)
			while (ls_tlv_next(&tlv.value, &sub))
				note_value(session, &sub);
	}
}

void discards_print(const struct session *session)
{
	enum ls_fault fault;

	out_array_begin("discards", NULL);
	for (fault = 0; fault < LS_FAULTS; fault++) {
		const struct discard *discard = &session->counters.discards[fault];

		if (!discard->count)
			continue;
		out_object_begin(NULL);
		out_line(1);
		out_string("reason", "discarded", reasons[fault].word);
		out_uint("count", "count", discard->count);
		if (discard->len)
			out_hex("latest", "latest", isis_cursor_of(discard->latest, discard->len));
		out_object_end();
	}
	out_array_end();
}
