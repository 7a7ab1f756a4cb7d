/* SPDX-License-Identifier: GPL-2.0 */
/* The parts up to the databases, in simulated time, for tests of those parts and the ones above. */
#ifndef ISIS_TEST_LOWER_H
#define ISIS_TEST_LOWER_H

#include <kunit/test.h>

#include "lsdb/lsdb.h"

#define TEST_ID(number)	((u64)(number) << 16)
#define OWN_ID		TEST_ID(1)

/* Its loop is stopped, so only lower_run() runs timers. A case holds the mutex itself. */
struct lower {
	struct isis_core core;
	struct isis_core_config config;
	struct isis_lsdb_config lsdb_config;
	struct isis_lsdb_ops ops;
	struct isis_keys keys;
	struct isis_lsdb *lsdb[ISIS_LEVEL_COUNT];
	u8 bytes[ISIS_LSP_MTU_MIN];	/* of the last PDU that was made */
};

bool lower_init(struct lower *lower);
void lower_exit(struct lower *lower);
void lower_run(struct lower *lower, u32 ms);
struct isis_pdu lower_pdu(struct lower *lower, struct isis_pdu header, struct isis_cursor tlvs);
void lower_ignore(struct isis_core *core);

#endif
