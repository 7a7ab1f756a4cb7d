/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that every part goes by. Numbers and switches are all u32, as in netlink. */
#ifndef ISIS_CORE_CONFIG_H
#define ISIS_CORE_CONFIG_H

#include <linux/if.h>
#include <linux/netlink.h>

#include "wire/pdu.h"
#include "wire/prefix.h"
#include "wire/system.h"

#define ISIS_LSP_MTU_MIN	512
#define ISIS_LSP_MTU_DEFAULT	1492
#define ISIS_LSP_MTU_MAX	16384	/* and the largest LSP that we accept */

struct isis_core_config {
	char vrf[IFNAMSIZ];	/* empty outside every VRF; it never changes */
	u64 system_id;
	struct isis_areas areas;
	u32 levels;		/* enum isis_levels; none while the router is shut down */
	u32 configured_levels;
	u32 metric_style;	/* enum isis_metric_style */
	u32 multi_topology;
	u32 overload;
	u32 startup_overload;	/* s */
	u32 shutdown;
	u32 lsp_mtu;
};

/* Sets the message that goes with a refusal, and is the error. */
#define isis_refuse(extack, error, message) \
	({ NL_SET_ERR_MSG(extack, message); (error); })

/* Declares the variable "level" for its body. */
#define isis_for_each_level() \
	for (enum isis_level level = ISIS_L1; level < ISIS_LEVEL_COUNT; level++)

static inline enum isis_level isis_other_level(enum isis_level level)
{
	return level == ISIS_L1 ? ISIS_L2 : ISIS_L1;
}

/* The topology whose SPF gives the routes of @family. */
static inline enum isis_topology isis_family_topology(const struct isis_core_config *config,
						      enum isis_family family)
{
	return family == ISIS_IPV6 && config->multi_topology ? ISIS_TOPOLOGY_IPV6 :
							       ISIS_TOPOLOGY_STANDARD;
}

static inline u8 isis_wide_prefix_tlv(const struct isis_core_config *config,
				      enum isis_family family)
{
	if (family == ISIS_IPV4)
		return ISIS_TLV_EXT_IP_REACH;
	return config->multi_topology ? ISIS_TLV_MT_IPV6_REACH : ISIS_TLV_IPV6_REACH;
}

#endif
