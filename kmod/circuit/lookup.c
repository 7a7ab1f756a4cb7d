// SPDX-License-Identifier: GPL-2.0
/* Searching the snapshot of addresses: two hash tables, with a bucket for each address. */
#include <linux/jhash.h>

#include "circuit/internal.h"

static struct isis_address_links *device_bucket(const struct isis_circuits *circuits, int ifindex)
{
	return &circuits->address_links[(u32)ifindex % circuits->address_count];
}

static struct isis_address_links *local_bucket(const struct isis_circuits *circuits,
					       const struct isis_address *address)
{
	return &circuits->address_links[jhash(address->local, sizeof(address->local), 0) %
					circuits->address_count];
}

/* From the end, so that each chain is in the order of the snapshot. */
void isis_addresses_index(struct isis_circuits *circuits)
{
	struct isis_address_links *links = circuits->address_links, *bucket;
	const struct isis_address *address;
	u32 i = circuits->address_count;

	memset(links, 0, i * sizeof(*links));
	while (i--) {
		address = &circuits->addresses[i];
		bucket = device_bucket(circuits, address->ifindex);
		links[i].next_by_device = bucket->first_by_device;
		bucket->first_by_device = address;
		bucket = local_bucket(circuits, address);
		links[i].next_by_local = bucket->first_by_local;
		bucket->first_by_local = address;
	}
}

static const struct isis_address_links *links_of(const struct isis_circuits *circuits,
						 const struct isis_address *address)
{
	return &circuits->address_links[address - circuits->addresses];
}

/* The device's first address if @address is NULL, or else the one after it. NULL at the end. */
const struct isis_address *isis_device_next_address(const struct isis_circuits *circuits,
						    int ifindex, const struct isis_address *address)
{
	if (!circuits->address_count)
		return NULL;
	address = address ? links_of(circuits, address)->next_by_device :
			    device_bucket(circuits, ifindex)->first_by_device;
	while (address && address->ifindex != ifindex)
		address = links_of(circuits, address)->next_by_device;
	return address;
}

/* The device's first address of @family that is of use beyond its link, or NULL. */
const struct isis_address *isis_device_address(const struct isis_circuits *circuits, int ifindex,
					       enum isis_family family)
{
	const struct isis_address *address = NULL;

	while ((address = isis_device_next_address(circuits, ifindex, address)))
		if (address->subnet.family == family && isis_prefix_is_routable(&address->subnet))
			break;
	return address;
}

/* A borrowed address is on other devices too. */
bool isis_address_is_unique(const struct isis_circuits *circuits, const struct isis_address *own)
{
	const struct isis_address *other = local_bucket(circuits, own)->first_by_local;

	for (; other; other = links_of(circuits, other)->next_by_local)
		if (other->ifindex != own->ifindex && other->subnet.family == own->subnet.family &&
		    !memcmp(other->local, own->local, sizeof(own->local)))
			return false;
	return true;
}
