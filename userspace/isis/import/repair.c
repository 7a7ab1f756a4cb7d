// SPDX-License-Identifier: GPL-2.0
/* Fast reroute, which FRR sets for each interface and level, and we set for the router. */
#include "isis/import/convert.h"

/* From the least protection to the most. */
enum repair {
	REPAIR_OFF,
	REPAIR_LFA,
	REPAIR_TI_LFA,
	REPAIR_TI_LFA_NODE,
};

static enum repair repair_of(const struct frr_line *line)
{
	if (!line)
		return REPAIR_OFF;
	if (line->key == FRR_LFA)
		return REPAIR_LFA;
	return line_has(line, "node-protection") ? REPAIR_TI_LFA_NODE : REPAIR_TI_LFA;
}

void repair_convert(const struct frr_router *router, struct emit *emit)
{
	static const char * const words[] = {
		[REPAIR_LFA] = "lfa",
		[REPAIR_TI_LFA] = "ti-lfa",
		[REPAIR_TI_LFA_NODE] = "ti-lfa protect node",
	};
	struct frr_line *line, *best = NULL;
	struct frr_section **interface;
	u32 level, levels, seen = 0;

	array_for_each(interface, router->interfaces.all, router->interfaces.count) {
		if (interface_is_passive(router, *interface))
			continue;
		levels = interface_levels(router, *interface);
		for (level = ISIS_LEVELS_1; level <= ISIS_LEVELS_2; level++) {
			if (!(levels & level))
				continue;
			line = section_at(*interface, FRR_TI_LFA, level) ?:
			       section_at(*interface, FRR_LFA, level);
			seen |= 1U << repair_of(line);
			if (repair_of(line) > repair_of(best))
				best = line;
		}
	}
	if (!best)
		return;
	emit_words(emit, "fast-reroute %s", words[repair_of(best)]);
	if (seen != 1U << repair_of(best))
		line_note(best, "fast-reroute is set for the router, so every interface gets this");
}
