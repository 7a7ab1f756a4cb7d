/* SPDX-License-Identifier: GPL-2.0 */
/* What several objects print alike. */
#ifndef ISIS_OUTPUT_PRINT_H
#define ISIS_OUTPUT_PRINT_H

#include "lib/attrs.h"
#include "lib/out.h"

extern const struct name scope_names[];
extern const struct name prefix_flag_names[];
extern const struct name adjacency_state_names[];

void print_levels(const char *key, const char *label, u64 levels);
void print_uint_if_any(const char *key, const char *label, const struct attrs *attrs, u16 type);
void print_label_range(const char *key, const char *label, u64 first, u64 last);
void print_gateways(const struct attrs *attrs, u16 type);
void print_counters(const char *key, const char *heading, const struct name *names,
		    const struct nlattr *nest);

#endif
