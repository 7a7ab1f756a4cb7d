/* SPDX-License-Identifier: GPL-2.0 */
/* The files by which the programs of one network namespace take turns at its configuration. */
#ifndef ISIS_CONFIG_LOCK_H
#define ISIS_CONFIG_LOCK_H

#include "lib/format.h"

#define RUN_DIR "/run/isis"

/* The name of this namespace's file with that ending. */
struct text run_file(const char *ending);
/* Waits for the others. Returns a descriptor, or -1 if there can be no lock. */
int config_lock(void);
void config_unlock(int lock);

#endif
