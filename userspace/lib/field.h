/* SPDX-License-Identifier: GPL-2.0 */
/* Printing the value of a TLV, of IS-IS or of BGP-LS, as a list of fields. */
#ifndef ISIS_LIB_FIELD_H
#define ISIS_LIB_FIELD_H

#include "lib/out.h"

/* Prints all of @value; or prints nothing and returns false, if it is not of this kind. */
typedef bool field_printer(const char *key, const char *label, struct isis_cursor value);

field_printer field_uint;
field_printer field_bits;	/* a number in hex */
field_printer field_hex;
field_printer field_address;	/* IPv4 or IPv6 */
field_printer field_id;		/* a system, node or LSP ID */
field_printer field_text;
field_printer field_rate;	/* RFC 5305 3.4 */
field_printer field_us;
field_printer field_ms;

/* A list of these ends with a zeroed one. */
struct field {
	const char *key;	/* NULL for the TLV's main value, whose key the caller gives */
	const char *label;
	field_printer *print;	/* NULL if it is reserved */
	u8 len;			/* or FIELD_REST */
	bool repeats;		/* to the end of the TLV */
};

#define FIELD_REST			0
#define FIELD_VALUE(print, len)		{ NULL, "", print, len }
#define FIELD_VALUES(print, len)	{ NULL, "", print, len, true }
#define FIELD_NAMED(key, print, len)	{ key, key, print, len }
#define FIELD_UINT(key, len)		FIELD_NAMED(key, field_uint, len)
#define FIELD_RESERVED(len)		{ NULL, NULL, NULL, len }

/* Each advances @from past what it has taken. */
bool field_next(struct isis_cursor *from, field_printer *print, const char *key, const char *label,
		size_t len);
bool fields_skip(struct isis_cursor *from, const struct field *fields);

/* What becomes of a field that is long enough, but that its printer refuses. */
enum field_invalid {
	FIELD_INVALID_STOPS,
	FIELD_INVALID_AS_HEX,
};

bool fields_print(struct isis_cursor *from, const struct field *fields, const char *main_key,
		  enum field_invalid invalid);

#endif
