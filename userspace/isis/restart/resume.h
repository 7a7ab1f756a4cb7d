/* SPDX-License-Identifier: GPL-2.0 */
/* The end of a restart: routers resume, or what they left is removed. All need the config lock. */
#ifndef ISIS_RESTART_RESUME_H
#define ISIS_RESTART_RESUME_H

#include "isis/config/setting.h"
#include "isis/restart/state.h"

struct resuming {
	struct client *client;		/* its socket is NULL if there is no module */
	const struct settings *wanted;
	struct state state;
	struct footprints running;	/* the routers that were never stopped */
	bool any_writes;		/* one of them may be making next hops right now */
	bool active;
};

/* Before the running configuration is read. */
void resume_begin(struct resuming *resuming, struct client *client, struct settings *wanted);
/* Ahead of the change: marks the wanted routers that are to resume. False after an error. */
bool resume_make_room(struct resuming *resuming);
/* After it. If it has failed, the saved state stays for the next try. */
enum status resume_end(struct resuming *resuming, enum status status);
enum status restart_cancel(struct client *client);

#endif
