// SPDX-License-Identifier: GPL-2.0
/* The inter-AS link object. */
#include "core/memory.h"
#include "netlink/internal.h"

static struct isis_interas *named_interas(struct isis_router *router, struct genl_info *info)
{
	int err = isis_nl_need_name(info, ISIS_A_INTERAS_NAME);
	struct isis_interas *interas;

	if (err)
		return ERR_PTR(err);
	interas = isis_interas_find(router->te, nla_data(info->attrs[ISIS_A_INTERAS_NAME]));
	if (!interas)
		NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[ISIS_A_INTERAS_NAME],
				    "No such inter-AS link is configured");
	return interas ?: ERR_PTR(-ENODEV);
}

static int read_config(struct genl_info *info, struct isis_interas_config *config)
{
	struct nlattr **attrs = info->attrs;
	int err;

	nla_strscpy(config->name, attrs[ISIS_A_INTERAS_NAME], sizeof(config->name));
	isis_nl_read_fields(attrs, isis_interas_fields, config);
	err = isis_nl_read_te(attrs[ISIS_A_INTERAS_TE], &config->te, info->extack) ?:
	      isis_nl_read_te(attrs[ISIS_A_INTERAS_REVERSE], &config->reverse, info->extack);
	if (!err && config->reverse.given & (BIT(ISIS_A_TE_NEIGHBOR) | BIT(ISIS_A_TE_NEIGHBOR6)))
		return isis_refuse(info->extack, -EINVAL,
				   "The neighbor of the reverse direction is this router");
	return err;
}

/* Adds a link if @interas is NULL. The settings are too large for the stack. */
static int apply(struct isis_router *router, struct isis_interas *interas, struct genl_info *info)
{
	struct isis_interas_config *config = kmalloc(sizeof(*config), ISIS_GFP);
	bool force = isis_nl_forces(info);
	int err;

	if (!config)
		return -ENOMEM;
	if (interas && !isis_nl_replaces(info))
		memcpy(config, &interas->actual.config, sizeof(*config));
	else
		isis_interas_config_init(config);
	err = read_config(info, config);
	if (!err)
		err = interas ? isis_interas_configure(interas, config, force, info->extack) :
			       isis_interas_add(router->te, config, force, info->extack);
	kfree(config);
	return err;
}

int isis_nl_interas_add(struct isis_router *router, struct genl_info *info)
{
	return isis_nl_need_name(info, ISIS_A_INTERAS_NAME) ?: apply(router, NULL, info);
}

int isis_nl_interas_set(struct isis_router *router, struct genl_info *info)
{
	struct isis_interas *interas = named_interas(router, info);

	return PTR_ERR_OR_ZERO(interas) ?: apply(router, interas, info);
}

int isis_nl_interas_del(struct isis_router *router, struct genl_info *info)
{
	struct isis_interas *interas = named_interas(router, info);

	if (!IS_ERR(interas))
		isis_interas_del(interas);
	return PTR_ERR_OR_ZERO(interas);
}

void isis_msg_interas_config(struct isis_msg *msg, const struct isis_interas_config *config)
{
	isis_msg_string(msg, ISIS_A_INTERAS_NAME, config->name);
	isis_msg_fields(msg, isis_interas_fields, config, 0);
	isis_msg_te(msg, ISIS_A_INTERAS_TE, &config->te);
	isis_msg_te(msg, ISIS_A_INTERAS_REVERSE, &config->reverse);
}

static void put_interas(struct isis_msg *msg, const struct isis_interas *interas)
{
	isis_msg_interas_config(msg, &interas->actual.config);
	isis_msg_u32(msg, ISIS_A_INTERAS_STATE,
		     isis_interas_state(interas));
	isis_msg_u32(msg, ISIS_A_INTERAS_DAMPED, isis_timer_pending(&interas->damper.timer));
}

bool isis_nl_interas_dump(struct isis_dump *dump)
{
	const struct isis_interas *interas;

	list_for_each_entry(interas, &dump->msg.router->te->interas, list) {
		if (interas->id < dump->position->outer)
			continue;
		dump->position->outer = interas->id;
		put_interas(isis_dump_begin(dump), interas);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}
