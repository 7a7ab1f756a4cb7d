/* SPDX-License-Identifier: GPL-2.0 */
/* isis config: the one object that stands above the others. */
#ifndef ISIS_CONFIG_CONFIG_H
#define ISIS_CONFIG_CONFIG_H

#include "isis/parse/command.h"

extern const struct object config_object;

#endif
