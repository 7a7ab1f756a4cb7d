/* SPDX-License-Identifier: GPL-2.0 */
/* Where the peers of passive sessions connect, and who is let in. */
#ifndef BGPLS_SESSION_LISTENER_H
#define BGPLS_SESSION_LISTENER_H

#include "bgpls/session/session.h"

/* None of these does anything if there is no address to listen on. This exits if it fails. */
void listener_start(struct session *sessions);
void listener_stop(void);
/* Adds to the record of "peers". */
void listener_print(void);

#endif
