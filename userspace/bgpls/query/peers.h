/* SPDX-License-Identifier: GPL-2.0 */
/* isis-bgpls peers */
#ifndef BGPLS_QUERY_PEERS_H
#define BGPLS_QUERY_PEERS_H

#include "bgpls/session/speaker.h"

void peers_print(const struct speaker *speaker, const struct session *sessions);

#endif
