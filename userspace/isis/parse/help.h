/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The help, as a grammar that is made from the tables of objects, commands and
 * parameters. Bash completion reads it, so its notation is an interface.
 */
#ifndef ISIS_PARSE_HELP_H
#define ISIS_PARSE_HELP_H

#include <stdio.h>

#include "isis/parse/command.h"

void help_print_program(FILE *to, const struct object *const *objects);
void help_print_object(FILE *to, const struct object *object);

#endif
