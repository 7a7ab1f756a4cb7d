/* SPDX-License-Identifier: GPL-2.0 */
/* What the kernel says of a network device. */
#ifndef ISIS_DIAGNOSE_DEVICE_H
#define ISIS_DIAGNOSE_DEVICE_H

#include <net/if.h>

#include "wire/prefix.h"

struct device {
	char name[IFNAMSIZ];
	u32 ifindex;
	bool lacks_carrier;		/* although it is up */
	bool has_address[ISIS_FAMILIES];	/* other than an IPv6 link-local one */
	u32 master;
	char master_kind[IFNAMSIZ];
};

struct devices {
	struct device *items;
	size_t count;
};

/* Those that cannot be read are missing. The caller frees @items. */
void devices_load(struct devices *devices);
struct device *devices_find(const struct devices *devices, u32 ifindex);

#endif
