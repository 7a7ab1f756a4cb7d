/* SPDX-License-Identifier: GPL-2.0 */
/* Using the saved records of one router. */
#ifndef ISIS_RESTART_RECORD_H
#define ISIS_RESTART_RECORD_H

#include "isis/restart/state.h"

bool record_is_of(struct isis_cursor record, const char *vrf);
/* Gives them to the router that waits for them. Returns 0 or -errno. */
int records_load(struct client *client, const struct state *state,
		 const struct footprint *footprint);
/* For a router that does not come back, whose neighbours would wait for it. */
void records_say_goodbye(const struct state *state, const char *vrf);

#endif
