// SPDX-License-Identifier: GPL-2.0
#include "isis/parse/teparam.h"
#include "lib/scan.h"

static bool is_none(const char *value)
{
	return !strcmp(value, "none");
}

static bool unset(struct request *req, u32 attr)
{
	u32 mask = ATTR_IN(ATTR_NEST(attr), ISIS_A_TE_UNSET);

	return request_note(req, attr) &&
	       request_put_u32(req, mask,
			       attr_uint(request_get(req, mask)) | 1U << ATTR_TYPE(attr));
}

static bool parse_number(struct request *req, const struct param *param, const char *value)
{
	return is_none(value) ? unset(req, param->attr) : value_parse_number(req, param, value);
}

static void print_number(const struct param *param, const struct attrs *attrs)
{
	value_number.print(param, attrs);
}

const struct param_type te_number = { parse_number, print_number, .syntax = "N", .group = "TE" };

static void print_mask(const struct param *param, const struct attrs *attrs)
{
	out_uint_hex(param->key, param->word, attrs_uint(attrs, param->attr), 1);
}

const struct param_type te_mask = { parse_number, print_mask, .syntax = "MASK", .group = "TE" };

static bool parse_rate(struct request *req, const struct param *param, const char *value)
{
	return is_none(value) ? unset(req, param->attr) : value_rate.parse(req, param, value);
}

static void print_rate(const struct param *param, const struct attrs *attrs)
{
	value_rate.print(param, attrs);
}

const struct param_type te_rate = { parse_rate, print_rate, .syntax = "RATE", .group = "TE" };

static bool parse_delay(struct request *req, const struct param *param, const char *value)
{
	return is_none(value) ? unset(req, param->attr) : value_us.parse(req, param, value);
}

static void print_delay(const struct param *param, const struct attrs *attrs)
{
	value_us.print(param, attrs);
}

const struct param_type te_delay = {
	parse_delay, print_delay, .unit = 1, .json_unit = 1, .syntax = "TIME", .group = "TE"
};

static bool parse_srlg(struct request *req, const struct param *param, const char *value)
{
	struct isis_cursor earlier = attr_bytes(request_get(req, param->attr));
	u32 srlgs[ISIS_MAX_SRLGS];
	size_t count = earlier.left / sizeof(*srlgs);

	if (is_none(value))
		return unset(req, param->attr);
	if (count == ISIS_MAX_SRLGS)
		return request_fail_value(req, "is one more than the %d allowed", ISIS_MAX_SRLGS);
	if (!scan_u32(value, &srlgs[count]))
		return request_fail_value(req, "is not a 32-bit number");
	isis_cursor_bytes(&earlier, srlgs, earlier.left);
	return request_put(req, param->attr, srlgs, (count + 1) * sizeof(*srlgs));
}

static void print_srlgs(const struct param *param, const struct attrs *attrs)
{
	struct isis_cursor srlgs = attrs_bytes(attrs, param->attr);
	u32 srlg;

	out_array_begin(param->key, NULL);
	while (isis_cursor_bytes(&srlgs, &srlg, sizeof(srlg)))
		out_uint(NULL, param->word, srlg);
	out_array_end();
}

const struct param_type te_srlgs = { parse_srlg, print_srlgs, .syntax = "N", .group = "TE" };

/* One word for two attributes: the IPv6 one follows the IPv4 one. */
static bool parse_neighbor(struct request *req, const struct param *param, const char *value)
{
	struct isis_prefix host;

	if (is_none(value))
		return unset(req, param->attr + ISIS_IPV4) && unset(req, param->attr + ISIS_IPV6);
	if (!scan_address(value, &host))
		return request_fail_value(req, "is not an IPv4 or IPv6 address");
	if (request_get(req, param->attr + host.family))
		return request_fail_value(req, "is a second address of the same family");
	return request_put(req, param->attr + host.family, host.addr,
			   isis_family_bytes(host.family));
}

static void print_neighbor(const struct param *param, const struct attrs *attrs)
{
	out_address("remote-if-ipv4-addr", param->word, attrs_bytes(attrs, ISIS_A_TE_NEIGHBOR));
	out_address("remote-if-ipv6-addr", param->word, attrs_bytes(attrs, ISIS_A_TE_NEIGHBOR6));
}

const struct param_type te_neighbor = {
	parse_neighbor, print_neighbor, .print_absent = true, .syntax = "ADDRESS", .group = "TE"
};

const struct param te_params[] = { TE_PARAMS(0), {} };
