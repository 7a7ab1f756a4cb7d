// SPDX-License-Identifier: GPL-2.0
/* The SIDs of our own prefixes. */
#include "core/memory.h"
#include "sr/sr.h"

#define SIDS_MAX 4096

static int prefix_cmp(const void *prefix, const struct rb_node *node)
{
	return isis_prefix_cmp(prefix, &rb_entry(node, struct isis_own_sid, by_prefix)->prefix);
}

static bool prefix_less(struct rb_node *a, const struct rb_node *b)
{
	return prefix_cmp(&rb_entry(a, struct isis_own_sid, by_prefix)->prefix, b) < 0;
}

static struct isis_own_sid *sid_find(const struct isis_sr *sr, const struct isis_prefix *prefix)
{
	return rb_entry_safe(rb_find(prefix, &sr->sids_by_prefix, prefix_cmp), struct isis_own_sid,
			     by_prefix);
}

static void reselect(struct isis_sr *sr, const struct isis_prefix *prefix)
{
	struct isis_route *route = isis_rib_find(sr->rib, prefix);

	if (route)
		isis_rib_reselect(sr->rib, route);
}

static void sid_free(struct isis_sr *sr, struct isis_own_sid *sid)
{
	xa_cmpxchg(&sr->sids_by_index, sid->index, sid, NULL, 0);
	rb_erase(&sid->by_prefix, &sr->sids_by_prefix);
	list_del(&sid->list);
	kfree(sid);
	sr->sid_count--;
}

/* With @replace it takes the place of the prefix's last one, so nothing lapses between. */
int isis_sid_add(struct isis_sr *sr, const struct isis_own_sid *new, bool replace, bool force,
		 struct netlink_ext_ack *extack)
{
	struct isis_own_sid *old = sid_find(sr, &new->prefix), *sid;
	const struct isis_label_block *srgb = &sr->config->srgb;

	if (new->php && new->explicit_null)
		return isis_refuse(extack, -EINVAL, "explicit-null needs php off");
	if (old && !replace)
		return isis_refuse(extack, -EEXIST, "That rule already exists");
	sid = xa_load(&sr->sids_by_index, new->index);
	if (sid && sid != old)
		return isis_refuse(extack, -EEXIST,
				   "Another prefix of this router has that SID index");
	if (new->index > srgb->last - srgb->first && !force)
		return isis_refuse(extack, -ERANGE, "The index lies outside the srgb");
	if (sr->sid_count == SIDS_MAX && !old)
		return isis_refuse(extack, -ENOSPC, "A router can have at most 4096 SIDs");
	sid = kmemdup(new, sizeof(*sid), ISIS_GFP);
	if (!sid || xa_err(xa_store(&sr->sids_by_index, sid->index, sid, ISIS_GFP))) {
		kfree(sid);
		return -ENOMEM;
	}

	if (old)
		sid_free(sr, old);
	sid->id = ++sr->last_sid_id;
	list_add_tail(&sid->list, &sr->sids);
	rb_add(&sid->by_prefix, &sr->sids_by_prefix, prefix_less);
	sr->sid_count++;
	reselect(sr, &sid->prefix);
	return 0;
}

/* A NULL @prefix names the only one. */
int isis_sid_del(struct isis_sr *sr, const struct isis_prefix *prefix,
		 struct netlink_ext_ack *extack)
{
	struct isis_own_sid *sid = prefix ? sid_find(sr, prefix) :
				   list_first_entry_or_null(&sr->sids, struct isis_own_sid, list);

	if (!sid)
		return isis_refuse(extack, -ENOENT, "There is no such rule");
	if (!prefix && sr->sid_count > 1)
		return isis_refuse(extack, -ENOTUNIQ,
				   "Several rules match; give more parameters to select one");
	reselect(sr, &sid->prefix);
	sid_free(sr, sid);
	return 0;
}

/* The SID of an advertisement of our own, if it has one (RFC 8667 2.1). */
bool isis_own_advert_sid(const struct isis_sr *sr, const struct isis_advert *advert,
			 struct isis_prefix_sid *sid)
{
	const struct isis_own_sid *own;

	own = sr->config->on ? sid_find(sr, &advert->route->fib.prefix) : NULL;
	if (!own)
		return false;
	*sid = (struct isis_prefix_sid){ own->php ? 0 : ISIS_PREFIX_SID_P, own->index };
	if (own->explicit_null)
		sid->flags |= ISIS_PREFIX_SID_E;
	if (advert->flags & ISIS_PREFIX_F_NODE)
		sid->flags |= ISIS_PREFIX_SID_N;
	if (advert->source == ISIS_SOURCE_REDISTRIBUTED)
		sid->flags |= ISIS_PREFIX_SID_R;
	return true;
}
