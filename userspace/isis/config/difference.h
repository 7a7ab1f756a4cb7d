/* SPDX-License-Identifier: GPL-2.0 */
/* The lines in which two configurations differ. */
#ifndef ISIS_CONFIG_DIFFERENCE_H
#define ISIS_CONFIG_DIFFERENCE_H

#include "isis/config/setting.h"

/* True if there are any. */
bool difference_print(const struct settings *old, const struct settings *wanted);

#endif
