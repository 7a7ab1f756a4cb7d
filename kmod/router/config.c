// SPDX-License-Identifier: GPL-2.0
#include <linux/rtnetlink.h>

#include "router/config.h"

/* For the other routers to converge, at the least. */
#define DRAIN_DELAY_MS 1000

/* A router that is shut down runs no level, and so nothing that needs one. */
void isis_config_take_effect(struct isis_config *config, const struct isis_config *settings)
{
	*config = *settings;
	config->core.configured_levels = settings->core.levels;
	if (settings->core.shutdown) {
		config->core.levels = ISIS_LEVELS_NONE;
		config->sr.on = false;
		config->proxy.on = false;
	}
	config->fib.backups = config->repair.fast_reroute != ISIS_FRR_OFF;
	config->circuits.drain_delay = max_t(u32, config->repair.microloop_delay, DRAIN_DELAY_MS);
	/* RFC 6119 4.5 and RFC 9666 5.1 */
	config->circuits.global_address = config->te.on;
	config->circuits.boundaries = config->proxy.on;
}

static bool sources_are_routable(const struct isis_config *config)
{
	struct isis_prefix host;
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		isis_prefix_set(&host, family, config->circuits.source[family],
				isis_family_bits(family));
		if (!isis_prefix_is_routable(&host))
			return false;
	}
	return true;
}

static int check_sr(const struct isis_config *config, struct netlink_ext_ack *extack)
{
	const struct isis_label_block *srgb = &config->sr.srgb, *srlb = &config->sr.srlb;

	if (srgb->first > srgb->last || srlb->first > srlb->last)
		return isis_refuse(extack, -ERANGE, "A block's first label is above its last");
	if (srgb->first <= srlb->last && srlb->first <= srgb->last)
		return isis_refuse(extack, -ERANGE, "srgb overlaps srlb; move one of them");
	if (config->sr.on && config->core.metric_style == ISIS_METRIC_NARROW)
		return isis_refuse(extack, -EINVAL, "sr needs metric-style wide or transition");
	if (config->sr.on && config->core.vrf[0])
		return isis_refuse(extack, -EOPNOTSUPP,
				   "sr cannot run in a VRF: a namespace has one table of labels");
	return 0;
}

static int check_proxy(const struct isis_config *config, struct netlink_ext_ack *extack)
{
	/* RFC 9666 3 */
	if (config->proxy.on && config->core.levels != ISIS_LEVELS_1_2)
		return isis_refuse(extack, -EINVAL, "Area Proxy needs a router of level 1-2");
	if (config->proxy.offer.system_id == config->core.system_id)
		return isis_refuse(extack, -EINVAL,
				   "The proxy's system-id must not be the router's");
	return 0;
}

/* What the range of one attribute cannot say. */
int isis_config_check(const struct isis_config *config, struct netlink_ext_ack *extack)
{
	if (!config->core.system_id || !config->core.areas.count)
		return isis_refuse(extack, -EINVAL,
				   "A router needs a net, with a system ID that is not zero");
	if (config->lspset.lsp_refresh >= config->lspset.lsp_lifetime)
		return isis_refuse(extack, -EINVAL, "lsp-refresh must be less than lsp-lifetime");
	/* RFC 7987 3.1 */
	if (config->lsdb.min_lifetime && config->lsdb.min_lifetime < config->lspset.lsp_lifetime)
		return isis_refuse(extack, -EINVAL,
				   "min-lifetime must be 0, or at least lsp-lifetime");
	/* RFC 8405 6 */
	if (config->topo.spf.holddown <= config->topo.spf.learn && config->topo.spf.learn)
		return isis_refuse(extack, -EINVAL, "spf-holddown must be more than spf-learn");
	if (config->core.multi_topology && config->core.metric_style == ISIS_METRIC_NARROW)
		return isis_refuse(extack, -EINVAL,
				   "multi-topology needs metric-style wide or transition");
	if (config->te.on && config->core.metric_style == ISIS_METRIC_NARROW)
		return isis_refuse(extack, -EINVAL, "te needs metric-style wide or transition");
	if (config->fib.table == RT_TABLE_LOCAL && !config->core.vrf[0])
		return isis_refuse(extack, -EINVAL, "The local table is reserved for the kernel");
	if (!sources_are_routable(config))
		return isis_refuse(extack, -EINVAL,
				   "A source cannot be a link-local, loopback or multicast address");
	return check_sr(config, extack) ?: check_proxy(config, extack);
}
