// SPDX-License-Identifier: GPL-2.0
/* isis-bench-bgpls: how the times to export and to find a path grow. It runs as root in a guest. */
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../lab.h"
#include "../machine.h"
#include "../peers.h"
#include "bgpls/codec/nlri.h"
#include "lib/out.h"
#include "sink.h"

#define REPETITIONS	5
#define PATIENCE	600.0	/* seconds for any one thing to happen */
#define POLL		1e-3
#define QUIET		5.0	/* seconds in which a change must send no more */
#define IDLE_STEP	1.0
#define IDLE_SHARE	0.85
/* Ten times the routers may take twelve times as long. */
#define ALLOWED_GROWTH	1.2
/* And fifteen times as long for a path. */
#define ALLOWED_PATH_GROWTH 1.5

#define EXPORTER "exec isis-bgpls export local-as 65001 router-id 192.0.2.1 " \
		 "peer 127.0.0.1 remote-as 65001 2> /dev/null"

/* The smallest shows what it costs to start the program at all. */
enum size { TINY, SMALL, LARGE, SIZES };

static const unsigned int widths[SIZES] = { 2, 32, 100 };

/* Each is timed as a whole command, with reading the map. */
static const struct query {
	const char *name;
	const char *command;
	const char *words;
} queries[] = {
	{ "te-path", "isis te path", "" },
	{ "te-path-disjoint", "isis te path", "disjoint node" },
	{ "bgpls-path", "isis-bgpls path", "" },
};

static struct result {
	unsigned int routers;
	size_t nlri;
	double seconds[REPETITIONS];	/* sorted */
	size_t change_nlri;
	bool change_is_link;
	double change_seconds;
	double path_seconds[ARRAY_SIZE(queries)];	/* the median */
} results[SIZES];

static struct map map;
static struct lab lab;
static struct peers peers;
static struct sink sink;

static void step(double start, const char *what)
{
	if (now() - start > PATIENCE || (lab.router && lab_router_failed(&lab)))
		errx(EXIT_FAILURE, "gave up waiting for %s", what);
	peers_run(&peers, lab.router && sink_read(&sink) ? 0 : POLL);
}

static void settle(void)
{
	double start = now(), began, idle;

	do {
		step(start, "the guest to come to rest");
		began = now();
		idle = machine_idle_seconds();
		peers_run(&peers, IDLE_STEP);
		idle = machine_idle_seconds() - idle;
	} while (peers.awaited_at_b || idle < IDLE_SHARE * (now() - began));
}

static void load_router(void)
{
	double start = now();

	if (!lab_run(&lab, "ip link set lo up && sh tests/bench/router.sh isis ipv4"))
		errx(EXIT_FAILURE, "cannot start the router");
	while (!peers.router_lists_both)
		step(start, "the adjacencies");
	peers_flood(&peers, 0, map.lsp_count);
	settle();
}

/* The router under test adds a node, and for each side two halves of a link and a prefix. */
static size_t expected_nlri(void)
{
	size_t count = map_nodes(&map) + map.routes + 1 + 3 * SIDES, i;

	for (i = 0; i < map_nodes(&map); i++)
		count += map.nodes[i].link_count;
	return count;
}

static double time_export(void)
{
	double start = now();

	lab_start_router(&lab, EXPORTER);
	while (!sink.end_of_rib)
		step(start, "the End-of-RIB");
	if (sink.announced != expected_nlri() || sink.withdrawn)
		errx(EXIT_FAILURE, "%zu NLRI announced and %zu withdrawn, of %zu", sink.announced,
		     sink.withdrawn, expected_nlri());
	return sink.last_update - start;
}

static void stop_exporter(void)
{
	kill(lab.router, SIGKILL);
	waitpid(lab.router, NULL, 0);
	lab.router = 0;
	sink_reset(&sink);
}

/* One direction of one link gets another metric, which moves every route of the router. */
static void change_link(struct result *result)
{
	double start;

	settle();
	sink.announced = 0;
	start = now();
	peers_flood(&peers, map_swap_sides(&map), 1);
	while (!sink.announced || now() - sink.last_update < QUIET)
		step(start, "the change");
	result->change_nlri = sink.announced + sink.withdrawn;
	result->change_is_link = sink.last_type == LS_LINK;
	result->change_seconds = sink.last_update - start;
}

static int seconds_cmp(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

/* From one corner of the grid to the opposite one. */
static double time_path(const struct query *query)
{
	double seconds[REPETITIONS], start;
	char command[256];
	int i;

	snprintf(command, sizeof(command), "exec %s from %s to %s %s > /dev/null", query->command,
		 format_id(map_system_id(0), ISIS_SYSTEM_ID_LEN).s,
		 format_id(map_system_id(map.routers - 1), ISIS_SYSTEM_ID_LEN).s, query->words);
	for (i = 0; i < REPETITIONS; i++) {
		step(now(), "a path");
		start = now();
		if (!lab_run(&lab, command))
			errx(EXIT_FAILURE, "failed: %s", command);
		seconds[i] = now() - start;
	}
	qsort(seconds, REPETITIONS, sizeof(double), seconds_cmp);
	return seconds[REPETITIONS / 2];
}

static void time_paths(struct result *result)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(queries); i++)
		result->path_seconds[i] = time_path(&queries[i]);
}

static void measure(struct result *result, unsigned int width)
{
	int i;

	fprintf(stderr, "bgp-ls, %u routers\n", width * width);
	map_grid(&map, ISIS_IPV4, NUMBERING_STUBS, width);
	lab_open(&lab);
	peers_open(&peers, &map);
	load_router();
	sink_open(&sink, lab_router_socket(&lab, AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0));

	result->routers = map.routers;
	result->nlri = expected_nlri();
	for (i = 0; i < REPETITIONS; i++) {
		result->seconds[i] = time_export();
		if (i == REPETITIONS - 1) {
			change_link(result);
			time_paths(result);
		}
		stop_exporter();
	}
	qsort(result->seconds, REPETITIONS, sizeof(double), seconds_cmp);

	close(sink.listener);
	peers_close(&peers);
	lab_close(&lab);
	map_free(&map);
}

static void print_real(const char *key, double value, const char *unit)
{
	struct text text;

	snprintf(text.s, sizeof(text.s), "%.3g%s", value, unit);
	out_real(key, key, value, text.s);
}

static double median(enum size size)
{
	return results[size].seconds[REPETITIONS / 2];
}

static void print_result(enum size size)
{
	const struct result *result = &results[size];

	out_object_begin(NULL);
	out_line(0);
	out_uint("routers", "routers", result->routers);
	out_uint("nlri", "nlri", result->nlri);
	print_real("median", median(size), " s");
	print_real("min", result->seconds[0], " s");
	print_real("max", result->seconds[REPETITIONS - 1], " s");
	out_line(1);
	out_uint("link-change-nlri", "link-change-nlri", result->change_nlri);
	print_real("link-change", result->change_seconds, " s");
	out_flag("missed", "MISSED", result->change_nlri != 1 || !result->change_is_link);
	out_object_end();
}

static void print_path(size_t query)
{
	double allowed = ALLOWED_PATH_GROWTH * results[LARGE].routers / results[SMALL].routers;
	double tiny = results[TINY].path_seconds[query], small = results[SMALL].path_seconds[query];
	double large = results[LARGE].path_seconds[query];

	out_object_begin(NULL);
	out_line(0);
	out_string("query", "", queries[query].name);
	print_real("tiny", tiny, " s");
	print_real("small", small, " s");
	print_real("large", large, " s");
	print_real("growth", large / small, "");
	print_real("allowed", allowed, "");
	out_flag("missed", "MISSED", large / small > allowed);
	print_real("growth-less-start", (large - tiny) / (small - tiny), "");
	out_object_end();
}

static void print_report(void)
{
	double allowed = ALLOWED_GROWTH * results[LARGE].routers / results[SMALL].routers;
	double growth = median(LARGE) / median(SMALL);
	enum size size;
	size_t i;

	out_object_begin(NULL);
	out_array_begin("exports", NULL);
	for (size = TINY; size < SIZES; size++)
		print_result(size);
	out_array_end();
	out_line(0);
	print_real("growth", growth, "");
	print_real("allowed", allowed, "");
	out_flag("missed", "MISSED", growth > allowed);
	print_real("growth-less-start",
		   (median(LARGE) - median(TINY)) / (median(SMALL) - median(TINY)), "");
	out_array_begin("paths", NULL);
	for (i = 0; i < ARRAY_SIZE(queries); i++)
		print_path(i);
	out_array_end();
	out_object_end();
}

int main(int argc, char **argv)
{
	enum size size;

	if (!getenv("ISIS_GUEST") || argc != 2)
		errx(EXIT_FAILURE, "this changes the machine's settings: use \"make bench\"");
	machine_prepare();
	for (size = TINY; size < SIZES; size++)
		measure(&results[size], widths[size]);

	print_report();
	if (!freopen(argv[1], "w", stdout))
		err(EXIT_FAILURE, "%s", argv[1]);
	out_options = (struct out_options){ .json = true, .pretty = true };
	print_report();
	return machine_new_stalls() ? EXIT_FAILURE : EXIT_SUCCESS;
}
