// SPDX-License-Identifier: GPL-2.0
#include "isis/output/backup.h"
#include "isis/output/names.h"
#include "isis/output/print.h"

const struct name protect_names[] = {
	{ ISIS_PROTECT_LINK, "link" },
	{ ISIS_PROTECT_NODE, "node" },
	{}
};

static const struct name protections[] = {
	{ ISIS_PROTECTION_LFA, "lfa" },
	{ ISIS_PROTECTION_TI_LFA, "ti-lfa" },
	{ ISIS_PROTECTION_ECMP, "ecmp" },
	{ ISIS_PROTECTION_PENDING, "pending" },
	{ ISIS_PROTECTION_NO_PATH, "no-path" },
	{ ISIS_PROTECTION_NO_LFA, "no-lfa" },
	{ ISIS_PROTECTION_NO_SID, "no-sid" },
	{ ISIS_PROTECTION_TOO_MANY_LABELS, "too-many-labels" },
	{ ISIS_PROTECTION_REFUSED, "refused" },
	{ ISIS_PROTECTION_LIMIT, "limit" },
	{}
};

static const struct name reasons[] = {
	{ ISIS_PROTECTION_PENDING, "its backup is yet to be computed" },
	{ ISIS_PROTECTION_NO_PATH, "no other link reaches the destination" },
	{ ISIS_PROTECTION_NO_LFA,
	  "every other neighbor would send the packets back; try \"fast-reroute ti-lfa\"" },
	{ ISIS_PROTECTION_NO_SID,
	  "a router on the other path has no node SID or adjacency SID; turn SR on there" },
	{ ISIS_PROTECTION_TOO_MANY_LABELS, "the other path needs more labels than we can push" },
	{ ISIS_PROTECTION_REFUSED,
	  "the kernel refused its backup; labels need the module mpls_iptunnel" },
	{ ISIS_PROTECTION_LIMIT,
	  "it has over 6 next hops on one link, or the network is too large to compute backups" },
	{}
};

bool backup_protects(const struct nlattr *nest)
{
	struct attrs backup;

	attrs_of_nest(&backup, nest);
	return nest && attrs_uint(&backup, ISIS_A_BACKUP_PROTECTION) <= ISIS_PROTECTION_ECMP;
}

static void print_hop(const struct attrs *backup)
{
	const struct nlattr *label;

	out_address("next-hop", "via", attrs_bytes(backup, ISIS_A_BACKUP_GATEWAY));
	print_device("outgoing-interface", "dev", attrs_uint(backup, ISIS_A_BACKUP_IFINDEX));
	out_array_begin("labels", "labels");
	attrs_for_each(label, backup, ISIS_A_BACKUP_LABEL)
		out_uint(NULL, "", attr_uint(label));
	out_array_end();
	if (attrs_have(backup, ISIS_A_BACKUP_PROTECTS))
		out_name("protects", "protects", protect_names,
			 attrs_uint(backup, ISIS_A_BACKUP_PROTECTS));
	out_flag("shares-srlg", "shares-srlg", attrs_have(backup, ISIS_A_BACKUP_SHARES_SRLG));
	out_flag("active", "active", attrs_have(backup, ISIS_A_BACKUP_ACTIVE));
}

void backup_print(const struct nlattr *nest)
{
	struct attrs backup;
	u64 protection;

	if (!nest)
		return;
	attrs_of_nest(&backup, nest);
	protection = attrs_uint(&backup, ISIS_A_BACKUP_PROTECTION);
	out_object_begin(backup_protects(nest) ? "backup" : "unprotected");
	out_line(1);
	if (backup_protects(nest)) {
		out_name("kind", "backup", protections, protection);
	} else {
		out_name("cause", "unprotected", protections, protection);
		out_string("reason", "because", name_of(reasons, protection));
	}
	if (attrs_have(&backup, ISIS_A_BACKUP_IFINDEX))
		print_hop(&backup);
	out_object_end();
}
