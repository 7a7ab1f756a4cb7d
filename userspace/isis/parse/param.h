/* SPDX-License-Identifier: GPL-2.0 */
/* Tables that tie the words of a command to netlink attributes and to JSON keys. */
#ifndef ISIS_PARSE_PARAM_H
#define ISIS_PARSE_PARAM_H

#include "isis/parse/request.h"
#include "lib/out.h"

enum param_flag {
	PARAM_BARE	= 1 << 0,	/* a value with no word before it */
	PARAM_KEY	= 1 << 1,	/* every command needs it */
	PARAM_REQUIRED	= 1 << 2,	/* "add" needs it */
	PARAM_REPEATS	= 1 << 3,
	PARAM_NEW_LINE	= 1 << 4,	/* in text and in the help */
	PARAM_NEEDS_NEXT = 1 << 5,	/* the next one goes with it, unless it is empty */
	PARAM_FALLBACK	= 1 << 6,	/* matched only if no other word fits */
	PARAM_SECRET	= 1 << 7,	/* no message repeats its value */
	PARAM_OFFLINE	= 1 << 8,	/* with it, the command needs no module */
	PARAM_HIDE_DEFAULT = 1 << 9,	/* text has its @default_value only with -details */
	/* These only shape the help; the kernel or the command enforces them. */
	PARAM_OR_NEXT	= 1 << 10,	/* either this one or the next */
	PARAM_DEPENDENT	= 1 << 11,	/* only with the last one before it that lacks this flag */
	PARAM_NOT_IN_DEL = 1 << 12,	/* of a table that "add" and "del" share */
};

/* For a setting that must change neither older abbreviations nor older text. */
#define PARAM_LATER (PARAM_FALLBACK | PARAM_HIDE_DEFAULT)

/* A table of these ends with a NULL word. */
struct param {
	const char *word;		/* if bare, what the grammar calls it */
	const char *key;
	u32 attr;			/* or ATTR_IN() */
	const struct param_type *type;
	unsigned int flags;
	const struct name *names;
	/* Words that may stand, each with its own value, for this one's; see also value_rest. */
	const struct param *params;
	u32 default_value;
	const char *syntax;		/* of the value in the help, if not that of its type */
};

struct param_type {
	/* NULL for a word that takes no value and sets its attribute to @implied, or to 1. */
	bool (*parse)(struct request *req, const struct param *param, const char *value);
	/* Called if the attribute is there, or always with @print_absent. */
	void (*print)(const struct param *param, const struct attrs *attrs);
	bool print_absent;
	u32 implied;
	/* For a time: microseconds in one unit of the attribute, and of JSON. */
	u64 unit;
	u64 json_unit;
	/* The value in the help, such as "N". The param's names are offered beside it. */
	const char *syntax;
	/* The help's placeholder for a run of such params. */
	const char *group;
};

/* The rest of the line is words from the param's own table. JSON has them in an object. */
extern const struct param_type value_rest;

/* What every command takes. */
extern const struct param vrf_params[];

#define for_each_param(param, params) for ((param) = (params); (param) && (param)->word; (param)++)

static inline const char *param_label(const struct param *param)
{
	return param->flags & PARAM_BARE ? "" : param->word;
}

bool params_parse(struct request *req, const struct param *params, char *const *words,
		  unsigned int needed);
void param_print(const struct param *param, const struct attrs *attrs);
void params_print(const struct param *params, const struct attrs *attrs);

#endif
