// SPDX-License-Identifier: GPL-2.0
#include "isis/drop.h"
#include "lib/util.h"

const struct name drop_names[] = {
	{ ISIS_DROP_QUEUE_FULL, "queue-full" },
	{ ISIS_DROP_NO_MEMORY, "no-memory" },
	{ ISIS_DROP_TRUNCATED, "truncated" },
	{ ISIS_DROP_BAD_HEADER, "bad-header" },
	{ ISIS_DROP_VERSION_SKEW, "version-skew" },
	{ ISIS_DROP_ID_LEN_MISMATCH, "id-len-mismatch" },
	{ ISIS_DROP_MAX_AREAS_MISMATCH, "max-area-addresses-mismatch" },
	{ ISIS_DROP_UNKNOWN_TYPE, "unknown-type" },
	{ ISIS_DROP_TLV_TRUNCATED, "tlv-truncated" },
	{ ISIS_DROP_TLV_MALFORMED, "tlv-malformed" },
	{ ISIS_DROP_BAD_CHECKSUM, "bad-checksum" },
	{ ISIS_DROP_TOO_LARGE, "too-large" },
	{ ISIS_DROP_CIRCUIT_TYPE_MISMATCH, "circuit-type-mismatch" },
	{ ISIS_DROP_LEVEL_MISMATCH, "level-mismatch" },
	{ ISIS_DROP_AREA_MISMATCH, "area-mismatch" },
	{ ISIS_DROP_MTU_MISMATCH, "mtu-mismatch" },
	{ ISIS_DROP_DUPLICATE_SYSTEM_ID, "duplicate-system-id" },
	{ ISIS_DROP_NO_COMMON_FAMILY, "no-common-family" },
	{ ISIS_DROP_NO_COMMON_TOPOLOGY, "no-common-topology" },
	{ ISIS_DROP_WRONG_NEIGHBOR, "wrong-neighbor" },
	{ ISIS_DROP_NO_ADJACENCY, "no-adjacency" },
	{ ISIS_DROP_ADJACENCY_LIMIT, "adjacency-limit" },
	{ ISIS_DROP_OTHER_INSTANCE, "other-instance" },
	{ ISIS_DROP_DATABASE_FULL, "database-full" },
	{ ISIS_DROP_PROXY_PENDING, "proxy-pending" },
	{}
};

const struct name drop_advice[] = {
	{ ISIS_DROP_QUEUE_FULL,
	  "PDUs came faster than they were handled; slow the neighbor's flooding" },
	{ ISIS_DROP_NO_MEMORY, "the kernel was short of memory; the neighbor will send it again" },
	{ ISIS_DROP_TRUNCATED, "the frame is shorter than its PDU; check the MTU along the link" },
	{ ISIS_DROP_BAD_HEADER, "a header field has no legal value; capture the sender's PDUs" },
	{ ISIS_DROP_VERSION_SKEW, "the sender does not speak version 1 of IS-IS" },
	{ ISIS_DROP_ID_LEN_MISMATCH, "the sender must use system IDs of 6 bytes" },
	{ ISIS_DROP_MAX_AREAS_MISMATCH, "set the sender's maximum of area addresses to 3" },
	{ ISIS_DROP_UNKNOWN_TYPE, "the sender uses a PDU type that this router does not have" },
	{ ISIS_DROP_TLV_TRUNCATED, "a TLV overruns its PDU; capture the sender's PDUs" },
	{ ISIS_DROP_TLV_MALFORMED, "a TLV has illegal contents; capture the sender's PDUs" },
	{ ISIS_DROP_BAD_CHECKSUM, "an LSP was corrupted; check the link and the sender" },
	{ ISIS_DROP_TOO_LARGE, "the PDU is too large for us; lower the sender's LSP size" },
	{ ISIS_DROP_CIRCUIT_TYPE_MISMATCH,
	  "one end is broadcast and the other point-to-point; give both the same type" },
	{ ISIS_DROP_LEVEL_MISMATCH, "the sender runs a level that this interface does not" },
	{ ISIS_DROP_AREA_MISMATCH,
	  "level 1 needs an area in common; compare the NETs, or use level 2 only" },
	{ ISIS_DROP_MTU_MISMATCH, "the two ends have different MTUs; make them equal" },
	{ ISIS_DROP_DUPLICATE_SYSTEM_ID,
	  "the sender has our system ID; change one NET, or look for a loop in the link" },
	{ ISIS_DROP_NO_COMMON_FAMILY,
	  "the two ends have neither IPv4 nor IPv6 in common; check addresses and settings" },
	{ ISIS_DROP_NO_COMMON_TOPOLOGY,
	  "the two ends have no topology in common; set multi-topology alike on both" },
	{ ISIS_DROP_WRONG_NEIGHBOR,
	  "the sender is adjacent to another system; a point-to-point link takes only two" },
	{ ISIS_DROP_NO_ADJACENCY,
	  "an LSP or SNP came from a system that is not adjacent; harmless while one comes up" },
	{ ISIS_DROP_ADJACENCY_LIMIT, "the link has more neighbors than this router takes" },
	{ ISIS_DROP_OTHER_INSTANCE,
	  "the PDU is for another instance of IS-IS (RFC 8202); only the standard one runs here" },
	{ ISIS_DROP_DATABASE_FULL, "the database is at its limit; find who floods so many LSPs" },
	{ ISIS_DROP_PROXY_PENDING,
	  "a boundary waits for the proxy ID; \"isis proxy show\" says who is not ready" },
	{}
};

_Static_assert(ARRAY_SIZE(drop_names) == __ISIS_DROP_MAX, "a reason has no name");
_Static_assert(ARRAY_SIZE(drop_advice) == __ISIS_DROP_MAX, "a reason has no advice");
