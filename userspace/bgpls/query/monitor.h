/* SPDX-License-Identifier: GPL-2.0 */
/*
 * isis-bgpls monitor
 *
 * The client fetches the routes after each change, joins them and compares the
 * maps. So a slow reader costs the running program no queue and no time.
 */
#ifndef BGPLS_QUERY_MONITOR_H
#define BGPLS_QUERY_MONITOR_H

#include "bgpls/config/config.h"

/* Returns only when something fails. */
enum status monitor_run(const struct config *query, char *const *words);

#endif
