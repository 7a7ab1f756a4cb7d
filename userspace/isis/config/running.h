/* SPDX-License-Identifier: GPL-2.0 */
/* The configuration that the kernel has. */
#ifndef ISIS_CONFIG_RUNNING_H
#define ISIS_CONFIG_RUNNING_H

#include "isis/config/setting.h"

/* Takes the place of what @running held. Each router comes before its parts. 0 or -errno. */
int running_load(struct client *client, struct settings *running);

#endif
