/* SPDX-License-Identifier: GPL-2.0 */
/* The configuration that a file's commands would make. */
#ifndef ISIS_CONFIG_FILE_H
#define ISIS_CONFIG_FILE_H

#include "isis/config/setting.h"

/* False once it has said what is wrong. Free @wanted whatever the result. */
bool config_file_read(const struct object *const *objects, const char *path,
		      struct settings *wanted);

#endif
