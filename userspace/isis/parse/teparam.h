/* SPDX-License-Identifier: GPL-2.0 */
/* The TE words of a link, which become a nest of enum isis_te_attr. */
#ifndef ISIS_PARSE_TEPARAM_H
#define ISIS_PARSE_TEPARAM_H

#include "isis/parse/value.h"

/* Each of these takes "none" too. */
extern const struct param_type te_number, te_mask, te_rate, te_delay, te_srlgs, te_neighbor;

/* All of them, for the help. */
extern const struct param te_params[];

#define TE_PARAM(nest, word, key, attr, ...) { word, key, ATTR_IN(nest, attr), __VA_ARGS__ }

/* Those that each direction of a link has of its own. */
#define TE_ATTRIBUTE_PARAMS(nest, flags) \
	TE_PARAM(nest, "te-metric", "te-metric", ISIS_A_TE_METRIC, &te_number, flags), \
	TE_PARAM(nest, "bandwidth", "max-bandwidth", ISIS_A_TE_BANDWIDTH, &te_rate), \
	TE_PARAM(nest, "reservable", "max-reservable-bandwidth", ISIS_A_TE_RESERVABLE, &te_rate), \
	TE_PARAM(nest, "unreserved", "unreserved-bandwidth", ISIS_A_TE_UNRESERVED, &te_rate), \
	TE_PARAM(nest, "admin-group", "admin-group", ISIS_A_TE_ADMIN_GROUP, &te_mask), \
	TE_PARAM(nest, "srlg", "srlgs", ISIS_A_TE_SRLGS, &te_srlgs, PARAM_REPEATS), \
	TE_PARAM(nest, "delay", "unidirectional-link-delay", ISIS_A_TE_DELAY, &te_delay)

#define TE_PARAMS(nest) \
	TE_ATTRIBUTE_PARAMS(nest, PARAM_NEW_LINE), \
	TE_PARAM(nest, "neighbor", NULL, ISIS_A_TE_NEIGHBOR, &te_neighbor, PARAM_REPEATS)

#endif
