/* SPDX-License-Identifier: GPL-2.0 */
/* Two new network namespaces, the router's and ours, joined by a veth pair for each side. */
#ifndef BENCH_LAB_H
#define BENCH_LAB_H

#include <sys/types.h>

#include "map.h"

struct lab {
	int router_netns;
	int our_netns;
	unsigned int router_ifindex[SIDES];
	pid_t router;		/* a process group, or 0 */
};

/* The devices have the same names at both ends. */
extern const char *const lab_devices[SIDES];

/* The router's address on a link, the next hop that the neighbour announces, and its MAC. */
struct isis_prefix lab_router_address(enum isis_family family, enum side side);
struct isis_prefix lab_next_hop(enum isis_family family, enum side side);
u64 lab_mac(enum side side);

/* Leaves this process in @lab->our_netns. */
void lab_open(struct lab *lab);
void lab_close(struct lab *lab);

int lab_router_socket(const struct lab *lab, int domain, int type, int protocol);
bool lab_run(const struct lab *lab, const char *command);
/* Returns a process group, for lab_stop(). */
pid_t lab_spawn(const struct lab *lab, const char *command);
void lab_stop(pid_t group);
void lab_start_router(struct lab *lab, const char *command);
bool lab_router_failed(const struct lab *lab);
/* Gives A and B their IPv4 addresses, which IS-IS alone does not need. */
void lab_number_peers(void);
void lab_cut(enum side side);

#endif
