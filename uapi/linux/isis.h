/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The generic netlink family of the IS-IS router.
 *
 * A request acts on a router of the socket's network namespace. Each object
 * has its own attribute set. A notification has the format of a dump entry.
 * Numbers are only ever appended to the enums here.
 *
 * Types named below: "bool" is a u32 that is 0 or 1; "levels" is a u32 of
 * enum isis_levels; "level" is a u32 that is 1 or 2; "address" is 4 or 16
 * bytes in network order; "system ID", "node ID" and "LSP ID" are 6, 7 and
 * 8 bytes as on the wire. A "multi" attribute may be repeated.
 */
#ifndef _UAPI_LINUX_ISIS_H
#define _UAPI_LINUX_ISIS_H

#define ISIS_GENL_NAME		"isis"
#define ISIS_GENL_VERSION	1

#define ISIS_MCGRP_NEIGHBOR	"neighbor"
#define ISIS_MCGRP_DATABASE	"database"
#define ISIS_MCGRP_ROUTE	"route"
/* The routers of all VRFs report to these instead. */
#define ISIS_MCGRP_VRF_NEIGHBOR	"vrf-neighbor"
#define ISIS_MCGRP_VRF_DATABASE	"vrf-database"
#define ISIS_MCGRP_VRF_ROUTE	"vrf-route"

/*
 * A string in any message, whatever its attribute set: the VRF that the router
 * belongs to. Without it, a message is about the router outside every VRF.
 */
#define ISIS_A_VRF		63

/*
 * A flag. With it, a SET of a router, interface or inter-AS link returns what
 * it does not name to the default, and an ADD of a rule or key takes the place
 * of one with the same name.
 */
#define ISIS_A_REPLACE		62

/*
 * A flag. A running router keeps settings that have ceased to work: a level that
 * it does not run, a device that cannot carry LSPs, labels outside the kernel's
 * table or the SRGB. With this flag, a SET of a router, an ADD or SET of an
 * interface or inter-AS link, and an ADD of a rule take such a setting anew.
 */
#define ISIS_A_FORCE		61

/* As a level's own metric or priority: it has none, and takes the interface's. */
#define ISIS_INHERIT		0xffffffffU

#define ISIS_SYSTEM_ID_LEN	6
#define ISIS_NODE_ID_LEN	7
#define ISIS_LSP_ID_LEN		8
#define ISIS_AREA_MAX_LEN	13
#define ISIS_MAX_AREAS		3
#define ISIS_HOSTNAME_MAX_LEN	255
#define ISIS_MAX_SRLGS		128
#define ISIS_SECRET_MAX_LEN	255
#define ISIS_PASSWORD_MAX_LEN	64	/* a cleartext secret */

/* A reply carries the command of its request. Without a router: ENOENT. */
enum isis_command {
	ISIS_CMD_UNSPEC,
	ISIS_CMD_ROUTER_ADD,
	ISIS_CMD_ROUTER_SET,
	ISIS_CMD_ROUTER_DEL,
	ISIS_CMD_ROUTER_GET,		/* do; dump: every router */
	ISIS_CMD_INTERFACE_ADD,
	ISIS_CMD_INTERFACE_SET,
	ISIS_CMD_INTERFACE_DEL,
	ISIS_CMD_INTERFACE_GET,		/* dump */
	ISIS_CMD_NEIGHBOR_GET,		/* dump */
	ISIS_CMD_NEIGHBOR_CLEAR,	/* takes IFNAME, or clears them all */
	ISIS_CMD_NEIGHBOR_NTF,
	ISIS_CMD_LSP_GET,		/* dump, by level and then by ID */
	ISIS_CMD_LSP_NTF,		/* a new version, a purge included */
	ISIS_CMD_LSP_DEL_NTF,		/* it has left the database */
	ISIS_CMD_ROUTE_GET,		/* dump; do: the best match for PREFIX */
	ISIS_CMD_ROUTE_NTF,
	ISIS_CMD_ROUTE_DEL_NTF,
	ISIS_CMD_NODE_GET,		/* dump */
	ISIS_CMD_RULE_ADD,
	ISIS_CMD_RULE_DEL,
	ISIS_CMD_RULE_GET,		/* dump */
	ISIS_CMD_ROUTER_DEL_NTF,	/* to every group: all state is gone */
	ISIS_CMD_INTERAS_ADD,
	ISIS_CMD_INTERAS_SET,
	ISIS_CMD_INTERAS_DEL,
	ISIS_CMD_INTERAS_GET,		/* dump */
	ISIS_CMD_REACHABILITY_NTF,	/* database group: LEVEL, ID, FLAGS of a node */
	ISIS_CMD_SID_GET,		/* dump */
	ISIS_CMD_PROXY_GET,		/* do */
	ISIS_CMD_KEY_ADD,
	ISIS_CMD_KEY_SET,
	ISIS_CMD_KEY_DEL,
	ISIS_CMD_KEY_GET,		/* dump */
	ISIS_CMD_KEY_CHECK,		/* as KEY_ADD, but it only replies with MATCHES */
	ISIS_CMD_DEFAULTS_GET,		/* do; it needs no router */

	__ISIS_CMD_MAX
};

enum isis_levels {
	ISIS_LEVELS_NONE,
	ISIS_LEVELS_1,
	ISIS_LEVELS_2,
	ISIS_LEVELS_1_2,
};

enum isis_metric_style {
	ISIS_METRIC_WIDE,
	ISIS_METRIC_NARROW,
	ISIS_METRIC_TRANSITION,
};

/* Why a PDU was dropped. Also the attribute types in a DROPS nest. */
enum isis_drop {
	ISIS_DROP_NONE,
	ISIS_DROP_QUEUE_FULL,
	ISIS_DROP_NO_MEMORY,
	ISIS_DROP_TRUNCATED,		/* shorter than its header or length */
	ISIS_DROP_BAD_HEADER,		/* a fixed field has no legal value */
	ISIS_DROP_VERSION_SKEW,
	ISIS_DROP_ID_LEN_MISMATCH,
	ISIS_DROP_MAX_AREAS_MISMATCH,
	ISIS_DROP_UNKNOWN_TYPE,
	ISIS_DROP_TLV_TRUNCATED,	/* a TLV runs past the PDU's end */
	ISIS_DROP_TLV_MALFORMED,
	ISIS_DROP_BAD_CHECKSUM,
	ISIS_DROP_TOO_LARGE,
	ISIS_DROP_CIRCUIT_TYPE_MISMATCH,
	ISIS_DROP_LEVEL_MISMATCH,
	ISIS_DROP_AREA_MISMATCH,
	ISIS_DROP_MTU_MISMATCH,
	ISIS_DROP_DUPLICATE_SYSTEM_ID,
	ISIS_DROP_NO_COMMON_FAMILY,
	ISIS_DROP_NO_COMMON_TOPOLOGY,
	ISIS_DROP_WRONG_NEIGHBOR,	/* TLV 240 names someone else */
	ISIS_DROP_NO_ADJACENCY,
	ISIS_DROP_ADJACENCY_LIMIT,
	ISIS_DROP_OTHER_INSTANCE,	/* RFC 8202 */
	ISIS_DROP_DATABASE_FULL,
	ISIS_DROP_PROXY_PENDING,	/* on a boundary, before the proxy ID is known */
	ISIS_DROP_AUTH_MISSING,
	ISIS_DROP_AUTH_FAILED,

	__ISIS_DROP_MAX
};

/* Attribute types in a RECEIVED or SENT nest; each value is a u64. */
enum isis_pdu_counter {
	ISIS_PDUS_UNSPEC,
	ISIS_PDUS_HELLO,
	ISIS_PDUS_LSP,
	ISIS_PDUS_CSNP,
	ISIS_PDUS_PSNP,

	__ISIS_PDUS_MAX
};

/* Attribute types in a router's COUNTERS nest; each value is a u64. */
enum isis_counter {
	ISIS_COUNTER_UNSPEC,
	ISIS_COUNTER_SPF_RUNS,
	ISIS_COUNTER_PREFIX_RUNS,	/* computations that needed no SPF */
	ISIS_COUNTER_LSPS_ORIGINATED,
	ISIS_COUNTER_LSPS_EXPIRED,
	ISIS_COUNTER_LSPS_RETRANSMITTED,
	ISIS_COUNTER_OWN_LSP_PURGES,	/* others purged a live LSP of ours */
	ISIS_COUNTER_SEQUENCE_SKIPS,
	ISIS_COUNTER_SEQUENCE_WRAPS,
	ISIS_COUNTER_ADJACENCY_CHANGES,
	ISIS_COUNTER_FIB_ROUTE_WRITES,
	ISIS_COUNTER_FIB_GROUP_REPLACES,
	ISIS_COUNTER_FIB_ERRORS,
	ISIS_COUNTER_ALLOC_FAILURES,
	ISIS_COUNTER_CONGESTION_EVENTS,
	ISIS_COUNTER_OVER_LIMIT,	/* LSPs that were refused, or read in part */
	ISIS_COUNTER_FIB_DELETIONS,	/* of our routes and next hops, by other programs */

	__ISIS_COUNTER_MAX
};

enum isis_router_attr {
	ISIS_A_ROUTER_UNSPEC,
	ISIS_A_ROUTER_SYSTEM_ID,
	ISIS_A_ROUTER_AREA,		/* binary, multi; replaces the list */
	ISIS_A_ROUTER_LEVELS,
	ISIS_A_ROUTER_HOSTNAME,		/* string; empty for none */
	ISIS_A_ROUTER_METRIC_STYLE,	/* u32, enum isis_metric_style */
	ISIS_A_ROUTER_MULTI_TOPOLOGY,	/* bool */
	ISIS_A_ROUTER_OVERLOAD,		/* bool */
	ISIS_A_ROUTER_ROUTER_ID,	/* 4 bytes; zero for automatic */
	ISIS_A_ROUTER_ROUTER_ID6,	/* 16 bytes; zero for automatic */
	ISIS_A_ROUTER_TABLE,		/* u32 */
	ISIS_A_ROUTER_ROUTE_METRIC,	/* u32 */
	ISIS_A_ROUTER_MAX_PATHS,	/* u32 */
	ISIS_A_ROUTER_LSP_MTU,		/* u32, bytes */
	ISIS_A_ROUTER_LSP_LIFETIME,	/* u32, s */
	ISIS_A_ROUTER_LSP_REFRESH,	/* u32, s */
	ISIS_A_ROUTER_SPF_INITIAL,	/* u32, ms */
	ISIS_A_ROUTER_SPF_SHORT,	/* u32, ms */
	ISIS_A_ROUTER_SPF_LONG,		/* u32, ms */
	ISIS_A_ROUTER_SPF_LEARN,	/* u32, ms */
	ISIS_A_ROUTER_SPF_HOLDDOWN,	/* u32, ms */
	/* The pace towards a neighbour that advertises none (RFC 9681). */
	ISIS_A_ROUTER_FLOOD_BURST,	/* u32, LSPs */
	ISIS_A_ROUTER_FLOOD_INTERVAL,	/* u32, us */
	ISIS_A_ROUTER_AS,		/* u32; 0 for none */
	ISIS_A_ROUTER_TE,		/* bool */
	/* Segment Routing (RFC 8667): a switch, and the labels of two blocks. */
	ISIS_A_ROUTER_SR,		/* bool */
	ISIS_A_ROUTER_SRGB_FIRST,	/* u32 */
	ISIS_A_ROUTER_SRGB_LAST,	/* u32 */
	ISIS_A_ROUTER_SRLB_FIRST,	/* u32 */
	ISIS_A_ROUTER_SRLB_LAST,	/* u32 */
	/* Area Proxy (RFC 9666). With a system ID, the router is a candidate for leader. */
	ISIS_A_ROUTER_PROXY,		/* bool */
	ISIS_A_ROUTER_PROXY_SYSTEM_ID,	/* zero for none */
	ISIS_A_ROUTER_PROXY_HOSTNAME,	/* string; empty for none */
	ISIS_A_ROUTER_PROXY_PRIORITY,	/* u32, up to 255 */
	ISIS_A_ROUTER_AREA_SID_PREFIX,	/* address; empty for no Area SID */
	ISIS_A_ROUTER_AREA_SID_PREFIX_LEN,	/* u32 */
	ISIS_A_ROUTER_AREA_SID_INDEX,	/* u32 */
	/* Limits on what neighbours can make the router hold; each a u32. */
	ISIS_A_ROUTER_MAX_LSPS,		/* at both levels */
	ISIS_A_ROUTER_MAX_DATABASE,	/* bytes of LSPs */
	ISIS_A_ROUTER_MAX_ROUTES,	/* prefix entries of LSPs */
	ISIS_A_ROUTER_MAX_ADJACENCIES,
	ISIS_A_ROUTER_MAX_QUEUE,	/* LSPs and SNPs that wait on one interface */
	ISIS_A_ROUTER_MIN_LIFETIME,	/* u32, s; of an LSP as it is received (RFC 7987) */

	/* Replies only. */
	ISIS_A_ROUTER_FLAGS,		/* u32, enum isis_router_flag */
	ISIS_A_ROUTER_SPF_STATE,	/* u32, enum isis_spf_state */
	ISIS_A_ROUTER_LSPS,		/* u32, at both levels */
	ISIS_A_ROUTER_ROUTES,		/* u32, in the kernel's FIB */
	ISIS_A_ROUTER_OMITTED,		/* u32, entries that fit no fragment */
	ISIS_A_ROUTER_COUNTERS,		/* nest, enum isis_counter */
	ISIS_A_ROUTER_RUN,		/* nest, multi, oldest first */

	/* Requests too. */
	ISIS_A_ROUTER_STARTUP_OVERLOAD,	/* u32, s from ROUTER_ADD */
	ISIS_A_ROUTER_ROUTE_PROTOCOL,	/* u32, RTPROT_* of our routes and next hops */
	ISIS_A_ROUTER_INLINE_NEXTHOPS,	/* u32, enum isis_inline_nexthops */
	ISIS_A_ROUTER_SOURCE,		/* 4 bytes, our routes' preferred source; zero for none */
	ISIS_A_ROUTER_SOURCE6,		/* 16 bytes, likewise */
	ISIS_A_ROUTER_IPV4_VIA_IPV6,	/* bool */
	ISIS_A_ROUTER_MAX_REDISTRIBUTED,	/* u32, prefixes; 0 for no limit */
	ISIS_A_ROUTER_ATTACHED,		/* u32, enum isis_attached */
	ISIS_A_ROUTER_USE_ATTACHED,	/* bool */
	ISIS_A_ROUTER_SHUTDOWN,		/* bool */

	__ISIS_A_ROUTER_MAX
};

/* The routes that have their gateways in them, and no nexthop object. */
enum isis_inline_nexthops {
	ISIS_INLINE_OFF,
	ISIS_INLINE_HOST,
	ISIS_INLINE_ALL,
};

/* When a level 1-2 router sets the attached bit. */
enum isis_attached {
	ISIS_ATTACHED_AUTO,		/* while it reaches another area */
	ISIS_ATTACHED_NEVER,
	ISIS_ATTACHED_ALWAYS,
};

enum isis_router_flag {
	ISIS_ROUTER_F_ATTACHED		= 1 << 0,
	ISIS_ROUTER_F_ATTACHED_IPV6	= 1 << 1,	/* in that topology */
	ISIS_ROUTER_F_DUPLICATE_ID	= 1 << 2,
	ISIS_ROUTER_F_SEQUENCE_WAIT	= 1 << 3,	/* silent after a wrap */
	ISIS_ROUTER_F_CONVERGING	= 1 << 4,	/* the FIB is behind */
	ISIS_ROUTER_F_OVER_LIMIT	= 1 << 5,	/* and therefore overloaded */
	ISIS_ROUTER_F_STARTING		= 1 << 6,	/* likewise */
	ISIS_ROUTER_F_VRF_ABSENT	= 1 << 7,	/* no VRF has the name; TABLE is 0 */
	ISIS_ROUTER_F_FRAGMENTS_FULL	= 1 << 8,	/* OMITTED is not 0 */
	ISIS_ROUTER_F_MAX_REDISTRIBUTED	= 1 << 9,	/* it keeps prefixes back */
};

/* RFC 8405 5.2 */
enum isis_spf_state {
	ISIS_SPF_QUIET,
	ISIS_SPF_SHORT_WAIT,
	ISIS_SPF_LONG_WAIT,
};

/* One route computation. */
enum isis_run_attr {
	ISIS_A_RUN_UNSPEC,
	ISIS_A_RUN_AGE,			/* u64, ms since it began */
	ISIS_A_RUN_KIND,		/* u32, enum isis_run_kind */
	ISIS_A_RUN_CAUSE,		/* u32, enum isis_run_cause */
	ISIS_A_RUN_LSP_ID,		/* the first LSP to cause it, if any */
	ISIS_A_RUN_LEVELS,
	ISIS_A_RUN_DURATION,		/* u32, us */
	ISIS_A_RUN_ROUTES_CHANGED,	/* u32 */

	__ISIS_A_RUN_MAX
};

enum isis_run_kind {
	ISIS_RUN_SPF,
	ISIS_RUN_PREFIX,
};

enum isis_run_cause {
	ISIS_CAUSE_LSP,
	ISIS_CAUSE_ADJACENCY,
	ISIS_CAUSE_CONFIGURATION,
	ISIS_CAUSE_LOCAL_PREFIX,
};

enum isis_interface_attr {
	ISIS_A_INTERFACE_UNSPEC,
	ISIS_A_INTERFACE_NAME,		/* string */
	ISIS_A_INTERFACE_TYPE,		/* u32, enum isis_interface_type */
	ISIS_A_INTERFACE_LEVELS,	/* none: those of the router */
	ISIS_A_INTERFACE_METRIC,	/* u32 */
	ISIS_A_INTERFACE_PASSIVE,	/* bool */
	ISIS_A_INTERFACE_PRIORITY,	/* u32 */
	ISIS_A_INTERFACE_PADDING,	/* bool */
	ISIS_A_INTERFACE_HELLO_INTERVAL,	/* u32, ms */
	ISIS_A_INTERFACE_HELLO_MULTIPLIER,	/* u32 */
	ISIS_A_INTERFACE_IPV4,		/* bool */
	ISIS_A_INTERFACE_IPV6,		/* bool */
	ISIS_A_INTERFACE_TE,		/* nest, enum isis_te_attr */

	/* Replies only. */
	ISIS_A_INTERFACE_STATE,		/* u32, enum isis_interface_state */
	ISIS_A_INTERFACE_IFINDEX,	/* u32, if the device exists */
	ISIS_A_INTERFACE_MTU,		/* u32, likewise */
	ISIS_A_INTERFACE_ACTIVE_LEVELS,
	ISIS_A_INTERFACE_CIRCUIT_ID,	/* u32, the extended local circuit ID */
	ISIS_A_INTERFACE_PSEUDONODE,	/* u32, ours if we are elected */
	ISIS_A_INTERFACE_LAN_ID_1,	/* node ID, once level 1 has a DIS */
	ISIS_A_INTERFACE_LAN_ID_2,
	ISIS_A_INTERFACE_DIS_LEVELS,	/* where we are the DIS */
	ISIS_A_INTERFACE_ADJACENCIES,	/* u32, those that are up */
	ISIS_A_INTERFACE_RECEIVED,	/* nest, enum isis_pdu_counter */
	ISIS_A_INTERFACE_SENT,		/* nest, enum isis_pdu_counter */
	ISIS_A_INTERFACE_SEND_ERRORS,	/* u64 */
	ISIS_A_INTERFACE_DROPS,		/* nest of u64, enum isis_drop */
	/* The latest drop, but for ones that would hide a hello's. */
	ISIS_A_INTERFACE_LAST_DROP,	/* u32, enum isis_drop */
	ISIS_A_INTERFACE_LAST_DROP_AGE,	/* u64, ms */
	ISIS_A_INTERFACE_LAST_DROP_SNPA,	/* 6 bytes: its sender */

	/* Requests too. Each is a u32, or ISIS_INHERIT. */
	ISIS_A_INTERFACE_METRIC_1,
	ISIS_A_INTERFACE_METRIC_2,
	ISIS_A_INTERFACE_PRIORITY_1,
	ISIS_A_INTERFACE_PRIORITY_2,
	ISIS_A_INTERFACE_METRIC6,	/* in the IPv6 topology */

	ISIS_A_INTERFACE_ADVERTISE,	/* bool: its subnets are in our LSPs */
	ISIS_A_INTERFACE_TAG,		/* u32, of its subnets (RFC 5130); 0 for none */

	__ISIS_A_INTERFACE_MAX
};

enum isis_interface_type {
	ISIS_INTERFACE_BROADCAST,
	ISIS_INTERFACE_POINT_TO_POINT,
};

enum isis_interface_state {
	ISIS_INTERFACE_ABSENT,		/* no device has the name */
	ISIS_INTERFACE_DOWN,
	ISIS_INTERFACE_UP,
	ISIS_INTERFACE_PASSIVE,		/* its prefixes only */
	ISIS_INTERFACE_UNSUPPORTED,	/* neither Ethernet-like nor a GRE tunnel */
	ISIS_INTERFACE_MTU_TOO_SMALL,	/* an LSP of lsp-mtu would not fit */
	ISIS_INTERFACE_NO_LEVEL,	/* none in common with the router */
	ISIS_INTERFACE_PROXY_PENDING,	/* a boundary, silent until the proxy ID is known */
	ISIS_INTERFACE_OTHER_VRF,	/* the device is not in the router's VRF */
	ISIS_INTERFACE_SHUTDOWN,	/* the router is */
};

/* A request changes the attributes that it has. A reply has those that were set. */
enum isis_te_attr {
	ISIS_A_TE_UNSPEC,
	ISIS_A_TE_METRIC,		/* u32, 24 bits */
	ISIS_A_TE_BANDWIDTH,		/* u64, bit/s; else the device's speed */
	ISIS_A_TE_RESERVABLE,		/* u64, bit/s; else the bandwidth */
	ISIS_A_TE_UNRESERVED,		/* u64, bit/s; else the reservable */
	ISIS_A_TE_ADMIN_GROUP,		/* u32 */
	ISIS_A_TE_SRLGS,		/* up to ISIS_MAX_SRLGS u32; replaces the list */
	ISIS_A_TE_DELAY,		/* u32, us, 24 bits */
	ISIS_A_TE_NEIGHBOR,		/* 4 bytes: the far end's address */
	ISIS_A_TE_NEIGHBOR6,		/* 16 bytes */
	ISIS_A_TE_UNSET,		/* u32, requests: 1 << attribute for each to forget */

	__ISIS_A_TE_MAX
};

/* A link to another AS (RFC 9346). */
enum isis_interas_attr {
	ISIS_A_INTERAS_UNSPEC,
	ISIS_A_INTERAS_NAME,		/* string */
	ISIS_A_INTERAS_REMOTE_AS,	/* u32 */
	ISIS_A_INTERAS_REMOTE_ID,	/* 4 bytes; zero for none */
	ISIS_A_INTERAS_REMOTE_ID6,	/* 16 bytes; zero for none */
	ISIS_A_INTERAS_LEVELS,		/* none: those of the router */
	ISIS_A_INTERAS_SCOPE,		/* u32, enum isis_scope */
	ISIS_A_INTERAS_METRIC,		/* u32 */
	ISIS_A_INTERAS_TE,		/* nest, enum isis_te_attr */
	ISIS_A_INTERAS_REVERSE,		/* nest; what it lacks is as in TE. No NEIGHBOR */

	/* Replies only. */
	ISIS_A_INTERAS_STATE,		/* u32, enum isis_interas_state */
	ISIS_A_INTERAS_DAMPED,		/* bool: a change waits to be advertised */

	__ISIS_A_INTERAS_MAX
};

enum isis_interas_state {
	ISIS_INTERAS_ABSENT,		/* no device has the name */
	ISIS_INTERAS_DOWN,
	ISIS_INTERAS_ADVERTISED,
	ISIS_INTERAS_TE_OFF,
	ISIS_INTERAS_NO_ROUTER_ID,
	ISIS_INTERAS_NO_LEVEL,		/* none in common with the router */
	ISIS_INTERAS_SUPPRESSED,	/* up again, but it has been flapping */
};

/* A neighbour on a LAN has one entry for each level. */
enum isis_neighbor_attr {
	ISIS_A_NEIGHBOR_UNSPEC,
	ISIS_A_NEIGHBOR_IFNAME,		/* string */

	/* Replies only. */
	ISIS_A_NEIGHBOR_IFINDEX,	/* u32 */
	ISIS_A_NEIGHBOR_SYSTEM_ID,
	ISIS_A_NEIGHBOR_HOSTNAME,	/* binary, as its LSP has it */
	ISIS_A_NEIGHBOR_SNPA,		/* 6 bytes */
	ISIS_A_NEIGHBOR_STATE,		/* u32, enum isis_adj_state */
	ISIS_A_NEIGHBOR_LEVELS,		/* those in use */
	ISIS_A_NEIGHBOR_CIRCUIT_TYPE,	/* levels: those that it offers */
	ISIS_A_NEIGHBOR_HOLD,		/* u32, ms left */
	ISIS_A_NEIGHBOR_AGE,		/* u64, ms in this state */
	ISIS_A_NEIGHBOR_PRIORITY,	/* u32, on a LAN */
	ISIS_A_NEIGHBOR_CIRCUIT_ID,	/* u32, from TLV 240 */
	ISIS_A_NEIGHBOR_AREA,		/* binary, multi */
	ISIS_A_NEIGHBOR_IPV4,		/* 4 bytes: the next hop */
	ISIS_A_NEIGHBOR_IPV6,		/* 16 bytes: the next hop */
	ISIS_A_NEIGHBOR_TOPOLOGY,	/* u32, multi: MT IDs in common */
	ISIS_A_NEIGHBOR_REASON,		/* u32, enum isis_adj_reason; events */
	/* What it advertises of RFC 9681; each a u32. */
	ISIS_A_NEIGHBOR_FLOOD_BURST,
	ISIS_A_NEIGHBOR_FLOOD_INTERVAL,	/* us */
	ISIS_A_NEIGHBOR_FLOOD_WINDOW,

	__ISIS_A_NEIGHBOR_MAX
};

/* The values of RFC 5303 3.1. */
enum isis_adj_state {
	ISIS_ADJ_UP,
	ISIS_ADJ_INIT,
	ISIS_ADJ_DOWN,
};

enum isis_adj_reason {
	ISIS_ADJ_HELLO,			/* the handshake moved it */
	ISIS_ADJ_HOLD_EXPIRED,
	ISIS_ADJ_INTERFACE_DOWN,
	ISIS_ADJ_CLEARED,
	ISIS_ADJ_RECONFIGURED,
	ISIS_ADJ_NEIGHBOR_CHANGED,	/* its ID, circuit or level */
	ISIS_ADJ_REJECTED,		/* its hellos are no longer acceptable */
};

/* Replies only. */
enum isis_lsp_attr {
	ISIS_A_LSP_UNSPEC,
	ISIS_A_LSP_LEVEL,
	ISIS_A_LSP_ID,
	ISIS_A_LSP_PDU,			/* binary, with the lifetime that is left */
	ISIS_A_LSP_FLAGS,		/* u32, enum isis_lsp_flag */

	__ISIS_A_LSP_MAX
};

enum isis_lsp_flag {
	ISIS_LSP_F_OWN		= 1 << 0,
	ISIS_LSP_F_REACHABLE	= 1 << 1,	/* in any topology, by the last SPF */
	/*
	 * The password or digest in TLV 10 is zeros, so the checksum does not hold.
	 * After a password that is zero too, but in a dump with CAP_NET_ADMIN.
	 */
	ISIS_LSP_F_BLANKED	= 1 << 2,
};

enum isis_route_attr {
	ISIS_A_ROUTE_UNSPEC,
	ISIS_A_ROUTE_PREFIX,		/* address */

	/* Replies only. A ROUTE_DEL_NTF has the prefix and no more. */
	ISIS_A_ROUTE_PREFIX_LEN,	/* u32 */
	ISIS_A_ROUTE_SOURCE,		/* u32, enum isis_route_source */
	ISIS_A_ROUTE_LEVELS,
	ISIS_A_ROUTE_CLASS,		/* u32, 1 to 6: RFC 5302 3.2; learnt routes */
	ISIS_A_ROUTE_METRIC,		/* u32 */
	ISIS_A_ROUTE_FLAGS,		/* u32, enum isis_prefix_flag */
	ISIS_A_ROUTE_ADVERTISER,	/* system ID of the first winner */
	ISIS_A_ROUTE_NEXTHOP,		/* nest, multi */
	ISIS_A_ROUTE_FIB_STATE,		/* u32, enum isis_fib_state */
	ISIS_A_ROUTE_FIB_ERROR,		/* u32, the errno of a refusal */
	ISIS_A_ROUTE_GROUP_ID,		/* u32, the kernel's nexthop group */
	/* Replies to a do request only. Winners come first. */
	ISIS_A_ROUTE_CANDIDATE,		/* nest, multi, at most 64 */
	ISIS_A_ROUTE_CANDIDATES,	/* u32, how many there are */
	/* Dumps and notifications too. */
	ISIS_A_ROUTE_TAG,		/* u32, multi: of the first winner (RFC 5130) */

	__ISIS_A_ROUTE_MAX
};

enum isis_route_source {
	ISIS_SOURCE_CONNECTED,
	ISIS_SOURCE_REDISTRIBUTED,
	ISIS_SOURCE_DEFAULT,		/* a default rule */
	ISIS_SOURCE_SUMMARY,		/* the discard route */
	ISIS_SOURCE_LSP,
	ISIS_SOURCE_ATTACHED,		/* the default route of the attached bit */
};

enum isis_prefix_flag {
	ISIS_PREFIX_F_DOWN		= 1 << 0,
	ISIS_PREFIX_F_EXTERNAL		= 1 << 1,
	ISIS_PREFIX_F_EXTERNAL_METRIC	= 1 << 2,
	ISIS_PREFIX_F_READVERTISED	= 1 << 3,	/* RFC 7794 */
	ISIS_PREFIX_F_NODE		= 1 << 4,	/* RFC 7794 */
};

enum isis_fib_state {
	ISIS_FIB_NONE,			/* our own prefix: nothing to install */
	ISIS_FIB_PENDING,
	ISIS_FIB_INSTALLED,
	ISIS_FIB_REFUSED,
};

enum isis_nexthop_attr {
	ISIS_A_NEXTHOP_UNSPEC,
	ISIS_A_NEXTHOP_IFINDEX,		/* u32 */
	ISIS_A_NEXTHOP_GATEWAY,		/* address; routes only */
	ISIS_A_NEXTHOP_SYSTEM_ID,	/* nodes only */
	ISIS_A_NEXTHOP_LABEL,		/* u32; SIDs only. 3 pops */

	__ISIS_A_NEXTHOP_MAX
};

enum isis_candidate_attr {
	ISIS_A_CANDIDATE_UNSPEC,
	ISIS_A_CANDIDATE_SOURCE,	/* u32, enum isis_route_source */
	ISIS_A_CANDIDATE_ADVERTISER,	/* system ID */
	ISIS_A_CANDIDATE_LEVELS,
	ISIS_A_CANDIDATE_CLASS,		/* u32; learnt routes */
	ISIS_A_CANDIDATE_METRIC,	/* u32, what is compared; if reachable */
	ISIS_A_CANDIDATE_PREFIX_METRIC,	/* u32, as advertised */
	ISIS_A_CANDIDATE_DISTANCE,	/* u32, to the advertiser; if reachable */
	ISIS_A_CANDIDATE_FLAGS,		/* u32, enum isis_prefix_flag */
	ISIS_A_CANDIDATE_VERDICT,	/* u32, enum isis_verdict */

	__ISIS_A_CANDIDATE_MAX
};

/* How a candidate fared against the winner. */
enum isis_verdict {
	ISIS_VERDICT_BEST,
	ISIS_VERDICT_UNREACHABLE,
	ISIS_VERDICT_WORSE_SOURCE,
	ISIS_VERDICT_WORSE_CLASS,
	ISIS_VERDICT_WORSE_METRIC,
	ISIS_VERDICT_FARTHER,		/* an equal external metric */
	ISIS_VERDICT_NOT_USED,		/* an ignored attached bit; a detour that may loop */
	ISIS_VERDICT_FARTHER_INSIDE,	/* an equal metric outside a proxied area */
};

/* One reachable router or pseudonode in one topology. Replies only. */
enum isis_node_attr {
	ISIS_A_NODE_UNSPEC,
	ISIS_A_NODE_LEVEL,
	ISIS_A_NODE_TOPOLOGY,		/* u32, the MT ID */
	ISIS_A_NODE_ID,			/* node ID */
	ISIS_A_NODE_HOSTNAME,		/* binary, as its LSP has it */
	ISIS_A_NODE_DISTANCE,		/* u32 */
	ISIS_A_NODE_FLAGS,		/* u32, enum isis_node_flag */
	ISIS_A_NODE_NEXTHOP,		/* nest, multi */
	/* In a proxied area, level 2's DISTANCE leaves out this part (RFC 9666 3.2). */
	ISIS_A_NODE_INSIDE_DISTANCE,	/* u32, if not 0 */

	__ISIS_A_NODE_MAX
};

enum isis_node_flag {
	ISIS_NODE_F_SELF	= 1 << 0,
	ISIS_NODE_F_OVERLOAD	= 1 << 1,
	ISIS_NODE_F_ATTACHED	= 1 << 2,
};

/*
 * What the router advertises besides its interfaces. The attributes of each
 * kind follow; those before the semicolon name the rule and are all that
 * RULE_DEL looks at. Brackets mark the optional ones.
 */
enum isis_rule_kind {
	ISIS_RULE_UNSPEC,
	ISIS_RULE_LEAK,		/* LEVELS (the one leaked into) PREFIX PREFIX_LEN
				 * [GE] [LE] [TAG]; [DENY]
				 */
	ISIS_RULE_SUMMARY,	/* LEVELS (one) PREFIX PREFIX_LEN; [METRIC] */
	ISIS_RULE_REDISTRIBUTE,	/* PROTOCOL LEVELS [PREFIX PREFIX_LEN [GE] [LE]];
				 * [METRIC] [EXTERNAL_METRIC] [DENY] [TAG]
				 */
	ISIS_RULE_DEFAULT,	/* LEVELS PREFIX (all zeros); [METRIC] [CONDITIONAL] */
	ISIS_RULE_CAPABILITY,	/* TYPE VALUE [SCOPE]; */
	ISIS_RULE_SID,		/* PREFIX PREFIX_LEN; INDEX [PHP] [EXPLICIT_NULL] */
};

/*
 * RULE_DEL needs only KIND and enough attributes to single out one rule.
 * A prefix without GE or LE matches that prefix alone.
 */
enum isis_rule_attr {
	ISIS_A_RULE_UNSPEC,
	ISIS_A_RULE_KIND,		/* u32, enum isis_rule_kind */
	ISIS_A_RULE_LEVELS,
	ISIS_A_RULE_PREFIX,		/* address */
	ISIS_A_RULE_PREFIX_LEN,		/* u32 */
	ISIS_A_RULE_GE,			/* u32 */
	ISIS_A_RULE_LE,			/* u32 */
	ISIS_A_RULE_DENY,		/* bool */
	ISIS_A_RULE_METRIC,		/* u32 */
	ISIS_A_RULE_EXTERNAL_METRIC,	/* bool */
	ISIS_A_RULE_PROTOCOL,		/* u32, RTPROT_* */
	ISIS_A_RULE_TYPE,		/* u32, a sub-TLV of TLV 242 */
	ISIS_A_RULE_VALUE,		/* binary */
	ISIS_A_RULE_SCOPE,		/* u32, enum isis_scope */
	ISIS_A_RULE_INDEX,		/* u32, into the SRGB */
	ISIS_A_RULE_PHP,		/* bool; on unless EXPLICIT_NULL is */
	ISIS_A_RULE_EXPLICIT_NULL,	/* bool */

	/* Replies only. */
	ISIS_A_RULE_COMPONENTS,		/* u32, prefixes under a summary */

	/* Requests too. */
	ISIS_A_RULE_TAG,		/* u32, not 0; a leak matches it (RFC 5130) */
	ISIS_A_RULE_CONDITIONAL,	/* bool: only while the kernel has another's default */

	__ISIS_A_RULE_MAX
};

enum isis_scope {
	ISIS_SCOPE_AREA,
	ISIS_SCOPE_DOMAIN,
};

/* A segment that the router forwards by, or cannot. Replies only. */
enum isis_sid_attr {
	ISIS_A_SID_UNSPEC,
	ISIS_A_SID_KIND,		/* u32, enum isis_sid_kind */
	ISIS_A_SID_PREFIX,		/* address; not of an adjacency */
	ISIS_A_SID_PREFIX_LEN,		/* u32 */
	ISIS_A_SID_INDEX,		/* u32; not of an adjacency */
	ISIS_A_SID_SYSTEM_ID,		/* the advertiser, or the adjacent neighbour */
	ISIS_A_SID_LABEL,		/* u32, incoming; unless it is out of range */
	ISIS_A_SID_STATE,		/* u32, enum isis_sid_state */
	ISIS_A_SID_ERROR,		/* u32, the errno of a refusal */
	ISIS_A_SID_NEXTHOP,		/* nest, multi; with no GATEWAY it ends here */

	__ISIS_A_SID_MAX
};

enum isis_sid_kind {
	ISIS_SID_PREFIX,
	ISIS_SID_AREA,
	ISIS_SID_ADJACENCY,
};

enum isis_sid_state {
	ISIS_SID_INSTALLED,
	ISIS_SID_PENDING,
	ISIS_SID_REFUSED,
	ISIS_SID_CONFLICT,		/* two prefixes with one index, or the reverse */
	ISIS_SID_OUT_OF_RANGE,		/* of our SRGB */
	ISIS_SID_NO_PATH,		/* no next hop has a label for it */
};

/* The state of Area Proxy. Replies only; the settings are the router's. */
enum isis_proxy_attr {
	ISIS_A_PROXY_UNSPEC,
	ISIS_A_PROXY_ROLES,		/* u32, enum isis_proxy_role */
	ISIS_A_PROXY_LEADER,		/* system ID, if there is one */
	ISIS_A_PROXY_SYSTEM_ID,		/* the one in use, if any */
	ISIS_A_PROXY_INSIDE_ROUTERS,	/* u32, those that level 1 reaches, with us */
	ISIS_A_PROXY_NOT_READY,		/* system ID, multi, at most 256 */
	ISIS_A_PROXY_CONFLICTING_ID,	/* system ID, multi: other proxy IDs on offer */
	ISIS_A_PROXY_BOUNDARY,		/* string, multi, at most 512: an interface */
	ISIS_A_PROXY_SRGB_MISMATCH,	/* bool: the leader found different bases */

	__ISIS_A_PROXY_MAX
};

/* None of them while Area Proxy is off. */
enum isis_proxy_role {
	ISIS_PROXY_INSIDE	= 1 << 0,
	ISIS_PROXY_EDGE		= 1 << 1,
	ISIS_PROXY_CANDIDATE	= 1 << 2,
	ISIS_PROXY_LEADER	= 1 << 3,
};

/*
 * A key is named by its ID and by either IFNAME, for that interface's hellos,
 * or LEVEL, for that level's LSPs and SNPs. KEY_SET changes SEND and CHECK.
 */
enum isis_key_attr {
	ISIS_A_KEY_UNSPEC,
	ISIS_A_KEY_IFNAME,		/* string */
	ISIS_A_KEY_LEVEL,
	ISIS_A_KEY_ID,			/* u32, up to 65535 */
	ISIS_A_KEY_ALGORITHM,		/* u32, enum isis_key_algorithm */
	ISIS_A_KEY_SECRET,		/* binary; never in a reply */
	ISIS_A_KEY_SEND,		/* bool, on by default: it takes over from any other */

	/* Replies only. */
	ISIS_A_KEY_MATCHES,		/* bool: the router has that key, with that secret */

	/* Requests too. */
	ISIS_A_KEY_CHECK,		/* bool, on by default; off takes unsigned PDUs too */

	__ISIS_A_KEY_MAX
};

enum isis_key_algorithm {
	ISIS_KEY_CLEARTEXT,
	ISIS_KEY_HMAC_MD5,
	ISIS_KEY_HMAC_SHA_1,
	ISIS_KEY_HMAC_SHA_256,
	ISIS_KEY_HMAC_SHA_384,
	ISIS_KEY_HMAC_SHA_512,
	ISIS_KEY_HMAC_SHA_224,
};

/* The settings that a new object starts with, each a nest of its attributes. Replies only. */
enum isis_defaults_attr {
	ISIS_A_DEFAULTS_UNSPEC,
	ISIS_A_DEFAULTS_ROUTER,
	ISIS_A_DEFAULTS_INTERFACE,
	ISIS_A_DEFAULTS_INTERAS,

	__ISIS_A_DEFAULTS_MAX
};

#endif /* _UAPI_LINUX_ISIS_H */
