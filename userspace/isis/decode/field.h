/* SPDX-License-Identifier: GPL-2.0 */
/* Printing a run of TLVs or sub-TLVs by a table, and the kinds of value that many of them have. */
#ifndef ISIS_FIELD_H
#define ISIS_FIELD_H

#include "lib/out.h"
#include "wire/tlv.h"

/* One TLV that is being printed. */
struct field {
	const char *name;
	u8 type;
	struct isis_cursor whole;	/* with its header */
	struct isis_cursor value;	/* what is still unread */
	unsigned int indent;		/* of the lines under it */
};

/* A table of these ends with a NULL name. */
struct field_format {
	u8 type;
	const char *name;
	/* The TLV is malformed if this returns false or leaves bytes unread. */
	bool (*print)(struct field *field);
	bool secret;			/* never shown in hex */
};

void fields_print(const char *key, const struct field_format *formats, struct isis_cursor tlvs,
		  unsigned int indent);
void subtlvs_print(const struct field_format *formats, struct isis_cursor subtlvs,
		   unsigned int indent);

/* For a value that has been read by other means. */
static inline bool field_done(struct field *field)
{
	return isis_cursor_skip(&field->value, field->value.left);
}

/* These print their value under the field's name. */
bool field_ipv4(struct field *field);
bool field_ipv6(struct field *field);
bool field_u16(struct field *field);
bool field_u24(struct field *field);
bool field_u32(struct field *field);

/* These read the next part of a value that has several. */
bool field_address(struct field *field, const char *key, const char *label, size_t len);
bool field_uint(struct field *field, const char *key, const char *label, size_t len);
bool field_id(struct field *field, const char *key, const char *label, size_t len);
bool field_mt_id(struct field *field);
bool field_subtlvs(struct field *field, const struct field_format *formats);
void field_uints(struct field *field, const char *key, const char *label, size_t len);

#endif
