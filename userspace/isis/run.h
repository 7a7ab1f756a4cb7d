/* SPDX-License-Identifier: GPL-2.0 */
/* Carrying out commands. */
#ifndef ISIS_RUN_H
#define ISIS_RUN_H

#include "isis/parse/command.h"

extern const struct object *const all_objects[];

enum status run_command(char *const *words);
enum status run_batch(const char *name, bool force);

#endif
