/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of history/ alone. */
#ifndef ISIS_HISTORY_INTERNAL_H
#define ISIS_HISTORY_INTERNAL_H

#include "history/history.h"

struct isis_record *isis_record_event(struct isis_history *history,
				      const struct isis_record_key *key);
void isis_record_keep_hostname(const struct isis_history *history, struct isis_record *record);

void isis_flaps_init(struct isis_history *history);
void isis_flaps_destroy(struct isis_history *history);

#endif
