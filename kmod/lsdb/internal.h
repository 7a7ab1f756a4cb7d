/* SPDX-License-Identifier: GPL-2.0 */
/* Shared by the files of lsdb/ alone. */
#ifndef ISIS_LSDB_INTERNAL_H
#define ISIS_LSDB_INTERNAL_H

#include "lsdb/port.h"

static inline struct isis_loop *isis_flow_loop(const struct isis_flow *flow)
{
	return &flow->port->core->loop;
}

static inline enum isis_filter isis_lsp_filter(const struct isis_port *port, struct isis_lsp *lsp)
{
	if (!port->filtered)
		return ISIS_FILTER_PASS;
	lsp->filter = lsp->db->ops->filter(port->core, lsp);
	return lsp->filter;
}

/* sets.c */
bool isis_sets_join(struct isis_flow *flow);
void isis_sets_leave(struct isis_flow *flow);
bool isis_sets_add(struct isis_lsp *lsp);
void isis_sets_remove(struct isis_lsp *lsp);
size_t isis_sets_bytes_per_lsp(const struct isis_lsdb *db);

/* flood.c */
void isis_flood_mark(struct isis_flow *flow, const struct isis_lsp *lsp);
void isis_flood_answer(struct isis_flow *flow, const struct isis_lsp *lsp);
void isis_flood_unmark(struct isis_flow *flow, const struct isis_lsp *lsp);
void isis_flood_everywhere(const struct isis_lsp *lsp);
void isis_flood_forget(const struct isis_lsp *lsp);

/* sync.c */
void isis_sync_await(struct isis_lsdb *db, const struct isis_lsp_entry *entry);

/* snp.c */
void isis_snp_init(struct isis_flow *flow);
void isis_snp_stop(struct isis_flow *flow);
void isis_csnp_start(struct isis_flow *flow);
void isis_psnp_acknowledge(struct isis_flow *flow, const struct isis_lsp_entry *entry);
void isis_psnp_request(struct isis_flow *flow, const struct isis_lsp_entry *entry);

#endif
