// SPDX-License-Identifier: GPL-2.0
#include "isis/config/running.h"
#include "isis/object/rule.h"

struct loading {
	struct settings *into;
	enum setting_kind kind;
};

static bool is_settable(const struct setting *setting, const struct attrs *attrs, u16 attr)
{
	const struct setting_type *type = &setting_types[setting->kind];

	if (setting->kind == SETTING_ROUTER && attr == ISIS_A_ROUTER_TABLE)
		return !attrs_have(attrs, ISIS_A_VRF);
	return attr == ISIS_A_VRF || attr >= ISIS_SETTINGS_NEST_MIN || attr < type->first_state ||
	       (attr > type->last_state && attr <= type->last_setting);
}

static void take_setting(u8 cmd, const struct attrs *attrs, void *arg)
{
	const struct loading *loading = arg;
	const struct nlattr *attr;
	struct setting *setting;

	if (loading->into->vrf && !attrs_in_vrf(attrs, loading->into->vrf))
		return;
	if (loading->kind == SETTING_RULE && !object_for_rule(attrs_uint(attrs, ISIS_A_RULE_KIND)))
		return;
	setting = settings_add(loading->into, loading->kind);
	attrs_for_all(attr, attrs)
		if (is_settable(setting, attrs, mnl_attr_get_type(attr)))
			mnl_attr_put_check(&setting->req.nlh, sizeof(setting->req.buffer),
					   attr->nla_type, attr_bytes(attr).left,
					   attr_bytes(attr).pos);
	if (loading->kind == SETTING_KEY && attrs_have(attrs, ISIS_A_KEY_ORIGIN))
		setting->origin =
			format_text("%s", mnl_attr_get_str(attrs_get(attrs, ISIS_A_KEY_ORIGIN)));
	setting_describe(setting);
	if (loading->kind != SETTING_ROUTER)
		settings_index(loading->into, setting);
}

static int load_kind(struct client *client, struct settings *into, enum setting_kind kind)
{
	return client_dump(client, setting_types[kind].get, take_setting,
			   &(struct loading){ into, kind });
}

int running_load(struct client *client, struct settings *running)
{
	struct settings routers = { .vrf = running->vrf };
	int err = load_kind(client, &routers, SETTING_ROUTER);
	struct setting *const *router;
	enum setting_kind kind;

	settings_free(running);
	settings_for_each(router, &routers) {
		settings_append(running, *router);
		settings_index(running, *router);
		client_choose_vrf(client, cursor_of_string(setting_vrf(*router)));
		for (kind = SETTING_ROUTER + 1; kind < SETTING_KINDS; kind++)
			err = err ?: load_kind(client, running, kind);
	}
	routers.count = 0;
	settings_free(&routers);
	return err;
}
