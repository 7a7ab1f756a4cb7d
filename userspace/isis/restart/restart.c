// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "isis/config/lock.h"
#include "isis/parse/error.h"
#include "isis/parse/value.h"
#include "isis/restart/prepare.h"
#include "isis/restart/restart.h"
#include "isis/restart/resume.h"
#include "isis/restart/upgrade.h"
#include "lib/out.h"

#define HOLD_MIN_S 5
#define HOLD_MAX_S 3600

enum {
	HOLD_ATTR = 1,
	MODULE_ATTR,
};

static const struct param prepare_params[] = {
	{ "hold-time", NULL, HOLD_ATTR, &value_seconds },
	{}
};

static const struct param upgrade_params[] = {
	{ "hold-time", NULL, HOLD_ATTR, &value_seconds },
	{ "module", NULL, MODULE_ATTR, &value_path },
	{}
};

bool restart_refuse_new_router(void)
{
	bool exists = state_exists();

	if (exists)
		error_report(ERROR_RESTART, "a restart is prepared; %s", RESTART_ADVICE);
	return exists;
}

static bool is_well_formed(const struct request *req)
{
	u64 hold_s = attrs_uint(&req->attrs, HOLD_ATTR);

	if (attrs_have(&req->attrs, ISIS_A_VRF))
		error_print("a restart is for all routers of the namespace, and takes no \"vrf\"");
	else if (attrs_have(&req->attrs, HOLD_ATTR) && (hold_s < HOLD_MIN_S || hold_s > HOLD_MAX_S))
		error_print("hold-time is out of range (%ds to %ds)", HOLD_MIN_S, HOLD_MAX_S);
	else
		return true;
	return false;
}

static int show(struct client *client, struct request *req)
{
	static const struct name verdicts[] = {
		{ STATE_NONE, "none" },
		{ STATE_FRESH, "fresh" },
		{ STATE_STALE, "stale" },
		{ STATE_OTHER_BOOT, "other-boot" },
		{ STATE_UNKNOWN_VERSION, "unknown-version" },
		{ STATE_DAMAGED, "damaged" },
		{}
	};
	struct state state;
	int err = state_read(&state);

	if (err) {
		error_report(error_code_of(err), "cannot read \"%s\": %s", state_file("state").s,
			     strerror(-err));
		return STATUS_FAILED;
	}
	out_object_begin(NULL);
	out_name("state", "state", verdicts, state.verdict);
	if (state.has_footprints)
		out_uint("routers", "routers", state.footprints.count);
	if (state.verdict == STATE_FRESH) {
		out_age("age", "age", state_now_ms() - state.saved_ms);
		out_age("expires", "expires-in", state.expires_ms - state_now_ms());
	}
	if (state.verdict)
		out_string("file", "file", state_file("state").s);
	out_object_end();
	state_free(&state);
	return STATUS_OK;
}

static int prepare(struct client *client, struct request *req)
{
	if (!is_well_formed(req))
		return STATUS_USAGE;
	return (int)restart_prepare(client, attrs_uint(&req->attrs, HOLD_ATTR));
}

static int cancel(struct client *client, struct request *req)
{
	enum status status;
	int lock;

	if (!is_well_formed(req))
		return STATUS_USAGE;
	if (!client->socket && module_is_loaded())
		client_open(client);
	lock = config_lock();
	status = restart_cancel(client);
	if (!status)
		unlink(state_file("conf").s);
	config_unlock(lock);
	return (int)status;
}

static int upgrade(struct client *client, struct request *req)
{
	if (!is_well_formed(req))
		return STATUS_USAGE;
	/* In a batch: the new module's family has another number. */
	client_close(client);
	return (int)restart_upgrade(req->objects, request_given(req, MODULE_ATTR)->value,
				    attrs_uint(&req->attrs, HOLD_ATTR));
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_UNSPEC, NULL, show,
	  COMMAND_REPORTS | COMMAND_OFFLINE | COMMAND_ALL_VRFS },
	{ "prepare", ISIS_CMD_UNSPEC, prepare_params, prepare, COMMAND_REPORTS },
	{ "cancel", ISIS_CMD_UNSPEC, NULL, cancel, COMMAND_REPORTS | COMMAND_OFFLINE },
	{ "upgrade", ISIS_CMD_UNSPEC, upgrade_params, upgrade, COMMAND_REPORTS | COMMAND_OFFLINE },
	{}
};

const struct object restart_object = {
	.word = "restart",
	.commands = commands,
};
