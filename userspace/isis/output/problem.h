/* SPDX-License-Identifier: GPL-2.0 */
/* What is wrong in a proxied area, and what to do about it. */
#ifndef ISIS_OUTPUT_PROBLEM_H
#define ISIS_OUTPUT_PROBLEM_H

#include "lib/attrs.h"
#include "lib/out.h"

extern const struct name problem_names[];
extern const struct name problem_advice[];

void problems_print(const struct attrs *proxy);

#endif
