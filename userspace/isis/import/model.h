/* SPDX-License-Identifier: GPL-2.0 */
/* What an frr.conf says about IS-IS: sections of lines that have been recognised. */
#ifndef ISIS_IMPORT_MODEL_H
#define ISIS_IMPORT_MODEL_H

#include <linux/isis.h>

#include "lib/util.h"

#define FRR_WORDS_MAX	16
#define FRR_NUMBERS_MAX	5
#define FRR_TEXTS_MAX	3

enum frr_key {
	FRR_NOTHING,		/* sets nothing that we have */
	FRR_FOREIGN,		/* is not about IS-IS */
	FRR_HOSTNAME,
	FRR_AFFINITY_MAP,

	FRR_ROUTER,
	FRR_NET,
	FRR_IS_TYPE,
	FRR_DYNAMIC_HOSTNAME,
	FRR_METRIC_STYLE,
	FRR_IPV6_TOPOLOGY,
	FRR_OVERLOAD,
	FRR_OVERLOAD_ON_STARTUP,
	FRR_HIGH_METRICS,
	FRR_PASSIVE_ONLY,
	FRR_ATTACHED_SEND,
	FRR_ATTACHED_IGNORE,
	FRR_LSP_MTU,
	FRR_LSP_LIFETIME,
	FRR_LSP_REFRESH,
	FRR_LSP_TIMERS,
	FRR_SPF_DELAY,
	FRR_AREA_PASSWORD,
	FRR_DOMAIN_PASSWORD,
	FRR_REDISTRIBUTE,
	FRR_DEFAULT,
	FRR_TE,
	FRR_TE_ADDRESS,
	FRR_TE_ADDRESS6,
	FRR_SR,
	FRR_SR_BLOCKS,
	FRR_SR_PREFIX,

	FRR_INTERFACE,
	FRR_IPV4,
	FRR_IPV6,
	FRR_CIRCUIT_TYPE,
	FRR_POINT_TO_POINT,
	FRR_PASSIVE,
	FRR_METRIC,
	FRR_PRIORITY,
	FRR_HELLO_INTERVAL,
	FRR_HELLO_MULTIPLIER,
	FRR_PADDING,
	FRR_PASSWORD,
	FRR_BFD,
	FRR_BFD_PROFILE,
	FRR_LFA,
	FRR_TI_LFA,

	FRR_LINK_ENABLE,
	FRR_LINK_METRIC,
	FRR_LINK_BANDWIDTH,
	FRR_LINK_RESERVABLE,
	FRR_LINK_UNRESERVED,
	FRR_LINK_GROUPS,
	FRR_LINK_AFFINITY,
	FRR_LINK_DELAY,

	FRR_PROFILE,
	FRR_PROFILE_RECEIVE,
	FRR_PROFILE_TRANSMIT,
	FRR_PROFILE_MULTIPLIER,
};

/* What a pattern has found in a line. Numbers and texts are in the order of the line. */
struct frr_values {
	u32 numbers[FRR_NUMBERS_MAX];
	const char *texts[FRR_TEXTS_MAX];
	size_t number_count, text_count;
	u32 levels;		/* both, unless the line names one */
	u32 keywords;		/* a bit for each word that is not a value */
};

struct frr_line {
	unsigned long number;
	char *buffer;		/* holds the words */
	const char *words[FRR_WORDS_MAX];
	size_t count;		/* may be above FRR_WORDS_MAX */
	size_t shown;		/* how many of the words a note may repeat */

	enum frr_key key;
	bool negated;
	struct frr_values values;

	char *note;		/* why it is not carried over, or only in part */
	bool shared;		/* with other protocols: its note counts once IS-IS uses it */
};

/* Sections with the same first line are one. */
struct frr_section {
	const char *name;
	const char *vrf;	/* "" outside every VRF */
	struct frr_line **lines;
	size_t count;
};

struct frr_sections {
	struct frr_section **all;
	size_t count;
};

struct frr_config {
	struct frr_section file;	/* owns every line */
	struct frr_section top;		/* the lines that are in no other section */
	struct frr_sections routers, interfaces, profiles;
};

bool line_has(const struct frr_line *line, const char *keyword);
void line_note(struct frr_line *line, const char *reason);
void line_free(struct frr_line *line);

void section_add(struct frr_section *section, struct frr_line *line);
/* The last line that sets or, with "no", unsets @key at one of @levels; or NULL. */
struct frr_line *section_last(const struct frr_section *section, enum frr_key key, u32 levels);
/* The same, but NULL after a "no". */
struct frr_line *section_at(const struct frr_section *section, enum frr_key key, u32 levels);
struct frr_line *section_get(const struct frr_section *section, enum frr_key key);
bool section_turns_off(const struct frr_section *section, enum frr_key key);
u32 section_levels(const struct frr_section *section, enum frr_key key);
u32 section_number(const struct frr_section *section, enum frr_key key, u32 levels, u32 fallback);
/* For a number that FRR has for each level, and we have once. */
u32 section_common(const struct frr_section *section, enum frr_key key, u32 levels, u32 fallback);
/* For lines of which a section has many: no later line replaces or removes this one. */
bool section_keeps(const struct frr_section *section, struct frr_line *const *line);
void section_claim(const struct frr_section *section);
void section_drop(const struct frr_section *section, const char *reason);

struct frr_section *sections_find(const struct frr_sections *list, const char *name,
				  const char *vrf);
struct frr_section *sections_open(struct frr_sections *list, const char *name, const char *vrf);
void frr_config_free(struct frr_config *config);

#endif
