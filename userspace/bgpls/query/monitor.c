// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <unistd.h>

#include "bgpls/io/loop.h"
#include "bgpls/query/control.h"
#include "bgpls/query/diff.h"
#include "bgpls/query/monitor.h"
#include "bgpls/query/snapshot.h"
#include "lib/out.h"

#define GATHER_TIME 50	/* ms, so that the UPDATEs of one event share a round */

struct view {
	struct snapshot snapshot;
	struct inventory inventory;
};

static enum status fetch(struct view *view, struct control_client *client, char *const *words)
{
	int file = memfd_create("routes", MFD_CLOEXEC);
	enum status status;

	if (file < 0)
		err(STATUS_FAILED, "memfd_create");
	status = control_call(client, words, file);
	if (!status && !snapshot_read(&view->snapshot, file)) {
		warnx("cannot read the routes; does another version of isis-bgpls run?");
		status = STATUS_FAILED;
	}
	close(file);
	if (!status)
		inventory_take(&view->inventory, &view->snapshot.map);
	return status;
}

static void view_free(struct view *view)
{
	inventory_free(&view->inventory);
	snapshot_free(&view->snapshot);
	*view = (struct view){};
}

enum status monitor_run(const struct config *query, char *const *words)
{
	struct view views[2] = {}, *old = &views[0], *new = &views[1], *spare;
	struct control_client client;
	enum status status;
	u64 took = 0;

	control_connect(&client, query);
	status = fetch(old, &client, words);
	if (!status) {
		out_event_begin("listening");
		out_object_end();
	}
	while (!status && !fflush(stdout) && !ferror(stdout)) {
		u64 rested = loop_now() + took, began;

		/* A round takes time in proportion to the map, so we rest for as long after it. */
		control_await_change(&client);
		began = loop_now();
		poll(NULL, 0, (int)(MAX(rested, began + GATHER_TIME) - began));

		began = loop_now();
		status = control_reconnect(&client) ?: fetch(new, &client, words);
		took = loop_now() - began;
		if (!status)
			inventory_print_changes(&old->inventory, &new->inventory);
		view_free(old);
		spare = old;
		old = new;
		new = spare;
	}
	if (!status)
		warn("cannot write the output");
	view_free(old);
	return status ?: STATUS_USAGE;
}
