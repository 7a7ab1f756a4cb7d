/* SPDX-License-Identifier: GPL-2.0 */
/* Samples, and the medians and ratios made of them. Values are seconds or bytes. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "plan.h"

void report_add(enum network network, enum router router, enum measure measure, double value);
/* The FRR with the lowest median so far, or ROUTERS if none has a sample. */
enum router report_best_frr(enum network network, enum measure measure);
/* As a table or as JSON, whichever out_options says. */
void report_print(unsigned int failures, unsigned int stalls);

#endif
