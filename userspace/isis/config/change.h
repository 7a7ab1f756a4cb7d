/* SPDX-License-Identifier: GPL-2.0 */
/* The difference between the running configuration and a wanted one. */
#ifndef ISIS_CONFIG_CHANGE_H
#define ISIS_CONFIG_CHANGE_H

#include "isis/config/setting.h"

/* Both print their own errors. The first returns STATUS_DIFFERS if it has printed a change. */
enum status changes_print(struct client *client, struct settings *wanted);
enum status changes_apply(struct client *client, struct settings *wanted);

#endif
