// SPDX-License-Identifier: GPL-2.0
#include <linux/rtnetlink.h>

#include "router/config.h"

/* A router that is shut down runs no level, and so nothing that needs one. */
void isis_config_take_effect(struct isis_config *config, const struct isis_config *settings)
{
	*config = *settings;
	if (!settings->shutdown)
		return;
	config->levels = ISIS_LEVELS_NONE;
	config->sr = false;
	config->proxy = false;
}

static bool sources_are_routable(const struct isis_config *config)
{
	struct isis_prefix host;
	int family;

	for (family = 0; family < ISIS_FAMILIES; family++) {
		isis_prefix_set(&host, family, config->source[family], isis_family_bits(family));
		if (!isis_prefix_is_routable(&host))
			return false;
	}
	return true;
}

static int check_sr(const struct isis_config *config, struct netlink_ext_ack *extack)
{
	if (config->srgb.first > config->srgb.last || config->srlb.first > config->srlb.last)
		return isis_refuse(extack, -ERANGE, "A block's first label is above its last");
	if (config->srgb.first <= config->srlb.last && config->srlb.first <= config->srgb.last)
		return isis_refuse(extack, -ERANGE, "srgb overlaps srlb; move one of them");
	if (config->sr && config->metric_style == ISIS_METRIC_NARROW)
		return isis_refuse(extack, -EINVAL, "sr needs metric-style wide or transition");
	if (config->sr && config->vrf[0])
		return isis_refuse(extack, -EOPNOTSUPP,
				   "sr cannot run in a VRF: a namespace has one table of labels");
	return 0;
}

static int check_proxy(const struct isis_config *config, struct netlink_ext_ack *extack)
{
	/* RFC 9666 3 */
	if (config->proxy && config->levels != ISIS_LEVELS_1_2)
		return isis_refuse(extack, -EINVAL, "Area Proxy needs a router of level 1-2");
	if (config->proxy_offer.system_id == config->system_id)
		return isis_refuse(extack, -EINVAL,
				   "The proxy's system-id must not be the router's");
	return 0;
}

/* What the range of one attribute cannot say. */
int isis_config_check(const struct isis_config *config, struct netlink_ext_ack *extack)
{
	if (!config->system_id || !config->areas.count)
		return isis_refuse(extack, -EINVAL,
				   "A router needs a net, with a system ID that is not zero");
	if (config->lsp_refresh >= config->lsp_lifetime)
		return isis_refuse(extack, -EINVAL, "lsp-refresh must be less than lsp-lifetime");
	/* RFC 7987 3.1 */
	if (config->min_lifetime && config->min_lifetime < config->lsp_lifetime)
		return isis_refuse(extack, -EINVAL,
				   "min-lifetime must be 0, or at least lsp-lifetime");
	/* RFC 8405 6 */
	if (config->spf.holddown <= config->spf.learn && config->spf.learn)
		return isis_refuse(extack, -EINVAL, "spf-holddown must be more than spf-learn");
	if (config->multi_topology && config->metric_style == ISIS_METRIC_NARROW)
		return isis_refuse(extack, -EINVAL,
				   "multi-topology needs metric-style wide or transition");
	if (config->te && config->metric_style == ISIS_METRIC_NARROW)
		return isis_refuse(extack, -EINVAL, "te needs metric-style wide or transition");
	if (config->table == RT_TABLE_LOCAL && !config->vrf[0])
		return isis_refuse(extack, -EINVAL, "The local table is the kernel's own");
	if (!sources_are_routable(config))
		return isis_refuse(extack, -EINVAL,
				   "A source cannot be a link-local, loopback or multicast address");
	return check_sr(config, extack) ?: check_proxy(config, extack);
}
