/* SPDX-License-Identifier: GPL-2.0 */
/* A router's settings: those of each of its parts. */
#ifndef ISIS_ROUTER_CONFIG_H
#define ISIS_ROUTER_CONFIG_H

#include "origin/origin.h"

struct isis_config {
	struct isis_core_config core;
	struct isis_fib_config fib;
	struct isis_lsdb_config lsdb;
	struct isis_lspset_config lspset;
	struct isis_circuits_config circuits;
	struct isis_topo_config topo;
	struct isis_repair_config repair;
	struct isis_rib_config rib;
	struct isis_te_config te;
	struct isis_sr_config sr;
	struct isis_policy_config policy;
	struct isis_proxy_config proxy;
	struct isis_origin_config origin;
};

void isis_config_take_effect(struct isis_config *config, const struct isis_config *settings);
int isis_config_check(const struct isis_config *config, struct netlink_ext_ack *extack);

#endif
