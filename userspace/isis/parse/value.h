/* SPDX-License-Identifier: GPL-2.0 */
/* The kinds of value that several objects have. */
#ifndef ISIS_PARSE_VALUE_H
#define ISIS_PARSE_VALUE_H

#include "isis/parse/param.h"

extern const struct name none_names[];			/* "none" is 0 */

extern const struct param_type value_switch;		/* the word alone */
extern const struct param_type value_bool;
extern const struct param_type value_number;		/* or one of the param's names */
extern const struct param_type value_nonzero;		/* likewise; zero is not printed */
extern const struct param_type value_override;		/* likewise; nor is ISIS_INHERIT */
extern const struct param_type value_name;
extern const struct param_type value_level;		/* 1 or 2 */
extern const struct param_type value_own_levels;	/* "auto": those of the router */
extern const struct param_type value_rate;		/* bit/s; JSON has bytes a second */
extern const struct param_type value_seconds;
extern const struct param_type value_ms;
extern const struct param_type value_ms_as_seconds;	/* JSON has seconds */
extern const struct param_type value_us;
extern const struct param_type value_device;
extern const struct param_type value_text;
extern const struct param_type value_path;
extern const struct param_type value_hex;
extern const struct param_type value_address;
extern const struct param_type value_ipv4;		/* or a name for zero, which is not printed */
extern const struct param_type value_ipv6;		/* likewise */
extern const struct param_type value_prefix;		/* the next attribute has the length */

bool value_parse_name(struct request *req, const struct param *param, const char *value);
bool value_parse_number(struct request *req, const struct param *param, const char *value);
bool value_find_name(struct request *req, const struct name *names, const char *value, u32 *found);
void value_print_name(const struct param *param, const struct attrs *attrs);

#endif
