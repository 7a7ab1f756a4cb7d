// SPDX-License-Identifier: GPL-2.0
/* The defaults, so that no program needs a copy of them. */
#include "core/memory.h"
#include "netlink/internal.h"

/* Too large for the stack. */
union defaults {
	struct isis_config router;
	struct isis_circuit_config circuit;
	struct isis_interas_config interas;
};

static void put_defaults(struct isis_msg *msg, union defaults *defaults)
{
	struct nlattr *nest;

	nest = isis_msg_nest(msg, ISIS_A_DEFAULTS_ROUTER);
	isis_config_init(&defaults->router, "");
	isis_msg_router_config(msg, &defaults->router);
	isis_msg_nest_end(msg, nest);

	nest = isis_msg_nest(msg, ISIS_A_DEFAULTS_INTERFACE);
	isis_circuit_config_init(&defaults->circuit);
	isis_msg_circuit_config(msg, &defaults->circuit);
	isis_msg_nest_end(msg, nest);

	nest = isis_msg_nest(msg, ISIS_A_DEFAULTS_INTERAS);
	isis_interas_config_init(&defaults->interas);
	isis_msg_interas_config(msg, &defaults->interas);
	isis_msg_nest_end(msg, nest);
}

int isis_nl_defaults_get(struct isis_router *router, struct genl_info *info)
{
	union defaults *defaults = kmalloc(sizeof(*defaults), ISIS_GFP);
	struct isis_msg msg;
	int err = defaults ? isis_reply_begin(&msg, NULL, info) : -ENOMEM;

	if (!err) {
		put_defaults(&msg, defaults);
		err = isis_reply_end(&msg, info);
	}
	kfree(defaults);
	return err;
}
