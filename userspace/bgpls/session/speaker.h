/* SPDX-License-Identifier: GPL-2.0 */
/* The two things that the program can run as. */
#ifndef BGPLS_SESSION_SPEAKER_H
#define BGPLS_SESSION_SPEAKER_H

#include "bgpls/session/session.h"
#include "bgpls/session/table.h"

struct speaker {
	/* Returns the sessions. Exits if it cannot start. */
	struct session *(*start)(const struct config *config);
	/* Once the sessions are gone. May be NULL. */
	void (*stop)(void);
	/* What it exports, or what each peer in turn has sent. */
	void (*walk)(route_visitor *visit, void *arg);
	/* Adds to the record of "peers". May be NULL. */
	void (*print_status)(void);
};

extern const struct speaker exporter, collector;

#endif
