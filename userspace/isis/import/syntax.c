// SPDX-License-Identifier: GPL-2.0
#include "isis/import/syntax.h"

#define NO_FLEX_ALGO	"Flexible Algorithm is not supported"
#define NO_SRV6		"SRv6 is not supported"
#define NO_LDP_SYNC	"LDP synchronisation is not supported"
#define NO_REMOTE_LFA	"remote LFA is not supported"
#define NO_LFA_TUNING	"the choice of backups cannot be tuned"
#define NO_GEN_INTERVAL	"the interval between our own LSPs cannot be set"
#define NO_INTER_AS	"configure a link to another AS with \"interas add\""

#define PASSWORD	"clear|md5 TEXT [authenticate snp send-only|validate]"
/* FRR prints these two in either order. */
#define RULE_OPTIONS	"[route-map TEXT] [metric 0-16777215] [route-map TEXT]"
#define SPF_DELAYS	"init-delay 0-60000 short-delay 0-60000 long-delay 0-60000"
#define LABELS		"16-1048575 16-1048575"
#define SID_FLAGS	"[no-php-flag|explicit-null] [n-flag-clear]"

static const struct frr_command top[] = {
	/* OpenFabric's, and not a name. */
	{ "hostname dynamic", FRR_FOREIGN },
	{ "hostname TEXT", FRR_HOSTNAME },
	{ "affinity-map TEXT bit-position 0-1023", FRR_AFFINITY_MAP },
	{ "router isis TEXT [vrf TEXT]", FRR_ROUTER, .opens = NODE_ROUTER },
	{ "interface TEXT [vrf TEXT]", FRR_INTERFACE, .opens = NODE_INTERFACE },
	{ "bfd", FRR_FOREIGN, .opens = NODE_BFD },
	/* A file need not say "exit", so these end a section of ours. */
	{ "router|interface|vrf|route-map|line|key|segment-routing|rpki|pbr-map|nexthop-group *",
	  FRR_FOREIGN, .opens = NODE_TOP },
	{ "l2vpn|pseudowire|end *", FRR_FOREIGN, .opens = NODE_TOP },
	{ "mpls ldp", FRR_FOREIGN, .opens = NODE_TOP },
	{ "ip|ipv6|access-list|bgp|mpls|router-id|zebra|fpm|agentx *", FRR_FOREIGN },
	{ "frr|log|debug|service|password|enable|domainname|banner|username *", FRR_FOREIGN },
	{}
};

static const struct frr_command router[] = {
	{ "net TEXT", FRR_NET },
	{ "is-type TYPE", FRR_IS_TYPE },
	{ "hostname dynamic", FRR_DYNAMIC_HOSTNAME },
	{ "metric-style narrow|transition|wide", FRR_METRIC_STYLE },
	{ "topology ipv6-unicast [overload]", FRR_IPV6_TOPOLOGY },
	{ "topology standard|ipv4-unicast" },
	{ "topology TEXT [overload]", .note = "the only extra topology is ipv6-unicast" },
	{ "set-overload-bit", FRR_OVERLOAD },
	{ "set-overload-bit on-startup 0-86400", FRR_OVERLOAD_ON_STARTUP },
	{ "advertise-high-metrics", FRR_HIGH_METRICS,
	  "it becomes \"drain on\", which also asks the neighbours to raise their metrics" },
	{ "advertise-passive-only", FRR_PASSIVE_ONLY },
	{ "attached-bit send", FRR_ATTACHED_SEND },
	{ "attached-bit receive ignore", FRR_ATTACHED_IGNORE },
	{ "set-attached-bit", .note = "FRR has deprecated it; see \"router set attached\"" },
	{ "lsp-mtu 512-4352", FRR_LSP_MTU },
	{ "lsp-mtu 128-511", .note = "lsp-mtu is at least 512" },
	{ "max-lsp-lifetime [LEVEL] 350-65535", FRR_LSP_LIFETIME },
	{ "lsp-refresh-interval [LEVEL] 1-65235", FRR_LSP_REFRESH },
	/* FRR prints all three timers when one is set. 30 is its default. */
	{ "lsp-timers [LEVEL] gen-interval 30-30 refresh-interval 1-65235 max-lifetime 350-65535",
	  FRR_LSP_TIMERS },
	{ "lsp-timers [LEVEL] gen-interval 1-120 refresh-interval 1-65235 max-lifetime 350-65535",
	  FRR_LSP_TIMERS, "only gen-interval is left out: " NO_GEN_INTERVAL },
	{ "lsp-gen-interval [LEVEL] 1-120", .note = NO_GEN_INTERVAL },
	{ "spf-delay-ietf " SPF_DELAYS " holddown 0-60000 time-to-learn 0-60000", FRR_SPF_DELAY },
	{ "spf-interval [LEVEL] 1-120", .note = "SPF follows the back-off of RFC 8405 instead" },
	{ "spf prefix-priority *", .note = "prefixes have no priorities" },
	{ "area-password " PASSWORD, FRR_AREA_PASSWORD },
	{ "domain-password " PASSWORD, FRR_DOMAIN_PASSWORD },
	{ "redistribute ipv4|ipv6 table|table-direct *",
	  .note = "routes of another table cannot be redistributed" },
	{ "redistribute ipv4|ipv6 TEXT LEVEL " RULE_OPTIONS, FRR_REDISTRIBUTE },
	{ "default-information originate ipv4|ipv6 LEVEL [always] " RULE_OPTIONS, FRR_DEFAULT },
	{ "mpls-te on", FRR_TE },
	{ "mpls-te router-address ipv6 TEXT", FRR_TE_ADDRESS6 },
	{ "mpls-te router-address TEXT", FRR_TE_ADDRESS },
	{ "mpls-te inter-as [TYPE]", .note = NO_INTER_AS },
	{ "mpls-te export", .note = "isis-bgpls exports the TE database" },
	{ "segment-routing on", FRR_SR },
	{ "segment-routing global-block " LABELS " [local-block " LABELS "]", FRR_SR_BLOCKS },
	{ "segment-routing prefix TEXT algorithm *", .note = NO_FLEX_ALGO },
	{ "segment-routing prefix TEXT index|absolute 0-1048575 " SID_FLAGS, FRR_SR_PREFIX },
	{ "segment-routing node-msd 1-255", .note = "the node MSD is the kernel's own limit" },
	{ "segment-routing srv6", .note = NO_SRV6, .opens = NODE_SRV6 },
	{ "flex-algo 128-255", .note = NO_FLEX_ALGO, .opens = NODE_FLEX_ALGO },
	{ "admin-group-send-zero|asla-legacy-flag", .note = NO_FLEX_ALGO },
	{ "fast-reroute remote-lfa *", .note = NO_REMOTE_LFA },
	{ "fast-reroute lfa|load-sharing|priority-limit *", .note = NO_LFA_TUNING },
	{ "mpls ldp-sync *", .note = NO_LDP_SYNC },
	{ "purge-originator", .note = "a purge names its originator only if it is signed" },
	{ "log-pdu-drops", .note = "drops are counted; see \"isis -statistics interface show\"" },
	/* We always do. */
	{ "log-adjacency-changes" },
	{}
};

static const struct frr_command flex_algo[] = {
	{ "advertise-definition|affinity|dataplane|metric-type|prefix-metric|priority *",
	  .note = NO_FLEX_ALGO },
	{}
};

static const struct frr_command srv6[] = {
	{ "locator|interface TEXT", .note = NO_SRV6 },
	{ "node-msd", .note = NO_SRV6, .opens = NODE_SRV6_MSD },
	{}
};

static const struct frr_command srv6_msd[] = {
	{ "max-segs-left|max-end-pop|max-h-encaps|max-end-d 0-255", .note = NO_SRV6 },
	{}
};

static const struct frr_command interface[] = {
	{ "ip router isis TEXT [vrf TEXT]", FRR_IPV4 },
	{ "ipv6 router isis TEXT [vrf TEXT]", FRR_IPV6 },
	{ "isis circuit-type TYPE", FRR_CIRCUIT_TYPE },
	{ "isis network point-to-point", FRR_POINT_TO_POINT },
	{ "isis passive", FRR_PASSIVE },
	{ "isis metric [LEVEL] 0-16777215", FRR_METRIC },
	{ "isis priority 0-127 [LEVEL]", FRR_PRIORITY },
	{ "isis hello-interval [LEVEL] 1-600", FRR_HELLO_INTERVAL },
	{ "isis hello-multiplier [LEVEL] 2-100", FRR_HELLO_MULTIPLIER },
	{ "isis hello padding", FRR_PADDING },
	{ "isis hello padding during-adjacency-formation", FRR_PADDING,
	  "hellos stay padded after the adjacency is up" },
	{ "isis password clear|md5 TEXT", FRR_PASSWORD },
	{ "isis bfd", FRR_BFD },
	{ "isis bfd profile TEXT", FRR_BFD_PROFILE },
	{ "isis fast-reroute lfa [LEVEL]", FRR_LFA },
	{ "isis fast-reroute ti-lfa [LEVEL] [node-protection] [link-fallback]", FRR_TI_LFA },
	{ "isis fast-reroute lfa [LEVEL] exclude interface TEXT", .note = NO_LFA_TUNING },
	{ "isis fast-reroute remote-lfa *", .note = NO_REMOTE_LFA },
	{ "isis csnp-interval|psnp-interval 1-600 [LEVEL]",
	  .note = "the CSNP and PSNP intervals cannot be set" },
	{ "isis mpls ldp-sync *", .note = NO_LDP_SYNC },
	{ "isis three-way-handshake" },
	{ "no isis three-way-handshake", .note = "the three-way handshake is always offered" },
	{ "isis topology TEXT" },
	{ "no isis topology standard|ipv4-unicast|ipv6-unicast",
	  .note = "an interface is in the topology of each address family that it has" },
	{ "link-params", FRR_FOREIGN, .opens = NODE_LINK_PARAMS },
	/* These would otherwise count as strays in a link-params without an end. */
	{ "description|shutdown|bandwidth|multicast|link-detect *", FRR_FOREIGN },
	{}
};

static const struct frr_command link_params[] = {
	{ "enable", FRR_LINK_ENABLE },
	{ "metric 0-16777215", FRR_LINK_METRIC },
	{ "metric 16777216-4294967295", .note = "a TE metric has 24 bits in IS-IS" },
	{ "max-bw TEXT", FRR_LINK_BANDWIDTH },
	{ "max-rsv-bw TEXT", FRR_LINK_RESERVABLE },
	{ "unrsv-bw 0-7 TEXT", FRR_LINK_UNRESERVED },
	{ "admin-grp 0-4294967295", FRR_LINK_GROUPS },
	{ "affinity TEXT *", FRR_LINK_AFFINITY },
	{ "delay 0-16777215", FRR_LINK_DELAY },
	{ "delay 0-16777215 min 0-16777215 max 0-16777215", FRR_LINK_DELAY,
	  "only min and max are left out: we do not advertise them" },
	{ "delay-variation|packet-loss|res-bw|ava-bw|use-bw TEXT",
	  .note = "we do not advertise this attribute" },
	{ "affinity-mode standard" },
	{ "affinity-mode extended|both", .note = "groups are advertised as a 32-bit mask" },
	{ "neighbor TEXT as 1-4294967295", .note = NO_INTER_AS },
	{}
};

static const struct frr_command bfd[] = {
	{ "profile TEXT", FRR_PROFILE, .opens = NODE_BFD_PROFILE },
	{ "peer *", FRR_FOREIGN, .opens = NODE_BFD_PEER },
	{}
};

static const struct frr_command bfd_profile[] = {
	{ "receive-interval 10-10000", FRR_PROFILE_RECEIVE },
	{ "transmit-interval 10-10000", FRR_PROFILE_TRANSMIT },
	{ "receive-interval|transmit-interval 10001-4294967",
	  .note = "bfd-interval is at most 10 s" },
	{ "detect-multiplier 1-255", FRR_PROFILE_MULTIPLIER },
	{ "echo-mode|echo|echo-interval|passive-mode|shutdown|minimum-ttl|log-session-changes *",
	  .note = "BFD has only an interval and a multiplier" },
	{}
};

/* Here "profile" uses a profile, and does not define one. */
static const struct frr_command bfd_peer[] = {
	{ "profile TEXT", FRR_FOREIGN },
	{}
};

const struct frr_node_syntax frr_nodes[] = {
	[NODE_TOP] = { top, NODE_TOP },
	[NODE_ROUTER] = { router, NODE_TOP, .strict = true },
	[NODE_FLEX_ALGO] = { flex_algo, NODE_ROUTER, .strict = true },
	[NODE_SRV6] = { srv6, NODE_ROUTER, .strict = true },
	[NODE_SRV6_MSD] = { srv6_msd, NODE_SRV6, .strict = true },
	[NODE_INTERFACE] = { interface, NODE_TOP },
	[NODE_LINK_PARAMS] = { link_params, NODE_INTERFACE, .strict = true, .shared = true },
	[NODE_BFD] = { bfd, NODE_TOP },
	[NODE_BFD_PROFILE] = { bfd_profile, NODE_BFD, .strict = true, .shared = true },
	[NODE_BFD_PEER] = { bfd_peer, NODE_BFD },
};

const char *const frr_isis_patterns[] = {
	"[no] isis *",
	"[no] [ip|ipv6] router isis *",
	NULL
};
