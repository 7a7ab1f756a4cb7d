// SPDX-License-Identifier: GPL-2.0
/* Chooses a router for each VRF, gives it its interfaces, and converts in the order of apply. */
#include <net/if.h>
#include <stdlib.h>

#include "isis/import/convert.h"
#include "isis/import/frr.h"
#include "isis/import/read.h"
#include "isis/parse/error.h"

struct import {
	struct frr_config config;
	struct frr_router *routers;
	size_t count;
};

/* As the kernel's dev_valid_name(), whose isspace() includes the byte 0xa0. */
static bool is_device_name(const char *name)
{
	return strlen(name) < IFNAMSIZ && !strpbrk(name, "/:\xa0") && strcmp(name, ".") != 0 &&
	       strcmp(name, "..") != 0 && emit_can_hold(name);
}

/* Returns why there can be no such router, or NULL. */
static const char *add_router(struct import *import, const struct frr_section *section)
{
	const struct frr_line *style = section_get(section, FRR_METRIC_STYLE);
	struct frr_router router = {
		.config = &import->config,
		.section = section,
		.levels = section_levels(section, FRR_IS_TYPE),
		.narrow = line_has(style, "narrow"),
		.wide = !style || line_has(style, "wide"),
	}, *other;

	if (!is_device_name(section->vrf))
		return "no VRF can have that name";
	/* Merging two areas would flood the LSPs of each into the other. */
	array_for_each(other, import->routers, import->count)
		if (!strcmp(other->section->vrf, section->vrf))
			return "each VRF has one router, and an earlier area tag has become it";
	if (!router_find_nets(&router))
		return "this \"router isis\" has no usable net";

	import->routers = array_grow(import->routers, import->count, sizeof(router));
	import->routers[import->count++] = router;
	return NULL;
}

/* An interface has one area tag for both families: that of the later line. */
static struct frr_line *find_tag_line(const struct frr_section *interface)
{
	struct frr_line *ipv4 = section_get(interface, FRR_IPV4);
	struct frr_line *ipv6 = section_get(interface, FRR_IPV6);

	if (!ipv4 || !ipv6)
		return ipv4 ?: ipv6;
	return ipv4->number > ipv6->number ? ipv4 : ipv6;
}

/* FRR learns the VRF of a device from the kernel, so the file may have only the tag to go by. */
static const struct frr_section *find_area(const struct frr_config *config,
					   const struct frr_section *interface,
					   struct frr_line *line)
{
	const char *tag = line->values.texts[0];
	struct frr_section *area = sections_find(&config->routers, tag, interface->vrf), **each;

	if (*interface->vrf)
		return area;
	array_for_each(each, config->routers.all, config->routers.count) {
		if (*each == area || strcmp((*each)->name, tag) != 0)
			continue;
		if (area)
			line_note(line, "several VRFs have this area tag; check the vrf");
		area = area ?: *each;
	}
	return area;
}

/* Returns why no router can have the interface, or NULL. */
static const char *add_interface(struct import *import, struct frr_section *interface)
{
	struct frr_line *line = find_tag_line(interface);
	const struct frr_section *area;
	struct frr_sections *list = NULL;
	struct frr_section **other;
	struct frr_router *router;

	if (!line)
		return "the interface has no \"ip router isis\" or \"ipv6 router isis\"";
	section_claim(interface);
	if (!is_device_name(interface->name))
		return "no device can have that name";
	area = find_area(&import->config, interface, line);
	if (!area)
		return "no \"router isis\" has the interface's area tag";
	array_for_each(router, import->routers, import->count)
		if (router->section == area)
			list = &router->interfaces;
	if (!list)
		return "the interface's \"router isis\" is not carried over";
	array_for_each(other, list->all, list->count)
		if (!strcmp((*other)->name, interface->name))
			return "the router already has an interface of that name";

	list->all = array_grow(list->all, list->count, sizeof(struct frr_section *));
	list->all[list->count++] = interface;
	return NULL;
}

static void plan(struct import *import)
{
	struct frr_section **section;
	const char *fault;

	array_for_each(section, import->config.routers.all, import->config.routers.count) {
		fault = add_router(import, *section);
		if (fault)
			section_drop(*section, fault);
	}
	array_for_each(section, import->config.interfaces.all, import->config.interfaces.count) {
		fault = add_interface(import, *section);
		if (fault)
			section_drop(*section, fault);
	}
}

/* Keys come before interfaces, so that no hello goes out unsigned if the lines are typed. */
static void convert(const struct frr_router *router)
{
	struct frr_section **interface;

	router_convert(router);
	keys_convert(router);
	sr_convert(router);
	rules_convert(router);
	array_for_each(interface, router->interfaces.all, router->interfaces.count)
		interface_convert(router, *interface);
}

static void print_notes(const struct frr_config *config)
{
	struct frr_line **line;
	size_t count = 0;

	array_for_each(line, config->file.lines, config->file.count) {
		if ((*line)->note && !(*line)->shared) {
			emit_note(*line);
			count++;
		}
	}
	if (count)
		error_print("%zu %s not carried over, or only in part; the output says why", count,
			    count == 1 ? "line was" : "lines were");
}

enum status frr_import(const char *path)
{
	struct import import = {};
	bool good = frr_read(path, &import.config);
	struct frr_router *router;

	if (good && !import.config.routers.count) {
		error_print("\"%s\" has no \"router isis\"", path);
		good = false;
	}
	if (good) {
		plan(&import);
		array_for_each(router, import.routers, import.count) {
			convert(router);
			free(router->interfaces.all);
		}
		print_notes(&import.config);
	}
	/* To apply a file of comments alone would remove every router. */
	good &= import.count > 0;
	free(import.routers);
	frr_config_free(&import.config);
	return good ? STATUS_OK : STATUS_USAGE;
}
