// SPDX-License-Identifier: GPL-2.0
#include <search.h>
#include <stdlib.h>

#include "isis/config/setting.h"
#include "isis/input/split.h"
#include "isis/object/rule.h"
#include "isis/parse/param.h"

#define COMMANDS(name) \
	ISIS_CMD_##name##_ADD, ISIS_CMD_##name##_SET, ISIS_CMD_##name##_DEL, ISIS_CMD_##name##_GET

const struct setting_type setting_types[SETTING_KINDS] = {
	[SETTING_ROUTER] = {
		COMMANDS(ROUTER), ISIS_A_DEFAULTS_ROUTER, {},
		ISIS_A_ROUTER_FLAGS, ISIS_A_ROUTER_RUN, ISIS_A_ROUTER_STARTUP_OVERLOAD,
		{ &router_object, &sr_object, &proxy_object },
	},
	[SETTING_KEY] = {
		COMMANDS(KEY), 0, { ISIS_A_KEY_IFNAME, ISIS_A_KEY_LEVEL, ISIS_A_KEY_ID },
		ISIS_A_KEY_MATCHES, ISIS_A_KEY_MATCHES, ISIS_A_KEY_CHECK, { &key_object },
	},
	[SETTING_RULE] = {
		ISIS_CMD_RULE_ADD, ISIS_CMD_UNSPEC, ISIS_CMD_RULE_DEL, ISIS_CMD_RULE_GET, 0, {},
		ISIS_A_RULE_COMPONENTS, ISIS_A_RULE_COMPONENTS, __ISIS_A_RULE_MAX - 1,
	},
	[SETTING_INTERAS] = {
		COMMANDS(INTERAS), ISIS_A_DEFAULTS_INTERAS, { ISIS_A_INTERAS_NAME },
		ISIS_A_INTERAS_STATE, ISIS_A_INTERAS_DAMPED, ISIS_A_INTERAS_REVERSE,
		{ &interas_object },
	},
	[SETTING_INTERFACE] = {
		COMMANDS(INTERFACE), ISIS_A_DEFAULTS_INTERFACE, { ISIS_A_INTERFACE_NAME },
		ISIS_A_INTERFACE_STATE, ISIS_A_INTERFACE_LAST_DROP_SNPA, ISIS_A_INTERFACE_METRIC6,
		{ &interface_object },
	},
};

static struct {
	_Alignas(struct nlattr) u8 bytes[REQUEST_SIZE];
	struct attrs attrs;
} defaults[__ISIS_A_DEFAULTS_MAX];

static void keep_defaults(u8 cmd, const struct attrs *attrs, void *arg)
{
	size_t i;

	for (i = 1; i < ARRAY_SIZE(defaults); i++) {
		struct isis_writer w = isis_writer_of(defaults[i].bytes, sizeof(defaults[i].bytes));

		isis_put_bytes(&w, attrs_bytes(attrs, i).pos, attrs_bytes(attrs, i).left);
		attrs_of_payload(&defaults[i].attrs, w.data, w.len);
	}
}

int defaults_load(struct client *client)
{
	return client_get(client, ISIS_CMD_DEFAULTS_GET, keep_defaults, NULL);
}

void settings_append(struct settings *settings, struct setting *setting)
{
	settings->items = array_grow(settings->items, settings->count, sizeof(struct setting *));
	settings->items[settings->count++] = setting;
}

struct setting *settings_add(struct settings *settings, enum setting_kind kind)
{
	struct setting *setting = must_alloc(calloc(1, sizeof(*setting)));

	setting->kind = kind;
	client_message(setting->req.buffer, setting_types[kind].add);
	settings_append(settings, setting);
	return setting;
}

static int name_cmp(const void *a, const void *b)
{
	return strcmp(*(char *const *)a, *(char *const *)b);
}

/* The tree holds the address of each setting's name. @node may be NULL. */
static struct setting *setting_at(char *const *node)
{
	return node ? (struct setting *)(*node - offsetof(struct setting, name)) : NULL;
}

static struct setting *find_name(const struct settings *settings, char *name)
{
	return setting_at(tfind(&name, &settings->by_name, name_cmp));
}

struct setting *settings_index(struct settings *settings, struct setting *setting)
{
	return setting_at(must_alloc(tsearch(&setting->name, &settings->by_name, name_cmp)));
}

static void forget_lines(struct setting *setting)
{
	size_t i;

	free(setting->name);
	for (i = 0; i < SETTING_LINES; i++) {
		free(setting->lines[i]);
		setting->lines[i] = NULL;
	}
}

/* It is wiped, as are the lines of a file: either may hold a secret. */
void settings_drop_last(struct settings *settings)
{
	struct setting *setting = settings->items[--settings->count];

	if (find_name(settings, setting->name) == setting)
		tdelete(&setting->name, &settings->by_name, name_cmp);
	forget_lines(setting);
	free(setting->origin);
	explicit_bzero(setting, sizeof(*setting));
	free(setting);
}

void settings_free(struct settings *settings)
{
	const struct source_line *line;

	while (settings->count)
		settings_drop_last(settings);
	array_for_each(line, settings->source, settings->source_count) {
		explicit_bzero(line->text, line->len);
		free(line->text);
	}
	free(settings->items);
	free(settings->source);
	*settings = (struct settings){ .vrf = settings->vrf };
}

static void take_word(const char *word, void *to)
{
	putc(' ', to);
	write_word(to, word);
}

/* Each with a space before it. */
static char *words_of(const struct param *param, const struct attrs *attrs)
{
	char *words = NULL;
	size_t len;
	FILE *to = must_alloc(open_memstream(&words, &len));

	out_divert(take_word, to);
	param_print(param, attrs);
	out_divert(NULL, NULL);
	return must_alloc(fclose(to) ? NULL : words);
}

/* True if it wrote any. */
static bool write_params(FILE *to, const struct param *params, const struct setting *setting)
{
	u16 nest = setting_types[setting->kind].defaults;
	const struct param *param;
	bool any = false;

	for_each_param(param, params) {
		char *words = words_of(param, &setting->req.attrs);
		char *default_words = nest ? words_of(param, &defaults[nest].attrs) : NULL;

		if (*words && (!default_words || strcmp(words, default_words) != 0)) {
			fputs(words, to);
			any = true;
		}
		free(words);
		free(default_words);
	}
	return any;
}

/* NULL for a "set" that has nothing to say. */
static char *line_of(const struct setting *setting, const struct object *object)
{
	const struct setting_type *type = &setting_types[setting->kind];
	const struct command *command = command_for(object, type->add) ?:
					command_for(object, type->set);
	char *line = NULL;
	size_t len;
	FILE *to = must_alloc(open_memstream(&line, &len));
	bool any;

	fprintf(to, "%s %s", object->word, command->word);
	write_params(to, vrf_params, setting);
	any = write_params(to, command->params, setting);
	must_alloc(fclose(to) ? NULL : line);
	if (any || command->cmd == type->add)
		return line;
	free(line);
	return NULL;
}

static struct isis_cursor value_of(const struct setting *setting, u32 attr)
{
	const struct attrs *by_default = &defaults[setting_types[setting->kind].defaults].attrs;

	return attr_bytes(attrs_get(&setting->req.attrs, attr) ?: attrs_get(by_default, attr));
}

/* Takes @name, which may be NULL, and returns it with one more part. */
static char *name_add(char *name, int number, const char *part)
{
	char *longer;

	if (asprintf(&longer, "%s%d %zu %s", name ?: "", number, strlen(part), part) < 0)
		longer = NULL;
	free(name);
	return must_alloc(longer);
}

/* Only the kernel knows which rules have one name, so here a rule that differs is another. */
static char *name_of_setting(const struct setting *setting)
{
	char *name = name_add(NULL, setting->kind, setting_vrf(setting)), *hex;
	const u16 *attr;

	for (attr = setting_types[setting->kind].names; *attr; attr++) {
		hex = format_hex(value_of(setting, *attr));
		name = name_add(name, *attr, hex);
		free(hex);
	}
	return setting->kind == SETTING_RULE ? name_add(name, 0, setting->lines[0]) : name;
}

void setting_describe(struct setting *setting)
{
	const struct setting_type *type = &setting_types[setting->kind];
	struct request *req = &setting->req;
	size_t count = 1, i;

	attrs_of_message(&req->attrs, &req->nlh);
	req->object = type->objects[0] ?:
		      object_for_rule(attrs_uint(&req->attrs, ISIS_A_RULE_KIND));
	req->command = command_for(req->object, type->add);
	forget_lines(setting);
	setting->lines[0] = line_of(setting, req->object);
	for (i = 1; i < SETTING_LINES && type->objects[i]; i++) {
		setting->lines[count] = line_of(setting, type->objects[i]);
		count += !!setting->lines[count];
	}
	setting->name = name_of_setting(setting);
}

const char *setting_vrf(const struct setting *setting)
{
	const struct nlattr *vrf = attrs_get(&setting->req.attrs, ISIS_A_VRF);

	return vrf ? mnl_attr_get_str(vrf) : "";
}

/* @setting may be NULL. */
bool setting_has_line(const struct setting *setting, const char *line)
{
	size_t i;

	for (i = 0; setting && i < SETTING_LINES && setting->lines[i]; i++)
		if (!strcmp(setting->lines[i], line))
			return true;
	return false;
}

bool settings_equal(const struct setting *a, const struct setting *b)
{
	size_t i;

	for (i = 0; i < SETTING_LINES; i++)
		if (strcmp(a->lines[i] ?: "", b->lines[i] ?: "") != 0)
			return false;
	return true;
}

/* In @attr, whether it is given or left to its default. */
bool settings_agree(const struct setting *a, const struct setting *b, u32 attr)
{
	return isis_cursor_equal(value_of(a, attr), value_of(b, attr));
}

/* The first that has the name of @like; NULL if none has. */
struct setting *settings_find(const struct settings *settings, const struct setting *like)
{
	return find_name(settings, like->name);
}

struct setting *settings_find_router(const struct settings *settings, const char *vrf)
{
	char *name = name_add(NULL, SETTING_ROUTER, vrf);
	struct setting *router = find_name(settings, name);

	free(name);
	return router;
}
