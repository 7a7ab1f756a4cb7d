// SPDX-License-Identifier: GPL-2.0
/* The interface object. */
#include "netlink/internal.h"
#include "wire/reach.h"

#define PRIORITY_MAX		127
#define INTERFACE_MESSAGE_MAX	3072

/* The one that the attribute @attr names, or an error. */
struct isis_circuit *isis_nl_circuit(struct isis_router *router, struct genl_info *info, int attr)
{
	struct isis_circuit *circuit;
	int err = isis_nl_need_name(info, attr);

	if (err)
		return ERR_PTR(err);
	circuit = isis_circuit_find(router->circuits, nla_data(info->attrs[attr]));
	if (!circuit)
		NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[attr],
				    "No such interface is configured");
	return circuit ?: ERR_PTR(-ENODEV);
}

static bool exceeds(const struct nlattr *attr, u32 max)
{
	return attr && nla_get_u32(attr) > max && nla_get_u32(attr) != ISIS_INHERIT;
}

static int check_metric(struct genl_info *info, int type)
{
	if (!exceeds(info->attrs[type], ISIS_LINK_METRIC_MAX))
		return 0;
	NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[type], "A metric is at most 16777215");
	return -ERANGE;
}

static int check_priority(struct genl_info *info, int type)
{
	if (!exceeds(info->attrs[type], PRIORITY_MAX))
		return 0;
	NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[type], "A priority is at most 127");
	return -ERANGE;
}

static int read_config(struct genl_info *info, struct isis_circuit_config *config,
		       struct isis_link_config *te)
{
	int err = check_metric(info, ISIS_A_INTERFACE_METRIC6);

	isis_for_each_level()
		err = err ?: check_metric(info, ISIS_A_INTERFACE_METRIC_1 + level) ?:
		      check_priority(info, ISIS_A_INTERFACE_PRIORITY_1 + level);
	if (err)
		return err;
	nla_strscpy(config->name, info->attrs[ISIS_A_INTERFACE_NAME], sizeof(config->name));
	isis_nl_read_fields(info->attrs, isis_interface_fields, config);
	return isis_nl_read_te(info->attrs[ISIS_A_INTERFACE_TE], te, info->extack);
}

int isis_nl_interface_add(struct isis_router *router, struct genl_info *info)
{
	struct isis_circuit_config config;
	struct isis_link_config te = {};
	struct isis_circuit *circuit;
	int err;

	isis_circuit_config_init(&config);
	err = isis_nl_need_name(info, ISIS_A_INTERFACE_NAME) ?: read_config(info, &config, &te) ?:
	      isis_interas_name_check(router->te, config.name, info->extack);
	if (err)
		return err;
	circuit = isis_circuit_add(router->circuits, &config, isis_nl_forces(info), info->extack);
	if (!IS_ERR(circuit))
		isis_te_circuit_configure(circuit, &te);
	return PTR_ERR_OR_ZERO(circuit);
}

int isis_nl_interface_set(struct isis_router *router, struct genl_info *info)
{
	struct isis_circuit *circuit = isis_nl_circuit(router, info, ISIS_A_INTERFACE_NAME);
	struct isis_circuit_config config;
	struct isis_link_config te = {};
	int err;

	if (IS_ERR(circuit))
		return PTR_ERR(circuit);
	if (isis_nl_replaces(info)) {
		isis_circuit_config_init(&config);
	} else {
		config = circuit->config;
		te = circuit->te->config;
	}
	err = read_config(info, &config, &te) ?:
	      isis_circuit_configure(circuit, &config, isis_nl_forces(info), info->extack);
	if (!err)
		isis_te_circuit_configure(circuit, &te);
	return err;
}

int isis_nl_interface_del(struct isis_router *router, struct genl_info *info)
{
	struct isis_circuit *circuit = isis_nl_circuit(router, info, ISIS_A_INTERFACE_NAME);

	if (!IS_ERR(circuit))
		isis_circuit_del(circuit);
	return PTR_ERR_OR_ZERO(circuit);
}

int isis_nl_interface_clear_counters(struct isis_router *router, struct genl_info *info)
{
	struct isis_circuit *only = NULL, *circuit;

	if (info->attrs[ISIS_A_INTERFACE_NAME])
		only = isis_nl_circuit(router, info, ISIS_A_INTERFACE_NAME);
	if (IS_ERR(only))
		return PTR_ERR(only);
	list_for_each_entry(circuit, &router->circuits->list, list)
		if (!only || circuit == only)
			isis_circuit_clear_counters(circuit);
	isis_history_clear_flaps(&router->history, only);
	return 0;
}

static void put_counters(struct isis_msg *msg, int attr, const atomic64_t *counters, int count)
{
	struct nlattr *nest = isis_msg_nest(msg, attr);
	int i;

	for (i = 1; i < count; i++)
		isis_msg_u64(msg, i, atomic64_read(&counters[i]));
	isis_msg_nest_end(msg, nest);
}

static void put_rejection(struct isis_msg *msg, const struct isis_rejection *rejection)
{
	struct nlattr *nest = isis_msg_nest(msg, ISIS_A_INTERFACE_REJECTION);

	isis_msg_u32(msg, ISIS_A_REJECTION_REASON, rejection->reason);
	isis_msg_age(msg, ISIS_A_REJECTION_AGE, rejection->at);
	isis_msg_put(msg, ISIS_A_REJECTION_SNPA, rejection->snpa, ISIS_SNPA_LEN);
	if (rejection->pdu_type) {
		isis_msg_u32(msg, ISIS_A_REJECTION_PDU_TYPE, rejection->pdu_type);
		isis_msg_u32(msg, ISIS_A_REJECTION_LENGTH, rejection->len);
	}
	if (rejection->system_id)
		isis_msg_id(msg, ISIS_A_REJECTION_SYSTEM_ID, ISIS_SYSTEM_ID_LEN,
			    rejection->system_id);
	if (rejection->circuit_type)
		isis_msg_u32(msg, ISIS_A_REJECTION_CIRCUIT_TYPE, rejection->circuit_type);
	isis_msg_areas(msg, ISIS_A_REJECTION_AREA, &rejection->areas);
	if (rejection->auth_type)
		isis_msg_u32(msg, ISIS_A_REJECTION_AUTH_TYPE, rejection->auth_type);
	if (rejection->auth_type == ISIS_AUTH_GENERIC)
		isis_msg_u32(msg, ISIS_A_REJECTION_KEY_ID, rejection->key_id);
	isis_msg_nest_end(msg, nest);
}

static void put_authentication(struct isis_msg *msg, const struct isis_circuit *circuit)
{
	const struct isis_keys *keys = &msg->router->keys;
	u32 levels = 0;

	isis_for_each_level()
		if (isis_keys_policy(keys, isis_level_scope(level)))
			levels |= BIT(level);
	isis_msg_u32(msg, ISIS_A_INTERFACE_AUTHENTICATION,
		     isis_keys_policy(keys, isis_interface_scope(circuit->config.name)));
	isis_msg_u32(msg, ISIS_A_INTERFACE_AUTHENTICATED_LEVELS, levels & circuit->levels);
}

static void put_stats(struct isis_msg *msg, const struct isis_circuit *circuit)
{
	const struct isis_circuit_stats *stats = &circuit->stats;
	const struct isis_rejection *rejection;

	list_for_each_entry(rejection, &circuit->rejections, list)
		if (isis_rejection_is_current(circuit, rejection))
			put_rejection(msg, rejection);
	put_counters(msg, ISIS_A_INTERFACE_RECEIVED, stats->received, __ISIS_PDUS_MAX);
	put_counters(msg, ISIS_A_INTERFACE_SENT, stats->sent, __ISIS_PDUS_MAX);
	put_counters(msg, ISIS_A_INTERFACE_DROPS, stats->drops, __ISIS_DROP_MAX);
	isis_msg_u64(msg, ISIS_A_INTERFACE_SEND_ERRORS, atomic64_read(&stats->send_errors));
	if (!stats->last_drop)
		return;
	isis_msg_u32(msg, ISIS_A_INTERFACE_LAST_DROP, stats->last_drop);
	isis_msg_age(msg, ISIS_A_INTERFACE_LAST_DROP_AGE, stats->last_drop_at);
	isis_msg_put(msg, ISIS_A_INTERFACE_LAST_DROP_SNPA, stats->last_drop_snpa, ISIS_SNPA_LEN);
	isis_msg_u32(msg, ISIS_A_INTERFACE_LAST_DROP_CURRENT, isis_last_drop_is_current(circuit));
}

void isis_msg_circuit_config(struct isis_msg *msg, const struct isis_circuit_config *config)
{
	isis_msg_string(msg, ISIS_A_INTERFACE_NAME, config->name);
	isis_msg_fields(msg, isis_interface_fields, config, 0);
}

static void put_circuit(struct isis_msg *msg, const struct isis_circuit *circuit)
{
	isis_msg_circuit_config(msg, &circuit->config);
	isis_msg_te(msg, ISIS_A_INTERFACE_TE, &circuit->te->config);
	isis_msg_u32(msg, ISIS_A_INTERFACE_STATE,
		     isis_circuit_is_silent(circuit) ? ISIS_INTERFACE_PROXY_PENDING :
						       circuit->state);
	if (circuit->dev) {
		isis_msg_u32(msg, ISIS_A_INTERFACE_IFINDEX, circuit->dev->ifindex);
		isis_msg_u32(msg, ISIS_A_INTERFACE_MTU, circuit->mtu);
	}
	isis_msg_u32(msg, ISIS_A_INTERFACE_ACTIVE_LEVELS, circuit->levels);
	isis_msg_u32(msg, ISIS_A_INTERFACE_CIRCUIT_ID, circuit->id);
	if (circuit->pseudonode)
		isis_msg_u32(msg, ISIS_A_INTERFACE_PSEUDONODE, circuit->pseudonode);
	isis_for_each_level()
		if (circuit->lan_id[level])
			isis_msg_id(msg, ISIS_A_INTERFACE_LAN_ID_1 + level, ISIS_NODE_ID_LEN,
				    circuit->lan_id[level]);
	isis_msg_u32(msg, ISIS_A_INTERFACE_DIS_LEVELS, circuit->dis_levels);
	isis_msg_u32(msg, ISIS_A_INTERFACE_ADJACENCIES, isis_circuit_adjacencies_up(circuit));
	isis_msg_u32(msg, ISIS_A_INTERFACE_METRIC_OFFSET, isis_circuit_offset(circuit)->metric);
	put_authentication(msg, circuit);
	put_stats(msg, circuit);
}

bool isis_nl_interface_dump(struct isis_dump *dump)
{
	const struct isis_circuit *circuit;

	list_for_each_entry(circuit, &dump->msg.router->circuits->list, list) {
		if (circuit->id < dump->position->outer)
			continue;
		dump->position->outer = circuit->id;
		put_circuit(isis_dump_begin(dump), circuit);
		if (!isis_dump_end(dump))
			return false;
	}
	return true;
}

void isis_notify_interface(struct isis_router *router, const struct isis_circuit *circuit)
{
	struct isis_msg msg;

	if (!isis_event_begin(&msg, router, ISIS_NL_GROUP_INTERFACE, ISIS_CMD_INTERFACE_NTF,
			      INTERFACE_MESSAGE_MAX))
		return;
	put_circuit(&msg, circuit);
	isis_event_end(&msg, ISIS_NL_GROUP_INTERFACE);
}
