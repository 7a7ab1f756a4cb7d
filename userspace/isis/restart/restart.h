/* SPDX-License-Identifier: GPL-2.0 */
/* isis restart */
#ifndef ISIS_RESTART_RESTART_H
#define ISIS_RESTART_RESTART_H

#include "isis/parse/command.h"

extern const struct object restart_object;

/* True, with a message, if a new router would meet the routes of a saved one. */
bool restart_refuse_new_router(void);

#endif
