// SPDX-License-Identifier: GPL-2.0
/* redistribute and default-information. */
#include "isis/import/convert.h"

static const struct source {
	const char *ipv4, *ipv6;	/* FRR's names */
	const char *protocol;
	const char *note;
} sources[] = {
	{ "connected", "connected", "connected" },
	{ "static", "static", "static",
	  "\"proto static\" also takes the routes that \"ip route add\" makes" },
	/* Our "kernel" is ip's, which means the connected routes. */
	{ "kernel", "kernel", "boot",
	  "\"proto boot\" takes only the routes of \"ip route add\", not those of DHCP or others" },
	{ "bgp", "bgp", "bgp" },
	{ "ospf", "ospf6", "ospf" },
	{ "rip", "ripng", "rip" },
	{ "eigrp", "", "eigrp" },
	{ "babel", "babel", "babel" },
};

static const struct source *find_source(const struct frr_line *line)
{
	const struct source *source;

	array_for_each(source, sources, ARRAY_SIZE(sources))
		if (!strcmp(line_has(line, "ipv6") ? source->ipv6 : source->ipv4,
			    line->values.texts[0]))
			return source;
	return NULL;
}

static void convert_redistribute(const struct frr_router *router, struct frr_line *line)
{
	const struct source *source = find_source(line);
	struct emit emit;

	if (!source) {
		line_note(line, "we have no name for that source; give \"proto\" its number");
		return;
	}
	if (source->note)
		line_note(line, source->note);
	emit_begin(&emit, "redistribute add", router->section->vrf);
	/* "ge 1", as in FRR only default-information advertises a default route. */
	emit_words(&emit, "proto %s level %u %s ge 1 metric %u", source->protocol,
		   line->values.levels, line_has(line, "ipv6") ? "::/0" : "0.0.0.0/0",
		   line->values.numbers[0]);
	emit_end(&emit);
}

static void convert_default(const struct frr_router *router, const struct frr_line *line)
{
	struct emit emit;

	emit_begin(&emit, "default add", router->section->vrf);
	emit_words(&emit, "%s level %u metric %u", line_has(line, "ipv6") ? "ipv6" : "ipv4",
		   line->values.levels, line->values.numbers[0]);
	if (!line_has(line, "always"))
		emit_words(&emit, "conditional on");
	emit_end(&emit);
}

void rules_convert(const struct frr_router *router)
{
	struct frr_line **each, *line;

	array_for_each(each, router->section->lines, router->section->count) {
		line = *each;
		if ((line->key != FRR_REDISTRIBUTE && line->key != FRR_DEFAULT) ||
		    !section_keeps(router->section, each))
			continue;
		/* Without its filter, the rule would advertise what the operator has held back. */
		if (line_has(line, "route-map"))
			line_note(line, "we have no route maps, so the whole rule is left out");
		else if (!(router->levels & line->values.levels))
			line_note(line, NO_SUCH_LEVEL);
		else if (line->key == FRR_REDISTRIBUTE)
			convert_redistribute(router, line);
		else
			convert_default(router, line);
	}
}
