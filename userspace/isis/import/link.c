// SPDX-License-Identifier: GPL-2.0
/* link-params: the TE words of an interface. */
#include <stdlib.h>

#include "isis/import/convert.h"
#include "lib/format.h"

#define BYTE_RATE_MAX	1e18	/* in bits it still fits 64 bits */
#define GROUP_BITS	32

/* FRR writes bytes a second as a float, such as 1.25e+09. */
static bool read_rate(struct frr_line *line, u64 *bits_per_second)
{
	double bytes;
	char *end;

	if (!line)
		return false;
	bytes = strtod(line->values.texts[0], &end);
	if (*end || !(bytes >= 0 && bytes <= BYTE_RATE_MAX)) {
		line_note(line, "that is not a bandwidth");
		return false;
	}
	*bits_per_second = (u64)(8 * bytes);
	return true;
}

static void convert_rate(struct frr_line *line, const char *word, struct emit *emit)
{
	u64 rate;

	if (read_rate(line, &rate))
		emit_words(emit, "%s %s", word, format_exact_rate(rate).s);
}

/* FRR has a value for each of eight priorities. */
static void convert_unreserved(const struct frr_section *interface, struct emit *emit)
{
	struct frr_line *first = NULL, **line;
	u64 rate, kept = 0;
	u8 priorities = 0;

	array_for_each(line, interface->lines, interface->count) {
		if ((*line)->key != FRR_LINK_UNRESERVED || (*line)->negated ||
		    !read_rate(*line, &rate))
			continue;
		priorities |= 1U << (*line)->values.numbers[0];
		if (!first) {
			first = *line;
			kept = rate;
		} else if (rate != kept) {
			line_note(*line, "all priorities get the value of the first unrsv-bw");
		}
	}
	if (priorities != UINT8_MAX)
		line_note(first, "all priorities get this value");
	convert_rate(first, "unreserved", emit);
}

static u32 affinity_mask(const struct frr_config *config, const char *name)
{
	struct frr_line **map;
	u32 bit = GROUP_BITS;

	array_for_each(map, config->top.lines, config->top.count)
		if ((*map)->key == FRR_AFFINITY_MAP && !strcmp((*map)->values.texts[0], name))
			bit = (*map)->values.numbers[0];
	return bit < GROUP_BITS ? 1U << bit : 0;
}

static void convert_groups(const struct frr_config *config, const struct frr_section *interface,
			   struct emit *emit)
{
	u32 groups = section_number(interface, FRR_LINK_GROUPS, ISIS_LEVELS_1_2, 0), mask;
	struct frr_line *line = section_get(interface, FRR_LINK_AFFINITY);
	size_t i;

	for (i = 1; line && i < line->count && i < FRR_WORDS_MAX; i++) {
		mask = affinity_mask(config, line->words[i]);
		if (!mask)
			line_note(line, "a name with no affinity-map below bit 32 is left out");
		groups |= mask;
	}
	if (line && line->count > FRR_WORDS_MAX)
		line_note(line, "only the first 15 names are read");
	if (groups)
		emit_words(emit, "admin-group %#x", groups);
}

void link_params_convert(const struct frr_config *config, const struct frr_section *interface,
			 struct emit *emit)
{
	const struct frr_line *metric = section_get(interface, FRR_LINK_METRIC);
	const struct frr_line *delay = section_get(interface, FRR_LINK_DELAY);

	if (section_turns_off(interface, FRR_LINK_ENABLE))
		return;
	if (metric)
		emit_words(emit, "te-metric %u", metric->values.numbers[0]);
	convert_rate(section_get(interface, FRR_LINK_BANDWIDTH), "bandwidth", emit);
	convert_rate(section_get(interface, FRR_LINK_RESERVABLE), "reservable", emit);
	convert_unreserved(interface, emit);
	convert_groups(config, interface, emit);
	if (delay)
		emit_words(emit, "delay %s", format_time(delay->values.numbers[0]).s);
}
