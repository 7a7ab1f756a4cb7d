// SPDX-License-Identifier: GPL-2.0
#include "bgpls/config/path.h"
#include "lib/keyword.h"
#include "lib/scan.h"

static bool set_from(struct path_config *path, const char *value)
{
	path->from = value;
	return true;
}

static bool set_to(struct path_config *path, const char *value)
{
	path->to = value;
	path->query.target = TE_TO_NODE;
	return true;
}

static bool set_to_as(struct path_config *path, const char *value)
{
	path->to = value;
	path->query.target = TE_TO_AS;
	return scan_u32(value, &path->query.as);
}

static bool set_to_asbr(struct path_config *path, const char *value)
{
	struct isis_prefix host;

	path->to = value;
	path->query.target = TE_TO_ASBR;
	path->query.asbr = (struct isis_te_addresses){};
	return scan_address(value, &host) &&
	       isis_te_address_add(&path->query.asbr,
				   isis_cursor_of(host.addr, isis_family_bytes(host.family)));
}

static bool set_bandwidth(struct path_config *path, const char *value)
{
	u64 bits_per_second;

	if (!scan_rate(value, &bits_per_second))
		return false;
	path->query.bandwidth = (float)bits_per_second / 8;
	return true;
}

static bool set_include_any(struct path_config *path, const char *value)
{
	return scan_u32(value, &path->query.include_any);
}

static bool set_include_all(struct path_config *path, const char *value)
{
	return scan_u32(value, &path->query.include_all);
}

static bool set_exclude(struct path_config *path, const char *value)
{
	return scan_u32(value, &path->query.exclude);
}

static bool add_srlg(struct path_config *path, const char *value)
{
	path->query.exclude_srlgs = path->srlgs;
	return path->query.exclude_srlg_count < MAX_EXCLUDED_SRLGS &&
	       scan_u32(value, &path->srlgs[path->query.exclude_srlg_count++]);
}

static const struct name *find_name(const struct name *names, const char *value)
{
	struct keyword_search search = { value };

	for (; names->word; names++)
		keyword_offer(&search, names->word, names);
	return keyword_unique(&search);
}

static bool set_metric_type(struct path_config *path, const char *value)
{
	const struct name *name = find_name(te_metric_names, value);

	if (name)
		path->query.metric_type = name->value;
	return name;
}

static bool set_disjoint(struct path_config *path, const char *value)
{
	const struct name *name = find_name(te_disjoint_names, value);

	if (name)
		path->query.disjoint = name->value;
	return name;
}

static bool set_segments(struct path_config *path, const char *value)
{
	path->query.segments = true;
	return true;
}

/* A table of these ends with a NULL word. */
struct keyword {
	const char *word;
	bool (*set)(struct path_config *path, const char *value);
	const char *wanted;		/* NULL if it takes no value */
	const struct keyword *alternatives;	/* that may stand between it and a value */
};

static const struct keyword targets[] = {
	{ "as", set_to_as, "an AS number" },
	{ "asbr", set_to_asbr, "an address" },
	{}
};

static const struct keyword keywords[] = {
	{ "from", set_from, "a node" },
	{ "to", set_to, "a node", targets },
	{ "bandwidth", set_bandwidth, "a rate such as 10gbit" },
	{ "include-any", set_include_any, "a mask of 32 bits" },
	{ "include-all", set_include_all, "a mask of 32 bits" },
	{ "exclude", set_exclude, "a mask of 32 bits" },
	{ "exclude-srlg", add_srlg, "a number of 32 bits, at most 256 times" },
	{ "metric-type", set_metric_type, "\"te\", \"igp\" or \"delay\"" },
	{ "disjoint", set_disjoint, "\"link\", \"node\" or \"srlg\"" },
	{ "segments", set_segments },
	{}
};

static struct keyword_search search_among(const struct keyword *table, const char *word)
{
	struct keyword_search search = { word };

	for (; table && table->word; table++)
		keyword_offer(&search, table->word, table);
	return search;
}

/* Takes a keyword and its value from @words. */
static char *parse_keyword(struct path_config *path, char *const **words)
{
	struct keyword_search search = search_among(keywords, *(*words)++);
	const struct keyword *keyword = keyword_unique(&search), *alternative = NULL;
	const char *value = NULL;

	if (!keyword)
		return format_text("%s word \"%s\"; try \"isis-bgpls help\"",
				   search.matches ? "ambiguous" : "unknown", search.typed);
	/* In full and with a value of its own, as it could be a router's name. */
	if (**words && (*words)[1])
		alternative = search_among(keyword->alternatives, **words).exact;
	if (alternative) {
		keyword = alternative;
		(*words)++;
	}
	if (keyword->wanted) {
		value = *(*words)++;
		if (!value)
			return format_text("\"%s\" needs %s", keyword->word, keyword->wanted);
	}
	if (keyword->set(path, value))
		return NULL;
	return format_text("%s \"%s\": expected %s", keyword->word, value, keyword->wanted);
}

char *path_config_parse(struct path_config *path, char *const *words)
{
	char *error = NULL;

	while (!error && *words)
		error = parse_keyword(path, &words);
	if (!error && (!path->from || !path->to))
		error = format_text("\"%s\" is missing", path->from ? "to" : "from");
	return error;
}
