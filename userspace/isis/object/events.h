/* SPDX-License-Identifier: GPL-2.0 */
/* What "show" prints, and "monitor" or "log" too. Each adds to an object that is open. */
#ifndef ISIS_OBJECT_EVENTS_H
#define ISIS_OBJECT_EVENTS_H

#include "lib/lspdb.h"

void neighbor_print(const struct attrs *attrs);
void interface_print_event(const struct attrs *attrs);
void bfd_print_event(const struct attrs *attrs);
void lsp_print(const struct lsp *lsp);
void route_print_event(const struct attrs *attrs);
void route_print_prefix(const struct attrs *attrs);
void run_print(const struct attrs *run, unsigned int column);

#endif
