/* SPDX-License-Identifier: GPL-2.0 */
/* isis config apply and confirm: one change at a time, and undoing one that nobody confirms. */
#ifndef ISIS_CONFIG_APPLY_H
#define ISIS_CONFIG_APPLY_H

#include "isis/config/setting.h"

/* Both print their own errors. With @confirm_s of 0 the change needs no confirmation. */
enum status config_apply(struct client *client, struct settings *wanted, u32 confirm_s);
enum status config_confirm(struct client *client);
/* These two need the lock. The second says that a change awaits confirmation, if one does. */
bool config_is_pending(void);
bool config_refuse_if_pending(void);

#endif
