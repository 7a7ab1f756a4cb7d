// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fib.h"
#include "machine.h"
#include "peers.h"
#include "report.h"
#include "silence.h"
#include "trial.h"

#define PATIENCE	300.0	/* seconds for any one thing to happen */
#define CHANGES		2	/* of each kind; an even number brings the routes back to A */
#define CLOSE_CHANGES	4	/* where two of our own medians are to be within a tenth */

/* The clock runs until so many moved routes were seen right. */
#define TIMED_LOOKUPS	64
/* So many are looked up in all. One of the rest that is wrong sets the clock running again. */
#define LOOKUPS		2048

/* We sleep for this share of the time so far, and leave the CPUs to the router. */
#define POLL_SHARE	0.01
#define POLL_MIN	100e-6
#define POLL_IN_FLOOD	1e-3	/* lookups would hold up our own part of it */

#define IDLE_STEP	0.125
#define IDLE_BRIEF	2	/* steps */
#define IDLE_LONG	10	/* longer than FRR's spf-interval and lsp-gen-interval */
#define IDLE_SHARE	0.85
#define SETTLE_LIMIT	60.0

/* How long the SPF back-offs of router.sh remember an event, with a margin. */
#define HOLDDOWN	1.1	/* ours, and FRR's spf-interval, from the end of an SPF */
#define IETF_HOLDDOWN	2.4

struct trial {
	const struct trial_plan *plan;
	struct map map;
	struct lab lab;
	struct peers peers;
	struct fib fib;
	struct traffic traffic;
	u8 *hops;		/* for each route, what it should be */
	u8 *old_hops;
	unsigned int *moved;	/* those that a lookup can tell from what they were */
	unsigned int moved_count;
	double start;		/* of the latest event */
	double end;		/* when the FIB had followed it */
};

static bool wants(const struct trial *trial, enum measure measure)
{
	return trial->plan->measures & BIT(measure);
}

static void record(const struct trial *trial, enum measure measure, double value)
{
	if (wants(trial, measure))
		report_add(trial->plan->network, trial->plan->router, measure, value);
}

/* Lets a little time pass. False once it is hopeless to wait for @what. */
static bool keep_waiting(struct trial *trial, const char *what)
{
	double elapsed = now() - trial->start, pause = elapsed * POLL_SHARE;
	double least = trial->peers.awaited_at_b > BATCH ? POLL_IN_FLOOD : POLL_MIN;

	if (elapsed > PATIENCE || (elapsed > 1 && lab_router_failed(&trial->lab))) {
		warnx("gave up waiting for %s", what);
		return false;
	}
	traffic_run(&trial->traffic);
	peers_run(&trial->peers, pause > least ? pause : least);
	return true;
}

static double back_off_end(const struct trial *trial)
{
	enum router router = trial->plan->router;

	if (router == ROUTER_FLOOR)
		return 0;
	if (ROUTERS_IETF & BIT(router))
		return trial->start + IETF_HOLDDOWN;
	return trial->end + HOLDDOWN;
}

/* Every event meets a router at rest, and so at its fastest. */
static void settle(struct trial *trial, unsigned int steps)
{
	double limit = now() + SETTLE_LIMIT, rested = back_off_end(trial);
	unsigned int idle_steps = 0;

	while (idle_steps < steps || now() < rested || trial->peers.unacknowledged) {
		double began = now(), idle = machine_idle_seconds();

		if (began > limit) {
			warnx("the guest does not come to rest");
			return;
		}
		peers_run(&trial->peers, IDLE_STEP);
		idle = machine_idle_seconds() - idle;
		idle_steps = idle >= IDLE_SHARE * (now() - began) ? idle_steps + 1 : 0;
	}
}

static void swap(unsigned int *a, unsigned int *b)
{
	unsigned int kept = *a;

	*a = *b;
	*b = kept;
}

/* Works out what the change just made to the map should do. */
static void expect(struct trial *trial)
{
	unsigned short random[3] = { 4, 5, 6 };
	unsigned int *moved = trial->moved, count = 0, i;

	memcpy(trial->old_hops, trial->hops, trial->map.routes);
	map_next_hops(&trial->map, trial->hops);
	for (i = 0; i < trial->map.routes; i++)
		if (trial->hops[i] && !(trial->hops[i] & trial->old_hops[i]))
			moved[count++] = i;
	trial->moved_count = count;

	/* The lowest and the highest, one of which a writer leaves for last, and then at random. */
	if (count > 2)
		swap(&moved[1], &moved[count - 1]);
	for (i = 2; i < count && i < LOOKUPS; i++)
		swap(&moved[i], &moved[i + nrand48(random) % (count - i)]);
}

/* Times the event that began at @trial->start, until the FIB is as expected. */
static bool converge(struct trial *trial, enum measure measure)
{
	double end = trial->start;
	unsigned int i;

	for (i = 0; i < trial->moved_count && i < LOOKUPS; i++) {
		unsigned int route = trial->moved[i];
		bool timed = i < TIMED_LOOKUPS;

		for (; !(fib_lookup(&trial->fib, route) & trial->hops[route]); timed = true)
			if (!keep_waiting(trial, "a route"))
				return false;
		if (timed)
			end = now();
		if (i >= TIMED_LOOKUPS && i % BATCH == 0)
			peers_run(&trial->peers, 0);
	}
	/* Reading the table keeps us from the links, and so has to wait for the flood. */
	while (trial->peers.awaited_at_b)
		if (!keep_waiting(trial, "LSPs at B"))
			return false;
	while (fib_count_wrong(&trial->fib, trial->hops)) {
		if (!keep_waiting(trial, "every route to be right"))
			return false;
		end = now();
	}
	trial->end = end;
	record(trial, measure, end - trial->start);
	return true;
}

static bool flood(struct trial *trial, enum measure measure, unsigned int first, unsigned int count)
{
	peers_flood(&trial->peers, first, count);
	trial->start = now();
	peers_run(&trial->peers, 0);
	return converge(trial, measure);
}

static bool start_router(struct trial *trial)
{
	const struct trial_plan *plan = trial->plan;
	char command[PATH_MAX];

	snprintf(command, sizeof(command), "exec sh '%s' %s %s %s", plan->script,
		 router_names[plan->router].word, trial->map.family == ISIS_IPV4 ? "ipv4" : "ipv6",
		 network_plans[plan->network].protected ? "protected" : "");
	lab_start_router(&trial->lab, command);
	trial->start = now();
	while (!trial->peers.router_lists_both)
		if (!keep_waiting(trial, "the adjacencies"))
			return false;
	peers_flood(&trial->peers, map_router_lsps(&trial->map), SIDES);
	trial->start = now();
	while (trial->peers.awaited_at_b)
		if (!keep_waiting(trial, "the LSPs of A and B"))
			return false;
	trial->end = now();
	return true;
}

static bool load_floor(struct trial *trial)
{
	memset(trial->hops, BIT(SIDE_A), trial->map.routes);
	record(trial, MEASURE_COLD_START, fib_fill(&trial->fib));
	if (!fib_count_wrong(&trial->fib, trial->hops))
		return true;
	warnx("the kernel did not take every route");
	return false;
}

static bool load_router(struct trial *trial)
{
	trial->peers.longest_hello_gap = 0;
	if (!flood(trial, MEASURE_COLD_START, 0, map_router_lsps(&trial->map)))
		return false;
	record(trial, MEASURE_FLOOD, trial->peers.last_at_b - trial->start);
	return true;
}

static bool load(struct trial *trial)
{
	bool is_frr = ROUTERS_FRR & BIT(trial->plan->router);
	/* FRR may have another SPF to come, and the kernel frees memory late. */
	unsigned int steps = is_frr || wants(trial, MEASURE_MEMORY) ? IDLE_LONG : IDLE_BRIEF;
	double before;

	expect(trial);
	settle(trial, steps);
	before = machine_memory_used();
	if (!(trial->plan->router == ROUTER_FLOOR ? load_floor(trial) : load_router(trial)))
		return false;
	if (trial->plan->measures & ~(BIT(MEASURE_FLOOD) | BIT(MEASURE_COLD_START)))
		settle(trial, steps);
	record(trial, MEASURE_MEMORY, machine_memory_used() - before);
	return true;
}

/* Whether its reroutes are held against others of our own. */
static bool is_compared(const struct trial *trial)
{
	return wants(trial, MEASURE_MONITOR) ||
	       (trial->plan->router == ROUTER_ISIS && network_plans[trial->plan->network].protected);
}

static bool change(struct trial *trial, enum measure measure, unsigned int (*make)(struct map *))
{
	bool close = make == map_swap_sides && is_compared(trial);
	unsigned int lsp, i;

	for (i = 0; i < (close ? CLOSE_CHANGES : CHANGES) && wants(trial, measure); i++) {
		settle(trial, IDLE_BRIEF);
		lsp = make(&trial->map);
		expect(trial);
		if (!flood(trial, measure, lsp, 1))
			return false;
	}
	return true;
}

static bool reroute_with_monitor(struct trial *trial)
{
	int output = must(memfd_create("monitor", 0), "memfd_create");
	char command[64];
	pid_t monitor;
	bool ok = true;

	snprintf(command, sizeof(command), "exec isis monitor > /proc/self/fd/%d", output);
	monitor = lab_spawn(&trial->lab, command);
	/* Its first line says that it listens. */
	while (ok && !lseek(output, 0, SEEK_END))
		ok = keep_waiting(trial, "isis monitor");
	ok = ok && change(trial, MEASURE_MONITOR, map_swap_sides);
	lab_stop(monitor);
	close(output);
	return ok;
}

/* Untimed. */
static bool set_a_silent(struct trial *trial, bool silent)
{
	trial->peers.peer[SIDE_A].silent = silent;
	trial->start = now();
	return converge(trial, MEASURES);
}

static bool cut_silently(struct trial *trial)
{
	struct speaker speaker;
	bool ok = true;

	lab_number_peers();
	speaker_start(&speaker);
	while (ok && !speaker_is_up(&speaker))
		ok = keep_waiting(trial, "BFD");
	trial->map.a_is_cut = true;
	expect(trial);
	settle(trial, IDLE_LONG);
	traffic_start(&trial->traffic, &trial->lab, &trial->map);
	speaker_stop(&speaker);
	ok = ok && set_a_silent(trial, true);
	record(trial, MEASURE_SILENT_CUT, traffic_stop(&trial->traffic));

	trial->map.a_is_cut = false;
	expect(trial);
	ok = ok && set_a_silent(trial, false);
	settle(trial, IDLE_LONG);
	return ok;
}

static bool cut_carrier(struct trial *trial)
{
	settle(trial, IDLE_BRIEF);
	trial->map.a_is_cut = true;
	expect(trial);
	trial->start = now();
	lab_cut(SIDE_A);
	return converge(trial, MEASURE_CARRIER);
}

static bool run_router(struct trial *trial)
{
	if (!start_router(trial) || !load(trial) ||
	    !change(trial, MEASURE_PREFIX, map_add_prefix) ||
	    !change(trial, MEASURE_REROUTE, map_swap_sides) ||
	    (wants(trial, MEASURE_MONITOR) && !reroute_with_monitor(trial)) ||
	    !change(trial, MEASURE_LINK, map_worsen_link) ||
	    (wants(trial, MEASURE_SILENT_CUT) && !cut_silently(trial)) ||
	    (wants(trial, MEASURE_CARRIER) && !cut_carrier(trial)))
		return false;
	record(trial, MEASURE_HELLO_GAP, trial->peers.longest_hello_gap);
	if (trial->peers.retransmissions)
		warnx("A had to send %u LSPs again", trial->peers.retransmissions);
	return true;
}

static void trial_open(struct trial *trial)
{
	const struct network_plan *network = &network_plans[trial->plan->network];
	size_t routes;

	if (network->shape == SHAPE_GRID)
		map_grid(&trial->map, network->family, network->numbering, network->size);
	else if (network->shape == SHAPE_FABRIC)
		map_fabric(&trial->map, network->family, network->numbering, network->size);
	else
		map_read(&trial->map, network->family, network->numbering, trial->plan->map_file);
	if (network->protected)
		map_make_alternates(&trial->map);
	/* Other links change in each repetition, but the same ones for each router. */
	trial->map.random[2] = trial->plan->repetition;

	routes = map_max_routes(&trial->map);
	trial->hops = must_alloc(calloc(routes, sizeof(*trial->hops)));
	trial->old_hops = must_alloc(calloc(routes, sizeof(*trial->old_hops)));
	trial->moved = must_alloc(calloc(routes, sizeof(*trial->moved)));
	lab_open(&trial->lab);
	peers_open(&trial->peers, &trial->map);
	fib_open(&trial->fib, &trial->lab, &trial->map);
}

static void trial_close(struct trial *trial)
{
	fib_close(&trial->fib);
	peers_close(&trial->peers);
	lab_close(&trial->lab);
	free(trial->moved);
	free(trial->old_hops);
	free(trial->hops);
	map_free(&trial->map);
}

bool trial_run(const struct trial_plan *plan)
{
	struct trial trial = { .plan = plan };
	bool ok;

	trial_open(&trial);
	ok = plan->router == ROUTER_FLOOR ? load(&trial) : run_router(&trial);
	if (plan->afterwards)
		lab_run(&trial.lab, plan->afterwards);
	trial_close(&trial);
	return ok;
}
