// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>

#include "lib/util.h"
#include "report.h"

/* Hellos are due each second. A timer may run a little over. */
#define HELLO_GAP_LIMIT 1.1
/* For a reroute with a listener, divided by one without. */
#define MONITOR_LIMIT 1.1

/* Sorted. */
static struct series {
	double *values;
	size_t count;
} results[NETWORKS][MEASURES][ROUTERS];

static struct text format_value(enum measure measure, double value)
{
	struct text text;

	if (measure == MEASURE_MEMORY)
		snprintf(text.s, sizeof(text.s), "%.1f MB", value / 1e6);
	else if (measure == MEASURE_SILENT_CUT)
		snprintf(text.s, sizeof(text.s), "%.0f lost", value);
	else if (value < 1)
		snprintf(text.s, sizeof(text.s), "%.3g ms", value * 1e3);
	else
		snprintf(text.s, sizeof(text.s), "%.2f s", value);
	return text;
}

void report_add(enum network network, enum router router, enum measure measure, double value)
{
	struct series *series = &results[network][measure][router];
	size_t i;

	series->values = array_grow(series->values, series->count, sizeof(value));
	for (i = series->count++; i && series->values[i - 1] > value; i--)
		series->values[i] = series->values[i - 1];
	series->values[i] = value;
	fprintf(stderr, "    %-10s %s\n", measure_names[measure].word,
		format_value(measure, value).s);
}

static double median(const struct series *series)
{
	return (series->values[(series->count - 1) / 2] + series->values[series->count / 2]) / 2;
}

static void print_value(const char *key, const char *label, enum measure measure, double value)
{
	out_real(key, label, value, format_value(measure, value).s);
}

static void print_series(enum measure measure, enum router router, const struct series *series)
{
	size_t i;

	out_object_begin(router_names[router].word);
	out_line(1);
	out_word(router_names[router].word);
	out_column(32);
	print_value("median", "", measure, median(series));
	out_column(44);
	print_value("min", "from", measure, series->values[0]);
	print_value("max", "to", measure, series->values[series->count - 1]);
	out_column(72);
	out_uint(NULL, "samples", series->count);
	out_array_begin("samples", NULL);
	for (i = 0; i < series->count; i++)
		print_value(NULL, NULL, measure, series->values[i]);
	out_array_end();
	out_object_end();
}

static void print_number(const char *key, const char *label, double value)
{
	struct text text;

	snprintf(text.s, sizeof(text.s), value < 100 ? "%.3g" : "%.0f", value);
	out_real(key, label, value, text.s);
}

/* @least and @most are 0 where nothing is required. */
static void print_figure(const char *key, const char *label, double value, double least,
			 double most)
{
	bool met = value >= least && (!most || value <= most);

	out_object_begin(key);
	out_line(1);
	out_word(label);
	out_column(32);
	print_number("value", "", value);
	out_column(44);
	if (least || most) {
		print_number(least ? "at-least" : "at-most", least ? "at least" : "at most",
			     least ?: most);
		out_column(72);
		out_bool("met", NULL, met);
		out_word(met ? "met" : "MISSED");
	}
	out_object_end();
}

enum router report_best_frr(enum network network, enum measure measure)
{
	const struct series *row = results[network][measure];
	enum router router, best = ROUTERS;

	for (router = 0; router < ROUTERS; router++)
		if (ROUTERS_FRR & BIT(router) && row[router].count &&
		    (best == ROUTERS || median(&row[router]) < median(&row[best])))
			best = router;
	return best;
}

static void print_figures(enum network network, enum measure measure)
{
	const struct network_plan *plan = &network_plans[network];
	const struct series *base = &results[plan->base][measure][ROUTER_ISIS];
	const struct series *reroute = &results[network][MEASURE_REROUTE][ROUTER_ISIS];
	const struct series *row = results[network][measure];
	enum router frr = report_best_frr(network, measure);
	double ours = median(&row[ROUTER_ISIS]);
	struct text label;

	if (frr != ROUTERS) {
		out_string("best-frr", NULL, router_names[frr].word);
		print_figure("ratio", "best FRR / isis", median(&row[frr]) / ours,
			     plan->ratio[measure], 0);
	}
	if (row[ROUTER_FLOOR].count)
		print_figure("over-floor", "isis / floor", ours / median(&row[ROUTER_FLOOR]), 0,
			     measure == MEASURE_COLD_START ? plan->over_floor : 0);
	if (plan->growth[measure] && base->count) {
		snprintf(label.s, sizeof(label.s), "%s / %s", network_names[network].word,
			 network_names[plan->base].word);
		print_figure("growth", label.s, ours / median(base), 0, plan->growth[measure]);
	}
	if (measure == MEASURE_MONITOR && reroute->count)
		print_figure("over-reroute", "monitor / reroute", ours / median(reroute), 0,
			     MONITOR_LIMIT);
	if (measure == MEASURE_HELLO_GAP)
		print_figure("longest", "longest, in s",
			     row[ROUTER_ISIS].values[row[ROUTER_ISIS].count - 1], 0,
			     HELLO_GAP_LIMIT);
}

static const char *unit_of(enum measure measure)
{
	if (measure == MEASURE_SILENT_CUT)
		return "packets";
	return measure == MEASURE_MEMORY ? "bytes" : "seconds";
}

static void print_row(enum network network, enum measure measure)
{
	const struct series *row = results[network][measure];
	enum router router;
	size_t samples = 0;

	for (router = 0; router < ROUTERS; router++)
		samples += row[router].count;
	if (!samples)
		return;

	out_object_begin(NULL);
	out_line(0);
	out_string("network", "", network_names[network].word);
	out_string("measure", "", measure_names[measure].word);
	out_string("unit", NULL, unit_of(measure));
	for (router = 0; router < ROUTERS; router++)
		if (row[router].count)
			print_series(measure, router, &row[router]);
	if (row[ROUTER_ISIS].count)
		print_figures(network, measure);
	out_object_end();
}

void report_print(unsigned int failures, unsigned int stalls)
{
	enum network network;
	enum measure measure;

	out_object_begin(NULL);
	out_array_begin("results", NULL);
	for (network = 0; network < NETWORKS; network++)
		for (measure = 0; measure < MEASURES; measure++)
			print_row(network, measure);
	out_array_end();
	out_line(0);
	out_uint("failed-trials", "failed trials", failures);
	out_line(0);
	out_uint("kernel-stalls", "kernel stalls", stalls);
	out_object_end();
}
