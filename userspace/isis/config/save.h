/* SPDX-License-Identifier: GPL-2.0 */
/* isis config save: a file that works after a reboot, or none. */
#ifndef ISIS_CONFIG_SAVE_H
#define ISIS_CONFIG_SAVE_H

#include "isis/config/setting.h"

#define BOOT_DIR	"/etc/isis"
#define BOOT_FILE	BOOT_DIR "/isis.conf"

/* It prints its own errors, and then has left any old file as it was. */
enum status config_save(struct client *client, const struct object *const *objects,
			const char *vrf, const char *path);

/* The checks of config_save() that concern the running configuration alone. */
bool config_would_start(struct client *client);

#endif
