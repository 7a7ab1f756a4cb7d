// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>

#include "bgpls/export/mirror.h"

#define RETRY_TIME	MSEC_PER_SEC
#define RESYNC_DELAY	100	/* ms, for the storm that lost us events to pass */
#define AS_PERIOD	MSEC_PER_SEC	/* no event tells of a changed setting */
#define EVENT_BATCH	1024

const char *mirror_state(const struct mirror *mirror)
{
	switch (mirror->error) {
	case 0:
		return mirror->db.count ? "following" : "empty";
	case -ENOENT:
	case -ESHUTDOWN:
		return "no-module";
	case -EPROTONOSUPPORT:
		return "other-version";
	case -ENOBUFS:
		return "events-lost";
	default:
		return strerror(-mirror->error);
	}
}

static void report_all(struct mirror *mirror)
{
	const struct lsp *lsp;

	lspdb_for_each(lsp, &mirror->db)
		if (!isis_id_fragment(lsp_id(lsp)))
			mirror->changed(lsp_level(lsp), lsp_id(lsp));
}

static void on_router(u8 cmd, const struct attrs *attrs, void *arg)
{
	*(u32 *)arg = attrs_uint(attrs, ISIS_A_ROUTER_AS);
}

/* A router that has gone keeps its AS, as its routes may stay. */
void mirror_read_as(struct mirror *mirror)
{
	u32 as = mirror->as;

	if (mirror->error || client_get(&mirror->requests, ISIS_CMD_ROUTER_GET, on_router, &as) ||
	    as == mirror->as)
		return;
	mirror->as = as;
	report_all(mirror);
}

static void replace(struct mirror *mirror, struct lspdb db)
{
	if (mirror->db.count && !db.count)
		mirror->vanished();
	report_all(mirror);
	lspdb_free(&mirror->db);
	mirror->db = db;
	report_all(mirror);
}

static bool is_refresh(const struct lsp *old, const struct lsp *lsp)
{
	return old && old->flags == lsp->flags && lsp_is_purge(old) == lsp_is_purge(lsp) &&
	       old->pdu.lsp.flags == lsp->pdu.lsp.flags &&
	       isis_cursor_equal(old->pdu.tlvs, lsp->pdu.tlvs);
}

static void on_lsp(struct mirror *mirror, const struct attrs *attrs)
{
	struct lsp lsp;

	if (!lsp_of_attrs(&lsp, attrs) ||
	    is_refresh(lspdb_find(&mirror->db, lsp_level(&lsp), lsp_id(&lsp)), &lsp))
		return;
	lspdb_put(&mirror->db, &lsp);
	mirror->changed(lsp_level(&lsp), isis_id_node(lsp_id(&lsp)));
}

static void on_event(u8 cmd, const struct attrs *attrs, void *arg)
{
	unsigned int level = attrs_uint(attrs, ISIS_A_LSP_LEVEL);
	u64 id = attrs_id(attrs, ISIS_A_LSP_ID);
	struct mirror *mirror = arg;
	struct lsp *lsp;

	switch (cmd) {
	case ISIS_CMD_LSP_NTF:
		on_lsp(mirror, attrs);
		break;
	case ISIS_CMD_LSP_DEL_NTF:
		lspdb_remove(&mirror->db, level, id);
		mirror->changed(level, isis_id_node(id));
		break;
	case ISIS_CMD_REACHABILITY_NTF:
		lspdb_for_each_fragment(lsp, &mirror->db, level, id)
			lsp->flags = attrs_uint(attrs, ISIS_A_LSP_FLAGS);
		mirror->changed(level, id);
		break;
	case ISIS_CMD_ROUTER_DEL_NTF:
		replace(mirror, (struct lspdb){});
		break;
	default:
		break;
	}
}

/* The socket goes too: the events that it still holds come from before the gap. */
static void give_up(struct mirror *mirror, int error)
{
	bool news = error != mirror->error;

	client_close(&mirror->events);
	client_close(&mirror->requests);
	mirror->error = error;
	mirror->watch.fd = -1;
	mirror->watch.deadline = loop_now() + (error == -ENOBUFS ? RESYNC_DELAY : RETRY_TIME);
	if (news)
		loop_log("not following the database: %s", mirror_state(mirror));
	if (error != -ENOBUFS)
		replace(mirror, (struct lspdb){});
}

static void on_ready(void *owner, short events)
{
	struct mirror *mirror = owner;
	int err = 0, i;

	for (i = 0; i < EVENT_BATCH && !err; i++)
		err = client_listen(&mirror->events, on_event, mirror);
	if (err && err != -EAGAIN)
		give_up(mirror, err);
}

static int load(struct client *client, struct lspdb *db)
{
	int err = client_open(client);

	if (err)
		return err;
	err = lspdb_load(db, client);
	if (err)
		lspdb_free(db);
	/* There is no router yet; its first LSP will be an event. */
	return err == -ENOENT ? 0 : err;
}

/* Events first, so that none falls between. Those that the dump has overtaken do no harm. */
static void synchronize(struct mirror *mirror)
{
	static const char *const group = ISIS_MCGRP_DATABASE;
	struct lspdb db = {};
	int err;

	err = client_open(&mirror->events);
	err = err ?: client_subscribe(&mirror->events, &group, 1);
	err = err ?: load(&mirror->requests, &db);
	if (err) {
		give_up(mirror, err);
		return;
	}
	mirror->watch.fd = mnl_socket_get_fd(mirror->events.socket);
	fcntl(mirror->watch.fd, F_SETFL, O_NONBLOCK);
	if (mirror->error) {
		mirror->resyncs++;
		loop_log("following the database again");
	}
	mirror->error = 0;
	mirror->watch.deadline = loop_now() + AS_PERIOD;
	replace(mirror, db);
}

static bool module_is_live(void)
{
	FILE *file = fopen("/sys/module/" ISIS_GENL_NAME "/initstate", "re");
	char state[sizeof("live")];
	bool live;

	if (!file)
		return false;
	live = fgets(state, sizeof(state), file) && !strcmp(state, "live");
	fclose(file);
	return live;
}

static void on_due(void *owner)
{
	struct mirror *mirror = owner;

	if (!mirror->error) {
		mirror_read_as(mirror);
		mirror->watch.deadline = loop_now() + AS_PERIOD;
		return;
	}
	/* Asking for the family would load again the module that someone has just removed. */
	if ((mirror->error == -ENOENT || mirror->error == -ESHUTDOWN) && !module_is_live())
		mirror->watch.deadline = loop_now() + RETRY_TIME;
	else
		synchronize(mirror);
}

void mirror_start(struct mirror *mirror, const char *vrf)
{
	client_choose_vrf(&mirror->events, cursor_of_string(vrf));
	client_choose_vrf(&mirror->requests, cursor_of_string(vrf));
	mirror->watch = (struct watch){ -1, POLLIN, NEVER, on_ready, on_due, mirror };
	loop_add(&mirror->watch);
	synchronize(mirror);
}

void mirror_stop(struct mirror *mirror)
{
	client_close(&mirror->events);
	client_close(&mirror->requests);
	lspdb_free(&mirror->db);
}
