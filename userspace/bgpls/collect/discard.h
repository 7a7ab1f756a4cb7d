/* SPDX-License-Identifier: GPL-2.0 */
/* What the collector does not use of a peer's UPDATEs: counted, logged and shown by "peers". */
#ifndef BGPLS_COLLECT_DISCARD_H
#define BGPLS_COLLECT_DISCARD_H

#include "bgpls/codec/nlri.h"
#include "bgpls/session/session.h"

/* @bytes are what was discarded. */
void discard_note(struct session *session, enum ls_fault fault, struct isis_cursor bytes);
/* Notes each of @tlvs, and of the sub-TLVs of a node descriptor, that the map cannot use. */
void discard_note_values(struct session *session, struct isis_cursor tlvs);
void discards_print(const struct session *session);

#endif
