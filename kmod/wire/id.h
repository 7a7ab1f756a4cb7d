/* SPDX-License-Identifier: GPL-2.0 */
/*
 * System IDs, node IDs and LSP IDs are all held as the u64 that an LSP ID reads
 * as: system, pseudonode, fragment. The shorter kinds end in zeros, so that
 * they compare and sort as on the wire.
 */
#ifndef ISIS_WIRE_ID_H
#define ISIS_WIRE_ID_H

#include "wire/cursor.h"
#include "wire/writer.h"

#define ISIS_ID_LAST		(~0ULL)
#define ISIS_MAX_FRAGMENTS	256

static inline u64 isis_id_system(u64 id)
{
	return id & ~0xffffULL;
}

static inline u64 isis_id_node(u64 id)
{
	return id & ~0xffULL;
}

static inline u8 isis_id_pseudonode(u64 id)
{
	return (u8)(id >> 8);
}

static inline u8 isis_id_fragment(u64 id)
{
	return (u8)id;
}

static inline u64 isis_id_make(u64 system, u8 pseudonode, u8 fragment)
{
	return isis_id_system(system) | (u64)pseudonode << 8 | fragment;
}

/* @len is ISIS_SYSTEM_ID_LEN, ISIS_NODE_ID_LEN or ISIS_LSP_ID_LEN. */
static inline bool isis_cursor_id(struct isis_cursor *c, size_t len, u64 *id)
{
	if (!isis_cursor_uint(c, len, id))
		return false;
	*id <<= 8 * (ISIS_LSP_ID_LEN - len);
	return true;
}

static inline void isis_put_id(struct isis_writer *w, size_t len, u64 id)
{
	isis_put_uint(w, len, id >> 8 * (ISIS_LSP_ID_LEN - len));
}

#endif
