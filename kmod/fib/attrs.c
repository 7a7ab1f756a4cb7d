// SPDX-License-Identifier: GPL-2.0
/*
 * The protocol number and the preferred source of our routes. When one changes,
 * the routes move to new groups, so each is replaced and none is ever missing.
 */
#include "fib/internal.h"

/* NULL for none. */
void isis_fib_set_source(struct isis_fib *fib, enum isis_family family, const u8 *address)
{
	static const u8 none[16];

	if (!memcmp(fib->wanted_attrs.source[family], address ?: none, sizeof(none)))
		return;
	memcpy(fib->wanted_attrs.source[family], address ?: none, sizeof(none));
	isis_fib_request(fib, ISIS_FIB_NEW_ATTRS);
}

/* The kernel takes an IPv6 address out of the routes as it goes, and does not put it back. */
void isis_fib_renew_source6(struct isis_fib *fib)
{
	fib->source6_lost = true;
	isis_fib_request(fib, ISIS_FIB_NEW_ATTRS);
}

static bool is_outdated(const struct isis_fib *fib, const struct isis_group *group)
{
	const struct isis_hopset *set = group->set;

	return group->protocol != fib->wanted_attrs.protocol ||
	       (set->count && set->family == ISIS_IPV6 && fib->source6_lost) ||
	       (set->count && memcmp(fib->attrs.source[set->family],
				     fib->wanted_attrs.source[set->family],
				     sizeof(*fib->attrs.source)));
}

/* In the writer, so that no batch is under way. */
void isis_attrs_apply(struct isis_fib *fib)
{
	bool new_protocol = fib->attrs.protocol != fib->wanted_attrs.protocol;
	struct isis_group *group;

	list_for_each_entry(group, &fib->groups, all)
		if (group->set && group->state == ISIS_GROUP_ACTIVE && is_outdated(fib, group))
			isis_group_retire(fib, group, ISIS_GROUP_RETIRED);
	memcpy(fib->attrs.source, fib->wanted_attrs.source, sizeof(fib->attrs.source));
	WRITE_ONCE(fib->attrs.protocol, fib->wanted_attrs.protocol);
	fib->source6_lost = false;
	/* They may have been refused for their source. */
	if (!list_empty(&fib->refused))
		isis_timer_soon(&fib->core->loop, &fib->retry_timer);
	if (new_protocol)
		isis_labels_rewrite(fib);
}
