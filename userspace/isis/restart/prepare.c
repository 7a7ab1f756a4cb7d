// SPDX-License-Identifier: GPL-2.0
/* No router stops until the neighbours of all have been told, and the file is in place. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "isis/config/apply.h"
#include "isis/config/lock.h"
#include "isis/parse/error.h"
#include "isis/restart/prepare.h"
#include "isis/restart/state.h"

#define POLL_US		10000
/* For a router that is still resuming from its last restart. */
#define PATIENCE_MS	90000
/* A state must leave time for the first hello. */
#define MARGIN_MS	1000
#define REQUEST_LEN	64

struct preparing {
	struct client *client;
	struct dump routers;
	struct state state;
	u32 hold_s;
	bool ready;
};

bool restart_is_supported(struct client *client)
{
	int err;

	/* No VRF has this name, so the request changes nothing. */
	client_choose_vrf(client, cursor_of_string("all"));
	err = client_get(client, ISIS_CMD_RESTART_ABORT, NULL, NULL);
	return !client_module_is_older(&client->extack, err);
}

static void take_answer(u8 cmd, const struct attrs *attrs, void *arg)
{
	struct preparing *preparing = arg;
	u64 hold_ms = attrs_uint(attrs, ISIS_A_RESTART_HOLD_TIME) * 1000;

	preparing->ready &= attrs_have(attrs, ISIS_A_RESTART_READY);
	preparing->state.expires_ms = MIN(preparing->state.expires_ms,
					  state_now_ms() + hold_ms - MARGIN_MS);
}

static int announce_once(struct preparing *preparing)
{
	_Alignas(struct nlmsghdr) char buffer[REQUEST_LEN];
	const struct attrs *router;
	struct nlmsghdr *nlh;
	int err = 0;

	preparing->ready = true;
	dump_for_each(router, &preparing->routers) {
		client_choose_vrf(preparing->client, attrs_string(router, ISIS_A_VRF));
		nlh = client_message(buffer, ISIS_CMD_RESTART_ANNOUNCE);
		if (preparing->client->vrf[0])
			mnl_attr_put_strz(nlh, ISIS_A_VRF, preparing->client->vrf);
		if (preparing->hold_s)
			mnl_attr_put_u32(nlh, ISIS_A_RESTART_HOLD_TIME, preparing->hold_s);
		err = err ?: client_call(preparing->client, nlh, take_answer, preparing);
	}
	return err;
}

static int announce(struct preparing *preparing)
{
	preparing->state.expires_ms = UINT64_MAX;
	for (;;) {
		int err = announce_once(preparing);

		if (err || preparing->ready)
			return err;
		usleep(POLL_US);
	}
}

static bool any_is_resuming(const struct dump *routers)
{
	const struct attrs *router;

	dump_for_each(router, routers)
		if (attrs_uint(router, RESTART_PHASE) > ISIS_RESTART_LOADING)
			return true;
	return false;
}

static int load_routers(struct preparing *preparing)
{
	u64 patient_until = state_now_ms() + PATIENCE_MS;
	int err;

	while (!(err = dump_load(&preparing->routers, preparing->client, ISIS_CMD_ROUTER_GET)) &&
	       any_is_resuming(&preparing->routers) && state_now_ms() < patient_until) {
		dump_free(&preparing->routers);
		usleep(10 * POLL_US);
	}
	return err;
}

static void take_footprint(struct state *state, const struct attrs *attrs)
{
	struct isis_cursor vrf = attrs_string(attrs, ISIS_A_VRF);
	struct footprint footprint = {
		"", attrs_uint(attrs, ISIS_A_SAVED_TABLE), attrs_uint(attrs, ISIS_A_SAVED_METRIC),
		attrs_uint(attrs, ISIS_A_SAVED_PROTOCOL),
	};
	int i;

	isis_cursor_bytes(&vrf, footprint.vrf, MIN(vrf.left, sizeof(footprint.vrf) - 1));
	for (i = 0; i < LABEL_BLOCKS; i++) {
		footprint.labels[i][0] = attrs_uint(attrs, ISIS_A_SAVED_SRGB_FIRST + 2 * i);
		footprint.labels[i][1] = attrs_uint(attrs, ISIS_A_SAVED_SRGB_LAST + 2 * i);
	}
	footprints_add(&state->footprints, &footprint);
}

static void take_record(u8 cmd, const struct attrs *attrs, void *state)
{
	size_t len = attrs->end - (const char *)attrs->start;

	if (attrs_uint(attrs, ISIS_A_SAVED_KIND) == ISIS_SAVED_ROUTES)
		take_footprint(state, attrs);
	else
		state_add_record(state, isis_cursor_of(memcpy(array_new(len, 1), attrs->start, len),
						       len));
}

/* Goes on after an error, and returns the first. */
static int ask_each(struct preparing *preparing, u8 cmd)
{
	struct client *client = preparing->client;
	struct extack extack = {};
	const struct attrs *router;
	int first = 0, err;

	dump_for_each(router, &preparing->routers) {
		client_choose_vrf(client, attrs_string(router, ISIS_A_VRF));
		err = cmd == ISIS_CMD_RESTART_GET ?
			      client_dump(client, cmd, take_record, &preparing->state) :
			      client_get(client, cmd, NULL, NULL);
		if (err && !first) {
			first = err;
			extack = client->extack;
		}
	}
	client->extack = extack;
	return first;
}

static enum status report(const struct client *client, int err, const char *outcome)
{
	error_report(error_code_of(err), "%s; %s",
		     client->extack.message[0] ? client->extack.message : strerror(-err), outcome);
	return STATUS_FAILED;
}

static enum status save(struct preparing *preparing)
{
	int err = announce(preparing);

	preparing->state.saved_ms = state_now_ms();
	err = err ?: ask_each(preparing, ISIS_CMD_RESTART_GET);
	if (err)
		return report(preparing->client, err, "the routers go on running");
	err = state_write(&preparing->state);
	if (!err)
		return STATUS_OK;
	error_report(ERROR_FILE, "cannot write \"%s\": %s; the routers go on running",
		     state_file("state").s, strerror(-err));
	return STATUS_FAILED;
}

static enum status save_and_leave(struct preparing *preparing)
{
	enum status status;
	sigset_t all, old;
	int err;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);
	status = save(preparing);
	err = ask_each(preparing, status ? ISIS_CMD_RESTART_ABORT : ISIS_CMD_RESTART_LEAVE);
	if (err && !status)
		status = report(preparing->client, err, "\"isis config apply\" resumes the others");
	sigprocmask(SIG_SETMASK, &old, NULL);
	return status;
}

static enum status prepare(struct preparing *preparing)
{
	int err = load_routers(preparing);

	if (err)
		return report(preparing->client, err, "nothing was changed");
	if (state_exists())
		error_report(ERROR_RESTART, "a restart is prepared already; %s", RESTART_ADVICE);
	else if (!preparing->routers.count)
		error_report(ERROR_NO_ROUTER, "no router in this network namespace");
	else if (!restart_is_supported(preparing->client))
		error_report(ERROR_VERSION, "the loaded module is too old to save its routers");
	else if (!config_refuse_if_pending())
		return save_and_leave(preparing);
	return STATUS_FAILED;
}

enum status restart_prepare(struct client *client, u32 hold_s)
{
	struct preparing preparing = { client, .state.verdict = STATE_FRESH, .hold_s = hold_s };
	const struct isis_cursor *record;
	int lock = config_lock();
	enum status status = prepare(&preparing);

	config_unlock(lock);
	state_for_each_record(record, &preparing.state)
		free((void *)record->pos);
	state_free(&preparing.state);
	dump_free(&preparing.routers);
	return status;
}
