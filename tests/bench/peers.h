/* SPDX-License-Identifier: GPL-2.0 */
/* The neighbours A and B. A floods the map's LSPs; both acknowledge whatever they are sent. */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include "map.h"
#include "wire/hello.h"

/* Frames in one direction before we turn to the other, and so the entries of a PSNP. */
#define BATCH 32

struct peer {
	int fd;
	enum side side;
	bool silent;
	struct isis_three_way three_way;	/* as we send it */
	struct isis_flood_params router_params;
	double next_hello;
	struct isis_lsp_entry acks[BATCH];
	unsigned int ack_count;
};

/* What has become of the latest version of one LSP. */
struct flight {
	double sent;		/* 0 once it is acknowledged */
	bool awaited_at_b;
};

struct peers {
	const struct map *map;
	struct peer peer[SIDES];

	struct flight *flights;
	unsigned int next, end;	/* the LSPs that wait to be sent */
	unsigned int unacknowledged;
	double next_retransmission;
	unsigned int retransmissions;

	unsigned int awaited_at_b;
	double last_at_b;	/* when the latest of those arrived */
	bool router_lists_both;
	double last_hello_at_b;
	double longest_hello_gap;
};

void peers_open(struct peers *peers, const struct map *map);
void peers_close(struct peers *peers);

/* Queues @count LSPs of the map. The earlier ones must have left. */
void peers_flood(struct peers *peers, unsigned int first, unsigned int count);
/* Does all that is due, for @seconds. */
void peers_run(struct peers *peers, double seconds);

#endif
