// SPDX-License-Identifier: GPL-2.0
/* isis-bench: times the module and FRR alike, from outside. It runs as root in a guest. */
#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/scan.h"
#include "machine.h"
#include "report.h"
#include "trial.h"

#define FLOOR_MEASURES (BIT(MEASURE_COLD_START) | BIT(MEASURE_MEMORY))
#define ONE_LSP_MEASURES (BIT(MEASURE_PREFIX) | BIT(MEASURE_REROUTE) | BIT(MEASURE_LINK))

static const char usage[] =
	"Usage: isis-bench [ -n NETWORK,... ] [ -m MEASURE,... ] [ -r ROUTER,... ]\n"
	"                  [ -c REPETITIONS ] [ -j JSON-FILE ] [ -x COMMAND ]\n"
	"NETWORK := { ipv4 | ipv6 | as1239 | large | subnets | subnets-large | isp-ipv4 |\n"
	"             isp-ipv6 | fabric | protected | protected-large }\n"
	"MEASURE := { flood | cold-start | memory | prefix | reroute | carrier | link |\n"
	"             hello-gap | monitor | silent-cut }\n"
	"ROUTER := { isis | frr | frr-interval | frr-ietf | frr-newest-interval |\n"
	"            frr-newest-ietf | floor }\n"
	"COMMAND runs in the router's namespace at the end of each trial.\n";

/* An empty set stands for the default. */
static struct {
	unsigned int networks, measures, routers;
	u32 repetitions;
	const char *json;
	const char *afterwards;
} options = { .repetitions = 3 };

/* A word that is no name picks every name that starts with it. */
static unsigned int parse_word(const char *word, const struct name *names)
{
	unsigned int picked = 0;

	for (; names->word; names++) {
		if (!strcmp(word, names->word))
			return BIT(names->value);
		if (!strncmp(word, names->word, strlen(word)))
			picked |= BIT(names->value);
	}
	return picked;
}

static unsigned int parse_set(char *list, const struct name *names)
{
	unsigned int set = 0;
	char *word;

	while ((word = strsep(&list, ","))) {
		unsigned int picked = parse_word(word, names);

		if (!picked)
			errx(EXIT_FAILURE, "unknown name \"%s\"\n%s", word, usage);
		set |= picked;
	}
	return set;
}

static bool parse_option(int letter)
{
	switch (letter) {
	case 'n':
		options.networks |= parse_set(optarg, network_names);
		return true;
	case 'm':
		options.measures |= parse_set(optarg, measure_names);
		return true;
	case 'r':
		options.routers |= parse_set(optarg, router_names);
		return true;
	case 'c':
		return scan_u32(optarg, &options.repetitions);
	case 'j':
		options.json = optarg;
		return true;
	case 'x':
		options.afterwards = optarg;
		return true;
	default:
		return false;
	}
}

static const char *find_map(void)
{
	const char *data = getenv("ISIS_TEST_DATA");
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/topologies/rf1239_real_hard.graph", data ?: "");
	return access(path, R_OK) ? NULL : path;
}

/* FRR's trials are most of a run, so by default only those that can decide a ratio are made. */
static unsigned int worth_taking(const struct trial_plan *trial)
{
	unsigned int best_in = 0;
	enum measure measure;

	/* At rest both tunings start SPF at once, and this one is slower to come to rest. */
	if (trial->repetition == 1)
		return ROUTERS_IETF & BIT(trial->router) ? ~ONE_LSP_MEASURES : ~0U;
	for (measure = 0; measure < MEASURES; measure++)
		if (report_best_frr(trial->network, measure) == trial->router)
			best_in |= BIT(measure);
	/* Memory hardly varies. */
	return best_in == BIT(MEASURE_MEMORY) ? 0 : best_in;
}

static unsigned int measures_of(const struct trial_plan *trial)
{
	const struct network_plan *plan = &network_plans[trial->network];
	unsigned int measures = plan->measures & (options.measures ?: ~0U);

	if (!((options.networks ?: ~0U) & BIT(trial->network)) ||
	    !((options.routers ?: plan->routers) & BIT(trial->router)))
		return 0;
	if (trial->router == ROUTER_ISIS)
		return measures;
	if (trial->router == ROUTER_FLOOR)
		return measures & FLOOR_MEASURES;
	return measures & ~BIT(MEASURE_MONITOR) & (options.routers ? ~0U : worth_taking(trial));
}

/* The routers take turns, so that a change in the host's load meets them all. */
static unsigned int run_network(enum network network)
{
	struct trial_plan plan = {
		.network = network,
		.script = "tests/bench/router.sh",
		.map_file = find_map(),
		.afterwards = options.afterwards,
	};
	unsigned int failures = 0;

	for (plan.repetition = 1; plan.repetition <= options.repetitions; plan.repetition++) {
		for (plan.router = 0; plan.router < ROUTERS; plan.router++) {
			plan.measures = measures_of(&plan);
			if (!plan.measures)
				continue;
			if (network_plans[network].shape == SHAPE_FILE && !plan.map_file) {
				warnx("skipping %s: its map is not in ISIS_TEST_DATA",
				      network_names[network].word);
				return 0;
			}
			fprintf(stderr, "%s, %s, %u of %u, at %.0f s\n",
				network_names[network].word, router_names[plan.router].word,
				plan.repetition, options.repetitions, now());
			failures += !trial_run(&plan);
		}
	}
	return failures;
}

int main(int argc, char **argv)
{
	unsigned int failures = 0, stalls;
	enum network network;
	int letter;

	while ((letter = getopt(argc, argv, "n:m:r:c:j:x:h")) != -1 && parse_option(letter))
		;
	if (letter != -1 || optind < argc) {
		fputs(usage, stderr);
		return letter == 'h' ? EXIT_SUCCESS : EXIT_FAILURE;
	}
	if (!getenv("ISIS_GUEST"))
		errx(EXIT_FAILURE, "this changes the machine's settings: use \"make bench\"");

	machine_prepare();
	for (network = 0; network < NETWORKS; network++)
		failures += run_network(network);
	stalls = machine_new_stalls();

	putchar('\n');
	report_print(failures, stalls);
	if (options.json) {
		if (!freopen(options.json, "w", stdout))
			err(EXIT_FAILURE, "%s", options.json);
		out_options = (struct out_options){ .json = true, .pretty = true };
		report_print(failures, stalls);
	}
	return failures || stalls ? EXIT_FAILURE : EXIT_SUCCESS;
}
