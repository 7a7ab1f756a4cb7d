// SPDX-License-Identifier: GPL-2.0
/* The inter-AS link object. */
#include "core/memory.h"
#include "netlink/internal.h"
#include "origin/origin.h"
#include "te/interas.h"

static struct isis_border *named_border(struct isis_router *router, struct genl_info *info)
{
	int err = isis_nl_need_name(info, ISIS_A_INTERAS_NAME);
	struct isis_border *border;

	if (err)
		return ERR_PTR(err);
	border = isis_border_find(router->circuits, nla_data(info->attrs[ISIS_A_INTERAS_NAME]));
	if (!border)
		NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[ISIS_A_INTERAS_NAME],
				    "No such inter-AS link is configured");
	return border ?: ERR_PTR(-ENODEV);
}

static int read_config(struct genl_info *info, struct isis_border_config *config)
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

/* Adds a link if @border is NULL. The settings are too large for the stack. */
static int apply(struct isis_router *router, struct isis_border *border, struct genl_info *info)
{
	struct isis_border_config *config = kmalloc(sizeof(*config), ISIS_GFP);
	bool force = isis_nl_forces(info);
	int err;

	if (!config)
		return -ENOMEM;
	if (border && !isis_nl_replaces(info))
		memcpy(config, &border->actual.config, sizeof(*config));
	else
		isis_border_config_init(config);
	err = read_config(info, config);
	if (!err)
		err = border ? isis_border_configure(border, config, force, info->extack) :
			       isis_border_add(router->circuits, config, force, info->extack);
	kfree(config);
	return err;
}

int isis_nl_interas_add(struct isis_router *router, struct genl_info *info)
{
	return isis_nl_need_name(info, ISIS_A_INTERAS_NAME) ?: apply(router, NULL, info);
}

int isis_nl_interas_set(struct isis_router *router, struct genl_info *info)
{
	struct isis_border *border = named_border(router, info);

	return PTR_ERR_OR_ZERO(border) ?: apply(router, border, info);
}

int isis_nl_interas_del(struct isis_router *router, struct genl_info *info)
{
	struct isis_border *border = named_border(router, info);

	if (!IS_ERR(border))
		isis_border_del(border);
	return PTR_ERR_OR_ZERO(border);
}

void isis_msg_border_config(struct isis_msg *msg, const struct isis_border_config *config)
{
	isis_msg_string(msg, ISIS_A_INTERAS_NAME, config->name);
	isis_msg_fields(msg, isis_interas_fields, config, 0);
	isis_msg_te(msg, ISIS_A_INTERAS_TE, &config->te);
	isis_msg_te(msg, ISIS_A_INTERAS_REVERSE, &config->reverse);
}

static void put_border(struct isis_msg *msg, const struct isis_border *border)
{
	isis_msg_border_config(msg, &border->actual.config);
	isis_msg_u32(msg, ISIS_A_INTERAS_STATE,
		     isis_origin_border_state(msg->router->origin, border));
	isis_msg_u32(msg, ISIS_A_INTERAS_DAMPED, isis_timer_pending(&border->damper.timer));
}

bool isis_nl_interas_dump(struct isis_dump *dump)
{
	const struct isis_border *border;

	list_for_each_entry(border, &dump->msg.router->circuits->borders, list) {
		if (border->id < dump->position->outer)
			continue;
		dump->position->outer = border->id;
		put_border(isis_dump_begin(dump), border);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}
