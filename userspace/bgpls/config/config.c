// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <err.h>
#include <errno.h>
#include <stdarg.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>

#include "bgpls/codec/message.h"
#include "bgpls/config/config.h"
#include "lib/keyword.h"
#include "lib/out.h"
#include "lib/scan.h"
#include "lib/util.h"
#include "version.h"

#define DEFAULT_HOLD_TIME	90
#define DEFAULT_RESTART_TIME	20000
#define DEFAULT_MAX_NLRI	1000000

#define EXPORT		(1 << ROLE_EXPORT)
#define COLLECT		(1 << ROLE_COLLECT)

static const char usage[] =
	"Usage: isis-bgpls [ -socket PATH ] export SPEAKER\n"
	"           [ instance-id N ] [ restart-time TIME ] [ vrf NAME ]\n"
	"           [ listen ADDRESS [ port N ] ] { PEER [ inter-as BOOL ] }...\n"
	"       isis-bgpls [ -socket PATH ] collect SPEAKER [ listen ADDRESS [ port N ] ]\n"
	"           { PEER [ max-nlri N ] }...\n"
	"       isis-bgpls [ -socket PATH ] [ -json ] [ -pretty ] [ -details ] QUERY\n"
	"SPEAKER := local-as ASN router-id IPV4 [ hold-time TIME ]\n"
	"PEER := peer ADDRESS remote-as ASN [ port N ] [ source ADDRESS ] [ passive BOOL ]\n"
	"           [ password-file FILE ] [ ttl-security HOPS ]\n"
	"QUERY := { peers | nlri | topology [ dot ] | monitor |\n"
	"           path from NODE to { NODE | as ASN | asbr ADDRESS }\n"
	"           [ bandwidth RATE ] [ include-any MASK ] [ include-all MASK ]\n"
	"           [ exclude MASK ] [ exclude-srlg N ]... [ metric-type { te | igp | delay } ]\n"
	"           [ disjoint { link | node | srlg } ] [ segments ] }\n"
	"NODE := { HOSTNAME | SYSTEM-ID | ROUTER-ID }[@ASN]\n";

static const struct name roles[] = {
	{ ROLE_EXPORT, "export" },
	{ ROLE_COLLECT, "collect" },
	{ ROLE_PEERS, "peers" },
	{ ROLE_NLRI, "nlri" },
	{ ROLE_TOPOLOGY, "topology" },
	{ ROLE_PATH, "path" },
	{ ROLE_MONITOR, "monitor" },
	{}
};

const char *role_name(enum role role)
{
	return name_of(roles, role);
}

static _Noreturn __printf(1, 2) void fail(const char *fmt, ...)
{
	char *message;
	va_list args;

	va_start(args, fmt);
	message = format_message(fmt, args);
	va_end(args);
	errx(STATUS_USAGE, "%s", message);
}

static struct peer_config *last_peer(struct config *config)
{
	return &config->peers[config->peer_count - 1];
}

/* RFC 7607, RFC 6793 9 */
static bool scan_as(const char *value, u32 *as)
{
	return scan_u32(value, as) && *as && *as != BGP_AS_TRANS;
}

static bool set_local_as(struct config *config, const char *value)
{
	return scan_as(value, &config->local_as);
}

static bool set_router_id(struct config *config, const char *value)
{
	struct in_addr id = {};

	inet_pton(AF_INET, value, &id);
	config->router_id = ntohl(id.s_addr);
	return config->router_id;
}

static bool set_hold_time(struct config *config, const char *value)
{
	u64 us;

	if (!scan_time(value, &us))
		return false;
	config->hold_time = us / USEC_PER_SEC;
	return config->hold_time * USEC_PER_SEC == us &&
	       (!us || config->hold_time >= BGP_MIN_HOLD_TIME);
}

static bool set_vrf(struct config *config, const char *value)
{
	config->vrf = value;
	return *value && strlen(value) < IFNAMSIZ;
}

static bool set_instance_id(struct config *config, const char *value)
{
	return scan_u64(value, &config->instance_id);
}

static bool set_restart_time(struct config *config, const char *value)
{
	u64 us;

	if (!scan_time(value, &us))
		return false;
	config->restart_time = us / USEC_PER_MSEC;
	return true;
}

static bool set_listen(struct config *config, const char *value)
{
	config->peers_before_listen = config->peer_count;
	return endpoint_scan(value, BGP_PORT, &config->listen);
}

static bool add_peer(struct config *config, const char *value)
{
	if (config->peer_count == MAX_PEERS)
		fail("more than %d peers", MAX_PEERS);
	config->peers[config->peer_count++].max_nlri = DEFAULT_MAX_NLRI;
	last_peer(config)->passive = config->role == ROLE_COLLECT;
	return endpoint_scan(value, BGP_PORT, &last_peer(config)->address);
}

/* It belongs to "listen" or to "peer", whichever came last. */
static bool set_port(struct config *config, const char *value)
{
	u32 port;

	if (!scan_u32(value, &port) || !port || port > UINT16_MAX)
		return false;
	if (config->peer_count > config->peers_before_listen)
		last_peer(config)->port = port;
	else if (config->listen.any.sa_family)
		endpoint_set_port(&config->listen, port);
	else
		fail("\"port\" must follow \"listen\" or \"peer\"");
	return true;
}

static bool set_remote_as(struct config *config, const char *value)
{
	return scan_as(value, &last_peer(config)->remote_as);
}

static bool set_source(struct config *config, const char *value)
{
	struct peer_config *peer = last_peer(config);

	return endpoint_scan(value, 0, &peer->source) &&
	       peer->source.any.sa_family == peer->address.any.sa_family;
}

static bool scan_switch(const char *value, bool *on)
{
	*on = !strcmp(value, "on");
	return *on || !strcmp(value, "off");
}

static bool set_inter_as(struct config *config, const char *value)
{
	return scan_switch(value, &last_peer(config)->inter_as);
}

static bool set_passive(struct config *config, const char *value)
{
	return scan_switch(value, &last_peer(config)->passive);
}

static bool set_ttl_security(struct config *config, const char *value)
{
	u32 hops;

	if (!scan_u32(value, &hops) || !hops || hops >= MAX_TTL)
		return false;
	last_peer(config)->ttl_hops = hops;
	return true;
}

static bool set_max_nlri(struct config *config, const char *value)
{
	return scan_u32(value, &last_peer(config)->max_nlri) && last_peer(config)->max_nlri;
}

/* The file's first line, without its ending. */
static bool read_password(struct config *config, const char *value)
{
	struct password *password = &last_peer(config)->password;
	char line[sizeof(password->bytes) + 2] = "";
	FILE *file = fopen(value, "re");
	size_t len;

	if (!file || (!fgets(line, sizeof(line), file) && ferror(file)))
		fail("cannot read \"%s\": %s", value, strerror(errno));
	fclose(file);
	len = strcspn(line, "\r\n");
	if (!len || len > sizeof(password->bytes))
		return false;
	password->len = len;
	memcpy(password->bytes, line, len);
	return true;
}

static const struct keyword {
	const char *word;
	unsigned int roles;
	bool (*set)(struct config *config, const char *value);
	const char *wanted;
	enum { OPTIONAL, REQUIRED, OF_PEER } kind;
	unsigned int yields_in;		/* roles in which an older word keeps its abbreviations */
} keywords[] = {
	{ "local-as", EXPORT | COLLECT, set_local_as, "an AS number", REQUIRED },
	{ "router-id", EXPORT | COLLECT, set_router_id, "an IPv4 address, not 0.0.0.0", REQUIRED },
	{ "hold-time", EXPORT | COLLECT, set_hold_time, "0, or 3 to 65535 whole seconds" },
	{ "instance-id", EXPORT, set_instance_id, "a number of 64 bits" },
	{ "vrf", EXPORT, set_vrf, "the name of a device" },
	{ "restart-time", EXPORT, set_restart_time, "a time" },
	{ "listen", EXPORT | COLLECT, set_listen, "an address", OPTIONAL, EXPORT },
	{ "port", EXPORT | COLLECT, set_port, "1 to 65535" },
	{ "peer", EXPORT | COLLECT, add_peer, "an address", REQUIRED },
	{ "remote-as", EXPORT | COLLECT, set_remote_as, "an AS number", OF_PEER },
	{ "source", EXPORT | COLLECT, set_source, "an address of the peer's family", OF_PEER },
	{ "passive", EXPORT | COLLECT, set_passive, "\"on\" or \"off\"", OF_PEER,
	  EXPORT | COLLECT },
	{ "ttl-security", EXPORT | COLLECT, set_ttl_security, "1 to 254 hops", OF_PEER },
	{ "inter-as", EXPORT, set_inter_as, "\"on\" or \"off\"", OF_PEER },
	{ "max-nlri", COLLECT, set_max_nlri, "a number above zero", OF_PEER },
	{ "password-file", EXPORT | COLLECT, read_password, "a line of 1 to 80 bytes", OF_PEER },
	{}
};

/* The keyword that is @word, or else the only one that starts with it. */
static const struct keyword *find_keyword(enum role role, const char *word)
{
	struct keyword_search search = { word };
	const struct keyword *keyword;

	for (keyword = keywords; keyword->word; keyword++)
		if (keyword->roles & ~keyword->yields_in & 1 << role)
			keyword_offer(&search, keyword->word, keyword);
	for (keyword = keywords; keyword->word; keyword++)
		if (keyword->yields_in & 1 << role && !search.matches)
			keyword_offer(&search, keyword->word, keyword);
	keyword = keyword_unique(&search);
	if (!keyword)
		fail("%s word \"%s\"; try \"isis-bgpls help\"",
		     search.matches ? "ambiguous" : "unknown", word);
	return keyword;
}

static void parse_keywords(struct config *config, char *const *words)
{
	bool given[ARRAY_SIZE(keywords)] = {};
	const struct keyword *keyword;

	for (; *words; words += 2) {
		keyword = find_keyword(config->role, *words);
		if (!words[1])
			fail("\"%s\" needs %s", keyword->word, keyword->wanted);
		if (keyword->kind == OF_PEER && !config->peer_count)
			fail("\"%s\" must follow \"peer\"", keyword->word);
		if (!keyword->set(config, words[1]))
			fail("%s \"%s\": expected %s", keyword->word, words[1], keyword->wanted);
		given[keyword - keywords] = true;
	}
	for (keyword = keywords; keyword->word; keyword++)
		if (keyword->roles & 1 << config->role && keyword->kind == REQUIRED &&
		    !given[keyword - keywords])
			fail("\"%s\" is missing", keyword->word);
}

static void parse_path(struct config *config, char *const *words)
{
	char *error = path_config_parse(&config->path, words);

	if (error)
		fail("%s", error);
}

static bool can_reach_listener(const union endpoint *listen, const union endpoint *peer)
{
	if (listen->any.sa_family == AF_INET6 && IN6_IS_ADDR_UNSPECIFIED(&listen->v6.sin6_addr))
		return true;
	return endpoint_address(listen).left == endpoint_address(peer).left;
}

/* The listener tells its peers apart by their addresses alone. */
static bool is_same_peer(const struct peer_config *a, const struct peer_config *b)
{
	return isis_cursor_equal(endpoint_address(&a->address), endpoint_address(&b->address)) &&
	       a->passive == b->passive &&
	       (a->passive || endpoint_port(&a->address) == endpoint_port(&b->address));
}

static void settle_active_peer(struct peer_config *peer, const union endpoint *listen)
{
	endpoint_set_port(&peer->address, peer->port ?: BGP_PORT);
	if (!peer->source.any.sa_family && listen->any.sa_family == peer->address.any.sa_family) {
		peer->source = *listen;
		endpoint_set_port(&peer->source, 0);
	}
}

/* A passive peer's "source" and "port" are our end of its session, which is the listener. */
static void settle_passive_peer(const struct peer_config *peer, union endpoint *listen, u16 *port)
{
	if (*port && peer->port && *port != peer->port)
		fail("passive peers must share one \"port\"");
	*port = peer->port ?: *port;
	if (!peer->source.any.sa_family)
		return;
	if (!listen->any.sa_family)
		*listen = peer->source;
	if (!isis_cursor_equal(endpoint_address(&peer->source), endpoint_address(listen)))
		fail("the \"source\" of a passive peer must be the address to listen on");
}

static void settle_endpoints(struct config *config)
{
	const union endpoint given = config->listen;
	union endpoint *listen = &config->listen;
	bool passive = false, ipv6 = false;
	struct peer_config *peer;
	u16 port = 0;

	array_for_each(peer, config->peers, config->peer_count) {
		if (peer->passive)
			settle_passive_peer(peer, listen, &port);
		else
			settle_active_peer(peer, &given);
		passive |= peer->passive;
		ipv6 |= peer->passive && peer->address.any.sa_family == AF_INET6;
	}
	if (!passive)
		return;
	if (!given.any.sa_family && config->role == ROLE_COLLECT)
		fail("\"listen\" is missing");
	if (!listen->any.sa_family)
		endpoint_scan(ipv6 ? "::" : "0.0.0.0", 0, listen);
	endpoint_set_port(listen, port ?: endpoint_port(listen) ?: BGP_PORT);
}

static void check_peer(const struct config *config, const struct peer_config *peer)
{
	struct text name = format_address(endpoint_address(&peer->address));
	const struct peer_config *other;

	if (!peer->remote_as)
		fail("peer %s: \"remote-as\" is missing", name.s);
	if (peer->passive && !can_reach_listener(&config->listen, &peer->address))
		fail("peer %s is of another family than \"listen\"; \"listen ::\" takes both",
		     name.s);
	for (other = config->peers; other < peer; other++)
		if (is_same_peer(other, peer))
			fail("peer %s is given twice", name.s);
}

static _Noreturn void print_usage(enum status status)
{
	fputs(usage, status ? stderr : stdout);
	exit((int)status);
}

/* Returns the words behind the options. */
static char *const *parse_options(struct config *config, char *const *words)
{
	bool help = false, version = false;
	const struct cli_option options[] = {
		{ "json", &out_options.json },
		{ "pretty", &out_options.pretty },
		{ "details", &out_options.details },
		{ "socket", .value = &config->socket },
		{ "help", &help, .is_last = true },
		{ "Version", &version, .is_last = true },
		{ "version", &version, .is_last = true },
		{}
	}, *incomplete;

	if (!options_parse(options, &words, &incomplete)) {
		if (incomplete)
			fail("\"-%s\" needs a path", incomplete->word);
		fail("unknown option \"%s\"; try \"isis-bgpls help\"", *words);
	}
	if (help)
		print_usage(STATUS_OK);
	if (version) {
		puts("isis-bgpls " ISIS_VERSION);
		exit(STATUS_OK);
	}
	return words;
}

static enum role find_role(const char *word)
{
	struct keyword_search search = { word };
	const struct name *role;

	for (role = roles; role->word; role++)
		keyword_offer(&search, role->word, role);
	role = search.first;
	if (role)
		return role->value;
	if (abbreviates(word, "help"))
		print_usage(STATUS_OK);
	fail("unknown command \"%s\"; try \"isis-bgpls help\"", word);
}

void config_parse(struct config *config, char *const *words)
{
	unsigned int i;

	*config = (struct config){
		.hold_time = DEFAULT_HOLD_TIME,
		.restart_time = DEFAULT_RESTART_TIME,
	};
	words = parse_options(config, words);
	if (!*words)
		print_usage(STATUS_USAGE);
	config->role = find_role(*words++);
	if (*words && !strcmp(*words, "help"))
		print_usage(STATUS_OK);
	config->dot = config->role == ROLE_TOPOLOGY && *words && abbreviates(*words, "dot");
	if (config->role == ROLE_PATH)
		parse_path(config, words);
	else
		parse_keywords(config, words + config->dot);
	settle_endpoints(config);
	for (i = 0; i < config->peer_count; i++)
		check_peer(config, &config->peers[i]);
}
