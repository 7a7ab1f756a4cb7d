/* SPDX-License-Identifier: GPL-2.0 */
/* The difference between the running configuration and a wanted one. */
#ifndef ISIS_CONFIG_CHANGE_H
#define ISIS_CONFIG_CHANGE_H

#include "isis/config/setting.h"

/* These print their own errors. The first returns STATUS_DIFFERS if it has printed a change. */
enum status changes_check(struct client *client, struct settings *wanted);
/*
 * Fills in @old, which the caller frees whatever the result. With @undoable the
 * routers retain the keys that go, until they are told to forget them.
 */
enum status changes_apply(struct client *client, struct settings *wanted, struct settings *old,
			  bool undoable);
/* False if @old is not back in full. */
bool changes_undo(struct client *client, struct settings *old);

#endif
