/* SPDX-License-Identifier: GPL-2.0 */
/* How a route or a segment is protected. @nest is its attribute "backup", or NULL. */
#ifndef ISIS_OUTPUT_BACKUP_H
#define ISIS_OUTPUT_BACKUP_H

#include "lib/attrs.h"
#include "lib/out.h"

extern const struct name protect_names[];

bool backup_protects(const struct nlattr *nest);
void backup_print(const struct nlattr *nest);

#endif
