/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* Generated from Documentation/netlink/specs/isis.yaml by "make netlink". Do not edit. */
/*
 * Configures and queries the IS-IS routers of the socket's network namespace. A message with the
 * attribute vrf is about the router of that VRF, and one without it about the router outside
 * every VRF. If that router does not exist, the error is ENOENT.
 *
 * A reply carries the command of its request, and a notification has the format of a dump entry.
 * The routers of all VRFs notify the groups whose names start with "vrf-". A released name or
 * number never changes.
 *
 * A change takes effect whole or not at all. It needs CAP_NET_ADMIN in the initial user
 * namespace or, with the module parameter user_namespaces=1, in the one that owns the network
 * namespace. Anyone may read.
 *
 * A switch is a u32 that is 0 or 1. An address is 4 or 16 bytes in network order. A system ID, a
 * node ID and an LSP ID are 6, 7 and 8 bytes as on the wire.
 *
 * Below, "bool" is a switch, a "multi" attribute may be repeated, and no request takes a "reply"
 * attribute. The spec has the range of each number.
 */
#ifndef _UAPI_LINUX_ISIS_H
#define _UAPI_LINUX_ISIS_H

#define ISIS_GENL_NAME			"isis"
#define ISIS_GENL_VERSION		1

#define ISIS_MCGRP_NEIGHBOR		"neighbor"
#define ISIS_MCGRP_DATABASE		"database"
#define ISIS_MCGRP_ROUTE		"route"
#define ISIS_MCGRP_VRF_NEIGHBOR		"vrf-neighbor"
#define ISIS_MCGRP_VRF_DATABASE		"vrf-database"
#define ISIS_MCGRP_VRF_ROUTE		"vrf-route"
#define ISIS_MCGRP_INTERFACE		"interface"
#define ISIS_MCGRP_CONFIG		"config"
#define ISIS_MCGRP_VRF_INTERFACE	"vrf-interface"
#define ISIS_MCGRP_VRF_CONFIG		"vrf-config"

/*
 * flag: Take a setting that cannot work at present, as a running router keeps one: a level that
 * it does not run, a device that cannot carry LSPs, labels outside the kernel's table or the
 * SRGB. Not for router-add.
 */
#define ISIS_A_FORCE			61

/*
 * flag: A set of a router, interface or inter-AS link returns what it does not name to the
 * default. An add of a rule or key takes the place of one with the same name.
 */
#define ISIS_A_REPLACE			62

/* string: In any message, the VRF whose router it is about. */
#define ISIS_A_VRF			63

/* As a level's metric or priority, it means that of the interface. */
#define ISIS_INHERIT			0xffffffffU

#define ISIS_SYSTEM_ID_LEN		6
#define ISIS_NODE_ID_LEN		7
#define ISIS_LSP_ID_LEN			8
#define ISIS_AREA_MAX_LEN		13
#define ISIS_MAX_AREAS			3
#define ISIS_HOSTNAME_MAX_LEN		255
#define ISIS_MAX_SRLGS			128
#define ISIS_SECRET_MAX_LEN		255

/* Of a cleartext secret. */
#define ISIS_PASSWORD_MAX_LEN		64

#define ISIS_KEY_ORIGIN_MAX_LEN		255
#define ISIS_MAX_PATHS			256
#define ISIS_LSP_MTU_MIN		512

/* Also the largest LSP that the router accepts. */
#define ISIS_LSP_MTU_MAX		16384

/* Our nexthop objects have IDs from here, far from those of other programs. */
#define ISIS_NEXTHOP_ID_FIRST		1870000000

#define ISIS_NEXTHOP_IDS		10000000

/*
 * From this type up, each attribute of a router, interface or inter-AS link is a nest with the
 * settings of one feature, and no state. A request changes the members that it has.
 */
#define ISIS_SETTINGS_NEST_MIN		64

enum isis_command {
	ISIS_CMD_UNSPEC,
	ISIS_CMD_ROUTER_ADD,		/* do: Make a router. It needs system-id and area. */
	/*
	 * do: Change the settings that the request has. With replace, what it does not name
	 * returns to the default.
	 */
	ISIS_CMD_ROUTER_SET,
	/*
	 * do: Remove a router with all that it has. It purges its LSPs, tells its neighbours and
	 * removes its routes.
	 */
	ISIS_CMD_ROUTER_DEL,
	/* do, dump: Get one router, or dump all those of the namespace. */
	ISIS_CMD_ROUTER_GET,
	ISIS_CMD_INTERFACE_ADD,		/* do: Run IS-IS on the device that has this name. */
	/*
	 * do: Change the settings that the request has. With replace, what it does not name
	 * returns to the default.
	 */
	ISIS_CMD_INTERFACE_SET,
	ISIS_CMD_INTERFACE_DEL,		/* do: Remove an interface. */
	ISIS_CMD_INTERFACE_GET,		/* dump: Dump the interfaces. */
	ISIS_CMD_NEIGHBOR_GET,		/* dump: Dump the adjacencies. */
	/* do: Take down the adjacencies that match the request, or all. */
	ISIS_CMD_NEIGHBOR_CLEAR,
	ISIS_CMD_NEIGHBOR_NTF,		/* group neighbor: An adjacency has changed. */
	ISIS_CMD_LSP_GET,		/* dump: Dump the database, by level and then by ID. */
	/* group database: The database has a new version of an LSP, which may be a purge. */
	ISIS_CMD_LSP_NTF,
	ISIS_CMD_LSP_DEL_NTF,		/* group database: An LSP has left the database. */
	/*
	 * do, dump: Get the longest match for the address in prefix, with its candidates; or
	 * dump the routes.
	 */
	ISIS_CMD_ROUTE_GET,
	ISIS_CMD_ROUTE_NTF,		/* group route: A route is new, or has changed. */
	/* group route: A prefix no longer has a route. It has only the prefix. */
	ISIS_CMD_ROUTE_DEL_NTF,
	ISIS_CMD_NODE_GET,		/* dump: Dump what SPF reached. */
	/* do: Add a rule. With replace it takes the place of one with the same name. */
	ISIS_CMD_RULE_ADD,
	/* do: Remove a rule. It needs kind, and enough of the rule's name to single it out. */
	ISIS_CMD_RULE_DEL,
	/* dump: Dump the rules, each with the attributes that it was given. */
	ISIS_CMD_RULE_GET,
	/* group neighbor: A router is gone with all its state. This is sent to every group. */
	ISIS_CMD_ROUTER_DEL_NTF,
	/* do: Mark a device as a link to another AS. It needs name, remote-as and a remote ID. */
	ISIS_CMD_INTERAS_ADD,
	/*
	 * do: Change the settings that the request has. With replace, what it does not name
	 * returns to the default.
	 */
	ISIS_CMD_INTERAS_SET,
	ISIS_CMD_INTERAS_DEL,		/* do: Remove an inter-AS link. */
	ISIS_CMD_INTERAS_GET,		/* dump: Dump the inter-AS links. */
	/* group database: A node has become reachable or unreachable. It has no pdu. */
	ISIS_CMD_REACHABILITY_NTF,
	ISIS_CMD_SID_GET,		/* dump: Dump the segments. */
	ISIS_CMD_PROXY_GET,		/* do: Get the state of Area Proxy. */
	/* do: Add a key. With replace it takes the place of one with the same name. */
	ISIS_CMD_KEY_ADD,
	/* do: Change whether a key signs, and whether it is required. */
	ISIS_CMD_KEY_SET,
	ISIS_CMD_KEY_DEL,		/* do: Remove a key. */
	ISIS_CMD_KEY_GET,		/* dump: Dump the keys, without their secrets. */
	/*
	 * do: Ask whether the router has a key. It changes nothing, but needs the privilege of a
	 * change.
	 */
	ISIS_CMD_KEY_CHECK,
	ISIS_CMD_DEFAULTS_GET,		/* do: Get the default settings. It needs no router. */
	ISIS_CMD_BFD_GET,		/* dump: Dump the BFD sessions. */
	ISIS_CMD_BFD_NTF,		/* group neighbor: A BFD session has changed its state. */
	/* dump: Dump the records of all logs, in no particular order. */
	ISIS_CMD_LOG_GET,
	/* do: Clear the router's counters, those of its keys, and its deleter. */
	ISIS_CMD_ROUTER_CLEAR_COUNTERS,
	/*
	 * do: Clear the counters, the last drop and the neighbours' flaps of one interface, or
	 * of all.
	 */
	ISIS_CMD_INTERFACE_CLEAR_COUNTERS,
	ISIS_CMD_KEY_FORGET,		/* do: Free the keys that were retained. */
	ISIS_CMD_INTERFACE_NTF,		/* group interface: An interface is in another state. */
	ISIS_CMD_CONFIG_NTF,		/* group config: A request has changed the settings. */
	/* group route: The FIB has taken or refused every route that was notified. */
	ISIS_CMD_FIB_NTF,
	/*
	 * do: Ask the neighbours to keep their adjacencies for hold-time, or for less if our
	 * LSPs would not live so long. Repeat it until the reply has ready. The router takes it
	 * back after half of that time. EBUSY while it is resuming.
	 */
	ISIS_CMD_RESTART_ANNOUNCE,
	ISIS_CMD_RESTART_ABORT,		/* do: Take the announcement back. */
	/* dump: Dump the state to save. It needs the privilege of a change. */
	ISIS_CMD_RESTART_GET,
	/*
	 * do: Remove a router that has announced a restart. It tells nobody, and leaves its
	 * routes, next hops and labels in the kernel.
	 */
	ISIS_CMD_RESTART_LEAVE,
	/*
	 * do: Give one saved record to a router that was added with resume, and is configured in
	 * full. EAGAIN asks for it again shortly. After ESTALE the record does not fit the
	 * settings, and the router can do without it.
	 */
	ISIS_CMD_RESTART_LOAD,
	/*
	 * do: Let that router speak. It issues no LSP and writes no route until it has caught up
	 * with its neighbours.
	 */
	ISIS_CMD_RESTART_RESUME,

	__ISIS_CMD_MAX
};

/* A set of levels. */
enum isis_levels {
	ISIS_LEVELS_NONE,
	ISIS_LEVELS_1,
	ISIS_LEVELS_2,
	ISIS_LEVELS_1_2,
	ISIS_LEVELS_PROXY,
};

/* Which reachability TLVs are sent. Both kinds are always read. */
enum isis_metric_style {
	ISIS_METRIC_WIDE,
	ISIS_METRIC_NARROW,
	ISIS_METRIC_TRANSITION,		/* Both. */
};

/* Why a PDU was dropped. Also the attribute types in the nest drops. */
enum isis_drop {
	ISIS_DROP_NONE,
	/* More were waiting than max-queue allows, or 256 hellos. */
	ISIS_DROP_QUEUE_FULL,
	ISIS_DROP_NO_MEMORY,
	ISIS_DROP_TRUNCATED,		/* Shorter than its header or its length field. */
	ISIS_DROP_BAD_HEADER,		/* A fixed field has no legal value. */
	ISIS_DROP_VERSION_SKEW,
	ISIS_DROP_ID_LEN_MISMATCH,
	ISIS_DROP_MAX_AREAS_MISMATCH,
	ISIS_DROP_UNKNOWN_TYPE,
	ISIS_DROP_TLV_TRUNCATED,	/* A TLV runs past the end. */
	ISIS_DROP_TLV_MALFORMED,
	ISIS_DROP_BAD_CHECKSUM,
	ISIS_DROP_TOO_LARGE,		/* An LSP of more than 16384 bytes. */
	/* A LAN hello on a point-to-point link, or the reverse. */
	ISIS_DROP_CIRCUIT_TYPE_MISMATCH,
	ISIS_DROP_LEVEL_MISMATCH,
	ISIS_DROP_AREA_MISMATCH,
	ISIS_DROP_MTU_MISMATCH,
	ISIS_DROP_DUPLICATE_SYSTEM_ID,
	ISIS_DROP_NO_COMMON_FAMILY,
	ISIS_DROP_NO_COMMON_TOPOLOGY,
	ISIS_DROP_WRONG_NEIGHBOR,	/* TLV 240 names another system or circuit. */
	ISIS_DROP_NO_ADJACENCY,
	ISIS_DROP_ADJACENCY_LIMIT,
	ISIS_DROP_OTHER_INSTANCE,	/* It belongs to another instance (RFC 8202). */
	ISIS_DROP_DATABASE_FULL,
	ISIS_DROP_PROXY_PENDING,	/* It came over a boundary before the proxy ID was known. */
	ISIS_DROP_AUTH_MISSING,
	ISIS_DROP_AUTH_FAILED,
	/* A router outside the proxied area spoke on an interface of level 1-2. */
	ISIS_DROP_NOT_A_BOUNDARY,
	/* Both ends require BFD (RFC 6213), and its session is not up. */
	ISIS_DROP_BFD_DOWN,

	__ISIS_DROP_MAX
};

/* The conditions that a router is in. */
enum isis_router_flag {
	ISIS_ROUTER_F_ATTACHED = 1 << 0,	/* It sets the attached bit. */
	ISIS_ROUTER_F_ATTACHED_IPV6 = 1 << 1,	/* It does so in the IPv6 topology. */
	ISIS_ROUTER_F_DUPLICATE_ID = 1 << 2,	/* Another router has its system ID. */
	/* A fragment has used up its sequence numbers and is silent. */
	ISIS_ROUTER_F_SEQUENCE_WAIT = 1 << 3,
	ISIS_ROUTER_F_CONVERGING = 1 << 4,	/* The FIB is behind the database. */
	ISIS_ROUTER_F_OVER_LIMIT = 1 << 5,	/* A limit was passed, so it is overloaded. */
	/* It is overloaded until startup-overload has passed. */
	ISIS_ROUTER_F_STARTING = 1 << 6,
	ISIS_ROUTER_F_VRF_ABSENT = 1 << 7,	/* No VRF has the name, and table is 0. */
	ISIS_ROUTER_F_FRAGMENTS_FULL = 1 << 8,	/* Some entries fit in none of its fragments. */
	/* The limit of redistribution keeps some prefixes back. */
	ISIS_ROUTER_F_MAX_REDISTRIBUTED = 1 << 9,
};

/* The routes that have their gateways in them, and no nexthop object. */
enum isis_inline_nexthops {
	ISIS_INLINE_OFF,
	ISIS_INLINE_HOST,
	ISIS_INLINE_ALL,
};

/* When a level 1-2 router sets the attached bit. */
enum isis_attached {
	ISIS_ATTACHED_AUTO,		/* While it reaches another area. */
	ISIS_ATTACHED_NEVER,
	ISIS_ATTACHED_ALWAYS,
};

/* The states of RFC 8405. */
enum isis_spf_state {
	ISIS_SPF_QUIET,
	ISIS_SPF_SHORT_WAIT,
	ISIS_SPF_LONG_WAIT,
};

/* What a route computation had to do. */
enum isis_run_kind {
	ISIS_RUN_SPF,			/* The topology had changed. */
	ISIS_RUN_PREFIX,		/* Only prefixes had changed. */
};

/* What started a route computation. */
enum isis_run_cause {
	ISIS_CAUSE_LSP,
	ISIS_CAUSE_ADJACENCY,
	ISIS_CAUSE_CONFIGURATION,
	ISIS_CAUSE_LOCAL_PREFIX,
};

/* The kind of circuit. */
enum isis_interface_type {
	ISIS_INTERFACE_BROADCAST,
	ISIS_INTERFACE_POINT_TO_POINT,
};

/* Whether IS-IS runs on an interface, or why not. */
enum isis_interface_state {
	ISIS_INTERFACE_ABSENT,		/* No device has the name. */
	ISIS_INTERFACE_DOWN,
	ISIS_INTERFACE_UP,
	ISIS_INTERFACE_PASSIVE,		/* Only its prefixes are advertised. */
	ISIS_INTERFACE_UNSUPPORTED,	/* The device is neither like Ethernet nor a GRE tunnel. */
	ISIS_INTERFACE_MTU_TOO_SMALL,	/* An LSP of lsp-mtu bytes would not fit. */
	ISIS_INTERFACE_NO_LEVEL,	/* It has no level in common with the router. */
	/* A boundary that is silent, for want of a proxy ID or to be drained. */
	ISIS_INTERFACE_PROXY_PENDING,
	ISIS_INTERFACE_OTHER_VRF,	/* The device is not in the router's VRF. */
	ISIS_INTERFACE_SHUTDOWN,	/* The router is shut down. */
};

/* The TE attributes to forget. The bit of each is 1 << its type. */
enum isis_te_unset {
	ISIS_TE_UNSET_METRIC = 1 << 1,
	ISIS_TE_UNSET_BANDWIDTH = 1 << 2,
	ISIS_TE_UNSET_RESERVABLE = 1 << 3,
	ISIS_TE_UNSET_UNRESERVED = 1 << 4,
	ISIS_TE_UNSET_ADMIN_GROUP = 1 << 5,
	ISIS_TE_UNSET_SRLGS = 1 << 6,
	ISIS_TE_UNSET_DELAY = 1 << 7,
	ISIS_TE_UNSET_NEIGHBOR = 1 << 8,
	ISIS_TE_UNSET_NEIGHBOR6 = 1 << 9,
};

/* Whether an inter-AS link is advertised, or why not. */
enum isis_interas_state {
	ISIS_INTERAS_ABSENT,		/* No device has the name. */
	ISIS_INTERAS_DOWN,
	ISIS_INTERAS_ADVERTISED,
	ISIS_INTERAS_TE_OFF,
	ISIS_INTERAS_NO_ROUTER_ID,
	ISIS_INTERAS_NO_LEVEL,		/* It has no level in common with the router. */
	ISIS_INTERAS_SUPPRESSED,	/* It is up, but has been flapping. */
};

/* The state of an adjacency, with the values of RFC 5303. */
enum isis_adj_state {
	ISIS_ADJ_UP,
	ISIS_ADJ_INIT,
	ISIS_ADJ_DOWN,
};

/* Why an adjacency changed. */
enum isis_adj_reason {
	ISIS_ADJ_HELLO,			/* The handshake moved it. */
	ISIS_ADJ_HOLD_EXPIRED,
	ISIS_ADJ_INTERFACE_DOWN,
	ISIS_ADJ_CLEARED,
	ISIS_ADJ_RECONFIGURED,
	ISIS_ADJ_NEIGHBOR_CHANGED,	/* The neighbour has a new ID, circuit or level. */
	ISIS_ADJ_REJECTED,		/* Its hellos are no longer acceptable. */
	ISIS_ADJ_BFD_DOWN,		/* Its BFD session has failed. */
	/* It was restored from the state that was saved before a restart. */
	ISIS_ADJ_RESUMED,
};

/* What the router knows of an LSP. */
enum isis_lsp_flag {
	ISIS_LSP_F_OWN = 1 << 0,	/* It has our system ID. */
	ISIS_LSP_F_REACHABLE = 1 << 1,	/* The last SPF reached its node, in any topology. */
	/*
	 * The secret part of TLV 10 is zeros, so the checksum fails. After a password that is
	 * zero too, but in a dump with CAP_NET_ADMIN.
	 */
	ISIS_LSP_F_BLANKED = 1 << 2,
};

/* Where a prefix comes from. */
enum isis_route_source {
	ISIS_SOURCE_CONNECTED,
	ISIS_SOURCE_REDISTRIBUTED,
	ISIS_SOURCE_DEFAULT,		/* A rule of the kind default. */
	ISIS_SOURCE_SUMMARY,		/* The discard route of a summary. */
	ISIS_SOURCE_LSP,
	ISIS_SOURCE_ATTACHED,		/* The default route that the attached bit gives. */
};

/* The bits that a prefix is advertised with. */
enum isis_prefix_flag {
	ISIS_PREFIX_F_DOWN = 1 << 0,	/* The up/down bit. */
	ISIS_PREFIX_F_EXTERNAL = 1 << 1,
	ISIS_PREFIX_F_EXTERNAL_METRIC = 1 << 2,
	ISIS_PREFIX_F_READVERTISED = 1 << 3,	/* The R flag of RFC 7794. */
	ISIS_PREFIX_F_NODE = 1 << 4,	/* The N flag of RFC 7794. */
};

/* Whether the kernel has a route. */
enum isis_fib_state {
	ISIS_FIB_NONE,			/* The prefix is our own, so there is nothing to install. */
	ISIS_FIB_PENDING,
	ISIS_FIB_INSTALLED,
	ISIS_FIB_REFUSED,
};

/* How a candidate for a route compares with the winner. */
enum isis_verdict {
	ISIS_VERDICT_BEST,
	ISIS_VERDICT_UNREACHABLE,
	ISIS_VERDICT_WORSE_SOURCE,
	ISIS_VERDICT_WORSE_CLASS,
	ISIS_VERDICT_WORSE_METRIC,
	/* The external metrics are equal, and it is farther away. */
	ISIS_VERDICT_FARTHER,
	ISIS_VERDICT_NOT_USED,		/* An ignored attached bit, or a detour that may loop. */
	ISIS_VERDICT_FARTHER_INSIDE,	/* The metrics outside a proxied area are equal. */
};

/* What SPF knows of a node. */
enum isis_node_flag {
	ISIS_NODE_F_SELF = 1 << 0,
	ISIS_NODE_F_OVERLOAD = 1 << 1,
	ISIS_NODE_F_ATTACHED = 1 << 2,
};

/* What a rule does. Each kind says which attributes name a rule, and which others it takes. */
enum isis_rule_kind {
	ISIS_RULE_UNSPEC,
	/*
	 * Filters what passes into the one level in levels. Named by levels, prefix, prefix-len
	 * and any ge, le and tag. Takes deny.
	 */
	ISIS_RULE_LEAK,
	/* Named by the one level in levels, prefix and prefix-len. Takes metric. */
	ISIS_RULE_SUMMARY,
	/*
	 * Named by protocol, levels and any prefix, prefix-len, ge and le. Takes metric,
	 * external-metric, deny and tag.
	 */
	ISIS_RULE_REDISTRIBUTE,
	/* Named by levels and a prefix of zeros. Takes metric and conditional. */
	ISIS_RULE_DEFAULT,
	/* A sub-TLV of TLV 242. Named by type, value and any scope. */
	ISIS_RULE_CAPABILITY,
	/* Named by prefix and prefix-len. Needs index, and takes php and explicit-null. */
	ISIS_RULE_SID,
};

/* How far an advertisement is flooded. */
enum isis_scope {
	ISIS_SCOPE_AREA,
	ISIS_SCOPE_DOMAIN,
};

/* What a segment leads to. */
enum isis_sid_kind {
	ISIS_SID_PREFIX,
	ISIS_SID_AREA,
	ISIS_SID_ADJACENCY,
};

/* Whether a segment is installed, or why not. */
enum isis_sid_state {
	ISIS_SID_INSTALLED,
	ISIS_SID_PENDING,
	ISIS_SID_REFUSED,
	/* Another prefix has won its index, or the prefix has two. */
	ISIS_SID_CONFLICT,
	ISIS_SID_OUT_OF_RANGE,		/* The index is outside our SRGB. */
	ISIS_SID_NO_PATH,		/* No next hop has a label for it. */
};

/* A router's roles in Area Proxy. It has none while that is off. */
enum isis_proxy_role {
	ISIS_PROXY_INSIDE = 1 << 0,
	ISIS_PROXY_EDGE = 1 << 1,
	ISIS_PROXY_CANDIDATE = 1 << 2,
	ISIS_PROXY_LEADER = 1 << 3,
};

/* What is wrong with a router of a proxied area. */
enum isis_proxy_problem {
	ISIS_PROBLEM_ISOLATED,		/* It has no level-2 path to any other router inside. */
	/* It leads a part of the area that has given way to another leader. */
	ISIS_PROBLEM_STANDBY,
	ISIS_PROBLEM_CUT_OFF,		/* It has LSPs at level 1, but no link connects it. */
	/* The interface runs level 1-2, and a router outside is on it. */
	ISIS_PROBLEM_NOT_A_BOUNDARY,
	/* It is an edge, and overloaded. The interface, if any, is drained. */
	ISIS_PROBLEM_OVERLOADED_EDGE,
	ISIS_PROBLEM_OVERLOADED,	/* It is overloaded, and the area cannot be crossed. */
	ISIS_PROBLEM_NOT_CROSSABLE,	/* It is an edge that has no path to the other edges. */
	/* The interface, or each of its links inside, lacks level 2. */
	ISIS_PROBLEM_LEVEL_1_ONLY,
	ISIS_PROBLEM_MAXIMUM_METRIC,	/* The interface is inside, and has the maximum metric. */
	ISIS_PROBLEM_OVERLOAD_COPIED,	/* Its O bit stops all IPv6 transit through the area. */
	ISIS_PROBLEM_ONE_FAMILY,	/* It lacks an address family that the Proxy LSP lists. */
	ISIS_PROBLEM_LEVEL_1_DEFAULT,	/* It has a default route at level 1, which stays inside. */
	ISIS_PROBLEM_SID_CONFLICT,	/* One of its SIDs has no label, because of a conflict. */
};

/* How a key signs. */
enum isis_key_algorithm {
	ISIS_KEY_CLEARTEXT,
	ISIS_KEY_HMAC_MD5,
	ISIS_KEY_HMAC_SHA_1,
	ISIS_KEY_HMAC_SHA_256,
	ISIS_KEY_HMAC_SHA_384,
	ISIS_KEY_HMAC_SHA_512,
	ISIS_KEY_HMAC_SHA_224,
};

/* The state of a BFD session, numbered as in RFC 5880 4.1. */
enum isis_bfd_state {
	ISIS_BFD_ADMIN_DOWN,
	ISIS_BFD_DOWN,
	ISIS_BFD_INIT,
	ISIS_BFD_UP,
};

/* Why a BFD session last left the state up, numbered as in RFC 5880 4.1. */
enum isis_bfd_diag {
	ISIS_BFD_DIAG_NONE,
	ISIS_BFD_DIAG_EXPIRED,
	ISIS_BFD_DIAG_ECHO_FAILED,
	ISIS_BFD_DIAG_NEIGHBOR_DOWN,
	ISIS_BFD_DIAG_FORWARDING_RESET,
	ISIS_BFD_DIAG_PATH_DOWN,
	ISIS_BFD_DIAG_CONCATENATED_DOWN,
	ISIS_BFD_DIAG_ADMIN_DOWN,
	ISIS_BFD_DIAG_REVERSE_CONCATENATED_DOWN,
};

/* How backup next hops are found. */
enum isis_fast_reroute {
	ISIS_FRR_OFF,
	ISIS_FRR_LFA,
	ISIS_FRR_TI_LFA,
};

/* The failure that a backup is to survive. */
enum isis_protect {
	ISIS_PROTECT_LINK,
	ISIS_PROTECT_NODE,
};

/* What keeps a route working when its first link fails, or why nothing does. */
enum isis_protection {
	ISIS_PROTECTION_LFA,		/* A loop-free alternate (RFC 5286). */
	/* The path after convergence, with any labels that it needs (RFC 9855). */
	ISIS_PROTECTION_TI_LFA,
	ISIS_PROTECTION_ECMP,		/* It has next hops on several links. */
	ISIS_PROTECTION_PENDING,	/* The backups are being computed. */
	ISIS_PROTECTION_NO_PATH,	/* No other link leads there. */
	ISIS_PROTECTION_NO_LFA,		/* Every other neighbour would send the packets back. */
	/* A router on the other path lacks a SID that the repair needs. */
	ISIS_PROTECTION_NO_SID,
	ISIS_PROTECTION_TOO_MANY_LABELS,
	ISIS_PROTECTION_REFUSED,	/* The kernel would not take the backup. */
	ISIS_PROTECTION_LIMIT,		/* The computation would take too much memory. */
};

/* The logs of a router. */
enum isis_log_kind {
	ISIS_LOG_NEIGHBOR,		/* Adjacencies that came up or went down. */
	ISIS_LOG_LSP,			/* New versions of LSPs. */
	ISIS_LOG_SPF,			/* Route computations. */
};

/* How a version of an LSP differs from the last. A refresh has none. */
enum isis_lsp_change {
	ISIS_CHANGE_NEW = 1 << 0,
	ISIS_CHANGE_PURGED = 1 << 1,
	ISIS_CHANGE_LINKS = 1 << 2,
	ISIS_CHANGE_PREFIXES = 1 << 3,
	ISIS_CHANGE_OVERLOAD = 1 << 4,	/* The overload bit was set or cleared. */
	ISIS_CHANGE_ATTACHED = 1 << 5,	/* The attached bit was set or cleared. */
	ISIS_CHANGE_OTHER = 1 << 6,	/* Any other TLV or bit. */
};

/* What became of a link or a prefix in a new version of an LSP. */
enum isis_difference {
	ISIS_DIFFERENCE_NONE,
	ISIS_DIFFERENCE_ADDED,
	ISIS_DIFFERENCE_REMOVED,
	ISIS_DIFFERENCE_METRIC,
	ISIS_DIFFERENCE_ATTRIBUTES,	/* Its flags or sub-TLVs have changed. */
};

/* Whether received PDUs are checked. */
enum isis_authentication {
	ISIS_AUTHENTICATION_OFF,	/* There is no key. */
	ISIS_AUTHENTICATION_OPTIONAL,	/* A key has check off, so unsigned PDUs are taken. */
	ISIS_AUTHENTICATION_REQUIRED,
};

/* Where a router is in a restart of its own. */
enum isis_restart_phase {
	ISIS_RESTART_NONE,
	ISIS_RESTART_ANNOUNCED,		/* Its hellos and BFD packets ask the neighbours to wait. */
	ISIS_RESTART_LEAVING,		/* It is being removed in silence. */
	ISIS_RESTART_LOADING,		/* It sends and receives nothing, and takes restart-load. */
	ISIS_RESTART_SYNCING,		/* It waits for the neighbours' LSPs. */
	ISIS_RESTART_COMPUTING,		/* It computes its routes. */
	ISIS_RESTART_ELECTING,		/* It holds the election of Area Proxy. */
	ISIS_RESTART_ADOPTING,		/* It reads the routes that were left in the FIB. */
	/* It issues its LSPs. After that it writes to the FIB again. */
	ISIS_RESTART_ISSUING,
};

/* What a neighbour's Restart TLV says (RFC 8706). */
enum isis_neighbor_restart {
	ISIS_NEIGHBOR_RESTART_ABSENT,	/* Its hellos have no such TLV. */
	ISIS_NEIGHBOR_RESTART_CAPABLE,
	ISIS_NEIGHBOR_RESTART_PLANNED,	/* It has set PR. */
	ISIS_NEIGHBOR_RESTART_RESTARTING,	/* It has set RR. */
};

/* The state of a router in the election of Area Proxy. */
enum isis_election_state {
	ISIS_ELECTION_OFF,
	ISIS_ELECTION_ISOLATED,		/* It uses no proxy ID. */
	ISIS_ELECTION_SYNCING,		/* From here on it uses the leader's. */
	ISIS_ELECTION_STANDBY,		/* From here on it says that it is a candidate. */
	ISIS_ELECTION_FOLLOWER,		/* From here on it may offer the ID. */
	ISIS_ELECTION_ELECTED,
	ISIS_ELECTION_LEADER,		/* It issues the Proxy LSP. */
};

/*
 * The records of a saved state, in the order of a dump. Files hold them, so a later release
 * takes every record that an earlier one has made.
 */
enum isis_saved_kind {
	/* table, metric and protocol; with Segment Routing, the two blocks. */
	ISIS_SAVED_ROUTES,
	ISIS_SAVED_ROUTER,		/* system-id, age, starting and partial. */
	ISIS_SAVED_PROXY,		/* election, offering, leader, source and offer. */
	ISIS_SAVED_LSP,			/* pdu and filter. */
	/* level, fragment and some of that fragment's entries, in order. */
	ISIS_SAVED_LAYOUT,
	/* From name to goodbye, and the system-id that it speaks with. */
	ISIS_SAVED_INTERFACE,
	ISIS_SAVED_NEIGHBOR,		/* name, snpa, age, a hello in pdu, and from label4 on. */
};

/* A router's settings and state. */
enum isis_router_attr {
	ISIS_A_ROUTER_UNSPEC,
	ISIS_A_ROUTER_SYSTEM_ID,	/* 6 bytes */
	/* binary, multi: An area address. Those of a request replace all others. */
	ISIS_A_ROUTER_AREA,
	ISIS_A_ROUTER_LEVELS,		/* u32, enum isis_levels */
	/* string: Printable ASCII without spaces, or empty for none. */
	ISIS_A_ROUTER_HOSTNAME,
	ISIS_A_ROUTER_METRIC_STYLE,	/* u32, enum isis_metric_style */
	ISIS_A_ROUTER_MULTI_TOPOLOGY,	/* bool: IPv6 has a topology of its own (RFC 5120). */
	ISIS_A_ROUTER_OVERLOAD,		/* bool */
	ISIS_A_ROUTER_ROUTER_ID,	/* 4 bytes: Zero lets the router choose. */
	ISIS_A_ROUTER_ROUTER_ID6,	/* 16 bytes: Zero lets the router choose. */
	/* u32: The routing table. Refused in a VRF, whose table is used. */
	ISIS_A_ROUTER_TABLE,
	ISIS_A_ROUTER_ROUTE_METRIC,	/* u32: The kernel's metric of our routes. */
	ISIS_A_ROUTER_MAX_PATHS,	/* u32: Next hops of one route. */
	ISIS_A_ROUTER_LSP_MTU,		/* u32: The largest LSP that we originate, in bytes. */
	ISIS_A_ROUTER_LSP_LIFETIME,	/* u32: In seconds. */
	ISIS_A_ROUTER_LSP_REFRESH,	/* u32: In seconds, and less than lsp-lifetime. */
	ISIS_A_ROUTER_SPF_INITIAL,	/* u32: INITIAL_SPF_DELAY of RFC 8405, in milliseconds. */
	ISIS_A_ROUTER_SPF_SHORT,	/* u32: SHORT_SPF_DELAY, in milliseconds. */
	ISIS_A_ROUTER_SPF_LONG,		/* u32: LONG_SPF_DELAY, in milliseconds. */
	ISIS_A_ROUTER_SPF_LEARN,	/* u32: TIME_TO_LEARN_INTERVAL, in milliseconds. */
	ISIS_A_ROUTER_SPF_HOLDDOWN,	/* u32: HOLDDOWN_INTERVAL, in milliseconds. */
	/* u32: LSPs sent at once to a neighbour that advertises no pace. */
	ISIS_A_ROUTER_FLOOD_BURST,
	ISIS_A_ROUTER_FLOOD_INTERVAL,	/* u32: Microseconds between the LSPs after that burst. */
	ISIS_A_ROUTER_AS,		/* u32: Our AS number, or 0 for none. */
	ISIS_A_ROUTER_TE,		/* bool: Advertise traffic engineering attributes. */
	ISIS_A_ROUTER_SR,		/* bool: Segment Routing (RFC 8667). */
	ISIS_A_ROUTER_SRGB_FIRST,	/* u32: The first label for prefix SIDs. */
	ISIS_A_ROUTER_SRGB_LAST,	/* u32 */
	ISIS_A_ROUTER_SRLB_FIRST,	/* u32: The first label for adjacency SIDs. */
	ISIS_A_ROUTER_SRLB_LAST,	/* u32 */
	ISIS_A_ROUTER_PROXY,		/* bool: Area Proxy (RFC 9666). */
	/* 6 bytes: Unless it is zero, the router is a candidate for leader. */
	ISIS_A_ROUTER_PROXY_SYSTEM_ID,
	ISIS_A_ROUTER_PROXY_HOSTNAME,	/* string: Of the Proxy LSP, or empty for none. */
	ISIS_A_ROUTER_PROXY_PRIORITY,	/* u32: To become the leader. */
	/* binary: An address, which needs the next two attributes; or empty for no Area SID. */
	ISIS_A_ROUTER_AREA_SID_PREFIX,
	ISIS_A_ROUTER_AREA_SID_PREFIX_LEN,	/* u32 */
	ISIS_A_ROUTER_AREA_SID_INDEX,	/* u32 */
	ISIS_A_ROUTER_MAX_LSPS,		/* u32: LSPs at both levels. */
	ISIS_A_ROUTER_MAX_DATABASE,	/* u32: Bytes of LSPs. */
	ISIS_A_ROUTER_MAX_ROUTES,	/* u32: Prefix entries of LSPs. */
	ISIS_A_ROUTER_MAX_ADJACENCIES,	/* u32 */
	ISIS_A_ROUTER_MAX_QUEUE,	/* u32: LSPs and SNPs that may wait on one interface. */
	/*
	 * u32: The least lifetime that a received LSP is given, in seconds (RFC 7987). It is 0,
	 * or at least lsp-lifetime.
	 */
	ISIS_A_ROUTER_MIN_LIFETIME,
	ISIS_A_ROUTER_FLAGS,		/* u32, enum isis_router_flag, reply */
	ISIS_A_ROUTER_SPF_STATE,	/* u32, enum isis_spf_state, reply */
	ISIS_A_ROUTER_LSPS,		/* u32, reply: In the databases of both levels. */
	ISIS_A_ROUTER_ROUTES,		/* u32, reply: In the kernel's FIB. */
	ISIS_A_ROUTER_OMITTED,		/* u32, reply: Entries that fit in none of our fragments. */
	ISIS_A_ROUTER_COUNTERS,		/* nest, enum isis_counter, reply */
	/* nest, enum isis_run_attr, multi, reply: The recent route computations, oldest first. */
	ISIS_A_ROUTER_RUN,
	/* u32: Seconds after router-add for which the router is overloaded. */
	ISIS_A_ROUTER_STARTUP_OVERLOAD,
	/* u32, reply: With fast-reroute, the routes in the FIB that have a next hop. */
	ISIS_A_ROUTER_PROTECTABLE,
	/* u32, reply: Those of them that have a backup, or several links. */
	ISIS_A_ROUTER_PROTECTED,
	ISIS_A_ROUTER_STATUS,		/* nest, enum isis_status_attr, reply */
	/*
	 * flag: For router-add. The router stays silent and leaves the FIB alone until
	 * restart-resume. If it is removed before that, it leaves no trace.
	 */
	ISIS_A_ROUTER_RESUME,
	ISIS_A_ROUTER_FIB = 64,		/* nest, enum isis_router_fib_attr */
	ISIS_A_ROUTER_ATTACHED,		/* nest, enum isis_router_attached_attr */
	ISIS_A_ROUTER_REDISTRIBUTE,	/* nest, enum isis_router_redistribute_attr */
	ISIS_A_ROUTER_MAINTENANCE,	/* nest, enum isis_router_maintenance_attr */
	ISIS_A_ROUTER_AREA_PROXY,	/* nest, enum isis_router_area_proxy_attr */
	ISIS_A_ROUTER_REPAIR,		/* nest, enum isis_router_repair_attr */

	__ISIS_A_ROUTER_MAX
};

/* How routes are written into the kernel. */
enum isis_router_fib_attr {
	ISIS_A_ROUTER_FIB_UNSPEC,
	/* u32: The protocol number (RTPROT_*) of our routes and next hops. */
	ISIS_A_ROUTER_FIB_PROTOCOL,
	/* u32, enum isis_inline_nexthops: Which routes are written without a nexthop object. */
	ISIS_A_ROUTER_FIB_INLINE_NEXTHOPS,
	/* 4 bytes: The preferred source of our IPv4 routes; zero for none. */
	ISIS_A_ROUTER_FIB_SOURCE,
	/* 16 bytes: The preferred source of our IPv6 routes; zero for none. */
	ISIS_A_ROUTER_FIB_SOURCE6,
	/* bool: IPv4 uses IPv6 next hops on links with no IPv4 address. */
	ISIS_A_ROUTER_FIB_IPV4_VIA_IPV6,

	__ISIS_A_ROUTER_FIB_MAX
};

/* The attached bit. */
enum isis_router_attached_attr {
	ISIS_A_ROUTER_ATTACHED_UNSPEC,
	ISIS_A_ROUTER_ATTACHED_MODE,	/* u32, enum isis_attached: When the router sets it. */
	ISIS_A_ROUTER_ATTACHED_USE,	/* bool: The router follows the attached bits of others. */

	__ISIS_A_ROUTER_ATTACHED_MAX
};

/* What holds for all redistribution rules together. */
enum isis_router_redistribute_attr {
	ISIS_A_ROUTER_REDISTRIBUTE_UNSPEC,
	/* u32: So many prefixes are redistributed at most; 0 for no limit. */
	ISIS_A_ROUTER_REDISTRIBUTE_LIMIT,

	__ISIS_A_ROUTER_REDISTRIBUTE_MAX
};

/* Taking a router out of service. */
enum isis_router_maintenance_attr {
	ISIS_A_ROUTER_MAINTENANCE_UNSPEC,
	/* bool: The router is stopped, and keeps its settings. */
	ISIS_A_ROUTER_MAINTENANCE_SHUTDOWN,
	ISIS_A_ROUTER_MAINTENANCE_DRAIN,	/* bool: Every interface is drained. */

	__ISIS_A_ROUTER_MAINTENANCE_MAX
};

/* Fast reroute. */
enum isis_router_repair_attr {
	ISIS_A_ROUTER_REPAIR_UNSPEC,
	ISIS_A_ROUTER_REPAIR_FAST_REROUTE,	/* u32, enum isis_fast_reroute */
	ISIS_A_ROUTER_REPAIR_PROTECT,	/* u32, enum isis_protect */
	/* u32: Milliseconds for which a repair outlasts the SPF (RFC 8333). */
	ISIS_A_ROUTER_REPAIR_MICROLOOP_DELAY,

	__ISIS_A_ROUTER_REPAIR_MAX
};

/* What a candidate for area leader does about the other routers. */
enum isis_router_area_proxy_attr {
	ISIS_A_ROUTER_AREA_PROXY_UNSPEC,
	/* bool: A router that is not ready stops a proxy that is running. */
	ISIS_A_ROUTER_AREA_PROXY_STRICT,
	/* bool: The O bits of topologies go into the Proxy LSP (RFC 9666 4.4.9). */
	ISIS_A_ROUTER_AREA_PROXY_COPY_OVERLOAD,

	__ISIS_A_ROUTER_AREA_PROXY_MAX
};

/* What a router has done since it was added. */
enum isis_counter {
	ISIS_COUNTER_UNSPEC,
	ISIS_COUNTER_SPF_RUNS,		/* u64 */
	ISIS_COUNTER_PREFIX_RUNS,	/* u64: Computations that needed no SPF. */
	ISIS_COUNTER_LSPS_ORIGINATED,	/* u64 */
	ISIS_COUNTER_LSPS_EXPIRED,	/* u64 */
	ISIS_COUNTER_LSPS_RETRANSMITTED,	/* u64 */
	ISIS_COUNTER_OWN_LSP_PURGES,	/* u64: Purges by others of an LSP that we issue. */
	ISIS_COUNTER_SEQUENCE_SKIPS,	/* u64 */
	ISIS_COUNTER_SEQUENCE_WRAPS,	/* u64 */
	ISIS_COUNTER_ADJACENCY_CHANGES,	/* u64 */
	ISIS_COUNTER_FIB_ROUTE_WRITES,	/* u64 */
	ISIS_COUNTER_FIB_GROUP_REPLACES,	/* u64 */
	ISIS_COUNTER_FIB_ERRORS,	/* u64 */
	ISIS_COUNTER_ALLOC_FAILURES,	/* u64 */
	ISIS_COUNTER_CONGESTION_EVENTS,	/* u64 */
	ISIS_COUNTER_OVER_LIMIT,	/* u64: LSPs that were refused, or read only in part. */
	/* u64: Our routes and next hops that other programs deleted. */
	ISIS_COUNTER_FIB_DELETIONS,

	__ISIS_COUNTER_MAX
};

/* One route computation. */
enum isis_run_attr {
	ISIS_A_RUN_UNSPEC,
	ISIS_A_RUN_AGE,			/* u64: Milliseconds since it began. */
	ISIS_A_RUN_KIND,		/* u32, enum isis_run_kind */
	ISIS_A_RUN_CAUSE,		/* u32, enum isis_run_cause */
	ISIS_A_RUN_LSP_ID,		/* binary: The first LSP that caused it, if one did. */
	ISIS_A_RUN_LEVELS,		/* u32, enum isis_levels */
	ISIS_A_RUN_DURATION,		/* u32: In microseconds. */
	ISIS_A_RUN_ROUTES_CHANGED,	/* u32 */

	__ISIS_A_RUN_MAX
};

/* An interface's settings and state. */
enum isis_interface_attr {
	ISIS_A_INTERFACE_UNSPEC,
	ISIS_A_INTERFACE_NAME,		/* string: Of a device, which need not exist. */
	ISIS_A_INTERFACE_TYPE,		/* u32, enum isis_interface_type */
	/* u32, enum isis_levels: With none, it has those of the router. */
	ISIS_A_INTERFACE_LEVELS,
	ISIS_A_INTERFACE_METRIC,	/* u32 */
	ISIS_A_INTERFACE_PASSIVE,	/* bool: Advertise its prefixes, and send nothing on it. */
	ISIS_A_INTERFACE_PRIORITY,	/* u32: To become the DIS. */
	ISIS_A_INTERFACE_PADDING,	/* bool: Pad hellos to the MTU. */
	ISIS_A_INTERFACE_HELLO_INTERVAL,	/* u32: In milliseconds. */
	ISIS_A_INTERFACE_HELLO_MULTIPLIER,	/* u32: The holding time, in intervals. */
	ISIS_A_INTERFACE_IPV4,		/* bool */
	ISIS_A_INTERFACE_IPV6,		/* bool */
	ISIS_A_INTERFACE_TE,		/* nest, enum isis_te_attr */
	ISIS_A_INTERFACE_STATE,		/* u32, enum isis_interface_state, reply */
	ISIS_A_INTERFACE_IFINDEX,	/* u32, reply: If the device exists. */
	ISIS_A_INTERFACE_MTU,		/* u32, reply: If the device exists. */
	ISIS_A_INTERFACE_ACTIVE_LEVELS,	/* u32, enum isis_levels, reply */
	ISIS_A_INTERFACE_CIRCUIT_ID,	/* u32, reply: The extended local circuit ID. */
	/* u32, reply: The pseudonode number that we use if we are elected. */
	ISIS_A_INTERFACE_PSEUDONODE,
	ISIS_A_INTERFACE_LAN_ID_1,	/* binary, reply: A node ID, once level 1 has a DIS. */
	ISIS_A_INTERFACE_LAN_ID_2,	/* binary, reply: A node ID, once level 2 has a DIS. */
	ISIS_A_INTERFACE_DIS_LEVELS,	/* u32, enum isis_levels, reply: Where we are the DIS. */
	ISIS_A_INTERFACE_ADJACENCIES,	/* u32, reply: How many are up. */
	ISIS_A_INTERFACE_RECEIVED,	/* nest, enum isis_pdu_counter, reply */
	ISIS_A_INTERFACE_SENT,		/* nest, enum isis_pdu_counter, reply */
	ISIS_A_INTERFACE_SEND_ERRORS,	/* u64, reply */
	ISIS_A_INTERFACE_DROPS,		/* nest, reply: A u64 for each reason of a drop. */
	/*
	 * u32, enum isis_drop, reply: The latest reason. For a minute no-adjacency does not
	 * replace another, which is likely to be its cause.
	 */
	ISIS_A_INTERFACE_LAST_DROP,
	ISIS_A_INTERFACE_LAST_DROP_AGE,	/* u64, reply: In milliseconds. */
	ISIS_A_INTERFACE_LAST_DROP_SNPA,	/* binary, reply: The sender of that PDU. */
	/* u32: The metric at level 1, up to 16777215; or inherit. */
	ISIS_A_INTERFACE_METRIC_1,
	/* u32: The metric at level 2, up to 16777215; or inherit. */
	ISIS_A_INTERFACE_METRIC_2,
	ISIS_A_INTERFACE_PRIORITY_1,	/* u32: The priority at level 1, up to 127; or inherit. */
	ISIS_A_INTERFACE_PRIORITY_2,	/* u32: The priority at level 2, up to 127; or inherit. */
	ISIS_A_INTERFACE_METRIC6,	/* u32: The metric in the IPv6 topology; or inherit. */
	/* u32, reply: What a drain, ours or the neighbour's, adds to its metric. */
	ISIS_A_INTERFACE_METRIC_OFFSET,
	/* u32, reply: 1 while the cause of the last drop is still there. */
	ISIS_A_INTERFACE_LAST_DROP_CURRENT,
	/*
	 * nest, enum isis_rejection_attr, multi, reply: The senders whose PDUs are being
	 * dropped, up to 8.
	 */
	ISIS_A_INTERFACE_REJECTION,
	/* u32, enum isis_authentication, reply: Of its hellos. */
	ISIS_A_INTERFACE_AUTHENTICATION,
	/* u32, enum isis_levels, reply: Those whose LSPs and SNPs have a key. */
	ISIS_A_INTERFACE_AUTHENTICATED_LEVELS,
	ISIS_A_INTERFACE_PREFIXES = 64,	/* nest, enum isis_interface_prefixes_attr */
	ISIS_A_INTERFACE_BFD,		/* nest, enum isis_interface_bfd_attr */
	ISIS_A_INTERFACE_MAINTENANCE,	/* nest, enum isis_interface_maintenance_attr */

	__ISIS_A_INTERFACE_MAX
};

/* How an interface's subnets are advertised. */
enum isis_interface_prefixes_attr {
	ISIS_A_INTERFACE_PREFIXES_UNSPEC,
	ISIS_A_INTERFACE_PREFIXES_ADVERTISE,	/* bool: They are in our LSPs. */
	ISIS_A_INTERFACE_PREFIXES_TAG,	/* u32: Their tag (RFC 5130); 0 for none. */

	__ISIS_A_INTERFACE_PREFIXES_MAX
};

/* BFD on an interface. */
enum isis_interface_bfd_attr {
	ISIS_A_INTERFACE_BFD_UNSPEC,
	ISIS_A_INTERFACE_BFD_ENABLE,	/* bool */
	ISIS_A_INTERFACE_BFD_INTERVAL,	/* u32: Microseconds between packets, in both directions. */
	ISIS_A_INTERFACE_BFD_MULTIPLIER,	/* u32: So many lost packets end a session. */

	__ISIS_A_INTERFACE_BFD_MAX
};

/* Taking a link out of service (RFC 8500). */
enum isis_interface_maintenance_attr {
	ISIS_A_INTERFACE_MAINTENANCE_UNSPEC,
	/* bool: The link is a last resort, in both directions. */
	ISIS_A_INTERFACE_MAINTENANCE_DRAIN,
	/* bool: A neighbour may raise our metric towards it. */
	ISIS_A_INTERFACE_MAINTENANCE_REVERSE_METRIC,

	__ISIS_A_INTERFACE_MAINTENANCE_MAX
};

/* PDUs of each kind. */
enum isis_pdu_counter {
	ISIS_PDUS_UNSPEC,
	ISIS_PDUS_HELLO,		/* u64 */
	ISIS_PDUS_LSP,			/* u64 */
	ISIS_PDUS_CSNP,			/* u64 */
	ISIS_PDUS_PSNP,			/* u64 */

	__ISIS_PDUS_MAX
};

/*
 * Traffic engineering attributes of a link. A request changes those that it has, and a reply has
 * those that are set.
 */
enum isis_te_attr {
	ISIS_A_TE_UNSPEC,
	ISIS_A_TE_METRIC,		/* u32 */
	ISIS_A_TE_BANDWIDTH,		/* u64: In bit/s. Without it, the device's speed. */
	ISIS_A_TE_RESERVABLE,		/* u64: In bit/s. Without it, the bandwidth. */
	ISIS_A_TE_UNRESERVED,		/* u64: In bit/s. Without it, the reservable bandwidth. */
	ISIS_A_TE_ADMIN_GROUP,		/* u32 */
	/* binary: Up to max-srlgs groups, which replace all others. */
	ISIS_A_TE_SRLGS,
	ISIS_A_TE_DELAY,		/* u32: One way, in microseconds. */
	ISIS_A_TE_NEIGHBOR,		/* 4 bytes: The far end's address. */
	ISIS_A_TE_NEIGHBOR6,		/* 16 bytes */
	ISIS_A_TE_UNSET,		/* u32, enum isis_te_unset: Only in a request. */

	__ISIS_A_TE_MAX
};

/* A link to another AS (RFC 9346). */
enum isis_interas_attr {
	ISIS_A_INTERAS_UNSPEC,
	ISIS_A_INTERAS_NAME,		/* string: Of a device, which need not exist. */
	ISIS_A_INTERAS_REMOTE_AS,	/* u32 */
	/* 4 bytes: The TE Router ID of the remote ASBR, or zero for none. */
	ISIS_A_INTERAS_REMOTE_ID,
	ISIS_A_INTERAS_REMOTE_ID6,	/* 16 bytes: Likewise. One of the two is needed. */
	/* u32, enum isis_levels: With none, it has those of the router. */
	ISIS_A_INTERAS_LEVELS,
	ISIS_A_INTERAS_SCOPE,		/* u32, enum isis_scope */
	ISIS_A_INTERAS_METRIC,		/* u32 */
	ISIS_A_INTERAS_TE,		/* nest, enum isis_te_attr */
	/*
	 * nest, enum isis_te_attr: The direction from the remote ASBR. What it lacks is as in
	 * te. It may not have neighbor or neighbor6.
	 */
	ISIS_A_INTERAS_REVERSE,
	ISIS_A_INTERAS_STATE,		/* u32, enum isis_interas_state, reply */
	ISIS_A_INTERAS_DAMPED,		/* u32, reply: 1 if a change is waiting to be advertised. */

	__ISIS_A_INTERAS_MAX
};

/* An adjacency. A neighbour on a LAN has one for each level. */
enum isis_neighbor_attr {
	ISIS_A_NEIGHBOR_UNSPEC,
	ISIS_A_NEIGHBOR_IFNAME,		/* string */
	ISIS_A_NEIGHBOR_IFINDEX,	/* u32, reply */
	ISIS_A_NEIGHBOR_SYSTEM_ID,	/* 6 bytes */
	/* binary, reply: The bytes of its TLV 137, which may be any. */
	ISIS_A_NEIGHBOR_HOSTNAME,
	ISIS_A_NEIGHBOR_SNPA,		/* binary, reply */
	ISIS_A_NEIGHBOR_STATE,		/* u32, enum isis_adj_state, reply */
	ISIS_A_NEIGHBOR_LEVELS,		/* u32, enum isis_levels, reply: Those in use. */
	ISIS_A_NEIGHBOR_CIRCUIT_TYPE,	/* u32, enum isis_levels, reply: Those that it offers. */
	ISIS_A_NEIGHBOR_HOLD,		/* u32, reply: Milliseconds left. */
	ISIS_A_NEIGHBOR_AGE,		/* u64, reply: Milliseconds in this state. */
	ISIS_A_NEIGHBOR_PRIORITY,	/* u32, reply: On a LAN. */
	ISIS_A_NEIGHBOR_CIRCUIT_ID,	/* u32, reply: From its TLV 240. */
	ISIS_A_NEIGHBOR_AREA,		/* binary, multi, reply */
	ISIS_A_NEIGHBOR_IPV4,		/* binary, reply: The next hop. */
	ISIS_A_NEIGHBOR_IPV6,		/* binary, reply: The next hop. */
	ISIS_A_NEIGHBOR_TOPOLOGY,	/* u32, multi, reply: The MT IDs in common. */
	/* u32, enum isis_adj_reason, reply: Only in a notification. */
	ISIS_A_NEIGHBOR_REASON,
	/* u32, reply: The LSP Burst Size of RFC 9681, if it advertises one. */
	ISIS_A_NEIGHBOR_FLOOD_BURST,
	/* u32, reply: Its LSP Transmission Interval, in microseconds. */
	ISIS_A_NEIGHBOR_FLOOD_INTERVAL,
	ISIS_A_NEIGHBOR_FLOOD_WINDOW,	/* u32, reply: Its Receive Window. */
	ISIS_A_NEIGHBOR_FLAPS,		/* u32, reply: How often it has gone down from up. */
	ISIS_A_NEIGHBOR_LAST_DOWN,	/* u32, enum isis_adj_reason, reply: Why it last did. */
	ISIS_A_NEIGHBOR_LAST_DOWN_AGE,	/* u64, reply: In milliseconds. */
	/*
	 * binary, multi, reply: An address of ours that it uses too, so that it has no next hop
	 * in that family.
	 */
	ISIS_A_NEIGHBOR_ADDRESS_CLASH,
	ISIS_A_NEIGHBOR_RESTART,	/* u32, enum isis_neighbor_restart, reply */
	/* flag, reply: It has set SA, so the adjacency is neither advertised nor used. */
	ISIS_A_NEIGHBOR_SUPPRESSED,

	__ISIS_A_NEIGHBOR_MAX
};

/* An LSP of the database. */
enum isis_lsp_attr {
	ISIS_A_LSP_UNSPEC,
	ISIS_A_LSP_LEVEL,		/* u32, reply: 1 or 2. */
	ISIS_A_LSP_ID,			/* binary, reply: An LSP ID. */
	/* binary, reply: The whole PDU, with the lifetime that it has left. */
	ISIS_A_LSP_PDU,
	ISIS_A_LSP_FLAGS,		/* u32, enum isis_lsp_flag, reply */

	__ISIS_A_LSP_MAX
};

/* The route that was chosen for a prefix. */
enum isis_route_attr {
	ISIS_A_ROUTE_UNSPEC,
	ISIS_A_ROUTE_PREFIX,		/* binary: An address. */
	ISIS_A_ROUTE_PREFIX_LEN,	/* u32, reply */
	ISIS_A_ROUTE_SOURCE,		/* u32, enum isis_route_source, reply */
	ISIS_A_ROUTE_LEVELS,		/* u32, enum isis_levels, reply */
	/* u32, reply: Of a learnt route, 1 to 6 as in RFC 5302 3.2. The lowest wins. */
	ISIS_A_ROUTE_CLASS,
	ISIS_A_ROUTE_METRIC,		/* u32, reply */
	ISIS_A_ROUTE_FLAGS,		/* u32, enum isis_prefix_flag, reply */
	ISIS_A_ROUTE_ADVERTISER,	/* binary, reply: The system ID of the first winner. */
	ISIS_A_ROUTE_NEXTHOP,		/* nest, enum isis_nexthop_attr, multi, reply */
	ISIS_A_ROUTE_FIB_STATE,		/* u32, enum isis_fib_state, reply */
	/* u32, reply: The errno with which the kernel refused it. */
	ISIS_A_ROUTE_FIB_ERROR,
	ISIS_A_ROUTE_GROUP_ID,		/* u32, reply: The kernel's nexthop group. */
	/*
	 * nest, enum isis_candidate_attr, multi, reply: Up to 64, with the winners first. Not in
	 * a dump.
	 */
	ISIS_A_ROUTE_CANDIDATE,
	ISIS_A_ROUTE_CANDIDATES,	/* u32, reply: How many there are in all. */
	/* u32, multi, reply: The tags of the first winner (RFC 5130). */
	ISIS_A_ROUTE_TAG,
	/* nest, enum isis_backup_attr, reply: With fast-reroute, of a route that has a next hop. */
	ISIS_A_ROUTE_BACKUP,

	__ISIS_A_ROUTE_MAX
};

/* A next hop of a route, a node or a segment. */
enum isis_nexthop_attr {
	ISIS_A_NEXTHOP_UNSPEC,
	ISIS_A_NEXTHOP_IFINDEX,		/* u32 */
	ISIS_A_NEXTHOP_GATEWAY,		/* binary: An address. Not of a node. */
	ISIS_A_NEXTHOP_SYSTEM_ID,	/* binary: Only of a node. */
	ISIS_A_NEXTHOP_LABEL,		/* u32: The outgoing label of a segment; 3 pops. */

	__ISIS_A_NEXTHOP_MAX
};

/* How a route or a segment is protected. Without a backup next hop it has only the first. */
enum isis_backup_attr {
	ISIS_A_BACKUP_UNSPEC,
	ISIS_A_BACKUP_PROTECTION,	/* u32, enum isis_protection */
	ISIS_A_BACKUP_IFINDEX,		/* u32 */
	ISIS_A_BACKUP_GATEWAY,		/* binary: An address. */
	ISIS_A_BACKUP_LABEL,		/* u32, multi: The outermost comes first. */
	/* u32, enum isis_protect: Absent while the backups are being computed anew. */
	ISIS_A_BACKUP_PROTECTS,
	ISIS_A_BACKUP_SHARES_SRLG,	/* flag: Its link shares a risk with the primary one. */
	ISIS_A_BACKUP_ACTIVE,		/* flag: Every primary next hop has failed. */

	__ISIS_A_BACKUP_MAX
};

/* One advertisement of a prefix. */
enum isis_candidate_attr {
	ISIS_A_CANDIDATE_UNSPEC,
	ISIS_A_CANDIDATE_SOURCE,	/* u32, enum isis_route_source */
	ISIS_A_CANDIDATE_ADVERTISER,	/* binary: A system ID. */
	ISIS_A_CANDIDATE_LEVELS,	/* u32, enum isis_levels */
	ISIS_A_CANDIDATE_CLASS,		/* u32: If it was learnt. */
	ISIS_A_CANDIDATE_METRIC,	/* u32: What is compared, if the advertiser is reachable. */
	ISIS_A_CANDIDATE_PREFIX_METRIC,	/* u32: As it is advertised. */
	ISIS_A_CANDIDATE_DISTANCE,	/* u32: To the advertiser, if that is reachable. */
	ISIS_A_CANDIDATE_FLAGS,		/* u32, enum isis_prefix_flag */
	ISIS_A_CANDIDATE_VERDICT,	/* u32, enum isis_verdict */

	__ISIS_A_CANDIDATE_MAX
};

/* A reachable router or pseudonode in one topology. */
enum isis_node_attr {
	ISIS_A_NODE_UNSPEC,
	ISIS_A_NODE_LEVEL,		/* u32, reply: 1 or 2. */
	ISIS_A_NODE_TOPOLOGY,		/* u32, reply: The MT ID. */
	ISIS_A_NODE_ID,			/* binary, reply: A node ID. */
	/* binary, reply: The bytes of its TLV 137, which may be any. */
	ISIS_A_NODE_HOSTNAME,
	ISIS_A_NODE_DISTANCE,		/* u32, reply */
	ISIS_A_NODE_FLAGS,		/* u32, enum isis_node_flag, reply */
	ISIS_A_NODE_NEXTHOP,		/* nest, enum isis_nexthop_attr, multi, reply */
	/*
	 * u32, reply: The part of a level-2 path that is inside a proxied area, which distance
	 * leaves out (RFC 9666 3.2). Absent if it is 0.
	 */
	ISIS_A_NODE_INSIDE_DISTANCE,

	__ISIS_A_NODE_MAX
};

/*
 * Something that the router advertises besides its interfaces. See rule-kind for the attributes
 * of each kind.
 */
enum isis_rule_attr {
	ISIS_A_RULE_UNSPEC,
	ISIS_A_RULE_KIND,		/* u32, enum isis_rule_kind */
	ISIS_A_RULE_LEVELS,		/* u32, enum isis_levels */
	/* binary: An address. Without ge or le, the prefix matches only itself. */
	ISIS_A_RULE_PREFIX,
	ISIS_A_RULE_PREFIX_LEN,		/* u32 */
	/* u32: Match the prefixes under it of at least this length. */
	ISIS_A_RULE_GE,
	/* u32: Match the prefixes under it of at most this length. */
	ISIS_A_RULE_LE,
	ISIS_A_RULE_DENY,		/* bool */
	ISIS_A_RULE_METRIC,		/* u32 */
	ISIS_A_RULE_EXTERNAL_METRIC,	/* bool */
	ISIS_A_RULE_PROTOCOL,		/* u32: An RTPROT_* number. */
	ISIS_A_RULE_TYPE,		/* u32: Of a sub-TLV of TLV 242. */
	ISIS_A_RULE_VALUE,		/* binary: Of that sub-TLV. */
	ISIS_A_RULE_SCOPE,		/* u32, enum isis_scope */
	ISIS_A_RULE_INDEX,		/* u32: Into the SRGB. */
	ISIS_A_RULE_PHP,		/* bool: On by default, unless explicit-null is. */
	ISIS_A_RULE_EXPLICIT_NULL,	/* bool */
	ISIS_A_RULE_COMPONENTS,		/* u32, reply: How many prefixes are under a summary. */
	/* u32: A redistribution sets it, and a leak matches it (RFC 5130). */
	ISIS_A_RULE_TAG,
	/* bool: The default is advertised only while the kernel has another's. */
	ISIS_A_RULE_CONDITIONAL,

	__ISIS_A_RULE_MAX
};

/* A segment that the router forwards by, or cannot. */
enum isis_sid_attr {
	ISIS_A_SID_UNSPEC,
	ISIS_A_SID_KIND,		/* u32, enum isis_sid_kind, reply */
	/* binary, reply: An address. An adjacency has no prefix and no index. */
	ISIS_A_SID_PREFIX,
	ISIS_A_SID_PREFIX_LEN,		/* u32, reply */
	ISIS_A_SID_INDEX,		/* u32, reply */
	/* binary, reply: The advertiser, or the neighbour of an adjacency. */
	ISIS_A_SID_SYSTEM_ID,
	/* u32, reply: The incoming label, unless the index is out of range. */
	ISIS_A_SID_LABEL,
	ISIS_A_SID_STATE,		/* u32, enum isis_sid_state, reply */
	/* u32, reply: The errno with which the kernel refused it. */
	ISIS_A_SID_ERROR,
	/*
	 * nest, enum isis_nexthop_attr, multi, reply: With one that has no gateway, the segment
	 * ends here.
	 */
	ISIS_A_SID_NEXTHOP,
	/* nest, enum isis_backup_attr, reply: If it has a backup next hop. */
	ISIS_A_SID_BACKUP,

	__ISIS_A_SID_MAX
};

/* The state of Area Proxy. Its settings are the router's. */
enum isis_proxy_attr {
	ISIS_A_PROXY_UNSPEC,
	ISIS_A_PROXY_ROLES,		/* u32, enum isis_proxy_role, reply */
	ISIS_A_PROXY_LEADER,		/* binary, reply: A system ID, if there is a leader. */
	ISIS_A_PROXY_SYSTEM_ID,		/* binary, reply: The proxy ID in use, if any. */
	/* u32, reply: Those that level 1 connects to this one, and this one. */
	ISIS_A_PROXY_INSIDE_ROUTERS,
	/* binary, multi, reply: The system IDs of up to 256 that have no Area Proxy TLV. */
	ISIS_A_PROXY_NOT_READY,
	/* binary, multi, reply: Other proxy IDs that candidates offer. */
	ISIS_A_PROXY_CONFLICTING_ID,
	/* string, multi, reply: The names of up to 512 interfaces. */
	ISIS_A_PROXY_BOUNDARY,
	/* u32, reply: 1 if the leader found SRGBs with different bases. */
	ISIS_A_PROXY_SRGB_MISMATCH,
	ISIS_A_PROXY_PROBLEM,		/* nest, enum isis_problem_attr, multi, reply: Up to 60. */

	__ISIS_A_PROXY_MAX
};

/* Something that is wrong in a proxied area. */
enum isis_problem_attr {
	ISIS_A_PROBLEM_UNSPEC,
	ISIS_A_PROBLEM_KIND,		/* u32, enum isis_proxy_problem */
	ISIS_A_PROBLEM_SYSTEM_ID,	/* binary */
	/* string: Only where the router is the one that was asked. */
	ISIS_A_PROBLEM_IFNAME,

	__ISIS_A_PROBLEM_MAX
};

/* A key is named by id and by either ifname or level. */
enum isis_key_attr {
	ISIS_A_KEY_UNSPEC,
	ISIS_A_KEY_IFNAME,		/* string: The key is for this interface's hellos. */
	ISIS_A_KEY_LEVEL,		/* u32: The key is for this level's LSPs and SNPs. */
	ISIS_A_KEY_ID,			/* u32 */
	ISIS_A_KEY_ALGORITHM,		/* u32, enum isis_key_algorithm */
	ISIS_A_KEY_SECRET,		/* binary: Never in a reply. */
	/* bool: The key signs what is sent, in place of any other. It is on by default. */
	ISIS_A_KEY_SEND,
	/* u32, reply: 1 if the router has this key, with this secret. */
	ISIS_A_KEY_MATCHES,
	/* bool: It is on by default. If it is off, unsigned PDUs are taken too. */
	ISIS_A_KEY_CHECK,
	ISIS_A_KEY_ACCEPTED,		/* u64, reply: Received PDUs that it has authenticated. */
	ISIS_A_KEY_ACCEPTED_AGE,	/* u64, reply: Milliseconds since the last of them. */
	/*
	 * string: The file that the secret was read from. The module only keeps the name, and
	 * dumps it to those with CAP_NET_ADMIN.
	 */
	ISIS_A_KEY_ORIGIN,
	/* flag: The key that is replaced or removed is kept, out of use, until key-forget. */
	ISIS_A_KEY_RETAIN,
	/* flag: In place of a secret. Put back the key of that name that was retained. */
	ISIS_A_KEY_RESTORE,

	__ISIS_A_KEY_MAX
};

/* The settings that a new object starts with. */
enum isis_defaults_attr {
	ISIS_A_DEFAULTS_UNSPEC,
	ISIS_A_DEFAULTS_ROUTER,		/* nest, enum isis_router_attr, reply */
	ISIS_A_DEFAULTS_INTERFACE,	/* nest, enum isis_interface_attr, reply */
	ISIS_A_DEFAULTS_INTERAS,	/* nest, enum isis_interas_attr, reply */

	__ISIS_A_DEFAULTS_MAX
};

/* A BFD session. Its times are in microseconds. */
enum isis_bfd_attr {
	ISIS_A_BFD_UNSPEC,
	ISIS_A_BFD_IFNAME,		/* string, reply */
	ISIS_A_BFD_IFINDEX,		/* u32, reply */
	ISIS_A_BFD_SYSTEM_ID,		/* binary, reply: Of the neighbour. */
	/* binary, reply: The bytes of its TLV 137, which may be any. */
	ISIS_A_BFD_HOSTNAME,
	ISIS_A_BFD_LOCAL,		/* binary, reply: An address. */
	ISIS_A_BFD_PEER,		/* binary, reply: An address. */
	ISIS_A_BFD_STATE,		/* u32, enum isis_bfd_state, reply */
	ISIS_A_BFD_REMOTE_STATE,	/* u32, enum isis_bfd_state, reply */
	ISIS_A_BFD_DIAG,		/* u32, enum isis_bfd_diag, reply */
	ISIS_A_BFD_REMOTE_DIAG,		/* u32, enum isis_bfd_diag, reply */
	ISIS_A_BFD_AGE,			/* u64, reply: Milliseconds in this state. */
	ISIS_A_BFD_DISCRIMINATOR,	/* u32, reply */
	ISIS_A_BFD_REMOTE_DISCRIMINATOR,	/* u32, reply */
	ISIS_A_BFD_TX_INTERVAL,		/* u32, reply: As negotiated. */
	ISIS_A_BFD_RX_INTERVAL,		/* u32, reply: As negotiated. */
	ISIS_A_BFD_MULTIPLIER,		/* u32, reply */
	ISIS_A_BFD_REMOTE_MULTIPLIER,	/* u32, reply */
	ISIS_A_BFD_DETECTION_TIME,	/* u64, reply */
	ISIS_A_BFD_FAILURES,		/* u32, reply: How often it has gone from up to down. */
	ISIS_A_BFD_RECEIVED,		/* u64, reply */
	ISIS_A_BFD_SENT,		/* u64, reply */
	/* u64, reply: Packets from the neighbour that failed a check. */
	ISIS_A_BFD_DROPPED,
	ISIS_A_BFD_SEND_ERRORS,		/* u64, reply */

	__ISIS_A_BFD_MAX
};

/* More of the state of a router. */
enum isis_status_attr {
	ISIS_A_STATUS_UNSPEC,
	ISIS_A_STATUS_UPTIME,		/* u64: Milliseconds since router-add. */
	ISIS_A_STATUS_INTERFACES,	/* u32: How many are configured. */
	ISIS_A_STATUS_ADJACENCIES,	/* u32: How many are up. */
	ISIS_A_STATUS_ROUTER_ID,	/* binary: The one in use, if any. */
	ISIS_A_STATUS_ROUTER_ID6,	/* binary: The one in use, if any. */
	/* string: With the flag over-limit, the limit that was last passed. */
	ISIS_A_STATUS_LIMIT,
	/* string: The program that last deleted a route or next hop of ours. */
	ISIS_A_STATUS_DELETER,
	ISIS_A_STATUS_DELETER_AGE,	/* u64: In milliseconds. */
	ISIS_A_STATUS_RESTART,		/* u32, enum isis_restart_phase */

	__ISIS_A_STATUS_MAX
};

/*
 * The last PDU of one type that one sender had dropped. It is forgotten when such a PDU is
 * accepted, or when they stop coming.
 */
enum isis_rejection_attr {
	ISIS_A_REJECTION_UNSPEC,
	ISIS_A_REJECTION_REASON,	/* u32, enum isis_drop */
	ISIS_A_REJECTION_AGE,		/* u64: In milliseconds. */
	ISIS_A_REJECTION_SNPA,		/* binary */
	/* u32: As on the wire. Absent if the header could not be read. */
	ISIS_A_REJECTION_PDU_TYPE,
	ISIS_A_REJECTION_LENGTH,	/* u32: Of the PDU. */
	ISIS_A_REJECTION_SYSTEM_ID,	/* binary: Of the sender, if it is known. */
	ISIS_A_REJECTION_CIRCUIT_TYPE,	/* u32, enum isis_levels: Of a hello. */
	ISIS_A_REJECTION_AREA,		/* binary, multi: Of a hello. */
	ISIS_A_REJECTION_AUTH_TYPE,	/* u32: The first byte of its TLV 10. */
	ISIS_A_REJECTION_KEY_ID,	/* u32: In a TLV 10 of RFC 5310. */

	__ISIS_A_REJECTION_MAX
};

/*
 * A record of a log. It stands for all equal events that followed each other within a minute,
 * and has the details of the last.
 */
enum isis_log_attr {
	ISIS_A_LOG_UNSPEC,
	ISIS_A_LOG_KIND,		/* u32, enum isis_log_kind, reply */
	/* u64, reply: Of the last event, in microseconds since 1970. */
	ISIS_A_LOG_TIME,
	ISIS_A_LOG_AGE,			/* u64, reply: Of the last event, in milliseconds. */
	ISIS_A_LOG_COUNT,		/* u32, reply */
	/* u64, reply: Milliseconds from the first event to the last. */
	ISIS_A_LOG_SPAN,
	ISIS_A_LOG_LEVELS,		/* u32, enum isis_levels, reply */
	/* binary, reply: The system ID of a neighbour, or the ID of an LSP. */
	ISIS_A_LOG_ID,
	ISIS_A_LOG_HOSTNAME,		/* binary, reply: Of that system. It may hold any bytes. */
	ISIS_A_LOG_IFNAME,		/* string, reply */
	ISIS_A_LOG_STATE,		/* u32, enum isis_adj_state, reply */
	ISIS_A_LOG_REASON,		/* u32, enum isis_adj_reason, reply */
	ISIS_A_LOG_SEQUENCE,		/* u32, reply */
	ISIS_A_LOG_CHANGES,		/* u32, enum isis_lsp_change, reply */
	ISIS_A_LOG_OVERLOAD,		/* flag, reply: The LSP has the overload bit. */
	ISIS_A_LOG_ATTACHED,		/* flag, reply: The LSP has the attached bit. */
	/*
	 * u32, enum isis_difference, reply: Of the first link that has changed, or else of the
	 * first prefix.
	 */
	ISIS_A_LOG_DIFFERENCE,
	ISIS_A_LOG_NEIGHBOR,		/* binary, reply: The node ID of that link. */
	ISIS_A_LOG_PREFIX,		/* binary, reply: An address. */
	ISIS_A_LOG_PREFIX_LEN,		/* u32, reply */
	ISIS_A_LOG_OLD_METRIC,		/* u32, reply */
	ISIS_A_LOG_METRIC,		/* u32, reply */
	ISIS_A_LOG_RUN,			/* nest, enum isis_run_attr, reply */

	__ISIS_A_LOG_MAX
};

/* A change of the settings that was made. */
enum isis_config_attr {
	ISIS_A_CONFIG_UNSPEC,
	ISIS_A_CONFIG_COMMAND,		/* u32: The number of the request. */
	/* binary: Its attributes, without any secret. Absent if they are too long. */
	ISIS_A_CONFIG_REQUEST,
	ISIS_A_CONFIG_PROGRAM,		/* string: The name of the task that sent it. */

	__ISIS_A_CONFIG_MAX
};

/* The announcement of a restart. */
enum isis_restart_attr {
	ISIS_A_RESTART_UNSPEC,
	ISIS_A_RESTART_HOLD_TIME,	/* u32: Seconds. A reply has what is left of them. */
	/* flag, reply: The neighbours have had time to take note. */
	ISIS_A_RESTART_READY,

	__ISIS_A_RESTART_MAX
};

/* One record of what a router needs to carry on after a restart. */
enum isis_saved_attr {
	ISIS_A_SAVED_UNSPEC,
	ISIS_A_SAVED_KIND,		/* u32, enum isis_saved_kind */
	/* u32: Seconds since the record was made. Only a request has it. */
	ISIS_A_SAVED_ELAPSED,
	ISIS_A_SAVED_TABLE,		/* u32 */
	ISIS_A_SAVED_METRIC,		/* u32 */
	ISIS_A_SAVED_PROTOCOL,		/* u32 */
	ISIS_A_SAVED_SRGB_FIRST,	/* u32 */
	ISIS_A_SAVED_SRGB_LAST,		/* u32 */
	ISIS_A_SAVED_SRLB_FIRST,	/* u32 */
	ISIS_A_SAVED_SRLB_LAST,		/* u32 */
	ISIS_A_SAVED_SYSTEM_ID,		/* 6 bytes */
	/* u32: Seconds that the router or the adjacency has been up. */
	ISIS_A_SAVED_AGE,
	ISIS_A_SAVED_STARTING,		/* flag: The overload on start-up had not ended. */
	ISIS_A_SAVED_PARTIAL,		/* flag: LSPs with a cleartext password are left out. */
	ISIS_A_SAVED_ELECTION,		/* u32, enum isis_election_state */
	ISIS_A_SAVED_OFFERING,		/* flag */
	ISIS_A_SAVED_LEADER,		/* 6 bytes */
	ISIS_A_SAVED_SOURCE,		/* 6 bytes: The router whose offer is in use. */
	ISIS_A_SAVED_OFFER,		/* binary: That offer, as an Area Proxy TLV. */
	ISIS_A_SAVED_PDU,		/* binary */
	/* u32: 1 if it is from inside a proxied area, and 2 if from outside. */
	ISIS_A_SAVED_FILTER,
	ISIS_A_SAVED_LEVEL,		/* u32 */
	ISIS_A_SAVED_FRAGMENT,		/* u32 */
	/* binary, multi: The key of an entry. One that the router does not know is ignored. */
	ISIS_A_SAVED_ENTRY,
	ISIS_A_SAVED_NAME,		/* string */
	ISIS_A_SAVED_CIRCUIT_ID,	/* u32 */
	ISIS_A_SAVED_PSEUDONODE,	/* u32 */
	ISIS_A_SAVED_SNPA,		/* 6 bytes */
	ISIS_A_SAVED_LAN,		/* flag */
	ISIS_A_SAVED_TUNNEL,		/* flag */
	/* flag: A boundary of a proxied area that is kept silent. */
	ISIS_A_SAVED_DRAINED,
	ISIS_A_SAVED_LAST_HEARD,	/* 6 bytes: The sender of the last hello. */
	/* binary, multi: A frame that would end its adjacencies. The module ignores it. */
	ISIS_A_SAVED_GOODBYE,
	ISIS_A_SAVED_LABEL4,		/* u32: The adjacency SID of each family. */
	ISIS_A_SAVED_LABEL6,		/* u32 */
	/* 24 bytes: The neighbour's last BFD packet in each family. */
	ISIS_A_SAVED_BFD4,
	ISIS_A_SAVED_BFD6,		/* 24 bytes */
	ISIS_A_SAVED_BLOCKED,		/* u32: The topologies that wait for BFD, as bits. */

	__ISIS_A_SAVED_MAX
};

#endif /* _UAPI_LINUX_ISIS_H */
