// SPDX-License-Identifier: GPL-2.0
#include <net/if.h>

#include "isis/parse/value.h"
#include "lib/keyword.h"
#include "lib/scan.h"
#include "wire/tlv.h"

const struct name none_names[] = {
	{ 0, "none" },
	{}
};

/* The name that @value is, or the only one that it abbreviates. */
static const struct name *match_name(const struct name *names, const char *value)
{
	struct keyword_search search = { value };

	for (; names && names->word; names++)
		keyword_offer(&search, names->word, names);
	/* A number is never short for another. */
	return *value > '9' ? keyword_unique(&search) : search.exact;
}

static bool fail_names(struct request *req, const char *what, const struct name *names)
{
	const struct name *name;

	request_fail_value(req, "is not %s", what);
	for (name = names; name && name->word; name++) {
		if (name != names || *what)
			request_fail(req, "%s", name[1].word ? ", " : " or ");
		request_fail(req, "%s", name->word);
	}
	return false;
}

bool value_find_name(struct request *req, const struct name *names, const char *value, u32 *found)
{
	const struct name *name = match_name(names, value);

	if (!name)
		return fail_names(req, "", names);
	*found = name->value;
	return true;
}

static bool put_name(struct request *req, u32 attr, const struct name *names, const char *value)
{
	u32 found = 0;

	return value_find_name(req, names, value, &found) && request_put_u32(req, attr, found);
}

bool value_parse_name(struct request *req, const struct param *param, const char *value)
{
	return put_name(req, param->attr, param->names, value);
}

void value_print_name(const struct param *param, const struct attrs *attrs)
{
	out_name(param->key, param_label(param), param->names, attrs_uint(attrs, param->attr));
}

const struct param_type value_name = { value_parse_name, value_print_name };

static void print_switch(const struct param *param, const struct attrs *attrs)
{
	out_flag(param->key, param->word, attrs_uint(attrs, param->attr));
}

const struct param_type value_switch = { NULL, print_switch, .print_absent = true };

static bool parse_bool(struct request *req, const struct param *param, const char *value)
{
	static const struct name names[] = { { true, "on" }, { false, "off" }, {} };

	return put_name(req, param->attr, names, value);
}

static void print_bool(const struct param *param, const struct attrs *attrs)
{
	out_bool(param->key, param->word, attrs_uint(attrs, param->attr));
}

const struct param_type value_bool = { parse_bool, print_bool, .syntax = "BOOL" };

bool value_parse_number(struct request *req, const struct param *param, const char *value)
{
	const struct name *name = match_name(param->names, value);
	u32 number = name ? name->value : 0;

	if (!name && !scan_u32(value, &number))
		return fail_names(req, "a 32-bit number", param->names);
	return request_put_u32(req, param->attr, number);
}

static void print_number(const struct param *param, const struct attrs *attrs)
{
	u64 number = attrs_uint(attrs, param->attr);

	if (param->names && !out_options.json)
		value_print_name(param, attrs);
	else
		out_uint(param->key, param_label(param), number);
}

static void print_nonzero(const struct param *param, const struct attrs *attrs)
{
	if (attrs_uint(attrs, param->attr))
		print_number(param, attrs);
}

static void print_override(const struct param *param, const struct attrs *attrs)
{
	if (attrs_uint(attrs, param->attr) != ISIS_INHERIT)
		print_number(param, attrs);
}

const struct param_type value_override = { value_parse_number, print_override, .syntax = "N" };
const struct param_type value_nonzero = { value_parse_number, print_nonzero, .syntax = "N" };
const struct param_type value_number = { value_parse_number, print_number, .syntax = "N" };

static bool parse_level(struct request *req, const struct param *param, const char *value)
{
	static const struct name names[] = { { 1, "1" }, { 2, "2" }, {} };

	return put_name(req, param->attr, names, value);
}

const struct param_type value_level = { parse_level, print_number, .syntax = "{ 1 | 2 }" };

static bool parse_own_levels(struct request *req, const struct param *param, const char *value)
{
	static const struct name names[] = {
		{ ISIS_LEVELS_1, "1" },
		{ ISIS_LEVELS_2, "2" },
		{ ISIS_LEVELS_1_2, "1-2" },
		{ ISIS_LEVELS_NONE, "auto" },
		{}
	};

	return put_name(req, param->attr, names, value);
}

static void print_own_levels(const struct param *param, const struct attrs *attrs)
{
	out_string(param->key, param->word, name_of(levels_names, attrs_uint(attrs, param->attr)));
}

const struct param_type value_own_levels = {
	parse_own_levels, print_own_levels, .syntax = "{ LEVEL | auto }"
};

static bool parse_rate(struct request *req, const struct param *param, const char *value)
{
	u64 rate;

	if (!scan_rate(value, &rate))
		return request_fail_value(req, "is not a rate such as 100mbit or 10gbit");
	return request_put(req, param->attr, &rate, sizeof(rate));
}

static void print_rate(const struct param *param, const struct attrs *attrs)
{
	u64 rate = attrs_uint(attrs, param->attr);

	out_real(param->key, param->word, (double)rate / 8, format_exact_rate(rate).s);
}

const struct param_type value_rate = { parse_rate, print_rate, .syntax = "RATE" };

static bool parse_time(struct request *req, const struct param *param, const char *value)
{
	u64 us, unit = param->type->unit;

	if (!scan_time(value, &us))
		return request_fail_value(req, "is not a time such as 250ms or 10s");
	if (us % unit)
		return request_fail_value(req, "is not a multiple of %s", format_time(unit).s);
	if (us / unit > UINT32_MAX)
		return request_fail_value(req, "is too long a time");
	return request_put_u32(req, param->attr, us / unit);
}

static void print_time(const struct param *param, const struct attrs *attrs)
{
	out_time(param->key, param->word, attrs_uint(attrs, param->attr) * param->type->unit,
		 param->type->json_unit);
}

#define TIME_TYPE(attr, json) \
	{ parse_time, print_time, .unit = (attr), .json_unit = (json), .syntax = "TIME" }

const struct param_type value_seconds = TIME_TYPE(USEC_PER_SEC, USEC_PER_SEC);
const struct param_type value_ms = TIME_TYPE(USEC_PER_MSEC, USEC_PER_MSEC);
const struct param_type value_ms_as_seconds = TIME_TYPE(USEC_PER_MSEC, USEC_PER_SEC);
const struct param_type value_us = TIME_TYPE(1, 1);

static bool put_string(struct request *req, u32 attr, const char *value, size_t max)
{
	if (strlen(value) > max)
		return request_fail_value(req, "is longer than %zu bytes", max);
	return request_put(req, attr, value, strlen(value) + 1);
}

static bool parse_device(struct request *req, const struct param *param, const char *value)
{
	if (!*value)
		return request_fail_value(req, "is not the name of a device");
	return put_string(req, param->attr, value, IFNAMSIZ - 1);
}

/* As in ip, "default" stands for being outside every VRF. */
static bool parse_vrf(struct request *req, const struct param *param, const char *value)
{
	if (!strcmp(value, "default"))
		return put_string(req, param->attr, "", 0);
	return parse_device(req, param, value);
}

static bool parse_text(struct request *req, const struct param *param, const char *value)
{
	return put_string(req, param->attr, value, ISIS_HOSTNAME_MAX_LEN);
}

static void print_string(const struct param *param, const struct attrs *attrs)
{
	struct isis_cursor text = attrs_string(attrs, param->attr);

	if (text.left)
		out_untrusted(param->key, param_label(param), text);
}

const struct param_type value_device = { parse_device, print_string, .syntax = "DEV" };
const struct param_type value_text = { parse_text, print_string, .syntax = "NAME" };
static const struct param_type value_vrf = { parse_vrf, print_string, .syntax = "NAME" };

const struct param vrf_params[] = {
	{ "vrf", "vrf", ISIS_A_VRF, &value_vrf, PARAM_FALLBACK },
	{}
};

/* Parsing does no I/O, so the attribute stays empty. The path is in @req->given. */
static bool parse_path(struct request *req, const struct param *param, const char *value)
{
	return request_put(req, param->attr, "", 0);
}

const struct param_type value_path = { parse_path, .syntax = "FILE" };

static bool parse_hex(struct request *req, const struct param *param, const char *value)
{
	u8 bytes[ISIS_TLV_MAX_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	if (!scan_hex(value, &w))
		return request_fail_value(req, "is not up to %zu pairs of hex digits", w.size);
	return request_put(req, param->attr, bytes, w.len);
}

static void print_hex(const struct param *param, const struct attrs *attrs)
{
	out_hex(param->key, param->word, attrs_bytes(attrs, param->attr));
}

const struct param_type value_hex = { parse_hex, print_hex, .print_absent = true, .syntax = "HEX" };

static bool put_address(struct request *req, u32 attr, const struct isis_prefix *prefix)
{
	return request_put(req, attr, prefix->addr, isis_family_bytes(prefix->family));
}

static bool parse_address(struct request *req, const struct param *param, const char *value)
{
	struct isis_prefix host = { param->type == &value_ipv6 ? ISIS_IPV6 : ISIS_IPV4 };

	if (match_name(param->names, value))
		return put_address(req, param->attr, &host);
	if (!scan_address(value, &host))
		return request_fail_value(req, "is not an IPv4 or IPv6 address");
	if (param->type == &value_ipv4 && host.family != ISIS_IPV4)
		return request_fail_value(req, "is not an IPv4 address");
	if (param->type == &value_ipv6 && host.family != ISIS_IPV6)
		return request_fail_value(req, "is not an IPv6 address");
	return put_address(req, param->attr, &host);
}

static void print_address(const struct param *param, const struct attrs *attrs)
{
	struct isis_cursor address = attrs_bytes(attrs, param->attr), rest = address;
	u8 byte = 0;

	while (!byte && isis_cursor_u8(&rest, &byte))
		;
	if (byte)
		out_address(param->key, param_label(param), address);
}

const struct param_type value_address = { parse_address, print_address, .syntax = "ADDRESS" };
const struct param_type value_ipv4 = { parse_address, print_address, .syntax = "IPV4" };
const struct param_type value_ipv6 = { parse_address, print_address, .syntax = "IPV6" };

static bool parse_prefix(struct request *req, const struct param *param, const char *value)
{
	struct isis_prefix prefix;
	bool host_bits;

	if (!scan_prefix(value, &prefix, &host_bits))
		return request_fail_value(req, "is not a prefix such as 192.0.2.0/24");
	if (host_bits)
		return request_fail_value(req, "has bits set past its length; did you mean %s?",
					  format_prefix(&prefix).s);
	return put_address(req, param->attr, &prefix) &&
	       request_put_u32(req, param->attr + 1, prefix.len);
}

static void print_prefix(const struct param *param, const struct attrs *attrs)
{
	struct isis_prefix prefix;

	if (attrs_prefix(attrs, param->attr, &prefix))
		out_string(param->key, param_label(param), format_prefix(&prefix).s);
}

const struct param_type value_prefix = { parse_prefix, print_prefix, .syntax = "PREFIX" };
