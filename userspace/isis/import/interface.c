// SPDX-License-Identifier: GPL-2.0
/* The "interface add" lines. */
#include "isis/import/convert.h"
#include "lib/out.h"
#include "wire/reach.h"

/* FRR's defaults, which are ours too. */
#define METRIC_DEFAULT			10
#define PRIORITY_DEFAULT		64
#define HELLO_INTERVAL_DEFAULT		3
#define HELLO_MULTIPLIER_DEFAULT	10
#define BFD_MULTIPLIER_DEFAULT		3
/* Ours is shorter, which the neighbour's bfdd or the link may not be up to. */
#define BFD_INTERVAL_DEFAULT_MS		300

/* In FRR, the circuit type counts only on a router of both levels. */
u32 interface_levels(const struct frr_router *router, const struct frr_section *interface)
{
	return (section_levels(interface, FRR_CIRCUIT_TYPE) & router->levels) ?: router->levels;
}

/* FRR makes the loopback and the device of a VRF passive by itself. */
bool interface_is_passive(const struct frr_router *router, const struct frr_section *interface)
{
	return section_get(interface, FRR_PASSIVE) || !strcmp(interface->name, "lo") ||
	       !strcmp(interface->name, router->section->vrf);
}

struct per_level {
	enum frr_key key;
	const char *word;
	u32 fallback, max;
};

static u32 number_at(const struct frr_section *interface, const struct per_level *setting,
		     u32 level)
{
	u32 number = section_number(interface, setting->key, level, setting->fallback);

	if (number <= setting->max)
		return number;
	line_note(section_at(interface, setting->key, level),
		  "63 is used, as a higher metric needs metric-style wide");
	return setting->max;
}

static void convert_per_level(const struct frr_section *interface, u32 levels,
			      const struct per_level *setting, struct emit *emit)
{
	u32 first = number_at(interface, setting, (levels & ISIS_LEVELS_1) ?: levels);
	u32 second = number_at(interface, setting, (levels & ISIS_LEVELS_2) ?: levels);

	if (first != second)
		emit_words(emit, "%s-1 %u %s-2 %u", setting->word, first, setting->word, second);
	else if (first != setting->fallback)
		emit_words(emit, "%s %u", setting->word, first);
}

static void convert_hellos(const struct frr_section *interface, u32 levels, struct emit *emit)
{
	u32 seconds = section_common(interface, FRR_HELLO_INTERVAL, levels, HELLO_INTERVAL_DEFAULT);
	u32 multiplier = section_common(interface, FRR_HELLO_MULTIPLIER, levels,
					HELLO_MULTIPLIER_DEFAULT);

	if (seconds != HELLO_INTERVAL_DEFAULT)
		emit_words(emit, "hello-interval %us", seconds);
	if (multiplier != HELLO_MULTIPLIER_DEFAULT)
		emit_words(emit, "hello-multiplier %u", multiplier);
	if (section_turns_off(interface, FRR_PADDING))
		emit_words(emit, "padding off");
}

static const struct frr_section *find_profile(const struct frr_config *config,
					      struct frr_line *line)
{
	static const struct frr_section defaults;
	const struct frr_section *profile;

	if (!line)
		return &defaults;
	profile = sections_find(&config->profiles, line->values.texts[0], "");
	if (!profile)
		line_note(line, "the file has no such profile, so FRR's default timers are used");
	return profile ?: &defaults;
}

static void convert_bfd(const struct frr_config *config, const struct frr_section *interface,
			struct emit *emit)
{
	struct frr_line *line = section_get(interface, FRR_BFD_PROFILE);
	const struct frr_section *profile;
	u32 receive, transmit, multiplier;

	if (!section_get(interface, FRR_BFD)) {
		line_note(line, "the interface has no \"isis bfd\"");
		return;
	}
	profile = find_profile(config, line);
	section_claim(profile);
	receive = section_number(profile, FRR_PROFILE_RECEIVE, ISIS_LEVELS_1_2,
				 BFD_INTERVAL_DEFAULT_MS);
	transmit = section_number(profile, FRR_PROFILE_TRANSMIT, ISIS_LEVELS_1_2,
				  BFD_INTERVAL_DEFAULT_MS);
	multiplier = section_number(profile, FRR_PROFILE_MULTIPLIER, ISIS_LEVELS_1_2,
				    BFD_MULTIPLIER_DEFAULT);
	if (receive != transmit)
		line_note(line, "both directions share one interval, and the longer one is used");
	emit_words(emit, "bfd on bfd-interval %ums", receive > transmit ? receive : transmit);
	if (multiplier != BFD_MULTIPLIER_DEFAULT)
		emit_words(emit, "bfd-multiplier %u", multiplier);
}

void interface_convert(const struct frr_router *router, const struct frr_section *interface)
{
	const struct per_level priority = { FRR_PRIORITY, "priority", PRIORITY_DEFAULT, ~0U };
	const struct per_level metric = {
		FRR_METRIC, "metric", METRIC_DEFAULT, router->wide ? ~0U : ISIS_NARROW_METRIC_MAX
	};
	u32 levels = interface_levels(router, interface);
	struct emit emit;

	emit_begin(&emit, "interface add", router->section->vrf);
	emit_text(&emit, "dev", interface->name);
	if (section_get(interface, FRR_POINT_TO_POINT))
		emit_words(&emit, "type point-to-point");
	if (levels != router->levels)
		emit_words(&emit, "level %s", name_of(levels_names, levels));
	if (!(section_levels(interface, FRR_CIRCUIT_TYPE) & levels))
		line_note(section_get(interface, FRR_CIRCUIT_TYPE), NO_SUCH_LEVEL);
	if (interface_is_passive(router, interface))
		emit_words(&emit, "passive on");
	else if (section_get(router->section, FRR_PASSIVE_ONLY))
		emit_words(&emit, "advertise off");
	/* FRR runs only the families that are named. */
	if (!section_get(interface, FRR_IPV4))
		emit_words(&emit, "ipv4 off");
	if (!section_get(interface, FRR_IPV6))
		emit_words(&emit, "ipv6 off");
	convert_per_level(interface, levels, &metric, &emit);
	convert_per_level(interface, levels, &priority, &emit);
	convert_hellos(interface, levels, &emit);
	convert_bfd(router->config, interface, &emit);
	link_params_convert(router->config, interface, &emit);
	emit_end(&emit);
}
