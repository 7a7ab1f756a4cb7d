// SPDX-License-Identifier: GPL-2.0
#include "isis/output/state.h"

const struct name router_flag_names[] = {
	{ ISIS_ROUTER_F_ATTACHED, "attached" },
	{ ISIS_ROUTER_F_ATTACHED_IPV6, "attached-ipv6" },
	{ ISIS_ROUTER_F_DUPLICATE_ID, "duplicate-system-id" },
	{ ISIS_ROUTER_F_SEQUENCE_WAIT, "sequence-wait" },
	{ ISIS_ROUTER_F_CONVERGING, "converging" },
	{ ISIS_ROUTER_F_OVER_LIMIT, "over-limit" },
	{ ISIS_ROUTER_F_STARTING, "starting" },
	{ ISIS_ROUTER_F_VRF_ABSENT, "vrf-absent" },
	{ ISIS_ROUTER_F_FRAGMENTS_FULL, "fragments-full" },
	{ ISIS_ROUTER_F_MAX_REDISTRIBUTED, "max-redistributed" },
	{}
};

const struct name counter_names[] = {
	{ ISIS_COUNTER_SPF_RUNS, "spf-runs" },
	{ ISIS_COUNTER_PREFIX_RUNS, "prefix-runs" },
	{ ISIS_COUNTER_LSPS_ORIGINATED, "lsps-originated" },
	{ ISIS_COUNTER_LSPS_EXPIRED, "lsps-expired" },
	{ ISIS_COUNTER_LSPS_RETRANSMITTED, "lsps-retransmitted" },
	{ ISIS_COUNTER_OWN_LSP_PURGES, "own-lsp-purge" },
	{ ISIS_COUNTER_SEQUENCE_SKIPS, "sequence-number-skipped" },
	{ ISIS_COUNTER_SEQUENCE_WRAPS, "max-sequence" },
	{ ISIS_COUNTER_ADJACENCY_CHANGES, "adjacency-changes" },
	{ ISIS_COUNTER_FIB_ROUTE_WRITES, "fib-route-writes" },
	{ ISIS_COUNTER_FIB_GROUP_REPLACES, "fib-group-replaces" },
	{ ISIS_COUNTER_FIB_ERRORS, "fib-errors" },
	{ ISIS_COUNTER_ALLOC_FAILURES, "alloc-failures" },
	{ ISIS_COUNTER_CONGESTION_EVENTS, "congestion-events" },
	{ ISIS_COUNTER_OVER_LIMIT, "database-overload" },
	{ ISIS_COUNTER_FIB_DELETIONS, "fib-deletions" },
	{}
};

const struct name interface_state_names[] = {
	{ ISIS_INTERFACE_ABSENT, "absent" },
	{ ISIS_INTERFACE_DOWN, "down" },
	{ ISIS_INTERFACE_UP, "up" },
	{ ISIS_INTERFACE_PASSIVE, "passive" },
	{ ISIS_INTERFACE_UNSUPPORTED, "unsupported" },
	{ ISIS_INTERFACE_MTU_TOO_SMALL, "mtu-too-small" },
	{ ISIS_INTERFACE_NO_LEVEL, "no-level" },
	{ ISIS_INTERFACE_PROXY_PENDING, "proxy-pending" },
	{ ISIS_INTERFACE_OTHER_VRF, "other-vrf" },
	{ ISIS_INTERFACE_SHUTDOWN, "shutdown" },
	{}
};

const struct name interface_state_advice[] = {
	{ ISIS_INTERFACE_ABSENT, "no device has this name yet" },
	{ ISIS_INTERFACE_UNSUPPORTED,
	  "IS-IS needs Ethernet or a GRE tunnel; \"passive on\" advertises its prefixes" },
	{ ISIS_INTERFACE_MTU_TOO_SMALL,
	  "an LSP would not fit; raise the MTU or lower the router's lsp-mtu" },
	{ ISIS_INTERFACE_NO_LEVEL, "the router does not run this interface's level" },
	{ ISIS_INTERFACE_PROXY_PENDING,
	  "this boundary has no proxy ID yet, or is drained; see \"isis proxy show\"" },
	{ ISIS_INTERFACE_OTHER_VRF, "the device and the router are not in the same VRF" },
	{ ISIS_INTERFACE_SHUTDOWN, "the router has \"shutdown on\"" },
	{}
};

const struct name pdu_counter_names[] = {
	{ ISIS_PDUS_HELLO, "iih" },
	{ ISIS_PDUS_LSP, "lsp" },
	{ ISIS_PDUS_CSNP, "csnp" },
	{ ISIS_PDUS_PSNP, "psnp" },
	{}
};

const struct name adjacency_reason_names[] = {
	{ ISIS_ADJ_HELLO, "hello" },
	{ ISIS_ADJ_HOLD_EXPIRED, "hold-expired" },
	{ ISIS_ADJ_INTERFACE_DOWN, "interface-down" },
	{ ISIS_ADJ_CLEARED, "cleared" },
	{ ISIS_ADJ_RECONFIGURED, "reconfigured" },
	{ ISIS_ADJ_NEIGHBOR_CHANGED, "neighbor-changed" },
	{ ISIS_ADJ_REJECTED, "rejected" },
	{ ISIS_ADJ_BFD_DOWN, "bfd-down" },
	{ ISIS_ADJ_RESUMED, "resumed" },
	{}
};

const struct name restart_phase_names[] = {
	{ ISIS_RESTART_NONE, "none" },
	{ ISIS_RESTART_ANNOUNCED, "announced" },
	{ ISIS_RESTART_LEAVING, "leaving" },
	{ ISIS_RESTART_LOADING, "loading" },
	{ ISIS_RESTART_SYNCING, "syncing" },
	{ ISIS_RESTART_COMPUTING, "computing" },
	{ ISIS_RESTART_ELECTING, "electing" },
	{ ISIS_RESTART_ADOPTING, "adopting" },
	{ ISIS_RESTART_ISSUING, "issuing" },
	{}
};

_Static_assert(ARRAY_SIZE(counter_names) == __ISIS_COUNTER_MAX, "a counter has no name");
