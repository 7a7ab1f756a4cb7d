/* SPDX-License-Identifier: GPL-2.0 */
/* A configuration as a list of settings, whether it comes from a file or from the kernel. */
#ifndef ISIS_CONFIG_SETTING_H
#define ISIS_CONFIG_SETTING_H

#include "isis/parse/command.h"
#include "lib/client.h"

/* In the order in which they are made: no adjacency comes up before its keys and its filters. */
enum setting_kind {
	SETTING_ROUTER,
	SETTING_KEY,
	SETTING_RULE,
	SETTING_INTERAS,
	SETTING_INTERFACE,
	SETTING_KINDS
};

/* A router's setting has a line each for "router", "sr" and "proxy". */
#define SETTING_LINES 3

struct setting_type {
	u8 add, set, del, get;		/* its commands */
	u16 defaults;			/* enum isis_defaults_attr */
	u16 names[4];			/* the attributes that tell one from another */
	u16 first_state, last_state;	/* attributes that only replies have */
	u16 last_setting;		/* outside the nests of features */
	const struct object *objects[SETTING_LINES];
};

extern const struct setting_type setting_types[SETTING_KINDS];

struct setting {
	enum setting_kind kind;
	struct request req;		/* that would add it */
	unsigned long line;		/* where a file first has it */
	/* The commands for it, less any secret and what is as by default. Equal if it is. */
	char *lines[SETTING_LINES];
	char *name;			/* what tells it from the others */
	bool resumes;			/* a router that is to carry on after a restart */
	/* Of a key. */
	bool new_secret;		/* the router has it with another */
	char *origin;			/* the file that its secret came from, or NULL */
};

/* How a file is read. */
enum reading {
	READ_TO_APPLY,		/* ranges are left to the kernel */
	READ_TO_CHECK,
	READ_OFFLINE,		/* likewise, but no secret-file is opened */
	READ_FOR_SECRETS,	/* bad lines are skipped in silence */
};

struct settings {
	const char *vrf;		/* NULL for all routers, or that of the only one */
	enum reading reading;
	const char *path;
	bool has_text;			/* the file has a command or a comment */
	struct setting **items;
	size_t count;
	void *by_name;			/* a tree of tsearch() */
	/* The file's lines, which the requests point into. */
	struct source_line {
		char *text;
		size_t len;
	} *source;
	size_t source_count;
};

#define settings_for_each(setting, settings) \
	array_for_each(setting, (settings)->items, (settings)->count)

/* Once, before any setting is described. */
int defaults_load(struct client *client);

struct setting *settings_add(struct settings *settings, enum setting_kind kind);
void settings_append(struct settings *settings, struct setting *setting);
/* Once it is described. Returns the first that has its name. */
struct setting *settings_index(struct settings *settings, struct setting *setting);
void settings_drop_last(struct settings *settings);
void settings_free(struct settings *settings);

/* After each change to its request. */
void setting_describe(struct setting *setting);

const char *setting_vrf(const struct setting *setting);
bool setting_has_line(const struct setting *setting, const char *line);
bool settings_equal(const struct setting *a, const struct setting *b);
bool settings_agree(const struct setting *a, const struct setting *b, u32 attr);
struct setting *settings_find(const struct settings *settings, const struct setting *like);
struct setting *settings_find_router(const struct settings *settings, const char *vrf);

#endif
