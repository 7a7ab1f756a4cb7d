// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>

#include "isis/param.h"
#include "isis/request.h"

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

bool request_put(struct request *req, u16 attr, const void *data, size_t len)
{
	if (!mnl_attr_put_check(&req->nlh, sizeof(req->buffer), attr, len, data))
		return request_fail(req, "the command is too long");
	req->given[attr] = req->current;
	return true;
}

bool request_put_u32(struct request *req, u16 attr, u32 value)
{
	return request_put(req, attr, &value, sizeof(value));
}
