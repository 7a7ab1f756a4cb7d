/* SPDX-License-Identifier: GPL-2.0 */
/* Interfaces, and the adjacencies on them. */
#ifndef ISIS_CIRCUIT_CIRCUIT_H
#define ISIS_CIRCUIT_CIRCUIT_H

#include <linux/etherdevice.h>
#include <linux/hashtable.h>
#include <linux/xarray.h>

#include "bfd/bfd.h"
#include "circuit/tracker.h"
#include "core/listener.h"
#include "fib/fib.h"
#include "lsdb/port.h"
#include "wire/hello.h"

#define ISIS_HELLO_ADDRESSES 8

struct isis_circuits_config {
	__be32 router_id;
	struct in6_addr router_id6;
	u8 source[ISIS_FAMILIES][16];
	u32 ipv4_via_ipv6;
	u32 max_adjacencies;
	u32 max_queue;
	u32 drain;
	/* These three follow from the settings of other parts. */
	u32 drain_delay;	/* ms, until our own routes leave a drained link */
	bool global_address;	/* hellos have TLV 233 */
	bool boundaries;	/* circuits of level 2 alone speak under the boundary ID */
};

/* Of one interface. */
struct isis_circuit_config {
	char name[IFNAMSIZ];
	u32 type;		/* enum isis_interface_type */
	u32 levels;		/* none: those of the router */
	u32 metric;
	u32 passive;
	u32 priority;
	u32 level_metric[ISIS_LEVEL_COUNT];	/* or ISIS_INHERIT, as are the next two */
	u32 level_priority[ISIS_LEVEL_COUNT];
	u32 metric6;
	u32 advertise;
	u32 tag;
	u32 padding;
	u32 hello_interval;	/* ms */
	u32 hello_multiplier;
	u32 family_on[ISIS_FAMILIES];
	u32 bfd;
	struct isis_bfd_timers bfd_timers;
	u32 drain;
	u32 reverse_metric;
};

/* An address of any running device in the router's VRF, or outside them all. */
struct isis_address {
	u8 local[16];
	struct isis_prefix subnet;
	bool loopback;
	bool tentative;			/* duplicate address detection has yet to pass it */
	int ifindex;
	const struct isis_circuit *circuit;	/* if that advertises it */
};

struct isis_adj {
	struct list_head list;
	struct isis_circuit *circuit;
	u64 system_id;
	u8 snpa[ISIS_SNPA_LEN];
	enum isis_adj_state state;
	ktime_t since;
	struct isis_timer hold;
	bool reprieved;
	u32 levels;			/* in use; just one on a LAN */
	u32 label[ISIS_FAMILIES];	/* its adjacency SIDs, which sr/ sets; 0 for none */
	struct isis_bfd_session *bfd[ISIS_FAMILIES];
	u8 bfd_blocked;			/* a bit for each topology that waits for a session */
	u8 bfd_excused;			/* a bit for each family whose session fell in a restart */

	/* From its hellos. */
	u32 circuit_type;
	struct isis_system system;
	struct isis_flood_params flood;
	struct isis_bfd_offer bfd_offer;
	u32 routed_reverse;		/* on a LAN, the reverse metric that our SPF goes by */
	ktime_t drain_at;		/* when that is to rise; or 0 */
	ktime_t bfd_due;		/* for a session that a topology in use has come to need */
	struct isis_reverse_metric reverse;
	u8 gateways;			/* a bit for each family that has one */
	u8 gateway[ISIS_FAMILIES][16] __aligned(4);
	bool lists_our_link_local;
	u8 ipv4_count;
	__be32 ipv4[ISIS_HELLO_ADDRESSES];	/* the first that it lists */
	struct in6_addr global;		/* zero if it has told of none */
	u8 priority;
	u16 hears;			/* so many members of the LAN */
	u64 lan_id;
	bool has_circuit_id;
	u32 circuit_id;
	enum isis_neighbor_restart restart;
	bool suppressed;		/* RFC 8706 3.2.2 */
	bool knows_our_plan;		/* it has set PA */
	ktime_t next_resync;		/* the database is not sent again before then */
};

/* Repeats one hello from a timer of its own, without the router's lock. */
struct isis_beacon {
	struct isis_circuit *circuit;
	struct hrtimer timer;
	/* These change only while the timer is stopped. */
	struct sk_buff *frame;
	u32 interval_ms;
	struct sk_buff *goodbye;	/* for the device notifier to take, with xchg() */
	ktime_t triggers;		/* a bucket for the hellos that changes cause */
};

/*
 * While a LAN changes its DIS, the members list the pseudonode before beside the
 * new one, so that at no moment does the LAN lack a pseudonode that joins them.
 */
struct isis_handover {
	u64 lan_id;			/* the one before; 0 if there is no handover */
	ktime_t until;
	bool complete;			/* the new pseudonode joins all that this one did */
};

/* The last PDU of one type that one sender had dropped. */
struct isis_rejection {
	struct list_head list;		/* the latest is last */
	enum isis_drop reason;
	ktime_t at;
	u32 lasts_ms;
	u8 snpa[ISIS_SNPA_LEN];
	u8 pdu_type;			/* 0 if it could not be parsed; the rest is then 0 too */
	u8 auth_type;
	u16 key_id;
	u16 len;
	u64 system_id;
	u32 circuit_type;		/* these two: of a hello */
	struct isis_areas areas;
};

/* Our own restart, on one circuit (RFC 8706 3.3.1). */
struct isis_circuit_restart {
	bool restored;			/* its adjacencies are the saved ones */
	ktime_t request_until;		/* our hellos have RR; or 0 */
	u32 acked;			/* the levels at which a neighbour has set RA */
};

/* What is saved of a circuit, besides its adjacencies. */
struct isis_saved_circuit {
	u32 id;
	u8 pseudonode;
	u64 system_id;			/* that it speaks with */
	u64 last_heard;
	u8 snpa[ISIS_SNPA_LEN];
	bool lan;
	bool drained;
};

struct isis_saved_adj {
	struct isis_cursor hello;	/* as isis_adj_put_hello() writes it */
	u8 snpa[ISIS_SNPA_LEN];
	u32 age;			/* s */
	u8 bfd_blocked;
	struct isis_bfd_packet bfd[ISIS_FAMILIES];	/* zero for none */
};

struct isis_circuit_stats {
	/* The packet hook and the beacons count too. */
	atomic64_t sent[__ISIS_PDUS_MAX];
	atomic64_t send_errors;
	atomic64_t drops[__ISIS_DROP_MAX];
	atomic64_t received[__ISIS_PDUS_MAX];
	enum isis_drop last_drop;
	ktime_t last_drop_at;
	u8 last_drop_snpa[ISIS_SNPA_LEN];
};

struct isis_circuit {
	struct list_head list;		/* in the order of their IDs */
	struct isis_core *core;
	struct isis_circuits *circuits;
	struct isis_circuit_config config;
	struct isis_te_circuit *te;	/* for te/ to use */
	u32 id;
	u8 pseudonode;			/* 0 unless it is configured as an active LAN */

	struct isis_tracker tracker;

	/* Written under RTNL and the lock. The notifier may not get the lock, so @dev is held. */
	struct net_device *dev;
	netdevice_tracker dev_tracker;
	int ifindex;
	struct hlist_node by_ifindex;
	enum isis_interface_state state;
	enum isis_interface_state reported_state;
	u32 levels;
	u32 mtu;
	u8 snpa[ISIS_SNPA_LEN];
	bool lan;
	bool tunnel;			/* GRE, which has no LLC and no addresses */

	bool drained;			/* a boundary that is kept silent although there is an ID */
	struct isis_reverse_metric routed_offset;	/* what our own SPF adds to the metric */
	ktime_t drain_at;		/* when that is to rise; or 0 */
	bool drain_waits;		/* for that, or for an adjacency's */
	ktime_t state_since;
	u64 last_heard;			/* the sender of the last authentic hello; 0 for none */

	/* What our hellos say. */
	u8 families;
	bool unnumbered;
	u8 ipv4_count;
	struct isis_address ipv4[ISIS_HELLO_ADDRESSES];
	struct in6_addr link_local;
	struct in6_addr global;		/* zero if there is none */
	bool awaits_addresses;		/* the next snapshot is to start its hellos */
	struct isis_timer review_timer;
	atomic_t unresolved;		/* a gateway may need ARP or ND */

	struct list_head adjacencies;
	u32 adjacency_count;
	u64 lan_id[ISIS_LEVEL_COUNT];	/* 0 while there is no DIS */
	u32 dis_levels;
	struct isis_handover handover[ISIS_LEVEL_COUNT];
	struct isis_timer handover_timer;
	struct isis_beacon beacon[ISIS_LEVEL_COUNT];
	struct isis_timer hello_retry;
	struct isis_port port;
	struct isis_circuit_restart restart;

	/* These four: under RTNL alone. */
	struct packet_type hook[2];
	bool attached;			/* frames may pass */
	unsigned long detached_at;	/* a cookie of RCU */
	u8 groups_joined;
	struct isis_timer join_retry;
	struct sk_buff_head hellos;	/* these four: under the circuits' ready_lock */
	struct sk_buff_head updates;
	struct list_head ready;
	u32 arrivals;
	u32 queue_len;			/* the router's max-queue, for the hook to read */

	struct isis_circuit_stats stats;
	struct list_head rejections;
	u32 rejection_count;
};

/* Under the lock, unless one says otherwise. */
struct isis_circuits_ops {
	/* Under RTNL too: a circuit's life, and each time that it was found to be up. */
	int (*added)(struct isis_circuit *circuit);
	void (*up)(struct isis_circuit *circuit);
	void (*removed)(struct isis_circuit *circuit);
	/* Under RTNL too. Its device or its settings have put it in another state. */
	void (*state)(struct isis_circuit *circuit);
	void (*adjacency_state)(struct isis_adj *adj, bool was_up, enum isis_adj_reason reason);
	/* Anything about them, or about the circuit's DIS, may have changed. */
	void (*adjacencies)(struct isis_circuit *circuit);
	/* Soon after that, once for all circuits. */
	void (*first_hops)(struct isis_core *core);
	void (*addresses)(struct isis_core *core);
	/* It is to call isis_circuits_bfd_changed(). */
	isis_bfd_callback bfd;
	/* Under RTNL too. The router's VRF has come, gone, or been replaced. */
	void (*table)(struct isis_core *core, u32 table);
	/* Soon after a change in a tracked device, if @watch_attributes; under RTNL alone. */
	void (*attributes)(struct isis_core *core);
};

struct isis_circuits {
	struct isis_core *core;
	const struct isis_circuits_config *config;
	const struct isis_keys *keys;
	struct isis_lsdb *const *lsdb;
	struct isis_fib *fib;
	const struct isis_circuits_ops *ops;

	struct list_head list;		/* these three are written under RTNL and the lock */
	int vrf_ifindex;		/* 0 for none */
	bool watch_attributes;
	u64 boundary_id;		/* 0 while there is none */
	u32 last_id;
	u32 adjacency_count;
	DECLARE_BITMAP(pseudonodes, U8_MAX + 1);
	DECLARE_HASHTABLE(by_ifindex, 6);
	struct isis_bfd bfd;
	struct isis_timer drain_timer;
	const struct isis_saved_adj *restoring;	/* while its hello is being taken in */

	spinlock_t ready_lock;		/* @ready, and each circuit's queues */
	struct list_head ready;

	struct isis_registry *registry;	/* while it runs */
	struct isis_tracker vrf;
	struct list_head pending;	/* trackers; this and the next: under the registry's lock */
	struct hlist_node every_device;
	struct work_struct device_work;

	struct isis_pass first_hops;
	atomic_t resolution_failed;
	struct isis_timer resolve_timer;
	struct isis_listener listener;
	struct work_struct route_work;
	atomic_t addresses_stale;
	atomic_t source6_removed;
	struct isis_pass snapshot;
	struct isis_address *addresses;
	struct isis_address_links *address_links;
	u32 address_count;
	/* The address that stands for the router in each family; in @addresses, or NULL. */
	const struct isis_address *principal[ISIS_FAMILIES];
};

struct isis_circuits *isis_circuits_new(struct isis_core *core,
					const struct isis_circuits_config *config,
					struct isis_lsdb *const *lsdb, struct isis_fib *fib,
					const struct isis_circuits_ops *ops);
void isis_circuits_free(struct isis_circuits *circuits);
bool isis_circuits_poll(struct isis_circuits *circuits);
bool isis_circuits_busy(const struct isis_circuits *circuits);
void isis_circuits_follow_every_link(struct isis_circuits *circuits, bool follow);

/* These two take RTNL and the lock. */
int isis_circuits_start(struct isis_circuits *circuits);
void isis_circuits_stop(struct isis_circuits *circuits);

/* These need RTNL. */
struct net_device *isis_device_named(struct net *net, const char *name);
bool isis_device_is_up(const struct net_device *dev);
bool isis_vrf_admits(const struct isis_circuits *circuits, struct net_device *dev);

/* These need RTNL and the lock. */
int isis_circuits_check(struct isis_circuits *circuits, const struct isis_core_config *config,
			bool force, struct netlink_ext_ack *extack);
void isis_circuits_silence(struct isis_circuits *circuits);
void isis_circuits_reconfigure(struct isis_circuits *circuits);
struct isis_circuit *isis_circuit_add(struct isis_circuits *circuits,
				      const struct isis_circuit_config *config, bool force,
				      struct netlink_ext_ack *extack);
int isis_circuit_configure(struct isis_circuit *circuit, const struct isis_circuit_config *config,
			   bool force, struct netlink_ext_ack *extack);
void isis_circuit_del(struct isis_circuit *circuit);

int isis_vrf_check(struct net *net, const char *name, struct netlink_ext_ack *extack);
struct isis_circuit *isis_circuit_find(const struct isis_circuits *circuits, const char *name);
struct isis_circuit *isis_circuit_on(const struct isis_circuits *circuits, int ifindex);
int isis_circuit_name_check(const struct isis_circuits *circuits, const char *name,
			    struct netlink_ext_ack *extack);
void isis_circuit_key_changed(struct isis_circuit *circuit);
void isis_circuit_clear(struct isis_circuit *circuit, u64 system_id);
void isis_circuit_clear_counters(struct isis_circuit *circuit);
bool isis_last_drop_is_current(const struct isis_circuit *circuit);
const void *isis_adj_address_clash(const struct isis_adj *adj, enum isis_family family);
const struct isis_address *isis_device_address(const struct isis_circuits *circuits, int ifindex,
					       enum isis_family family);
const struct isis_address *isis_device_next_address(const struct isis_circuits *circuits,
						    int ifindex,
						    const struct isis_address *address);
bool isis_address_is_unique(const struct isis_circuits *circuits, const struct isis_address *own);
bool isis_adj_gateway(const struct isis_adj *adj, enum isis_family family,
		      struct isis_nexthop *gateway);
bool isis_gateway_is_up(const struct isis_circuits *circuits, const struct isis_nexthop *gateway);
u32 isis_circuit_hold_ms(const struct isis_circuit *circuit, enum isis_level level);
u8 isis_circuit_topologies(const struct isis_circuit *circuit);

void isis_circuits_bfd_changed(struct isis_circuits *circuits,
			       const struct isis_bfd_session *session, bool failed);

/* restart.c. The second needs RTNL too. */
bool isis_circuits_announce(struct isis_circuits *circuits, bool repeat);
void isis_circuits_resume(struct isis_circuits *circuits);
void isis_circuits_repeat_requests(struct isis_circuits *circuits);
bool isis_circuits_resync(struct isis_circuits *circuits, s64 waited_ms, bool has_database);
void isis_circuits_end_resync(struct isis_circuits *circuits);

/* saved.c. The last but one needs RTNL too. */
struct sk_buff *isis_circuit_goodbye(struct isis_circuit *circuit, enum isis_level level);
void isis_adj_put_hello(const struct isis_adj *adj, struct isis_writer *w);
void isis_circuits_reread_addresses(struct isis_circuits *circuits);
bool isis_circuit_restore(struct isis_circuit *circuit, const struct isis_saved_circuit *saved);
struct isis_adj *isis_adj_restore(struct isis_circuit *circuit, const struct isis_saved_adj *saved);

u32 isis_metric_raise(u32 metric, u32 offset, u8 flags, bool narrow);
const struct isis_reverse_metric *isis_circuit_offset(const struct isis_circuit *circuit);
u32 isis_link_metric(const struct isis_circuit *circuit, const struct isis_reverse_metric *offset,
		     enum isis_level level, enum isis_topology topology);
u32 isis_lan_common_metric(const struct isis_circuit *circuit, enum isis_level level);
u32 isis_lan_member_metric(const struct isis_circuit *circuit, const struct isis_adj *adj,
			   u32 common);

bool isis_circuits_have_boundary(const struct isis_circuits *circuits);
void isis_circuit_set_drained(struct isis_circuit *circuit, bool drained);
void isis_circuits_set_boundary_id(struct isis_circuits *circuits, u64 id);

bool isis_router_id(const struct isis_circuits *circuits, enum isis_family family, void *id);
void isis_put_router_ids(const struct isis_circuits *circuits, struct isis_writer *w, u8 type,
			 u8 type6);
bool isis_put_capability_head(const struct isis_circuits *circuits, struct isis_writer *w,
			      u8 flags);

static inline u32 isis_circuit_metric(const struct isis_circuit_config *config,
				      enum isis_level level)
{
	u32 own = config->level_metric[level];

	return own == ISIS_INHERIT ? config->metric : own;
}

static inline u32 isis_circuit_metric_in(const struct isis_circuit_config *config,
					 enum isis_level level, enum isis_topology topology)
{
	if (topology == ISIS_TOPOLOGY_IPV6 && config->metric6 != ISIS_INHERIT)
		return config->metric6;
	return isis_circuit_metric(config, level);
}

static inline u8 isis_circuit_priority(const struct isis_circuit_config *config,
				       enum isis_level level)
{
	u32 own = config->level_priority[level];

	return own == ISIS_INHERIT ? config->priority : own;
}

/* RFC 9666 5.1 */
static inline bool isis_circuit_is_boundary(const struct isis_circuit *circuit)
{
	return circuit->circuits->config->boundaries && circuit->levels == ISIS_LEVELS_2 &&
	       !circuit->config.passive && circuit->state != ISIS_INTERFACE_PASSIVE;
}

/* A boundary that is drained, or has no ID to speak with. */
static inline bool isis_circuit_is_silent(const struct isis_circuit *circuit)
{
	return circuit->state == ISIS_INTERFACE_UP && !circuit->port.system_id;
}

static inline bool isis_rejection_is_current(const struct isis_circuit *circuit,
					     const struct isis_rejection *rejection)
{
	return ktime_ms_delta(circuit->core->loop.now, rejection->at) < rejection->lasts_ms;
}

static inline bool isis_adj_is_up(const struct isis_adj *adj, enum isis_level level)
{
	return adj->state == ISIS_ADJ_UP && adj->levels & BIT(level);
}

/* For our LSPs and our SPF. */
static inline bool isis_adj_is_usable(const struct isis_adj *adj, enum isis_level level)
{
	return isis_adj_is_up(adj, level) && !adj->suppressed;
}

static inline u32 isis_circuit_adjacencies_up(const struct isis_circuit *circuit)
{
	const struct isis_adj *adj;
	u32 up = 0;

	list_for_each_entry(adj, &circuit->adjacencies, list)
		up += adj->state == ISIS_ADJ_UP;
	return up;
}

/* What a circuit's adjacencies are sorted by, and a dump of them resumes by. */
static inline u64 isis_adj_order(const struct isis_adj *adj)
{
	return ether_addr_to_u64(adj->snpa) << 8 | adj->levels;
}

/* A bit for each topology that both ends are in, unless BFD blocks it (RFC 6213 3.3). */
static inline u8 isis_adj_topologies(const struct isis_adj *adj)
{
	return adj->system.topologies & isis_circuit_topologies(adj->circuit) & ~adj->bfd_blocked;
}

#endif
