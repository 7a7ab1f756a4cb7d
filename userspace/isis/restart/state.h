/* SPDX-License-Identifier: GPL-2.0 */
/* The file that holds a namespace's routers during a restart. restart.rst gives its format. */
#ifndef ISIS_RESTART_STATE_H
#define ISIS_RESTART_STATE_H

#include <net/if.h>

#include "lib/dump.h"
#include "lib/format.h"

#define LABEL_BLOCKS	2
#define RESTART_PHASE	ATTR_IN(ISIS_A_ROUTER_STATUS, ISIS_A_STATUS_RESTART)
#define RESTART_ADVICE	"resume with \"isis config apply\", or run \"isis restart cancel\""

/* What tells one router's routes from those of others. */
struct footprint {
	char vrf[IFNAMSIZ];
	u32 table;
	u32 metric;
	u32 protocol;
	u32 labels[LABEL_BLOCKS][2];	/* the first and the last; zero for none */
};

struct footprints {
	struct footprint *items;
	size_t count;
};

#define footprints_for_each(each, footprints) \
	array_for_each(each, (footprints)->items, (footprints)->count)

enum state_verdict {
	STATE_NONE,
	STATE_FRESH,
	STATE_STALE,
	STATE_OTHER_BOOT,
	STATE_UNKNOWN_VERSION,
	STATE_DAMAGED,
};

struct state {
	enum state_verdict verdict;
	bool has_footprints;		/* they can outlive the rest */
	struct footprints footprints;
	u64 saved_ms;			/* these two: on CLOCK_BOOTTIME */
	u64 expires_ms;
	struct isis_cursor *records;	/* the attributes of each */
	size_t record_count;
	u8 *bytes;			/* of the file that they were read from */
};

#define state_for_each_record(record, state) \
	array_for_each(record, (state)->records, (state)->record_count)

void footprints_add(struct footprints *footprints, const struct footprint *footprint);
const struct footprint *footprints_find(const struct footprints *footprints, const char *vrf);

u64 state_now_ms(void);
/* A file of this namespace that goes with its restart. */
struct text state_file(const char *ending);
bool state_exists(void);
void state_add_record(struct state *state, struct isis_cursor attributes);

/* @bytes is aligned as netlink's attributes are, and outlives @state. */
void state_parse(struct state *state, struct isis_cursor bytes);
/* These two return 0 or -errno. No file is no error. */
int state_read(struct state *state);
int state_write(const struct state *state);
void state_remove(void);
void state_free(struct state *state);

#endif
