/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of lsdb/ alone. */
#ifndef ISIS_LSDB_INTERNAL_H
#define ISIS_LSDB_INTERNAL_H

#include "lsdb/port.h"

static inline struct isis_loop *isis_side_loop(const struct isis_port_level *side)
{
	return &side->port->router->loop;
}

/* boundary.c */
enum isis_side isis_lsp_side(const struct isis_port *port, struct isis_lsp *lsp);
bool isis_id_may_be_named(const struct isis_port_level *side, u64 id);
void isis_boundary_remember(struct isis_lsp *lsp, bool live);

/* flood.c */
bool isis_port_level_grow(struct isis_port_level *side, u32 capacity);
void isis_flood_mark(struct isis_port_level *side, const struct isis_lsp *lsp);
void isis_flood_answer(struct isis_port_level *side, const struct isis_lsp *lsp);
void isis_flood_unmark(struct isis_port_level *side, const struct isis_lsp *lsp);
void isis_flood_everywhere(const struct isis_lsp *lsp);
void isis_flood_forget(const struct isis_lsp *lsp);

/* snp.c */
void isis_snp_init(struct isis_port_level *side);
void isis_snp_stop(struct isis_port_level *side);
void isis_csnp_start(struct isis_port_level *side);
void isis_psnp_acknowledge(struct isis_port_level *side, const struct isis_lsp_entry *entry);
void isis_psnp_request(struct isis_port_level *side, const struct isis_lsp_entry *entry);

#endif
