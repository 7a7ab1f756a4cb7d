// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "isis/import/model.h"
#include "lib/format.h"

/* A name or a password that spells @keyword does not count. */
bool line_has(const struct frr_line *line, const char *keyword)
{
	size_t i;

	for (i = 0; line && i < FRR_WORDS_MAX; i++)
		if (line->values.keywords & 1U << i && !strcmp(line->words[i], keyword))
			return true;
	return false;
}

void line_note(struct frr_line *line, const char *reason)
{
	char *old = line ? line->note : NULL;

	if (!line || (old && strstr(old, reason)))
		return;
	line->note = format_text("%s%s%s", old ?: "", old ? "; " : "", reason);
	free(old);
}

void line_free(struct frr_line *line)
{
	free(line->buffer);
	free(line->note);
	free(line);
}

void section_add(struct frr_section *section, struct frr_line *line)
{
	section->lines = array_grow(section->lines, section->count, sizeof(struct frr_line *));
	section->lines[section->count++] = line;
}

/* lsp-timers is three commands in one. */
static bool line_sets(const struct frr_line *line, enum frr_key key)
{
	return line->key == key ||
	       (line->key == FRR_LSP_TIMERS && (key == FRR_LSP_REFRESH || key == FRR_LSP_LIFETIME));
}

static u32 line_value(const struct frr_line *line, enum frr_key key)
{
	if (line->key == key)
		return line->values.numbers[0];
	return line->values.numbers[key == FRR_LSP_REFRESH ? 1 : 2];
}

struct frr_line *section_last(const struct frr_section *section, enum frr_key key, u32 levels)
{
	size_t i;

	for (i = section->count; i--;)
		if (line_sets(section->lines[i], key) && section->lines[i]->values.levels & levels)
			return section->lines[i];
	return NULL;
}

struct frr_line *section_at(const struct frr_section *section, enum frr_key key, u32 levels)
{
	struct frr_line *line = section_last(section, key, levels);

	return line && !line->negated ? line : NULL;
}

struct frr_line *section_get(const struct frr_section *section, enum frr_key key)
{
	return section_at(section, key, ISIS_LEVELS_1_2);
}

bool section_turns_off(const struct frr_section *section, enum frr_key key)
{
	return section_last(section, key, ISIS_LEVELS_1_2) && !section_get(section, key);
}

u32 section_levels(const struct frr_section *section, enum frr_key key)
{
	const struct frr_line *line = section_get(section, key);

	return line ? line->values.levels : ISIS_LEVELS_1_2;
}

u32 section_number(const struct frr_section *section, enum frr_key key, u32 levels, u32 fallback)
{
	const struct frr_line *line = section_at(section, key, levels);

	return line ? line_value(line, key) : fallback;
}

u32 section_common(const struct frr_section *section, enum frr_key key, u32 levels, u32 fallback)
{
	u32 first = section_number(section, key, ISIS_LEVELS_1, fallback);
	u32 second = section_number(section, key, ISIS_LEVELS_2, fallback);

	if (levels == ISIS_LEVELS_1_2 && first != second)
		line_note(section_at(section, key, ISIS_LEVELS_1) ?:
			  section_at(section, key, ISIS_LEVELS_2),
			  "both levels share one value, and that of level 2 is used");
	return levels == ISIS_LEVELS_1 ? first : second;
}

static bool replaces(const struct frr_line *later, const struct frr_line *line)
{
	const char *name = later->values.texts[0];

	if (later->key != line->key || !(later->values.levels & line->values.levels) ||
	    line_has(later, "ipv6") != line_has(line, "ipv6"))
		return false;
	/* The only text of default-information is its route map. */
	return line->key == FRR_DEFAULT || (name && !strcasecmp(name, line->values.texts[0]));
}

bool section_keeps(const struct frr_section *section, struct frr_line *const *line)
{
	struct frr_line *const *later;

	if ((*line)->negated)
		return false;
	for (later = line + 1; later != section->lines + section->count; later++)
		if (replaces(*later, *line))
			return false;
	return true;
}

void section_claim(const struct frr_section *section)
{
	struct frr_line **line;

	array_for_each(line, section->lines, section->count)
		(*line)->shared = false;
}

void section_drop(const struct frr_section *section, const char *reason)
{
	struct frr_line **line;

	array_for_each(line, section->lines, section->count) {
		free((*line)->note);
		(*line)->note = format_text("%s", reason);
	}
}

struct frr_section *sections_find(const struct frr_sections *list, const char *name,
				  const char *vrf)
{
	struct frr_section **section;

	array_for_each(section, list->all, list->count)
		if (!strcmp((*section)->name, name) && !strcmp((*section)->vrf, vrf))
			return *section;
	return NULL;
}

struct frr_section *sections_open(struct frr_sections *list, const char *name, const char *vrf)
{
	struct frr_section *section = sections_find(list, name, vrf);

	if (section)
		return section;
	section = array_new(1, sizeof(*section));
	*section = (struct frr_section){ name, vrf };
	list->all = array_grow(list->all, list->count, sizeof(struct frr_section *));
	list->all[list->count++] = section;
	return section;
}

static void sections_free(struct frr_sections *list)
{
	struct frr_section **section;

	array_for_each(section, list->all, list->count) {
		free((*section)->lines);
		free(*section);
	}
	free(list->all);
}

void frr_config_free(struct frr_config *config)
{
	struct frr_line **line;

	array_for_each(line, config->file.lines, config->file.count)
		line_free(*line);
	free(config->file.lines);
	free(config->top.lines);
	sections_free(&config->routers);
	sections_free(&config->interfaces);
	sections_free(&config->profiles);
}
