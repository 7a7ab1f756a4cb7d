/* SPDX-License-Identifier: GPL-2.0 */
/* The exporter's BGP peer. It counts what it is sent. */
#ifndef BENCH_SINK_H
#define BENCH_SINK_H

#include "bgpls/codec/message.h"

#define SINK_AS 65001

struct sink {
	int listener;
	int fd;			/* -1 until the exporter connects */

	size_t announced;
	size_t withdrawn;
	u16 last_type;		/* of an NLRI */
	double last_update;
	bool end_of_rib;

	size_t len;
	u8 buffer[1 << 16];
};

/* @listener is a new TCP socket in the exporter's namespace. */
void sink_open(struct sink *sink, int listener);
/* Reads once, without waiting. False if there was nothing. */
bool sink_read(struct sink *sink);
/* Ends the session and zeroes the counts. */
void sink_reset(struct sink *sink);

#endif
