/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Single-hop BFD (RFC 5880, RFC 5881), as a service. Sessions are got and put under the
 * router's lock. They run in softirq, without it, and their news waits for the next poll.
 */
#ifndef ISIS_BFD_BFD_H
#define ISIS_BFD_BFD_H

#include <linux/if_ether.h>

#include "core/core.h"
#include "wire/bfd.h"

/* What a session runs over. It is compared as bytes, so what is unused is zero. */
struct isis_bfd_path {
	u64 system_id;
	int ifindex;
	u8 family;			/* enum isis_family */
	bool unnumbered;
	bool any_source;		/* it is also point-to-point, with only the one neighbour */
	u8 snpa[ETH_ALEN];		/* of the neighbour, so that no ARP or route is needed */
	u8 local[16] __aligned(4);
	u8 peer[16] __aligned(4);
	char ifname[IFNAMSIZ];
};

struct isis_bfd_timers {
	u32 interval;			/* us */
	u32 multiplier;
};

/*
 *              the peer is down             the peer is not
 *  DOWN ----------------------------> INIT -----------------> UP
 *   ^ | ---------------- the peer is in INIT ---------------> |
 *   | '<--------------- silence, or the peer says so ---------'
 *   |
 *  ADMIN_DOWN <---- any state, when its last user has put it
 */
struct isis_bfd_status {
	enum isis_bfd_state state;
	enum isis_bfd_diag diag;
	ktime_t since;
	struct isis_bfd_packet heard;	/* the last */
	u32 multiplier;
	u32 tx_interval;		/* ours, as they are in force; us */
	u32 rx_interval;
	u32 failures;
	u64 received;
	u64 sent;
	u64 dropped;
	u64 send_errors;
};

struct isis_bfd_session {
	/* These never change. */
	struct isis_bfd *bfd;
	struct net *net;
	struct isis_bfd_path path;
	u32 serial;
	u32 discriminator;

	struct list_head list;		/* these four: under the router's lock */
	u32 users;
	struct isis_timer linger;
	bool was_up;			/* as the router last heard */

	spinlock_t lock;		/* from here to the timers */
	struct isis_bfd_status status;
	u32 interval;			/* that is configured */
	u32 multiplier;			/* likewise */
	u32 pause_s;			/* so long a silence the peer is to bear; or 0 */
	u32 announced_tx;
	u32 announced_rx;
	bool polling;
	bool failed;			/* since the router last looked */
	bool reprieved;
	bool doubted;			/* the peer has restarted, and has not been heard since */
	bool ended;
	ktime_t last_sent;
	ktime_t last_heard;
	struct hrtimer tx_timer;
	struct hrtimer detect_timer;

	struct list_head news;		/* under bfd->news_lock */
	struct hlist_node by_discriminator;
	struct hlist_node by_peer;
	struct rcu_head rcu;
};

/* @failed: it has gone from up to down, whatever it is now, and not by anyone's order. */
typedef void (*isis_bfd_callback)(struct isis_core *core, struct isis_bfd_session *session,
				  bool failed);

/* The sessions of one router. */
struct isis_bfd {
	struct isis_core *core;
	isis_bfd_callback changed;
	struct list_head sessions;	/* by serial */
	u32 lingering;			/* those of them that have no user */
	u32 last_serial;
	u32 pause_s;			/* for new sessions */
	const struct isis_bfd_session *reporting;
	struct isis_bfd_hooks *hooks;	/* while there is a session */
	spinlock_t news_lock;		/* the next */
	struct list_head news;
};

void isis_bfd_init(struct isis_bfd *bfd, struct isis_core *core, isis_bfd_callback changed);
void isis_bfd_stop(struct isis_bfd *bfd);
bool isis_bfd_poll(struct isis_bfd *bfd);

struct isis_bfd_session *isis_bfd_get(struct isis_bfd *bfd, const struct isis_bfd_path *path,
				      const struct isis_bfd_timers *timers);
void isis_bfd_put(struct isis_bfd_session *session, bool failed);
void isis_bfd_set_timers(struct isis_bfd_session *session, const struct isis_bfd_timers *timers);
struct isis_bfd_status isis_bfd_status(struct isis_bfd_session *session);

/* Across a restart (RFC 5882 4.3). */
void isis_bfd_plan_pause(struct isis_bfd *bfd, u32 seconds);
bool isis_bfd_pause_is_agreed(struct isis_bfd *bfd);
void isis_bfd_silence(struct isis_bfd *bfd);
void isis_bfd_doubt(struct isis_bfd_session *session);
void isis_bfd_resume(struct isis_bfd *bfd, const struct isis_bfd_path *path,
		     const struct isis_bfd_timers *timers, const struct isis_bfd_packet *heard);

/* RFC 5880 6.8.7: the slower end sets the rate. */
static inline u32 isis_bfd_tx_interval(const struct isis_bfd_status *status)
{
	return max(status->tx_interval, status->heard.required_rx);
}

static inline u32 isis_bfd_rx_interval(const struct isis_bfd_status *status)
{
	return max(status->rx_interval, status->heard.desired_tx);
}

/* RFC 5880 6.8.4 */
static inline u64 isis_bfd_detection_us(const struct isis_bfd_status *status)
{
	return (u64)status->heard.multiplier * isis_bfd_rx_interval(status);
}

#endif
