// SPDX-License-Identifier: GPL-2.0
/* The nest of TE attributes, which interfaces and inter-AS links share. */
#include "netlink/internal.h"

#define AT(member)	offsetof(struct isis_link_config, member)
#define SIZE(member)	sizeof_field(struct isis_link_config, member)

static const struct field {
	u16 offset;
	u16 size;
} fields[ISIS_A_TE_UNSET] = {
	[ISIS_A_TE_METRIC] = { AT(metric), SIZE(metric) },
	[ISIS_A_TE_BANDWIDTH] = { AT(bandwidth), SIZE(bandwidth) },
	[ISIS_A_TE_RESERVABLE] = { AT(reservable), SIZE(reservable) },
	[ISIS_A_TE_UNRESERVED] = { AT(unreserved), SIZE(unreserved) },
	[ISIS_A_TE_ADMIN_GROUP] = { AT(admin_group), SIZE(admin_group) },
	[ISIS_A_TE_SRLGS] = { AT(srlgs), SIZE(srlgs) },
	[ISIS_A_TE_DELAY] = { AT(delay), SIZE(delay) },
	[ISIS_A_TE_NEIGHBOR] = { AT(neighbor[ISIS_IPV4]), SIZE(neighbor[ISIS_IPV4]) },
	[ISIS_A_TE_NEIGHBOR6] = { AT(neighbor[ISIS_IPV6]), SIZE(neighbor[ISIS_IPV6]) },
};

/* @nest has passed its policy, or is NULL. */
int isis_nl_read_te(const struct nlattr *nest, struct isis_link_config *te,
		    struct netlink_ext_ack *extack)
{
	struct nlattr *attrs[__ISIS_A_TE_MAX], *srlgs;
	u32 unset;
	int attr;

	if (!nest)
		return 0;
	attr = nla_parse_nested(attrs, __ISIS_A_TE_MAX - 1, nest, NULL, extack);
	if (attr)
		return attr;
	srlgs = attrs[ISIS_A_TE_SRLGS];
	if (srlgs && nla_len(srlgs) % sizeof(u32)) {
		NL_SET_ERR_MSG_ATTR(extack, srlgs, "An SRLG has 4 bytes");
		return -EINVAL;
	}

	unset = attrs[ISIS_A_TE_UNSET] ? nla_get_u32(attrs[ISIS_A_TE_UNSET]) : 0;
	te->given &= ~unset;
	for (attr = 1; attr < ARRAY_SIZE(fields); attr++) {
		if (attrs[attr]) {
			nla_memcpy((void *)te + fields[attr].offset, attrs[attr],
				   fields[attr].size);
			te->given |= BIT(attr);
		} else if (unset & BIT(attr)) {
			memset((void *)te + fields[attr].offset, 0, fields[attr].size);
		}
	}
	if (srlgs || unset & BIT(ISIS_A_TE_SRLGS))
		te->srlg_count = srlgs ? nla_len(srlgs) / sizeof(u32) : 0;
	return 0;
}

static size_t value_len(const struct isis_link_config *te, enum isis_te_attr attr)
{
	if (attr == ISIS_A_TE_SRLGS)
		return te->srlg_count * sizeof(u32);
	return attr == ISIS_A_TE_NEIGHBOR ? sizeof(__be32) : fields[attr].size;
}

void isis_msg_te(struct isis_msg *msg, int nest_attr, const struct isis_link_config *te)
{
	struct nlattr *nest;
	int attr;

	if (!te->given)
		return;
	nest = isis_msg_nest(msg, nest_attr);
	for (attr = 1; attr < ARRAY_SIZE(fields); attr++)
		if (isis_te_has(te, attr))
			isis_msg_put(msg, attr, (const void *)te + fields[attr].offset,
				     value_len(te, attr));
	isis_msg_nest_end(msg, nest);
}
