// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "isis/config/range.h"
#include "isis/parse/param.h"
#include "wire/reach.h"

#define PRIORITY_MAX 127

/* These may also be "auto", which no netlink policy can say. */
static const struct range override_ranges[] = {
	{ ISIS_A_INTERFACE_METRIC_1, 0, ISIS_LINK_METRIC_MAX },
	{ ISIS_A_INTERFACE_METRIC_2, 0, ISIS_LINK_METRIC_MAX },
	{ ISIS_A_INTERFACE_METRIC6, 0, ISIS_LINK_METRIC_MAX },
	{ ISIS_A_INTERFACE_PRIORITY_1, 0, PRIORITY_MAX },
	{ ISIS_A_INTERFACE_PRIORITY_2, 0, PRIORITY_MAX },
	{}
};

static bool check_range(struct request *req, const struct range *range)
{
	u64 value = attrs_uint(&req->attrs, range->attr), unit;

	req->current = *request_given(req, range->attr);
	if (!req->current.value || !attrs_have(&req->attrs, range->attr) ||
	    (value >= range->min && value <= range->max))
		return true;
	unit = req->current.param->type->unit;
	if (unit)
		return request_fail_value(req, "is out of range (%s to %s)",
					  format_time(range->min * unit).s,
					  format_time(range->max * unit).s);
	return request_fail_value(req, "is out of range (%u to %u)", range->min, range->max);
}

static bool check_overrides(struct request *req)
{
	const struct range *range;

	for (range = override_ranges; range->attr; range++)
		if (attrs_uint(&req->attrs, range->attr) != ISIS_INHERIT &&
		    !check_range(req, range))
			return false;
	return true;
}

/* RFC 5301 3 */
static bool check_hostname(struct request *req, u32 attr)
{
	const char *at;

	req->current = *request_given(req, attr);
	for (at = req->current.value ?: ""; *at; at++)
		if (!isascii(*at) || !isgraph(*at))
			return request_fail_value(req, "is not printable ASCII with no spaces");
	return true;
}

static bool check_rule(struct request *req)
{
	u32 bits = 8 * attrs_bytes(&req->attrs, ISIS_A_RULE_PREFIX).left;
	u32 len = attrs_uint(&req->attrs, ISIS_A_RULE_PREFIX_LEN);
	u32 shortest = attrs_uint(&req->attrs, ISIS_A_RULE_GE) ?: len;

	if (attrs_uint(&req->attrs, ISIS_A_RULE_EXTERNAL_METRIC) &&
	    !check_range(req, &(struct range){ ISIS_A_RULE_METRIC, 0, ISIS_NARROW_METRIC_MAX }))
		return false;
	return !bits || (check_range(req, &(struct range){ ISIS_A_RULE_GE, len, bits }) &&
			 check_range(req, &(struct range){ ISIS_A_RULE_LE, shortest, bits }));
}

static bool check_password(struct request *req)
{
	return attrs_uint(&req->attrs, ISIS_A_KEY_ALGORITHM) != ISIS_KEY_CLEARTEXT ||
	       attrs_bytes(&req->attrs, ISIS_A_KEY_SECRET).left <= ISIS_PASSWORD_MAX_LEN ||
	       request_fail(req, "a cleartext secret has at most %d bytes", ISIS_PASSWORD_MAX_LEN);
}

bool ranges_check(struct request *req, enum setting_kind kind)
{
	static const struct range *const tables[SETTING_KINDS] = {
		[SETTING_ROUTER] = router_ranges,
		[SETTING_KEY] = key_ranges,
		[SETTING_RULE] = rule_ranges,
		[SETTING_INTERAS] = interas_ranges,
		[SETTING_INTERFACE] = interface_ranges,
	};
	const struct range *range;

	for (range = tables[kind]; range->attr; range++)
		if (!check_range(req, range))
			return false;
	switch (kind) {
	case SETTING_ROUTER:
		return check_hostname(req, ISIS_A_ROUTER_HOSTNAME) &&
		       check_hostname(req, ISIS_A_ROUTER_PROXY_HOSTNAME);
	case SETTING_KEY:
		return check_password(req);
	case SETTING_RULE:
		return check_rule(req);
	case SETTING_INTERFACE:
		return check_overrides(req);
	default:
		return true;
	}
}
