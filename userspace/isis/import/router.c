// SPDX-License-Identifier: GPL-2.0
/* The "router add" line. */
#include <ctype.h>

#include "isis/import/convert.h"
#include "lib/out.h"
#include "lib/scan.h"

#define NET_TAIL_LEN		(ISIS_SYSTEM_ID_LEN + 1)
/* FRR's defaults, which are ours too. */
#define LSP_LIFETIME_DEFAULT	1200
#define LSP_REFRESH_DEFAULT	900

struct net {
	u8 bytes[ISIS_AREA_MAX_LEN + NET_TAIL_LEN];
	size_t len;
};

static bool scan_net(const struct frr_line *line, struct net *net)
{
	struct isis_writer w = isis_writer_of(net->bytes, sizeof(net->bytes));

	net->len = scan_hex(line->values.texts[0], &w) ? w.len : 0;
	return net->len > NET_TAIL_LEN && !net->bytes[net->len - 1];
}

static const u8 *net_tail(const struct net *net)
{
	return net->bytes + net->len - NET_TAIL_LEN;
}

static const char *check_net(const struct frr_router *router, const struct frr_line *line)
{
	static const u8 zeros[NET_TAIL_LEN];
	struct net net, other;
	size_t i;

	if (!scan_net(line, &net) || !memcmp(net_tail(&net), zeros, NET_TAIL_LEN))
		return "a net is an area, a system ID that is not zero, and 00";
	for (i = 0; i < router->net_count && scan_net(router->nets[i], &other); i++) {
		if (memcmp(net_tail(&net), net_tail(&other), NET_TAIL_LEN) != 0)
			return "an earlier net has another system ID";
		if (net.len == other.len && !memcmp(net.bytes, other.bytes, net.len))
			return "an earlier net is the same";
	}
	return router->net_count == ISIS_MAX_AREAS ? "a router has at most three nets" : NULL;
}

bool router_find_nets(struct frr_router *router)
{
	struct frr_line **line;
	const char *fault;

	array_for_each(line, router->section->lines, router->section->count) {
		if ((*line)->key != FRR_NET || !section_keeps(router->section, line))
			continue;
		fault = check_net(router, *line);
		if (fault)
			line_note(*line, fault);
		else
			router->nets[router->net_count++] = *line;
	}
	return router->net_count;
}

static bool is_hostname(const char *name)
{
	const char *at = name;

	while (isascii(*at) && isgraph((u8)*at))
		at++;
	return !*at && at - name <= ISIS_HOSTNAME_MAX_LEN;
}

/* FRR advertises its hostname unless it is told not to. */
static void convert_hostname(const struct frr_router *router, struct emit *emit)
{
	struct frr_line *line = section_get(&router->config->top, FRR_HOSTNAME);

	if (section_turns_off(router->section, FRR_DYNAMIC_HOSTNAME))
		return;
	if (!line)
		line_note(router->section->lines[0],
			  "the file has no hostname line, so no hostname is advertised");
	else if (!is_hostname(line->values.texts[0]))
		line_note(line, "a hostname is printable ASCII, of up to 255 bytes");
	else
		emit_text(emit, "hostname", line->values.texts[0]);
}

static void convert_flags(const struct frr_router *router, struct emit *emit)
{
	static const struct flag {
		enum frr_key key;
		const char *words;
		bool needs_wide;
	} flags[] = {
		{ FRR_IPV6_TOPOLOGY, "multi-topology on", true },
		{ FRR_OVERLOAD, "overload on" },
		{ FRR_HIGH_METRICS, "drain on" },
		{ FRR_ATTACHED_IGNORE, "use-attached off" },
		{ FRR_TE, "te on", true },
	};
	const struct flag *flag;
	struct frr_line *line;

	array_for_each(flag, flags, ARRAY_SIZE(flags)) {
		line = section_get(router->section, flag->key);
		if (line && flag->needs_wide && router->narrow)
			line_note(line, NEEDS_WIDE);
		else if (line)
			emit_words(emit, "%s", flag->words);
		if (line_has(line, "overload"))
			line_note(line, "one topology cannot have an overload bit of its own");
	}
	if (section_turns_off(router->section, FRR_ATTACHED_SEND))
		emit_words(emit, "attached never");
}

static void convert_address(struct frr_line *line, enum isis_family family, struct emit *emit)
{
	struct isis_prefix host;

	if (!line)
		return;
	if (scan_address(line->values.texts[0], &host) && host.family == family)
		emit_text(emit, family == ISIS_IPV6 ? "router-id6" : "router-id",
			  line->values.texts[0]);
	else
		line_note(line, "that is not an address of the right family");
}

static void convert_lsp_timers(const struct frr_router *router, struct emit *emit)
{
	const struct frr_section *section = router->section;
	u32 levels = router->levels;
	u32 lifetime = section_common(section, FRR_LSP_LIFETIME, levels, LSP_LIFETIME_DEFAULT);
	u32 refresh = section_common(section, FRR_LSP_REFRESH, levels, LSP_REFRESH_DEFAULT);

	if (refresh >= lifetime) {
		const char *reason = "the refresh interval must be less than the lifetime";

		line_note(section_at(section, FRR_LSP_LIFETIME, levels), reason);
		line_note(section_at(section, FRR_LSP_REFRESH, levels), reason);
		return;
	}
	if (lifetime != LSP_LIFETIME_DEFAULT)
		emit_words(emit, "lsp-lifetime %us", lifetime);
	if (refresh != LSP_REFRESH_DEFAULT)
		emit_words(emit, "lsp-refresh %us", refresh);
}

static void convert_spf_delay(struct frr_line *line, struct emit *emit)
{
	enum { INITIAL, SHORT, LONG, HOLDDOWN, LEARN, DELAYS };
	static const char * const words[DELAYS] = {
		"spf-initial", "spf-short", "spf-long", "spf-holddown", "spf-learn"
	};
	const u32 *ms;
	size_t i;

	if (!line)
		return;
	ms = line->values.numbers;
	if (ms[LEARN] && ms[HOLDDOWN] <= ms[LEARN]) {
		line_note(line, "holddown must be more than time-to-learn (RFC 8405)");
		return;
	}
	for (i = 0; i < DELAYS; i++)
		emit_words(emit, "%s %s", words[i], format_time(ms[i] * USEC_PER_MSEC).s);
}

/*
 * A deny rule would not give FRR's behaviour either: it would also keep the
 * subnets of our own level-1 interfaces out of level 2.
 */
static void note_leaking(const struct frr_router *router)
{
	struct frr_section **interface;

	if (router->levels != ISIS_LEVELS_1_2)
		return;
	array_for_each(interface, router->interfaces.all, router->interfaces.count)
		if (interface_levels(router, *interface) & ISIS_LEVELS_1 &&
		    !interface_is_passive(router, *interface))
			line_note(router->section->lines[0],
				  "unlike FRR, we pass level-1 routes up to level 2");
}

void router_convert(const struct frr_router *router)
{
	const struct frr_section *section = router->section;
	u32 startup = section_number(section, FRR_OVERLOAD_ON_STARTUP, ISIS_LEVELS_1_2, 0);
	u32 mtu = section_number(section, FRR_LSP_MTU, ISIS_LEVELS_1_2, 0);
	struct emit emit;
	size_t i;

	emit_begin(&emit, "router add", section->vrf);
	for (i = 0; i < router->net_count; i++)
		emit_text(&emit, "net", router->nets[i]->values.texts[0]);
	if (router->levels != ISIS_LEVELS_1_2)
		emit_words(&emit, "level %s", name_of(levels_names, router->levels));
	convert_hostname(router, &emit);
	if (!router->wide)
		emit_words(&emit, "metric-style %s", router->narrow ? "narrow" : "transition");
	convert_flags(router, &emit);
	convert_address(section_get(section, FRR_TE_ADDRESS), ISIS_IPV4, &emit);
	convert_address(section_get(section, FRR_TE_ADDRESS6), ISIS_IPV6, &emit);
	if (startup)
		emit_words(&emit, "overload-on-startup %us", startup);
	/* FRR's default is 1497. Ours is smaller, so every neighbour accepts it. */
	if (mtu)
		emit_words(&emit, "lsp-mtu %u", mtu);
	convert_lsp_timers(router, &emit);
	convert_spf_delay(section_get(section, FRR_SPF_DELAY), &emit);
	repair_convert(router, &emit);
	emit_end(&emit);
	note_leaking(router);
}
