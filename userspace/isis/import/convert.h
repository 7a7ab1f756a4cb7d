/* SPDX-License-Identifier: GPL-2.0 */
/* From the sections of an frr.conf to our commands. */
#ifndef ISIS_IMPORT_CONVERT_H
#define ISIS_IMPORT_CONVERT_H

#include "isis/import/emit.h"

#define NO_SUCH_LEVEL	"the router does not run that level"
#define NEEDS_WIDE	"it needs metric-style wide or transition"

/* A "router isis" that becomes the router of its VRF. */
struct frr_router {
	const struct frr_config *config;
	const struct frr_section *section;
	struct frr_sections interfaces;		/* borrowed from @config */
	const struct frr_line *nets[ISIS_MAX_AREAS];
	size_t net_count;
	u32 levels;
	bool narrow, wide;			/* neither for metric-style transition */
};

/* router.c */
bool router_find_nets(struct frr_router *router);
void router_convert(const struct frr_router *router);

/* repair.c */
void repair_convert(const struct frr_router *router, struct emit *emit);

/* key.c */
void keys_convert(const struct frr_router *router);

/* rule.c */
void rules_convert(const struct frr_router *router);

/* sr.c */
void sr_convert(const struct frr_router *router);

/* interface.c */
u32 interface_levels(const struct frr_router *router, const struct frr_section *interface);
bool interface_is_passive(const struct frr_router *router, const struct frr_section *interface);
void interface_convert(const struct frr_router *router, const struct frr_section *interface);

/* link.c */
void link_params_convert(const struct frr_config *config, const struct frr_section *interface,
			 struct emit *emit);

#endif
