/* SPDX-License-Identifier: GPL-2.0 */
/* The UPDATE message of the link-state family (RFC 4760, RFC 7606). No state and no I/O. */
#ifndef BGPLS_CODEC_UPDATE_H
#define BGPLS_CODEC_UPDATE_H

#include "bgpls/codec/fault.h"
#include "bgpls/codec/message.h"

/* The most that an UPDATE of ours holds besides its NLRI and the BGP-LS Attribute's value. */
#define BGP_UPDATE_OVERHEAD 80

/* What the encoding of path attributes depends on. */
struct bgp_path {
	u32 local_as;
	bool external;
	bool as4;
	struct isis_cursor next_hop;
};

/* The two lists of NLRI are well framed; what is inside each NLRI has not been looked at. */
struct bgp_update {
	struct isis_cursor reach;
	struct isis_cursor unreach;
	struct isis_cursor attribute;
	u32 origin_as;			/* the last of the AS_PATH, or 0 */
	bool end_of_rib;
	bool treat_as_withdraw;

	/* Path attributes, with their headers. */
	struct isis_cursor bad_path;	/* calls for the withdrawal, unless one is missing */
	struct isis_cursor discarded;	/* the BGP-LS Attribute, for @attribute_fault */
	struct isis_cursor repeated;	/* a second one */
	enum ls_fault attribute_fault;
};

struct bgp_notice bgp_update_parse(struct isis_cursor body, const struct bgp_path *path,
				   struct bgp_update *update);

void bgp_put_reach(struct isis_writer *w, const struct bgp_path *path, struct isis_cursor nlris,
		   struct isis_cursor attribute);
/* With no NLRI this is the End-of-RIB marker (RFC 4724 2). */
void bgp_put_unreach(struct isis_writer *w, struct isis_cursor nlris);

#endif
