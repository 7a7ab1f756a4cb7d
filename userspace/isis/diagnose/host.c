// SPDX-License-Identifier: GPL-2.0
/* Faults in the settings of Linux itself: sysctls, and devices that another has enslaved. */
#include <stdio.h>
#include <stdlib.h>

#include "isis/diagnose/device.h"
#include "isis/diagnose/exam.h"
#include "wire/reach.h"

static const char *const sysctl_dirs[] = { "ipv4", "ipv6" };
static const char *const family_names[] = { "IPv4", "IPv6" };

struct host {
	struct exam *exam;
	struct devices devices;
	bool routed[ISIS_FAMILIES];	/* some LSP has a prefix of that family */
};

/* -1 if there is no such sysctl. */
static long sysctl_of(const char *dir, const char *dev, const char *name)
{
	char *path = format_text("/proc/sys/net/%s/conf/%s/%s", dir, dev, name), text[16];
	FILE *file = fopen(path, "re");
	long value = file && fgets(text, sizeof(text), file) ? strtol(text, NULL, 10) : -1;

	if (file)
		fclose(file);
	free(path);
	return value;
}

static char *fix_setting(const char *dir, const char *dev, const char *name, int value)
{
	char separator = strchr(dev, '.') ? '/' : '.';
	char *word = format_text("net%c%s%cconf%c%s%c%s=%d", separator, dir, separator, separator,
				 dev, separator, name, value);
	char *fix = fix_sysctl("%s", shell_word(cursor_of_string(word)).s);

	free(word);
	return fix;
}

static const struct device *device_of(const struct host *host, const struct attrs *interface)
{
	return devices_find(&host->devices, attrs_uint(interface, ISIS_A_INTERFACE_IFINDEX));
}

/* NULL unless the interface is up, and sends hellos. */
static const struct device *active_device(const struct host *host, const struct attrs *interface)
{
	if (attrs_uint(interface, ISIS_A_INTERFACE_STATE) != ISIS_INTERFACE_UP)
		return NULL;
	return device_of(host, interface);
}

static bool carries(const struct host *host, const struct attrs *interface, int family)
{
	return host->routed[family] && attrs_uint(interface, ISIS_A_INTERFACE_IPV4 + family);
}

static void find_routed_families(struct host *host)
{
	struct isis_prefix_reach reach;
	struct isis_reach_iter iter;
	const struct lsp *lsp;

	lspdb_for_each(lsp, &host->exam->db)
		for (iter = isis_reach_iter_of(lsp->pdu.tlvs);
		     lsp_is_usable(lsp) && isis_prefix_next(&iter, &reach);)
			host->routed[reach.prefix.family] = true;
}

/* IPv4 goes by the setting of the device that a packet comes in on, and IPv6 by "all". */
static bool forwards(const char *dev, int family)
{
	if (family == ISIS_IPV4)
		return sysctl_of("ipv4", dev, "forwarding");
	return sysctl_of("ipv6", "all", "forwarding") ||
	       sysctl_of("ipv6", dev, "force_forwarding") > 0;
}

static void check_forwarding(struct host *host, int family)
{
	const char *dir = sysctl_dirs[family];
	bool off = !sysctl_of(dir, "all", "forwarding");
	const struct attrs *interface;
	const struct device *device;

	dump_for_each(interface, &host->exam->interfaces) {
		device = active_device(host, interface);
		if (!device || !carries(host, interface, family) || forwards(device->name, family))
			continue;
		REPORT(host->exam, "forwarding-off",
		       cursor_of_string(off ? "" : device->name),
		       .problem = format_text("%s forwarding is off, so transit traffic is dropped",
					      family_names[family]),
		       .fixes = { fix_setting(dir, off ? "all" : device->name, "forwarding", 1) });
		if (off)
			return;
	}
}

static void check_mpls_input(struct exam *exam, const char *dev)
{
	if (!sysctl_of("mpls", dev, "input"))
		REPORT(exam, "mpls-input-off", cursor_of_string(dev),
		       .problem = format_text("MPLS input is off, so labelled packets are dropped"),
		       .fixes = { fix_setting("mpls", dev, "input", 1) });
}

/* On a device with no address even the loose mode is strict, and it applies to ARP too. */
static void check_rp_filter(struct exam *exam, const char *dev)
{
	bool all = sysctl_of("ipv4", "all", "rp_filter") > 0;
	bool own = sysctl_of("ipv4", dev, "rp_filter") > 0;

	if (all || own)
		REPORT(exam, "rp-filter", cursor_of_string(dev),
		       .problem = format_text("rp_filter is on for an unnumbered link, so %s",
					      "ARP and asymmetric traffic are dropped"),
		       .fixes = { all ? fix_setting("ipv4", "all", "rp_filter", 0) : NULL,
				  own ? fix_setting("ipv4", dev, "rp_filter", 0) : NULL });
}

static bool has_key(const struct exam *exam, struct isis_cursor dev)
{
	const struct attrs *key;

	dump_for_each(key, &exam->keys)
		if (isis_cursor_equal(attrs_string(key, ISIS_A_KEY_IFNAME), dev))
			return true;
	return false;
}

static char *fix_add_like(const struct exam *exam, const char *dev, const struct attrs *interface)
{
	bool p2p = attrs_uint(interface, ISIS_A_INTERFACE_TYPE) == ISIS_INTERFACE_POINT_TO_POINT;
	u64 levels = attrs_uint(interface, ISIS_A_INTERFACE_LEVELS);

	return fix_isis(exam, "interface add dev %s%s%s%s metric %llu%s", dev,
			p2p ? " type point-to-point" : "", levels ? " level " : "",
			levels ? name_of(levels_names, levels) : "",
			attrs_uint(interface, ISIS_A_INTERFACE_METRIC),
			attrs_uint(interface, ATTR_OF(INTERFACE_BFD, ENABLE)) ? " bfd on" : "");
}

static void check_master(struct host *host, const struct attrs *interface,
			 const struct device *device)
{
	const struct device *master = devices_find(&host->devices, device->master);
	struct exam *exam = host->exam;
	struct finding finding = { "enslaved", interface_name(interface) };
	struct shell_word name;
	bool needs_key;

	if (!master || !is_listed(device->master_kind, "bridge bond team openvswitch"))
		return;
	name = shell_word(cursor_of_string(master->name));
	/* Keys go by the name of the device, so the master's hellos would be unauthenticated. */
	needs_key = has_key(exam, finding.dev) && !has_key(exam, cursor_of_string(master->name));
	finding.problem = format_text("it is a port of the %s %s, which takes its frames%s",
				      device->master_kind, name.s,
				      needs_key ? "; first add its keys to that device" : "");
	if (!needs_key)
		finding.fixes[0] = fix_isis(exam, "interface del dev %s",
					    shell_word(finding.dev).s);
	if (!needs_key && !exam_interface(exam, cursor_of_string(master->name)))
		finding.fixes[1] = fix_add_like(exam, name.s, interface);
	exam_report(exam, &finding);
}

static bool redistributes(const struct exam *exam, int family)
{
	const struct attrs *rule;
	size_t len;

	dump_for_each(rule, &exam->rules) {
		len = attrs_bytes(rule, ISIS_A_RULE_PREFIX).left;
		if (attrs_uint(rule, ISIS_A_RULE_KIND) == ISIS_RULE_REDISTRIBUTE &&
		    !attrs_uint(rule, ISIS_A_RULE_DENY) &&
		    (!len || len == isis_family_bytes(family)))
			return true;
	}
	return false;
}

/* It matters where a route can lose its carrier and hide ours: one of a rule, or a subnet. */
static void check_linkdown(struct host *host, int family)
{
	static const char name[] = "ignore_routes_with_linkdown";
	const char *dir = sysctl_dirs[family];
	bool matters = redistributes(host->exam, family) && !sysctl_of(dir, "default", name);
	const struct attrs *interface;
	const struct device *device;

	if (!host->routed[family] || sysctl_of(dir, "all", name))
		return;
	dump_for_each(interface, &host->exam->interfaces) {
		device = device_of(host, interface);
		matters |= device && device->lacks_carrier && device->has_address[family] &&
			   !sysctl_of(dir, device->name, name);
	}
	if (matters)
		REPORT(host->exam, "linkdown-routes",
		       .problem = format_text("%s is off, so an %s route %s", name,
					      family_names[family],
					      "on a link without carrier hides the IS-IS route"),
		       .fixes = { fix_setting(dir, "all", name, 1) });
}

void check_host(struct exam *exam)
{
	bool sr = exam_setting(exam, ISIS_A_ROUTER_SR);
	const struct attrs *interface;
	const struct device *device;
	struct host host = { exam };
	int family;

	devices_load(&host.devices);
	find_routed_families(&host);
	for (family = 0; family < ISIS_FAMILIES; family++) {
		/* A host that runs IS-IS and wants no transit says so with the overload bit. */
		if (!exam_setting(exam, ISIS_A_ROUTER_OVERLOAD))
			check_forwarding(&host, family);
		check_linkdown(&host, family);
	}
	if (sr)
		check_mpls_input(exam, "lo");
	dump_for_each(interface, &exam->interfaces) {
		device = active_device(&host, interface);
		if (!device)
			continue;
		check_master(&host, interface, device);
		if (sr)
			check_mpls_input(exam, device->name);
		if (carries(&host, interface, ISIS_IPV4) && !device->has_address[ISIS_IPV4])
			check_rp_filter(exam, device->name);
	}
	free(host.devices.items);
}
