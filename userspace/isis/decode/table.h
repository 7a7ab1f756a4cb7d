/* SPDX-License-Identifier: GPL-2.0 */
/* Printing a run of TLVs or sub-TLVs by a table of their formats. */
#ifndef ISIS_DECODE_TABLE_H
#define ISIS_DECODE_TABLE_H

#include "lib/field.h"
#include "wire/tlv.h"

#define TLV_MAX_FIELDS 4

/* One TLV that is being printed. */
struct tlv {
	const char *name;
	u8 type;
	struct isis_cursor whole;	/* with its header */
	struct isis_cursor value;	/* what is still unread */
	unsigned int indent;		/* of the lines under it */
};

/*
 * A TLV is its @fields, and then what @print reads; either may be absent. It is
 * malformed if they fail or leave bytes unread. A table ends with a NULL name.
 */
struct tlv_format {
	u8 type;
	const char *name;		/* and the key of its main value */
	bool (*print)(struct tlv *tlv);
	bool secret;			/* never shown in hex */
	struct field fields[TLV_MAX_FIELDS + 1];
};

#define FIELDS(...)		.fields = { __VA_ARGS__ }
#define VALUE(print, len)	FIELDS(FIELD_VALUE(print, len))
#define VALUES(print, len)	FIELDS(FIELD_VALUES(print, len))

void tlv_list_print(const char *key, const struct tlv_format *formats, struct isis_cursor tlvs,
		    unsigned int indent);
void subtlvs_print(const struct tlv_format *formats, struct isis_cursor subtlvs,
		   unsigned int indent);

/* For a value that has been read by other means. */
static inline bool tlv_done(struct tlv *tlv)
{
	return isis_cursor_skip(&tlv->value, tlv->value.left);
}

/* These read the next part of the value. */
static inline bool tlv_field(struct tlv *tlv, field_printer *print, const char *key,
			     const char *label, size_t len)
{
	return field_next(&tlv->value, print, key, label, len);
}

bool tlv_mt_id(struct tlv *tlv);
bool tlv_subtlvs(struct tlv *tlv, const struct tlv_format *formats);

#endif
