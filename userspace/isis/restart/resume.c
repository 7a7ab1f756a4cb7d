// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "isis/parse/error.h"
#include "isis/restart/leftovers.h"
#include "isis/restart/prepare.h"
#include "isis/restart/record.h"
#include "isis/restart/resume.h"
#include "lib/rtnl.h"

/* Those of a router with the default settings, for when nothing else is known. */
static const struct footprint usual = { "", RT_TABLE_MAIN, 115, RTPROT_ISIS };
static const struct footprint usual_labels = {
	"", RT_TABLE_MAIN, 115, RTPROT_ISIS, { { 16000, 23999 }, { 15000, 15999 } }
};

static const char *const excuses[] = {
	[STATE_NONE] = "is missing",
	[STATE_STALE] = "is stale",
	[STATE_OTHER_BOOT] = "is from another boot",
	[STATE_UNKNOWN_VERSION] = "has an unknown version",
	[STATE_DAMAGED] = "is damaged",
};

static u32 protocol_of(const struct attrs *router)
{
	return attrs_uint(router, ATTR_OF(ROUTER_FIB, PROTOCOL)) ?: RTPROT_ISIS;
}

static struct footprint footprint_of(const struct attrs *router)
{
	struct isis_cursor vrf = attrs_string(router, ISIS_A_VRF);
	struct footprint footprint = {
		"", attrs_uint(router, ISIS_A_ROUTER_TABLE),
		attrs_uint(router, ISIS_A_ROUTER_ROUTE_METRIC), protocol_of(router),
	};
	int i;

	isis_cursor_bytes(&vrf, footprint.vrf, MIN(vrf.left, sizeof(footprint.vrf) - 1));
	for (i = 0; attrs_uint(router, ISIS_A_ROUTER_SR) && i < LABEL_BLOCKS; i++) {
		footprint.labels[i][0] = attrs_uint(router, ISIS_A_ROUTER_SRGB_FIRST + 2 * i);
		footprint.labels[i][1] = attrs_uint(router, ISIS_A_ROUTER_SRGB_LAST + 2 * i);
	}
	return footprint;
}

/* With @drop_loading, a router that an interrupted apply has left waiting is removed. */
static int load_running(struct resuming *resuming, bool drop_loading)
{
	struct client *client = resuming->client;
	struct footprint footprint;
	const struct attrs *router;
	struct dump routers = {};
	int err = client->socket ? dump_load(&routers, client, ISIS_CMD_ROUTER_GET) : 0;

	resuming->running.count = 0;
	dump_for_each(router, &routers) {
		resuming->any_writes |= attrs_uint(router, RESTART_PHASE) != ISIS_RESTART_LOADING;
		footprint = footprint_of(router);
		client_choose_vrf(client, cursor_of_string(footprint.vrf));
		if (drop_loading && attrs_uint(router, RESTART_PHASE) == ISIS_RESTART_LOADING)
			err = err ?: client_get(client, ISIS_CMD_ROUTER_DEL, NULL, NULL);
		else
			footprints_add(&resuming->running, &footprint);
	}
	dump_free(&routers);
	return err;
}

static bool in_scope(const struct resuming *resuming, const char *vrf)
{
	return !resuming->wanted || !resuming->wanted->vrf || !strcmp(resuming->wanted->vrf, vrf);
}

static bool resumes(const struct resuming *resuming, const char *vrf)
{
	const struct setting *router =
		resuming->wanted ? settings_find_router(resuming->wanted, vrf) : NULL;

	return router && router->resumes;
}

/* Removes all that no router will take over. */
static int clean_up(struct resuming *resuming)
{
	struct footprints gone = {}, kept = {};
	const struct footprint *each;
	int err;

	footprints_for_each(each, &resuming->running)
		footprints_add(&kept, each);
	footprints_for_each(each, &resuming->state.footprints) {
		if (resumes(resuming, each->vrf) || !in_scope(resuming, each->vrf)) {
			footprints_add(&kept, each);
			continue;
		}
		if (!footprints_find(&resuming->running, each->vrf))
			records_say_goodbye(&resuming->state, each->vrf);
		footprints_add(&gone, each);
	}
	/* FRR's isisd has the same protocol and label blocks, but not our nexthop IDs. */
	if (!resuming->state.has_footprints && resuming->state.verdict)
		footprints_add(&gone, leftovers_exist(RTPROT_ISIS) ? &usual_labels : &usual);
	err = leftovers_remove(&gone, &kept, resuming->any_writes, !resuming->state.has_footprints);
	if (err)
		error_report(error_code_of(err), "cannot remove the routes that were left: %s",
			     strerror(-err));
	free(gone.items);
	free(kept.items);
	return err;
}

/* Someone has removed the file. With a router running, these would be that router's. */
static bool has_orphans(const struct resuming *resuming)
{
	struct setting *const *each;

	if (resuming->running.count)
		return false;
	settings_for_each(each, resuming->wanted)
		if ((*each)->kind == SETTING_ROUTER)
			return leftovers_exist(protocol_of(&(*each)->req.attrs));
	return false;
}

/*
 * While the neighbours may still be waiting, a router without its records keeps its routes
 * too, until it has caught up by RFC 8706. Otherwise they are only in its way.
 */
static void choose_routers(struct resuming *resuming)
{
	const struct state *state = &resuming->state;
	bool supported = restart_is_supported(resuming->client);
	bool keeps_routes = supported && state->verdict != STATE_STALE &&
			    state->verdict != STATE_OTHER_BOOT;
	struct setting *const *each;
	const char *vrf;

	if (state->verdict != STATE_FRESH)
		error_report(ERROR_RESTART, "the saved state %s; starting cold%s",
			     excuses[state->verdict],
			     keeps_routes ? ", and keeping the routes meanwhile" : "");
	else if (!supported)
		error_report(ERROR_RESTART,
			     "the loaded module is too old to resume; starting cold");
	if (!keeps_routes)
		return;
	settings_for_each(each, resuming->wanted) {
		vrf = setting_vrf(*each);
		(*each)->resumes = (*each)->kind == SETTING_ROUTER &&
				   !footprints_find(&resuming->running, vrf) &&
				   (!state->has_footprints ||
				    footprints_find(&state->footprints, vrf));
	}
}

static bool any_resumes(const struct settings *wanted)
{
	struct setting *const *each;

	settings_for_each(each, wanted)
		if ((*each)->resumes)
			return true;
	return false;
}

/* Until they are added, the tables and labels of the new routers are not known. */
static bool cleans_up_later(const struct resuming *resuming)
{
	return !resuming->state.has_footprints && any_resumes(resuming->wanted);
}

void resume_begin(struct resuming *resuming, struct client *client, struct settings *wanted)
{
	*resuming = (struct resuming){ client, wanted };
	/* Whoever cannot read these is about to be refused anyway. */
	if (!state_read(&resuming->state) && !load_running(resuming, true))
		resuming->active = resuming->state.verdict || has_orphans(resuming);
}

bool resume_make_room(struct resuming *resuming)
{
	if (!resuming->active)
		return true;
	choose_routers(resuming);
	return cleans_up_later(resuming) || !clean_up(resuming);
}

static int resume_router(struct resuming *resuming, const char *vrf)
{
	const struct footprint *footprint = footprints_find(&resuming->state.footprints, vrf);
	struct client *client = resuming->client;
	int err = footprint ? records_load(client, &resuming->state, footprint) : 0;

	client_choose_vrf(client, cursor_of_string(vrf));
	err = err ?: client_get(client, ISIS_CMD_RESTART_RESUME, NULL, NULL);
	if (err)
		error_report(error_code_of(err), "cannot resume a router: %s",
			     client->extack.message[0] ? client->extack.message : strerror(-err));
	return err;
}

/* After the file of one VRF, the others have yet to come. */
static void keep_the_rest(struct resuming *resuming)
{
	struct state *state = &resuming->state;
	size_t count = 0, i;

	for (i = 0; i < state->footprints.count; i++)
		if (!in_scope(resuming, state->footprints.items[i].vrf))
			state->footprints.items[count++] = state->footprints.items[i];
	state->footprints.count = count;
	for (i = 0, count = 0; state->footprints.count && i < state->record_count; i++)
		if (!record_is_of(state->records[i], resuming->wanted->vrf))
			state->records[count++] = state->records[i];
	state->record_count = count;
	if (!state->footprints.count)
		state_remove();
	else
		state_write(state);
}

static enum status finish(struct resuming *resuming)
{
	struct setting *const *each;
	bool failed = cleans_up_later(resuming) &&
		      (load_running(resuming, false) || clean_up(resuming));

	settings_for_each(each, resuming->wanted)
		if ((*each)->resumes && resume_router(resuming, setting_vrf(*each)))
			failed = true;
	keep_the_rest(resuming);
	return failed ? STATUS_FAILED : STATUS_OK;
}

static void resuming_free(struct resuming *resuming)
{
	state_free(&resuming->state);
	free(resuming->running.items);
}

enum status resume_end(struct resuming *resuming, enum status status)
{
	if (resuming->active && !status)
		status = finish(resuming);
	/* What an upgrade that has failed would go back to is now out of date. */
	if (!status && !resuming->wanted->vrf)
		unlink(state_file("conf").s);
	resuming_free(resuming);
	return status;
}

enum status restart_cancel(struct client *client)
{
	struct resuming resuming = { client };
	int err = state_read(&resuming.state) ?: load_running(&resuming, true);

	if (err)
		error_report(error_code_of(err), "cannot cancel the restart: %s", strerror(-err));
	else if (resuming.state.verdict || !resuming.running.count)
		err = clean_up(&resuming);
	if (!err) {
		state_remove();
		unlink(state_file("conf").s);
	}
	resuming_free(&resuming);
	return err ? STATUS_FAILED : STATUS_OK;
}
