/* SPDX-License-Identifier: GPL-2.0 */
/* isis restart prepare */
#ifndef ISIS_RESTART_PREPARE_H
#define ISIS_RESTART_PREPARE_H

#include "lib/dump.h"

/* Whether the loaded module can save and resume a router. */
bool restart_is_supported(struct client *client);
/* It prints its own errors. With @hold_s of 0 the module chooses. */
enum status restart_prepare(struct client *client, u32 hold_s);

#endif
