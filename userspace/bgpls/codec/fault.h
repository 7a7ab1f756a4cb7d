/* SPDX-License-Identifier: GPL-2.0 */
/* Why a part of an UPDATE is discarded while the session stays (RFC 9552 8.2.2, RFC 7606). */
#ifndef BGPLS_CODEC_FAULT_H
#define BGPLS_CODEC_FAULT_H

enum ls_fault {
	LS_FAULT_NONE,
	/* The NLRI is discarded. */
	LS_FAULT_NLRI_LENGTH,
	LS_FAULT_NLRI_ORDER,
	LS_FAULT_NLRI_REPEAT,
	/* The BGP-LS Attribute is. */
	LS_FAULT_ATTRIBUTE_FLAGS,
	LS_FAULT_ATTRIBUTE_LENGTH,
	/* A second one is, and the first counts. */
	LS_FAULT_ATTRIBUTE_REPEAT,
	/* The routes count as withdrawn. */
	LS_FAULT_PATH,
	/* The TLV is kept, but the map cannot use it. */
	LS_FAULT_VALUE,
	LS_FAULTS
};

#endif
