// SPDX-License-Identifier: GPL-2.0
/*
 * Counts the basic blocks that the module executes. The compiler adds the calls,
 * so a loop cannot escape the count. User-Mode Linux has one CPU.
 */
#include <linux/moduleparam.h>

#include "meter.h"

static unsigned long blocks;
module_param(blocks, ulong, 0444);

void __no_sanitize_address __sanitizer_cov_trace_pc(void)
{
	blocks++;
}
