/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ISIS_METER_H
#define ISIS_METER_H

/* The compiler calls it in each basic block. */
void __sanitizer_cov_trace_pc(void);

#endif
