// SPDX-License-Identifier: GPL-2.0
/* The exporter: when the routes are made again from the database. */
#include <stdlib.h>
#include <sys/param.h>

#include "bgpls/export/links.h"
#include "bgpls/export/mirror.h"
#include "bgpls/export/nodes.h"
#include "bgpls/io/changes.h"
#include "bgpls/session/speaker.h"
#include "lib/out.h"
#include "lib/te/build.h"
#include "lib/te/print.h"

#define GATHER_TIME	50	/* ms, so that the LSPs of one event share a pass */
#define NODE_BATCH	256	/* between two turns of the sessions */

/* A node's group is its ID with the level for a fragment number. No level is 0. */
#define GROUP_LINKS	0

struct groups {
	u64 *keys;
	size_t count;
};

static struct {
	const struct config *config;
	struct mirror mirror;
	struct rib_out rib;
	struct producer producer;

	struct watch timer;
	struct groups changed;	/* since the pass began */
	struct groups pass;
	size_t done;		/* of @pass */
	u64 not_before;
	u64 held_until;
} export;

static void schedule(void)
{
	if (export.timer.deadline == NEVER)
		export.timer.deadline = MAX(loop_now() + GATHER_TIME, export.not_before);
}

static void on_changed(unsigned int level, u64 node)
{
	struct groups *changed = &export.changed;

	changed->keys = array_grow(changed->keys, changed->count, sizeof(*changed->keys));
	changed->keys[changed->count++] = node | level;
	schedule();
}

/* The routes stay while the router may come back, and then only the difference is sent. */
static void on_vanished(void)
{
	if (export.held_until > loop_now())
		return;
	export.held_until = loop_now() + export.config->restart_time;
	loop_log("the router was removed; keeping its routes for %s",
		 format_time(export.config->restart_time * USEC_PER_MSEC).s);
}

static int key_cmp(const void *a, const void *b)
{
	return cmp_u64(*(const u64 *)a, *(const u64 *)b);
}

static void begin_pass(void)
{
	/* TLV 512 names the domain, which may speak BGP under another number. */
	mirror_read_as(&export.mirror);
	export.producer.as = export.mirror.as ?: export.config->local_as;

	export.pass = export.changed;
	export.changed = (struct groups){};
	export.done = 0;
	if (export.pass.count)
		qsort(export.pass.keys, export.pass.count, sizeof(u64), key_cmp);
}

static void export_nodes(void)
{
	size_t end = export.done + NODE_BATCH;

	for (; export.done < export.pass.count && export.done < end; export.done++) {
		u64 key = export.pass.keys[export.done];

		if (export.done && key == export.pass.keys[export.done - 1])
			continue;
		rib_out_begin(&export.rib, key);
		produce_node(&export.producer, isis_id_fragment(key), isis_id_node(key));
		rib_out_end(&export.rib);
	}
}

/* This takes time in proportion to the whole network, so we rest for as long afterwards. */
static void end_pass(void)
{
	u64 began = loop_now();

	rib_out_begin(&export.rib, GROUP_LINKS);
	produce_links(&export.producer);
	rib_out_end(&export.rib);
	rib_out_set_complete(&export.rib);
	changes_announce();

	free(export.pass.keys);
	export.pass = (struct groups){};
	export.not_before = 2 * loop_now() - began;
	if (export.changed.count)
		schedule();
}

static void on_due(void *owner)
{
	if (export.held_until > loop_now()) {
		export.timer.deadline = export.held_until;
		return;
	}
	if (!export.pass.count)
		begin_pass();
	export_nodes();
	if (export.done < export.pass.count)
		export.timer.deadline = 0;
	else
		end_pass();
}

static void on_wanted(struct session *session)
{
	rib_out_rewind(&export.rib, session);
}

static void on_down(struct session *session)
{
	rib_out_forget(&export.rib, session);
}

static void on_fill(struct session *session, struct isis_writer *w)
{
	rib_out_fill(&export.rib, session, w);
}

static struct session *start(const struct config *config)
{
	static const struct session_ops ops = {
		.wanted = on_wanted, .down = on_down, .fill = on_fill
	};

	export.config = config;
	export.producer = (struct producer){
		&export.mirror.db, config->local_as, config->instance_id, &export.rib
	};
	export.mirror.changed = on_changed;
	export.mirror.vanished = on_vanished;
	export.timer = (struct watch){ .fd = -1, .deadline = 0, .due = on_due };
	mirror_start(&export.mirror, config->vrf ?: "");
	loop_add(&export.timer);
	return sessions_start(config, &ops);
}

static void stop(void)
{
	mirror_stop(&export.mirror);
	rib_out_free(&export.rib);
	free(export.changed.keys);
	free(export.pass.keys);
}

static void walk(route_visitor *visit, void *arg)
{
	rib_out_walk(&export.rib, visit, arg);
}

static void print_unattributed(void)
{
	struct te_graph graph = {};
	const struct te_link *link;
	size_t count = 0;

	te_graph_build(&graph, &export.mirror.db, export.producer.as);
	te_for_each_link(link, &graph)
		count += te_link_is_unattributed(link);
	out_uint("unattributed", "unattributed", count);
	out_array_begin("unattributed-links", NULL);
	te_for_each_link(link, &graph) {
		if (!te_link_is_unattributed(link))
			continue;
		out_object_begin(NULL);
		out_line(1);
		out_word("unattributed");
		te_print_link(&graph, link, 2);
		out_object_end();
	}
	out_array_end();
	te_graph_free(&graph);
}

static void print_status(void)
{
	out_uint("as", "as", export.producer.as);
	out_uint("instance-id", "instance-id", export.config->instance_id);
	out_line(1);
	out_string("database", "database", mirror_state(&export.mirror));
	out_flag("holding", "holding", export.held_until > loop_now());
	out_uint("resyncs", "resyncs", export.mirror.resyncs);
	out_uint("nlri", "nlri", export.rib.count);
	out_uint("attributes-cut", "attributes-cut", export.rib.cut_count);
	print_unattributed();
}

const struct speaker exporter = { start, stop, walk, print_status };
