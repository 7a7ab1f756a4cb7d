// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel takes one change at a time, each whole or not at all. So first
 * come those that may be refused, and after a refusal the same steps lead back
 * to the old configuration. What cannot be undone, the loss of a secret, comes
 * last.
 */
#include <errno.h>
#include <linux/genetlink.h>

#include "isis/config/change.h"
#include "isis/config/difference.h"
#include "isis/config/refusal.h"
#include "isis/config/running.h"
#include "isis/object/key.h"
#include "isis/parse/error.h"

struct change {
	struct client *client;
	struct settings *wanted;
	struct settings running;
	bool undoing;		/* so a refusal does not keep the rest from being tried */
	bool incomplete;
	struct settings *to_restore;	/* if not NULL, the keys that go are retained for it */
	bool secret_replaced;
	bool matches;		/* the reply to a KEY_CHECK */
};

static void take_reply(u8 cmd, const struct attrs *attrs, void *change)
{
	((struct change *)change)->matches = attrs_uint(attrs, ISIS_A_KEY_MATCHES);
}

static bool goes_with(const struct setting *setting, u8 cmd, u16 attr)
{
	const struct setting_type *type = &setting_types[setting->kind];
	const u16 *name = type->names;

	if (attr == ISIS_A_VRF || setting->kind == SETTING_RULE ||
	    (cmd != type->del && cmd != ISIS_CMD_KEY_SET))
		return true;
	while (*name && *name != attr)
		name++;
	return *name ||
	       (cmd == ISIS_CMD_KEY_SET && (attr == ISIS_A_KEY_SEND || attr == ISIS_A_KEY_CHECK));
}

/* The old configuration will ask for the retained key in place of a secret. */
static void note_retained(struct change *change, const struct setting *key)
{
	struct setting *old = settings_find(change->to_restore, key);

	if (!old || old->new_secret)
		return;
	old->new_secret = true;
	request_put(&old->req, ISIS_A_KEY_RESTORE, "", 0);
	setting_describe(old);
}

/* Whatever a request leaves out returns to its default. */
static int send_as(struct change *change, const struct setting *setting, u8 cmd)
{
	_Alignas(struct nlmsghdr) char buffer[REQUEST_SIZE + 3 * NLA_HDRLEN] = {};
	bool loses_secret = cmd == ISIS_CMD_KEY_DEL ||
			    (cmd == ISIS_CMD_KEY_ADD && setting->new_secret);
	struct nlmsghdr *nlh = client_message(buffer, cmd);
	const struct nlattr *attr;
	int err;

	if (cmd != setting_types[setting->kind].del)
		mnl_attr_put(nlh, ISIS_A_REPLACE, 0, "");
	mnl_attr_for_each(attr, &setting->req.nlh, GENL_HDRLEN)
		if (goes_with(setting, cmd, mnl_attr_get_type(attr)))
			mnl_attr_put(nlh, attr->nla_type, attr_bytes(attr).left,
				     attr_bytes(attr).pos);
	if (loses_secret && change->to_restore)
		mnl_attr_put(nlh, ISIS_A_KEY_RETAIN, 0, "");
	err = cmd == ISIS_CMD_KEY_ADD ?
	      key_send(change->client, nlh, sizeof(buffer), setting->origin) :
	      client_call(change->client, nlh, take_reply, change);
	/* Not at once, as an older module knows no such flag. */
	if (err && change->undoing && setting->kind != SETTING_KEY) {
		mnl_attr_put(nlh, ISIS_A_FORCE, 0, "");
		err = client_call(change->client, nlh, take_reply, change);
	}
	/* ENOBUFS: the answer was lost, not the request. */
	if (loses_secret && (!err || err == -ENOBUFS)) {
		if (change->to_restore)
			note_retained(change, setting);
		else
			change->secret_replaced |= setting->new_secret;
	}
	explicit_bzero(buffer, sizeof(buffer));
	return err;
}

static bool send_or_report(struct change *change, const struct setting *setting, u8 cmd)
{
	int err = send_as(change, setting, cmd);

	if (err)
		refusal_print(change->client, change->wanted->path, setting, err);
	change->incomplete |= err;
	return !err || change->undoing;
}

static bool reload(struct change *change)
{
	int err = running_load(change->client, &change->running);

	if (err)
		error_report(error_code_of(err), "cannot read the running configuration: %s",
			     change->client->extack.message[0] ? change->client->extack.message :
								 strerror(-err));
	return !err;
}

/* A key with no secret stands for the one that the router has. */
static enum status compare_secrets(struct change *change)
{
	struct setting *const *key;

	settings_for_each(key, change->wanted) {
		const struct setting *present;

		if ((*key)->kind != SETTING_KEY)
			continue;
		present = settings_find(&change->running, *key);
		if (!attrs_have(&(*key)->req.attrs, ISIS_A_KEY_SECRET)) {
			if (present && settings_agree(present, *key, ISIS_A_KEY_ALGORITHM))
				continue;
			error_locate(change->wanted->path, (*key)->line);
			error_report(ERROR_SECRET,
				     "\"secret\" is missing, and the router has no such key loaded");
			error_locate(NULL, 0);
			return STATUS_USAGE;
		}
		if (present && !send_or_report(change, *key, ISIS_CMD_KEY_CHECK))
			return STATUS_FAILED;
		(*key)->new_secret = present && !change->matches;
	}
	return STATUS_OK;
}

static enum status prepare(struct change *change)
{
	const struct settings *wanted = change->wanted;

	change->running.vrf = wanted->vrf;
	if (!reload(change))
		return STATUS_FAILED;
	/* More often than it is meant, it is what a failed copy has left. */
	if (!wanted->has_text && change->running.count &&
	    strcmp(wanted->path, "/dev/null") != 0) {
		error_print("\"%s\" is empty; to remove every router, apply /dev/null",
			    wanted->path);
		return STATUS_USAGE;
	}
	return compare_secrets(change);
}

/* The command that brings the router in line with @setting; 0 if it is. */
static u8 command_due(const struct change *change, const struct setting *setting)
{
	const struct setting *present = settings_find(&change->running, setting);

	if (!present || setting->new_secret)
		return setting_types[setting->kind].add;
	return settings_equal(present, setting) ? 0 : setting_types[setting->kind].set;
}

static bool is_surplus(const struct change *change, const struct setting *setting)
{
	return !settings_find(change->wanted, setting);
}

/* Of the kinds from @first to @last. A router that goes takes its parts with it. */
static bool remove_surplus(struct change *change, enum setting_kind first, enum setting_kind last)
{
	struct setting *const *each;

	if (!reload(change))
		return false;
	settings_for_each(each, &change->running) {
		const struct setting *setting = *each;

		if (setting->kind < first || setting->kind > last || !is_surplus(change, setting))
			continue;
		if ((setting->kind == SETTING_ROUTER ||
		     settings_find_router(change->wanted, setting_vrf(setting))) &&
		    !send_or_report(change, setting, setting_types[setting->kind].del))
			return false;
	}
	return true;
}

/* Whether it may be another setting, yet to be changed or removed, that stands in the way. */
static bool may_be_hindered(const struct change *change, const struct setting *setting, int err)
{
	const struct setting *present = settings_find(&change->running, setting);

	if (setting->kind != SETTING_ROUTER)
		return err == -EEXIST || err == -ENOSPC;
	return present && !change->client->extack.attr &&
	       !(settings_agree(present, setting, ISIS_A_ROUTER_METRIC_STYLE) &&
		 settings_agree(present, setting, ISIS_A_ROUTER_LSP_MTU) &&
		 settings_agree(present, setting, ATTR_OF(ROUTER_FIB, PROTOCOL)) &&
		 settings_agree(present, setting, ISIS_A_ROUTER_AS));
}

struct refusals {
	size_t count;
	bool hopeless;
	/* Of the first. */
	const struct setting *setting;
	struct extack extack;
	int err;
};

/* A key stops sending only once its successor has begun, or PDUs would go out unsigned. */
static bool is_for_later(const struct setting *setting, u8 cmd)
{
	return setting->new_secret ||
	       (cmd == ISIS_CMD_KEY_SET && !attrs_uint(&setting->req.attrs, ISIS_A_KEY_SEND));
}

static struct refusals try_settings(struct change *change)
{
	struct refusals refusals = {};
	struct setting *const *each;
	enum setting_kind kind;

	for (kind = 0; kind < SETTING_KINDS; kind++) {
		settings_for_each(each, change->wanted) {
			u8 cmd = (*each)->kind == kind ? command_due(change, *each) : 0;
			int err;

			if (!cmd || is_for_later(*each, cmd))
				continue;
			err = send_as(change, *each, cmd);
			if (!err || refusals.count++)
				continue;
			refusals = (struct refusals){ 1, false, *each, change->client->extack,
						      err };
			refusals.hopeless = !change->undoing &&
					    !may_be_hindered(change, *each, err);
			if (refusals.hopeless)
				return refusals;
		}
	}
	return refusals;
}

/* What is to go stays as long as it hinders nothing, so that a refusal finds it undisturbed. */
static bool put_settings(struct change *change)
{
	struct refusals refusals;
	size_t before = SIZE_MAX;
	bool cleared = false;

	while ((refusals = try_settings(change)).count) {
		bool stuck = refusals.count >= before;

		if (refusals.hopeless || (stuck && cleared)) {
			change->client->extack = refusals.extack;
			refusal_print(change->client, change->wanted->path, refusals.setting,
				      refusals.err);
			return false;
		}
		before = refusals.count;
		cleared |= stuck;
		if ((stuck && !remove_surplus(change, SETTING_RULE, SETTING_INTERFACE)) ||
		    !reload(change))
			return false;
	}
	return reload(change);
}

/* A rule takes the place of one with the same name, even if that is from the same file. */
static bool check_rules(const struct change *change)
{
	struct setting *const *each;

	settings_for_each(each, change->wanted) {
		if ((*each)->kind != SETTING_RULE || !command_due(change, *each))
			continue;
		error_locate(change->wanted->path, (*each)->line);
		error_print("\"%s\" clashes with another line, which names the same rule",
			    (*each)->lines[0]);
		error_locate(NULL, 0);
		return false;
	}
	return true;
}

static bool put_keys(struct change *change, bool senders)
{
	struct setting *const *each;

	if (!reload(change))
		return false;
	settings_for_each(each, change->wanted) {
		struct setting *key = *each;
		u8 cmd = key->kind == SETTING_KEY ? command_due(change, key) : 0;

		if (!cmd || attrs_uint(&key->req.attrs, ISIS_A_KEY_SEND) != senders)
			continue;
		if (!send_or_report(change, key, cmd))
			return false;
	}
	return true;
}

static bool finish_change(struct change *change)
{
	return remove_surplus(change, SETTING_RULE, SETTING_INTERFACE) && put_keys(change, true) &&
	       remove_surplus(change, SETTING_ROUTER, SETTING_KEY) && put_keys(change, false);
}

static bool make_change(struct change *change)
{
	return put_settings(change) && check_rules(change) && finish_change(change);
}

bool changes_undo(struct client *client, struct settings *old)
{
	struct change back = { client, old, { old->vrf }, .undoing = true };
	bool whole = reload(&back) && put_settings(&back);

	whole &= finish_change(&back) && !back.incomplete;
	settings_free(&back.running);
	return whole;
}

/* Keys are retained by their router, and go with it. */
static enum status check_undoable(const struct change *change)
{
	struct setting *const *each;

	settings_for_each(each, &change->running) {
		if ((*each)->kind != SETTING_KEY ||
		    settings_find_router(change->wanted, setting_vrf(*each)))
			continue;
		error_report(ERROR_CONFIRM, "removing a router that has keys cannot be undone; %s",
			     "apply the file without \"confirm\"");
		return STATUS_FAILED;
	}
	return STATUS_OK;
}

enum status changes_apply(struct client *client, struct settings *wanted, struct settings *old,
			  bool undoable)
{
	struct change change = { client, wanted, .to_restore = undoable ? old : NULL };
	enum status status = prepare(&change) ?: undoable ? check_undoable(&change) : STATUS_OK;

	*old = change.running;
	if (status)
		return status;
	change.running = (struct settings){ wanted->vrf };
	if (!reload(&change) || !make_change(&change)) {
		if (!changes_undo(client, old) || change.secret_replaced)
			error_report(ERROR_ROLLBACK,
				     "the old configuration may be only partly restored; %s",
				     "see \"isis config show\"");
		status = STATUS_FAILED;
	}
	settings_free(&change.running);
	return status;
}

enum status changes_check(struct client *client, struct settings *wanted)
{
	struct change change = { client, wanted };
	enum status status = prepare(&change);

	if (!status && difference_print(&change.running, wanted))
		status = STATUS_DIFFERS;
	settings_free(&change.running);
	return status;
}
