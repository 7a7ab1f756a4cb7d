/* SPDX-License-Identifier: GPL-2.0 */
/* isis restart upgrade: a new module under the routers of every namespace. */
#ifndef ISIS_RESTART_UPGRADE_H
#define ISIS_RESTART_UPGRADE_H

#include "isis/parse/command.h"

/* Asking the module would load it. */
bool module_is_loaded(void);
/* @file is NULL for the installed module. It prints its own errors. */
enum status restart_upgrade(const struct object *const *objects, const char *file, u32 hold_s);

#endif
