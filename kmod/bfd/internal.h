/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of bfd/ alone. */
#ifndef ISIS_BFD_INTERNAL_H
#define ISIS_BFD_INTERNAL_H

#include "bfd/bfd.h"

#define ISIS_BFD_PORT	3784
#define ISIS_BFD_TTL	255

/* bfd.c */
void isis_bfd_tell(struct isis_bfd_session *session);

/* hook.c */
struct isis_bfd_hooks *isis_bfd_hooks_get(struct net *net);
void isis_bfd_hooks_put(struct isis_bfd_hooks *hooks);

/* send.c */
bool isis_bfd_send(const struct isis_bfd_session *session, const struct isis_bfd_packet *packet);

/* session.c */
void isis_session_init(struct isis_bfd_session *session, const struct isis_bfd_timers *timers);
void isis_session_enable(struct isis_bfd_session *session);
u64 isis_session_disable(struct isis_bfd_session *session);
void isis_session_set_pause(struct isis_bfd_session *session, u32 seconds);
bool isis_session_pause_is_agreed(struct isis_bfd_session *session);
void isis_session_resume(struct isis_bfd_session *session, const struct isis_bfd_packet *heard);
void isis_session_end(struct isis_bfd_session *session);
bool isis_session_receive(struct isis_bfd_session *session, const struct isis_bfd_packet *packet);

/* table.c */
void isis_bfd_table_add(struct isis_bfd_session *session, u32 discriminator);
void isis_bfd_table_del(struct isis_bfd_session *session);
struct isis_bfd_session *isis_bfd_by_path(const struct isis_bfd *bfd,
					  const struct isis_bfd_path *path);
struct isis_bfd_session *isis_bfd_by_discriminator(u32 discriminator);
struct isis_bfd_session *isis_bfd_by_sender(const struct net *net, int ifindex,
					    enum isis_family family, const u8 *source);

#endif
