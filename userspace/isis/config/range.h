/* SPDX-License-Identifier: GPL-2.0 */
/* The ranges of the settings, so that a file can be checked without the kernel. */
#ifndef ISIS_CONFIG_RANGE_H
#define ISIS_CONFIG_RANGE_H

#include "isis/config/setting.h"

/* A table of these ends with an @attr of 0. */
struct range {
	u32 attr;
	u32 min;
	u32 max;
};

/* Those of the netlink spec, in generated.c. */
extern const struct range router_ranges[], key_ranges[], rule_ranges[], interas_ranges[],
	interface_ranges[];

/* False leaves an error in @req. */
bool ranges_check(struct request *req, enum setting_kind kind);

#endif
