/* SPDX-License-Identifier: GPL-2.0 */
/* One life of one router on one network, and the samples taken in it. */
#ifndef BENCH_TRIAL_H
#define BENCH_TRIAL_H

#include "plan.h"

struct trial_plan {
	enum network network;
	enum router router;
	unsigned int measures;
	unsigned int repetition;
	const char *script;	/* router.sh */
	const char *map_file;
	const char *afterwards;	/* a command to run beside the router at the end, or NULL */
};

/* False, and says why, if the router failed. */
bool trial_run(const struct trial_plan *plan);

#endif
