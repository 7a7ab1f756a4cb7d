// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>

#include "isis/parse/param.h"
#include "isis/parse/request.h"

/* Adds to the error, so that one may be built in parts. */
static __printf(2, 0) void add_error(struct request *req, const char *fmt, va_list args)
{
	size_t len = strlen(req->error);

	vsnprintf(req->error + len, sizeof(req->error) - len, fmt, args);
}

bool request_fail(struct request *req, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	add_error(req, fmt, args);
	va_end(args);
	return false;
}

/* Starts with the word being parsed and its value: metric "x" is not a number. */
bool request_fail_value(struct request *req, const char *fmt, ...)
{
	const struct given *given = &req->current;
	va_list args;

	if (!(given->param->flags & PARAM_BARE))
		request_fail(req, "%s ", given->param->word);
	request_fail(req, "\"%.*s\" ", QUOTED_MAX, given->value);
	va_start(args, fmt);
	add_error(req, fmt, args);
	va_end(args);
	return false;
}

/* The place in @req->given that @attr has, or would get. */
static size_t slot_of(const struct request *req, u32 attr)
{
	size_t slot = 0;

	while (slot < req->given_count && req->given[slot].attr < attr)
		slot++;
	return slot;
}

/* What was typed for @attr. All its members are zero if nothing was. */
const struct given *request_given(const struct request *req, u32 attr)
{
	static const struct given nothing;
	size_t slot = slot_of(req, attr);

	if (slot == req->given_count || req->given[slot].attr != attr)
		return &nothing;
	return &req->given[slot];
}

/* Remembers that the word being parsed gave @attr. */
bool request_note(struct request *req, u32 attr)
{
	size_t slot = slot_of(req, attr), later = req->given_count - slot;

	if (!later || req->given[slot].attr != attr) {
		if (req->given_count == ARRAY_SIZE(req->given))
			return request_fail(req, "the command is too long");
		memmove(&req->given[slot + 1], &req->given[slot], later * sizeof(*req->given));
		req->given_count++;
	}
	req->current.attr = attr;
	req->given[slot] = req->current;
	return true;
}

/* From the message as it is so far; NULL if it is not there. */
const struct nlattr *request_get(const struct request *req, u32 attr)
{
	struct attrs attrs;

	attrs_of_message(&attrs, &req->nlh);
	return attrs_get(&attrs, attr);
}

static void request_remove(struct request *req, const struct nlattr *attr)
{
	size_t start = (const char *)attr - req->buffer, len = MNL_ALIGN(attr->nla_len);

	req->nlh.nlmsg_len -= len;
	memmove(req->buffer + start, req->buffer + start + len, req->nlh.nlmsg_len - start);
}

static bool append(struct request *req, u32 type, const void *data, size_t len)
{
	return mnl_attr_put_check(&req->nlh, sizeof(req->buffer), type, len, data);
}

/*
 * Words come in any order, so the nest is written anew at the end, with this
 * value for @attr. A NULL @data leaves it out.
 */
static bool put_nested(struct request *req, u32 attr, const void *data, size_t len)
{
	const struct nlattr *old = request_get(req, ATTR_NEST(attr)), *member;
	_Alignas(struct nlattr) char copy[REQUEST_SIZE];
	struct isis_cursor members = attr_bytes(old);
	struct nlattr *nest;

	memcpy(copy, members.pos, members.left);
	if (old)
		request_remove(req, old);
	nest = mnl_attr_nest_start_check(&req->nlh, sizeof(req->buffer), ATTR_NEST(attr));
	if (!nest)
		return false;
	for (member = (void *)copy; (const char *)member < copy + members.left;
	     member = mnl_attr_next(member))
		if (member->nla_type != ATTR_TYPE(attr))
			append(req, member->nla_type, attr_bytes(member).pos,
			       attr_bytes(member).left);
	if (data && !append(req, ATTR_TYPE(attr), data, len))
		return false;
	mnl_attr_nest_end(&req->nlh, nest);
	if (!attr_bytes(nest).left)
		request_remove(req, nest);
	return true;
}

bool request_put(struct request *req, u32 attr, const void *data, size_t len)
{
	if (!(ATTR_NEST(attr) ? put_nested : append)(req, attr, data, len))
		return request_fail(req, "the command is too long");
	return request_note(req, attr);
}

/* Takes every instance of @attr out of the message. */
void request_unset(struct request *req, u32 attr)
{
	const struct nlattr *old;

	while ((old = request_get(req, attr)))
		if (ATTR_NEST(attr))
			put_nested(req, attr, NULL, 0);
		else
			request_remove(req, old);
}

bool request_put_u32(struct request *req, u32 attr, u32 value)
{
	return request_put(req, attr, &value, sizeof(value));
}
